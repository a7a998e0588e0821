"""Reference lines, scales and ticks that the ready-made figures share."""

from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.dates import (
    AutoDateFormatter,
    AutoDateLocator,
    ConciseDateFormatter,
    DateFormatter,
    MonthLocator,
)

from varplot.core.arrays import Floats
from varplot.core.curve_data import NO_JUMPS
from varplot.core.data.log_space import Space
from varplot.core.poly.piecewise import Piecewise
from varplot.render.artists.adding import add_lines
from varplot.render.artists.line import CurveLine
from varplot.render.artists.line_contents import LineData
from varplot.render.coordinates import Coordinates, Geometry
from varplot.render.style.background import is_dark

_DAYS_IN_A_MONTH = 30.4


def add_piecewise(
    ax: Axes, pieces: Piecewise, coords: Coordinates, jumps: Floats = NO_JUMPS, **style: Any
) -> CurveLine:
    """Draw pieces in one style, without markers."""
    line = CurveLine(**style)
    line.show(LineData(Geometry(pieces, coords=coords, jumps=jumps)))
    add_lines(ax, [line])
    ax.autoscale_view()
    return line


def add_truth(ax: Axes, pieces: Piecewise, coords: Coordinates) -> CurveLine:
    """Draw a true function as a pale band behind the curves that try to follow it."""
    before = pieces.ends[:-1]
    after = pieces.coefficients[0, 1:]
    jumps = np.abs(after - before) > 1e-6 * np.ptp(pieces.range)
    return add_piecewise(
        ax,
        pieces,
        coords,
        np.array([pieces.breaks[1:-1], before, after])[:, jumps],
        color="0.38" if is_dark(ax) else "0.8",
        linewidth=2.6 * mpl.rcParams["lines.linewidth"],
        linestyle="-",
        zorder=1.8,
        label="truth",
    )


def set_scales(ax: Axes, space: Space) -> None:
    """Make logarithmic the axes that `space` names, and leave the others."""
    if space.log_x and ax.get_xscale() != "log":
        ax.set_xscale("log")
    if space.log_y and ax.get_yscale() != "log":
        ax.set_yscale("log")


def shorten_date_ticks(ax: Axes) -> None:
    """Replace default date ticks, which collide on a narrow Axes."""
    defaults: tuple[type, ...] = (AutoDateFormatter,)
    if mpl.rcParams["date.converter"] == "concise":
        defaults += (ConciseDateFormatter,)
    if isinstance(ax.xaxis.get_major_formatter(), defaults):
        zone = ax.xaxis.get_units()
        locator = AutoDateLocator(tz=zone, minticks=3, maxticks=7)
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(ConciseDateFormatter(locator, tz=zone))


def show_months(axis: Axis) -> None:
    """Label the ticks with month names alone, for dates whose year means nothing."""
    months = np.ptp(axis.get_view_interval()) / _DAYS_IN_A_MONTH
    # `get_tick_space` allows three font sizes for a label, but a month's name needs only about two.
    step = next((n for n in (1, 2, 3) if months / n <= 1.5 * axis.get_tick_space()), 6)
    axis.set_major_locator(MonthLocator(bymonth=range(1, 13, step)))
    axis.set_major_formatter(DateFormatter("%b"))
