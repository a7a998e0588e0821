"""The Axes of a comparison: a row for each quantity, a column for each panel."""

import math
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, FigureBase, SubFigure
from numpy.typing import NDArray

from varplot.plots.arguments.axes import axes_list, new_figure

_ROW_HEIGHT = 0.42
# This is the width of a page of text. A figure of three or more columns is at least as wide.
_PAGE_INCHES = 6.8
_LEGEND_INCHES = 0.6


def given_axes(target: object, rows: int, panels: int) -> NDArray[Any] | None:
    """Return the user's Axes as an array of shape (rows, panels), or None if none were given."""
    if target is None or isinstance(target, FigureBase):
        return None
    if isinstance(target, Axes) and rows * panels > 1:
        raise ValueError(
            f"ax is one Axes, but this layout needs {rows * panels}; "
            "pass that many, or a Figure or SubFigure"
        )
    return np.array(axes_list("ax", target, rows * panels), dtype=object).reshape(rows, panels)


def make_axes(figure: Figure | SubFigure | None, rows: int, panels: int) -> NDArray[Any]:
    """Create the Axes, in a new figure if none is given, as an array of shape (rows, panels).

    If there are too many panels to stand side by side, they wrap into bands, one under another.
    Each band has all the rows.
    """
    if panels <= 3 or (panels == 4 and rows > 1):
        columns = panels
    else:
        columns = min(math.ceil(panels / 2), 4)
    bands = math.ceil(panels / columns)
    lower_height = _ROW_HEIGHT if panels == 1 else 1.5 * _ROW_HEIGHT
    heights = [1.0] + [lower_height] * (rows - 1)
    if figure is None:
        figure = new_figure(_figure_size(columns, bands, heights))
    elif figure.figure.get_layout_engine() is None and not figure.figure.axes:
        figure.figure.set_layout_engine("constrained")
    cells = figure.add_gridspec(bands * rows, columns, height_ratios=heights * bands)
    axes = np.empty((rows, panels), dtype=object)
    for row, panel in np.ndindex(axes.shape):
        band, column = divmod(panel, columns)
        ax = figure.add_subplot(
            cells[band * rows + row, column], sharex=axes[0, 0], sharey=axes[row, 0]
        )
        lowest = row == rows - 1 and panel + columns >= panels
        ax.tick_params(labelleft=column == 0, labelbottom=lowest)
        ax.xaxis.get_offset_text().set_visible(lowest)
        ax.yaxis.get_offset_text().set_visible(column == 0)
        axes[row, panel] = ax
    return axes


def _figure_size(columns: int, bands: int, heights: list[float]) -> tuple[float, float]:
    """Return the width and the height of a new figure, in inches.

    `heights` are those of the rows of one band of panels, relative to its top row.
    """
    width, top_height = mpl.rcParams["figure.figsize"]
    if columns > 2:
        width = max(1.35 * width, _PAGE_INCHES)
    if columns > 1:
        top_height = 0.8 * width / columns + _LEGEND_INCHES / bands / sum(heights)
    height = top_height * bands * sum(heights)
    if len(heights) > 1:
        height *= 0.85  # A figure of several rows would otherwise grow very tall.
    return width, height


def make_room(axes: NDArray[Any], legend_pixels: float) -> None:
    """Move the Axes down to make room for the legend, unless constrained layout does that."""
    figure = axes[0, 0].figure
    if not figure.figure.get_constrained_layout():
        titles = 2.5 * mpl.rcParams["font.size"] * figure.dpi / 72
        top = max(1 - (legend_pixels + titles) / figure.bbox.height, 0.5)
        axes[0, 0].get_gridspec().update(top=top, hspace=0.3)
        for ax in axes.flat:
            ax.set_subplotspec(ax.get_subplotspec())
