"""The extremes and level crossings of a piecewise cubic, and the area under it."""

import itertools

import numpy as np

from varplot.core.arrays import EPS, Bools, Floats, Ints, blocks, ranges, runs_of
from varplot.core.data.log_space import Space
from varplot.core.poly import polynomials
from varplot.core.poly.piecewise import Piecewise

# A double root is computed to only half the digits of float64. So a root of the derivative that is
# this near to t = 0 or t = 1 counts as lying there.
_AT_AN_END = 1e-7
_ROUNDINGS = 4
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


def turning_points(pieces: Piecewise, sign: int, period: float | None = None) -> Floats:
    """Return the x of the maxima if `sign` is 1, or of the minima if it is -1.

    A maximum lies inside a piece, or between a piece that ends rising and one that starts falling.
    Only constant pieces may lie between those two, and such a flat top counts once, at its middle.
    If `period` is given, the pieces cover one period, and the first piece follows the last.
    """
    if not pieces.size:
        return np.empty(0)
    found = [_turns(pieces, block, sign) for block in blocks(pieces.size)]
    inner, moving, starts_down, ends_up = map(np.concatenate, zip(*found, strict=True))
    index = np.flatnonzero(moving)
    starts_down = starts_down[index]
    ends_up = ends_up[index]
    before = np.flatnonzero(ends_up[:-1] & starts_down[1:])
    between = (pieces.breaks[index[before] + 1] + pieces.breaks[index[before + 1]]) / 2
    if period is not None and index.size and ends_up[-1] and starts_down[0]:
        seam = (pieces.breaks[index[-1] + 1] + pieces.breaks[index[0]] + period) / 2
        between = np.append(between, seam)
    return np.sort(np.concatenate([inner, between]), kind="stable")


def _turns(pieces: Piecewise, block: slice, sign: int) -> tuple[Floats, Bools, Bools, Bools]:
    """Examine a block of pieces, multiplied by `sign`, for maxima.

    Returns the x of the maxima inside the pieces, and three masks of the pieces: those that are not
    constant, those that start falling, and those that end rising.
    """
    c0, c1, c2, c3 = pieces.coefficients[:, block]
    # The derivative's Bernstein coefficients. The outer two are the slopes at the ends.
    slopes = sign * np.array([c1, c1 + c2, c1 + 2 * c2 + 3 * c3])
    size = np.abs(slopes).sum(axis=0)
    # A piece counts as constant if it changes by no more than the rounding of its values. A gap has
    # NaN coefficients, and counts as `moving`.
    moving = ~(size <= 3 * _ROUNDINGS * EPS * np.abs(c0))
    up = slopes > 1e-12 * size
    down = slopes < -1e-12 * size

    def starts(this: Bools, other: Bools) -> Bools:
        """For each piece, whether the first nonzero coefficient of its slope is marked in `this`.

        Both masks have the shape (3, pieces). One marks the positive coefficients, and the other
        the negative ones.
        """
        return np.asarray(this[0] | (~other[0] & (this[1] | (~other[1] & this[2]))))

    # Select the pieces that may hold a maximum: a positive slope coefficient precedes a negative.
    at = np.flatnonzero(moving & ((up[0] & down[1]) | ((up[0] | up[1]) & down[2])))
    b0, b1, b2 = slopes.take(at, axis=1) / size[at]
    with np.errstate(invalid="ignore", divide="ignore"):
        root = np.sqrt(b1 * b1 - b0 * b2)
        # Find the root at which the derivative turns negative. Of two equivalent formulas, use the
        # one that avoids cancellation.
        t = np.where(b1 <= 0, b0 / (b0 - b1 + root), (b1 + root) / (b1 + root - b2))
    real = (root > _AT_AN_END) | (up[0, at] & down[2, at])
    inner = _position(pieces, at[real] + block.start, t[real])
    return inner, moving, starts(down, up), starts(up[::-1], down[::-1])


def crossings(pieces: Piecewise, level: float, rounding: Floats | None = None) -> Floats:
    """Return each x at which the pieces equal `level`; for a constant stretch, both its ends.

    Each piece that comes near is cut into monotone parts, and bisection finds the crossing in a
    part whose ends lie on opposite sides. A jump across the level counts too. `rounding` holds, for
    each break, the distance within which a value counts as equal to the level. By default that is
    the rounding error of the level.
    """
    if rounding is None:
        rounding = np.broadcast_to(_ROUNDINGS * EPS * abs(level), pieces.breaks.size)

    # Find the pieces that could reach the level. A piece differs from its starting value by at most
    # the sum of the absolute values of its other coefficients.
    near = [np.empty(0, dtype=int)]
    for block in blocks(pieces.size):
        some = pieces.coefficients[:, block]
        reach = np.abs(some[1:]).sum(axis=0) * (1 + 1e-9) + rounding[block] + rounding[1:][block]
        near.append(np.flatnonzero(np.abs(some[0] - level) <= reach) + block.start)
    index = np.concatenate(near)

    # Split each piece at its turning points. `signs`, of shape (4, pieces), will tell whether the
    # value at each end and turning point is above the level (1), on it (0) or below it (-1).
    coefficients, ends = pieces.polynomials_of(index)
    splits = _splits(coefficients)
    offsets = np.where(splits == 1, ends, polynomials.evaluate(coefficients, splits)) - level
    # At a break, use the same tolerance for the pieces on both sides. They then agree on whether
    # the value there equals the level.
    left = rounding[index]
    right = rounding[index + 1]
    inside = np.maximum(left, right) + _ROUNDINGS * EPS * np.abs(coefficients).sum(axis=0)
    allowed = np.select([splits == 0, splits == 1], [left, right], inside)
    signs = np.where(np.abs(offsets) <= allowed, 0, np.sign(offsets))

    # Solve for the crossing in each monotone part whose ends lie on opposite sides of the level.
    row, column = np.nonzero(signs[:-1] * signs[1:] < 0)
    t = polynomials.solve(
        coefficients[:, column], level, splits[row, column], splits[row + 1, column]
    )
    crossed = _position(pieces, index[column], t)

    # Add the ends and turning points that touch the level, and the ends of stretches that lie on
    # it.
    on_level = np.zeros(pieces.size, dtype=bool)
    on_level[index] = (signs == 0).all(axis=0)
    row, column = np.nonzero((signs == 0) & ~on_level[index])
    touched = _position(pieces, index[column], splits[row, column])
    starts, stops = runs_of(on_level)
    found = [crossed, touched, pieces.breaks[starts], pieces.breaks[stops]]

    # Add the breaks at which the curve jumps across the level.
    if not pieces.continuous:
        sides = np.sign(pieces.ends[:-1] - level) * np.sign(pieces.coefficients[0, 1:] - level)
        drawn = (pieces.degrees[:-1] > 0) & (pieces.degrees[1:] > 0)
        found.append(pieces.breaks[1:-1][(sides < 0) & drawn])
    return np.unique(np.concatenate(found))


def _splits(coefficients: Floats) -> Floats:
    """Return the values of t that split each of n cubics into monotone parts, in shape (4, n).

    Each column is sorted, and holds 0, the cubic's two turning points, and 1. A turning point that
    is missing, or very near an end, is given as 0.
    """
    turns = polynomials.roots(polynomials.differentiate(coefficients))
    turns[(turns < _AT_AN_END) | (turns > 1 - _AT_AN_END)] = 0
    splits = np.zeros((4, turns.shape[1]))
    splits[1] = np.minimum(*turns)
    splits[2] = np.maximum(*turns)
    splits[3] = 1
    return splits


def _position(pieces: Piecewise, index: Ints, t: Floats) -> Floats:
    left = pieces.breaks[index]
    right = pieces.breaks[index + 1]
    return np.where(t == 1, right, left + t * (right - left))


def integral(pieces: Piecewise, start: float, stop: float, space: Space) -> float:
    """Return the integral of y over x in data units; NaN if the range includes a gap.

    Where `space` is logarithmic, `start`, `stop` and the x and y of the pieces are logarithms.
    """
    if not (pieces.size and pieces.breaks[0] <= start <= stop <= pieces.breaks[-1]):
        return np.nan
    if start == stop:
        return float(0 * pieces(np.array([start]))[0])
    first = pieces.breaks.searchsorted(start, "right") - 1
    last = pieces.breaks.searchsorted(stop) - 1
    # Split the range into its first piece, its last piece and the pieces in between. Only the outer
    # two need cutting at `start` and `stop`, so the rest are not copied.
    cuts = np.unique([first, first + 1, last, last + 1])
    parts = [pieces.part(*ends).between(start, stop) for ends in itertools.pairwise(cuts)]
    if any(space):
        parts = [part.part(span.start, span.stop) for part in parts for span in blocks(part.size)]
        return sum(_by_quadrature(part, space) for part in parts)
    return sum(map(_exactly, parts))


def _exactly(pieces: Piecewise) -> float:
    """Return the exact integral of the pieces. A term c tᵏ contributes c × width / (k + 1)."""
    divisors = np.arange(1.0, len(pieces.coefficients) + 1)
    by_power = pieces.coefficients @ np.diff(pieces.breaks) / divisors
    return float(by_power.sum())


def _by_quadrature(pieces: Piecewise, space: Space) -> float:
    """Integrate pieces in log space by Gauss–Legendre quadrature.

    Each piece is split into parts over which the integrand changes by a factor of ten at most.
    """
    widths = np.diff(pieces.breaks)
    steepest = np.abs(polynomials.differentiate(pieces.coefficients))
    decades = np.zeros(pieces.size)
    if space.log_x:
        decades += widths
    if space.log_y:
        decades += steepest.sum(axis=0)
    counts = np.clip(np.ceil(np.nan_to_num(decades)), 1, 2000).astype(int)

    # Split piece i into counts[i] equal parts. `t` and `values` have the shape (quadrature nodes,
    # parts).
    piece = np.repeat(np.arange(pieces.size), counts)
    part = ranges(0, counts)
    t = (part + (_NODES[:, None] + 1) / 2) / counts[piece]
    values = space.y_from(polynomials.evaluate(pieces.coefficients[:, piece], t))
    if space.log_x:  # With u = log10(x), dx = ln 10 · x du.
        values *= np.log(10) * space.x_from(pieces.breaks[piece] + t * widths[piece])
    return float(_WEIGHTS / 2 @ values @ (widths / counts)[piece])
