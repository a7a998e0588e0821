"""Extremes and degrees of each chunk of pieces, so that a redraw need not visit every piece.

A question about the pieces between two cuts is answered from the chunks that lie wholly between
them, and from the single pieces of the two chunks that hold the cuts.
"""

from typing import TYPE_CHECKING

import numpy as np

from varplot.core.arrays import Floats, Ints, blocks, distinct
from varplot.core.poly import polynomials

if TYPE_CHECKING:
    from varplot.core.poly.piecewise import Piecewise

# Divides arrays.BLOCK, so no chunk straddles two blocks.
CHUNK = 32


class Chunks:
    """`low` and `high` are the true extremes of each chunk; NaN if it is all gap.

    Methods take the `Piecewise`, since a reference cycle would hold on to its large arrays.
    """

    def __init__(self, pieces: "Piecewise") -> None:
        self.low, self.high = np.empty((2, -(-pieces.size // CHUNK)))
        self._widths: list[Floats] = []
        for block in blocks(pieces.size):
            low, high = polynomials.extremes(*pieces.polynomials_of(block))
            starts, own = (
                np.arange(0, low.size, CHUNK),
                slice(block.start // CHUNK, -(-block.stop // CHUNK)),
            )
            self.low[own], self.high[own] = (
                np.fmin.reduceat(low, starts),
                np.fmax.reduceat(high, starts),
            )

    def extremes(self, pieces: "Piecewise", cuts: Ints) -> tuple[Floats, Floats]:
        """True minimum and maximum of the pieces from each cut up to the next."""
        split = _Split(cuts, self.low.size)
        low, high = np.empty((2, split.pieces.size))
        for block in blocks(split.pieces.size):
            some = pieces.polynomials_of(split.pieces[block])
            low[block], high[block] = polynomials.extremes(*some)
        return (
            split.reduce(np.fmin, low, self.low, np.nan),
            split.reduce(np.fmax, high, self.high, np.nan),
        )

    def prevailing_degrees(self, pieces: "Piecewise", cuts: Ints) -> Ints:
        """The degree that covers most of the stretch from each cut up to the next."""
        present = np.array(pieces.present_degrees or (0,))
        if present.size == 1:
            return np.full(cuts.size - 1, present[0])

        def widths(index: Ints | slice) -> list[Floats]:
            width = pieces.breaks[1:][index] - pieces.breaks[:-1][index]
            return [np.where(pieces.degrees[index] == degree, width, 0) for degree in present]

        starts, split = np.arange(0, pieces.size, CHUNK), _Split(cuts, self.low.size)
        self._widths = self._widths or [np.add.reduceat(w, starts) for w in widths(slice(None))]
        both = zip(widths(split.pieces), self._widths, strict=True)
        return np.asarray(present[np.argmax([split.reduce(np.add, *w, 0) for w in both], axis=0)])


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
