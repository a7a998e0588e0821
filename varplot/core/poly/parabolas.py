"""Nodal derivatives at every data point: the paper's inside a run, and ours at its two ends.

The paper gives nothing at an end. There we use the parabola through the nearest three points.
"""

import numpy as np

from varplot.core import equations
from varplot.core.arrays import Floats, runs_of


def parabola_slopes(spacing: Floats, chords: Floats) -> Floats:
    """The first derivatives, of shape (series, N). A run of fewer than three points gets NaN.

    `chords` are the slopes of the data polyline, of shape (series, N − 1), and NaN beside a gap.
    """
    slopes = np.full((len(chords), spacing.size + 1), np.nan)
    with np.errstate(over="ignore", invalid="ignore"):
        slopes[:, 1:-1] = equations.first_derivative(spacing, chords)

        # The points beside a gap or at an end have no slope yet. Find their intervals, which are
        # those with a slope at just one of their two points.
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

    # A parabola has the same second derivative everywhere.
    starts, stops = runs_of(~np.isnan(second))
    second[starts - 1] = second[starts]
    second[stops] = second[stops - 1]

    (first,) = parabola_slopes(spacing, chords[None])
    return first, second
