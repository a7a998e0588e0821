"""A built curve of y on x, and its values. `Curve` wraps it."""

import numbers
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from varplot.core.arrays import Floats, Ints, frozen
from varplot.core.data.inputs import as_numbers, with_dates_read
from varplot.core.data.log_space import Space
from varplot.core.data.samples import Samples
from varplot.core.options import JUMP, CurveOptions
from varplot.core.poly.parabolas import parabola_derivatives
from varplot.core.poly.piecewise import Piecewise

_NO_PIECES = Piecewise.empty()
NO_JUMPS: Floats = frozen(np.empty((3, 0)))


@dataclass(frozen=True, eq=False)
class CurveData:
    """A curve, with the result of each step that built it.

    - `samples` are the user's data, sorted.
    - `points` are the points that the curve follows. Every gap has a missing value in them, and
      periodic data are continued beyond both ends.
    - `working` are those points in the curve's `space`, and so logarithms in log space. The
      `pieces` are in these working coordinates too.
    - `explicit_knots` are the knots that the user gave, in data units.
    - `drift` is what y gains each period. It is nonzero only for the angle of a closed polar path.
    - `drawn_jumps` has a column for each jump that is drawn: its working x, and the values before
      and after.
    """

    samples: Samples
    options: CurveOptions
    space: Space
    period: float | None
    points: Samples
    working: Samples
    pieces: Piecewise = _NO_PIECES
    explicit_knots: Floats | None = None
    drift: float = 0.0
    drawn_jumps: Floats = field(default_factory=lambda: NO_JUMPS)

    @property
    def in_data_x(self) -> Samples:
        """The `working` points with their x converted back to data units; y is not converted.

        The x are copied from the tail of `points`, since log space drops only leading points.
        """
        return self.working.with_points(self.points.x[-self.working.x.size :], self.working.y)

    @property
    def drawn_points(self) -> Samples:
        """The working points; for a periodic curve, only those of one period, with both ends."""
        working = self.working
        if self.period is None:
            return working
        own = (working.x >= self.samples.x[0]) & (working.x <= self.samples.x[0] + self.period)
        return working.take(own)

    def data_x(self, u: Floats) -> Floats:
        """Convert working x to data units. The x of a data point comes back without rounding."""
        if not (self.space.log_x and u.size):
            return u
        nearest = np.searchsorted(self.working.x[:-1], u)
        exact = self.in_data_x.x[nearest]
        return np.where(self.working.x[nearest] == u, exact, self.space.x_from(u))

    @cached_property
    def knots(self) -> Floats:
        """The knots in data units. A periodic curve's last knot is its first, one period later."""
        breaks = self.pieces.breaks[self.own_knots]
        if self.period is not None:
            return np.append(breaks, breaks[:1] + self.period)
        if self.explicit_knots is not None and breaks.size:
            return self.explicit_knots
        return self.data_x(breaks)

    @property
    def degrees(self) -> Ints:
        if self.period is None:
            return self.pieces.degrees
        return np.append(self.pieces.degrees, np.int8(0))[self.own_knots]

    @property
    def own_knots(self) -> slice:
        """The slice of ``pieces.breaks`` within one period; every break if not periodic."""
        if self.period is None:
            return slice(None)
        start = self.samples.x[0]
        return slice(*np.searchsorted(self.pieces.breaks, [start, start + self.period]))

    @property
    def own_intervals(self) -> slice | None:
        """The slice of the intervals of `working` that is one period; None without a period."""
        if self.period is None:
            return None
        start = self.samples.x[0] - 1e-9 * self.period
        return slice(*self.working.x.searchsorted([start, start + self.period]).tolist())

    def __call__(self, x: Floats, nu: int = 0, extrapolate: bool | str = False) -> Floats:
        """Evaluate the curve or its derivative `nu`. Both x and the result are in data units."""
        if self.period is not None:
            start = self.samples.x[0]
            with np.errstate(invalid="ignore"):
                turns = np.floor((x - start) / self.period)
                x = np.asarray(x - self.period * turns)
            if self.drift and not nu:
                return np.asarray(self.pieces(x) + turns * self.drift)
        u = np.asarray(self.space.of_x(x))
        values = self.space.evaluate(self.pieces, u, nu, extrapolate)

        # Rounding may put an x just outside an end of the curve or just inside a gap, which gives
        # NaN. Move such an x onto the curve, and evaluate it again.
        is_missing = np.isnan(values)
        if is_missing.any():
            moved = self.on_curve(u[is_missing])
            values[is_missing] = self.space.evaluate(self.pieces, moved, nu)

        # At the x of a jump, return the value after the jump. The pieces cannot give that value if
        # only a single point follows the jump, so set it here.
        if self.jumps.size and not nu:
            jump_x, _, y_after = self.jumps
            at = np.minimum(jump_x.searchsorted(u), jump_x.size - 1)
            values = np.where(jump_x[at] == u, self.space.y_from(y_after[at]), values)
        return values

    @cached_property
    def jumps(self) -> Floats:
        """All jumps in the form of `drawn_jumps`, including those across a missing value."""
        if self.options.repeated != JUMP:
            return NO_JUMPS
        valued = self.working.take(~np.isnan(self.working.y))
        at = np.flatnonzero((np.diff(valued.x) == 0) & (np.diff(valued.y) != 0))
        return np.array([valued.x[at], valued.y[at], valued.y[at + 1]])

    def on_curve(self, u: Floats) -> Floats:
        """Return the working x `u`, moved onto the curve where they miss it only by rounding.

        Such an x lies just beyond an end of the curve, or just inside a gap.
        """
        ends = np.column_stack(self.pieces.domain).ravel()
        if not ends.size:
            return u
        middles = ends[:-1] / 2 + ends[1:] / 2
        nearest = ends[np.searchsorted(middles, u)]

        # Allow for two rounding errors: that of the curve's end itself, and that of the grid's
        # largest x. Limit the latter to a tiny fraction of the local interval. On a grid that spans
        # decades, it could otherwise exceed the intervals near zero.
        x = self.working.x
        eps = self.working.x_eps
        own_rounding = 2 * eps * (np.abs(nearest) + self.working.x_slack)
        grid_rounding = self.working.x_rounding(x[[0, -1]])
        interval = np.searchsorted(x[1:-1], nearest)
        sliver = (x[interval + 1] - x[interval]) * eps**0.5
        allowed = 2 * np.maximum(own_rounding, np.minimum(sliver, grid_rounding))
        return np.where(np.abs(u - nearest) <= allowed, nearest, u)

    def evaluate(self, t: object, nu: object, extrapolate: bool | str, owner: str) -> Floats:
        """Check and convert the user's arguments, and evaluate the curve.

        `owner` names the curve's argument in error messages, as in "the curve's x".
        """
        if not isinstance(nu, numbers.Integral) or nu < 0:
            raise ValueError(f"nu must be a whole number, 0 or more, not {nu!r}")
        names = ["linear"]
        if self.period is not None:
            # Accept SciPy's extrapolate="periodic". It changes nothing, as the curve repeats
            # anyway.
            names.append("periodic")
        if isinstance(extrapolate, str) and extrapolate not in names:
            raise ValueError(f'extrapolate must be True, False or "linear", not {extrapolate!r}')
        if type(t) is not np.ndarray or t.dtype != np.float64:
            unit = self.samples.x_unit
            t = as_numbers("t", with_dates_read("t", t, unit)).in_unit(unit, owner)
        return self(t, int(nu), extrapolate)

    def drawn(self, nu: int = 0) -> Piecewise:
        """Return the pieces that a figure shows, over one period if the curve is periodic.

        For `nu` = 0 they are in working coordinates. A derivative is that of y by x in data units,
        but is still a function of the working x.
        """
        pieces = self.pieces
        if self.period is not None:
            start = self.samples.x[:1]
            pieces = pieces.over(start, start + self.period)
        return self.space.derivative(pieces, nu)

    def whole_segments(self) -> Piecewise:
        """Return the pieces as `drawn` does, but without cutting a segment at the end of a period.

        A periodic curve without gaps then starts and ends at a knot.
        """
        if self.period is None or not self.working.complete:
            return self.drawn()
        return self.pieces.part(self.own_knots.start, self.own_knots.stop)

    def nodal(self, x: Floats) -> Floats:
        """Estimate the first and the second derivative at the data points `x`, and return two rows.

        Both are in data units. They are NaN for an x that is no data point.
        """
        if self.working.x.size < 2:
            return np.full((2, x.size), np.nan)
        own_x = self.in_data_x.x
        values = self.working.y
        in_space = [values, *parabola_derivatives(self.working.x, values)]
        estimates = np.array(
            [self.space.true_derivative(own_x, in_space[: nu + 1]) for nu in (1, 2)]
        )
        # Each x is matched to the nearest point, since a replicate or the last x of periodic data
        # may differ from its point by rounding.
        middles = (own_x[:-1] + own_x[1:]) / 2
        nearest = middles.searchsorted(x, "right")
        # At a corner or a jump, `nearest` now picks the point on the right. But where `x` repeats,
        # the first of the two rows is the left side of a jump, so give it the point on the left.
        repeats = np.flatnonzero(x[1:] == x[:-1])
        nearest[repeats] = middles.searchsorted(x[repeats])
        found = np.abs(own_x[nearest] - x) <= 8 * self.samples.x_eps * np.abs(own_x).max()
        return np.where(found, estimates[:, nearest], np.nan)
