"""Many polynomials on 0 <= t <= 1 at once: one column each, lowest power first."""

import numpy as np

from varplot.core.arrays import Floats


def evaluate(coefficients: Floats, t: Floats | float) -> Floats:
    """Evaluate the polynomials by Horner's rule. `t` broadcasts against one row of coefficients."""
    if len(coefficients) == 1:
        return np.asarray(coefficients[0] + 0 * t)
    value: Floats = coefficients[-1] * t
    for row in coefficients[-2:0:-1]:
        value += row
        value *= t
    value += coefficients[0]
    return value


def differentiate(coefficients: Floats) -> Floats:
    """Derivative with respect to t."""
    if len(coefficients) == 1:
        return 0 * coefficients
    return coefficients[1:] * np.arange(1.0, len(coefficients))[:, None]


def padded(coefficients: Floats, order: int) -> Floats:
    """Append zero coefficients, so that each polynomial has at least `order` of them."""
    if len(coefficients) >= order:
        return coefficients
    return np.vstack([coefficients, np.zeros((order - len(coefficients), coefficients.shape[1]))])


def restrict(coefficients: Floats, start: Floats | float, stop: Floats | float) -> Floats:
    """Return the polynomials rescaled, so that t from 0 to 1 covers the old `start` to `stop`."""
    result = coefficients.copy()
    # Move the origin to `start`, by Horner's rule once for each power: a Taylor shift.
    for lowest in range(len(result) - 1):
        for power in range(len(result) - 2, lowest - 1, -1):
            result[power] += start * result[power + 1]
    # Scale each power of t by that power of the new length.
    for power in range(1, len(result)):
        result[power:] *= stop - start
    return result


def solve(coefficients: Floats, level: Floats | float, start: Floats, stop: Floats) -> Floats:
    """Return the t between `start` and `stop` at which each polynomial equals `level`.

    The polynomials must be monotone in that range.
    """
    if not start.size:
        return start
    if len(coefficients) == 2:
        with np.errstate(all="ignore"):
            root = (level - coefficients[0]) / coefficients[1]
        return np.asarray(np.fmin(np.fmax(root, start), stop))

    # Bisection, which gains one bit in each round.
    rising = evaluate(coefficients, stop) > evaluate(coefficients, start)
    t = start.copy()
    step = stop - start
    for _ in range(np.finfo(float).nmant + 1):
        step = step / 2
        middle = t + step
        is_before_root = (evaluate(coefficients, middle) < level) == rising
        t = np.where(is_before_root, middle, t)
    return t


def roots(coefficients: Floats) -> Floats:
    """Return the t in (0, 1) at which each polynomial changes sign, with a column per polynomial.

    The roots are in no order, and unused places hold 0. The result may also hold some t at which
    the sign does not change.
    """
    if len(coefficients) <= 3:
        return _quadratic_roots(padded(coefficients, 3))
    splits = monotone_splits(coefficients)
    signs = np.sign(evaluate(coefficients, splits))
    row, column = np.nonzero((signs[:-1] * signs[1:] <= 0) & (signs[:-1] != signs[1:]))
    found = np.zeros_like(splits[1:])
    found[row, column] = solve(
        coefficients[:, column], 0.0, splits[row, column], splits[row + 1, column]
    )
    return found


def monotone_splits(coefficients: Floats) -> Floats:
    """Return the values of t that split each polynomial into monotone parts.

    Column i is for polynomial i. It is sorted, starts with 0, ends with 1, and may repeat values.
    """
    turns = np.sort(roots(differentiate(coefficients)), axis=0)
    return np.vstack([np.zeros_like(turns[0]), turns, np.ones_like(turns[0])])


def extremes(coefficients: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """True minimum and maximum of each polynomial, given its value at t = 1."""
    low = np.minimum(coefficients[0], ends)
    high = np.maximum(coefficients[0], ends)
    if len(coefficients) <= 2:
        return low, high
    for value in evaluate(coefficients, roots(differentiate(coefficients))):
        np.minimum(low, value, out=low)
        np.maximum(high, value, out=high)
    return low, high


def mean_square(coefficients: Floats) -> Floats:
    """Return the integral of each polynomial's square from 0 to 1, by an exact Gauss rule."""
    nodes, weights = np.polynomial.legendre.leggauss(len(coefficients))
    return np.asarray(weights / 2 @ evaluate(coefficients, (nodes[:, None] + 1) / 2) ** 2)


def _quadratic_roots(coefficients: Floats) -> Floats:
    """Return the roots in (0, 1) of each a t² + b t + c, as two rows with 0 for a missing root.

    The roots are q/a and c/q, where q = −b/2 ± √(b²/4 − a c). The sign avoids cancellation.
    """
    found = np.empty((2, coefficients.shape[1]))
    with np.errstate(all="ignore"):
        # Scale the coefficients to at most 1, which keeps the roots and stops q * q overflowing.
        size = np.add.reduce(np.abs(coefficients))
        c, b, a = coefficients * (1 / size)
        q = -0.5 * b
        q += np.copysign(np.sqrt(np.abs(q * q - a * c)), q)
        np.divide(q, a, out=found[0])
        np.divide(c, q, out=found[1])
        return np.where((found > 0) & (found < 1), found, 0.0)
