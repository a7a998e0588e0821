"""Breaking a curve by inserting a NaN y: where a row has no x, or an interval exceeds `max_gap`.

This is our extension of the paper.
"""

import numpy as np

from varplot.core.arrays import Floats, Ints
from varplot.core.data.samples import Samples


def without_missing(samples: Samples) -> Samples:
    """Return the samples without the points whose y is NaN."""
    return samples.take(~np.isnan(samples.y))


def wide_intervals(x: Floats, max_gap: float, eps: float) -> Ints:
    """Return the indices of the intervals of `x` that exceed `max_gap` by more than rounding."""
    rounding = 4 * eps * np.maximum(np.abs(x[:-1]), np.abs(x[1:]))
    return np.flatnonzero(np.abs(np.diff(x)) > max_gap + rounding)


def with_gaps(samples: Samples, intervals: Ints | None) -> Samples:
    """Insert a missing value in the middle of each of these intervals, to break the curve."""
    if intervals is None or not intervals.size:
        return samples
    middles = (samples.x[intervals] + samples.x[intervals + 1]) / 2
    return with_rows(samples, intervals + 1, middles, np.full(middles.size, np.nan))


def with_rows(samples: Samples, before: Ints, x: Floats, y: Floats) -> Samples:
    """Insert the points (x, y) before the indices `before`, as `numpy.insert` does.

    If the user gave slopes, each new point copies that of the point before it.
    """
    slopes = samples.slopes
    return samples.with_points(
        np.insert(samples.x, before, x),
        np.insert(samples.y, before, y),
        None if slopes is None else np.insert(slopes, before, slopes[before - 1]),
    )
