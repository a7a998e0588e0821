"""Summaries of chunks of consecutive pieces, so that a redraw need not visit every piece.

A *cut* is the index of a piece, and a *span* is the pieces from one cut up to the next. A span's
minimum, maximum or sum is found from the stored values of the chunks that lie wholly inside it, and
from the single pieces of the two chunks that hold its cuts.
"""

from typing import NamedTuple

import numpy as np

from varplot.core.arrays import Floats, Ints, blocks, distinct
from varplot.core.poly import polynomials

# The number of pieces in a chunk. It divides `arrays.BLOCK`, so no chunk straddles two blocks.
CHUNK = 32


class Extremes(NamedTuple):
    """The true minimum and maximum of each piece or chunk; NaN if it is all gap."""

    low: Floats
    high: Floats


def chunk_extremes(coefficients: Floats, ends: Floats) -> Extremes:
    """Return the minimum and maximum of each chunk, from all pieces' coefficients and ends."""
    low, high = np.empty((2, _chunks_for(ends.size)))
    for block in blocks(ends.size):
        piece_low, piece_high = polynomials.extremes(coefficients[:, block], ends[block])
        starts = np.arange(0, piece_low.size, CHUNK)
        own = chunks_of(block)
        low[own] = np.fmin.reduceat(piece_low, starts)
        high[own] = np.fmax.reduceat(piece_high, starts)
    return Extremes(low, high)


def chunks_of(block: slice) -> slice:
    """The chunks that hold a block of pieces."""
    return slice(block.start // CHUNK, _chunks_for(block.stop))


def pieces_in(chunks: Ints) -> Ints:
    """Return the indices of the pieces of these chunks. The last chunk's may run past the end."""
    return (chunks[:, None] * CHUNK + np.arange(CHUNK)).ravel()


class Spans:
    """Splits each span between two `cuts` into whole chunks and the single pieces left over.

    `pieces` holds the indices of the single pieces of all spans.
    """

    def __init__(self, cuts: Ints, piece_count: int) -> None:
        count = _chunks_for(piece_count)
        with_cut = distinct(cuts // CHUNK)
        index = pieces_in(with_cut)
        self.pieces = index[(index >= cuts[0]) & (index < cuts[-1])]
        self._piece_starts = np.searchsorted(self.pieces, cuts[:-1])

        first = int(with_cut[0])
        self._chunks = slice(first, min(int(with_cut[-1]) + 1, count))
        self._chunk_starts = cuts[:-1] // CHUNK - first
        self._is_whole = np.ones(self._chunks.stop - first, dtype=bool)
        self._is_whole[with_cut[with_cut < count] - first] = False

    def reduce(self, how: np.ufunc, of_pieces: Floats, of_chunks: Floats, neutral: float) -> Floats:
        """Reduce each span to one value with the ufunc `how`, whose identity is `neutral`.

        `of_pieces` has a value for each of the single `pieces`, and `of_chunks` one for every
        chunk.
        """
        of_whole_chunks = np.where(self._is_whole, of_chunks[self._chunks], neutral)
        coarse = how.reduceat(of_whole_chunks, self._chunk_starts)
        fine = how.reduceat(of_pieces, self._piece_starts)
        return np.asarray(how(fine, coarse))


def _chunks_for(piece_count: int) -> int:
    return (piece_count + CHUNK - 1) // CHUNK
