"""Building a curve for each polyline that does not take all of its curve from another.

1. A polyline that is a path is built alone.
2. The graphs, y of x or x of y, are sorted by their options. Those that must keep their order, as
   `groups.py` finds them, are built together. So are unrelated ones on the same x, for speed.
3. Where a band's edge has a run of only two points, that run is bent like the line in the band.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from varplot.core.build import build_curves, samples_of
from varplot.core.data.inputs import Column
from varplot.core.data.samples import Samples
from varplot.core.options import THROUGH, CurveOptions
from varplot.core.path_data import build_path
from varplot.core.poly.hermite import polyline as joined_by_lines
from varplot.core.poly.piecewise import Piecewise
from varplot.plots.smoothing.axis_options import corners_among, in_axis_unit
from varplot.plots.smoothing.frame import Frame
from varplot.plots.smoothing.groups import Group, Pair, find_relations, lone_chords
from varplot.plots.smoothing.polylines import TURN, Polyline
from varplot.plots.smoothing.shared_stretches import Route
from varplot.plots.smoothing.splicing import OwnCurve, stretches_of, working_vertices
from varplot.render.coordinates import Geometry
from varplot.render.paths.window import apply

Outcome = OwnCurve | ValueError


class OwnCurves(NamedTuple):
    """The result of `build_own_curves`.

    `outcomes` maps the index of a polyline to its curve, or to the error that prevented one.
    `edges_around_a_line` holds the indices of the edges whose band has a line inside it.
    """

    outcomes: dict[int, Outcome]
    edges_around_a_line: set[int]


def build_own_curves(
    polylines: Sequence[Polyline], routes: Mapping[int, Route], bands: Sequence[Pair], frame: Frame
) -> OwnCurves:
    """Build a curve for each polyline that does not take all of its curve from another.

    `routes` has an entry for each polyline that lies on another. `bands` holds the indices of each
    band's two edges.
    """
    built = OwnCurves({}, set())
    graphs: dict[Hashable, list[int]] = defaultdict(list)
    for index, polyline in enumerate(polylines):
        if polyline.along == "path":
            built.outcomes[index] = _build_path(polyline, frame)
        elif polyline.along is not None:
            graphs[_kind(polyline, frame)].append(index)

    for indices in graphs.values():
        relations = find_relations(polylines, indices, routes, bands)
        built.edges_around_a_line.update(relations.edges_around_a_line)
        related = {member for group in relations.groups for member in group.members}
        unrelated = [
            index
            for index in indices
            if index not in related and (index not in routes or index in routes[index].owners)
        ]
        for group in (*relations.groups, *_by_positions(polylines, unrelated)):
            built.outcomes.update(_build_graphs(group, polylines, frame))
        for edge, line in relations.guides.items():
            own = built.outcomes.get(edge)
            guide = built.outcomes.get(line)
            if isinstance(own, OwnCurve) and isinstance(guide, OwnCurve):
                built.outcomes[edge] = _with_short_pieces_bent(own, guide)
    return built


def _kind(polyline: Polyline, frame: Frame) -> Hashable:
    """Return a key that is equal for polylines whose options let them be built together."""
    options = polyline.options
    if options.period is None:
        period = None
    else:
        period = (options.period.values[0], options.period.unit)
    chosen = options.knots, options.tolerance, options.repeated, period, id(options.corners)
    return polyline.along, polyline.periodic, _is_clipped(polyline, frame), chosen


def _by_positions(polylines: Sequence[Polyline], indices: list[int]) -> Iterator[Group]:
    """Group unrelated polylines that have the same x.

    Building them as one array is faster, and gives the same curves as building each alone.
    """
    alike: dict[bytes, list[int]] = defaultdict(list)
    for index in indices:
        # A single line needs no key, which saves copying its x.
        key = polylines[index].positions.tobytes() if len(indices) > 1 else b""
        alike[key].append(index)
    for members in alike.values():
        values = [polylines[index].values for index in members]
        yield Group(members, polylines[members[0]].positions, values)


def _build_graphs(group: Group, polylines: Sequence[Polyline], frame: Frame) -> dict[int, Outcome]:
    first = polylines[group.members[0]]
    x = np.ascontiguousarray(group.x)
    try:
        options = _curve_options(first, frame)
        if first.options.corners is not None:
            axis = frame.axis(str(first.along))
            at, _ = corners_among(x, first.options.corners, axis, frame.scaled)
            options = replace(options, corners=Column("corners", at, at))
        series = [Column("y", y, y) for y in map(np.array, group.values)]
        samples = samples_of(Column("x", x, x), series, options)
        curves = build_curves(samples, options, defer=True, pairs=group.pairs)
    except ValueError as error:
        if len(group.members) == 1:
            return {group.members[0]: error.with_traceback(None)}
        # The error may come from just one polyline of the group, so retry each of them alone.
        outcomes: dict[int, Outcome] = {}
        for index in group.members:
            alone = Group([index], polylines[index].positions, [polylines[index].values])
            outcomes |= _build_graphs(alone, polylines, frame)
        return outcomes

    outcomes = {}
    coords = frame.coords(first.along)
    for index, curve in zip(group.members, curves, strict=True):
        polyline = polylines[index]
        geometry = Geometry(curve.drawn(), coords=coords, jumps=curve.drawn_jumps)
        if group.pairs is not None and curve.period is None and np.isnan(polyline.positions).any():
            # The group's shared x may have no NaN at this polyline's gap, so the curve may bridge
            # the gap. Cut the curve to the polyline's own segments to restore it.
            stretches = stretches_of(polyline, polyline.is_chord, geometry)
            geometry = replace(geometry, v=geometry.v.over(*stretches))
        outcomes[index] = OwnCurve(polyline, geometry)
    return outcomes


def _with_short_pieces_bent(edge: OwnCurve, line: OwnCurve) -> OwnCurve:
    """Return the curve of a band's edge, with its isolated chords bent like the band's `line`.

    An isolated chord joins two points that have no other neighbours. It would be drawn straight, so
    the line's curve could cross it. It is replaced by the line's curve plus a linear offset.
    """
    polyline = edge.polyline
    geometry = edge.geometry
    is_short = lone_chords(polyline.is_chord)
    if polyline.is_level or not is_short.any():
        return edge

    # Measure the edge's offset from the line at each vertex. Bend an isolated chord only if the
    # line is defined along it.
    u, v = working_vertices(polyline, geometry)
    line_u, line_v = working_vertices(line.polyline, geometry)
    order = np.argsort(line_u)[: np.count_nonzero(~np.isnan(line_u))]
    with np.errstate(invalid="ignore"):
        distance = v - np.interp(u, line_u[order], line_v[order], left=np.nan, right=np.nan)
    is_short &= np.isfinite(distance[:-1] + distance[1:])
    is_short &= ~np.isnan(line.geometry.v((u[:-1] + u[1:]) / 2))
    if not is_short.any():
        return edge

    ends = np.append(is_short, False) | np.append(False, is_short)
    moved = line.geometry.v + joined_by_lines(Samples(u[ends], distance[ends]))
    short = moved.over(*stretches_of(polyline, is_short, geometry))
    others = geometry.v.over(*stretches_of(polyline, polyline.is_chord & ~is_short, geometry))
    return edge._replace(geometry=replace(geometry, v=Piecewise.merged([short, others])))


def _build_path(polyline: Polyline, frame: Frame) -> Outcome:
    x, y = np.array(polyline.vertices.T)
    columns = Column("x", x, x), Column("y", y, y)
    try:
        options = _curve_options(polyline, frame)
        path = build_path(*columns, options, polar=frame.polar)
        if polyline.options.corners is not None:
            # The user gives corners as x, but a path takes them as its parameter t. So look up
            # their t in the path just built, and build it again.
            own, _ = corners_among(x, polyline.options.corners, frame.axis("x"), frame.scaled)
            t = path.t_of_rows[np.isin(x, own)]
            options = replace(options, corners=Column("corners", t, t))
            path = build_path(*columns, options, polar=frame.polar)
    except ValueError as error:
        return error.with_traceback(None)
    u, v = (coordinate.drawn() for coordinate in path.coordinates)
    return OwnCurve(polyline, Geometry(v=v, u=u, coords=frame.coords("path")), path.t_of_rows)


def _curve_options(polyline: Polyline, frame: Frame) -> CurveOptions:
    """Return the options for building the polyline's curve. The caller adds the corners."""
    along = str(polyline.along)
    period = polyline.options.period
    if polyline.periodic:
        period = Column("period", np.array([TURN]), np.array([TURN]))
    elif period is not None:
        period = in_axis_unit(period, frame.axis(along))
    options = replace(
        polyline.options, along=along, space=frame.space, period=period, max_gap=None, corners=None
    )
    if along == "path":
        return replace(options, closed=options.closed or polyline.role == "polygon")
    if _is_clipped(polyline, frame):
        # The scale has clipped a value to far below the axis. Use the "through" rule, since any
        # other would let that value drag the curve down at the neighbouring points.
        options = replace(options, knots=THROUGH, tolerance=None)
    return replace(options, closed=False)


def _is_clipped(polyline: Polyline, frame: Frame) -> bool:
    """Whether a log or logit scale has clipped a value of the polyline to far below the axis.

    It is always False with ``knots="through"``, which needs no special care for such a value.
    """
    if polyline.options.rule == THROUGH or not frame.scaled or frame.transform.is_affine:
        return False
    axis = frame.axis("x" if polyline.along == "y" else "y")
    if axis.get_scale() not in ("log", "logit"):
        return False
    return bool((polyline.values <= apply(axis.get_transform(), np.zeros(1))).any())
