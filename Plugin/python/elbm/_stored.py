"""An image or a table in NumPy's terms alone, so that it can be pickled and made again."""
from dataclasses import dataclass, field
from typing import Any

import numpy
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkTable

from ._errors import printable

Arrays = dict[str, NDArray[Any]]


@dataclass
class _Traits:
    """What VTK knows of an array beside its values."""

    data_type: int | None = None
    component_names: list[str | None] = field(default_factory=list)
    roles: list[int] = field(default_factory=list)  # such as the active scalars


@dataclass
class Stored:
    groups: dict[str, Arrays]
    """The arrays of CellData, FieldData, ... Those of cells are indexed [y, x] or [z, y, x]."""
    grid: dict[str, tuple[Any, ...]] = field(default_factory=dict)
    """An image's Extent, Origin and Spacing."""
    traits: dict[tuple[str, str], _Traits] = field(default_factory=dict)

    @classmethod
    def of(cls, data: Any) -> "Stored":
        """Numbers are not copied: each view keeps its VTK array alive."""
        stored = cls({})
        if data.IsA("vtkImageData"):
            stored.grid = {key: getattr(data, f"Get{key}")()
                           for key in ("Extent", "Origin", "Spacing")}
        for group in ("FieldData", *(("CellData", "PointData") if stored.grid else ("RowData",))):
            arrays = getattr(data, f"Get{group}")()
            stored.groups[group] = {}
            for array in map(arrays.GetAbstractArray, range(arrays.GetNumberOfArrays())):
                values = _values_of(array)
                if group == "CellData":
                    shape = [count for count in stored.counts[::-1] if count > 0]
                    values = values.reshape(*shape, *values.shape[1:])
                stored.groups[group][array.GetName()] = values
                stored.traits[group, array.GetName()] = _traits_of(array, arrays)
        return stored

    @property
    def counts(self) -> list[int]:
        """The cells along x, y and z. A 2D image has 0 along z."""
        extent = self.grid["Extent"]
        return [high - low for low, high in zip(extent[::2], extent[1::2])]

    def to_vtk(self, copy: bool = False) -> Any:
        """Without a copy it shares the numbers, and must not outlive them."""
        data = vtkImageData() if self.grid else vtkTable()
        for key, setting in self.grid.items():
            getattr(data, f"Set{key}")(setting)
        for group, named in self.groups.items():
            arrays = getattr(data, f"Get{group}")()
            for name, values in named.items():
                traits = self.traits.get((group, name), _Traits())
                tuples = data.GetNumberOfCells() if group == "CellData" else len(values)
                array = _array_of(values, tuples, traits, copy)
                array.SetName(name)
                arrays.AddArray(array)
                for role in traits.roles:
                    arrays.SetActiveAttribute(name, role)
        return data


def _values_of(array: Any) -> NDArray[Any]:
    if array.IsNumeric():
        return numpy.asarray(vtk_to_numpy(array))
    return numpy.array([printable(array.GetValue(i)) for i in range(array.GetNumberOfValues())],
                       str)


def _traits_of(array: Any, arrays: Any) -> _Traits:
    roles = range(arrays.NUM_ATTRIBUTES) if arrays.IsA("vtkDataSetAttributes") else ()
    return _Traits(array.GetDataType(),
                   [array.GetComponentName(k) for k in range(array.GetNumberOfComponents())],
                   [role for role in roles if arrays.GetAbstractAttribute(role) is array])


def _array_of(values: NDArray[Any], tuples: int, traits: _Traits, copy: bool) -> Any:
    if values.dtype.kind == "U":
        texts = vtkStringArray()
        for text in values.tolist():
            texts.InsertNextValue(text)
        return texts
    array = numpy_to_vtk(values.reshape(tuples, -1) if tuples else values, copy, traits.data_type)
    for index, name in enumerate(traits.component_names):
        if name:
            array.SetComponentName(index, name)
    return array
