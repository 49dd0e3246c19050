"""What a seed saves: Couette flow in SPARTA from rest, from Maxwellians and from the full seed.

Usage: SPARTA=PROGRAM ./dev python examples/dsmc_couette.py FOLDER [PARTICLES_PER_CELL]
Without the variable SPARTA it only writes the cases.
"""
import os
import re
import subprocess
import sys
from typing import Any

import elbm
import numpy
from matplotlib.figure import Figure

from common import output_folder

folder = output_folder()
per_cell = int(sys.argv[2]) if len(sys.argv) > 2 else 400
sparta = os.environ.get("SPARTA", "")
if os.sep in sparta:  # it runs in the folder
    sparta = os.path.abspath(sparta)

SPEED = 100
CASE: dict[str, Any] = dict(Model="ELBGK", Drive="Wall", WallSpeed=SPEED, Knudsen=0.05,
                            Height=1e-6, Length=2e-7, Resolution=45)
solved = elbm.solve(**CASE)
still = elbm.solve(Run="Steps", MaximumSteps=0, **CASE)
STARTS = {"rest": (still, "Maxwellian"), "maxwellian": (solved, "Maxwellian"),
          "anisotropic": (solved, "AnisotropicGaussian")}


def run(name: str) -> Any:
    """Runs a saved case and returns the columns of its log."""
    log = subprocess.run([sparta, "-in", f"in.{name}", "-log", f"log.{name}"], cwd=folder,
                         capture_output=True, text=True, check=True).stdout
    table = re.split(r"^(?=Step )|^Loop time", log, flags=re.MULTILINE)[1]
    return numpy.genfromtxt(table.splitlines(), names=True)


def arrival(steps: Any, shares: Any, margin: float) -> str:
    """When a quantity, as a share of its steady value, first comes within the margin."""
    near = steps[abs(shares - 1) < margin]
    return f"within {margin:.0%} " + (f"at step {near[0]:.0f}" if len(near) else "at no step")


solved.save(folder / "foam/couette.foam", ParticlesPerCell=per_cell)
for start, (seed, distribution) in STARTS.items():
    # Each start gets its own random numbers, so that no two share their noise.
    seed.save(folder / f"{start}.sparta", Distribution=distribution, ParticlesPerCell=per_cell,
              Steps=3000, RandomSeed=list(STARTS).index(start))
if not sparta:
    print(f"The cases are in {folder}. Set SPARTA to that program's path to run and plot them.")
    sys.exit()

figure = Figure(figsize=(10, 4), layout="tight")
slow, fast = figure.subplots(1, 2)
shear = -solved.cells["PressureTensor"][..., 3].min()  # the same in every cell
for start, (seed, distribution) in STARTS.items():
    whole = run(start)
    # The stress is far noisier than the velocity, so its short run has ten times the particles.
    seed.save(folder / "short.sparta", Distribution=distribution, ParticlesPerCell=10 * per_cell,
              Steps=60, RandomSeed=list(STARTS).index(start))
    early = run("short")
    slow.plot(whole["Step"], whole["c_u"], label=start.capitalize())
    fast.plot(early["Step"], -early["c_pxy"])
    print(f"{start}: mean velocity {arrival(whole['Step'], whole['c_u'] / (SPEED / 2), 0.05)},",
          f"from {whole['c_u'].min():.1f} to {whole['c_u'].max():.1f} m/s;",
          f"shear stress {arrival(early['Step'], -early['c_pxy'] / shear, 0.1)},",
          f"{-whole['c_pxy'].mean():.0f} Pa on average against the solver's {shear:.0f}")
slow.axhspan(0.95 * SPEED / 2, 1.05 * SPEED / 2, color="0.88", label="Steady, within 5%")
slow.set(xlabel="DSMC step", ylabel="Mean velocity (m/s)")
slow.legend(loc="lower right")
fast.axhspan(0.9 * shear, 1.1 * shear, color="0.88", label="The solver's, within 10%")
fast.set(xlabel="DSMC step", ylabel="Mean shear stress (Pa)")
fast.legend(loc="lower right")
figure.savefig(folder / "dsmc_couette.png", dpi=110)
