"""Which polylines must keep their order: a band, and all that lies inside it on the same x.

1. Lay the polylines on grids: the x of the longest, with all whose chords are intervals of that x.
2. On each grid, find what lies inside each band. Pair the band's edges with each other and with it.
3. Polylines that these pairs connect are a group. The layers of a stack share their edges, and so
   fall into one group too.

Polylines are named by their indices, and a pair has the lower one first.
"""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from varplot.core.arrays import Bools, Floats, Ints
from varplot.core.knots.order import Pairs, ordered_pairs
from varplot.core.options import JUMP
from varplot.plots.smoothing.polylines import Polyline
from varplot.plots.smoothing.shared_stretches import NOBODY, Route

Pair = tuple[int, int]


class Group(NamedTuple):
    """Polylines with their values on one x. `pairs` count members, or are None if unrelated."""

    members: list[int]
    x: Floats
    values: Sequence[Floats]
    pairs: Pairs | None = None


class Relations(NamedTuple):
    """The related `groups`, and the edges of the bands that hold a line.

    If that is a single line, `guides` maps each edge to it. A piece of two points has no shape of
    its own, and bends as this line does.
    """

    groups: list[Group]
    edges_around_a_line: set[int]
    guides: dict[int, int]


class _Grid(NamedTuple):
    """Polylines on one rising x, of length n, with a row for each of their k `indices`.

    `values` has the shape (k, n). `owners` has the shape (k, n - 1), and tells whose curve is drawn
    in each interval.
    """

    x: Floats
    indices: list[int]
    values: Floats
    owners: Ints


class _BandRows(NamedTuple):
    """The rows of a band's two edges, and of what lies inside it, from the bottom up."""

    first: int
    second: int
    inside: list[int]


def find_relations(
    polylines: Sequence[Polyline],
    indices: list[int],
    routes: Mapping[int, Route],
    bands: Sequence[Pair],
) -> Relations:
    """Relate those polylines that `indices` lists. `bands` are pairs of edges."""
    relations = Relations([], set(), {})
    edges = set(indices).intersection(itertools.chain(*bands))
    for grid in _grids(polylines, indices, routes, edges):
        found = _bands_on(grid, polylines, bands)
        guides: dict[int, int] = {}
        for band in found:
            own_edges = grid.indices[band.first], grid.indices[band.second]
            inside = [grid.indices[row] for row in band.inside]
            lines = [index for index in inside if index not in edges]
            if lines:
                relations.edges_around_a_line.update(own_edges)
            leaders = [index for index in lines if index not in routes]
            if len(leaders) == 1:
                guides |= dict.fromkeys(own_edges, leaders[0])
        relations.guides.update(guides)
        grid = _without_guided_pieces(grid, guides)
        pairs = {pair for band in found for pair in _pairs_of(band, grid)}
        relations.groups.extend(_connected_groups(grid, pairs, polylines))
    return relations


def lone_chords(is_chord: Bools) -> Bools:
    """The chords that have no other on either side: the pieces of two points."""
    padded = np.pad(is_chord, 1)
    return np.asarray(is_chord & ~padded[:-2] & ~padded[2:])


def _grids(
    polylines: Sequence[Polyline], indices: list[int], routes: Mapping[int, Route], edges: set[int]
) -> Iterator[_Grid]:
    """The x of the longest polyline with all that lie on it; and so on, while an edge is left."""
    if not edges:
        return
    left = sorted(indices, key=lambda index: -len(polylines[index].vertices))
    while edges.intersection(left):
        positions = polylines[left[0]].positions
        x = np.sort(positions[~np.isnan(positions)])
        # Looking at where each starts rules out most of those that have another x.
        starts = np.array([polylines[index].positions[0] for index in left])
        rows = {}
        for index in itertools.compress(left, np.isin(starts, x) | np.isnan(starts)):
            route = routes.get(index) or Route.own(polylines[index], index)
            if (row := _on_grid(polylines[index], route.owners, x)) is not None:
                rows[index] = row
        left = [index for index in left[1:] if index not in rows]
        if edges.intersection(rows):
            values = np.array([values for values, _ in rows.values()])
            owners = np.array([owners for _, owners in rows.values()])
            yield _Grid(x, list(rows), values, owners)


def _on_grid(polyline: Polyline, chord_owners: Ints, x: Floats) -> tuple[Floats, Ints] | None:
    """Its values at x and the owners of those intervals; None if a chord is no interval of x."""
    positions = polyline.positions
    given = polyline.values
    if np.fmax.reduce(np.diff(positions), initial=0) <= 0:
        positions = positions[::-1]
        given = given[::-1]
        chord_owners = chord_owners[::-1]
    chords = np.flatnonzero(~np.isnan(np.diff(positions) + np.diff(given)))
    if np.array_equal(positions, x):
        at = chords
    else:
        # An upright chord lies between two equal x, and so one place before the last of them.
        upright = positions[chords] == positions[chords + 1]
        at = np.clip(x.searchsorted(positions[chords], "right") - 1 - upright, 0, x.size - 2)
    if not np.array_equal([x[at], x[at + 1]], [positions[chords], positions[chords + 1]]):
        return None
    if polyline.options.repeated != JUMP and (x[at] == x[at + 1]).any():  # x has replicates.
        return None

    values = np.full(x.size, np.nan)
    values[at] = given[chords]
    values[at + 1] = given[chords + 1]
    owners = np.full(x.size - 1, NOBODY)
    owners[at] = chord_owners[chords]
    return values, owners


def _bands_on(grid: _Grid, polylines: Sequence[Polyline], bands: Sequence[Pair]) -> list[_BandRows]:
    """Each band of the grid, with what lies inside it."""
    row_of = {index: row for row, index in enumerate(grid.indices)}
    edge_rows = [(row_of[a], row_of[b]) for a, b in bands if a in row_of and b in row_of]
    # Another band is inside only if both its edges are. A line is its own other edge.
    other_edge = np.arange(len(row_of))
    for first, second in edge_rows:
        other_edge[[first, second]] = second, first
    may_be_inside = np.array([polylines[index].can_be_followed for index in grid.indices])

    found = []
    for first, second in edge_rows:
        values = grid.values[:, ~np.isnan(grid.values[first])]
        low, high = np.sort(values[[first, second]], axis=0)
        rounding = 1e-12 * np.maximum(np.abs(low), np.abs(high))
        leaves = ((values < low - rounding) | (values > high + rounding)).any(axis=1)
        overlaps = (grid.owners[:, grid.owners[first] != NOBODY] != NOBODY).any(axis=1)
        inside = may_be_inside & overlaps & ~leaves
        inside &= inside[other_edge]
        inside[[first, second]] = False
        rows = np.flatnonzero(inside)
        heights = np.nanmean(values[rows] - low, axis=1)
        found.append(_BandRows(first, second, rows[np.argsort(heights, kind="stable")].tolist()))
    return found


def _without_guided_pieces(grid: _Grid, guides: Mapping[int, int]) -> _Grid:
    """The grid without the pieces that will bend as a line does, and so cannot cross it."""
    values = grid.values.copy()
    owners = grid.owners.copy()
    for edge, line in guides.items():
        row = grid.indices.index(edge)
        guided = lone_chords(owners[row] != NOBODY) & (owners[row] == edge)
        guided &= owners[grid.indices.index(line)] != NOBODY
        owners[row, guided] = NOBODY
        values[row, :-1][guided] = np.nan
        values[row, 1:][guided] = np.nan
    return grid._replace(values=values, owners=owners)


def _pairs_of(band: _BandRows, grid: _Grid) -> Iterator[Pair]:
    """The owners whose curves must stay in order for the sake of one band."""
    edges = band.first, band.second
    related = [edges, *itertools.product(edges, band.inside)]
    if len(band.inside) > 1:
        values = grid.values[:, ~np.isnan(grid.values[band.first])]
        related += ordered_pairs(list(values), itertools.pairwise(band.inside))

    # An edge may take a stretch from a line that leaves the band. That line stays independent.
    members = {grid.indices[row] for row in (*edges, *band.inside)}
    for row in (*edges, *band.inside):
        owners = np.unique(grid.owners[row][grid.owners[row] != NOBODY])
        if owners.size == 1:  # The row follows just one curve.
            members.add(int(owners[0]))
    for rows in related:
        yield from (pair for pair in _owners_in_order(grid, *rows) if members.issuperset(pair))


def _owners_in_order(grid: _Grid, first: int, second: int) -> Iterator[Pair]:
    """The pairs of curves that are drawn for two rows, where those rows are in order."""
    for lower, upper in ((first, second), (second, first)):
        below = grid.values[lower] <= grid.values[upper]
        owners = grid.owners[[lower, upper]][:, below[:-1] & below[1:]]
        owners = owners[:, (owners != NOBODY).all(axis=0) & (owners[0] != owners[1])]
        changes = np.diff(owners, prepend=NOBODY).any(axis=0)
        yield from zip(*owners[:, changes].tolist(), strict=True)


def _connected_groups(grid: _Grid, pairs: set[Pair], polylines: Sequence[Polyline]) -> list[Group]:
    """A group for each set of polylines that the pairs connect."""
    row_of = {index: row for row, index in enumerate(grid.indices)}
    # No curve through its points can cross a level line, so a baseline connects nothing.
    pairs = {
        pair
        for pair in pairs
        if all(index in row_of and not polylines[index].is_level for index in pair)
    }
    groups = []
    for members in _connected_sets(pairs):
        rows = [row_of[index] for index in members]
        place = {index: at for at, index in enumerate(members)}
        own_pairs = sorted((place[lower], place[upper]) for lower, upper in pairs if lower in place)
        # A row without x keeps a gap open that all members have.
        gaps = np.flatnonzero((grid.owners[rows] == NOBODY).all(axis=0)) + 1
        x = np.insert(grid.x, gaps, np.nan)
        values = np.insert(grid.values[rows], gaps, np.nan, axis=1)
        groups.append(Group(members, x, list(values), own_pairs))
    return groups


def _connected_sets(pairs: set[Pair]) -> list[list[int]]:
    set_of: dict[int, set[int]] = {}
    for pair in pairs:
        small, large = sorted((set_of.setdefault(index, {index}) for index in pair), key=len)
        if small is not large:
            large |= small
            set_of.update(dict.fromkeys(small, large))
    return [sorted(members) for index, members in set_of.items() if index == min(members)]
