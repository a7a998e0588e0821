"""Approximation of any function by cubic pieces, which are then drawn and measured like a curve.

1. Fit a cubic to the function's values at four nodes of each interval.
2. Compare it with the function at two further points, the checks.
3. Halve the intervals where the two differ by more than the tolerance, and fit the halves.
4. No cubic matches at a jump or a cusp, so halving ends there with a very narrow interval (a
   sliver). It gets a straight line, which cannot overshoot the function's values.

Below, a "piece" is one of the intervals that were given, and a "part" is a piece or any interval
that halving makes of it.
"""

from collections.abc import Callable

import numpy as np

from varplot.core.arrays import Bools, Floats, Ints
from varplot.core.poly import polynomials
from varplot.core.poly.piecewise import Piecewise

_NODES = np.array([0, 0.25, 0.75, 1])[:, None]
_FIT = np.linalg.inv(np.vander(_NODES[:, 0], increasing=True))
_CHECKS = np.array([0.1, 0.47])[:, None]
_SHARES = np.vstack([_NODES, _CHECKS])
MOST_PIECES = 200_000
_ROUNDS = 60
_RELATIVE_ERROR = 1e-12
_ERROR_OF_A_PART = 1e-6
_MOST_NOISE = 1e-3

Map = Callable[[Floats], Floats]


def remapped(pieces: Piecewise, x_to: Map, x_from: Map, y_to: Map) -> Piecewise:
    """Return cubic pieces that approximate the curve `pieces` in other coordinates.

    `x_to` and `y_to` map to the new coordinates, and `x_from` is the inverse of `x_to`, which must
    be increasing. The result starts at the first break whose new x is finite.
    """
    breaks = x_to(pieces.breaks)
    degrees = pieces.degrees
    first = int(np.count_nonzero(~np.isfinite(breaks)))
    if breaks.size - first < 2:
        return Piecewise.empty()

    def function(x: Floats) -> Floats:
        return y_to(pieces(np.clip(x_from(x), pieces.breaks[0], pieces.breaks[-1])))

    with np.errstate(all="ignore"):
        return approximate(function, breaks[first:], np.where(degrees[first:] > 0, 3, 0))


def approximate(
    function: Map,
    breaks: Floats,
    degrees: Ints,
    *,
    local: bool = False,
    most_pieces: int = MOST_PIECES,
) -> Piecewise:
    """Return cubic pieces that match the function, with gaps where it is not finite.

    Each interval between `breaks` is halved until a cubic fits. All the pieces that come from
    interval i get the degree ``degrees[i]``.

    The tolerance is relative to the function's largest absolute value: over the whole range or, if
    `local`, on each of those intervals. With `local`, each piece must also match to about six
    digits of its own values, since a log axis magnifies small values.

    No cubic matches noise, so halving stops once there are more than `most_pieces` pieces.
    """
    # `left` and `right` bound the intervals that are still to be fitted. `parent` is the index of
    # the original interval that each was split from.
    left = breaks[:-1]
    right = breaks[1:]
    parent = np.arange(degrees.size)
    sizes = None
    done = []
    count = degrees.size
    for rounds_left in range(_ROUNDS, -1, -1):
        # Fit a cubic to four samples of each interval, and measure its error at two more.
        width = right - left
        found = _sampled(function, left, right)
        values = found[: len(_NODES)]
        checks = found[len(_NODES) :]
        coefficients = _FIT @ (values - values[0])
        coefficients[0] = values[0]
        misfit = np.abs(polynomials.evaluate(coefficients, _CHECKS) - checks).max(axis=0)

        # Find the intervals in which the cubic misses the function by more than is allowed.
        if sizes is None:
            sizes = _sizes(values, checks, local)
        allowed = _RELATIVE_ERROR * sizes[parent]
        if local:
            allowed = np.minimum(allowed, _ERROR_OF_A_PART * np.abs(values).max(axis=0))
        # `noise` is the misfit that the rounding of x alone can cause, as a fraction of the
        # function's change across the interval.
        noise = np.minimum(8 * np.spacing(np.abs(left)) / width, _MOST_NOISE)
        unmatched = misfit > allowed + noise * np.abs(values[-1] - values[0])
        # Also halve an interval where only some values are finite, to locate the edge of the gap.
        unmatched |= np.isfinite(found).any(axis=0) & ~np.isfinite(found).all(axis=0)

        # Where the cubic does not fit, halve the interval if possible (`rough`). Otherwise use a
        # straight line there (`slivers`).
        middle = left + width / 2
        may_halve = rounds_left > 0 and count <= most_pieces
        rough = unmatched & (degrees[parent] > 0) & (left < middle) & (middle < right) & may_halve
        slivers = unmatched & ~rough
        starts_piece = left == breaks[parent]
        ends_piece = right == breaks[parent + 1]
        if not may_halve:
            # Halving has stopped. Keep a cubic that nearly fits, which is better than a line.
            slivers &= ~(misfit < _MOST_NOISE * np.ptp(found, axis=0))
        if count > most_pieces:
            # Halving stopped early, so the intervals are still wide. Assume that the function jumps
            # at a break only if most of its change over the interval lies next to that break.
            starts_piece &= np.abs(values[1] - values[0]) > np.abs(values[-1] - values[1])
            ends_piece &= np.abs(values[-1] - values[-2]) > np.abs(values[-2] - values[0])
        if slivers.any():
            straight = _straight(values, starts_piece, ends_piece)
            coefficients[:, slivers] = straight[:, slivers]
        done.append((left[~rough], coefficients[:, ~rough], parent[~rough]))
        if not rough.any():
            break
        count += int(rough.sum())
        left = np.append(left[rough], middle[rough])
        right = np.append(middle[rough], right[rough])
        parent = np.tile(parent[rough], 2)
    starts, powers, parents = (np.concatenate(part, axis=-1) for part in zip(*done, strict=True))
    order = np.argsort(starts)
    return Piecewise.from_coefficients(
        np.append(starts[order], breaks[-1]), powers[:, order], degrees[parents[order]]
    )


def _sampled(function: Map, left: Floats, right: Floats) -> Floats:
    """Sample the function in each interval from `left` to `right`, giving shape (6, intervals).

    A cubic is fitted to the first four rows, and tested against the last two.
    """
    x = left + _SHARES * (right - left)
    # Stay just inside the ends, since the function may jump there.
    x = np.clip(x, np.nextafter(left, right), np.nextafter(right, left))
    found = np.array(function(np.vstack([left, x])))
    values = found[1:]
    # If the left end is a pole, discard the huge value that was sampled just inside it.
    values[0, ~np.isfinite(found[0])] = np.nan
    return values


def _sizes(values: Floats, checks: Floats, local: bool) -> Floats:
    """Return the largest absolute value among the function's samples in each interval.

    `values` and `checks` hold the samples, with a column for each interval. If `local` is False,
    every interval gets the largest value of them all.
    """
    # Leave out the sample at each interval's right end, since it may lie right next to a pole.
    sizes: Floats = np.fmax.reduce(np.abs(np.vstack([values[:-1], checks])), axis=0)
    if local:
        return sizes
    return np.full_like(sizes, np.fmax.reduce(sizes, initial=0))


def _straight(values: Floats, starts_piece: Bools, ends_piece: Bools) -> Floats:
    """Return the coefficients of a line from the first to the last of each column of `values`."""
    # If just one end of an interval is an original break, assume that the function jumps exactly
    # there. The line is then constant, with the value from the interval's other end.
    first = np.where(starts_piece & ~ends_piece, values[-1], values[0])
    last = np.where(ends_piece & ~starts_piece, values[0], values[-1])
    return polynomials.padded(np.array([first, last - first]), len(_NODES))
