"""Derivatives from the parabola through three points: what the paper's (10) and (11) reduce to."""

import numpy as np

from varplot.core.arrays import Floats, runs_of


def parabola_derivatives(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """At each point, both derivatives of the nearest parabola through three points of its run."""
    starts, stops = runs_of(~np.isnan(y))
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
    return first, second
