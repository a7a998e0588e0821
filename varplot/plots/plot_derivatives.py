"""The curve and its two derivatives, stacked."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from varplot.analysis.functions import approximate_truth
from varplot.core.build import build_curves
from varplot.core.curve import Curve, curve_from, unwrapped
from varplot.core.options import SpaceName
from varplot.plots.arguments.axes import axes_list, new_figure
from varplot.plots.axis.formatting import add_truth, set_scales, shorten_date_ticks
from varplot.plots.axis.legends import legend_above
from varplot.plots.axis.text import derivative_label
from varplot.plots.lines.handle import DrawnCurve
from varplot.plots.lines.plot import check_plot_keywords, plot


def plot_derivatives(
    curve: Curve | DrawnCurve,
    truth: Any = None,
    *,
    axes: Iterable[Axes] | None = None,
    space: SpaceName | None = None,
    **plot_kwargs: Any,
) -> tuple[Axes, Axes, Axes]:
    """Draw S, S′ and S″ above one another on a shared x.

    The markers of the lower two are the nodal estimates, as `nodal_derivatives` gives them.

    Parameters
    ----------
    curve : Curve or DrawnCurve
        The curve. On dates, derivatives are per day.
    truth : callable or tuple of callable, optional
        The true function, or ``(f, df, d2f)``; any of these may be None.
    axes : sequence of three matplotlib.axes.Axes, optional
        Where to draw; a new figure by default.
    space : {"linear", "logx", "logy", "loglog"}, optional
        Build the curve again in this space. The axes of x and of S follow the curve's space; the
        derivatives are the true ones, on linear axes.
    **plot_kwargs
        Passed to `plot` for all three. With ``along="y"`` they stand side by side.

    Returns
    -------
    tuple of matplotlib.axes.Axes
        The Axes of S, S′ and S″.

    Examples
    --------
    >>> import numpy as np, varplot as vp
    >>> x = np.linspace(0, 6, 13)
    >>> top, middle, bottom = vp.plot_derivatives(vp.Curve(x, np.sin(x)), truth=(np.sin, np.cos))
    """
    curve = unwrapped("curve", curve)
    if not isinstance(curve, Curve):
        raise TypeError(f"curve must be a varplot.Curve, not {type(curve).__name__}")
    check_plot_keywords("plot_derivatives", plot_kwargs)
    for name in ("ax", "nu"):
        if name in plot_kwargs:
            raise TypeError(f"plot_derivatives sets {name} itself; give three Axes as axes=")
    built = curve._data
    upright = plot_kwargs.get("along") == "y"
    if space is not None:
        options = replace(built.options.drawn_as(plot_kwargs.get("along")), space=space)
        replace(options, knots=None, tolerance=None).checked()
        (built,) = build_curves([built.samples], options)
        curve = curve_from(built)
    reach = built.drawn_points.x[[0, -1]]
    truths = approximate_truth(truth, built, reach, {0, 1, 2})
    given = None if axes is None else axes_list("axes", axes, 3)
    # A trial plot on a scratch figure raises any error before a real figure is drawn on or opened.
    plot(curve, nu=2, ax=Figure().add_subplot(), **plot_kwargs)
    given = given or _new_axes(upright)
    top, middle, bottom = given
    shared, values = "yx" if upright else "xy"
    for nu, ax in enumerate(given):
        siblings = getattr(ax, f"get_shared_{shared}_axes")().get_siblings(ax)
        if len(siblings) == 1 and ax is not top:
            getattr(ax, f"share{shared}")(top)
        (line,) = plot(curve, nu=nu, ax=ax, **plot_kwargs)
        if nu in truths:
            add_truth(ax, truths[nu], line.line_data.geometry.coords)
        scales = built.space._replace(log_y=built.space.log_y and not nu)
        set_scales(ax, scales.swapped if upright else scales)
        getattr(ax, f"set_{values}label")(derivative_label("S", nu))
    outer = top.yaxis if upright else bottom.xaxis
    if built.samples.x_unit.kind not in ("dates", "durations"):
        outer.set_label_text(outer.get_label_text() or f"${shared}$")
    shorten_date_ticks(bottom)
    entries = _legend_entries(given)
    if entries:
        legend_above(middle if upright else top, list(entries.values()), list(entries))
    return top, middle, bottom


def _new_axes(upright: bool) -> list[Axes]:
    """Return three Axes in a new figure: one above another, or side by side if `upright`."""
    width, height = mpl.rcParams["figure.figsize"]
    if upright:
        figure = new_figure((1.45 * width, height))
        grid = figure.subplots(1, 3, sharey=True)
    else:
        figure = new_figure((width, 1.45 * height))
        grid = figure.subplots(3, sharex=True)
    figure.align_labels()
    return list(np.ravel(grid))


def _legend_entries(axes: list[Axes]) -> dict[str, Any]:
    """Return one legend handle for each distinct label on these Axes.

    The data and the nodal estimates look alike, so they share one entry.
    """
    entries: dict[str, Any] = {}
    for ax in axes:
        for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
            if label in ("data", "nodal estimates"):
                label = "data, estimates"
            entries.setdefault(label, handle)
    return entries
