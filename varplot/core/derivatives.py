"""Derivatives at the data points: Section 3 of the paper."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from varplot.core.arrays import Floats
from varplot.core.build import place_points, samples_of
from varplot.core.data.inputs import as_column
from varplot.core.options import CurveOptions, Repeated, SpaceName, reader_beside


class NodalDerivatives(NamedTuple):
    """The first and second derivative at each data point."""

    first: Floats
    second: Floats


def nodal_derivatives(
    x: ArrayLike,
    y: ArrayLike,
    *,
    space: SpaceName = "linear",
    period: Any = None,
    repeated: Repeated = "error",
    max_gap: Any = None,
    corners: ArrayLike | None = None,
) -> NodalDerivatives:
    """Estimate the first and second derivative at every data point.

    Parameters
    ----------
    x, y : array-like
        The data, as for `Curve`, on any grid. On dates, derivatives are per day.
    space, period, repeated, max_gap, corners
        As for `Curve`. Even in log space, the derivatives are those of y by x, not of logarithms.
        At a corner, they are taken from the right.

    Returns
    -------
    first, second : numpy.ndarray
        A named tuple, with one value for each row in the order given. Both are NaN for a row
        with a missing value and in a gap-free stretch of fewer than three points.

    Notes
    -----
    Whatever the knots, the paper's estimates (10) and (11) reduce to the derivatives of the
    parabola through a point and its two neighbours, and that is what is computed. They are
    finite differences: the first equals ``numpy.gradient(y, x, edge_order=2)``. The paper gives
    nothing at an end or beside a gap, where we use the nearest parabola.

    Examples
    --------
    >>> import varplot as vp
    >>> first, second = vp.nodal_derivatives([0, 1, 3], [0, 1, 9])
    >>> first.tolist(), second.tolist()
    ([0.0, 2.0, 6.0], [2.0, 2.0, 2.0])
    """
    xs = as_column("x", x)
    options = CurveOptions(
        space=space, period=period, repeated=repeated, max_gap=max_gap, corners=corners
    ).checked(reader_beside(xs.unit))
    (samples,) = samples_of(xs, [as_column("y", y)], options)
    samples.require(2)
    estimates = place_points(samples, options).nodal(samples.sorted_rows[0])
    if samples.order is None:
        return NodalDerivatives(*estimates)
    as_given = np.full((2, samples.rows), np.nan)
    as_given[:, samples.order] = estimates
    return NodalDerivatives(*as_given)
