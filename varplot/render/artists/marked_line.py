"""A line that owns the markers of its data and its knots, and passes properties on to them."""

import copy
from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Any, TypeVar

import numpy as np
from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.transforms import BboxBase, Transform
from matplotlib.typing import ColorType, FillStyleType, MarkerType, MarkEveryType

from varplot.core.arrays import Floats
from varplot.render.artists.crowding import Crowding
from varplot.render.artists.line_base import is_none, same_value
from varplot.render.artists.markers import (
    Kind,
    MarkerOwner,
    Markers,
    default_style,
    marker_settings,
)

_Line = TypeVar("_Line", bound="MarkedLine")
_KINDS: tuple[Kind, ...] = ("data", "knots")
_NO_MARKER = MarkerStyle("none")


class MarkedLine(MarkerOwner):
    """Its marker properties are those of the data's markers.

    Markers are made only when they are drawn or asked for. Until then, `auto_markers` holds the
    style of each kind that is to show if it has room. That saves over a fifth on the benchmark's
    rows of many curves, which show none.
    """

    auto_markers: Mapping[Kind, dict[str, Any]] = MappingProxyType({})
    made_markers: Mapping[Kind, Markers] = MappingProxyType({})
    # Line2D's constructor calls the setters, before there can be any markers.
    _constructed = False
    # As it was given: get_transform cannot resolve a map's before there is an Axes.
    _given_transform: Transform | None = None

    def __init__(self, **properties: Any) -> None:
        super().__init__([], [], marker=_NO_MARKER, **properties)
        self._constructed = True

    def markers_of(self, kind: Kind) -> Markers:
        """The markers of one kind. New ones are invisible, unless among the `auto_markers`."""
        if kind not in self.made_markers:
            made = {**self.made_markers, kind: self._new_markers(kind)}
            self.made_markers = {kind: made[kind] for kind in _KINDS if kind in made}
        return self.made_markers[kind]

    def _new_markers(self, kind: Kind) -> Markers:
        style = self.auto_markers.get(kind) or default_style(kind, marker_settings())
        markers = Markers(self, kind, style)
        markers.set_defaults({"visible": kind in self.auto_markers})
        markers.set_alpha(self.get_alpha())
        markers.set_antialiased(self.get_antialiased())
        markers.set_rasterized(self.get_rasterized())
        markers.set_url(self.get_url())
        markers.set_zorder(self.get_zorder())
        markers.set_clip_on(self.get_clip_on())
        markers.set_clip_path(self.get_clip_path())
        markers.set_clip_box(self.get_clip_box())
        if self._given_transform is not None:
            markers.set_transform(self._given_transform)
        if self.figure is not None:
            markers.set_figure(self.figure)
        if self.get_gid() is not None:
            markers.set_gid(f"{self.get_gid()}-{kind}")
        return markers

    def markers_to_draw(self) -> Mapping[Kind, Markers]:
        """All markers that can show at present, whatever the view."""
        if not self.is_in_ensemble():
            for kind in self.auto_markers:
                self.markers_of(kind)
        elif "data" in self.auto_markers and self.line_data.has_lone_points:
            self.markers_of("data")
        return self.made_markers

    def marks_data(self) -> bool:
        """Whether the data are marked in a view where they have room."""
        markers = self.made_markers.get("data")
        if markers is None:
            return "data" in self.auto_markers
        return markers.get_visible()

    def marked_points(self) -> Floats:
        """Few points that have the extent of the marked data."""
        if "data" in self.made_markers:
            return self.made_markers["data"].extent_points()
        if self.marks_data():
            return self.line_data.data_points.extent()
        return np.empty((0, 2))

    def data_have_room(self, crowding: Crowding) -> bool:
        if not self.marks_data():
            return True
        markers = self.markers_of("data")
        return crowding.room(markers.points()) >= markers.least_spacing * markers.full_width

    def get_children(self) -> list[Artist]:
        wanted = {*self.auto_markers, *self.made_markers}
        return [self.markers_of(kind) for kind in _KINDS if kind in wanted]

    def update_from(self, other: Artist) -> None:
        """Take the other line's look, for the markers too."""
        if not isinstance(other, Line2D):
            raise TypeError(f"other must be a Line2D, not {type(other).__name__}")
        self.set_color(other.get_color())
        super().update_from(other)
        if isinstance(other, MarkedLine):
            for kind in _KINDS:
                self.markers_of(kind).update_from(other.markers_of(kind))
            return
        self.markers_of("knots").set_alpha(other.get_alpha())
        markers = self.markers_of("data")
        markers.update_from(other)
        markers.set(linestyle="none", visible=not is_none(other.get_marker()))
        markers.auto = False

    def remove(self) -> None:
        for markers in self.made_markers.values():
            markers.drop_layer()
        super().remove()

    def __copy__(self: _Line) -> _Line:
        """A copy gets markers of its own, so that a highlight leaves the original's alone."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), stale_callback=None)
        twin.made_markers = {kind: copy.copy(made) for kind, made in self.made_markers.items()}
        for markers in twin.made_markers.values():
            markers.owner = twin
        return twin

    # The properties of the data's markers.

    def _marker_holder(self) -> Any:
        """The data's markers; or, within Line2D's constructor, its own fields."""
        return self.markers_of("data") if self._constructed else super()

    def get_marker(self) -> Any:
        if self.marks_data():
            return self.markers_of("data").get_marker()
        return "None"

    def set_marker(self, marker: MarkerType) -> None:
        """Mark every data point with this marker."""
        markers = self.markers_of("data")
        # Qt's figure options set every property again, which is no request for more markers.
        if isinstance(marker, str) and marker == self.get_marker():
            markers.chosen |= {"marker"}
            return
        markers.set(marker=marker, visible=True)
        markers.auto = False

    def get_fillstyle(self) -> Any:
        return self._marker_holder().get_fillstyle()

    def set_fillstyle(self, fs: FillStyleType) -> None:
        self._marker_holder().set_fillstyle(fs)

    def get_markersize(self) -> Any:
        return self._marker_holder().get_markersize()

    def set_markersize(self, sz: float) -> None:
        self._marker_holder().set_markersize(sz)

    def get_markeredgewidth(self) -> Any:
        return self._marker_holder().get_markeredgewidth()

    def set_markeredgewidth(self, ew: float | None) -> None:
        self._marker_holder().set_markeredgewidth(ew)

    def get_markeredgecolor(self) -> Any:
        return self._marker_holder().get_markeredgecolor()

    def set_markeredgecolor(self, ec: ColorType | None) -> None:
        self._marker_holder().set_markeredgecolor(ec)

    def get_markerfacecolor(self) -> Any:
        return self._marker_holder().get_markerfacecolor()

    def set_markerfacecolor(self, fc: ColorType | None) -> None:
        self._marker_holder().set_markerfacecolor(fc)

    def get_markerfacecoloralt(self) -> Any:
        return self._marker_holder().get_markerfacecoloralt()

    def set_markerfacecoloralt(self, fc: ColorType | None) -> None:
        self._marker_holder().set_markerfacecoloralt(fc)

    def get_markevery(self) -> Any:
        return self._marker_holder().get_markevery()

    def set_markevery(self, every: MarkEveryType) -> None:
        self._marker_holder().set_markevery(every)

    # Markers follow the line in these properties, unless they have a value of their own.

    def _following(self, getter: Callable[[Line2D], object]) -> list[Markers]:
        """The markers for which this getter gives the line's value."""
        made = self.made_markers.values()
        return [markers for markers in made if same_value(getter(markers), getter(self))]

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

    def set_zorder(self, level: float) -> None:
        following = self._following(Line2D.get_zorder)
        super().set_zorder(level)
        for markers in following:
            markers.set_zorder(level)

    # Markers always follow the line in where they are drawn.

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
