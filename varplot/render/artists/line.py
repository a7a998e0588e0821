"""The artist that draws a curve, deciding what to draw from the view."""

from collections.abc import Container, Iterator, Mapping
from types import MappingProxyType
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist, allow_rasterization
from matplotlib.axes import Axes
from matplotlib.backend_bases import MouseEvent, RendererBase
from matplotlib.cm import ScalarMappable
from matplotlib.colors import is_color_like, to_hex
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Bbox, Transform
from matplotlib.typing import ColorType, DrawStyleType

from varplot.core.arrays import Floats
from varplot.core.poly.piecewise import Piecewise
from varplot.render.artists.color_values import ColorValues
from varplot.render.artists.crowding import Crowding
from varplot.render.artists.draw_curve import (
    paint_line,
    strokes_by_degree,
    strokes_by_value,
    strokes_in_one_color,
)
from varplot.render.artists.line_base import picked_row
from varplot.render.artists.line_contents import LineData
from varplot.render.artists.marked_line import MarkedLine
from varplot.render.artists.marker_positions import XY
from varplot.render.coordinates import Geometry
from varplot.render.paths.data_limits import as_polyline, outline
from varplot.render.paths.view import View
from varplot.render.style.legend_handle import HasLegendLook, LegendLineHandler
from varplot.render.style.legend_keys import HasKeys
from varplot.render.style.palette import DegreeStyles, is_dark, neutral_color

# With `color_by`, the line's entry in a legend shows this many colours.
_COLORS_IN_A_LEGEND = 8


class CurveLine(MarkedLine, HasKeys, HasLegendLook):
    """A Line2D that draws a `LineData`: in one colour, by degree, or by value.

    With `legend_keys`, it offers legend keys for its degrees and markers, and `data_key` is the
    name of the key for its data. `other_keys` are offered in any case. Unless `neutral_shade` is
    None, the line's own colour is that one of the neutral colours for its background.
    """

    line_data = LineData(Geometry(Piecewise.empty()))
    degree_styles = DegreeStyles()
    neutral_shade: int | None = None
    legend_keys = False
    data_key = "data"
    other_keys: Mapping[str, Line2D] = MappingProxyType({})
    color_by: str | Floats | None = None
    mappable: ScalarMappable | None = None
    color_values: ColorValues | None = None
    # The latest outline, after the geometry and the range in view that it was made for.
    _outline: tuple[object, Floats] | None = None

    def show(self, line_data: LineData) -> None:
        """Draw this from now on."""
        if line_data.columns is None:
            rows = None
        else:
            rows = line_data.columns[0].values.size
        if isinstance(self.color_by, np.ndarray) and self.color_by.size != rows:
            given = "a spline" if rows is None else f"{rows} rows"
            raise ValueError(
                f"color_by must have a value for each row, but has {self.color_by.size} values "
                f"for {given}"
            )
        self.line_data = line_data
        if self.color_by is not None:
            self.color_values = ColorValues.of(line_data, self.color_by)
        for markers in self.made_markers.values():
            markers.own_points = None
        self.store_outline_as_data()
        self.stale = True

    def given(self) -> XY:
        return self.line_data.given()

    def set_data(self, *args: Any) -> None:
        if self._constructed:
            raise TypeError("this line shows a ready curve, whose data cannot be replaced")

    def get_color(self) -> ColorType:
        if self.neutral_shade is not None and isinstance(self.axes, Axes):
            return neutral_color(self.axes, self.neutral_shade)
        return super().get_color()

    def set_color(self, color: ColorType) -> None:
        """Draw the whole curve in one colour, unless it is the colour that the line has."""
        # Qt's figure options set every property again, with colours in eight bits.
        is_automatic = (
            self.degree_styles.colored
            or self.neutral_shade is not None
            or self.color_by is not None
        )
        if is_automatic and is_color_like(color) and to_hex(color) != to_hex(self.get_color()):
            self.degree_styles = self.degree_styles._replace(colored=False)
            self.neutral_shade = None
            self.color_by = None
            self.color_values = None
        super().set_color(color)

    def set_neutral_color(self, ax: Axes, shade: int) -> None:
        """Take a neutral colour, which follows the background of the Axes from now on."""
        Line2D.set_color(self, neutral_color(ax, shade))
        self.neutral_shade = shade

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
            self.degree_styles = other.degree_styles

    def is_stroked(self) -> bool:
        return self.get_linestyle() != "None" and self.get_linewidth() > 0

    # What shows in a view.

    def crowding(self) -> Crowding:
        if self.axes is not None:
            # These settle what is pending, and would otherwise change the transform at the draw.
            self.axes.get_xlim()
            self.axes.get_position()
        return Crowding(self, self.line_data.geometry, self._view_of(None))

    def _view_of(self, renderer: RendererBase | None) -> View:
        return View.drawn_by(renderer, self, self.line_data.geometry.coords, self.get_linewidth())

    def styles_on_background(self) -> DegreeStyles:
        """The styles by degree, with the default colours that suit the Axes."""
        if self.degree_styles.colored and isinstance(self.axes, Axes):
            return self.degree_styles._replace(dark=is_dark(self.axes))
        return self.degree_styles

    def present_styles(self, crowding: Crowding | None = None) -> DegreeStyles:
        """The styles by degree, without their colours while those cannot be told apart."""
        styles = self.styles_on_background()
        if styles.colored and styles.auto and (crowding or self.crowding()).segments_are_narrow:
            return styles._replace(colored=False)
        return styles

    def marks_its_data(self, ax: Axes | None) -> bool:
        """Whether each data point in view has a marker; a guess until the line is on `ax`."""
        if not self.marks_data():
            return False
        if self.axes is not None:
            markers = self.markers_to_draw().get("data")
            return markers is not None and markers.width_in(self.crowding()) is not None
        if "data" in self.made_markers and not self.made_markers["data"].auto:
            return True
        # The guess is generous, since the first draw corrects it.
        if ax is None:
            inches = mpl.rcParams["figure.figsize"][0]
        else:
            inches = ax.bbox.width / ax.figure.dpi
        return bool(self.given()[0].size < 72 * inches)

    # Legends.

    def legend_look(self) -> tuple[Line2D, list[ColorType]]:
        look = self.proxy(marker="none")
        markers = self.markers_to_draw().get("data")
        if markers is not None and markers.get_visible():
            is_hidden = markers.auto and not markers.shown().size
            if not is_hidden:
                markers.style_on(look)
        return look, self._colors_on_the_curve()

    def _colors_on_the_curve(self) -> list[ColorType]:
        """The colours by value or by degree; none if the line has just its own."""
        if self.color_values is not None and self.mappable is not None:
            values = np.ma.masked_invalid(self.mappable.norm(self.color_values.extent()))
            if not values.count():
                return []
            shares = np.linspace(values.min(), values.max(), _COLORS_IN_A_LEGEND)
            # A BoundaryNorm gives whole numbers, which count the colours.
            return [tuple(color) for color in self.mappable.cmap(shares.astype(values.dtype))]
        if self.axes is None or not (styles := self.present_styles()).colored:
            return []
        return [styles.of(degree)["color"] for degree in self.line_data.geometry.present_degrees()]

    def key_looks(self, known: Container[int | str]) -> dict[int | str, Line2D]:
        looks: dict[int | str, Line2D] = {
            name: look for name, look in self.other_keys.items() if name not in known
        }
        if self.legend_keys and self.get_visible() and self.is_stroked():
            looks |= self._degree_looks(known)
        for kind, markers in self.markers_to_draw().items():
            if markers.label_was_set:
                name = str(markers.get_label() or "_")
            elif self.legend_keys:
                name = self.data_key if kind == "data" else "knots"
            else:
                continue
            if not name.startswith("_") and name not in known and markers.shown().size:
                looks.setdefault(name, markers.look())
        return looks

    def _degree_looks(self, known: Container[int | str]) -> dict[int | str, Line2D]:
        styles = self.present_styles()
        if not styles.active:
            return {}
        # A key is solid unless its degree has a line style, since it speaks for dashed curves too.
        return {
            degree: self.proxy(marker="none", **{"linestyle": "-", **styles.of(degree)})
            for degree in self.line_data.geometry.present_degrees()
            if degree not in known
        }

    # Extent and picking.

    def get_path(self) -> Path:
        """A short path with the true extent of the curve, and of the data if they are marked."""
        if self.line_data.columns is None and self.line_data.geometry.v.is_empty:
            return Path(np.empty((0, 2)))
        vertices = self._outline_vertices()
        if self.marks_data():
            # A NaN before each marked point keeps it from being joined to the others.
            marked = self.marked_points()
            apart = np.full((2 * len(marked), 2), np.nan)
            apart[1::2] = marked
            if self.is_stroked():
                vertices = np.concatenate([vertices, apart])
            else:
                vertices = apart
        if self._has_its_own_transform():  # A map's transform takes no NaN.
            vertices = vertices[~np.isnan(vertices).any(axis=1)]
        return Path(vertices)

    def _outline_vertices(self) -> Floats:
        """They are finer within the view, so that a legend can avoid a curve that is zoomed in."""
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
        """Under any transform but the data's, an Axes takes its limits from Line2D's own data."""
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
        if self.get_clip_on():
            markers = None
        else:
            markers = self.markers_to_draw().get("data")
        if markers is not None and markers.shown().size:
            return Bbox.union([box, markers.get_window_extent()])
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
        markers = self.markers_to_draw().get("data")
        if markers is None or canvas is None:
            return False, {}
        radius = max(self.get_pickradius(), markers.get_markersize() / 2)
        return markers.contains_within(mouseevent, radius)

    # Drawing.

    def check_before_drawing(self) -> None:
        """A subclass' chance to refuse, to warn or to build the curve again."""

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        if not self.get_visible():
            return
        self.check_before_drawing()
        geometry = self.line_data.geometry
        crowding = Crowding(self, geometry, self._view_of(renderer))
        renderer.open_group("line2d", self.get_gid())
        if self.is_stroked() and not geometry.v.is_empty:
            self._draw_curve(renderer, crowding)
        renderer.close_group("line2d")
        for markers in self.markers_to_draw().values():
            markers.draw_for(renderer, crowding, layer=None)
        self.stale = False

    def _draw_curve(self, renderer: RendererBase, crowding: Crowding) -> None:
        geometry = self.line_data.geometry
        view = crowding.view
        if self.color_values is not None and self.mappable is not None:
            strokes = strokes_by_value(self, self.color_values, self.mappable, view)
        elif (styles := self.present_styles(crowding)).active:
            strokes = strokes_by_degree(self, geometry, styles, view, self._drawn_next())
        else:
            following = self._drawn_next()
            strokes = strokes_in_one_color(self, geometry, view, following, self.is_in_ensemble())
        paint_line(renderer, self, strokes)

    def _drawn_next(self) -> Iterator[Geometry]:
        """The curves that the Axes will draw after this one, in the same view."""
        if self.axes is None or self.get_animated():
            return
        artists = self.axes.get_children()
        if self not in artists:
            return
        transform = self.get_transform()
        for other in artists[artists.index(self) + 1 :]:
            if isinstance(other, CurveLine):
                if other.get_transform() is not transform:
                    return  # Looking further would take quadratic time if each line has its own.
                yield other.line_data.geometry


Legend.update_default_handler_map({CurveLine: LegendLineHandler()})
