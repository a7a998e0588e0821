"""The artist that draws a curve, deciding what to draw from the view."""

import copy
import functools
from collections.abc import Callable, Container, Mapping
from types import MappingProxyType
from typing import Any, get_args

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist, allow_rasterization
from matplotlib.axes import Axes
from matplotlib.backend_bases import MouseEvent, RendererBase
from matplotlib.cm import ScalarMappable
from matplotlib.colors import is_color_like, to_hex
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Rectangle
from matplotlib.path import Path
from matplotlib.transforms import Bbox, Transform
from matplotlib.typing import ColorType, DrawStyleType, MarkerType

from varplot.core.arrays import Floats
from varplot.core.poly.piecewise import Piecewise
from varplot.render.artists.color_values import ColorValues
from varplot.render.artists.crowding import Crowding
from varplot.render.artists.draw_curve import draw_curve
from varplot.render.artists.line_base import SharedDataLine, is_none, picked_row, same_value
from varplot.render.artists.line_contents import LineData
from varplot.render.artists.marker_positions import XY
from varplot.render.artists.markers import (
    MARKER_PROPERTIES,
    Kind,
    Markers,
    default_style,
    marker_settings,
)
from varplot.render.coordinates import Geometry
from varplot.render.paths.data_limits import as_polyline, outline
from varplot.render.paths.view import View
from varplot.render.style.legend_keys import HasKeys
from varplot.render.style.palette import DegreeStyles

_NO_PATH, _NO_MARKER = Path(np.empty((0, 2))), MarkerStyle("none")
# Markers follow the line in these unless they were given a value of their own...
_FOLLOWED = ("alpha", "antialiased", "color", "rasterized", "url", "zorder")
# ...and in these always.
_PLACEMENT = ("transform", "clip_box", "clip_on", "clip_path", "figure")


class CurveLine(SharedDataLine, HasKeys):
    """A Line2D that draws a `LineData`, and owns the markers of its data and its knots.

    Its marker properties are those of the data's markers. Markers are made when they are first
    seen or asked for; until then `auto_markers` holds the style of those that show if they have
    room. With `legend_keys` it offers keys for its degrees and markers; `data_key` names one.
    `other_keys` are offered in any case.
    """

    degree_styles, line_data = DegreeStyles(), LineData(Geometry(Piecewise.empty()))
    legend_keys, data_key = False, "data"
    other_keys: Mapping[str, Line2D] = MappingProxyType({})
    color_by: str | Floats | None = None
    mappable: ScalarMappable | None = None
    color_values: ColorValues | None = None
    placed = _constructed = _marker_in_view = False
    # While it is added to an Axes, which would find the limits from each line's path.
    limits_found_together = False
    _view: View | None = None
    _outline: Path | None = None
    # Only while it is drawn: the view of that draw, and what has room in it.
    _drawing: Crowding | None = None
    _given_transform: Transform | None = None

    def __init__(self, **properties: Any) -> None:
        self.made_markers: dict[Kind, Markers] = {}
        self.auto_markers: Mapping[Kind, dict[str, Any]] = {}
        super().__init__([], [], marker=_NO_MARKER, **properties)
        self._constructed = True

    def show(self, line_data: LineData) -> None:
        rows = None if line_data.columns is None else line_data.columns[0].values.size
        if isinstance(self.color_by, np.ndarray) and self.color_by.size != rows:
            raise ValueError(
                f"color_by must have a value for each row, but has {self.color_by.size} values "
                f"for {'a spline' if rows is None else f'{rows} rows'}"
            )
        self.line_data = line_data
        self._view = self._outline = self._drawing = None
        self.color_values = (
            None if self.color_by is None else ColorValues.of(line_data, self.color_by)
        )
        for markers in self.made_markers.values():
            markers.own_points = None
        self.stale = True

    def given(self) -> XY:
        return self.line_data.given()

    def set_data(self, *args: Any) -> None:
        if self._constructed:
            raise TypeError("this line shows a ready curve, whose data cannot be replaced")

    def set_color(self, color: ColorType) -> None:
        """Draw the whole curve in one colour, unless it is the colour that the line has."""
        # Qt's figure options set every property again, with colours in eight bits.
        if self._constructed and is_color_like(color) and to_hex(color) != to_hex(self.get_color()):
            self.degree_styles = self.degree_styles._replace(colored=False)
            if self.placed:
                self.color_by = self.color_values = None
        super().set_color(color)

    def set_drawstyle(self, drawstyle: DrawStyleType | None) -> None:
        if drawstyle not in (None, "default"):
            raise ValueError(f"drawstyle = {drawstyle!r} makes no sense for a smooth curve")
        super().set_drawstyle(drawstyle)

    def set_clip_path(self, path: Any, transform: Transform | None = None) -> None:
        ax = self.axes
        if isinstance(ax, Axes) and path is ax.patch and transform is None and _spans_its_axes(ax):
            # A clip box of its own would be the dearest part of adding a line.
            self.set_clip_box(ax.bbox)
            if self.get_clip_path() is None:
                return
            path = None
        super().set_clip_path(path, transform)

    def markers_of(self, kind: Kind) -> Markers:
        """The markers of one kind. New ones are invisible, unless among the `auto_markers`."""
        if kind not in self.made_markers:
            style = self.auto_markers.get(kind) or default_style(kind, marker_settings())
            markers = Markers(self, kind, style)
            markers.set_visible(kind in self.auto_markers)
            for name in _FOLLOWED:
                getattr(markers, f"set_{name}")(getattr(self, f"get_{name}")())
            if self._given_transform is not None:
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

    def seen_markers(self) -> dict[Kind, Markers]:
        """The markers that exist, once those that have room in the present view are made."""
        for kind in self.auto_markers:
            if kind not in self.made_markers and self.axes is not None:
                has_lone_points = kind == "data" and self.line_data.data_points.lone.size
                if has_lone_points or not self.crowding().of_markers(kind):
                    self.markers_of(kind)
        return self.made_markers

    def marks_data(self) -> bool:
        """Whether the data are marked in a view where they have room."""
        markers = self.made_markers.get("data")
        return "data" in self.auto_markers if markers is None else markers.get_visible()

    def crowding(self) -> Crowding:
        """What has room in the present view. During a draw, each answer is worked out once."""
        if self._drawing is not None:
            return self._drawing
        if self.axes is not None:
            self.axes.get_xlim()  # Settles a pending autoscale, which the transform would miss.
        return Crowding(self, self._view_of(None))

    def get_children(self) -> list[Artist]:
        return [self.markers_of(kind) for kind in sorted({*self.auto_markers, *self.made_markers})]

    def get_marker(self) -> Any:
        return self.markers_of("data").get_marker() if self.marks_data() else "None"

    def update_from(self, other: Artist) -> None:
        """Take the other line's look, for the curve and for the markers of the data."""
        if not isinstance(other, Line2D):
            raise TypeError(f"other must be a Line2D, not {type(other).__name__}")
        self.set_color(other.get_color())
        super().update_from(other)
        if isinstance(other, CurveLine):
            self.degree_styles = other.degree_styles
            for kind in get_args(Kind):
                self.markers_of(kind).update_from(other.markers_of(kind))
                self.markers_of(kind).auto = other.markers_of(kind).auto
        else:
            self.markers_of("knots").set_alpha(other.get_alpha())
            markers = self.markers_of("data")
            markers.update_from(other)
            markers.set(linestyle="none", visible=not is_none(other.get_marker()))
            markers.auto = False
        for markers in self.made_markers.values():
            if not markers.label_was_set:
                Artist.set_label(markers, "_nolegend_")
        self.sync_legend_marker()

    def set_marker(self, marker: MarkerType) -> None:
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

    def get_label(self) -> object:
        # A legend asks for this just before it copies the line's look.
        data = self.seen_markers().get("data") if self.placed else None
        if data is not None:
            self.sync_legend_marker(in_view=bool(data.shown().size))
        return super().get_label()

    def __copy__(self) -> "CurveLine":
        """A copy gets markers of its own, so that a highlight leaves the original's alone."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), stale_callback=None)
        twin.made_markers = {kind: copy.copy(made) for kind, made in self.made_markers.items()}
        for markers in twin.made_markers.values():
            markers.owner = twin
        return twin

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
        styles = styles or self.present_styles()
        return self.proxy(marker="none", **styles.of(degree))

    def key_looks(self, known: Container[int | str]) -> dict[int | str, Line2D]:
        looks: dict[int | str, Line2D] = {
            k: v for k, v in self.other_keys.items() if k not in known
        }
        keyed = self.legend_keys and self.degree_styles.active and self.get_visible()
        if keyed and self.is_stroked() and self.present_styles().active:
            for degree in self.line_data.geometry.present_degrees():
                if degree not in known:
                    looks[degree] = self.degree_line(degree)
                    if degree not in self.degree_styles.linestyles:
                        looks[degree].set_linestyle("-")  # It speaks for dashed curves too.
        for kind, markers in (
            self.seen_markers() if self.legend_keys else self.made_markers
        ).items():
            name = self.data_key if kind == "data" else "knots"
            if markers.label_was_set:
                name = str(markers.get_label() or "_")
            wanted = (self.legend_keys or markers.label_was_set) and not name.startswith("_")
            if wanted and name not in known and markers.shown().size:
                looks.setdefault(name, markers)
        return looks

    def marks_its_data(self, ax: Axes | None) -> bool:
        """Whether each data point in view has a marker; a guess until the line is on `ax`."""
        markers = self.made_markers.get("data")
        if not self.marks_data() or (markers is not None and not markers.auto):
            return self.marks_data()
        if self.placed:
            return not self.crowding().of_markers("data")
        size = markers.get_markersize() if markers else self.auto_markers["data"]["markersize"]
        inches = mpl.rcParams["figure.figsize"][0] if ax is None else ax.bbox.width / ax.figure.dpi
        return bool(self.given()[0].size * size < 2 * 72 * inches)

    def marked_points(self) -> Floats:
        """Few points that have the extent of the marked data."""
        markers = self.made_markers.get("data")
        if markers is None and self.marks_data():
            return self.line_data.data_points.extent()
        return np.empty((0, 2)) if markers is None else markers.extent_points()

    def get_path(self) -> Path:
        """A short path with the true extent of the curve, and of the data if they are marked."""
        if self.limits_found_together:
            return _NO_PATH
        if self._outline is None:
            self._outline = Path(as_polyline(outline(self.line_data.geometry, self._view)))
        vertices = np.asarray(self._outline.vertices)
        if self.marks_data():
            marked = self.marked_points()
            apart = np.full((2 * len(marked), 2), np.nan)
            apart[1::2] = marked
            vertices = np.concatenate([vertices, apart]) if self.is_stroked() else apart
        if self.axes and self.get_transform() != self.axes.transData:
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
        data = None if self.get_clip_on() else self.seen_markers().get("data")
        if data is not None and data.shown().size:
            return Bbox.union([box, data.get_window_extent()])
        return box

    def contains(self, mouseevent: MouseEvent) -> tuple[bool, dict[str, Any]]:
        """Whether the event is on the curve or a marker; ``ind`` holds the nearest data's row."""
        # An arrow that ends at this line, as its patchB, asks with a bare x and y.
        canvas = getattr(mouseevent, "canvas", None)
        if self.figure is None or canvas not in (None, self.figure.canvas):
            return False, {}
        if not self.is_stroked():
            return self.markers_of("data").contains(mouseevent)
        mouse = np.array([mouseevent.x, mouseevent.y], dtype=float)
        row = picked_row(self, self.line_data.geometry, mouse)
        if row is not None:
            return True, {"ind": np.array([row])}
        data = self.seen_markers().get("data")
        if data is None or canvas is None:
            return False, {}
        return data.contains_within(
            mouseevent, max(self.get_pickradius(), data.get_markersize() / 2)
        )

    def check_before_drawing(self) -> None:
        """A subclass' chance to refuse or to warn."""

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        if not self.get_visible():
            return
        self._follow_view(renderer)
        try:
            self.check_before_drawing()
            if self._drawing is None:  # The curve has been built again.
                self._follow_view(renderer)
            renderer.open_group("line2d", self.get_gid())
            if not self.line_data.geometry.v.is_empty and self.is_stroked():
                draw_curve(self, renderer, self.crowding().view)
            renderer.close_group("line2d")
            for markers in self.seen_markers().values():
                markers.draw_in_turn(renderer)
        finally:
            self._drawing = None
        self.stale = False

    def __getstate__(self) -> dict[str, Any]:
        state: Any = super().__getstate__()
        return {**state, "_view": None}

    def present_styles(self) -> DegreeStyles:
        """The styles by degree, without their colours while those cannot be told apart."""
        styles = self.degree_styles
        if styles.colored and styles.auto and self.crowding().of_segments():
            return styles._replace(colored=False)
        return styles

    def _view_of(self, renderer: RendererBase | None) -> View:
        return View.drawn_by(renderer, self, self.line_data.geometry.coords, self.get_linewidth())

    def _follow_view(self, renderer: RendererBase) -> None:
        view = self._view_of(renderer)
        # The outline follows the view, for a legend that is placed after this draw.
        if self._view is None or self._view.u_range != view.u_range:
            self._outline = None
        self._view, self._drawing = view, Crowding(self, view)


def _spans_its_axes(ax: Axes) -> bool:
    """Whether the background of the Axes is just its bounding box."""
    patch = ax.patch
    if type(patch) is not Rectangle or patch.get_data_transform() is not ax.transAxes:
        return False
    bounds = *patch.get_xy(), patch.get_width(), patch.get_height()
    return bounds == (0, 0, 1, 1) and patch.get_angle() == 0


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
            getter = getattr(Line2D, f"get_{name}")
            followers = [m for m in followers if same_value(getter(m), getter(self))]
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
