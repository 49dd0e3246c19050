"""Every proxy in the real GUI: its panel, what it shows, and the session saved and traced."""
import runpy
import sys
import tempfile
import unittest
from pathlib import Path

from paraview import servermanager, simple

from player import Player

CHART = ("(lambda d, v: (v.GetXMLName(), d.XArrayName, sorted(d.SeriesVisibility), "
         "v.BottomAxisLogScale, v.LeftAxisLogScale))(GetDisplayProperties(), GetActiveView())")
PROGRESS = "dict(line.split(': ') for line in flow.Summary.splitlines())['Steps']"
TOP_COLOUR = "GetColorTransferFunction('Velocity').RGBPoints[-4]"


def figures():
    """What the session of test_sources_and_filters has worked out, and how it shows the sweep."""
    rate, sweep, particles, own = (simple.FindSource(f"ELBM{name}1") for name in
                                   ("FlowRate", "KnudsenSweep", "DSMCParticles", "Solver"))
    chart = next(each for each in simple.GetViews() if each.SMProxy.FindRepresentation(
        sweep.SMProxy, 0))
    return (servermanager.Fetch(rate).GetFieldData().GetArray("Q").GetValue(0),
            servermanager.Fetch(sweep).GetColumnByName("Q").GetValue(2),
            servermanager.Fetch(particles).GetPointData().GetArray("Velocity").GetTuple(7),
            servermanager.Fetch(own).GetCellData().GetArray("Velocity").GetTuple(7),
            chart.BottomAxisLogScale, chart.LeftAxisTitle)


class Gui(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.gui = Player(self.folder)

    def assert_chart(self, noted, x, series, logarithmic):
        self.assertEqual(noted, ("XYChartView", x, series, *logarithmic))

    def test_sources_and_filters(self):
        gui = self.gui
        gui.python("from paraview import smtrace; tracer = smtrace.start_trace()")
        gui.create("Sources", "ELBMSource")
        gui.expect_shown("Summary Height Knudsen PressureRatio Ends Live CheckpointFile")
        gui.expect_shown("Width MolarMass InletPressure WallSpeed Frames Pause CheckpointInterval "
                         "Tolerance Threads UnitMap", False)
        gui.choose("Drive", "Wall")
        gui.expect_shown("WallSpeed")
        gui.expect_shown("PressureRatio Ends", False)
        gui.choose("Drive", "Force")
        gui.choose("Model", "ELBGK")
        gui.type("Resolution", 6)
        gui.type("Knudsen", -1.0)
        gui.note("refusal", "GetActiveSource().Summary")
        gui.type("Knudsen", 0.01)
        gui.apply()
        gui.type("Knudsen", 0.02)
        gui.note("before", "GetActiveSource().Summary")
        gui.apply()
        gui.expect_drawn("Surface", "Velocity")
        for name, colour in (("ELBMDSMCSeed", "Velocity"), ("ELBMKnudsen", "LocalKnudsen")):
            gui.create("Filters", name)
            gui.apply()
            gui.expect_drawn("Surface", colour)
        gui.create("Filters", "ELBMDSMCParticles")
        gui.type("ParticlesPerCell", 3)
        gui.apply()
        gui.expect_drawn("Surface", "Velocity")
        home = "SetActiveSource(FindSource('ELBMSource1')); SetActiveView(GetRenderViews()[0])"
        for name in ("ELBMFlowRate", "ELBMResidualHistory"):
            gui.python(home)
            gui.create("Filters", name)
            gui.apply()
            gui.note(name, CHART)
        gui.note("rates", "FindSource('ELBMFlowRate1').Summary")
        gui.python(home)
        gui.create("Sources", "ELBMKnudsenSweep")
        gui.type("Resolution", 8)
        gui.type("Samples", 3)
        gui.apply()
        gui.note("sweep", CHART)
        gui.python(home)
        gui.create("Sources", "CubeSource", "Alphabetical")
        gui.apply()
        for name in ("ELBMSolver", "ELBMGeometrySweep"):
            gui.python("SetActiveSource(FindSource('Box1'))")
            gui.create("Filters", name)
            gui.expect_shown("Scale GasIs Resolution Estimate")
            gui.expect_shown("SolidIs MaskArray Padding WallTemperatureArray", False)
            gui.type("Scale", 1e-6)
            gui.type("Resolution", 4)
            gui.type("PressureRatio", 1.001)
            if name == "ELBMGeometrySweep":
                gui.type("Samples", 2)
            gui.press("Estimate")
            gui.note(name, "GetActiveSource().Summary")
            gui.apply()
            if name == "ELBMSolver":
                gui.expect_drawn("Volume", "Velocity")
        gui.note("chart", CHART)
        gui.python("open('trace.py', 'w').write(smtrace.stop_trace()); SaveState('state.pvsm')")
        gui.python(f"import sys; sys.path.append({str(Path(__file__).parent)!r}); import test_gui")
        gui.note("figures", "test_gui.figures()")
        notes = gui.play()

        self.assertIn("Knudsen = -1 is out of range", notes["refusal"])
        self.assertRegex(notes["before"], r"^Model: ELBGK\nKnudsen: 0.02\nMach: 0.007\d\n"
                         r"Reynolds: 0.6\d\nCells: 60 x 6\nMemory: \S+ MB\nTime: about \S+ s$")
        self.assert_chart(notes["ELBMFlowRate"], "X", ["MeanPressure"], (0, 0))
        self.assert_chart(notes["ELBMResidualHistory"], "Steps", ["Residual"], (0, 1))
        self.assert_chart(notes["sweep"], "Knudsen", ["Q", "QReference"], (1, 0))
        self.assertRegex(notes["ELBMSolver"], r"(?s)Knudsen: 0.01\n.*Cells: 4 x 4 x 4")
        self.assertIn("Knudsen: 0.01 to 10\n", notes["ELBMGeometrySweep"])
        self.assert_chart(notes["chart"], "Knudsen", ["Q"], (1, 0))
        self.assertAlmostEqual(notes["figures"][0], 1 / 0.12 + 1.5 ** 0.5 + 0.04, delta=0.3)
        self.assertIn(f"Q: {notes['figures'][0]:.5g}\n", notes["rates"])

        runpy.run_path(str(self.folder / "trace.py"))
        self.assertEqual(figures(), notes["figures"])
        simple.ResetSession()
        simple.LoadState(str(self.folder / "state.pvsm"))
        self.assertEqual(figures(), notes["figures"])

    def test_writers(self):
        gui = self.gui
        gui.create("Sources", "ELBMSource")
        gui.type("Resolution", 4)
        gui.type("Knudsen", 1.0)
        gui.apply()
        for name, own in (("seed.sparta", "Form"), ("case.foam", "")):
            gui.begin_saving(name)
            gui.expect_shown(f"ParticlesPerCell CellSize Steps Overwrite {own}")
            gui.type("ParticlesPerCell", 25)
            gui.end_saving()
        gui.note("cells", "GetActiveSource().GetDataInformation().GetNumberOfCells()")
        particles = 25 * gui.play()["cells"]

        written = (self.folder / "seed.sparta").read_text().splitlines()
        self.assertAlmostEqual(int(written[3]), particles, delta=1)
        self.assertEqual(len(written), 9 + int(written[3]))
        self.assertIn("read_particles", (self.folder / "in.seed").read_text())
        self.assertIn("dsmcFoam", (self.folder / "system/controlDict").read_text())

    def test_animation_and_live_run(self):
        gui = self.gui
        gui.create("Sources", "ELBMSource")
        gui.python("flow = GetActiveSource()")
        gui.choose("Model", "ELBGK")
        gui.choose("Run", "Animation")
        gui.expect_shown("Frames StepsPerFrame")
        gui.expect_shown("Live", False)
        gui.type("Resolution", 10)
        gui.apply()
        for frame in (1, 2):
            gui.next_frame()
            gui.note(frame, f"({PROGRESS}, {TOP_COLOUR})")
        gui.note("peak", "flow.CellData['Velocity'].GetRange(-1)[1]")

        gui.choose("Run", "Steps")
        gui.type("MaximumSteps", 2000000000)  # days, were it not live
        gui.tick("Live", True)
        gui.toggle("Pause", True)
        gui.apply()
        gui.note("begun", PROGRESS)
        gui.wait(200)
        gui.note("held", PROGRESS)
        gui.toggle("Pause", False)
        gui.wait(200)
        gui.toggle("Pause", True)
        gui.note("gone on", PROGRESS)
        gui.python("flow.MaximumSteps = 200000; rate = ELBMFlowRate(flow); rate.UpdatePipeline()")
        gui.note("scripted", PROGRESS)
        notes = gui.play()

        self.assertEqual((notes[1][0], notes[2][0]), ("100", "200"))
        self.assertAlmostEqual(notes[2][1] / notes["peak"], 1)
        self.assertRegex(notes["begun"], r"^\d+ so far$")
        self.assertEqual(notes["held"], notes["begun"])
        self.assertGreater(int(notes["gone on"].split()[0]), int(notes["held"].split()[0]))
        self.assertEqual(notes["scripted"], "200000")


if __name__ == "__main__":
    unittest.main(argv=sys.argv, verbosity=2)
