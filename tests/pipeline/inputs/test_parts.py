"""CAD surfaces as they are exported: cracked, in patches, open at the ends, or the part itself."""
import itertools
import re

import elbm
import numpy
from numpy.testing import assert_allclose, assert_array_equal

from forms_support import Case
from geometry_support import UNSOLVED, box, prism, shaped, solver, stl, tube
from support import main, output, status

DUCT = box((0, 0, 0), (20, 10, 8))
BLOCK = box((4, 2, 2), (9, 5, 6))


def pipe(outer=12, inner=4, length=12, facets=24):
    """Its wall, along x."""
    outline = [(0, inner), (length, inner), (length, outer), (0, outer)]
    angles = numpy.arange(facets) * 2 * numpy.pi / facets
    grid = numpy.array([[(x, r * numpy.cos(a), r * numpy.sin(a)) for a in angles]
                        for x, r in outline])
    return numpy.array([each for i, j in numpy.ndindex(4, facets) for each in (
        (grid[i - 1, j - 1], grid[i, j - 1], grid[i, j]),
        (grid[i - 1, j - 1], grid[i, j], grid[i - 1, j]))])


class Parts(Case):
    def setUp(self):
        super().setUp()
        self.names = itertools.count()

    def part(self, *bodies):
        return stl(self.folder / f"part{next(self.names)}.stl", numpy.concatenate(bodies))

    def cells(self, *bodies, **properties):
        return shaped(solver(self.part(*bodies), **{"Resolution": 10, **properties}))

    def test_junctions_and_cracks_are_mended(self):
        random = numpy.random.default_rng(1)
        expected = self.cells(DUCT, BLOCK)
        self.assertEqual(expected.sum(), 5 * 3 * 4)
        for crack in (0, 1e-5, 1e-3, 5e-3):
            triangles = []
            for a, b, c in numpy.concatenate([DUCT, BLOCK]):
                cut = a + random.uniform(0.2, 0.8) * (b - a)
                triangles += [(a, cut, c), (cut, b, c)] if random.random() < 0.5 else [(a, b, c)]
            triangles = triangles + random.uniform(-crack, crack, (len(triangles), 3, 3))
            assert_array_equal(self.cells(triangles), expected, f"crack {crack}")

    def test_patches_may_lie_in_several_files(self):
        for number, patch in enumerate((DUCT[:5], DUCT[5:], BLOCK)):
            stl(self.folder / f"{'abc'[number]}.stl", patch)
        for given in (self.folder, list(self.folder.iterdir())):
            flow = elbm.solve(given, Resolution=10, **UNSOLVED)
            solid = flow.cells["Solid"]
            self.assertEqual((solid.shape, solid.sum()), ((8, 10, 20), 60))

    def test_open_ends_are_as_good_as_caps(self):
        wall = tube(10, 20, 24)[:48]
        assert_array_equal(self.cells(wall), self.cells(tube(10, 20, 24)))
        assert_array_equal(self.cells(wall, tube(4, 20, 24)[:48]), self.cells(pipe(5, 2, 20)))
        bent = prism([(0, 0), (10, 0), (10, 4), (4, 4), (4, 10), (0, 10)], 0, 6)[:12]
        expected = numpy.zeros((10, 10, 6))
        expected[4:, 4:] = 1
        assert_array_equal(self.cells(bent), expected)

    def test_a_sheet_within_a_duct_is_refused(self):
        sheet = box((4, 2, 2), (9, 5, 6))[:8]
        self.assertIn("give each wall a thickness", status(solver(self.part(DUCT, sheet))))

    def test_a_bore_is_warned_of_and_the_remedy_solves_it(self):
        flow = solver(self.part(pipe()), Resolution=24)
        self.assertEqual(status(flow), "")
        point = re.search(r"a bore, which was left out.*GasAt = \[(.*?)\]", str(flow.Warnings))[1]
        bore = numpy.pad(self.cells(tube(8, 12, 24), Resolution=8), ((8, 8), (8, 8), (0, 0)),
                         constant_values=1)
        flow.GasAt = [float(each) for each in point.split(",")]
        for flow.GasIs in ("Inside", "Outside"):
            assert_array_equal(shaped(flow), bore)
            self.assertNotRegex(str(flow.Warnings), "bore|streams")

    def test_a_hollow_or_a_post_is_no_bore(self):
        post = pipe(12, 4, 12)[..., [1, 2, 0]]
        for bodies in ((DUCT, BLOCK), (post,)):
            flow = solver(self.part(*bodies), Resolution=10)
            self.assertEqual(status(flow), "")
            self.assertNotIn("bore", str(flow.Warnings))

    def test_cells_stay_cubes_under_a_scale_for_each_axis(self):
        flow = solver(self.part(DUCT * [0.5, 1, 4], BLOCK * [0.5, 1, 4]), Resolution=10,
                      Stretch=[2, 1, 0.25])
        assert_array_equal(shaped(flow), self.cells(DUCT, BLOCK))
        assert_allclose(output(flow).GetSpacing(), 1e-7)


if __name__ == "__main__":
    main()
