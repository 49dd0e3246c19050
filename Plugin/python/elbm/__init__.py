"""Gas flow in micro-devices: the ELBM plugin's solves as plain functions, with NumPy arrays out.

Keywords are the proxies' property names, and every quantity is in SI.
"""
from typing import Any

from . import _proxies
from ._errors import Error, ResultWarning
from ._geometry import Geometry, solver_for
from ._results import Flow, Sweep
from ._transfer import fetch
from ._update import update

__all__ = ["solve", "sweep", "run", "Flow", "Sweep", "Error", "ResultWarning"]


def solve(Input: Geometry | None = None, **properties: Any) -> Flow:
    """Solves one case: a built-in shape as ELBMSource does, or the Input as ELBMSolver does.

    The Input is a mask indexed [y, x] or [z, y, x], the path of a file, or a proxy.
    """
    if str(properties.get("Run")) == "Animation":
        raise Error("Run = Animation has many frames, and solve() returns one flow. Set Run = "
                    "Steps, or give elbm.run() an ELBMSource and the time of each frame.")
    solver = solver_for("ELBMSource", "ELBMSolver", Input, properties)
    rate = _proxies.create("filters", "ELBMFlowRate", Input=solver)
    update(rate)
    return Flow(fetch(solver), fetch(rate))


def sweep(Input: Geometry | None = None, **properties: Any) -> Sweep:
    """Solves the case of solve() at Samples Knudsen numbers over KnudsenRange."""
    solver = solver_for("ELBMKnudsenSweep", "ELBMGeometrySweep", Input, properties)
    update(solver)
    return Sweep(fetch(solver))


def run(proxy: Any, time: float | None = None) -> Any:
    """Updates a source, filter or writer of your own pipeline, at that time, and returns it.

    It reports as solve() does, for the proxy and for all that lie upstream of it.
    """
    update(proxy, time)
    return proxy
