"""Results as NumPy arrays."""
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy
from numpy.typing import NDArray
from paraview import servermanager

from . import _plots, _ports, _proxies, _saving
from ._errors import warn
from ._stored import Arrays, Stored
from ._text import AnyPath
from ._transfer import fetch, lasting_producer_of, on_first_rank, producer_of
from ._units import unit_of
from ._update import update

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_HISTORY = "History"  # begins the names of the field data that are columns
_DSMC_WRITERS = {".sparta": "ELBMSPARTAWriter", ".foam": "ELBMFoamWriter"}


class _Result:
    """It holds no VTK object, so it can be pickled and copied."""

    summary: dict[str, Any]
    """The field data: a number or a text for each name."""

    def __init__(self, data: Stored, table: Stored) -> None:
        self._data = data
        self.summary = {name: values.item() if values.size == 1 else values.ravel().tolist()
                        for name, values in table.groups["FieldData"].items()
                        if not name.startswith((_HISTORY, _ports.PREFIX))}

    def to_proxy(self) -> Any:
        """Adds the result to ParaView's pipeline as a new source, to show or to filter.

        A saved state holds a small result. Of a large one it warns: save that, and open the file.
        """
        source, doubts = lasting_producer_of(self._data.to_vtk(copy=True))
        warn(doubts + update(source))
        servermanager.ParaViewPipelineController().RegisterPipelineProxy(
            source, f"ELBM{type(self).__name__}")
        return source


class Flow(_Result):
    """A solved flow. Its summary is the field data of ELBMFlowRate: Q, MassFlowRate, ..."""

    __module__ = "elbm"

    cells: Arrays
    """The cell arrays, indexed [y, x] or [z, y, x], and then by any component."""
    sections: Arrays
    """The columns of ELBMFlowRate, with a value for each section along the flow."""
    ports: dict[str, dict[str, Any]]
    """For each port's name: MassFlowRate (into the device), Pressure, Area, ..."""
    history: Arrays
    """Steps and Residual, after each batch of steps."""
    x: NDArray[numpy.float64]
    y: NDArray[numpy.float64]
    z: NDArray[numpy.float64]
    """The cells' centres along each axis, in metres. A 2D flow has one z."""

    def __init__(self, image: Stored, table: Stored) -> None:
        super().__init__(image, table)
        self.cells = {name: values for name, values in image.groups["CellData"].items()
                      if name != "vtkGhostType"}
        self.cells["Solid"] = self.cells["Solid"] != 0
        self.sections = table.groups["RowData"]
        self.ports = _ports.ports_in(table.groups["FieldData"])
        self.history = {name.removeprefix(_HISTORY): values
                        for name, values in image.groups["FieldData"].items()
                        if name.startswith(_HISTORY)}
        self.x, self.y, self.z = (
            origin + spacing * (first + (numpy.arange(count) + 0.5 if count else numpy.zeros(1)))
            for origin, spacing, first, count in zip(image.grid["Origin"], image.grid["Spacing"],
                                                     image.grid["Extent"][::2], image.counts))

    @cached_property
    def bodies(self) -> Arrays:
        """The columns of ELBMWallLoads: Name, Force, Torque, HeatFlow, Centre and Area."""
        loads = _proxies.create("filters", "ELBMWallLoads", Input=producer_of(self._data.to_vtk()))
        warn(update(loads))
        return Stored.of(fetch(servermanager.OutputPort(loads, 1))).groups["RowData"]

    def save(self, path: AnyPath, **properties: Any) -> None:
        """Writes the flow as a .vti, or its sections as a .csv with all their digits.

        A .sparta or a .foam is a DSMC case, and takes the properties of its writer.
        """
        suffix = _saving.suffix_of(path, ".vti", ".csv", *_DSMC_WRITERS)
        if suffix in _DSMC_WRITERS:
            warn(update(_proxies.create("writers", _DSMC_WRITERS[suffix], FileName=path,
                                        Input=producer_of(self._data.to_vtk()), **properties)))
        elif properties:
            raise TypeError(f"A {suffix} takes no {' or '.join(properties)}. Leave that out.")
        elif on_first_rank():
            _saving.write(path, _saving.csv_of(self.sections) if suffix == ".csv" else
                          _saving.xml_of(self._data.to_vtk()))

    def plot(self, name: str | None = None, component: int | None = None) -> "Figure":
        """A Matplotlib figure of one of the cells' arrays, or of a column of the sections.

        By default it is the speed, or under HeatTransfer the temperature. A 3D flow is cut along x
        and across it.
        """
        return _plots.of_flow(self, self._data.grid["Spacing"], name, component)

    def __repr__(self) -> str:
        solid, summary = self.cells["Solid"], self.summary
        parts = [" x ".join(map(str, solid.shape[::-1])) + " cells", f"Kn {summary['Knudsen']:.3g}"]
        if "Q" in summary:
            parts.append(f"{'QT' if summary['Drive'] == 'ThermalCreep' else 'Q'} "
                         f"{summary['Q']:.4g}")
        if "Damping" in summary:
            parts.append(f"Damping {summary['Damping']:.4g} " + unit_of("Damping", solid.ndim == 2))
        elif summary["Drive"] == "HeatTransfer" and "HeatFlux" in self.cells:
            parts.append(f"mean HeatFlux {self.cells['HeatFlux'][..., 1][~solid].mean():.4g} "
                         "W/m^2 along y")
        elif summary["Geometry"] == "Cavity":
            speed = numpy.linalg.norm(self.cells["Velocity"][~solid], axis=-1)
            parts.append(f"peak speed {speed.max():.4g} m/s")
        else:
            parts.append(f"MassFlowRate {summary['MassFlowRate']:.4g} "
                         + unit_of("MassFlowRate", solid.ndim == 2))
        return f"<elbm.Flow: {', '.join(parts)}{'' if summary['Converged'] else ', not converged'}>"


class Sweep(_Result):
    """The table of a sweep over the Knudsen number, or of a study over any property."""

    __module__ = "elbm"

    columns: Arrays
    """What was varied, and then Q, MassFlowRate, ..., with a value for each sample."""

    def __init__(self, table: Stored, flat: bool | None) -> None:
        super().__init__(table, table)
        self.columns = dict(table.groups["RowData"])
        self._varied = next(iter(self.columns))
        self._flat = flat  # whether the flows were 2D, if that is known

    def save(self, path: AnyPath) -> None:
        """Writes the columns as a .csv, with all their digits."""
        _saving.suffix_of(path, ".csv")
        if on_first_rank():
            _saving.write(path, _saving.csv_of(self.columns))

    def plot(self, name: str | None = None) -> "Figure":
        """A Matplotlib figure of a column against what was varied; by default, of the flow rate."""
        return _plots.of_sweep(self.columns, self._varied, name, self._flat)

    def __repr__(self) -> str:
        varied = self.columns[self._varied]
        first, last = (f"{each:.3g}" if isinstance(each, float) else str(each)
                       for each in varied[[0, -1]].tolist())
        parts = [f"{len(varied)} sample{'s' * (len(varied) > 1)}",
                 f"{'Kn' if self._varied == 'Knudsen' else self._varied} {first} to {last}"]
        for name in ("Damping",) if "Damping" in self.columns else ("Q", "MassFlowRate"):
            if name in self.columns:
                low, high = numpy.nanmin(self.columns[name]), numpy.nanmax(self.columns[name])
                parts.append(f"{name} between {low:.4g} and {high:.4g} "
                             f"{unit_of(name, self._flat)}".strip())
        if not self.columns["Converged"].all():
            parts.append(f"{numpy.count_nonzero(self.columns['Converged'] == 0)} not converged")
        return f"<elbm.Sweep: {', '.join(parts)}>"
