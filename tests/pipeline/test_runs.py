"""Animations, summaries, histories and checkpoints, and what does and does not solve again."""
import os
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy
from numpy.testing import assert_allclose, assert_array_equal
from paraview import servermanager, simple

from geometry_support import drawing, image, solver
from ranks_support import mpirun
from support import cells, column, edited, field, main, output, source, status

KINETIC = dict(Model="Kinetic", Geometry="Cavity", Drive="Wall", Length=1e-6, Knudsen=0.5,
               Velocities=4, Resolution=8)


def address(proxy, name="Velocity"):
    """The array itself, which a result keeps until it is solved again."""
    data = output(proxy)
    return (data.GetRowData() if data.IsA("vtkTable") else data.GetCellData()).GetArray(name)


def summary(proxy):
    proxy.Estimate()
    return dict(line.split(": ") for line in str(proxy.Summary).split("\n\n")[0].splitlines())


def watch(proxy):
    """A list that fills with the shares of progress that only a solve reports."""
    shares = []

    def note(algorithm, _event):
        if 0 < algorithm.GetProgress() < 1:
            shares.append(algorithm.GetProgress())

    proxy.GetClientSideObject().AddObserver("ProgressEvent", note)
    return shares


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))


class Animation(InFolder):
    def test_each_frame_is_the_run_of_that_many_steps(self):
        for make in (source, lambda **more: source(**KINETIC, **more),
                     lambda **more: solver(image(drawing()), **{"MaximumSteps": 99, **more})):
            movie = make(Run="Animation", Frames=4, StepsPerFrame=7)
            movie.UpdatePipelineInformation()
            times = list(movie.TimestepValues)
            self.assertEqual(len(times), 5)
            for frame in (1, 2, 4, 0, 3):
                movie.UpdatePipeline(times[frame])
                still = make(Run="Steps", MaximumSteps=7 * frame)
                assert_array_equal(cells(movie, "Velocity"), cells(still, "Velocity"))
                if frame:
                    self.assertEqual(times[frame], field(still, "ElapsedTime"))

    def test_the_player_advances_and_does_not_start_again(self):
        movie = source(Run="Animation", Frames=3, StepsPerFrame=500, Knudsen=0.001)
        shares = watch(movie)
        rate = simple.ELBMFlowRate(Input=movie)
        rates = []
        for time in movie.TimestepValues:
            rate.UpdatePipeline(time)
            rates.append(field(rate, "MassFlowRate"))
        self.assertTrue(all(numpy.diff(rates) > 0), rates)
        advances = []
        for frame in (0, 2, 3, 0, 3):
            shares.clear()
            movie.UpdatePipeline(movie.TimestepValues[frame])
            advances.append(len(shares))
        self.assertLess(2 * advances[2], advances[4])

    def test_times_are_rounded_down_to_a_frame_and_go_with_the_animation(self):
        movie = source(Run="Animation", StepsPerFrame=10, MaximumSteps=25)
        times = list(movie.TimestepValues)
        assert_allclose(numpy.array(times) / times[1], [0, 1, 2, 2.5])
        for time, steps in ((1.7 * times[1], 10), (-1, 0), (1e300, 25), (times[2] * 0.9999, 20)):
            movie.UpdatePipeline(time)
            self.assertEqual(field(movie, "Steps"), steps)
        movie.Frames = 0
        self.assertIn("Frames = 0", status(movie))
        movie.Run = "Steps"
        self.assertEqual((status(movie), field(movie, "Steps")), ("", 25))
        movie.UpdatePipelineInformation()
        self.assertEqual(list(movie.TimestepValues), [])

    def test_writers_write_the_frame_that_is_asked_for(self):
        movie = source(Run="Animation", Frames=2, StepsPerFrame=20, Knudsen=0.2, PressureRatio=1.1)
        series = simple.CreateWriter(str(self.folder / "flow.vti"), movie)
        series.GetProperty("WriteTimeSteps").SetData(1)
        series.UpdatePipeline()
        seed = simple.ELBMDSMCSeed(Input=movie)
        particles = set()
        for frame, time in enumerate(movie.TimestepValues):
            saved = simple.OpenDataFile(str(self.folder / f"flow_{frame}.vti"))
            self.assertEqual(field(saved, "Steps"), 20 * frame)
            seed.UpdatePipeline(time)
            path = self.folder / str(frame) / "seed.sparta"
            path.parent.mkdir()
            simple.SaveData(str(path), seed, ParticlesPerCell=2)
            self.assertEqual(output(movie).GetFieldData().GetArray("Steps").GetValue(0), 20 * frame)
            particles.add(path.read_bytes())
        self.assertEqual(len(particles), 3)


class SolvingAgain(InFolder):
    def test_what_does_not_apply_does_not_solve(self):
        for flow, name in ((source(), "Velocity"),
                           (solver(image(drawing()), MaximumSteps=9), "Velocity"),
                           (simple.ELBMKnudsenSweep(Model="ELBGK", Drive="Force", Samples=2,
                                                    Resolution=8), "Q")):
            kept = address(flow, name)
            changes = dict(WallSpeed=7, TemperatureDifference=3, MolarMass=0.1, InletPressure=5,
                           Velocities=9, Threads=2, Width=3e-6, Frames=7, Live=1, Padding=[2, 2, 2],
                           CheckpointFile=str(self.folder / "late.elbm"), CheckpointInterval=1)
            for key in set(changes) & set(flow.ListProperties()):
                setattr(flow, key, changes[key])
                self.assertIs(address(flow, name), kept, key)

    def test_every_property_that_applies_solves(self):
        flow = source(Run="Steps", MaximumSteps=2, Resolution=4, Length=2e-6)
        changes = dict(Knudsen=0.03, PressureRatio=1.002, Temperature=300, Gas="Custom",
                       MolarMass=0.03, ReferenceViscosity=2e-5, ReferenceTemperature=200,
                       ViscosityExponent=0.7, InternalDegreesOfFreedom=2, Height=2e-6, Length=4e-6,
                       Resolution=5, Accommodation=0.9, Ends="Reservoir", UnitMap="Adiabatic",
                       WallScheme="OnNode", MaximumSteps=3, Geometry="Duct", Width=2e-6,
                       Conditions="Pressures", InletPressure=102000, OutletPressure=101900,
                       Drive="Wall", WallSpeed=2, Model="Kinetic", Velocities=5,
                       Collision="Shakhov", Run="Steady", Tolerance=1e-3)
        for key, value in changes.items():
            kept = address(flow)
            setattr(flow, key, value)
            self.assertEqual(status(flow), "")
            self.assertIsNot(address(flow), kept, key)

    def test_a_refused_value_loses_no_result(self):
        flow = source()
        kept = address(flow)
        flow.Knudsen = -1
        self.assertIn("Knudsen = -1", status(flow))
        flow.Knudsen = 0.02
        self.assertIs(address(flow), kept)

    def test_a_threshold_solves_only_if_it_moves_a_wall(self):
        flow = solver(image(drawing() * 100), Thresholding="Manual", Threshold=10, MaximumSteps=9)
        kept = address(flow)
        flow.Threshold = 20
        self.assertIs(address(flow), kept)
        self.assertEqual(field(flow, "Threshold"), 20)


class Summary(unittest.TestCase):
    def test_it_foretells_the_run_without_solving(self):
        flow = simple.ELBMSource(Conditions="Pressures", InletPressure=3e5, OutletPressure=2.9e5,
                                 Resolution=12, Length=6e-6)
        shares = watch(flow)
        told = summary(flow)
        self.assertEqual((shares, flow.GetDataInformation().GetNumberOfCells()), ([], 0))
        peak = cells(flow, "Velocity")[:, 0].max()
        self.assertEqual((told["Model"], told["Cells"]), (field(flow, "Model"), "72 x 12"))
        assert_allclose(float(told["Knudsen"]), field(flow, "Knudsen"), 1e-3)
        assert_allclose(float(told["Mach"]), peak / 318.9, 0.15)
        reynolds = cells(flow, "Density").mean() * peak * 1e-6 / field(flow, "Viscosity")
        assert_allclose(float(told["Reynolds"]), reynolds, 0.15)
        self.assertIn(f"Steps: {field(flow, 'Steps')}", str(flow.Summary))
        flow.Resolution = 13
        self.assertIn("Estimate()", str(flow.Summary))

    def test_it_foretells_creep(self):
        flow = simple.ELBMSource(Drive="ThermalCreep", Knudsen=0.3, Resolution=10)
        assert_allclose(float(summary(flow)["Mach"]), cells(flow, "Velocity").max() / 318.9, 0.4)

    def test_it_gives_the_size_and_the_refusal_of_a_case_too_large(self):
        flow = source(Geometry="Duct")
        flow.Resolution = 2500
        flow.Estimate()
        self.assertRegex(str(flow.Summary),
                         r"(?s)Cells: 10000 x 2500 x 2500\nMemory: \S+ GB\n.*Lower\sResolution")

    def test_it_reads_an_input_and_spans_a_sweep(self):
        self.assertEqual(summary(solver(image(drawing())))["Cells"], "37 x 21")
        unscaled = simple.ELBMSolver(Input=image(drawing()))
        unscaled.Estimate()
        self.assertIn("\n\nScale = 1 makes", str(unscaled.Summary))
        for sweep in (simple.ELBMKnudsenSweep(),
                      simple.ELBMGeometrySweep(Input=image(drawing()), Scale=1e-7)):
            self.assertEqual(summary(sweep)["Knudsen"], "0.01 to 10")
        empty = simple.ELBMSolver(Input=image(numpy.ones((5, 5))), Thresholding="Manual")
        empty.Estimate()
        self.assertEqual(str(empty.Summary).split(), status(empty).split())


class History(InFolder):
    def test_it_ends_at_the_result_and_survives_saving(self):
        for flow in (source(Ends="Reservoir"), source(**KINETIC)):
            simple.SaveData(str(self.folder / "flow.vti"), flow)
            for each in (flow, simple.OpenDataFile(str(self.folder / "flow.vti"))):
                history = simple.ELBMResidualHistory(Input=each)
                steps, residual = column(history, "Steps"), column(history, "Residual")
                self.assertTrue(len(steps) > 1 and all(numpy.diff(steps) > 0), steps)
                self.assertEqual((steps[-1], residual[-1]),
                                 (field(flow, "Steps"), field(flow, "Residual")))
                self.assertGreater(residual[0], 100 * residual[-1])
        self.assertIn("HistorySteps", status(simple.ELBMResidualHistory(Input=simple.Wavelet())))


class Menus(unittest.TestCase):
    def test_filters_are_offered_on_results_only(self):
        flow = source()
        inputs = {flow: 1, simple.ELBMDSMCSeed(Input=flow): 1, simple.Wavelet(): 0,
                  simple.Sphere(): 0, simple.ELBMFlowRate(Input=flow): 0,
                  simple.CellDatatoPointData(Input=flow): 0}
        inputs[edited(flow, lambda each: each.GetFieldData().Initialize())] = 0
        for name in ("FlowRate", "Knudsen", "DSMCSeed", "DSMCParticles", "ResidualHistory"):
            prototype = servermanager.ProxyManager().GetPrototypeProxy("filters", f"ELBM{name}")
            slot = prototype.GetProperty("Input")
            for each, offered in inputs.items():
                each.UpdatePipeline()
                slot.AddUncheckedInputConnection(each.SMProxy, 0)
                self.assertEqual(slot.IsInDomains(), offered, (name, each.GetXMLName()))
                slot.RemoveAllUncheckedProxies()

    def test_every_proxy_and_property_has_help(self):
        build = Path(os.environ["PV_PLUGIN_PATH"]).parents[1]
        if "ELBM_HELP:BOOL=OFF" in (build / "CMakeCache.txt").read_text():
            self.skipTest("The plugin was built without its help.")
        pages = build / "Plugin" / "help" / "pages"
        proxies = "".join(path.read_text() for path in (build / "Plugin").glob("ELBM*.xml"))
        for group in ("sources", "filters", "writers"):
            count = proxies.count(f'<ProxyGroup name="{group}">')
            names = [name for name in dir(getattr(servermanager, group)) if name[:4] == "ELBM"]
            self.assertEqual(len(names), count, names)
            for name in names:
                page = (pages / f"{group}.{name}.html").read_text()
                prototype = servermanager.ProxyManager().GetPrototypeProxy(group, name)
                self.assertTrue(prototype.GetDocumentation().GetShortHelp(), name)
                for each in servermanager.PropertyIterator(prototype):
                    self.assertTrue(each.GetDocumentation().GetDescription().strip(), name)
                    if each.GetPanelVisibility() == "default":
                        self.assertIn(each.GetXMLLabel().replace(" ", ""), page.replace(" ", ""))


SCRIPT = """
import os, sys
from paraview import simple
file = sys.argv[1].replace("nowhere", "")
flow = simple.ELBMSource(Model="ELBGK", Resolution=20, Run="Steps", MaximumSteps=12000, Threads=1,
                         CheckpointFile=file, CheckpointInterval=float(sys.argv[2]))
sent = []

def strike(algorithm, _event):
    if algorithm.GetProgress() > 0.5 and not sent:
        sent.append(os.kill(os.getpid(), int(sys.argv[3])))

flow.GetClientSideObject().AddObserver("ProgressEvent", strike)
try:
    flow.UpdatePipeline()
except KeyboardInterrupt:
    print("Interrupted:", flow.Status, flush=True)
    if not file:
        rate = simple.ELBMFlowRate(Input=flow)
        rate.UpdatePipeline()
        print("Rows:", rate.GetDataInformation().GetNumberOfRows(), flush=True)
    raise
print("Not interrupted")
"""


class Stopping(InFolder):
    CASE = dict(Model="ELBGK", Resolution=20, Run="Steps", MaximumSteps=12000)

    def stop(self, file, interval, how):
        (self.folder / "run.py").write_text(SCRIPT)
        return subprocess.run(
            ["pvpython", self.folder / "run.py", file, str(interval), str(how.value)], text=True,
            capture_output=True, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))

    def test_a_killed_or_interrupted_script_resumes_bit_for_bit(self):
        straight = cells(simple.ELBMSource(**self.CASE), "Velocity")
        for how, interval in ((signal.SIGKILL, 0), (signal.SIGINT, 1e6)):
            file = str(self.folder / f"{how.name}.elbm")
            stopped = self.stop(file, interval, how)
            self.assertNotIn("Not interrupted", stopped.stdout)
            if how == signal.SIGINT:
                self.assertIn(f"It resumes from CheckpointFile = {file}", stopped.stdout)
            resumed = simple.ELBMSource(**self.CASE, CheckpointFile=file)
            shares = watch(resumed)
            assert_array_equal(cells(resumed, "Velocity"), straight)
            self.assertGreater(min(shares, default=1), 0.5)

    def test_single_precision_is_recorded_and_resumes_bit_for_bit(self):
        case = dict(Model="ELBGK", Resolution=10, Run="Steps", Precision="Single")
        kept = dict(case, CheckpointFile=str(self.folder / "single.elbm"))
        self.assertEqual(field(simple.ELBMSource(**kept, MaximumSteps=21), "Precision"), "Single")
        straight = cells(simple.ELBMSource(**case, MaximumSteps=50), "Velocity")
        assert_array_equal(cells(simple.ELBMSource(**kept, MaximumSteps=50), "Velocity"), straight)
        double = simple.ELBMSource(**dict(case, Precision="Double"), MaximumSteps=50)
        difference = numpy.abs(cells(double, "Velocity") - straight).max() / straight.max()
        self.assertTrue(0 < difference < 1e-4, difference)
        self.assertIn("Precision = Single", status(
            simple.ELBMSource(**dict(kept, Precision="Double"), MaximumSteps=60)))

    def test_an_animation_on_two_ranks_goes_on_as_steps_on_one(self):
        case = dict(Model="ELBGK", Resolution=10, CheckpointFile=str(self.folder / "run.elbm"))
        (self.folder / "run.py").write_text(f"""
from paraview import simple
movie = simple.ELBMSource(**{case!r}, Run="Animation", Frames=2, StepsPerFrame=15)
movie.Estimate()
for time in movie.TimestepValues:
    movie.UpdatePipeline(time)
print(movie.Summary)
""")
        self.assertRegex(mpirun(2, self.folder / "run.py"), r"(?s)MB a rank.*Steps: 30")
        self.assertIn("holds step 30", status(simple.ELBMSource(**case, Run="Steps",
                                                                MaximumSteps=29)))
        steps = dict(case, Run="Steps", MaximumSteps=50)
        assert_array_equal(cells(simple.ELBMSource(**steps), "Velocity"),
                           cells(simple.ELBMSource(**dict(steps, CheckpointFile="")), "Velocity"))

    def test_a_script_can_catch_ctrl_c_and_go_on(self):
        stopped = self.stop("nowhere", 0, signal.SIGINT)
        self.assertIn("Interrupted: The run was cancelled.\nRows: 200", stopped.stdout)
        self.assertIn("KeyboardInterrupt", stopped.stderr)
        self.assertNotEqual(stopped.returncode, 0)

    def test_a_refused_checkpoint_is_named_and_the_proxy_recovers(self):
        file = str(self.folder / "run.elbm")
        self.assertEqual(status(source(CheckpointFile=file)), "")
        flow = source(CheckpointFile=file, Knudsen=0.03)
        self.assertRegex(status(flow), "run.elbm .* Knudsen = 0.02, .* Knudsen = 0.03")
        Path(file).unlink()
        self.assertEqual(status(flow), "")
        flow.Knudsen = 0.04
        flow.CheckpointInterval = -1
        self.assertIn("CheckpointInterval = -1", status(flow))
        flow.CheckpointInterval = 1
        flow.CheckpointFile = file + "2"
        self.assertEqual((status(flow), field(flow, "Converged")), ("", 1))


if __name__ == "__main__":
    main()
