"""Results as NumPy arrays."""
import csv
import os
from typing import Any

import numpy
from numpy.typing import NDArray
from paraview import servermanager
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter

from . import _proxies
from ._errors import Error
from ._transfer import on_first_rank, producer_of
from ._update import logged_errors, update

Arrays = dict[str, NDArray[Any]]

_HISTORY = "History"  # begins the names of the field data that are columns
_DSMC_WRITERS = {".sparta": "ELBMSPARTAWriter", ".foam": "ELBMFoamWriter"}


class _Result:
    summary: dict[str, Any]
    """The field data: a number or a text for each name."""

    def __init__(self, data: Any, table: Any) -> None:
        self._data = data
        self.summary = {name: values.item(0)
                        for name, values in _arrays_of(table.GetFieldData()).items()
                        if not name.startswith(_HISTORY)}

    def to_proxy(self) -> Any:
        """Adds the result to ParaView's pipeline as a new source, to show or to filter."""
        source = producer_of(self._data)
        servermanager.ParaViewPipelineController().RegisterPipelineProxy(
            source, f"ELBM{type(self).__name__}")
        return source


class Flow(_Result):
    """A solved flow. Its summary is the field data of ELBMFlowRate: Q, MassFlowRate, ..."""

    __module__ = "elbm"

    cells: Arrays
    """The cell arrays, indexed [y, x] or [z, y, x], and then by any component."""
    sections: Arrays
    """The columns of ELBMFlowRate, with a value for each section along x."""
    history: Arrays
    """Steps and Residual, after each batch of steps."""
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

    def save(self, path: str | os.PathLike[str], **properties: Any) -> None:
        """Writes a .vti, or with the writer's properties a DSMC case: .sparta or .foam."""
        suffix = _suffix_of(path, ".vti", *_DSMC_WRITERS)
        if suffix in _DSMC_WRITERS:
            update(_proxies.create("writers", _DSMC_WRITERS[suffix], Input=producer_of(self._data),
                                   FileName=os.fspath(path), **properties))
        elif properties:
            raise TypeError(f"A .vti takes no {' or '.join(properties)}. Leave that out.")
        elif on_first_rank():
            writer = vtkXMLImageDataWriter()
            writer.SetInputData(self._data)
            writer.SetFileName(os.fspath(path))
            writer.SetDataModeToBinary()  # ParaView 5.11 may fail to read the appended mode
            with logged_errors() as errors:
                writer.Write()
            if errors:
                raise _unwritable(path, errors[0])

    def __repr__(self) -> str:
        size = " x ".join(map(str, self.cells["Solid"].shape[::-1]))
        return f"<elbm.Flow: {size} cells, Kn {self.summary['Knudsen']:.3g}>"


class Sweep(_Result):
    """The table of a sweep over the Knudsen number."""

    __module__ = "elbm"

    columns: Arrays
    """Knudsen, Q, ..., with a value for each sample."""

    def __init__(self, table: Any) -> None:
        super().__init__(table, table)
        self.columns = _arrays_of(table.GetRowData())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the columns as a .csv, with all their digits."""
        _suffix_of(path, ".csv")
        if on_first_rank():
            try:
                with open(path, "w", newline="", encoding="utf-8") as file:
                    rows = zip(*(values.tolist() for values in self.columns.values()))
                    csv.writer(file, lineterminator="\n").writerows([list(self.columns), *rows])
            except OSError as error:
                raise _unwritable(path, f"{error.strerror}.") from None

    def __repr__(self) -> str:
        knudsen = self.columns["Knudsen"]
        return f"<elbm.Sweep: {len(knudsen)} samples, Kn {knudsen[0]:.3g} to {knudsen[-1]:.3g}>"


def _suffix_of(path: str | os.PathLike[str], *known: str) -> str:
    suffix = os.path.splitext(path)[1]
    if suffix not in known:
        raise Error(f"{os.fspath(path)} names no kind of file that holds this result. End it in "
                    f"{' or '.join(known)}.")
    return suffix


def _unwritable(path: str | os.PathLike[str], cause: str) -> Error:
    return Error(f"{os.fspath(path)} could not be written. {cause} Check its folder and the disk.")


def _arrays_of(data: Any) -> Arrays:
    """Numbers are not copied: each view keeps its VTK array alive."""
    return {array.GetName(): vtk_to_numpy(array) if array.IsNumeric() else
            numpy.array([array.GetValue(i) for i in range(array.GetNumberOfValues())])
            for array in map(data.GetAbstractArray, range(data.GetNumberOfArrays()))}
