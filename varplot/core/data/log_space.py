"""Log space: the curve is built on logarithms and mapped back. Our extension."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from varplot.core.arrays import Floats
from varplot.core.data.duplicates import least_spacing
from varplot.core.data.inputs import check_choice
from varplot.core.data.samples import Samples
from varplot.core.data.units import Unit
from varplot.core.poly.approximation import approximate
from varplot.core.poly.piecewise import Piecewise

_NAMES = {
    (False, False): "linear",
    (True, False): "logx",
    (False, True): "logy",
    (True, True): "loglog",
}
_LN10 = math.log(10)
# A logarithm near zero still carries the rounding error of its argument. So the error of a
# logarithm v is estimated as eps × (abs(v) + _SLACK).
_SLACK = 2.0


class Space(NamedTuple):
    """Which coordinates are replaced by their common logarithms."""

    log_x: bool = False
    log_y: bool = False

    @classmethod
    def named(cls, name: str | None) -> "Space":
        if name is None:
            return cls()
        check_choice("space", name, _NAMES.values())
        return cls(name in ("logx", "loglog"), name in ("logy", "loglog"))

    @property
    def name(self) -> str:
        return _NAMES[self]

    @property
    def swapped(self) -> "Space":
        return Space(self.log_y, self.log_x)

    def of_x(self, x: Floats) -> Floats:
        return logarithm(x) if self.log_x else x

    def of_y(self, y: Floats) -> Floats:
        return logarithm(y) if self.log_y else y

    def x_from(self, u: Floats) -> Floats:
        return power(u) if self.log_x else u

    def y_from(self, v: Floats) -> Floats:
        return power(v) if self.log_y else v

    def check_units(self, x_unit: Unit, y_unit: Unit) -> None:
        """Raise if a logarithmic coordinate holds dates, since their zero is arbitrary."""
        for log, unit in zip(self, (x_unit, y_unit), strict=True):
            if log and unit.kind == "dates":
                raise ValueError(
                    "space cannot take the logarithm of dates; subtract a start date to get "
                    "durations"
                )

    def of_samples(self, samples: Samples) -> Samples:
        """Take the logarithms of the points. A y <= 0 becomes a gap, and an x <= 0 is dropped."""
        if not any(self):
            return samples
        self.check_units(samples.x_unit, samples.y_unit)
        if self.log_x:
            first = int(np.searchsorted(samples.x, 0, side="right"))
        else:
            first = 0
        x, y = self.of_x(samples.x[first:]), self.of_y(samples.y[first:])
        if self.log_x and x.size:
            _check_logarithms_differ(samples.x[first:], x)

        slopes = None if samples.slopes is None else samples.slopes[first:]
        if slopes is not None and self.log_x:  # d(log10 x) = dx / (x ln 10)
            slopes = slopes * samples.x[first:] * _LN10
        if slopes is not None and self.log_y:  # d(log10 y) = dy / (y ln 10)
            slopes = slopes / (power(y) * _LN10)
        return replace(
            samples.with_points(x, y, slopes),
            x_slack=_SLACK if self.log_x else 0.0,
            y_slack=_SLACK if self.log_y else 0.0,
        )

    def evaluate(
        self, pieces: Piecewise, u: Floats, nu: int, extrapolate: bool | str = False
    ) -> Floats:
        """Evaluate pieces that were built in this space, and return the result in data units.

        `u` is x, or log10(x) if x is logarithmic. For `nu` > 0 the result is the derivative of y by
        x, not that of their logarithms.
        """
        if not any(self):
            return pieces(u, nu, extrapolate)
        in_space = [pieces(np.asarray(u), order, extrapolate) for order in range(nu + 1)]
        return np.asarray(self.true_derivative(self.x_from(u), in_space))

    def derivative(self, pieces: Piecewise, nu: int) -> Piecewise:
        """Return pieces that give the derivative `nu` of y by x, both in data units.

        If x is logarithmic, the pieces still take log10(x). In any log space they are an
        approximation. For `nu` = 0, `pieces` is returned unchanged.
        """
        if not (nu and any(self) and pieces.size):
            return pieces.derivative(nu)
        return approximate(
            lambda u: self.evaluate(pieces, u, nu), pieces.breaks, pieces.degrees, local=True
        )

    def true_derivative(self, x: Floats, in_space: Sequence[Floats]) -> Floats:
        """Return the n-th derivative of y by x at the positions `x`, all in data units.

        `in_space` is [v, dv/du, ..., dⁿv/duⁿ] at those positions. Here u and v are x and y, or
        their logarithms where this space is logarithmic.
        """
        nu = len(in_space) - 1
        along_u = list(in_space)
        with np.errstate(all="ignore"):
            if self.log_y:  # For y = 10ᵛ, y′ = ln 10 · v′ y. Leibniz' rule gives higher orders.
                along_u = [power(in_space[0])]
                for n in range(nu):
                    terms = [
                        math.comb(n, i) * along_u[n - i] * in_space[i + 1] for i in range(n + 1)
                    ]
                    along_u.append(_LN10 * np.sum(terms, axis=0))
            if not (self.log_x and nu):
                return along_u[nu]
            # xⁿ dⁿ/dxⁿ = D (D − 1) ... (D − n + 1), with D = d/d(ln x).
            weights = np.poly(np.arange(nu))[::-1] / _LN10 ** np.arange(nu + 1)
            return np.asarray(np.tensordot(weights[1:], along_u[1:], 1) / x**nu)


def _check_logarithms_differ(x: Floats, logarithms: Floats) -> None:
    rounding = 4 * np.spacing(max(-logarithms[0], logarithms[-1]))
    if least_spacing(logarithms) < rounding:
        # Ignore neighbours with exactly the same x, which mark a corner or a jump.
        is_distinct = np.diff(x) > 0
        if (np.diff(logarithms)[is_distinct] < rounding).any():
            raise ValueError("space: x has values too close for their logarithms to differ")


def logarithm(values: Floats) -> Floats:
    """Common logarithms; NaN at or below zero."""
    return np.log10(np.where(values > 0, values, np.nan))


def power(exponents: Floats) -> Floats:
    """The inverse of `logarithm`."""
    with np.errstate(over="ignore", under="ignore"):
        return np.asarray(np.power(10.0, exponents))
