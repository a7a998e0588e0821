"""The rule "through": a curve that passes through every data point. Our extension.

It applies the paper's construction to the polyline formed by the tangents at the data points.

1. Each point's slope is the paper's estimate (11), with the limiter of M. Steffen (1990).
2. In an interval with the chord slope δ and the end slopes m0 and m1, let a = δ − m0 and
   b = m1 − δ. If they share a sign, the tangents cross inside it, with arms in the ratio b : a.
   The "shape" rule rounds that corner: an arm over twice the other is cut, which adds a knot and
   leaves a straight piece along its tangent.
3. Any other interval is the cubic Hermite piece of its ends.

A corner whose arms are not cut is that Hermite piece too. So the code makes the pieces of step 3
for all intervals, and then replaces those that step 2 cuts in two.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from varplot.core import equations
from varplot.core.arrays import Bools, Floats, Ints, blocks
from varplot.core.data.samples import Samples, stacked
from varplot.core.poly.hermite import refusing_overflow, safe_scale
from varplot.core.poly.parabolas import parabola_slopes
from varplot.core.poly.piecewise import Piecewise

# A piece is five numbers: the x at which it starts, and the coefficients of 1, t, t² and t³.
_PIECE_SIZE = 5


class _Intervals(NamedTuple):
    """Consecutive data intervals, with the position x, value y and slope m at both ends of each.

    `x0`, `x1` and `width` are 1-D, and the other arrays have the shape (series, intervals). With δ
    the slope of the interval's chord, `a` is δ − m0 and `b` is m1 − δ. These two count as 0 if they
    are within `rounding` of it, and are NaN in a gap.
    """

    x0: Floats
    x1: Floats
    width: Floats
    y0: Floats
    y1: Floats
    m0: Floats
    m1: Floats
    a: Floats
    b: Floats
    rounding: Floats
    is_gap: Bools


class _Cuts(NamedTuple):
    """Data intervals that an added knot splits in two, with the `first` and `second` piece of each.

    `at` holds their flat indices in an array of shape (series, intervals). `degrees` holds the
    degree of all first pieces and that of all second pieces.
    """

    at: Ints
    first: tuple[Floats, ...]
    second: tuple[Floats, ...]
    degrees: tuple[int, int]


def through_segments(
    group: Sequence[Samples], slopes: Floats | None = None, hermite: Bools | None = None
) -> list[Piecewise]:
    """Build the curve through every point, for each of several series on the same x.

    `slopes` gives the slope at each point, with a row for each series. Where it is NaN, the slope
    is estimated from the data. Each interval that the mask `hermite` marks is one cubic Hermite
    piece, with no knot added.
    """
    x = group[0].x
    y = stacked(group)
    # `packed` has room for two pieces in every interval. `counts` tells how many pieces each series
    # has so far.
    packed = np.empty((len(y), _PIECE_SIZE, 2 * x.size))
    all_degrees = np.empty((len(y), 2 * x.size), dtype=np.int8)
    counts = [0] * len(y)
    with refusing_overflow(), np.errstate(invalid="ignore", divide="ignore"):
        for block in blocks(x.size - 1):
            intervals = _intervals(group[0], y, block, slopes)
            pieces, degrees = _pieces(intervals, None if hermite is None else hermite[block])

            # Keep the pieces that are drawn, and the first piece of each gap. So a gap becomes a
            # single piece however many values are missing, and a lone point in it gets no knot.
            is_kept = degrees > 0
            is_kept[:, 1:, 0] |= degrees[:, :-1, 0] > 0
            if block.start:
                is_kept[:, 0, 0] |= ~np.isnan(y[:, block.start - 1] + y[:, block.start])

            for row in range(len(y)):
                kept = np.flatnonzero(is_kept[row])
                filled = slice(counts[row], counts[row] + kept.size)
                packed[row, :, filled] = pieces[:, row].reshape(_PIECE_SIZE, -1).take(kept, axis=1)
                all_degrees[row, filled] = degrees[row].take(kept)
                counts[row] = filled.stop
    return list(map(_as_piecewise, group, packed, all_degrees, counts))


def nodal_slopes(spacing: Floats, chords: Floats, limited: Bools | bool = True) -> Floats:
    """Estimate the slope at each data point, and return an array of shape (series, N).

    `spacing` holds the widths of the intervals, and `chords` the slopes of the data polyline, of
    shape (series, N − 1). Where `limited` is True, Steffen's limiter prevents overshoot.
    """
    # Find the lesser and the greater of the polyline's slopes on either side of each point. A point
    # at an end or beside a gap has just one.
    beside = np.full((len(chords), spacing.size + 2), np.nan)
    beside[:, 1:-1] = chords
    lesser = np.fmin(beside[:, :-1], beside[:, 1:])
    greater = np.fmax(beside[:, :-1], beside[:, 1:])

    slopes = parabola_slopes(spacing, chords)
    np.copyto(slopes, lesser, where=np.isnan(slopes))  # Two isolated points get a line.

    # The limiter: a slope is at most twice as steep as either chord, and is 0 unless it has the
    # sign of both.
    lowest = np.minimum(2 * greater, 0)
    highest = np.maximum(2 * lesser, 0)
    clipped = np.minimum(np.maximum(slopes, lowest), highest)
    if limited is True:
        return np.asarray(clipped)
    return np.where(limited, clipped, slopes)


def on_monotone_runs(y: Floats, cyclic: bool) -> Bools:
    """Return a mask of the values that lie in a monotone stretch, from one gap or end to the next.

    If `cyclic`, the last value is followed by the first, and data without a gap are not monotone.
    """
    missing = np.isnan(y)
    if cyclic and not missing.any():
        return np.zeros(y.size, dtype=bool)
    # In periodic data, one gap-free stretch wraps around the end of the array. Roll the array to
    # start at a gap, which makes that stretch contiguous.
    start = int(missing.argmax()) if cyclic else 0
    run = np.cumsum(np.roll(missing, -start))
    steps = np.diff(np.roll(y, -start), append=np.nan)
    rises = np.bincount(run, weights=steps > 0) > 0
    falls = np.bincount(run, weights=steps < 0) > 0
    is_monotone = ~(rises & falls)
    return np.asarray(np.roll(is_monotone[run], start))


def _intervals(samples: Samples, y: Floats, block: slice, given: Floats | None) -> _Intervals:
    """Collect the positions, values and slopes at both ends of the data intervals in `block`.

    Slopes are taken from `given`, and are estimated from the data where that is None or NaN.
    """
    # Take two more points on each side of the block, since the slope at a point is estimated from
    # points up to two places away.
    points = slice(max(block.start - 2, 0), block.stop + 3)
    x = samples.x[points]
    y = y[:, points]
    spacing = x[1:] - x[:-1]
    x_rounding = samples.x_rounding(x)
    if exponent := safe_scale(x):
        spacing = np.ldexp(spacing, exponent)
        x_rounding = np.ldexp(x_rounding, exponent)

    chords = (y[:, 1:] - y[:, :-1]) / spacing
    slopes = nodal_slopes(spacing, chords)
    if given is not None:
        given = given[:, points]
        np.copyto(slopes, np.ldexp(given, -exponent), where=~np.isnan(given))

    # The slopes at an interval's ends are computed from its chord and the two neighbouring chords,
    # so they carry the rounding errors of all three.
    of_chords = np.zeros((len(y), x.size + 1))
    of_chords[:, 1:-1] = samples.slope_rounding(y, chords, spacing, x_rounding)
    of_neighbours = np.fmax(of_chords[:, :-2], of_chords[:, 2:])
    rounding = 4 * np.fmax(of_chords[:, 1:-1], of_neighbours)

    left = slice(block.start - points.start, block.stop - points.start)
    right = slice(left.start + 1, left.stop + 1)
    return _Intervals(
        x0=x[left],
        x1=x[right],
        width=spacing[left],
        y0=y[:, left],
        y1=y[:, right],
        m0=slopes[:, left],
        m1=slopes[:, right],
        a=chords[:, left] - slopes[:, left],
        b=slopes[:, right] - chords[:, left],
        rounding=rounding[:, left],
        is_gap=np.isnan(chords[:, left]),
    )


def _pieces(intervals: _Intervals, uncut: Bools | None) -> tuple[Floats, Ints]:
    """Return one or two polynomial pieces for each data interval, and their degrees.

    The pieces have the shape (5, series, intervals, 2). The first axis holds a piece's starting x
    and its four coefficients. The last axis has room for two pieces; an unused one has the degree
    0. The intervals that the mask `uncut` marks are never split in two.
    """
    a, b = intervals.a, intervals.b
    width = intervals.width
    rounding = intervals.rounding
    size_a, size_b = np.abs(a), np.abs(b)
    smaller = np.minimum(size_a, size_b)
    larger = np.maximum(size_a, size_b)

    # First make each interval one cubic Hermite piece. `a` and `b` measure how its end slopes
    # differ from its chord's, so it is straight if a = b = 0, and quadratic if a = b.
    pieces = np.empty((_PIECE_SIZE, *a.shape, 2))
    pieces[0, ..., 0] = intervals.x0
    pieces[1, ..., 0] = intervals.y0
    pieces[2, ..., 0] = intervals.m0 * width
    pieces[3, ..., 0] = width * (2 * a - b)
    pieces[4, ..., 0] = width * (b - a)
    degree = equations.segment_degrees(larger, a - b, rounding, 2 * rounding)
    degrees = np.zeros((*a.shape, 2), dtype=np.int8)
    degrees[..., 0] = np.where(intervals.is_gap, 0, degree)

    # Split an interval in two if the tangents at its ends cross inside it, at a point over twice as
    # far from one end as from the other.
    tangents_cross = ((a > 0) == (b > 0)) & (smaller > rounding)
    is_cut = tangents_cross & (larger > 2 * (smaller + rounding))
    if uncut is not None:
        is_cut &= ~uncut
    flat_pieces = pieces.reshape(_PIECE_SIZE, -1, 2)
    flat_degrees = degrees.reshape(-1, 2)
    for is_left_cut in (True, False):
        at = np.flatnonzero(is_cut & ((size_b > size_a) == is_left_cut))
        curved_share = 3 * smaller.take(at) / (smaller.take(at) + larger.take(at))
        cuts = _cut_arms(intervals, at, curved_share, is_left_cut)
        flat_pieces[2:, cuts.at, 0] = cuts.first
        flat_pieces[:, cuts.at, 1] = cuts.second
        flat_degrees[cuts.at] = cuts.degrees
    return pieces, degrees


def _cut_arms(intervals: _Intervals, at: Ints, curved_share: Floats, is_left_cut: bool) -> _Cuts:
    """Split each of the intervals `at` into a straight and a curved piece.

    The straight piece is the left one if `is_left_cut`. `curved_share` is the curved piece's
    fraction of the interval. The left piece keeps the interval's starting x and y, so only its
    coefficients of t, t² and t³ are returned.
    """
    column = at % intervals.width.size
    x0, x1 = intervals.x0[column], intervals.x1[column]
    first_share = 1 - curved_share if is_left_cut else curved_share
    knot = x0 + (x1 - x0) * first_share

    # A knot that rounds onto a data point is not added.
    is_inside = (knot > x0) & (knot < x1)
    share = ((knot - x0) / (x1 - x0))[is_inside]
    at = at[is_inside]
    knot = knot[is_inside]
    width = intervals.width[column[is_inside]]
    first_rise = intervals.m0.take(at) * (share * width)
    second_width = (1 - share) * width
    zero = np.zeros(at.size)

    # The curved piece is the paper's cubic (5). The tangents at its ends cross twice as far from
    # the added knot as from its other end.
    if is_left_cut:
        y_at_knot = intervals.y0.take(at) + first_rise
        bend = width * intervals.a.take(at)
        straight = (first_rise, zero, zero)
        curved = (knot, y_at_knot, intervals.m0.take(at) * second_width, zero, bend)
        return _Cuts(at, first=straight, second=curved, degrees=(1, 3))
    second_rise = intervals.m1.take(at) * second_width
    y_at_knot = intervals.y1.take(at) - second_rise
    bend = width * intervals.b.take(at)
    return _Cuts(
        at,
        first=(first_rise, 3 * bend, -bend),
        second=(knot, y_at_knot, second_rise, zero, zero),
        degrees=(3, 1),
    )


def _as_piecewise(samples: Samples, packed: Floats, degrees: Ints, count: int) -> Piecewise:
    """Make a `Piecewise` of the first `count` pieces of one series.

    Column i of `packed` holds the starting x and the four coefficients of piece i. Column `count`
    may be overwritten with the x and y at which the curve ends.
    """
    if not count:
        return Piecewise.empty()
    if degrees[count - 1]:
        packed[0, count] = samples.x[-1]
        packed[1, count] = samples.y[-1]
    else:
        count -= 1  # The data end in a gap, which is dropped. Its start is the last knot.
    pieces = Piecewise(
        breaks=packed[0, : count + 1],
        coefficients=packed[1:, :count],
        ends=packed[1, 1 : count + 1],
        degrees=degrees[:count],
        continuous=True,
    )
    return pieces if samples.complete else pieces.joined_up()
