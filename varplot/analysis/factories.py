"""Telling a factory ``(x, y) -> function`` from a function of x."""

import inspect
from collections.abc import Callable

import numpy as np

from varplot.core.data.samples import Samples
from varplot.core.poly.scipy_splines import is_spline


def is_factory(method: Callable[..., object], samples: Samples) -> bool:
    """Whether this is to be called with the data's x and y, rather than evaluated at some x."""
    if not _takes(method, 1):
        return True
    if not _takes(method, 2):
        return False
    if _takes(method, 9):  # Any number of arguments, as after a decorator.
        return True
    # Only a call tells ``lambda x, y=None`` from ``lambda x, scale=2``. A factory may suit no
    # other data than the user's, so it is given their longest run.
    starts, stops = samples.runs
    run = slice(None)
    if starts.size:
        longest = np.argmax(stops - starts)
        run = slice(starts[longest], stops[longest])
    try:
        with np.errstate(all="ignore"):
            made = method(samples.x[run].copy(), samples.y[run].copy())
    except Exception:
        return False
    return callable(made) or isinstance(made, tuple) or is_spline(made)


def _takes(function: Callable[..., object], count: int) -> bool:
    """Whether the signature allows so many arguments, or is unknown."""
    if isinstance(function, np.ufunc):
        return function.nin == count
    if isinstance(function, np.vectorize):
        return _takes(function.pyfunc, count)
    try:
        signature = inspect.signature(function)
    except ValueError:
        return True
    try:
        signature.bind(*range(count))
    except TypeError:
        return False
    return True
