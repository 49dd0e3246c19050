"""Inputs for ELBMSolver, made in memory or written by other code than ParaView's."""
import struct

import numpy
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData

from support import cells, output

# No time step is taken, so the result shows the voxels at no cost.
UNSOLVED = dict(Scale=1e-7, Model="ELBGK", Run="Steps", MaximumSteps=0, PressureRatio=1.0001,
                Threads=1)


def solver(source, **properties):
    return simple.ELBMSolver(Input=source, **{**UNSOLVED, **properties})


def produce(data):
    producer = simple.PVTrivialProducer()
    producer.GetClientSideObject().SetOutput(data)
    if data.IsA("vtkImageData"):
        producer.WholeExtent = data.GetExtent()
    return producer


def image(mask, on_cells=False, spacing=(1, 1, 1), **more):
    """An image of arrays indexed [y, x] or [z, y, x], with any components after those."""
    data = vtkImageData()
    data.SetDimensions(*[count + on_cells for count in mask.shape[::-1]], *[1] * (3 - mask.ndim))
    data.SetSpacing(spacing)
    for name, values in dict(mask=mask, **more).items():
        array = numpy_to_vtk(numpy.ascontiguousarray(values).reshape(mask.size, -1), deep=True)
        array.SetName(name)
        (data.GetCellData() if on_cells else data.GetPointData()).AddArray(array)
    return produce(data)


def shaped(proxy, name="Solid"):
    """A cell array, indexed like those of image()."""
    assert output(proxy).GetNumberOfCells(), str(proxy.Status)
    shape = [count - 1 for count in output(proxy).GetDimensions()[::-1] if count > 1]
    values = cells(proxy, name)
    return values.reshape(*shape, *values.shape[1:])


def drawing():
    """A channel with a round post, with no symmetry."""
    y, x = numpy.mgrid[:21, :37]
    return ((y < 2) | (y > 16) | (numpy.hypot(x - 14, y - 8) < 3.6)).astype(numpy.uint8)


def prism(outline, start, end, axis=0):
    """The triangles of a convex outline drawn out along an axis, with its two caps."""
    near, far = (numpy.insert(numpy.array(outline, float), axis, at, 1) for at in (start, end))
    triangles = []
    for i in range(len(outline)):
        triangles += [(near[i - 1], near[i], far[i]), (near[i - 1], far[i], far[i - 1])]
    for i in range(2, len(outline)):
        triangles += [(near[0], near[i], near[i - 1]), (far[0], far[i - 1], far[i])]
    return numpy.array(triangles)


def box(low, high):
    return prism([(low[1], low[2]), (high[1], low[2]), (high[1], high[2]), (low[1], high[2])],
                 low[0], high[0])


def tube(diameter, length, facets=96):
    angles = numpy.arange(facets) * 2 * numpy.pi / facets
    return prism(diameter / 2 * numpy.stack([numpy.cos(angles), numpy.sin(angles)], 1), 0, length)


def stl(path, triangles, binary=True):
    if binary:
        path.write_bytes(struct.pack("<80xI", len(triangles)) + b"".join(
            struct.pack("<12x9f2x", *each.ravel()) for each in triangles))
    else:
        facet = "facet normal 0 0 0\nouter loop\n" + "vertex %e %e %e\n" * 3 + "endloop\nendfacet\n"
        path.write_text("solid s\n" + "".join(facet % tuple(each.ravel()) for each in triangles)
                        + "endsolid s\n")
    return simple.OpenDataFile(str(path))
