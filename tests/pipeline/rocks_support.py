"""Porous samples, as masks that are indexed [z, y, x] and true in the solid."""
import numpy


def rock(shape, porosity, grain=2.0, seed=1, finer=1):
    """Smoothed noise above a level. It is periodic, and `finer` divides the rock's cells."""
    waves = numpy.meshgrid(*map(numpy.fft.fftfreq, shape), indexing="ij", sparse=True)
    spectrum = numpy.fft.fftn(numpy.random.default_rng(seed).normal(size=shape))
    spectrum *= numpy.exp(-2 * (numpy.pi * grain) ** 2 * sum(k * k for k in waves))
    field = numpy.fft.ifftn(spectrum).real
    level = numpy.quantile(field, porosity)
    if finer > 1:
        padded = numpy.zeros([finer * n for n in shape], complex)
        places = [numpy.rint(numpy.fft.fftfreq(n) * n).astype(int) for n in shape]
        to_centres = numpy.exp(1j * numpy.pi * sum(waves) * (1 / finer - 1))
        padded[numpy.ix_(*places)] = spectrum * to_centres
        field = numpy.fft.ifftn(padded).real * finer ** len(shape)
    return field > level


def spheres(pitch, fraction):
    """A quarter of one cell of a simple cubic array, for Sides = Symmetry."""
    z, y, x = numpy.mgrid[:pitch // 2, :pitch // 2, :pitch] + 0.5
    radius = pitch * (3 * fraction / (4 * numpy.pi)) ** (1 / 3)
    return (x - pitch / 2) ** 2 + y * y + z * z < radius ** 2
