"""STL, OBJ and PLY surfaces, plain or gzipped.

VTK's STL reader takes a cut file for a whole one, and a text with a name in another script for a
binary one, so that format is read here. The other two go to VTK once they are known to be whole.
"""
import locale
import re
import struct
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData

from .files import Refusal, contents_of, kind_of, mismatch
from .text import numbers_in

KINDS = (".stl", ".obj", ".ply")
_CUT = "It is cut short or damaged: {}. Copy it or export it again."
_STL_HEAD, _STL_FACET = 84, numpy.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)),
                                         ("attribute", "<u2")])
_PLY_TYPES = dict(zip("char uchar short ushort int uint float double int8 uint8 int16 uint16 int32 "
                      "uint32 float32 float64".split(), 2 * "bBhHiIfd"))


@contextmanager
def decimal_points() -> Iterator[None]:
    """VTK's readers take numbers in the process's locale, where a point may end a number."""
    before = locale.setlocale(locale.LC_NUMERIC)
    locale.setlocale(locale.LC_NUMERIC, "C")
    try:
        yield
    finally:
        locale.setlocale(locale.LC_NUMERIC, before)


def read(path: Path) -> Any:
    data = contents_of(path, copies=8)
    kind = kind_of(path)
    surface = _stl(data) if kind == ".stl" else _ply(data) if kind == ".ply" else _obj(data)
    if surface.GetNumberOfPolys() + surface.GetNumberOfStrips() == 0:
        raise Refusal("It has no faces. Export the surface again.")
    for cells in (surface.GetVerts(), surface.GetLines(), surface.GetPolys(), surface.GetStrips()):
        ids = vtk_to_numpy(cells.GetConnectivityArray())
        if ids.size and not 0 <= ids.min() <= ids.max() < surface.GetNumberOfPoints():
            raise Refusal(_CUT.format("a face has a corner that is not among its points"))
    return surface


def joined(patches: Sequence[Any]) -> Any:
    from vtkmodules.vtkFiltersCore import vtkAppendPolyData

    if len(patches) == 1:
        return patches[0]
    whole = vtkAppendPolyData()
    for patch in patches:
        whole.AddInputData(patch)
    whole.Update()
    return whole.GetOutput()


def _stl(data: bytes) -> Any:
    stated = int.from_bytes(data[_STL_HEAD - 4:_STL_HEAD], "little")
    excess = len(data) - _STL_HEAD - stated * _STL_FACET.itemsize
    if data.startswith((b"\xff\xfe", b"\xfe\xff")) and excess != 0:
        data = data.decode("utf-16").encode()
    # The head of a binary file may begin with "solid" too.
    if excess != 0 and b"\0" not in data[_STL_HEAD - 4:4096] and b"solid" in data[:4096].lower():
        return _stl_text(data)
    if len(data) < _STL_HEAD:
        raise Refusal(_CUT.format("it ends within its head"))
    held, rest = divmod(len(data) - _STL_HEAD, _STL_FACET.itemsize)
    # Some programs leave the count at 0, and some pad the file.
    if not (0 <= excess < _STL_FACET.itemsize or (stated == 0 and rest == 0)):
        raise mismatch(held, stated, "triangles")
    return _triangles(numpy.frombuffer(data, _STL_FACET, held, _STL_HEAD)["corners"])


def _stl_text(data: bytes) -> Any:
    text = data.removeprefix(b"\xef\xbb\xbf").lower().replace(b"\r", b"\n").rstrip(b"\0\x1a")
    # The names go, as they may hold any word. What is left alternates: a solid, and what follows.
    parts = re.split(rb"\n[ \t]*(end ?solid|solid)(?![a-z])[^\n]*", b"\n" + text)
    if [word[:3] for word in parts[1::2]] != [b"sol", b"end"] * (len(parts) // 4) or len(parts) < 5:
        raise Refusal(_CUT.format("a solid has no endsolid"))
    if any(b"vertex" in between for between in parts[::4]):
        raise Refusal(_CUT.format("it has triangles outside its solids"))
    solids = []
    for body in parts[2::4]:
        lines = re.findall(rb"vertex([^\n]*)", body)
        numbers = numbers_in(b" ".join(lines).replace(b",", b".").replace(b"d", b"e"))
        facets = body.count(b"endfacet")
        if not (numbers.size == 3 * len(lines) == 9 * facets == 9 * body.count(b"endloop")):
            raise Refusal(_CUT.format("a facet lacks its three corners"))
        solids.append(numbers.reshape(facets, 3, 3))
    surface = _triangles(numpy.concatenate(solids))
    labels = numpy_to_vtk(numpy.repeat(numpy.arange(len(solids), dtype=float),
                                       list(map(len, solids))), deep=True)
    labels.SetName("STLSolidLabeling")  # as ParaView's reader calls it
    surface.GetCellData().AddArray(labels)
    return surface


def _triangles(corners: Any) -> Any:
    if not numpy.isfinite(corners).all():
        raise Refusal(_CUT.format("a corner is not a finite number"))
    flat = numpy.ascontiguousarray(corners.reshape(-1, 3))
    _, firsts, ids = numpy.unique(flat.view(f"V{3 * flat.itemsize}").ravel(), return_index=True,
                                  return_inverse=True)
    points, cells, surface = vtkPoints(), vtkCellArray(), vtkPolyData()
    points.SetData(numpy_to_vtk(flat[firsts], deep=True))
    cells.SetData(*(numpy_to_vtkIdTypeArray(each.astype(numpy.int64), deep=True)
                    for each in (numpy.arange(0, len(flat) + 1, 3), ids)))
    surface.SetPoints(points)
    surface.SetPolys(cells)
    return surface


def _through_vtk(reader: Any, data: bytes) -> Any:
    failures: list[str] = []
    reader.AddObserver("ErrorEvent", lambda _reader, event: failures.append(event))
    reader.GetExecutive().AddObserver("ErrorEvent", lambda _reader, event: failures.append(event))
    with tempfile.NamedTemporaryFile() as copy, decimal_points():
        copy.write(data)
        copy.flush()
        reader.SetFileName(copy.name)
        reader.Update()
    if failures:
        raise Refusal(_CUT.format("VTK's reader stopped within it"))
    return reader.GetOutput()


def _obj(data: bytes) -> Any:
    """Only its points and faces. VTK's reader follows a face's indices before it checks them."""
    from vtkmodules.vtkIOGeometry import vtkOBJReader

    text = data.removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    rows = re.findall(rb"(?m)^[ \t]*([vf][ \t][^#\n]*)", text.replace(b"\\\n", b" "))
    return _through_vtk(vtkOBJReader(), re.sub(rb"/\S*", b"", b"\n".join(rows)) + b"\n")


def _ply(data: bytes) -> Any:
    from vtkmodules.vtkIOPLY import vtkPLYReader

    end = re.search(rb"\nend_header\r?\n", data)
    if not data.startswith(b"ply") or not end:
        raise Refusal(_CUT.format("its header is not whole"))
    lines = [words for line in data[:end.start()].decode("latin-1").splitlines()[1:]
             if (words := line.split()) and words[0] not in ("comment", "obj_info")]
    elements: list[tuple[int, list[str]]] = []  # a count, and each property's one or two types
    for words in lines[1:]:
        if words[0] == "element" and len(words) == 3 and words[2].isdecimal():
            elements.append((int(words[2]), []))
        elif words[0] == "property" and len(words) == (5 if "list" in words else 3) and elements:
            elements[-1][1].append("".join(_PLY_TYPES[each] for each in words[-3 if len(
                words) == 5 else 1:-1]))
        else:
            raise Refusal(_CUT.format(f"its header has {' '.join(words)[:40]!a}"))
    order = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}[lines[0][1]]
    body = data[end.end():]
    if not (_is_whole_binary(body, elements, order) if order else _is_whole_text(body, elements)):
        raise Refusal(_CUT.format("it does not hold what its header lists"))
    head = "\n".join(["ply", *map(" ".join, lines), "end_header\n"]).encode("latin-1")
    return _through_vtk(vtkPLYReader(), head + (body if order else body.strip() + b"\n"))


def _is_whole_text(body: bytes, elements: list[tuple[int, list[str]]]) -> bool:
    numbers_in(body)
    lines = body.strip().split(b"\n")
    if len(lines) != sum(count for count, _ in elements) or not body.endswith(b"\n"):
        return False
    rows = iter(lines)
    for count, properties in elements:
        for _ in range(count):
            words, at = next(rows).split(), 0
            for types in properties:
                at += 1 + (abs(int(words[at])) if len(types) == 2 else 0)
            if at != len(words):
                return False
    return True


def _is_whole_binary(body: bytes, elements: list[tuple[int, list[str]]], order: str) -> bool:
    at = 0
    for count, properties in elements:
        if count > len(body):
            return False
        if all(len(types) == 1 for types in properties):
            at += count * struct.calcsize(order + "".join(properties))
            continue
        layouts = [[struct.Struct(order + each) for each in types] for types in properties]
        for _ in range(count):
            for first, *items in layouts:
                length = abs(int(first.unpack_from(body, at)[0])) if items else 0
                at += first.size + (length * items[0].size if items else 0)
    return at <= len(body) and not body[at:].strip()
