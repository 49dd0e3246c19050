"""The tutorial shows its device, and gives the same figures, in the GUI and as a script."""
import contextlib
import re
import tempfile
import unittest
from pathlib import Path

from numpy.testing import assert_allclose
from paraview import simple

from pages_support import ROOT, blocks_of
from pictures_support import likeness, warm_share
from player import Player
from support import main
from tutorial_support import DRAWING, PAGE, analyse_in, solve_in


class Tutorial(unittest.TestCase):
    def test_gui_and_script(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        gui = Player(folder)
        solve_in(gui)
        analyse_in(gui)
        notes = gui.play()

        (folder / "script").mkdir()
        (folder / "script" / "docs").symlink_to(ROOT / "docs")
        self.addCleanup(simple.ResetSession)
        names = {}
        with contextlib.chdir(folder / "script"):
            exec(next(each.text for each in blocks_of(PAGE) if each.language == "python"), names)

        for picture in ("speed-view.png", "knudsen-view.png", "script/speed.png"):
            self.assertGreater(likeness(folder / picture, DRAWING), 0.95, picture)
        for picture in ("speed-view.png", "script/speed.png"):
            self.assertGreater(warm_share(folder / picture), 0.05, picture)
        rate = names["flow"].summary["MassFlowRate"]
        assert_allclose(float(re.match(r"Mass flow rate: (\S+)", notes["summary"])[1]), rate, 1e-4)
        assert_allclose(float(re.search(r"passes (\S+) kg/s", PAGE.read_text())[1]), rate, 0.02)
        # The sweep has the solver's settings, and its two Knudsen numbers lie on either side.
        self.assertTrue(rate / 20 < notes["sweep"][0] < rate < notes["sweep"][1] < 3 * rate)
        self.assertEqual(notes["warmth"], 295)
        self.assertIn("read_particles", (folder / "in.seed").read_text())


if __name__ == "__main__":
    main()
