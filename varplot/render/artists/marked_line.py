"""A line that owns the markers of its data and its knots, and passes properties on to them."""

import copy
from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Any, TypeVar

import numpy as np
from matplotlib.artist import Artist
from matplotlib.cm import ScalarMappable
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patheffects import AbstractPathEffect
from matplotlib.transforms import BboxBase, Transform
from matplotlib.typing import ColorType, FillStyleType, MarkerType, MarkEveryType

from varplot.core.arrays import Floats
from varplot.render.artists.color_values import ColorValues
from varplot.render.artists.line_base import SharedDataLine, is_none, same_value
from varplot.render.artists.line_contents import NO_DATA
from varplot.render.artists.look_options import LookOptions
from varplot.render.artists.markers import (
    MARKER_PROPERTIES,
    Kind,
    Markers,
    default_style,
    marker_settings,
)

_Line = TypeVar("_Line", bound="MarkedLine")
_KINDS: tuple[Kind, ...] = ("data", "knots")
_NO_OPTIONS = LookOptions()
# Markers follow the line in these properties, until the user gives them a value of their own.
_FOLLOWED = ("alpha", "antialiased", "rasterized", "url", "zorder", "path_effects")


class MarkedLine(SharedDataLine):
    """A line that keeps its properties and those of its markers in step.

    The line's marker properties, such as `markersize`, are those of its data markers. The line also
    stores a copy of each, since legends and ``update_from`` read its fields and not its getters.

    Markers are made only when they are drawn or asked for. That saves over a fifth of the time in
    the benchmarks of many curves, where no markers show.
    """

    line_data = NO_DATA
    look_options = _NO_OPTIONS
    color_values: ColorValues | None = None
    mappable: ScalarMappable | None = None
    made_markers: Mapping[Kind, Markers] = MappingProxyType({})
    # The transform last passed to set_transform. It is kept because get_transform fails for a map
    # projection until the line is on an Axes.
    _given_transform: Transform | None = None

    def __init__(self, look_options: LookOptions = _NO_OPTIONS, **properties: Any) -> None:
        marker_style = look_options.marker_styles.get("data", {"marker": "None"})
        super().__init__([], [], **marker_style, **properties)
        self.look_options = look_options
        self._constructed = True

    def is_stroked(self) -> bool:
        # Use Line2D's own getters. The overridden ones call `resolve_look`, which calls this
        # method.
        return Line2D.get_linestyle(self) != "None" and Line2D.get_linewidth(self) > 0

    def marks_lone_points(self) -> bool:
        """Whether the user chose a marker for data that make no curve, such as a single point."""
        markers = self.made_markers.get("data")
        return markers is not None and not markers.auto and self.line_data.geometry.v.is_empty

    def has_varying_stroke(self) -> bool:
        """Whether the dash or the width is chosen at draw time, and may differ from that stored."""
        options = self.look_options
        return not {*options.series_style, *options.construction_style} <= self.chosen

    def styled(self, style: Mapping[str, Any]) -> Line2D:
        """Return a line whose getters give this line's stored properties, updated by `style`."""
        if style or self.has_varying_stroke():
            return self.proxy(**style)
        return self

    def has_markers(self, kind: Kind) -> bool:
        """Whether the data or knot markers are turned on. Crowding may still hide them."""
        markers = self.made_markers.get(kind)
        if markers is None:
            return kind in self.look_options.marker_styles
        return markers.get_visible()

    def markers_of(self, kind: Kind) -> Markers:
        """Return the markers of one kind, creating them if needed.

        New markers are invisible unless the plotting call asked for that kind.
        """
        if kind not in self.made_markers:
            made = {**self.made_markers, kind: self._new_markers(kind)}
            self.made_markers = {kind: made[kind] for kind in _KINDS if kind in made}
        return self.made_markers[kind]

    def _new_markers(self, kind: Kind) -> Markers:
        styles = self.look_options.marker_styles
        style = styles.get(kind) or default_style(kind, marker_settings())
        markers = Markers(kind, self.line_data, style)
        markers.set_defaults({"visible": kind in styles, "color": self.get_color()})
        markers.set_defaults({name: getattr(self, f"get_{name}")() for name in _FOLLOWED})
        markers.set_sketch_params(*self.get_sketch_params() or ())
        markers.set_gid(_gid_of(self.get_gid(), kind))
        markers.set_clip_on(self.get_clip_on())
        markers.set_clip_path(self.get_clip_path())
        markers.set_clip_box(self.get_clip_box())
        if self._given_transform is not None:
            markers.set_transform(self._given_transform)
        if self.figure is not None:
            markers.set_figure(self.figure)
        self._adopt(markers)
        return markers

    def _adopt(self, markers: Markers) -> None:
        markers.line_visible = self.get_visible()
        markers.line_animated = self.get_animated()
        markers.axes = self.axes
        markers.stale_callback = self._on_stale_markers
        markers.on_set = self._on_marker_set

    def _on_stale_markers(self, markers: Artist, stale: bool) -> None:
        self.stale = stale

    def _on_marker_set(self, markers: Markers, name: str, value: Any) -> None:
        """Copy a property of the data's markers into the line's own field."""
        if markers.kind != "data":
            return
        if name in ("marker", "fillstyle", "visible"):
            if markers.get_visible():
                Line2D.set_marker(self, markers.marker_style())
            else:
                Line2D.set_marker(self, MarkerStyle("None", markers.get_fillstyle()))
            Line2D.set_markersize(self, markers.get_markersize())
            Line2D.set_markeredgewidth(self, markers.get_markeredgewidth())
        elif name in MARKER_PROPERTIES:
            getattr(Line2D, f"set_{name}")(self, value)

    def marked_points(self) -> Floats:
        """Return a few points that have the same extent as all the marked data."""
        if "data" in self.made_markers:
            return self.made_markers["data"].extent_points()
        if self.has_markers("data"):
            return self.line_data.data_points.extent()
        return np.empty((0, 2))

    def get_children(self) -> list[Artist]:
        wanted = {*self.look_options.marker_styles, *self.made_markers}
        return [self.markers_of(kind) for kind in _KINDS if kind in wanted]

    def update_from(self, other: Artist) -> None:
        """Copy the other line's style to this line and to its markers."""
        if not isinstance(other, Line2D):
            raise TypeError(f"other must be a Line2D, not {type(other).__name__}")
        super().update_from(other)
        self.chosen |= {"linestyle", "linewidth"}
        if isinstance(other, MarkedLine):
            for kind in _KINDS:
                self.markers_of(kind).update_from(other.markers_of(kind))
        else:
            self.markers_of("knots").set_alpha(other.get_alpha())
            markers = self.markers_of("data")
            markers.update_from(other)
            markers.set(linestyle="none", visible=not is_none(other.get_marker()))
            markers.auto = False
        self._adopt_all()

    def __copy__(self: _Line) -> _Line:
        """Copy the markers too, so that restyling the copy does not change the original."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), stale_callback=None)
        twin.made_markers = {kind: copy.copy(made) for kind, made in self.made_markers.items()}
        twin._adopt_all()
        return twin

    # These setters forward each property to the data markers, whose callback copies it to the line.

    def _marker_holder(self) -> Any:
        """Return the object that stores marker properties: normally the data markers.

        While Line2D's constructor runs, it is the Line2D itself.
        """
        return self.markers_of("data") if self._constructed else super()

    def set_marker(self, marker: MarkerType) -> None:
        """Mark every data point with this marker."""
        markers = self.markers_of("data")
        # Qt's figure options set every property again. So setting the marker that is already in use
        # must not force markers onto every point.
        if not (isinstance(marker, str) and marker == self.get_marker()):
            markers.set(marker=marker, visible=True)
            markers.auto = False
        elif markers.get_visible():
            markers.set_marker(marker)

    def set_fillstyle(self, fs: FillStyleType) -> None:
        self._marker_holder().set_fillstyle(fs)

    def set_markersize(self, sz: float) -> None:
        self._marker_holder().set_markersize(sz)

    def set_markeredgewidth(self, ew: float | None) -> None:
        self._marker_holder().set_markeredgewidth(ew)

    def set_markeredgecolor(self, ec: ColorType | None) -> None:
        self._marker_holder().set_markeredgecolor(ec)

    def set_markerfacecolor(self, fc: ColorType | None) -> None:
        self._marker_holder().set_markerfacecolor(fc)

    def set_markerfacecoloralt(self, fc: ColorType | None) -> None:
        self._marker_holder().set_markerfacecoloralt(fc)

    def set_markevery(self, every: MarkEveryType) -> None:
        self._marker_holder().set_markevery(every)

    # Markers follow the line in these properties, unless they have a value of their own.

    def _following(self, getter: Callable[[Line2D], object]) -> list[Markers]:
        """Return the marker artists for which `getter` gives the same value as for the line."""
        made = self.made_markers.values()
        return [markers for markers in made if same_value(getter(markers), getter(self))]

    def set_color(self, color: ColorType) -> None:
        super().set_color(color)
        for markers in self.made_markers.values():
            markers.set_defaults({"color": color})

    def set_alpha(self, alpha: float | None) -> None:
        following = self._following(Line2D.get_alpha)
        super().set_alpha(alpha)
        for markers in following:
            markers.set_alpha(alpha)

    def set_antialiased(self, b: bool) -> None:
        for markers in self._following(Line2D.get_antialiased):
            markers.set_antialiased(b)
        super().set_antialiased(b)

    def set_rasterized(self, rasterized: bool) -> None:
        for markers in self._following(Line2D.get_rasterized):
            markers.set_rasterized(rasterized)
        super().set_rasterized(rasterized)

    def set_url(self, url: str | None) -> None:
        for markers in self._following(Line2D.get_url):
            markers.set_url(url)
        super().set_url(url)

    def set_path_effects(self, path_effects: list[AbstractPathEffect]) -> None:
        for markers in self._following(Line2D.get_path_effects):
            markers.set_path_effects(path_effects)
        super().set_path_effects(path_effects)

    def set_sketch_params(
        self,
        scale: float | None = None,
        length: float | None = None,
        randomness: float | None = None,
    ) -> None:
        for markers in self._following(Line2D.get_sketch_params):
            markers.set_sketch_params(scale, length, randomness)
        super().set_sketch_params(scale, length, randomness)

    def set_gid(self, gid: str | None) -> None:
        for kind, markers in self.made_markers.items():
            if markers.get_gid() == _gid_of(self.get_gid(), kind):
                markers.set_gid(_gid_of(gid, kind))
        super().set_gid(gid)

    def set_zorder(self, level: float) -> None:
        following = self._following(Line2D.get_zorder)
        super().set_zorder(level)
        for markers in following:
            markers.set_zorder(level)

    # Markers always share the line's Axes, visibility, animation, transform and clipping.

    def _adopt_all(self) -> None:
        for markers in self.made_markers.values():
            self._adopt(markers)

    @Line2D.axes.setter  # type: ignore[attr-defined, untyped-decorator]
    def axes(self, new_axes: Any) -> None:
        Line2D.axes.fset(self, new_axes)  # type: ignore[attr-defined]
        self._adopt_all()

    def set_visible(self, b: bool) -> None:
        super().set_visible(b)
        self._adopt_all()

    def set_animated(self, b: bool) -> None:
        super().set_animated(b)
        self._adopt_all()

    def set_transform(self, t: Transform | None) -> None:
        super().set_transform(t)
        self._given_transform = t
        for markers in self.made_markers.values():
            markers.set_transform(t)

    def set_clip_box(self, clipbox: BboxBase | None) -> None:
        super().set_clip_box(clipbox)
        for markers in self.made_markers.values():
            markers.set_clip_box(clipbox)

    def set_clip_on(self, b: bool) -> None:
        super().set_clip_on(b)
        for markers in self.made_markers.values():
            markers.set_clip_on(b)

    def set_clip_path(self, path: Any, transform: Transform | None = None) -> None:
        super().set_clip_path(path, transform)
        for markers in self.made_markers.values():
            markers.set_clip_path(path, transform)

    def set_figure(self, fig: Any) -> None:
        super().set_figure(fig)
        for markers in self.made_markers.values():
            markers.set_figure(fig)


def _gid_of(line_gid: str | None, kind: Kind) -> str | None:
    """Return the gid for one kind of marker. It has a suffix, since SVG ids must be unique."""
    return None if line_gid is None else f"{line_gid}-{kind}"
