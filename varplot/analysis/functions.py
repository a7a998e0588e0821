"""Fitting cubic pieces to a user's function of x: the true function, or a compared method."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from varplot.analysis.differentiation import Derivative, differentiate
from varplot.analysis.pointwise import Function, as_pointwise
from varplot.core.arrays import EPS, Floats
from varplot.core.curve import unwrapped
from varplot.core.curve_data import CurveData
from varplot.core.data.log_space import Space
from varplot.core.poly.approximation import MOST_PIECES, Map, approximate
from varplot.core.poly.piecewise import Piecewise

# A fit starts by cutting the x range into about this many equal pieces, and at each data point.
_FIRST_PIECES = 512
# The fit of a noisy method would be refined for ever, so its number of pieces is limited. The limit
# is `_MOST_PIECES_OF_A_METHOD`, plus `_MOST_PIECES_OF_A_POINT` for each data point.
_MOST_PIECES_OF_A_METHOD = 10_000
_MOST_PIECES_OF_A_POINT = 16
# A fit is trusted to within this share of the function's size. `approximate` aims at an error a
# hundred times smaller.
FIT_ERROR = 1e-10
# Beyond this, the coefficients of a fit or the margins of an axis overflow float64.
_LARGEST = 1e306
TOO_LARGE = "too large to measure or draw in float64; rescale y"
_NAMES = ("the function", "the first derivative", "the second derivative")
_LN10 = math.log(10)


def with_derivatives(given: Any) -> list[Function | None] | None:
    """Return the list [f, f′, f″] from `given`, a function or a tuple of up to three functions.

    An entry that was not given is None. If `given` is anything else, the result itself is None.
    """
    functions = [given] if callable(given) else given
    is_short_list = isinstance(functions, list | tuple) and 1 <= len(functions) <= 3
    if not (is_short_list and all(one is None or callable(one) for one in functions)):
        return None
    return [*functions, None, None][:3]


def approximate_truth(
    truth: object, data: CurveData, breaks: Floats, orders: set[int]
) -> dict[int, Piecewise]:
    """Fit cubic pieces to the true function and its derivatives, and return them by order.

    `truth` is None, f, or a tuple of up to three of f, f′ and f″. Each given function is fitted if
    its order is in `orders`.

    `breaks` and the fit of f are in working coordinates, which are logarithms if `data` is in log
    space. The fits of f′ and f″ take the working x too, but their values remain dy/dx and d²y/dx².
    """
    if truth is None:
        return {}
    functions = with_derivatives(unwrapped("truth", truth))
    if functions is None:
        raise TypeError("truth must be a function, or a tuple of it and its first two derivatives")
    fits = {}
    for nu, function in enumerate(functions):
        if function is not None and nu in orders:
            space = data.space._replace(log_y=data.space.log_y and not nu)
            working = _in_space("truth", function, space, breaks, data.samples.x)
            fits[nu] = _fitted(working, breaks, _FIRST_PIECES, MOST_PIECES)
    return fits


@dataclass(frozen=True)
class PlainFunction:
    """A method that can only be evaluated, unlike a spline, whose coefficients can be read.

    `functions` are f, f′ and f″ in working coordinates, with None for a derivative that was not
    given. They are used over the range of the points `x`. `share` is that range as a fraction of
    the comparison's whole x range.
    """

    functions: Sequence[Map | None]
    x: Floats
    share: float

    @classmethod
    def of(
        cls,
        given: Sequence[Function | None],
        space: Space,
        x: Floats,
        data_x: Floats,
        share: float,
    ) -> "PlainFunction":
        """Return a `PlainFunction` of the `given` f, f′ and f″, converted to work in `space`.

        The `given` functions and `data_x`, the x of the data points, are in data coordinates. `x`
        are the points over which the result is used, in working coordinates (logarithms in log
        space).
        """
        if given[0] is None:
            raise ValueError("a tuple must start with the function, as (f, df) or (f, df, d2f) do")
        functions: list[Map | None] = []
        for nu, function in enumerate(given):
            own_space = space._replace(log_y=space.log_y and not nu)
            if function is None:
                functions.append(None)
            else:
                functions.append(_in_space(_NAMES[nu], function, own_space, x, data_x))
        if any(space):
            functions = _by_chain_rule(functions, space)
        return cls(functions, x, share)

    def values(self) -> Floats:
        """Return the function's own values at the points."""
        return self._given(0)(self.x)

    def fit(self, nu: int = 0) -> Piecewise:
        """Return cubic pieces that match the function, or a derivative that was given."""
        first_pieces = int(self.share * _FIRST_PIECES)
        most_pieces = int(self.share * _MOST_PIECES_OF_A_METHOD)
        most_pieces += _MOST_PIECES_OF_A_POINT * self.x.size
        return _fitted(self._given(nu), self.x, first_pieces, most_pieces)

    def derivative(self, nu: int) -> Derivative | None:
        """Return derivative `nu`, or None if `differentiate` cannot find it reliably.

        If the user gave that derivative, it is fitted. Otherwise it is computed numerically from
        the nearest lower derivative that the user gave, or from f itself.
        """
        known = max(order for order in range(nu + 1) if self.functions[order] is not None)
        if known < nu:
            return differentiate(self._given(known), self.x, self.share, nu - known)
        return as_derivative(self.fit(nu))

    def _given(self, nu: int) -> Map:
        function = self.functions[nu]
        assert function is not None
        return function


def as_derivative(pieces: Piecewise) -> Derivative:
    """Wrap the `pieces` of a derivative in a `Derivative`, with a constant bound on their error.

    The bound is `FIT_ERROR` times the typical size of the pieces' values.
    """
    # Take the median as the typical size, since a derivative may be unbounded at a point.
    sizes = np.abs(pieces.ends[pieces.degrees > 0])
    size = np.median(sizes[sizes > 0]) if sizes.any() else 0.0
    return Derivative(pieces, Piecewise.constant(FIT_ERROR * size, *pieces.breaks[[0, -1]]))


def check_size(name: str, values: ArrayLike) -> None:
    """Refuse values so near the largest float that they cannot be measured or drawn."""
    largest = np.fmax.reduce(np.abs(values), axis=None, initial=0)
    if largest > _LARGEST:
        raise ValueError(f"{name} reaches {largest:.3g}, which is {TOO_LARGE}")


def _fitted(function: Map, breaks: Floats, first_pieces: int, most_pieces: int) -> Piecewise:
    breaks = np.union1d(breaks, np.linspace(breaks[0], breaks[-1], first_pieces))
    return approximate(function, breaks, np.full(breaks.size - 1, 3), most_pieces=most_pieces)


def _in_space(name: str, function: Function, space: Space, u: Floats, data_x: Floats) -> Map:
    """Wrap a user's function of x so that it takes and returns working coordinates.

    The wrapper checks the values. `u` are the rising working x over which it will be used, and
    `data_x` are the data's x in data coordinates.
    """

    def x_from(u: Floats) -> Floats:
        if not space.log_x:
            return u
        # Undoing the logarithm rounds x, so restore the exact x of the data points: ``interp1d``
        # refuses an x just beyond its data, and a step function jumps at each point.
        x = space.x_from(u)
        nearest = data_x[np.searchsorted((data_x[:-1] + data_x[1:]) / 2, x)]
        return np.where(np.isclose(x, nearest, rtol=1e-13, atol=0), nearest, x)

    pointwise = as_pointwise(name, function, x_from(u))

    def working(u: Floats) -> Floats:
        values = pointwise(x_from(u))
        # Refuse huge values, except at x that are tiny but not 0. The fit samples such x beside a
        # break at 0, and a valid function such as 1/x is huge there.
        if (np.abs(values) > _LARGEST).any():
            check_size(name, values[(u == 0) | (np.abs(u) > 1 / _LARGEST)])
        return np.ascontiguousarray(space.of_y(values))

    return working


def _by_chain_rule(functions: list[Map | None], space: Space) -> list[Map | None]:
    """Return the functions v, dv/du and d²v/du², where u and v are the working x and y.

    `functions` are v, dy/dx and d²y/dx², each as a function of u. One that is None stays None.
    """
    v, dy, d2y = functions
    if v is None or dy is None:
        if d2y is not None:
            raise ValueError(f'space="{space.name}" needs df too in order to use d2f')
        return functions

    def dx_du(u: Floats) -> Floats | float:
        return _LN10 * space.x_from(u) if space.log_x else 1.0

    def dy_dv(u: Floats) -> Floats | float:
        return _LN10 * space.y_from(v(u)) if space.log_y else 1.0

    def first(u: Floats) -> Floats:
        return dy(u) / dy_dv(u) * dx_du(u)

    def second(u: Floats) -> Floats:
        assert d2y is not None
        slope = first(u)
        terms = [
            d2y(u) / dy_dv(u) * dx_du(u) * dx_du(u),
            _LN10 * slope * space.log_x,
            -_LN10 * slope**2 * space.log_y,
        ]
        # Return exactly 0 where the terms cancel to within rounding, as they do for a power law.
        total = np.sum(terms, axis=0)
        return np.where(np.abs(total) < 1000 * EPS * np.abs(terms).sum(axis=0), 0, total)

    return [v, first, None if d2y is None else second]
