"""Extremes and degrees of each chunk of pieces, so that a redraw need not visit every piece."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from varplot.core.arrays import BLOCK, Bools, Floats, Ints, blocks, distinct, finite_range
from varplot.core.poly import polynomials

# Divides arrays.BLOCK, so no chunk straddles two blocks.
CHUNK = 32


@dataclass(eq=False)
class Chunks:
    """For each chunk, `low` and `high` bound its values; both are NaN if it is all gap.

    They are the true extremes where `exact`. Others are settled only when they could matter.
    `widths` tells, once asked, how much of each chunk every present degree covers.
    """

    low: Floats
    high: Floats
    exact: Bools
    widths: list[Floats] | None = None

    @classmethod
    def of(cls, pieces: Any) -> "Chunks":
        count = -(-pieces.size // CHUNK)
        bounds = pieces.chunk_bounds()
        low, high = bounds or (np.empty(count), np.empty(count))
        chunks = cls(low, high, np.zeros(count, dtype=bool))
        if bounds is None:
            for block in blocks(pieces.size):
                chunks.settle(pieces, slice(block.start // CHUNK, -(-block.stop // CHUNK)), block)
        return chunks

    def settle(self, pieces: Any, chunks: Ints | slice, index: Ints | slice) -> None:
        """Find the true extremes of `chunks`, whose pieces are `index`."""
        low, high = polynomials.extremes(*pieces.polynomials_of(index))
        starts = np.arange(0, low.size, CHUNK)
        self.low[chunks] = np.fmin.reduceat(low, starts)
        self.high[chunks] = np.fmax.reduceat(high, starts)
        self.exact[chunks] = True


class Summary:
    """Answers about stretches of pieces, which open as few chunks as they can."""

    def __init__(self, pieces: Any, chunks: Chunks) -> None:
        self._pieces, self._chunks = pieces, chunks
        self.low, self.high, self.exact = chunks.low, chunks.high, chunks.exact

    def range(self) -> tuple[float, float]:
        if not self.exact.all():
            self._settle_contenders(slice(None), np.ones_like(self.exact), np.array([0]))
        return finite_range(self.low)[0], finite_range(self.high)[1]

    def extremes(self, cuts: Ints) -> tuple[Floats, Floats]:
        """True minimum and maximum of the pieces from each cut up to the next."""
        split = _Split(cuts, self.low.size)
        low, high = np.empty((2, split.pieces.size))
        for block in blocks(split.pieces.size):
            some = self._pieces.polynomials_of(split.pieces[block])
            low[block], high[block] = polynomials.extremes(*some)
        if not self.exact[split.chunks].all():
            self._settle_contenders(split.chunks, split.closed, split.chunk_starts)
        return (
            split.reduce(np.fmin, low, self.low, np.nan),
            split.reduce(np.fmax, high, self.high, np.nan),
        )

    def prevailing_degrees(self, cuts: Ints) -> Ints:
        """The degree that covers most of the stretch from each cut up to the next."""
        pieces = self._pieces
        present = np.array(pieces.present_degrees or (0,))
        if present.size == 1:
            return np.full(cuts.size - 1, present[0])
        split = _Split(cuts, self.low.size)
        width = pieces.breaks[split.pieces + 1] - pieces.breaks[split.pieces]
        degrees = pieces.degrees[split.pieces]
        covered = [
            split.reduce(np.add, width * (degrees == degree), of_chunks, 0)
            for degree, of_chunks in zip(present, self._widths(), strict=True)
        ]
        return np.asarray(present[np.argmax(covered, axis=0)])

    def _widths(self) -> list[Floats]:
        pieces = self._pieces
        if self._chunks.widths is None:
            width, starts = np.diff(pieces.breaks), np.arange(0, pieces.size, CHUNK)
            self._chunks.widths = [
                np.add.reduceat(width * (pieces.degrees == degree), starts)
                for degree in pieces.present_degrees
            ]
        return self._chunks.widths

    def _settle_contenders(self, chunks: slice, wanted: Bools, starts: Ints) -> None:
        """Make exact the `wanted` chunks that may hold an extreme of their group."""
        exact, sizes = self.exact[chunks], np.diff(starts, append=wanted.size)

        def contenders(among: Bools) -> Ints:
            low, high = self.low[chunks], self.high[chunks]
            least = np.minimum.reduceat(np.where(among, low, np.inf), starts).repeat(sizes)
            most = np.maximum.reduceat(np.where(among, high, -np.inf), starts).repeat(sizes)
            found = np.flatnonzero(wanted & ~exact & ((low <= least) | (high >= most)))
            return found + int(chunks.start or 0)

        # The boldest bound of each group goes first, and its true extreme rules out most others.
        self._settle(contenders(wanted))
        self._settle(contenders(wanted & exact))

    def _settle(self, chunks: Ints) -> None:
        for start in range(0, chunks.size, BLOCK // CHUNK):
            some = chunks[start : start + BLOCK // CHUNK]
            index = pieces_in(some)
            self._chunks.settle(self._pieces, some, index[index < self._pieces.size])


def pieces_in(chunks: Ints) -> Ints:
    """The pieces of these chunks; those of the last chunk may lie beyond the end."""
    return (chunks[:, None] * CHUNK + np.arange(CHUNK)).ravel()


class _Split:
    """Stretches between cuts, as the `pieces` of chunks that hold a cut, and `closed` chunks."""

    def __init__(self, cuts: Ints, count: int) -> None:
        opened = distinct(cuts // CHUNK)
        index = pieces_in(opened)
        self.pieces = index[(index >= cuts[0]) & (index < cuts[-1])]
        self.piece_starts = np.searchsorted(self.pieces, cuts[:-1])
        self.chunks = slice(int(opened[0]), min(int(opened[-1]) + 1, count))
        self.chunk_starts = cuts[:-1] // CHUNK - opened[0]
        self.closed = np.ones(self.chunks.stop - self.chunks.start, dtype=bool)
        self.closed[opened[opened < count] - opened[0]] = False

    def reduce(self, how: np.ufunc, of_pieces: Floats, of_chunks: Floats, neutral: float) -> Floats:
        coarse = np.where(self.closed, of_chunks[self.chunks], neutral)
        fine = how.reduceat(of_pieces, self.piece_starts)
        return np.asarray(how(fine, how.reduceat(coarse, self.chunk_starts)))
