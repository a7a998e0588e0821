"""The artist that marks a curve's data points or knots, as directed by the curve's line."""

from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist, allow_rasterization
from matplotlib.backend_bases import MouseEvent, RendererBase
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.transforms import Bbox, Transform
from matplotlib.typing import ColorType, FillStyleType, MarkerType, MarkEveryType

from varplot.core.arrays import Floats, Ints
from varplot.render.artists.crowding import ALWAYS_MARKED, Crowding, points_in_view
from varplot.render.artists.line_base import SharedDataLine, is_none
from varplot.render.artists.line_contents import LineData
from varplot.render.artists.marker_positions import XY, Points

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
# The least distance between neighbouring markers, in marker widths. Knots need more room, so that
# they are hidden before the data markers are.
LEAST_SPACING = {"data": 1.1, "knots": 3.4}
# The least widths of data markers, in points. As they get crowded, the hollow markers (rings)
# shrink, then become filled dots, and are finally hidden.
_SMALLEST_RING = 3.6
_SMALLEST_DOT = 2.2
# Markers do not shrink if the user has chosen one of these properties.
_SHRUNK_PROPERTIES = frozenset({"markersize", "markeredgewidth", "markerfacecolor", "fillstyle"})
_SETTINGS = {
    "marker": "lines.marker",
    "markersize": "lines.markersize",
    "markeredgewidth": "lines.markeredgewidth",
    "markeredgecolor": "lines.markeredgecolor",
    "markerfacecolor": "lines.markerfacecolor",
    "fillstyle": "markers.fillstyle",
}


def marker_settings() -> dict[str, Any]:
    """Return the marker properties of a Line2D that the current rcParams give."""
    return {name: mpl.rcParams[key] for name, key in _SETTINGS.items()}


def filled_marker_style() -> dict[str, Any]:
    """Return the properties that undo the default hollow ring, so a marker is as in ``ax.plot``."""
    settings = marker_settings()
    return {name: settings[name] for name in ("markersize", "markeredgewidth", "markerfacecolor")}


def default_style(kind: Kind, settings: dict[str, Any]) -> dict[str, Any]:
    """Return the default properties of data or knot markers. `settings` come from the rcParams."""
    size = settings["markersize"]
    if kind == "knots":
        return settings | {"marker": "D", "markersize": 0.55 * size, "markeredgewidth": 0}
    if not is_none(settings["marker"]):
        return settings
    # Through a hollow marker the reader sees the curve, and any knot that lies on the point.
    return settings | {
        "marker": "o",
        "markerfacecolor": "none",
        "markersize": 0.92 * size,
        "markeredgewidth": 0.9 * (settings["markeredgewidth"] or 1.0),
    }


class MarkerLook(NamedTuple):
    """How one kind of marker is drawn in a view.

    `width` is in points. If it is None, only the points with no curve through them are marked.
    `style` holds properties that override the markers' own. `key` is their label in a legend.
    """

    width: float | None
    style: Mapping[str, Any]
    key: str | None


class Markers(SharedDataLine):
    """The markers of a curve's data or knots: a Line2D that is not listed in ``ax.lines``.

    If `auto` is True, the markers shrink or hide while they are less than `least_spacing` marker
    widths apart. The line that owns them sets `line_data`, `line_visible` and `line_animated`, and
    calls `set_look`. Their setters call `on_set`, so that the line learns of each change.
    """

    line_visible = True
    line_animated = False
    on_set: Callable[["Markers", str, Any], None] | None = None
    _look: MarkerLook | None = None
    _rotation: Transform | None = None

    def __init__(self, kind: Kind, line_data: LineData, style: dict[str, Any]) -> None:
        super().__init__([], [], linestyle="none", **style)
        Artist.set_label(self, "_nolegend_")
        self.kind = kind
        self.line_data = line_data
        self.auto = True
        self.least_spacing = LEAST_SPACING[kind]
        self.own_points: Points | None = None
        self.label_was_set = False
        self.chosen = frozenset()
        self._constructed = True

    # These setters record the user's choice, which no automatic styling may then change.

    def _choose(self, name: str, value: Any) -> None:
        self.chosen |= {name}
        self._report(name, value)

    def _report(self, name: str, value: Any) -> None:
        if self.on_set is not None:
            self.on_set(self, name, value)

    def set_color(self, color: ColorType) -> None:
        super().set_color(color)
        self._choose("color", color)

    def set_visible(self, b: bool) -> None:
        super().set_visible(b)
        self._choose("visible", b)

    def set_marker(self, marker: MarkerType) -> None:
        super().set_marker(marker)
        if isinstance(marker, MarkerStyle):
            self._rotation = marker.get_user_transform()
        else:
            self._rotation = None
        self._choose("marker", marker)

    def set_fillstyle(self, fs: FillStyleType) -> None:
        super().set_marker(MarkerStyle(self.get_marker(), fs, self._rotation))
        self._choose("fillstyle", fs)

    def set_markersize(self, sz: float) -> None:
        super().set_markersize(sz)
        self._choose("markersize", sz)

    def set_markeredgewidth(self, ew: float | None) -> None:
        super().set_markeredgewidth(ew)
        self._choose("markeredgewidth", ew)

    def set_markeredgecolor(self, ec: ColorType | None) -> None:
        super().set_markeredgecolor(ec)
        self._choose("markeredgecolor", ec)

    def set_markerfacecolor(self, fc: ColorType | None) -> None:
        super().set_markerfacecolor(fc)
        self._choose("markerfacecolor", fc)

    def set_markerfacecoloralt(self, fc: ColorType | None) -> None:
        super().set_markerfacecoloralt(fc)
        self._report("markerfacecoloralt", fc)

    def set_markevery(self, every: MarkEveryType) -> None:
        super().set_markevery(every)
        self._report("markevery", every)

    def set_zorder(self, level: float) -> None:
        super().set_zorder(level)
        self._report("zorder", level)

    def set_label(self, s: object) -> None:
        """Set the markers' label in a legend, which replaces the default "data" or "knots"."""
        super().set_label(s)
        self.label_was_set = True
        self._report("label", s)

    def update_from(self, other: Artist) -> None:
        super().update_from(other)
        if isinstance(other, Markers):
            self.auto = other.auto
            self.chosen = other.chosen
            self._rotation = other._rotation
        if not self.label_was_set:
            Artist.set_label(self, "_nolegend_")
        self._report("marker", self.get_marker())

    def remove(self) -> None:
        self.set_visible(False)
        self._report("removed", True)

    def marker_style(self) -> MarkerStyle:
        """Return the marker with its fill style and its rotation, which Line2D does not expose."""
        return MarkerStyle(self.get_marker(), self.get_fillstyle(), self._rotation)

    # The positions of the markers.

    def points(self) -> Points:
        if self.own_points is not None:
            return self.own_points
        if self.kind == "data":
            return self.line_data.data_points
        return self.line_data.knot_points

    def given(self) -> XY:
        return self.points().as_given()

    def set_data(self, *args: Any) -> None:
        """Move the markers to these x and y, until their line is given new data."""
        if self._constructed:
            plain = Line2D(*(args[0] if len(args) == 1 else args))
            plain.axes = self.axes  # The Axes converts the units of the points.
            self.own_points = Points(*np.asarray(plain.get_xydata()).T)
            self.stale = True

    def extent_points(self) -> Floats:
        """Return a few points that have the same extent as all the markers."""
        if self.get_visible():
            return self.points().extent()
        return np.empty((0, 2))

    def get_path(self) -> Path:
        return Path(self.extent_points())

    def get_window_extent(self, renderer: RendererBase | None = None) -> Bbox:
        return self._placed(self.proxy(), self.extent_points()).get_window_extent()

    # Whether the markers have room, and how large they can be drawn.

    @property
    def may_hide(self) -> bool:
        """Whether the markers may shrink or hide when they lack room."""
        return self.auto and not self._draws_every_row()

    @property
    def full_width(self) -> float:
        """In points, the width of a marker that has not shrunk."""
        return self.get_markersize() + self.get_markeredgewidth()

    def has_room_in(self, crowding: Crowding) -> bool:
        """Whether the points are far enough apart for markers of full size."""
        return crowding.room(self.points()) / self.least_spacing >= self.full_width

    def width_in(self, crowding: Crowding) -> float | None:
        """Return the marker width, in points, that avoids crowding; None to hide the markers."""
        if not self.may_hide or self.has_room_in(crowding):
            return self.full_width
        width = crowding.room(self.points()) / self.least_spacing
        may_shrink = self.kind == "data" and not self.chosen & _SHRUNK_PROPERTIES
        return width if may_shrink and width >= _SMALLEST_DOT else None

    def look_with(
        self, width: float | None, color: ColorType, marker: Any, key: str | None
    ) -> MarkerLook:
        """Return the style of the markers when they are drawn `width` points wide.

        `color`, `marker` and the legend label `key` are defaults, used unless the user has set
        their own.
        """
        style: dict[str, Any] = {"color": color}
        if marker is not None:
            style["marker"] = marker
        style = self.unchosen(style)
        if self.label_was_set:
            label = str(self.get_label() or "_")
            key = None if label.startswith("_") else label
        if width is None or width == self.full_width:
            return MarkerLook(width, style, key)

        if width >= _SMALLEST_RING:
            scale = width / self.full_width
            style["markersize"] = scale * self.get_markersize()
            # Shrink the edge width less than the size. Otherwise a small hollow marker would look
            # fainter than the filled dot that replaces it at still smaller widths.
            style["markeredgewidth"] = scale**0.5 * self.get_markeredgewidth()
        else:
            # Draw filled dots, narrower than `width` so that the curve shows between them.
            style["markerfacecolor"] = self.proxy(**style).get_markeredgecolor()
            style["markersize"] = max(0.75 * width, _SMALLEST_DOT)
            style["markeredgewidth"] = 0
        return MarkerLook(width, style, key)

    # Drawing and picking.

    def set_look(self, look: MarkerLook | None) -> None:
        """Store the width and style that the owning line has chosen for these markers.

        Blitting, picking and the getters need them, since they use the markers without their line.
        """
        self._look = look
        if look is None:
            return
        # Copy the look's colour and marker into the Line2D's fields, where legends read them. This
        # changes nothing that is drawn, so suspend the callback that would request a redraw.
        callback = self.stale_callback
        self.stale_callback = None
        if look.style.get("color", self.get_color()) is not self.get_color():
            Line2D.set_color(self, look.style["color"])
        if look.style.get("marker", self.get_marker()) is not self.get_marker():
            Line2D.set_marker(self, look.style["marker"])
        self.stale_callback = callback

    def shown(self) -> Ints:
        """Indices of the points that have a marker in the present view."""
        return self.shown_with(self._look)

    def shown_with(self, look: MarkerLook | None) -> Ints:
        """Return the indices of the points that would be marked if drawn as `look` describes."""
        nothing = np.empty(0, dtype=int)
        if look is None or self.axes is None or not (self.get_visible() and self.line_visible):
            return nothing
        has_marker = not is_none(self.get_marker()) and self.get_markersize() > 0
        if not has_marker and self.get_linestyle() == "None":
            return nothing
        if look.width is None:
            return self.points().lone if self.kind == "data" else nothing
        points = self.points()
        if self._draws_every_row():
            return np.arange(points.x.size)
        if points.x.size <= ALWAYS_MARKED or not self.get_clip_on():
            return np.flatnonzero(~(np.isnan(points.x) | np.isnan(points.y)))
        return points_in_view(self, points, look.width * self.point_size)

    def marked_places(self, look: MarkerLook) -> Floats:
        """Return the data coordinates of the markers that are drawn in the present view."""
        index = self.shown_with(look)
        if not (index.size and self._draws_every_row()):
            return self.points().at(index)
        # `markevery` has many forms, so let matplotlib apply it, and record what it draws.
        rows = self.get_xydata()
        line = self._placed(self.proxy(markevery=self.get_markevery(), path_effects=[]), rows)
        probe = _MarkerProbe()
        line.draw(probe)
        with np.errstate(all="ignore"):
            scaled = line.get_transform().transform_non_affine(rows)
        return rows[np.isin(np.asarray(scaled) @ [1, 1j], probe.places @ [1, 1j])]

    def contains(self, mouseevent: MouseEvent) -> tuple[bool, dict[str, Any]]:
        """Whether the event is on a marker; ``ind`` holds the indices of the data rows hit."""
        return self.contains_within(mouseevent, self._look, self.get_pickradius())

    def contains_within(
        self, mouseevent: MouseEvent, look: MarkerLook | None, radius: float
    ) -> tuple[bool, dict[str, Any]]:
        points = self.points()
        index = self.shown_with(look)
        proxy = self._placed(self.proxy(), points.at(index))
        proxy.set_pickradius(radius)
        hit, details = proxy.contains(mouseevent)
        if not hit:
            return False, {}
        rows = index if points.rows is None else points.rows[index]
        return True, {"ind": np.sort(rows[details["ind"]])}

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        """Draw the markers on their own, as blitting does.

        If their line is animated and they are not, do nothing, since the line draws them.
        """
        if self.get_animated() or not self.line_animated:
            self._draw_shown(renderer)

    def draw_in_figure(self, renderer: RendererBase) -> None:
        """Draw the markers as part of the figure. Animated ones are skipped, except in a file."""
        is_saving = self.figure is not None and self.figure.canvas.is_saving()
        if is_saving or not self.get_animated():
            self._draw_shown(renderer)

    def _draw_shown(self, renderer: RendererBase) -> None:
        index = self.shown()
        if index.size and self._look is not None:
            if self._draws_every_row():
                places = self.get_xydata()
            else:
                places = self.points().at(index)
            line = self._placed(self.proxy(**self._look.style), places)
            line.set_markevery(self.get_markevery())
            line.set_gid(self.get_gid())
            line.set_rasterized(self.get_rasterized())
            line.set_agg_filter(self.get_agg_filter())
            line.draw(renderer)
        self.stale = False

    def _draws_every_row(self) -> bool:
        """Whether `markevery` or a line style is set. Both need all data rows, in input order."""
        return self.get_markevery() is not None or self.get_linestyle() != "None"

    def _placed(self, line: Line2D, places: Floats) -> Line2D:
        """Give `line` the data `places` and this artist's Axes and figure, and return it."""
        line.set_data(*places.T)
        if self.figure is not None:
            line.set_figure(self.figure)
        line.axes = self.axes
        line.stale_callback = None
        return line


class _MarkerProbe(RendererBase):
    """Records where markers would be drawn, before the affine part of their transform."""

    places: Floats = np.empty((0, 2))

    def draw_path(self, *args: object, **kwargs: object) -> None:
        """Ignore any line that connects the markers."""

    def draw_markers(self, *args: Any, **kwargs: Any) -> None:
        _gc, _marker, _marker_transform, path, *_ = args
        self.places = path.vertices
