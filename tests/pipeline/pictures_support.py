"""What a screenshot shows."""
import numpy
from matplotlib.image import imread


def drawn(path):
    """The picture, and which of its pixels differ from the background, taken at a corner."""
    pixels = imread(path)[..., :3]
    return pixels, numpy.abs(pixels - pixels[0, 0]).max(axis=2) > 0.04


def cropped(mask):
    rows, columns = (numpy.flatnonzero(mask.any(axis=axis)) for axis in (1, 0))
    return mask[rows[0]:rows[-1] + 1, columns[0]:columns[-1] + 1] if len(rows) else mask[:0, :0]


def warm_share(path):
    """How much of what is drawn has the red of the default colour map's upper end."""
    pixels, mask = drawn(path)
    return (pixels[mask, 0] - pixels[mask, 2] > 0.2).mean()


def largest_band(mask, axis):
    """The mask, cut to the run of rows (axis 0) or of columns that holds most of it."""
    counts = mask.sum(axis=1 - axis)
    runs = numpy.split(numpy.arange(len(counts)), numpy.flatnonzero(counts == 0))
    return mask.take(max(runs, key=lambda run: counts[run].sum()), axis)


def likeness(path, drawing):
    """The share of a drawing's pixels that the picture has right, as gas (white) or as solid.

    A legend and the axes do not count, if they stand clear of the device.
    """
    gas = numpy.atleast_3d(imread(drawing))[..., 0] > 0.5
    shown = drawn(path)[1]
    for axis in (1, 0, 1):
        shown = largest_band(shown, axis)
    gas, shown = cropped(gas), cropped(shown)
    if shown.shape[1] < gas.shape[1]:
        return 0
    rows, columns = (((numpy.arange(have) + 0.5) * want / have).astype(int)
                     for have, want in zip(gas.shape, shown.shape))
    return (shown[numpy.ix_(rows, columns)] == gas).mean()
