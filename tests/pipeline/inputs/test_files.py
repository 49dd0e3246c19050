"""The files in which geometry arrives: whole, cut, damaged and too large."""
import gzip
import locale
import os
import resource
import struct
import subprocess
import unittest
import warnings
import zlib

import elbm
import numpy
import tifffile
from elbm import _formats
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple
from PIL import Image
from vtkmodules.util.numpy_support import vtk_to_numpy

from forms_support import Case, damaged, random_mask, surfaces, volumes
from geometry_support import UNSOLVED, box, drawing, shaped, solver
from support import main, output, status

PART = numpy.concatenate([box((0, 0, 0), (4.5, 2.5, 3.5)), box((1, 0.5, 1), (2, 1.5, 3))])


def read(path):
    return _formats.read_for_plugin(bytes(path) + b"\0", (0, 0, 0), "Automatic", "Automatic")


def cells_of(given, **properties):
    """The solid cells, and the warnings."""
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        flow = elbm.solve(given, **{**UNSOLVED, **properties})
    return flow.cells["Solid"], " ".join(str(each.message) for each in said)


class Forms(Case):
    def test_random_masks_come_back_from_every_form_in_python_and_in_the_reader(self):
        for seed in range(2):
            (self.folder / str(seed)).mkdir()
            mask = random_mask(numpy.random.default_rng(seed))
            expected = cells_of(mask)[0]
            assert_array_equal(expected[mask == 1], True)
            reader = simple.ELBMReader()
            flow = solver(reader)
            for given in volumes(mask, self.folder / str(seed)):
                with self.subTest(seed=seed, form=given):
                    if seed == 0:
                        assert_array_equal(cells_of(given)[0], expected)
                    reader.FileNames = list(map(str, numpy.atleast_1d(given)))
                    assert_array_equal(shaped(flow), expected)
                    self.assertEqual(str(reader.Warnings), "")
                    assert_allclose(output(flow).GetSpacing(), 1e-7)

    def test_a_surface_is_the_same_in_every_form_and_locale(self):
        expected = numpy.zeros((7, 5, 9))
        expected[2:6, 1:3, 2:4] = 1
        subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", self.folder / "de_DE"],
                       check=True)
        os.environ["LOCPATH"] = str(self.folder)
        self.addCleanup(os.environ.pop, "LOCPATH")
        self.addCleanup(locale.setlocale, locale.LC_ALL, locale.setlocale(locale.LC_ALL))
        locale.setlocale(locale.LC_NUMERIC, "de_DE")
        for path in surfaces(PART, self.folder):
            with self.subTest(form=path.name):
                assert_array_equal(cells_of(path, Resolution=5)[0], expected)
        self.assertEqual(locale.localeconv()["decimal_point"], ",")

    def test_open_data_file_keeps_paraviews_readers_and_gains_ours(self):
        Image.fromarray(drawing()).save(self.folder / "a.png")
        numpy.save(self.folder / "a.npy", drawing())
        found = {path.name: simple.OpenDataFile(str(path)).GetXMLName() for path in (
            self.folder / "a.png", self.folder / "a.npy", *list(surfaces(PART, self.folder))[:2])}
        picture = "GDALRasterReader" if hasattr(simple, "GDALRasterReader") else "PNGSeriesReader"
        self.assertEqual(found, {"a.png": picture, "a.npy": "ELBMReader",
                                 "binary.stl": "stlreader", "packed.stl.gz": "ELBMReader"})

    def test_a_headers_spacing_and_origin_are_followed(self):
        mask = numpy.stack([drawing()] * 3)
        head = "NRRD0004\ntype: uchar\ndimension: 3\nsizes: 37 21 3\nencoding: raw\n"
        (self.folder / "a.nrrd").write_bytes(
            f"{head}space directions: (1.75,0,0) (0,2,0) (0,0,-3)\nspace origin: (10,20,30)\n\n"
            .encode() + mask.tobytes())
        kinetic = {**UNSOLVED, "Model": "Kinetic", "Velocities": 4}
        flow = elbm.solve(self.folder / "a.nrrd", **kinetic)
        assert_allclose([flow.x[:2], flow.y[:2], flow.z[:2]],
                        1e-7 * numpy.array([[10, 11.75], [20, 22], [24, 27]]))
        tifffile.imwrite(self.folder / "a.tif", mask, imagej=True, resolution=(10, 10),
                         metadata=dict(axes="ZYX", spacing=0.25))
        assert_allclose(read(self.folder / "a.tif")[0].GetSpacing(), [1, 1, 2.5])
        (self.folder / "b.nrrd").write_bytes(
            f"{head}space directions: (0.8,0.6,0) (-0.6,0.8,0) (0,0,1)\n\n".encode()
            + mask.tobytes())
        self.assertIn("oblique", cells_of(self.folder / "b.nrrd")[1])

    def test_colours_are_pictures_and_short_masks_are_not(self):
        picture = Image.fromarray(255 * drawing()[::-1])
        for mode in ("RGB", "RGBA", "LA", "P", "1"):
            assert_array_equal(cells_of(picture.convert(mode))[0], drawing())
        for mode in ("RGB", "RGBA", "LA"):
            assert_array_equal(cells_of(numpy.asarray(picture.convert(mode))[::-1])[0], drawing())
        short = numpy.repeat(drawing()[..., None], 4, 2)
        for mask in (short, short > 0, short * 255):
            assert_array_equal(cells_of(mask)[0], short)

    def test_what_a_raw_file_leaves_open_is_found_or_asked_for(self):
        z, y, x = numpy.mgrid[:10, :12, :30]
        grey = (3000 + 2000 * numpy.sin(x / 5) * numpy.cos(y / 3 + z / 4)).astype(int)
        for kind, shift in ((">u2", 0), ("<u2", 0), ("<i2", -3000), (">f4", 0), ("<i4", 0)):
            (grey + shift).astype(kind).tofile(path := self.folder / "a_30x12x10.raw")
            image, said = read(path)
            assert_array_equal(vtk_to_numpy(image.GetCellData().GetScalars()), grey.ravel() + shift)
            self.assertEqual("big-endian" in said, kind[0] == ">", kind)
        path.write_bytes(grey.astype("<u2").tobytes()[:grey.size])
        self.assertIn("may be cut short", read(path)[1])
        grey.astype("<u2").tofile(path := self.folder / "a_10x12x30.raw")
        self.assertIn("looks scrambled", read(path)[1])
        path = path.rename(self.folder / "a.raw")
        self.assertIn("states no size", read(path)[1])
        reader = simple.ELBMReader(FileNames=str(path), Dimensions=[30, 12, 10], SampleType="int16")
        assert_array_equal(vtk_to_numpy(output(reader).GetCellData().GetScalars()), grey.ravel())

    def test_slices_that_are_missing_or_differ_are_named(self):
        for number in (1, 2, 4):
            Image.fromarray(255 * drawing()).save(self.folder / f"s{number}.png")
        self.assertIn("jump from s2.png to s4.png", cells_of(self.folder)[1])
        Image.fromarray(255 * drawing()[1:]).save(self.folder / "s3.png")
        self.assertRaisesRegex(elbm.Error, "s3.png has 37 x 20", cells_of, self.folder)


class Faults(Case):
    def files(self):
        Image.fromarray(255 * drawing()).save(self.folder / "a.png")
        Image.fromarray(255 * drawing()).save(self.folder / "a.jpg")
        forms = volumes(random_mask(numpy.random.default_rng(5)), self.folder)
        return [each for each in (*forms, *surfaces(PART, self.folder), self.folder / "a.png",
                                  self.folder / "a.jpg")
                if not isinstance(each, list) and each.is_file()]

    def test_a_cut_file_is_refused_by_name(self):
        random = numpy.random.default_rng(6)
        # An OBJ states no size, and the holes that a cut leaves are found in the surface.
        for path in (each for each in self.files() if each.suffix != ".obj"):
            whole, meant = path.read_bytes(), read(path)[0]
            for length in (0, *random.integers(1, len(whole) - 12, 6)):
                path.write_bytes(whole[:length])
                data, said = read(path)
                with self.subTest(form=path.name, length=length):
                    if data and path.suffix == ".tif":  # which may end in bytes that nothing uses
                        assert_array_equal(*(vtk_to_numpy(each.GetCellData().GetArray(0))
                                             for each in (data, meant)))
                    else:
                        self.assertIn(f"{path.name} could not be read", said)
            path.write_bytes(whole)

    def test_a_cut_file_of_paraviews_own_is_refused(self):
        for name, options in (("a.vtk", dict(FileType="Ascii")), ("b.vtk", dict(FileType="Binary")),
                              ("a.vti", dict(DataMode="Ascii"))):
            simple.SaveData(str(path := self.folder / name), simple.Wavelet(), **options)
            path.write_bytes(path.read_bytes()[:path.stat().st_size // 2])
            with self.subTest(name), self.assertRaisesRegex(elbm.Error, f"{name} could not be"):
                cells_of(path)

    def test_damage_gives_data_or_a_named_refusal(self):
        random = numpy.random.default_rng(7)
        for path in self.files():
            whole = path.read_bytes()
            for _ in range(8):
                path.write_bytes(damaged(whole, random))
                data, said = read(path)
                self.assertTrue(data or f"{path.name} could not be read" in said, said)
            path.write_bytes(whole)

    def test_damage_under_a_checksum_is_always_refused(self):
        for path in self.files():
            if path.name in ("a.npz", "a.png", "gzip.nrrd", "bzip2.nrrd", "packed.stl.gz"):
                data = bytearray(path.read_bytes())
                data[90 if path.suffix == ".npz" else -30] ^= 0x10
                path.write_bytes(data)
                self.assertIsNone(read(path)[0], path.name)

    def test_a_word_among_numbers_is_named_and_a_title_is_not(self):
        rows = "0,0,1,1,0\n" * 4
        for head, cause in (("N/A,0,1,1,0", "'n/a'"), ("#DIV/0!,0,1,1,0", "'div/0!'"),
                            ("about 1,0,1,1,0", "'about'"), ("# cut 1 2 3 4", ""), ("Scan 7", ""),
                            ("0,1,2,3,4", "")):
            (path := self.folder / "a.csv").write_text(f"{head}\n{rows}")
            data, said = read(path)
            self.assertIn(cause, said)
            self.assertEqual(data and data.GetDimensions(), None if cause else (6, 5, 1), head)

    def test_a_ply_with_no_corners_is_refused(self):
        path = list(surfaces(PART, self.folder))[-1]
        path.write_bytes(path.read_bytes().replace(b"vertex_indices", b"vertex_indic"))
        self.assertIn("It has no faces", read(path)[1])

    def test_a_refusal_reaches_the_reader_and_empties_it(self):
        numpy.save(path := self.folder / "a.npy", drawing())
        reader = simple.ELBMReader(FileNames=str(path))
        self.assertEqual((status(reader), output(reader).GetNumberOfCells()), ("", drawing().size))
        reader.FileNames = str(self.folder / "none.npy")
        self.assertIn("none.npy could not be read", status(reader))
        self.assertEqual(output(reader).GetNumberOfCells(), 0)

    @unittest.skipUnless(os.path.exists("/proc/self/statm"), "The cap needs Linux.")
    def test_a_size_is_refused_from_the_header(self):
        def chunk(kind, data):
            return struct.pack(">I", len(data)) + kind + data + struct.pack(
                ">I", zlib.crc32(kind + data))

        with open("/proc/self/statm") as sizes:
            used = int(sizes.read().split()[0]) * resource.getpagesize()
        limits = resource.getrlimit(resource.RLIMIT_AS)
        self.addCleanup(resource.setrlimit, resource.RLIMIT_AS, limits)
        resource.setrlimit(resource.RLIMIT_AS, (used + 10 ** 9, limits[1]))
        for side, cause in ((4000, "over the limit of 2,147,483,648"), (900, "GB of memory")):
            with open(self.folder / "a.npy", "wb") as file:
                numpy.lib.format.write_array_header_1_0(
                    file, dict(descr="|u1", fortran_order=False, shape=(side,) * 3))
            for name, data in {
                    "a.npy": (self.folder / "a.npy").read_bytes(),
                    f"a_{side}x{side}x{side}.raw.gz": gzip.compress(bytes(99)),
                    "a.nrrd": f"NRRD0004\ntype: uchar\ndimension: 3\nsizes: {side} {side} {side}\n"
                              "encoding: gzip\n\n".encode() + gzip.compress(bytes(99)),
                    "a.png": b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(
                        ">IIB4x", side * 30, side * 30, 8)) + chunk(b"IDAT", b"")}.items():
                (self.folder / name).write_bytes(data)
                self.assertIn(cause, read(self.folder / name)[1])


if __name__ == "__main__":
    main()
