"""SPARTA runs the exported cases. It is not in Debian: the variable SPARTA names the program."""
import re
import unittest
from pathlib import Path

import numpy
from matplotlib.image import imread
from paraview import simple

from dsmc_support import COUETTE, CUSTOM, SPARTA, FolderTest, collision_rate, mean_velocity, seed
from support import cells, column, field, main

SLIP = dict(Knudsen=0.05, Resolution=20)


def thermal_speed(proxy):
    return field(proxy, "Knudsen") * 1e-6 * field(proxy, "MeanPressure") / field(proxy, "Viscosity")


@unittest.skipUnless(SPARTA, "the variable SPARTA does not name a program")
class Sparta(FolderTest):
    def run_case(self, start, name="seed", **properties):
        """Checks what every case must do, and returns the columns of the log."""
        self.warnings = self.saved(f"{name}.sparta", start, **properties)
        table = self.run_sparta(name)
        if properties.get("Form") != "Cells":
            self.assertNotIn("WARNING", self.log)
            self.assertAlmostEqual(table["c_u"][0], mean_velocity(start), delta=0.05)
        self.step = float(re.search(r"^timestep (\S+)", self.script, re.M)[1])
        self.assert_close(table["Ncoll"][3:].mean(),
                          table["Np"][0] / 2 * collision_rate(start) * self.step, 0.08)
        return table

    def test_every_geometry_drive_and_end_runs(self):
        drives = [COUETTE, dict(Drive="Force"), *(
            dict(Ends=ends) for ends in ("Developed", "Reservoir", "Periodic"))]
        cases = [dict(Geometry="Cavity", **COUETTE), dict(Length=1e-7, **COUETTE)]
        cases += [dict(Geometry=shape, **each) for shape in ("Channel", "Duct") for each in drives]
        for k, case in enumerate(cases):
            for form in ("Particles", "Cells"):
                with self.subTest(form=form, **case):
                    start = seed(PressureRatio=(1.05, 0.95)[k % 2], **case)
                    table = self.run_case(start, Form=form, Steps=20,
                                          ParticlesPerCell=30000 // len(cells(start, "Density")))
                    numpy.testing.assert_allclose(table["Np"], 30000, rtol=0.02)

    def test_couette_flow_starts_steady_with_the_solvers_viscosity(self):
        start = seed(Knudsen=0.05, Resolution=45, Length=2e-7, **COUETTE)
        table = self.run_case(start, ParticlesPerCell=400, Steps=2500)
        numpy.testing.assert_allclose(table["c_u"], 50, rtol=0.05)  # half the wall's, by symmetry
        # Navier-Stokes with the BGK slip length of 1.016 mean free paths at each wall.
        stress = field(start, "Viscosity") * 100 / 1e-6 / (1 + 2 * 1.016 * 0.05)
        # SPARTA samples just after the collisions, when the stress has lost half a step's worth.
        stress *= 1 - self.step / 2 * field(start, "MeanPressure") / field(start, "Viscosity")
        self.assert_close(-table["c_pxy"].mean(), stress, 0.05)

    def settled(self, start, steps):
        """The mean velocity in the second half of a run, which must keep its mass."""
        table = self.run_case(start, Steps=steps,
                              ParticlesPerCell=48000 // len(cells(start, "Density")))
        self.assert_close(table["Np"][50:].mean(), table["Np"][0], 0.02)
        return table["c_u"][50:].mean()

    def test_a_force_gives_the_flow_of_kinetic_theory(self):
        start = seed(Drive="Force", Length=0.2e-6, PressureRatio=0.98, Accommodation=0.6, **SLIP)
        sweep = simple.ELBMKnudsenSweep(KnudsenRange=[0.05, 0.1], Samples=2, Resolution=10,
                                        Model="ELBGK", Drive="Force", Accommodation=0.6)
        flux = (column(sweep, "QReference")[0] * field(start, "PressureDrop") / 0.2
                / thermal_speed(start))
        self.assert_close(self.settled(start, 2500), flux / cells(start, "Density").mean(), 0.05)

    def test_developed_ends_hold_the_flow_in_both_directions(self):
        for ratio in (1.18, 0.85):
            start = seed(Length=1.5e-6, PressureRatio=ratio, **SLIP)
            self.assert_close(self.settled(start, 1000), mean_velocity(start), 0.06)

    def test_reservoirs_effuse_between_mirrors(self):
        start = seed(Ends="Reservoir", Knudsen=10, Length=0.4e-6, PressureRatio=1.5,
                     Accommodation=0)
        effusion = (field(start, "PressureDrop") / field(start, "MeanPressure")
                    * thermal_speed(start) / (2 * numpy.pi ** 0.5))
        self.assert_close(self.settled(start, 300), effusion, 0.04)

    def test_a_molecular_gas_keeps_its_temperature_in_both_forms(self):
        for gas in (dict(Gas="Nitrogen"), CUSTOM, {**CUSTOM, "InternalDegreesOfFreedom": 1}):
            start = seed(Drive="Wall", **gas)
            for form in ("Particles", "Cells"):
                table = self.run_case(start, Form=form, ParticlesPerCell=400, Steps=60)
                numpy.testing.assert_allclose(table["c_t"], field(start, "MeanTemperature"), 0.02)
                self.assertEqual("holds no internal" in self.warnings,
                                 form == "Particles" and gas.get("InternalDegreesOfFreedom") != 1)

    def test_the_cells_form_puts_each_cell_in_its_place(self):
        start = seed(Geometry="Duct", Resolution=4, PressureRatio=1.5)
        self.run_case(start, Form="Cells", ParticlesPerCell=10000, Steps=4)
        rows = numpy.loadtxt(self.root / "seed.flow", skiprows=9 + 9 + len(
            numpy.loadtxt(self.root / "seed.sparta", skiprows=2)))
        cell = (rows[:, 1:4] // 2.5e-7 @ [1, 4, 16]).astype(int)
        density, speed = (numpy.bincount(cell, rows[:, k]) / numpy.bincount(cell) for k in (4, 5))
        numpy.testing.assert_allclose(density, cells(start, "NumberDensity"), rtol=0.05)
        self.assertGreater(numpy.corrcoef(speed, cells(start, "Velocity")[:, 0])[0, 1], 0.8)

    def test_a_files_name_stays_text(self):
        start = seed()
        for name in ("débit 1", "l'eau #2 ${x} $y &", '"50%" *'):
            for form in ("Particles", "Cells"):
                self.run_case(start, name, Form=form, ParticlesPerCell=200, Steps=10)

    def test_the_example_measures_what_the_seed_saves(self):
        example = Path(__file__).resolve().parents[3] / "examples/dsmc_couette.py"
        printed = self.printed_by("pvpython", example, ".", "50")
        steps = dict(re.findall(r"^(\w+): mean velocity within 5% at step (\d+)", printed, re.M))
        self.assertGreater(int(steps["rest"]), 500)
        self.assertEqual((steps["maxwellian"], steps["anisotropic"]), ("0", "0"))
        pixels = imread(self.root / "dsmc_couette.png")[..., :3]
        self.assertGreater((numpy.ptp(pixels, axis=2) > 0.1).mean(), 0.005)


if __name__ == "__main__":
    main()
