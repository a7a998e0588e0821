"""The search for a free place for one label. All lengths and positions are on the screen.

The candidate places lie on a fan around the normal of the curve, and the nearest are tried first.
A place is free if the label lies inside the Axes, on its side of the curve, and touches nothing
that is drawn. Besides that:

- A label without a leader line must be nearer to its own point than to any other marker.
- A leader line must reach the label without crossing a curve, a marker, a label or another leader.
- A label with a leader may move to the other side of the curve, but only if its own side had room
  before any labels were placed.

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
# The least gap, in points, between a label and the outline of anything that it avoids.
CLEARANCE = 1.0
# In points: markers whose centres are nearer than this look like one, as at the ends of a curve.
_SAME_PLACE = 0.5
# A marker within this many points of the curve is off it only by rounding error.
_ROUNDING = 1e-3
# A label's centre must be this many times as far from any other marker as from its own marker.
_CLEARLY_FURTHER = 1.1


class Target(NamedTuple):
    """A point that is to be labelled.

    `normal` is the unit vector towards the label's side of the curve, and `size` is the label's
    width and height. `heights` is a function that returns the offset of each given position from
    the curve directly above or below it. That offset tells on which side of the curve a position
    is.
    """

    position: Floats
    normal: Floats
    size: Floats
    heights: Callable[[Floats], Floats]

    def is_across(self, positions: Floats) -> Bools:
        """Return a mask of the positions on the wrong side of the curve, opposite to `normal`."""
        return np.asarray(self.heights(positions) @ self.normal < 0)


class Place(NamedTuple):
    """Where a label goes: its `centre`, and where its leader line starts.

    `leader_gap` is the radius of the labelled marker, or None if the label needs no leader line.
    """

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
            # The label must be nearest to its own marker, measured both from its border and from
            # its centre, since a reader may judge by either.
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
        # Ignore obstacles that touch the point's own marker, such as the curve: no leader line
        # could avoid them.
        marker = boxes_around(target.position, 2 * radius + self._point)
        obstacles = self._taken[~_overlap(marker, self._taken)]

        centres = self._free_centres(target, _LEADER_ANGLES, _LEADER_DISTANCES, self._taken)
        is_across = target.is_across(centres)
        # A point slightly below the curve gets its `normal` upwards, as if it were on the curve. Do
        # not count the side on which the point really lies as the wrong side.
        miss = target.heights(target.position[None])[0]
        if np.hypot(*miss) > _ROUNDING * self._point:
            is_across &= target.heights(centres) @ miss < 0
        # If the label's own side has room that it could not use, allow the other side of the curve
        # as a last resort.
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
        """Return a mask of the leader lines that cannot be mistaken for those of a nearby marker.

        The leaders start at `tips`, on the rim of the marker with this `position` and `radius`. A
        leader must stay more than `radius` away from the centre of any other marker. If another
        marker covers `position`, the leader may overlap it, but must come no nearer to its centre
        than `position` is.
        """
        offsets = self._centres - position
        apart = np.hypot(*offsets.T)
        # Find the markers that may touch this one. sqrt(2) allows for the corners of square
        # markers.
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
    If `centre` has a row for each of several labels, so does each of the two ends.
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
    """Return a mask of the `others` that overlap a box. Several `boxes` give one row each."""
    left, bottom, right, top = boxes.T[..., None]
    in_x = (others[:, 0] < right) & (others[:, 2] > left)
    return np.asarray(in_x & (others[:, 1] < top) & (others[:, 3] > bottom))
