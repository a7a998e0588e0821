"""A user's function of x, be it the truth or a method, sampled and fitted by cubic pieces."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from varplot.core.arrays import Floats
from varplot.core.curve import unwrapped
from varplot.core.data.log_space import Space
from varplot.core.poly.approximation import MOST_PIECES, approximate
from varplot.core.poly.piecewise import Piecewise

Function = Callable[[Floats], ArrayLike]
# The fit starts from this many pieces over the whole range, besides those of the data.
_FIRST_PIECES = 512
# A noisy method would be refined for ever. Refining stops at this many pieces over the whole
# range, and this many more for each data point.
_MOST_PIECES_OF_A_METHOD = 10_000
_MOST_PIECES_OF_A_POINT = 16


def approximate_truth(
    truth: object, breaks: Floats, orders: set[int], space: Space
) -> dict[int, Piecewise]:
    """Fit those of `orders` that `truth` gives: None, f, or up to three of f, f′ and f″.

    `breaks` and f are in `space`; the derivatives are the true ones, along its x.
    """
    if truth is None:
        return {}
    truth = unwrapped("truth", truth)
    functions: Any = [truth] if callable(truth) else truth
    is_short_list = isinstance(functions, list | tuple) and 1 <= len(functions) <= 3
    if not (is_short_list and all(one is None or callable(one) for one in functions)):
        raise TypeError("truth must be a function, or a tuple of it and its first two derivatives")
    fits = {}
    for nu, function in enumerate(functions):
        if function is not None and nu in orders:
            own_space = space._replace(log_y=space.log_y and not nu)
            working = in_space("truth", function, own_space)
            fits[nu] = _fitted(working, breaks, _FIRST_PIECES, MOST_PIECES)
    return fits


def approximate_method(function: Callable[[Floats], Floats], x: Floats, share: float) -> Piecewise:
    """Fit a method's function over the points `x`, which span this share of the whole range."""
    first_pieces = int(share * _FIRST_PIECES)
    most_pieces = int(share * _MOST_PIECES_OF_A_METHOD) + _MOST_PIECES_OF_A_POINT * x.size
    return _fitted(function, x, first_pieces, most_pieces)


def _fitted(
    function: Callable[[Floats], Floats], breaks: Floats, first_pieces: int, most_pieces: int
) -> Piecewise:
    breaks = np.union1d(breaks, np.linspace(breaks[0], breaks[-1], first_pieces))
    return approximate(function, breaks, np.full(breaks.size - 1, 3), most_pieces=most_pieces)


def in_space(name: str, function: Function, space: Space) -> Callable[[Floats], Floats]:
    """A function of the data's own numbers, checked, as one of the working coordinates."""
    return lambda u: space.of_y(sample(name, function, space.x_from(u)))


def sample(name: str, function: Function, x: Floats) -> Floats:
    """The function's values, checked; NaN where they are not finite."""
    with np.errstate(all="ignore"):
        try:
            values = np.asarray(function(x.flatten()))
        except (TypeError, ValueError):  # It takes one number at a time, as math.sin does.
            values = np.vectorize(function, otypes=[float])(x.ravel())
    if values.dtype.kind not in "fiub" or values.shape not in ((), (x.size,)):
        raise ValueError(
            f"{name} must give one real number for each x, but gave {values.dtype} "
            f"of shape {values.shape} for {x.size} points"
        )
    finite = np.where(np.isfinite(values), values, np.nan)
    return np.broadcast_to(finite, (x.size,)).reshape(x.shape)
