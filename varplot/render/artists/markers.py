"""Markers for the data and the knots. Their line owns them and draws them."""

from typing import Any, Literal

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist, allow_rasterization
from matplotlib.backend_bases import MouseEvent, RendererBase
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.transforms import Bbox, Transform
from matplotlib.typing import ColorType, FillStyleType, MarkerType

from varplot.core.arrays import Floats, Ints
from varplot.render.artists.crowding import ALWAYS_MARKED, Crowding
from varplot.render.artists.line_base import SharedDataLine, is_none
from varplot.render.artists.line_contents import LineData
from varplot.render.artists.marker_positions import XY, Points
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
# The distance that neighbouring markers need, in their own widths. Knots need more room, so that
# they are hidden before the data markers are.
LEAST_SPACING = {"data": 1.1, "knots": 3.4}
# In points. Data markers that lack room become smaller rings, then dots, and are then hidden.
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
    "path_effects": "path.effects",
    "sketch": "path.sketch",
}


def marker_settings() -> dict[str, Any]:
    """The Line2D properties that matplotlib's settings now give to markers."""
    return {name: mpl.rcParams[key] for name, key in _SETTINGS.items()}


def default_style(kind: Kind, settings: dict[str, Any]) -> dict[str, Any]:
    """The properties of markers of this kind, from the `marker_settings`."""
    size = settings["markersize"]
    if kind == "knots":
        return settings | {"marker": "D", "markersize": 0.55 * size, "markeredgewidth": 0}
    if not is_none(settings["marker"]):
        return settings
    # A hollow marker shows the curve passing by, and a knot pinned to the point.
    return settings | {
        "marker": "o",
        "markerfacecolor": "none",
        "markersize": 0.92 * size,
        "markeredgewidth": 0.9 * (settings["markeredgewidth"] or 1.0),
    }


class MarkerOwner(SharedDataLine):
    """What markers need to know of their line."""

    line_data: LineData

    def crowding(self) -> Crowding:
        """The room in the present view."""
        raise NotImplementedError

    def data_have_room(self, crowding: Crowding) -> bool:
        """Whether the data markers show at their full size, or are not wanted."""
        raise NotImplementedError

    def is_in_ensemble(self) -> bool:
        """Whether the Axes has so many curves that automatic markers would bury them."""
        return False


class Markers(SharedDataLine):
    """A Line2D to style, hide or pick, that is not among the Axes' lines.

    If they are `auto`, the markers shrink or hide while they are closer together than their
    `least_spacing`. Points that no curve passes are marked in any case.
    """

    label_was_set = False
    _constructed = False
    _rotation: Transform | None = None

    def __init__(self, owner: MarkerOwner, kind: Kind, style: dict[str, Any]) -> None:
        self.owner = owner
        self.kind = kind
        self.auto = True
        self.least_spacing = LEAST_SPACING[kind]
        self.own_points: Points | None = None
        self._layer: Artist | None = None
        properties = {name: value for name, value in style.items() if name != "sketch"}
        super().__init__([], [], linestyle="none", color=owner.get_color(), **properties)
        self.set_sketch_params(*style["sketch"] or ())
        Artist.set_label(self, "_nolegend_")
        self.stale_callback = _mark_owner_stale
        self.chosen = frozenset()
        self._constructed = True

    @property
    def axes(self) -> Any:
        return self.owner.axes

    @axes.setter
    def axes(self, _: object) -> None:
        """They are wherever their line is."""

    # These setters record the user's choice, which no automatic styling may then change.

    def set_color(self, color: ColorType) -> None:
        super().set_color(color)
        self.chosen |= {"color"}

    def set_visible(self, b: bool) -> None:
        super().set_visible(b)
        self.chosen |= {"visible"}

    def set_marker(self, marker: MarkerType) -> None:
        super().set_marker(marker)
        if isinstance(marker, MarkerStyle):
            self._rotation = marker.get_user_transform()
        else:
            self._rotation = None
        self.chosen |= {"marker"}

    def set_fillstyle(self, fs: FillStyleType) -> None:
        super().set_marker(MarkerStyle(self.get_marker(), fs, self._rotation))
        self.chosen |= {"fillstyle"}

    def set_markersize(self, sz: float) -> None:
        super().set_markersize(sz)
        self.chosen |= {"markersize"}

    def set_markeredgewidth(self, ew: float | None) -> None:
        super().set_markeredgewidth(ew)
        self.chosen |= {"markeredgewidth"}

    def set_markeredgecolor(self, ec: ColorType | None) -> None:
        super().set_markeredgecolor(ec)
        self.chosen |= {"markeredgecolor"}

    def set_markerfacecolor(self, fc: ColorType | None) -> None:
        super().set_markerfacecolor(fc)
        self.chosen |= {"markerfacecolor"}

    def get_color(self) -> ColorType:
        """Their own colour if they were given one, and otherwise their line's."""
        if "color" in self.chosen:
            return super().get_color()
        return self.owner.get_color()

    # Line2D works these two out from its stored colour, which the line's may have replaced.

    def get_markeredgecolor(self) -> ColorType:
        return self.proxy().get_markeredgecolor()

    def get_markerfacecolor(self) -> ColorType:
        return self.proxy().get_markerfacecolor()

    def update_from(self, other: Artist) -> None:
        super().update_from(other)
        if isinstance(other, Markers):
            self.auto = other.auto
            self.chosen = other.chosen
            self._rotation = other._rotation
        if not self.label_was_set:
            Artist.set_label(self, "_nolegend_")

    def points(self) -> Points:
        if self.own_points is not None:
            return self.own_points
        line_data = self.owner.line_data
        if self.kind == "data":
            return line_data.data_points
        return line_data.knot_points

    def given(self) -> XY:
        return self.points().as_given()

    def set_data(self, *args: Any) -> None:
        """Mark other points, until the line's data change."""
        if self._constructed:
            plain = Line2D(*(args[0] if len(args) == 1 else args))
            plain.axes = self.axes  # The Axes converts the units of the points.
            self.own_points = Points(*np.asarray(plain.get_xydata()).T)
            self.stale = True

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

    def drop_layer(self) -> None:
        if self._layer is not None and self._layer.axes is not None:
            self._layer.remove()
        self._layer = None

    def extent_points(self) -> Floats:
        """Few points that have the markers' extent."""
        if self.get_visible():
            return self.points().extent()
        return np.empty((0, 2))

    def get_path(self) -> Path:
        return Path(self.extent_points())

    def get_window_extent(self, renderer: RendererBase | None = None) -> Bbox:
        return self._placed(self.proxy(), self.extent_points()).get_window_extent()

    def contains(self, mouseevent: MouseEvent) -> tuple[bool, dict[str, Any]]:
        """Whether the event is on a marker; ``ind`` holds the rows as they were given."""
        return self.contains_within(mouseevent, self.get_pickradius())

    def contains_within(self, mouseevent: MouseEvent, radius: float) -> tuple[bool, dict[str, Any]]:
        points = self.points()
        index = self.shown()
        proxy = self._placed(self.proxy(), points.at(index))
        proxy.set_pickradius(radius)
        hit, details = proxy.contains(mouseevent)
        if not hit:
            return False, {}
        rows = index if points.rows is None else points.rows[index]
        return True, {"ind": np.sort(rows[details["ind"]])}

    @property
    def full_width(self) -> float:
        """In points, the width of a marker that has not shrunk."""
        return self.get_markersize() + self.get_markeredgewidth()

    def width_in(self, crowding: Crowding) -> float | None:
        """In points, the width of the markers in this view; None if they are hidden."""
        if not self.auto or self._draws_every_row():
            return self.full_width
        if not self.chosen and self.owner.is_in_ensemble():
            return None
        # Both tests are cheap beside finding the places of the knots.
        if self.kind == "knots" and crowding.segments_are_narrow:
            return None
        if self.kind == "knots" and not self.owner.data_have_room(crowding):
            return None

        width = crowding.room(self.points()) / self.least_spacing
        if width >= self.full_width:
            return self.full_width
        may_shrink = self.kind == "data" and not self.chosen & _SHRUNK_PROPERTIES
        return width if may_shrink and width >= _SMALLEST_DOT else None

    def shown(self, crowding: Crowding | None = None) -> Ints:
        """Indices of the points to draw; by default, in the present view."""
        if not (self.get_visible() and self.owner.get_visible()) or self.axes is None:
            return np.empty(0, dtype=int)
        has_marker = not is_none(self.get_marker()) and self.get_markersize() > 0
        if not has_marker and self.get_linestyle() == "None":
            return np.empty(0, dtype=int)
        if self._draws_every_row():
            return np.arange(self.points().x.size)
        crowding = crowding or self.owner.crowding()
        width = self.width_in(crowding)
        if width is None:
            if self.kind == "data":
                return self.points().lone
            return np.empty(0, dtype=int)
        points = self.points()
        if points.x.size <= ALWAYS_MARKED or not self.get_clip_on():
            return np.flatnonzero(~(np.isnan(points.x) | np.isnan(points.y)))
        return crowding.in_view(points, width)

    def marked_places(self) -> Floats:
        """Where a marker is drawn in the present view, in data coordinates."""
        index = self.shown()
        if not (index.size and self._draws_every_row()):
            return self.points().at(index)
        # `markevery` has many forms, so matplotlib is watched as it applies it.
        rows = self.get_xydata()
        line = self._placed(self.proxy(markevery=self.get_markevery(), path_effects=[]), rows)
        probe = _MarkerProbe()
        line.draw(probe)
        with np.errstate(all="ignore"):
            scaled = line.get_transform().transform_non_affine(rows)
        return rows[np.isin(np.asarray(scaled) @ [1, 1j], probe.places @ [1, 1j])]

    def look(self, crowding: Crowding | None = None) -> Line2D:
        """A plain line with no points, whose markers look as these do in the view."""
        look = self.proxy()
        width = self.width_in(crowding or self.owner.crowding())
        if width is None or width == self.full_width:
            return look
        if width >= _SMALLEST_RING:
            scale = width / self.full_width
            look.set_markersize(scale * self.get_markersize())
            # A thinner edge would be fainter than the dots that follow.
            look.set_markeredgewidth(scale**0.5 * self.get_markeredgewidth())
        else:
            # Dots leave part of their room free, so that the curve shows between them.
            look.set_markersize(max(0.75 * width, _SMALLEST_DOT))
            look.set_markeredgewidth(0)
            look.set_markerfacecolor(look.get_markeredgecolor())
        return look

    def style_on(self, line: Line2D) -> None:
        """Give another line the marker that shows in the present view."""
        look = self.look()
        line.set_marker(MarkerStyle(self.get_marker(), self.get_fillstyle(), self._rotation))
        line.set_markersize(look.get_markersize())
        line.set_markeredgewidth(look.get_markeredgewidth())
        line.set_markeredgecolor(look.get_markeredgecolor())
        line.set_markerfacecolor(look.get_markerfacecolor())
        line.set_markerfacecoloralt(look.get_markerfacecoloralt())

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        """Draw them by themselves, as blitting does, unless their animated line just has."""
        if self.axes is not None and (self.get_animated() or not self.owner.get_animated()):
            self._draw_shown(renderer, self.owner.crowding())

    def draw_for(self, renderer: RendererBase, crowding: Crowding, layer: Artist | None) -> None:
        """Draw them as part of their line, or of the `layer` that has taken over from it."""
        figure = self.owner.figure
        is_saving = figure is not None and figure.canvas.is_saving()
        left_to_blitting = self.get_animated() and not is_saving
        if self._layer is layer and not left_to_blitting:
            self._draw_shown(renderer, crowding)

    def _draw_shown(self, renderer: RendererBase, crowding: Crowding) -> None:
        index = self.shown(crowding)
        if index.size:
            if self._draws_every_row():
                places = self.get_xydata()
            else:
                places = self.points().at(index)
            line = self._placed(self.look(crowding), places)
            line.set_markevery(self.get_markevery())
            line.set_gid(self.get_gid())
            line.set_rasterized(self.get_rasterized())
            line.set_agg_filter(self.get_agg_filter())
            line.draw(renderer)
        self.stale = False

    def _draws_every_row(self) -> bool:
        """Both `markevery` and a line through the markers need all rows, in the order given."""
        return self.get_markevery() is not None or self.get_linestyle() != "None"

    def _placed(self, line: Line2D, places: Floats) -> Line2D:
        """The plain line, put at these places in the markers' Axes."""
        line.set_data(*places.T)
        if self.owner.figure is not None:
            line.set_figure(self.owner.figure)
        line.axes = self.axes
        line.stale_callback = None
        return line


class _MarkerProbe(RendererBase):
    """Records where markers would be drawn, before the affine part of their transform."""

    places: Floats = np.empty((0, 2))

    def draw_path(self, *args: object, **kwargs: object) -> None:
        """A line through the markers is of no interest."""

    def draw_markers(self, *args: Any, **kwargs: Any) -> None:
        _gc, _marker, _marker_transform, path, *_ = args
        self.places = path.vertices


class _Layer(Artist):
    """Draws markers that were given a zorder of their own, at that level."""

    def __init__(self, markers: Markers) -> None:
        super().__init__()
        self.markers = markers
        self.set(zorder=markers.get_zorder(), in_layout=False)

    def draw(self, renderer: RendererBase) -> None:
        self.markers.draw_for(renderer, self.markers.owner.crowding(), layer=self)


def _mark_owner_stale(markers: Artist, stale: bool) -> None:
    assert isinstance(markers, Markers)
    markers.owner.stale = stale
