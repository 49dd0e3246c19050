"""Gas flow in micro-devices: the ELBM plugin's solves as plain functions, with NumPy arrays out.

Keywords are the proxies' property names, and every quantity is in SI. help(elbm.solve) lists them.
"""
import os
from collections.abc import Iterable
from typing import Any

from . import _defaults, _keywords, _loading, _properties, _solving, _study, _text, _update
from ._errors import Error as Error
from ._errors import ResultWarning as ResultWarning
from ._errors import warn as _warn
from ._geometry import Geometry as _Geometry
from ._results import Flow as Flow
from ._results import Sweep as Sweep

__all__ = ["solve", "sweep", "study", "load", "run", "Flow", "Sweep", "Error", "ResultWarning"]
__version__: str = _keywords.version()

_text.guard_properties()
_properties.allow_three_scales()


@_keywords.described
def solve(Input: _Geometry | None = None, **properties: Any) -> Flow:
    """Solves one case: a built-in shape as ELBMSource does, or the Input as ELBMSolver does.

    The Input is a mask indexed [y, x] or [z, y, x], a picture, the path of a file or of a folder
    of slices, a list of such paths, or a proxy.
    InletPressure or OutletPressure implies Conditions = Pressures.
    """
    flow, doubts = _solving.flow_of(Input, properties)
    _warn(doubts)
    return flow


@_keywords.described
def sweep(Input: _Geometry | None = None, **properties: Any) -> Sweep:
    """Solves the case of solve() at Samples Knudsen numbers over KnudsenRange.

    The Knudsen number sets the mean pressure, so two pressures give only their ratio.
    """
    table, doubts = _solving.sweep_of(Input, properties)
    _warn(doubts)
    return table


@_keywords.described
def study(name: str, values: Iterable[Any], Input: _Geometry | None = None,
          **properties: Any) -> Sweep:
    """Solves the case of solve() for each of the values of the keyword with that name.

    The first column holds the values. If a sample fails, the Error's `finished` has those before.
    """
    table, doubts = _study.study_of(name, values, Input, properties)
    _warn(doubts)
    return table


def load(path: str | bytes | os.PathLike[Any]) -> Flow:
    """The flow in a .vti or .pvti that Flow.save or ParaView wrote, or in SPARTA's .flow."""
    flow, doubts = _loading.flow_in(path)
    _warn(doubts)
    return flow


def run(proxy: Any, time: float | None = None) -> Any:
    """Updates a source, filter or writer of your own pipeline, at that time, and returns it.

    It reports as solve() does, for the proxy and for all that lie upstream of it.
    """
    _warn(_defaults.saved_in_use(proxy))
    _warn(_update.update(proxy, time))
    return proxy
