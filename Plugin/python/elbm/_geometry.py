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
from ._properties import names_of
from ._transfer import producer_of

Geometry: TypeAlias = ArrayLike | os.PathLike[str] | servermanager.SourceProxy

_WALL_COMPONENTS: dict[str, list[tuple[int, ...]]] = {"WallTemperatureArray": [()],
                                                      "WallVelocityArray": [(2,), (3,)]}


def solver_for(source: str, filter: str, geometry: Geometry | None,
               properties: dict[str, Any]) -> Any:
    """The source of that name, or with a geometry the filter."""
    built_in, own = _proxies.blank("sources", source), _proxies.blank("filters", filter)
    chosen, other = (built_in, own) if geometry is None else (own, built_in)
    for name in set(properties) & set(names_of(other)) - set(names_of(chosen)):
        raise TypeError(f"{name} goes with an Input. Give a mask, a file or a proxy."
                        if geometry is None else
                        f"{name} is for the built-in shapes. Leave it out: Scale sizes the Input.")
    return _proxies.initialise(
        chosen, properties if geometry is None else _with_input(geometry, properties))


def _with_input(geometry: Geometry, properties: dict[str, Any]) -> dict[str, Any]:
    """The properties, with a proxy for the geometry and names for the walls' arrays."""
    if isinstance(geometry, servermanager.SourceProxy):
        return {"Input": geometry, **properties}
    if not isinstance(geometry, (str, os.PathLike)):
        samples = _numbers("Input", geometry)[..., None]
    elif _files.is_picture(Path(geometry)):
        pages = _files.pixels_of(Path(geometry))
        samples = pages if len(pages) > 1 else pages[0]
    else:
        return {"Input": _files.reader_of(Path(geometry)), **properties}

    shape = samples.shape[:-1]
    if len(shape) not in (2, 3) or 0 in shape:
        raise Error(f"Input has the shape {shape}. Give a mask indexed [y, x] or [z, y, x].")
    walls = {name: _wall_values(name, properties[name], shape) for name in _WALL_COMPONENTS
             if not isinstance(properties.get(name, ""), str)}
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
    shapes = [shape + components for components in _WALL_COMPONENTS[name]]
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
