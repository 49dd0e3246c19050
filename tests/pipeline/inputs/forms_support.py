"""One mask or surface, written in every form that is read, by other code than the product's."""
import bz2
import gzip
import struct
import tempfile
import unittest
import warnings
import zlib
from pathlib import Path

import numpy
import tifffile
from PIL import Image

# How each Orientation stores a picture whose top row comes first.
STORED = {1: lambda a: a, 2: lambda a: a[:, :, ::-1], 3: lambda a: a[:, ::-1, ::-1],
          4: lambda a: a[:, ::-1], 5: lambda a: a.swapaxes(1, 2),
          6: lambda a: numpy.rot90(a, 1, (1, 2)), 7: lambda a: a[:, ::-1, ::-1].swapaxes(1, 2),
          8: lambda a: numpy.rot90(a, -1, (1, 2))}


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore")


def random_mask(random):
    """Blocks and specks, with a bar along x that lets gas through and no sealed pocket."""
    shape = random.permutation([6, 9, 10]) + [0, 0, random.integers(0, 4)]
    mask = (random.random(shape) < 0.06).astype(numpy.uint8)
    mask[:2, :, 1:3] = mask[-1, :3] = mask[:, -1] = 1
    mask[3, 3] = 0
    return mask


def volumes(mask, folder):
    """Yields the path, or the list of paths, of each form."""
    nz, ny, nx = mask.shape
    size = f"{nx}x{ny}x{nz}"

    def written(name, data):
        path = folder / name
        data = data.encode() if isinstance(data, str) else data
        path.write_bytes(gzip.compress(data, mtime=0) if name.endswith(".gz") else data)
        return path

    numpy.save(folder / "a.npy", mask > 0)
    numpy.save(folder / "fortran.npy", numpy.asfortranarray(mask.astype(">f4")))
    numpy.savez_compressed(folder / "a.npz", im=mask, voxel=numpy.array(5e-6))
    yield from (folder / name for name in ("a.npy", "fortran.npy", "a.npz"))

    deep = mask.astype(numpy.uint16) * 900 + 300
    yield written(f"a_{size}.raw", mask.tobytes())
    yield written(f"a_{nx}_{ny}_{nz}.raw.gz", mask.tobytes())
    yield written(f"a_{size}_uint16_be.raw", deep.astype(">u2").tobytes())
    yield written(f"a_{size}_float32.raw", (mask - 0.3).astype("<f4").tobytes())

    head = f"NDims = 3\nDimSize = {nx} {ny} {nz}\nElementType = MET_USHORT\n"
    written("b.raw", deep.astype(">u2").tobytes())
    written("b.zraw", zlib.compress(deep.tobytes()))
    yield written("big.mhd", head + "ElementByteOrderMSB = True\nElementDataFile = b.raw\n")
    yield written("packed.mhd", head + "CompressedData = True\nElementDataFile = b.zraw\n")
    yield written("a.mha", (head + "ElementDataFile = LOCAL\n").encode() + deep.tobytes())
    head = f"NRRD0004\ntype: unsigned short\ndimension: 3\nsizes: {nx} {ny} {nz}\nendian: big\n"
    for encoding, pack in dict(raw=bytes, gzip=gzip.compress, bzip2=bz2.compress).items():
        yield written(f"{encoding}.nrrd", f"{head}encoding: {encoding}\n\n".encode()
                      + pack(deep.astype(">u2").tobytes()))
    yield written("a.nhdr", head + "encoding: raw\ndata file: b.raw\n")
    # Its rows run along -y, and its columns along x.
    yield written("turned.nrrd", f"NRRD0004\ntype: uint8\ndimension: 3\nsizes: {ny} {nx} {nz}\n"
                  "space directions: (0,-1,0) (1,0,0) (0,0,1)\nencoding: gz\n\n".encode()
                  + gzip.compress(mask[:, ::-1].swapaxes(1, 2).tobytes()))
    yield written("turned.mha", f"NDims = 3\nDimSize = {nz} {ny} {nx}\nElementType = MET_UCHAR\n"
                  "TransformMatrix = 0 0 1 0 1 0 -1 0 0\nElementDataFile = LOCAL\n".encode()
                  + mask[:, :, ::-1].T.tobytes())

    values = "\n".join(map(str, mask.ravel())) + "\n"
    yield written(f"a_{size}.dat", values)
    yield written("sized.txt", f"{nx} {ny} {nz}\n{values}")
    rows = [(x / 2, y / 2, z / 2, mask[z, y, x]) for x, y, z in numpy.ndindex(nx, ny, nz)]
    yield written(f"places_{size}.csv", "x,y,z,solid\n" + "".join(
        f"{2 * x},{2 * y},{2 * z},{value}\n" for x, y, z, value in rows))
    yield written(f"commas_{size}.csv", "\ufeffProbe 7\r\nWert;Z;Y;X\r\n" + "".join(
        f"{value};{2 * z};{2 * y};{2 * x}\r\n".replace(".", ",") for x, y, z, value in rows))

    pages = mask[:, ::-1]
    grey = dict(photometric="minisblack")
    for tag, stored in STORED.items():
        tifffile.imwrite(folder / f"turned{tag}.tif", stored(pages), **grey,
                         extratags=[(274, "H", 1, tag, False)])
        yield folder / f"turned{tag}.tif"
    colours = numpy.zeros((3, 256), numpy.uint16)
    colours[:, 0] = 60000
    for name, (data, options) in {
            "bits": (pages > 0, grey),
            "big": (pages.astype(numpy.int16) * 2000 - 1000, dict(byteorder=">", **grey)),
            "tiles": (pages * 0.5, dict(tile=(16, 16), bigtiff=True, compression="zlib", **grey)),
            "white": ((1 - pages) * numpy.uint16(60000), dict(photometric="miniswhite")),
            "palette": (1 - pages, dict(colormap=colours)),
            "alpha": (numpy.stack([pages * 255, pages * 0 + 255], -1),
                      dict(extrasamples=["unassalpha"], planarconfig="contig", **grey)),
            "planes": (numpy.stack([pages * 255] * 3, 1),
                       dict(photometric="rgb", planarconfig="separate")),
            "imagej": (numpy.stack([pages, 0 * pages], 1),
                       dict(imagej=True, metadata=dict(axes="ZCYX"))),
            "directory": (pages, dict(imagej=True, truncate=True, metadata=dict(axes="ZYX"))),
            "ome": (numpy.stack([pages, 0 * pages]), dict(ome=True, metadata=dict(axes="CZYX"))),
    }.items():
        tifffile.imwrite(folder / f"{name}.tif", data, **options)
        yield folder / f"{name}.tif"
    for compression, data in dict(tiff_lzw=deep[:, ::-1], packbits=pages, group4=pages > 0).items():
        first, *rest = map(Image.fromarray, data)
        first.save(folder / f"{compression}.tif", save_all=True, append_images=rest,
                   compression=compression)
        yield folder / f"{compression}.tif"

    for suffix in ("png", "bmp"):
        (folder / suffix).mkdir()
        for number, page in enumerate(pages, 7):
            Image.fromarray(page * 255).save(folder / suffix / f"slice{number}.{suffix}")
    (folder / "png" / "scan.txt").write_text("40 kV")
    yield folder / "png"
    yield sorted((folder / "bmp").iterdir())


def surfaces(triangles, folder):
    """Yields the path of each form."""
    facet = "facet normal 0 0 0\nouter loop\n" + "vertex %r %r %r\n" * 3 + "endloop\nendfacet\n"
    facets = [facet % tuple(each.ravel().tolist()) for each in triangles]
    count = len(triangles)
    points = [" ".join(map(repr, each)) for each in triangles.reshape(-1, 3).tolist()]
    binary = b"solid, as some programs begin".ljust(80) + struct.pack("<I", count) + b"".join(
        struct.pack("<12x9f2x", *each.ravel()) for each in triangles)
    ply = (f"ply\nformat %s 1.0\nelement vertex {3 * count}\nproperty float x\nproperty float y\n"
           f"property float z\nelement face {count}\nproperty list uchar int vertex_indices\n"
           "end_header\n")
    for name, data in {
            "binary.stl": binary,
            "packed.stl.gz": gzip.compress(binary, mtime=0),
            "named.stl": f"solid Микроканал vertex\n{''.join(facets)}endsolid 流路\n",
            "windows.STL": f"\ufeffsolid\n{''.join(facets)}endsolid".upper().replace("\n", "\r\n"),
            "patches.stl": f"solid inlet\n{facets[0]}endsolid inlet\n"
                           f"solid wall\n{''.join(facets[1:])}endsolid wall\n",
            "a.obj": "".join(f"v {each}\n" for each in points) + "".join(
                f"f {3 * i + 1}//1 {3 * i + 2}//1 {3 * i + 3}//1\n" for i in range(count)),
            "text.ply": ply % "ascii" + "".join(f"{each}\n" for each in points) + "".join(
                f"3 {3 * i} {3 * i + 1} {3 * i + 2}\n" for i in range(count)),
            "big.ply": (ply % "binary_big_endian").encode() + triangles.astype(">f4").tobytes()
            + b"".join(struct.pack(">B3i", 3, 3 * i, 3 * i + 1, 3 * i + 2) for i in range(count)),
    }.items():
        (folder / name).write_bytes(data.encode() if isinstance(data, str) else data)
        yield folder / name


def damaged(data, random):
    """With a few bytes changed, dropped, repeated or replaced by an extreme number."""
    data = bytearray(data)
    for _ in range(random.integers(1, 4)):
        near_head = random.random() < 0.6
        at = int(random.integers(0, max(1, min(len(data), 300) if near_head else len(data))))
        span = int(random.integers(1, 9))
        data[at:at + span] = [
            random.bytes(span), b"", data[at:at + span] * 2, b"\xff" * span, bytes(span),
            bytes([data[at] ^ 1 << random.integers(8)]) + data[at + 1:at + span] if data else b"",
            [b"-1", b"0", b"nan", b"1e999", b"99999999999", b"\n", b" "][random.integers(7)],
        ][random.integers(7)]
    return bytes(data)
