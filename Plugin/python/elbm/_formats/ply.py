"""The tables of a PLY file, as text or in binary."""
import re
import struct
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy

from .files import Refusal
from .text import numbers_in

_TYPES = dict(zip("char uchar short ushort int uint float double int8 uint8 int16 uint16 int32 "
                  "uint32 float32 float64".split(), 2 * "bBhHiIfd"))
_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}
_CUT = "It is cut short or damaged: {}. Copy it or export it again."
_UNLIKE_HEADER = _CUT.format("it does not hold what its header lists")


@dataclass
class Lists:
    """A property with a list in each row."""

    sizes: Any
    values: Any  # of all the lists


@dataclass
class _Element:
    name: str
    rows: int
    types: dict[str, str]  # of each property: a value's, or those of a list's size and values


def elements_in(data: bytes) -> dict[str, dict[str, Any]]:
    """For each element and property, an array of doubles or Lists."""
    data = data.removeprefix(b"\xef\xbb\xbf")
    end = re.search(rb"[\r\n][ \t]*end_header[ \t]*(\r\n|\n|\r)", data)
    if not data.lstrip().startswith(b"ply") or not end:
        raise Refusal(_CUT.format("its header is not whole"))
    order, elements = _header(data[:end.start()])
    body = data[end.end():]
    numbers: list[float] = [] if order else numbers_in(body).tolist()
    at = 0

    def take(code: str, count: int) -> Sequence[float]:
        nonlocal at
        start, at = at, at + count * (struct.calcsize(order + code) if order else 1)
        if not start <= at <= len(body if order else numbers):
            raise Refusal(_UNLIKE_HEADER)
        if order:
            return struct.unpack_from(f"{order}{count}{code}", body, start)
        return numbers[start:at]

    tables = {each.name: _table(each, take) for each in elements if each.types}
    if body[at:].strip() if order else at < len(numbers):
        raise Refusal(_UNLIKE_HEADER)
    return tables


def _header(text: bytes) -> tuple[str, list[_Element]]:
    order = None
    elements: list[_Element] = []
    for line in text.strip().splitlines()[1:]:
        key, *words = line.decode("utf-8", "replace").split() or ["comment"]
        types = words[words[:1] == ["list"]:-1]
        if key == "format" and words[:1] and words[0] in _ORDERS:
            order = _ORDERS[words[0]]
        elif key == "element" and len(words) == 2 and words[1].isdecimal():
            elements.append(_Element(words[0], int(words[1]), {}))
        elif (key == "property" and elements and len(types) == 1 + (words[:1] == ["list"])
              and {*types} <= _TYPES.keys() and words[-1] not in elements[-1].types):
            elements[-1].types[words[-1]] = "".join(map(_TYPES.__getitem__, types))
        elif key not in ("comment", "obj_info"):
            raise Refusal(_CUT.format(f"its header has {' '.join([key, *words])[:60]!a}"))
    if order is None:
        raise Refusal(_CUT.format("its header names no format"))
    return order, elements


def _table(element: _Element, take: Callable[[str, int], Sequence[float]]) -> dict[str, Any]:
    columns: list[tuple[str, list[int], list[float]]] = [
        (codes, [], []) for codes in element.types.values()]
    for _ in range(element.rows):
        for codes, sizes, values in columns:
            if len(codes) == 2:
                sizes.append(int(take(codes[0], 1)[0]))
            values += take(codes[-1], sizes[-1] if sizes else 1)
    return {name: Lists(numpy.array(sizes, int), numpy.array(values, float)) if len(codes) == 2
            else numpy.array(values, float)
            for name, (codes, sizes, values) in zip(element.types, columns)}
