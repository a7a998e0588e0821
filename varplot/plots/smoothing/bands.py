"""Polygons that are bands: they run out and back over the same x, or the same y.

All polygons of an artist are read together, as a table of the intervals that they cover. So the
regions of a ``fill_between(..., where=...)`` become two edges with gaps.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from varplot.core.arrays import Bools, Floats, Ints
from varplot.core.options import JUMP, CurveOptions
from varplot.plots.smoothing.polylines import Polyline


class Intervals(NamedTuple):
    """Rising intervals: x and the values of both edges at their ends, and whose polygon they are.

    The first three have a row for the left ends and one for the right.
    """

    x: Floats
    first: Floats
    second: Floats
    polygon: Ints

    def take(self, index: Ints | Bools) -> "Intervals":
        return Intervals._make(values[..., index] for values in self)

    @property
    def openers(self) -> Ints:
        """The first interval of each polygon."""
        return np.flatnonzero(np.diff(self.polygon, prepend=-1))

    @property
    def closers(self) -> Ints:
        return np.flatnonzero(np.diff(self.polygon, append=-1))


@dataclass(eq=False)
class Band:
    """Polygons that follow one another along an axis.

    A `doubtful` band could as well be a shape, and is smoothed only together with a line. `tips`
    tells, for the start and the stop of each polygon, whether it is where the edges cross.
    """

    along: str
    intervals: Intervals
    options: CurveOptions
    doubtful: bool
    tips: Bools | None = None

    @property
    def polygons(self) -> list[int]:
        """Their places among the artist's, in rising x."""
        return [int(at) for at in self.intervals.polygon[self.intervals.openers]]

    def edges(self) -> tuple[Polyline, Polyline]:
        x, first, second, _ = self.intervals
        ends = np.array([x, first, second])
        # An interval adds its right end; its left end too unless that is there already; and before
        # that a gap, unless it starts where the last one stopped.
        rows = np.stack([np.full_like(ends[:, 0], np.nan), ends[:, 0], ends[:, 1]], axis=-1)
        wanted = np.ones((x.shape[1], 3), dtype=bool)
        wanted[0, 0], wanted[1:, 0] = False, x[0, 1:] != x[1, :-1]
        wanted[1:, 1] = (ends[:, 0, 1:] != ends[:, 1, :-1]).any(axis=0)
        positions, *series = rows[:, wanted]
        step = -1 if self.along == "y" else 1
        lower, upper = (np.column_stack([positions, y][::step]) for y in series)
        return Polyline(lower, self.options, self.along), Polyline(upper, self.options, self.along)


def bands_among(rings: Sequence[Floats], options: CurveOptions, filled_between: bool) -> list[Band]:
    """The bands among an artist's polygons, each given by its corners."""
    bands, left = [], np.flatnonzero([len(ring) > 2 for ring in rings])
    for along in "yx" if options.along == "y" else "xy":
        if not left.size:
            break
        found = _intervals([rings[at] for at in left.tolist()], along, options.repeated == JUMP)
        found = found._replace(polygon=left[found.polygon])
        left = np.setdiff1d(left, found.polygon)
        by_x = found.take(np.argsort(found.x[0], kind="stable"))
        if filled_between and (by_x.x[0, 1:] > by_x.x[1, :-1])[np.diff(by_x.polygon) != 0].all():
            parts = [by_x] if by_x.polygon.size else []
        else:
            parts = [
                found.take(np.arange(a, b + 1))
                for a, b in zip(found.openers, found.closers, strict=True)
            ]
        for part in parts:
            size = part.polygon.size
            is_shape = not filled_between and _is_shape(rings[part.polygon[0]], size)
            bands.append(Band(along, part, options, is_shape or size == part.openers.size))
    return bands


def _intervals(rings: Sequence[Floats], along: str, may_jump: bool) -> Intervals:
    """The intervals of those rings that are bands along this axis."""
    sizes = np.array([len(ring) for ring in rings])
    x, y = np.concatenate(rings).T[:: -1 if along == "y" else 1]
    ring, following = np.arange(sizes.size).repeat(sizes), np.arange(1, x.size + 1)
    following[sizes.cumsum() - 1] -= sizes
    steps = x[following] - x
    out, back = np.flatnonzero(steps > 0), np.flatnonzero(steps < 0)
    counts = [np.bincount(ring[side], minlength=sizes.size) for side in (out, back)]
    out, back = (side[(counts[0] == counts[1])[ring[side]]] for side in (out, back))
    out, back = out[np.lexsort((x[out], ring[out]))], back[np.lexsort((x[back], ring[back]))]
    first, second = np.array([out, following[out]]), np.array([following[back], back])
    found = Intervals(x[first], y[first], y[second], ring[out])

    wrong, same_ring = (x[first] != x[second]).any(axis=0), np.diff(found.polygon) == 0
    wrong[1:] |= same_ring & (found.x[0, 1:] != found.x[1, :-1])
    # A polygon whose sides are all level is made of steps, not of jumps.
    slopes = (found.first[0] != found.first[1]) | (found.second[0] != found.second[1])
    jumps_allowed = np.isin(found.polygon, found.polygon[slopes & may_jump])[1:]
    for edge in (found.first, found.second):
        wrong[1:] |= same_ring & (edge[0, 1:] != edge[1, :-1]) & ~jumps_allowed
    return found.take(~np.isin(found.polygon, found.polygon[wrong]))


def _is_shape(ring: Floats, intervals: int) -> bool:
    """Whether it is convex, as a hexagon is, or has one vertex at each end, as a diamond has."""
    sides = np.roll(ring, -1, axis=0) - ring
    dx, dy = sides[sides.any(axis=1)].T
    turns = dx * np.roll(dy, -1) - dy * np.roll(dx, -1)
    return bool(len(ring) <= 2 * intervals or (turns > 0).all() or (turns < 0).all())


def with_whole_intervals(band: Band, lines: Sequence[Polyline]) -> Band:
    """Continue the lobes of ``interpolate=True`` to the next points of the lines that they follow.

    Such a lobe ends in a tip, where the polylines cross. The curves cross somewhere else.
    """
    x, first, second = (values.copy() for values in band.intervals[:3])
    ends = band.intervals.openers, band.intervals.closers
    tips = np.zeros((2, ends[0].size), dtype=bool)
    for side, at in enumerate(ends):
        # The end at `side` of these intervals is the tip, and the other a point of the data.
        tip_x, inner_x = x[side, at], x[1 - side, at]
        pointed = first[side, at] == second[side, at]
        outer = np.full((3, at.size), np.nan)
        for line in lines if pointed.any() else ():
            own_x, own_y = _rising(line)
            inner = np.minimum(own_x.searchsorted(inner_x), own_x.size - 1)
            beyond = np.clip(inner + (1 if side else -1), 0, own_x.size - 1)
            reaches = (own_x[beyond] - tip_x) * (tip_x - inner_x) >= 0
            reaches &= pointed & (own_x[inner] == inner_x) & ~np.isnan(own_y[beyond])
            for row, edge in enumerate((first, second), start=1):
                follows = reaches & (own_y[inner] == edge[1 - side, at])
                outer[0, follows], outer[row, follows] = (
                    own_x[beyond][follows],
                    own_y[beyond][follows],
                )
        tips[side] = found = ~np.isnan(outer[0])
        at, outer = at[found], outer[:, found]
        stretch = (outer[0] - inner_x[found]) / (tip_x - inner_x)[found]
        scale = np.abs(first[1 - side, at]) + np.abs(second[1 - side, at])
        for row, edge in enumerate((first, second), start=1):
            # An edge that is no line goes straight on.
            rise = edge[side, at] - edge[1 - side, at]
            rise[np.abs(rise) < 1e-12 * scale] = 0
            straight_on = edge[1 - side, at] + rise * stretch
            edge[side, at] = np.where(np.isnan(outer[row]), straight_on, outer[row])
        x[side, at] = outer[0]
    if not tips.any() or (x[0, 1:] < x[1, :-1]).any():
        return band
    touching = np.flatnonzero((x[0, 1:] == x[1, :-1]) & (np.diff(band.intervals.polygon) != 0))
    first[0, touching + 1], second[0, touching + 1] = first[1, touching], second[1, touching]
    return replace(band, intervals=Intervals(x, first, second, band.intervals.polygon), tips=tips)


def _rising(line: Polyline) -> tuple[Floats, Floats]:
    known = ~np.isnan(line.positions)
    x, y = line.positions[known], line.values[known]
    return (x, y) if x[0] < x[-1] else (x[::-1], y[::-1])
