"""Drive = Oscillation, against a separate solve of the Shakhov equation and published damping."""
import tempfile
import unittest
from pathlib import Path

import elbm
import numpy
from numpy.testing import assert_allclose

from ends.ends_support import V0, attempt, said, solve
from support import main

MU = 22.3e-6
# Kn, p / (mu omega), and b and k / omega of a unit area in p / v0: sliding, and then squeezing.
WALL = [(10, 0.1, 0.5621, -0.0140, 0.8620, 0.9067), (10, 1, 0.5267, -0.0117, 1.7602, 10.3200),
        (1, 1, 0.5222, -0.0987, 0.8031, 0.7032), (1, 10, 0.3458, -0.0402, 1.1140, 10.0158),
        (0.1, 1, 0.5294, -0.0895, 1.9174, -0.1521), (0.1, 10, 0.2843, -0.1570, 0.4232, 0.6895),
        (0.1, 100, 0.0967, -0.0575, 1.0479, 10.0841)]
BEAM = dict(Scale=0.25e-6, Drive="Oscillation", MovingBody="1", ReferenceLength=1e-6, Knudsen=1,
            Frequency=1e3, Tolerance=1e-4)


def beam(room=12):
    """Ten gaps wide and one thick, with four cells to the gap."""
    solid = numpy.zeros((4 * room, 4 * (10 + 2 * room)), bool)
    solid[4:8, 4 * room:-4 * room] = True
    return solid


class Oscillation(unittest.TestCase):
    def test_an_oscillating_wall_has_its_damping_and_stiffness(self):
        for knudsen, theta, *figures in WALL:
            pressure = MU * V0 / (knudsen * 1e-6)
            omega = pressure / (MU * theta)
            for motion, expected in (("Slide", figures[:2]), ("Squeeze", figures[2:])):
                with self.subTest(knudsen=knudsen, theta=theta, motion=motion):
                    found = solve(Drive="Oscillation", WallMotion=motion, Knudsen=knudsen,
                                  Frequency=omega / (2 * numpy.pi), Length=1e-6).summary
                    assert_allclose(numpy.array([found["Damping"], found["Stiffness"] / omega])
                                    * V0 / (pressure * 1e-6), expected, rtol=0.015)

    def test_a_slowly_squeezed_gas_is_an_isothermal_spring(self):
        flow = solve(Drive="Oscillation", WallMotion="Squeeze", Frequency=100, Gas="Nitrogen",
                     Knudsen=0.1, ModalMass=1e-9)
        found = flow.summary
        assert_allclose(found["Stiffness"], 10 * found["MeanPressure"], rtol=1e-4)
        assert_allclose(found["QualityFactor"], 200 * numpy.pi * 1e-9 / found["Damping"])
        faster = solve(Drive="Oscillation", WallMotion="Squeeze", Frequency=1e5, Gas="Nitrogen",
                       Knudsen=0.1)
        assert_allclose(found["Damping"], faster.summary["Damping"], rtol=0.01)
        assert_allclose(flow.cells["PressureAmplitude"],
                        found["MeanPressure"] / (200 * numpy.pi * 1e-6), rtol=1e-3)
        assert_allclose(flow.cells["PressurePhase"], numpy.pi / 2, atol=1e-3)

    def test_a_dense_gas_has_stokess_layer(self):
        flow = solve(Drive="Oscillation", Knudsen=1e-3, Frequency=3e6, WallSpeed=2, Length=1e-7)
        depth = (MU / (flow.cells["Density"].mean() * numpy.pi * 3e6)) ** 0.5
        exact = 2 * numpy.sinh((1 + 1j) * flow.y / depth) / numpy.sinh((1 + 1j) * 1e-6 / depth)
        found = flow.cells["VelocityAmplitude"] * numpy.exp(1j * flow.cells["VelocityPhase"])
        assert_allclose(found[:, 0, 0], exact, atol=0.03)

    def test_a_long_beam_has_the_damping_of_gallis_and_torczynski(self):
        flow = solve(beam(), **BEAM)
        assert_allclose(flow.summary["Damping"] / (MU * 1e3), 0.2147, rtol=0.08)
        self.assertEqual(said(flow), "")

    def test_a_mode_from_an_array_is_scaled_to_a_unit_speed_and_resumes(self):
        solid = beam(2)
        rigid = solve(solid, **BEAM).summary
        shape = dict(BEAM, WallVelocityArray=0.001 * solid[..., None] * [0, 1, 0], MovingBody="")
        with tempfile.TemporaryDirectory() as folder:
            shape["CheckpointFile"] = Path(folder, "run.elbm")
            self.assertFalse(attempt(solid, MaximumSteps=3, **shape).summary["Converged"])
            assert_allclose(solve(solid, **shape).summary["Damping"], rigid["Damping"], rtol=1e-3)

    def test_what_is_no_small_oscillation_is_named(self):
        squeeze = dict(Drive="Oscillation", WallMotion="Squeeze", Resolution=8)
        self.assertRegex(said(attempt(WallSpeed=5, **squeeze)), "WallSpeed = 5 .* no small")
        self.assertRegex(said(attempt(Frequency=1e10, **squeeze)), "Frequency = .* cannot hold")
        self.assertRegex(said(attempt(Frequency=1, **squeeze)), "Frequency = 1 .* uncertain by")
        for case, cause in [(dict(WallSpeed=0), "WallSpeed = 0 moves no wall"),
                            (dict(Frequency=0), "Frequency = 0"),
                            (dict(Run="Steps"), "Run = Steps"),
                            (dict(Model="ELBGK"), "Drive = Oscillation .* Model = ELBGK")]:
            with self.assertRaisesRegex(elbm.Error, cause):
                attempt(**squeeze, **case)
        with self.assertRaisesRegex(elbm.Error, r"MovingBody = 7 does not exist.*-y, \+y, 1"):
            attempt(beam(2), **dict(BEAM, MovingBody=7))


if __name__ == "__main__":
    main()
