"""The result, the state file and the checkpoints of each version still open, and mean the same."""
import shutil
import tempfile
import unittest
from pathlib import Path

from numpy.testing import assert_allclose
from paraview import simple

from fixtures_support import CHECKPOINTS
from support import cells, column, field, main, output, save, status

VERSIONS = sorted(Path(__file__).parents[1].glob("data/v*"))


class Fixtures(unittest.TestCase):
    def setUp(self):
        self.assertTrue(VERSIONS)
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_a_result_feeds_every_filter_and_writer(self):
        for version in VERSIONS:
            saved = simple.OpenDataFile(str(version / "result.vti"))
            # The slip of the nine velocities, at an accommodation of 0.9.
            assert_allclose(field(simple.ELBMFlowRate(Input=saved), "Q"),
                            1 / 0.12 + 1.5 ** 0.5 * 1.1 / 0.9 + 0.04, 0.03)
            assert_allclose(cells(simple.ELBMKnudsen(Input=saved), "LocalKnudsen"), 0.02, 0.01)
            self.assertEqual(column(simple.ELBMResidualHistory(Input=saved), "Residual")[-1],
                             field(saved, "Residual"))
            seed = simple.ELBMDSMCSeed(Input=saved)
            assert_allclose(cells(seed, "NumberDensity") * 1.380649e-23 * 293.15,
                            cells(saved, "Pressure"), 1e-3)
            particles = simple.ELBMDSMCParticles(Input=seed, ParticlesPerCell=5)
            self.assertEqual(output(particles).GetNumberOfPoints(), 5 * 72)
            for name in ("seed.sparta", "case.foam"):
                path = self.folder / (version.name + name) / name
                self.assertEqual(save(path, seed, ParticlesPerCell=2)[0], "")
                self.assertGreater(len(list(path.parent.iterdir())), 2)
            # As a geometry it is a channel with no solid cell.
            again = dict(Input=saved, Thresholding="Manual", Gas="Nitrogen", Accommodation=0.9,
                         Model="ELBGK")
            assert_allclose(cells(simple.ELBMSolver(Knudsen=0.02, **again), "Velocity"),
                            cells(saved, "Velocity"), atol=0.05 * cells(saved, "Velocity").max())
            sweep = simple.ELBMGeometrySweep(KnudsenRange=[0.02, 0.02], Samples=1, **again)
            assert_allclose(column(sweep, "Q"), field(simple.ELBMFlowRate(Input=saved), "Q"), 0.05)

    def test_a_state_file_gives_the_result_again(self):
        for version in VERSIONS:
            simple.ResetSession()
            simple.LoadState(str(version / "state.pvsm"))
            proxies = [each for each in simple.GetSources().values() if "Status" in dir(each)]
            self.assertEqual([status(each) for each in proxies], [""] * 9)
            saved = simple.OpenDataFile(str(version / "result.vti"))
            velocity = cells(saved, "Velocity")
            assert_allclose(cells(simple.FindSource("ELBMSource1"), "Velocity"), velocity,
                            atol=1e-3 * velocity.max())

    def test_checkpoints_resume(self):
        for version in VERSIONS:
            for name, case in CHECKPOINTS.items():
                with self.subTest(version=version.name, name=name):
                    file = shutil.copy(version / f"{name}.elbm", self.folder)
                    stored = simple.ELBMSource(**case, CheckpointFile=file)
                    self.assertEqual(status(stored), "")
                    self.assertEqual(Path(file).read_bytes(),
                                     (version / f"{name}.elbm").read_bytes())
                    steps = 50 if "Run" in case else 100000
                    whole = dict(case, MaximumSteps=steps, Tolerance=1e-8)
                    velocity = cells(simple.ELBMSource(**whole), "Velocity")
                    resumed = simple.ELBMSource(**whole, CheckpointFile=file)
                    assert_allclose(cells(resumed, "Velocity"), velocity,
                                    atol=1e-7 * velocity.max())

    def test_no_file_names_a_path(self):
        for path in (each for version in VERSIONS for each in version.iterdir()):
            self.assertNotRegex(path.read_bytes(), rb"[\"> ]/(tmp|home|root|work|usr)/", path.name)


if __name__ == "__main__":
    main()
