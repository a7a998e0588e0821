"""A long curve that builds only the pieces that a figure can show.

A figure needs little more than the curve's extremes in each column of pixels, and the data tell
where those can be. The rules that keep the shape never leave the range of the neighbouring points.
The midpoint rule overshoots that range by at most a known bound, which is called the bulge here. So
a draw goes in three steps.

1. Build the curve around the highest and the lowest data point of each column. This gives a high
   and a low value that the curve is known to reach in that column.
2. Find every other point near which the curve could go higher or lower, given the bulge. Most
   points are ruled out `POINT_CHUNK` at a time, by the least and the greatest y among them.
3. Build the curve around all those points and at the edges of the columns, and join these stretches
   by straight lines, which stay within their column's range.

Every rule is local, so a few neighbours on each side give exactly the pieces of the whole curve.
Any other use of the pieces builds them all.

This shortcut is meant for curves of about a million points or more.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from varplot.core.arrays import Floats, Ints, blocks, distinct, ranges
from varplot.core.data.samples import POINT_CHUNK, Samples
from varplot.core.knots.rules import knots_by_rule
from varplot.core.knots.through import through_segments
from varplot.core.poly.hermite import build_segments
from varplot.core.poly.piecewise import Piecewise

# It is faster to build every piece if the curve has fewer than _LONG points, or fewer than
# _PER_COLUMN points in each pixel column.
_LONG = 150_000
_PER_COLUMN = 60
# A piece depends on at most this many data points on each side of the point that it lies at.
_REACH = 3


def pieces_by_rule(group: Sequence[Samples], rule: str) -> list[Piecewise]:
    """Build every piece of each series in a group, with the knots that a rule places.

    The series must have the same x. Unless the rule is "through", they must have the same gaps too.
    """
    if rule == "through":
        return through_segments(group)
    return build_segments(group, knots_by_rule(group[0], rule, None))


def worth_deferring(samples: Samples) -> bool:
    """Whether to build pieces on demand: for many points with few gaps and no extreme values."""
    # Data of extreme size may overflow, so they are not deferred. The error is then raised by the
    # user's call, and not by a later draw.
    if samples.x.size < _LONG or not 1e-50 < samples.x[-1] - samples.x[0] < 1e100:
        return False
    if not max(map(abs, samples.y_range)) < 1e100:
        return False
    starts, _ = samples.runs
    has_few_gaps = starts.size * _PER_COLUMN < samples.x.size
    has_a_segment = samples.lone_points.size < starts.size
    return has_few_gaps and has_a_segment


class DeferredCurve(Piecewise):
    """A piecewise polynomial that builds its pieces only where a caller needs them.

    Evaluation and `for_columns` build a few stretches. Reading an attribute such as `coefficients`
    builds all pieces, which are then kept as `whole`.
    """

    continuous = True

    def __init__(self, samples: Samples, rule: str) -> None:
        self._samples = samples
        self._rule = rule
        # Cache the result of the latest `for_columns` call, since a redraw repeats that call.
        self._latest: tuple[tuple[bytes, bool], Piecewise] | None = None
        # Store the indices of the first and last point of each gap-free stretch of 2+ points.
        starts, stops = samples.runs_with_segments
        self._firsts = starts
        self._lasts = stops - 1

    @cached_property
    def whole(self) -> Piecewise:
        return pieces_by_rule([self._samples], self._rule)[0]

    breaks = property(lambda self: self.whole.breaks)
    coefficients = property(lambda self: self.whole.coefficients)
    ends = property(lambda self: self.whole.ends)
    degrees = property(lambda self: self.whole.degrees)

    @property
    def is_empty(self) -> bool:
        return False

    @property
    def rough_breaks(self) -> Floats:
        return self._samples.x[self._firsts[0] : self._lasts[-1] + 1]

    @property
    def domain(self) -> tuple[Floats, Floats]:
        starts = self._samples.x[self._firsts]
        stops = self._samples.x[self._lasts]
        # Merge stretches that meet at one x, as they do at a corner or a jump.
        apart = starts[1:] > stops[:-1]
        return starts[np.append(True, apart)], stops[np.append(apart, True)]

    @cached_property
    def range(self) -> tuple[float, float]:
        return self.for_columns(self.rough_breaks[[0, -1]]).range

    def __call__(self, x: Floats, nu: int = 0, extrapolate: bool | str = False) -> Floats:
        return self.near(x.ravel())(x, nu, extrapolate)

    def __sub__(self, other: Piecewise) -> Piecewise:
        # For fixed knots, the difference of two curves is the curve of the difference of their
        # data, so no piece need be built yet. That fails for "through", whose knots depend on y.
        if isinstance(other, DeferredCurve) and self._rule == other._rule != "through":
            mine, theirs = self._samples, other._samples
            if np.array_equal(mine.runs, theirs.runs) and np.array_equal(mine.x, theirs.x):
                return DeferredCurve(mine.with_points(mine.x, mine.y - theirs.y), self._rule)
        return super().__sub__(other)

    def near(self, x: Floats) -> Piecewise:
        if "whole" in vars(self) or x.size * _PER_COLUMN > self._samples.x.size:
            return self.whole
        return self._around(self._samples.x[:-1].searchsorted(x))

    def for_columns(self, edges: Floats, every_piece: bool = False) -> Piecewise:
        key = edges.tobytes(), every_piece
        if self._latest is None or self._latest[0] != key:
            self._latest = key, self._build_for(edges, every_piece)
        return self._latest[1]

    def _build_for(self, edges: Floats, every_piece: bool) -> Piecewise:
        """Build just enough pieces to get the curve's extremes right in each column of pixels.

        `edges` holds the x of the columns' borders. With `every_piece`, all pieces from the first
        edge to the last are built.
        """
        x = self._samples.x
        # Pixel column i holds the data points with indices from cuts[i] up to cuts[i + 1].
        cuts = distinct(x[:-1].searchsorted(edges))
        if not cuts.size:
            return self._around(cuts)
        first, last = cuts[0], cuts[-1]
        if every_piece or last - first < _PER_COLUMN * cuts.size:
            return self._around(np.arange(first, last + 1))
        # Split a pixel column at each gap in the data, so that each side keeps its own extremes.
        gaps = np.append(self._firsts, self._lasts + 1)
        cuts = distinct(np.append(cuts, gaps[(gaps > first) & (gaps < last)]))
        columns = _Columns(self._samples, cuts)
        low, high = self._samples.chunk_ranges

        # Pick a low and a high data point in each pixel column. `seeds` holds their indices, in
        # shape (2, columns).
        seeds = np.stack([columns.furthest(low, sign=-1), columns.furthest(high, sign=1)])
        # Evaluate the curve at the extreme points `seeds`, and at the point after each. On a
        # plateau, the seed is the corner, which the rounded curve misses, but it meets the next.
        next_points = np.minimum(seeds + 1, cuts[1:] - 1)
        near_seeds = self._around(seeds.ravel(), bridged=False)
        values = near_seeds(x[np.concatenate([seeds, next_points])])
        lowest = np.fmin.reduce(values)
        highest = np.fmax.reduce(values)

        # Add every data point near which the curve could go below `lowest` or above `highest`.
        points = [seeds.ravel(), cuts, cuts[1:] - 1]
        for sign, extremes, reached in ((-1, low, lowest), (1, high, highest)):
            found = columns.beyond(reached, extremes, self._bulge, sign)
            if found is None:
                return self._around(np.arange(first, last + 1))
            candidates, shortfall = found
            points.append(candidates[self._bulge_at(candidates) > shortfall])

        # Build the curve around the chosen points, and join those stretches by straight lines.
        return self._around(np.concatenate(points))

    def _bulge_at(self, points: Ints) -> Floats | float:
        """For each point, bound how far the three segments nearest to it overshoot the data."""
        if self._rule != "midpoint":
            return 0.0
        # `index` has the shape (5, points): each point, and its two neighbours on each side.
        index = points + np.arange(-2, 3)[:, None]
        x = self._samples.x.take(index, mode="clip")
        y = self._samples.y.take(index, mode="clip")
        spacing = np.diff(x, axis=0)
        with np.errstate(invalid="ignore"):
            slopes = np.diff(y, axis=0) / spacing
            bend = np.abs(np.diff(slopes, axis=0))
        # A segment overshoots by at most 4/27 × bend × excess. `excess` is a - 2b, where a and b
        # are the longer and the shorter distance from its data point to its knots, the midpoints.
        wider = np.maximum(spacing[:-1], spacing[1:])
        narrower = np.minimum(spacing[:-1], spacing[1:])
        excess = np.maximum(wider / 2 - narrower, 0)
        # Beside an end or a gap the bound is NaN. Return infinity there, so that the point is never
        # ruled out.
        bulge = 4 / 27 * (bend * excess).max(axis=0)
        return np.where(np.isnan(bulge), np.inf, bulge)

    @cached_property
    def _bulge(self) -> Floats:
        """A bound on the curve's overshoot of the data, for each chunk of `POINT_CHUNK` points.

        Let a and b be the longer and the shorter distance from a data point to its two knots, and
        let s and r be the absolute slopes of the data on those sides. The overshoot there is at
        most 4/27 (s + r)(a - 2b). In this, s (a - 2b) is at most half the chunk's greatest step in
        y, and r is at most the chunk's greatest slope.
        """
        x, y = self._samples.x, self._samples.y
        bulge = np.zeros(self._samples.chunk_ranges[0].size)
        if self._rule != "midpoint":
            return bulge
        for block in blocks(x.size):
            # Take two more points on each side of the block, since its outer segments need them.
            wider = slice(max(block.start - 2, 0), block.stop + 2)
            spacing = np.diff(x[wider])
            excess = spacing.max() / 2 - spacing.min()
            if excess > 0:
                firsts = np.arange(0, min(block.stop - block.start, spacing.size), POINT_CHUNK)
                rise = np.diff(y[wider])
                np.abs(rise, out=rise)
                greatest_rise = _with_next(np.fmax.reduceat(rise, firsts))
                slope = np.divide(rise, spacing, out=rise)
                greatest_slope = _with_next(np.fmax.reduceat(slope, firsts))
                bound = greatest_rise / 2 + greatest_slope * excess
                start = block.start // POINT_CHUNK
                bulge[start : start + firsts.size] = 4 / 27 * np.nan_to_num(bound)
        return bulge

    def _around(self, points: Ints, bridged: bool = True) -> Piecewise:
        """Build the curve only around the data points with these indices.

        The result is exact from the left to the right neighbour of each point. If `bridged`, a
        straight piece joins each exact stretch to the next; otherwise the pieces in between mean
        nothing. The points beside each gap are always included, so the gaps are exact too.
        """
        samples = self._samples
        size = self._samples.x.size
        points = distinct(np.concatenate([points, self._firsts, self._lasts, [0, size - 1]]))
        # Points whose neighbourhoods would overlap are merged into one stretch.
        apart = np.flatnonzero(np.diff(points) > 2 * _REACH + 1)
        firsts = points[np.append(0, apart + 1)]
        lasts = points[np.append(apart, -1)]
        starts = np.maximum(firsts - _REACH, 0)
        stops = np.minimum(lasts + _REACH + 1, size)
        counts = stops - starts
        if 2 * counts.sum() > size:
            return self.whole
        index = ranges(starts, counts)
        nearby = samples.take(index)
        (some,) = pieces_by_rule([nearby], self._rule)
        if not bridged:
            return some
        return _bridged(some, samples.x[lasts[:-1] + 1], samples.x[firsts[1:] - 1])


def _with_next(values: Floats) -> Floats:
    """Return the greater of each value and the next one.

    Each value is a bound for a chunk of consecutive points. The last segments of a chunk also
    depend on the first points of the next chunk, so both bounds apply.
    """
    return np.asarray(np.fmax(values, np.append(values[1:], 0)))


def _bridged(pieces: Piecewise, starts: Floats, stops: Floats) -> Piecewise:
    """Replace the pieces between each start and its stop by one straight piece."""
    breaks = pieces.breaks
    first = breaks.searchsorted(starts)
    stop = breaks.searchsorted(stops, "right") - 1
    first, stop = first[first < stop], stop[first < stop]

    # Keep only the first piece between each start and its stop. The cumulative sum of `inside` is 1
    # at the pieces that are dropped.
    inside = np.zeros(pieces.size + 1, dtype=np.int8)
    inside[first + 1] = 1
    inside[stop] -= 1
    kept = np.flatnonzero(np.cumsum(inside[:-1]) == 0)
    coefficients, ends = pieces.polynomials_of(kept)
    degrees = pieces.degrees[kept]

    # Each index in `first` is a piece that was kept. Make it a straight line that also spans the
    # dropped pieces after it.
    bridges = kept.searchsorted(first)
    ends[bridges] = pieces.ends[stop - 1]
    degrees[bridges] = 1
    coefficients[1, bridges] = ends[bridges] - coefficients[0, bridges]
    coefficients[2:, bridges] = 0
    breaks = np.append(breaks[kept], breaks[-1])
    return Piecewise(breaks, coefficients, ends, degrees, pieces.continuous)


class _Columns:
    """Finds the highest or lowest data points in each column of pixels.

    Column i holds the points from index ``cuts[i]`` up to ``cuts[i + 1]``. To skip most points, the
    search uses the known `extremes` of each chunk of `POINT_CHUNK` points. These are the maxima if
    `sign` is 1, and the minima if it is -1.

    Columns and chunks do not line up, so each overlap of a column with a chunk is listed as a
    *pair*. `_chunk` holds each pair's chunk. Column i has `_counts[i]` pairs, from `_starts[i]` on.
    """

    def __init__(self, samples: Samples, cuts: Ints) -> None:
        self._y = samples.y
        self._cuts = cuts
        first = cuts[:-1] // POINT_CHUNK
        self._counts = (cuts[1:] - 1) // POINT_CHUNK - first + 1
        self._starts = np.cumsum(self._counts) - self._counts
        self._chunk = ranges(first, self._counts)

    def furthest(self, extremes: Floats, sign: int) -> Ints:
        """For each pixel column, return the index of a high point, or a low one if `sign` is -1.

        `extremes` holds the maximum, or minimum, of each chunk of `POINT_CHUNK` points. Only the
        best chunk that overlaps the column is searched. Its extreme may lie in another column, so
        the point found need not be this column's true extreme.
        """
        reach = np.nan_to_num(sign * extremes[self._chunk], nan=-np.inf)
        reach_of_column = np.maximum.reduceat(reach, self._starts)
        best_pairs = np.flatnonzero(reach == reach_of_column.repeat(self._counts))
        # If several chunks of points tie for the extreme of a pixel column, take the first.
        best_pairs = best_pairs[best_pairs.searchsorted(self._starts)]
        points = self._points(best_pairs)
        best_in_row = (sign * self._y[points]).argmax(axis=1)
        return np.asarray(points[np.arange(len(points)), best_in_row])

    def beyond(
        self, reached: Floats, extremes: Floats, bulge: Floats, sign: int
    ) -> tuple[Ints, Floats] | None:
        """Find the data points near which the curve could rise above `reached`.

        `reached` holds the curve's highest value found so far in each pixel column. For each chunk
        of `POINT_CHUNK` points, `extremes` holds the greatest y, and `bulge` bounds how far the
        curve overshoots the data. So a point counts if ``y + bulge > reached``.

        Returns the indices of those points, and ``reached - y`` for each. Returns None if most
        chunks would need searching, since building every piece is then faster.

        If `sign` is -1, the search is for low values, and the distances are ``y - reached``.
        """
        level = np.nan_to_num(sign * reached, nan=-np.inf).repeat(self._counts)
        limit = level - bulge[self._chunk]
        pairs = np.flatnonzero(sign * extremes[self._chunk] > limit)
        if pairs.size > 0.7 * self._chunk.size:
            return None
        index = self._points(pairs)
        shortfall = level[pairs, None] - sign * self._y[index]
        is_near = shortfall < bulge[self._chunk[pairs], None]
        return index[is_near], shortfall[is_near]

    def _points(self, pairs: Ints) -> Ints:
        """Return the indices of the points in each of the `pairs`, in shape (pairs, POINT_CHUNK).

        A pair is the overlap of a pixel column with a chunk of consecutive points. The chunk's
        indices that lie outside the column are clipped to the column's first or last point.
        """
        column = self._starts.searchsorted(pairs, "right") - 1
        index = self._chunk[pairs, None] * POINT_CHUNK + np.arange(POINT_CHUNK)
        first = self._cuts[column, None]
        last = self._cuts[column + 1, None] - 1
        return np.asarray(np.clip(index, first, last, out=index))
