"""A long midpoint curve whose segments are built only when they are asked for.

A figure needs little more than each column's extremes, and the data tell where those can be.
"""

from functools import cached_property

import numpy as np

from varplot.core.arrays import BLOCK, Floats, Ints
from varplot.core.piecewise import Piecewise
from varplot.core.rules import Knots
from varplot.core.samples import Samples
from varplot.core.segments import Stretch, build_segments
from varplot.core.summary import CHUNK

# With fewer points, most chunks would be opened anyway.
_WORTHWHILE = 400_000


def deferred_segments(samples: Samples, knots: Knots) -> Piecewise:
    """The same as `build_segments`, which does the work at once where waiting gains nothing."""
    if knots.intervals is not None or samples.x.size < _WORTHWHILE:
        return build_segments(samples, knots)
    with np.errstate(all="ignore"):
        bounds = _chunk_bounds(samples)
    if not (np.abs(bounds) < 1e150).all():
        return build_segments(samples, knots)  # It copes with extreme scales, or refuses them.
    return _Deferred(samples, knots, bounds)


class _Deferred(Piecewise):
    """Segment i rounds data point i + 1. Using a whole array builds them all."""

    def __init__(self, samples: Samples, knots: Knots, bounds: Floats) -> None:
        self._samples, self._knots, self._bounds = samples, knots, bounds
        self.breaks, self.continuous, self.gaps = knots.positions, True, np.empty(0, dtype=int)

    @cached_property
    def _built(self) -> Piecewise:
        return build_segments(self._samples, self._knots)

    def __getattr__(self, name: str) -> object:
        if name in ("coefficients", "ends", "degrees"):
            return getattr(self._built, name)
        raise AttributeError(name)

    def chunk_bounds(self) -> tuple[Floats, Floats]:
        return self._bounds[0], self._bounds[1]

    def polynomials_of(self, index: Ints | slice) -> tuple[Floats, Floats]:
        if isinstance(index, slice) or "_built" in self.__dict__:
            return super().polynomials_of(index)
        table = np.empty((4, 2, index.size))
        self._stretches(index).cubics(table)
        return table[:, 0], np.where(index == self.size - 1, self._samples.y[-1], table[0, 1])

    def degrees_of(self, index: Ints) -> Ints:
        return np.asarray(self._stretches(index).degrees(self._samples)[0])

    def _stretches(self, index: Ints) -> Stretch:
        points = index + np.arange(3)[:, None]
        return Stretch(self._samples.x[points], self._samples.y[points], self.breaks[points[:2]])


def _chunk_bounds(samples: Samples) -> Floats:
    """The range of each chunk's data, widened by the most that a segment can leave its points'.

    A segment leaves the triangle of its corner by at most 4/27 of |d| times its longer arm.
    """
    x, y = samples.x, samples.y
    found = np.empty((4, -(-(x.size - 1) // CHUNK) + 1))
    for start in range(0, x.size - 1, BLOCK):
        points = slice(start, start + BLOCK + 1)
        spacing = x[points][1:] - x[points][:-1]
        steepness = np.abs(y[points][1:] - y[points][:-1]) / spacing
        firsts = np.arange(0, spacing.size, CHUNK)
        chunks = slice(start // CHUNK, start // CHUNK + firsts.size)
        found[0, chunks] = -np.minimum.reduceat(y[points], firsts)
        for row, values in zip(found[1:], (y[points], steepness, spacing), strict=True):
            row[chunks] = np.maximum.reduceat(values, firsts)
    # A chunk's last segment reaches two points into the next chunk.
    found[:, -1] = found[:, -2]
    count = -(-(x.size - 2) // CHUNK)
    depth, top, steepest, widest = np.maximum(found[:, :-1], found[:, 1:])[:, :count]
    arm = widest / 2
    arm[[0, -1]] *= 2  # A pinned arm spans its whole interval.
    bulge = 4 / 27 * (2 * steepest) * arm
    return np.stack([-depth - bulge, top + bulge])
