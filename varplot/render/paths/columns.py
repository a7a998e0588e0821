"""Replace the pieces that are too narrow to see by straight lines through their extremes.

The view is cut into columns narrower than a pixel. Within one column, the curve looks the same as
three lines: from its first value to one extreme, on to the other extreme, and on to its last value.
This is M4 aggregation, on the curve's own extremes.
"""

from typing import NamedTuple

import numpy as np

from varplot.core.arrays import Floats, Ints, blocks, distinct
from varplot.core.poly.piecewise import Piecewise
from varplot.render.coordinates import Geometry
from varplot.render.paths.clipping import Segments
from varplot.render.paths.view import View

# The view is cut into pixel columns. A piece belongs to the column in which it starts, unless it
# reaches into the next by more than this fraction of a column's width.
_OVERHANG = 0.25


class _Lines(NamedTuple):
    """Straight lines. `u` and `v` have shape (2, n): row 0 holds the starts, and row 1 the ends."""

    u: Floats
    v: Floats
    degrees: Ints
    places: Floats


class _Groups(NamedTuple):
    """Groups of consecutive pieces, with no gap or visible jump inside a group.

    A group has the pieces from the index `start` up to, but not including, `stop`. `low` and `high`
    are the minimum and the maximum of v on them.
    """

    start: Ints
    stop: Ints
    low: Floats
    high: Floats
    degrees: Ints


def reduce_to_columns(
    geometry: Geometry, edges: Floats, view: View | None = None, *, by_degree: bool = False
) -> Segments:
    """Return the segments of a curve v(u), with pieces too narrow to see merged into lines.

    `edges` are the values of u at the borders of the pixel columns. Pieces beyond the outer edges
    are left out. The degrees of the segments are reliable only with `by_degree`.

    Lines never bridge a gap. If a `view` is given, they do not bridge a visible jump either. If
    that view has more gaps and jumps than columns, each column gets one line for each range of v
    that the curve covers there.
    """
    pieces = geometry.v
    if edges.size < 2:
        return Segments.of(geometry, np.empty(0, dtype=int))
    breaks = pieces.breaks
    gaps = pieces.gaps
    first = max(int(np.searchsorted(breaks, edges[0], side="right")) - 1, 0)
    stop = min(int(np.searchsorted(breaks, edges[-1])), pieces.size)

    # Divide the pieces in view into groups. A new group begins in each pixel column, at each piece
    # that reaches far into the next column, and at each gap or jump.
    first_in_column = np.clip(np.searchsorted(breaks, edges), first, stop)
    widths = np.diff(edges)
    overhang = np.abs(breaks[first_in_column[1:]] - edges[1:])
    overhanging = first_in_column[1:][overhang > _OVERHANG * widths] - 1
    gaps = gaps[np.searchsorted(gaps, first) : np.searchsorted(gaps, stop)]
    openings = np.concatenate([gaps, gaps + 1, _jumps(pieces, first, stop, view)])
    cuts = distinct(np.concatenate([[first, stop], first_in_column, overhanging, openings]))
    cuts = cuts[cuts >= first]

    # Mark a group of pieces as `narrow` if it has several pieces, or a single piece narrower than
    # its column. The remaining groups are single wide pieces, which are drawn unchanged.
    start = cuts[:-1]
    if gaps.size:
        drawn = ~np.isin(start, gaps, kind="table")
    else:
        drawn = np.ones(start.size, dtype=bool)
    narrow = np.diff(cuts) > 1
    upright = view is not None and view.upright
    if upright:
        column = np.clip(np.searchsorted(edges, breaks[start], side="right") - 1, 0, edges.size - 2)
        narrow |= drawn & (breaks[cuts[1:]] - breaks[start] < widths[column])
    whole = Segments.of(geometry, start[drawn & ~narrow], by_degree)
    if not narrow.any():
        return whole

    # Replace each group of narrow pieces by straight lines through its minimum and maximum.
    if by_degree:
        degrees = pieces.prevailing_degrees(cuts)
    else:
        degrees = np.ones(start.size, dtype=np.int8)
    low, high = pieces.extremes_between(cuts)
    groups = _Groups._make(values[narrow] for values in (start, cuts[1:], low, high, degrees))
    if view is not None and upright and openings.size > edges.size:
        return whole.with_lines(*_covering_lines(groups, column[narrow], edges, view))
    return whole.with_lines(*_joined_lines(pieces, groups))


def _jumps(pieces: Piecewise, first: int, stop: int, view: View | None) -> Ints:
    """Return the indices of the pieces that start visibly away from the previous piece's end."""
    found: list[Ints] = [np.empty(0, dtype=int)]
    if view is not None and not pieces.continuous:
        for block in blocks(stop - first - 1):
            index = np.arange(block.start, block.stop) + first + 1
            u = pieces.breaks[index]
            before = view.to_screen(u, np.clip(pieces.ends[index - 1], *view.v_range))
            after = view.to_screen(u, np.clip(pieces.coefficients[0, index], *view.v_range))
            found.append(index[np.hypot(*(after - before).T) > view.column])
    return np.concatenate(found)


def _joined_lines(pieces: Piecewise, groups: _Groups) -> _Lines:
    """Return up to three lines for each group of pieces: from start, via both extremes, to end."""
    left, right = pieces.breaks[groups.start], pieces.breaks[groups.stop]
    first = pieces.coefficients[0][groups.start]
    last = pieces.ends[groups.stop - 1]
    # A rising group visits its minimum first, and a falling one its maximum.
    one, other = np.where(first <= last, [groups.low, groups.high], [groups.high, groups.low])
    # Place each extreme at the middle of its group of pieces, unless it is the value at an end.
    middle = 0.5 * (left + right)
    u_one = np.where(one == first, left, middle)
    u_other = np.where(other == last, right, middle)
    u = np.stack([left, u_one, u_other, right], axis=1)
    v = np.stack([first, one, other, last], axis=1)
    # Drop the lines of zero length.
    moves = (np.diff(u) != 0) | (np.diff(v) != 0)
    return _Lines(
        u=np.stack([u[:, :-1][moves], u[:, 1:][moves]]),
        v=np.stack([v[:, :-1][moves], v[:, 1:][moves]]),
        degrees=np.repeat(groups.degrees, moves.sum(axis=1)),
        places=(groups.start[:, None] + np.arange(3) / 4)[moves],
    )


def _covering_lines(groups: _Groups, column: Ints, edges: Floats, view: View) -> _Lines:
    """Return one line for each unbroken range of v that the curve covers in each pixel column.

    ``column[i]`` is the index of the pixel column that holds group i of the pieces.
    """
    u = edges[column]
    across = 1 - view.along

    def height_on_screen(v: Floats) -> Floats:
        screen = view.to_screen(u, np.clip(v, *view.v_range))
        return np.asarray(np.nan_to_num(screen[:, across] - view.box.min[across]))

    lows = height_on_screen(groups.low)
    highs = height_on_screen(groups.high)

    # Within each pixel column, merge the groups of pieces whose heights overlap. Offset each
    # column's heights to lie above the previous column's, so that one sort handles them all.
    offset = column * (view.box.size[across] + 4 * view.column)
    bottom = np.minimum(lows, highs) + offset
    top = np.maximum(lows, highs) + offset
    order = np.argsort(bottom)
    apart = bottom[order][1:] > np.maximum.accumulate(top[order])[:-1] + view.column
    starts = np.flatnonzero(np.append(True, apart))

    # Each merged range gets the most common degree among its groups.
    degrees = groups.degrees[order]
    votes = [np.add.reduceat(degrees == d, starts, dtype=int) for d in range(degrees.max() + 1)]
    column = column[order[starts]]
    low = np.minimum.reduceat(groups.low[order], starts)
    high = np.maximum.reduceat(groups.high[order], starts)
    return _Lines(
        u=np.stack([edges[column], edges[column + 1]]),
        v=np.stack([low, high]),
        degrees=np.argmax(votes, axis=0),
        places=groups.start[order[starts]].astype(float),
    )
