"""The quality factor of a perforated plate over its substrate, against the pressure of the air.

The plate has long slots, and vibrates towards the substrate. Half a pitch stands for all of it.

Usage: ./dev python examples/perforated_plate.py FOLDER
"""
import elbm
import numpy
from matplotlib.figure import Figure

from common import output_folder

folder = output_folder()
CELL, SILICON = 0.5e-6, 2330  # m, and kg/m^3
y, x = (numpy.mgrid[:14, :28] + 0.5) * CELL
plate = (x > 2e-6) & (x < 5e-6) & (y > 1.5e-6)
substrate = x < 0.5e-6

study = elbm.study("Knudsen", numpy.geomspace(0.04, 40, 7), plate | substrate, Scale=CELL,
                   Sides="Symmetry", Ends="Reservoir", Gas="Air", ReferenceLength=1.5e-6,
                   Drive="Oscillation", Frequency=50e3, MovingBody="2", BodyVelocity=(1, 0, 0),
                   ModalMass=SILICON * plate.sum() * CELL ** 2, Tolerance=1e-4)
study.save(folder / "perforated_plate.csv")

figure = Figure(figsize=(5.5, 3.8), layout="tight")
axes = figure.subplots()
axes.loglog(study.columns["MeanPressure"], study.columns["QualityFactor"], "o-")
axes.set(xlabel="Pressure (Pa)", ylabel="Quality factor")
axes.grid(alpha=0.3, which="both")
figure.savefig(folder / "perforated_plate.png", dpi=130)
