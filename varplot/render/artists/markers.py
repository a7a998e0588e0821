"""Markers for the data and the knots. Their line owns them and draws them."""

from typing import TYPE_CHECKING, Any, Literal

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist, allow_rasterization
from matplotlib.backend_bases import MouseEvent, RendererBase
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.transforms import Bbox, Transform
from matplotlib.typing import FillStyleType, MarkerType

from varplot.core.arrays import Floats, Ints
from varplot.render.artists.crowding import FEW, ROOM
from varplot.render.artists.line_base import SharedDataLine, is_none
from varplot.render.artists.marker_positions import XY, Points
from varplot.render.style.legend_keys import offer_keys

if TYPE_CHECKING:
    from varplot.render.artists.line import CurveLine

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
_SETTINGS = {
    "marker": "lines.marker",
    "markersize": "lines.markersize",
    "markeredgewidth": "lines.markeredgewidth",
    "markeredgecolor": "lines.markeredgecolor",
    "markerfacecolor": "lines.markerfacecolor",
    "fillstyle": "markers.fillstyle",
    "path_effects": "path.effects",
    "sketch": "path.sketch",
}


def marker_settings() -> dict[str, Any]:
    """The Line2D properties that matplotlib's settings now give to markers."""
    return {name: mpl.rcParams[key] for name, key in _SETTINGS.items()}


def default_style(kind: Kind, settings: dict[str, Any]) -> dict[str, Any]:
    """The properties of markers of this kind, from the `marker_settings`."""
    size, edge = settings["markersize"], settings["markeredgewidth"]
    if kind == "knots":
        return settings | {"marker": "D", "markersize": 0.55 * size, "markeredgewidth": 0}
    if not is_none(settings["marker"]):
        return settings
    # A hollow marker shows the curve passing by, and a knot pinned to the point.
    hollow = {"marker": "o", "markerfacecolor": "none"}
    return settings | hollow | {"markersize": 0.92 * size, "markeredgewidth": 0.9 * (edge or 1.0)}


class Markers(SharedDataLine):
    """A Line2D to style, hide or pick, that is not among the Axes' lines.

    With `auto`, the markers hide while they have less than their `room`; the lone points stay.
    """

    label_was_set = _in_turn = _constructed = False
    _rotation: Transform | None = None

    def __init__(self, owner: "CurveLine", kind: Kind, style: dict[str, Any]) -> None:
        self.owner, self.kind, self.auto, self.room = owner, kind, True, ROOM[kind]
        self.own_points: Points | None = None
        self._layer: Artist | None = None
        properties = {name: value for name, value in style.items() if name != "sketch"}
        super().__init__([], [], linestyle="none", color=owner.get_color(), **properties)
        self.set_sketch_params(*style["sketch"] or ())
        Artist.set_label(self, "_nolegend_")
        self.stale_callback, self._constructed = _tell_owner, True

    @property
    def axes(self) -> Any:
        return self.owner.axes

    @axes.setter
    def axes(self, _: object) -> None:
        """They are wherever their line is."""

    def set_marker(self, marker: MarkerType) -> None:
        super().set_marker(marker)
        self._rotation = marker.get_user_transform() if isinstance(marker, MarkerStyle) else None

    def set_fillstyle(self, fs: FillStyleType) -> None:
        self.set_marker(MarkerStyle(self.get_marker(), fs, self._rotation))

    @property
    def marker_style(self) -> MarkerStyle:
        """Line2D has no getter for this, and its marker alone leaves out a rotation."""
        return MarkerStyle(self.get_marker(), self.get_fillstyle(), self._rotation)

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
        return self.points().extent() if self.get_visible() else np.empty((0, 2))

    def get_path(self) -> Path:
        return Path(self.extent_points())

    def get_window_extent(self, renderer: RendererBase | None = None) -> Bbox:
        return self._placed_proxy(self.extent_points()).get_window_extent()

    def contains(self, mouseevent: MouseEvent) -> tuple[bool, dict[str, Any]]:
        """Whether the event is on a marker; ``ind`` holds the rows as they were given."""
        return self.contains_within(mouseevent, self.get_pickradius())

    def contains_within(self, mouseevent: MouseEvent, radius: float) -> tuple[bool, dict[str, Any]]:
        index, points = self.shown(), self.points()
        proxy = self._placed_proxy(points.at(index))
        proxy.set_pickradius(radius)
        hit, details = proxy.contains(mouseevent)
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
        figure = self.owner.figure
        left_to_blitting = self.get_animated() and not (figure and figure.canvas.is_saving())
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
        points, index = self.points(), self.inside(self.auto)
        if index is None:
            return points.lone
        if points.x.size <= FEW or not self.get_clip_on():
            return np.flatnonzero(~(np.isnan(points.x) | np.isnan(points.y)))
        return index

    def inside(self, unless_crowded: bool) -> Ints | None:
        """Indices of the points in view, or None if they crowd and that matters."""
        crowding = self.owner.crowding()
        if unless_crowded and self.kind == "knots" and crowding.rules_out_knots():
            return None
        width = self.get_markersize() + self.get_markeredgewidth()
        return crowding.in_view(self.points(), width, self.room if unless_crowded else None)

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


def _tell_owner(markers: Artist, stale: bool) -> None:
    assert isinstance(markers, Markers)
    markers.owner.stale = stale
    markers.owner.sync_legend_marker()
