"""The user's own geometry: masks of cylinder arrays and a fractal."""
import numpy
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData

from page import error, solve, table

PIXEL = 1e-7


def on_mask(nx, ny, is_solid, cells, **properties):
    """Solves where a function of the cells' centres is false, with Kn on that many cells."""
    y, x = numpy.mgrid[:ny, :nx] + 0.5
    image = vtkImageData()
    image.SetDimensions(nx, ny, 1)
    image.GetPointData().SetScalars(numpy_to_vtk(is_solid(x, y).ravel().astype("u1"), deep=True))
    image.GetPointData().GetScalars().SetName("Solid")
    producer = simple.PVTrivialProducer(WholeExtent=image.GetExtent())
    producer.GetClientSideObject().SetOutput(image)
    return solve(Input=producer, Scale=PIXEL, ReferenceLength=cells * PIXEL, **properties)


def carpet(x, y):
    return sum((x // (540 / n) % 3 == 1) & (y // (540 / n) % 3 == 1) for n in (3, 9, 27)) > 0


def porous():
    rows = []

    def add(name, result, side, exact):
        flow = (result.Density[..., 0] * result.Velocity[..., 0]).sum(0)
        ours = result.Permeability / (side * PIXEL) ** 2
        rows.append([name, result.Model, f"{ours:.4g}", f"{exact:.4g}", error(ours, exact),
                     f"{numpy.abs(flow / flow.mean() - 1).max():.0e}"])

    for model, side in (("Automatic", 64), ("ELBGK", 96)):
        for share, drag in ((0.1, 24.83), (0.3, 102.90)):
            radius = side * (share / numpy.pi) ** 0.5
            result = on_mask(side, side,
                             lambda x, y: numpy.hypot(x - side / 2, y - side / 2) < radius, side,
                             Model=model, Knudsen=1e-3, Ends="Periodic", Sides="Periodic")
            add(f"Cylinders, solid fraction {share}, {side} cells", result, side, 1 / drag)
    for kn, exact in ((0.01128, 3.455e-4), (0.1128, 2.246e-3)):
        add(f"Carpet, Kn {kn}", on_mask(540, 540, carpet, 540, Knudsen=kn, Ends="Periodic",
                                        Sides="Symmetry"), 540, exact)
    table("porous", ["case", "model", "permeability / L^2", "reference", "error",
                     "variation of the mass flow"], rows)


SECTIONS = [porous]
