"""A coarse polyline through the curve's true extremes, for limits and legend placement."""

import numpy as np

from varplot.core.arrays import EPS, Floats, Ints, distinct, finite_range
from varplot.core.poly import polynomials
from varplot.core.poly.chunks import pieces_in
from varplot.core.poly.piecewise import Piecewise
from varplot.render.coordinates import Geometry
from varplot.render.paths.beziers import Beziers
from varplot.render.paths.clipping import Segments
from varplot.render.paths.columns import reduce_to_columns
from varplot.render.paths.view import View

_COLUMNS = 256
_POINTS_PER_PIECE = 4
_MOST_PIECES = 2_000


def outline(geometry: Geometry, view: View | None, *, every_run: bool = False) -> Beziers:
    """Chords in data coordinates; a graph's are finer within `view`.

    Unless `every_run` is wanted, a curve with very many gaps is only sampled.
    """
    edges: Floats = np.empty(0)
    graph = geometry.u is None and not geometry.v.is_empty
    few = view is None and geometry.v.rough_breaks.size < _COLUMNS
    if graph and not few and (every_run or geometry.v.domain[0].size < _MOST_PIECES):
        edges = _edges(geometry.v.rough_breaks, view)
        geometry = geometry.for_columns(edges)
        segments = reduce_to_columns(geometry, edges)
    else:
        segments = Segments.of(geometry, _sample(geometry))

    count = _POINTS_PER_PIECE if edges.size else _points_per_piece(segments.size)
    even = np.where(segments.straight, 0, np.arange(1, count)[:, None] / count)
    splits = np.vstack([segments.monotone_splits(), even])
    segment, t = np.tile(np.arange(segments.size), len(splits)), splits.ravel()
    if edges.size and segments.size:
        left = segments.u[0]
        holder = np.searchsorted(left, edges, side="right") - 1
        inside = (holder >= 0) & (edges < segments.u_ends[holder]) & ~segments.straight[holder]
        holder, edges = holder[inside], edges[inside]
        segment, t = (
            np.append(segment, holder),
            np.append(t, (edges - left[holder]) / segments.u[1, holder]),
        )
    order = np.lexsort((t, segment))
    segment, t0, t1, v0, v1 = segments.split(segment[order], t[order])

    noise = _rounding_noise(segments.v)[segment]
    v0, v1 = (np.where((np.abs(v) < noise) & (t % 1 > 0), 0, v) for v, t in ((v0, t0), (v1, t1)))
    return Beziers.chords(
        geometry.coords.to_data(segments.u_at(segment, t0), v0),
        geometry.coords.to_data(segments.u_at(segment, t1), v1),
        segments.degrees[segment],
        geometry.v.breaks[segments.places[segment].astype(int)],
    )


def as_polyline(chords: Beziers) -> Floats:
    """Vertices, with NaN between the runs."""
    at = np.flatnonzero(chords.jumps(0))
    breaks = np.stack([np.full((at.size, 2), np.nan), chords.starts[at]], axis=1).reshape(-1, 2)
    return np.insert(chords.ends, np.repeat(at, 2), breaks, axis=0)[1:]


def corners(geometry: Geometry) -> Floats | None:
    """Three points that set the same limits as the outline, where that is much cheaper."""
    pieces = geometry.v
    if (
        geometry.u is not None
        or not 1 < pieces.rough_breaks.size < _MOST_PIECES
        or pieces.gaps.size
    ):
        return None
    (low, high), breaks, values = pieces.range, pieces.breaks, pieces.coefficients[0]
    noise = 1e-12 * max(-low, high)
    if 0 < low <= noise:
        return None
    # A log axis starts at the least positive coordinate.
    u = breaks[min(int(breaks.searchsorted(0, side="right")), pieces.size)]
    v = low if low > 0 else values.min(where=values > noise, initial=high)
    return geometry.coords.to_data(np.array([breaks[0], breaks[-1], u]), np.array([low, high, v]))


def limit_points(geometry: Geometry) -> Floats | None:
    """For a fill: the `corners`, and points within each piece, where a log axis may start."""
    # In log space an edge can drop to zero, and only its outline shows the least value left.
    extent = None if geometry.coords.v.log else corners(geometry)
    if extent is None:
        return None
    pieces = geometry.v
    count = _points_per_piece(pieces.size)
    t = np.arange(count)[:, None] / count
    u = pieces.breaks[:-1] + t * np.diff(pieces.breaks)
    v = polynomials.evaluate(pieces.coefficients, t)
    v[np.abs(v) < _rounding_noise(pieces.coefficients)] = 0
    return np.concatenate([extent, geometry.coords.to_data(u.ravel(), v.ravel())])


def _points_per_piece(pieces: int) -> int:
    """Few pieces get more points each, as the edges of columns would have given them."""
    return max(_POINTS_PER_PIECE, _COLUMNS // max(pieces, 1))


def _rounding_noise(coefficients: Floats) -> Floats:
    """Smaller values count as zero: one left just positive would drag a log axis far down."""
    return np.asarray(4 * EPS * np.abs(coefficients).sum(axis=0))


def _edges(breaks: Floats, view: View | None) -> Floats:
    # A log axis starts at the first positive vertex.
    first_positive = breaks[np.searchsorted(breaks, 0, side="right") :][:1]
    in_view: Floats = np.empty(0)
    if view is not None and view.upright:
        in_view = view.edges(breaks, view.box.size[view.along] / _COLUMNS)
    edges = np.concatenate([np.linspace(breaks[0], breaks[-1], _COLUMNS), in_view, first_positive])
    return np.unique(np.clip(edges, breaks[0], breaks[-1]))


def _sample(geometry: Geometry) -> Ints:
    """Evenly spread pieces, and those around the extremes."""
    drawn = geometry.v.without_gaps(np.arange(geometry.v.size))
    if drawn.size <= _MOST_PIECES:
        return drawn
    extremes = [_extreme_pieces(pieces) for pieces in (geometry.u, geometry.v) if pieces]
    index = distinct(np.concatenate([drawn[:: drawn.size // _MOST_PIECES], drawn[-1:], *extremes]))
    return geometry.v.without_gaps(index[index < geometry.v.size])


def _extreme_pieces(pieces: Piecewise) -> Ints:
    (least, most), low, high = pieces.range, pieces.chunks.low, pieces.chunks.high
    least_positive = finite_range(low[low > 0])[0]
    wanted = (low == least, high == most, low == least_positive)
    return pieces_in(np.array([mask.argmax() for mask in wanted]))
