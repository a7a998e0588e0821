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
# The function is tried at these fractions of the way through the data points. They are uneven, so
# that no symmetry hides a fault.
_PLACES = np.array([0.013, 0.17, 0.31, 0.46, 0.62, 0.79, 0.97])
# These are the offsets of a cluster's points from its place, in intervals of the data.
_CLUSTER = 1e-5 * np.arange(16)
_GRID_SIZE = 2048
# The tolerances are shares of the range of the values. The default rtol of solve_ivp is 1e-3.
_SOLVER_TOLERANCE = 1e-2
# Step 3 is strict for a function that can be called for each x instead. It is lenient for one that
# takes only arrays, since that one is refused if it fails.
_STRICT_TOLERANCE = 1e-6
_LENIENT_TOLERANCE = 2e-3
_ROUNDING = 1e-13
# If the range starts at 0, any other x is at least this share of the range beyond it. That is far
# finer than a fit resolves.
_LEAST_STEP_FROM_ZERO = 1e-30
_RULE = "its value at one point must not depend on the other points of the call"


@dataclass(frozen=True)
class Pointwise:
    """A wrapper of a user's function. It takes x of any shape, and turns infinities into NaN.

    If `takes_arrays` is True, the function is called with one array, to which `ends` are added: the
    first x of the range, and usually the last. Otherwise it is called for each x. `name` stands for
    the function in error messages.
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
            # odeint chooses its steps from the second x, so that x is the same in every call.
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
    """Wrap the function, choosing whether to call it with arrays or for each x (steps 1 to 3).

    It is tried over the range of the rising points `x`.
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

    Given one number, ``t - np.mean(t)`` is always 0, and ``np.cumsum`` returns an array. `single`
    has the values from a call for each place, and `together` those from the call of step 1.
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
    """Return whether calls with fewer points give the same values at the `places` (step 3).

    `together` has the values from the call of step 1, with a row for each cluster.
    """
    try:
        # Each call has every other place, so that no place keeps its neighbours.
        values = np.empty(places.size)
        values[::2] = function(places[::2])
        values[1::2] = function(places[1::2])
    except Exception:
        return False
    return _matches(together, values, tolerance)


def _matches(together: Floats, values: Floats, tolerance: float) -> bool:
    """Return whether `values` match the first column of `together`, within noise and tolerance.

    `together` has the values of one cluster in each row, from which the noise is estimated.
    `tolerance` is a share of the range of those values.
    """
    least, most = finite_range(together.ravel())
    with np.errstate(all="ignore"):
        noise = np.nan_to_num(np.ptp(np.diff(together), axis=1))
        allowed = 3 * noise + tolerance * (most - least) + _ROUNDING * max(-least, most)
        is_close = np.abs(values - together[:, 0]) <= allowed
    return bool((is_close | (np.isnan(values) & np.isnan(together[:, 0]))).all())
