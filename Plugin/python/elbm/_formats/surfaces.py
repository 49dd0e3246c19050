"""STL, OBJ and PLY surfaces, plain or gzipped.

VTK's STL reader takes a cut file for a whole one, and a text with a name in another script for a
binary one. Its PLY reader ends the process on a damaged header. So only an OBJ goes to VTK.
"""
import locale
import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData

from . import ply
from .files import Refusal, contents_of, kind_of, mismatch, printable
from .text import numbers_in

KINDS = (".stl", ".obj", ".ply")
_CUT = "It is cut short or damaged: {}. Copy it or export it again."
_STL_HEAD, _STL_FACET = 84, numpy.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)),
                                         ("attribute", "<u2")])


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
    return _polygons(flat[firsts], numpy.full(len(corners), 3), ids)


def _polygons(places: Any, sizes: Any, ids: Any) -> Any:
    points, cells, surface = vtkPoints(), vtkCellArray(), vtkPolyData()
    points.SetData(numpy_to_vtk(places, deep=True))
    cells.SetData(*(numpy_to_vtkIdTypeArray(each.astype(numpy.int64), deep=True)
                    for each in (numpy.append(0, numpy.cumsum(sizes)), ids)))
    surface.SetPoints(points)
    surface.SetPolys(cells)
    return surface


def _ply(data: bytes) -> Any:
    """Each further number of a vertex or a face becomes an array of its name."""
    elements = ply.elements_in(data)
    vertex, face = (elements.get(name, {}) for name in ("vertex", "face"))
    corners = face.get("vertex_indices", face.get("vertex_index"))
    if not isinstance(corners, ply.Lists) or not {*"xyz"} <= vertex.keys():
        raise Refusal("It has no faces, or no x, y and z. Export the surface again.")
    places = numpy.stack([vertex.pop(axis) for axis in "xyz"], 1)
    if not numpy.isfinite(places).all() or (corners.values % 1 != 0).any():
        raise Refusal(_CUT.format("a corner is not a finite number"))
    surface = _polygons(places, corners.sizes, corners.values.clip(-1, len(places)))
    for columns, arrays in ((vertex, surface.GetPointData()), (face, surface.GetCellData())):
        for name, values in columns.items():
            if not isinstance(values, ply.Lists):
                array = numpy_to_vtk(values, deep=True)
                array.SetName(printable(name))
                arrays.AddArray(array)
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
