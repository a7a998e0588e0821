"""`plot` in log space, on the matching axes."""

from typing import Any

from varplot.core.data.log_space import Space
from varplot.plots.arguments.axes import current_axes
from varplot.plots.axis.decorations import set_scales
from varplot.plots.lines.build import is_ready
from varplot.plots.lines.plot import plot


def loglog(*args: Any, **kwargs: Any) -> Any:
    """Draw the curve of log y on log x, and make both axes logarithmic.

    Parameters
    ----------
    *args, **kwargs
        As for `plot`. A ready curve or spline is drawn as it was built.

    Returns
    -------
    DrawnCurve or list of DrawnCurve
        As from `plot`.

    Examples
    --------
    >>> import varplot as vp
    >>> drawn = vp.loglog([1, 10, 100, 1000], [1, 1e-2, 1e-4, 1e-6])
    >>> drawn.curve.degrees.tolist()
    [1, 1]
    """
    return _plot_in("loglog", args, kwargs)


def semilogx(*args: Any, **kwargs: Any) -> Any:
    """Draw the curve of y on log x, and make the x axis logarithmic.

    Parameters
    ----------
    *args, **kwargs
        As for `loglog`.

    Returns
    -------
    DrawnCurve or list of DrawnCurve
        As from `plot`.
    """
    return _plot_in("logx", args, kwargs)


def semilogy(*args: Any, **kwargs: Any) -> Any:
    """Draw the curve of log y on x, and make the y axis logarithmic.

    Parameters
    ----------
    *args, **kwargs
        As for `loglog`.

    Returns
    -------
    DrawnCurve or list of DrawnCurve
        As from `plot`.
    """
    return _plot_in("logy", args, kwargs)


def _plot_in(space: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
    if kwargs.get("space") is None and not is_ready(args[0] if args else kwargs.get("x")):
        kwargs["space"] = space
    drawn = plot(*args, **kwargs)
    set_scales(kwargs.get("ax") or current_axes(), Space.named(space))
    return drawn
