"""Shading where a curve leaves the range of the data."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from varplot.core import polynomials
from varplot.core.piecewise import Piecewise
from varplot.render.arcs import Arcs

OPACITY = 0.25
_ALONG = np.linspace(0, 1, 65)[:, None]


def shade_beyond(ax: Axes, pieces: Piecewise, y_range: tuple[float, float], color: Any) -> None:
    """Fill between the curve and the end of the range that it passes."""
    low, high = polynomials.extremes(pieces.coefficients, pieces.ends)
    arcs = Arcs.from_pieces(pieces, np.flatnonzero((low < y_range[0]) | (high > y_range[1])))
    monotone, polygons = arcs.monotone_parts(), []
    for level, window in ((y_range[0], (-np.inf, y_range[0])), (y_range[1], (y_range[1], np.inf))):
        parts = arcs.clip(monotone, (-np.inf, np.inf), window)
        arc, t0, t1, _, _ = parts.take((parts.y0 != level) | (parts.y1 != level))
        t = t0 + _ALONG * (t1 - t0)
        x, y = arcs.x_at(arc, t), arcs.y_at(arc, t)
        x, y = np.vstack([x[:1], x, x[-1:]]), np.pad(y, ((1, 1), (0, 0)), constant_values=level)
        polygons.append(np.stack([x.T, y.T], axis=-1))
    vertices = np.concatenate(polygons)
    if len(vertices):
        # One path, so that no seam shows where its polygons meet.
        shade = PathPatch(Path.make_compound_path_from_polys(vertices), linewidth=0, snap=False)
        shade.set(facecolor=color, alpha=OPACITY, zorder=1.5)
        ax.add_artist(shade)
