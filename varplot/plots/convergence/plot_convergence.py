"""A convergence study on logarithmic axes."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from varplot.analysis.convergence import ConvergenceStudy, observed_orders
from varplot.core.arrays import Floats
from varplot.core.data.inputs import check_choice
from varplot.plots.arguments.axes import current_axes, existing_axes
from varplot.plots.axis.log_ticks import SpacedMinorFormatter
from varplot.plots.axis.text import derivative_label
from varplot.plots.convergence.triangles import add_triangles, make_room_for_triangles
from varplot.render.style.palette import series_marker, series_style

# When the y range is extended for the legend, the lines must clear it by this many points.
_LEGEND_CLEARANCE = 3.0
# The y range is extended downwards by each of these shares in turn, until the legend has room.
_EXTENSIONS = np.arange(0.08, 0.7, 0.08)


def plot_convergence(
    study: ConvergenceStudy, ax: Axes | None = None, *, triangles: bool = True
) -> Axes:
    """Draw errors against steps on log-log axes, with reference slopes and measured orders.

    The legend gives each order as measured between the two smallest steps. A triangle shows the
    nearest whole order. Errors of zero are left out.

    Parameters
    ----------
    study : ConvergenceStudy
        What `convergence` returned.
    ax : matplotlib.axes.Axes, optional
        Where to draw; the current Axes by default.
    triangles : bool, default: True
        Whether to draw the triangles. One that finds no free place beside its line is left out.

    Returns
    -------
    matplotlib.axes.Axes
        The Axes.

    Examples
    --------
    >>> import math, varplot as vp
    >>> ax = vp.plot_convergence(vp.convergence(math.exp, math.exp, math.exp, at=0))
    """
    if not isinstance(study, ConvergenceStudy):
        raise TypeError(f"study must be what convergence returned, not {type(study).__name__}")
    check_choice("triangles", triangles, (True, False))
    ax = existing_axes(ax) or current_axes()
    ascending = np.argsort(study.steps)
    steps = study.steps[ascending]
    errors = study.errors[ascending]
    if steps.size > 1:
        orders = observed_orders(steps[:2], errors[:2])[0]
    else:
        orders = np.full(3, np.nan)
    names = [derivative_label("S", nu) for nu in range(3)]
    if study.corrected:
        names[1:] = [f"corrected {name}" for name in names[1:]]
    styles = {
        name: series_style(ax, index) | {"marker": series_marker(index), "markerfacecolor": "none"}
        for index, name in enumerate(names)
    }
    lines = draw_errors(ax, steps, errors, orders, styles)
    ax.set(xlabel="step $H$", ylabel="error")
    ax.legend()
    place_legend_and_triangles(ax, lines, orders if triangles else None)
    return ax


def place_legend_and_triangles(ax: Axes, lines: Sequence[Line2D], orders: Floats | None) -> None:
    """Make room for the Axes' legend, and add triangles for the `orders` unless those are None."""
    if orders is not None:
        make_room_for_triangles(ax, lines, orders)
    _make_room_for_legend(ax, lines)
    if orders is not None:
        add_triangles(ax, lines, orders)


def _make_room_for_legend(ax: Axes, lines: Sequence[Line2D]) -> None:
    """Reduce the lower y limit until no line touches the legend, or restore it if that fails."""
    if not (ax.get_autoscaley_on() and _legend_touches(ax, lines, 0)):
        return
    # Run the figure's layout first. It usually enlarges the Axes, which may clear the legend.
    figure = ax.figure.figure
    engine = figure.get_layout_engine()
    if engine is not None:
        engine.execute(figure)
        if not _legend_touches(ax, lines, 0):
            return
    left, bottom, right, top = ax.dataLim.extents
    lower_limits = bottom * (bottom / top) ** _EXTENSIONS
    for limit in (*lower_limits, bottom):
        ax.dataLim.set_points(np.array([(left, limit), (right, top)]))
        ax.autoscale_view()
        if not _legend_touches(ax, lines, _LEGEND_CLEARANCE):
            return


def _legend_touches(ax: Axes, lines: Sequence[Line2D], clearance: float) -> bool:
    """Return whether any of the lines comes within `clearance` points of the legend's box."""
    legend = ax.get_legend()
    assert legend is not None
    ax.get_ylim()  # This settles a pending autoscale.
    box = legend.get_window_extent().padded(clearance * ax.figure.dpi / 72)
    paths = (line.get_transform().transform_path(line.get_path()) for line in lines)
    return any(path.intersects_bbox(box, filled=False) for path in paths)


def draw_errors(
    ax: Axes,
    steps: Floats,
    errors: Floats,
    orders: Floats,
    styles: Mapping[str, dict[str, Any]],
    approximate: Collection[str] = (),
) -> list[Line2D]:
    """Draw each column of `errors` against the rising `steps`, and return the lines.

    `styles` maps the name of each column to its Line2D properties. A line's label gives its name
    and its order, which reads "order about ..." for the names in `approximate`.
    """
    errors = np.where(errors > 0, errors, np.nan)
    lines = []
    for column, (name, style) in enumerate(styles.items()):
        label = name
        if np.isnan(errors[:, column]).all():
            label += ", exact"
        # Adding 0 turns a rounded order of −0 into 0. The label says "about" rather than "≈",
        # because pdflatex cannot typeset that sign in a PGF file.
        if name in approximate:
            label += f", order about {round(orders[column], 1) + 0:.1f}".replace("-", "−")
        elif np.isfinite(orders[column]):
            label += f", order {round(orders[column], 2) + 0:.2f}".replace("-", "−")
        (line,) = ax.plot(steps, errors[:, column], **style)
        # The label is set afterwards, since ax.plot would replace an empty one.
        line.set_label(label)
        lines.append(line)
    if np.isnan(errors).all() and not np.isfinite(ax.dataLim.get_points()).all():
        # Set the limits by hand, since there is no positive error for a log axis to autoscale to.
        ax.set(xlim=(steps[0] / 2, steps[-1] * 2), ylim=(1e-17, 1))

    ax.set_yscale("log")
    ax.yaxis.set_minor_formatter(SpacedMinorFormatter())
    if (np.log2(steps) % 1 == 0).all():
        ax.set_xscale("log", base=2)  # The steps are powers of two, so put the ticks there.
    else:
        ax.set_xscale("log")
        ax.xaxis.set_minor_formatter(SpacedMinorFormatter())
    return lines
