"""Results with solid cells, for the tests of the DSMC export."""
import itertools

import numpy
from vtkmodules.util.numpy_support import vtk_to_numpy

from support import edited, source

EDGE = 1e-7
SIDES = ("Wall", "Periodic", "Symmetry")


def carved(mask, origin=(0, 0, 0), temperature=293.15, velocity=(0, 0, 0), data=(), **properties):
    """Gas at rest among the solids of a mask, whose indices are x, y and z. The solids hold the
    temperature and the velocity, and `data` replaces entries of the field data. At the default
    Knudsen number no cell is split."""
    size = numpy.array([*mask.shape, 1]) * EDGE
    flow = source(**{"Geometry": "Duct" if mask.ndim == 3 else "Channel", "Drive": "Wall",
                     "WallSpeed": 0, "Run": "Steps", "MaximumSteps": 0, "Resolution": mask.shape[1],
                     "Length": size[0], "Height": size[1], "Width": size[2], "Knudsen": 1,
                     **properties})

    def carve(image):
        image.SetOrigin(origin)
        solid = mask.ravel("F")
        for name, values in (("Solid", 1), ("Temperature", temperature), ("Velocity", velocity)):
            array = vtk_to_numpy(image.GetCellData().GetArray(name))
            whole = numpy.broadcast_to(values, mask.shape + array.shape[1:])
            array[solid] = whole.reshape(array.shape, order="F")[solid]
        for name, value in {"Geometry": "Input", **dict(data)}.items():
            image.GetFieldData().GetAbstractArray(name).SetValue(0, value)

    return edited(flow, carve)


def random_cases(seed, rounds):
    """Yields a mask and the other arguments of `carved`, for each dimension and kind of sides. The
    first round is of chequerboards, in which every solid touches others at its corners alone."""
    random = numpy.random.default_rng(seed)
    for turn, dimension, sides in itertools.product(range(rounds), (2, 3), SIDES):
        shape = tuple(random.integers(4, (10, 7)[dimension - 2], dimension))
        mask = random.random(shape) < random.uniform(0.2, 0.7)
        if turn == 0:
            mask = numpy.indices(shape).sum(0) % 2 == 0
        mask.flat[:2] = True, False
        origin = random.normal(size=3) * 10.0 ** random.integers(-7, -2) * (1, 1, dimension - 2)
        yield mask, dict(origin=origin, temperature=random.uniform(250, 350, shape),
                         velocity=random.choice([0, 30], (*shape, 3)), data=dict(Sides=sides),
                         Knudsen=random.choice([3, 1.3]) / shape[1])


def plates(dimension):
    """Two solid plates across y, with four cells of gas between them."""
    mask = numpy.ones((4, 6, 4)[:dimension], bool)
    mask[:, 1:-1] = False
    return mask


def assert_walls(mask, case, centres, normals, temperatures):
    """Each piece of wall has gas before it, and behind it a solid whose temperature it has.
    Returns the cells behind."""
    def cells_at(distance):
        place = (centres + distance * EDGE * normals - case["origin"])[:, :mask.ndim] // EDGE
        return tuple((place.astype(int) % mask.shape).T)

    behind = cells_at(-0.1)
    numpy.testing.assert_array_equal(mask[cells_at(0.1)], False)
    numpy.testing.assert_array_equal(mask[behind], True)
    numpy.testing.assert_allclose(temperatures, case["temperature"][behind], rtol=1e-9)
    return behind


def wall_faces(mask, sides):
    """The faces between a gas cell and a solid one, with x periodic."""
    return sum((mask != numpy.roll(mask, 1, axis)).sum() if axis == 0 or sides == "Periodic"
               else numpy.diff(mask, axis=axis).sum() for axis in range(mask.ndim))
