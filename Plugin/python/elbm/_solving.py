"""From keywords to a result, and the warnings that go with it."""
from collections.abc import Iterable
from typing import Any

import numpy

from . import _keywords, _proxies
from ._errors import Error
from ._geometry import Geometry, solver_for
from ._results import Flow, Sweep
from ._stored import Stored
from ._transfer import fetch
from ._update import update

_PRESSURES = ("InletPressure", "OutletPressure")
_USED_UNDER = {"Knudsen": ("Knudsen", "PressureRatio"), "Pressures": _PRESSURES}


def flow_of(geometry: Geometry | None, properties: dict[str, Any]) -> tuple[Flow, list[str]]:
    if str(properties.get("Run")) == "Animation":
        raise Error("Run = Animation has many frames, and solve() returns one flow. Set Run = "
                    "Steps, or give elbm.run() an ELBMSource and the time of each frame.")
    properties, doubts = _with_conditions(properties)
    solver = solver_for("ELBMSource", "ELBMSolver", geometry, properties)
    rate = _proxies.create("filters", "ELBMFlowRate", Input=solver)
    doubts += update(rate)
    return Flow(Stored.of(fetch(solver)), Stored.of(fetch(rate))), doubts


def sweep_of(geometry: Geometry | None, properties: dict[str, Any]) -> tuple[Sweep, list[str]]:
    properties, doubts = _with_conditions(properties)
    if properties.get("Conditions") != "Pressures":
        doubts += _unused_defaults(["Knudsen"], properties, "a sweep sets it. Give KnudsenRange")
    solver = solver_for("ELBMKnudsenSweep", "ELBMGeometrySweep", geometry, properties)
    doubts += update(solver)
    flat = solver.Geometry in ("Channel", "Cavity") if geometry is None else None
    return Sweep(Stored.of(fetch(solver)), flat), doubts


def _with_conditions(given: dict[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """The keywords, with the Conditions that pressures imply; and the warnings of that choice."""
    properties, doubts = dict(given), []
    missing = [name for name in _PRESSURES if name not in given]
    if "Conditions" not in given and len(missing) < len(_PRESSURES):
        properties["Conditions"] = "Pressures"
        doubts = [f"One pressure alone was given, so {name} is its default of "
                  f"{_keywords.default_of(name):g} Pa. Give both." for name in missing]
    chosen = str(properties.get("Conditions", "Knudsen"))
    for conditions, names in _USED_UNDER.items():
        if conditions != chosen:
            doubts += _unused_defaults(names, given, f"Conditions = {chosen}. Leave it out, or "
                                                     f"set Conditions = {conditions}")
    return properties, doubts


def _unused_defaults(names: Iterable[str], given: dict[str, Any], reason: str) -> list[str]:
    """The proxy warns of any other unused value, but cannot know that a default was given."""
    return [f"{name} = {_keywords.default_of(name):g} is not used, since {reason}."
            for name in names
            if name in given and numpy.array_equal(given[name], _keywords.default_of(name))]
