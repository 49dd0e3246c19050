"""FlowAxis and Ports: invariance under turning, conservation, and what is refused."""
import tempfile
import unittest
from pathlib import Path

import elbm
import numpy
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple

from ends.ends_support import attempt, said, solve, tee
from geometry_support import box, drawing, image, stl, tube
from support import column, main, output

SLOW = dict(Scale=1e-6, Knudsen=0.05, PressureRatio=1.001)


def three(tap, level=2e3):
    return [dict(Name="supply", At=(0, 3), Pressure=level * 1.001),
            dict(Name="vent", At="+x", Pressure=level), dict(Name="tap", At="+y", **tap)]


def flows(flow):
    return numpy.array([port["MassFlowRate"] for port in flow.ports.values()])


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))


class Axes(Case):
    def test_a_turned_device_has_the_turned_flow(self):
        grains = numpy.random.default_rng(3).random((4, 5, 7)) < 0.1
        for solid, axis, model in [(drawing() > 0, 1, "Kinetic"), (drawing() > 0, 1, "ELBGK"),
                                   (grains, 1, "ELBGK"), (grains, 2, "ELBGK")]:
            with self.subTest(dimension=solid.ndim, axis=axis, model=model):
                plain = solve(solid, Model=model, **SLOW)
                swap = (solid.ndim - 1, solid.ndim - 1 - axis)
                turned = solve(solid.swapaxes(*swap), FlowAxis="XYZ"[axis], Model=model, **SLOW)
                for name in ("MassFlowRate", "Q", "Permeability"):
                    assert_allclose(turned.summary[name], plain.summary[name], rtol=1e-6)
                along = plain.cells["Velocity"][..., 0]
                assert_allclose(turned.cells["Velocity"][..., axis].swapaxes(*swap), along,
                                atol=1e-5 * along.max())

    def test_a_duct_along_y_warns_unless_its_axis_is_given(self):
        duct = stl(self.folder / "duct.stl", box((0, 0, 0), (4, 24, 4)))
        case = dict(Resolution=24, Run="Steps", MaximumSteps=1, Model="ELBGK", **SLOW)
        self.assertRegex(said(attempt(duct, **case)), r"3.2e-11 m\^2.*FlowAxis or Ports")
        self.assertNotIn("FlowAxis", said(attempt(duct, FlowAxis="Y", **case)))


class Ports(Case):
    def test_the_flows_of_three_ports_sum_to_zero_in_both_engines(self):
        found = [flows(solve(tee(), Scale=1e-6, Ports=three(dict(Pressure=1e5), 1e5), Model=model))
                 for model in ("Kinetic", "ELBGK")]
        for each in found:
            self.assertLess(abs(each.sum()), 1e-6 * abs(each).max())
            assert_array_equal(numpy.sign(each), [1, -1, -1])
        assert_allclose(*found, rtol=0.05)

    def test_a_mass_flow_or_a_pump_returns_the_pressure_that_caused_it(self):
        case = dict(Scale=1e-6, Tolerance=1e-5)
        tap = solve(tee(4), Ports=three(dict(Pressure=1999)), **case).ports["tap"]
        speed = -tap["MassFlowRate"] * 8.314462618 / 39.948e-3 * 293.15 / 1999
        for given in (dict(MassFlowRate=tap["MassFlowRate"]), dict(PumpingSpeed=speed)):
            with self.subTest(given):
                found = solve(tee(4), Ports=three(given), **case).ports["tap"]
                self.assertAlmostEqual(found["Pressure"], 1999, delta=1e-3)
                assert_allclose(found["MassFlowRate"], tap["MassFlowRate"], rtol=1e-4)

    def test_a_slanted_cap_has_its_area_and_normal(self):
        angle = numpy.radians(30)
        turn = numpy.array([[numpy.cos(angle), numpy.sin(angle), 0],
                            [-numpy.sin(angle), numpy.cos(angle), 0], [0, 0, 1]])
        part = stl(self.folder / "askew.stl", tube(4, 8, 48) @ turn)
        ports = [dict(At=(0, 0, 0), Pressure=1001), dict(At=8 * turn[0], Pressure=1000)]
        flow = attempt(part, Scale=1e-6, Resolution=10, Ports=ports, MaximumSteps=1)
        for port, sign in zip(flow.ports.values(), (-1, 1)):
            assert_allclose(port["Area"], 4e-12 * numpy.pi, rtol=0.04)
            assert_allclose(port["Normal"], sign * turn[0], atol=1e-4)

    def test_a_saved_result_keeps_its_ports(self):
        flow = solve(tee(3), Scale=1e-6, Ports=three(dict(Pressure=2e3)), Tolerance=1e-3)
        flow.save(self.folder / "tee.vti")
        self.assertEqual(elbm.load(self.folder / "tee.vti").ports, flow.ports)
        table = simple.ELBMPorts(Input=flow.to_proxy())
        assert_array_equal(column(table, "MassFlowRate"), flows(flow))

    def test_the_geometry_filter_numbers_the_openings_that_ports_name(self):
        shown = output(simple.ELBMGeometry(Input=image(tee().astype(numpy.uint8)), Scale=1e-6))
        self.assertEqual(shown.GetNumberOfCells(), tee().size)
        ports = [dict(At=number, Pressure=2e3 + number) for number in (1, 2, 3)]
        flow = attempt(tee(), Scale=1e-6, Ports=ports, MaximumSteps=1)
        assert_array_equal([port["Normal"] for port in flow.ports.values()],
                           [[-1, 0, 0], [1, 0, 0], [0, 1, 0]])

    def test_ports_that_make_no_sense_are_refused_by_name(self):
        held = dict(Name="a", At="-x", Pressure=2e3)
        for ports, cause in [
                ([dict(Name="a", At="-x", MassFlowRate=1e-9)], "no port with a Pressure"),
                ([held, dict(Name="b", At=(0, 3), Pressure=1e3)], '"a".*"b".*on one opening'),
                ([held, dict(Name="b", At="-y", Pressure=1e3)], '"b".*no opening'),
                ([held, dict(Name="b", At="+x", Pressure=1, MassFlowRate=1)], '"b".*just one'),
                ([held, dict(Name="b", At="+x", Pressure=-1)], '"b" with Pressure = -1'),
                ([held, dict(Name="b", At="+x", Presure=1)], '"b" with Presure'),
                ([held, dict(Name="b", At="+x", MassFlowRate=-1)], '"b".*cannot pass')]:
            with self.subTest(cause), self.assertRaisesRegex(elbm.Error, cause):
                attempt(tee(2), Scale=1e-6, Ports=ports, Tolerance=1e-3)


if __name__ == "__main__":
    main()
