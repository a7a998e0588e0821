"""Telling a factory ``(x, y) -> function`` from a function of x.

The signature decides, unless it allows both one argument and two. That is so for the factories
``lambda x, y=None`` and ``Rbf``, and for the functions ``lambda t, scale=2`` and ``Rbf(x, y)``.
Such a callable is tried as a factory. It may work only on the user's own data, so it is given their
longest run between gaps.
"""

import inspect
from collections.abc import Callable

import numpy as np

from varplot.analysis.pointwise import Pointwise
from varplot.core.arrays import Floats
from varplot.core.data.samples import Samples
from varplot.core.poly.scipy_splines import is_spline

HOW_TO_WRITE = (
    "write a function of x as lambda t: f(t), and a factory as lambda x, y: make_function(x, y)"
)


def is_factory(method: Callable[..., object], samples: Samples) -> bool:
    """Return whether `method` is a factory ``(x, y) -> function``, rather than a function of x."""
    if not _takes(method, 1):
        return True
    if not _takes(method, 2):
        return False
    starts, stops = samples.runs_with_segments
    if not starts.size:  # There is nothing for a factory to fit.
        return not _gives_numbers(method, samples.x)
    longest = np.argmax(stops - starts)
    run = slice(starts[longest], stops[longest])
    try:
        with np.errstate(all="ignore"):
            made = method(samples.x[run].copy(), samples.y[run].copy())
    except Exception as error:
        if _gives_numbers(method, samples.x):
            return False
        reason = f"{error}. It fails both as a factory and as a function; {HOW_TO_WRITE}"
        error.args = (reason, *error.args[1:])
        raise
    if callable(made) or isinstance(made, tuple) or is_spline(made):
        return True
    # A callable that works as neither counts as a factory. Using it then raises an error that shows
    # how to write both kinds.
    return not _gives_numbers(method, samples.x)


def _gives_numbers(method: Callable[..., object], x: Floats) -> bool:
    """Return whether `method` works as a function of x, and gives real numbers.

    It is tried with the array `x`, and then with one number in the last interval of `x`.
    """
    if x.size < 2:
        return False
    near_end = (x[-2:-1] + x[-1:]) / 2
    for takes_arrays, points in ((True, x), (False, near_end)):
        try:
            Pointwise("it", method, x[[0, -1]], takes_arrays)(points)
        except Exception:
            continue
        return True
    return False


def _takes(function: Callable[..., object], count: int) -> bool:
    """Return whether the function accepts `count` positional arguments; True if that is unknown."""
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
