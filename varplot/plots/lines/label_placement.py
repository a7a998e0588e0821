"""The search for a free place for one label. All lengths and positions are on the screen.

The candidate places lie on a fan around the normal of the curve, and the nearest are tried first.
A place is free if the label lies inside the Axes, on its side of the curve, and touches nothing
that is drawn. Besides that:

- A label without a leader line must be nearer to its own point than to any other marker.
- A leader line must reach the label without crossing a curve, a marker, a label or another leader.
- A label may change sides, with a leader, if there is room beside its point that it cannot use.

A box is a row of left, bottom, right and top.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from varplot.core.arrays import Bools, Floats

# The candidates are turned from the normal by these angles, and lie at these distances in points.
_ANGLES = np.radians([0, 30, -30, 60, -60, 85, -85])
_DISTANCES = (4.5, 7, 10)
_LEADER_ANGLES = np.radians(sorted(range(-170, 181, 10), key=abs))
_LEADER_DISTANCES = (10, 13, 17, 22, 28, 36)
# In points: the least room around a label, beyond the width of what it avoids.
CLEARANCE = 1.0
# In points: markers whose centres are nearer than this look like one, as at the ends of a curve.
_SAME_PLACE = 0.5
# In points: a distance from the curve that may be rounding error.
_ROUNDING = 1e-3
# Other markers must be this many times as far from the centre of a label as its own.
_CLEARLY_FURTHER = 1.1


class Target(NamedTuple):
    """A point that is to be labelled.

    `normal` is the unit vector towards the label's side of the curve, and `size` is the label's
    width and height. `heights` maps positions to the vectors that lead to them from the graph
    above or below them, which tells their side.
    """

    position: Floats
    normal: Floats
    size: Floats
    heights: Callable[[Floats], Floats]

    def is_across(self, positions: Floats) -> Bools:
        """Which positions lie on the side of the graph from which `normal` points away."""
        return np.asarray(self.heights(positions) @ self.normal < 0)


class Place(NamedTuple):
    """A label's centre. `leader_gap` is the radius of its marker if it has a leader, else None."""

    centre: Floats
    leader_gap: float | None = None


class FreeSpace:
    """The room for labels inside the box `bounds`, which shrinks with each label that is placed.

    The boxes `curves` cover the lines. `markers` has a row of x, y and width for each marker.
    `point` is the length of a typographic point.
    """

    def __init__(self, bounds: Floats, curves: Floats, markers: Floats, point: float) -> None:
        self._bounds = bounds
        self._centres = markers[:, :2]
        self._widths = markers[:, 2]
        self._point = point
        self._drawn = np.vstack([curves, boxes_around(self._centres, markers[:, 2:])])
        self._taken = self._drawn

    def place_beside(self, target: Target) -> Place | None:
        """Reserve and return a place that needs no leader; None if there is none."""
        others = self._centres[~self._is_marker_at(target.position)]
        centres = self._free_centres(target, _ANGLES, _DISTANCES, self._taken)
        for centre in centres[~target.is_across(centres)]:
            # A reader may judge the distance from the label's border or from its centre.
            own, other = _distances(target.position, others, centre, target.size)
            own_to_centre, other_to_centre = _distances(target.position, others, centre, 0.0)
            if own < other and own_to_centre * _CLEARLY_FURTHER < other_to_centre:
                self._taken = np.vstack([self._taken, boxes_around(centre, target.size)])
                return Place(centre)
        return None

    def place_with_leader(self, target: Target) -> Place | None:
        """Reserve and return a place with a leader; None if there is none.

        A point without a marker gets no such place, since its leader would point at nothing.
        """
        is_own = self._is_marker_at(target.position)
        radius = float(self._widths[is_own].max(initial=0)) / 2
        if radius == 0:
            return None
        # The leader cannot keep clear of what touches its own marker, such as the curve.
        marker = boxes_around(target.position, 2 * radius + self._point)
        obstacles = self._taken[~_overlap(marker, self._taken)]

        centres = self._free_centres(target, _LEADER_ANGLES, _LEADER_DISTANCES, self._taken)
        is_across = target.is_across(centres)
        # A point just below the curve counts as on it, but its leader may go down as well.
        miss = target.heights(target.position[None])[0]
        if np.hypot(*miss) > _ROUNDING * self._point:
            is_across &= target.heights(centres) @ miss < 0
        # A label that had to leave its own side to the neighbours may cross the curve, if it must.
        if self._has_room_beside(target):
            centres = centres[np.argsort(is_across, kind="stable")]
        else:
            centres = centres[~is_across]

        padded_size = target.size + 2 * CLEARANCE * self._point
        tips, tails = leader_ends(target.position, radius, centres, padded_size)
        for index in np.flatnonzero(self._avoid_neighbours(target.position, radius, tips)):
            centre, tip, tail = centres[index], tips[index], tails[index]
            samples = np.linspace(tip, tail, int(np.hypot(*(tail - tip)) / self._point) + 2)
            leader = boxes_around(samples, self._point)
            if _are_clear(leader, obstacles).all():
                self._taken = np.vstack([self._taken, boxes_around(centre, target.size), leader])
                return Place(centre, radius)
        return None

    def _has_room_beside(self, target: Target) -> bool:
        """Whether the curves and markers leave room beside the point, on the label's own side."""
        centres = self._free_centres(target, _ANGLES, _DISTANCES, self._drawn)
        return not target.is_across(centres).all()

    def _avoid_neighbours(self, position: Floats, radius: float, tips: Floats) -> Bools:
        """Which leaders, given by their tips, could not seem to end at a neighbouring marker.

        Their own marker has this position and radius. A leader must stay further than that radius
        from a neighbour's centre, and may enter a neighbour only as deep as `position` lies in it.
        """
        offsets = self._centres - position
        apart = np.hypot(*offsets.T)
        # The boxes of two markers can touch at their corners.
        touches = apart < np.sqrt(2) * (radius + self._widths / 2 + self._point)
        touches &= ~self._is_marker_at(position)
        least = np.maximum(np.minimum(self._widths / 2, apart), radius)[touches]

        # The point of each leader that is nearest to each neighbour, relative to `position`.
        directions = (tips - position) / radius
        along = np.maximum(directions @ offsets[touches].T, radius)
        nearest = along[..., None] * directions[:, None]
        return np.asarray((np.linalg.norm(nearest - offsets[touches], axis=2) > least).all(axis=1))

    def _is_marker_at(self, position: Floats) -> Bools:
        return np.asarray(np.hypot(*(self._centres - position).T) < _SAME_PLACE * self._point)

    def _free_centres(
        self, target: Target, angles: Floats, distances: tuple[float, ...], obstacles: Floats
    ) -> Floats:
        """The centres of the candidates that are inside the bounds and free, the best first."""
        angles = np.arctan2(target.normal[1], target.normal[0]) + angles
        directions = np.column_stack([np.cos(angles), np.sin(angles)])
        to_border = _to_border(directions, target.size)
        offsets = [directions * (to_border + distance * self._point) for distance in distances]
        centres = target.position + np.vstack(offsets)

        boxes = boxes_around(centres, target.size + 2 * CLEARANCE * self._point)
        inside = ((boxes[:, :2] >= self._bounds[:2]) & (boxes[:, 2:] <= self._bounds[2:])).all(1)
        return np.asarray(centres[inside & _are_clear(boxes, obstacles)])


def leader_ends(position: Floats, radius: float, centre: Floats, size: Floats) -> Floats:
    """The two ends of a leader: on the rim of a marker, and on the border of a label.

    The marker has the `position` and the `radius`, and the label has the `centre` and the `size`.
    For rows of centres, each end has rows too.
    """
    lengths = np.linalg.norm(centre - position, axis=-1, keepdims=True)
    direction = (centre - position) / np.maximum(lengths, 1e-9)
    tip = position + direction * radius
    tail = centre - direction * _to_border(direction, size)
    return np.array([tip, tail])


def boxes_around(centres: Floats, size: Floats | float) -> Floats:
    """The box of this size around one centre, or around each row of `centres`."""
    return np.hstack([centres - size / 2, centres + size / 2])


def _to_border(directions: Floats, size: Floats) -> Floats:
    """The distance from the centre of a box of this size to its border, along each unit vector."""
    inverse = (np.abs(directions) / np.maximum(size / 2, 1e-9)).max(axis=-1, keepdims=True)
    return np.asarray(1 / np.maximum(inverse, 1e-9))


def _distances(
    own: Floats, others: Floats, centre: Floats, size: Floats | float
) -> tuple[float, float]:
    """The distances from a box of this centre and size to `own` and to the nearest of `others`."""
    gaps = np.maximum(np.abs(np.vstack([own, others]) - centre) - size / 2, 0)
    distances = np.hypot(*gaps.T)
    return distances[0], distances[1:].min(initial=np.inf)


def _are_clear(boxes: Floats, obstacles: Floats) -> Bools:
    """For each box, whether it overlaps none of the obstacles."""
    around_all = np.append(boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0))
    near = obstacles[_overlap(around_all, obstacles)]
    return np.asarray(~_overlap(boxes, near).any(axis=1))


def _overlap(boxes: Floats, others: Floats) -> Bools:
    """Which of the `others` overlap one box; or, for rows of boxes, a row of that for each."""
    left, bottom, right, top = boxes.T[..., None]
    in_x = (others[:, 0] < right) & (others[:, 2] > left)
    return np.asarray(in_x & (others[:, 1] < top) & (others[:, 3] > bottom))
