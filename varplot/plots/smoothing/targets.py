"""The artists that `smooth` is asked for, and those that it never touches."""

from collections.abc import Iterable
from typing import Any

import matplotlib.collections
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import Collection, LineCollection, PolyCollection
from matplotlib.container import Container
from matplotlib.figure import FigureBase
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from varplot.plots.arguments.axes import current_axes
from varplot.plots.smoothing.classify import as_band, ring_of
from varplot.render.artists.area import Area
from varplot.render.artists.line_base import SharedDataLine
from varplot.render.artists.path_effect import paths_of
from varplot.render.artists.polygon import SmoothPolygon

# Their subclasses are arrows, meshes and the like. fill_between has its own from matplotlib 3.10.
_POLYGONS = (
    Polygon,
    PolyCollection,
    getattr(matplotlib.collections, "FillBetweenPolyCollection", None),
)


def artists_in(target: Any) -> dict[Artist, bool]:
    """Each artist in the target, and whether it was named itself rather than found."""
    if target is None:
        target = current_axes()
    if isinstance(target, Axes):
        return dict.fromkeys([*target.lines, *target.collections, *target.patches], False)
    if isinstance(target, FigureBase):
        axes: Any = target.axes
        children = [child for ax in axes for child in ax.child_axes if isinstance(child, Axes)]
        return artists_in([*axes, *children])
    if isinstance(target, Artist):
        return {target: True}
    if isinstance(target, Container):  # Such as an error bar plot, of which one line is a curve.
        return dict.fromkeys(target.get_children(), False)
    for name in ("figure", "fig"):  # A grid of seaborn's, or of xarray's.
        if isinstance(getattr(target, name, None), FigureBase) and not isinstance(target, tuple):
            return artists_in(getattr(target, name))
    if isinstance(target, str) or not isinstance(target, Iterable) or not _holds_objects(target):
        advice = "; draw a seaborn Plot with .on(figure).plot()" if hasattr(target, "on") else ""
        raise TypeError(
            "target must be an Axes, a Figure, a grid of seaborn's or xarray's, an artist or a "
            f"list of these, not {type(target).__name__}{advice}"
        )
    found: dict[Artist, bool] = {}
    for item in target.values() if isinstance(target, dict) else target:
        for artist, named in artists_in(item).items() if item is not None else ():
            found[artist] = named or found.get(artist, False)
    return found


def _holds_objects(target: Any) -> bool:
    return bool(getattr(target, "dtype", object) == np.dtype(object))


def why_never_smoothed(artist: Any) -> str | None:
    """The reason that an artist is no curve whatever its vertices, if there is one."""
    if artist.axes is None:
        return "it is not on an Axes"
    if hasattr(artist.axes, "zaxis"):
        return "it is on a 3-D Axes"
    if isinstance(artist, SharedDataLine | Area | SmoothPolygon):
        return "varplot drew it, so it is smooth already"
    if isinstance(artist, Line2D):
        if artist.get_linestyle() == "None":
            return "it draws markers alone"
        return None if artist.get_drawstyle() == "default" else "it is made of steps"
    if type(artist) not in (*_POLYGONS, LineCollection):
        return "it is neither a line nor a polygon"
    if isinstance(artist, Collection) and np.any(artist.get_offsets()):
        return "it is a set of markers, such as a scatter plot"
    return None


def has_stack(ax: Axes) -> bool:
    """Whether one band's upper edge is another's lower edge, and is not just a level baseline."""
    lowers, uppers = set(), set()
    for artist in (*ax.collections, *ax.patches):
        if type(artist) not in _POLYGONS or why_never_smoothed(artist):
            continue
        for path in paths_of(artist):
            try:
                band = as_band(ring_of(np.asarray(path.vertices), path), None)
            except ValueError:
                continue
            if band is not None and not np.array_equal(band[2], band[3]):
                lower, upper = sorted(band[2:], key=np.sum)
                # Single precision forgives the rounding of a running sum.
                lowers.add(lower.astype(np.float32).tobytes() if np.ptp(lower) else None)
                uppers.add(upper.astype(np.float32).tobytes())
    return bool(lowers & uppers)
