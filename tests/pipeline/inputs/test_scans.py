"""Labels, thresholds, margins, depth, and scans that ParaView's filters have changed."""
import elbm
import numpy
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple
from PIL import Image

from forms_support import Case
from geometry_support import UNSOLVED, drawing, image, shaped, solver
from support import main, output, status

SLOW = dict(Scale=1e-7, Conditions="Pressures", InletPressure=101335, OutletPressure=101325,
            Model="Kinetic", Velocities=4, Threads=1)


def said(flow):
    assert status(flow) == "", status(flow)
    return str(flow.Warnings)


def rock():
    """A duct with a step, off the middle of its box."""
    solid = numpy.ones((8, 10, 12), numpy.uint8)
    solid[1:6, 3:9] = 0
    solid[1:3, 3:6, 4:7] = 1
    return solid


class Segmentation(Case):
    def test_labels_name_the_gas_and_a_guess_says_so(self):
        labels = numpy.where(drawing(), 1 + (numpy.arange(37) > 20), 3 * (numpy.arange(37) > 9))
        flow = solver(image(labels))
        self.assertIn("4 levels (0, 1, 2, 3), which were split into gas and solid by guess",
                      str(flow.Warnings) + status(flow))
        flow.GasLabels = [0, 3]
        assert_array_equal(shaped(flow), drawing())
        self.assertEqual(said(flow), "")
        flow.GasLabels = [7]
        self.assertIn("holds 7, which no sample of Input has. Choose from its values: 0, 1, 2, 3",
                      status(flow))
        picture = Image.fromarray(labels[::-1].astype(numpy.uint8), "P")
        picture.putpalette([255, 0, 0, 0, 0, 0, 9, 200, 9, 0, 0, 255])
        assert_array_equal(elbm.solve(picture, GasLabels={0, 3}, **UNSOLVED).cells["Solid"],
                           drawing())

    def test_what_is_outside_counts_in_neither_porosity_nor_section(self):
        sample = numpy.ones((12, 4), numpy.uint8)
        sample[3:9] = 0
        alone = elbm.solve(sample, **SLOW).summary
        padded = numpy.pad(sample, ((3, 5), (0, 0)), constant_values=9)
        flow = elbm.solve(padded, OutsideLabels=9, **SLOW)
        flow.save(self.folder / "a.vti")
        for summary in (flow.summary, elbm.load(self.folder / "a.vti").summary):
            assert_allclose([summary["Porosity"], summary["Permeability"]],
                            [0.5, alone["Permeability"]], rtol=1e-6)

    def test_outliers_do_not_capture_the_threshold(self):
        random = numpy.random.default_rng(1)
        mask = numpy.kron(drawing(), numpy.ones((3, 3), numpy.uint8))
        for spoilt in ([65535], [65535, 9000, 9000, 30000], [65535] * 30):
            scan = random.normal(1000 + 400.0 * mask, 20)
            scan[0, :len(spoilt)] = spoilt
            assert_array_equal(shaped(solver(image(scan))), mask)
            assert_array_equal(shaped(solver(image(-scan), SolidIs="Dark")), mask)

    def test_next_to_no_solid_is_warned_of(self):
        speck = numpy.zeros((60, 60), numpy.uint8)
        speck[20:22, 20:22] = 1
        self.assertIn("next to nothing solid", said(solver(image(speck))))

    def test_a_margin_is_warned_of_and_gas_at_leaves_it_out(self):
        page = numpy.pad(drawing(), ((6, 4), (0, 0)))
        flow = solver(image(page))
        self.assertIn("3 separate streams, and 2 of them", said(flow))
        flow.GasAt = [3, 12]
        assert_array_equal(shaped(flow), numpy.pad(drawing(), ((6, 4), (0, 0)), constant_values=1))
        self.assertEqual(said(flow), "")
        for point, cause in (([3, 7], "lies in the solid"), ([3, 70], "outside the box"),
                             ([3], "is not a point")):
            flow.GasAt = point
            self.assertIn(cause, status(flow))


class Size(Case):
    def test_an_etched_drawing_is_the_duct_of_that_depth(self):
        channel = numpy.ones((10, 4), numpy.uint8)
        channel[1:9] = 0
        duct = elbm.solve(numpy.stack([channel] * 5), **SLOW).summary
        for sides in ("Wall", "Periodic"):
            etched = elbm.solve(channel, Depth=5e-7, Sides=sides, **SLOW).summary
            for name in ("MassFlowRate", "Porosity", "Permeability"):
                self.assertAlmostEqual(etched[name] / duct[name], 1, 4, (sides, name))
        self.assertIn("Depth = 5e-07 is not used", said(solver(image(rock()), Depth=5e-7)))

    def test_scale_takes_a_value_for_each_axis(self):
        kinetic = dict(Model="Kinetic", Velocities=4)
        for scales in (dict(Scale=[1e-7, 2e-7, 3e-7]), dict(Stretch=[1, 2, 3])):
            flow = solver(image(rock()), **kinetic, **scales)
            assert_allclose(output(flow).GetSpacing(), [1e-7, 2e-7, 3e-7])
        self.assertEqual(flow.Scale, 1e-7)
        flow = elbm.solve(rock(), **{**UNSOLVED, **kinetic, "Scale": (1e-7, 2e-7, 3e-7)})
        assert_allclose([flow.x[0], flow.y[0], flow.z[0]], [0.5e-7, 1e-7, 1.5e-7])


class Filters(Case):
    def test_a_clip_is_the_piece_that_is_shown(self):
        for on_cells in (True, False):
            for crinkle in (0, 1):
                clip = simple.Clip(Input=image(rock() * 200, on_cells), Crinkleclip=crinkle)
                clip.ClipType.Origin = [8.8, 0, 0]
                kept = 9 if on_cells or not crinkle else 10
                with self.subTest(on_cells=on_cells, crinkle=crinkle):
                    assert_array_equal(shaped(solver(clip)), rock()[..., :kept])

    def test_a_quarter_turn_is_followed_and_another_has_a_remedy(self):
        turned = simple.Transform(Input=image(rock(), True))
        turned.Transform.Rotate = [90, 0, 0]
        flow = solver(turned)
        assert_array_equal(shaped(flow), numpy.rot90(rock(), -1, (0, 1)))
        turned.Transform.Rotate = [30, 0, 0]
        self.assertIn("Apply Resample To Image", status(flow))
        resampled = simple.ResampleToImage(Input=turned, SamplingDimensions=[26, 27, 25])
        flow = solver(resampled, Model="Kinetic", Velocities=4)
        volume = (shaped(flow) == 0).sum() * numpy.prod(output(flow).GetSpacing()) / 1e-21
        self.assertAlmostEqual(volume / (rock() == 0).sum(), 1, delta=0.08)

    def test_what_threshold_hides_is_never_gas(self):
        kept = simple.Threshold(Input=image(rock(), True), Scalars=["CELLS", "mask"])
        kept.LowerThreshold = kept.UpperThreshold = 0
        assert_array_equal(shaped(solver(kept)), rock()[1:6, 3:9])
        kept.LowerThreshold = kept.UpperThreshold = 1
        self.assertIn("what is hidden is never gas", status(solver(kept, MaskArray="mask")))

    def test_the_surface_of_a_scan_says_that_its_mask_is_not_used(self):
        surface = simple.ExtractSurface(Input=image(rock(), True, Solid=rock()))
        self.assertIn("array Solid, from 0 to 1, is not used", said(solver(surface, Resolution=10)))


if __name__ == "__main__":
    main()
