"""Shading where a curve leaves the range of the data."""

from typing import Any

from matplotlib.axes import Axes

from varplot.core.poly.piecewise import Piecewise
from varplot.plots.fills.regions import covered, signed_stretches
from varplot.render.artists.area import Area, Edge
from varplot.render.geometry import Coordinates, Geometry

OPACITY = 0.25


def shade_beyond(
    ax: Axes, pieces: Piecewise, coords: Coordinates, y_range: tuple[float, float], color: Any
) -> None:
    """Fill between the curve and each end of the range that it passes."""
    for value, outward in zip(y_range, (-1, 1), strict=True):
        level = Piecewise.constant(value, pieces.breaks[0], pieces.breaks[-1])
        bounds, signs = signed_stretches(pieces - level)
        starts, stops = covered([(bounds[:-1][signs == outward], bounds[1:][signs == outward])], 1)
        if starts.size:
            shade = Area(facecolor=color, alpha=OPACITY, linewidth=0, zorder=1.5)
            curve, limit = (Geometry(p.over(starts, stops), coords=coords) for p in (pieces, level))
            shade.show((Edge(curve, starts), Edge(limit, starts)))
            ax.add_collection(shade, autolim=False)
