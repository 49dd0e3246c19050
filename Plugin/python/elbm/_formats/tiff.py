"""TIFF pictures and stacks, through tifffile. Pages stand upright, and follow each other along z.

ImageJ's and OME's descriptions say which pages are channels or times, and how far apart the slices
lie. The spacing is in widths of a pixel, so that Scale is that width in every picture.
"""
import io
import logging
import math
import re
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy

from . import pictures
from .files import Refusal, Request, by, filled, is_packed, require_room, size_of
from .scan import MASK, PALETTE_INDEX, Scan

_NONE, _LZW, _DEFLATE, _OLD_DEFLATE, _PACKBITS = 1, 5, 8, 32946, 32773  # Compression
_WHITE_IS_ZERO, _BLACK_IS_ZERO, _RGB, _PALETTE = range(4)  # PhotometricInterpretation
_ALPHAS = (1, 2)  # ExtraSamples
_MOST_CHANNELS = 4
_CUT = "It is cut short or damaged: {}. Copy it or save it again."


@dataclass
class _Stack:
    """What the description says of the pages."""

    counts: dict[str, int]  # of C, Z and T, from the one that varies fastest
    height: float = 1  # of a pixel
    step: float = 1  # between slices


def read(path: Path, request: Request) -> Scan:
    try:
        import tifffile
    except ImportError:
        raise Refusal("A TIFF needs the Python package tifffile. Install it.") from None
    if is_packed(path):
        raise Refusal("A TIFF cannot be read from a .gz. Unpack it.")
    size = size_of(path)
    with _complaints_refused(), _bounded_codecs(tifffile), path.open("rb") as file, \
            tifffile.TiffFile(file, name="scan.tif", is_ome=False, is_lsm=False,
                              is_scanimage=False, is_ndpi=False) as tiff:
        pages = _pages_of(tiff, size)
        first = pages[0]
        stack = _stack_of(tiff, pages, request)
        count = math.prod(stack.counts.values())
        require_room((first.imagewidth, first.imagelength, count * first.imagedepth),
                     first.samplesperpixel * -(-first.bitspersample // 8)
                     + (4 if first.photometric == _PALETTE else 0))
        if _is_plain(first):
            stored = _stored(tiff, pages, count)
            arrays = _interpreted(stored, first)
            orientation = first.tags.valueof(pictures.ORIENTATION, 1)
        else:
            arrays, orientation = _through_pillow(path, tiff, pages), 1
        if first.tags.valueof(pictures.ORIENTATION, 1) in (5, 6, 7, 8):
            stack.height, stack.step = 1 / stack.height, stack.step / stack.height
    arrays = {name: pictures.upright(values, orientation) for name, values in arrays.items()}
    return Scan(_by_channel(arrays, stack), numpy.array([1, stack.height, stack.step]))


@contextmanager
def _complaints_refused() -> Iterator[None]:
    """tifffile only logs that a file is broken, and goes on with what it has."""
    complaints = []

    def note(record: logging.LogRecord) -> bool:
        complaints.append(record.getMessage())
        return False

    loggers = [logging.getLogger(name) for name in ("tifffile", "tifffile.tifffile")]
    for logger in loggers:
        logger.addFilter(note)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeFilter(note)
    for complaint in complaints:
        if re.search("invalid (page|value|offset|data type)|corrupt|missing|incorrect", complaint):
            raise Refusal(_CUT.format(re.sub("<.*?> ?", "", complaint)))


def _through_libtiff(compression: int, packed: bytes, out: int) -> bytes:
    """Has Pillow unpack a strip, as the one row of a grey TIFF of its own."""
    tags = {256: out, 257: 1, 258: 8, 259: compression, 262: 1, 273: 8, 278: 1, 279: len(packed)}
    file = (struct.pack("<2sHI", b"II", 42, 8 + len(packed)) + packed + struct.pack("<H", len(tags))
            + b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items())
            + bytes(4))
    with pictures.pillow() as library:
        return bytes(library.open(io.BytesIO(file)).tobytes())


def _inflate(packed: bytes, out: int) -> bytes:
    stream = zlib.decompressobj()
    data = stream.decompress(packed, 2 * out + (1 << 24))  # a last strip may be padded
    if not stream.eof:
        raise Refusal(_CUT.format("a strip does not end where it should"))
    return data


@contextmanager
def _bounded_codecs(tifffile: Any) -> Iterator[None]:
    """Without imagecodecs, which Debian lacks, tifffile has no LZW, and unpacks without limit."""
    codecs = tifffile.TIFF.DECOMPRESSORS._codecs
    before = dict(codecs)
    codecs.update({_DEFLATE: _inflate, _OLD_DEFLATE: _inflate,
                   **{each: partial(_through_libtiff, each) for each in (_LZW, _PACKBITS)}})
    try:
        yield
    finally:
        codecs.clear()
        codecs.update(before)


def _pages_of(tiff: Any, size: int) -> list[Any]:
    """Without previews and masks."""
    pages, seen = [], set()
    for page in tiff.pages:
        if page.offset in seen:
            raise Refusal(_CUT.format("its pages run in a circle"))
        seen.add(page.offset)
        pages += [] if page.subfiletype & 0b101 else [page]
    if not pages:
        raise Refusal(_CUT.format("it has no page"))
    tiff.filehandle.seek(tiff.pages.next_page_offset)
    if tiff.filehandle.read(tiff.tiff.offsetsize) != bytes(tiff.tiff.offsetsize):
        raise Refusal(_CUT.format(f"what follows page {len(pages)} is missing"))
    for number, page in enumerate(pages, 1):
        spans = list(zip(page.dataoffsets, page.databytecounts))
        if not spans or not all(0 < start < start + length <= size for start, length in spans):
            raise Refusal(_CUT.format(f"the samples of page {number} are missing"))
        if (page.shaped, page.dtype, page.photometric) != (pages[0].shaped, pages[0].dtype,
                                                           pages[0].photometric):
            raise Refusal(f"Its page {number} differs from the first in size or type: "
                          f"{by(page.shape)} against {by(pages[0].shape)}. Save them alike.")
    return pages


def _pixel_size(page: Any, tag: str) -> float:
    pixels, units = page.tags.valueof(tag, (1, 1))
    return float(units / pixels) if pixels > 0 and units > 0 else 1


def _stack_of(tiff: Any, pages: list[Any], request: Request) -> _Stack:
    first = pages[0]
    width, height = _pixel_size(first, "XResolution"), _pixel_size(first, "YResolution")
    if first.description.startswith("ImageJ="):
        stack = _imagej_stack(first.description, len(pages), width, height, request)
    elif ome := re.search(r"<(?:\w+:)?Pixels\s[^>]*>", first.description):
        stack = _ome_stack(ome[0], first.samplesperpixel)
    else:
        stack = _Stack({"C": 1, "Z": len(pages), "T": 1})
        if shape := re.match(r'{"shape": \[([\d, ]+)]', first.description):  # tifffile's own
            counts = [int(each) for each in shape[1].split(",") if int(each) != 1]
            if len(counts) > 3 + (first.samplesperpixel > 1):
                raise Refusal(f"It has the shape {by(counts)}. Save one volume of it.")
            stack.counts["Z"] = max(len(pages), math.prod(counts) // math.prod(first.shaped))
        if not math.isclose(width, height, rel_tol=0.01):
            request.warn(f"The TIFF's resolution makes a pixel {height / width:.4g} times as high "
                         "as wide, which is not followed. If it is so, give Scale three values.")
    count = math.prod(stack.counts.values())
    # ImageJ writes one directory for all the pages of a stack beyond 4 GB.
    if count != len(pages) and not (len(pages) == 1 and first.is_final and _is_plain(first)):
        raise Refusal(_CUT.format(f"it has {len(pages)} pages, and its description {count}"))
    if not all(1e-6 < each < 1e6 for each in (stack.height, stack.step)):
        raise Refusal(_CUT.format("its spacing is out of range"))
    counts_of = stack.counts
    if counts_of["Z"] == 1 and counts_of["T"] > 1:
        counts_of["Z"], counts_of["T"] = counts_of["T"], 1
        request.warn("The TIFF calls its pages frames. They were taken as slices along z.")
    elif counts_of["Z"] == 1 and counts_of["C"] > _MOST_CHANNELS:
        counts_of["Z"], counts_of["C"] = counts_of["C"], 1
        request.warn("The TIFF calls its pages channels. They were taken as slices along z.")
    if counts_of["T"] > 1:
        request.warn(f"The TIFF has {counts_of['T']} times, and only the first was read. Save "
                     "another on its own.")
    return stack


def _imagej_stack(description: str, pages: int, width: float, height: float,
                  request: Request) -> _Stack:
    said = dict(line.partition("=")[::2] for line in description.splitlines())
    channels, times = int(said.get("channels", 1)), int(said.get("frames", 1))
    images = int(said.get("images", pages))
    slices = int(said.get("slices", images // (channels * times)))
    if min(channels, slices, times) < 1 or channels * slices * times != images:
        raise Refusal(_CUT.format(f"its channels, slices and frames do not make {images} images"))
    if "spacing" not in said and slices > 1 and width != 1:
        request.warn(f"The ImageJ stack gives its pixels' width, {width:.4g}, but no spacing of "
                     "its slices. The voxels were taken as cubes. If they are not, give Scale "
                     "three values.")
    return _Stack({"C": channels, "Z": slices, "T": times}, _tidy(height / width),
                  _tidy(abs(float(said.get("spacing", width))) / width))


def _ome_stack(element: str, samples: int) -> _Stack:
    said = dict(re.findall(r'(\w+)="([^"]*)"', element))
    counts = {axis: int(said[f"Size{axis}"]) for axis in said["DimensionOrder"][2:]}
    counts["C"] = max(counts["C"] // samples, 1)
    metres = {"nm": 1e-9, "µm": 1e-6, "um": 1e-6, "mm": 1e-3, "cm": 1e-2, "m": 1.0}
    sizes = {axis: float(said[key]) * metres[said.get(key + "Unit", "um")]
             for axis in "XYZ" if (key := f"PhysicalSize{axis}") in said}
    width = sizes.get("X", 1e-6)
    return _Stack(counts, *(_tidy(sizes.get(axis, width) / width) for axis in "YZ"))


def _tidy(ratio: float) -> float:
    """A resolution is stored to about six digits, which must not keep a voxel from being a cube."""
    return 1.0 if abs(ratio - 1) < 1e-4 else ratio


def _is_plain(page: Any) -> bool:
    """Whether tifffile can decode it with those codecs."""
    whole_bytes = page.bitspersample in (8, 16, 32, 64)
    packing = (_NONE, _DEFLATE, _OLD_DEFLATE) + ((_LZW, _PACKBITS) if whole_bytes else ())
    return bool((whole_bytes or page.bitspersample == 1) and page.compression in packing
                and page.predictor in (1, 2) and page.photometric in range(4)
                and page.dtype is not None and page.dtype.kind in "biuf")


def _stored(tiff: Any, pages: list[Any], count: int) -> Any:
    """Indexed [page, row, column, sample]."""
    first = pages[0]
    if count > len(pages):
        tiff.filehandle.seek(first.dataoffsets[0])
        values = filled(tiff.filehandle, count * first.nbytes, whole=False).view(
            first.dtype.newbyteorder(tiff.byteorder)).reshape(count, *first.shaped)
    else:
        values = numpy.empty((count, *first.shaped), first.dtype)
        for index, page in enumerate(pages):
            if (page.compression == _NONE and page.bitspersample >= 8
                    and sum(page.databytecounts) < page.nbytes):
                raise Refusal(_CUT.format(f"page {index + 1} has too few samples for its size"))
            values[index] = page.asarray(squeeze=False, maxworkers=1)
    # From [page, planes of samples, depth, row, column, samples within a pixel].
    return numpy.moveaxis(values, 1, -1).reshape(-1, first.imagelength, first.imagewidth,
                                                 first.samplesperpixel)


def _interpreted(stored: Any, page: Any) -> dict[str, Any]:
    colours = 3 if page.photometric == _RGB else 1
    has_alpha = stored.shape[-1] == colours + 1 and all(
        each in _ALPHAS for each in page.extrasamples)
    if page.photometric == _PALETTE:
        table = numpy.asarray(page.colormap).T
        table = (table >> 8 if table.max() > 255 else table).astype(numpy.uint8)
        indices = stored[..., :1].astype(numpy.uint8) if stored.dtype == bool else stored[..., :1]
        return {MASK: table[indices[..., 0]], PALETTE_INDEX: indices}
    if stored.shape[-1] > colours and not has_alpha and page.photometric != _RGB:
        return {f"Channel{k + 1}": stored[..., k:k + 1] for k in range(stored.shape[-1])}
    stored = stored[..., :colours + has_alpha]
    if page.photometric != _WHITE_IS_ZERO:
        return {MASK: stored}
    shown = stored.copy()
    shown[..., 0] = -stored[..., 0] if stored.dtype.kind == "f" else ~stored[..., 0]
    return {MASK: shown, PALETTE_INDEX: stored[..., :1]}


def _through_pillow(path: Path, tiff: Any, pages: list[Any]) -> dict[str, Any]:
    """For fax and JPEG compression, odd depths and other colours. It turns the pages itself."""
    first = pages[0]
    unknown = Refusal(f"Its kind of TIFF is not read: {first.bitspersample} bits, compression "
                      f"{getattr(first.compression, 'name', first.compression)}. Save it with no "
                      "compression, in 8, 16 or 32 bits.")
    # Pillow gets the bytes' order or the sense of these wrong.
    if first.bitspersample > 8 and (tiff.byteorder == ">" or first.photometric != _BLACK_IS_ZERO):
        raise unknown
    layers = []
    with pictures.pillow() as library:
        try:
            picture = library.open(path, formats=("TIFF",))
        except library.UnidentifiedImageError:
            raise unknown from None
        with picture:
            for page in pages:
                picture.seek(page.index)
                layers.append(pictures.stored_arrays(picture))
    return {name: numpy.stack([layer[name] for layer in layers]) for name in layers[0]}


def _by_channel(arrays: dict[str, Any], stack: _Stack) -> dict[str, Any]:
    """The first time, with an array for each channel."""
    axes = list(stack.counts)[::-1]
    if stack.counts["C"] * stack.counts["T"] == 1:
        return arrays

    def pick(values: Any, channel: int) -> Any:
        where = {"C": channel, "Z": slice(None), "T": 0}
        return values.reshape(*(stack.counts[axis] for axis in axes),
                              *values.shape[1:])[tuple(where[axis] for axis in axes)]

    if stack.counts["C"] == 1:
        return {name: pick(values, 0) for name, values in arrays.items()}
    values = next(iter(arrays.values()))
    return {f"Channel{k + 1}": pick(values, k) for k in range(stack.counts["C"])}
