"""Results as NumPy arrays."""
import os
from typing import Any

import numpy
from numpy.typing import NDArray
from paraview import servermanager
from vtkmodules.util.numpy_support import vtk_to_numpy

from . import _proxies
from ._errors import Error
from ._update import update

Arrays = dict[str, NDArray[Any]]

_HISTORY = "History"  # begins the names of the field data that are columns


class _Result:
    _WRITERS: dict[str, str]

    summary: dict[str, Any]
    """The field data: a number or a text for each name."""

    def __init__(self, data: Any, table: Any) -> None:
        self._data = data
        self.summary = {name: values.item(0)
                        for name, values in _arrays_of(table.GetFieldData()).items()
                        if not name.startswith(_HISTORY)}

    def save(self, path: str | os.PathLike[str], **properties: Any) -> None:
        """Writes the kind of file that the path ends in, with those properties of its writer."""
        name = os.fspath(path)
        writer = self._WRITERS.get(os.path.splitext(name)[1])
        if writer is None:
            raise Error(f"{name} names no kind of file that holds this result. End it in "
                        f"{' or '.join(self._WRITERS)}.")
        if writer == "CSVWriter":  # its own default keeps five digits
            properties = {"Precision": 16, "UseScientificNotation": 1, **properties}
        update(_proxies.create("writers", writer, Input=_proxies.producer_of(self._data),
                               FileName=name, **properties))

    def to_proxy(self) -> Any:
        """Adds the result to ParaView's pipeline as a new source, to show or to filter."""
        source = _proxies.producer_of(self._data)
        servermanager.ParaViewPipelineController().RegisterPipelineProxy(
            source, f"ELBM{type(self).__name__}")
        return source


class Flow(_Result):
    """A solved flow. Its summary is the field data of ELBMFlowRate: Q, MassFlowRate, ..."""

    __module__ = "elbm"
    _WRITERS = {".vti": "XMLImageDataWriter", ".sparta": "ELBMSPARTAWriter",
                ".foam": "ELBMFoamWriter"}

    cells: Arrays
    """The cell arrays, indexed [y, x] or [z, y, x], and then by any component."""
    sections: Arrays
    """The columns of ELBMFlowRate, with a value for each section along x."""
    history: Arrays
    """Steps and Residual, after each stretch of the run."""
    x: NDArray[numpy.float64]
    y: NDArray[numpy.float64]
    z: NDArray[numpy.float64]
    """The cells' centres along each axis, in metres. A 2D flow has one z."""

    def __init__(self, image: Any, table: Any) -> None:
        super().__init__(image, table)
        counts = [points - 1 for points in image.GetDimensions()]
        shape = [count for count in counts[::-1] if count > 0]
        self.cells = {name: values.reshape(*shape, *values.shape[1:])
                      for name, values in _arrays_of(image.GetCellData()).items()
                      if name != "vtkGhostType"}
        self.cells["Solid"] = self.cells["Solid"] != 0
        self.sections = _arrays_of(table.GetRowData())
        self.history = {name.removeprefix(_HISTORY): values
                        for name, values in _arrays_of(image.GetFieldData()).items()
                        if name.startswith(_HISTORY)}
        self.x, self.y, self.z = (
            low + spacing * (numpy.arange(count) + 0.5 if count else numpy.zeros(1))
            for low, spacing, count in zip(image.GetBounds()[::2], image.GetSpacing(), counts))

    def __repr__(self) -> str:
        size = " x ".join(map(str, self.cells["Solid"].shape[::-1]))
        return f"<elbm.Flow: {size} cells, Kn {self.summary['Knudsen']:.3g}>"


class Sweep(_Result):
    """The table of a sweep over the Knudsen number."""

    __module__ = "elbm"
    _WRITERS = {".csv": "CSVWriter"}

    columns: Arrays
    """Knudsen, Q, ..., with a value for each sample."""

    def __init__(self, table: Any) -> None:
        super().__init__(table, table)
        self.columns = _arrays_of(table.GetRowData())

    def __repr__(self) -> str:
        knudsen = self.columns["Knudsen"]
        return f"<elbm.Sweep: {len(knudsen)} samples, Kn {knudsen[0]:.3g} to {knudsen[-1]:.3g}>"


def _arrays_of(data: Any) -> Arrays:
    """Numbers are not copied: each view keeps its VTK array alive."""
    return {array.GetName(): vtk_to_numpy(array) if array.IsNumeric() else
            numpy.array([array.GetValue(i) for i in range(array.GetNumberOfValues())])
            for array in map(data.GetAbstractArray, range(data.GetNumberOfArrays()))}
