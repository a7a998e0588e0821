"""The regions of x that a fill covers, as a sorted array of starts and an array of stops."""

import numpy as np

from varplot.core.arrays import EPS, Floats, Ints
from varplot.core.poly import polynomials
from varplot.core.poly.piecewise import Piecewise

Regions = tuple[Floats, Floats]


def union(regions: Regions) -> Regions:
    """Merge the regions that overlap or touch."""
    return _covered([regions], times=1)


def intersection(groups: list[Regions]) -> Regions:
    """Return the regions that every one of the groups covers."""
    return _covered([union(regions) for regions in groups], times=len(groups))


def _covered(groups: list[Regions], times: int) -> Regions:
    """Return the regions covered by at least `times` regions of `groups`. Touching ones merge."""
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
    """Return an x range for each run of selected points, with its ends at the curves' crossings.

    This implements ``interpolate=True``. `runs` holds start and stop indices into `x`. `apart` is
    the difference of the two edges' data at `x`, and `difference` that of their curves. A run's end
    moves only if `apart` reaches or crosses zero between that end and the next point beyond it.

    Curves that miss their data points may cross inside the run, or not at all, so regions may
    overlap or be empty.
    """
    bounds, signs = _signed_stretches(difference)
    ends = []
    for inner, outward in ((runs[0], -1), (runs[1] - 1, 1)):
        # `inner` is the point that ends each run on this side, and `outer` the next beyond it.
        outer = np.clip(inner + outward, 0, x.size - 1)
        drop = apart[inner] - apart[outer]
        data_cross = (np.sign(apart[inner]) * np.sign(apart[outer]) <= 0) & (drop != 0)
        at = np.flatnonzero(data_cross & bool(signs.size))

        # Start from `guess`, the x at which the straight lines between the data cross. Find the
        # stretch around it in which `difference` keeps one sign. If that is still the sign of the
        # run, the curves cross at the stretch's outer end. Otherwise they cross at its inner end.
        end = x[inner]
        guess = end[at] + (x[outer[at]] - end[at]) * (apart[inner[at]] / drop[at])
        stretch = np.clip(np.searchsorted(bounds, guess, side="right") - 1, 0, signs.size - 1)
        still_apart = signs[stretch] == np.sign(drop[at])
        crossing = np.where(still_apart == (outward > 0), bounds[stretch + 1], bounds[stretch])

        # Extend a region by at most two data points on this side.
        furthest = x[np.clip(inner[at] + 2 * outward, 0, x.size - 1)]
        if outward > 0:
            end[at] = np.minimum(crossing, furthest)
        else:
            end[at] = np.maximum(crossing, furthest)
        ends.append(end)
    return ends[0], ends[1]


def where_above(first: Piecewise, second: Piecewise) -> Regions:
    """Return the regions where the first curve exceeds the second by more than rounding error."""
    if first.is_empty or second.is_empty:
        return np.empty(0), np.empty(0)
    bounds, signs = _signed_stretches(first - second, first)
    is_above = signs > 0
    return union((bounds[:-1][is_above], bounds[1:][is_above]))


def _signed_stretches(pieces: Piecewise, size: Piecewise | None = None) -> tuple[Floats, Floats]:
    """Split the pieces into stretches of constant sign, and return their bounds and their signs.

    A value within rounding error of zero has the sign 0. If the pieces are a difference, pass one
    of the two curves as `size`, since the error is relative to that.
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
    # Ignore intervals whose width is only rounding error. They arise when a root of the polynomial
    # falls on the boundary between two pieces.
    real = np.flatnonzero(np.diff(cuts) > 8 * EPS * np.maximum(-cuts[0], cuts[-1]))
    changes = real[np.diff(signs[real], prepend=np.nan) != 0]
    return np.append(cuts[changes], cuts[-1]), signs[changes]
