"""Legends of the ready-made figures: above the Axes, and with their labels as plain text."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure, SubFigure
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.transforms import Bbox, BboxBase

from varplot.plots.axis.text import make_literal

StyleText = Callable[[Text], None] | None
# A title whose top is lower than this share of the figure is not in the legend's way.
_TOP_OF_A_FIGURE = 0.9


class _LegendBesideTitle(Legend):
    """A legend that keeps clear of a title, until the user gives it a location or an anchor."""

    _loc_was_set = False

    def __init__(self, parent: Any, handles: Sequence[Artist], labels: list[str], **options: Any):
        super().__init__(parent, handles, labels, **options)
        self._loc_was_set = False  # Legend's constructor has called set_loc.

    def set_loc(self, loc: Any = None) -> None:
        super().set_loc(loc)
        self._loc_was_set = True

    def _was_moved(self) -> bool:
        return self._loc_was_set or super().get_bbox_to_anchor() is not self.parent.bbox


class _LegendAboveTitle(_LegendBesideTitle):
    """It stands on its Axes, or on the title if the Axes has one by the time of the draw."""

    def get_bbox_to_anchor(self) -> BboxBase:
        ax = self.axes
        anchor = super().get_bbox_to_anchor()
        if ax is None or self._was_moved():
            return anchor
        # The usual gap is dropped above a title, so that both fit into a figure's default margin.
        font_size = self.prop.get_size_in_points() * ax.figure.dpi / 72
        gap = self.borderaxespad * font_size - 0.1
        top = max([anchor.y1, *(title.get_window_extent().y1 - gap for title in _titles_of(ax))])
        # A dragged legend keeps its place as shares of this box, so the box needs a height.
        return Bbox.from_bounds(anchor.x0, top, anchor.width, anchor.height)

    def remove(self) -> None:
        ax: Any = self.axes
        if self in ax.artists:
            super().remove()
        if ax.get_legend() is self:
            ax.legend_ = None
            ax.stale = True


class _LegendBelowSuptitle(_LegendBesideTitle):
    """It stands atop its figure, or under the suptitle if there is one by the time of the draw."""

    def get_bbox_to_anchor(self) -> BboxBase:
        anchor = super().get_bbox_to_anchor()
        title = self._suptitle_box()
        if title is None:
            return anchor
        return Bbox.from_extents(anchor.x0, anchor.y0, anchor.x1, min(anchor.y1, title.y0))

    def get_tightbbox(self, renderer: RendererBase | None = None) -> Bbox | None:
        """The box includes the suptitle, since a layout makes room only for the taller one."""
        boxes = (super().get_tightbbox(renderer), self._suptitle_box())
        return Bbox.union([box for box in boxes if box is not None])

    def _suptitle_box(self) -> Bbox | None:
        """The extent of the figure's suptitle, or None if there is none in the legend's way."""
        figure: Any = self.parent
        if self._was_moved() or not figure.get_suptitle():
            return None
        lowest = figure.bbox.y0 + _TOP_OF_A_FIGURE * figure.bbox.height
        for text in figure.texts:
            if text.get_visible() and text.get_text() == figure.get_suptitle():
                box: Bbox = text.get_window_extent()
                if box.y1 > lowest and box.y0 < figure.bbox.y1:
                    return box
        return None

    def remove(self) -> None:
        figure: Any = self.parent
        if self in figure.legends:
            figure.legends.remove(self)
            figure.stale = True
        else:  # The user has added it again, as an artist.
            super().remove()


def _titles_of(ax: Any) -> list[Text]:
    """The left, the centre and the right title, as far as they show."""
    texts = {child for child in ax.get_children() if isinstance(child, Text)}
    return [title for title in texts - set(ax.texts) if title.get_visible() and title.get_text()]


def legend_above(
    parent: Axes | Figure | SubFigure,
    handles: Sequence[Artist],
    labels: list[str],
    style_text: StyleText = None,
    title: str | None = None,
) -> Legend:
    """A legend over an Axes or atop a figure, in as few rows as fit the width.

    `style_text` may restyle each label before it is measured.
    """
    options: dict[str, Any] = {"frameon": False, "handlelength": 2.6, "columnspacing": 1.2}
    stand_ins = ["."] * len(labels)
    legend: Legend
    for rows in range(1, len(labels) + 1):
        options |= {"title": title, "ncols": math.ceil(len(labels) / rows)}
        if isinstance(parent, Axes):
            room = parent.bbox.width
            options |= {"loc": "lower center", **_padding(parent)}
            legend = parent.legend_ = _LegendAboveTitle(parent, handles, stand_ins, **options)
        else:
            room = 0.92 * parent.bbox.width  # TeX's fonts, for a PGF file, run wider than these.
            options |= {"loc": "outside upper center"}
            legend = _LegendBelowSuptitle(parent, handles, stand_ins, **options)
            parent.legends.append(legend)
        _set_labels(legend, labels, style_text)
        if rows == len(labels) or legend.get_window_extent().width <= room:
            break
        legend.remove()
    return legend


def _padding(ax: Axes) -> dict[str, float]:
    """A layout takes the legend's border for its margin. Without one, that would waste room."""
    if ax.figure.figure.get_layout_engine() is None:
        return {"borderpad": 0, "borderaxespad": 0.6}
    return {"borderaxespad": 0.2}


def literal_legend(
    ax: Axes, handles: Sequence[Artist], labels: list[str], style_text: StyleText = make_literal
) -> Legend:
    """A legend within the Axes, with every label as it is."""
    legend = ax.legend(handles, ["."] * len(labels))
    _set_labels(legend, labels, style_text)
    return legend


def _set_labels(legend: Legend, labels: list[str], style_text: StyleText) -> None:
    """Labels are set afterwards, since a new legend drops those that start with "_"."""
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)
        if style_text is not None:
            style_text(text)
