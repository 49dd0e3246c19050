"""Devices between vessels, into vacuum and with ports, against closed forms and DSMC."""
import sys
import tempfile
import time
from pathlib import Path

import numpy

from page import ROOT, error, table, worst

sys.path.append(str(ROOT / "tests" / "pipeline"))
from ends.ends_support import V0, creeping, rock, solve  # noqa: E402
from geometry_support import stl, tube  # noqa: E402

# Varoutis, Valougeorgis, Sazhin and Sharipov, J. Vac. Sci. Technol. A 26, 228 (2008).
DELTAS = (0.1, 1, 2, 10, 20, 100)
VAROUTIS = {0: (1.014, 1.129, 1.221, 1.463, 1.512, 1.533),
            1: (0.680, 0.754, 0.819, 1.062, 1.168, 1.358),
            10: (0.190, 0.198, 0.213, 0.335, 0.463, 0.874)}


def figure(name, *geometry, **properties):
    return solve(*geometry, Threads=0, **properties).summary[name]


def elbow(leg, facets=48):
    """A mitred bend of radius 1, from the origin along x and then along y."""
    angles = numpy.arange(facets) * 2 * numpy.pi / facets
    a, z = numpy.cos(angles), numpy.sin(angles)
    rings = [numpy.stack(ring, 1) for ring in ((0 * a, a, z), (leg - a, a, z),
                                               (leg - a, leg + 0 * a, z))]
    triangles = [each for near, far in zip(rings, rings[1:]) for i in range(facets)
                 for each in ((near[i - 1], near[i], far[i]), (near[i - 1], far[i], far[i - 1]))]
    return numpy.array(triangles + [(ring[0], ring[i - 1], ring[i])
                                    for ring in rings[::2] for i in range(2, facets)])


def vessels():
    rows = []
    for shape, loss in (("Channel", 8 / (3 * numpy.pi)), ("Tube", 3 * numpy.pi / 16)):
        for length in (2, 10):
            cases = [dict(Geometry=shape, **creeping(kn)) for kn in (0.001, 0.01, 0.03)]
            rows.append([f"{shape}, L/H {length}, Kn 0.001 to 0.03", "Poiseuille and the end loss",
                         worst([figure("Q", Ends="Vessels", Length=length * 1e-6, **case)
                                for case in cases],
                               [figure("Q", Model="Kinetic", **case) * length / (length + loss)
                                for case in cases])])
    for shape, length, clausing in (("Channel", 1, 0.68438), ("Channel", 10, 0.24056),
                                    ("Tube", 0.5, 0.67198), ("Tube", 5, 0.19094)):
        found = figure("Transmission", Geometry=shape, Length=length * 1e-6, Ends="Vessels",
                       Knudsen=1e6)
        rows.append([f"{shape}, L/H {length}, free-molecular", f"Clausing, {clausing}",
                     error(found, clausing)])
    table("vessels", ["case", "reference", "largest error"], rows)


def vacuum():
    rows = []
    for radii, published in VAROUTIS.items():
        rows.append([radii])
        for delta, exact in zip(DELTAS, published):
            start = time.process_time()
            found = figure("Transmission", Geometry="Tube", Length=radii * 0.5e-6, Ends="Vessels",
                           InletPressure=delta * 22.3e-6 * V0 / 0.5e-6, OutletPressure=0)
            rows[-1].append(error(found, exact))
            print(f"L/R {radii}, delta {delta}: {time.process_time() - start:.1f} s of one core")
    table("vacuum", ["L/R", *(f"delta {delta}" for delta in DELTAS)], rows)


def ports():
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for leg, published in ((2, 0.351), (5, 0.182)):
            ends = [dict(At=(0, 0, 0), Pressure=1e-3), dict(At=(leg, leg, 0), Pressure=0)]
            found = figure("Transmission", stl(Path(folder, f"{leg}.stl"), elbow(leg)), Scale=1e-6,
                           Resolution=6 * (leg + 1), Ports=ends, Ends="Vessels", Tolerance=1e-4)
            rows.append([f"A free-molecular mitred elbow, legs of {leg} R, 12 cells across",
                         f"Monte Carlo, {published}", error(found, published)])
        turn = numpy.array([[0.8, 0.6, 0], [-0.6, 0.8, 0], [0, 0, 1]])
        ends = [dict(At=(0, 0, 0), Pressure=65000), dict(At=3 * turn[0], Pressure=64990)]
        found = figure("MassFlowRate", stl(Path(folder, "askew.stl"), tube(1, 3) @ turn),
                       Scale=1e-6, Resolution=36, Ports=ends, Tolerance=1e-4)
        rows.append(["A tube askew by 37 degrees at Kn 0.1, 14 cells across", "The built-in tube",
                     error(found, figure("MassFlowRate", Geometry="Tube", Length=3e-6,
                                         InletPressure=65000, OutletPressure=64990))])
    sample = rock(1)
    for model in ("ELBGK", "Kinetic"):
        cases = [dict(Scale=1e-6, ReferenceLength=8e-6, Model=model, Tolerance=1e-4, **creeping(kn))
                 for kn in (1e-2, 1e-3, 1e-5)]
        rows.append([f"A cut sample's permeability, Kn 0.01 to 1e-5, `{model}`",
                     "The mirrored, periodic sample",
                     worst([figure("Permeability", sample, **case) for case in cases],
                           [figure("Permeability", numpy.hstack([sample, sample[:, ::-1]]),
                                   Drive="Force", **case) for case in cases])])
    table("ports", ["case", "reference", "largest error"], rows)


SECTIONS = [vessels, vacuum, ports]
