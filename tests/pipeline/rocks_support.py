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


class Pack:
    """Overlapping spheres at seeded places in a periodic cube. Lengths are in cells."""

    def __init__(self, side, radius, count, seed):
        self.side, self.radius = side, radius
        self.centres = numpy.random.default_rng(seed).uniform(0, side, (count, 3))

    def _to_centres(self, points):
        offsets = self.centres - points[:, None]
        return offsets - self.side * numpy.rint(offsets / self.side)

    def _is_solid(self, points):
        return ((self._to_centres(points) ** 2).sum(2) < self.radius ** 2).any(1)

    def mask(self):
        points = numpy.indices([self.side] * 3)[::-1].reshape(3, -1).T + 0.5
        return self._is_solid(points).reshape([self.side] * 3)

    def diffusivity(self, molecules, way):
        """k p / mu over sqrt(RT) with no collisions, from flights among the true spheres.

        By Einstein's relation it is the porosity times the growth of their mean square displacement
        along x, over twice the time. The growth is taken over the last three quarters of the way.
        """
        random = numpy.random.default_rng(0)

        def unit(vectors):
            return vectors / numpy.linalg.norm(vectors, axis=1, keepdims=True)

        start = random.uniform(0, self.side, (molecules, 3))
        start = start[~self._is_solid(start)]
        place, heading = start.copy(), unit(random.normal(size=start.shape))
        squares = []
        for leg in way / 4, 3 * way / 4:
            left = numpy.full(len(start), leg)
            while (flying := numpy.flatnonzero(left > 0)).size:
                offsets = self._to_centres(place[flying])
                ahead = numpy.einsum("msa,ma->ms", offsets, heading[flying])
                chord = ahead ** 2 + self.radius ** 2 - (offsets ** 2).sum(2)
                hits = numpy.where((ahead > 0) & (chord > 0), ahead - abs(chord) ** 0.5, numpy.inf)
                # No farther image of a sphere is within this step.
                step = numpy.minimum(left[flying], self.side / 2 - self.radius)
                struck = hits.min(1) < step
                step[struck] = hits.min(1)[struck]
                place[flying] += step[:, None] * heading[flying]
                left[flying] -= step
                centre = offsets[numpy.arange(len(flying)), hits.argmin(1)]
                normal = (step[:, None] * heading[flying] - centre)[struck] / self.radius
                heading[flying[struck]] = unit(normal + unit(random.normal(size=normal.shape)))
            squares.append(((place - start)[:, 0] ** 2).mean())
        mean_speed = (8 / numpy.pi) ** 0.5
        return len(start) / molecules * (squares[1] - squares[0]) * mean_speed / (1.5 * way)
