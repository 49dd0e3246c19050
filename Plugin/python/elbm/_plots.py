"""Matplotlib figures of results."""
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy
import paraview
from numpy.typing import NDArray

from ._errors import Error
from ._stored import Arrays
from ._units import unit_of

if TYPE_CHECKING:
    from ._results import Flow

_LENGTHS = (("m", 1.0), ("mm", 1e-3), ("µm", 1e-6), ("nm", 1e-9))
_COMPONENTS = {3: ("x", "y", "z"), 6: ("xx", "yy", "zz", "xy", "yz", "xz")}
_MOST_ASPECT = 10.5  # of a picture that is drawn to scale
_STRETCHED_ASPECT = 4.0
_LOGARITHMIC_SPAN = 20.0  # the greatest value over the least, from which an axis is logarithmic
_SOLID_COLOUR = "0.75"
_ma: Any = numpy.ma  # which has no types before NumPy 2


def of_flow(flow: "Flow", spacing: Sequence[float], name: str | None, component: int | None) -> Any:
    solid = flow.cells["Solid"]
    if name is None:
        heat = flow.summary["Drive"] == "HeatTransfer" and component is None
        name = "Temperature" if heat else "Velocity"
    _require_among(name, [*flow.cells, *flow.sections])
    if name not in flow.cells:
        return _along_x(flow, name, component)
    values, label = _scalar_of(flow.cells[name], solid.ndim, name, component)
    gas = _ma.masked_array(values, solid)

    # Each cut has its index in the arrays, its horizontal and vertical axes, and its title.
    centres = (flow.x, flow.y, flow.z)
    cuts: list[tuple[Any, tuple[int, int], str]] = [(..., (0, 1), "")]
    if solid.ndim == 3:
        k, i = _open_plane(solid, 0), _open_plane(solid, 2)
        cuts = [(k, (0, 1), f"z = {_length_text(flow.z[k])}"),
                ((..., i), (2, 1), f"x = {_length_text(flow.x[i])}")]
    sizes = [len(along) * step for along, step in zip(centres, spacing)]
    aspects = [_drawn_aspect(sizes[across] / sizes[up]) for _, (across, up), _ in cuts]
    height = min(4.5, 8 / sum(aspects))
    figure = _figure(max(height * sum(aspects), 3.5) + 1.2 + len(cuts), max(height, 1.4) + 1.3)
    panels = figure.subplots(1, len(cuts), squeeze=False, gridspec_kw={"width_ratios": aspects})[0]

    def cut(array: Any, place: Any, across: int) -> Any:
        return array[place].T if across == 2 else array[place]

    shown = _ma.concatenate([gas[place].ravel() for place, _, _ in cuts])
    for panel, aspect, (place, (across, up), title) in zip(panels, aspects, cuts):
        (x, x_edges, x_unit), (y, y_edges, y_unit) = (
            _axis_of(centres[axis], spacing[axis]) for axis in (across, up))
        panel.set_facecolor(_SOLID_COLOUR)
        picture = panel.imshow(cut(gas, place, across), origin="lower", aspect="auto",
                               extent=(*x_edges, *y_edges), interpolation="nearest",
                               vmin=shown.min(), vmax=shown.max())
        if name == "Velocity" and across == 0 and min(len(x), len(y)) > 1:
            u, v = (_ma.masked_array(flow.cells[name][place][..., axis] / unit[1], solid[place])
                    for axis, unit in ((0, x_unit), (1, y_unit)))
            _streamlines(panel, x, y, u, v, height)
        stretch = sizes[across] / sizes[up] / aspect
        if abs(stretch - 1) > 1e-9:
            note = (f"{'xyz'[up if stretch > 1 else across]} stretched "
                    f"{max(stretch, 1 / stretch):,.1f} times").replace(".0 ", " ")
            title = f"{title}, {note}" if title else note
        panel.set(xlim=x_edges, ylim=y_edges, box_aspect=1 / aspect,
                  xlabel=f"{'xyz'[across]} ({x_unit[0]})", ylabel=f"{'xyz'[up]} ({y_unit[0]})")
        panel.set_title(title, fontsize="medium")
    bar = figure.colorbar(picture, ax=panels, label=_label(label, unit_of(name, solid.ndim == 2)))
    bar.formatter.set_useOffset(False)
    figure.suptitle(f"{flow.summary['Gas']}, Kn = {flow.summary['Knudsen']:.3g}"
                    + ("" if flow.summary["Converged"] else ", not converged"))
    return figure


def of_sweep(columns: Arrays, varied: str, name: str | None, flat: bool | None) -> Any:
    over_knudsen = "QReference" in columns
    if name is not None:
        _require_among(name, columns)
    usual = (("Damping", "Stiffness", "QualityFactor") if "Damping" in columns else
             ("Q",) if over_knudsen else ("Q", "MassFlowRate"))
    names = [name] if name else [each for each in usual if each in columns]
    values = columns[varied]
    numeric = values.ndim == 1 and values.dtype.kind in "iuf"
    x = values if numeric else numpy.arange(len(values))
    order = numpy.argsort(x, kind="stable")
    doubtful = columns["Converged"] == 0

    figure = _figure(6.4, 1.6 + 2.6 * len(names))
    panels = figure.subplots(len(names), sharex=True, squeeze=False)[:, 0]
    for panel, each in zip(panels, names):
        y = columns[each]
        panel.plot(x[order], y[order], "o-" if numeric else "o", label="Solved", zorder=3)
        creep = each == "Q" and "Permeability" not in columns
        if each == "Q" and over_knudsen and not creep:
            panel.plot(x, columns["QReference"], color="0.8", linewidth=5,
                       label="Endless plates, linearised BGK")
        if doubtful.any():
            panel.plot(x[doubtful], y[doubtful], "rx", markersize=12, label="Not converged",
                       zorder=4)
        if len(panel.lines) > 1:
            panel.legend()
        if _spans_decades(y):
            panel.set_yscale("log")
        elif y.dtype.kind == "f":
            panel.ticklabel_format(axis="y", useOffset=False)
            if numpy.allclose(y, y.flat[0], 1e-4, 0) and y.flat[0] != 0:  # or noise fills the axis
                panel.set_ylim(sorted(y.flat[0] * numpy.array([0.95, 1.05])))
        panel.set_ylabel(_label("QT" if creep else each, unit_of(each, flat)))
        panel.grid(alpha=0.3)
    if not numeric:
        panels[-1].set_xticks(x, [str(each).replace("$", r"\$") for each in values.tolist()],
                              rotation=30, ha="right")
        panels[-1].set_xlim(-0.5, len(x) - 0.5)
    elif _spans_decades(x):
        panels[-1].set_xscale("log")
    elif x.dtype.kind != "f":
        panels[-1].xaxis.get_major_locator().set_params(integer=True)
    panels[-1].set_xlabel(_label(varied, unit_of(varied, flat)))
    return figure


def _figure(width: float, height: float) -> Any:
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise Error("plot() needs Matplotlib. Install it for ParaView's Python.") from None
    if paraview.fromGUI:  # where pyplot would start a second toolkit of windows
        return Figure(figsize=(width, height), layout="constrained")
    from matplotlib import pyplot
    return pyplot.figure(figsize=(width, height), layout="constrained")


def _along_x(flow: "Flow", name: str, component: int | None) -> Any:
    values, label = _scalar_of(flow.sections[name], 1, name, component)
    unit, metres = _length_unit(numpy.abs(flow.x).max())
    figure = _figure(6.4, 4.2)
    panel = figure.subplots()
    panel.plot(flow.x / metres, _ma.masked_array(values, flow.sections["Area"] == 0))
    panel.set(xlabel=f"x ({unit})",
              ylabel=_label(label, unit_of(name, flow.cells["Solid"].ndim == 2)))
    panel.ticklabel_format(axis="y", useOffset=False)
    panel.grid(alpha=0.3)
    return figure


def _streamlines(panel: Any, x: Any, y: Any, u: Any, v: Any, inches: float) -> None:
    if _ma.filled(_ma.hypot(u, v), 0).any():
        panel.streamplot(x, y, u, v, color="white", linewidth=0.5, arrowsize=0.6,
                         density=(0.8, float(numpy.clip(inches / 5, 0.25, 0.8))))


def _require_among(name: str, known: Iterable[str]) -> None:
    if name not in known:
        raise Error(f"This result has no {name!r} to plot. Choose from {', '.join(known)}.")


def _scalar_of(values: NDArray[Any], dimensions: int, name: str,
               component: int | None) -> tuple[NDArray[Any], str]:
    """With its label. A vector gives its magnitude by default, and a tensor its shear."""
    count = values.shape[-1] if values.ndim > dimensions else 0
    if component is None and count == 0:
        return values.astype(float, copy=False), name
    if component is None and count != 6:
        return numpy.linalg.norm(values, axis=-1), "Speed" if name == "Velocity" else f"|{name}|"
    index = 3 if component is None else component
    if index not in range(count):
        raise Error(f"{name} has no component = {component!r}. "
                    + (f"Give 0 to {count - 1}." if count else "Leave that out."))
    return values[..., index], f"{name} {_COMPONENTS.get(count, range(count))[index]}"


def _open_plane(solid: NDArray[Any], axis: int) -> int:
    """The plane nearest the middle that has at least half the gas of the most open one."""
    gas = (~solid).sum(axis=tuple(each for each in range(3) if each != axis))
    planes = numpy.flatnonzero(2 * gas >= gas.max())
    return int(planes[numpy.abs(planes - len(gas) // 2).argmin()])


def _drawn_aspect(aspect: float) -> float:
    if 1 / _MOST_ASPECT <= aspect <= _MOST_ASPECT:
        return aspect
    return _STRETCHED_ASPECT if aspect > 1 else 1 / _STRETCHED_ASPECT


def _axis_of(centres: NDArray[Any], spacing: float) -> tuple[Any, Any, tuple[str, float]]:
    """The centres and the two outer edges, in a unit that suits them."""
    edges = centres[[0, -1]] + numpy.array([-0.5, 0.5]) * spacing
    unit = _length_unit(numpy.abs(edges).max())
    return centres / unit[1], tuple(edges / unit[1]), unit


def _length_unit(metres: float) -> tuple[str, float]:
    return next((unit for unit in _LENGTHS if metres >= 0.3 * unit[1]), _LENGTHS[-1])


def _length_text(metres: float) -> str:
    unit, size = _length_unit(abs(metres))
    return f"{metres / size:.3g} {unit}"


def _spans_decades(values: NDArray[Any]) -> bool:
    return bool(values.dtype.kind in "iuf" and values.min() > 0
                and values.max() >= _LOGARITHMIC_SPAN * values.min())


def _label(name: str, unit: str) -> str:
    unit = unit.replace("^2", "²").replace("^3", "³").replace(" (", "; ").rstrip(")")
    return f"{name}{chr(10) if len(unit) > 12 else ' '}({unit})" if unit else name
