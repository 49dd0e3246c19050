"""Closed surfaces as the geometry of ELBMSolver."""
import itertools
import tempfile
import unittest
from pathlib import Path

import numpy
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple

from geometry_support import box, prism, shaped, solver, stl, tube
from support import field, main, output, status


def centres(flow):
    """Those of the cells in the input's units, indexed [z, y, x, axis]."""
    result = output(flow)
    places = numpy.stack(numpy.indices(shaped(flow).shape)[::-1], -1) + 0.5
    return (result.GetOrigin() + places * result.GetSpacing()) / flow.Scale


class Surfaces(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.names = itertools.count()

    def part(self, *bodies, binary=True):
        return stl(self.folder / f"part{next(self.names)}.stl", numpy.concatenate(bodies), binary)

    def test_a_surface_is_the_same_however_it_is_written(self):
        random = numpy.random.default_rng(1)
        # At Resolution 10 the diamond's faces, and the block's, pass through the cells' centres.
        diamond = prism([(0, 5), (5, 0), (10, 5), (5, 10)], 0, 12)
        block = box((3.5, 3.5, 4), (6.5, 5.5, 6.5))
        for unit in (1, 0.1, 1e-6 / 3):
            triangles = numpy.concatenate([diamond, block]) * unit
            mixed = [each[::random.choice([-1, 1])] for each in random.permutation(triangles)]
            flows = [solver(self.part(each, binary=binary), Resolution=10, Scale=1e-7 / unit)
                     for each in (triangles, triangles[:, ::-1], mixed, triangles + 7 * unit)
                     for binary in (True, False)]
            solid = shaped(flows[0])
            self.assertEqual((solid.shape, (solid == 0).sum()), ((10, 10, 12), 50 * 12 - 3 * 2 * 2))
            for flow in flows:
                assert_array_equal(shaped(flow), solid)

    def test_random_convex_bodies_hold_the_right_cells(self):
        random = numpy.random.default_rng(2)
        for _ in range(12):
            frame = numpy.linalg.qr(random.normal(size=(3, 3)))[0] * random.uniform(1, 3, 3)
            flow = solver(self.part(box((-1, -1, -1), (1, 1, 1)) @ frame.T), GasIs="Outside",
                          Resolution=int(random.integers(8, 20)), Padding=[0.2, 0.2, 0.2])
            depth = abs(centres(flow) @ numpy.linalg.inv(frame).T).max(-1) - 1
            clear = abs(depth) > 0.005
            assert_array_equal(shaped(flow)[clear], depth[clear] < 0)

    def test_a_capped_tube_is_open_and_alike_in_every_section(self):
        for resolution, length in ((16, 3), (21, 2.13), (32, 0.77)):
            flow = solver(self.part(tube(1, length), binary=False), Resolution=resolution,
                          Scale=1e-6)
            solid = shaped(flow)
            self.assertEqual(solid.shape, (resolution, resolution, round(length * resolution)))
            assert_array_equal(solid, solid[..., :1].repeat(solid.shape[2], 2))
            self.assertAlmostEqual(1 - solid.mean(), numpy.pi / 4, delta=0.03)
            self.assertAlmostEqual(field(flow, "ReferenceLength") / 1e-6, 1, delta=0.02)
            self.assertNotIn("thin", str(flow.Warnings))

    def test_an_obstacle_gets_gas_around_it(self):
        ball = simple.Sphere(Radius=5, ThetaResolution=48, PhiResolution=48)
        flow = solver(ball, GasIs="Outside", Resolution=10)
        self.assertEqual((shaped(flow).shape, str(flow.Warnings)), ((20, 20, 30), ""))
        self.assertAlmostEqual(shaped(flow).sum() / (numpy.pi / 6 * 1000), 1, delta=0.06)
        flow.Padding = [0, 0, 0]
        self.assertEqual(shaped(flow).shape, (10, 10, 10))

    def test_bodies_unite_where_they_overlap_and_are_hollows_where_they_nest(self):
        bodies = [((0, 0, 0), (16, 10, 10)), ((2, 2, 2), (6, 6, 6)), ((4, 4, 4), (9, 8, 8))]
        expected = numpy.zeros((10, 10, 16))
        expected[2:6, 2:6, 2:6] = expected[4:8, 4:8, 4:9] = 1
        boxes = [simple.Box(Center=(numpy.add(low, high) / 2).tolist(), **{
            axis + "Length": high[i] - low[i] for i, axis in enumerate("XYZ")})
            for low, high in bodies]
        for source in (self.part(*[box(*body) for body in bodies]),
                       simple.GroupDatasets(Input=boxes), simple.AppendDatasets(Input=boxes)):
            assert_array_equal(shaped(solver(source, Resolution=10)), expected)
        pair = solver(simple.AppendGeometry(Input=boxes[1:]), GasIs="Outside", Resolution=6,
                      Padding=[1 / 3] * 3)
        assert_array_equal(shaped(pair), expected[..., :11])

    def test_what_is_thinner_than_a_cell_is_named(self):
        duct = box((0, 0, 0), (20, 10, 10))
        for start in (9.1, 9.4):  # between two centres, and around one
            flow = solver(self.part(duct, box((start, 2, 2), (start + 0.25, 8, 8))), Resolution=10)
            self.assertEqual(status(flow), "")
            self.assertIn("thinner than a cell at Resolution = 10: 0.25", str(flow.Warnings))
        shell = [simple.Sphere(Radius=radius, ThetaResolution=90, PhiResolution=90)
                 for radius in (5, 4.5)]
        flow = solver(simple.GroupDatasets(Input=shell), GasIs="Outside", Resolution=10)
        self.assertRegex(field(flow, "Warnings"), "thinner than a cell .*: 0.5 of one")
        neck = self.part(box((0, 0, 0), (9, 10, 10)), box((11, 0, 0), (20, 10, 10)),
                         box((8, 4.8, 2), (12, 5.2, 8)))
        self.assertRegex(status(solver(neck, Resolution=10)),
                         "no gas path .* throat thinner than a cell .* Resolution to 50")

    def test_each_fault_is_named(self):
        duct = box((0, 0, 0), (20, 10, 10))
        for cause, source, properties in [
            ("has holes, with 3 open edges", self.part(duct[1:]), {}),
            ("has holes, with 6 open edges", self.part(duct[4:]), {}),
            ("odd number of faces", self.part(duct, duct[:1]), {}),
            ("flat along z", simple.Plane(), {}),
            ("only points or lines", simple.Line(), {}),
            ("all solid", self.part(duct), dict(GasIs="Outside", Padding=[0, 0, 0])),
            ("least x is solid", simple.Cone(Direction=[-1, 0, 0], Height=3), dict(Resolution=8)),
            ("Padding = -1", self.part(duct), dict(GasIs="Outside", Padding=[1, -1, 1])),
            ("Resolution = 1 ", self.part(duct), dict(Resolution=1)),
            ("Resolution = 2147483647", self.part(duct), dict(Resolution=2 ** 31 - 1)),
            ("GB of memory", self.part(duct), dict(Resolution=3000)),
            ("thinner than 2 cells along z", self.part(box((0, 0, 0), (9, 9, 0.1))), {}),
            ("WallTemperatureArray = T is missing", self.part(duct),
             dict(WallTemperatureArray="T")),
        ]:
            with self.subTest(cause=cause):
                self.assertIn(cause, status(solver(source, **properties)))

    def test_the_walls_take_the_surfaces_arrays(self):
        warm = simple.Calculator(Input=self.part(tube(10, 20)), ResultArrayName="T",
                                 Function="290 + coordsX")
        moving = simple.Calculator(Input=warm, ResultArrayName="U", Function="iHat * coordsY")
        flow = solver(moving, Resolution=10, Model="Kinetic", WallTemperatureArray="T",
                      WallVelocityArray="U")
        x, y, z = numpy.moveaxis(centres(flow), -1, 0)
        wall = (shaped(flow) == 1) & (numpy.hypot(y, z) < 5.8)
        assert_allclose(shaped(flow, "Temperature")[wall], 290 + x[wall], atol=1e-3)
        assert_allclose(shaped(flow, "Velocity")[wall][:, 0], (5 * y / numpy.hypot(y, z))[wall],
                        atol=0.02)


if __name__ == "__main__":
    main()
