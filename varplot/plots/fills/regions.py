"""The stretches of x that a fill covers: rising pairs of starts and stops."""

import numpy as np

from varplot.core.arrays import EPS, Floats, Ints
from varplot.core.poly import polynomials
from varplot.core.poly.piecewise import Piecewise

Regions = tuple[Floats, Floats]


def union(regions: Regions) -> Regions:
    """The stretches, with those merged that overlap or touch."""
    return _covered([regions], times=1)


def intersection(groups: list[Regions]) -> Regions:
    """The stretches that all of the groups cover."""
    return _covered([union(regions) for regions in groups], times=len(groups))


def _covered(groups: list[Regions], times: int) -> Regions:
    """Where at least `times` of the stretches overlap. Those that touch are merged."""
    starts, stops = (np.concatenate(side) for side in zip(*groups, strict=True))
    starts, stops = starts[starts < stops], stops[starts < stops]
    # Go along x, and count one up at each start and one down at each stop.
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
        # `inner` is the point that ends each run on this side, and `outer` the next beyond it.
        outer = np.clip(inner + outward, 0, x.size - 1)
        drop = apart[inner] - apart[outer]
        data_cross = (np.sign(apart[inner]) * np.sign(apart[outer]) <= 0) & (drop != 0)
        at = np.flatnonzero(data_cross & bool(signs.size))

        # Start where the data cross. If the curves are still apart there, their crossing is the
        # outer bound of that stretch, and otherwise its inner bound.
        end = x[inner]
        guess = end[at] + (x[outer[at]] - end[at]) * (apart[inner[at]] / drop[at])
        stretch = np.clip(np.searchsorted(bounds, guess, side="right") - 1, 0, signs.size - 1)
        still_apart = signs[stretch] == np.sign(drop[at])
        crossing = np.where(still_apart == (outward > 0), bounds[stretch + 1], bounds[stretch])

        # An end moves out by two points at most.
        furthest = x[np.clip(inner[at] + 2 * outward, 0, x.size - 1)]
        if outward > 0:
            end[at] = np.minimum(crossing, furthest)
        else:
            end[at] = np.maximum(crossing, furthest)
        ends.append(end)
    return ends[0], ends[1]


def where_above(first: Piecewise, second: Piecewise) -> Regions:
    """Where the first curve is above the second by more than their rounding."""
    if first.is_empty or second.is_empty:
        return np.empty(0), np.empty(0)
    bounds, signs = _signed_stretches(first - second, first)
    is_above = signs > 0
    return union((bounds[:-1][is_above], bounds[1:][is_above]))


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
