"""Labels for the data and the knots of a curve, which are placed anew at each draw.

A data point's label stands on the side of the curve on which the point lies, or above the curve if
that passes through the point. A knot's label stands on the side opposite to the next data point's.
Each label tries places on its side, the nearest first. It takes the first that lies inside the Axes
and is clear of the curves, the markers and the labels before it. If there is none, it is hidden.
So is the label of a knot that has no marker.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.cbook import normalize_kwargs
from matplotlib.text import Annotation, Text

from varplot.core.arrays import Bools, Floats, ranges
from varplot.core.path_data import PathData
from varplot.render.artists.line import CurveLine
from varplot.render.artists.line_contents import LineData
from varplot.render.coordinates import Geometry
from varplot.render.paths.trace import trace
from varplot.render.paths.view import View
from varplot.render.paths.window import apply, invert

LabelFormat = str | Callable[[int], object] | None
# The paper counts the data from 1 and the knots from 2.
_FIRST_NUMBER = {"data": 1, "knots": 2}
# In points: a data point that is nearer to the curve than this lies on it.
_ON_THE_CURVE = 1.0
# The places to try: turned from the normal by these angles, at these distances in points.
_ANGLES = np.radians([0, 30, -30, 60, -60, 85, -85])
_DISTANCES = (4.5, 7, 10)
# In points: the least room around a label, beyond the width of what it avoids.
_CLEARANCE = 1.0
# In points: what a label needs between its point and the border, besides its own size.
_ROOM_BEYOND = 7.0
_MOST_MEASURED = 20


class _Points(NamedTuple):
    """Places in data coordinates, and the curve's parameter at each; NaN if it is not drawn."""

    places: Floats
    parameters: Floats


@dataclass
class _Label:
    """`offset` is where the label was last put. It is None while the label is hidden for room."""

    text: Annotation
    kind: str
    index: int
    offset: tuple[float, float] | None = (0.0, 0.0)


class PointLabels(Artist):
    """Draws nothing, but places the labels of a line just before they are drawn."""

    def __init__(
        self, line: CurveLine, formats: dict[str, LabelFormat], properties: dict[str, Any]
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

    @property
    def texts(self) -> list[Annotation]:
        return [label.text for label in self._labels]

    def make_room(self) -> None:
        """Widen the margins of an Axes that autoscales, so that the outer labels fit."""
        ax = self._line.axes
        if not (self._labels and isinstance(ax, Axes) and ax.name == "rectilinear"):
            return
        # The longest names stand for all, since measuring a text is slow.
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
        points = {kind: _points_of(line.line_data, kind) for kind in _FIRST_NUMBER}
        normals = _normals_of_labels(points, line.line_data.geometry, view)
        is_labelled = {
            "data": np.ones(len(points["data"].places), dtype=bool),
            "knots": _have_knot_markers(line, points["knots"].places, view),
        }
        curves = [other for other in line.axes.lines if isinstance(other, CurveLine)]
        taken = np.vstack([_ink_of(curve) for curve in curves])
        for label in self._labels:
            text = label.text
            moved_by_user = label.offset is not None and tuple(text.xyann) != label.offset
            hidden_by_user = label.offset is not None and not text.get_visible()
            if moved_by_user or hidden_by_user or text.axes is None:
                continue
            box = None
            places = points[label.kind].places
            if line.get_visible() and label.index < len(places):
                text.xy = tuple(places[label.index])
                if is_labelled[label.kind][label.index]:
                    normal = normals[label.kind][label.index]
                    box = _free_box(text, normal, line, view, taken, renderer)
            text.set_visible(box is not None)
            label.offset = None
            if box is not None:
                taken = np.vstack([taken, box])
                centre = (box[:2] + box[2:]) / 2
                x, y = (centre - view.transform.transform(text.xy)) / view.point
                label.offset = (float(x), float(y))
                text.xyann = label.offset
            text.stale = False
        self.stale = False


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


def _ink_of(line: CurveLine) -> Floats:
    """Small boxes that cover a line and its markers, as rows of left, bottom, right and top."""
    if not line.get_visible():
        return np.empty((0, 4))
    view = line.view()
    point = view.point
    boxes: list[Floats] = [np.empty((0, 4))]
    if line.is_stroked():
        chords = trace(line.line_data.geometry, view, chords_only=True)
        # Each chord is sampled about once a point.
        counts = np.ceil(chords.chord_lengths() / point).astype(int) + 1
        shares = (ranges(0, counts) / np.maximum(counts - 1, 1).repeat(counts))[:, None]
        starts = chords.starts.repeat(counts, axis=0)
        samples = starts + shares * (chords.ends.repeat(counts, axis=0) - starts)
        boxes.append(_around(samples, line.get_linewidth() * point))
    for kind, look in line.look().markers.items():
        markers = line.markers_of(kind)
        centres = apply(view.transform, markers.points().at(markers.shown_with(look)))
        boxes.append(_around(centres, (look.width or 0) * point))
    return np.vstack(boxes)


def _around(centres: Floats, size: Floats | float) -> Floats:
    return np.hstack([centres - size / 2, centres + size / 2])


def _free_box(
    text: Annotation,
    normal: Floats,
    line: CurveLine,
    view: View,
    taken: Floats,
    renderer: RendererBase,
) -> Floats | None:
    """The first place for the label that touches no box that is `taken`, if there is one."""
    assert line.axes is not None
    low, high = line.axes.bbox.get_points()
    start = apply(view.transform, np.array([text.xy]))[0]
    if not ((start >= low) & (start <= high)).all():
        return None

    text.set_visible(True)  # A hidden text has no extent.
    size = np.asarray(text.get_window_extent(renderer).size)
    angles = np.arctan2(normal[1], normal[0]) + _ANGLES
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    # How far the centre must move in each direction until the point leaves the label's box.
    to_border = 1 / (np.abs(directions) / np.maximum(size / 2, 1e-9)).max(axis=1, keepdims=True)
    centres = np.vstack([start + directions * (to_border + d * view.point) for d in _DISTANCES])

    boxes = _around(centres, size + 2 * _CLEARANCE * view.point)
    inside = ((boxes[:, :2] >= low) & (boxes[:, 2:] <= high)).all(axis=1)
    wrong_side = -np.sign(normal[1 - view.along])
    inside &= _side_of(centres, line.line_data.geometry, view) != wrong_side
    around_all = np.append(boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0))
    near = taken[_overlap(around_all, taken)]
    for centre, box in zip(centres[inside], boxes[inside], strict=True):
        if not _overlap(box, near).any():
            return _around(centre, size)
    return None


def _side_of(places: Floats, geometry: Geometry, view: View) -> Floats:
    """For places on the screen: 1 above a graph, -1 below it, and 0 or NaN if neither."""
    if geometry.u is not None or not view.upright or geometry.v.is_empty:
        return np.zeros(len(places))
    u = geometry.coords.u.inverse(invert(view.transform, places)[:, view.along])
    across = 1 - view.along
    return np.asarray(np.sign(places[:, across] - view.to_screen(*geometry.at(u))[:, across]))


def _overlap(box: Floats, others: Floats) -> Bools:
    return np.asarray(((others[:, :2] < box[2:]) & (others[:, 2:] > box[:2])).all(axis=1))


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
    """On the screen: the curve's points there, and its unit normals. A graph's point upwards."""
    upwards = np.array([1.0, 0.0] if geometry.coords.swapped else [0.0, 1.0])
    if geometry.knots.size:
        step = 1e-7 * float(np.ptp(geometry.knots))
    else:
        step = 0.0
    around = parameters + step * np.array([[-1], [0], [1]])
    before, at, after = view.to_screen(*geometry.at(around))
    # At the end of a run, the curve has just one side. At a lone point it has none.
    dx, dy = (np.nan_to_num(after - at) + np.nan_to_num(at - before)).T
    normals = np.column_stack([-dy, dx])
    normals[~normals.any(axis=1)] = upwards
    normals /= np.hypot(*normals.T)[:, None]
    if geometry.u is None and view.upright:
        normals[normals @ upwards < 0] *= -1
    return at, normals
