"""Derivatives at the data points: Section 3 of the paper."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from varplot.core.arrays import Floats, Ints
from varplot.core.data.inputs import as_column
from varplot.core.data.samples import Samples, prepare


class NodalDerivatives(NamedTuple):
    """The first and second derivative at each data point."""

    first: Floats
    second: Floats


def nodal_derivatives(x: ArrayLike, y: ArrayLike) -> NodalDerivatives:
    """Estimate the first and second derivative at every data point.

    Parameters
    ----------
    x, y : array-like
        The data, as for `Curve`, on any grid. On dates, derivatives are per day.

    Returns
    -------
    first, second : numpy.ndarray
        A named tuple, with one value for each row in the order given. Both are NaN for a row
        with a missing value and in a run of fewer than three points.

    Notes
    -----
    Whatever the knots, the paper's estimates (10) and (11) reduce to the derivatives of the
    parabola through a point and its two neighbours, and that is what is computed. They are
    finite differences: the first equals ``numpy.gradient(y, x, edge_order=2)``. The paper gives
    nothing for the ends of a run, where we use the nearest parabola.

    Examples
    --------
    >>> import varplot as vp
    >>> first, second = vp.nodal_derivatives([0, 1, 3], [0, 1, 9])
    >>> first.tolist(), second.tolist()
    ([0.0, 2.0, 6.0], [2.0, 2.0, 2.0])
    """
    samples = prepare(as_column("x", x), as_column("y", y))
    samples.require(2)
    estimates = estimate_derivatives(samples)
    if samples.order is None:
        return estimates
    as_given = np.full((2, samples.rows), np.nan)
    as_given[:, samples.order] = estimates
    return NodalDerivatives(*as_given)


def estimate_derivatives(samples: Samples) -> NodalDerivatives:
    """Nodal derivatives in ascending x."""
    return parabola_derivatives(samples.x, samples.y, *samples.runs)


def parabola_derivatives(x: Floats, y: Floats, starts: Ints, stops: Ints) -> NodalDerivatives:
    """At each point, those of the nearest parabola through three points of its run."""
    first, second = np.full((2, x.size), np.nan)
    spacing = np.diff(x)
    heads, tails = starts[stops - starts > 2], stops[stops - starts > 2] - 1
    with np.errstate(over="ignore", invalid="ignore"):
        slope = np.diff(y) / spacing
        bend, span = np.diff(slope), spacing[:-1] + spacing[1:]
        first[1:-1] = slope[:-1] * (spacing[1:] / span) + slope[1:] * (spacing[:-1] / span)
        second[1:-1] = 2 * bend / span
        first[heads] = slope[heads] - bend[heads] * (spacing[heads] / span[heads])
        first[tails] = slope[tails - 1] + bend[tails - 2] * (spacing[tails - 1] / span[tails - 2])
    second[heads], second[tails] = second[heads + 1], second[tails - 1]
    return NodalDerivatives(first, second)


def error_constants(samples: Samples, knots: Floats) -> tuple[Floats, Floats]:
    """C1 and C2 at the interior data points, in a form that does not cancel."""
    c1, c2 = np.full((2, samples.x.size - 2), np.nan)
    corner = samples.joined[:-1] & samples.joined[1:]
    point, spacing = samples.x[1:-1][corner], np.diff(samples.x)
    h0, h1 = spacing[:-1][corner], spacing[1:][corner]
    right = np.searchsorted(knots, point)
    length = knots[right] - knots[right - 1]
    p, q = (point - knots[right - 1]) / length, (knots[right] - point) / length
    c1[corner] = (p * q) ** 2 * length * (h0 + h1)
    c2[corner] = (p * h1 * (p * p - p * q + 4 * q * q) - q * h0 * (q * q - p * q + 4 * p * p)) / 2
    return c1, c2
