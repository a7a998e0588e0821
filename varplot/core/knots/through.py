"""The rule "through": the construction on the tangents at the data points. Our extension."""

from collections.abc import Sequence

import numpy as np

from varplot.core.arrays import Bools, Floats, Ints, blocks
from varplot.core.data.samples import Samples, stacked
from varplot.core.poly.hermite import degree_of, parabola_slopes, refusing_overflow, safe_scale
from varplot.core.poly.piecewise import Piecewise


def through_segments(
    group: Sequence[Samples], slopes: Floats | None = None, hermite: Bools | None = None
) -> list[Piecewise]:
    """Segments that pass through every point, for series on the same x.

    `slopes`, with a row for each series, replace the limited nodal derivatives where they are not
    NaN. The intervals marked `hermite` are one plain Hermite piece each, with no knot added.
    """
    x, y = group[0].x, stacked(group)
    # Row 0 holds where each piece starts, and the others its coefficients.
    table = np.empty((len(y), 5, 2 * x.size))
    degrees, counts = np.empty((len(y), 2 * x.size), dtype=np.int8), [0] * len(y)
    with refusing_overflow(), np.errstate(invalid="ignore", divide="ignore"):
        for block in blocks(x.size - 1):
            pieces, kinds = _intervals(group[0], y, block, slopes, hermite)
            # A gap is one piece, from the last point of a run; a lone point is no knot.
            wanted = kinds > 0
            wanted[:, 1:, 0] |= kinds[:, :-1, 0] > 0
            if block.start:
                wanted[:, 0, 0] |= ~np.isnan(y[:, block.start - 1] + y[:, block.start])
            pieces, kinds = pieces.reshape(5, len(y), -1), kinds.reshape(len(y), -1)
            for row, flags in enumerate(wanted.reshape(len(y), -1)):
                (slots,) = flags.nonzero()
                filled = slice(counts[row], counts[row] + slots.size)
                table[row, :, filled] = pieces[:, row].take(slots, axis=1)
                degrees[row, filled], counts[row] = kinds[row].take(slots), filled.stop

    curves = []
    for own, kinds, count, last in zip(table, degrees, counts, y[:, -1].tolist(), strict=True):
        if not count:
            curves.append(Piecewise.empty())
            continue
        if kinds[count - 1]:
            own[0, count], own[1, count] = x[-1], last
        else:
            count -= 1  # The last gap leads nowhere, so its start is the last knot.
        breaks, ends = own[0, : count + 1], own[1, 1 : count + 1]
        curves.append(Piecewise(breaks, own[1:, :count], ends, kinds[:count], continuous=True))
    return [c if one.complete else c.joined_up() for c, one in zip(curves, group, strict=True)]


def nodal_slopes(spacing: Floats, chords: Floats, limited: Bools | bool = True) -> Floats:
    """The nodal derivatives, with the limiter of M. Steffen (1990) at the `limited` points."""
    beside = np.full((len(chords), spacing.size + 2), np.nan)
    beside[:, 1:-1] = chords
    lesser, greater = np.fmin(beside[:, :-1], beside[:, 1:]), np.fmax(beside[:, :-1], beside[:, 1:])
    slopes = parabola_slopes(spacing, chords)
    np.copyto(slopes, lesser, where=np.isnan(slopes))  # A run of two points is straight.
    # No steeper than twice either chord, and zero unless both run the slope's way.
    clipped = np.minimum(np.maximum(slopes, np.minimum(2 * greater, 0)), np.maximum(2 * lesser, 0))
    return clipped if limited is True else np.where(limited, clipped, slopes)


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
    samples: Samples, y: Floats, block: slice, given: Floats | None, hermite: Bools | None
) -> tuple[Floats, Ints]:
    """Two pieces for each series and interval: their starts and coefficients, and their degrees.

    The degree is 0 where there is no piece.
    """
    # A slope depends on the next point, or at the end of a run on the next two.
    points = slice(max(block.start - 2, 0), block.stop + 3)
    own = slice(block.start - points.start, block.stop - points.start)
    following = slice(own.start + 1, own.stop + 1)
    x, y = samples.x[points], y[:, points]
    scale, moved, spacing = safe_scale(x), samples.x_rounding(x), x[1:] - x[:-1]
    if scale:
        spacing, moved = np.ldexp(spacing, scale), np.ldexp(moved, scale)
    chords = (y[:, 1:] - y[:, :-1]) / spacing
    slopes = nodal_slopes(spacing, chords)
    if given is not None:
        np.copyto(slopes, np.ldexp(given[:, points], -scale), where=~np.isnan(given[:, points]))
    rounding = np.zeros((len(y), x.size + 1))
    rounding[:, 1:-1] = samples.slope_rounding(y, chords, spacing, moved)
    doubt = 4 * np.fmax(rounding[:, 1:-1], np.fmax(rounding[:, :-2], rounding[:, 2:]))[:, own]
    width, delta, m0, m1 = spacing[own], chords[:, own], slopes[:, own], slopes[:, following]

    a, b = delta - m0, m1 - delta
    size_a, size_b = np.abs(a), np.abs(b)
    shorter, longer = np.minimum(size_a, size_b), np.maximum(size_a, size_b)
    degree = degree_of(bent=longer > doubt, skewed=np.abs(a - b) > 2 * doubt)
    pieces, kinds = np.empty((5, *a.shape, 2)), np.zeros((*a.shape, 2), dtype=np.int8)
    kinds[..., 0] = np.where(np.isnan(delta), 0, degree)
    hermite_piece = x[own], y[:, own], m0 * width, width * (2 * a - b), width * (b - a)
    for row, values in zip(pieces, hermite_piece, strict=True):
        row[..., 0] = values

    # The tangents cross if a and b share a sign, with arms p : q = b : a. An arm over twice the
    # other is cut, which leaves a straight piece along its tangent.
    uneven = ((a > 0) == (b > 0)) & (shorter > doubt) & (longer > 2 * (shorter + doubt))
    if hermite is not None:
        uneven &= ~hermite[block]
    flat, flat_kinds = pieces.reshape(5, -1, 2), kinds.reshape(-1, 2)
    for straight_first in (True, False):
        at = np.flatnonzero(uneven & ((size_b > size_a) == straight_first))
        curved = 3 * shorter.take(at) / (shorter.take(at) + longer.take(at))  # That piece's share.
        x0, x1 = x[own][at % width.size], x[following][at % width.size]
        knot = x0 + (x1 - x0) * (1 - curved if straight_first else curved)
        placeable = (knot > x0) & (knot < x1)
        at, knot, share = at[placeable], knot[placeable], ((knot - x0) / (x1 - x0))[placeable]
        whole, zero = width[at % width.size], np.zeros(at.size)
        rise0, rest = m0.take(at) * (share * whole), (1 - share) * whole
        if straight_first:  # p = 2q
            start, bend = flat[1, at, 0] + rise0, whole * a.take(at)
            flat[2:, at, 0] = rise0, zero, zero
            flat[:, at, 1] = knot, start, m0.take(at) * rest, zero, bend
        else:  # q = 2p
            rise1, bend = m1.take(at) * rest, whole * b.take(at)
            flat[2:, at, 0] = rise0, 3 * bend, -bend
            flat[:, at, 1] = knot, y[:, following].take(at) - rise1, rise1, zero, zero
        flat_kinds[at] = (1, 3) if straight_first else (3, 1)
    return pieces, kinds
