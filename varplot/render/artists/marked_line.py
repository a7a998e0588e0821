"""How a line owns its markers: its marker properties are the data's, and the rest are shared."""

import copy
import functools
from collections.abc import Callable
from typing import Any

from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle

from varplot.render.artists.markers import Kind, Markers
from varplot.render.artists.proxy import SharedDataLine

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
# Markers follow the line in these unless they were given a value of their own...
_FOLLOWED = ("alpha", "antialiased", "color", "rasterized", "url", "zorder")
# ...and in these always.
_PLACEMENT = ("transform", "clip_box", "clip_on", "clip_path", "figure")


class MarkedLine(SharedDataLine):
    """A line with markers for its data and its knots, each made when first wanted."""

    def __init__(self, **properties: Any) -> None:
        self.made_markers: dict[Kind, Markers] = {}
        self._given_transform: Any = None
        self._constructed = self.placed = self._marker_in_view = False
        super().__init__([], [], marker="none", **properties)
        self._constructed = True

    def markers_of(self, kind: Kind) -> Markers:
        """The markers of one kind. New ones are invisible."""
        if kind not in self.made_markers:
            owner: Any = self
            markers = Markers(owner, kind)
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
            markers.leave()
        super().remove()

    def get_label(self) -> Any:
        # A legend asks for this just before it copies the line's look.
        data = self.made_markers.get("data")
        if data is not None and self.placed:
            self.sync_legend_marker(in_view=bool(data.shown().size))
        return super().get_label()

    def __copy__(self) -> "MarkedLine":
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
            Line2D.set_marker(self, MarkerStyle(markers.get_marker(), markers.get_fillstyle()))
            for name in MARKER_PROPERTIES[2:-1]:
                getattr(Line2D, f"set_{name}")(self, getattr(markers, f"get_{name}")())
        self.stale = stale
        self.stale_callback = callback


def _of_data_markers(method: str) -> Callable[..., Any]:
    @functools.wraps(getattr(Line2D, method))
    def forward(self: MarkedLine, *value: Any) -> Any:
        if not self._constructed:
            return getattr(Line2D, method)(self, *value)
        return getattr(self.markers_of("data"), method)(*value)

    return forward


def _shared(name: str) -> Callable[..., None]:
    setter = getattr(Line2D, f"set_{name}")

    @functools.wraps(setter)
    def forward(self: MarkedLine, *value: Any, **named: Any) -> None:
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
        setattr(MarkedLine, _method, _of_data_markers(_method))
for _name in (*_FOLLOWED, *_PLACEMENT):
    setattr(MarkedLine, f"set_{_name}", _shared(_name))
