"""Knots that the user places, as positions or as the paper's weights."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from varplot.core import equations
from varplot.core.arrays import Bools, Floats, Ints
from varplot.core.data.inputs import Column, as_column
from varplot.core.data.samples import Samples
from varplot.core.knots.rules import Knots

# A dragged knot stays this fraction of its allowed range away from a data point or another knot.
_CLEARANCE = 1e-3


def check_rising(column: Column) -> None:
    """Reject positions that are missing or out of order."""
    positions = column.values
    _reject(column, np.isnan(positions), "must all have a value")
    falling = positions[1:] <= positions[:-1]
    if falling.any():
        at = int(falling.argmax())
        raise ValueError(
            f"{column.name} must rise strictly, but {column.cell(at + 1)} is out of order "
            f"after {column.cell(at)}"
        )


def checked_knots(samples: Samples, column: Column) -> Knots:
    """Validate positions, given in the unit of x. Those that fall in a gap are dropped."""
    _reject_a_count(samples, column)
    column = replace(column, values=_pinned_within_rounding(samples, column))
    check_rising(column)
    x = samples.x
    positions = column.values
    joined = samples.joined
    outside = (positions < x[0]) | (positions > x[-1])
    _reject(column, outside, f"must lie within the range of x, {x[0]} to {x[-1]}")

    # Find the data interval of each knot. A knot on a data point gets the interval on its right, or
    # the one on its left if a gap follows or the data end there.
    intervals = np.searchsorted(x, positions, side="right") - 1
    intervals = np.minimum(intervals, x.size - 2)
    is_on_a_point = positions == x[intervals]
    ends_interval = is_on_a_point & (intervals > 0) & joined[intervals - 1]
    _reject(column, ends_interval & joined[intervals], "must not sit on an interior data point")
    intervals[ends_interval] -= 1
    positions, intervals = _pinned_where_runs_touch(x, positions, intervals)

    kept = joined[intervals]
    empty = joined & (np.bincount(intervals, minlength=joined.size) == 0)
    if empty.any():
        at = int(empty.argmax())
        raise ValueError(
            f"knots must have a position in every data interval, but one is missing from "
            f"interval {at}, between x = {x[at]} and x = {x[at + 1]}"
        )
    if positions.size == 1 and joined.all():
        raise ValueError(f"knots must be at least two to span a segment, not only {column.cell(0)}")
    return Knots(positions[kept], intervals[kept], column.eps)


def _reject_a_count(samples: Samples, column: Column) -> None:
    """Raise if `knots` is a single integer, which the user must have meant as a number of knots."""
    is_one_whole_number = column.given.size == 1 and column.given.dtype.kind in "iu"
    if is_one_whole_number and np.count_nonzero(samples.joined) > 1:
        raise ValueError(
            f"knots = {column.given[0]}, but knots are positions along x, not a count; pass a "
            'list with a position in every data interval, or a rule such as knots="shape"'
        )


def _pinned_where_runs_touch(x: Floats, positions: Floats, intervals: Ints) -> tuple[Floats, Ints]:
    """Add the knots at each corner or jump, and return all positions with their intervals.

    The curve is built separately on each side of such an x, so each side needs a knot there,
    whether or not the user gave one.
    """
    touching = np.flatnonzero(x[1:] == x[:-1])
    if not touching.size:
        return positions, intervals
    is_elsewhere = ~np.isin(positions, x[touching])
    positions = np.concatenate([positions[is_elsewhere], x[touching], x[touching]])
    intervals = np.concatenate([intervals[is_elsewhere], touching - 1, touching + 1])
    order = np.lexsort((positions, intervals))
    exists = (intervals[order] >= 0) & (intervals[order] < x.size - 1)
    order = order[exists]
    return positions[order], intervals[order]


def knots_from_weights(samples: Samples, alpha: ArrayLike) -> Floats:
    """Check the paper's weights α, and return the knot positions that they give."""
    column = as_column("alpha", alpha)
    x = samples.x
    joined = samples.joined.copy()
    if samples.broken is not None:
        joined[samples.broken] = False
    if np.ndim(alpha) and column.values.size != joined.size:
        raise ValueError(
            f"alpha must be one number or one for each of the {joined.size} intervals, "
            f"but has {column.values.size}"
        )
    weights = np.broadcast_to(column.values, joined.shape)
    opens_run = ~np.concatenate([[False], joined[:-1]])
    closes_run = ~np.concatenate([joined[1:], [False]])
    allowed = (weights > 0) & (weights < 1)
    allowed |= (weights == 1) & opens_run
    allowed |= (weights == 0) & closes_run
    wrong = joined & ~allowed
    if not np.ndim(alpha):
        wrong = np.array([wrong.any()])
    _reject(column, wrong, "must lie strictly between 0 and 1 (the first may be 1 and the last 0)")
    positions = equations.knots_from_alpha(x, weights)
    # Two points between gaps would get one knot, and so no segment. Put a knot on each of the two
    # points instead, which joins them by a straight line.
    alone = joined & opens_run & closes_run
    return np.sort(np.concatenate([positions[joined & ~alone], x[:-1][alone], x[1:][alone]]))


def knot_range(samples: Samples, knots: Floats, index: int) -> tuple[float, float]:
    """The least and greatest position that one knot may move to."""
    x = samples.x
    joined = samples.joined
    knot = knots[index]
    if np.count_nonzero(x == knot) > 1:  # A knot at a corner or a jump cannot move.
        return knot, knot
    interval = min(int(np.searchsorted(x, knot, side="right")) - 1, x.size - 2)
    if not joined[interval]:  # The knot sits on the last point before a gap.
        interval -= 1
    knot_before = knots[index - 1] if index else -np.inf
    knot_after = knots[index + 1] if index + 1 < knots.size else np.inf
    low = max(x[interval], knot_before)
    high = min(x[interval + 1], knot_after)

    # Keep the knot a margin away from other knots and from interior data points. It may lie exactly
    # on a data point only at an end of the curve or beside a gap.
    margin = max(_CLEARANCE * (high - low), np.spacing(max(abs(low), abs(high))))
    run_goes_on_left = interval > 0 and joined[interval - 1]
    run_goes_on_right = interval + 1 < joined.size and joined[interval + 1]
    if run_goes_on_left or low == knot_before:
        low += margin
    if run_goes_on_right or high == knot_after:
        high -= margin
    return min(low, knot), max(high, knot)


def quadratic_positions(samples: Samples, knots: Floats, degrees: Ints, index: int) -> Floats:
    """Return the positions to which knot `index` could move to make an adjacent segment quadratic.

    Each curved segment beside the knot gives one: the position that puts the segment's data point
    midway between its two knots.
    """
    segments = np.array([s for s in (index - 1, index) if 0 <= s < degrees.size], dtype=int)
    segments = segments[degrees[segments] > 1]
    points = samples.x[np.searchsorted(samples.x, knots[segments], side="right")]
    far_ends = knots[np.where(segments == index, index + 1, index - 1)]
    return np.asarray(points + (points - far_ends))


def _pinned_within_rounding(samples: Samples, column: Column) -> Floats:
    """Return the positions, with an outer knot moved onto the data's end if it is just outside.

    Only a knot that lies outside the range of x by rounding error is moved.
    """
    positions = column.values.copy()
    eps = max(column.eps, samples.x_eps)
    for end, outward in ((0, -1), (-1, 1)):
        limit = samples.x[end]
        if positions.size and 0 < outward * (positions[end] - limit) <= eps * abs(limit):
            positions[end] = limit
    return positions


def _reject(column: Column, wrong: Bools, demand: str) -> None:
    if wrong.any():
        raise ValueError(f"{column.name} {demand}, but {column.cell(int(wrong.argmax()))}")
