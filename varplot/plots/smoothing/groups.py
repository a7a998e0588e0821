"""Which polylines are built together: a band, and all that lies inside it on the same x.

The layers of a stack share their edges, and so fall into one group as well.
"""

import itertools
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from varplot.core.arrays import Floats, Ints
from varplot.core.build import build_curves, samples_of
from varplot.core.data.inputs import Column
from varplot.core.knots.order import Pairs, ordered_pairs
from varplot.core.options import JUMP
from varplot.core.path_data import build_path
from varplot.plots.smoothing.polylines import (
    Frame,
    Polyline,
    corners_among,
    curve_options,
    is_clipped,
)
from varplot.plots.smoothing.shared_stretches import NOBODY, stretches_of
from varplot.render.coordinates import Geometry


class Group(NamedTuple):
    """Polylines with their values on one x; `pairs` is None unless they are related."""

    members: list[Polyline]
    x: Floats
    values: Sequence[Floats]
    pairs: Pairs | None = None


class _Grid(NamedTuple):
    """Polylines on one rising x: a row for each, of its values and of its intervals' owners."""

    x: Floats
    indices: list[int]
    values: Floats
    owners: Ints


def build_own_curves(
    polylines: Sequence[Polyline],
    bands: Sequence[tuple[int, int]],
    doubtful: set[int],
    frame: Frame,
) -> set[int]:
    """Give its own curve, or its fault, to each polyline that owns a chord.

    `bands` are pairs of edges. Returns the edges of those that hold a line.
    """
    graphs: dict[Hashable, list[int]] = defaultdict(list)
    for index, polyline in enumerate(polylines):
        if polyline.along == "path":
            _build_path(polyline, frame)
        elif polyline.along is not None:
            graphs[_kind(polyline, frame)].append(index)
    holding: set[int] = set()
    for indices in graphs.values():
        groups, edges = [], set(indices).intersection(itertools.chain(*bands))
        for grid in _grids(polylines, indices, edges):
            pairs = _pairs_on(grid, bands, doubtful, holding)
            groups += _related(grid, pairs, polylines)
        related = {member for group in groups for member in group.members}
        by_x: dict[bytes, list[Polyline]] = defaultdict(list)
        for index in indices:
            polyline = polylines[index]
            if polyline not in related and (polyline.owners is None or index in polyline.owners):
                by_x[polyline.positions.tobytes() if len(indices) > 1 else b""].append(polyline)
        groups += [
            Group(some, some[0].positions, [p.values for p in some]) for some in by_x.values()
        ]
        for group in groups:
            _build_graphs(group, frame)
    return holding


def _kind(polyline: Polyline, frame: Frame) -> Hashable:
    """All that must agree for curves to be built together."""
    options = polyline.options
    period = None if options.period is None else (options.period.values[0], options.period.unit)
    chosen = options.knots, options.tolerance, options.repeated, period, id(options.corners)
    return polyline.along, polyline.periodic, is_clipped(polyline, frame), chosen


def _grids(polylines: Sequence[Polyline], indices: list[int], edges: set[int]) -> Iterator[_Grid]:
    """The x of the longest polyline with all that lie on it; and so on, while an edge is left."""
    left = sorted(indices, key=lambda index: -len(polylines[index].vertices)) if edges else []
    firsts = {index: polylines[index].positions[0] for index in left}
    while edges.intersection(left):
        positions = polylines[left[0]].positions
        x = np.sort(positions[~np.isnan(positions)])
        starts = np.array([firsts[index] for index in left])
        near = itertools.compress(left, np.isin(starts, x) | np.isnan(starts))
        rows = {index: row for index in near if (row := _on_grid(polylines[index], index, x))}
        left = [index for index in left[1:] if index not in rows]
        if edges.intersection(rows):
            values, owners = (np.array(side) for side in zip(*rows.values(), strict=True))
            yield _Grid(x, list(rows), values, owners)


def _on_grid(polyline: Polyline, index: int, x: Floats) -> tuple[Floats, Ints] | None:
    """Its values at x and the owners of those intervals, unless it has a chord that is none."""
    positions, given = polyline.positions, polyline.values
    chord_owners = np.full(given.size - 1, index) if polyline.owners is None else polyline.owners
    if np.fmax.reduce(np.diff(positions), initial=0) <= 0:
        positions, given, chord_owners = positions[::-1], given[::-1], chord_owners[::-1]
    chords = np.flatnonzero(~np.isnan(np.diff(positions) + np.diff(given)))
    if np.array_equal(positions, x):
        at = chords
    else:
        upright = positions[chords] == positions[chords + 1]
        at = np.clip(x.searchsorted(positions[chords], "right") - 1 - upright, 0, x.size - 2)
    if not np.array_equal([x[at], x[at + 1]], [positions[chords], positions[chords + 1]]):
        return None
    if polyline.options.repeated != JUMP and (x[at] == x[at + 1]).any():  # Replicates.
        return None
    values, owners = np.full(x.size, np.nan), np.full(x.size - 1, NOBODY)
    values[at], values[at + 1], owners[at] = given[chords], given[chords + 1], chord_owners[chords]
    return values, owners


def _pairs_on(
    grid: _Grid, bands: Sequence[tuple[int, int]], doubtful: set[int], holding: set[int]
) -> set[tuple[int, int]]:
    """The owners whose curves must stay in order, the lower first. Adds to `holding`."""
    row_of = {index: row for row, index in enumerate(grid.indices)}
    own_bands = [(row_of[a], row_of[b]) for a, b in bands if a in row_of and b in row_of]
    # A line is its own other edge.
    other_edge = np.arange(len(row_of))
    for first, second in own_bands:
        other_edge[[first, second]] = second, first
    is_line = other_edge == np.arange(len(row_of))
    may_lie_inside = ~np.isin(grid.indices, list(doubtful))
    related = []
    for first, second in own_bands:
        intervals = np.flatnonzero(grid.owners[first] != NOBODY)
        points = np.flatnonzero(~np.isnan(grid.values[first]))
        values = grid.values[:, points]
        low, high = np.sort(values[[first, second]], axis=0)
        rounding = 1e-12 * np.maximum(np.abs(low), np.abs(high))
        inside = ~((values < low - rounding) | (values > high + rounding)).any(axis=1)
        inside &= may_lie_inside & (grid.owners[:, intervals] != NOBODY).any(axis=1)
        inside &= inside[other_edge]
        inside[[first, second]] = False
        members = np.flatnonzero(inside)
        if is_line[members].any():
            holding.update((grid.indices[first], grid.indices[second]))
        members = members[np.argsort(np.nanmean(values[members] - low, axis=1))].tolist()
        related += [(first, second), *itertools.product((first, second), members)]
        related += ordered_pairs(list(values), itertools.pairwise(members)) if members[1:] else []
    return {pair for rows in related for pair in _owners_in_order(grid, *rows)}


def _owners_in_order(grid: _Grid, first: int, second: int) -> Iterable[tuple[int, int]]:
    for lower, upper in ((first, second), (second, first)):
        below = grid.values[lower] <= grid.values[upper]
        owners = grid.owners[[lower, upper]][:, below[:-1] & below[1:]]
        owners = owners[:, (owners != NOBODY).all(axis=0) & (owners[0] != owners[1])]
        changes = np.diff(owners, prepend=NOBODY).any(axis=0)
        yield from zip(*owners[:, changes].tolist(), strict=True)


def _related(
    grid: _Grid, pairs: set[tuple[int, int]], polylines: Sequence[Polyline]
) -> list[Group]:
    """A group for each set of polylines that the pairs connect."""
    row_of = {index: row for row, index in enumerate(grid.indices)}
    connected: dict[int, set[int]] = {}
    # No curve through its points can cross a level line, so a baseline connects nothing.
    pairs = {p for p in pairs if all(i in row_of and not polylines[i].is_level for i in p)}
    for pair in pairs:
        small, large = sorted((connected.setdefault(index, {index}) for index in pair), key=len)
        if small is not large:
            large |= small
            connected.update(dict.fromkeys(small, large))
    groups = []
    for members in {min(some): sorted(some) for some in connected.values()}.values():
        rows, place = [row_of[i] for i in members], {i: at for at, i in enumerate(members)}
        # A row without x keeps a gap open that all of them have.
        gaps = np.flatnonzero((grid.owners[rows] == NOBODY).all(axis=0)) + 1
        x, values = (
            np.insert(grid.x, gaps, np.nan),
            np.insert(grid.values[rows], gaps, np.nan, axis=1),
        )
        own = sorted((place[lower], place[upper]) for lower, upper in pairs if lower in place)
        groups.append(Group([polylines[index] for index in members], x, list(values), own))
    return groups


def _build_graphs(group: Group, frame: Frame) -> None:
    try:
        options, x = curve_options(group.members[0], frame), np.ascontiguousarray(group.x)
        if (corners := group.members[0].options.corners) is not None:
            at, _ = corners_among(x, corners, frame.axis(str(options.along)), frame.scaled)
            options = replace(options, corners=Column("corners", at, at))
        series = [Column("y", y, y) for y in map(np.array, group.values)]
        samples = samples_of(Column("x", x, x), series, options)
        curves = build_curves(samples, options, defer=True, pairs=group.pairs)
    except ValueError as error:
        if len(group.members) == 1:
            group.members[0].fault = error.with_traceback(None)
            return
        for one in group.members:  # The fault may be that of just one of them.
            _build_graphs(Group([one], one.positions, [one.values]), frame)
        return
    coords = frame.coords(options.along)
    for member, curve in zip(group.members, curves, strict=True):
        member.curve = Geometry(curve.drawn(), coords=coords, strokes=curve.strokes)
        if group.pairs is not None and curve.period is None and np.isnan(member.positions).any():
            # On the group's x, one of its gaps may have come to lie between neighbouring points.
            own = stretches_of(member, member.is_chord, member.curve)
            member.curve = replace(member.curve, v=member.curve.v.over(*own))


def _build_path(polyline: Polyline, frame: Frame) -> None:
    x, y = np.array(polyline.vertices.T)
    try:
        options = curve_options(polyline, frame)
        columns = Column("x", x, x), Column("y", y, y)
        path = build_path(*columns, options, polar=frame.polar)
        if polyline.options.corners is not None:  # They name points by x, and a path needs their t.
            own, _ = corners_among(x, polyline.options.corners, frame.axis("x"), frame.scaled)
            t = path.t_of_rows[np.isin(x, own)]
            options = replace(options, corners=Column("corners", t, t))
            path = build_path(*columns, options, polar=frame.polar)
    except ValueError as error:
        polyline.fault = error.with_traceback(None)
        return
    u, v = (coordinate.drawn() for coordinate in path.coordinates)
    polyline.curve, polyline.t = Geometry(v, u, frame.coords("path")), path.t_of_rows
