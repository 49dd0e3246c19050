"""Drag, torque and damping, against closed forms and published values."""
import sys

import numpy

from page import ROOT, error, table, worst

sys.path.append(str(ROOT / "tests" / "pipeline"))
from ends.ends_support import V0, solve  # noqa: E402
from loads.test_loads import ball  # noqa: E402
from loads.test_oscillation import MU, WALL  # noqa: E402


def moved(solid, **case):
    return solve(solid, Threads=0, Scale=1e-6, Tolerance=1e-4, **{"Drive": "Wall", **case})


def loads():
    rows = []
    ring = ball(60, 164, 164) | ~ball(80, 164, 164)
    for name, knudsen in (("Kn 0.001", 1e-3), ("free-molecular", 1e5)):
        flow = moved(ring, MovingBody=2, BodyVelocity=(0, 0, 0), BodySpin=(0, 0, 100),
                     Knudsen=knudsen)
        exact = (2 * numpy.pi ** 0.5 * 60e-6 ** 3 * flow.summary["MeanPressure"] / V0 if knudsen > 1
                 else 4 * numpy.pi * MU * 1e-12 / (1 / 60 ** 2 - 1 / 80 ** 2))
        rows.append([f"The torque on a cylinder of 60 cells' radius that spins in another, {name}",
                     "Closed form", error(-flow.bodies["Torque"][1, 2], 100 * exact)])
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
