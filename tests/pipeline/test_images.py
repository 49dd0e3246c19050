"""Images as the geometry of ELBMSolver."""
import tempfile
import unittest
from pathlib import Path

import numpy
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple
from PIL import Image
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkPolyData

from geometry_support import drawing, image, produce, shaped, solver
from support import field, main, output, status


def pictures(mask):
    """The mask as bright paint, under the name of each kind of file."""
    grey = Image.fromarray(mask * 255)
    palette = Image.fromarray(1 - mask, "P")  # its indices run against its colours
    palette.putpalette([250, 250, 200, 0, 0, 90])
    deep = Image.fromarray(mask.astype(numpy.uint16) * 40000 + 3000)
    black, white = (Image.new("L", grey.size, shade) for shade in (0, 255))
    kinds = {"1": grey.convert("1"), "8": grey, "16": deep, "palette": palette,
             "rgb": palette.convert("RGB"), "rgba": palette.convert("RGBA"),
             "ink": Image.merge("RGBA", [black, black, black, Image.fromarray(255 - mask * 255)]),
             "chalk": Image.merge("LA", [white, grey])}
    return {**{f"{kind}.{suffix}": picture for kind, picture in kinds.items()
               for suffix in ("png", "tif")}, "8.jpg": grey, "rgb.jpg": kinds["rgb"]}


class Formats(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_a_drawing_is_the_same_in_every_kind_of_file(self):
        mask = drawing()
        gap = field(solver(image(mask)), "ReferenceLength")
        for name, picture in pictures(mask).items():
            path = str(self.folder / name)
            picture.save(path)
            # GDAL's and the TIFF reader put the first row at the bottom; the others at the top.
            readers = []
            if hasattr(simple, "GDALRasterReader"):  # conda-forge's ParaView has none
                readers.append((simple.GDALRasterReader(FileName=[path]), mask))
            if name.endswith("png"):
                readers.append((simple.PNGSeriesReader(FileNames=[path]), mask[::-1]))
            elif name.endswith("jpg"):
                readers.append((simple.JPEGSeriesReader(FileNames=[path]), mask[::-1]))
            elif name in ("8.tif", "16.tif", "palette.tif", "rgb.tif", "rgba.tif"):
                readers.append((simple.TIFFReader(FileName=path), mask))
            for reader, expected in readers:
                with self.subTest(name=name, reader=reader.GetXMLName()):
                    flow = solver(reader)
                    assert_array_equal(shaped(flow), expected)
                    self.assertAlmostEqual(field(flow, "ReferenceLength") / gap, 1, 12)

    def test_a_volume_is_the_same_as_a_stack_raw_or_vti(self):
        z, y, x = numpy.mgrid[:8, :9, :12]
        mask = ((x - 5) ** 2 + (y - 3) ** 2 + z ** 2 < 14).astype(numpy.uint8)
        for top in (1, 255):
            stem = str(self.folder / f"top{top}")
            pages = [Image.fromarray(page) for page in mask * top]
            pages[0].save(stem + ".tif", save_all=True, append_images=pages[1:])
            slices = [f"{stem}_{i}.tif" for i in range(len(pages))]
            for page, path in zip(pages, slices):
                page.save(path)
            (mask * top).tofile(stem + ".raw")
            readers = [simple.TIFFReader(FileName=stem + ".tif"),
                       simple.TIFFSeriesReader(FileNames=slices, ReadAsImageStack=1),
                       simple.ImageReader(FileNames=[stem + ".raw"], DataScalarType="unsigned char",
                                          DataExtent=[0, 11, 0, 8, 0, 7])]
            for on_cells in (False, True):
                path = f"{stem}{on_cells}.vti"
                simple.SaveData(path, image(mask * top, on_cells), DataMode="Binary")
                readers.append(simple.OpenDataFile(path))
            for reader in readers:
                with self.subTest(top=top, reader=reader.GetXMLName()):
                    assert_array_equal(shaped(solver(reader)), mask)


class Samples(unittest.TestCase):
    def test_the_threshold_parts_noisy_scans_at_any_level(self):
        random = numpy.random.default_rng(1)
        mask = drawing()
        for _ in range(8):
            base, contrast = random.uniform(-1e4, 1e4), 10 ** random.uniform(-3, 4)
            scan = base + contrast * (mask + random.normal(0, 0.08, mask.shape))
            scan[0, 0] = base + 4 * contrast  # a speck of metal
            assert_array_equal(shaped(solver(image(scan))), mask)
            assert_array_equal(shaped(solver(image(-scan), SolidIs="Dark")), mask)

    def test_array_and_threshold_can_be_chosen(self):
        ramp = numpy.mgrid[:10, :6][0] - 6.0
        flow = solver(image(numpy.zeros((10, 6)), height=ramp), MaskArray="height", Threshold=0)
        self.assertEqual(shaped(flow).sum(), 30)
        self.assertAlmostEqual(field(flow, "Threshold"), -1.5)
        self.assertIn("Threshold = 0 is not used", str(flow.Warnings))
        flow.Thresholding = "Manual"
        self.assertEqual((shaped(flow).sum(), str(flow.Warnings)), (18, ""))

    def test_the_result_lies_over_the_image_in_metres(self):
        for on_cells, start in ((False, -1), (True, 0)):
            flow = solver(image(drawing(), on_cells, spacing=(2, 2, 5)), Scale=1e-7)
            assert_allclose(numpy.array(output(flow).GetBounds()) * 1e7,
                            [start, start + 74, start, start + 42, 0, 0], atol=1e-9)
        part = solver(simple.ExtractSubset(Input=image(drawing()), VOI=[5, 30, 1, 18, 0, 0]))
        assert_array_equal(shaped(part), drawing()[1:19, 5:31])
        self.assertAlmostEqual(output(part).GetBounds()[0] * 1e7, 4.5)

    def test_a_drawing_may_lie_in_any_plane_or_run_backwards(self):
        mask = drawing()
        for plane, turned in (("xz", mask[:, None, :]), ("yz", mask[:, :, None])):
            flow = solver(image(turned))
            assert_array_equal(shaped(flow), mask)
            self.assertIn(f"{plane} plane", str(flow.Warnings))
        assert_array_equal(shaped(solver(image(mask[None], on_cells=True))), mask)
        assert_array_equal(shaped(solver(image(mask, spacing=(1, -1, 1)))), mask[::-1])

    def test_a_walls_array_may_be_on_the_points_of_a_mask_on_cells(self):
        data = output(image(drawing(), on_cells=True))
        corners = numpy_to_vtk(280.0 + numpy.indices((22, 38)).sum(0).ravel(), deep=True)
        corners.SetName("T")
        data.GetPointData().AddArray(corners)
        flow = solver(produce(data), Model="Kinetic", WallTemperatureArray="T")
        solid = drawing() == 1
        assert_allclose(shaped(flow, "Temperature")[solid],
                        281 + numpy.indices(solid.shape).sum(0)[solid])

    def test_a_result_serves_as_a_mask(self):
        assert_array_equal(shaped(solver(solver(image(drawing())), Scale=1)), drawing())

    def test_each_fault_is_named(self):
        mask = drawing()
        blocked, pinched, spoilt = mask.copy(), mask.copy(), mask.astype(float)
        blocked[:, 30] = pinched[:9, 30] = pinched[9:, 31] = 1
        spoilt[4, 7] = numpy.nan
        bare = vtkImageData()
        bare.SetDimensions(5, 5, 1)
        for cause, source, properties in [
            ("no gas path from inlet to outlet", image(blocked), {}),
            ("throat thinner than a cell", image(pinched), {}),
            ("all solid", image(mask * 0 + 255), {}),
            ("all solid", image(mask * 0), dict(SolidIs="Dark")),
            ("no wall at all", image(mask * 0), dict(Sides="Periodic")),
            ("holds NaN in 1 sample(s), first at (7, 4, 0)", image(spoilt), {}),
            ("MaskArray = rock is missing", image(mask), dict(MaskArray="rock")),
            ("MaskArray is missing", produce(bare), {}),
            ("WallVelocityArray = u is missing", image(mask), dict(WallVelocityArray="u")),
            ("u has 1 component", image(mask, u=mask), dict(WallVelocityArray="u")),
            ("WallTemperatureArray holds 0", image(mask, t=mask * 300.0 * (mask.cumsum(0) > 1)),
             dict(WallTemperatureArray="t")),
            ("Input is empty", produce(vtkImageData()), {}),
            ("Input is empty", produce(vtkPolyData()), {}),
            ("or a line", image(mask[:1]), {}),
            ("Scale = nan", image(mask), dict(Scale=numpy.nan)),
            ("Scale = 1e-14", image(mask), dict(Scale=1e-14)),
            ("Scale = 1 makes", image(mask), dict(Scale=1, Conditions="Pressures")),
            ("ReferenceLength = -1", image(mask), dict(ReferenceLength=-1)),
        ]:
            with self.subTest(cause=cause):
                flow = solver(source, **properties)
                self.assertIn(cause, status(flow))
                self.assertEqual(output(flow).GetNumberOfCells(), 0)

    def test_an_implausible_size_is_warned_of(self):
        flow = solver(image(drawing()), Scale=1)
        self.assertEqual(status(flow), "")
        self.assertIn("implausible for a micro-device", str(flow.Warnings))
        flow.Scale = 1e-6
        self.assertEqual((status(flow), str(flow.Warnings)), ("", ""))


if __name__ == "__main__":
    main()
