"""NumPy's arrays, in memory and in .npy and .npz files. They are indexed [y, x] or [z, y, x]."""
import math
import zipfile
from pathlib import Path
from typing import IO, Any

import numpy
from numpy.lib import format as npy

from .files import Refusal, Request, by, filled, mismatch, opened, require_room, size_of
from .scan import MASK, Scan

_LEAST_WHITE = 32  # whole numbers that stay below this are labels, not the levels of a colour


def samples_of(values: Any, request: Request) -> Any:
    """The array, indexed [z, y, x, component]."""
    if values.ndim == 2 and values.size:
        return values[None, ..., None]
    if values.ndim == 3 and values.size:
        return values[None] if _is_picture(values, request) else values[..., None]
    if values.ndim == 4 and values.size and values.shape[3] <= 4:
        return values
    raise Refusal(f"It has the shape {values.shape}. Give a mask indexed [y, x] or [z, y, x].")


def _is_picture(values: Any, request: Request) -> bool:
    """Whether the last of three axes holds colours, and not a few cells along x."""
    rows, columns, count = values.shape
    if count not in (2, 3, 4) or min(rows, columns) <= 4 or values.dtype.kind == "b":
        return False
    white = values.max()
    if values.min() < 0 or not (white <= 1 or white == 255 if values.dtype.kind == "f"
                                else _LEAST_WHITE <= white <= 65535):
        return False
    alike = [numpy.array_equal(values[..., 0], values[..., k]) for k in range(count)]
    if count == 3:
        picture = True
        sure = values.dtype == numpy.uint8 or values.dtype == numpy.float32  # as libraries load it
    elif all(alike):
        return False
    else:
        opaque = bool((values[..., -1] == white).all())
        picture = opaque or (count == 4 and values.dtype == numpy.uint8 and all(alike[:3]))
        sure = opaque
    if not sure:
        request.warn(
            f"Input has the shape {values.shape}, whose last axis may be colours. It was taken as "
            + ("a picture. For a volume, give a boolean mask or values[..., None]." if picture else
               "a volume. For a picture, give the Pillow image or values[None]."))
    return picture


def read_npy(path: Path, request: Request) -> Scan:
    with opened(path) as file:
        return Scan({MASK: samples_of(_values(file, *_header(file)), request)})


def read_npz(path: Path, request: Request) -> Scan:
    """Has every array of the largest one's shape, under its own name."""
    size_of(path)
    with zipfile.ZipFile(path) as archive:
        headers = {}
        for member in archive.infolist():
            with archive.open(member) as file:
                shape, _, kind = _header(file)
                if 2 <= len(shape) <= 4 and kind.kind in "biuf":
                    headers[member.filename] = shape, kind
                    if (held := member.file_size - file.tell()) != math.prod(shape) * kind.itemsize:
                        raise mismatch(held, math.prod(shape) * kind.itemsize)
        if not headers:
            raise Refusal("It has no array of numbers with two or three axes. Save the mask in it.")
        largest = max((shape for shape, _ in headers.values()), key=math.prod)
        taken = [name for name, (shape, _) in headers.items() if shape == largest]
        require_room(largest[::-1], sum(headers[name][1].itemsize for name in taken))
        arrays = {}
        for name in taken:
            with archive.open(name) as file:
                arrays[name.removesuffix(".npy")] = samples_of(_values(file, *_header(file)),
                                                               request)
    if len({each.shape[:3] for each in arrays.values()}) > 1:
        raise Refusal("Some of its arrays are pictures and some volumes. Save the mask alone.")
    if len(taken) < len(headers):
        request.warn(f"{path.name} has arrays of several shapes, and only those of {by(largest)} "
                     f"were read: {', '.join(arrays)}. To solve another, save it alone.")
    return Scan(arrays)


def _header(file: IO[bytes]) -> Any:
    """The shape, whether the order is Fortran's, and the type."""
    library: Any = npy
    first = library.read_magic(file) == (1, 0)
    return (library.read_array_header_1_0 if first else library.read_array_header_2_0)(file)


def _values(file: IO[bytes], shape: tuple[int, ...], fortran: bool, kind: Any) -> Any:
    if kind.kind not in "biuf":
        raise Refusal(f"It holds {kind}. Save an array of real numbers or booleans.")
    require_room(shape[::-1], kind.itemsize)
    values = filled(file, math.prod(shape) * kind.itemsize).view(kind)
    return values.reshape(shape, order="F" if fortran else "C")
