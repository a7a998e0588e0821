"""Knot rules and the tolerance: each shortens the midpoint arms of the data points.

The arms of a point are the distances to the knots on its left and right, here p and q.

1. Put a knot in the middle of each interval, or on the data point where a run starts or ends.
2. Let the rule, and then the tolerance, cut arms.
3. Where an arm was cut, its interval gets two knots, with a straight segment between them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from varplot.core.arrays import EPS, Bools, Floats, Ints, blocks
from varplot.core.data.samples import Samples

Rule = Callable[[Floats, Floats], tuple[Floats, Floats]]
# A knot that the tolerance moves towards its data point moves by at least this fraction of the
# distance. Otherwise the straight segment that fills the freed space would be vanishingly short.
_LEAST_CUT = 1e-6


class Tolerance(NamedTuple):
    """The greatest allowed `distance` of a curve from the polyline through its data.

    `series` holds the y of each curve. The curves share their knots, which must suit all of them.
    """

    distance: float
    series: list[Floats]

    def shrink_factor(self, x: Floats, points: slice, p: Floats, q: Floats) -> Floats:
        """Return the factor by which `p` and `q` must shrink for all series to meet the tolerance.

        `p` and `q` are the distances from each interior point of ``x[points]`` to the knots on its
        left and right. The result has one factor for each such point.
        """
        factors = [_factor(x[points], y[points], p, q, self.distance) for y in self.series]
        return np.asarray(np.minimum.reduce(factors))


def _factor(x: Floats, y: Floats, p: Floats, q: Floats, tolerance: float) -> Floats:
    """Return the factor, at most 1, by which `p` and `q` must shrink to meet the tolerance.

    `p` and `q` are the distances from each interior point to the knots on its left and right. The
    curve's greatest distance from the data polyline scales with them, so one division is enough.
    """
    length = p + q
    spacing = np.diff(x)
    rise = np.diff(y)
    with np.errstate(all="ignore"):
        # `bend` is the change of slope at each point times its segment's length; NaN beside a gap.
        bend = np.abs(rise[1:] * (length / spacing[1:]) - rise[:-1] * (length / spacing[:-1]))

        # The segment lies `bend * miss` from the data polyline at its data point. Between that
        # point and the farther of its two knots, it swings out by up to `bend * bulge`.
        long = np.maximum(p, q) / length
        short = np.minimum(p, q) / length
        miss = 2 * (long * short) ** 2
        bulge = 4 * (long - 2 * short) ** 3 / (long - short) ** 2 / 27
        bulge = np.where(long > 2 * short, bulge, 0)
        distance = bend * np.maximum(miss, bulge)
        too_far = distance > tolerance

        # Knots and values will be rounded to float64, so aim below the tolerance by that error.
        grid = np.spacing(np.abs(x[1:-1]))
        target = tolerance * (1 - 16 * EPS) - bend * (grid / length) - EPS * np.abs(y[1:-1])
        factor = np.where(too_far, np.minimum(target / distance, 1 - _LEAST_CUT), 1.0)
        unplaceable = too_far & (factor * np.minimum(p, q) < 2 * grid)
    if unplaceable.any():
        raise ValueError(
            f"tolerance = {tolerance:g} is too small: float64 cannot place knots that close to "
            f"the data point at x = {x[1:-1][unplaceable.argmax()]}"
        )
    return factor


def _shape(p: Floats, q: Floats) -> tuple[Floats, Floats]:
    return np.minimum(p, 2 * q), np.minimum(q, 2 * p)


def _quadratic(p: Floats, q: Floats) -> tuple[Floats, Floats]:
    shorter = np.minimum(p, q)
    return shorter, shorter


# A rule takes the distances p and q from each point to the knots on its left and right. It returns
# new distances, which are equal or shorter. None leaves the knots at the midpoints.
RULES: dict[str, Rule | None] = {"midpoint": None, "shape": _shape, "quadratic": _quadratic}


@dataclass(frozen=True, eq=False)
class Knots:
    """The `positions` of knots, with the index of the data interval that holds each.

    `intervals` is None if knot i lies in interval i. If the user gave the positions, `eps` is the
    machine epsilon of their type.
    """

    positions: Floats
    intervals: Ints | None
    eps: float = 0.0


def knots_by_rule(samples: Samples, name: str, tolerance: Tolerance | None) -> Knots:
    """Place the knots by the named rule, with one on each end point and each point beside a gap."""
    x = samples.x
    rule = RULES[name]
    if rule is None and tolerance is None and x.size > 2 and samples.complete:
        midpoints = x[:-1] + x[1:]
        midpoints *= 0.5
        midpoints[0] = x[0]
        midpoints[-1] = x[-1]
        return Knots(midpoints, None)

    # Find the first and the last interval of each stretch of data without a gap.
    firsts, stops = samples.runs_with_segments
    lasts = stops - 2
    # Allocate room for two knots in every interval. The loop below fills these arrays in order, and
    # `filled` is the slice that it wrote last.
    positions = np.empty(2 * x.size)
    intervals: Any = np.empty(2 * x.size, dtype=np.int32 if x.size < 2**31 else np.intp)
    filled = slice(0, 0)
    for block in blocks(x.size - 1):
        # Widen the block by an interval on each side, since a point's knots depend on both of its
        # intervals.
        wider = slice(max(block.start - 1, 0), min(block.stop + 1, x.size - 1))
        arm_ends, arm_starts = _knot_pairs(samples, wider, firsts, lasts, rule, tolerance)
        own = slice(block.start - wider.start, block.stop - wider.start)
        arm_ends = arm_ends[own]
        arm_starts = arm_starts[own]

        # Each interval has a left and a right candidate knot. Keep neither in a gap, and only the
        # left one if the two coincide.
        has_first = samples.joined[block]
        has_second = has_first & (arm_starts > arm_ends)
        pairs = np.column_stack([arm_ends, arm_starts])
        slots = np.flatnonzero(np.column_stack([has_first, has_second]))
        filled = slice(filled.stop, filled.stop + slots.size)
        pairs.take(slots, out=positions[filled], mode="clip")
        intervals[filled] = block.start + slots // 2
    positions.resize(filled.stop, refcheck=False)
    if samples.complete and filled.stop == x.size - 1:
        return Knots(positions, None)
    return Knots(positions, intervals[: filled.stop])


def _among(intervals: Ints, span: slice) -> Ints:
    """Those of the sorted `intervals` that are in `span`."""
    first, stop = intervals.searchsorted([span.start, span.stop])
    return intervals[first:stop]


def _midpoint_knots(x: Floats, span: slice, firsts: Ints, lasts: Ints) -> Floats:
    """Return one knot for each interval in `span`, normally at the interval's midpoint.

    `firsts` and `lasts` list the first and the last interval of each stretch without a gap. In
    those intervals the knot lies on the stretch's end point instead.
    """
    firsts, lasts = _among(firsts, span), _among(lasts, span)
    knots = x[span] + x[1:][span]
    knots *= 0.5
    knots[lasts - span.start] = x[lasts + 1]
    knots[firsts - span.start] = x[firsts]
    return knots


def _knot_pairs(
    samples: Samples,
    span: slice,
    firsts: Ints,
    lasts: Ints,
    rule: Rule | None,
    tolerance: Tolerance | None,
) -> tuple[Floats, Floats]:
    """Return the left and the right knot of each interval in `span`, as two arrays.

    Both normally lie at the interval's midpoint. The rule or the tolerance may move the left knot
    towards the interval's left data point, and the right knot towards its right one.
    """
    points = slice(span.start, span.stop + 1)
    arm_ends = _midpoint_knots(samples.x, span, firsts, lasts)
    arm_starts = arm_ends.copy()
    lasts = _among(lasts, span)
    arm_starts[lasts - span.start] = samples.x[lasts + 1]
    # `left` and `right` are the knots on either side of each data point in `corner`. They are
    # views, so moving them also changes `arm_starts` and `arm_ends`.
    left = arm_starts[:-1]
    corner = samples.x[points][1:-1]
    right = arm_ends[1:]

    def cut(p: Floats, q: Floats, p_cut: Bools, q_cut: Bools) -> None:
        np.putmask(left, p_cut, np.maximum(corner - p, left))
        np.putmask(right, q_cut, np.minimum(corner + q, right))

    joined = samples.joined[span]
    rounded = joined[:-1] & joined[1:]  # Beside a gap there is no corner to round.
    if rule is not None:
        p, q = corner - left, right - corner
        p_limit, q_limit = rule(p, q)
        # Do not move a knot that is too far from its data point only by rounding error, since that
        # would add a vanishingly short segment.
        rounding = samples.x_rounding(samples.x[points])
        sliver = np.where(rounded, rounding[:-1] + rounding[1:], np.inf)
        cut(p_limit, q_limit, p - p_limit > sliver, q - q_limit > sliver)
    if tolerance is not None:
        p, q = corner - left, right - corner
        factor = tolerance.shrink_factor(samples.x, points, np.where(rounded, p, np.nan), q)
        cut(factor * p, factor * q, factor < 1, factor < 1)
    return arm_ends, arm_starts
