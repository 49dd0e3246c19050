"""Slanted, curved and narrow shapes with known answers, for the tests and the validation page."""
import struct
import tempfile
import warnings
from pathlib import Path

import elbm
import numpy

from geometry_support import tube

PIXEL = 1e-7
PLATES = numpy.genfromtxt(Path(__file__).parents[2] / "data" / "channel.csv", delimiter=",",
                          names=True)
PLATES_Q = dict(zip(PLATES["Kn"], PLATES["Q"]))
# Shakhov's equation: Sharipov, CERN-2007-003, with Kn and Q on the diameter.
TUBE_Q = {5: 0.7051, 0.5: 0.7379, 0.05: 1.7875}


def solve(shape=None, **properties):
    """A slow flow on one thread. Its warnings are left in its summary."""
    pushed = properties.get("Drive", "Pressure") in ("Pressure", "Force")
    slow = dict(PressureRatio=1 + 1e-7) if pushed and "Conditions" not in properties else {}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", elbm.ResultWarning)
        return elbm.solve(shape, **{"Threads": 1, **slow, **properties})


def centres(nx, ny):
    return numpy.mgrid[:ny, :nx][::-1] + 0.5


def tilted(width, rise, run, **properties):
    """The summary of an endless channel at a slope, with Q taken along the channel."""
    cosine = run / numpy.hypot(run, rise)
    rows = round(width / cosine)
    period = -(-(rows + 6) // rise) * rise
    x, y = centres(period * run // rise, period)
    drive = {} if "Ends" in properties else dict(Drive="Force")
    summary = solve((y - x * rise / run + 1e-3) % period > rows, Scale=PIXEL, Sides="Periodic",
                    ReferenceLength=rows * cosine * PIXEL, Tolerance=1e-4, **drive,
                    **properties).summary
    return {**summary, "Q": summary["Q"] / cosine ** 2}


def turning_ring(width, **properties):
    """The speed of the gas between two cylinders that turn as one body, over the body's."""
    x, y = centres(4 * width + 4, 4 * width + 4) - (2 * width + 2)
    solid = abs(numpy.hypot(x, y) - 1.5 * width) > width / 2
    body = numpy.stack([-y, x], -1) / width
    u = solve(solid, Scale=PIXEL, Drive="Wall", WallVelocityArray=body, Tolerance=1e-4,
              ReferenceLength=width * PIXEL, **properties).cells["Velocity"][..., :2]
    return (u * body)[~solid].sum() / (body ** 2)[~solid].sum()


def on_surface(triangles, **properties):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "part.stl")
        path.write_bytes(struct.pack("<80xI", len(triangles)) + b"".join(
            struct.pack("<12x9f2x", *each.ravel()) for each in triangles))
        return solve(path, Scale=1e-6, **properties)


def with_true_q(summary, area, gap):
    v0 = (2 * 8.314462618 / summary["MolarMass"] * summary["MeanTemperature"]) ** 0.5
    per_gradient = summary["MassFlowRate"] * summary["Length"] / summary["PressureDrop"]
    return {**summary, "True Q": per_gradient * v0 / (area * gap)}


def stl_tube(cells, **properties):
    """The summary of a tube 1 um wide. Its "True Q" is from the mass flow and the true circle."""
    summary = on_surface(tube(1, 2, 192), Resolution=cells, ReferenceLength=1e-6,
                         Collision="Shakhov", **properties).summary
    return with_true_q(summary, numpy.pi / 4 * 1e-12, 1e-6)


def difference(field, exact):
    return numpy.linalg.norm(field - exact) / numpy.linalg.norm(exact)


def collisionless_cavity(cells, panels=200):
    """The velocity over the lid's, [y, x, component], in a square with no collisions.

    Each panel of the wall emits a Maxwellian of density 1 + n and velocity U (in sqrt(2RT)), which
    fills the angle that the panel takes up from a point. n makes each panel return what strikes it.
    """
    along = numpy.arange(panels) / panels
    starts = numpy.concatenate([along, 1 + 1j * along, 1j + 1 - along, 1j * (1 - along)])
    ends = numpy.roll(starts, -1)
    wall = numpy.arange(4 * panels) // panels
    lid = 1.0 * (wall == 2)

    def seen(points):
        """Over each panel's angle, the integrals of the flight's direction e, and of e e_x."""
        a, b = ((points[:, None] - z) / abs(points[:, None] - z) for z in (starts, ends))
        return -1j * (b - a), numpy.angle(b / a) / 2 - 1j * (b * b - a * a) / 4

    inward = 1j * (ends - starts) * panels
    first, second = (-(part * inward.conj()[:, None]).real * (wall[:, None] != wall)
                     for part in seen((starts + ends) / 2 + 1e-9 * inward))
    n = numpy.linalg.solve(numpy.eye(4 * panels) - first / 2 + 1 / (4 * panels),
                           2 / numpy.pi ** 0.5 * second @ lid)
    x, y = centres(cells, cells) / cells
    first, second = seen((x + 1j * y).ravel())
    u = (first @ n / (4 * numpy.pi ** 0.5) + second @ lid / numpy.pi).reshape(cells, cells)
    return numpy.stack([u.real, u.imag], -1)


def lid_cavity(cells, **properties):
    return solve(Geometry="Cavity", Length=1e-6, Resolution=cells, Drive="Wall", WallSpeed=1,
                 **properties).cells["Velocity"][..., :2]


def heated_cavity(cells, **properties):
    """The velocity in a square whose top wall is half as warm again as the others."""
    box = numpy.pad(numpy.zeros((cells, cells), bool), 1, constant_values=True)
    warmth = numpy.full(box.shape, 293.15)
    warmth[-1, 1:-1] *= 1.5
    return solve(box, Scale=1e-6 / cells, Drive="HeatTransfer", WallTemperatureArray=warmth,
                 ReferenceLength=1e-6, Collision="Shakhov",
                 **properties).cells["Velocity"][1:-1, 1:-1, :2]


def slit(cells, **properties):
    solid = numpy.pad(numpy.zeros((cells, 24), bool), ((1, 1), (0, 0)), constant_values=True)
    return solve(solid, Scale=1e-6 / cells, **properties).summary


def with_blind_chamber(side):
    """A channel 8 cells wide. A square chamber opens from its side, unless that is 0 cells."""
    solid = numpy.ones((side + 20, 220), bool)
    solid[2:10] = False
    if side:
        solid[10:16, 108:112] = solid[16:16 + side, 110 - side // 2:110 + side // 2] = False
    return solid


def between_chambers(height, parts=1):
    """A throat of 6 x 60 cells between two chambers, with each cell divided into parts."""
    solid = numpy.zeros((height, 60 + height // 2), bool)
    solid[:, height // 4:height // 4 + 60] = True
    solid[height // 2 - 3:height // 2 + 3] = False
    return solid.repeat(parts, 0).repeat(parts, 1)


def grey_channel(width, **properties):
    """The summary of a channel along the grid, with its walls between the pixels of a blurred scan.

    Its "True Q" is from the mass flow and the true width.
    """
    _, y = centres(8, 24)
    grey = 127.5 * (1 + numpy.tanh(abs(y - 11.8) - width / 2))
    summary = solve(grey, Scale=PIXEL, Thresholding="Manual", Threshold=127.5,
                    **{"ReferenceLength": width * PIXEL, **properties}).summary
    return with_true_q(summary, width * PIXEL, width * PIXEL)
