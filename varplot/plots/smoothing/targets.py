"""The artists that `smooth` is asked for, and those that it never touches."""

import numbers
from collections.abc import Iterable, Mapping
from typing import Any, cast

import matplotlib.collections
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import Collection, LineCollection, PolyCollection
from matplotlib.container import Container
from matplotlib.figure import Figure, FigureBase
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from varplot.plots.arguments.axes import current_axes
from varplot.render.artists.area import Area
from varplot.render.artists.line_base import SharedDataLine
from varplot.render.artists.polygon import SmoothPolygon
from varplot.render.smoothing.path_effect import paths_of

# Polygons are matched by exact class, since their subclasses are arrows, meshes and the like.
# fill_between returns a FillBetweenPolyCollection from matplotlib 3.10 on.
FILLED_BETWEEN = getattr(matplotlib.collections, "FillBetweenPolyCollection", PolyCollection)
_POLYGONS = (Polygon, PolyCollection, FILLED_BETWEEN)
ADVICE_ON_DATA = (
    'to draw data, call vp.plot(x, y, knots="through"), or ax.plot(x, y) and then vp.smooth()'
)


def artists_in(target: Any) -> dict[Artist, bool]:
    """Return a dict of the target's artists. A value is True if the user passed it directly."""
    if target is None:
        current = current_axes()
        target = _with_insets([ax for ax in current.figure.axes if _lies_within(ax, current)])
    if isinstance(target, Axes):
        return dict.fromkeys([*target.lines, *target.collections, *target.patches], False)
    if isinstance(target, FigureBase):
        return artists_in(_with_insets(cast(Figure, target).axes))
    if isinstance(target, Artist):
        return {target: True}
    if isinstance(target, Container):
        # A Container, as from errorbar, mixes curves with other lines. So its children do not count
        # as passed directly.
        return dict.fromkeys(target.get_children(), False)
    for name in ("figure", "fig"):  # A grid of seaborn's, or of xarray's.
        if isinstance(getattr(target, name, None), FigureBase) and not isinstance(target, tuple):
            return artists_in(getattr(target, name))
    if isinstance(target, str) or not isinstance(target, Iterable) or not _holds_objects(target):
        raise TypeError(
            "target must be an Axes, a Figure, a grid of seaborn's or xarray's, an artist or a "
            f"list of these, not {type(target).__name__}{_advice_on(target)}"
        )
    return _artists_in_all(target.values() if isinstance(target, dict) else target)


def _advice_on(target: object) -> str:
    if hasattr(target, "on"):
        return "; draw a seaborn Plot with .on(figure).plot()"
    if isinstance(target, str):
        return f"; for a rule, pass knots={target!r}"
    return f"; {ADVICE_ON_DATA}" if is_data(target) else ""


def is_data(target: object) -> bool:
    """Whether this is a number or an array of values, rather than something that is drawn."""
    if isinstance(target, list | tuple | range):
        return any(map(np.isscalar, target[:1]))
    return isinstance(target, numbers.Number) or not _holds_objects(target)


def _artists_in_all(targets: Iterable[Any]) -> dict[Artist, bool]:
    found: dict[Artist, bool] = {}
    for target in targets:
        if target is None:
            continue
        for artist, named in artists_in(target).items():
            found[artist] = named or found.get(artist, False)
    return found


def panels_left_out(taken: Mapping[Artist, bool]) -> dict[Axes, list[Artist]]:
    """For each Axes that shares x with the current one, list its lines and fills not in `taken`."""
    current = current_axes()
    siblings = current.get_shared_x_axes().get_siblings(current)
    return {
        ax: [artist for artist in artists_in(ax) if artist not in taken and _may_be_a_curve(artist)]
        for ax in siblings
    }


def _may_be_a_curve(artist: Artist) -> bool:
    return why_never_smoothed(artist) is None and any(len(path) > 2 for path in paths_of(artist))


def _lies_within(ax: Axes, outer: Axes) -> bool:
    """Whether `ax` lies within the rectangle of `outer`, as a twin, an inset or `outer` does."""
    own = ax.get_position(original=True)
    room = outer.get_position(original=True).padded(1e-9)
    return ax.figure is outer.figure and all(room.contains(*corner) for corner in own.corners())


def _with_insets(axes: Iterable[object]) -> list[Axes]:
    found = [ax for ax in axes if isinstance(ax, Axes)]
    return [*found, *(inset for ax in found for inset in _with_insets(ax.child_axes))]


def _holds_objects(target: object) -> bool:
    return bool(getattr(target, "dtype", object) == np.dtype(object))


def has_straight_lines(artist: Artist) -> bool:
    """Whether an artist is a line or fill that varplot did not draw. Markers and bars are not."""
    if isinstance(artist, Line2D):
        return artist.get_linestyle() != "None" and not isinstance(artist, SharedDataLine)
    is_markers = isinstance(artist, Collection) and np.any(artist.get_offsets())
    return type(artist) in (*_POLYGONS, LineCollection) and not is_markers


def why_never_smoothed(artist: Artist) -> str | None:
    """Return why the artist can never be smoothed, whatever its vertices; None if it can be."""
    if artist.axes is None:
        return "it is not on an Axes"
    if hasattr(artist.axes, "zaxis"):
        return "it is on a 3-D Axes"
    if isinstance(artist, SharedDataLine | Area | SmoothPolygon):
        return "varplot drew it, so it is smooth already"
    if isinstance(artist, Line2D):
        if artist.get_linestyle() == "None":
            return "it draws markers alone"
        if artist.get_drawstyle() == "default":
            return None
        return "it is made of steps"
    if type(artist) not in (*_POLYGONS, LineCollection):
        return "it is neither a line nor a polygon"
    if isinstance(artist, Collection) and np.any(artist.get_offsets()):
        return "it is a set of markers, such as a scatter plot"
    return None
