"""`plot` in log space, on the matching axes."""

import functools
import itertools
from collections.abc import Callable
from typing import Any, TypeVar, cast

from matplotlib.scale import LogScale

from varplot.core.curve import is_ready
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


def _in_space(function: _Function, name: str, space: str, summary: str) -> _Function:
    """`function` with its signature and types, building in `space` and setting the scales."""

    @functools.wraps(function, assigned=("__annotations__",))
    def wrapper(*args: Any, **kwargs: Any) -> Any:
        scales = _take_scale_options(kwargs, Space.named(space))
        check_plot_keywords(name, kwargs)
        if kwargs.get("space") is None and not is_ready(args[0] if args else kwargs.get("x")):
            kwargs["space"] = space
        drawn = function(*args, **kwargs)
        ax = kwargs.get("ax") or current_axes()
        set_scales(ax, Space.named(space))
        for axis, options in scales.items():
            getattr(ax, f"set_{axis}scale")("log", **options)
        return drawn

    wrapper.__name__ = wrapper.__qualname__ = name
    wrapper.__doc__ = _DOC.format(summary)
    return cast(_Function, wrapper)


def _take_scale_options(kwargs: dict[str, Any], space: Space) -> dict[str, dict[str, Any]]:
    """Remove matplotlib's options of a log scale, such as base or basex, and check them."""
    shared = {name: kwargs.pop(name) for name in _SCALE_OPTIONS if name in kwargs}
    scales = {}
    for axis in itertools.compress("xy", space):
        own = {name: kwargs.pop(name + axis) for name in _SCALE_OPTIONS if name + axis in kwargs}
        if options := shared | own:
            LogScale(None, **options)
            scales[axis] = options
    return scales


loglog = _in_space(plot, "loglog", "loglog", "Draw the curve of log y on log x, on log-log axes.")
semilogx = _in_space(plot, "semilogx", "logx", "Draw the curve of y on log x, on a log x axis.")
semilogy = _in_space(plot, "semilogy", "logy", "Draw the curve of log y on x, on a log y axis.")
