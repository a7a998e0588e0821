"""Triangles that show the slope of each whole order of convergence.

For each order, positions are tried along the lines of that order, starting at the smallest step:
below the line, and then above it. The triangle is drawn at the first position where

- the nearest line is clearly one of that order,
- that line has the triangle's slope there, and
- the triangle touches no line, other triangle or legend.

If there is no such position, the triangle is left out.

Distances are measured on the screen, in points, between dense samples of the outlines.
"""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.text import Annotation

from varplot.core.arrays import Floats, ranges
from varplot.render.artists.line_base import is_none
from varplot.render.paths.window import apply
from varplot.render.style.palette import neutral_color

# These are the widths to try for a triangle, and the positions to try for its left corner. Both are
# shares of the range of steps on the logarithmic x axis.
_WIDTHS = (0.17, 0.11)
_STARTS = np.arange(0.06, 0.85, 0.04)
# A triangle is first tried under all the lines of its order. Its sloping side is placed as high as
# it could be with no plotted point below its extension. Its y values are then multiplied by this.
_DROP = 0.58
# `_GAP` is the distance from a line to its triangle, in every position but the first one tried.
# `_LABEL_GAP` is the distance from a triangle to its label. Both are in points.
_GAP = 6.0
_LABEL_GAP = 3.0
# In points: the least room around a triangle, and the furthest it may be from its line.
_CLEARANCE = 1.0
_FURTHEST = 20.0
# Where a line's own slope differs by more than this from its order, a triangle would mislead.
_SLOPE_TOLERANCE = 0.35


class _Place(NamedTuple):
    """The position of a triangle: its three `corners`, in data coordinates.

    Its label is to the right if `side` is 1, and to the left if it is -1.
    """

    corners: Floats
    side: int

    @classmethod
    def under(cls, left: float, right: float, bottom: float, top: float) -> "_Place":
        return cls(np.array([(left, bottom), (right, bottom), (right, top)]), 1)

    @classmethod
    def over(cls, left: float, right: float, bottom: float, top: float) -> "_Place":
        return cls(np.array([(right, top), (left, top), (left, bottom)]), -1)

    @property
    def anchor(self) -> Floats:
        """The midpoint of the vertical side on log axes, where the label is attached."""
        return np.asarray(np.sqrt(self.corners[1]) * np.sqrt(self.corners[2]))

    def outline(self, ax: Axes, order: float) -> Floats:
        """Return samples along the triangle and the box of its label, in points on the screen."""
        triangle = _in_points(ax, self.corners[[0, 1, 2, 0]])
        size = FontProperties(size="small").get_size_in_points()
        width = 0.65 * size * len(f"{order:.0f}")
        across = self.side * (_LABEL_GAP + width * np.array([0, 1, 1, 0, 0]))
        up = 0.55 * size * np.array([-1, -1, 1, 1, -1])
        label = _in_points(ax, self.anchor[None]) + np.column_stack([across, up])
        return np.vstack([_samples(triangle), _samples(label)])


class _Triangle(Polygon):
    """A triangle that is hidden while it touches something, as it may after a resize."""

    def __init__(self, place: _Place, order: float, label: Annotation) -> None:
        super().__init__(place.corners, fill=False, linewidth=0.6)
        self._place = place
        self._order = order
        self._label_text = label
        self._lacks_room = False

    def outline(self) -> Floats:
        assert isinstance(self.axes, Axes)
        return self._place.outline(self.axes, self._order)

    def draw(self, renderer: RendererBase) -> None:
        if isinstance(self.axes, Axes) and (self.get_visible() or self._lacks_room):
            earlier = itertools.takewhile(lambda other: other is not self, _triangles_on(self.axes))
            self._lacks_room = _touches(self.axes, self.outline(), list(earlier), clearance=0.0)
            self.set_visible(not self._lacks_room)
            self._label_text.set_visible(not self._lacks_room)
        super().draw(renderer)


def make_room_for_triangles(ax: Axes, lines: Sequence[Line2D], orders: Floats) -> None:
    """Extend the limits, since the lowest triangle needs room under all the lines."""
    for order, own in _by_whole_order(lines, orders).items():
        corners = _first_place(own, order).corners
        lowest = np.nanmin([line.get_ydata() for line in own])
        ax.update_datalim(np.maximum(corners, (0, 0.25 * lowest)))
    ax.autoscale_view()


def add_triangles(ax: Axes, lines: Sequence[Line2D], orders: Floats) -> None:
    """Add a triangle for each whole order. The lines have the same rising x, on log axes."""
    for order, own in _by_whole_order(lines, orders).items():
        places = itertools.chain([_first_place(own, order)], _other_places(ax, own, order))
        place = next((place for place in places if _suits(ax, place, own, order)), None)
        if place is not None:
            _add_triangle(ax, place, order)


def _by_whole_order(lines: Sequence[Line2D], orders: Floats) -> dict[float, list[Line2D]]:
    """Group the lines by their order, rounded to a whole number.

    A line is left out if its order is not near a whole number of at least 1.
    """
    whole = np.rint(orders)
    whole[np.abs(orders - whole) > _SLOPE_TOLERANCE] = np.nan
    return {
        order: list(itertools.compress(lines, whole == order))
        for order in np.unique(whole[whole >= 1]).tolist()
    }


def _add_triangle(ax: Axes, place: _Place, order: float) -> None:
    label = ax.annotate(
        f"{order:.0f}",
        tuple(place.anchor),
        xytext=(place.side * _LABEL_GAP, 0),
        textcoords="offset points",
        ha="left" if place.side > 0 else "right",
        va="center",
        fontsize="small",
    )
    triangle = _Triangle(place, order, label)
    triangle.set_edgecolor(neutral_color(ax))
    ax.add_artist(triangle)  # Unlike add_patch, this leaves the limits alone.


def _span(steps: Floats, start: float, width: float) -> Floats:
    return np.asarray(steps[0] * (steps[-1] / steps[0]) ** np.array([start, start + width]))


def _first_place(lines: Sequence[Line2D], order: float) -> _Place:
    steps = np.asarray(lines[0].get_xdata())
    errors = np.array([line.get_ydata() for line in lines])
    span = _span(steps, _STARTS[0], _WIDTHS[0])
    # On log axes, error = factor × step**order is a straight line with the triangle's slope. Take
    # the least factor of any plotted point, so that no point lies below that line.
    factor = np.nanmin(errors / steps**order)
    heights = _DROP * factor * span**order
    return _Place.under(*span, *heights)


def _other_places(ax: Axes, lines: Sequence[Line2D], order: float) -> Iterator[_Place]:
    steps = np.asarray(lines[0].get_xdata())
    points_per_decade = np.diff(_in_points(ax, np.array([(1.0, 1.0), (10.0, 10.0)])), axis=0)[0]
    # The gap is perpendicular to the line, so a steeper line needs a larger vertical offset.
    decades = _GAP * np.hypot(1 / points_per_decade[1], order / points_per_decade[0])
    for width, start, line in itertools.product(_WIDTHS, _STARTS, lines):
        span = _span(steps, start, width)
        factors = _values_at(line, span) / span**order
        if start + width <= 1 and not np.isnan(factors).any():
            heights_below = factors.min() / 10**decades * span**order
            heights_above = factors.max() * 10**decades * span**order
            yield _Place.under(*span, *heights_below)
            yield _Place.over(*span, *heights_above)


def _values_at(line: Line2D, x: Floats) -> Floats:
    steps, errors = np.log(line.get_xydata()).T
    return np.asarray(np.exp(np.interp(np.log(x), steps, errors)))


def _suits(ax: Axes, place: _Place, own: Sequence[Line2D], order: float) -> bool:
    """Return whether a triangle for `order` may be drawn at `place`.

    `own` are the lines of that order. The triangle must lie inside the Axes, and meet the three
    conditions in the module's docstring.
    """
    outline = place.outline(ax, order)
    low, high = ax.bbox.get_points() * 72 / ax.figure.dpi
    if not ((outline > low + _CLEARANCE) & (outline < high - _CLEARANCE)).all():
        return False

    distances = {line: _distance(outline, _samples_of(line)) for line in ax.lines}
    nearest = min(own, key=lambda line: distances[line])
    to_others = min((distances[line] for line in ax.lines if line not in own), default=np.inf)
    if distances[nearest] > min(_FURTHEST, to_others / 1.5):
        return False

    if place.corners[:, 0].max() > _last_step_of_order(nearest, order):
        return False
    return not _touches(ax, outline, _triangles_on(ax), _CLEARANCE)


def _last_step_of_order(line: Line2D, order: float) -> float:
    """Return the step at which the line stops having the slope `order`, going from small to large.

    The slope may return at larger steps, but that is only chance and is ignored.
    """
    points = np.asarray(line.get_xydata())
    steps, errors = points[~np.isnan(points[:, 1])].T
    slopes = np.diff(np.log(errors)) / np.diff(np.log(steps))
    has_order = np.abs(slopes - order) <= _SLOPE_TOLERANCE
    return float(steps[np.cumprod(has_order).sum()])


def _touches(ax: Axes, outline: Floats, others: Sequence[_Triangle], clearance: float) -> bool:
    """Whether an outline comes too near a line, a marker, another triangle or the legend."""
    for line in ax.lines:
        if _distance(outline, _samples_of(line)) < clearance + line.get_linewidth() / 2 + 0.5:
            return True
        markers = _in_points(ax, np.asarray(line.get_xydata()))
        if is_none(line.get_marker()):
            radius = 0.0
        else:
            radius = line.get_markersize() / 2
        if _distance(outline, markers) < clearance + radius:
            return True
    if any(_distance(outline, other.outline()) < clearance + 1 for other in others):
        return True
    legend = ax.get_legend()
    if legend is None or not legend.get_visible():
        return False
    low, high = legend.get_window_extent().get_points() * 72 / ax.figure.dpi
    return bool(((outline > low - clearance) & (outline < high + clearance)).all(axis=1).any())


def _triangles_on(ax: Axes) -> list[_Triangle]:
    return [patch for patch in ax.patches if isinstance(patch, _Triangle)]


def _in_points(ax: Axes, data: Floats) -> Floats:
    return np.asarray(apply(ax.transData, data) * 72 / ax.figure.dpi)


def _samples_of(line: Line2D) -> Floats:
    assert line.axes is not None
    to_points = 72 / line.axes.figure.dpi
    vertices = apply(line.get_transform(), np.asarray(line.get_path().vertices)) * to_points
    return _samples(vertices) if line.get_visible() else vertices[:0]


def _samples(vertices: Floats) -> Floats:
    """Return samples along a polyline, about 1 pt apart, and at most 1000 for each segment."""
    steps = np.diff(vertices, axis=0)
    lengths = np.nan_to_num(np.hypot(*steps.T), posinf=0)
    counts = np.minimum(np.ceil(lengths), 1000).astype(int)
    shares = ranges(0, counts) / counts.repeat(counts)
    along = vertices[:-1].repeat(counts, axis=0) + shares[:, None] * steps.repeat(counts, axis=0)
    return np.vstack([along, vertices])


def _distance(outline: Floats, others: Floats) -> float:
    """Return the least distance between two sets of samples; infinity if they are far apart."""
    reach = 2 * _FURTHEST
    is_near = (others > outline.min(axis=0) - reach) & (others < outline.max(axis=0) + reach)
    offsets = outline[:, None] - others[is_near.all(axis=1)]
    return float(np.hypot(offsets[..., 0], offsets[..., 1]).min(initial=np.inf))
