"""ParaView's own filters, with their defaults, on a result."""
import tempfile
import unittest
import warnings
from pathlib import Path

import elbm
import numpy
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from support import edited, main, output, source

CELL = 1e-7


def points(proxy):
    return vtk_to_numpy(output(proxy).GetPoints().GetData()).astype(float)


def on_points(proxy, name):
    return vtk_to_numpy(output(proxy).GetPointData().GetArray(name))


def updated(proxy):
    proxy.UpdatePipeline()
    return proxy


def point_data(proxy):
    return updated(simple.CellDatatoPointData(Input=proxy))


def mean_of_gas_round_points(values, solid):
    """NaN at a point that touches no gas."""
    total, count = numpy.pad(values * ~solid, 1), numpy.pad(1.0 * ~solid, 1)
    for axis in range(solid.ndim):
        total, count = (numpy.delete(a, 0, axis) + numpy.delete(a, -1, axis)
                        for a in (total, count))
    return (total / numpy.where(count > 0, count, numpy.nan)).ravel()


def in_solid(places, solid):
    """Whether each place lies in the solid by more than a hundredth of a cell."""
    inside = numpy.ones(len(places), bool)
    for shift in numpy.ndindex(*[2] * solid.ndim):
        cell = places[:, :solid.ndim] / CELL + 0.02 * numpy.array(shift) - 0.01
        inside &= solid[tuple(cell.astype(int).clip(0, numpy.array(solid.shape[::-1]) - 1).T[::-1])]
    return inside


class Filters(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        warnings.simplefilter("ignore", elbm.ResultWarning)
        y, x = numpy.mgrid[:14, :32]
        # A floor, a post, and a fin of one cell with different pressures on its two sides.
        plane = (y < 2) | (numpy.hypot(x - 10, y - 7) < 3) | ((x == 24) & (y < 7))
        z, y, x = numpy.mgrid[:8, :8, :12]
        block = (y < 2) | ((abs(x - 5) < 2) & (z < 4))
        case = dict(Scale=CELL, Knudsen=0.2, Model="Kinetic", Velocities=4, Tolerance=1e-2)
        cls.flows = [elbm.solve(mask, **case) for mask in (plane, block)]

    def each_flow(self):
        for flow in self.flows:
            yield flow, flow.cells["Solid"], updated(flow.to_proxy())

    def test_an_isobar_is_one_line_across_the_gap(self):
        flow = source(Model="Kinetic")
        isobar = simple.Contour(Input=point_data(flow))
        self.assertEqual(isobar.ContourBy.GetArrayName(), "Pressure")
        self.assertEqual(output(isobar).GetNumberOfCells(), 10)
        assert_allclose(points(isobar)[:, 0], 2e-6, rtol=0.01)

    def test_isobars_keep_to_the_gas(self):
        for flow, solid, result in self.each_flow():
            pressures = flow.sections["MeanPressure"]
            levels = numpy.linspace(pressures[-2], pressures[1], 9)
            isobars = simple.Contour(Input=point_data(result), Isosurfaces=levels)
            self.assertGreater(len(points(isobars)), 60)
            self.assertFalse(in_solid(points(isobars), solid).any())
            self.assertFalse(in_solid(points(simple.CellCenters(Input=isobars)), solid).any())

    def test_a_contour_of_solid_lies_on_the_walls(self):
        walls = points(simple.Contour(Input=point_data(self.flows[0].to_proxy()),
                                      ContourBy=["POINTS", "Solid"], Isosurfaces=[0.5])) / CELL
        floor = walls[(walls[:, 0] < 22) & (walls[:, 1] < 3.5)]
        self.assertGreater(len(floor), 20)
        assert_allclose(floor[:, 1], 2, atol=1e-4)

    def test_no_part_of_the_walls_contour_is_hidden(self):
        for _, _, result in self.each_flow():
            walls = output(simple.Contour(Input=point_data(result), ContourBy=["POINTS", "Solid"],
                                          Isosurfaces=[0.5]))
            self.assertGreater(walls.GetNumberOfCells(), 50)
            self.assertFalse(walls.GetCellData().HasAnyGhostBitSet(0xff))

    def test_a_result_of_the_first_version_has_isobars_and_streamlines_too(self):
        saved = Path(__file__).parents[2] / "data" / "v0.1" / "result.vti"
        converted = point_data(simple.OpenDataFile(str(saved)))
        self.assertEqual(simple.StreamTracer(Input=converted).Vectors.GetArrayName(), "Velocity")
        isobar = points(simple.Contour(Input=converted))
        left, right, bottom, top, *_ = converted.GetDataInformation().GetBounds()
        assert_allclose(isobar[:, 0], (left + right) / 2, rtol=0.02)
        self.assertAlmostEqual(numpy.ptp(isobar[:, 1]) / (top - bottom), 1, 5)

    def test_a_walls_points_have_the_values_of_the_gas(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for flow, solid, result in self.each_flow():
            flow.save(folder / "saved.vti")
            for proxy in (result, simple.OpenDataFile(str(folder / "saved.vti"))):
                converted = point_data(proxy)
                for name in ("Pressure", "Density", "Temperature", "Velocity", "HeatFlux"):
                    expected = mean_of_gas_round_points(
                        flow.cells[name].reshape(*solid.shape, -1)[..., 0], solid)
                    found = on_points(converted, name).reshape(len(expected), -1)[:, 0]
                    near = numpy.isfinite(expected)
                    assert_allclose(found[near], expected[near], rtol=1e-9, atol=1e-12)

    def test_a_solid_cell_continues_the_gas_beside_it(self):
        for name in ("Pressure", "Density", "PressureTensor", "HeatFlux"):
            values = self.flows[0].cells[name]
            assert_array_equal(values[1, :22], values[2, :22])
        assert_array_equal(self.flows[0].cells["Velocity"][1], 0)

    def test_streamlines_follow_the_velocity_round_the_solids(self):
        for _, solid, result in self.each_flow():
            for proxy in (result, point_data(result)):
                followed = simple.StreamTracer(Input=proxy).Vectors
                self.assertEqual(followed.GetArrayName(), "Velocity")
            lines = simple.StreamTracer(Input=proxy, IntegrationDirection="FORWARD")
            self.assertTrue(15 < output(lines).GetNumberOfCells() <= 51)
            places, velocity = points(lines), on_points(lines, "Velocity")
            self.assertFalse(in_solid(places, solid).any())
            steps = numpy.diff(places, axis=0)
            along = (steps * velocity[1:]).sum(axis=1) / (
                numpy.linalg.norm(steps, axis=1) * numpy.linalg.norm(velocity[1:], axis=1))
            self.assertGreater(numpy.nanmedian(along), 0.99)

    def test_glyphs_are_arrows_of_the_velocity(self):
        for flow, solid, result in self.each_flow():
            for proxy in (result, point_data(result)):
                glyph = simple.Glyph(Input=proxy)
                arrows = points(glyph).reshape(-1, 31, 3)  # the points of ParaView's arrow
                velocity = on_points(glyph, "Velocity")[::31]
                lengths = numpy.linalg.norm(arrows[:, :, None] - arrows[:, None], axis=3).max(
                    axis=(1, 2))
                self.assertAlmostEqual(lengths.max() / (solid.shape[-1] * CELL), 0.045, delta=0.01)
                self.assertGreater(
                    numpy.corrcoef(lengths, numpy.linalg.norm(velocity, axis=1))[0, 1], 0.999)
                self.assertEqual(glyph.OrientationArray.GetArrayName(), "Velocity")

    def test_a_scripts_glyph_settings_stay(self):
        glyph = simple.Glyph(Input=updated(self.flows[0].to_proxy()), ScaleFactor=1e-7,
                             ScaleArray=["POINTS", "No scale array"])
        self.assertEqual((glyph.ScaleFactor, glyph.ScaleArray[1]), (1e-7, "No scale array"))

    def test_a_clipped_tube_has_a_closed_wall(self):
        tube = updated(source(Geometry="Tube", Model="Kinetic", Resolution=8, Velocities=4,
                              Tolerance=1e-2))
        skin = simple.ExtractSurface(Input=simple.Clip(Input=tube))
        rims = simple.FeatureEdges(Input=skin, BoundaryEdges=1, FeatureEdges=0, NonManifoldEdges=0)
        self.assertGreater(output(skin).GetNumberOfCells(), 500)
        self.assertEqual(output(rims).GetNumberOfCells(), 0)

    def test_slices_and_clips_measure_the_gas(self):
        def size(proxy):
            return output(simple.IntegrateVariables(Input=proxy)).GetCellData().GetArray(
                {3: "Volume", 2: "Area", 1: "Length"}[dimension]).GetValue(0)
        for _, solid, result in self.each_flow():
            half = solid.shape[-1] // 2
            dimension = solid.ndim
            self.assertAlmostEqual(size(simple.Clip(Input=result)) / CELL ** dimension,
                                   (~solid[..., :half]).sum(), 2)
            cut = simple.Slice(Input=result)
            cut.SliceType.Origin = [(half - 0.5) * CELL, 0, 0]
            dimension -= 1
            self.assertAlmostEqual(size(cut) / CELL ** dimension, (~solid[..., half - 1]).sum(), 2)

    def test_a_plot_over_a_line_has_gaps_at_the_solids(self):
        for flow, solid, result in self.each_flow():
            line = simple.PlotOverLine(Input=result)
            gaps = numpy.isnan(on_points(line, "Pressure"))
            self.assertLess((gaps != in_solid(points(line), solid)).mean(), 0.02)

    def test_other_data_is_left_alone(self):
        bare = edited(self.flows[1].to_proxy(), lambda image: image.GetFieldData().Initialize())
        floor = on_points(point_data(bare), "Velocity").reshape(9, 9, 13, 3)[0, 2, 0, 0]
        self.assertAlmostEqual(floor / self.flows[1].cells["Velocity"][0, 2, 0, 0], 0.5)


if __name__ == "__main__":
    main()
