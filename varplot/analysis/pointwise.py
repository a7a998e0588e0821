"""The one rule for calling a user's function: its value at x must not depend on the other x.

An array call always gets rising, distinct x from the first x of the range to the last. An ODE
solver needs that order, and takes its initial value at the first x. The rule is checked once:

1. Call the function with an array that holds a tight cluster of points at each of a few places.
   The scatter within a cluster is the function's noise, which is allowed for in each step below.
   The array also holds a fine grid, so that a sum over the points picks up even a narrow peak.
2. Call it with each place as a single number. If it takes only arrays, call it with the first x
   and that place. These values must match those of step 1 within an ODE solver's tolerance.
3. Call it with the same ends as in step 1, but few points between them. A solver then takes the
   same steps, so these values must match more closely.

A function that passes is called with arrays. Any other is called for each x, if it takes single
numbers, and is refused if it does not.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from varplot.core.arrays import EPS, Floats, Ints, finite_range

Function = Callable[[Any], Any]
# A user's function is tested at these places, given as fractions of the way through the data
# points. They are unevenly spaced, so that a symmetric function cannot pass by chance.
_PLACES = np.array([0.013, 0.17, 0.31, 0.46, 0.62, 0.79, 0.97])
# The function's noise is estimated from a tight cluster of points at each place of the test. These
# are the points' offsets from the place, as fractions of the local spacing of the data.
_CLUSTER = 1e-5 * np.arange(16)
_GRID_SIZE = 2048
# The tolerances below say how far two calls may disagree, as shares of the range of the function's
# values. The first allows for an ODE solver: it is ten times the default rtol of solve_ivp.
_SOLVER_TOLERANCE = 1e-2
# These apply when a call with many points is compared with calls with few (step 3 above). The
# strict one is for a function that also takes single numbers, since it can be called that way if it
# fails. The lenient one is for a function that takes only arrays, which is refused if it fails.
_STRICT_TOLERANCE = 1e-6
_LENIENT_TOLERANCE = 2e-3
_ROUNDING = 1e-13
# If the x range starts at 0, a tiny positive x is raised to this share of the range, since odeint
# fails on a smaller first step. The shift is far too small to affect a fit.
_LEAST_STEP_FROM_ZERO = 1e-30
_RULE = "its value at one point must not depend on the other points of the call"


@dataclass(frozen=True)
class Pointwise:
    """A wrapper of a user's function. It takes x of any shape, and turns infinities into NaN.

    If `takes_arrays` is True, the function is called once, with an array of the x and the `ends`.
    `ends` holds the first x of the range, and usually the last too. If `takes_arrays` is False, the
    function is called once for each x. `name` stands for the function in error messages.
    """

    name: str
    function: Function
    ends: Floats
    takes_arrays: bool

    def __call__(self, x: Floats) -> Floats:
        # The function may use odeint, which returns nonsense if its second x is only a float or two
        # beyond its first. So any x between `start` and `nearest` is moved up to `nearest`.
        start = self.ends[0]
        nearest = start + (4 * EPS * abs(start) or _LEAST_STEP_FROM_ZERO * self.ends[-1])
        # Flatten by columns. A fit passes a column of x for each piece, so this leaves the points
        # nearly sorted, which makes `_unique` faster.
        points = x.ravel(order="F")
        points = np.where((start < points) & (points < nearest), nearest, points)
        if self.takes_arrays:
            # Always include the ends and `nearest`. odeint chooses its steps from the second x, and
            # this makes the second x the same in every call.
            points = np.append(points, [*self.ends, nearest])
        distinct, position = _unique(points)
        with np.errstate(all="ignore"):
            if self.takes_arrays:
                values = self._as_floats(self.function(distinct), distinct.size)
            else:
                values = np.array([self._at_one(t) for t in distinct.tolist()])
        values[~np.isfinite(values)] = np.nan
        return values[position[: x.size]].reshape(x.shape, order="F")

    def _at_one(self, x: float) -> float:
        value = self.function(x)
        if isinstance(value, float | int):
            return float(value)
        return float(self._as_floats(value, 1)[0])

    def _as_floats(self, result: Any, count: int) -> Floats:
        """Return `result` as a new flat array of `count` floats, with NaN for masked entries."""
        values = np.asarray(result)
        # Accept a flat array, a single row or a single column. The dtype may be object, since that
        # can hold numbers such as `Fraction`.
        is_vector = values.size == count == max(values.shape, default=1)
        if values.dtype.kind not in "fiubO" or not is_vector:
            raise ValueError(
                f"{self.name} must give one real number for each x, but gave {values.dtype} "
                f"of shape {values.shape} for {count} {'point' if count == 1 else 'points'}; "
                + _RULE
            )
        return np.where(np.ma.getmask(result), np.nan, values.astype(float)).ravel()


def _unique(x: Floats) -> tuple[Floats, Ints]:
    """Return the rising, distinct values of `x`, and the position among them of each x.

    This is ``np.unique`` with a stable sort, which is several times faster on nearly sorted x.
    """
    order = np.argsort(x, kind="stable")
    rising = x[order]
    is_new = np.append(True, rising[1:] != rising[:-1])
    position = np.empty_like(order)
    position[order] = np.cumsum(is_new) - 1
    return rising[is_new], position


def as_pointwise(name: str, function: Function, x: Floats) -> Pointwise:
    """Return the function in a `Pointwise`, which calls it either with arrays or once for each x.

    The choice is made by the test in the module's docstring, over the range of the rising `x`.
    """
    if isinstance(function, Pointwise):
        return function
    clusters = np.interp(_PLACES[:, None] * (x.size - 1) + _CLUSTER, np.arange(x.size), x)
    places = clusters[:, 0]
    with_arrays = Pointwise(name, function, x[[0, -1]], takes_arrays=True)
    with_numbers = replace(with_arrays, takes_arrays=False)
    grid = np.interp(np.linspace(0, x.size - 1, _GRID_SIZE), np.arange(x.size), x)
    together = _values_or_error(with_arrays, np.append(clusters, grid))
    single = _values_or_error(with_numbers, places)
    if isinstance(together, Exception):
        if isinstance(single, Exception):
            raise _with_second_error(together, single)
        return with_numbers

    together = together[: clusters.size].reshape(clusters.shape)
    if isinstance(single, Exception) or _is_meant_for_arrays(function, places, single, together):
        if _needs_no_other_points(with_arrays, places, together):
            return with_arrays
        raise ValueError(
            f"{name} is not consistent from call to call: {_RULE}, as a cumulative sum or a mean "
            "over them does. Compute it once on a fine grid, and pass a spline of the result, "
            "such as CubicSpline(x_fine, y_fine)"
        )
    agrees_with_single = _matches(together, single, _SOLVER_TOLERANCE)
    if agrees_with_single and _matches_fewer(with_arrays, places, together, _STRICT_TOLERANCE):
        return with_arrays
    return with_numbers


def _values_or_error(function: Pointwise, x: Floats) -> Floats | Exception:
    try:
        return function(x)
    except Exception as error:
        return error


def _with_second_error(first: Exception, second: Exception) -> Exception:
    """Return the error `first`, with the message of `second` appended if that differs.

    `first` was raised by the call with an array, and `second` by the call with one number.
    """
    if str(second) != str(first):
        first.args = (f"{first} (and with a single x: {second})", *first.args[1:])
    return first


def _is_meant_for_arrays(
    function: Function, places: Floats, single: Floats, together: Floats
) -> bool:
    """Return whether the function accepts a single number, but is written for arrays only.

    There are two signs of this. Given single numbers, the function is constant, as
    ``t - np.mean(t)`` is, or it returns an array, as ``np.cumsum`` does.

    `single` has the results of one call for each of the `places`. `together` has the results of one
    call with many points, with the values at the `places` in its first column.
    """
    with np.errstate(all="ignore"):
        is_constant = np.ptp(single) == 0 < np.ptp(together[:, 0])
        return bool(is_constant or np.ndim(function(places[0].item())))


def _needs_no_other_points(with_arrays: Pointwise, places: Floats, together: Floats) -> bool:
    """Return whether an array-only function's value at each place is independent of the other x.

    `together` has the values from one call with many points. They are compared with the values from
    calls with fewer points (steps 2 and 3 of the module's docstring).
    """
    if not _matches_fewer(with_arrays, places, together, _LENIENT_TOLERANCE):
        return False
    from_start = replace(with_arrays, ends=with_arrays.ends[:1])
    try:
        alone = np.concatenate([from_start(place) for place in places[:, None]])
    except Exception:  # The function refuses a call with so few points, so skip this check.
        return True
    return _matches(together, alone, _SOLVER_TOLERANCE)


def _matches_fewer(function: Pointwise, places: Floats, together: Floats, tolerance: float) -> bool:
    """Return whether the function's values at `places` stay the same in calls with fewer points.

    `together` has the values from one call with many points. It has a row for each place, with the
    values at a tight cluster of x that starts there.
    """
    try:
        # Pass the even and the odd places in separate calls. Each place then has new neighbours,
        # which exposes a function whose values depend on them.
        values = np.empty(places.size)
        values[::2] = function(places[::2])
        values[1::2] = function(places[1::2])
    except Exception:
        return False
    return _matches(together, values, tolerance)


def _matches(together: Floats, values: Floats, tolerance: float) -> bool:
    """Return whether `values` match the first column of `together`, within noise and tolerance.

    Each row of `together` has the function's values at a tight cluster of x. Their scatter gives
    the noise. `tolerance` is a share of the range of all the values in `together`.
    """
    least, most = finite_range(together.ravel())
    with np.errstate(all="ignore"):
        noise = np.nan_to_num(np.ptp(np.diff(together), axis=1))
        allowed = 3 * noise + tolerance * (most - least) + _ROUNDING * max(-least, most)
        is_close = np.abs(values - together[:, 0]) <= allowed
    return bool((is_close | (np.isnan(values) & np.isnan(together[:, 0]))).all())
