"""The solver for a built-in shape, a mask, a file or a proxy."""
import os
from pathlib import Path
from typing import Any, TypeAlias

import numpy
from numpy.typing import ArrayLike
from paraview import servermanager
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData

from . import _files, _proxies
from ._errors import Error
from ._properties import assign, names_of
from ._transfer import producer_of

Geometry: TypeAlias = ArrayLike | os.PathLike[Any] | servermanager.SourceProxy


def solver_for(source: str, filter: str, geometry: Geometry | None,
               properties: dict[str, Any]) -> Any:
    """The source of that name, or with a geometry the filter."""
    chosen = _blank_solver(source, filter, geometry, properties)
    return _proxies.initialise(
        chosen, properties if geometry is None else _with_input(geometry, properties))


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


def _with_input(geometry: Geometry, properties: dict[str, Any]) -> dict[str, Any]:
    """The properties, with a proxy for the geometry and names for the walls' arrays."""
    path = Path(os.fsdecode(geometry)) if isinstance(geometry, (str, bytes, os.PathLike)) else None
    if isinstance(geometry, servermanager.SourceProxy) or (path and not _files.is_picture(path)):
        for name in _wall_arrays(properties):
            raise TypeError(f"{name} can be an array only with a mask or a picture. Give the name "
                            "of one of the Input's arrays.")
        return {"Input": _files.reader_of(path) if path else geometry, **properties}
    if path:
        pages = _files.pixels_of(path)
        samples = pages if len(pages) > 1 else pages[0]
    else:
        samples = _numbers("Input", geometry)[..., None]

    shape = samples.shape[:-1]
    if len(shape) not in (2, 3) or 0 in shape:
        raise Error(f"Input has the shape {shape}. Give a mask indexed [y, x] or [z, y, x].")
    walls = {name: _wall_values(name, properties[name], shape) for name in _wall_arrays(properties)}
    image = _image_of(shape, {"Solid": samples, **walls})
    return {"Input": producer_of(image), **properties, **{name: name for name in walls}}


def _numbers(name: str, given: Any) -> Any:
    values = numpy.asarray(given)
    if values.dtype.kind not in "biuf":
        raise TypeError(f"{name} is a {type(given).__name__} of dtype {values.dtype}. "
                        "Give an array of real numbers or booleans.")
    return values


def _wall_values(name: str, given: Any, shape: tuple[int, ...]) -> Any:
    values = _numbers(name, given)
    shapes = [(*shape, 2), (*shape, 3)] if "Velocity" in name else [shape]
    if values.shape not in shapes:
        raise Error(f"{name} has the shape {values.shape}. Give one that fits the mask: "
                    f"{' or '.join(map(str, shapes))}.")
    return values


def _image_of(shape: tuple[int, ...], arrays: dict[str, Any]) -> Any:
    image = vtkImageData()
    image.SetDimensions([count + 1 for count in shape[::-1]] + [1] * (3 - len(shape)))
    for name, values in arrays.items():
        copy = values.astype(numpy.uint8 if values.dtype in (bool, numpy.uint8) else float, "C")
        array = numpy_to_vtk(copy.reshape(image.GetNumberOfCells(), -1), deep=True)
        array.SetName(name)
        image.GetCellData().AddArray(array)
    return image
