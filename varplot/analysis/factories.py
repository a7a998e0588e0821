"""Telling a factory ``(x, y) -> function`` from a function of x.

A callable that needs two arguments is a factory, and one that takes only one is a function. Some
accept both: ``lambda x, y=None`` may be a factory, while ``lambda t, scale=2`` is a function.
SciPy's class ``Rbf`` and its instances are ambiguous in the same way.

Such a callable is called with (x, y) to see whether it returns a function. The trial uses the
longest gap-free run of the user's data, since a factory may fail on made-up data.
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
    # The call with (x, y) returned no function, so try the method as a function of x. If that fails
    # too, call it a factory: using it then raises an error that shows how to write both kinds.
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
