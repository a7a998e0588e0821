"""Finding the polylines whose curves must not cross: a band's edges and what lies between.

1. Put the polylines on shared grids. A grid is the x array of the longest polyline not yet
   placed. Another polyline joins it if each of its segments spans exactly one interval of that x.
2. On each grid, find the polylines that lie inside each band. Pair the band's two edges with each
   other, and with each of those.
3. Polylines that these pairs connect form a group, and are built together. The layers of a stack
   share their edges, and so fall into one group too.

Polylines are named by their indices. In a pair, the polyline with the lower values comes first.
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
    """Polylines whose curves are built together, on one shared `x`.

    `members` holds the polylines' indices, and `values` their values at `x`. Each of the `pairs`
    names two curves that must not cross, by their positions in `members`. `pairs` is None if the
    polylines are grouped only for speed.
    """

    members: list[int]
    x: Floats
    values: Sequence[Floats]
    pairs: Pairs | None = None


class Relations(NamedTuple):
    """The result of `find_relations`. Polylines are given by their indices.

    `groups` holds the polylines that must be built together. `edges_around_a_line` holds the edges
    of each band that has a line inside.

    If exactly one line inside a band has a curve of its own, `guides` maps both edges of the band
    to that line. An isolated pair of points in such an edge is later joined by a curve that bends
    like the line.
    """

    groups: list[Group]
    edges_around_a_line: set[int]
    guides: dict[int, int]


class _Grid(NamedTuple):
    """A set of k polylines on one rising `x` of length n, with a row for each of their `indices`.

    `values` has the shape (k, n). `owners` has the shape (k, n - 1), and holds the index of the
    polyline whose curve is drawn in each interval, or NOBODY.
    """

    x: Floats
    indices: list[int]
    values: Floats
    owners: Ints


class _BandRows(NamedTuple):
    """The grid rows of a band's two edges, and those of the polylines inside, lowest first."""

    first: int
    second: int
    inside: list[int]


def find_relations(
    polylines: Sequence[Polyline],
    indices: list[int],
    routes: Mapping[int, Route],
    bands: Sequence[Pair],
) -> Relations:
    """Find which of the polylines in `indices` must be built together so as not to cross.

    `bands` holds the indices of each band's two edges.
    """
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
    """Return a mask of the True entries of `is_chord` that have no True neighbour."""
    padded = np.pad(is_chord, 1)
    return np.asarray(is_chord & ~padded[:-2] & ~padded[2:])


def _grids(
    polylines: Sequence[Polyline], indices: list[int], routes: Mapping[int, Route], edges: set[int]
) -> Iterator[_Grid]:
    """Group the polylines by shared x, longest first. Yield the groups that hold any of `edges`."""
    if not edges:
        return
    left = sorted(indices, key=lambda index: -len(polylines[index].vertices))
    while edges.intersection(left):
        positions = polylines[left[0]].positions
        x = np.sort(positions[~np.isnan(positions)])
        # Checking only the first x of each polyline quickly rules out most of those on another
        # grid.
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
    """Return the polyline's values at `x`, and whose curve is drawn in each interval of `x`.

    The latter is a polyline's index, taken from `chord_owners`. Returns None if a segment of the
    polyline does not span exactly one interval of `x`.
    """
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
        # Find the interval of `x` that each chord spans. It starts at the last x that equals the
        # chord's start, or one place earlier if the chord is vertical.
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
    """Find the bands with both edges on the grid, and the grid's polylines inside each band."""
    row_of = {index: row for row, index in enumerate(grid.indices)}
    edge_rows = [(row_of[a], row_of[b]) for a, b in bands if a in row_of and b in row_of]
    # One band lies inside another only if both its edges do. `other_edge` maps the row of a band's
    # edge to the row of its other edge, and a line's row to itself.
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
    """Return the grid without the isolated two-point segments of the band edges in `guides`.

    Such a segment is later bent like the line that `guides` gives for its edge. It then cannot
    cross that line, so it need not constrain the line's curve.
    """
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
    """Yield (lower, upper) indices of the polylines whose curves must not cross in this band."""
    edges = band.first, band.second
    related = [edges, *itertools.product(edges, band.inside)]
    if len(band.inside) > 1:
        values = grid.values[:, ~np.isnan(grid.values[band.first])]
        related += ordered_pairs(list(values), itertools.pairwise(band.inside))

    # Pair only the band's edges, the polylines inside it, and any polyline whose curve is drawn for
    # the whole of one of these. This leaves out a line that lies on part of an edge and then leaves
    # the band.
    members = {grid.indices[row] for row in (*edges, *band.inside)}
    for row in (*edges, *band.inside):
        owners = np.unique(grid.owners[row][grid.owners[row] != NOBODY])
        if owners.size == 1:  # The row follows just one curve.
            members.add(int(owners[0]))
    for rows in related:
        yield from (pair for pair in _owners_in_order(grid, *rows) if members.issuperset(pair))


def _owners_in_order(grid: _Grid, first: int, second: int) -> Iterator[Pair]:
    """Yield (lower, upper) indices of the polylines whose curves are drawn for two grid rows.

    Only the intervals in which the two rows do not cross are considered.
    """
    for lower, upper in ((first, second), (second, first)):
        below = grid.values[lower] <= grid.values[upper]
        owners = grid.owners[[lower, upper]][:, below[:-1] & below[1:]]
        owners = owners[:, (owners != NOBODY).all(axis=0) & (owners[0] != owners[1])]
        changes = np.diff(owners, prepend=NOBODY).any(axis=0)
        yield from zip(*owners[:, changes].tolist(), strict=True)


def _connected_groups(grid: _Grid, pairs: set[Pair], polylines: Sequence[Polyline]) -> list[Group]:
    """Return a `Group` for each set of polylines that `pairs` connects, directly or not."""
    row_of = {index: row for row, index in enumerate(grid.indices)}
    # Drop the pairs that include a horizontal line, such as a baseline. A curve built by the
    # "through" rule crosses such a line only if its data do.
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
        # Where all members have a gap, insert a row with NaN as x, so that their curves break
        # there.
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
