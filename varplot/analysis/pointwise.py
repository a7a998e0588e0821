"""The one rule for calling a user's function: its value at x must not depend on the other x.

An array call always gets rising, distinct x from the first x of the range to the last. An ODE
solver needs that order, and takes its initial value at the first x. The rule is checked once:

1. Call the function with an array that holds a tight cluster of points at each of a few places.
   The scatter within a cluster is the function's noise, which is allowed for in each step below.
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
# Where the function is tried, as shares of the data points; uneven, so that no symmetry hides a
# fault. The points of a cluster are this share of an interval of the data apart.
_PLACES = np.array([0.013, 0.17, 0.31, 0.46, 0.62, 0.79, 0.97])
_CLUSTER = 1e-5 * np.arange(16)
# As shares of the range of the values. The default rtol of solve_ivp is 1e-3.
_SOLVER_TOLERANCE = 1e-2
# Step 3 is strict if single calls can take over. Otherwise only a clear fault is an error.
_STRICT_TOLERANCE = 1e-6
_LENIENT_TOLERANCE = 2e-3
_ROUNDING = 1e-13
# As a share of the range. The fit of a function never gets this close to a break.
_LEAST_STEP_FROM_ZERO = 1e-30
_RULE = "its value at one point must not depend on the other points of the call"


@dataclass(frozen=True)
class Pointwise:
    """A user's function that takes x of any shape, and gives NaN where it has no finite value.

    It is called with arrays if it `takes_arrays`, and otherwise for each x. Each array includes the
    `ends` of the range, or at least the first. Errors call it by its `name`.
    """

    name: str
    function: Function
    ends: Floats
    takes_arrays: bool

    def __call__(self, x: Floats) -> Floats:
        # odeint returns nonsense if its second x is only a float or two beyond its first.
        start = self.ends[0]
        nearest = start + (4 * EPS * abs(start) or _LEAST_STEP_FROM_ZERO * self.ends[-1])
        # A fit has a column of x for each piece, so in this order they are nearly sorted.
        points = x.ravel(order="F")
        points = np.where((start < points) & (points < nearest), nearest, points)
        if self.takes_arrays:
            # The second x sets odeint's first step, and so all the others.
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
        """A new flat array of the `count` numbers in `result`, with NaN for those it masks."""
        values = np.asarray(result)
        # A row or a column will do. Objects may be numbers too, such as fractions.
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
    """Return the function with the way of calling it that is consistent over the rising `x`."""
    if isinstance(function, Pointwise):
        return function
    clusters = np.interp(_PLACES[:, None] * (x.size - 1) + _CLUSTER, np.arange(x.size), x)
    places = clusters[:, 0]
    with_arrays = Pointwise(name, function, x[[0, -1]], takes_arrays=True)
    with_numbers = replace(with_arrays, takes_arrays=False)
    together = _values_or_error(with_arrays, clusters)
    single = _values_or_error(with_numbers, places)
    if isinstance(together, Exception):
        if isinstance(single, Exception):
            raise _with_second_error(together, single)
        return with_numbers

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
    """The error of the array call, with that of a single call added to its message."""
    if str(second) != str(first):
        first.args = (f"{first} (and with a single x: {second})", *first.args[1:])
    return first


def _is_meant_for_arrays(
    function: Function, places: Floats, single: Floats, together: Floats
) -> bool:
    """Whether the function takes one number only by accident, so that its `single` values mislead.

    Given one number, ``t - np.mean(t)`` is always 0, and ``np.cumsum`` returns an array.
    """
    with np.errstate(all="ignore"):
        is_constant = np.ptp(single) == 0 < np.ptp(together[:, 0])
        return bool(is_constant or np.ndim(function(places[0].item())))


def _needs_no_other_points(with_arrays: Pointwise, places: Floats, together: Floats) -> bool:
    """Whether a function that takes only arrays passes steps 2 and 3."""
    if not _matches_fewer(with_arrays, places, together, _LENIENT_TOLERANCE):
        return False
    from_start = replace(with_arrays, ends=with_arrays.ends[:1])
    try:
        alone = np.concatenate([from_start(place) for place in places[:, None]])
    except Exception:  # It needs more than two points.
        return True
    return _matches(together, alone, _SOLVER_TOLERANCE)


def _matches_fewer(function: Pointwise, places: Floats, together: Floats, tolerance: float) -> bool:
    """Whether calls with the places alone, and not their clusters, give the values `together`."""
    try:
        # Each call has every other place, so that no place keeps its neighbours.
        values = np.empty(places.size)
        values[::2] = function(places[::2])
        values[1::2] = function(places[1::2])
    except Exception:
        return False
    return _matches(together, values, tolerance)


def _matches(together: Floats, values: Floats, tolerance: float) -> bool:
    """Whether each value is that of its cluster's first point, but for noise and the tolerance.

    `together` has the values of one cluster in each row.
    """
    least, most = finite_range(together.ravel())
    with np.errstate(all="ignore"):
        noise = np.nan_to_num(np.ptp(np.diff(together), axis=1))
        allowed = 3 * noise + tolerance * (most - least) + _ROUNDING * max(-least, most)
        is_close = np.abs(values - together[:, 0]) <= allowed
    return bool((is_close | (np.isnan(values) & np.isnan(together[:, 0]))).all())
