"""The curves of all artists that share a `Frame`, found in four stages.

1. Read each path as a line, as part of a band, or as the outline of a polygon.
2. Find the polylines that lie on another, and so take its curve: `shared_stretches.py`.
3. Build the curves of the others, together where they must keep their order: `own_curves.py`.
4. Give each path the curve or the fill that is drawn for it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from varplot.core.arrays import Floats
from varplot.core.options import CurveOptions
from varplot.core.poly.piecewise import Piecewise
from varplot.plots.fills.regions import Regions, to_crossings
from varplot.plots.smoothing.bands import Band, bands_among, with_whole_intervals
from varplot.plots.smoothing.frame import Frame
from varplot.plots.smoothing.own_curves import build_own_curves
from varplot.plots.smoothing.polylines import (
    NoCurveError,
    Polyline,
    TooFewPointsError,
    as_line,
    finished,
    with_whole_turns,
)
from varplot.plots.smoothing.shared_stretches import NOBODY, find_routes, rank
from varplot.plots.smoothing.splicing import OwnCurve, spliced
from varplot.render.artists.area import Edge
from varplot.render.coordinates import Geometry
from varplot.render.smoothing.results import Result, SmoothFill, SmoothLine

_NO_BAND = 'it is not a band between two lines; for an outline pass along="path"'


@dataclass(frozen=True, eq=False)
class Paths:
    """The vertices of each of an artist's paths, with the options for smoothing them.

    `kind` is "fills" for the polygons of ``fill_between``, and "clip" for a clip path. A clip path
    gets no curve of its own, but uses the curves of other artists where it lies on them.
    """

    kind: Literal["lines", "polygons", "fills", "clip"]
    vertices: list[Floats]
    options: CurveOptions


# One path: its artist, and its number among the artist's paths.
PathKey = tuple[Paths, int]


class _BandOfArtist(NamedTuple):
    artist: Paths
    band: Band
    edges: tuple[Polyline, Polyline]


class _Shapes(NamedTuple):
    """The paths of all artists, sorted into lines, bands and other polygons.

    `chains` maps each segment of a multicoloured line to the polyline of the whole line.
    """

    lines: dict[PathKey, Polyline]
    chains: dict[PathKey, Polyline]
    bands: list[_BandOfArtist]
    polygons: dict[PathKey, Polyline]

    def ranked(self) -> list[Polyline]:
        """Return all polylines that are not empty, sorted by `rank` and not by drawing order."""
        edges = [edge for band in self.bands for edge in band.edges]
        found = [*self.lines.values(), *set(self.chains.values()), *edges, *self.polygons.values()]
        found = [polyline for polyline in found if len(polyline.vertices)]
        return sorted(found, key=rank) if len(found) > 1 else found


def find_curves(artists: Sequence[Paths], frame: Frame) -> dict[Paths, list[Result]]:
    """Return a result for each path of each artist: its curve, or why it stays straight."""
    shapes = _read(artists, frame)
    curves = _Curves(shapes, frame)
    found = _drawn_lines(shapes, curves, frame)
    for key, polygon in shapes.polygons.items():
        curve = curves.drawn_for(polygon)
        if curve is None:
            found[key] = curves.fault_of(polygon) or NoCurveError(_NO_BAND)
        else:
            found[key] = SmoothFill([Edge(curve, curve.v.breaks[:1])], frame.scaled)
    for artist, band, edges in shapes.bands:
        results = _drawn_band(band, edges, curves, frame)
        for number, path in enumerate(band.polygons):
            found[artist, path] = results[number % len(results)]

    unread = NoCurveError("it is not one plain polygon")
    return {
        artist: [found.get((artist, path), unread) for path in range(len(artist.vertices))]
        for artist in artists
    }


# Stage 1.


def _read(artists: Sequence[Paths], frame: Frame) -> _Shapes:
    bands, polygons = _read_polygons([one for one in artists if one.kind != "lines"], frame)
    # A line that shares its positions with a band should run along the same axis, x or y. Collect
    # one edge of each band to decide this, but skip a band that is just one interval wide.
    guiding_edges = [
        band.edges()[0]
        for _, band in bands
        if not band.needs_a_line or band.intervals.polygon.size > 1
    ]

    keys = [(one, at) for one in artists if one.kind == "lines" for at in range(len(one.vertices))]
    lines = {
        (artist, at): as_line(artist.vertices[at], artist.options, frame, guiding_edges)
        for artist, at in keys
    }
    chains: dict[PathKey, Polyline] = {}
    for segments in _chains(keys):
        vertices = np.concatenate([artist.vertices[at] for artist, at in segments])
        whole = as_line(vertices, segments[0][0].options, frame, guiding_edges)
        chains |= dict.fromkeys(segments, whole)

    every_line = [*lines.values(), *dict.fromkeys(chains.values())]
    with_edges = []
    for artist, band in bands:
        band = with_whole_intervals(band, every_line, frame)
        first, second = (finished(edge, frame) for edge in band.edges())
        with_edges.append(_BandOfArtist(artist, band, (first, second)))
    return _Shapes(lines, chains, with_edges, polygons)


def _read_polygons(
    artists: Sequence[Paths], frame: Frame
) -> tuple[list[tuple[Paths, Band]], dict[PathKey, Polyline]]:
    """Return the bands among the artists' polygons, and the outlines of all other polygons."""
    bands = []
    polygons = {}
    for artist in artists:
        rings = artist.vertices
        own_bands = []
        if artist.kind != "clip":
            if frame.polar:
                turned = [with_whole_turns(ring) for ring in rings]
            else:
                turned = rings
            own_bands = bands_among(turned, artist.options, filled_between=artist.kind == "fills")
        bands += [(artist, band) for band in own_bands]
        in_a_band = {path for band in own_bands for path in band.polygons}
        for path, ring in enumerate(rings):
            if path not in in_a_band and len(ring) > 2:
                polygons[artist, path] = _outline(np.vstack([ring, ring[:1]]), artist, frame)
    return bands, polygons


def _outline(closed: Floats, artist: Paths, frame: Frame) -> Polyline:
    """Return the `Polyline` of a polygon's outline.

    It gets a curve of its own only with ``along="path"``, or as a radar chart on polar Axes.
    """
    options = artist.options
    if artist.kind != "clip" and (options.along == "path" or frame.polar):
        turned = closed if options.along == "path" else with_whole_turns(closed)
        # Drop the closing vertex if the polygon already ended on its first corner, one turn later.
        if frame.polar and np.allclose(turned[-1], turned[-2], rtol=1e-12, atol=1e-12):
            turned = turned[:-1]
        outline = replace(as_line(turned, options, frame, []), role="polygon")
        if options.along == "path" or outline.periodic:
            return outline
    return Polyline(closed, options, role="polygon")


def _chains(keys: Sequence[PathKey]) -> Iterator[list[PathKey]]:
    """Yield each sequence of short lines that join end to end, as in a multicoloured line."""
    chains: list[list[PathKey]] = []
    end = None
    for artist, at in keys:
        vertices = artist.vertices[at]
        # A segment has two vertices. In a collection it may have three: a data point and the
        # midpoints on either side of it.
        is_short = len(vertices) == 2 or (len(vertices) == 3 and len(artist.vertices) > 1)
        if is_short and vertices[0].tolist() == end:
            chains[-1].append((artist, at))
        else:
            chains.append([(artist, at)])
        end = vertices[-1].tolist() if is_short else None
    for chain in chains:
        # Separate artists need at least three segments, since just two that meet are more likely
        # meant as an angle than as a curve.
        is_one_artist = chain[0][0] is chain[-1][0]
        if len(chain) >= (2 if is_one_artist else 3):
            yield chain


# Stages 2 and 3.


class _Curves:
    """The curve drawn for each polyline: its own, or one taken from polylines that it lies on."""

    def __init__(self, shapes: _Shapes, frame: Frame) -> None:
        self._frame = frame
        polylines = shapes.ranked()
        index = {polyline: at for at, polyline in enumerate(polylines)}
        self._index = index
        chains = {index[shapes.lines[key]]: index[whole] for key, whole in shapes.chains.items()}
        bands = [(index[band.edges[0]], index[band.edges[1]]) for band in shapes.bands]
        self._routes = find_routes(polylines, chains)
        self._built = build_own_curves(polylines, self._routes, bands, frame)

    def drawn_for(self, polyline: Polyline) -> Geometry | None:
        curves = self._curves_for(polyline)
        if not curves:
            return None
        index = self._index[polyline]
        if list(curves) == [index]:
            curve = curves[index].geometry
        else:
            curve = spliced(polyline, self._routes[index], curves, self._frame)
        return None if curve.v.is_empty else curve

    def fault_of(self, polyline: Polyline) -> ValueError | None:
        outcomes = (self._built.outcomes.get(owner) for owner in self._owners(polyline))
        return next((one for one in outcomes if isinstance(one, ValueError)), polyline.fault)

    def has_a_line(self, edge: Polyline) -> bool:
        """Whether a band's edge lies on another polyline, or a line runs inside that band."""
        index = self._index[edge]
        return index in self._routes or index in self._built.edges_around_a_line

    def uncut(self, edge: Polyline, curve: Geometry) -> Geometry:
        """Return the edge's curve extended beyond the band's polygons, if that is possible.

        This is needed because a band's polygon ends where its two polylines cross, but their curves
        may cross further out. A constant edge is made longer, and an edge that follows one line
        gets that line's whole curve.
        """
        if edge.is_level:
            start, stop = curve.v.breaks[[0, -1]]
            level = Piecewise.constant(curve.v.ends[-1], 2 * start - stop, 2 * stop - start)
            return replace(curve, v=level)
        curves = list(self._curves_for(edge).values())
        return curves[0].geometry if len(curves) == 1 else curve

    def _owners(self, polyline: Polyline) -> list[int]:
        index = self._index.get(polyline)
        if index is None:
            return []
        if index not in self._routes:
            return [index]
        return [
            owner for owner in np.unique(self._routes[index].owners).tolist() if owner != NOBODY
        ]

    def _curves_for(self, polyline: Polyline) -> dict[int, OwnCurve]:
        outcomes = {owner: self._built.outcomes.get(owner) for owner in self._owners(polyline)}
        return {owner: one for owner, one in outcomes.items() if isinstance(one, OwnCurve)}


# Stage 4.


def _drawn_lines(shapes: _Shapes, curves: _Curves, frame: Frame) -> dict[PathKey, Result]:
    found: dict[PathKey, Result] = {}
    for key, line in shapes.lines.items():
        curve = curves.drawn_for(line)
        if curve is not None:
            found[key] = SmoothLine(curve, frame.scaled)
            continue
        if key in shapes.chains:
            fault_of_chain = curves.fault_of(shapes.chains[key])
        else:
            fault_of_chain = None
        found[key] = fault_of_chain or curves.fault_of(line) or NoCurveError("it is empty")
    return found


def _drawn_band(
    band: Band, edges: tuple[Polyline, Polyline], curves: _Curves, frame: Frame
) -> Sequence[Result]:
    """Return what is drawn for each polygon of the band, or a single result that applies to all."""
    first, second = edges
    if band.needs_a_line and not (curves.has_a_line(first) or curves.has_a_line(second)):
        if band.intervals.are_one_to_a_polygon:
            return [TooFewPointsError()]
        return [NoCurveError(_NO_BAND)]
    lower, upper = curves.drawn_for(first), curves.drawn_for(second)
    if lower is None or upper is None or lower.u is not None or upper.u is not None:
        return [curves.fault_of(first) or curves.fault_of(second) or NoCurveError(_NO_BAND)]

    intervals = band.intervals
    starts = lower.coords.u.inverse(intervals.x[0, intervals.openers])
    stops = lower.coords.u.inverse(intervals.x[1, intervals.closers])
    if band.tips is not None:
        lower, upper = curves.uncut(first, lower), curves.uncut(second, upper)
        starts, stops = _ending_at_crossings((starts, stops), band, edges, lower, upper)
    elif starts.size == 1:
        # Do not cut a lone polygon's curves to the range of its data, since a periodic curve
        # extends beyond that range.
        return [_whole([lower, upper], frame)]

    if band.options.max_gap is not None:
        # max_gap may split a polygon into several regions, so each polygon gets a fill of its own.
        return [
            _whole([replace(one, v=one.v.between(*ends)) for one in (lower, upper)], frame)
            for ends in zip(starts, np.maximum(starts, stops), strict=True)
        ]
    shown = starts < stops
    regions = starts[shown], stops[shown]
    cut = [Edge(replace(one, v=one.v.over(*regions)), regions[0]) for one in (lower, upper)]
    whole = SmoothFill(cut, frame.scaled)
    # Map each polygon to the index of its region in `whole`. An empty polygon gets an index past
    # the last region, so nothing is drawn for it.
    numbers = np.where(shown, shown.cumsum() - 1, regions[0].size)
    return [whole.region(number) for number in numbers.tolist()]


def _ending_at_crossings(
    regions: Regions, band: Band, edges: Sequence[Polyline], lower: Geometry, upper: Geometry
) -> Regions:
    """Return the regions with each pointed end (tip) moved to where the smooth curves cross."""
    assert band.tips is not None
    starts, stops = regions
    known = ~np.isnan(edges[0].positions)
    # Add a point at infinity on each side, so that the outermost regions can grow too.
    x = np.r_[-np.inf, lower.coords.u.inverse(edges[0].positions[known]), np.inf]
    apart = np.r_[np.nan, (edges[0].values - edges[1].values)[known], np.nan]
    # Find the slice of `x` that holds each region's data points. Leave out the extra point that
    # `with_whole_intervals` added beyond each pointed end (tip).
    runs = x.searchsorted(starts) + band.tips[0], x.searchsorted(stops) + 1 - band.tips[1]
    crossings = to_crossings(x, apart, runs, lower.v - upper.v)
    starts, stops = np.where(band.tips, crossings, regions)
    starts[1:] = np.maximum(starts[1:], stops[:-1])
    return starts, stops


def _whole(curves: Sequence[Geometry], frame: Frame) -> SmoothFill:
    return SmoothFill([Edge(one, one.v.domain[0]) for one in curves], frame.scaled)
