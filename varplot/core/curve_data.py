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
        """The points in `working`, with only their x converted from log space to data units.

        Log space drops only the leading points, whose x <= 0. So the x are the last ones of
        `points`.
        """
        return self.working.with_points(self.points.x[-self.working.x.size :], self.working.y)

    @property
    def drawn_points(self) -> Samples:
        """The points that the curve follows, as logarithms in log space.

        For a periodic curve, they cover just one period, including both its ends.
        """
        working = self.working
        if self.period is None:
            return working
        own = (working.x >= self.samples.x[0]) & (working.x <= self.samples.x[0] + self.period)
        return working.take(own)

    def data_x(self, u: Floats) -> Floats:
        """Return x for `u`, which is log10(x) if x is logarithmic. A data point's x is exact."""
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
        """The slice of ``pieces.breaks`` that covers one period; all of them if not periodic."""
        if self.period is None:
            return slice(None)
        start = self.samples.x[0]
        return slice(*np.searchsorted(self.pieces.breaks, [start, start + self.period]))

    @property
    def own_intervals(self) -> slice | None:
        """The slice that selects the data intervals of one period; None if not periodic."""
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
        """The x, the y before and the y after of every jump, in an array of shape (3, jumps).

        Jumps across a missing value are included. In log space, the array holds logarithms.
        """
        if self.options.repeated != JUMP:
            return NO_JUMPS
        valued = self.working.take(~np.isnan(self.working.y))
        at = np.flatnonzero((np.diff(valued.x) == 0) & (np.diff(valued.y) != 0))
        return np.array([valued.x[at], valued.y[at], valued.y[at + 1]])

    def on_curve(self, u: Floats) -> Floats:
        """Return the positions `u`, with those that miss the curve only by rounding moved onto it.

        Such a position lies just beyond an end of the curve, or just inside a gap. If x is
        logarithmic, `u` and the result are log10(x).
        """
        ends = np.column_stack(self.pieces.domain).ravel()
        if not ends.size:
            return u
        middles = ends[:-1] / 2 + ends[1:] / 2
        nearest = ends[np.searchsorted(middles, u)]

        # An x may miss an end of the curve by the rounding error of that end, or by that of the
        # largest x in the data. The second is capped at a tiny fraction of the local spacing, which
        # it could exceed near zero if the data span decades.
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

        `owner` is what error messages call the curve's positions, such as "the curve's x".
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

        In log space, the pieces take and give logarithms. But for `nu` > 0 they give the derivative
        of y itself by x itself, although they still take log10(x) if x is logarithmic.
        """
        pieces = self.pieces
        if self.period is not None:
            start = self.samples.x[:1]
            pieces = pieces.over(start, start + self.period)
        return self.space.derivative(pieces, nu)

    def whole_segments(self) -> Piecewise:
        """Return the pieces that a figure shows, without cutting any at the ends of a period.

        A periodic curve without gaps then covers one period that starts and ends at a knot.
        """
        if self.period is None or not self.working.complete:
            return self.drawn()
        return self.pieces.part(self.own_knots.start, self.own_knots.stop)

    def nodal(self, x: Floats) -> Floats:
        """Estimate the first and second derivative at the data points `x`, in shape (2, x.size).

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
        # Match each x to the nearest point of the curve. They may differ by rounding if rows were
        # merged into one point, or if x is the last of periodic data.
        middles = (own_x[:-1] + own_x[1:]) / 2
        nearest = middles.searchsorted(x, "right")
        # The curve has two points at the x of a corner or a jump, and `nearest` picked the right
        # one. But if `x` lists that position twice, its first entry needs the left one.
        repeats = np.flatnonzero(x[1:] == x[:-1])
        nearest[repeats] = middles.searchsorted(x[repeats])
        found = np.abs(own_x[nearest] - x) <= 8 * self.samples.x_eps * np.abs(own_x).max()
        return np.where(found, estimates[:, nearest], np.nan)
