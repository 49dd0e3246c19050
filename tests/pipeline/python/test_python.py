"""The Python package: the same answers as the proxies, and Python's manners."""
import contextlib
import gc
import os
import pty
import re
import signal
import subprocess
import tempfile
import unittest
import warnings
from pathlib import Path

import elbm  # before ParaView's modules, as a script may
import numpy
from paraview import servermanager, simple
from PIL import Image

from geometry_support import UNSOLVED, box, drawing, image, shaped, stl
from pages_support import FRESH, WITH_MPI
from support import QUICK, cells, column, field, main, source


def script(text):
    return ["pvpython", "-c", f"QUICK = {QUICK}\n{text}"]


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore", elbm.ResultWarning)


class Results(Case):
    def test_a_solve_is_the_proxies_result(self):
        flow, proxy = elbm.solve(**QUICK), source()
        gc.collect()
        rate = simple.ELBMFlowRate(Input=proxy)
        self.assertEqual(flow.cells["Velocity"].shape, (10, 40, 3))
        numpy.testing.assert_array_equal(flow.cells["Velocity"], shaped(proxy, "Velocity"))
        numpy.testing.assert_array_equal(flow.sections["MeanPressure"],
                                         column(rate, "MeanPressure"))
        self.assertEqual(flow.summary["Q"], field(rate, "Q"))
        self.assertEqual([type(flow.summary[name]) for name in ("Q", "Steps", "Model")],
                         [float, int, str])
        numpy.testing.assert_allclose(flow.x, flow.sections["X"])
        numpy.testing.assert_allclose(flow.y[[0, -1]], [0.05e-6, 0.95e-6])
        self.assertEqual(repr(flow), f"<elbm.Flow: 40 x 10 cells, Kn 0.02, Q {field(rate, 'Q'):.4g}"
                         f", MassFlowRate {field(rate, 'MassFlowRate'):.4g} kg/s per m of depth>")

    def test_a_duct_is_indexed_z_y_x(self):
        flow = elbm.solve(Geometry="Duct", Resolution=4, Length=2e-6, Width=1.5e-6, Knudsen=0.1)
        self.assertEqual(flow.cells["PressureTensor"].shape, (6, 4, 8, 6))
        self.assertAlmostEqual(flow.z[-1] / 1.375e-6, 1)

    def test_a_sweep_is_the_proxys_table(self):
        properties = dict(KnudsenRange=numpy.array([0.1, 10]), Samples=3, Resolution=8)
        sweep = elbm.sweep(**properties)
        numpy.testing.assert_array_equal(sweep.columns["Q"],
                                         column(simple.ELBMKnudsenSweep(**properties), "Q"))
        self.assertEqual(list(sweep.columns["Model"]), ["Kinetic"] * 3)
        sweep.save(self.folder / "q.csv")
        saved = numpy.genfromtxt(self.folder / "q.csv", delimiter=",", names=True)
        numpy.testing.assert_allclose(saved["Q"], sweep.columns["Q"], 1e-15)
        masked = elbm.sweep(numpy.zeros((8, 4)), Scale=1e-6 / 8, Drive="Force", **properties)
        numpy.testing.assert_allclose(masked.columns["Q"], sweep.columns["Q"], 0.01)
        self.assertEqual(masked.summary["Porosity"], 1)

    def test_a_flow_is_saved_and_shown(self):
        flow = elbm.solve(drawing(), **UNSOLVED)
        flow.save(self.folder / "flow.vti")
        for proxy in (simple.OpenDataFile(str(self.folder / "flow.vti")), flow.to_proxy()):
            self.assertIn(proxy, simple.GetSources().values())
            self.assertEqual(field(simple.ELBMFlowRate(Input=proxy), "Porosity"),
                             flow.summary["Porosity"])
        flow.save(self.folder / "d" / "seed.sparta", ParticlesPerCell=1, CellSize=100)
        self.assertTrue((self.folder / "d" / "in.seed").exists())
        for name, properties, cause in (("e/seed.sparta", dict(Steps=-1), "Steps = -1"),
                                        ("flow.what", {}, "flow.what names no kind"),
                                        ("missing/flow.vti", {}, "missing/flow.vti")):
            with self.assertRaisesRegex(elbm.Error, cause):
                flow.save(self.folder / name, **properties)


class LongRuns(Case):
    def test_a_solve_resumes_from_its_checkpoint(self):
        case = dict(QUICK, Run="Steps", CheckpointFile=self.folder / "run.elbm", Live=True)
        elbm.solve(**case, MaximumSteps=30)
        self.assertTrue(case["CheckpointFile"].exists())
        resumed = elbm.solve(**case, MaximumSteps=50)
        whole = elbm.solve(**QUICK, Run="Steps", MaximumSteps=50)
        numpy.testing.assert_array_equal(resumed.cells["Velocity"], whole.cells["Velocity"])
        self.assertEqual(resumed.history["Steps"][-1], 50)
        with self.assertRaisesRegex(elbm.Error, "CheckpointFile"):
            elbm.solve(**case, Temperature=400)

    def test_an_animation_goes_through_run(self):
        with self.assertRaisesRegex(elbm.Error, "Run = Animation"):
            elbm.solve(Run="Animation")
        flow = source(Run="Animation", Frames=3, StepsPerFrame=7)
        elbm.run(flow, flow.TimestepValues[2])
        steps = flow.GetClientSideObject().GetOutputDataObject(0).GetFieldData().GetArray("Steps")
        self.assertEqual(steps.GetValue(0), 14)

    def test_a_terminal_gets_a_bar_and_ctrl_c_is_a_keyboard_interrupt(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        child = subprocess.Popen(script("""import elbm
try:
    elbm.solve(**QUICK, Run="Steps", MaximumSteps=1e7)
except KeyboardInterrupt:
    sweep = elbm.sweep(Samples=4, Geometry="Duct", Resolution=16, Length=1e-3)
    print("stopped, and then", sweep)"""), stdout=subprocess.PIPE,
                                 stderr=terminal, env={**os.environ, "TERM": "xterm"}, text=True)
        self.addCleanup(child.kill)
        os.close(terminal)
        shown = b""
        while not re.search(rb"ELBM Source \[#+ +\] +[1-9]\d?%", shown):
            shown += os.read(screen, 1024)
        child.send_signal(signal.SIGINT)
        with contextlib.suppress(OSError):  # which ends the reading of a closed terminal
            while more := os.read(screen, 1024):
                shown += more
        self.assertIn("stopped, and then <elbm.Sweep: 4 samples", child.communicate()[0])
        # How far so short a sweep's bar is seen to go depends on the machine.
        self.assertRegex(shown.decode(), r"ELBM Knudsen Sweep \[[# ]+\] +\d+%[\s\S]*\x1b\[K$")


class Ranks(Case):
    @unittest.skipUnless(WITH_MPI, "The plugin was built without MPI.")
    def test_two_ranks_give_the_whole_result(self):
        numpy.save(self.folder / "mask.npy", drawing())
        case = {**UNSOLVED, "MaximumSteps": 20}
        (self.folder / "job.py").write_text(f"""import elbm, numpy
from paraview import simple
flow = elbm.solve(numpy.load("mask.npy"), **{case})
flow.save("flow.vti")
flow.save("d/seed.sparta", ParticlesPerCell=1, CellSize=100)
elbm.sweep(Samples=2, Resolution=6).save("q.csv")
rate = elbm.run(simple.ELBMFlowRate(Input=flow.to_proxy()))
print("Q", rate.FieldData["Q"].GetRange()[0], flow)""")
        run = subprocess.run(["mpirun", "--allow-run-as-root", "--oversubscribe", "-np", "2",
                              "pvbatch", "job.py"], cwd=self.folder, env=FRESH, text=True,
                             capture_output=True, check=True, timeout=300)
        self.assertNotIn("ERR|", run.stderr)
        alone = elbm.solve(drawing(), **case)
        self.assertIn(repr(alone), run.stdout)
        self.assertAlmostEqual(float(run.stdout.split("Q ")[1].split()[0]), alone.summary["Q"], 9)
        saved = simple.OpenDataFile(str(self.folder / "flow.vti"))
        numpy.testing.assert_allclose(shaped(saved, "Velocity"), alone.cells["Velocity"], 1e-9,
                                      1e-15)
        self.assertTrue((self.folder / "d" / "in.seed").exists())
        self.assertEqual(len((self.folder / "q.csv").read_text().splitlines()), 3)


class Geometries(Case):
    def assert_solid(self, geometry, expected, **properties):
        flow = elbm.solve(geometry, **UNSOLVED, **properties)
        numpy.testing.assert_array_equal(flow.cells["Solid"], expected)

    def test_masks_of_any_type_and_order(self):
        mask = drawing()
        for given in (mask, mask > 0, mask.tolist(), numpy.asfortranarray(mask * 0.25),
                      mask.astype(">i2"), mask.astype(numpy.float16), mask[None], image(mask)):
            self.assert_solid(given, mask)
        self.assert_solid(mask[::-1, ::2], mask[::-1, ::2])
        self.assert_solid(numpy.stack([mask, mask[::-1]]), [mask, mask[::-1]])

    def test_pictures_are_upright_and_stacks_whole(self):
        picture = Image.fromarray(255 * drawing()[::-1])
        ink = Image.new("LA", picture.size, 255)
        ink.putalpha(picture)
        deep = Image.fromarray(drawing()[::-1].astype(numpy.uint16) * 900 + 300)
        for name, each in {"é drawing.PNG": picture, "grey.jpg": picture, "ink.png": ink,
                           "bits.tif": picture.convert("1"), "deep.png": deep,
                           "palette.bmp": picture.convert("P")}.items():
            each.save(self.folder / name, dpi=(300, 300))
            self.assert_solid(self.folder / name, drawing())
        picture.save(self.folder / "stack.tif", save_all=True, append_images=[picture] * 2)
        self.assert_solid(str(self.folder / "stack.tif"), [drawing()] * 3)

    def test_a_surface(self):
        stl(self.folder / "duct.stl", box((0, 0, 0), (12, 4, 6)))
        self.assert_solid(self.folder / "duct.stl", numpy.zeros((6, 4, 12)), Resolution=4)

    def test_arrays_for_the_walls(self):
        mask = drawing()
        warmth = 290 + numpy.indices(mask.shape)[1] / 10
        flow = elbm.solve(mask, **{**UNSOLVED, "Model": "Kinetic"}, WallTemperatureArray=warmth,
                          WallVelocityArray=numpy.full((*mask.shape, 2), [2, 0]))
        solid = flow.cells["Solid"]
        numpy.testing.assert_allclose(flow.cells["Temperature"][solid], warmth[solid])
        numpy.testing.assert_allclose(flow.cells["Velocity"][solid, 0], 2)

    def test_bad_geometry_is_named(self):
        Image.fromarray(255 * drawing()).save(self.folder / "whole.png")
        (self.folder / "cut.png").write_bytes((self.folder / "whole.png").read_bytes()[:70])
        (self.folder / "cut.stl").write_text("solid s\nfacet normal 0 0 0\nouter loop\nvertex 1")
        (self.folder / "notes.what").write_text("no geometry")
        for geometry, properties, cause in (
                (self.folder / "none.png", {}, "none.png could not be read"),
                (self.folder / "none.stl", {}, "none.stl could not be read"),
                (self.folder / "cut.stl", {}, "cut.stl could not be read"),
                (self.folder / "cut.png", {}, "cut.png could not be read"),
                (self.folder / "notes.what", {}, "notes.what is of no kind"),
                ([0, 1, 0], {}, r"shape \(3,\)"),
                (numpy.ones((4, 4)), {}, "all solid"),
                (drawing() * numpy.nan, {}, "NaN"),
                (drawing(), dict(WallVelocityArray=drawing()), r"\(21, 37, 2\) or")):
            with self.subTest(cause), self.assertRaisesRegex(elbm.Error, cause):
                elbm.solve(geometry, **UNSOLVED, **properties)
        with self.assertRaisesRegex(TypeError, "complex"):
            elbm.solve(drawing() * 1j)


class Manners(Case):
    def test_bad_keywords_are_named(self):
        for properties, kind, cause in (
                (dict(pressure_ratio=2), TypeError, "Did you mean PressureRatio"),
                (dict(Colour=2), TypeError, "no property Colour. It has .*Knudsen"),
                (dict(Status=""), TypeError, "no property Status"),
                (dict(Scale=1), TypeError, "Scale goes with an Input"),
                (dict(Input=drawing(), Height=1), TypeError, "Height is for the built-in"),
                (dict(Knudsen="0.1"), TypeError, "Knudsen = '0.1' is not a number"),
                (dict(Knudsen=None), TypeError, "Knudsen = None"),
                (dict(Knudsen=[1, 2]), TypeError, "has 2 value"),
                (dict(Gas="argon"), elbm.Error, "Gas = 'argon' .* Argon, Helium"),
                (dict(Resolution=2.5), elbm.Error, "Resolution = 2.5 .* whole"),
                (dict(MaximumSteps=1e12), elbm.Error, "MaximumSteps = "),
                (dict(Knudsen=-1), elbm.Error, "^Knudsen = -1 is out of range")):
            with self.subTest(cause), self.assertRaisesRegex(kind, cause):
                elbm.solve(**properties)
        self.assertEqual(elbm.solve(**QUICK, Run="Steps", MaximumSteps=1e1).summary["Steps"], 10)

    def test_a_warning_comes_once_and_points_at_the_caller(self):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            warnings.filterwarnings("ignore", module="vtkmodules")  # VTK 9.5 under NumPy 2.5
            flow = elbm.solve(**QUICK, MaximumSteps=5)
        self.assertFalse(flow.summary["Converged"])
        self.assertEqual([(each.category, each.filename) for each in caught],
                         [(elbm.ResultWarning, __file__)])
        self.assertIn("MaximumSteps", str(caught[0].message))

    def test_run_raises_the_first_failure_of_a_pipeline(self):
        flow = source()
        seed = simple.ELBMDSMCSeed(Input=flow)
        self.assertIs(elbm.run(seed), seed)
        self.assertGreater(cells(seed, "NumberDensity").min(), 1e25)
        flow.Temperature = -4
        with self.assertRaisesRegex(elbm.Error, "^Temperature = -4"):
            elbm.run(seed)

    def test_the_users_pipeline_is_left_alone(self):
        own = image(drawing())
        active = simple.Sphere()
        Image.fromarray(255 * drawing()).save(self.folder / "drawing.png")

        def registered():
            proxies = servermanager.vtkSMProxyIterator()
            proxies.SetSessionProxyManager(servermanager.ProxyManager().SMProxyManager)
            proxies.Begin()
            while not proxies.IsAtEnd():
                yield proxies.GetGroup(), proxies.GetKey()
                proxies.Next()

        before = [each for each in registered() if "prototypes" not in each[0]]
        for geometry in (own, drawing(), self.folder / "drawing.png"):
            elbm.solve(geometry, **UNSOLVED).save(self.folder / "flow.vti")
            self.assertRaises(elbm.Error, elbm.sweep, geometry, Samples=0)
        gc.collect()
        self.assertEqual([each for each in registered() if "prototypes" not in each[0]], before)
        consumers = map(own.SMProxy.GetConsumerProxy, range(own.SMProxy.GetNumberOfConsumers()))
        self.assertEqual([each for each in consumers if each and each.IsA("vtkSMSourceProxy")], [])
        self.assertEqual(simple.GetActiveSource(), active)

    def test_a_script_is_silent_until_it_fails_and_then_exits_with_1(self):
        plugin = Path(os.environ["PV_PLUGIN_PATH"], "ELBM", "ELBM.so")
        run = subprocess.run(script(f"from paraview.simple import *; LoadPlugin({str(plugin)!r})\n"
                                    "import elbm; elbm.solve(**QUICK); elbm.solve(Height=0)"),
                             env={**os.environ, "PV_PLUGIN_PATH": ""}, capture_output=True,
                             text=True, check=False)
        self.assertEqual((run.returncode, run.stdout), (1, ""))
        self.assertRegex(run.stderr, r"^Traceback[\s\S]*\nelbm.Error: Height = 0 [^\n]*\n$")


if __name__ == "__main__":
    main()
