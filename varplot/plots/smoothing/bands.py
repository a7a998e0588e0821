"""Recognising bands: polygons whose outline runs out and back over the same x, or the same y.

All polygons of an artist are read together, as one list of the intervals that they cover. So the
regions of a ``fill_between(..., where=...)`` become two edges with gaps.

With ``interpolate=True``, matplotlib ends a region at a *tip*: an extra vertex where the two
polylines cross. Such a region is called a *lobe*.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from varplot.core.arrays import Bools, Floats, Ints
from varplot.core.options import JUMP, CurveOptions
from varplot.plots.smoothing.frame import Frame
from varplot.plots.smoothing.polylines import Polyline


class Intervals(NamedTuple):
    """The intervals of x that some polygons cover, in rising order.

    `x` holds their ends, and `first` and `second` the values of the two edges there. These three
    have the shape (2, n): row 0 is for the left ends, and row 1 for the right. `polygon` is the
    index of each interval's polygon.
    """

    x: Floats
    first: Floats
    second: Floats
    polygon: Ints

    def take(self, index: Ints | Bools) -> "Intervals":
        return Intervals._make(values[..., index] for values in self)

    @property
    def openers(self) -> Ints:
        """The index of each polygon's first interval."""
        return np.flatnonzero(np.diff(self.polygon, prepend=-1))

    @property
    def closers(self) -> Ints:
        return np.flatnonzero(np.diff(self.polygon, append=-1))

    @property
    def are_one_to_a_polygon(self) -> bool:
        """Whether each polygon is a single interval."""
        return self.polygon.size == self.openers.size


@dataclass(frozen=True, eq=False)
class Band:
    """One or more polygons that lie side by side along an axis, between the same two edges.

    If `needs_a_line`, the band might be a plain shape such as a hexagon. It is then smoothed only
    if a plotted line runs along or inside it.

    `tips` is True where a polygon ends because the two edges cross. It has a column for each
    polygon, with a row for the left ends and a row for the right ends.
    """

    along: str
    intervals: Intervals
    options: CurveOptions
    needs_a_line: bool
    tips: Bools | None = None

    @property
    def polygons(self) -> list[int]:
        """The indices of the band's polygons among the artist's, in rising x."""
        return [int(at) for at in self.intervals.polygon[self.intervals.openers]]

    def edges(self) -> tuple[Polyline, Polyline]:
        x, first, second, _ = self.intervals
        # `ends[k, side, i]` describes the left (side 0) or right (side 1) end of interval i. k is 0
        # for its x, 1 for the first edge's value, and 2 for the second edge's.
        ends = np.array([x, first, second])
        # Each interval can add three vertices to an edge: a NaN for a gap, its left end and its
        # right end. `wanted` selects among them.
        rows = np.stack([np.full_like(ends[:, 0], np.nan), ends[:, 0], ends[:, 1]], axis=-1)
        wanted = np.ones((x.shape[1], 3), dtype=bool)
        # Keep the NaN vertex only if an interval does not start where the previous one stopped.
        wanted[0, 0] = False
        wanted[1:, 0] = x[0, 1:] != x[1, :-1]
        # Keep an interval's left end unless it repeats the right end of the previous interval.
        wanted[1:, 1] = (ends[:, 0, 1:] != ends[:, 1, :-1]).any(axis=0)
        positions, first, second = rows[:, wanted]
        return self._edge(positions, first), self._edge(positions, second)

    def _edge(self, positions: Floats, values: Floats) -> Polyline:
        if self.along == "y":
            columns = [values, positions]
        else:
            columns = [positions, values]
        return Polyline(
            np.column_stack(columns),
            self.options,
            self.along,
            role="edge",
            needs_a_line=self.needs_a_line,
        )


def bands_among(rings: Sequence[Floats], options: CurveOptions, filled_between: bool) -> list[Band]:
    """Return the bands that an artist's polygons form. `rings` holds each polygon's corners."""
    bands = []
    left = np.flatnonzero([len(ring) > 2 for ring in rings])
    axes_to_try = "yx" if options.along == "y" else "xy"
    for along in axes_to_try:
        if not left.size:
            break
        found = _intervals([rings[at] for at in left.tolist()], along, options.repeated == JUMP)
        found = found._replace(polygon=left[found.polygon])
        left = np.setdiff1d(left, found.polygon)
        for part in _parts(found, filled_between):
            size = part.polygon.size
            is_shape = not filled_between and _is_shape(rings[part.polygon[0]], size)
            needs_a_line = is_shape or part.are_one_to_a_polygon
            bands.append(Band(along, part, options, needs_a_line))
    return bands


def _parts(found: Intervals, filled_between: bool) -> list[Intervals]:
    """Split the intervals into bands, and return the intervals of each.

    The separate regions of one ``fill_between`` are one band. Any other polygon is a band by
    itself.
    """
    by_x = found.take(np.argsort(found.x[0], kind="stable"))
    is_apart = by_x.x[0, 1:] > by_x.x[1, :-1]
    if filled_between and by_x.polygon.size and is_apart[np.diff(by_x.polygon) != 0].all():
        return [by_x]
    spans = zip(found.openers, found.closers, strict=True)
    return [found.take(np.arange(first, last + 1)) for first, last in spans]


def _intervals(rings: Sequence[Floats], along: str, may_jump: bool) -> Intervals:
    """Return the intervals of those polygons, given as `rings` of corners, that are bands.

    A polygon's sides that run forwards along the axis, and those that run back, are each sorted by
    x and then paired. The polygon is a band if each pair spans the same x, and the pairs follow one
    another without a break.
    """
    sizes = np.array([len(ring) for ring in rings])
    x, y = np.concatenate(rings).T
    if along == "y":
        x, y = y, x
    ring = np.arange(sizes.size).repeat(sizes)
    following = np.arange(1, x.size + 1)
    following[sizes.cumsum() - 1] -= sizes

    # Side i of a polygon runs from corner i to corner `following[i]`.
    steps = x[following] - x
    out = np.flatnonzero(steps > 0)
    back = np.flatnonzero(steps < 0)
    is_balanced = np.bincount(ring, weights=np.sign(steps), minlength=sizes.size) == 0
    out = out[is_balanced[ring[out]]]
    back = back[is_balanced[ring[back]]]
    out = out[np.lexsort((x[out], ring[out]))]
    back = back[np.lexsort((x[back], ring[back]))]
    first = np.array([out, following[out]])
    second = np.array([following[back], back])
    found = Intervals(x[first], y[first], y[second], ring[out])

    wrong = (x[first] != x[second]).any(axis=0)
    same_ring = np.diff(found.polygon) == 0
    wrong[1:] |= same_ring & (found.x[0, 1:] != found.x[1, :-1])
    # Allow a vertical step in an edge only if the polygon also has a sloping side. A polygon
    # without one is a staircase, and is not smoothed.
    slopes = (found.first[0] != found.first[1]) | (found.second[0] != found.second[1])
    jumps_allowed = np.isin(found.polygon, found.polygon[slopes & may_jump])[1:]
    for edge in (found.first, found.second):
        wrong[1:] |= same_ring & (edge[0, 1:] != edge[1, :-1]) & ~jumps_allowed
    return found.take(~np.isin(found.polygon, found.polygon[wrong]))


def _is_shape(ring: Floats, intervals: int) -> bool:
    """Whether a polygon looks like a plain shape, and not like a band of data.

    It does if it is convex, as a hexagon is, or ends in a single vertex on both sides, as a diamond
    does.
    """
    sides = np.roll(ring, -1, axis=0) - ring
    dx, dy = sides[sides.any(axis=1)].T
    turns = dx * np.roll(dy, -1) - dy * np.roll(dx, -1)
    return bool(len(ring) <= 2 * intervals or (turns > 0).all() or (turns < 0).all())


def with_whole_intervals(band: Band, lines: Sequence[Polyline], frame: Frame) -> Band:
    """Return the band with each pointed end moved out to the next data point.

    Such an end is where two of the straight `lines` cross between their data points. Their smooth
    curves cross somewhere else, so the band's edges need that whole interval. The edges are cut
    later, where the curves cross.
    """
    lines = [line for line in lines if line.along == band.along]
    x, first, second = (values.copy() for values in band.intervals[:3])
    outermost = band.intervals.openers, band.intervals.closers
    tips = np.zeros((2, outermost[0].size), dtype=bool)
    for side, at in enumerate(outermost):
        # `at` holds each polygon's outermost interval on this `side`. Its outer end can be a tip
        # only if both edges have the same value there.
        is_pointed = first[side, at] == second[side, at]
        if not is_pointed.any():
            continue
        ends = [1 - side, side]
        chords = [np.array([x[ends][:, at], edge[ends][:, at]]) for edge in (first, second)]
        beyond = [_next_points(chord, lines, frame) for chord in chords]
        next_x = np.fmax(beyond[0][0], beyond[1][0])
        found = is_pointed & ~np.isnan(next_x)
        tips[side] = found

        size = np.abs(first[1 - side, at]) + np.abs(second[1 - side, at])
        for edge, chord, (_, next_y) in zip((first, second), chords, beyond, strict=True):
            # An edge that follows no line is continued straight to the next x.
            values = np.where(np.isnan(next_y), _straight_on(chord, next_x, size), next_y)
            edge[side, at[found]] = values[found]
        x[side, at[found]] = next_x[found]

    if not tips.any() or (x[0, 1:] < x[1, :-1]).any():
        return band
    # Two extended polygons may now touch. Give both the same edge values at their shared x.
    touching = np.flatnonzero((x[0, 1:] == x[1, :-1]) & (np.diff(band.intervals.polygon) != 0))
    first[0, touching + 1] = first[1, touching]
    second[0, touching + 1] = second[1, touching]
    return replace(band, intervals=Intervals(x, first, second, band.intervals.polygon), tips=tips)


def _next_points(chords: Floats, lines: Sequence[Polyline], frame: Frame) -> Floats:
    """Return the data point just beyond each tip (a pointed end of a band), taken from `lines`.

    Chord i runs from the data point ``chords[:, 0, i]`` to the tip ``chords[:, 1, i]``, each given
    as (x, y). The result has the shape (2, n), with a row of x and a row of y. It is NaN for a
    chord that lies on none of the lines.
    """
    (inner_x, tip_x), (inner_y, _) = chords
    found = np.full((2, inner_x.size), np.nan)
    for line in lines:
        x, y = _rising(line)
        inner = np.minimum(x.searchsorted(inner_x), x.size - 1)
        starts_on_it = (x[inner] == inner_x) & (y[inner] == inner_y)
        if not starts_on_it.any():
            continue
        outer = np.clip(inner + np.where(tip_x > inner_x, 1, -1), 0, x.size - 1)
        reaches_the_tip = (x[outer] - tip_x) * (tip_x - inner_x) >= 0
        three_x = np.vstack([chords[0], x[outer]])
        three_y = np.vstack([chords[1], y[outer]])
        # matplotlib finds where two edges cross by interpolating linearly in data coordinates, even
        # on a log axis. So test in data coordinates too whether the three points are in line.
        in_data_x = frame.in_data(three_x, str(line.along))
        in_data_y = frame.in_data(three_y, "x" if line.along == "y" else "y")
        in_line = _are_in_line(three_x, three_y) | _are_in_line(in_data_x, in_data_y)
        follows = starts_on_it & reaches_the_tip & in_line
        found[:, follows] = x[outer][follows], y[outer][follows]
    return found


def _are_in_line(x: Floats, y: Floats) -> Bools:
    """For each column of three points, whether the second is in line with the first and third."""
    with np.errstate(all="ignore"):
        on_chord = y[0] + (y[2] - y[0]) * (x[1] - x[0]) / (x[2] - x[0])
        rounding = 1e-3 * np.abs(y[2] - y[0]) + 1e-12 * np.abs(y[0])
        return np.asarray(np.abs(on_chord - y[1]) <= rounding)


def _straight_on(chords: Floats, x: Floats, size: Floats) -> Floats:
    """Extrapolate each chord linearly to `x`, and return its value there.

    A chord whose rise is only rounding error, relative to `size`, is taken as horizontal.
    """
    (inner_x, tip_x), (inner_y, tip_y) = chords
    rise = np.where(np.abs(tip_y - inner_y) < 1e-12 * size, 0, tip_y - inner_y)
    return np.asarray(inner_y + rise * ((x - inner_x) / (tip_x - inner_x)))


def _rising(line: Polyline) -> tuple[Floats, Floats]:
    known = ~np.isnan(line.positions)
    x, y = line.positions[known], line.values[known]
    if x[0] < x[-1]:
        return x, y
    return x[::-1], y[::-1]
