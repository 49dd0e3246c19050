"""Real gases: conduction, heating and creep against measured properties and kinetic theory."""
import csv
import tempfile
import unittest
import warnings
from pathlib import Path

import elbm
import numpy
from numpy.testing import assert_allclose, assert_array_equal

from support import main

MOLAR_R = 8.314462618
DATA = Path(__file__).parents[2] / "data"
with (DATA / "gases.csv").open() as table:
    GASES = list(csv.DictReader(table))
PLATES = dict(Drive="HeatTransfer", Length=1e-6)
CAVITY = dict(Geometry="Cavity", Length=1e-6, Resolution=6)


def solve(**properties):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", elbm.ResultWarning)
        flow = elbm.solve(Threads=1, **properties)
    assert flow.summary["Converged"] or "MaximumSteps" in properties
    return flow


def warned(flow):
    return flow.summary.get("Warnings", "")


def heat_flux(flow):
    return -flow.cells["HeatFlux"][..., 1].mean()


def gas_constant(flow):
    return MOLAR_R / flow.summary["MolarMass"]


class Properties(unittest.TestCase):
    def test_the_solved_gas_has_the_measured_properties(self):
        for row in GASES:
            with self.subTest(**row):
                case = dict(Gas=row["Gas"], Temperature=float(row["Temperature"]), Knudsen=0.001)
                sheared = solve(**case, Drive="Wall", Length=1e-6, Model="Kinetic")
                assert_allclose(-sheared.cells["PressureTensor"][..., 3].mean() * 1e-6,
                                float(row["Viscosity"]), 0.01)
                heated = solve(**case, **PLATES)
                assert_allclose(heated.summary["HeatCapacity"] / gas_constant(heated),
                                float(row["CpOverR"]), 0.002)
                if row["Conductivity"]:
                    assert_allclose(heat_flux(heated) * 1e-6, float(row["Conductivity"]), 0.01)

    def test_conduction_follows_the_conductivity_across_a_large_difference(self):
        # From 200 to 500 K, over which that of carbon dioxide more than triples.
        for gas in ("CarbonDioxide", "Hydrogen"):
            rows = [row for row in GASES
                    if row["Gas"] == gas and 200 <= float(row["Temperature"]) < 800]
            logarithms = numpy.log([[float(row[key]) for row in rows]
                                    for key in ("Temperature", "Conductivity")])
            within = numpy.log(numpy.arange(200.5, 500))
            integral = numpy.exp(numpy.polyval(numpy.polyfit(*logarithms, 3), within)).sum()
            flow = solve(**PLATES, Gas=gas, Temperature=350, TemperatureDifference=300,
                         Knudsen=5e-4)
            assert_allclose(heat_flux(flow) * 1e-6, integral, 0.01)

    def test_a_custom_gas_takes_its_own(self):
        methane = dict(Gas="Custom", MolarMass=0.01604, ReferenceViscosity=1.1e-5,
                       Conductivity=0.0335, HeatCapacity=2220)
        dense = solve(**methane, **PLATES, Knudsen=0.001)
        assert_allclose(heat_flux(dense) * 1e-6, 0.0335, 0.005)
        assert_allclose([dense.summary["Conductivity"], dense.summary["HeatCapacity"]],
                        [0.0335, 2220])
        self.assertEqual(warned(dense), "")
        for name, value in dict(HeatCapacity=2.22, Conductivity=33.5).items():
            with self.assertRaisesRegex(elbm.Error, f"{name} = {value} .* Give"):
                solve(**{**methane, name: value})

    def test_a_temperature_beyond_the_data_is_warned_of(self):
        self.assertRegex(warned(solve(Gas="Air", Temperature=2000)), "known from 65 to 1500 K")
        self.assertRegex(warned(solve(**PLATES, Gas="Air", Temperature=1400,
                                      TemperatureDifference=600)), "reaches 16.. K")
        self.assertEqual(warned(solve(Gas="Air", Temperature=1400)), "")


class InternalEnergy(unittest.TestCase):
    def test_free_molecules_carry_it_between_plates(self):
        for accommodation in (1, 0.6):
            flow = solve(**PLATES, Gas="Nitrogen", Knudsen=1e4, Accommodation=accommodation)
            atoms = flow.summary["MeanPressure"] * (2 * gas_constant(flow) / 293.15 / numpy.pi)**0.5
            assert_allclose(heat_flux(flow), 1.5 * atoms * accommodation / (2 - accommodation),
                            0.002)

    def test_the_flux_between_plates_is_that_of_dsmc(self):
        for knudsen, difference, flux, _ in numpy.loadtxt(DATA / "plates_sparta.csv", delimiter=",",
                                                          skiprows=1).tolist():
            flow = solve(**PLATES, Gas="Nitrogen", Knudsen=knudsen,
                         TemperatureDifference=difference)
            unit = flow.summary["MeanPressure"] * (2 * gas_constant(flow) / 293.15)**0.5
            assert_allclose(heat_flux(flow) / (unit * difference), flux, 0.03)

    def test_viscous_heating(self):
        for gas, conductivity in dict(Argon=0.0177, Nitrogen=0.0260).items():
            flow = solve(Gas=gas, Temperature=300, Knudsen=0.001, Drive="Wall", WallSpeed=50)
            assert_allclose(flow.cells["Temperature"].max() - 300,
                            flow.summary["Viscosity"] * 50**2 / (8 * conductivity), 0.015)
            self.assertEqual("InternalTemperature" in flow.cells, gas == "Nitrogen")

    def test_shear_heats_the_motion_first(self):
        flow = solve(Gas="Nitrogen", Knudsen=0.02, Drive="Wall", WallSpeed=40, Length=1e-7,
                     Resolution=135)
        middle = {name: values[67, 0] for name, values in flow.cells.items()}
        # Conduction takes heat from both in the ratio of their conductivities, so the internal
        # energy, with 30% of it, gets that share of the work at the rate 3 (T - T_i) p / (5 Z mu).
        lag = 0.3 * 5 * (middle["PressureTensor"][3] / middle["Pressure"])**2
        assert_allclose(1 - middle["InternalTemperature"] / middle["Temperature"], lag, 0.03)

    def test_time_steps_end_where_the_sweeps_do(self):
        case = dict(CAVITY, Resolution=3, Gas="CarbonDioxide", Knudsen=0.4, Model="Thermal",
                    Accommodation=0.8, Drive="ThermalCreep", TemperatureDifference=60)
        steady, stepped = solve(**case), solve(**case, Run="Steps", MaximumSteps=900)
        for name, tolerance in dict(Temperature=0.03, InternalTemperature=0.03,
                                    Velocity=5e-3).items():
            assert_allclose(stepped.cells[name], steady.cells[name], atol=tolerance)

    def test_a_developed_creep_conducts_along_the_channel(self):
        flow = solve(Gas="Nitrogen", Drive="ThermalCreep", Knudsen=0.002)
        assert_allclose(-flow.cells["HeatFlux"][..., 0].mean() * 1e-5, 0.025445, 0.01)

    def test_a_slow_exchange_is_warned_of_where_it_counts(self):
        case = dict(Drive="Wall", Length=1e-6, Knudsen=3, Gas="Hydrogen")
        self.assertIn("rotation of Gas = Hydrogen", warned(solve(**case, WallSpeed=1000)))
        self.assertEqual(warned(solve(**case, WallSpeed=100)), "")


class Automatic(unittest.TestCase):
    def test_a_slow_isothermal_flow_is_that_of_bgk(self):
        for case in (dict(PressureRatio=5, Knudsen=1), dict(CAVITY, Drive="Wall", Knudsen=1)):
            flow = solve(**case, Gas="Air")
            self.assertEqual(flow.summary["Collision"], "BGK")
            assert_array_equal(flow.cells["Velocity"],
                               solve(**case, Gas="Air", Collision="BGK").cells["Velocity"])

    def test_an_explicit_choice_is_told_its_error(self):
        for collision in ("BGK", "Shakhov"):
            for knudsen in (0.001, 1, 1000):
                case = dict(PLATES, Gas="Nitrogen", Knudsen=knudsen)
                flow = solve(**case, Collision=collision)
                told = float(warned(flow).split("is about ")[1].split("% too low")[0])
                assert_allclose(told, 100 - 100 * heat_flux(flow) / heat_flux(solve(**case)),
                                atol=1.5)
        self.assertEqual(warned(solve(**PLATES, Collision="Shakhov")), "")
        self.assertRegex(warned(solve(Gas="Nitrogen", Drive="Wall", WallSpeed=200,
                                      Collision="BGK")), "viscous heating 9.% too high")

    def test_checkpoints_resume_with_the_collision_that_made_them(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        case = dict(CAVITY, Gas="Air", Knudsen=0.5, Drive="HeatTransfer", Tolerance=1e-9)
        for collision in ("BGK", "Rykov"):
            file = str(folder / collision)
            solve(**case, Collision=collision, MaximumSteps=5, CheckpointFile=file)
            resumed = solve(**case, CheckpointFile=file)
            self.assertEqual(resumed.summary["Collision"], collision)
            self.assertEqual("holds a run with" in warned(resumed), collision == "BGK")
            assert_allclose(heat_flux(resumed), heat_flux(solve(**case, Collision=collision)), 1e-7)


if __name__ == "__main__":
    main()
