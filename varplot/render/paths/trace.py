"""Convert a curve to display coordinates: to Béziers where the view allows, else to chords.

A short curve near the view is converted whole, by `short_curves`. Any other takes these steps:

1. Reduce the pieces that are too small to see: with the module `columns` for a curve y(x), and with
   `path_simplify` for a parametric curve.
2. Split the segments into monotone parts, and clip those to the view.
3. In an affine view, keep lines and cubics as they are. Flatten all other parts into chords.
4. If the curve is coloured by value, cut the parts where the colour changes.
5. Map the parts to the screen.
"""

from dataclasses import dataclass

import numpy as np
from matplotlib.path import Path

from varplot.core.arrays import Bools, Floats, Ints
from varplot.core.poly import polynomials
from varplot.render.coordinates import Geometry
from varplot.render.paths.beziers import Beziers
from varplot.render.paths.clipping import Parts, Segments
from varplot.render.paths.color_levels import ColorLevels
from varplot.render.paths.columns import reduce_to_columns
from varplot.render.paths.cubics import cubic_beziers
from varplot.render.paths.flatten import flatten
from varplot.render.paths.path_simplify import simplify_path
from varplot.render.paths.short_curves import SHORT_IN_A_FILE, trace_short
from varplot.render.paths.view import View


def trace(
    geometry: Geometry,
    view: View,
    *,
    by_degree: bool = False,
    chords_only: bool = False,
    filling: bool = False,
) -> Beziers:
    """Return the part of `geometry` that `view` shows, as Béziers in order along the curve.

    With `by_degree`, the result's `pen_numbers` hold the degree of the piece that each Bézier came
    from. Otherwise they have no meaning.

    With `filling`, the parts above or below the view are kept too, clamped to its border. On a map
    projection the result then stays in data coordinates, because the caller must close the path
    before it is projected.
    """
    short = None if chords_only else trace_short(geometry, view)
    if short is not None:
        if by_degree:
            return short.beziers._replace(pen_numbers=geometry.degrees[short.pieces])
        return short.beziers
    tracer = _Tracer(geometry, view, by_degree=by_degree, chords_only=chords_only, filling=filling)
    beziers, _ = tracer.run()
    return beziers


def trace_by_value(levels: ColorLevels, view: View) -> tuple[Beziers, ColorLevels]:
    """Return the visible curve as Béziers on the screen, cut wherever its colour changes.

    Also returns the colour levels, which the Béziers' `pen_numbers` index. They are a coarser
    version of `levels` if the curve would otherwise need too many cuts.
    """
    beziers, merged = _Tracer(levels.geometry, view, levels=levels).run()
    assert merged is not None
    return beziers, merged


@dataclass(frozen=True)
class _Tracer:
    """Converts the visible part of one curve to Béziers and chords on the screen.

    Each method returns the Béziers, and the colour levels that their `pen_numbers` index. The
    levels are None unless the curve is coloured by value.
    """

    geometry: Geometry
    view: View
    by_degree: bool = False
    chords_only: bool = False
    filling: bool = False
    levels: ColorLevels | None = None

    def run(self) -> tuple[Beziers, ColorLevels | None]:
        if self.geometry.u is None:
            beziers, levels = self._graph()
        else:
            beziers, levels = self._path()
        if self.view.projected and not self.filling:
            beziers = projected(beziers, self.view)
        return beziers, levels

    def _graph(self) -> tuple[Beziers, ColorLevels | None]:
        geometry = self.geometry
        view = self.view
        edges: Floats
        if geometry.v.is_empty:
            edges = np.empty(0)
        else:
            edges = view.edges(geometry.v.rough_breaks)
        geometry = geometry.for_columns(edges, every_piece=self.by_degree)
        # The edge of a filled area must stay connected at jumps. `reduce_to_columns` bridges them
        # if it is given None for the view.
        for_gaps = None if self.filling else view
        segments = reduce_to_columns(geometry, edges, for_gaps, by_degree=self.by_degree)
        if geometry.jumps.size and edges.size and not self.filling:
            u = geometry.jumps[0]
            in_view = geometry.jumps[:, (u >= view.u_range[0]) & (u <= view.u_range[1])]
            segments = segments.with_jumps(in_view, geometry.v.breaks)
        chords_only = self.chords_only or _chords_are_smaller(segments, view)
        return self._of_segments(segments, geometry.v.breaks, chords_only)

    def _path(self) -> tuple[Beziers, ColorLevels | None]:
        geometry = self.geometry
        view = self.view
        # A chord gets one colour, so where colours follow a value it must be short.
        longest = 2 * view.point if self.levels else np.inf
        chords, others = simplify_path(geometry, view, self.by_degree, self.filling, longest)
        segments = Segments.of(geometry, others, self.by_degree)
        rest, levels = self._of_segments(segments, geometry.v.breaks, self.chords_only)
        if levels is not None:
            chords = [some._replace(pen_numbers=levels.of_pieces(some.places)) for some in chords]
        both = Beziers.joined([*chords, rest])
        if 0 < rest.size < both.size:
            both = both.take(np.argsort(both.places, kind="stable"))
        return both, levels

    def _of_segments(
        self, segments: Segments, breaks: Floats, chords_only: bool
    ) -> tuple[Beziers, ColorLevels | None]:
        """Clip the segments to the view, and return them as exact Béziers or as chords."""
        view = self.view
        inside, laid_flat = segments.clip(segments.monotone_parts(), view.u_range, view.v_range)

        # Mark the segments that can be drawn exactly: lines and cubics, if the map to the screen is
        # affine. The rest are approximated by chords.
        exact = np.zeros(segments.size, dtype=bool)
        if view.matrix is not None:
            exact = segments.straight.copy()
            if not chords_only:
                all_are_cubics = max(len(segments.u), len(segments.v)) <= 4
                exact |= (segments.degrees <= 3) | all_are_cubics
        kept = inside.take(exact[inside.segment])
        rest = inside.take(~exact[inside.segment])
        if self.levels is None:
            kept = kept.rejoined()
        if self.filling:
            rest = Parts.joined([rest, laid_flat])
        parts = Parts.joined([kept, *flatten(segments, rest, view, keep_hidden=self.filling)])
        curved = np.zeros(parts.segment.size, dtype=bool)
        curved[: kept.segment.size] = ~segments.straight[kept.segment] & (kept.t0 < kept.t1)

        # Bring the exact parts and the chords back into their order along the curve.
        if rest.segment.size:
            order = np.lexsort((parts.t1, parts.t0, parts.segment))
            parts = parts.take(order)
            curved = curved[order]

        levels = self.levels
        if levels is None:
            pen_numbers = segments.degrees[parts.segment]
        else:
            end_values = levels.values_at_ends(segments, parts)
            levels = levels.merged_for(end_values)
            parts, source, pen_numbers = levels.split(segments, parts, end_values)
            curved = curved[source]
        places = breaks[segments.places[parts.segment].astype(int)]
        return _on_screen(segments, parts, curved, pen_numbers, places, view), levels


def _chords_are_smaller(segments: Segments, view: View) -> bool:
    """Whether a vector file would hold very many Béziers, nearly all of them under a point wide.

    Chords can be simplified and Béziers cannot, so chords then make a much smaller file.
    """
    if view.raster or view.matrix is None or segments.size < SHORT_IN_A_FILE:
        return False
    widths = segments.u[1] * np.abs(view.matrix[:, 0]).max()
    return bool(np.mean(widths < view.point) > 0.9)


def _on_screen(
    segments: Segments, parts: Parts, curved: Bools, pen_numbers: Ints, places: Floats, view: View
) -> Beziers:
    """Map parts to the screen: the `curved` ones as Béziers, and the rest as chords.

    `curved` must be all False unless the map to the screen is affine. On a map projection, the
    result is left in data coordinates.
    """
    place = view.coords.to_data if view.projected else view.to_screen
    starts = place(segments.u_at(parts.segment, parts.t0), parts.v0)
    ends = place(segments.u_at(parts.segment, parts.t1), parts.v1)
    finite = np.isfinite(starts + ends).all(axis=1)
    beziers = Beziers.chords(starts, ends, pen_numbers, places)
    if not (curved & finite).any():
        if finite.all():
            return beziers
        return beziers.take(np.flatnonzero(finite))
    exact = np.flatnonzero(curved & finite)
    segment, t0, t1, v0, v1 = parts.take(exact)
    u = polynomials.restrict(segments.u[:, segment], t0, t1)
    v = polynomials.restrict(segments.v[:, segment], t0, t1)

    # Next to a huge value, such as 1e37, the curve is so steep that a rounding error in t exceeds
    # the whole view. If the cubic from t0 to t1 misses v0 and v1 visibly, draw the chord instead.
    assert view.matrix is not None
    misfit = np.abs(v[0] - v0) + np.abs(v.sum(axis=0) - v1)
    fits = misfit * np.abs(view.matrix[:, 1]).max() < view.point
    exact = exact[fits]
    u = u[:, fits]
    v = v[:, fits]
    chords = np.setdiff1d(np.flatnonzero(finite), exact, assume_unique=True)

    both_ends = np.array([starts[exact], ends[exact]])
    cubics, among_exact = cubic_beziers(u, v, both_ends, places[exact], view)
    sources = exact[among_exact]
    both = Beziers.joined([beziers.take(chords), cubics._replace(pen_numbers=pen_numbers[sources])])
    return both.take(np.argsort(np.append(chords, sources), kind="stable"))


def projected(chords: Beziers, view: View) -> Beziers:
    """Map chords from data coordinates to the screen, through a projection such as a map's.

    The projection adds and drops vertices, which loses track of each chord's style. So each set of
    chords with the same `pen_numbers` is projected as a separate path.
    """
    groups = [chords.take(np.empty(0, dtype=int))]
    for pen in np.unique(chords.pen_numbers):
        some = chords.take(np.flatnonzero(chords.pen_numbers == pen))
        path = projected_path(some.path(some.breaks_off(0), None), view)
        vertices = np.asarray(path.vertices)
        drawn = np.isfinite(vertices[1:] + vertices[:-1]).all(axis=1)
        if path.codes is not None:
            drawn &= np.asarray(path.codes)[1:] != Path.MOVETO
        starts, ends = vertices[:-1][drawn], vertices[1:][drawn]
        groups.append(Beziers.chords(starts, ends, np.full(len(ends), pen), np.zeros(len(ends))))
    return Beziers.joined(groups)


def projected_path(path: Path, view: View) -> Path:
    """Map a path from data coordinates to the screen."""
    return view.transform.transform_path(path) if len(path) else path
