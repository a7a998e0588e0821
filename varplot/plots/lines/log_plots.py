"""`plot` in log space, on the matching axes."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

from varplot.core.data.log_space import Space
from varplot.plots.arguments.axes import current_axes
from varplot.plots.axis.decorations import set_scales
from varplot.plots.lines.build import is_ready
from varplot.plots.lines.plot import plot

_Function = TypeVar("_Function", bound=Callable[..., Any])
_DOC = """{}

Parameters
----------
x, y, fmt, **kwargs
    As for `plot`, with `space` set to match. A ready curve or spline is drawn as it was built.

Returns
-------
DrawnCurve or list of DrawnCurve
    As from `plot`.
"""


def _in_space(function: _Function, name: str, space: str, summary: str) -> _Function:
    """`function` with its signature and types, building in `space` and setting the scales."""

    @functools.wraps(function, assigned=("__annotations__",))
    def wrapper(*args: Any, **kwargs: Any) -> Any:
        if kwargs.get("space") is None and not is_ready(args[0] if args else kwargs.get("x")):
            kwargs["space"] = space
        drawn = function(*args, **kwargs)
        set_scales(kwargs.get("ax") or current_axes(), Space.named(space))
        return drawn

    wrapper.__name__ = wrapper.__qualname__ = name
    wrapper.__doc__ = _DOC.format(summary)
    return cast(_Function, wrapper)


loglog = _in_space(plot, "loglog", "loglog", "Draw the curve of log y on log x, on log-log axes.")
semilogx = _in_space(plot, "semilogx", "logx", "Draw the curve of y on log x, on a log x axis.")
semilogy = _in_space(plot, "semilogy", "logy", "Draw the curve of log y on x, on a log y axis.")
