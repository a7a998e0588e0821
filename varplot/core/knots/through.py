"""The rule "through": the construction on the tangents at the data points. Our extension."""

import numpy as np

from varplot.core.arrays import Bools, Floats, Ints, blocks, runs_of
from varplot.core.data.samples import Samples
from varplot.core.poly.hermite import degree_of, refusing_overflow, safe_scale
from varplot.core.poly.parabola import parabola_derivatives
from varplot.core.poly.piecewise import Piecewise


def through_segments(samples: Samples, limited: Bools | None = None) -> Piecewise:
    """Segments that pass through every point.

    The coordinates of a path must share their knots. They say which points have `limited` slopes,
    and each of their intervals is one Hermite piece.
    """
    x, y, joined = samples.x, samples.y, samples.joined
    if not joined.any():
        return Piecewise.empty()
    breaks, table = np.empty(2 * x.size), np.empty((4, 2 * x.size))
    degrees, count = np.empty(2 * x.size, dtype=np.int8), 0
    with refusing_overflow(), np.errstate(invalid="ignore", divide="ignore"):
        for block in blocks(x.size - 1):
            # A slope depends on the next point, or at the end of a run on the next two.
            points = slice(max(block.start - 2, 0), block.stop + 3)
            own = slice(block.start - points.start, block.stop - points.start)
            chosen = None if limited is None else limited[points]
            starts, coefficients, kinds = _intervals(samples, x[points], y[points], own, chosen)
            # A gap is one piece, from the last point of a run; a lone point is no knot.
            after_run = joined[np.arange(block.start - 1, block.stop - 1)]
            after_run[0] &= block.start > 0
            wanted = kinds > 0
            wanted[:, 0] |= after_run
            slots = np.flatnonzero(wanted)
            filled = slice(count, count + slots.size)
            breaks[filled], degrees[filled] = starts.take(slots), kinds.take(slots)
            for row, source in zip(table, coefficients, strict=True):
                source.take(slots, out=row[filled], mode="clip")
            count = filled.stop
    if joined[-1]:
        breaks[count], table[0, count] = x[-1], y[-1]
    else:
        count -= 1  # The last gap leads nowhere, so its start is the last knot.
    ends = table[0, 1 : count + 1]
    return Piecewise(breaks[: count + 1], table[:, :count], ends, degrees[:count], continuous=True)


def _slopes(x: Floats, y: Floats, chords: Floats, limited: Bools | None) -> Floats:
    """The nodal derivatives, with the limiter of M. Steffen (1990)."""
    starts, stops = runs_of(~np.isnan(y))
    slopes = parabola_derivatives(x, y)[0]
    pairs = starts[stops - starts == 2]
    slopes[pairs] = slopes[pairs + 1] = chords[pairs]
    # No steeper than twice either chord, and zero unless both run the slope's way.
    bounds = np.concatenate([[np.nan], 2 * chords, [np.nan]])
    most = np.maximum(np.fmin(bounds[:-1], bounds[1:]), 0)
    least = np.minimum(np.fmax(bounds[:-1], bounds[1:]), 0)
    clipped = np.minimum(np.maximum(slopes, least), most)
    return np.asarray(clipped if limited is None else np.where(limited, clipped, slopes))


def on_monotone_runs(y: Floats, cyclic: bool) -> Bools:
    """Which values lie on a run that never turns back. A cycle without gaps has no such run."""
    missing = np.isnan(y)
    if cyclic and not missing.any():
        return np.zeros(y.size, dtype=bool)
    # In a cycle, the run that the seam cuts is made whole by starting at a gap.
    start = int(missing.argmax()) if cyclic else 0
    y, run = np.roll(y, -start), np.cumsum(np.roll(missing, -start))
    steps = np.diff(y, append=np.nan)
    rises, falls = (np.bincount(run, weights=moves) > 0 for moves in (steps > 0, steps < 0))
    return np.asarray(np.roll(~(rises & falls)[run], start))


def _intervals(
    samples: Samples, x: Floats, y: Floats, own: slice, limited: Bools | None
) -> tuple[Floats, Floats, Ints]:
    """Starts, coefficients and degrees of two pieces an interval; degree 0 where there is none."""
    scale, moved, positions = safe_scale(x), samples.x_rounding(x), x
    if scale:
        x, moved = np.ldexp(x, scale), np.ldexp(moved, scale)
    spacing = x[1:] - x[:-1]
    chords = (y[1:] - y[:-1]) / spacing
    slopes = _slopes(x, y, chords, limited)
    doubt = samples.slope_rounding(y, chords, spacing, moved)
    around = np.concatenate([[0], doubt, [0]])
    doubt = (4 * np.fmax(doubt, np.fmax(around[:-2], around[2:])))[own]
    width, delta, m0, m1 = spacing[own], chords[own], slopes[:-1][own], slopes[1:][own]
    x0, x1, y0, y1 = positions[:-1][own], positions[1:][own], y[:-1][own], y[1:][own]

    # The tangents cross if a and b share a sign, with arms p : q = b : a. An arm over twice the
    # other is cut, which leaves a straight piece along its tangent.
    a, b = delta - m0, m1 - delta
    size_a, size_b = np.abs(a), np.abs(b)
    shorter, longer = np.minimum(size_a, size_b), np.maximum(size_a, size_b)
    degree = degree_of(bent=longer > doubt, skewed=np.abs(a - b) > 2 * doubt)
    starts, table = np.empty((a.size, 2)), np.empty((4, a.size, 2))
    kinds = np.zeros((a.size, 2), dtype=np.int8)
    starts[:, 0], kinds[:, 0] = x0, np.where(np.isnan(delta), 0, degree)
    table[0, :, 0], table[1, :, 0] = y0, m0 * width
    table[2, :, 0], table[3, :, 0] = width * (2 * a - b), width * (b - a)
    if limited is not None:
        return starts, table, kinds

    cut = np.flatnonzero(
        ((a > 0) == (b > 0)) & (shorter > doubt) & (longer > 2 * (shorter + doubt))
    )
    curved = 3 * shorter[cut] / (shorter[cut] + longer[cut])  # The curved piece's share.
    straight_first = size_b[cut] > size_a[cut]
    knot = x0[cut] + (x1[cut] - x0[cut]) * np.where(straight_first, 1 - curved, curved)
    placeable = (knot > x0[cut]) & (knot < x1[cut])
    starts[cut[placeable], 1] = knot[placeable]
    for first in (True, False):
        at = cut[placeable & (straight_first == first)]
        share = (starts[at, 1] - x0[at]) / (x1[at] - x0[at])
        before, after = share * width[at], (1 - share) * width[at]
        zero, bend = np.zeros(at.size), width[at] * (a if first else b)[at]
        if first:  # p = 2q
            table[1:, at, 0] = m0[at] * before, zero, zero
            table[:, at, 1] = y0[at] + m0[at] * before, m0[at] * after, zero, bend
        else:  # q = 2p
            table[1:, at, 0] = m0[at] * before, 3 * bend, -bend
            table[:, at, 1] = y1[at] - m1[at] * after, m1[at] * after, zero, zero
        kinds[at] = (1, 3) if first else (3, 1)
    return starts, table, kinds
