"""The artist that draws a curve, choosing its colours and markers anew for each view."""

import weakref
from collections.abc import Container, Mapping
from dataclasses import replace
from types import MappingProxyType
from typing import Any, TypeVar, cast

import numpy as np
from matplotlib.artist import Artist, allow_rasterization
from matplotlib.backend_bases import MouseEvent, RendererBase
from matplotlib.colors import to_hex
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Bbox, Transform
from matplotlib.typing import ColorType, DrawStyleType, LineStyleType, MarkerType

from varplot.core.arrays import Floats
from varplot.render.artists.color_values import ColorValues
from varplot.render.artists.draw_curve import (
    paint_line,
    strokes_by_degree,
    strokes_by_value,
    strokes_in_one_color,
)
from varplot.render.artists.line_base import picked_row
from varplot.render.artists.line_contents import LineData
from varplot.render.artists.look import Look, resolve_look
from varplot.render.artists.marked_line import MarkedLine
from varplot.render.artists.marker_positions import XY
from varplot.render.artists.markers import Kind, Markers
from varplot.render.legends.entries import key_looks_of, legend_line_of
from varplot.render.legends.handler import HANDLER
from varplot.render.legends.keys import offer_keys
from varplot.render.paths.data_limits import as_polyline, outline
from varplot.render.paths.view import View
from varplot.render.style.palette import DegreeStyles

_Line = TypeVar("_Line", bound="CurveLine")


class CurveLine(MarkedLine):
    """A line that draws its `LineData` as a curve: in one colour, by degree, or by value."""

    # For each kind of marker that was given its own zorder, the separate artist that draws it.
    _layers: Mapping[Kind, Artist] = MappingProxyType({})
    # The cached coarse outline of the curve, as ((geometry, visible range and box), vertices).
    _outline: tuple[object, Floats] | None = None

    def show(self, line_data: LineData) -> None:
        """Replace the curve and the points that the line and its markers draw."""
        if self.color_values is not None:
            self.color_values = ColorValues.of(line_data, self.color_values.color_by)
        self.line_data = line_data
        for markers in self.made_markers.values():
            markers.line_data = line_data
            markers.own_points = None
        self.store_outline_as_data()
        self.stale = True

    def given(self) -> XY:
        return self.line_data.given()

    def set_data(self, *args: Any) -> None:
        if self._constructed:
            raise TypeError("this line shows a ready curve, whose data cannot be replaced")

    def set_color(self, color: ColorType) -> None:
        """Draw the whole curve in this colour."""
        is_request = self._constructed and not _is_read_back(color, self.get_color())
        super().set_color(color)
        if is_request:
            self._color_as(self.look_options.degree_styles._replace(colored=False), True)

    def _color_as(self, degree_styles: DegreeStyles, color_was_given: bool) -> None:
        self.color_values = None
        self.look_options = replace(
            self.look_options, degree_styles=degree_styles, color_was_given=color_was_given
        )

    def set_linestyle(self, ls: LineStyleType) -> None:
        super().set_linestyle(ls)
        self.chosen |= {"linestyle"}

    def set_linewidth(self, w: float) -> None:
        super().set_linewidth(w)
        self.chosen |= {"linewidth"}

    def set_drawstyle(self, drawstyle: DrawStyleType | None) -> None:
        if drawstyle not in (None, "default"):
            raise ValueError(f"drawstyle = {drawstyle!r} makes no sense for a smooth curve")
        super().set_drawstyle(drawstyle)

    def set_transform(self, t: Transform | None) -> None:
        super().set_transform(t)
        if self.axes is not None:
            self.store_outline_as_data()

    def update_from(self, other: Artist) -> None:
        super().update_from(other)
        if isinstance(other, CurveLine):
            self._color_as(other.look_options.degree_styles, other.look_options.color_was_given)
        else:
            self._color_as(self.look_options.degree_styles._replace(colored=False), True)

    def remove(self) -> None:
        for kind in self._layers:
            self._drop_layer(kind)
        super().remove()

    def __copy__(self: _Line) -> _Line:
        twin = super().__copy__()
        # The copy must not share the artists in `_layers`, which draw the original line's markers.
        twin._layers = {}
        return twin

    # What is in view, and how the line appears there.

    def view(self, renderer: RendererBase | None = None) -> View:
        """Return the line's `View` for this renderer. With None, use the figure's current state."""
        if renderer is None and self.axes is not None:
            # These getters apply a pending autoscale and aspect ratio, which would otherwise change
            # the transform later. get_position marks the figure as stale, so it is called only if
            # the figure is stale already; otherwise nothing is pending.
            self.axes.get_xlim()
            if self.axes.figure.figure.stale:
                self.axes.get_position()
        return self._view_of(renderer)

    def _view_of(self, renderer: RendererBase | None) -> View:
        # self.get_linewidth() may itself need the view, so read the stored width.
        width = Line2D.get_linewidth(self)
        return View.drawn_by(renderer, self, self.line_data.geometry.coords, width)

    def look(self) -> Look:
        """Decide the line's colours, dashes and markers for the figure's current state."""
        if self.axes is None:
            return Look(self.look_options.degree_styles._replace(colored=False))
        return resolve_look(self, self.view())

    def markers_as_shown(self, kind: Kind) -> Markers:
        """Return the data or knot markers, updated to the colour and shape now drawn."""
        markers = self.markers_of(kind)
        markers.set_look(self.look().markers.get(kind))
        return markers

    # These properties depend on the view and on the other lines of the Axes, so their getters
    # cannot return the stored values.

    def _stroke_as_shown(self) -> Any:
        """Return a line whose getters give the line style and width that are drawn now."""
        if self.has_varying_stroke():
            return self.proxy(**self.look().line_style)
        return super()

    def get_linestyle(self) -> LineStyleType:
        return cast(LineStyleType, self._stroke_as_shown().get_linestyle())

    def is_dashed(self) -> bool:
        return bool(self._stroke_as_shown().is_dashed())

    def get_linewidth(self) -> float:
        return float(self._stroke_as_shown().get_linewidth())

    def get_marker(self) -> MarkerType:
        if self.look_options.series_marker is not None and self.has_markers("data"):
            return self.markers_as_shown("data").get_marker()
        return super().get_marker()

    def get_markeredgecolor(self) -> ColorType:
        return self.markers_as_shown("data").get_markeredgecolor()

    def get_markerfacecolor(self) -> ColorType:
        return self.markers_as_shown("data").get_markerfacecolor()

    # Legends.

    def legend_line(self) -> Line2D:
        return legend_line_of(self, self.look())

    def legend_subject(self) -> object:
        return weakref.ref(self)

    def key_looks(self, known: Container[int | str]) -> dict[int | str, Line2D]:
        return key_looks_of(self, self.look(), known)

    # Extent and picking.

    def get_path(self) -> Path:
        """Return a coarse path that has the exact extent of the curve and of its marked data."""
        if self.line_data.columns is None and self.line_data.geometry.v.is_empty:
            return Path(np.empty((0, 2)))
        vertices = self._outline_vertices()
        if self.has_markers("data"):
            # A NaN before each marked point keeps it from being joined to the others.
            marked = self.marked_points()
            apart = np.full((2 * len(marked), 2), np.nan)
            apart[1::2] = marked
            if self.is_stroked():
                vertices = np.concatenate([vertices, apart])
            else:
                vertices = apart
        if self._has_its_own_transform():  # A map projection cannot transform NaN.
            vertices = vertices[~np.isnan(vertices).any(axis=1)]
        return Path(vertices)

    def _outline_vertices(self) -> Floats:
        """Return the vertices of a coarse polyline along the curve.

        The polyline is finer within the view, so that a legend can avoid the curve when zoomed in.
        """
        geometry = self.line_data.geometry
        view = None
        if self.axes is not None and not self._has_its_own_transform():
            view = self._view_of(None)
        shown = None if view is None else (view.u_range, view.box.bounds)
        key = (geometry, shown)
        if self._outline is None or self._outline[0] != key:
            self._outline = key, as_polyline(outline(geometry, view))
        return self._outline[1]

    def _has_its_own_transform(self) -> bool:
        data_transform = None if self.axes is None else self.axes.transData
        return self.is_transform_set() and self._given_transform is not data_transform

    def store_outline_as_data(self) -> None:
        """Store a coarse outline of the curve as the Line2D's data, unless it uses ``transData``.

        The Axes reads the stored data to compute the limits of a line with any other transform.
        """
        if self._has_its_own_transform():
            x, y = np.asarray(self.get_path().vertices).T
            Line2D.set_xdata(self, x)
            Line2D.set_ydata(self, y)
            self.recache()

    def get_bbox(self) -> Bbox:
        box = Bbox.null()
        box.update_from_path(self.get_path())
        return box

    def get_window_extent(self, renderer: RendererBase | None = None) -> Bbox:
        box = Bbox([[0, 0], [0, 0]])
        with np.errstate(all="ignore"):
            box.update_from_data_xy(self.get_transform().transform(self.get_path().vertices), True)
        if not self.get_clip_on() and self.has_markers("data"):
            markers = self.markers_of("data")
            if markers.shown_with(self.look().markers.get("data")).size:
                return Bbox.union([box, markers.get_window_extent()])
        return box

    def contains(self, mouseevent: MouseEvent) -> tuple[bool, dict[str, Any]]:
        """Whether the event is on the curve or a marker; ``ind`` holds the nearest data row."""
        # An arrow that has this line as its patchB passes an event with x and y but no canvas.
        canvas = getattr(mouseevent, "canvas", None)
        if self.figure is None or canvas not in (None, self.figure.canvas):
            return False, {}
        if self.is_stroked():
            mouse = np.array([mouseevent.x, mouseevent.y], dtype=float)
            row = picked_row(self, self.line_data.geometry, mouse)
            if row is not None:
                return True, {"ind": np.array([row])}
        marker_look = self.look().markers.get("data")
        if marker_look is None or canvas is None:
            return False, {}
        markers = self.markers_of("data")
        radius = self.get_pickradius()
        if self.is_stroked():
            radius = max(radius, markers.get_markersize() / 2)
        return markers.contains_within(mouseevent, marker_look, radius)

    # Drawing.

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        if self.get_visible():
            view = self.view(renderer)
            self.draw_with(renderer, view, resolve_look(self, view))

    def draw_with(self, renderer: RendererBase, view: View, look: Look) -> None:
        """Draw the curve and then its markers, except markers that have their own zorder."""
        renderer.open_group("line2d", self.get_gid())
        if self.is_stroked() and not self.line_data.geometry.v.is_empty:
            self._draw_curve(renderer, view, look)
        renderer.close_group("line2d")
        for kind, markers in self.made_markers.items():
            markers.set_look(look.markers.get(kind))
            if kind not in self._layers:
                markers.draw_in_figure(renderer)
        self.stale = False

    def _draw_curve(self, renderer: RendererBase, view: View, look: Look) -> None:
        geometry = self.line_data.geometry
        line = self.styled(look.line_style)
        if self.color_values is not None and self.mappable is not None:
            strokes = strokes_by_value(line, self.color_values, self.mappable, view)
        elif look.degree_styles.active:
            strokes = strokes_by_degree(line, geometry, look.degree_styles, view)
        else:
            strokes = strokes_in_one_color(line, geometry, view, look.is_one_of_many)
        paint_line(renderer, line, strokes)

    def _on_marker_set(self, markers: Markers, name: str, value: Any) -> None:
        """React to a property set on the markers: a label, a zorder, or their removal.

        Labelled markers get a legend entry. Markers whose zorder differs from the line's get a
        separate artist to draw them.
        """
        super()._on_marker_set(markers, name, value)
        if name in ("zorder", "removed"):
            self._drop_layer(markers.kind)
        if self.axes is None:
            return
        if name == "label":
            offer_keys(self.axes)
        elif name == "zorder" and value != self.get_zorder():
            layer = self.axes.add_artist(_MarkerLayer(self, markers))
            self._layers = {**self._layers, markers.kind: layer}

    def _drop_layer(self, kind: Kind) -> None:
        layers = dict(self._layers)
        layer = layers.pop(kind, None)
        self._layers = layers
        if layer is not None and layer.axes is not None:
            layer.remove()


class _MarkerLayer(Artist):
    """Draws the markers of a line at a zorder of their own."""

    def __init__(self, line: CurveLine, markers: Markers) -> None:
        super().__init__()
        self._line = line
        self._kind = markers.kind
        self.set(zorder=markers.get_zorder(), in_layout=False)

    def draw(self, renderer: RendererBase) -> None:
        self._line.markers_as_shown(self._kind).draw_in_figure(renderer)


def _is_read_back(color: ColorType, own: ColorType) -> bool:
    """Whether `color` is the line's `own` colour, written as "#rrggbbaa".

    A property editor reads a colour in that form and sets it again, though the user changed
    nothing. That must not count as a request to draw the whole curve in one colour.
    """
    return isinstance(color, str) and color == to_hex(own, keep_alpha=True)


Legend.update_default_handler_map({CurveLine: HANDLER})
