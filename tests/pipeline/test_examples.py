"""Every example runs, and leaves what it promises."""
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy
from matplotlib.image import imread
from paraview import simple

from support import cells, main

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


class Examples(unittest.TestCase):
    def run_example(self, name, *arguments):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()), "new folder")
        display = ["xvfb-run", "-a", "-s", "-screen 0 1600x1200x24 -noreset"]
        run = subprocess.run([*display, "pvpython", EXAMPLES / name, folder, *arguments],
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


if __name__ == "__main__":
    main()
