"""A user's true function as cubic pieces, so that it is drawn and measured as the rest are."""

from collections.abc import Callable
from typing import Any

import numpy as np

from varplot.core import polynomials
from varplot.core.arrays import Floats
from varplot.core.piecewise import Piecewise

_NODES = np.array([0, 0.25, 0.75, 1])
_FIT = np.linalg.inv(np.vander(_NODES, increasing=True))
_CHECKS = np.array([0.1, 0.47])[:, None]
_FIRST_PIECES, _MOST_PIECES, _ROUNDS = 512, 200_000, 24
_RELATIVE_ERROR = 1e-12


def fit_truth(truth: Any, breaks: Floats, orders: set[int]) -> dict[int, Piecewise]:
    """Fit those of `orders` that `truth` gives: None, f, or up to three of f, f′ and f″."""
    if truth is None:
        return {}
    functions = [truth] if callable(truth) else truth
    if (
        not isinstance(functions, list | tuple)
        or not 1 <= len(functions) <= 3
        or not all(function is None or callable(function) for function in functions)
    ):
        raise TypeError("truth must be a function, or a tuple of it and its first two derivatives")
    return {
        nu: _fit(function, breaks)
        for nu, function in enumerate(functions)
        if function is not None and nu in orders
    }


def _fit(function: Callable[[Any], Any], breaks: Floats) -> Piecewise:
    """Halve pieces until they match the function; where it is not finite they become gaps."""
    breaks = np.union1d(breaks, np.linspace(breaks[0], breaks[-1], _FIRST_PIECES))
    for rounds_left in range(_ROUNDS, -1, -1):
        left, width = breaks[:-1], np.diff(breaks)
        values = _sample(function, np.minimum(left + _NODES[:, None] * width, breaks[1:]))
        coefficients = _FIT @ (values - values[0])
        coefficients[0] = values[0]
        checks = _sample(function, left + _CHECKS * width)
        error = np.abs(polynomials.evaluate(coefficients, _CHECKS) - checks).max(axis=0)
        size = np.fmax.reduce(np.abs(values), axis=None)
        # Rounding in x alone moves the function by this much.
        noise = 8 * np.abs(values[-1] - values[0]) * np.spacing(np.abs(left)) / width
        rough = error > _RELATIVE_ERROR * size + noise
        if not rounds_left or not rough.any() or breaks.size > _MOST_PIECES:
            break
        breaks = np.union1d(breaks, (left + width / 2)[rough])
    return Piecewise.from_coefficients(breaks, coefficients, np.full(left.size, 3))


def _sample(function: Callable[[Any], Any], x: Floats) -> Floats:
    with np.errstate(all="ignore"):
        try:
            values = np.asarray(function(x.ravel()))
        except (TypeError, ValueError):  # It takes one number at a time, as math.sin does.
            values = np.vectorize(function, otypes=[float])(x.ravel())
    if values.dtype.kind not in "fiub" or values.shape not in ((), (x.size,)):
        raise ValueError(
            f"truth must give one real number for each x, but gave {values.dtype} "
            f"of shape {values.shape} for {x.size} points"
        )
    finite = np.where(np.isfinite(values), values, np.nan)
    return np.broadcast_to(finite, (x.size,)).reshape(x.shape)
