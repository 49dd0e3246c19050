"""DSMC beside the solver: a tee with three ports is run in SPARTA, and its means are read back.

Usage: SPARTA=PROGRAM ./dev python examples/dsmc_tee.py FOLDER [STEPS]
Without the variable SPARTA it only writes the cases.
"""
import os
import subprocess
import sys
from typing import Any

import elbm
import numpy
from matplotlib.figure import Figure

from common import output_folder

folder = output_folder()
steps = int(sys.argv[2]) if len(sys.argv) > 2 else 2000
RUNS = 6  # each with its own random numbers, so their scatter gives the sampling error

solid = numpy.ones((24, 32), bool)
solid[:8] = solid[:, 12:20] = False
solved = elbm.solve(solid, Scale=1e-7, Ports=[dict(Name="supply", At="-x", Pressure=24e3),
                                              dict(Name="run", At="+x", Pressure=16e3),
                                              dict(Name="branch", At="+y", Pressure=14e3)])
cases = [folder / f"run{number}" for number in range(1, RUNS + 1)]
for number, case in enumerate(cases, 1):
    solved.save(case / "seed.sparta", Steps=steps, RandomSeed=number)
if not os.environ.get("SPARTA"):
    print(f"Set SPARTA to its program to run the cases in {folder}.")
    sys.exit()

for case in cases:
    subprocess.run(["sh", case / "Allrun"], stdout=subprocess.DEVNULL, check=True)
runs = [elbm.load(case / "seed.flow") for case in cases]


def with_error(samples: list[Any]) -> tuple[Any, Any]:
    """The mean, and its standard error."""
    return numpy.mean(samples, 0), numpy.std(samples, 0, ddof=1) / numpy.sqrt(len(samples))


for name, port in solved.ports.items():
    ratio, error = with_error([run.ports[name]["MassFlowRate"] / port["MassFlowRate"]
                               for run in runs])
    print(f"{name}: solver {port['MassFlowRate']:.4g} kg/s per m, "
          f"DSMC {ratio:.3f} +- {error:.3f} of that")


def profiles(flow: elbm.Flow) -> list[Any]:
    return [flow.cells["Pressure"][:8].mean(0) / 1e3, flow.cells["Velocity"][:8, 2:8, 0].mean(1)]


figure = Figure(figsize=(9, 3.4), layout="constrained")
for index, (axes, places) in enumerate(zip(figure.subplots(1, 2), (solved.x, solved.y[:8]))):
    axes.plot(1e6 * places, profiles(solved)[index], label="Solver")
    mean, error = with_error([profiles(run)[index] for run in runs])
    axes.errorbar(1e6 * places, mean, 2 * error, fmt=".", label="SPARTA, with two standard errors")
    axes.set_xlabel("xy"[index] + " (um)")
figure.axes[0].set_ylabel("Pressure along the run (kPa)")
figure.axes[1].set_ylabel("Velocity across the supply (m/s)")
figure.axes[0].legend()
figure.savefig(folder / "dsmc_tee.png", dpi=110)
