"""Knot rules: each turns the midpoint arms of the data points into the arms to use."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from varplot.core.arrays import Floats, Ints, blocks
from varplot.core.samples import Samples
from varplot.core.tolerance import shrink_factor

Rule = Callable[[Floats, Floats], tuple[Floats, Floats]]


def _shape(p: Floats, q: Floats) -> tuple[Floats, Floats]:
    return np.minimum(p, 2 * q), np.minimum(q, 2 * p)


def _quadratic(p: Floats, q: Floats) -> tuple[Floats, Floats]:
    shorter = np.minimum(p, q)
    return shorter, shorter


# A rule returns new arrays, and may only shorten arms. None keeps them as they are.
RULES: dict[str, Rule | None] = {"midpoint": None, "shape": _shape, "quadratic": _quadratic}


@dataclass(frozen=True, eq=False)
class Knots:
    """Knot positions, and the index of the data interval that holds each."""

    positions: Floats
    intervals: Ints
    eps: float = 0.0


def knots_by_rule(samples: Samples, name: str, tolerance: float | None) -> Knots:
    """Place knots by a rule, pinning each run of data at both its ends."""
    x, rule = samples.x, RULES[name]
    starts, stops = samples.runs
    starts, stops = starts[stops - starts > 1], stops[stops - starts > 1]
    # An interval has two knots, often the same: where the arm of its left point ends, and where
    # the arm of its right point begins.
    lower = x[:-1] + x[1:]
    lower *= 0.5
    lower[stops - 2] = x[stops - 1]
    lower[starts] = x[starts]
    if rule is None and tolerance is None and x.size > 2 and samples.joined.all():
        return Knots(lower, np.arange(lower.size))
    upper = lower.copy()
    upper[stops - 2] = x[stops - 1]
    for block in blocks(x.size - 2):
        left, right = upper[block], lower[1:][block]
        if rule is not None:
            _apply_rule(samples, block, left, right, rule)
        if tolerance is not None:
            _apply_tolerance(samples, block, left, right, tolerance)
    return _merge(samples, lower, upper)


def _apply_rule(samples: Samples, block: slice, left: Floats, right: Floats, rule: Rule) -> None:
    point = samples.x[1:][block]
    p, q = point - left, right - point
    new_p, new_q = rule(p, q)
    intervals = slice(block.start, block.stop + 1)
    rounding, joined = samples.x_rounding(intervals), samples.joined[intervals]
    # An arm within rounding of its limit is left alone, so no sliver appears.
    sliver = rounding[:-1] + rounding[1:]
    if not joined.all():
        sliver[~(joined[:-1] & joined[1:])] = np.inf
    # Branch-free, which is several times faster: an arm to keep gets a limit beyond its own end.
    p *= p - new_p <= sliver
    q *= q - new_q <= sliver
    np.maximum(left, point - (new_p + p), out=left)
    np.minimum(right, point + (new_q + q), out=right)


def _apply_tolerance(
    samples: Samples, block: slice, left: Floats, right: Floats, tolerance: float
) -> None:
    around = slice(block.start, block.stop + 2)
    point = samples.x[1:][block]
    p, q = point - left, right - point
    factor = shrink_factor(samples.x[around], samples.y[around], p, q, tolerance)
    np.putmask(left, factor < 1, np.maximum(point - factor * p, left))
    np.putmask(right, factor < 1, np.minimum(point + factor * q, right))


def _merge(samples: Samples, lower: Floats, upper: Floats) -> Knots:
    """Interleave the two knots of each interval, without repeats and without those in gaps."""
    keep = np.empty((lower.size, 2), dtype=bool)
    keep[:, 0] = samples.joined
    keep[:, 1] = samples.joined & (upper > lower)
    positions = np.empty(np.count_nonzero(keep))
    intervals = np.empty(positions.size, dtype=np.intp)
    filled = slice(0, 0)
    for block in blocks(lower.size):
        slots = np.flatnonzero(keep[block])
        filled = slice(filled.stop, filled.stop + slots.size)
        pairs = np.stack([lower[block], upper[block]], axis=1)
        pairs.take(slots, out=positions[filled], mode="clip")
        np.add(slots >> 1, block.start, out=intervals[filled])
    return Knots(positions, intervals)
