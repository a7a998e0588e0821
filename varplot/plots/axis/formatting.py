"""Reference lines, scales, ticks and legends that the ready-made figures share."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.dates import (
    AutoDateFormatter,
    AutoDateLocator,
    ConciseDateFormatter,
    DateFormatter,
    MonthLocator,
)
from matplotlib.figure import Figure, SubFigure
from matplotlib.legend import Legend
from matplotlib.text import Text

from varplot.core.arrays import Floats
from varplot.core.curve_data import NO_JUMPS
from varplot.core.data.log_space import Space
from varplot.core.poly.piecewise import Piecewise
from varplot.plots.axis.text import make_literal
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
    if isinstance(ax.xaxis.get_major_formatter(), AutoDateFormatter):
        zone = ax.xaxis.get_units()
        locator = AutoDateLocator(tz=zone, minticks=3, maxticks=7)
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(ConciseDateFormatter(locator, tz=zone))


def show_months(axis: Axis) -> None:
    """Ticks for dates that stand for the months of no particular year."""
    months = np.ptp(axis.get_view_interval()) / _DAYS_IN_A_MONTH
    # matplotlib counts three times the font size for a label, and these need about two.
    step = next((n for n in (1, 2, 3) if months / n <= 1.5 * axis.get_tick_space()), 6)
    axis.set_major_locator(MonthLocator(bymonth=range(1, 13, step)))
    axis.set_major_formatter(DateFormatter("%b"))


def legend_above(
    parent: Axes | Figure | SubFigure,
    handles: Sequence[Artist],
    labels: list[str],
    style_text: Callable[[Text], None] | None = None,
) -> Legend:
    """A legend over an Axes or atop a figure, in as few rows as fit the width.

    `style_text` may restyle each text before it is measured.
    """
    place: dict[str, Any] = {"loc": "outside upper center"}
    room = 0.92 * parent.bbox.width  # TeX's fonts, for a PGF file, run wider than these.
    if isinstance(parent, Axes):
        room = parent.bbox.width
        place = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "borderaxespad": 0.2}
    for rows in range(1, len(labels) + 1):
        legend = literal_legend(
            parent,
            handles,
            labels,
            style_text,
            ncols=math.ceil(len(labels) / rows),
            frameon=False,
            handlelength=2.6,
            columnspacing=1.2,
            **place,
        )
        if rows == len(labels) or legend.get_window_extent().width <= room:
            break
        legend.remove()
    return legend


def literal_legend(
    parent: Axes | Figure | SubFigure,
    handles: Sequence[Artist],
    labels: list[str],
    style_text: Callable[[Text], None] | None = make_literal,
    **options: Any,
) -> Legend:
    """A legend with every label as it is, where matplotlib drops one that starts with "_"."""
    legend = parent.legend(handles, ["."] * len(labels), **options)
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)
        if style_text is not None:
            style_text(text)
    return legend
