"""Runs SPARTA on nitrogen between a warm and a cold plate, and writes tests/data/plates_sparta.csv.

Usage: SPARTA=path/to/binary ./dev python tests/report/plates_sparta.py

The case is the exported one. The flux is the energy that the two walls tally, once the gas has had
time to forget its seed.
"""
import os
import re
import subprocess
import tempfile
from pathlib import Path

import elbm
import numpy

DIFFERENCE = 150  # K
BLOCKS = 22  # of which the first two are left out
TALLY = """compute walls boundary gas etot
fix walls ave/time 1 {0} {0} c_walls[1] mode vector
stats {0}
stats_style step f_walls[3] f_walls[4]
run {1}
"""

lines = ["Kn,TemperatureDifference,Flux,StandardError"]
for knudsen, cells, block in (1, 10, 500), (0.1, 40, 2000):
    flow = elbm.solve(Gas="Nitrogen", Drive="HeatTransfer", TemperatureDifference=DIFFERENCE,
                      Knudsen=knudsen, Resolution=cells, Length=1e-6 / cells)
    with tempfile.TemporaryDirectory() as folder:
        flow.save(Path(folder, "seed.sparta"), Form="Cells", ParticlesPerCell=4000 // cells)
        script = Path(folder, "in.seed").read_text().split("\n# The log")[0]
        log = subprocess.run([Path(os.environ["SPARTA"]).resolve()], cwd=folder, check=True,
                             input=script + TALLY.format(block, block * BLOCKS), text=True,
                             capture_output=True).stdout
    rows = numpy.loadtxt(re.search(r"^Step .*?\n(.*?)^Loop", log, re.M | re.S)[1].splitlines())[3:]
    case = flow.summary
    speed = (2 * 8.314462618 / case["MolarMass"] * case["MeanTemperature"]) ** 0.5
    flux = (abs(rows[:, 1] - rows[:, 2]) / 2 * case["MeanTemperature"]
            / (case["MeanPressure"] * speed * DIFFERENCE))
    noise = flux.std() / (len(flux) - 1)**0.5
    lines.append(f"{knudsen},{DIFFERENCE},{flux.mean():.4f},{noise:.4f}")
(Path(__file__).parents[1] / "data" / "plates_sparta.csv").write_text("\n".join(lines) + "\n")
