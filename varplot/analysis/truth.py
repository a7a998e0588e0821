"""A user's true function as cubic pieces, so that it is drawn and measured as the rest are."""

from collections.abc import Callable
from typing import Any

import numpy as np

from varplot.core.arrays import Floats
from varplot.core.data.log_space import Space
from varplot.core.poly.approximation import approximate
from varplot.core.poly.piecewise import Piecewise

_FIRST_PIECES = 512


def approximate_truth(
    truth: Any, breaks: Floats, orders: set[int], space: Space
) -> dict[int, Piecewise]:
    """Fit those of `orders` that `truth` gives: None, f, or up to three of f, f′ and f″.

    `breaks` and f are in `space`; the derivatives are the true ones, along its x.
    """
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
        nu: _approximated(function, breaks, space._replace(log_y=space.log_y and not nu))
        for nu, function in enumerate(functions)
        if function is not None and nu in orders
    }


def _approximated(function: Callable[[Any], Any], breaks: Floats, space: Space) -> Piecewise:
    breaks = np.union1d(breaks, np.linspace(breaks[0], breaks[-1], _FIRST_PIECES))
    return approximate(
        lambda u: space.of_y(_sample(function, space.x_from(u))),
        breaks,
        np.full(breaks.size - 1, 3),
    )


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
