"""The stretches of x that a fill covers: rising pairs of starts and stops."""

import numpy as np

from varplot.core.arrays import EPS, Floats, Ints
from varplot.core.poly import polynomials
from varplot.core.poly.piecewise import Piecewise

Regions = tuple[Floats, Floats]


def covered(groups: list[Regions], times: int) -> Regions:
    """Where at least `times` of the stretches overlap. Those that touch are merged."""
    starts, stops = (np.concatenate(side) for side in zip(*groups, strict=True))
    starts, stops = starts[starts < stops], stops[starts < stops]
    places = np.append(starts, stops)
    order = np.argsort(places, kind="stable")
    inside = np.cumsum(np.where(order < starts.size, 1, -1)) >= times
    changes = places[order][np.diff(inside, prepend=False)]
    starts, stops = changes[::2], changes[1::2]
    return starts[starts < stops], stops[starts < stops]


def to_crossings(
    x: Floats, apart: Floats, runs: tuple[Ints, Ints], difference: Piecewise
) -> Regions:
    """Runs of points, with each end moved to where the curves cross if the data cross beside it.

    `apart` is the difference of the data at `x`, and `difference` that of the curves. A curve that
    rounds a corner may cross inside the run, or not at all; so regions may overlap or be empty.
    """
    bounds, signs = _signed_stretches(difference)
    ends = []
    for inner, outward in ((runs[0], -1), (runs[1] - 1, 1)):
        outer, furthest = (np.clip(inner + n * outward, 0, x.size - 1) for n in (1, 2))
        drop = apart[inner] - apart[outer]
        crosses = (
            (np.sign(apart[inner]) * np.sign(apart[outer]) <= 0) & (drop != 0) & bool(signs.size)
        )
        end = x[inner]
        at = np.flatnonzero(crosses)
        guess = end[at] + (x[outer[at]] - end[at]) * (apart[inner[at]] / drop[at])
        stretch = np.clip(np.searchsorted(bounds, guess, side="right") - 1, 0, signs.size - 1)
        still_apart = signs[stretch] == np.sign(drop[at])
        crossing = np.where(still_apart == (outward > 0), bounds[stretch + 1], bounds[stretch])
        end[at] = (np.minimum if outward > 0 else np.maximum)(crossing, x[furthest[at]])
        ends.append(end)
    return ends[0], ends[1]


def where_above(first: Piecewise, second: Piecewise) -> Regions:
    """Where the first curve is above the second by more than their rounding."""
    if first.is_empty or second.is_empty:
        return np.empty(0), np.empty(0)
    bounds, signs = _signed_stretches(first - second, first)
    return covered([(bounds[:-1][signs > 0], bounds[1:][signs > 0])], 1)


def _signed_stretches(pieces: Piecewise, size: Piecewise | None = None) -> tuple[Floats, Floats]:
    """The bounds of the stretches on which the pieces keep a sign, and that sign.

    For a difference, one of the two curves gives the `size` to which rounding is relative.
    """
    if not pieces.size:
        return np.empty(0), np.empty(0)
    roots = polynomials.roots(pieces.coefficients)
    cuts = np.union1d(pieces.breaks, pieces.breaks[:-1] + roots * np.diff(pieces.breaks))
    middles = (cuts[:-1] + cuts[1:]) / 2
    values = np.nan_to_num(pieces(middles))
    rounding = 4 * EPS * np.abs(values).max()
    if size is not None:
        rounding = np.fmax(rounding, 64 * EPS * np.abs(size(middles)))
    signs = np.where(np.abs(values) > rounding, np.sign(values), 0)
    # A cell that is only as wide as rounding, such as one beside a root on a break, is not a region
    # of its own.
    real = np.flatnonzero(np.diff(cuts) > 8 * EPS * np.maximum(-cuts[0], cuts[-1]))
    changes = real[np.diff(signs[real], prepend=np.nan) != 0]
    return np.append(cuts[changes], cuts[-1]), signs[changes]
