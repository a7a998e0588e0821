"""Summaries of chunks of consecutive pieces, so that a redraw need not visit every piece.

A *cut* is the index of a piece, and a *span* is the pieces from one cut up to the next. A span's
minimum, maximum or sum is found from the stored values of the chunks that lie wholly inside it, and
from the single pieces of the two chunks that hold its cuts.
"""

from typing import NamedTuple

import numpy as np

from varplot.core.arrays import Floats, Ints, blocks, distinct
from varplot.core.poly import polynomials

# Extremes and widths are cached for each chunk of this many consecutive pieces. Arrays are
# processed in blocks of `arrays.BLOCK` items, which must be a multiple of this number.
CHUNK = 32


class Extremes(NamedTuple):
    """The true minimum and maximum of each piece or group of pieces; NaN if it is all gap."""

    low: Floats
    high: Floats


def chunk_extremes(coefficients: Floats, ends: Floats) -> Extremes:
    """Return the minimum and maximum of each chunk of `CHUNK` consecutive pieces.

    `coefficients` has a column for each piece, and `ends` holds each piece's value at t = 1.
    """
    low, high = np.empty((2, _chunks_for(ends.size)))
    for block in blocks(ends.size):
        piece_low, piece_high = polynomials.extremes(coefficients[:, block], ends[block])
        starts = np.arange(0, piece_low.size, CHUNK)
        own = chunks_of(block)
        low[own] = np.fmin.reduceat(piece_low, starts)
        high[own] = np.fmax.reduceat(piece_high, starts)
    return Extremes(low, high)


def chunks_of(block: slice) -> slice:
    """Return the slice of chunks, of `CHUNK` pieces each, that holds this slice of pieces."""
    return slice(block.start // CHUNK, _chunks_for(block.stop))


def pieces_in(chunks: Ints) -> Ints:
    """Return the indices of the `CHUNK` consecutive pieces in each of these chunks.

    If the curve's last chunk is not full, some of its indices lie past the last piece.
    """
    return (chunks[:, None] * CHUNK + np.arange(CHUNK)).ravel()


class Spans:
    """Ranges of pieces, each from one index in `cuts` up to the next, prepared for fast reduction.

    Each range is split into whole chunks of `CHUNK` pieces, whose results are cached, and leftover
    pieces at its ends. `pieces` holds the indices of the leftover pieces of all ranges.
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
        """Reduce each range of pieces to one value with the ufunc `how`, of identity `neutral`.

        `of_pieces` has a value for each index in ``self.pieces``. `of_chunks` has one for every
        chunk of `CHUNK` consecutive pieces of the curve.
        """
        of_whole_chunks = np.where(self._is_whole, of_chunks[self._chunks], neutral)
        coarse = how.reduceat(of_whole_chunks, self._chunk_starts)
        fine = how.reduceat(of_pieces, self._piece_starts)
        return np.asarray(how(fine, coarse))


def _chunks_for(piece_count: int) -> int:
    return (piece_count + CHUNK - 1) // CHUNK
