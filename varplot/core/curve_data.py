"""A built curve of y on x. `Curve` is its public face; the other rooms use this."""

import numbers
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from varplot.core.arrays import Bools, Floats, Ints
from varplot.core.data import period as periods
from varplot.core.data.inputs import Column, as_numbers
from varplot.core.data.log_space import Space
from varplot.core.data.samples import Samples
from varplot.core.derivatives import estimate_derivatives
from varplot.core.knots.explicit import checked_knots
from varplot.core.knots.rules import knots_by_rule
from varplot.core.knots.through import on_monotone_runs, through_segments
from varplot.core.knots.tolerance import Tolerance
from varplot.core.options import THROUGH, CurveOptions
from varplot.core.poly.deferred import deferred_segments
from varplot.core.poly.hermite import build_segments
from varplot.core.poly.piecewise import Piecewise


@dataclass(frozen=True, eq=False)
class CurveData:
    """The `samples` in data units, and the `pieces` built on their `working` form.

    Working points are in the recipe's space, and continued beyond both ends of a period.
    `placed` holds explicit knots in data units.
    """

    samples: Samples
    recipe: CurveOptions
    period: float | None
    working: Samples
    pieces: Piecewise
    placed: Floats | None = None

    @property
    def space(self) -> Space:
        return self.recipe.space

    @cached_property
    def knots(self) -> Floats:
        """In data units. Those of a cycle end with the first, one period later."""
        breaks = self.pieces.breaks[self.own_knots]
        if self.period is not None:
            return np.append(breaks, breaks[:1] + self.period)
        if not self.space.log_x or not breaks.size:
            return breaks
        if self.placed is not None:
            return self.placed
        # A knot on a data point must not move by the rounding of a logarithm.
        nearest = np.searchsorted(self.working.x, breaks)
        exact = in_data_x(self.working, self.samples).x[nearest]
        return np.where(self.working.x[nearest] == breaks, exact, self.space.x_from(breaks))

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

    def __call__(self, x: Floats, nu: int = 0, extrapolate: bool = False) -> Floats:
        """The curve or a true derivative, in data units."""
        if self.period is not None:
            start = self.samples.x[0]
            with np.errstate(invalid="ignore"):
                turns = np.floor((x - start) / self.period)
                x = np.asarray(x - self.period * turns)
            if self.recipe.drift and not nu:
                return np.asarray(self.pieces(x) + turns * self.recipe.drift)
        if not any(self.space):
            return self.pieces(x, nu, extrapolate)
        return self.space.evaluate(self.pieces, self.space.of_x(x), nu, extrapolate)

    def evaluate(self, t: Any, nu: Any, extrapolate: bool, owner: str) -> Floats:
        """As calling does, for arguments that come from the user."""
        if not isinstance(nu, numbers.Integral) or nu < 0:
            raise ValueError(f"nu must be a whole number, 0 or more, not {nu!r}")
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

    def nodal(self, nu: int) -> Floats:
        """The estimates of the first or second derivative at the samples, in data units."""
        x, working = self.samples.x, self.working
        estimates = np.full(x.size, np.nan)
        if working.x.size > 1:
            own = slice(None) if self.period is None else periods.own_points(self.samples)
            in_space = [values[own] for values in (working.y, *estimate_derivatives(working))]
            reached = slice(x.size - in_space[0].size, None)
            estimates[reached] = self.space.true_derivative(x[reached], in_space[: nu + 1])
        return estimates


def build_curve(samples: Samples, recipe: CurveOptions, *, defer: bool = False) -> CurveData:
    """Build one curve. With `defer`, a long one may build its segments only as they are needed."""
    return build_curves([samples], recipe, defer=defer)[0]


def build_curves(
    series: Sequence[Samples], recipe: CurveOptions, *, defer: bool = False
) -> list[CurveData]:
    """Build curves on the same x. A tolerance shrinks each corner alike in all of them."""
    period = None
    workings = [recipe.space.of_samples(samples) for samples in series]
    if recipe.period is not None and series[0].x.size > 1:
        period = periods.period_in_unit(recipe.period, series[0].x_unit)
        for samples in series:
            periods.check_one_period(samples, period)
        workings = [periods.continued(working, period, recipe.drift) for working in workings]
    tolerance = None
    if recipe.tolerance is not None:
        tolerance = Tolerance(recipe.tolerance, [working.y for working in workings])
    curves = []
    for samples, working in zip(series, workings, strict=True):
        placed = None
        if working.x.size < 2:
            pieces = Piecewise.empty()
        elif isinstance(recipe.knots, Column):
            pieces, placed = _on_given_knots(samples, working, recipe.knots, recipe.space, period)
        elif recipe.knots == THROUGH:
            pieces = through_segments(working, _limited(samples, recipe, period))
        else:
            build = deferred_segments if defer else build_segments
            pieces = build(working, knots_by_rule(working, recipe.knots, tolerance))
        curves.append(CurveData(samples, recipe, period, working, pieces, placed))
    return curves


def _limited(samples: Samples, recipe: CurveOptions, period: float | None) -> Bools | None:
    """For the coordinate of a path, the working points whose slopes are limited."""
    if not recipe.parametric:
        return None
    limited = on_monotone_runs(samples.y, cyclic=period is not None)
    if period is None:
        return limited
    return np.asarray(
        periods.continued(samples.with_points(samples.x, 1.0 * limited), period).y > 0
    )


def in_data_x(working: Samples, samples: Samples) -> Samples:
    """The working points of a curve without a period, at their x as given.

    They are the last of the samples, since a logarithm drops those that are not positive.
    """
    return working.with_points(samples.x[-working.x.size :], working.y)


def _on_given_knots(
    samples: Samples, working: Samples, column: Column, space: Space, period: float | None
) -> tuple[Piecewise, Floats | None]:
    column = replace(column, values=column.in_unit(samples.x_unit))
    if period is not None:
        knots = periods.continued_knots(samples, working, period, column)
        return build_segments(working, knots), None
    # They are checked in data units, so that an error quotes the user's numbers.
    knots = checked_knots(in_data_x(working, samples) if space.log_x else working, column)
    in_space = replace(knots, positions=space.of_x(knots.positions))
    return build_segments(working, in_space), knots.positions
