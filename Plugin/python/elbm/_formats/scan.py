"""Samples on a grid, on their way to an image with a cell for each."""
from dataclasses import dataclass, field
from typing import Any

import numpy
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData

MASK = "Solid"
# The stored values of a picture whose MASK has their colours. GasLabels refers to these.
PALETTE_INDEX = "PaletteIndex"


@dataclass
class Scan:
    arrays: dict[str, Any]  # each indexed [z, y, x, component]
    spacing: Any = field(default_factory=lambda: numpy.ones(3))
    direction: Any = field(default_factory=lambda: numpy.eye(3))  # a column for each axis
    corner: Any = field(default_factory=lambda: numpy.zeros(3))

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(next(iter(self.arrays.values())).shape[:3])

    def image(self) -> Any:
        layers, rows, columns = self.shape
        image = vtkImageData()
        image.SetDimensions(columns + 1, rows + 1, layers + 1 if layers > 1 else 1)
        image.SetSpacing(self.spacing)
        image.SetOrigin(self.corner)
        image.SetDirectionMatrix(self.direction.ravel().tolist())
        for name, values in self.arrays.items():
            plain = numpy.ascontiguousarray(values, _type_for_vtk(values.dtype))
            array = numpy_to_vtk(plain.reshape(image.GetNumberOfCells(), -1), deep=True)
            array.SetName(name)
            image.GetCellData().AddArray(array)
        if len(set(self.arrays) - {PALETTE_INDEX}) == 1:
            image.GetCellData().SetActiveScalars(next(iter(self.arrays)))
        return image


def _type_for_vtk(given: Any) -> Any:
    if given.kind == "f":
        return numpy.float32 if given.itemsize <= 4 else numpy.float64
    if given.kind == "b":
        return numpy.uint8
    # VTK's char may be unsigned.
    return numpy.int16 if given == numpy.int8 else given.newbyteorder("=")
