"""Split polynomial segments into monotone parts, and clip those to the ranges in view."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from varplot.core.arrays import Bools, Floats, Ints
from varplot.core.poly import polynomials
from varplot.render.coordinates import Geometry
from varplot.render.paths.window import Range


class Parts(NamedTuple):
    """Stretches of a curve's segments, as arrays with one entry per stretch.

    Stretch i covers the segment with the index ``segment[i]``, from t = ``t0[i]`` to ``t1[i]``.
    ``v0[i]`` and ``v1[i]`` are the curve's values at those two ends.
    """

    segment: Ints
    t0: Floats
    t1: Floats
    v0: Floats
    v1: Floats

    def take(self, index: Ints | Bools) -> "Parts":
        return Parts._make(values[index] for values in self)

    @staticmethod
    def joined(groups: Sequence["Parts"]) -> "Parts":
        return Parts._make(map(np.concatenate, zip(*groups, strict=True)))

    def rejoined(self) -> "Parts":
        """Merge consecutive parts of a segment that touch, so that they make one Bézier."""
        if not self.segment.size:
            return self
        apart = (self.segment[1:] != self.segment[:-1]) | (self.t0[1:] != self.t1[:-1])
        first, last = np.append(True, apart), np.append(apart, True)
        return Parts(
            self.segment[first], self.t0[first], self.t1[last], self.v0[first], self.v1[last]
        )


@dataclass(frozen=True, eq=False)
class Segments:
    """Segments of a curve, on each of which u and v are polynomials in t from 0 to 1.

    `u` and `v` have a column of coefficients for each segment. `u_ends` and `v_ends` are the exact
    values at t = 1.

    `places` sorts the segments along the curve. Each entry is the index of the first polynomial
    piece that the segment covers, plus a fraction to break ties. `straight` marks the straight
    lines that stand for a jump, or for pieces too narrow to see.
    """

    u: Floats
    u_ends: Floats
    v: Floats
    v_ends: Floats
    degrees: Ints
    places: Floats
    straight: Bools

    @classmethod
    def of(cls, geometry: Geometry, index: Ints, by_degree: bool = False) -> "Segments":
        """Return the pieces of `geometry` at `index` as segments.

        Unless `by_degree`, pieces of a degree below 3 may be given the degree 3, to save time.
        """
        pieces = geometry.v
        v, v_ends = pieces.polynomials_of(index)
        # If some pieces are of a degree above 3, the true degrees are needed to tell which pieces
        # can be drawn as cubic Béziers.
        if by_degree or len(v) > 4:
            degrees = pieces.degrees_of(index)
        else:
            degrees = np.full(index.size, 3, dtype=np.int8)
        if geometry.u is None:
            left = pieces.breaks[index]
            u_ends = pieces.breaks[index + 1]
            u = np.array([left, u_ends - left])
        else:
            u, u_ends = geometry.u.polynomials_of(index)
            if by_degree or len(u) > 4:
                degrees = np.maximum(degrees, geometry.u.degrees_of(index))
        return cls(
            u=polynomials.padded(u, 2),
            u_ends=u_ends,
            v=polynomials.padded(v, 2),
            v_ends=v_ends,
            degrees=degrees,
            places=index.astype(float),
            straight=np.zeros(index.size, dtype=bool),
        )

    @property
    def size(self) -> int:
        return self.places.size

    def with_lines(self, u: Floats, v: Floats, degrees: Ints, places: Floats) -> "Segments":
        """Return these segments plus n straight lines, all in order along the curve.

        `u` and `v` have shape (2, n). Row 0 holds the lines' starts, and row 1 their ends.
        `places` gives each line's position in that order, on the same scale as `self.places`.
        """
        places = np.concatenate([self.places, places])
        order = np.argsort(places, kind="stable")

        def merged(own: Floats, own_ends: Floats, added: Floats) -> tuple[Floats, Floats]:
            lines = polynomials.padded(np.stack([added[0], added[1] - added[0]]), len(own))
            return np.hstack([own, lines])[:, order], np.append(own_ends, added[1])[order]

        all_u, u_ends = merged(self.u, self.u_ends, u)
        all_v, v_ends = merged(self.v, self.v_ends, v)
        return Segments(
            u=all_u,
            u_ends=u_ends,
            v=all_v,
            v_ends=v_ends,
            degrees=np.concatenate([self.degrees, degrees])[order],
            places=places[order],
            straight=np.append(self.straight, np.ones(degrees.size, dtype=bool))[order],
        )

    def with_jumps(self, jumps: Floats, breaks: Floats) -> "Segments":
        """Return these segments plus a straight line for each jump, in order along the curve.

        `jumps` has shape (3, n). Its rows are u, v before the jump, and v after it.
        """
        places = np.minimum(breaks.searchsorted(jumps[0]), breaks.size - 1) - 0.1
        return self.with_lines(jumps[[0, 0]], jumps[1:], np.ones(places.size, np.int8), places)

    def u_at(self, segment: Ints, t: Floats) -> Floats:
        return np.where(t == 1, self.u_ends[segment], polynomials.evaluate(self.u[:, segment], t))

    def v_at(self, segment: Ints, t: Floats) -> Floats:
        return np.where(t == 1, self.v_ends[segment], polynomials.evaluate(self.v[:, segment], t))

    def split(self, segment: Ints, t: Floats) -> Parts:
        """Cut the segments at the given points, and return the parts between the cuts.

        Cut i is at ``t[i]`` on the segment with the index ``segment[i]``. The cuts must be in order
        along the curve. Parts of zero length are dropped.
        """
        v = self.v_at(segment, t)
        parts = Parts(segment[:-1], t[:-1], t[1:], v[:-1], v[1:])
        return parts.take((segment[:-1] == segment[1:]) & (t[:-1] < t[1:]))

    def monotone_splits(self) -> Floats:
        """Return the values of t that split each segment into parts where u and v are monotone.

        Column i of the result holds the values for segment i, sorted from 0 to 1.
        """
        splits = polynomials.monotone_splits(self.v)
        if len(self.u) <= 2:
            return splits
        return np.sort(np.vstack([splits, polynomials.monotone_splits(self.u)[1:-1]]), axis=0)

    def monotone_parts(self) -> Parts:
        splits = self.monotone_splits().T
        wanted = np.flatnonzero(np.diff(splits, prepend=-1) > 0)
        return self.split(segment=wanted // splits.shape[1], t=splits.ravel()[wanted])

    def clip(self, parts: Parts, u_range: Range, v_range: Range) -> tuple[Parts, Parts]:
        """Clip monotone parts to the ranges, so that no zoom puts vertices far off the canvas.

        Returns two sets of parts. The first lies inside both ranges. The second lies inside
        `u_range` but outside `v_range`, and has its v clamped to the nearer limit.
        """
        # Clip the parts to `u_range`, and recompute v at each end that the clipping has moved.
        segment, t0, t1, v0, v1 = parts
        u0, u1 = self.u_at(segment, t0), self.u_at(segment, t1)
        start, stop = _inside(self.u, parts._replace(v0=u0, v1=u1), u_range)
        v0, v1 = v0.copy(), v1.copy()
        for v, old_t, new_t in ((v0, t0, start), (v1, t1, stop)):
            has_moved = new_t != old_t
            v[has_moved] = self.v_at(segment[has_moved], new_t[has_moved])
        parts = Parts(segment, start, stop, v0, v1).take(start < stop)

        # Clip the parts to `v_range`.
        segment, t0, t1, v0, v1 = parts
        start, stop = _inside(self.v, parts, v_range)
        v0, v1 = np.clip(v0, *v_range), np.clip(v1, *v_range)
        # Keep a part whose v changes even if start == stop. It is so steep that it crosses the
        # whole of `v_range` within the rounding error of t.
        inside = Parts(segment, start, stop, v0, v1).take((start < stop) | (v0 != v1))
        before = Parts(segment, t0, start, v0, v0)
        after = Parts(segment, stop, t1, v1, v1)
        return inside, Parts.joined([before.take(t0 < start), after.take(stop < t1)])


def _inside(coefficients: Floats, parts: Parts, limits: Range) -> tuple[Floats, Floats]:
    """Return the t at which each monotone part enters `limits`, and the t at which it leaves.

    For a part wholly outside `limits`, both are its t0. `parts.v0` and `parts.v1` must hold the
    values of the polynomials `coefficients` at each part's start and end.
    """
    segment, t0, t1, first, last = parts
    # `t` and `values` have one row for the parts' starts and one for their ends. An end outside the
    # limits is moved along its part, to where the value equals the nearer limit, `level`.
    t = np.stack([t0, t1])
    values = np.stack([first, last])
    level = np.clip(values, *limits)
    beyond = level != values
    never = beyond.any(axis=0) & (level[0] == level[1])
    end, part = np.nonzero(beyond & ~never)
    t[end, part] = polynomials.solve(
        coefficients[:, segment[part]], level[end, part], t0[part], t1[part]
    )
    return t[0], np.where(never, t0, t[1])
