"""How far a segment strays from the data polyline, and how much to shrink it."""

from typing import NamedTuple

import numpy as np

from varplot.core.arrays import EPS, Floats

# A corner that must shrink does so by at least this share, so no sliver appears beside it.
_LEAST_CUT = 1e-6


class Tolerance(NamedTuple):
    """A distance, and the series that must all keep it on the same knots."""

    distance: float
    series: list[Floats]

    def shrink_factor(self, x: Floats, points: slice, p: Floats, q: Floats) -> Floats:
        """The factor for both arms of each corner among `points` that suits every series."""
        factors = [_factor(x[points], y[points], p, q, self.distance) for y in self.series]
        return np.asarray(np.minimum.reduce(factors))


def _factor(x: Floats, y: Floats, p: Floats, q: Floats, tolerance: float) -> Floats:
    length = p + q
    spacing, rise = np.diff(x), np.diff(y)
    with np.errstate(all="ignore"):
        # The change of slope times the segment's length; NaN beside a gap.
        bend = np.abs(rise[1:] * (length / spacing[1:]) - rise[:-1] * (length / spacing[:-1]))
        long, short = np.maximum(p, q) / length, np.minimum(p, q) / length
        miss = 2 * (long * short) ** 2
        bulge = np.where(long > 2 * short, 4 * (long - 2 * short) ** 3 / (long - short) ** 2, 0)
        distance = bend * np.maximum(miss, bulge / 27)
        too_far = distance > tolerance
        # Knots and values land on the float64 grid, so aim short by what that can add.
        grid = np.spacing(np.abs(x[1:-1]))
        target = tolerance * (1 - 16 * EPS) - bend * (grid / length) - EPS * np.abs(y[1:-1])
        factor = np.where(too_far, np.minimum(target / distance, 1 - _LEAST_CUT), 1.0)
        unplaceable = too_far & (factor * np.minimum(p, q) < 2 * grid)
    if unplaceable.any():
        raise ValueError(
            f"tolerance = {tolerance:g} is too small: float64 cannot place knots that close to "
            f"the data point at x = {x[1:-1][unplaceable.argmax()]}"
        )
    return factor
