"""Chords and cubic Béziers in order along a curve, and the matplotlib path that holds them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.path import Path
from matplotlib.transforms import BboxBase

from varplot.core.arrays import Bools, Floats, Ints
from varplot.core.poly import polynomials

# From the control points of a cubic to its coefficients, lowest power first.
_TO_POWERS = np.array([[1, 0, 0, 0], [-3, 3, 0, 0], [3, -6, 3, 0], [-1, 3, -3, 1.0]])
# And back.
TO_CONTROLS = np.array([[3, 0, 0, 0], [3, 1, 0, 0], [3, 2, 1, 0], [3, 3, 3, 3]]) / 3
# From the coefficients of a cubic to its tangents at both ends, as offsets of the handles.
_TO_HANDLES = np.array([[0, 1, 0, 0], [0, -1, -2, -3]]) / 3
_EXPONENTS = np.array([1.0, 2, 3]).reshape(3, 1, 1)
_GAUSS = np.polynomial.legendre.leggauss(32)


class Beziers(NamedTuple):
    """Segments from `starts` to `ends`, each of shape (n, 2).

    The `curved` ones have their inner control points in `handles`, of shape (count, 2, 2).
    `pens` tell what to stroke each with: its degree, or its level of colour.
    `places` are the breaks at which the pieces that they came from begin.
    """

    starts: Floats
    ends: Floats
    curved: Bools
    handles: Floats
    pens: Ints
    places: Floats

    @classmethod
    def chords(cls, starts: Floats, ends: Floats, pens: Ints, places: Floats) -> "Beziers":
        return cls(starts, ends, np.zeros(len(starts), bool), np.empty((0, 2, 2)), pens, places)

    @classmethod
    def joined(cls, groups: Sequence["Beziers"]) -> "Beziers":
        groups = [group for group in groups if group.size] or groups[:1]
        if len(groups) == 1:
            return groups[0]
        return cls(*map(np.concatenate, zip(*groups, strict=True)))

    @property
    def size(self) -> int:
        return self.curved.size

    def take(self, index: Ints) -> "Beziers":
        curved, handles = self.curved[index], self.handles
        if len(handles) == self.size:
            handles = handles.take(index, axis=0)
        elif len(handles):
            handles = handles[(np.cumsum(self.curved) - 1)[index[curved]]]
        starts, ends = self.starts.take(index, axis=0), self.ends.take(index, axis=0)
        return Beziers(starts, ends, curved, handles, self.pens[index], self.places[index])

    def part(self, some: slice) -> "Beziers":
        """Neighbouring segments, sharing these arrays. All must be curved."""
        return Beziers._make([values[some] for values in self])

    def reversed(self) -> "Beziers":
        return Beziers(
            self.ends[::-1],
            self.starts[::-1],
            self.curved[::-1],
            self.handles[::-1, ::-1],
            self.pens[::-1],
            self.places[::-1],
        )

    def split_at_sharp_turns(self, radius: float) -> "Beziers":
        """Cut the curves wherever x or y turns back with less than this radius of curvature.

        Agg, and some PDF viewers, take a curve for straight once its control points are near the
        line through its ends. A hairpin passes that test long before its tip is reached.
        """
        if not len(self.handles):
            return self
        # By power, coordinate and curve.
        controls = self.controls(only_curved=True).transpose(1, 2, 0)
        powers = (_TO_POWERS @ controls.reshape(4, -1)).reshape(4, 2, -1)
        velocity = powers[1:] * _EXPONENTS
        curves, cuts = _sharp_turns(velocity, radius)
        if not cuts.size:
            return self

        # A new part begins at each cut, and at the start of each curve that is cut.
        counts = np.zeros(self.size, dtype=int)
        counts[self.curved] = cuts_per_curve = np.bincount(curves, minlength=len(self.handles))
        firsts = cuts_per_curve.nonzero()[0]
        curves, cuts = np.concatenate([firsts, curves]), np.concatenate([0 * firsts, cuts])
        order = (curves + cuts).argsort()
        curves, t = curves[order], np.ones((2, 1, order.size))
        t[0, 0] = cuts[order]
        np.copyto(t[1, 0, :-1], t[0, 0, 1:], where=curves[1:] == curves[:-1])
        points = polynomials.evaluate(powers.take(curves, axis=2), t)
        tangents = polynomials.evaluate(velocity.take(curves, axis=2), t)
        source = np.arange(self.size).repeat(counts + 1)
        parts, new = self.take(source), counts[source] > 0
        parts.starts[new], parts.ends[new] = points.transpose(0, 2, 1)
        handles = points + tangents * (t[::-1] - t) / 3
        parts.handles[new[parts.curved]] = handles.transpose(2, 0, 1)
        return parts

    def jumps(self, tolerance: float) -> Bools:
        """Which segments start away from where the one before ended."""
        apart = np.abs(self.starts[1:] - self.ends[:-1]) > tolerance
        jumps = np.ones(self.size, dtype=bool)
        jumps[1:] = apart[:, 0] | apart[:, 1]
        return jumps

    def start_tangents(self) -> Floats:
        """Unit vectors; zero for a segment of no length."""
        controls = self.controls()
        tangents = controls[:, 1] - controls[:, 0] + 1e-3 * (controls[:, 3] - controls[:, 0])
        return np.asarray(tangents / np.maximum(np.hypot(*tangents.T), 1e-300)[:, None])

    def chord_lengths(self) -> Floats:
        steps = np.square(self.ends - self.starts)
        return np.asarray(np.sqrt(steps[:, 0] + steps[:, 1]))

    def lengths(self) -> Floats:
        lengths = self.chord_lengths()
        if len(self.handles):
            nodes, weights = _GAUSS
            t = (nodes + 1) / 2
            basis = 3 * np.stack([(1 - t) ** 2, 2 * t * (1 - t), t * t], axis=1)
            velocity = basis @ np.diff(self.controls(only_curved=True), axis=1)
            lengths[self.curved] = np.hypot(velocity[..., 0], velocity[..., 1]) @ weights / 2
        return lengths

    def path(self, opens: Bools, canvas: BboxBase | None, jumps: Bools | None = None) -> Path:
        """A subpath begins at each segment that `opens`; a line leads to one that `jumps`."""
        written_start = opens if jumps is None else opens | jumps
        if not len(self.handles):
            at = np.flatnonzero(written_start)
            vertices = np.insert(self.ends, at, self.starts[at], axis=0)
            codes = np.full(len(vertices), Path.LINETO)
            codes[(at + np.arange(at.size))[opens[at]]] = Path.MOVETO
            return Path(vertices, codes)
        if len(self.handles) == self.size and not np.count_nonzero(written_start[1:]):
            vertices = np.empty((3 * self.size + 1, 2))
            triples = vertices[1:].reshape(-1, 3, 2)
            vertices[0], triples[:, :2], triples[:, 2] = self.starts[0], self.handles, self.ends
            codes = np.full(len(vertices), Path.CURVE4)
            codes[0] = Path.MOVETO
            return Path(vertices, codes)
        controls, straight = self.controls(), ~self.curved
        if canvas is not None and straight.any():
            # Backends clip a line at the canvas and then start the next curve from the cut.
            straight &= ((controls > canvas.min) & (controls < canvas.max)).all(axis=(1, 2))
        codes = np.full((self.size, 4), Path.CURVE4)
        codes[:, 0], codes[straight, 3] = np.where(opens, Path.MOVETO, Path.LINETO), Path.LINETO
        written = np.ones((self.size, 4), dtype=bool)
        written[:, 0], written[straight, 1:3] = written_start, False
        slots = np.flatnonzero(written)
        return Path(controls.reshape(-1, 2).take(slots, axis=0), codes.take(slots))

    def controls(self, only_curved: bool = False) -> Floats:
        """The four control points of each segment."""
        starts, ends = self.starts, self.ends
        if only_curved and len(self.handles) < self.size:
            starts, ends = starts[self.curved], ends[self.curved]
        controls = np.empty((len(starts), 4, 2))
        controls[:, 0], controls[:, 3] = starts, ends
        if len(self.handles) == len(starts):
            controls[:, 1:3] = self.handles
        else:
            third = (ends - starts) / 3
            controls[:, 1], controls[:, 2] = starts + third, ends - third
            controls[self.curved, 1:3] = self.handles
        return controls


def handles_of(u: Floats, v: Floats, starts: Floats, ends: Floats, matrix: Floats) -> Floats:
    """The inner control points, on the screen, of cubics in working coordinates."""
    # Tangents, not control points, are transformed: an offset in x then costs no digits.
    tangents = np.empty((len(starts), 2, 2))
    tangents[..., 0] = (_TO_HANDLES[:, : len(u)] @ u[:4]).T
    tangents[..., 1] = (_TO_HANDLES[:, : len(v)] @ v[:4]).T
    handles = (tangents.reshape(-1, 2) @ matrix[:, :2].T).reshape(-1, 2, 2)
    handles[:, 0] += starts
    handles[:, 1] += ends
    return np.asarray(handles)


def _sharp_turns(velocity: Floats, radius: float) -> tuple[Ints, Floats]:
    """Which curves have a sharp extreme in x or in y, once for each, and at what t."""
    c, b, a = velocity
    with np.errstate(all="ignore"):
        # At a root of a quadratic, the size of its slope is the root of the discriminant.
        acceleration = np.sqrt(b * b - 4 * a * c)
        half = -0.5 * (b + np.copysign(acceleration, b))
        t = np.array([half / a, c / half])
        # At an extreme, the radius is the other coordinate's speed squared over the acceleration.
        speed = polynomials.evaluate(velocity[:, ::-1], t)
        # Rounding alone makes no turn, and an extreme that is an end but for it needs no cut.
        sharp = (speed * speed < radius * acceleration - 1e-9) & (np.abs(t - 0.5) < 0.4999)
    at = sharp.ravel().nonzero()[0]
    return at % a.shape[1], t.take(at)
