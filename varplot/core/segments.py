"""The construction: Hermite pieces that take value and slope from the data polyline."""

import dataclasses

import numpy as np

from varplot.core.arrays import Bools, Floats, Ints, blocks
from varplot.core.piecewise import Piecewise
from varplot.core.rules import Knots
from varplot.core.samples import Samples

# Rules leave arms alone that differ by their rounding; placing the knots rounds once more.
_ARM_MARGIN = 1.5


def build_segments(samples: Samples, knots: Knots) -> Piecewise:
    """The curve's segments and their degrees."""
    positions, intervals = knots.positions, knots.intervals
    if positions.size < 2:
        return dataclasses.replace(Piecewise.empty(), breaks=positions)
    if knots.eps > samples.x_eps:
        samples = dataclasses.replace(samples, x_eps=knots.eps)
    # One spare column holds the last knot's value, so that the ends are a view of the starts.
    table = np.empty((4, positions.size))
    degrees = np.empty(positions.size - 1, dtype=np.int8)
    try:
        with np.errstate(over="raise", under="ignore"):
            for block in blocks(degrees.size):
                both_ends = slice(block.start, block.stop + 1)
                _fill(
                    samples,
                    positions[both_ends],
                    intervals[both_ends],
                    table[:, both_ends],
                    degrees[block],
                )
    except FloatingPointError:
        raise ValueError("y changes too steeply along x for float64; rescale y") from None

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


def _fill(samples: Samples, knots: Floats, intervals: Ints, table: Floats, degrees: Ints) -> None:
    """Write the coefficients and degrees of the segments between `knots`."""
    span = slice(int(intervals[0]), int(intervals[-1]) + 1)
    x, y = samples.x[span.start : span.stop + 1], samples.y[span.start : span.stop + 1]
    rounding: Floats = samples.x_rounding(span)
    if not 1e-100 < x[-1] - x[0] < 1e100:
        # A power of two changes no digit, and keeps the slopes within float64.
        power = -np.frexp(x[-1] - x[0])[1]
        x, knots, rounding = (np.asarray(np.ldexp(v, power)) for v in (x, knots, rounding))
    spacing = x[1:] - x[:-1]
    slope: Floats = y[1:] - y[:-1]
    slope /= spacing
    turns, arm_rounding = _corners(samples, y, slope, spacing, rounding)

    own = np.subtract(intervals, span.start, dtype=np.intp)
    x, y, slope = (values.take(own, mode="clip") for values in (x, y, slope))
    # With arms p and q and the change of slope d, in t = u / (p + q):
    # s = f + m0 (p + q) t + d (2q - p) t² + d (p - q) t³.
    bend = slope[1:] - slope[:-1]
    skew, q = x[1:] - knots[:-1], knots[1:] - x[1:]
    skew -= q
    q -= skew
    np.multiply(bend, q, out=table[2, :-1])
    np.multiply(bend, skew, out=table[3, :-1])
    np.multiply(slope[:-1], np.subtract(knots[1:], knots[:-1], out=q), out=table[1, :-1])
    np.subtract(knots, x, out=x)
    x *= slope
    np.add(x, y, out=table[0])

    bent = turns.take(own[:-1], mode="clip") & (bend != 0)
    skewed = np.abs(skew, out=skew) > arm_rounding.take(own[:-1], mode="clip")
    np.add(bent, bent & skewed, out=degrees, dtype=np.int8)
    degrees += 1


def _corners(
    samples: Samples, y: Floats, slope: Floats, spacing: Floats, rounding: Floats
) -> tuple[Bools, Floats]:
    """For each corner: whether it turns by more than rounding, and the rounding of its arms."""
    if slope.size == 1:
        return np.zeros(1, dtype=bool), rounding
    size = np.abs(y)
    slope_rounding = size[1:] + size[:-1]
    slope_rounding *= samples.y_eps
    slope_rounding += np.abs(slope) * rounding
    slope_rounding /= spacing
    turns = np.abs(slope[1:] - slope[:-1]) > slope_rounding[:-1] + slope_rounding[1:]
    return turns, _ARM_MARGIN * (rounding[:-1] + rounding[1:])
