"""Drag, torque and damping, against closed forms and published values."""
import sys

import numpy

from page import ROOT, error, table, worst

sys.path.append(str(ROOT / "tests" / "pipeline"))
from ends.ends_support import V0, solve  # noqa: E402
from loads.test_loads import ball, free_molecular_drag  # noqa: E402
from loads.test_oscillation import MU, WALL  # noqa: E402


def moved(solid, **case):
    return solve(solid, Threads=0, Scale=1e-6, Tolerance=1e-4, **{"Drive": "Wall", **case})


def cylinder():
    """The inverse of the drag is linear in the inverse of the outer wall's radius."""
    inverses = []
    for outer in (32, 64):
        shape = (2 * outer + 2,) * 2
        flow = moved(ball(8, *shape) | ~ball(outer, *shape), MovingBody=2, BodyVelocity=(1, 0, 0),
                     Knudsen=1e5)
        inverses.append(-flow.summary["MeanPressure"] / V0 / flow.bodies["Force"][1, 0])
    return ["A cylinder's free-molecular drag, 8 cells' radius, extrapolated to no outer wall",
            "Closed form", error(1 / (2 * inverses[1] - inverses[0]), 8.10153 * 8e-6)]


def sphere(knudsen):
    """One of a cubic array, with Hasimoto's correction for the others."""
    solid = ball(10, 96, 96, 96)[48:, 48:]  # a quarter
    share, viscosity = solid.mean(), 18.2e-6
    radius = 96e-6 * (0.75 * share / numpy.pi) ** (1 / 3)
    flow = solve(solid, Threads=0, Scale=1e-6, Gas="Air", Drive="Force", Sides="Symmetry",
                 Knudsen=knudsen, ReferenceLength=radius, Response="Linear", Tolerance=1e-3)
    speed = (flow.cells["Velocity"][..., 0] * ~solid).mean()
    slip = (6 * numpy.pi * viscosity * radius * speed * (1 - share)
            / (4 * flow.bodies["Force"][0, 0]) + 1.7601 * share ** (1 / 3) - share)
    k = 0.888 * knudsen
    return [f"A sphere's drag in air, 10 cells' radius, Kn {knudsen}", "Measured (Kim et al. 2005)",
            error(1 + k * (1.165 + 0.483 * numpy.exp(-0.997 / k)), slip)]


def loads():
    rows = []
    ring = ball(24, 100, 100) | ~ball(48, 100, 100)
    for name, knudsen in (("Kn 0.001", 1e-3), ("free-molecular", 1e5)):
        flow = moved(ring, MovingBody=2, BodyVelocity=(0, 0, 0), BodySpin=(0, 0, 100),
                     Knudsen=knudsen)
        exact = (2 * numpy.pi ** 0.5 * 24e-6 ** 3 * flow.summary["MeanPressure"] / V0 if knudsen > 1
                 else 4 * numpy.pi * MU * 1e-12 / (1 / 24 ** 2 - 1 / 48 ** 2))
        rows.append([f"The torque on a cylinder of 24 cells' radius that spins in another, {name}",
                     "Closed form", error(-flow.bodies["Torque"][1, 2], 100 * exact)])
    rows += [cylinder(),
             ["A sphere's free-molecular drag, 5 cells' radius, allowing for its shell",
              "Closed form", error(free_molecular_drag(5, Threads=0), 13.1653)],
             *(sphere(knudsen) for knudsen in (0.1, 1, 10))]
    found, expected = [], []
    for knudsen, theta, *figures in WALL:
        pressure = MU * V0 / (knudsen * 1e-6)
        omega = pressure / (MU * theta)
        expected += figures
        for motion in ("Slide", "Squeeze"):
            summary = solve(Drive="Oscillation", WallMotion=motion, Knudsen=knudsen, Length=1e-6,
                            Frequency=omega / (2 * numpy.pi)).summary
            found += [each * V0 / (pressure * 1e-6)
                      for each in (summary["Damping"], summary["Stiffness"] / omega)]
    rows.append(["A sliding or squeezing wall's damping and stiffness, Kn 0.1 to 10",
                 "Shakhov's equation, by a separate program", worst(found, expected)])
    beam = numpy.zeros((132, 240), bool)
    beam[6:12, 90:150] = True
    rows.append(["A beam ten gaps wide, 6 cells across the gap, Kn 0.01 to 1",
                 "Gallis and Torczynski (2004)",
                 worst([moved(beam, Drive="Oscillation", Frequency=100, MovingBody=1, Knudsen=kn,
                              ReferenceLength=6e-6).summary["Damping"] / (MU * 1e3)
                        for kn in (0.01, 0.1, 1)], [1.374, 0.9435, 0.2147])])
    table("loads", ["case", "reference", "largest error"], rows)


SECTIONS = [loads]
