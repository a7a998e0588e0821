"""A coarse polyline through the curve's true extremes, for limits and legend placement."""

import numpy as np

from varplot.core import polynomials
from varplot.core.arrays import EPS, Floats
from varplot.core.piecewise import Piecewise
from varplot.render.columns import reduce_to_columns
from varplot.render.view import View

_COLUMNS = 256
_STATIONS_PER_PIECE = 4


def outline(pieces: Piecewise, view: View | None) -> Floats:
    """Vertices in data coordinates, with NaN at gaps; finer within `view`."""
    if not pieces.size:
        return np.empty((0, 2))
    breaks = pieces.breaks
    # A log axis starts at the first positive vertex.
    first_positive = breaks[np.searchsorted(breaks, 0, side="right") :][:1]
    in_view = view.edges(breaks) if view and view.transform.is_separable else np.empty(0)
    in_view = in_view[:: in_view.size // _COLUMNS + 1]
    edges = np.concatenate([np.linspace(breaks[0], breaks[-1], _COLUMNS), in_view, first_positive])
    edges = np.unique(np.clip(edges, breaks[0], breaks[-1]))
    arcs = reduce_to_columns(pieces, edges)
    if not arcs.left.size:
        return np.empty((0, 2))

    even = np.arange(1, _STATIONS_PER_PIECE)[:, None] / _STATIONS_PER_PIECE * ~arcs.strokes
    stations = np.vstack([polynomials.monotone_stations(arcs.coefficients), even])
    holder = np.searchsorted(arcs.left, edges, side="right") - 1
    inside = (holder >= 0) & (edges < arcs.right[holder]) & ~arcs.strokes[holder]
    holder, edges = holder[inside], edges[inside]
    arc = np.concatenate([np.tile(np.arange(arcs.left.size), len(stations)), holder])
    along = (edges - arcs.left[holder]) / (arcs.right[holder] - arcs.left[holder])
    t = np.concatenate([stations.ravel(), along])
    order = np.lexsort((t, arc))
    parts = arcs.split(arc[order], t[order])

    x0, x1 = arcs.x_at(parts.arc, parts.t0), arcs.x_at(parts.arc, parts.t1)
    # A zero that rounding left just positive would drag a log axis down by sixteen decades.
    noise = 4 * EPS * np.abs(arcs.coefficients).sum(axis=0)[parts.arc] * (parts.t1 < 1)
    y1 = np.where(np.abs(parts.y1) < noise, 0, parts.y1)
    opens = np.insert((x0[1:] != x1[:-1]) | (parts.y0[1:] != parts.y1[:-1]), 0, True)
    nothing = np.full_like(x0, np.nan)
    vertices = np.array([[nothing, nothing], [x0, parts.y0], [x1, y1]]).transpose(2, 0, 1)
    return np.asarray(vertices[np.column_stack([opens, opens, np.ones_like(opens)])][1:])
