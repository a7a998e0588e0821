"""A curve without gaps that builds only what is asked of it.

Most figures never need the degrees, and a long curve needs little more than each column's extremes.
The data alone bound the curve over each chunk of segments. A draw builds the segments at the edges
of its columns, and those of the chunks whose bounds could hold a column's extreme.
"""

from functools import cached_property

import numpy as np

from varplot.core.arrays import BLOCK, Floats, Ints
from varplot.core.data.samples import Samples
from varplot.core.knots.rules import Knots
from varplot.core.poly.chunks import CHUNK, Chunks
from varplot.core.poly.hermite import Stretch, build_segments, segment_degrees, segment_table
from varplot.core.poly.piecewise import Piecewise

# With fewer points, most chunks would be opened anyway.
_LONG = 400_000


def deferred_segments(samples: Samples, knots: Knots) -> Piecewise:
    """The same function as `build_segments` gives, and the same errors."""
    return _Deferred(samples, knots) if knots.intervals is None else build_segments(samples, knots)


class _Deferred(Piecewise):
    """Segment i rounds data point i + 1. Using a whole array builds all of it."""

    def __init__(self, samples: Samples, knots: Knots) -> None:
        self._samples, self._knots = samples, knots
        self.breaks, self.continuous, self.gaps = knots.positions, True, np.empty(0, dtype=int)
        self._bounds: Floats | None = None
        if samples.x.size >= _LONG:
            with np.errstate(all="ignore"):
                bounds = _chunk_bounds(samples)
            # Only a full build copes with extreme scales, or refuses them.
            self._bounds = bounds if (np.abs(bounds) < 1e150).all() else None
        self._table = segment_table(samples, knots)[0] if self._bounds is None else None

    @property
    def coefficients(self) -> Floats:  # type: ignore[override]
        return self._whole_table()[:, :-1]

    @property
    def ends(self) -> Floats:  # type: ignore[override]
        return self._whole_table()[0, 1:]

    @cached_property
    def degrees(self) -> Ints:  # type: ignore[override]
        return segment_degrees(self._samples, self._knots)

    @cached_property
    def chunks(self) -> Chunks:
        return Chunks(self, self._bounds)

    def polynomials_of(self, index: Ints | slice) -> tuple[Floats, Floats]:
        if self._table is not None:
            return super().polynomials_of(index)
        stretch = self._stretch(index)
        table = np.empty((4, *stretch.knots.shape))
        stretch.cubics(table)
        np.putmask(table[0], stretch.knots == self._samples.x[-1], self._samples.y[-1])
        if isinstance(index, slice):
            return table[:, :-1], table[0, 1:]
        return table[:, 0], table[0, 1]

    def degrees_of(self, index: Ints | slice) -> Ints:
        if self._table is not None:
            return self.degrees[index]
        return self._stretch(index).degrees(self._samples).ravel()

    def part(self, first: int, stop: int) -> Piecewise:
        points = slice(first, stop + 2)
        samples = self._samples.with_points(self._samples.x[points], self._samples.y[points])
        return _Deferred(samples, Knots(self.breaks[first : stop + 1], None))

    def __sub__(self, other: Piecewise) -> Piecewise:
        mine = self._samples
        if not isinstance(other, _Deferred) or not np.array_equal(self.breaks, other.breaks):
            return super().__sub__(other)
        if not np.array_equal(mine.x, other._samples.x):
            return super().__sub__(other)
        # On the same knots the curve is linear in y.
        return _Deferred(mine.with_points(mine.x, mine.y - other._samples.y), self._knots)

    def _whole_table(self) -> Floats:
        if self._table is None:
            self._table = segment_table(self._samples, self._knots)[0]
        return self._table

    def _stretch(self, index: Ints | slice) -> Stretch:
        """Neighbouring segments as one stretch, or scattered ones as a stretch each."""
        x, y = self._samples.x, self._samples.y
        if isinstance(index, slice):
            points = slice(index.start, index.stop + 2)
            return Stretch(x[points], y[points], self.breaks[index.start : index.stop + 1])
        triples = index + np.arange(3)[:, None]
        return Stretch(x[triples], y[triples], self.breaks[triples[:2]])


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
    arm[[0, -1]] *= 2  # A pinned arm spans its whole interval; no other rule lengthens one.
    bulge = 4 / 27 * (2 * steepest) * arm
    return np.stack([-depth - bulge, top + bulge])
