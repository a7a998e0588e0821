"""The true extent of a curve: its data limits, and a coarse outline for placing legends."""

from collections.abc import Sequence

import numpy as np

from varplot.core.arrays import EPS, Floats, Ints, distinct, finite_range
from varplot.core.poly.chunks import pieces_in
from varplot.core.poly.piecewise import Piecewise
from varplot.render.coordinates import AxisTransform, Geometry
from varplot.render.paths.beziers import Beziers
from varplot.render.paths.clipping import Parts, Segments
from varplot.render.paths.columns import reduce_to_columns
from varplot.render.paths.view import View

_COLUMNS = 256
_ROUNDING = 16 * EPS
_POINTS_PER_PIECE = 4
_MOST_PIECES = 2_000


def outline(geometry: Geometry, view: View | None, *, every_run: bool = False) -> Beziers:
    """Return a coarse outline of the curve, as chords in data coordinates.

    For a curve y(x), the outline is finer within `view`. If such a curve has very many gaps, the
    outline covers only a sample of its pieces, unless `every_run` is True.
    """
    edges: Floats = np.empty(0)
    if _needs_columns(geometry, view, every_run):
        edges = _edges(geometry.v.rough_breaks, view)
        geometry = geometry.for_columns(edges)
        segments = reduce_to_columns(geometry, edges)
    else:
        segments = Segments.of(geometry, _sample(geometry))

    segment, t0, t1, v0, v1 = _outline_parts(segments, edges)

    # Replace values within rounding error of zero by 0, or they would stretch a log axis. The
    # values at the ends of a segment are exact, and are left alone.
    noise = _rounding_noise(segments.v)[segment]
    v0 = np.where((np.abs(v0) < noise) & (t0 % 1 > 0), 0, v0)
    v1 = np.where((np.abs(v1) < noise) & (t1 % 1 > 0), 0, v1)
    return Beziers.chords(
        starts=geometry.coords.to_data(segments.u_at(segment, t0), v0),
        ends=geometry.coords.to_data(segments.u_at(segment, t1), v1),
        pen_numbers=segments.degrees[segment],
        places=geometry.v.breaks[segments.places[segment].astype(int)],
    )


def _needs_columns(geometry: Geometry, view: View | None, every_run: bool) -> bool:
    """Whether to outline the curve by its extremes in narrow strips, not by sampling its pieces."""
    if geometry.u is not None or geometry.v.is_empty:
        return False
    if view is None and geometry.v.rough_breaks.size < _COLUMNS:
        return False
    if every_run:
        return True
    run_starts, _ = geometry.v.domain
    return run_starts.size < _MOST_PIECES


def _outline_parts(segments: Segments, edges: Floats) -> Parts:
    """Cut the segments at their turning points, at even steps of t, and where u is in `edges`."""
    if edges.size:
        count = _POINTS_PER_PIECE
    else:
        count = _points_per_piece(segments.size)
    even = np.where(segments.straight, 0, np.arange(1, count)[:, None] / count)
    splits = np.vstack([segments.monotone_splits(), even])
    segment = np.tile(np.arange(segments.size), len(splits))
    t = splits.ravel()
    if edges.size and segments.size:
        left = segments.u[0]
        holder = np.searchsorted(left, edges, side="right") - 1
        inside = (holder >= 0) & (edges < segments.u_ends[holder]) & ~segments.straight[holder]
        holder = holder[inside]
        edges = edges[inside]
        segment = np.append(segment, holder)
        t = np.append(t, (edges - left[holder]) / segments.u[1, holder])
    order = np.lexsort((t, segment))
    return segments.split(segment[order], t[order])


def as_polyline(chords: Beziers) -> Floats:
    """Return the vertices of the chords as one polyline, with a row of NaN at each gap."""
    at = np.flatnonzero(chords.breaks_off(0))
    # Before each unbroken stretch of chords, insert a NaN row and the stretch's first vertex. Then
    # drop the NaN row at the very start.
    openings = np.full((2 * at.size, 2), np.nan)
    openings[1::2] = chords.starts[at]
    return np.insert(chords.ends, np.repeat(at, 2), openings, axis=0)[1:]


def limit_points(geometries: Sequence[Geometry]) -> Floats:
    """Return three points that give an Axes the data limits of these curves, on any scale.

    The result has shape (3, 2), with columns for x and y. Its rows are the minimum, the maximum,
    and the least positive value among the data and the pieces' extremes, where a log axis starts.
    All curves must have the same `coords`.
    """
    drawn = [geometry for geometry in geometries if not geometry.v.is_empty]
    if not drawn:
        return np.full((3, 2), np.nan)
    # Collect (minima, maxima) of the pieces: `along` for the coordinate u, and `across` for v.
    along = []
    across = []
    for geometry in drawn:
        if geometry.u is not None:
            along.append(geometry.u.extremes)
        else:
            if geometry.v.rough_breaks.size > _MOST_PIECES:
                geometry = geometry.for_columns(_edges(geometry.v.rough_breaks, None))
            pieces = geometry.v
            index: Ints | slice
            if pieces.gaps.size:
                index = pieces.drawn_indices()
            else:
                index = slice(None)
            along.append((pieces.breaks[:-1][index], pieces.breaks[1:][index]))
        across.append(geometry.v.extremes)
        if geometry.jumps.size:
            across.append((geometry.jumps[1:].min(axis=0), geometry.jumps[1:].max(axis=0)))
    data = [g.data for g in drawn if g.data is not None and g.data.x.size <= _MOST_PIECES]
    u, v, swapped = drawn[0].coords
    limits = [
        _limits(u, along, [one.x for one in data]),
        _limits(v, across, [one.y for one in data]),
    ]
    return np.array(limits[::-1] if swapped else limits).T


def _limits(
    to_axis: AxisTransform, extremes: list[tuple[Floats, Floats]], data: list[Floats]
) -> tuple[float, float, float]:
    if len(extremes) == 1:
        lows, highs = extremes[0]
    else:
        lows, highs = np.concatenate(extremes, axis=1)
    lows, highs = to_axis(lows), to_axis(highs)
    low, high = finite_range(lows, highs)
    if low > _ROUNDING * high or not high > 0:
        return low, high, high
    # A minimum that rounding has left just above zero would drag a log axis far down.
    if not to_axis.log:
        lows = np.where(np.abs(lows) < _ROUNDING * highs, 0, lows)
    values = np.concatenate([lows, highs, *map(to_axis, data)])
    least_positive = np.minimum.reduce(values[values > 0])
    if 0 < low < least_positive:
        low = 0
    return low, high, least_positive


def _points_per_piece(pieces: int) -> int:
    """Return how many outline points each piece gets: more if there are few pieces."""
    return max(_POINTS_PER_PIECE, _COLUMNS // max(pieces, 1))


def _rounding_noise(coefficients: Floats) -> Floats:
    """Return a bound on the rounding error of each polynomial's values.

    Smaller values count as zero, since a tiny positive one would extend a log axis far down.
    """
    return np.asarray(4 * EPS * np.abs(coefficients).sum(axis=0))


def _edges(breaks: Floats, view: View | None) -> Floats:
    # The outline keeps only a few points between neighbouring edges. Put an edge at the first
    # positive break, so that this x is kept: a log axis starts there.
    first_positive = breaks[np.searchsorted(breaks, 0, side="right") :][:1]
    in_view: Floats = np.empty(0)
    if view is not None and view.upright:
        in_view = view.edges(breaks, view.box.size[view.along] / _COLUMNS)
    edges = np.concatenate([np.linspace(breaks[0], breaks[-1], _COLUMNS), in_view, first_positive])
    return np.unique(np.clip(edges, breaks[0], breaks[-1]))


def _sample(geometry: Geometry) -> Ints:
    """Return the indices of evenly spread pieces, and of those around the curve's extremes."""
    drawn = geometry.v.drawn_indices()
    if drawn.size <= _MOST_PIECES:
        return drawn
    extremes = [_extreme_pieces(pieces) for pieces in (geometry.u, geometry.v) if pieces]
    index = distinct(np.concatenate([drawn[:: drawn.size // _MOST_PIECES], drawn[-1:], *extremes]))
    return geometry.v.without_gaps(index[index < geometry.v.size])


def _extreme_pieces(pieces: Piecewise) -> Ints:
    least, most = pieces.range
    low = pieces.chunk_extremes.low
    high = pieces.chunk_extremes.high
    least_positive = finite_range(low[low > 0])[0]
    wanted = (low == least, high == most, low == least_positive)
    return pieces_in(np.array([mask.argmax() for mask in wanted]))
