"""Debian's dsmcFoam runs the exported cases. It takes some bad ones too, so its log is read."""
import numpy
from paraview import simple

from dsmc_support import (AVOGADRO, BOLTZMANN, COUETTE, CUSTOM, ENVIRONMENT, FolderTest,
                          collision_rate, mean_velocity, seed)
from support import cells, field, main


class DsmcFoam(FolderTest):
    def run_case(self, start, per_cell, steps=5):
        """Checks what every case must do. Returns the warnings and a reader of the log."""
        warnings = self.saved("case.foam", start, ParticlesPerCell=per_cell, Steps=steps)
        logged = self.run_foam()
        count = per_cell * len(cells(start, "Density"))
        self.assertEqual(list(logged("Number of dsmc particles")), [count] * steps)
        expected = count / 2 * collision_rate(start) * logged("Time")[0]
        self.assert_close(logged("Collisions")[0], expected, 0.12)
        self.assert_close(logged("Collisions").mean(), expected, 0.06)
        return warnings, logged

    def test_couette_flow_stays_as_it_was_seeded(self):
        start = seed(Knudsen=0.1, Resolution=20, Length=0.25e-6, Drive="Wall", WallSpeed=-150)
        warnings, logged = self.run_case(start, 200, steps=150)
        self.assertEqual(warnings, "")
        mass = field(start, "MolarMass") / AVOGADRO
        numpy.testing.assert_allclose(logged("Average linear momentum") / mass, -75, rtol=0.08)
        self.assert_close(logged("Mass in system")[0],
                          cells(start, "Density").sum() * 5e-8 ** 3, 1e-6)
        result = simple.OpenDataFile(str(self.root / "case.foam"))
        result.UpdatePipeline(logged("Time")[-1])
        low, high = result.CellData["UMean"].GetRange(0)
        numpy.testing.assert_allclose([low, high], cells(start, "Velocity")[[-1, 0], 0], atol=15)

    def test_a_duct_of_a_molecular_gas(self):
        start = seed(Geometry="Duct", Accommodation=0.7, **COUETTE, **CUSTOM)
        _, logged = self.run_case(start, 50)
        numpy.testing.assert_allclose(logged("Average internal energy"), 1.5 * BOLTZMANN * 350,
                                      rtol=0.01)
        self.assert_close(logged("Average linear momentum")[0] / (0.016 / AVOGADRO),
                          mean_velocity(start), 0.1)

    def test_a_cavity_and_a_single_column(self):
        self.run_case(seed(Geometry="Cavity", Gas="Nitrogen", **COUETTE), 200)
        self.run_case(seed(Length=1e-7, Gas="Helium", **COUETTE), 2000)

    def test_mirror_walls_do_not_drag_the_gas(self):
        start = seed(Accommodation=0, Run="Steps", MaximumSteps=0, **COUETTE)
        _, logged = self.run_case(start, 200, steps=20)
        self.assertLess(abs(logged("Average linear momentum")).max(), 1e-3 * 0.04 / AVOGADRO)

    def test_a_case_saved_under_a_space_says_to_move_it_and_then_runs(self):
        self.assertIn("has a space", self.saved("à b/case.foam", seed(**COUETTE), Steps=1))
        moved = (self.root / "à b").rename(self.root / "àb")
        self.printed_by("blockMesh", env=ENVIRONMENT, cwd=moved)
        self.assertRegex(self.printed_by("dsmcFoam", env=ENVIRONMENT, cwd=moved),
                         r"dsmc particles *= 5000\n")

    def test_a_missing_drive_is_named(self):
        for drive, missing in (("Force", "no body force"), ("Pressure", "no pressure boundary")):
            warnings, _ = self.run_case(seed(Drive=drive), 200)
            self.assertIn(missing, warnings)
            self.assertIn(missing, (self.root / "constant/dsmcProperties").read_text())


if __name__ == "__main__":
    main()
