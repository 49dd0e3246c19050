"""The means of a SPARTA run, as a result on the cells of its seed.

The run writes NAME.flow and NAME.moments, and the case's NAME.setup says what was seeded. A DSMC
cell, or a part of one, is merged into the gas cell of the seed that holds it or lies beside it.
With V its volume, n its number density, and w its velocity less the merged one,

    n = <n>,  u = <n u> / <n>,  T = <n (T + w.w / 3R)> / <n>,  P = <P + rho w w>,

where <> is the mean by V.
"""
import itertools
import json
import re
import zlib
from pathlib import Path
from typing import Any

import numpy
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkDataSetAttributes

from .files import Refusal, Request, contents_of, kind_of, require_room
from .scan import Scan
from .text import numbers_in

_BOLTZMANN = 1.380649e-23
_PAIRS = ([0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2])  # the axes of a tensor's six components
_WHOLE_NUMBERS = ("ELBMFormat", "CellsX", "CellsY", "CellsZ", "InternalDegreesOfFreedom",
                  "Converged", "Steps")


def is_run(path: Path) -> bool:
    return kind_of(path) == ".flow"


def read(path: Path, request: Request) -> Any:
    step, _, means = _last_dump(path)
    text = contents_of(_beside(path, ".setup"), copies=16)
    setup = json.loads(text.decode("utf-8", "replace"))
    if setup["Version"] != 1:
        raise Refusal("Its case was saved by a newer plugin. Open it with that one.")
    moments_step, names, moments = _last_dump(_beside(path, ".moments"))
    if f"v_volume_{zlib.crc32(text):08x}" not in names:
        raise Refusal("It is of another case than the one that was last saved in its folder. Run "
                      "that one, or save the first again.")
    if step != moments_step or not numpy.array_equal(means[:, 0], moments[:, 0]):
        raise Refusal("It and its .moments file are of different runs. Copy both again.")
    axes = setup["Dimension"]
    solid = _solid_of(setup)
    places = numpy.zeros((len(means), 3), int)
    places[:, :axes] = (means[:, 1:1 + axes] - setup["Origin"][:axes]) // setup["Spacing"][:axes]
    cells = _gas_cells_of(places, solid, setup["Vessels"])
    kept = cells >= 0
    arrays = _merged(cells[kept], means[kept, 1 + axes:], moments[kept, 1:], solid, setup, request)
    fields = {**setup["FieldData"], "Model": ["DSMC"], "Converged": [1], "Steps": [step]}
    if "PortMassFlowRate" in fields:
        fields["PortMassFlowRate"] = _port_flows(arrays, setup)
    return _image_of(arrays, solid, setup, fields)


def _beside(path: Path, suffix: str) -> Path:
    other = path.with_name(re.sub(r"(?i)\.flow(\.gz)?$", suffix, path.name))
    if not other.exists():
        raise Refusal(f"It needs {other.name} beside it. Copy the case's whole folder. If there is "
                      "none, save the case again and run it.")
    return other


def _last_dump(path: Path) -> tuple[int, list[str], Any]:
    """Its step, the columns' names and the rows."""
    text = contents_of(path, copies=6)
    found = re.match(rb"\s*(\d+)\s+ITEM: NUMBER OF CELLS\s+(\d+)\s.*?ITEM: CELLS([^\n]*)\n(.*)",
                     text.rpartition(b"ITEM: TIMESTEP")[2], re.S)
    if not found or int(found[1]) == 0:
        raise Refusal(f"{path.name} holds no means. Let SPARTA's run come to its end.")
    names, values = found[3].decode().split(), numbers_in(found[4])
    if values.size != int(found[2]) * len(names) or not text.endswith(b"\n"):
        raise Refusal(f"{path.name} is cut short. Copy it again, or let the run come to its end.")
    return int(found[1]), names, values.reshape(-1, len(names))


def _solid_of(setup: Any) -> Any:
    """Indexed [z, y, x]."""
    require_room([cuts[-1] for cuts in setup["Cuts"]], 128)
    runs = setup["Runs"]
    solid = numpy.repeat(numpy.arange(len(runs)) % 2 == 1, runs).reshape(
        [len(cuts) - 1 for cuts in setup["Cuts"][::-1]])
    for axis, cuts in enumerate(setup["Cuts"][::-1]):
        solid = numpy.repeat(solid, numpy.diff(cuts), axis)
    return solid


def _gas_cells_of(places: Any, solid: Any, vessels: Any) -> Any:
    """The number of the gas cell at or beside each place, or -1."""
    counts = solid.shape[::-1]
    cells = numpy.full(len(places), -1)
    left = numpy.ones(len(places), bool)
    for first, size in vessels:
        left &= ~((places >= first) & (places < numpy.add(first, size))).all(1)
    for step in sorted(itertools.product((0, -1, 1), repeat=3), key=numpy.count_nonzero):
        rows = numpy.flatnonzero(left)
        near = places[rows] + step
        numbers = numpy.ravel_multi_index(tuple(near.T[::-1]), solid.shape, mode="clip")
        found = ((near >= 0) & (near < counts)).all(1) & ~solid.ravel()[numbers]
        cells[rows[found]], left[rows[found]] = numbers[found], False
    return cells


def _merged(cells: Any, means: Any, moments: Any, solid: Any, setup: Any,
            request: Request) -> dict[str, Any]:
    """Each with a row for every cell of the seed, and zeros in the solid ones."""
    def total(values: Any) -> Any:
        return numpy.stack([numpy.bincount(cells, each, solid.size) for each in values.T], 1)

    def mean(values: Any, weights: Any) -> Any:
        return total(values * weights) / total(weights).clip(1e-300)

    mass = setup["MolecularMass"]
    density, velocity, temperature = means[:, :1], means[:, 1:4], means[:, 4:]
    whole = numpy.prod(setup["Spacing"])
    volume = moments[:, :1] / whole
    flow = mean(velocity, density * volume)
    own = velocity - flow[cells]
    warmth = mean(temperature + mass * (own ** 2).sum(1, keepdims=True) / (3 * _BOLTZMANN),
                  density * volume)
    tensor = mean(moments[:, 1:7] + mass * density * own[:, _PAIRS[0]] * own[:, _PAIRS[1]], volume)
    number = mean(density, volume)
    gas = ~solid.ravel()
    sampled = (number * warmth)[:, 0] > 0
    if not sampled.any():
        raise Refusal("The run sampled no particle. Save the case with more ParticlesPerCell.")
    if (missed := gas & ~sampled).any():
        request.warn(f"The run sampled next to no particle in {missed.sum()} cell(s) of gas. They "
                     "were given the least density, at rest. Raise Steps or ParticlesPerCell.")
        number[missed], flow[missed] = number[sampled].min(), 0
        warmth[missed] = setup["FieldData"]["MeanTemperature"]
        tensor[missed] = number[missed] * _BOLTZMANN * warmth[missed] * [1, 1, 1, 0, 0, 0]
    # Between true walls the gas is more or less than its cells, which are to carry its flow.
    momentum = number * numpy.linalg.norm(flow, axis=1, keepdims=True)
    flow *= (momentum * total(volume)).sum() / max(momentum.sum(), 1e-300)
    return {"Density": mass * number, "Velocity": flow, "Pressure": number * _BOLTZMANN * warmth,
            "Temperature": warmth, "PressureTensor": tensor,
            "HeatFlux": mean(moments[:, 7:], volume)}


def _port_flows(arrays: dict[str, Any], setup: Any) -> list[float]:
    """Into the device."""
    fields, spacing = setup["FieldData"], numpy.array(setup["Spacing"])
    flows = arrays["Density"] * arrays["Velocity"] * spacing.prod() / spacing
    if fields.get("FlowAxis") != ["None"]:
        layers = [cuts[-1] for cuts in setup["Cuts"]]
        return list(-numpy.reshape(fields["PortNormal"], (-1, 3)) @ (flows.sum(0) / layers))
    faces = [numpy.divmod(facets, 6) for facets in setup["Facets"]]
    return [float((flows[cells, face // 2] * (1 - face % 2 * 2)).sum()) for cells, face in faces]


def _image_of(arrays: dict[str, Any], solid: Any, setup: Any, fields: dict[str, Any]) -> Any:
    flags = solid.reshape(-1, 1).astype(numpy.uint8)
    arrays = {**arrays, "Solid": flags}
    if solid.any():
        arrays[vtkDataSetAttributes.GhostArrayName()] = flags * vtkDataSetAttributes.HIDDENCELL
    axes = setup["Dimension"]
    image = Scan({name: values.reshape(*solid.shape, -1) for name, values in arrays.items()},
                 numpy.array(setup["Spacing"])[[0, 1, axes - 1]], corner=setup["Origin"]).image()
    image.SetDimensions([count + (axis < axes) for axis, count in enumerate(solid.shape[::-1])])
    image.GetCellData().SetActiveScalars("Pressure")
    image.GetCellData().SetActiveVectors("Velocity")
    for name, values in fields.items():
        if values and isinstance(values[0], str):
            array = vtkStringArray()
            for each in values:
                array.InsertNextValue(each)
        else:
            array = numpy_to_vtk(
                numpy.array(values, numpy.int32 if name in _WHOLE_NUMBERS else float).reshape(
                    -1, 3 if name in ("PortCentre", "PortNormal") else 1), deep=True)
        array.SetName(name)
        image.GetFieldData().AddArray(array)
    return image
