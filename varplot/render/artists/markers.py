"""Markers for the data and the knots. Their line owns them and draws them."""

from typing import Any, Literal

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist, allow_rasterization
from matplotlib.backend_bases import MouseEvent, RendererBase
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from varplot.core.arrays import Floats, Ints
from varplot.render.artists.crowding import FEW, NARROW, markers_crowd
from varplot.render.artists.line_base import SharedDataLine, has_marker
from varplot.render.artists.marker_positions import XY, Points
from varplot.render.coordinates import Coordinates
from varplot.render.paths.view import View
from varplot.render.style.legend_keys import offer_keys

Kind = Literal["data", "knots"]
MARKER_PROPERTIES = (
    "marker",
    "fillstyle",
    "markersize",
    "markeredgewidth",
    "markeredgecolor",
    "markerfacecolor",
    "markerfacecoloralt",
    "markevery",
)
# So many in view are a crowd, whatever their size.
_MANY = 50_000
# Beyond this, the path that sets limits and steers the legend keeps only the outermost.
_LONGEST_PATH = 2_000
# The room that a marker wants, in its own widths. Knots want enough to leave before the data do.
DATA_ROOM, KNOT_ROOM = 1.1, 3.4


class Markers(SharedDataLine):
    """A Line2D to style, hide or pick, that is not among the Axes' lines.

    With `auto`, the markers hide while they have less than their `room`; the lone points stay.
    """

    label_was_set = _in_turn = _constructed = False
    _rotation: Any = None

    def __init__(self, owner: Any, kind: Kind) -> None:
        self.owner, self.kind, self.auto = owner, kind, True
        self.room = DATA_ROOM if kind == "data" else KNOT_ROOM
        self.own_points: Points | None = None
        self._layer: Artist | None = None
        style: dict[str, Any] = {"linestyle": "none", "color": owner.get_color()}
        size, edge = mpl.rcParams["lines.markersize"], mpl.rcParams["lines.markeredgewidth"]
        if kind == "knots":
            style |= {"marker": "D", "markersize": 0.55 * size, "markeredgewidth": 0}
        super().__init__([], [], **style)
        if not has_marker(self):
            self.make_hollow("o")
            self.set_markeredgewidth(0.9 * (edge or 1.0))
        Artist.set_label(self, "_nolegend_")
        self.stale_callback, self._constructed = _tell_owner, True

    @property
    def axes(self) -> Any:
        return self.owner.axes

    @axes.setter
    def axes(self, _: Any) -> None:
        """They are wherever their line is."""

    def set_marker(self, marker: Any) -> None:
        super().set_marker(marker)
        self._rotation = marker.get_user_transform() if isinstance(marker, MarkerStyle) else None

    def set_fillstyle(self, fs: Any) -> None:
        self.set_marker(MarkerStyle(self.get_marker(), fs, self._rotation))

    @property
    def marker_style(self) -> MarkerStyle:
        """Line2D has no getter for this, and its marker alone leaves out a rotation."""
        return MarkerStyle(self.get_marker(), self.get_fillstyle(), self._rotation)

    def make_hollow(self, marker: str) -> None:
        """A hollow marker shows the curve passing by, and a knot pinned to the point."""
        self.set_marker(marker)
        self.set_markersize(0.92 * mpl.rcParams["lines.markersize"])
        self.set_markerfacecolor("none")

    def points(self) -> Points:
        line_data = self.owner.line_data
        return self.own_points or (
            line_data.data_points if self.kind == "data" else line_data.knot_points
        )

    def given(self) -> XY:
        return self.points().as_given()

    def set_data(self, *args: Any) -> None:
        """Mark other points, until the line's data change."""
        if self._constructed:
            plain = Line2D(*(args[0] if len(args) == 1 else args))
            plain.axes = self.axes
            self.own_points, self.stale = Points(*np.asarray(plain.get_xydata()).T), True

    def set_xdata(self, x: Any) -> None:
        self.set_data(x, self.get_ydata())

    def set_ydata(self, y: Any) -> None:
        self.set_data(self.get_xdata(), y)

    def set_label(self, s: object) -> None:
        """Name the markers in a legend, in place of their key."""
        super().set_label(s)
        self.label_was_set = True
        if self.axes is not None:
            offer_keys(self.axes)

    def set_zorder(self, level: float) -> None:
        super().set_zorder(level)
        self.drop_layer()
        if level != self.owner.get_zorder() and self.axes is not None:
            self._layer = self.axes.add_artist(_Layer(self))

    def remove(self) -> None:
        self.drop_layer()
        self.set_visible(False)

    def extent_points(self) -> Floats:
        """Few points that have the markers' extent."""
        if not self.get_visible():
            return np.empty((0, 2))
        points = self.points()
        return points.at(points.outermost if points.x.size > _LONGEST_PATH else slice(None))

    def get_path(self) -> Path:
        return Path(self.extent_points())

    def get_window_extent(self, renderer: RendererBase | None = None) -> Bbox:
        return self._placed_proxy(self.extent_points()).get_window_extent()

    def contains(self, mouseevent: MouseEvent) -> tuple[bool, dict[Any, Any]]:
        """Whether the event is on a marker; ``ind`` holds the rows as they were given."""
        index, points = self.shown(), self.points()
        hit, details = self._placed_proxy(points.at(index)).contains(mouseevent)
        rows = index if points.rows is None else points.rows[index]
        return hit, {"ind": np.sort(rows[details["ind"]])} if hit else {}

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        """Blitting may draw them by themselves, unless their animated line just has."""
        index = self.shown()
        if self.kind == "data":
            self.owner.sync_legend_marker(in_view=bool(index.size))
        if index.size and (self._in_turn or self.get_animated() or not self.owner.get_animated()):
            whole = self.get_markevery() is not None or self.get_linestyle() != "None"
            line = self._placed_proxy(self.get_xydata() if whole else self.points().at(index))
            line.set_markevery(self.get_markevery())
            line.set_gid(self.get_gid())
            line.draw(renderer)
        self.stale = False

    def draw_in_turn(self, renderer: RendererBase, layer: Artist | None = None) -> None:
        """Draw them for the line, or for the `layer` that has taken over from it."""
        left_to_blitting = self.get_animated() and not self.owner.figure.canvas.is_saving()
        if self._layer is layer and self.get_visible() and not left_to_blitting:
            self._in_turn = True
            try:
                self.draw(renderer)
            finally:
                self._in_turn = False

    def shown(self) -> Ints:
        """Indices of the points to draw in the present view."""
        if not (self.get_visible() and self.owner.get_visible()) or self.axes is None:
            return np.empty(0, dtype=int)
        if self.get_markevery() is not None or self.get_linestyle() != "None":
            return np.arange(self.points().x.size)
        if self.auto and self.kind == "knots" and self._knots_have_no_room():
            return np.empty(0, dtype=int)
        points, index = self.points(), self.inside(self.auto)
        if index is None:
            return points.lone
        if points.x.size <= FEW or not self.get_clip_on():
            return np.flatnonzero(~(np.isnan(points.x) | np.isnan(points.y)))
        return index

    def inside(self, unless_crowded: bool) -> Ints | None:
        """Indices of the points in view, or None if they crowd and that matters."""
        self.axes.get_xlim()  # Settles a pending autoscale, which the transform alone would miss.
        points, box, point = self.points(), self.axes.bbox, self.point_size
        width = (self.get_markersize() + self.get_markeredgewidth()) * point
        # A graph has a point for every second segment at least, so this spares measuring them.
        dense = points.rising is not None and width > 2 * NARROW * point and not self.own_points
        if unless_crowded and dense and self.owner.is_narrow():
            return None
        view = View.of(self, Coordinates(), [box.padded(width), box], point, raster=True)
        size = self.room * width if unless_crowded else None
        if points.centres is None:
            return _inside(points, view, size)
        return None if _inside(points.centres, view, size) is None else _inside(points, view, None)

    def _knots_have_no_room(self) -> bool:
        """Both tests are cheap beside finding the knots' places."""
        data = self.owner.made_markers.get("data")
        return self.owner.is_narrow() or (
            data is not None and data.get_visible() and data.inside(unless_crowded=True) is None
        )

    def _placed_proxy(self, points: Floats) -> Line2D:
        line = self.proxy(*points.T)
        if self.owner.figure is not None:
            line.set_figure(self.owner.figure)
        line.axes = self.axes
        line.stale_callback = None
        return line

    def drop_layer(self) -> None:
        if self._layer is not None and self._layer.axes is not None:
            self._layer.remove()
        self._layer = None


class _Layer(Artist):
    """Draws markers that were given a zorder of their own, at that level."""

    def __init__(self, markers: Markers) -> None:
        super().__init__()
        self.markers = markers
        self.set(zorder=markers.get_zorder(), in_layout=False)

    def draw(self, renderer: RendererBase) -> None:
        self.markers.draw_in_turn(renderer, self)


def _tell_owner(markers: Any, stale: bool) -> None:
    markers.owner.stale = stale
    markers.owner.sync_legend_marker()


def _inside(points: Points, view: View, size: float | None) -> Ints | None:
    along = slice(0, points.x.size)
    if points.rising is not None:
        values, (low, high) = ((points.x, view.u_range), (points.y, view.v_range))[points.rising]
        along = slice(int(values.searchsorted(low)), int(values.searchsorted(high, "right")))
    x, y = points.x[along], points.y[along]
    near: Ints | slice = slice(None)
    if size is not None and x.size > _MANY:
        if points.rising is not None:
            return None
        (left, right), (bottom, top) = view.u_range, view.v_range
        near = np.flatnonzero((x >= left) & (x <= right) & (y >= bottom) & (y <= top))
        if near.size > _MANY:
            return None
    screen = view.to_screen(x[near], y[near])
    low, high = view.box.get_points()
    within = (screen >= low) & (screen <= high)
    inside = (within[:, 0] & within[:, 1]).nonzero()[0]
    advancing = points.rising if view.upright else None
    if size is not None and markers_crowd(screen.take(inside, axis=0), size, advancing):
        return None
    return np.asarray(inside + int(along.start) if isinstance(near, slice) else near[inside])
