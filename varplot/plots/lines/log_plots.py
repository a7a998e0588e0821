"""`plot` in log space, on the matching axes."""

import functools
import itertools
from collections.abc import Callable
from typing import Any, TypeVar, cast

from matplotlib.scale import LogScale

from varplot.core.curve import is_ready, unwrapped
from varplot.core.data.log_space import Space
from varplot.plots.arguments.axes import current_axes
from varplot.plots.axis.formatting import set_scales
from varplot.plots.lines.plot import check_plot_keywords, plot

_Function = TypeVar("_Function", bound=Callable[..., Any])
_SCALE_OPTIONS = ("base", "subs", "nonpositive")
_DOC = """{}

Parameters
----------
x, y, fmt, **kwargs
    As for `plot`, with `space` set to match. A ready curve or spline is drawn as it was built.
base, subs, nonpositive
    Options of the log scales, as for ``ax.loglog``.

Returns
-------
DrawnCurve or list of DrawnCurve
    As from `plot`.
"""


def _like(model: _Function) -> Callable[[Callable[..., Any]], _Function]:
    """Return a decorator that gives a function the signature and annotations of `model`.

    It also appends the sections of `_DOC` to the function's docstring.
    """

    def decorate(function: Callable[..., Any]) -> _Function:
        function.__doc__ = _DOC.format(function.__doc__)
        functools.update_wrapper(function, model, assigned=("__annotations__",))
        return cast(_Function, function)

    return decorate


@_like(plot)
def loglog(*args: Any, **kwargs: Any) -> Any:
    """Draw the curve of log y on log x, on log-log axes."""
    return _plot_in_space("loglog", "loglog", args, kwargs)


@_like(plot)
def semilogx(*args: Any, **kwargs: Any) -> Any:
    """Draw the curve of y on log x, on a log x axis."""
    return _plot_in_space("semilogx", "logx", args, kwargs)


@_like(plot)
def semilogy(*args: Any, **kwargs: Any) -> Any:
    """Draw the curve of log y on x, on a log y axis."""
    return _plot_in_space("semilogy", "logy", args, kwargs)


def _plot_in_space(name: str, space: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
    scales = _take_scale_options(kwargs, Space.named(space))
    check_plot_keywords(name, kwargs)
    first = unwrapped("x", args[0] if args else kwargs.get("x"))
    if kwargs.get("space") is None and not is_ready(first):
        kwargs["space"] = space
    drawn = plot(*args, **kwargs)
    ax = kwargs.get("ax") or current_axes()
    set_scales(ax, Space.named(space))
    for axis, options in scales.items():
        getattr(ax, f"set_{axis}scale")("log", **options)
    return drawn


def _take_scale_options(kwargs: dict[str, Any], space: Space) -> dict[str, dict[str, Any]]:
    """Remove the options of log scales, such as base or basex, from `kwargs`, and check them.

    Returns the options for each of "x" and "y" that has any.
    """
    shared = {name: kwargs.pop(name) for name in _SCALE_OPTIONS if name in kwargs}
    scales = {}
    for axis in itertools.compress("xy", space):
        own = {name: kwargs.pop(name + axis) for name in _SCALE_OPTIONS if name + axis in kwargs}
        if options := shared | own:
            LogScale(None, **options)
            scales[axis] = options
    return scales
