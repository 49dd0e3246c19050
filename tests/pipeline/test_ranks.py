"""Under mpirun, any number of ranks gives what one does."""
import json
import tempfile
import unittest
from pathlib import Path

import numpy
from matplotlib.image import imread
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLPImageDataReader, vtkXMLPPolyDataReader

from dsmc.dsmc_support import SPARTA, FolderTest
from geometry_support import image, solver, stl, tube
from ranks_cases import SOLVES, SPREADS
from ranks_support import mpirun
from support import main

HERE = Path(__file__).parent
SEVERAL = (2, 3)


def write_inputs(folder):
    y, x = numpy.mgrid[:11, :23]
    posts = (numpy.hypot(x % 8 - 3, y - 5) < 2.3) | ((x == 7) & (y < 3)) | ((x == 0) & (y > 8))
    grains = numpy.random.default_rng(1).random((4, 5, 7)) < 0.12
    simple.SaveData(str(folder / "posts.vti"), image(posts.astype(numpy.uint8)))
    simple.SaveData(str(folder / "grains.vti"), image(grains.astype(numpy.float32), on_cells=True))
    stl(folder / "nozzle.stl", tube(9, 13, facets=12))
    # Nearly a cube, so that the reader cuts it along two axes.
    sample = numpy.random.default_rng(2).random((15, 19, 17)) < 0.1
    simple.SaveData(str(folder / "saved.vti"), solver(
        image(sample.astype(numpy.uint8)), MaximumSteps=5, Knudsen=1, PressureRatio=1.01))


def arrays_in(path):
    reader = vtkXMLPImageDataReader() if path.suffix == ".pvti" else vtkXMLPPolyDataReader()
    reader.SetFileName(str(path))
    reader.Update()
    data = reader.GetOutput()
    found = {part.GetArrayName(k): vtk_to_numpy(part.GetArray(k)).astype(float)
             for part in (data.GetCellData(), data.GetPointData())
             for k in range(part.GetNumberOfArrays()) if part.GetArrayName(k) != "vtkGhostType"}
    assert found, path
    if path.suffix == ".pvtp":
        found["Points"] = vtk_to_numpy(data.GetPoints().GetData())
    return {**found, "Bounds": numpy.array(data.GetBounds())}


class Ranks(FolderTest):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        write_inputs(cls.folder)
        cls.logs = [mpirun(count, HERE / "ranks_cases.py", cls.folder / str(count))
                    for count in (1, *SEVERAL)]

    def report(self, count, name):
        return json.loads((self.folder / str(count) / name / "report.json").read_text())

    def assert_same_arrays(self, name, share, like=None):
        """To that share of each array's greatest value."""
        expected = arrays_in(self.folder / "1" / (like or name))
        # These two may be zero but for round-off, so they are measured by what they come from.
        scales = {"GradientKnudsen": expected.get("LocalKnudsen", numpy.ones(1)).max(),
                  "HeatFlux": (expected.get("Pressure", numpy.ones(1)).max()
                               * numpy.abs(expected["Velocity"]).max()),
                  # A phase is less sure where its amplitude is small.
                  "VelocityPhase": 100, "PressurePhase": 100}
        for count in SEVERAL:
            found = arrays_in(self.folder / str(count) / name)
            self.assertEqual(found.keys(), expected.keys())
            for key, values in expected.items():
                assert_allclose(found[key], values, rtol=0, err_msg=f"{key} on {count} ranks",
                                atol=share * scales.get(key, numpy.abs(values).max()))

    def assert_same_flow_rate(self, name, share):
        expected = self.report(1, name)
        for count in SEVERAL:
            found = self.report(count, name)
            self.assertEqual((found["Status"], found["rows"]), ("", len(expected["X"])))
            self.assertEqual(found["Converged"], expected["Converged"])
            for key in {"Q", "Porosity", "Area", "MeanPressure", "X"} & expected.keys():
                assert_allclose(found[key], expected[key], rtol=max(share, 1e-12), err_msg=key)
            forces = numpy.array(expected["BodyForce"])
            assert_allclose(found["BodyForce"], forces, rtol=0,
                            atol=max(share, 1e-12) * numpy.abs(forces).max(initial=0))

    def test_nothing_fails(self):
        for log in self.logs:
            self.assertNotIn("ERR|", log)

    def test_plain_steps_agree_to_round_off_and_give_the_same_particles(self):
        for name in (name for name in SOLVES if name.endswith("Steps")):
            with self.subTest(name):
                self.assert_same_arrays(f"{name}/fields.pvti", 1e-10)
                self.assert_same_arrays(f"{name}/particles.pvtp", 1e-12)
                self.assert_same_flow_rate(name, 1e-10)

    def test_steady_flows_agree_to_the_tolerance(self):
        for name in (name for name in SOLVES if name.endswith("Steady")):
            with self.subTest(name):
                self.assertEqual(self.report(1, name)["Converged"], [1])
                self.assert_same_arrays(f"{name}/fields.pvti", 3 * SOLVES[name]["Tolerance"])
                self.assert_same_flow_rate(name, 3 * SOLVES[name]["Tolerance"])

    def test_a_saved_result_gives_the_same_bits(self):
        for name in ("saved", "reread"):
            self.assert_same_arrays(f"{name}/fields.pvti", 0, like="saved/fields.pvti")
            self.assert_same_arrays(f"{name}/particles.pvtp", 0, like="saved/particles.pvtp")
            self.assert_same_flow_rate(name, 0)

    def test_a_file_may_have_fewer_layers_than_there_are_ranks(self):
        self.assert_same_arrays("tiny/fields.pvti", 1e-10)
        self.assert_same_flow_rate("tiny", 1e-10)

    def test_a_saved_result_gives_the_same_cases(self):
        def files(count):
            case = self.folder / str(count) / "saved/case"
            return {path.relative_to(case): hash(path.read_bytes())
                    for path in case.rglob("*") if path.is_file()}
        self.assertIn(Path("seed.surf"), files(1))
        for count in SEVERAL:
            self.assertEqual(files(count), files(1))
            self.assertEqual(self.report(count, "saved")["saves"], self.report(1, "saved")["saves"])

    def test_dsmcfoam_runs_the_case_of_three_ranks(self):
        self.root = self.folder / "3/posts_ELBGK_Steps/case"
        solid = arrays_in(self.root.parent / "fields.pvti")["Solid"]
        counts = self.run_foam()("Number of dsmc particles")
        self.assertEqual(list(counts), [counts[0]] * 3)
        self.assertGreaterEqual(counts[0], 20 * (solid == 0).sum())

    @unittest.skipUnless(SPARTA, "the variable SPARTA does not name a program")
    def test_sparta_runs_the_case_of_three_ranks(self):
        self.root = self.folder / "3/posts_ELBGK_Steps/case"
        self.assert_close(self.run_sparta("cells")["Np"][0],
                          self.run_sparta("seed", "-in", "in.seed")["Np"][0], 0.02)

    def test_paraviews_filters_and_views_see_no_cut(self):
        self.assert_same_arrays("points.pvti", 1e-10)
        for name in ("ghosts", "subset"):
            self.assert_same_arrays(f"{name}/fields.pvti", 1e-10)
            self.assert_same_arrays(f"{name}/particles.pvtp", 1e-12)
            self.assert_same_flow_rate(name, 1e-10)
        sums = [json.loads((self.folder / count / "slice.json").read_text()) for count in "123"]
        assert_allclose(sums, sums[0], rtol=1e-5)
        views = [imread(self.folder / count / "view.png") for count in "123"]
        self.assertGreater(len(numpy.unique(views[0].reshape(200 * 100, -1), axis=0)), 20)
        for view in views[1:]:
            self.assertLess(numpy.abs(view - views[0]).mean(), 0.002)

    def test_the_geometry_may_lie_on_any_ranks(self):
        for name in ("grains", "nozzle"):
            for spread in SPREADS:
                with self.subTest(name=name, spread=spread):
                    self.assert_same_arrays(f"{name}_{spread}.pvti", 1e-10, f"{name}_whole.pvti")

    def test_a_sweep_has_each_row_once(self):
        for name in ("sweep0.csv", "sweep1.csv"):
            tables = [numpy.genfromtxt(self.folder / count / name, delimiter=",", names=True)
                      for count in "123"]
            for table in tables:
                assert_array_equal(table["Converged"], [1, 1, 1])
                assert_allclose(table["Q"], tables[0]["Q"], rtol=3e-6)


class Errors(FolderTest):
    def test_an_error_on_one_rank_ends_the_request_on_all(self):
        (self.root / "file").touch()
        log = mpirun(3, "--symmetric", HERE / "ranks_errors.py", self.root)
        seen = [json.loads((self.root / f"seen{rank}.json").read_text()) for rank in range(3)]
        cells = [each.pop("cells") for each in seen]
        self.assertEqual(sum(cells), 400)
        self.assertLess(max(cells), 170)
        self.assertEqual([each.pop("rows") for each in seen], [40, 0, 0])
        self.assertEqual(seen, [seen[0]] * 3)
        for text, cause in [(seen[0]["refused"][0], "Knudsen = -1"),
                            (seen[0]["refused"][1], "Input is empty"),
                            (seen[0]["memory"], "of memory on one rank"),
                            (seen[0]["unwritable"], "cannot be written"),
                            (seen[0]["cancelled"], "cancelled")]:
            self.assertIn(cause, text)
            self.assertEqual(log.count(cause), 1, cause)
        self.assertRegex(" ".join(seen[0]["spoiled"]), "Density = -1 .*Density = -1")
        self.assertFalse((self.root / "spoiled").exists())
        self.assertEqual([*seen[0]["mended"], seen[0]["afterwards"][0]], ["", "", ""])


if __name__ == "__main__":
    main()
