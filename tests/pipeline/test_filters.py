"""The filters, on a live result, on a saved one and on images that are neither."""
import math
import tempfile
import unittest
from pathlib import Path

import numpy
from paraview import simple

from support import cells, column, edited, field, main, output, source, status

FILTERS = ("ELBMFlowRate", "ELBMKnudsen", "ELBMDSMCSeed")


class Filters(unittest.TestCase):
    def test_flow_rate_agrees_with_the_arrays(self):
        flow = source()
        rate = simple.ELBMFlowRate(Input=flow)
        flux = (cells(flow, "Density") * cells(flow, "Velocity")[:, 0]).reshape(10, 40)
        numpy.testing.assert_allclose(column(rate, "MassFlowRate"), flux.sum(0) * 1e-7, rtol=1e-12)
        numpy.testing.assert_allclose(column(rate, "X"), (numpy.arange(40) + 0.5) * 1e-7)
        self.assertAlmostEqual(field(rate, "Q") / (1 / 0.12 + 1.5 ** 0.5 + 0.04), 1, delta=0.01)
        self.assertAlmostEqual(field(rate, "Permeability") / (field(rate, "Q") * 0.01e-12), 1)

    def test_a_flow_without_a_pressure_drop_has_no_q(self):
        rate = simple.ELBMFlowRate(Input=source(Drive="Wall"))
        self.assertIsNone(output(rate).GetFieldData().GetArray("Q"))
        self.assertGreater(field(rate, "MassFlowRate"), 0)

    def test_knudsen_follows_the_pressure(self):
        flow = source(Knudsen=0.1, PressureRatio=1.2)
        knudsen = simple.ELBMKnudsen(Input=flow)
        local = 0.1 * field(flow, "MeanPressure") / cells(flow, "Pressure")
        numpy.testing.assert_allclose(cells(knudsen, "LocalKnudsen"), local, rtol=1e-12)
        numpy.testing.assert_allclose(cells(knudsen, "MeanFreePath"), local * 1e-6, rtol=1e-12)
        numpy.testing.assert_array_equal(cells(knudsen, "Regime"), 1 + (local >= 0.1))
        self.assertAlmostEqual(field(knudsen, "Knudsen"), 0.1)
        self.assertIsNone(output(flow).GetCellData().GetArray("LocalKnudsen"))

    def test_a_seed_that_is_not_positive_definite_is_limited_and_flagged(self):
        def spoil(image):
            tensor = image.GetCellData().GetArray("PressureTensor")
            tensor.SetComponent(7, 3, 2 * tensor.GetComponent(7, 0))

        seed = simple.ELBMDSMCSeed(Input=edited(source(), spoil))
        self.assertEqual(list(numpy.flatnonzero(cells(seed, "SeedLimited"))), [7])
        self.assertIn("1 of 400 cells", str(seed.Warnings))
        xx, yy, _, xy, _, _ = cells(seed, "SeedCovariance")[7]
        self.assertTrue(0.9 < xy / math.sqrt(xx * yy) < 1)

    def test_a_saved_result_gives_the_same(self):
        for geometry in ("Channel", "Duct"):
            flow = source(Geometry=geometry, Gas="Nitrogen", Knudsen=0.3, Resolution=7)
            with tempfile.TemporaryDirectory() as folder:
                path = str(Path(folder, "résultat 1.vti"))
                simple.SaveData(path, flow)
                saved = simple.OpenDataFile(path)
                saved.UpdatePipeline()
                rates = [simple.ELBMFlowRate(Input=each) for each in (flow, saved)]
                self.assertAlmostEqual(field(rates[1], "Q") / field(rates[0], "Q"), 1, 12)
                self.assertEqual(str(rates[1].Warnings), "")
                for name, array in (("ELBMKnudsen", "GradientKnudsen"),
                                    ("ELBMDSMCSeed", "SeedPrecision")):
                    live, again = (getattr(simple, name)(Input=each) for each in (flow, saved))
                    numpy.testing.assert_allclose(cells(again, array), cells(live, array), 1e-12)

    def test_a_cropped_result_keeps_its_q_and_warns(self):
        flow = source(Drive="Force")
        cropped = simple.ExtractSubset(Input=flow, VOI=[10, 30, 0, 10, 0, 0])
        part = simple.ELBMFlowRate(Input=cropped)
        self.assertAlmostEqual(field(part, "Q"), field(simple.ELBMFlowRate(Input=flow), "Q"))
        self.assertAlmostEqual(column(part, "X")[0] / 1.05e-6, 1)
        self.assertIn("cropped", str(part.Warnings))

    def test_unfit_inputs_are_refused_with_the_cause(self):
        flow = source()
        inputs = {
            "ELBMFormat": simple.Wavelet(),
            "Velocity": edited(flow, lambda i: i.GetCellData().RemoveArray("Velocity")),
            "Density = nan in cell 3": edited(
                flow, lambda i: i.GetCellData().GetArray("Density").SetValue(3, math.nan)),
            "newer": edited(flow, lambda i: i.GetFieldData().GetArray("ELBMFormat").SetValue(0, 9)),
            "MolarMass = 0": edited(
                flow, lambda i: i.GetFieldData().GetArray("MolarMass").SetValue(0, 0)),
        }
        for cause, unfit in inputs.items():
            for name in FILTERS:
                with self.subTest(cause=cause, name=name):
                    self.assertIn(cause, status(getattr(simple, name)(Input=unfit)))


if __name__ == "__main__":
    main()
