"""Solving, plotting and writing into docs/validation.md, for the report's sections."""
import re
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy
from matplotlib.figure import Figure
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "docs" / "validation.md"
SLOW = dict(PressureRatio=1 + 1e-7, WallSpeed=0.01, TemperatureDifference=0.1)


def reference(name):
    return numpy.genfromtxt(ROOT / "tests" / "data" / name, delimiter=",", names=True)


def solve(**properties):
    """A converged result: its field data, and its cell arrays indexed by y and x (z = 0)."""
    if "Input" in properties:
        flow = simple.ELBMSolver(**{**SLOW, **properties})
    else:
        flow = simple.ELBMSource(**{**SLOW, "Length": 1e-6, **properties})
    rate = simple.ELBMFlowRate(Input=flow)
    rate.UpdatePipeline()
    image, table = (proxy.GetClientSideObject().GetOutputDataObject(0) for proxy in (flow, rate))
    if flow.Status or not table.GetFieldData().GetArray("Converged").GetValue(0):
        sys.exit(f"{properties}: {flow.Status} {flow.Warnings}")
    nx, ny = (n - 1 for n in image.GetDimensions()[:2])
    cells, fields = image.GetCellData(), table.GetFieldData()
    result = {array.GetName(): array.GetValue(0)
              for array in map(fields.GetAbstractArray, range(fields.GetNumberOfArrays()))}
    for array in map(cells.GetArray, range(cells.GetNumberOfArrays())):
        result[array.GetName()] = vtk_to_numpy(array)[:nx * ny].reshape(ny, nx, -1).copy()
    simple.Delete(rate)
    simple.Delete(flow)
    result["v0"] = (2 * 8.314462618 / result["MolarMass"] * result["MeanTemperature"]) ** 0.5
    return SimpleNamespace(**result)


def along(values, shares):
    """Interpolates values at cell centres to shares of the whole extent."""
    return numpy.interp(shares, (numpy.arange(len(values)) + 0.5) / len(values), values)


def error(value, exact):
    return f"{100 * (value / exact - 1):+.2f}%".replace("-0.00", "0.00").replace("+0.00", "0.00")


def worst(values, exact):
    values, exact = numpy.asarray(values), numpy.asarray(exact)
    k = numpy.abs(values / exact - 1).argmax()
    return error(values[k], exact[k])


def table(name, header, rows):
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in [header, *rows]]
    lines.insert(1, "|---" * len(header) + "|")
    text, count = re.subn(f"(<!-- {name} -->\n)(\\|.*\n)*",
                          lambda match: match.group(1) + "\n".join(lines) + "\n", PAGE.read_text())
    assert count == 1, name
    PAGE.write_text(text)


def panels(count):
    figure = Figure(figsize=(4.8 * count, 3.6), layout="tight")
    return figure, figure.subplots(1, count, squeeze=False)[0]


def save(figure, name):
    for axes in figure.axes:
        axes.grid(alpha=0.3)
        axes.legend(fontsize=8)
    figure.savefig(ROOT / "docs" / "images" / name, dpi=100)
