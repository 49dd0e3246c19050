"""The particle filter, and what the writers do to the disk. No DSMC code runs here."""
import locale
import os
import resource
import unittest.mock

import numpy
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from dsmc_support import AVOGADRO, BOLTZMANN, COUETTE, FolderTest, mean_velocity, seed
from support import cells, edited, field, main, output, save, source, status

NAMES = ("seed.sparta", "case.foam")


def points(proxy, name):
    return vtk_to_numpy(output(proxy).GetPointData().GetArray(name))


def setting(name, cell, component, value):
    return lambda image: image.GetCellData().GetArray(name).SetComponent(cell, component, value)


class Particles(FolderTest):
    def test_moments_match_a_solved_field(self):
        for geometry in ("Cavity", "Duct"):
            start = seed(Geometry=geometry, Gas="Nitrogen", **COUETTE)
            cloud = simple.ELBMDSMCParticles(Input=start, ParticlesPerCell=200)
            place = vtk_to_numpy(output(cloud).GetPoints().GetData()) // 1e-7
            cell = (place @ [1, 10, 100]).astype(int)
            mass = (field(cloud, "ParticleWeight") * field(start, "MolarMass") / AVOGADRO
                    / (1e-21 if geometry == "Duct" else 1e-14))
            count = numpy.bincount(cell)
            self.assertEqual(count.mean(), 200)
            numpy.testing.assert_allclose(count * mass, cells(start, "Density"), atol=mass)
            c = points(cloud, "Velocity") - cells(start, "Velocity")[cell]
            for k, (a, b) in enumerate(((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (0, 2))):
                self.assertLess(abs(numpy.bincount(cell, c[:, a])).max(), 1e-7)
                numpy.testing.assert_allclose(
                    numpy.bincount(cell, c[:, a] * c[:, b]) / count * cells(start, "Density"),
                    cells(start, "PressureTensor")[:, k], atol=1e-9 * field(start, "MeanPressure"))
            self.assert_close(points(cloud, "InternalEnergy").mean(), BOLTZMANN * 293.15, 1e-9)

    def test_a_slow_flow_is_right_in_the_filter_and_in_the_file(self):
        start = seed(Drive="Wall", WallSpeed=0.4)
        for count in (1, 5, 50):
            cloud = simple.ELBMDSMCParticles(Input=start, ParticlesPerCell=count, RandomSeed=5)
            self.assert_close(points(cloud, "Velocity")[:, 0].mean(), 0.2, 1e-4)
            simple.SaveData(str(self.root / "d/seed.sparta"), start, ParticlesPerCell=count,
                            RandomSeed=5)
            rows = numpy.loadtxt(self.root / "d/seed.sparta", skiprows=9)
            self.assert_close(rows[:, 5].mean(), 0.2, 1e-4)
            numpy.testing.assert_array_equal(rows[:, 0], 1 + numpy.arange(100 * count))
            numpy.testing.assert_array_equal(rows[:, 2:5], output(cloud).GetPoints().GetData())
            numpy.testing.assert_allclose(rows[:, 5:], points(cloud, "Velocity"), rtol=2e-7)

    def test_the_seed_arrays_count_and_a_bare_result_gets_its_own(self):
        flow = source(**COUETTE)
        start = simple.ELBMDSMCSeed(Input=flow)
        bare, seeded, wide = (
            points(simple.ELBMDSMCParticles(Input=each), "Velocity")
            for each in (flow, start, edited(start, setting("SeedCovariance", 0, 2, 1e6))))
        numpy.testing.assert_array_equal(bare, seeded)
        self.assert_close(wide[:50, 2].var(), 1e6, 1e-9)

    def test_bad_input_is_refused_with_the_cause(self):
        start = seed()
        for cause, proxy, count in (
                ("ParticlesPerCell = -3", start, -3), ("GB of memory", start, 2000000000),
                ("positive definite", edited(start, setting("SeedCovariance", 4, 3, 1e6)), 9),
                ("NumberDensity = -1", edited(start, setting("NumberDensity", 4, 0, -1)), 9)):
            cloud = simple.ELBMDSMCParticles(Input=proxy, ParticlesPerCell=count)
            self.assertIn(cause, status(cloud))
            self.assertEqual(output(cloud).GetNumberOfPoints(), 0)


class Writers(FolderTest):
    def contents(self, folder="."):
        return {path.relative_to(self.root / folder): path.is_file() and path.read_bytes()
                for path in (self.root / folder).rglob("*")}

    def assert_refused(self, cause, name, proxy, **properties):
        before = self.contents()
        self.assertIn(cause, save(self.root / name, proxy, **properties)[0])
        self.assertEqual(self.contents(), before)

    def test_save_data_offers_both(self):
        factory = servermanager.vtkSMProxyManager.GetProxyManager().GetWriterFactory()
        factory.UpdateAvailableWriters()
        offered = factory.GetSupportedFileTypes(seed().SMProxy, 0)
        self.assertRegex(offered, r"dsmcFoam case\(\*\.foam.*SPARTA DSMC case\(\*\.sparta")

    def test_a_reopened_seed_and_a_decimal_comma_give_the_same_bytes(self):
        start = seed(Gas="Air", PressureRatio=1.1)
        simple.SaveData(str(self.root / "seed.vti"), start)
        reopened = simple.OpenDataFile(str(self.root / "seed.vti"))
        self.printed_by("localedef", "-i", "de_DE", "-f", "ISO-8859-1", self.root / "comma")
        for name in NAMES:
            self.saved(f"plain/{name}", start)
            self.saved(f"again/{name}", reopened)
        self.addCleanup(locale.setlocale, locale.LC_NUMERIC, "C")
        with unittest.mock.patch.dict(os.environ, LOCPATH=str(self.root)):
            locale.setlocale(locale.LC_NUMERIC, "comma")
        self.assertEqual(locale.str(0.5), "0,5")
        for name in NAMES:
            self.saved(f"déjà vu/{name}", start)
        self.assertEqual(self.contents("déjà vu"), self.contents("plain"))
        self.assertEqual(self.contents("again"), self.contents("plain"))

    def test_only_unedited_files_are_replaced(self):
        start = seed(**COUETTE)
        for name, script in zip(NAMES, ("in.seed", "system/controlDict")):
            self.saved(name, start, Steps=11)
            self.saved(name, start, Steps=77)
            path = self.root / script
            path.write_text(path.read_text().replace("77", "78"))
            self.assert_refused(f"{script} was edited", name, start)
            self.saved(name, start, Overwrite=1)
            self.assertIn(" 1000", path.read_text())
        (self.root / "in.mine").write_text("run 5\n")
        self.assert_refused("in.mine was not saved by this plugin", "mine.sparta", start)
        (self.root / "folder.vss").mkdir()
        self.assert_refused("not a plain file", "folder.sparta", start, Overwrite=1)

    def test_a_write_that_fails_halfway_leaves_the_earlier_case(self):
        start = seed(**COUETTE)
        for name in NAMES:
            self.saved(name, start, ParticlesPerCell=5)
        limits = resource.getrlimit(resource.RLIMIT_FSIZE)
        self.addCleanup(resource.setrlimit, resource.RLIMIT_FSIZE, limits)
        resource.setrlimit(resource.RLIMIT_FSIZE, (2 ** 20, limits[1]))
        for name in (*NAMES, "new/folder/seed.sparta"):
            self.assert_refused("File too large", name, start, ParticlesPerCell=500)

    def test_a_read_only_folder_is_left_alone(self):
        start = seed(**COUETTE)
        self.saved(NAMES[0], start)
        self.root.chmod(0o555)
        if os.geteuid() == 0:  # whom no permission stops
            self.addCleanup(os.seteuid, 0)
            os.seteuid(65534)
        for name in (*NAMES, "new/seed.sparta"):
            self.assert_refused("Permission denied", name, start, RandomSeed=2)

    def test_bad_input_is_refused_with_the_cause(self):
        start = seed(**COUETTE)
        for name in NAMES:
            for cause, properties in {
                    "ParticlesPerCell = 0": dict(ParticlesPerCell=0),
                    "the format holds 2147483647": dict(ParticlesPerCell=30000000),
                    "CellSize = nan": dict(CellSize=numpy.nan), "Steps = 0": dict(Steps=0)}.items():
                self.assert_refused(cause, name, start, **properties)
            for cause, proxy in {
                    "along y": simple.ExtractSubset(Input=start, VOI=[0, 10, 0, 5, 0, 0]),
                    "DSMC cells; the limit": seed(Geometry="Duct", Knudsen=1e-3, Drive="Wall",
                                                  Run="Steps", MaximumSteps=0),
                    "Input is empty": seed(Resolution=0), "ELBMFormat": simple.Wavelet()}.items():
                self.assert_refused(cause, name, proxy)
            self.assert_refused("line break", f"a\nshell b/../c\n{name}", start)
        self.assert_refused("quotes", "a'b\"c.sparta", start)
        self.assert_refused("writes its log", "log.sparta", start)

    def test_coarse_cells_are_split_and_filled(self):
        start = seed(Knudsen=0.05, **COUETTE)
        self.assertIn("4 x 4", self.saved("seed.sparta", start))
        self.assertIn("create_grid 40 40 1\n", (self.root / "in.seed").read_text())
        rows = numpy.loadtxt(self.root / "seed.sparta", skiprows=9)
        self.assertEqual(len(rows), 16000)
        self.assert_close(rows[:, 5].mean(), mean_velocity(start), 1e-4)
        self.assertEqual(self.saved("seed.sparta", start, ParticlesPerCell=160), "")
        self.assertIn("too viscous", self.saved("seed.sparta", start, CellSize=5))


if __name__ == "__main__":
    main()
