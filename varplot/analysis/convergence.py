"""Errors and orders of convergence at one point: Section 4 of the paper."""

import math
import numbers

import numpy as np
from numpy.typing import ArrayLike

from varplot.analysis.pointwise import Function, Pointwise, as_pointwise
from varplot.analysis.table import Heading, Table
from varplot.core.arrays import Floats, frozen
from varplot.core.curve import Curve
from varplot.core.data.inputs import as_column, as_positive
from varplot.core.derivatives import nodal_derivatives

_PAPER_STEPS = tuple(2.0**-j for j in range(5, 10))


class ConvergenceStudy(Table):
    """The `Table` that `convergence` returns.

    Attributes
    ----------
    steps : numpy.ndarray
        The spacings H.
    errors : numpy.ndarray
        Shape ``(len(steps), 3)``: the errors of the value, the first and the second derivative.
    orders : numpy.ndarray
        Shape ``(len(steps) - 1, 3)``: the order from each step to the next; NaN beside an error
        of zero.
    corrected : bool
        Whether the derivatives are the corrected estimates, rather than the curve's own.
    """

    def __init__(self, steps: Floats, errors: Floats, corrected: bool) -> None:
        self.steps = frozen(steps)
        self.errors = frozen(errors)
        self.corrected = corrected
        self.orders = frozen(observed_orders(steps, errors))
        headings = [Heading("H", "$H$", ".4e", measured=False)]
        for primes in ("", "'", "''"):
            headings.append(Heading(f"error F{primes}", f"error in $F{primes}$", ".4e"))
            headings.append(Heading(f"order F{primes}", "order", ".4f", measured=False))
        cells = np.full((steps.size, 7), np.nan)
        cells[:, 0] = steps
        cells[:, 1::2] = errors
        cells[1:, 2::2] = self.orders
        super().__init__(headings, cells.tolist())


def observed_orders(steps: Floats, errors: Floats) -> Floats:
    """Return the order of convergence from each step to the next, for each column of errors.

    An order is NaN if either of its two errors is zero.
    """
    logs = np.log(np.where(errors > 0, errors, np.nan))
    return np.asarray(np.diff(logs, axis=0) / np.diff(np.log(steps))[:, None])


def convergence(
    f: Function,
    df: Function,
    d2f: Function,
    *,
    at: float,
    steps: ArrayLike = _PAPER_STEPS,
    ratio: float = 1,
    alpha: float = 0.5,
    beta: float = 0.5,
    corrected: bool = True,
) -> ConvergenceStudy:
    """Measure how the curve and its derivatives converge to a function at one point.

    For each step H the curve is built on the points ``at - H``, ``at`` and ``at + ratio * H``.

    Parameters
    ----------
    f, df, d2f : callable
        The function and its first two derivatives, each called with one float. A function that
        takes only arrays is called with an array of rising x instead.
    at : float
        The point.
    steps : array-like, default: 2⁻⁵, 2⁻⁶ ... 2⁻⁹
        Distinct positive spacings; they need not halve.
    ratio : float, default: 1
        The spacing on the right over that on the left.
    alpha, beta : float, default: 0.5
        The distances from `at` to the knots on its left and right, each as a share of the spacing
        on that side: above 0, at most 1.
    corrected : bool, default: True
        Whether to measure the paper's corrected estimates (11) and (10), or the curve's own
        S′ and S″.

    Returns
    -------
    ConvergenceStudy
        A table with ``errors`` and ``orders``.

    Examples
    --------
    >>> import math, varplot as vp
    >>> study = vp.convergence(math.exp, math.exp, math.exp, at=0, ratio=3)
    >>> study.orders[-1].round(1).tolist()
    [2.0, 2.0, 1.0]
    """
    if not isinstance(at, numbers.Real) or not math.isfinite(at):
        raise ValueError(f"at must be a finite number, not {at!r}")
    point = float(at)
    ratio = as_positive("ratio", ratio)
    for name, weight in (("alpha", alpha), ("beta", beta)):
        if as_positive(name, weight) > 1:
            raise ValueError(f"{name} must be at most 1, not {weight}")
    spacings = _checked_steps(steps)
    # Each row has the three points of one step.
    points = point + spacings[:, None] * np.array([-1, 0, ratio])
    values = _values("f", f, points, points)
    exact = [values[0, 1]]
    for name, derivative in (("df", df), ("d2f", d2f)):
        exact.append(_values(name, derivative, np.array([point]), points)[0])
    estimates = []
    for position, (step, x, y) in enumerate(zip(spacings, points, values, strict=True)):
        try:
            curve = Curve.from_weights(x, y, [alpha, 1 - beta])
        except ValueError as error:
            raise ValueError(
                f"steps[{position}] = {step} is too small for float64 at {point}"
            ) from error
        # These are the estimates (11) and (10) of the paper.
        first, second = nodal_derivatives(x, y)
        if corrected:
            slopes = (first[1], second[1])
        else:
            slopes = (curve(point, 1), curve(point, 2))
        estimates.append([curve(point), *slopes])
    return ConvergenceStudy(spacings, np.abs(np.array(estimates) - exact), bool(corrected))


def _checked_steps(steps: ArrayLike) -> Floats:
    column = as_column("steps", steps)
    if not column.values.size:
        raise ValueError("steps must hold at least one step")
    if not (column.values > 0).all():
        at = int((column.values > 0).argmin())
        raise ValueError(f"steps must be positive, but {column.cell(at)}")
    distinct, counts = np.unique(column.values, return_counts=True)
    if counts.max() > 1:
        raise ValueError(f"steps must be distinct, but {distinct[counts.argmax()]} is repeated")
    return column.values


def _values(name: str, function: Function, x: Floats, all_points: Floats) -> Floats:
    """Return the function's values at `x`, and raise ValueError if one is not finite.

    `all_points` are the x of the whole convergence study. A function that takes only arrays is
    called over their range.
    """
    if not callable(function):
        raise TypeError(f"{name} must be a function, not {type(function).__name__}")
    rising = np.unique(all_points)
    try:
        values = Pointwise(name, function, rising[[0, -1]], takes_arrays=False)(x)
    except Exception:  # The function may take only arrays, as one built on solve_ivp may.
        values = as_pointwise(name, function, rising)(x)
    if np.isnan(values).any():
        where = x[np.isnan(values)][0]
        raise ValueError(f"{name} must give one finite real number, but {name}({where}) does not")
    return values
