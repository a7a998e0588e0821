"""Legends of the ready-made figures: above the Axes, and with their labels as plain text."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.transforms import Bbox, BboxBase

from varplot.plots.axis.text import make_literal

StyleText = Callable[[Text], None] | None


class _LegendAboveTitle(Legend):
    """A legend just above its Axes, or above the title if the Axes has one when it is drawn.

    Once the user gives it a location or an anchor, it is placed as any legend of an Axes is.
    """

    _loc_was_set = False

    def __init__(self, ax: Axes, handles: Sequence[Artist], labels: list[str], **options: Any):
        super().__init__(ax, handles, labels, loc="lower center", **options)
        # Reset the flag, which Legend's constructor set by calling set_loc.
        self._loc_was_set = False

    def set_loc(self, loc: Any = None) -> None:
        super().set_loc(loc)
        self._loc_was_set = True

    def get_bbox_to_anchor(self) -> BboxBase:
        ax = self.axes
        anchor = super().get_bbox_to_anchor()
        if ax is None or self._loc_was_set or anchor is not ax.bbox:
            return anchor
        # Above a title, cancel the usual gap below the legend, so that title and legend both fit
        # into a figure's default margin.
        font_size = self.prop.get_size_in_points() * ax.figure.dpi / 72
        gap = self.borderaxespad * font_size - 0.1
        top = max([anchor.y1, *(title.get_window_extent().y1 - gap for title in _titles_of(ax))])
        # Give the box a height, since a dragged legend stores its position as fractions of this
        # box.
        return Bbox.from_bounds(anchor.x0, top, anchor.width, anchor.height)

    def remove(self) -> None:
        ax: Any = self.axes
        if self in ax.artists:
            super().remove()
        if ax.get_legend() is self:
            ax.legend_ = None
            ax.stale = True


def _titles_of(ax: Any) -> list[Text]:
    """Return those of the left, centre and right titles that are visible and not empty."""
    texts = {child for child in ax.get_children() if isinstance(child, Text)}
    return [title for title in texts - set(ax.texts) if title.get_visible() and title.get_text()]


def legend_above(
    parent: Axes | Figure | SubFigure,
    handles: Sequence[Artist],
    labels: list[str],
    style_text: StyleText = None,
    title: str | None = None,
) -> Legend:
    """Add a legend above an Axes or at the top of a figure, in as few rows as fit the width.

    `style_text` may restyle each label before it is measured.
    """
    options: dict[str, Any] = {"frameon": False, "handlelength": 2.6, "columnspacing": 1.2}
    stand_ins = ["."] * len(labels)
    legend: Legend
    for rows in range(1, len(labels) + 1):
        options |= {"title": title, "ncols": math.ceil(len(labels) / rows)}
        if isinstance(parent, Axes):
            room = parent.bbox.width
            options |= _padding(parent)
            legend = parent.legend_ = _LegendAboveTitle(parent, handles, stand_ins, **options)
        else:
            # Leave some room to spare, since the fonts that TeX uses for a PGF file are wider.
            room = 0.92 * parent.bbox.width
            legend = parent.legend(handles, stand_ins, loc="outside upper center", **options)
        _set_labels(legend, labels, style_text)
        if rows == len(labels) or legend.get_window_extent().width <= room:
            break
        legend.remove()
    return legend


def _padding(ax: Axes) -> dict[str, float]:
    """Return the padding options for a legend above this Axes.

    With a layout engine, the legend's inner padding serves as the margin of the figure. Without
    one, that padding would waste room, so it is removed.
    """
    if ax.figure.figure.get_layout_engine() is None:
        return {"borderpad": 0, "borderaxespad": 0.6}
    return {"borderaxespad": 0.2}


def literal_legend(
    ax: Axes, handles: Sequence[Artist], labels: list[str], style_text: StyleText = make_literal
) -> Legend:
    """Add a legend inside the Axes. By default its labels are shown as plain text."""
    legend = ax.legend(handles, ["."] * len(labels))
    _set_labels(legend, labels, style_text)
    return legend


def _set_labels(legend: Legend, labels: list[str], style_text: StyleText) -> None:
    """Set the labels of an existing legend, since a new one drops those that start with "_"."""
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)
        if style_text is not None:
            style_text(text)
