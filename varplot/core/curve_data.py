"""Building a curve of y on x: samples -> points -> knots -> pieces. `Curve` wraps the result."""

import numbers
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from varplot.core.arrays import Bools, Floats, Ints
from varplot.core.data import gaps
from varplot.core.data import period as periods
from varplot.core.data.inputs import Column, as_numbers
from varplot.core.data.log_space import Space
from varplot.core.data.samples import Samples, prepare
from varplot.core.knots.decimation import pieces_by_rule
from varplot.core.knots.explicit import checked_knots
from varplot.core.knots.rules import Tolerance, knots_by_rule
from varplot.core.knots.through import on_monotone_runs, through_segments
from varplot.core.options import THROUGH, CurveOptions
from varplot.core.poly.hermite import build_segments
from varplot.core.poly.parabola import parabola_derivatives
from varplot.core.poly.piecewise import Piecewise


@dataclass(frozen=True, eq=False)
class CurveData:
    """A curve, with the result of each step that built it.

    `samples` are the user's data, sorted. `points` are those that the curve follows: with the gaps
    of `max_gap`, and for a cycle continued beyond both ends.
    `working` are the points in the curve's `space`, where the `pieces`
    lie. `explicit_knots` are in data units. The angle of a closed path gains `drift` each period.
    """

    samples: Samples
    options: CurveOptions
    space: Space
    period: float | None
    points: Samples
    working: Samples
    pieces: Piecewise = field(default_factory=Piecewise.empty)
    explicit_knots: Floats | None = None
    drift: float = 0.0

    @property
    def in_data_x(self) -> Samples:
        """The working points at their x as given. A logarithm has dropped only the first ones."""
        return self.working.with_points(self.points.x[-self.working.x.size :], self.working.y)

    @property
    def drawn_points(self) -> Samples:
        """The working points under the drawn curve: of a cycle, one period with both its ends."""
        working = self.working
        if self.period is None:
            return working
        own = (working.x >= self.samples.x[0]) & (working.x <= self.samples.x[0] + self.period)
        return working.with_points(working.x[own], working.y[own])

    def data_x(self, u: Floats) -> Floats:
        """Working x in data units. A data point does not move by the rounding of a logarithm."""
        if not (self.space.log_x and u.size):
            return u
        nearest = np.searchsorted(self.working.x[:-1], u)
        exact = self.in_data_x.x[nearest]
        return np.where(self.working.x[nearest] == u, exact, self.space.x_from(u))

    @cached_property
    def knots(self) -> Floats:
        """In data units. Those of a cycle end with the first, one period later."""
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
        """The breaks that are the curve's knots, rather than their repeats in other periods."""
        if self.period is None:
            return slice(None)
        start = self.samples.x[0]
        return slice(*np.searchsorted(self.pieces.breaks, [start, start + self.period]))

    def __call__(self, x: Floats, nu: int = 0, extrapolate: bool | str = False) -> Floats:
        """The curve or a true derivative, in data units."""
        if self.period is not None:
            start = self.samples.x[0]
            with np.errstate(invalid="ignore"):
                turns = np.floor((x - start) / self.period)
                x = np.asarray(x - self.period * turns)
            if self.drift and not nu:
                return np.asarray(self.pieces(x) + turns * self.drift)
        if not any(self.space):
            return self.pieces(x, nu, extrapolate)
        return self.space.evaluate(self.pieces, self.space.of_x(x), nu, extrapolate)

    def evaluate(self, t: Any, nu: Any, extrapolate: bool | str, owner: str) -> Floats:
        """As calling does, for arguments that come from the user."""
        if not isinstance(nu, numbers.Integral) or nu < 0:
            raise ValueError(f"nu must be a whole number, 0 or more, not {nu!r}")
        # SciPy's word for what a periodic curve does in any case.
        names = ("linear",) if self.period is None else ("linear", "periodic")
        if isinstance(extrapolate, str) and extrapolate not in names:
            raise ValueError(f'extrapolate must be True, False or "linear", not {extrapolate!r}')
        if type(t) is not np.ndarray or t.dtype != np.float64:
            t = as_numbers("t", t).in_unit(self.samples.x_unit, owner)
        return self(t, int(nu), extrapolate)

    def drawn(self, nu: int = 0) -> Piecewise:
        """What a figure shows, along the working x: the working curve, or a true derivative."""
        pieces = self.pieces
        if self.period is not None:
            start = self.samples.x[:1]
            pieces = pieces.over(start, start + self.period)
        return self.space.derivative(pieces, nu)

    def whole_segments(self) -> Piecewise:
        """As `drawn`, but a cycle without gaps runs from knot to knot, and no segment is cut."""
        if self.period is None or not self.working.complete:
            return self.drawn()
        return self.pieces.part(self.own_knots.start, self.own_knots.stop)

    def nodal(self, x: Floats) -> Floats:
        """Two rows: the estimates of the first and the second derivative at these data points."""
        if self.working.x.size < 2:
            return np.full((2, x.size), np.nan)
        own_x, values = self.in_data_x.x, self.working.y
        in_space = [values, *parabola_derivatives(self.working.x, values)]
        estimates = np.array(
            [self.space.true_derivative(own_x, in_space[: nu + 1]) for nu in (1, 2)]
        )
        # The last point of a cycle, and a replicate, may lie beside their point by rounding.
        nearest = np.searchsorted((own_x[:-1] + own_x[1:]) / 2, x)
        found = np.abs(own_x[nearest] - x) <= 8 * self.samples.x_eps * np.abs(own_x).max()
        return np.where(found, estimates[:, nearest], np.nan)


def samples_of(xs: Column, ys: Column, options: CurveOptions) -> Samples:
    """Pair and sort the curve's argument and its values."""
    return prepare(xs, ys, options.repeated, cyclic=options.period is not None)


def place_points(
    samples: Samples,
    options: CurveOptions,
    *,
    drift: float = 0.0,
    beyond: int = periods.BEYOND,
    check_seam: bool = True,
) -> CurveData:
    """All of a curve but its knots and pieces. A cycle is continued for `beyond` points."""
    space, period, points = options.log_space, None, samples
    if options.max_gap is not None:
        points = gaps.without_missing(samples)
    if options.period is not None and samples.x.size > 1:
        period = float(options.period.in_unit(samples.x_unit)[0])
        if check_seam:
            periods.check_one_period(samples, period)
        if points.x.size:
            points = periods.continued(points, period, drift, beyond)
    if options.max_gap is not None:
        max_gap = float(options.max_gap.in_unit(samples.x_unit)[0])
        wide = gaps.wide_intervals(points.x, max_gap, points.x_eps)
        points = points.with_points(*gaps.broken(points.x, points.y, wide))
    working = space.of_samples(points)
    return CurveData(samples, options.facing(None), space, period, points, working, drift=drift)


def build_curve(samples: Samples, options: CurveOptions, *, defer: bool = False) -> CurveData:
    """Build one curve. With `defer`, a long one may build its segments only as they are needed."""
    return with_pieces([place_points(samples, options)], defer=defer)[0]


def with_pieces(
    curves: Sequence[CurveData], *, defer: bool = False, parametric: bool = False
) -> list[CurveData]:
    """Finish curves on the same x. A tolerance shrinks each corner alike in all of them.

    A `parametric` curve is one coordinate of a path.
    """
    finished = []
    for curve in curves:
        working, rule, distance = curve.working, curve.options.rule, curve.options.tolerance
        if working.x.size < 2:
            finished.append(curve)
            continue
        if rule is None:
            finished.append(_on_explicit_knots(curve))
            continue
        if rule == THROUGH and parametric:
            pieces = through_segments(working, _limited_slopes(curve))
        elif distance is not None:
            alike = [c.working.y for c in curves if np.array_equal(c.working.x, working.x)]
            pieces = build_segments(
                working, knots_by_rule(working, rule, Tolerance(distance, alike))
            )
        else:
            pieces = pieces_by_rule(working, rule, defer=defer)
        finished.append(replace(curve, pieces=pieces))
    return finished


def _limited_slopes(curve: CurveData) -> Bools:
    """For the coordinate of a path, the points whose slopes are limited."""
    samples = curve.samples
    limited = on_monotone_runs(samples.y, cyclic=curve.period is not None)
    if curve.period is None:
        return limited
    flags = samples.with_points(samples.x, limited.astype(float))
    return np.asarray(periods.continued(flags, curve.period).y > 0)


def _on_explicit_knots(curve: CurveData) -> CurveData:
    column, working = curve.options.knots, curve.working
    column = replace(column, values=column.in_unit(curve.samples.x_unit))
    if curve.period is not None:
        knots = periods.continued_knots(curve.samples, working, curve.period, column)
        return replace(curve, pieces=build_segments(working, knots))
    # They are checked in data units, so that an error quotes the user's numbers.
    knots = checked_knots(curve.in_data_x, column)
    in_space = replace(knots, positions=curve.space.of_x(knots.positions))
    return replace(curve, pieces=build_segments(working, in_space), explicit_knots=knots.positions)
