"""Extremes and degrees of each chunk of pieces, so that a redraw need not visit every piece."""

from dataclasses import dataclass

import numpy as np

from varplot.core import polynomials
from varplot.core.arrays import Floats, Ints, blocks, finite_range

# Divides arrays.BLOCK, so no chunk straddles two blocks.
CHUNK = 32


@dataclass(frozen=True, eq=False)
class Summary:
    """Per chunk: true extremes (NaN if all gap), and the width that each present degree covers."""

    low: Floats
    high: Floats
    degrees: tuple[int, ...]
    widths: Floats
    gaps: Ints

    @property
    def range(self) -> tuple[float, float]:
        return finite_range(self.low)[0], finite_range(self.high)[1]


def summarize(breaks: Floats, coefficients: Floats, ends: Floats, degrees: Ints) -> Summary:
    """Visit every piece once."""
    present = tuple(d for d in range(1, degrees.max(initial=0) + 1) if (degrees == d).any())
    count = -(-degrees.size // CHUNK)
    low, high, widths = np.empty(count), np.empty(count), np.empty((len(present), count))
    for block in blocks(degrees.size):
        starts = np.arange(0, block.stop - block.start, CHUNK)
        chunks = slice(block.start // CHUNK, block.start // CHUNK + starts.size)
        least, most = polynomials.extremes(coefficients[:, block], ends[block])
        low[chunks], high[chunks] = np.fmin.reduceat(least, starts), np.fmax.reduceat(most, starts)
        width = breaks[1:][block] - breaks[block]
        for row, degree in zip(widths, present, strict=True):
            row[chunks] = np.add.reduceat(width * (degrees[block] == degree), starts)
    return Summary(low, high, present, widths, np.flatnonzero(degrees == 0))
