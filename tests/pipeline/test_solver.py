"""Flows in the user's own geometry, and the filters on them."""
import tempfile
import unittest
from pathlib import Path

import numpy
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple
from PIL import Image

from geometry_support import drawing, image, shaped, solver, stl, tube
from support import cells, column, field, main, output, source, status

STEADY = dict(Run="Steady", MaximumSteps=100000, Knudsen=0.02, PressureRatio=1.001)


def channel(gap, length, rim):
    return numpy.pad(numpy.zeros((gap, length), numpy.uint8), [(rim, rim), (0, 0)],
                     constant_values=1)


class Solver(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_a_channels_figures_count_the_solid_where_they_should(self):
        built_in = simple.ELBMFlowRate(Input=source(Drive="Force"))
        mask = channel(10, 40, 5)
        mask[1:3, 5:15] = 0  # a pocket
        flow = solver(image(mask), Drive="Force", **STEADY)
        rate = simple.ELBMFlowRate(Input=flow)
        self.assertEqual(status(rate), "")
        self.assertIn("1 sealed pocket", str(flow.Warnings))
        self.assertEqual((field(rate, "Porosity"), field(rate, "PermeabilityVelocity")),
                         (0.5, "Superficial"))
        self.assertAlmostEqual(field(rate, "SealedPorosity"), 20 / 800)
        assert_allclose(column(rate, "Area"), 1e-6)
        for name, share in dict(Q=1, MassFlowRate=1, Permeability=0.5).items():
            self.assertAlmostEqual(field(rate, name) / field(built_in, name), share, 4)
        self.assertAlmostEqual(
            field(rate, "SuperficialVelocity") / cells(flow, "Velocity")[:, 0].mean(), 1)

    def test_a_section_without_gas_has_the_mean_state(self):
        flow = solver(image(numpy.pad(numpy.zeros((8, 8)), 2, constant_values=1)), Drive="Wall")
        rate = simple.ELBMFlowRate(Input=flow)
        assert_allclose(column(rate, "Area"), [0, 0] + [8e-7] * 8 + [0, 0])
        assert_allclose(column(rate, "MeanPressure"), field(flow, "MeanPressure"), rtol=1e-4)

    def test_the_local_knudsen_number_follows_the_local_gap(self):
        mask = numpy.hstack([channel(16, 40, 1), channel(4, 20, 7)])
        knudsen = simple.ELBMKnudsen(Input=solver(image(mask), ReferenceLength=1e-6, Knudsen=0.05))
        local, regime = shaped(knudsen, "LocalKnudsen"), shaped(knudsen, "Regime")
        assert_allclose(local[1:17, 10], 0.05 * 10 / 16, rtol=1e-3)
        assert_allclose(local[7:11, 55], 0.05 * 10 / 4, rtol=1e-3)
        self.assertEqual((regime[8, 10], regime[8, 55], local[0, 0]), (1, 2, 0))

    def test_solids_are_hidden_also_in_a_saved_result(self):
        for flow in (solver(image(drawing()), **STEADY),
                     source(Geometry="Tube", Model="Kinetic", Resolution=8)):
            path = str(self.folder / "flow.vti")
            simple.SaveData(path, flow)
            saved = simple.OpenDataFile(path)
            for result in (flow, saved, simple.ELBMKnudsen(Input=saved)):
                data = output(result)
                assert_array_equal([data.IsCellVisible(i) for i in range(data.GetNumberOfCells())],
                                   1 - cells(flow, "Solid"))
            live, again = (field(simple.ELBMFlowRate(Input=each), "Q") for each in (flow, saved))
            self.assertAlmostEqual(again / live, 1, 12)

    def test_only_the_physics_and_the_input_solve_again(self):
        shape = simple.Calculator(Input=image(drawing()), Function="mask")
        flow = solver(shape, MaskArray="Result", Tolerance=1e-3, **STEADY)

        def address(proxy):
            proxy.UpdatePipeline()
            kept.append(output(flow).GetCellData().GetArray("Density"))
            return kept[-1].__this__

        kept = []
        first = address(flow)
        self.assertEqual(address(simple.CellDatatoPointData(Input=flow)), first)
        self.assertEqual(address(simple.ExtractSubset(Input=flow, VOI=[2, 9, 3, 9, 0, 0])), first)
        flow.Threads = 2
        self.assertEqual(address(flow), first)
        flow.Knudsen = 0.03
        self.assertNotEqual(address(flow), first)
        shape.Function = "coordsY < 3"
        self.assertEqual(shaped(flow).sum(), 3 * 37)

    def test_the_filters_downstream_follow_a_new_size(self):
        flow = solver(stl(self.folder / "tube.stl", tube(10, 20)), Resolution=6)
        rate = simple.ELBMFlowRate(Input=flow)
        for resolution in (6, 1, 10, 4):
            flow.Resolution = resolution
            self.assertEqual(output(rate).GetNumberOfRows(), 2 * resolution * (resolution > 1))

    def test_each_time_step_of_a_series_is_solved(self):
        paths = [str(self.folder / f"step{i}.png") for i in range(2)]
        for gap, path in zip((6, 8), paths):
            Image.fromarray(channel(gap, 12, 5 - gap // 2) * 255).save(path)
        flow = solver(simple.PNGSeriesReader(FileNames=paths, ReadAsImageStack=0))
        for time, gap in ((0, 6), (1, 8), (0, 6)):
            flow.UpdatePipeline(time)
            self.assertAlmostEqual(flow.FieldData["ReferenceLength"].GetRange()[0] * 1e7, gap)

    def test_a_moving_wall_comes_from_an_array(self):
        mask = channel(10, 6, 2)
        speed = numpy.zeros((*mask.shape, 3))
        speed[-2:, :, 0] = 2
        flow = solver(image(mask, u=speed), Drive="Wall", WallVelocityArray="u", **STEADY)
        expected = shaped(source(Drive="Wall", WallSpeed=2), "Velocity")[:, :6]
        assert_allclose(shaped(flow, "Velocity")[2:-2], expected, atol=1e-4)

    def test_the_sweep_gives_the_klinkenberg_curve(self):
        shared = dict(Model="ELBGK", Drive="Force", KnudsenRange=[0.005, 0.02], Samples=3,
                      PressureRatio=1.00001)
        sweep = simple.ELBMGeometrySweep(Input=image(channel(20, 4, 10)), Scale=5e-8, **shared)
        kn = column(sweep, "Knudsen")
        assert_allclose(column(sweep, "Permeability"),
                        0.5 * 1e-12 / 12 * (1 + 6 * 1.5 ** 0.5 * kn + 12 * kn ** 2), rtol=3e-3)
        self.assertEqual(field(sweep, "Porosity"), 0.5)
        sweep.SolidIs = "Dark"
        sweep.MaskArray = "rock"
        self.assertIn("rock is missing", status(sweep))


if __name__ == "__main__":
    main()
