"""Labels for the data and the knots of a curve, which are placed anew at each draw.

A data point's label stands on the side of the curve on which the point lies, or above the curve if
that passes through the point. A knot's label stands on the side opposite to the next data point's.

1. Each label in turn takes a free place that is nearer to its own marker than to any other.
2. Each label that found none takes a free place further away, with a leader line to its marker.
3. The remaining labels are hidden. So is the label of a knot that has no marker.

`label_placement.py` searches for the places.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D
from matplotlib.text import Annotation, Text
from matplotlib.transforms import IdentityTransform

from varplot.core.arrays import Bools, Floats, ranges
from varplot.core.path_data import PathData
from varplot.plots.lines.label_placement import (
    CLEARANCE,
    FreeSpace,
    Place,
    Target,
    boxes_around,
    leader_ends,
)
from varplot.plots.lines.plotted_line import PlottedLine
from varplot.render.artists.line import CurveLine
from varplot.render.artists.line_contents import LineData
from varplot.render.coordinates import Geometry
from varplot.render.paths.trace import trace
from varplot.render.paths.view import View, point_of
from varplot.render.paths.window import apply, invert

LabelFormat = str | Callable[[int], object] | None
# The paper counts the data from 1 and the knots from 2.
_FIRST_NUMBER = {"data": 1, "knots": 2}
# In points: a data point that is nearer to the curve than this lies on it.
_ON_THE_CURVE = 1.0
# The width of a leader line, in points.
_LEADER_WIDTH = 0.4
# In points: the room that a label needs between its point and the Axes' edge, besides its size.
_ROOM_BEYOND = 7.0
_MOST_MEASURED = 20


class _Points(NamedTuple):
    """Points in data coordinates, NaN if they are not drawn, and the curve's parameter at each."""

    places: Floats
    parameters: Floats


@dataclass
class _Label:
    """The label of the data point or knot with this `index`.

    `offset` is where the label was last put, in points; None while it is hidden for lack of room.
    `leader_gap` is the distance in points from the point to the tip of the leader line; None if the
    label has no leader.
    """

    text: Annotation
    kind: str
    index: int
    offset: tuple[float, float] | None = (0.0, 0.0)
    leader_gap: float | None = None

    @property
    def is_automatic(self) -> bool:
        """Whether the user has neither moved, hidden nor removed the label."""
        if self.text.axes is None:
            return False
        if self.offset is None:
            return True
        return self.text.get_visible() and tuple(self.text.xyann) == self.offset

    def hide(self) -> None:
        self.offset = self.leader_gap = None
        self.text.set_visible(False)
        self.text.stale = False

    def show(self, place: Place, position: Floats, point: float) -> None:
        """Show the label at `place`. `position` is the labelled point, in screen coordinates."""
        x, y = ((place.centre - position) / point).tolist()
        self.offset = self.text.xyann = (x, y)
        self.leader_gap = None if place.leader_gap is None else place.leader_gap / point
        self.text.set_visible(True)
        self.text.stale = False


class _Leaders(Artist):
    """Draws the leader lines of labels, each in the colour of its text.

    An Annotation's own arrow is not used, since it would count in the extent of the label.
    """

    def __init__(self, line: CurveLine, labels: list[_Label]) -> None:
        super().__init__()
        zorder = max((label.text.get_zorder() for label in labels), default=Text.zorder)
        self.set(zorder=zorder, in_layout=False)
        self._line = line
        self._labels = labels

    def draw(self, renderer: RendererBase) -> None:
        point = point_of(renderer)
        for label in self._labels:
            text = label.text
            if label.leader_gap is None or text.axes is None or not text.get_visible():
                continue
            position = self._line.get_transform().transform(text.xy)
            box = text.get_window_extent(renderer).padded(CLEARANCE * point)
            centre = box.get_points().mean(axis=0)
            ends = leader_ends(position, label.leader_gap * point, centre, np.asarray(box.size))
            leader = Line2D(*ends.T, transform=IdentityTransform(), snap=False, marker="none")
            leader.set(color=text.get_color(), alpha=text.get_alpha(), solid_capstyle="butt")
            leader.set(linewidth=_LEADER_WIDTH, linestyle="-")
            leader.draw(renderer)
        self.stale = False


class PointLabels(Artist):
    """Draws nothing, but places the labels of a line just before they are drawn.

    It adds the artist that draws their leader lines to the line's Axes.
    """

    def __init__(
        self, line: PlottedLine, formats: dict[str, LabelFormat], properties: dict[str, Any]
    ) -> None:
        super().__init__()
        self.set(zorder=-np.inf, in_layout=False)
        self._line = line
        self._labels = []
        # A label stays inside the Axes, so it takes no part in the layout.
        style = {"ha": "center", "va": "center", "in_layout": False, "clip_on": False}
        transform = line.get_transform()
        for kind, label_format in formats.items():
            if label_format is None:
                continue
            places = _points_of(line.line_data, kind).places
            for index in np.flatnonzero(~np.isnan(places).any(axis=1)).tolist():
                name = _name(kind, label_format, index + _FIRST_NUMBER[kind])
                text = Annotation(name, places[index], (0, 0), transform, "offset points")
                text.update(style | normalize_kwargs(properties, Annotation))
                self._labels.append(_Label(text, kind, index))
        assert line.axes is not None
        line.attached += (line.axes.add_artist(_Leaders(line, self._labels)),)

    @property
    def texts(self) -> list[Annotation]:
        return [label.text for label in self._labels]

    def make_room(self) -> None:
        """Widen the margins of an Axes that autoscales, so that the outer labels fit."""
        ax = self._line.axes
        if not (self._labels and isinstance(ax, Axes) and ax.name == "rectilinear"):
            return
        # Only the longest names are measured, since measuring a text is slow.
        longest = sorted(self.texts, key=lambda text: len(text.get_text()))[-_MOST_MEASURED:]
        sizes = np.array([Text.get_window_extent(text).size for text in longest])
        room = sizes.max(axis=0) + _ROOM_BEYOND * ax.figure.dpi / 72
        needed = room / np.maximum(ax.bbox.size - 2 * room, 2 * room)
        x_margin, y_margin = np.maximum(ax.margins(), needed).tolist()  # type: ignore[arg-type]
        if ax.get_autoscalex_on():
            ax.set_xmargin(x_margin)
        if ax.get_autoscaley_on():
            ax.set_ymargin(y_margin)

    def draw(self, renderer: RendererBase) -> None:
        """Move each label to its point, and give it a free place or hide it."""
        line = self._line
        assert isinstance(line.axes, Axes)
        view = line.view()
        labels = [label for label in self._labels if label.is_automatic]
        targets = self._targets(labels, view, renderer)
        space = _free_space(line.axes, view.point)
        for label in labels:
            label.hide()

        for search in (space.place_beside, space.place_with_leader):
            for label, target in targets:
                if label.offset is None and (place := search(target)) is not None:
                    label.show(place, target.position, view.point)
        self.stale = False

    def _targets(
        self, labels: list[_Label], view: View, renderer: RendererBase
    ) -> list[tuple[_Label, Target]]:
        """Move the labels to their points, and return those that should show, with their sizes."""
        line = self._line
        assert line.axes is not None
        if not line.get_visible():
            return []
        geometry = line.line_data.geometry
        points = {kind: _points_of(line.line_data, kind) for kind in _FIRST_NUMBER}
        normals = _normals_of_labels(points, geometry, view)
        has_knot_marker = _have_knot_markers(line, points["knots"].places, view)
        low, high = line.axes.bbox.get_points()
        heights = partial(_heights, geometry, view)

        targets = []
        for label in labels:
            places = points[label.kind].places
            if label.index >= len(places):
                continue
            label.text.xy = tuple(places[label.index])
            position = apply(view.transform, places[[label.index]])[0]
            is_in_view = ((position >= low) & (position <= high)).all()
            if not is_in_view or (label.kind == "knots" and not has_knot_marker[label.index]):
                continue
            label.text.set_visible(True)  # A hidden text has no extent.
            size = np.asarray(label.text.get_window_extent(renderer).size)
            normal = normals[label.kind][label.index]
            targets.append((label, Target(position, normal, size, heights)))
        return targets


def _name(kind: str, label_format: LabelFormat, number: int) -> str:
    if callable(label_format):
        return str(label_format(number))
    if isinstance(label_format, str):
        with suppress(TypeError, ValueError):
            return label_format % number
    raise ValueError(
        f'{kind} must be a format with one place for the number, such as "$F_{{%d}}$", '
        f"a function of the number, or None, not {label_format!r}"
    )


def _points_of(line_data: LineData, kind: str) -> _Points:
    """All data points or all knots, in the order in which they are numbered."""
    geometry = line_data.geometry
    built = line_data.built
    curve = line_data.curve
    if kind == "knots":
        if curve is None:
            parameters = geometry.knots
        else:
            parameters = curve.pieces.breaks[curve.own_knots]
        places = geometry.coords.to_data(*geometry.at(parameters))
    elif built is None:  # A spline has no data.
        return _Points(np.empty((0, 2)), np.empty(0))
    else:
        marked = line_data.all_data_points()
        places = (marked.centres or marked).at(slice(None))
        if isinstance(built, PathData):
            parameters = built.t
        else:
            parameters = built.space.of_x(built.samples.x)
    if line_data.between is not None:
        is_drawn = ~np.isnan(geometry.v(parameters))
        places = np.where(is_drawn[:, None], places, np.nan)
    return _Points(places, parameters)


def _have_knot_markers(line: CurveLine, places: Floats, view: View) -> Bools:
    """Whether a knot marker shows at each of these places."""
    look = line.look().markers.get("knots")
    if look is None:
        return np.zeros(len(places), dtype=bool)
    marked = apply(view.transform, line.markers_of("knots").marked_places(look))
    offsets = apply(view.transform, places)[:, None] - marked
    return np.asarray((np.abs(offsets).max(axis=2) < 0.01 * view.point).any(axis=1))


def _free_space(ax: Axes, point: float) -> FreeSpace:
    """The room that the curves of an Axes and their markers leave for labels."""
    curves: list[Floats] = [np.empty((0, 4))]
    markers = [np.empty((0, 3))]
    for line in ax.lines:
        if not (isinstance(line, CurveLine) and line.get_visible()):
            continue
        view = line.view()
        if line.is_stroked():
            curves.append(_boxes_along(line, view))
        for kind, look in line.look().markers.items():
            own = line.markers_of(kind)
            centres = apply(view.transform, own.points().at(own.shown_with(look)))
            markers.append(np.insert(centres, 2, (look.width or 0) * point, axis=1))
    return FreeSpace(ax.bbox.get_points().ravel(), np.vstack(curves), np.vstack(markers), point)


def _boxes_along(line: CurveLine, view: View) -> Floats:
    """Boxes as wide as the line, about one point apart, that cover its curve on the screen."""
    chords = trace(line.line_data.geometry, view, chords_only=True)
    counts = np.ceil(chords.chord_lengths() / view.point).astype(int) + 1
    shares = (ranges(0, counts) / np.maximum(counts - 1, 1).repeat(counts))[:, None]
    starts = chords.starts.repeat(counts, axis=0)
    samples = starts + shares * (chords.ends.repeat(counts, axis=0) - starts)
    return boxes_around(samples, line.get_linewidth() * view.point)


def _heights(geometry: Geometry, view: View, places: Floats) -> Floats:
    """Return the offset of each screen position in `places` from the curve above or below it.

    The offset is a vector on the screen. It is NaN where the curve is not defined, and 0 if the
    curve is a parametric path.
    """
    heights = np.zeros_like(places)
    if geometry.u is None and view.upright and not geometry.v.is_empty:
        u = geometry.coords.u.inverse(invert(view.transform, places)[:, view.along])
        across = 1 - view.along
        heights[:, across] = places[:, across] - view.to_screen(*geometry.at(u))[:, across]
    return heights


def _normals_of_labels(
    points: dict[str, _Points], geometry: Geometry, view: View
) -> dict[str, Floats]:
    """For each data point and each knot, the unit vector on the screen towards its label."""
    data = points["data"]
    knots = points["knots"]
    on_curve, data_normals = _normals(geometry, data.parameters, view)
    misses = ((apply(view.transform, data.places) - on_curve) * data_normals).sum(axis=1)
    sides = np.where(misses < -_ON_THE_CURVE * view.point, -1, 1)

    _, knot_normals = _normals(geometry, knots.parameters, view)
    following = data.parameters.searchsorted(knots.parameters)
    opposite = -np.append(sides, 1)[following]
    return {"data": data_normals * sides[:, None], "knots": knot_normals * opposite[:, None]}


def _normals(geometry: Geometry, parameters: Floats, view: View) -> tuple[Floats, Floats]:
    """Return the curve's points at these parameters, and its unit normals there, on the screen.

    The normals of a graph point towards greater values.
    """
    upwards = np.array([1.0, 0.0] if geometry.coords.swapped else [0.0, 1.0])
    if geometry.knots.size:
        step = 1e-7 * float(np.ptp(geometry.knots))
    else:
        step = 0.0
    around = parameters + step * np.array([[-1], [0], [1]])
    before, at, after = view.to_screen(*geometry.at(around))
    # Take the tangent from a small step to each side. Beside a gap or at an end of the curve, one
    # step is NaN and counts as zero. At an isolated point both are.
    dx, dy = (np.nan_to_num(after - at) + np.nan_to_num(at - before)).T
    normals = np.column_stack([-dy, dx])
    normals[~normals.any(axis=1)] = upwards
    normals /= np.hypot(*normals.T)[:, None]
    if geometry.u is None and view.upright:
        normals[normals @ upwards < 0] *= -1
    return at, normals
