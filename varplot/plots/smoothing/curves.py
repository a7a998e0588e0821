"""The curves of all artists in one frame: vertices -> polylines -> owners -> groups -> curves."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from varplot.core.arrays import Floats
from varplot.core.options import CurveOptions
from varplot.core.poly.piecewise import Piecewise
from varplot.plots.fills.regions import to_crossings
from varplot.plots.smoothing.bands import Band, bands_among, with_whole_intervals
from varplot.plots.smoothing.groups import build_own_curves
from varplot.plots.smoothing.polylines import (
    Frame,
    NoCurveError,
    Polyline,
    as_line,
    finished,
    with_whole_turns,
)
from varplot.plots.smoothing.shared_stretches import NOBODY, find_owners, followed_curve
from varplot.render.artists.area import Edge
from varplot.render.artists.path_effect import SmoothFill, SmoothLine
from varplot.render.coordinates import Geometry

Result = SmoothLine | SmoothFill | ValueError
_NO_BAND = 'it is not a band between two lines; for an outline pass along="path"'


@dataclass(eq=False)
class Paths:
    """The vertices of an artist's paths, and then what is drawn for each.

    "fills" are those of ``fill_between``, and a "clip" only ever follows other curves.
    """

    kind: Literal["lines", "polygons", "fills", "clip"]
    vertices: list[Floats]
    options: CurveOptions
    results: list[Result]


def find_curves(artists: Sequence[Paths], frame: Frame) -> None:
    """Fill in the `results`."""
    bands, polygons = _read_polygons([paths for paths in artists if paths.kind != "lines"], frame)
    telling = [
        band.edges()[0] for _, band in bands if not band.doubtful or band.intervals.polygon.size > 1
    ]
    strokes = [(p, at) for p in artists if p.kind == "lines" for at in range(len(p.vertices))]
    lines = {(p, at): as_line(p.vertices[at], p.options, frame, telling) for p, at in strokes}
    joined = {
        tuple(chain): as_line(
            np.concatenate([p.vertices[at] for p, at in chain]), chain[0][0].options, frame, telling
        )
        for chain in _chains(strokes)
    }
    graphs = [line for line in (*lines.values(), *joined.values()) if line.along in ("x", "y")]
    bands = [
        (paths, with_whole_intervals(band, [line for line in graphs if line.along == band.along]))
        for paths, band in bands
    ]
    edges = [[finished(edge, frame) for edge in band.edges()] for _, band in bands]

    # The longest line leads; then come the edges of bands, and then outlines.
    sure = [pair for pair, (_, band) in zip(edges, bands, strict=True) if not band.doubtful]
    ranks = [[*joined.values(), *lines.values()], itertools.chain(*sure), polygons.values()]
    leaders = [
        polyline
        for rank in ranks
        for polyline in sorted(rank, key=lambda polyline: -len(polyline.vertices))
        if polyline.along is not None
    ]
    others = itertools.chain(lines.values(), *edges, polygons.values())
    polylines = [p for p in dict.fromkeys([*leaders, *others]) if len(p.vertices)]
    find_owners(polylines, len(leaders))
    place = {polyline: index for index, polyline in enumerate(polylines)}
    pairs = [(place[first], place[second]) for first, second in edges]
    doubtful = {index for pair in pairs for index in pair if index >= len(leaders)}
    holding = build_own_curves(polylines, pairs, doubtful, frame)

    def curve_of(polyline: Polyline) -> Geometry | None:
        curve = followed_curve(polyline, polylines, frame)
        return None if curve is None or curve.v.is_empty else curve

    curves = {key: curve_of(line) for key, line in lines.items()}
    in_order: list[Geometry] = []
    faults = {key: line.fault for chain, line in joined.items() for key in chain}
    for (paths, at), curve in curves.items():
        if curve is None:
            fault = faults.get((paths, at)) or lines[paths, at].fault
            paths.results[at] = fault or NoCurveError("it is empty")
        else:
            paths.results[at] = SmoothLine(curve, frame.scaled, in_order, len(in_order))
            in_order.append(curve)
    for (paths, at), polygon in polygons.items():
        if (curve := curve_of(polygon)) is not None:
            paths.results[at] = SmoothFill([Edge(curve, curve.v.breaks[:1])], frame.scaled)
        else:
            paths.results[at] = polygon.fault or NoCurveError(_NO_BAND)
    for (paths, band), (first, second) in zip(bands, edges, strict=True):
        follows = first.owners is not None or second.owners is not None
        lower, upper = curve_of(first), curve_of(second)
        results: Sequence[Result]
        if band.doubtful and not (follows or place[first] in holding):
            short = band.intervals.polygon.size == band.intervals.openers.size
            results = [NoCurveError("it has no three points in a row" if short else _NO_BAND)]
        elif lower is None or upper is None or lower.u is not None or upper.u is not None:
            results = [first.fault or second.fault or NoCurveError(_NO_BAND)]
        else:
            if band.tips is not None:
                lower, upper = (
                    _uncut(e, c, polylines) for e, c in ((first, lower), (second, upper))
                )
            results = _fills(band, (first, second), (lower, upper), frame)
        for number, at in enumerate(band.polygons):
            paths.results[at] = results[number % len(results)]


def _read_polygons(
    artists: Sequence[Paths], frame: Frame
) -> tuple[list[tuple[Paths, Band]], dict[tuple[Paths, int], Polyline]]:
    """The bands, and the outlines of all other polygons."""
    bands, polygons = [], {}
    for paths in artists:
        rings, options = paths.vertices, paths.options
        turned = [with_whole_turns(ring) for ring in rings] if frame.polar else rings
        found = [] if paths.kind == "clip" else bands_among(turned, options, paths.kind == "fills")
        bands += [(paths, band) for band in found]
        taken = {at for band in found for at in band.polygons}
        for at, ring in enumerate(rings):
            if at not in taken and len(ring) > 2:
                polygons[paths, at] = _outline(np.vstack([ring, ring[:1]]), paths, frame)
    return bands, polygons


def _outline(closed: Floats, paths: Paths, frame: Frame) -> Polyline:
    """It has a curve of its own if that is asked for, or if it goes round a radar chart."""
    options = paths.options
    if paths.kind != "clip" and (options.along == "path" or frame.polar):
        turned = closed if options.along == "path" else with_whole_turns(closed)
        # The last corner may be the first again, a turn later.
        if frame.polar and np.allclose(turned[-1], turned[-2], rtol=1e-12, atol=1e-12):
            turned = turned[:-1]
        outline = replace(as_line(turned, options, frame, []), is_polygon=True)
        if options.along == "path" or outline.periodic:
            return outline
    return Polyline(closed, options, is_polygon=True)


def _chains(strokes: Sequence[tuple[Paths, int]]) -> Iterator[list[tuple[Paths, int]]]:
    """Short strokes that join end to end, as the segments of a multicoloured line do."""
    chain: list[tuple[Paths, int]] = []
    end = None
    for paths, at in [*strokes, (Paths("lines", [np.empty((0, 2))], CurveOptions(), []), 0)]:
        vertices = paths.vertices[at]
        # A collection's segments may reach from one midpoint, through a point, to the next.
        short = len(vertices) == 2 or (len(vertices) == 3 and len(paths.vertices) > 1)
        if not (short and vertices[0].tolist() == end):
            if len(chain) > (1 if chain and chain[0][0] is chain[-1][0] else 2):
                yield chain
            chain = []
        end = vertices[-1].tolist() if short else None
        chain.append((paths, at))


def _fills(
    band: Band, edges: tuple[Polyline, Polyline], curves: tuple[Geometry, Geometry], frame: Frame
) -> list[SmoothFill]:
    """What is drawn for each polygon of a band."""
    intervals, to_working = band.intervals, curves[0].coords.u.inverse
    starts = to_working(intervals.x[0, intervals.openers])
    stops = to_working(intervals.x[1, intervals.closers])
    if band.tips is not None:
        known = ~np.isnan(edges[0].positions)
        x, apart = to_working(edges[0].positions[known]), (edges[0].values - edges[1].values)[known]
        # The outermost lobes may grow to the ends of the curves.
        runs = x.searchsorted(starts) + 1 + band.tips[0], x.searchsorted(stops) + 2 - band.tips[1]
        x, apart = np.r_[-np.inf, x, np.inf], np.r_[np.nan, apart, np.nan]
        crossings = to_crossings(x, apart, runs, curves[0].v - curves[1].v)
        starts, stops = np.where(band.tips, crossings, (starts, stops))
        starts[1:] = np.maximum(starts[1:], stops[:-1])
    elif starts.size == 1:  # A period makes the curves reach further than their data.
        return [_whole(curves, frame)]
    if band.options.max_gap is not None:  # It may break a polygon into several.
        return [
            _whole([replace(one, v=one.v.between(*ends)) for one in curves], frame)
            for ends in zip(starts, np.maximum(starts, stops), strict=True)
        ]
    shown = starts < stops
    regions = starts[shown], stops[shown]
    cut = [Edge(replace(one, v=one.v.over(*regions)), regions[0]) for one in curves]
    whole = SmoothFill(cut, frame.scaled)
    numbers = np.where(shown, shown.cumsum() - 1, regions[0].size).tolist()
    return [whole.region(number) for number in numbers]


def _uncut(edge: Polyline, curve: Geometry, polylines: Sequence[Polyline]) -> Geometry:
    """All of the line or the level that an edge follows. Rounded corners cross beyond a lobe."""
    owners = set() if edge.owners is None else set(edge.owners.tolist()) - {NOBODY}
    if edge.is_level:
        start, stop = curve.v.breaks[[0, -1]]
        level = Piecewise.constant(curve.v.ends[-1], 2 * start - stop, 2 * stop - start)
        return replace(curve, v=level)
    return (polylines[owners.pop()].curve or curve) if len(owners) == 1 else curve


def _whole(curves: Sequence[Geometry], frame: Frame) -> SmoothFill:
    return SmoothFill([Edge(one, one.v.domain[0]) for one in curves], frame.scaled)
