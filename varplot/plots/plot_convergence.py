"""A convergence study on logarithmic axes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from varplot.analysis.convergence import ConvergenceStudy, observed_orders
from varplot.core.arrays import Floats
from varplot.plots.arguments.axes import current_axes, existing_axes
from varplot.plots.axis.text import enlarge_primes
from varplot.render.style.palette import neutral_color, series_marker, series_style

_RAW = ("$S$", "$S'$", "$S''$")
_CORRECTED = ("$S$", "corrected $S'$", "corrected $S''$")
# The triangle's share of the range of steps, and its distance below the line as a factor.
_TRIANGLE_WIDTH, _TRIANGLE_DROP = 0.17, 0.58


def plot_convergence(study: ConvergenceStudy, ax: Axes | None = None) -> Axes:
    """Draw errors against steps on log-log axes, with reference slopes and measured orders.

    The legend gives each order as measured between the two smallest steps. A triangle shows the
    nearest whole order. Errors of zero are left out.

    Parameters
    ----------
    study : ConvergenceStudy
        What `convergence` returned.
    ax : matplotlib.axes.Axes, optional
        Where to draw; the current Axes by default.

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
    ax = existing_axes(ax) or current_axes()
    ascending = np.argsort(study.steps)
    steps, errors = study.steps[ascending], study.errors[ascending]
    orders = observed_orders(steps[:2], errors[:2])[0] if steps.size > 1 else np.full(3, np.nan)
    names = _CORRECTED if study.corrected else _RAW
    draw_errors(ax, steps, errors, orders, names)
    ax.set(xlabel="step $H$", ylabel="error")
    for text in ax.legend().get_texts():
        enlarge_primes(text)
    return ax


def draw_errors(
    ax: Axes, steps: Floats, errors: Floats, orders: Floats, names: Sequence[str]
) -> list[Line2D]:
    """Add a line for each column of errors, at rising steps, labelled by name and order."""
    errors, lines = np.where(errors > 0, errors, np.nan), []
    for column, name in enumerate(names):
        label = name + (", exact" if np.isnan(errors[:, column]).all() else "")
        if np.isfinite(orders[column]):
            label += f", order {round(orders[column], 2) + 0:.2f}".replace("-", "−")
        look: dict[str, Any] = {"marker": series_marker(column), "markerfacecolor": "none"}
        lines += ax.plot(steps, errors[:, column], **look, **series_style(ax, column))
        lines[-1].set_label(label)  # Given to ax.plot, an empty one would be replaced.
    if np.isnan(errors).all() and not np.isfinite(ax.dataLim.get_points()).all():
        ax.set(xlim=(steps[0] / 2, steps[-1] * 2), ylim=(1e-17, 1))  # Nothing to scale to.
    ax.set(xscale="log", yscale="log")
    if (np.log2(steps) % 1 == 0).all():
        ax.set_xscale("log", base=2)  # Halved steps get a tick each.
    _add_triangles(ax, steps, errors, orders)
    return lines


def _add_triangles(ax: Axes, steps: Floats, errors: Floats, orders: Floats) -> None:
    """One triangle for each whole order, under the lowest line that has it."""
    span = steps[-1] / steps[0]
    left, right = steps[0] * span**0.06, steps[0] * span ** (0.06 + _TRIANGLE_WIDTH)
    whole = np.rint(orders)
    for slope in np.unique(whole[whole >= 1]):
        lowest = np.nanmin(errors[:, whole == slope] / steps[:, None] ** slope, initial=np.inf)
        bottom, top = _TRIANGLE_DROP * lowest * np.array([left, right]) ** slope
        corners = [(left, bottom), (right, bottom), (right, top)]
        ax.add_patch(Polygon(corners, fill=False, edgecolor=neutral_color(ax), linewidth=0.6))
        ax.annotate(
            f"{slope:.0f}",
            (right, np.sqrt(bottom) * np.sqrt(top)),
            xytext=(3, 0),
            textcoords="offset points",
            va="center",
            fontsize="small",
        )
    ax.autoscale_view()
