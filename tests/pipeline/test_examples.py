"""Every example runs, and leaves what it promises."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy
from matplotlib.image import imread
from paraview import simple

from support import cells, column, main

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


class Examples(unittest.TestCase):
    def run_example(self, name, *arguments):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()), "new folder")
        environment = {**os.environ, "SPARTA": ""}  # test_sparta.py runs that program
        run = subprocess.run(["pvpython", EXAMPLES / name, folder, *arguments], env=environment,
                             capture_output=True, text=True, check=False)
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertNotIn("ERR|", run.stderr)
        return folder, run.stdout

    def assert_colourful(self, picture, share):
        pixels = imread(picture)[..., :3]
        self.assertGreater((numpy.ptp(pixels, axis=2) > 0.1).mean(), share)

    def test_channel(self):
        folder, printed = self.run_example("channel.py")
        self.assertIn("Knudsen = 0.0185", printed)
        saved = simple.OpenDataFile(str(folder / "channel.vti"))
        self.assertAlmostEqual(cells(saved, "NumberDensity").mean() / 5.19e25, 1, 2)
        self.assert_colourful(folder / "channel.png", 0.3)

    def test_flow_rate_figure(self):
        folder, _ = self.run_example("flow_rate_figure.py", "9")
        for name, least in (("flow_rate.csv", 1), ("flow_rate_paper.csv", 0.25)):
            table = numpy.genfromtxt(folder / name, delimiter=",", names=True)
            self.assertAlmostEqual(table["Knudsen"][table["Q"].argmin()], least, delta=0.1)
        self.assert_colourful(folder / "flow_rate.png", 0.005)

    def figures_of(self, name):
        folder, printed = self.run_example(name + ".py")
        self.assert_colourful(folder / (name + ".png"), 0.08)
        pairs = (line.split(" = ") for line in printed.splitlines() if " = " in line)
        return folder, {figure: float(value) for figure, value in pairs}

    def test_bend(self):
        _, figures = self.figures_of("bend")
        self.assertAlmostEqual(figures["ReferenceLength"] / 4e-6, 1, delta=0.01)
        # A straight channel as long as the centre line, with slip. The corners cut it short.
        slip = 1 + 6.1 * figures["Knudsen"]
        straight = 1.161 * 4e-6 ** 3 / (12 * 17.57e-6) * 2e3 / 33e-6 * slip
        self.assertAlmostEqual(figures["MassFlowRate"] / straight, 1.1, delta=0.1)

    def test_porous(self):
        folder, figures = self.figures_of("porous")
        self.assertAlmostEqual(figures["Threshold"], 120, delta=2)
        table = numpy.genfromtxt(folder / "klinkenberg.csv", delimiter=",", names=True)
        self.assertGreater(numpy.corrcoef(1 / table["MeanPressure"], table["Permeability"])[0, 1],
                           0.999)
        between = numpy.interp(0.1, table["Knudsen"], table["Permeability"])
        self.assertAlmostEqual(figures["Permeability"] / between, 1, delta=0.02)

    def test_nozzle(self):
        folder, figures = self.figures_of("nozzle")
        volume = numpy.pi * (6 * 16 + 2 * 4 + 8 * 28 / 3)
        self.assertAlmostEqual(figures["Porosity"], volume / (16 * 8 * 8), delta=0.02)
        rate = simple.ELBMFlowRate(Input=simple.OpenDataFile(str(folder / "nozzle.vti")))
        drops = -numpy.diff(column(rate, "MeanPressure"))
        self.assertGreater(drops[12:19].sum(), drops.sum() / 2)  # in the throat

    def test_knudsen_pump(self):
        folder, figures = self.figures_of("knudsen_pump")
        self.assertGreater(figures["MassFlowRate"], 0)
        rate = simple.ELBMFlowRate(Input=simple.OpenDataFile(str(folder / "knudsen_pump.vti")))
        pressure = column(rate, "MeanPressure")
        self.assertGreater(pressure[52], pressure[12])

    def test_heated_beam(self):
        _, figures = self.figures_of("heated_beam")
        self.assertGreater(figures["Force"], 0)
        self.assertLess(figures["HeatFlow"], 0)

    def test_perforated_plate(self):
        folder, _ = self.run_example("perforated_plate.py")
        table = numpy.genfromtxt(folder / "perforated_plate.csv", delimiter=",", names=True)
        product = table["QualityFactor"] * table["MeanPressure"]
        self.assertTrue((numpy.diff(table["QualityFactor"]) > 0).all())
        self.assertAlmostEqual(product[-1] / product[-2], 1, delta=0.1)  # it is free-molecular

    def test_dsmc_couette(self):
        folder, printed = self.run_example("dsmc_couette.py", "20")
        self.assertIn("Set SPARTA", printed)
        for name, speed in (("rest", 0), ("maxwellian", 50), ("anisotropic", 50)):
            rows = numpy.loadtxt(folder / f"{name}.sparta", skiprows=9)
            self.assertAlmostEqual(rows[:, 5].mean(), speed, delta=0.5)

    def test_no_example_is_left_out(self):
        for script in EXAMPLES.glob("*.py"):
            if script.stem != "common" and not hasattr(self, "test_" + script.stem):
                with self.subTest(script.name):
                    self.run_example(script.name)


if __name__ == "__main__":
    main()
