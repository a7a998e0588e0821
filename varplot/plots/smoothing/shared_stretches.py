"""Finding the polylines that lie on another one, and so must be drawn with its curve.

Such a polyline *follows* the other, which is its *leader*. A leader may itself follow a third. The
*owner* of a chord is the polyline whose curve is finally drawn for it.

1. A polyline follows the first one on which it lies wholly: it is a highlight, a copy, a segment of
   a multicoloured line, or the edge of a fill. Lines that share only some chords are independent.
2. An edge or a polygon that lies wholly on no other follows each leader where they share chords.

The polylines come in the order of `rank`, and each can follow only those before it.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from varplot.core.arrays import EPS, Bools, Floats, Ints, ranges, runs_of
from varplot.core.options import THROUGH
from varplot.plots.smoothing.polylines import Polyline

# The index that means "no polyline" or "no chord", as for the step across a gap.
NOBODY = -1
# This many low bits of a coordinate are ignored in its hash, since equal points may have been
# rounded differently, as by a running sum.
_IGNORED_BITS = 20
_ROUNDING = 16 * EPS
# Polylines that share this many chords in a row are taken to share them on purpose.
_SURE_STRETCH = 3
_ROLES = ("line", "edge", "polygon")

Hashes = NDArray[np.uint64]


class Route(NamedTuple):
    """Tells for each chord of a polyline which curve is drawn for it.

    For each chord, `owners` holds the index of the polyline whose curve is used. `chords` holds the
    index that the same chord has in that polyline.
    """

    owners: Ints
    chords: Ints

    @classmethod
    def own(cls, polyline: Polyline, index: int) -> "Route":
        """Return the route of a polyline that is drawn entirely with its own curve."""
        is_chord = polyline.is_chord
        return cls(np.where(is_chord, index, NOBODY), np.arange(is_chord.size))


def rank(polyline: Polyline) -> tuple[object, ...]:
    """Return a sort key that puts lines before edges and polygons, and longer ones first.

    The key does not depend on the order in which the artists are drawn.
    """
    if polyline.can_be_followed:
        role = _ROLES.index(polyline.role)
    else:
        role = len(_ROLES)
    chords = np.count_nonzero(polyline.is_chord)
    return role, -chords, polyline.vertices.tobytes(), str(polyline.options.rule)


def find_routes(polylines: Sequence[Polyline], chains: Mapping[int, int]) -> dict[int, Route]:
    """Map the index of each polyline that lies on another to its `Route`.

    `chains` maps the index of each segment of a multicoloured line to the index of the whole line.
    """
    if len(polylines) < 2:
        return {}
    numbered = _ChordIndex(polylines)
    routes: dict[int, Route] = {}
    for index in numbered.sharing:
        leader = _leader_of(numbered, index, chains.get(index))
        if leader is None:
            leaders = _leaders_of_stretches(numbered, index)
        else:
            leaders = [leader]
        if not leaders:
            continue
        route = Route.own(polylines[index], index)
        for leader in reversed(leaders):
            # `leaders` is sorted by the number of shared segments, most first. It is gone through
            # in reverse so that the one that shares the most overwrites the others.
            places = numbered.places(index, leader)
            shared = places != NOBODY
            theirs = routes.get(leader)
            if theirs is None:
                route.owners[shared] = leader
                route.chords[shared] = places[shared]
            else:  # The leader follows others itself.
                route.owners[shared] = theirs.owners[places[shared]]
                route.chords[shared] = theirs.chords[places[shared]]
        routes[index] = route
    return routes


def _leader_of(numbered: "_ChordIndex", index: int, chain: int | None) -> int | None:
    """Return the index of the first polyline on which polyline `index` lies wholly, or None."""
    polyline = numbered.polylines[index]
    if chain is not None and numbered.polylines[chain].can_be_followed:
        candidates = [chain]
    else:
        candidates = numbered.may_contain(index)
    for candidate in candidates:
        leader = numbered.polylines[candidate]
        # Two copies of a line with different knot rules are meant to be compared, so each keeps its
        # own curve.
        is_copy = polyline.role == "line" and numbered.sizes[candidate] == numbered.sizes[index]
        if is_copy and polyline.along is not None and _rule_of(leader) != _rule_of(polyline):
            continue
        if (numbered.places(index, candidate)[polyline.is_chord] != NOBODY).all():
            # A horizontal or vertical polyline stays straight if it lies on a curve built by the
            # "through" rule, since that curve is straight there too.
            bends = _is_slanted(polyline).any() or leader.options.rule != THROUGH
            return candidate if bends else None
    return None


def _leaders_of_stretches(numbered: "_ChordIndex", index: int) -> list[int]:
    """Return the polylines whose curves a band's edge or a polygon takes for some of its chords.

    They are sorted by the number of chords that they share with it, the most first.
    """
    polyline = numbered.polylines[index]
    # A line never takes just part of its curve from another. A band's edge does so only with the
    # "through" rule: other rules miss the data points, so parts of two curves would not join up.
    if polyline.role == "line" or (polyline.role == "edge" and polyline.options.rule != THROUGH):
        return []
    slanted = _is_slanted(polyline)
    counts = {}
    for candidate in numbered.touching(index):
        shared = numbered.places(index, candidate) != NOBODY
        if (shared & slanted).any() and not _is_a_tie(numbered, index, candidate, shared):
            counts[candidate] = np.count_nonzero(shared)
    return sorted(counts, key=lambda candidate: -counts[candidate])


def _is_a_tie(numbered: "_ChordIndex", index: int, other: int, shared: Bools) -> bool:
    """Whether polyline `index` is a band's edge that coincides with `other` only by chance.

    `shared` is the mask of the chords that coincide. If that is by chance, the edge keeps its own
    curve there.
    """
    edge = numbered.polylines[index]
    leader = numbered.polylines[other]
    if edge.role != "edge":
        return False
    if leader.role == "edge":
        # Two edges on the same x belong to a stack or a band, and touch only by chance.
        return np.array_equal(edge.positions, leader.positions, equal_nan=True)
    starts, stops = runs_of(shared)
    if (stops - starts).max() >= min(_SURE_STRETCH, numbered.sizes[other]):
        return False
    # Only a few consecutive chords are shared. That is still deliberate if the edge is the envelope
    # of several lines, or a line clipped to a constant. In both cases, every vertex of the edge
    # lies on a line or at the edge's minimum or maximum.
    values = edge.values
    at_a_level = (values == np.nanmin(values)) | (values == np.nanmax(values))
    on_a_line = np.isin(_hashes(edge.vertices), numbered.points_of_lines)
    return not (at_a_level | on_a_line | np.isnan(values)).all()


def _rule_of(polyline: Polyline) -> tuple[object, ...]:
    return polyline.options.rule, polyline.options.tolerance


def _is_slanted(polyline: Polyline) -> Bools:
    """Return a mask of the chords that are neither horizontal nor vertical."""
    starts, ends = polyline.vertices[:-1], polyline.vertices[1:]
    upright = agree(starts[:, :1], ends[:, :1])
    level = agree(starts[:, 1:], ends[:, 1:])
    return np.asarray(polyline.is_chord & ~upright & ~level)


class _ChordIndex:
    """Gives each distinct chord a number, whichever polylines have it and in whichever direction.

    `sharing` lists the polylines that have a chord in common with an earlier one, and `sizes` holds
    the count of each polyline's chords.
    """

    def __init__(self, polylines: Sequence[Polyline]) -> None:
        self.polylines = polylines
        self.sharing: list[int] = []
        lengths = np.array([len(polyline.vertices) for polyline in polylines])
        self._offsets = np.append(0, lengths.cumsum())
        vertices = np.concatenate([polyline.vertices for polyline in polylines])

        # Identify each chord by the index of its first vertex. No chord starts at the last vertex
        # of a polyline.
        present = ~np.isnan(vertices[:, 0] + vertices[:, 1])
        is_chord = np.append(present[:-1] & present[1:], False)
        is_chord[self._offsets[1:] - 1] = False
        chords = np.flatnonzero(is_chord)
        hashes = _hashes(vertices)
        # Key each chord by the sum of its two ends' hashes, which is the same in either direction.
        keys = hashes[chords] + hashes[chords + 1]
        if np.diff(np.sort(keys)).all():
            return

        # Give equal chords one number: the index of the vertex at which the earliest of them
        # starts.
        _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
        numbers = chords[first[inverse]]
        numbers = np.where(_same_chords(vertices, chords, numbers), numbers, chords)
        self._numbers = np.full(len(vertices), NOBODY)
        self._numbers[chords] = numbers
        self._sorted: dict[int, tuple[Ints, Ints]] = {}

        holders = np.arange(lengths.size).repeat(lengths)[chords]
        self.sizes = np.bincount(holders, minlength=lengths.size)
        self.sharing = np.unique(holders[numbers < self._offsets[holders]]).tolist()
        # Polylines with the same chords have the same sum of keys, which finds copies quickly.
        self._sums = np.zeros(lengths.size, dtype=np.uint64)
        np.add.at(self._sums, holders, keys)
        # `_held` lists the sorted chord numbers of all polylines whose curves others may use, and
        # `_holders` the polyline of each entry.
        leads = np.array([polyline.can_be_followed for polyline in polylines])[holders]
        order = np.argsort(numbers[leads], kind="stable")
        self._held = numbers[leads][order]
        self._holders = holders[leads][order]

    def numbers_of(self, index: int) -> Ints:
        return self._numbers[self._offsets[index] : self._offsets[index + 1] - 1]

    def places(self, index: int, other: int) -> Ints:
        """For each segment of polyline `index`, return its index in polyline `other`, or -1."""
        if other not in self._sorted:
            order = np.argsort(self.numbers_of(other), kind="stable")
            self._sorted[other] = order, self.numbers_of(other)[order]
        order, theirs = self._sorted[other]
        own = self.numbers_of(index)
        at = np.minimum(theirs.searchsorted(own), theirs.size - 1)
        return np.where((theirs[at] == own) & (own != NOBODY), order[at], NOBODY)

    def may_contain(self, index: int) -> list[int]:
        """Return the earlier polylines on which polyline `index` may lie wholly.

        Each of them contains the chord of `index` that the fewest polylines share. Each also has
        more chords than `index`, or seems to be a copy of it.
        """
        starts, stops = self._ranges_of_holders(index)
        rarest = (stops - starts).argmin()
        holders = self._holders[starts[rarest] : stops[rarest]]
        holders = holders[holders < index]
        is_longer = self.sizes[holders] > self.sizes[index]
        is_a_copy = self._sums[holders] == self._sums[index]
        return list(holders[is_longer | is_a_copy].tolist())

    def touching(self, index: int) -> list[int]:
        """Return the earlier polylines that share any segment with polyline `index`."""
        starts, stops = self._ranges_of_holders(index)
        holders = np.unique(self._holders[ranges(starts, stops - starts)])
        return list(holders[holders < index].tolist())

    def _ranges_of_holders(self, index: int) -> tuple[Ints, Ints]:
        own = self.numbers_of(index)
        own = own[own != NOBODY]
        return self._held.searchsorted(own), self._held.searchsorted(own, "right")

    @cached_property
    def points_of_lines(self) -> Hashes:
        lines = [p.vertices for p in self.polylines if p.role == "line" and p.can_be_followed]
        return _hashes(np.concatenate(lines))


def _hashes(vertices: Floats) -> Hashes:
    """Return a hash of each vertex. Vertices that differ by rounding nearly always share one."""
    bits = np.ascontiguousarray(vertices + 0.0).view(np.uint64)  # Adding zero turns −0 into 0.
    half = np.uint64(2 ** (_IGNORED_BITS - 1))
    rounded = (bits + half) >> np.uint64(_IGNORED_BITS)
    # The constants are those of the generator SplitMix64, which spreads the bits well.
    mixed = rounded[:, 0] * np.uint64(0x9E3779B97F4A7C15) + rounded[:, 1]
    mixed *= np.uint64(0xBF58476D1CE4E5B9)
    return np.asarray(mixed ^ (mixed >> np.uint64(29)))


def _same_chords(vertices: Floats, first: Ints, second: Ints) -> Bools:
    """For each i, whether the segments from vertices ``first[i]`` and ``second[i]`` coincide.

    A segment runs from its vertex to the next one. Its direction is ignored.
    """
    start = vertices[first]
    end = vertices[first + 1]
    other_start = vertices[second]
    other_end = vertices[second + 1]
    forwards = agree(start, other_start) & agree(end, other_end)
    backwards = agree(start, other_end) & agree(end, other_start)
    return np.asarray(forwards | backwards)


def agree(first: Floats, second: Floats) -> Bools:
    """For each row, whether the two arrays are equal within rounding error."""
    return np.asarray((np.abs(first - second) <= _ROUNDING * np.abs(first)).all(axis=1))
