"""Ends = Vessels, vacuum and the loaded pump, against closed forms and published values."""
import unittest

import numpy
from numpy.testing import assert_allclose

from ends.ends_support import V0, attempt, creeping, rock, said, solve
from support import main

END_LOSS = dict(Channel=8 / (3 * numpy.pi), Tube=3 * numpy.pi / 16)  # in heights
VACUUM = dict(Conditions="Pressures", OutletPressure=0)


def inlet_pressure(delta):
    """Of a tube of 1 um, with delta on its radius."""
    return delta * 22.3e-6 * V0 / 0.5e-6


class Vessels(unittest.TestCase):
    def test_creeping_flow_is_poiseuilles_with_the_end_loss(self):
        for shape, model, knudsen, length in [("Channel", "Kinetic", 0.03, 2),
                                              ("Channel", "ELBGK", 0.002, 2),
                                              ("Channel", "Automatic", 0.01, 10),
                                              ("Tube", "Automatic", 0.01, 2)]:
            with self.subTest(shape=shape, model=model, knudsen=knudsen):
                case = dict(Geometry=shape, Resolution=24, Tolerance=1e-4, **creeping(knudsen))
                endless = solve(Model="Kinetic", Length=1e-6, **case).summary["Q"]
                flow = solve(Ends="Vessels", Model=model, Length=length * 1e-6, **case)
                assert_allclose(flow.summary["Q"], endless * length / (length + END_LOSS[shape]),
                                rtol=0.03)
                self.assertEqual(flow.cells["Pressure"].shape[-2:], (24, 24 * length))
                self.assertNotIn("Ends", said(flow))

    def test_free_molecular_flow_has_clausings_transmission(self):
        for shape, length, clausing in [("Channel", 1, 0.68438), ("Channel", 10, 0.24056),
                                        ("Tube", 0.5, 0.67198)]:
            with self.subTest(shape=shape, length=length):
                flow = solve(Geometry=shape, Length=length * 1e-6, Ends="Vessels", Knudsen=1e9,
                             Resolution=16, Tolerance=1e-4)
                assert_allclose(flow.summary["Transmission"], clausing, rtol=0.015)
                area = flow.ports["inlet"]["Area"]
                assert_allclose(flow.summary["Conductance"],
                                clausing * area * V0 / (2 * numpy.pi ** 0.5), rtol=0.015)

    def test_a_drawing_has_the_built_in_flow(self):
        solid = numpy.ones((14, 24), bool)
        solid[1:-1] = False
        case = dict(Ends="Vessels", Knudsen=0.2, PressureRatio=1.001, Tolerance=1e-4)
        assert_allclose(solve(solid, Scale=1e-6 / 12, **case).summary["MassFlowRate"],
                        solve(Length=2e-6, Resolution=24, **case).summary["MassFlowRate"],
                        rtol=0.01)

    def test_other_ends_say_how_far_they_are_from_vessels(self):
        case = dict(Length=2e-6, Resolution=12, Knudsen=0.05, PressureRatio=1.001, Tolerance=1e-4)
        true = solve(Ends="Vessels", **case).summary["Q"]
        flow = solve(Ends="Reservoir", **case)
        share = float(said(flow).split("passes about ")[1].split("%")[0]) / 100
        self.assertAlmostEqual(share, 1 - flow.summary["Q"] / true, delta=0.08)
        self.assertIn("Ends = Developed", said(solve(Length=1e-6, Knudsen=100)))
        self.assertEqual(said(solve()), "")


class Vacuum(unittest.TestCase):
    def test_tubes_into_vacuum_agree_with_dsmc(self):
        """Varoutis, Valougeorgis, Sazhin and Sharipov, J. Vac. Sci. Technol. A 26, 228 (2008)."""
        for radii, delta, published in [(0, 1, 1.129), (1, 10, 1.062), (0, 100, 1.533)]:
            with self.subTest(radii=radii, delta=delta):
                flow = solve(Geometry="Tube", Length=radii * 0.5e-6, Ends="Vessels", Resolution=16,
                             InletPressure=inlet_pressure(delta), Tolerance=1e-3, **VACUUM)
                assert_allclose(flow.summary["Transmission"], published, rtol=0.03)
                self.assertTrue((flow.cells["Density"] > 0).all())

    def test_a_long_channel_into_vacuum_has_the_limit_of_great_ratios(self):
        case = dict(Length=1e-3, Resolution=12, Conditions="Pressures", InletPressure=1e5)
        assert_allclose(solve(OutletPressure=0, **case).summary["MassFlowRate"],
                        solve(OutletPressure=101, **case).summary["MassFlowRate"], rtol=0.003)

    def test_a_pipe_of_centimetres_draws_no_warning(self):
        flow = solve(Geometry="Tube", Gas="Nitrogen", Height=0.02, Length=0.01, Ends="Vessels",
                     InletPressure=1e-4, Resolution=16, Tolerance=1e-4, **VACUUM)
        assert_allclose(flow.summary["Transmission"], 0.67198, rtol=0.015)
        self.assertEqual(said(flow), "")

    def test_a_run_that_cannot_reach_its_tolerance_stops_and_says_so(self):
        flow = attempt(Geometry="Cavity", Length=1e-6, Drive="Wall", Resolution=4, Knudsen=1,
                       WallSpeed=100, MaximumSteps=3, Tolerance=1e-13)
        self.assertFalse(flow.summary["Converged"])
        self.assertIn("converge", said(flow))


class CutSamples(unittest.TestCase):
    def test_a_cut_sample_has_the_permeability_of_the_mirrored_one(self):
        sample = rock(1)
        for model, knudsen in [("ELBGK", 1e-2), ("ELBGK", 1e-4), ("Kinetic", 1e-2)]:
            with self.subTest(model=model, knudsen=knudsen):
                case = dict(Scale=1e-6, ReferenceLength=8e-6, Model=model, Tolerance=1e-4,
                            **creeping(knudsen))
                mirrored = solve(numpy.hstack([sample, sample[:, ::-1]]), Drive="Force", **case)
                assert_allclose(solve(sample, **case).summary["Permeability"],
                                mirrored.summary["Permeability"], rtol=0.02)
                self.assertNotIn("do not match", said(mirrored))

    def test_joined_faces_that_do_not_match_warn(self):
        flow = attempt(rock(1)[:, :40], Scale=1e-6, Drive="Force", Run="Steps", MaximumSteps=1)
        self.assertRegex(said(flow), r"do not match: \d+% .* mirrored sample")


class Pump(unittest.TestCase):
    def test_a_loaded_pump_has_the_sum_of_its_drives(self):
        for ends, length in [("Developed", 1e-5), ("Vessels", 3e-7)]:
            with self.subTest(ends=ends):
                case = dict(Height=1e-7, Length=length, Collision="Shakhov", Resolution=10,
                            Ends=ends, TemperatureDifference=1, InletPressure=1e5,
                            OutletPressure=1e5 + 20, Tolerance=1e-5)
                creep, back, both = (solve(Drive=drive, **case).summary["MassFlowRate"] for drive
                                     in ("ThermalCreep", "Pressure", "PressureAndCreep"))
                self.assertLess(back, -0.1 * creep)
                assert_allclose(both, creep + back, rtol=0.01)


if __name__ == "__main__":
    main()
