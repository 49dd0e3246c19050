"""The solver for a built-in shape, a mask, a file or a proxy."""
import os
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy
from numpy.typing import ArrayLike
from paraview import servermanager

from . import _files, _formats, _proxies
from ._errors import Error
from ._properties import assign, names_of
from ._transfer import producer_of

Geometry: TypeAlias = (ArrayLike | os.PathLike[Any] | Sequence[os.PathLike[Any]]
                       | servermanager.SourceProxy)


def solver_for(source: str, filter: str, geometry: Geometry | None, properties: dict[str, Any],
               doubts: list[str]) -> Any:
    """The source of that name, or with a geometry the filter. Reading may add to the doubts."""
    chosen = _blank_solver(source, filter, geometry, properties)
    if geometry is not None:
        properties = _with_input(geometry, properties, _formats.Request(warnings=doubts))
    return _proxies.initialise(chosen, properties)


def check_keywords(source: str, filter: str, geometry: Geometry | None,
                   properties: dict[str, Any]) -> None:
    """Raises what solver_for would for a wrong name, type or choice. It reads no geometry."""
    walls = _wall_arrays(properties)
    assign(_blank_solver(source, filter, geometry, properties),
           {name: name if name in walls else value for name, value in properties.items()})


def _blank_solver(source: str, filter: str, geometry: Geometry | None,
                  properties: dict[str, Any]) -> Any:
    built_in, own = _proxies.blank("sources", source), _proxies.blank("filters", filter)
    chosen, other = (built_in, own) if geometry is None else (own, built_in)
    for name in set(properties) & set(names_of(other)) - set(names_of(chosen)):
        raise TypeError(f"{name} goes with an Input. Give a mask, a file or a proxy."
                        if geometry is None else
                        f"{name} is for the built-in shapes. Leave it out: Scale sizes the Input.")
    return chosen


def _wall_arrays(properties: dict[str, Any]) -> list[str]:
    """The keywords that give an array itself in place of its name."""
    return [name for name, value in properties.items()
            if name.endswith("Array") and name != "MaskArray" and not isinstance(value, str)]


def _with_input(geometry: Geometry, properties: dict[str, Any],
                request: _formats.Request) -> dict[str, Any]:
    """The properties, with a proxy for the geometry and names for the walls' arrays."""
    with _files.refusals_as_errors():
        source = _source_of(geometry, request)
    if not isinstance(source, _formats.Scan):
        for name in _wall_arrays(properties):
            raise TypeError(f"{name} can be an array only with a mask, a picture or a volume. Give "
                            "the name of one of the Input's arrays.")
        return {"Input": source, **properties}
    walls = _wall_arrays(properties)
    for name in walls:
        source.arrays[name] = _wall_values(name, properties[name], source.shape)
    return {"Input": producer_of(source.image()), **properties, **{name: name for name in walls}}


def _source_of(geometry: Geometry, request: _formats.Request) -> Any:
    """A proxy or a Scan."""
    if isinstance(geometry, servermanager.SourceProxy):
        return geometry
    if paths := _files.paths_in(geometry):
        return _files.source_of(paths, request)
    if hasattr(geometry, "getbands"):
        return _formats.scan_of_picture(geometry, request)
    return _formats.scan_of_array(_numbers("Input", geometry), request)


def _numbers(name: str, given: Any) -> Any:
    values = numpy.asarray(given)
    if values.dtype.kind not in "biuf":
        raise TypeError(f"{name} is a {type(given).__name__} of dtype {values.dtype}. "
                        "Give an array of real numbers or booleans.")
    return values


def _wall_values(name: str, given: Any, shape: tuple[int, ...]) -> Any:
    """Indexed as a Scan's arrays are."""
    values = _numbers(name, given)
    components: list[tuple[int, ...]] = [(2,), (3,)] if "Velocity" in name else [()]
    shapes = [(*cells, *more) for cells in ([shape[1:], shape] if shape[0] == 1 else [shape])
              for more in components]
    if values.shape not in shapes:
        raise Error(f"{name} has the shape {values.shape}. Give one that fits the mask: "
                    f"{' or '.join(map(str, shapes[:2 if 'Velocity' in name else 1]))}.")
    return values.astype(float).reshape(*shape, -1)
