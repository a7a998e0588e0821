"""The artist that draws a curve, deciding what to draw from the view."""

import copy
import functools
from collections.abc import Callable, Container
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import allow_rasterization
from matplotlib.axes import Axes
from matplotlib.backend_bases import MouseEvent, RendererBase
from matplotlib.cm import ScalarMappable
from matplotlib.colors import is_color_like, to_hex, to_rgba
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from varplot.core.arrays import Ints
from varplot.core.poly.piecewise import Piecewise
from varplot.render.artists.color_values import ColorValues
from varplot.render.artists.crowding import FEW, segments_are_narrow
from varplot.render.artists.line_base import SharedDataLine, picked_row
from varplot.render.artists.line_contents import LineData
from varplot.render.artists.marker_positions import XY
from varplot.render.artists.markers import MARKER_PROPERTIES, Kind, Markers
from varplot.render.coordinates import Geometry
from varplot.render.paths.color_levels import ColorLevels
from varplot.render.paths.data_limits import as_polyline, corners, outline
from varplot.render.paths.trace import trace
from varplot.render.paths.view import View
from varplot.render.style.legend_keys import offer_keys
from varplot.render.style.palette import DegreeStyles
from varplot.render.style.pen import Pen, line_context, paint

_NOTHING = LineData(Geometry(Piecewise.empty()))
# Markers follow the line in these unless they were given a value of their own...
_FOLLOWED = ("alpha", "antialiased", "color", "rasterized", "url", "zorder")
# ...and in these always.
_PLACEMENT = ("transform", "clip_box", "clip_on", "clip_path", "figure")


class CurveLine(SharedDataLine):
    """A Line2D that draws a `LineData`, and owns the markers of its data and its knots.

    Its marker properties are those of the data's markers, which are made when first wanted.
    With `legend_keys` it offers keys for its degrees and markers; `data_key` names the data's.
    """

    def __init__(self, **properties: Any) -> None:
        self.degree_styles = DegreeStyles()
        self.legend_keys, self.data_key = False, "data"
        self.line_data = _NOTHING
        self.color_by: Any = None
        self.mappable: ScalarMappable | None = None
        self.color_values: ColorValues | None = None
        self._view: View | None = None
        self._outline: Path | None = None
        self._limits_only = False
        self._narrow_in_draw: bool | None = None
        self.made_markers: dict[Kind, Markers] = {}
        self._given_transform: Any = None
        self._constructed = self.placed = self._marker_in_view = False
        super().__init__([], [], marker="none", **properties)
        self._constructed = True

    def show(self, line_data: LineData) -> None:
        rows = None if line_data.columns is None else line_data.columns[0].values.size
        if isinstance(self.color_by, np.ndarray) and self.color_by.size != rows:
            raise ValueError(
                f"color_by must have a value for each row, but has {self.color_by.size} values "
                f"for {'a spline' if rows is None else f'{rows} rows'}"
            )
        self.line_data, self._view, self._outline = line_data, None, None
        self.color_values = (
            None if self.color_by is None else ColorValues.of(line_data, self.color_by)
        )
        for markers in self.made_markers.values():
            markers.own_points = None
        self.stale = True

    def add_to(self, ax: Axes) -> None:
        """Join the Axes and extend its data limits."""
        self._limits_only = not self.is_transform_set()
        try:
            ax.add_line(self)
        finally:
            self._limits_only = False
        self.placed = True
        if "data" in self.made_markers:  # A guess, for a legend made by hand before any draw.
            self.sync_legend_marker(in_view=self.line_data.data_points.x.size <= 4 * FEW)
            self.sync_legend_marker()
        if self.legend_keys:
            offer_keys(ax)

    def given(self) -> XY:
        return self.line_data.given()

    def set_data(self, *args: Any) -> None:
        if self._constructed:
            raise TypeError("this line shows a ready curve, whose data cannot be replaced")
        Line2D.set_xdata(self, [])
        Line2D.set_ydata(self, [])

    def set_xdata(self, x: Any) -> None:
        self.set_data(x, self.get_ydata())

    def set_ydata(self, y: Any) -> None:
        self.set_data(self.get_xdata(), y)

    def set_color(self, color: Any) -> None:
        """Draw the whole curve in one colour, unless it is the colour that the line has."""
        # Qt's figure options set every property again, with colours in eight bits.
        if self._constructed and is_color_like(color) and to_hex(color) != to_hex(self.get_color()):
            self.degree_styles = self.degree_styles._replace(colored=False)
            if self.placed:
                self.color_by = self.color_values = None
        super().set_color(color)

    def set_drawstyle(self, drawstyle: Any) -> None:
        if drawstyle not in (None, "default"):
            raise ValueError(f"drawstyle = {drawstyle!r} makes no sense for a smooth curve")
        super().set_drawstyle(drawstyle)

    def markers_of(self, kind: Kind) -> Markers:
        """The markers of one kind. New ones are invisible."""
        if kind not in self.made_markers:
            markers = Markers(self, kind)
            markers.set_visible(False)
            for name in _FOLLOWED:
                getattr(markers, f"set_{name}")(getattr(self, f"get_{name}")())
            if self.is_transform_set():
                markers.set_transform(self._given_transform)
            if self.figure is not None:
                markers.set_figure(self.figure)
            markers.set_clip_on(self.get_clip_on())
            markers.set_clip_path(self.get_clip_path())
            markers.set_clip_box(self.get_clip_box())
            if self.get_gid() is not None:
                markers.set_gid(f"{self.get_gid()}-{kind}")
            self.made_markers = dict(sorted({**self.made_markers, kind: markers}.items()))
        return self.made_markers[kind]

    def get_children(self) -> list[Any]:
        return list(self.made_markers.values())

    def get_marker(self) -> Any:
        markers = self.made_markers.get("data")
        return markers.get_marker() if markers is not None and markers.get_visible() else "None"

    def set_marker(self, marker: Any) -> None:
        """Mark every data point with this marker."""
        if not (isinstance(marker, str) and marker == self.get_marker()):
            markers = self.markers_of("data")
            markers.set(marker=marker, visible=True)
            markers.auto = False
            self.sync_legend_marker()

    def remove(self) -> None:
        for markers in self.made_markers.values():
            markers.drop_layer()
        super().remove()

    def get_label(self) -> Any:
        # A legend asks for this just before it copies the line's look.
        data = self.made_markers.get("data")
        if data is not None and self.placed:
            self.sync_legend_marker(in_view=bool(data.shown().size))
        return super().get_label()

    def __copy__(self) -> "CurveLine":
        """A copy gets markers of its own, so that a highlight leaves the original's alone."""
        twin: Any = object.__new__(type(self))
        vars(twin).update(vars(self), stale_callback=None)
        twin.made_markers = {kind: copy.copy(made) for kind, made in self.made_markers.items()}
        for markers in twin.made_markers.values():
            markers.owner = twin
        return twin  # type: ignore[no-any-return]

    def sync_legend_marker(self, in_view: bool | None = None) -> None:
        """Put the data's marker, while it is in view, into the fields that a legend copies."""
        markers, callback, stale = self.made_markers.get("data"), self.stale_callback, self.stale
        if markers is None or not self.placed or in_view == self._marker_in_view:
            return
        self._marker_in_view = self._marker_in_view if in_view is None else in_view
        self.stale_callback = None
        if not markers.get_visible() or (markers.auto and not self._marker_in_view):
            Line2D.set_marker(self, "none")
        else:
            Line2D.set_marker(self, markers.marker_style)
            for name in MARKER_PROPERTIES[2:-1]:
                getattr(Line2D, f"set_{name}")(self, getattr(markers, f"get_{name}")())
        self.stale = stale
        self.stale_callback = callback

    def is_stroked(self) -> bool:
        return self.get_linestyle() != "None" and self.get_linewidth() > 0

    def degree_line(self, degree: int, styles: DegreeStyles | None = None) -> Line2D:
        """A plain line that looks as this one does where it has that degree."""
        styles = styles or self._present_styles()
        return self.proxy(marker="none", **styles.of(degree))

    def keyed_degrees(self, known: Container[int]) -> list[int]:
        """The degrees that a legend should explain, but for those `known` already."""
        if not (self.legend_keys and self.degree_styles.active and self.get_visible()):
            return []
        if not (self.is_stroked() and self._present_styles().active):
            return []
        return [
            degree for degree in self.line_data.geometry.present_degrees() if degree not in known
        ]

    def keyed_markers(self) -> dict[str, Markers]:
        """The markers that a legend should explain if they show, by their names there."""
        keys = {"data": self.data_key, "knots": "knots"}
        return {
            str(markers.get_label()) if markers.label_was_set else keys[kind]: markers
            for kind, markers in self.made_markers.items()
            if (markers.label_was_set or self.legend_keys)
            and not (markers.label_was_set and str(markers.get_label() or "_").startswith("_"))
        }

    def marks_its_data(self, ax: Axes | None) -> bool:
        """Whether each data point in view has a marker; a guess until the line is on `ax`."""
        markers = self.made_markers.get("data")
        if markers is None or not (markers.get_visible() and markers.auto):
            return markers is not None and markers.get_visible()
        if self.placed:
            return markers.inside(unless_crowded=True) is not None
        inches = mpl.rcParams["figure.figsize"][0] if ax is None else ax.bbox.width / ax.figure.dpi
        return bool(self.given()[0].size * markers.get_markersize() < 2 * 72 * inches)

    def is_narrow(self) -> bool:
        """Whether the segments are too narrow to tell apart in the present view."""
        if self._narrow_in_draw is None:
            return segments_are_narrow(self.line_data.geometry, self._present_view())
        return self._narrow_in_draw

    def get_path(self) -> Path:
        """A short path with the true extent of the curve, and of the data if they are marked."""
        geometry, data = self.line_data.geometry, self.made_markers.get("data")
        vertices = corners(geometry) if self._limits_only else None
        if vertices is None:
            if self._outline is None:
                self._outline = Path(as_polyline(outline(geometry, self._view)))
            vertices = np.asarray(self._outline.vertices)
        if data is not None and data.get_visible():
            marked = data.extent_points()
            apart = np.full((2 * len(marked), 2), np.nan)
            apart[1::2] = marked
            vertices = np.concatenate([vertices, apart]) if self.is_stroked() else apart
        if not self._limits_only and self.axes and self.get_transform() != self.axes.transData:
            # Under any other transform, an Axes takes its limits from Line2D's own copy. A map's
            # transform takes no NaN.
            vertices = vertices[~np.isnan(vertices).any(axis=1)]
            Line2D.set_xdata(self, vertices[:, 0])
            Line2D.set_ydata(self, vertices[:, 1])
            self.recache()
        return Path(vertices)

    def get_bbox(self) -> Bbox:
        box = Bbox.null()
        box.update_from_path(self.get_path())
        return box

    def get_window_extent(self, renderer: RendererBase | None = None) -> Bbox:
        box = Bbox([[0, 0], [0, 0]])
        with np.errstate(all="ignore"):
            box.update_from_data_xy(self.get_transform().transform(self.get_path().vertices), True)
        data = self.made_markers.get("data")
        if data is not None and not self.get_clip_on() and data.shown().size:
            return Bbox.union([box, data.get_window_extent()])
        return box

    def contains(self, mouseevent: MouseEvent) -> tuple[bool, dict[Any, Any]]:
        """Whether the event is on the curve; ``ind`` holds the row of the nearest data point."""
        # An arrow that ends at this line, as its patchB, asks with a bare x and y.
        canvas = getattr(mouseevent, "canvas", None)
        if self.figure is None or canvas not in (None, self.figure.canvas):
            return False, {}
        if not self.is_stroked():
            return self.markers_of("data").contains(mouseevent)
        mouse = np.array([mouseevent.x, mouseevent.y], dtype=float)
        row = picked_row(self, self.line_data.geometry, mouse)
        return (False, {}) if row is None else (True, {"ind": np.array([row])})

    def check_before_drawing(self) -> None:
        """A subclass' chance to refuse or to warn."""

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        if not self.get_visible():
            return
        self.check_before_drawing()
        renderer.open_group("line2d", self.get_gid())
        if not self.line_data.geometry.v.is_empty and self.is_stroked():
            self._draw_curve(renderer)
        renderer.close_group("line2d")
        for markers in self.made_markers.values():
            markers.draw_in_turn(renderer)
        self._narrow_in_draw = None
        self.stale = False

    def __getstate__(self) -> dict[str, Any]:
        state: Any = super().__getstate__()
        return {**state, "_view": None}

    def _present_view(self) -> View:
        if self.axes is not None:
            self.axes.get_xlim()  # Settles a pending autoscale.
        coords = self.line_data.geometry.coords
        return View.drawn_by(None, self, coords, self.get_linewidth())

    def _present_styles(self) -> DegreeStyles:
        styles = self.degree_styles
        if styles.colored and styles.auto and self.is_narrow():
            return styles._replace(colored=False)
        return styles

    def _draw_curve(self, renderer: RendererBase) -> None:
        geometry = self.line_data.geometry
        view = View.drawn_by(renderer, self, geometry.coords, self.get_linewidth())
        # The outline follows the view, for a legend that is placed after this draw.
        if self._view is None or self._view.u_range != view.u_range:
            self._view, self._outline = view, None
        if self.degree_styles.colored or self.made_markers:
            self._narrow_in_draw = segments_are_narrow(geometry, view)
        exact_joins = False
        if self.color_values is not None and self.mappable is not None:
            levels = ColorLevels(self.color_values.geometry, self.color_values, self.mappable)
            traced, own = trace(levels.geometry, view, levels=levels), Pen.of(self)
            colors = levels.colors(self.get_alpha())
            pens = {int(i): own._replace(color=tuple(colors[i])) for i in np.unique(traced.pens)}
            exact_joins = levels.discrete or bool(own.dashes)
        else:
            styles = self._present_styles()
            traced = trace(geometry, view, by_degree=styles.active)
            pens = self._degree_pens(traced.pens, styles)
        gap_color = self.get_gapcolor()
        gap_color = None if gap_color is None else to_rgba(gap_color, self.get_alpha())
        context = line_context(renderer, self)
        effects = self.get_path_effects() or ()
        paint(renderer, context, traced, pens, view, effects, gap_color, exact_joins)
        context.restore()

    def _degree_pens(self, degrees: Ints, styles: DegreeStyles) -> dict[int, Pen]:
        own, pens = Pen.of(self), {}
        if not styles.active:
            return {0: own}
        for degree in np.unique(degrees).tolist():
            style = styles.of(degree)
            if "linestyle" not in style:
                color = style.get("color", self.get_color())
                pens[degree] = own._replace(color=to_rgba(color, self.get_alpha()))
            elif (look := self.degree_line(degree, styles)).get_linestyle() != "None":
                pens[degree] = Pen.of(look)
        return pens


def _of_data_markers(method: str) -> Callable[..., Any]:
    @functools.wraps(getattr(Line2D, method))
    def forward(self: CurveLine, *value: Any) -> Any:
        if not self._constructed:
            return getattr(Line2D, method)(self, *value)
        return getattr(self.markers_of("data"), method)(*value)

    return forward


def _shared(name: str) -> Callable[..., None]:
    setter = getattr(CurveLine, f"set_{name}")

    @functools.wraps(setter)
    def forward(self: CurveLine, *value: Any, **named: Any) -> None:
        followers = list(self.made_markers.values())
        if followers and name in _FOLLOWED:
            before = repr(getattr(self, f"get_{name}")())
            followers = [m for m in followers if repr(getattr(m, f"get_{name}")()) == before]
        setter(self, *value, **named)
        if name == "transform":  # get_transform cannot resolve a map's before there is an Axes.
            (self._given_transform,) = (*value, *named.values())
        for markers in followers:
            getattr(markers, f"set_{name}")(*value, **named)

    return forward


for _name in MARKER_PROPERTIES[1:]:
    for _method in (f"get_{_name}", f"set_{_name}"):
        setattr(CurveLine, _method, _of_data_markers(_method))
for _name in (*_FOLLOWED, *_PLACEMENT):
    setattr(CurveLine, f"set_{_name}", _shared(_name))
