"""Whether segments, knots and data points can be told apart in a view."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.transforms import Transform

from varplot.core.arrays import Floats, Ints
from varplot.render.artists.marker_positions import Points
from varplot.render.coordinates import Coordinates, Geometry
from varplot.render.paths.view import View, clipped_to, padded
from varplot.render.paths.window import apply

if TYPE_CHECKING:
    from varplot.render.artists.line import CurveLine
    from varplot.render.artists.markers import Kind

# So few markers always show, and twice as many segments are always coloured.
FEW = 12
# In points: narrower segments read as speckle rather than as colours.
_NARROW = 2.0
# The room that a marker wants, in its own widths. Knots want enough to leave before the data do.
ROOM = {"data": 1.1, "knots": 3.4}
_SHARES = np.linspace(0, 1, 33)[1::2]
_SAMPLED = 256
# So many markers in view are a crowd, whatever their size. So few are not worth sifting first.
_MANY, _NOT_SIFTED = 50_000, 2_000


class Crowding:
    """Whether a line's segments and markers lack room in one view. It keeps its answers."""

    def __init__(self, line: "CurveLine", view: View) -> None:
        self.view, self._line = view, line
        self._known: dict[str, bool] = {}

    def of_segments(self) -> bool:
        if "segments" not in self._known:
            self._known["segments"] = _segments_are_narrow(self._line.line_data.geometry, self.view)
        return self._known["segments"]

    def of_markers(self, kind: "Kind") -> bool:
        """The markers need not have been made yet."""
        if kind not in self._known:
            line = self._line
            if kind in line.made_markers:
                crowded = line.made_markers[kind].inside(unless_crowded=True) is None
            elif kind == "knots":
                crowded = self.rules_out_knots()
            else:
                style = line.auto_markers[kind]
                size = style["markersize"] + style["markeredgewidth"]
                crowded = self.in_view(line.line_data.data_points, size, ROOM[kind]) is None
            self._known[kind] = crowded
        return self._known[kind]

    def rules_out_knots(self) -> bool:
        """Knots leave before the data do. Both tests are cheap beside finding their places."""
        return (self._line.marks_data() and self.of_markers("data")) or self.of_segments()

    def in_view(self, points: Points, size: float, room: float | None) -> Ints | None:
        """Where markers of this `size` can be seen; None if they lack their `room`."""
        # A graph has a point for every second segment at least, so this spares measuring them.
        dense = points.rising is not None and size > 2 * _NARROW and points.x.size > 8 * FEW
        if room is not None and dense and self.of_segments():
            return None
        if points.centres is not None:
            if self.in_view(points.centres, size, room) is None:
                return None
            room = None
        return _points_in_view(
            self._line, self.view.transform, points, size * self._line.point_size, room
        )


def _segments_are_narrow(geometry: Geometry, view: View) -> bool:
    """Whether, over most of the curve, the segments are too short to show their colours."""
    knots = geometry.knots
    if knots.size <= 2 * FEW:
        return False
    if geometry.u is None and view.upright:
        start, stop = view.window(knots)
        if not start < stop:
            return False
        if view.matrix is None:
            positions = view.edges(knots, view.box.size[view.along] / _SAMPLED)
        else:
            positions = start + _SHARES * (stop - start)
        index = knots[1:-1].searchsorted(positions)
        starts, stops = geometry.v.domain
        if starts.size > 1:  # A gap is no segment.
            index = index[positions <= stops[starts.searchsorted(positions, "right") - 1]]
        if not index.size or index[-1] - index[0] < 2 * FEW:
            return False
        if view.matrix is not None:
            lengths = (knots[1:][index] - knots[index]) * abs(view.matrix[view.along, 0])
        else:
            ends = knots[np.array([index, index + 1])]
            middle = np.full_like(ends, np.mean(np.clip(view.v_range, -300, 1e300)))
            screen = view.to_screen(ends, middle)[..., view.along]
            lengths = np.abs(screen[1] - screen[0])
    else:
        index = np.arange(0, knots.size - 1, knots.size // _SAMPLED + 1)
        screen = view.to_screen(*geometry.at(knots[np.array([index, index + 1])]))
        lengths = np.hypot(*(screen[1] - screen[0]).T)
        lengths = lengths[~np.isnan(lengths)]
    return bool(2 * np.count_nonzero(lengths < _NARROW * view.point) > lengths.size)


def _points_in_view(
    line: Line2D, transform: Transform, points: Points, width: float, room: float | None
) -> Ints | None:
    """The points at which markers `width` across can be seen; None if they lack their `room`."""
    visible, near = clipped_to(line), None
    if points.x.size > _NOT_SIFTED:
        view = View.of(line, Coordinates(), [padded(visible, width), visible], 1.0, raster=True)
        near = _within_ranges(points, view, np.inf if room is None else _MANY)
        if near is None:
            return None
    places = points.at(slice(None) if near is None else near)
    x, y = apply(transform, places).T
    (left, bottom), (right, top) = visible.get_points().tolist()
    across, up = (
        (x >= left - width) & (x <= right + width),
        (y >= bottom - width) & (y <= top + width),
    )
    inside = (across & up).nonzero()[0]
    advancing = points.rising if transform.is_separable else None
    if room is not None and _markers_crowd(x[inside], y[inside], room * width, advancing):
        return None
    return inside if near is None else np.asarray(near[inside])


def _within_ranges(points: Points, view: View, most: float) -> Ints | None:
    """The points that may be in view, unless they are more than `most`."""
    if points.rising is None:
        (left, right), (bottom, top), x, y = view.u_range, view.v_range, points.x, points.y
        near = np.flatnonzero((x >= left) & (x <= right) & (y >= bottom) & (y <= top))
        return None if near.size > most else near
    values, (low, high) = ((points.x, view.u_range), (points.y, view.v_range))[points.rising]
    start, stop = values.searchsorted(low), values.searchsorted(high, "right")
    return None if stop - start > most else np.arange(start, stop)


def _markers_crowd(x: Floats, y: Floats, size: float, along: int | None) -> bool:
    """Whether markers `size` across, in order along the curve, would run into one another.

    `along` is the screen coordinate in which they advance, if there is one.
    """
    if x.size <= FEW:
        return False
    steps = np.hypot(x[1:] - x[:-1], y[1:] - y[:-1])
    touching = np.count_nonzero(steps < size) / steps.size
    if along is None:
        return bool(touching > 1 / 4)
    # A few close pairs among uneven data are no crowd; the same pairs among dense data begin one.
    spacing = abs(y[-1] - y[0] if along else x[-1] - x[0]) / steps.size
    return bool(touching > 1 / 2 or spacing < size * (1 if touching else 1 / 2))
