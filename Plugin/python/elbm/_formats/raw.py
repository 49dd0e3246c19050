"""Samples with no header, x fastest. Their size is given, or stands in the file's name.

Nothing in such a file shows that it was read wrongly but the image itself, which is then rough. So
the roughness decides what the name leaves open, and warns where another reading looks better.
"""
import itertools
import math
import re
from pathlib import Path
from typing import Any

import numpy

from .files import Refusal, Request, by, filled, mismatch, opened, require_room, unpacked_size
from .scan import MASK, Scan

_TYPES = "uint8 int8 uint16 int16 uint32 int32 uint64 int64 float32 float64".split()
_ALIASES = {"uchar": "uint8", "ubyte": "uint8", "8bit": "uint8", "u8": "uint8", "ubc": "uint8",
            "ushort": "uint16", "16bit": "uint16", "u16": "uint16", "short": "int16",
            "float": "float32", "f32": "float32", "double": "float64", "f64": "float64"}
_ORDERS = {"LittleEndian": "<", "BigEndian": ">"}
_FAR_SMOOTHER = 0.6  # a ratio of roughness that noise does not reach in over _ENOUGH samples
_ENOUGH = 500
_PROBED = 1 << 21


def counts_of(path: Path, request: Request) -> tuple[int, ...] | None:
    """Along x, y and z."""
    request.used = True
    if any(request.dimensions):
        return (*request.dimensions[:2], request.dimensions[2] or 1)
    name = path.name.lower()
    for pattern in (r"(\d+) ?[x×] ?(\d+) ?[x×] ?(\d+)", r"x(\d+)[_-]?y(\d+)[_-]?z(\d+)",
                    r"(\d+) ?[x×] ?(\d+)()"):
        if found := re.search(pattern, name):
            return tuple(int(each or 1) for each in found.groups())
    return None


def counts_that_fit(path: Path, samples: int) -> tuple[int, ...] | None:
    """Numbers in the name may be anything else, so they count only if they give the samples."""
    numbers = [int(each) for each in re.findall(r"\d+", path.name)]
    choices = [numbers[i:i + 3] for i in range(len(numbers) - 2)] + [[n] * 3 for n in numbers]
    return next((tuple(each) for each in choices
                 if math.prod(each) == samples and min(each[:2]) > 1), None)


def unsized(path: Path, samples: int, unit: str) -> Refusal:
    side = round(samples ** (1 / 3))
    cube = side ** 3 == samples
    example = [side] * 3 if cube else ["NX", "NY", "NZ"]
    stem, _, suffixes = path.name.partition(".")
    return Refusal(
        f"It has {samples} {unit} and states no size{', though a cube would fit' if cube else ''}. "
        f"Put the size along x, y and z in its name, as in {stem}_{'x'.join(map(str, example))}."
        f"{suffixes}, or open it with ELBMReader(FileNames=..., "
        f"Dimensions=[{', '.join(map(str, example))}]).")


def _roughness(values: Any, lag: int) -> float:
    """The mean difference between samples that far apart, over the mean deviation of all."""
    start = max(0, (values.size - lag - _PROBED) // 2)
    with numpy.errstate(all="ignore"):
        near, far = (values[at:at + min(_PROBED, values.size - lag)].astype(float)
                     for at in (start, start + lag))
        if near.size < _ENOUGH:
            return math.nan
        return float(abs(near - far).mean() / abs(near - near.mean()).mean())


def shaped(values: Any, counts: tuple[int, ...], path: Path, request: Request) -> Scan:
    """Warns if the rows are far more alike with another of the counts as their length."""
    others = [each for each in itertools.permutations(counts) if each[0] not in (1, counts[0])]
    rough = _roughness(values, counts[0]) if others else 0
    if better := [each for each in others if _roughness(values, each[0]) < _FAR_SMOOTHER * rough]:
        request.warn(f"{path.name} was read as {by(counts)} with x varying fastest, and looks "
                     f"scrambled. It is far smoother in rows of {better[-1][0]}, as in "
                     f"{by(better[-1])}. Give the size from the fastest axis to the slowest.")
    return Scan({MASK: values.reshape(*counts[::-1], 1)})


def read(path: Path, request: Request) -> Scan:
    words = re.findall(r"[a-z0-9]+", re.sub(r"(\d)[ _-]bit", r"\1bit", path.name.lower()))
    named = [_ALIASES.get(word, word) for word in words if _ALIASES.get(word, word) in _TYPES]
    stated = request.sample_type if request.sample_type != "Automatic" else (named or [""])[0]
    if stated and stated not in _TYPES or request.byte_order not in ("Automatic", *_ORDERS):
        raise Refusal(f"SampleType = {request.sample_type} or ByteOrder = {request.byte_order} is "
                      f"not one of the choices: {', '.join(_TYPES)}; {', '.join(_ORDERS)}.")
    size = unpacked_size(path)
    widths = [numpy.dtype(stated).itemsize] if stated else [1, 2, 4, 8]
    counts = counts_of(path, request) or next(filter(None, (
        counts_that_fit(path, size // width) for width in widths if size % width == 0)), None)
    if counts is None:
        raise unsized(path, size // widths[0], "samples" if stated else "bytes")
    samples = math.prod(counts)
    width = next((each for each in widths if each * samples == size), widths[0])
    require_room(counts, width)
    if size != width * samples and path.suffix.lower() != ".gz":
        raise mismatch(size, width * samples)
    with opened(path) as file:
        data = filled(file, width * samples)

    big = {"be", "big", "bigendian", "msb"} & set(words)
    little = {"le", "little", "littleendian", "lsb"} & set(words)
    order = _ORDERS.get(request.byte_order, ">" if big else "<" if little else "")
    values = _typed(data, stated, width, order or "<")
    if not order and width > 1:
        other = _typed(data, stated, width, ">")
        if _is_better(other, values):
            values = other
            request.warn(f"{path.name} was taken as big-endian, since only that gives a likely "
                         "image. To say which it is, put _be or _le in its name, or set ByteOrder.")
    if not stated and _roughness(values, 2) < _FAR_SMOOTHER * _roughness(values, 1):
        raise Refusal(f"Its size fits samples of {width} byte(s), but these alternate like the "
                      "halves of wider ones, so it may be cut short. Copy it again, or put its "
                      f"type in its name, as in _{values.dtype.name}.")
    return shaped(values, counts, path, request)


def _is_likely_real(values: Any) -> bool:
    """Whole numbers, and reals with their bytes swapped, are tiny, huge or NaN as reals."""
    with numpy.errstate(all="ignore"):
        sizes = abs(values[::max(1, values.size // _PROBED)])
        return bool(((sizes == 0) | ((sizes > 1e-20) & (sizes < 1e20))).mean() > 0.999)


def _typed(data: Any, stated: str, width: int, order: str) -> Any:
    if stated:
        return data.view(order + numpy.dtype(stated).str[1:])
    if width >= 4:
        reals = data.view(f"{order}f{width}")
        return reals if _is_likely_real(reals) else data.view(f"{order}i{width}")
    unsigned, signed = (data.view(f"{order}{kind}{width}") for kind in "ui")
    # Values on both sides of 0, as in Hounsfield units, jump across the range if taken as unsigned.
    wraps = width == 2 and signed.min() < 0 and _mean_step(signed) < 0.2 * _mean_step(unsigned)
    return signed if wraps and signed.min() < -1 else unsigned


def _mean_step(values: Any) -> float:
    start = max(0, (values.size - _PROBED) // 2)
    return float(abs(numpy.diff(values[start:start + _PROBED].astype(float))).mean())


def _is_better(swapped: Any, values: Any) -> bool:
    real = [each.dtype.kind == "f" and _is_likely_real(each) for each in (swapped, values)]
    if real[0] != real[1]:
        return real[0]
    if swapped.dtype.kind != "f" and 0 <= swapped.min() and swapped.max() < 256 <= values.max():
        return True  # labels, which the other order multiplies by 256 or more
    return _roughness(swapped, 1) < _FAR_SMOOTHER * _roughness(values, 1)
