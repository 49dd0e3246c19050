"""ELBMSource and ELBMKnudsenSweep as a script sees them."""
import math
import unittest

import numpy
from paraview import simple

from support import cells, column, field, main, output, source, status


class Source(unittest.TestCase):
    def test_output_has_the_promised_form(self):
        flow = source(Geometry="Duct", Width=2e-6, Drive="Force")
        image = output(flow)
        self.assertEqual(image.GetExtent(), (0, 40, 0, 10, 0, 20))
        numpy.testing.assert_allclose(image.GetBounds(), (0, 4e-6, 0, 1e-6, 0, 2e-6), rtol=1e-12)
        for name, width in dict(Density=1, Velocity=3, Pressure=1, Temperature=1,
                                PressureTensor=6, Solid=1).items():
            self.assertEqual(cells(flow, name).size, 8000 * width)
        self.assertEqual((field(flow, "Converged"), field(flow, "Model")), (1, "ELBGK"))
        self.assertLessEqual(field(flow, "Residual"), 1e-6)
        self.assertEqual((status(flow), str(flow.Warnings)), ("", ""))

    def test_every_gas_obeys_its_own_gas_law(self):
        molar = dict(Argon=39.948, Helium=4.002602, Nitrogen=28.0134, Air=28.9647, Hydrogen=2.01588,
                     CarbonDioxide=44.0095, Oxygen=32, Neon=20.18, Krypton=83.8, Xenon=131.29,
                     Custom=50)
        flow = source(Drive="Wall", Conditions="Pressures", InletPressure=5e5, OutletPressure=3e5,
                      Temperature=350, MolarMass=0.05)
        self.assertEqual(set(flow.Gas.Available), set(molar))
        for gas, grams in molar.items():
            flow.Gas = gas
            numpy.testing.assert_allclose(cells(flow, "Density"),
                                          4e5 * grams / 1000 / (8.314462618 * 350), rtol=1e-6)
            self.assertEqual(field(flow, "Gas"), gas)

    def test_a_custom_gas_has_its_own_viscosity_law(self):
        flow = source(Drive="Wall", WallSpeed=2, Gas="Custom", ReferenceViscosity=1e-5,
                      ReferenceTemperature=100, ViscosityExponent=0.5, Temperature=400)
        stress = -2e-5 * 2 / 1e-6 / (1 + math.sqrt(6) * 0.02)
        numpy.testing.assert_allclose(cells(flow, "PressureTensor")[:, 3], stress, rtol=1e-4)

    def test_every_choice_reaches_the_solver_under_its_name(self):
        for name in ("Drive", "Ends", "Geometry", "Model"):
            flow = source(Model="Kinetic", Resolution=4, Drive="ThermalCreep")
            if name == "Model":
                flow.Drive = "Pressure"
            for choice in flow.GetProperty(name).Available:
                setattr(flow, name, choice)
                self.assertEqual(field(flow, name), choice.replace("Automatic", "Kinetic"))

    def test_heat_flux_and_temperature_reach_the_seed(self):
        flow = source(Drive="HeatTransfer", TemperatureDifference=20, Knudsen=0.001)
        self.assertIn("Set Model = Kinetic or Thermal", status(flow))
        flow.Model = "Automatic"
        for collision, prandtl in (("BGK", 1), ("Gradient", 1), ("Shakhov", 2 / 3)):
            flow.Collision = collision
            numpy.testing.assert_allclose(cells(flow, "HeatFlux")[:, 1],
                                          -22.3e-6 * 520.33 / prandtl * 20 / 1e-6, rtol=0.01)
            self.assertEqual("Prandtl" in flow.Warnings, prandtl == 1)
        covariance = cells(simple.ELBMDSMCSeed(Input=flow), "SeedCovariance")
        numpy.testing.assert_allclose(covariance[::40, :3].mean(1) / 208.132,
                                      numpy.linspace(284.15, 302.15, 10), atol=0.2)

    def test_a_long_channel_gets_stretched_cells(self):
        flow = simple.ELBMSource(Length=1e-3, Knudsen=1, PressureRatio=1.01)
        self.assertEqual(output(flow).GetExtent(), (0, 2250, 0, 45, 0, 0))
        self.assertAlmostEqual(output(flow).GetBounds()[1], 1e-3, 15)
        self.assertAlmostEqual(field(simple.ELBMFlowRate(Input=flow), "Q"), 1.5387, 3)
        self.assertEqual((field(flow, "Model"), str(flow.Warnings)), ("Kinetic", ""))

    def test_bad_input_is_named_and_the_proxy_recovers(self):
        flow = source()
        rate = simple.ELBMFlowRate(Input=flow)
        good = field(rate, "Q")
        for name, bad in [("Knudsen", math.nan), ("Height", -1), ("Resolution", 2 ** 31 - 1),
                          ("Resolution", 100000), ("Temperature", math.inf), ("Threads", -2),
                          ("PressureRatio", 50), ("Geometry", "Cavity"), ("Accommodation", 1.5),
                          ("MaximumSteps", 0), ("Tolerance", 0)]:
            with self.subTest(name=name, bad=bad):
                before = flow.GetProperty(name).GetData()
                setattr(flow, name, bad)
                self.assertIn(name, status(flow))
                self.assertEqual(output(flow).GetNumberOfCells(), 0)
                self.assertIn("upstream", status(rate))
                self.assertEqual(output(rate).GetFieldData().GetNumberOfArrays(), 0)
                setattr(flow, name, before)
                self.assertEqual((status(flow), status(rate)), ("", ""))
                self.assertEqual(field(rate, "Q"), good)

    def test_an_unconverged_run_says_so(self):
        flow = source(Drive="Force", MaximumSteps=20)
        self.assertEqual((field(flow, "Converged"), field(flow, "Steps")), (0, 20))
        self.assertIn("not converged", field(flow, "Warnings"))
        self.assertIn("MaximumSteps = 20", str(flow.Warnings))

    def test_only_the_physics_solves_again(self):
        flow = source()
        progress = []
        algorithm = flow.GetClientSideObject()
        algorithm.AddObserver("ProgressEvent", lambda *_: progress.append(algorithm.GetProgress()))

        def solves(proxy):
            progress.clear()
            proxy.UpdatePipeline()
            return any(0 < share < 1 for share in progress)

        self.assertTrue(solves(flow))
        self.assertEqual(progress, sorted(progress))
        self.assertFalse(solves(simple.CellDatatoPointData(Input=flow)))
        flow.Threads = 2
        self.assertFalse(solves(flow))
        flow.Knudsen = 0.03
        self.assertTrue(solves(flow))

    def test_a_cancelled_run_leaves_the_proxy_usable(self):
        flow = source()
        algorithm = flow.GetClientSideObject()
        observer = algorithm.AddObserver("ProgressEvent", lambda *_: algorithm.SetAbortExecute(1))
        self.assertIn("cancelled", status(flow))
        algorithm.RemoveObserver(observer)
        flow.Knudsen = 0.03
        self.assertEqual((status(flow), field(flow, "Converged")), ("", 1))


class Sweep(unittest.TestCase):
    def test_table_follows_the_closed_form(self):
        sweep = simple.ELBMKnudsenSweep(Model="ELBGK", Drive="Force", KnudsenRange=[0.01, 1],
                                        Samples=3)
        kn = numpy.array([0.01, 0.1, 1])
        numpy.testing.assert_allclose(column(sweep, "Knudsen"), kn, rtol=1e-14)
        numpy.testing.assert_allclose(column(sweep, "Q"), 1 / (6 * kn) + 1.5 ** 0.5 + 2 * kn,
                                      rtol=1e-3)
        numpy.testing.assert_allclose(column(sweep, "QReference"), [17.6933, 2.76864, 1.53868],
                                      rtol=1e-5)
        self.assertAlmostEqual(column(sweep, "QAsymptotic")[2], 2.24212, 5)
        self.assertEqual(list(column(sweep, "Converged")), [1, 1, 1])
        self.assertRegex(str(sweep.Warnings), "^Kn = 0.1 is beyond .* 12%.* 1 more of the samples")
        sweep.Samples = -1
        self.assertIn("Samples = -1", status(sweep))


if __name__ == "__main__":
    main()
