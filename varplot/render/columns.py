"""Pieces narrower than a column, replaced by strokes through the column's true extremes."""

from dataclasses import dataclass

import numpy as np

from varplot.core import polynomials
from varplot.core.arrays import Floats, Ints, blocks
from varplot.core.piecewise import Piecewise
from varplot.core.summary import CHUNK
from varplot.render.arcs import Arcs
from varplot.render.view import View

# A piece stays with the column it starts in unless it reaches further than this into the next.
_OVERHANG = 0.25


@dataclass(frozen=True)
class _Groups:
    """Stretches of pieces, from `start` up to `stop`, with no gap or visible jump inside."""

    start: Ints
    stop: Ints
    low: Floats
    high: Floats
    degrees: Ints


def reduce_to_columns(pieces: Piecewise, edges: Floats, view: View | None = None) -> Arcs:
    """Arcs for all that lies between the outer `edges`: a few for each column at most.

    Gaps always stay open, and so do the jumps that `view` would show.
    """
    if edges.size < 2:
        return Arcs.from_pieces(pieces, np.empty(0, dtype=int))
    breaks, gaps = pieces.breaks, pieces.summary.gaps
    first = max(int(np.searchsorted(breaks, edges[0], side="right")) - 1, 0)
    stop = min(int(np.searchsorted(breaks, edges[-1])), pieces.size)
    starts = np.clip(np.searchsorted(breaks, edges), first, stop)
    reach = np.abs(breaks[starts[1:]] - edges[1:]) > _OVERHANG * np.diff(edges)
    gaps = gaps[np.searchsorted(gaps, first) : np.searchsorted(gaps, stop)]
    openings = np.concatenate([gaps, gaps + 1, _jumps(pieces, first, stop, view)])
    cuts = _distinct(np.concatenate([[first, stop], starts, starts[1:][reach] - 1, openings]))
    cuts = cuts[cuts >= first]

    start, count = cuts[:-1], np.diff(cuts)
    drawn, narrow = pieces.degrees[start] > 0, count > 1
    broken = view is not None and view.transform.is_separable and openings.size > edges.size
    if broken:
        column = np.clip(np.searchsorted(edges, breaks[start], side="right") - 1, 0, edges.size - 2)
        narrow |= drawn & (breaks[cuts[1:]] - breaks[start] < np.diff(edges)[column])
    whole = Arcs.from_pieces(pieces, start[drawn & ~narrow])
    if not narrow.any():
        return whole
    groups = _measure(pieces, cuts, np.flatnonzero(narrow))
    if view is not None and broken:
        return whole.with_strokes(*_covering_strokes(groups, column[narrow], edges, view))
    return whole.with_strokes(*_joined_strokes(pieces, groups))


def _distinct(index: Ints) -> Ints:
    index = np.sort(index, kind="stable")
    return index[np.diff(index, prepend=index[0] - 1) > 0]


def _heights(view: View, x: Floats, y: Floats) -> Floats:
    """How far up the view each y lies, in display units, whichever way the axis runs."""
    heights = view.to_screen(x, np.clip(y, *view.y_range))[:, 1]
    bottom = view.to_screen(x[:1], np.array(view.y_range[:1]))[:, 1]
    return np.nan_to_num(np.abs(heights - bottom), posinf=0)


def _jumps(pieces: Piecewise, first: int, stop: int, view: View | None) -> Ints:
    """The pieces that start visibly apart from where the one before ends."""
    found: list[Ints] = [np.empty(0, dtype=int)]
    if view is not None and not pieces.continuous:
        for block in blocks(stop - first - 1):
            index = np.arange(block.start, block.stop) + first + 1
            x = pieces.breaks[index]
            before = view.to_screen(x, np.clip(pieces.ends[index - 1], *view.y_range))
            after = view.to_screen(x, np.clip(pieces.coefficients[0, index], *view.y_range))
            found.append(index[np.hypot(*(after - before).T) > view.column])
    return np.concatenate(found)


def _measure(pieces: Piecewise, cuts: Ints, wanted: Ints) -> _Groups:
    """Extremes and prevailing degree of the `wanted` stretches between `cuts`.

    Only the chunks that hold a cut are opened; the summary answers for the rest.
    """
    summary, start = pieces.summary, cuts[:-1]
    opened = _distinct(cuts // CHUNK)
    index = (opened[:, None] * CHUNK + np.arange(CHUNK)).ravel()
    index = index[(index >= cuts[0]) & (index < cuts[-1])]
    low, high = np.empty((2, index.size))
    for block in blocks(index.size):
        low[block], high[block] = polynomials.extremes(
            pieces.coefficients[:, index[block]], pieces.ends[index[block]]
        )
    offsets = np.searchsorted(index, start)
    chunks = slice(opened[0], opened[-1] + 1)
    closed = np.ones(summary.low[chunks].size, dtype=bool)
    closed[opened[opened < summary.low.size] - opened[0]] = False

    def combine(how: np.ufunc, fine: Floats, coarse: Floats, neutral: float) -> Floats:
        coarse = np.where(closed, coarse[chunks], neutral)
        return np.asarray(
            how(how.reduceat(fine, offsets), how.reduceat(coarse, start // CHUNK - opened[0]))
        )[wanted]

    prevailing = np.zeros(wanted.size, dtype=int)
    if len(summary.degrees) > 1:
        width, degrees = pieces.breaks[index + 1] - pieces.breaks[index], pieces.degrees[index]
        covered = [
            combine(np.add, width * (degrees == degree), coarse, 0)
            for degree, coarse in zip(summary.degrees, summary.widths, strict=True)
        ]
        prevailing = np.argmax(covered, axis=0)
    return _Groups(
        start[wanted],
        cuts[1:][wanted],
        combine(np.fmin, low, summary.low, np.nan),
        combine(np.fmax, high, summary.high, np.nan),
        np.array(summary.degrees)[prevailing],
    )


def _joined_strokes(pieces: Piecewise, groups: _Groups) -> tuple[Floats, Floats, Ints]:
    """From where each group starts, through both its extremes, to where it ends."""
    left, right = pieces.breaks[groups.start], pieces.breaks[groups.stop]
    first, last = pieces.coefficients[0, groups.start], pieces.ends[groups.stop - 1]
    one, other = np.where(first <= last, [groups.low, groups.high], [groups.high, groups.low])
    # An extreme that is an end stays there, so a monotone column is a single stroke.
    middle = 0.5 * (left + right)
    x_one, x_other = np.where(one == first, left, middle), np.where(other == last, right, middle)
    x = np.stack([left, x_one, x_other, right], axis=1)
    y = np.stack([first, one, other, last], axis=1)
    moves = (np.diff(x) != 0) | (np.diff(y) != 0)
    return (
        np.stack([x[:, :-1][moves], x[:, 1:][moves]]),
        np.stack([y[:, :-1][moves], y[:, 1:][moves]]),
        np.repeat(groups.degrees, moves.sum(axis=1)),
    )


def _covering_strokes(
    groups: _Groups, column: Ints, edges: Floats, view: View
) -> tuple[Floats, Floats, Ints]:
    """Where the curve is broken more often than there are columns: what each column covers."""
    x = edges[column]
    storey = column * (view.box.height + 4 * view.column)
    bottom, top = _heights(view, x, groups.low) + storey, _heights(view, x, groups.high) + storey
    order = np.argsort(bottom)
    apart = bottom[order][1:] > np.maximum.accumulate(top[order])[:-1] + view.column
    opens = np.concatenate([[True], apart])
    starts = np.flatnonzero(opens)
    degrees = groups.degrees[order]
    votes = [np.add.reduceat(degrees == d, starts, dtype=int) for d in range(degrees.max() + 1)]
    column = column[order][starts]
    low = np.minimum.reduceat(groups.low[order], starts)
    high = np.maximum.reduceat(groups.high[order], starts)
    return np.stack([edges[column], edges[column + 1]]), np.stack([low, high]), np.argmax(votes, 0)
