"""Forces and heat on walls, against balances and closed forms."""
import csv
import tempfile
import unittest
from pathlib import Path

import elbm
import numpy
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple

from ends.ends_support import V0, rock, solve
from support import cells, main, output, status

DATA = Path(__file__).parents[2] / "data"


def centred(*shape):
    """The coordinates of cells from the middle of their box."""
    return [axis + 0.5 - count / 2 for axis, count in zip(numpy.indices(shape), shape)]


def ball(radius, *shape):
    return sum(axis ** 2 for axis in centred(*shape)) < radius ** 2


def free_molecular_drag(radius, outer=3, **properties):
    """Of a sphere, over a^2 p U / v0. A still shell of `outer` radii returns molecules to it.

    Those that the sphere sends along a direction at an angle t to its motion give the shell a
    surplus of (<c^2> / <c> + 2 sqrt(pi / 2) / 3) (a / b)^2 U cos(t). That acts as a headwind, which
    adds the share 1.32 (a / b)^2 to the drag.
    """
    half = outer * radius + 1
    sphere, inside = (ball(each, *[2 * half] * 3)[half:, half:] for each in (radius, half - 1))
    flow = solve(sphere | ~inside, Scale=1e-6, Drive="Wall", MovingBody=2, BodyVelocity=(1, 0, 0),
                 Knudsen=1e5, Sides="Symmetry", Tolerance=1e-3, **properties)
    a = (3 * sphere.sum() / numpy.pi) ** (1 / 3)
    return (-4 * flow.bodies["Force"][1, 0] * V0 / (flow.summary["MeanPressure"] * (a * 1e-6) ** 2)
            * (1 - 1.32 * (a / (half - 1)) ** 2))


class Balances(unittest.TestCase):
    def test_the_walls_bear_the_force_that_drives_the_gas(self):
        for solid, case in [(rock(2, 32), dict(Model="Kinetic", Knudsen=0.3, Accommodation=0.8)),
                            (rock(3, 32), dict(Model="ELBGK", FlowAxis="Y")),
                            (ball(4, 12, 12, 12), dict(Response="Linear", Knudsen=1e-4)),
                            (ball(7, 24, 24, 24), dict(Knudsen=0.06))]:
            with self.subTest(case):
                flow = solve(solid, Scale=1e-6, Drive="Force", Sides="Periodic",
                             PressureRatio=1 + 1e-8, **case)
                along = "XY".index(case.get("FlowAxis", "X"))
                drive = (flow.summary["PressureDrop"] * (~flow.cells["Solid"]).mean()
                         * (solid.shape[0] * 1e-6) ** (solid.ndim - 1))
                assert_allclose(flow.bodies["Force"].sum(0), drive * numpy.eye(3)[along], rtol=0,
                                atol=2e-5 * drive)

    def test_a_passage_bears_its_pressure_drop(self):
        for case, area in [(dict(Model="Kinetic"), 1e-6), (dict(Model="ELBGK"), 1e-6),
                           (dict(Geometry="Duct", Width=2e-6, Knudsen=0.1), 2e-12),
                           (dict(Geometry="Tube", Knudsen=0.1), numpy.pi / 4e12)]:
            with self.subTest(case):
                flow = solve(Resolution=12, PressureRatio=1.0001, **case)
                assert_allclose(flow.bodies["Force"][:, 0].sum(),
                                flow.summary["PressureDrop"] * area, rtol=0.005)

    def test_couette_flow_has_its_stress_and_turns_its_work_into_heat(self):
        with (DATA / "channel.csv").open() as table:
            shears = {float(row["Kn"]): float(row["couette_shear"])
                      for row in csv.DictReader(table)}
        for knudsen in (0.01, 1, 100):
            flow = solve(Drive="Wall", WallSpeed=2, Knudsen=knudsen, Tolerance=1e-9)
            force = shears[knudsen] * flow.summary["MeanPressure"] * 2 / V0 * 1e-5
            assert_array_equal(flow.bodies["Name"], ["-y", "+y"])
            assert_allclose(flow.bodies["Force"][:, 0], [force, -force], rtol=0.005)
            assert_allclose(flow.bodies["HeatFlow"], force, rtol=0.005)

    def test_a_hot_body_loses_the_heat_that_the_walls_gain(self):
        solid = ball(4, 20, 20)
        for gas in ("Argon", "Nitrogen"):
            flow = solve(solid, Scale=1e-7, Gas=gas, Drive="HeatTransfer", Knudsen=0.2,
                         WallTemperatureArray=numpy.where(solid, 300, 290.))
            heat = flow.bodies["HeatFlow"]
            assert_array_equal(numpy.sign(heat), [1, 1, -1])
            self.assertLess(abs(heat.sum()), -1e-5 * heat[2])

    def test_free_molecular_plates_exchange_knudsens_heat(self):
        flow = solve(Drive="HeatTransfer", Knudsen=1e4, TemperatureDifference=1)
        flux = flow.summary["MeanPressure"] * V0 / (numpy.pi ** 0.5 * 293.15)
        assert_allclose(flow.bodies["HeatFlow"] / flow.bodies["Area"], [flux, -flux], rtol=0.005)

    def test_a_run_in_time_ends_with_the_steady_loads(self):
        case = dict(Drive="Wall", Knudsen=1, Resolution=4, Length=1e-6, Velocities=4)
        timed = solve(Run="Steps", MaximumSteps=2500, **case)
        assert_allclose(timed.bodies["Force"], solve(**case).bodies["Force"], rtol=0.01)


class Bodies(unittest.TestCase):
    def test_a_spinning_cylinder_has_couettes_torque(self):
        solid = ball(16, 68, 68) | ~ball(32, 68, 68)
        flow = solve(solid, Scale=1e-6, Drive="Wall", MovingBody=2, BodyVelocity=(0, 0, 0),
                     BodySpin=(0, 0, 1e3), Knudsen=1e-3)
        torque = 4 * numpy.pi * 22.3e-6 * 1e3 * 1e-12 / (1 / 16 ** 2 - 1 / 32 ** 2)
        assert_allclose(flow.bodies["Torque"][:, 2], [torque, -torque], rtol=0.02)
        assert_allclose(flow.bodies["Area"], 2e-6 * numpy.pi * numpy.array([32, 16]), rtol=0.01)

    def test_a_dense_kinetic_gas_sees_no_steps_in_a_spinning_wall(self):
        flow = solve(ball(16, 68, 68) | ~ball(32, 68, 68), Scale=1e-6, Drive="Wall", MovingBody=2,
                     BodyVelocity=(0, 0, 0), BodySpin=(0, 0, 1e3), Knudsen=1e-3, Model="Kinetic")
        torque = 4 * numpy.pi * 22.3e-6 * 1e3 * 1e-12 / (1 / 16 ** 2 - 1 / 32 ** 2)
        assert_allclose(flow.bodies["Torque"][:, 2], [torque, -torque], rtol=0.02)

    def test_steps_add_nothing_to_a_free_molecular_torque(self):
        solid = ball(12, 44, 44) | ~ball(20, 44, 44)
        flow = solve(solid, Scale=1e-6, Drive="Wall", MovingBody=2, BodyVelocity=(0, 0, 0),
                     BodySpin=(0, 0, 1e3), Knudsen=1e5, Tolerance=1e-3)
        torque = 2 * numpy.pi ** 0.5 * 12e-6 ** 3 * flow.summary["MeanPressure"] * 1e3 / V0
        assert_allclose(-flow.bodies["Torque"][1, 2], torque, rtol=0.02)

    def test_a_sphere_has_epsteins_drag(self):
        assert_allclose(free_molecular_drag(5, Velocities=4), 13.1653, rtol=0.02)

    def test_turning_or_shifting_a_periodic_sample_keeps_its_loads(self):
        solid = ball(4, 24, 24)
        solid[12:14, 12:21] = True
        case = dict(Scale=1e-6, Drive="Force", Sides="Periodic", PressureRatio=1.0001,
                    ReferenceLength=1e-5, Model="ELBGK")
        plain = solve(solid, **case).bodies
        shifted = solve(numpy.roll(solid, (11, 9), (0, 1)), **case).bodies
        turned = solve(solid.T, FlowAxis="Y", **case).bodies
        size = plain["Force"][0, 0]
        assert_allclose(shifted["Centre"], (plain["Centre"] + [9e-6, 11e-6, 0]) % 24e-6)
        assert_allclose(shifted["Force"], plain["Force"], atol=1e-4 * size)
        assert_allclose(shifted["Torque"], plain["Torque"], atol=1e-9 * size)
        assert_allclose(turned["Force"][:, [1, 0, 2]], plain["Force"], atol=1e-4 * size)
        assert_allclose(turned["Torque"], -plain["Torque"], atol=1e-9 * size)

    def test_the_surface_is_the_smooth_wall_and_sums_to_the_table(self):
        flow = solve(ball(6, 16, 16, 16), Scale=1e-6, Drive="Force", Sides="Periodic",
                     Knudsen=1e-4, Response="Linear")
        loads = simple.ELBMWallLoads(Input=flow.to_proxy())
        sums = simple.IntegrateVariables(Input=loads)
        assert_allclose(cells(sums, "Area"), 4 * numpy.pi * 36e-12, rtol=0.03)
        assert_allclose(cells(sums, "Traction")[0, 0], flow.bodies["Force"][0, 0], rtol=0.005)
        points = output(loads).GetPoints()
        radii = [numpy.linalg.norm(numpy.array(points.GetPoint(k)) - 8e-6)
                 for k in range(points.GetNumberOfPoints())]
        assert_allclose(radii, 6e-6, atol=0.3e-6)

    def test_a_saved_result_keeps_its_loads_and_an_older_one_says_so(self):
        flow = solve(Resolution=4)
        with tempfile.TemporaryDirectory() as folder:
            flow.save(Path(folder, "flow.vti"))
            for name, column in elbm.load(Path(folder, "flow.vti")).bodies.items():
                assert_array_equal(column, flow.bodies[name])
        old = simple.OpenDataFile(str(next(DATA.glob("v0.1/*.vti"))))
        self.assertIn("Solve it again", status(simple.ELBMWallLoads(Input=old)))


if __name__ == "__main__":
    main()
