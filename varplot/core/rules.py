"""Knot rules: each turns the midpoint arms of the data points into the arms to use."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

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
    firsts, lasts = starts, stops - 2
    if rule is None and tolerance is None and x.size > 2 and samples.joined.all():
        whole = slice(0, x.size - 1)
        return Knots(_midpoint_knots(x, whole, firsts, lasts), np.arange(x.size - 1))

    positions = np.empty(2 * x.size)
    intervals: Any = np.empty(2 * x.size, dtype=np.int32 if x.size < 2**31 else np.intp)
    filled = slice(0, 0)
    for block in blocks(x.size - 1):
        # One more interval on each side gives the block's end points both their arms.
        wider = slice(max(block.start - 1, 0), min(block.stop + 1, x.size - 1))
        lower, upper = _knot_pairs(samples, wider, firsts, lasts, rule, tolerance)
        own = slice(block.start - wider.start, block.stop - wider.start)
        lower, upper, joined = lower[own], upper[own], samples.joined[block]
        pairs = np.column_stack([lower, upper])
        slots = np.flatnonzero(np.column_stack([joined, joined & (upper > lower)]))
        filled = slice(filled.stop, filled.stop + slots.size)
        pairs.take(slots, out=positions[filled], mode="clip")
        slots >>= 1
        slots += block.start
        intervals[filled] = slots
    positions.resize(filled.stop, refcheck=False)
    return Knots(positions, intervals[: filled.stop])


def _among(intervals: Ints, span: slice) -> Ints:
    """Those of the sorted `intervals` that are in `span`."""
    return intervals[slice(*intervals.searchsorted([span.start, span.stop]))]


def _midpoint_knots(x: Floats, span: slice, firsts: Ints, lasts: Ints) -> Floats:
    """A knot for each interval in `span`, pinned in the first and last interval of a run."""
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
    tolerance: float | None,
) -> tuple[Floats, Floats]:
    """For each interval: where its left point's arm ends and its right point's begins.

    The two are the same knot unless one of the arms has been cut.
    """
    points = slice(span.start, span.stop + 1)
    x, y = samples.x[points], samples.y[points]
    lower = _midpoint_knots(samples.x, span, firsts, lasts)
    upper, lasts = lower.copy(), _among(lasts, span)
    upper[lasts - span.start] = samples.x[lasts + 1]
    left, point, right = upper[:-1], x[1:-1], lower[1:]
    if rule is not None:
        p, q = point - left, right - point
        limits = rule(p, q)
        # An arm within rounding of its limit is left alone, so no sliver appears.
        rounding, joined = samples.x_rounding(span), samples.joined[span]
        sliver = rounding[:-1] + rounding[1:]
        if not joined.all():
            sliver[~(joined[:-1] & joined[1:])] = np.inf
        # Branch-free, so several times faster: an arm to keep is made to reach beyond its end.
        for arm, limit in zip((p, q), limits, strict=True):
            arm *= arm - limit <= sliver
            arm += limit
        np.maximum(left, np.subtract(point, p, out=p), out=left)
        np.minimum(right, np.add(point, q, out=q), out=right)
    if tolerance is not None:
        p, q = point - left, right - point
        factor = shrink_factor(x, y, p, q, tolerance)
        np.putmask(left, factor < 1, np.maximum(point - factor * p, left))
        np.putmask(right, factor < 1, np.minimum(point + factor * q, right))
    return lower, upper
