"""The derivatives of a function that gives only its values, found by fitting cubics to it.

1. Cut the range at the data points, and into short pieces between them.
2. Fit a cubic to each half of a piece, and a coarser one to the whole piece. If their derivatives
   agree, those of the halves are confirmed. Otherwise each half becomes a piece of the next round.
3. At a kink or a jump, a very narrow interval (a sliver) is never confirmed. Its neighbours are
   extended to meet over it, so it adds nothing to the derivative, like a corner of a polyline.
4. There is no derivative if more than slivers stay unconfirmed, as with noise, or if it grows
   without bound towards a sliver, as at a cusp.

Short pieces magnify noise. So if those fail, the steps are tried once more with longer ones.
"""

from typing import NamedTuple

import numpy as np

from varplot.core.arrays import EPS, Bools, Floats, Ints, finite_range, ranges
from varplot.core.poly import polynomials
from varplot.core.poly.approximation import Map
from varplot.core.poly.piecewise import Piecewise

# The number of pieces over the whole range, at the first try and at the second.
_FIRST_PIECES = (512, 128)
# Halving stops after `_ROUNDS` rounds, or once a round would have more than `_MOST_GROWTH` times as
# many pieces as the first.
_ROUNDS = 16
_MOST_GROWTH = 8
# Each piece is sampled at these fractions of its width. The three lists below pick the samples for
# the cubics on its left half, on its right half and on the whole piece.
_SHARES = np.array([0, 0.14, 0.36, 0.5, 0.64, 0.86, 1])[:, None]
_LEFT_HALF = [0, 1, 2, 3]
_RIGHT_HALF = [3, 4, 5, 6]
_WHOLE = [0, 2, 4, 6]
_ENDS_AND_MIDDLE = np.array([0, 0.5, 1])[:, None]
# The derivatives of a fine and a coarse fit agree if they differ by at most this share of a scale.
# The scale is the derivative's size on the piece plus its mean size over the whole range.
_TOLERANCE = 5e-4
# Each differentiation of a fitted cubic multiplies the rounding error of its values by about this
# factor, divided by the width of the cubic.
_MAGNIFICATION = 6
# A function whose values differ by less than this share of their size is constant.
_CONSTANT = 1e-13
# A sliver is a narrow interval where the derivative could not be confirmed, as at a kink. These
# limit the width of one sliver and the total width of all, as shares of the x range.
_WIDEST_SLIVER = 5e-4
_ALL_SLIVERS = 0.05
# One sliver may account for at most this share of the integral of the squared derivative.
_MOST_IN_A_SLIVER = 1e-3


class Derivative(NamedTuple):
    """The `pieces` of a derivative, and a bound on their error, `noise`, as a function of x.

    Where the derivative is smaller than `noise`, its sign is not reliable.
    """

    pieces: Piecewise
    noise: Piecewise


class _Parts(NamedTuple):
    """The polynomials of a derivative on the intervals from `left` to `right`.

    Each interval has a column of `coefficients`. `sizes` is the derivative's largest absolute value
    on each, and `error` is an estimate of its error there.
    """

    left: Floats
    right: Floats
    coefficients: Floats
    sizes: Floats
    error: Floats

    def take(self, index: Ints) -> "_Parts":
        return _Parts(*(field.take(index, axis=-1) for field in self))


def differentiate(function: Map, x: Floats, share: float, nu: int) -> Derivative | None:
    """Return derivative `nu` of `function` over the range of the rising points `x`.

    The result is None if fine and coarse fits disagree, as with noise, or if it is unbounded.
    `share` is the fraction of the comparison's whole x range that the points span.
    """
    for count in _FIRST_PIECES:
        with np.errstate(all="ignore"):
            parts = _confirmed_parts(function, _first_breaks(x, share * count), nu)
            if _lacks_only_kinks(parts, x[0], x[-1]):
                return _joined(parts, x[0], x[-1])
    return None


def _first_breaks(x: Floats, count: float) -> Floats:
    """Return the points `x` with each interval cut evenly, for at least `count` pieces in all."""
    x = np.unique(x)
    widths = np.diff(x)
    cuts = np.ceil(count * (widths / (x[-1] - x[0]))).astype(int)
    starts = x[:-1].repeat(cuts) + ranges(0, cuts) * (widths / cuts).repeat(cuts)
    return np.unique(np.append(starts, x[-1]))


def _confirmed_parts(function: Map, breaks: Floats, nu: int) -> _Parts:
    """Return the derivative on the intervals where fine and coarse fits agree, from left to right.

    This is step 2 of the module's docstring. Intervals on which the function has no values are
    included, with NaN coefficients.
    """
    left = breaks[:-1]
    right = breaks[1:]
    most_pieces = _MOST_GROWTH * left.size
    typical = None
    done = []
    for _ in range(_ROUNDS):
        # Stay a few floats inside the ends, since the function may jump there.
        margin = 8 * EPS * np.maximum(-left, right)
        x = np.clip(left + _SHARES * (right - left), left + margin, right - margin)
        values = function(x)
        halves = _halves(x, values, left, right, nu)
        if typical is None:
            typical = _typical_size(halves, values, breaks[-1] - breaks[0], nu)
        is_confirmed: Bools = halves.error <= _TOLERANCE * (halves.sizes + typical)
        is_confirmed |= np.tile(np.isnan(values).all(axis=0), 2)
        done.append(halves.take(np.flatnonzero(is_confirmed)))
        left = halves.left[~is_confirmed]
        right = halves.right[~is_confirmed]
        if not 0 < left.size <= most_pieces:
            break
    parts = _Parts(*(np.concatenate(field, axis=-1) for field in zip(*done, strict=True)))
    order = np.argsort(parts.left, kind="stable")
    return parts.take(order[(parts.left < parts.right)[order]])


def _halves(x: Floats, values: Floats, left: Floats, right: Floats, nu: int) -> _Parts:
    """Return the derivative on both halves of each piece, with an estimate of its error.

    `x` and `values` have a column of samples for each piece. The result lists all the left halves,
    and then all the right halves.
    """
    middle = x[_LEFT_HALF[-1]]
    on_left = _derivative_of_cubic(x[_LEFT_HALF], values[_LEFT_HALF], left, middle, nu)
    on_right = _derivative_of_cubic(x[_RIGHT_HALF], values[_RIGHT_HALF], middle, right, nu)
    coarse = _derivative_of_cubic(x[_WHOLE], values[_WHOLE], left, right, nu)
    split = (middle - left) / (right - left)
    error = np.maximum(
        _sizes(on_left - polynomials.restrict(coarse, 0.0, split)),
        _sizes(on_right - polynomials.restrict(coarse, split, 1.0)),
    )
    # Add the effect of rounding to the error. Comparing the fits can miss it, since rounded values
    # may happen to lie exactly on a line or a parabola.
    error += EPS * np.abs(values).max(axis=0) * (_MAGNIFICATION / (middle - left)) ** nu
    coefficients = np.hstack([on_left, on_right])
    return _Parts(
        left=np.append(left, middle),
        right=np.append(middle, right),
        coefficients=coefficients,
        sizes=_sizes(coefficients),
        error=np.tile(error, 2),
    )


def _derivative_of_cubic(x: Floats, values: Floats, left: Floats, right: Floats, nu: int) -> Floats:
    """Return the coefficients of derivative `nu` of the cubic through four points.

    The coefficients are in powers of t, which runs from 0 at `left` to 1 at `right`. Each point's t
    is computed from its actual x, because large x such as timestamps are noticeably rounded.
    """
    width = right - left
    t = (x - left) / width
    # Newton's divided differences, which are then multiplied out into powers of t.
    coefficients = values.copy()
    for order in (1, 2, 3):
        coefficients[order:] = np.diff(coefficients[order - 1 :], axis=0) / (t[order:] - t[:-order])
    for node in (2, 1, 0):
        coefficients[node:-1] -= t[node] * coefficients[node + 1 :]
    for _ in range(nu):
        coefficients = polynomials.differentiate(coefficients) / width
    return coefficients


def _sizes(coefficients: Floats) -> Floats:
    """Estimate the largest absolute value of each polynomial, from its ends and its middle."""
    return np.asarray(np.abs(polynomials.evaluate(coefficients, _ENDS_AND_MIDDLE)).max(axis=0))


def _typical_size(halves: _Parts, values: Floats, span: float, nu: int) -> float:
    """Return the derivative's typical size over the whole range, as a scale for the tolerance.

    This scale keeps the tolerance positive where the derivative is near zero. It is infinite for a
    constant function, so that every fit is accepted.
    """
    least, most = finite_range(values.ravel())
    if most - least <= _CONSTANT * max(-least, most):
        return np.inf
    # Noise and kinks are left out, since there the two fits do not even roughly agree.
    sizes = np.where(halves.error < 0.1 * halves.sizes, halves.sizes, 0)
    mean = sizes @ (halves.right - halves.left) / span
    # Add a term from the range of the function's values. The mean alone can be zero, as for the
    # second derivative of a straight line, and would then allow no error at all.
    return float(mean + (most - least) / span**nu)


def _lacks_only_kinks(parts: _Parts, start: float, stop: float) -> bool:
    """Return whether the confirmed `parts` are enough to give a derivative from `start` to `stop`.

    Any gaps between the parts must be very narrow, as at a kink. The derivative must not grow
    without bound beside such a gap, as it does at a cusp.
    """
    slivers = (np.append(parts.left, stop) - np.append(start, parts.right)) / (stop - start)
    if slivers.max() > _WIDEST_SLIVER or slivers.sum() > _ALL_SLIVERS:
        return False
    sizes = np.where(parts.sizes > _noise_of(parts), parts.sizes, 0)
    squares = (sizes / (sizes.max() or 1)) ** 2
    integral = squares @ (parts.right - parts.left) / (stop - start)
    beside = np.maximum(np.append(squares, 0), np.append(0, squares))
    return bool((slivers * beside).max() <= _MOST_IN_A_SLIVER * integral)


def _noise_of(parts: _Parts) -> Floats:
    """Return a bound on each part's error. It is 4 times the estimate, which can be too low."""
    return 4 * parts.error


def _joined(parts: _Parts, start: float, stop: float) -> Derivative:
    """Join the parts into one `Derivative`, extending them over the narrow gaps between them.

    Where the derivative on a part is no larger than its error bound, it is set to exactly zero.
    """
    breaks = np.concatenate([[start], (parts.right[:-1] + parts.left[1:]) / 2, [stop]])
    noise = _noise_of(parts)
    coefficients = np.where(parts.sizes <= noise, 0, parts.coefficients)
    degrees = np.full(noise.size, 3)
    return Derivative(
        Piecewise.from_coefficients(breaks, coefficients, degrees),
        Piecewise.from_coefficients(breaks, noise[None], degrees),
    )
