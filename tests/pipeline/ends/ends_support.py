"""What the tests of ends and ports share."""
import warnings

import elbm
import numpy

V0 = (2 * 8.314462618 / 39.948e-3 * 293.15) ** 0.5  # of argon


def attempt(*geometry, **properties):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", elbm.ResultWarning)
        return elbm.solve(*geometry, **{"Threads": 1, **properties})


def solve(*geometry, **properties):
    flow = attempt(*geometry, **properties)
    assert flow.summary["Converged"], said(flow)
    return flow


def said(flow):
    return " ".join(numpy.atleast_1d(flow.summary.get("Warnings", "")))


def creeping(knudsen):
    """A drive at a Reynolds number far below 1."""
    return dict(Knudsen=knudsen, PressureRatio=1 + knudsen ** 2)


def rock(seed, size=48):
    """Round grains, some of which the faces cut."""
    y, x = numpy.mgrid[:size, :size] + 0.5
    places = numpy.random.default_rng(seed).uniform(-2, 2, (4, 4, 2))
    return numpy.any([numpy.hypot(x - 16 * i - places[i, j, 0],
                                  y - 16 * j - 8 * (i % 2) - places[i, j, 1]) < 4.2
                      for i in range(4) for j in range(4)], axis=0)


def tee(width=6):
    """A channel along x, with a branch that leaves through +y."""
    solid = numpy.ones((4 * width, 7 * width), bool)
    solid[1:1 + width] = False
    solid[1:, 2 * width:3 * width] = False
    return solid
