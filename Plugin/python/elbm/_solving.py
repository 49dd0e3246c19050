"""From keywords to a result, and the warnings that go with it."""
from typing import Any

from . import _keywords, _proxies
from ._errors import Error
from ._geometry import Geometry, solver_for
from ._results import Flow, Sweep
from ._stored import Stored
from ._transfer import fetch
from ._update import text_of, update

_PRESSURES = ("InletPressure", "OutletPressure")


def flow_of(geometry: Geometry | None, properties: dict[str, Any]) -> tuple[Flow, list[str]]:
    if str(properties.get("Run")) == "Animation":
        raise Error("Run = Animation has many frames, and solve() returns one flow. Set Run = "
                    "Steps, or give elbm.run() an ELBMSource and the time of each frame.")
    properties, doubts = _with_conditions(properties)
    solver = solver_for("ELBMSource", "ELBMSolver", geometry, properties, doubts)
    rate = _proxies.create("filters", "ELBMFlowRate", Input=solver)
    doubts += update(rate) + _unused_defaults(solver, properties)
    return Flow(Stored.of(fetch(solver)), Stored.of(fetch(rate))), doubts


def sweep_of(geometry: Geometry | None, properties: dict[str, Any]) -> tuple[Sweep, list[str]]:
    properties, doubts = _with_conditions(properties)
    solver = solver_for("ELBMKnudsenSweep", "ELBMGeometrySweep", geometry, properties, doubts)
    doubts += update(solver) + _unused_defaults(solver, properties)
    flat = solver.Geometry in ("Channel", "Cavity") if geometry is None else None
    return Sweep(Stored.of(fetch(solver)), flat), doubts


def _with_conditions(given: dict[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """The keywords, with the Conditions that pressures imply; and the warnings of that choice."""
    properties, doubts = dict(given), []
    missing = [name for name in _PRESSURES if name not in given]
    if "Conditions" not in given and not given.get("Ports") and len(missing) < len(_PRESSURES):
        properties["Conditions"] = "Pressures"
        doubts = [f"One pressure alone was given, so {name} is its default of "
                  f"{_keywords.default_of(name):g} Pa. Give both." for name in missing]
    return properties, doubts


def _unused_defaults(solver: Any, given: dict[str, Any]) -> list[str]:
    """The proxy warns of any other unused value, but cannot know that a default was given."""
    lines = text_of(solver, "UnusedProperties").splitlines()
    return [f"{name} = {given[name]} is not used: it needs {condition}. Set that, or leave {name} "
            "out." for name, _, condition in (line.partition(": ") for line in lines)
            if name in given and solver.SMProxy.GetProperty(name).IsValueDefault()]
