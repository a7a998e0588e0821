"""Curves through their points that keep the order of their data. Our extension.

If one series is nowhere above another, their "through" curves can still cross between the points
when each is built alone. This module prevents that:

1. Build each curve as usual, and mark the intervals in which a pair of curves crosses.
2. In a marked interval, give every series one cubic Hermite piece, with no added knot.
3. At both ends of that interval, shrink the slopes towards zero until the Bézier control points of
   each pair are in order. The curves are then in order too.
4. New slopes can make a neighbouring interval cross. Mark that too, and begin again.
"""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np

from varplot.core.arrays import EPS, Bools, Floats, Ints, finite_range
from varplot.core.data.samples import Samples, stacked
from varplot.core.knots.through import nodal_slopes, through_segments
from varplot.core.poly import polynomials
from varplot.core.poly.piecewise import Piecewise

# Each pair holds the indices of two series of a group: first the lower series, then the upper.
Pairs: TypeAlias = Sequence[tuple[int, int]]


def ordered_pairs(values: Sequence[Floats], candidates: Iterable[tuple[int, int]]) -> Pairs:
    """Return those candidate pairs of series whose values never cross, with the lower one first."""
    pairs = []
    for first, second in candidates:
        least, most = finite_range(values[second] - values[first])
        if least >= 0 or most <= 0:
            pairs.append((first, second) if least >= 0 else (second, first))
    return pairs


def may_cross(group: Sequence[Samples], pairs: Pairs) -> Bools:
    """Return a mask, of shape (pairs, intervals), of where two curves could wrongly cross.

    It marks the intervals in which the two series are in order at both ends, but their ranges of y
    overlap. Without an overlap they cannot cross, since each curve stays between its end values.
    """
    overlap = np.zeros((len(pairs), group[0].x.size - 1), dtype=bool)
    for row, (lower, upper) in zip(overlap, pairs, strict=True):
        low, high = group[lower].y, group[upper].y
        in_order = low <= high
        ranges_overlap = (low[:-1] > high[1:]) | (low[1:] > high[:-1])
        row[:] = in_order[:-1] & in_order[1:] & ranges_overlap
    return overlap


def ordered_segments(
    group: Sequence[Samples], pairs: Pairs, cycle: slice | None
) -> list[Piecewise]:
    """Build the "through" curve of each series, keeping the two series of each pair in order.

    Each pair holds the indices of a lower and an upper series. Their curves cross only where their
    data do. For periodic data, `cycle` selects the intervals of one period.
    """
    x = group[0].x
    y = stacked(group)
    curves = through_segments(group)
    at_risk = may_cross(group, pairs)
    marked = np.zeros(x.size - 1, dtype=bool)
    while True:
        # Find the intervals where curves cross. The previous round's slopes may have added some.
        crossing = _crossing_intervals(curves, pairs, at_risk & ~marked, x)
        if cycle is not None:
            # Periodic data extend past both ends of the period. Give those extra intervals the same
            # flags as their counterparts within the period.
            own = crossing[cycle]
            crossing = own[(np.arange(marked.size) - cycle.start) % own.size]
        if not (crossing & ~marked).any():
            return curves
        marked |= crossing

        # Rebuild each marked interval as one cubic, with end slopes too gentle to let curves cross.
        slopes = _shrunk_slopes(x, y, pairs, marked)
        curves = through_segments(group, slopes, hermite=marked)


def _crossing_intervals(curves: list[Piecewise], pairs: Pairs, at_risk: Bools, x: Floats) -> Bools:
    """Return a mask of the intervals of `x` in which any of the `pairs` of curves cross.

    Only those that `at_risk`, a mask of shape (pairs, intervals), marks for a pair are reported.
    """
    crossing = np.zeros(x.size - 1, dtype=bool)
    for (lower, upper), intervals in zip(pairs, at_risk, strict=True):
        if intervals.any():
            crossing |= intervals & _dips_below(curves[upper], curves[lower], x)
    return crossing


def _dips_below(upper: Piecewise, lower: Piecewise, x: Floats) -> Bools:
    """For each interval of x, whether `upper` dips below `lower` by more than rounding."""
    difference = upper - lower
    least, _ = polynomials.extremes(difference.coefficients, difference.ends)
    size = np.abs(upper.on(difference.breaks).coefficients).sum(axis=0)
    starts = difference.breaks[:-1][least < -16 * EPS * size]
    dips = np.zeros(x.size - 1, dtype=bool)
    dips[x.searchsorted(starts, "right") - 1] = True
    return dips


def _shrunk_slopes(x: Floats, y: Floats, pairs: Pairs, marked: Bools) -> Floats:
    """Return slopes of shape (series, N), shrunk so that no pair crosses in a `marked` interval.

    Let H be the width of an interval, and D the distance between two series at one of its ends.
    Their cubics cannot cross if the lower one's slope exceeds the upper one's by at most 3 D/H at
    the left end, and the reverse holds at the right end. The limit is applied to max(slope, 0) and
    to min(slope, 0) separately, so each gets 1.5 D/H.
    """
    spacing = np.diff(x)
    with np.errstate(over="ignore"):
        slopes = nodal_slopes(spacing, np.diff(y) / spacing)

    # For each pair of series, find the marked intervals in which the lower series does not exceed
    # the upper at either end.
    lower, upper = np.transpose(pairs)
    left = np.flatnonzero(marked)
    y_left = y[:, left]
    y_right = y[:, left + 1]
    in_order = (y_left[lower] <= y_left[upper]) & (y_right[lower] <= y_right[upper])
    pair, interval = np.nonzero(in_order)

    # To keep two curves from crossing, ``slopes.flat[steeper]`` may exceed ``slopes.flat[flatter]``
    # by at most `allowed`. At an interval's left end this limits the lower series' slope, and at
    # its right end the upper series' slope.
    lower_left = lower[pair] * x.size + left[interval]
    upper_left = upper[pair] * x.size + left[interval]
    steeper = np.append(lower_left, upper_left + 1)
    flatter = np.append(upper_left, lower_left + 1)
    distance = np.abs(y.take(steeper) - y.take(flatter))
    width = np.tile(spacing[left[interval]], 2)
    allowed = 1.5 * distance / width

    rising = _capped(np.maximum(slopes, 0), steeper, flatter, allowed)
    falling = _capped(np.maximum(-slopes, 0), flatter, steeper, allowed)
    return np.asarray(rising - falling)


def _capped(values: Floats, capped: Ints, partners: Ints, allowed: Floats) -> Floats:
    """Return a copy of `values`, lowered until ``values[capped] <= values[partners] + allowed``.

    `capped` and `partners` are indices into the flattened array.
    """
    flat = values.flatten()
    while True:
        limits = flat[partners] + allowed
        is_over = flat[capped] > limits
        if not is_over.any():
            return flat.reshape(values.shape)
        np.minimum.at(flat, capped[is_over], limits[is_over])
