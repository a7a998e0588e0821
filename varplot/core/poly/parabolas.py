"""Derivatives at each data point, from the parabola through it and its two neighbours.

The paper gives nothing at an end of the data or beside a gap. There we use the parabola through the
nearest three points.
"""

import numpy as np

from varplot.core import equations
from varplot.core.arrays import Floats, runs_of


def parabola_slopes(spacing: Floats, chords: Floats) -> Floats:
    """Return the slope at each point of the parabola through it and its neighbours.

    `chords` are the slopes of the data polyline, of shape (series, N − 1), and NaN beside a gap.
    The result has the shape (series, N). It is NaN in a gap-free stretch of under three points.
    """
    slopes = np.full((len(chords), spacing.size + 1), np.nan)
    with np.errstate(over="ignore", invalid="ignore"):
        slopes[:, 1:-1] = equations.first_derivative(spacing, chords)

        # The points beside a gap or at an end have no slope yet. Find the interval next to each: it
        # has a slope at just one of its two ends.
        has_slope = ~np.isnan(slopes)
        is_outer = has_slope[:, 1:] != has_slope[:, :-1]
        row, outer = np.divmod(np.flatnonzero(is_outer), spacing.size)
        is_first = has_slope[row, outer + 1]
        inner = np.where(is_first, outer + 1, outer - 1)
        end_point = np.where(is_first, outer, outer + 1)

        # A parabola's slope equals a chord's slope in the middle of that chord's interval.
        # Extrapolate linearly from the middles of the two intervals to the end point.
        share = spacing[outer] / (spacing[outer] + spacing[inner])
        change = chords[row, inner] - chords[row, outer]
        slopes[row, end_point] = chords[row, outer] - change * share
    return slopes


def parabola_derivatives(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The first and the second derivatives of one series."""
    spacing = np.diff(x)
    second = np.full(x.size, np.nan)
    with np.errstate(over="ignore", invalid="ignore"):
        chords = equations.polyline_slopes(x, y)
        second[1:-1] = equations.second_derivative(spacing, chords)

    # A point at an end or beside a gap shares its neighbour's parabola, so copy that neighbour's
    # second derivative.
    starts, stops = runs_of(~np.isnan(second))
    second[starts - 1] = second[starts]
    second[stops] = second[stops - 1]

    (first,) = parabola_slopes(spacing, chords[None])
    return first, second
