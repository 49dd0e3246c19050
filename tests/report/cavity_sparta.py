"""Runs SPARTA on the rarefied cavity from rest, and writes tests/data/cavity_sparta.csv.

Usage: SPARTA=path/to/binary python3 tests/report/cavity_sparta.py
"""
import math
import os
import subprocess
import tempfile
from pathlib import Path

import numpy

KNUDSEN, LID, SIDE, CELLS = 0.1, 100, 1e-6, 30
KT, MASS, VISCOSITY, OMEGA = 1.380649e-23 * 293.15, 39.948e-3 / 6.02214076e23, 22.3e-6, 0.81
DENSITY = VISCOSITY * math.sqrt(2 * KT / MASS) / (KNUDSEN * SIDE * KT)
DIAMETER = math.sqrt(15 * math.sqrt(MASS * KT / math.pi)
                     / (2 * (5 - 2 * OMEGA) * (7 - 2 * OMEGA) * VISCOSITY))

FILES = {
    "gas.species": f"Ar 39.948 {MASS} 0 0 0 0 0 1 0\n",
    "gas.vss": f"Ar {DIAMETER} {OMEGA} 293.15 1\n",
    "in.cavity": f"""seed 1
dimension 2
boundary s s p
create_box 0 {SIDE} 0 {SIDE} -0.5 0.5
create_grid {CELLS} {CELLS} 1
global nrho {DENSITY} fnum {DENSITY * SIDE ** 2 / (25 * CELLS ** 2)}
species gas.species Ar
mixture gas Ar temp 293.15
collide vss gas gas.vss
surf_collide still diffuse 293.15 1
surf_collide lid diffuse 293.15 1 translate {LID} 0 0
bound_modify xlo xhi ylo collide still
bound_modify yhi collide lid
create_particles gas n 0
timestep 5e-11
run 2000
compute velocity grid all gas u v
fix mean ave/grid all 2 20000 42000 c_velocity[*]
dump out grid all 42000 mean.* id f_mean[*]
run 40000
"""}

with tempfile.TemporaryDirectory() as folder:
    for name, text in FILES.items():
        Path(folder, name).write_text(text)
    subprocess.run([Path(os.environ["SPARTA"]).resolve(), "-in", "in.cavity"], cwd=folder,
                   check=True, stdout=subprocess.DEVNULL)
    rows = numpy.loadtxt(Path(folder, "mean.42000"), skiprows=9)

velocity = rows[rows[:, 0].argsort(), 1:].reshape(CELLS, CELLS, 2) / LID
middle = slice(CELLS // 2 - 1, CELLS // 2 + 1)
table = numpy.column_stack([(numpy.arange(CELLS) + 0.5) / CELLS, velocity[:, middle, 0].mean(1),
                            velocity[middle, :, 1].mean(0)])
numpy.savetxt(Path(__file__).parents[1] / "data" / "cavity_sparta.csv", table, fmt="%.4f",
              delimiter=",", header="share,u_on_vertical,v_on_horizontal", comments="")
