"""Numbers as text, in any of three layouts.

- A run of values, x fastest, with its size as for a raw file or on its first line.
- Columns of x, y, perhaps z, and a value, with a row for every sample in any order.
- A table with a row for each y, as numpy.savetxt writes a drawing.
"""
import codecs
import io
import math
import re
import warnings
from pathlib import Path
from typing import Any

import numpy

from . import raw
from .files import Refusal, Request, by, contents_of, mismatch, opened, require_room
from .scan import MASK, Scan

_NUMBER = r"[-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|nan|inf(?:inity)?)"
_ROW = re.compile(rf"{_NUMBER}(?:\s+{_NUMBER})*", re.ASCII | re.IGNORECASE)
_MOST_TITLE_LINES = 100


def is_tecplot(path: Path) -> bool:
    """Those share a suffix with plain numbers, and have a reader in ParaView."""
    if path.suffix.lower() != ".dat":
        return False
    try:
        with opened(path) as file:
            return bool(re.search(rb"(?im)^\s*ZONE\b", file.read(4096)))
    except (OSError, ValueError, Refusal):
        return False


def numbers_in(text: str | bytes, kind: Any = float) -> Any:
    """Separated by white space. NumPy reads them alike in any locale."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            return numpy.fromstring(text.strip(), kind, sep=" ")
        except (DeprecationWarning, ValueError):
            words = (text if isinstance(text, str) else text.decode("latin-1")).split()
    odd = next((word for word in words if not _ROW.fullmatch(word)), "")
    raise Refusal(f"It has {odd[:20]!a} among its numbers. Correct that, or save it again.")


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    if b"\0" in data:
        raise Refusal("It is not text. If it holds raw samples, end its name in .raw.")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def _body_of(text: str) -> tuple[str, list[str]]:
    """The rows with only spaces between their numbers, and the words of the line above them."""
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    text = text.replace('"', "").replace("\xa0", " ").replace("\u2212", "-")
    names: list[str] = []
    comment: Any = False  # whether they follow a #, which a spreadsheet's #N/A does not count as
    lines = io.StringIO(text)
    for _ in range(_MOST_TITLE_LINES):
        start, line = lines.tell(), re.sub("[,;|]", " ", lines.readline())
        if _ROW.fullmatch(line[:200].partition("#")[0].strip().rstrip("eE+-")):
            break
        names = line.lower().replace("#", " ").split() or names
        comment = re.match(r"\s*#(?![a-z/0-9]+[!?]?\s+[-+]?\d)", line, re.I) or (
            comment and line.isspace())
    else:
        raise Refusal("It has no rows of numbers alone. Give a mask's values, with no column of "
                      "text.")
    odd = [name for name in names if not _ROW.fullmatch(name)]
    if not comment and len(odd) == 1 and len(names) >= max(len(line.split()), 3):
        raise Refusal(f"It has {odd[0][:20]!a} in its first row of numbers. Correct that, or begin "
                      "the line with # if it is a title.")
    body = text[start:]
    body = re.sub("#.*", "", body) if "#" in body else body
    # Beside another separator, a comma between two digits is a decimal one.
    first = body[:body.find("\n")].strip()
    decimal = re.search(r"[;|]|\d[ \t]+[-+]?\d", first) and re.search(r"\d,\d", body)
    if decimal and "." in body:
        raise Refusal("Its numbers have both commas and points. Save it with no thousands marks.")
    return re.sub("[,;|]", " ", body.replace(",", ".") if decimal else body).strip(), names


def read(path: Path, request: Request) -> Scan:
    body, names = _body_of(_decoded(contents_of(path, copies=16)))
    values = numbers_in(body)
    lines = (line for line in io.StringIO(body) if not line.isspace())
    width = len(next(lines).split())
    counts = raw.counts_of(path, request)
    head = tuple(int(each) for each in values[:width][:4] if 1 <= each < 2 ** 31 and each % 1 == 0)
    if width in (2, 3) and len(head) == width and math.prod(head) == values.size - width:
        return raw.shaped(values[width:], (*head, 1)[:3], path, request)
    if counts and math.prod(counts) == values.size:
        return raw.shaped(values, counts, path, request)
    if width == 1 or "\n" not in body:
        if counts:
            raise mismatch(values.size, math.prod(counts), "values")
        if not (counts := raw.counts_that_fit(path, values.size)):
            raise raw.unsized(path, values.size, "values")
        return raw.shaped(values, counts, path, request)
    for number, line in enumerate(lines, 2):
        if len(line.split()) != width:
            raise Refusal(f"Its row {number} has {len(line.split())} number(s), and its first "
                          f"{width}. So it is cut short or has gaps. Copy it again, or fill them.")
    table = values.reshape(-1, width)
    if width > 4 and len(table) > 1 and (table[0] == numpy.arange(width)).all():
        table = table[1:]  # the columns' numbers, as pandas writes them
    if scan := _from_columns(table, names):
        if counts and counts != scan.shape[::-1]:
            raise mismatch(len(table), math.prod(counts), "rows")
        return scan
    if counts:
        raise mismatch(values.size, math.prod(counts), "values")
    if len(table) > width and len(table) % width == 0 and len(table) // width >= width > 4:
        request.warn(f"{path.name} was read as one drawing of {by(table.shape[::-1])}. If it is a "
                     f"volume, put its size in its name, as in _{width}x{width}x"
                     f"{len(table) // width}.")
    return Scan({MASK: table[None, ..., None]})


def _from_columns(table: Any, names: list[str]) -> Scan | None:
    """None for a table that is too wide to be columns of places and a value."""
    width = table.shape[1]
    names = [re.sub(r"^points:|\W.*", "", name) for name in names if name[0] not in "(["]
    axes = next(([names.index(axis) for axis in letters if axis in names]
                 for letters in ("xyz", "ijk", "012") if {*letters[:2]} <= {*names}
                 and len(names) == width), None)
    if width > 4 and not axes:
        return None
    axes = axes or list(range(width - 1))
    others = [column for column in range(width) if column not in axes]
    if len(axes) < 2 or not others or not numpy.isfinite(table[:, axes]).all():
        raise Refusal(f"Its {width} columns are not x, y, perhaps z, and a value. Give those, or "
                      "put the size in its name, as in _40x30x20.")
    counts, spacing, corner = [1, 1, 1], numpy.ones(3), numpy.zeros(3)
    places = numpy.zeros((3, len(table)), int)
    for axis, column in enumerate(axes):
        levels, places[axis] = numpy.unique(table[:, column], return_inverse=True)
        counts[axis] = len(levels)
        if len(levels) > 1:
            spacing[axis] = (levels[-1] - levels[0]) / (len(levels) - 1)
            corner[axis] = levels[0] - spacing[axis] / 2
        if abs(numpy.diff(levels) / spacing[axis] - 1).max(initial=0) > 0.1:
            raise Refusal(f"Its column {column + 1} is not evenly spaced, so its rows are no "
                          "grid. Give a row for every sample, with enough digits.")
    if math.prod(counts) != len(table) or len(numpy.unique(
            cells := numpy.ravel_multi_index(tuple(places[::-1]), counts[::-1]))) != len(table):
        raise Refusal(f"Its {len(table)} rows do not fill their grid of {by(counts)} once. So it "
                      "is cut short, or lists only some samples. Give a row for every sample.")
    require_room(counts, 8 * len(others))
    # Coordinates that were rounded as they were printed must not keep a voxel from being a cube.
    spacing[abs(spacing / spacing[0] - 1) < 1e-4] = spacing[0]
    ordered = table[numpy.argsort(cells)]
    return Scan({MASK if len(others) == 1 else f"Column{column + 1}":
                 ordered[:, column].reshape(*counts[::-1], 1) for column in others},
                spacing, corner=corner)
