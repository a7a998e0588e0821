"""The construction: Hermite pieces that take value and slope from the data polyline.

The functions slice along the first axis only, so a second one may hold many separate stretches.
"""

import dataclasses
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from varplot.core.arrays import Floats, Ints, blocks
from varplot.core.piecewise import Piecewise
from varplot.core.rules import Knots
from varplot.core.samples import Samples

# Rules leave arms alone that differ by their rounding; placing the knots rounds once more.
_ARM_MARGIN = 1.5


class Stretch(NamedTuple):
    """Neighbouring data points and the knots among them.

    `intervals` tells which interval holds each knot; None means that each holds one.
    """

    x: Floats
    y: Floats
    knots: Floats
    intervals: Ints | None = None

    def cubics(self, table: Floats) -> None:
        """Write the segments' coefficients. Row 0 gets a last entry too, the value at the end."""
        x, y, knots, _ = self
        chord_slopes = (y[1:] - y[:-1]) / (x[1:] - x[:-1])
        # The polyline at each knot: the point that its interval starts at, and its slope.
        tau, value, m = map(self._at_knots, (x[:-1], y[:-1], chord_slopes))
        p, q, d = tau[1:] - knots[:-1], knots[1:] - tau[1:], m[1:] - m[:-1]
        # In t = u / (p + q):  s = f + m0 (p + q) t + d (2q - p) t² + d (p - q) t³.
        table[0] = value + m * (knots - tau)
        table[1, :-1] = m[:-1] * (knots[1:] - knots[:-1])
        table[2, :-1] = d * (2 * q - p)
        table[3, :-1] = d * (p - q)

    def degrees(self, samples: Samples, x_scale: int = 0) -> Ints:
        """1 where d = 0, 2 where p = q and 3 elsewhere, each within the rounding of `samples`."""
        x, y, knots, _ = self
        moved = samples.x_rounding(x)
        if x_scale:
            x, knots, moved = (np.ldexp(values, x_scale) for values in (x, knots, moved))
        spacing = x[1:] - x[:-1]
        chord_slopes = (y[1:] - y[:-1]) / spacing
        doubt = self._at_knots(samples.slope_rounding(y, chord_slopes, spacing, moved))
        tau, m, moved = map(self._at_knots, (x[:-1], chord_slopes, moved))
        p, q, d = tau[1:] - knots[:-1], knots[1:] - tau[1:], m[1:] - m[:-1]
        bent = np.abs(d) > doubt[:-1] + doubt[1:]
        skewed = np.abs(p - q) > _ARM_MARGIN * (moved[:-1] + moved[1:])
        return np.asarray(np.add(bent, bent & skewed, dtype=np.int8) + 1)

    def _at_knots(self, of_intervals: Floats) -> Floats:
        return of_intervals if self.intervals is None else of_intervals[self.intervals]


def build_segments(samples: Samples, knots: Knots) -> Piecewise:
    """The curve's segments and their degrees."""
    positions = knots.positions
    if positions.size < 2:
        return Piecewise.empty(positions)
    if knots.eps > samples.x_eps:
        samples = dataclasses.replace(samples, x_eps=knots.eps)
    # One spare column holds the last knot's value, so that the ends are a view of the starts.
    table = np.empty((4, positions.size))
    degrees = np.empty(positions.size - 1, dtype=np.int8)
    with refusing_overflow():
        for block in blocks(degrees.size):
            both_ends = slice(block.start, block.stop + 1)
            stretch = _stretch(samples, knots, both_ends)
            scale = safe_scale(stretch.x)
            degrees[block] = stretch.degrees(samples, scale)
            if scale:
                x, at = np.ldexp(stretch.x, scale), np.ldexp(stretch.knots, scale)
                stretch = stretch._replace(x=x, knots=at)
            stretch.cubics(table[:, both_ends])

    run_ends = samples.runs[1] - 1
    last_knots = np.searchsorted(positions, samples.x[run_ends], side="right") - 1
    pinned = positions[last_knots] == samples.x[run_ends]
    table[0, last_knots[pinned]] = samples.y[run_ends[pinned]]
    gaps = last_knots[(last_knots >= 0) & (last_knots < degrees.size)]
    table[1:, gaps], degrees[gaps] = np.nan, 0
    return Piecewise(positions, table[:, :-1], table[0, 1:], degrees, continuous=True)


def polyline(samples: Samples) -> Piecewise:
    """The data joined by straight lines."""
    y = samples.y
    coefficients = np.stack([y[:-1], np.diff(y)])
    return Piecewise(samples.x, coefficients, y[1:], samples.joined.astype(np.int8), True)


def safe_scale(x: Floats) -> int:
    """A power of two for x that keeps the slopes within float64; it changes no digit."""
    width = x[-1] - x[0]
    return 0 if 1e-100 < width < 1e100 else -int(np.frexp(width)[1])


@contextmanager
def refusing_overflow() -> Iterator[None]:
    """Turn an overflow into an error that tells the user what to do."""
    try:
        with np.errstate(over="raise", under="ignore"):
            yield
    except FloatingPointError:
        raise ValueError("y changes too steeply along x for float64; rescale y") from None


def _stretch(samples: Samples, knots: Knots, which: slice) -> Stretch:
    if knots.intervals is None:
        points, intervals = slice(which.start, which.stop + 1), None
    else:
        holders = knots.intervals[which]
        points = slice(int(holders[0]), int(holders[-1]) + 2)
        intervals = np.subtract(holders, points.start, dtype=np.intp)
    return Stretch(samples.x[points], samples.y[points], knots.positions[which], intervals)
