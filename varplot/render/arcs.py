"""Polynomial arcs in data coordinates, and parts of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from varplot.core import polynomials
from varplot.core.arrays import Bools, Floats, Ints
from varplot.core.piecewise import Piecewise


class Parts(NamedTuple):
    """Stretches of arcs: which arc, from t0 to t1, with the values y0 and y1 at those ends."""

    arc: Ints
    t0: Floats
    t1: Floats
    y0: Floats
    y1: Floats

    def take(self, index: Ints | Bools) -> "Parts":
        return Parts(
            self.arc[index], self.t0[index], self.t1[index], self.y0[index], self.y1[index]
        )

    @staticmethod
    def joined(groups: Sequence["Parts"]) -> "Parts":
        return Parts._make(map(np.concatenate, zip(*groups, strict=True)))

    @staticmethod
    def in_order(groups: Sequence["Parts"]) -> "Parts":
        """Join groups of parts, sorted along the curve."""
        parts = Parts.joined(groups)
        return parts.take(np.lexsort((parts.t1, parts.t0, parts.arc)))


@dataclass(frozen=True, eq=False)
class Arcs:
    """As t runs from 0 to 1, x runs evenly from `left` to `right` and y is a polynomial.

    `strokes` marks the straight arcs that stand in for a column of narrow pieces.
    """

    left: Floats
    right: Floats
    coefficients: Floats
    ends: Floats
    degrees: Ints
    strokes: Bools

    @classmethod
    def from_pieces(cls, pieces: Piecewise, index: Ints) -> "Arcs":
        return cls(
            pieces.breaks[index],
            pieces.breaks[index + 1],
            polynomials.padded(pieces.coefficients[:, index], 4),
            pieces.ends[index],
            pieces.degrees[index],
            np.zeros(index.size, dtype=bool),
        )

    def with_strokes(self, x: Floats, y: Floats, degrees: Ints) -> "Arcs":
        """Add straight arcs from (x[0], y[0]) to (x[1], y[1]), keeping the order along x."""
        lines = polynomials.padded(np.stack([y[0], y[1] - y[0]]), len(self.coefficients))
        left = np.concatenate([self.left, x[0]])
        order = np.argsort(left, kind="stable")
        return Arcs(
            left[order],
            np.concatenate([self.right, x[1]])[order],
            np.concatenate([self.coefficients, lines], axis=1)[:, order],
            np.concatenate([self.ends, y[1]])[order],
            np.concatenate([self.degrees, degrees])[order],
            order >= self.left.size,
        )

    def x_at(self, arc: Ints, t: Floats) -> Floats:
        left, right = self.left[arc], self.right[arc]
        return np.where(t == 1, right, left + t * (right - left))

    def y_at(self, arc: Ints, t: Floats) -> Floats:
        return np.where(t == 1, self.ends[arc], polynomials.evaluate(self.coefficients[:, arc], t))

    def split(self, arc: Ints, t: Floats) -> Parts:
        """Parts between neighbouring stations, given in order along the curve."""
        y = self.y_at(arc, t)
        parts = Parts(arc[:-1], t[:-1], t[1:], y[:-1], y[1:])
        return parts.take((arc[:-1] == arc[1:]) & (t[:-1] < t[1:]))

    def whole(self) -> Parts:
        count = self.left.size
        return Parts(
            np.arange(count), np.zeros(count), np.ones(count), self.coefficients[0], self.ends
        )

    def monotone_parts(self) -> Parts:
        stations = polynomials.monotone_stations(self.coefficients)
        return self.split(np.repeat(np.arange(self.left.size), len(stations)), stations.T.ravel())

    def clip(
        self, parts: Parts, x_range: tuple[float, float], y_range: tuple[float, float]
    ) -> Parts:
        """Cut monotone parts to a window, so that no zoom sends a backend far off its canvas."""
        arc = parts.arc
        left, width = self.left[arc], self.right[arc] - self.left[arc]
        with np.errstate(all="ignore"):  # A vertical stroke has no width, and needs no cut.
            t0 = np.fmax(parts.t0, (x_range[0] - left) / width)
            t1 = np.fmin(parts.t1, (x_range[1] - left) / width)
        inside = t0 < t1
        arc, t0, t1 = arc[inside], t0[inside], t1[inside]
        parts = Parts(arc, t0, t1, self.y_at(arc, t0), self.y_at(arc, t1))
        low, high = np.minimum(parts.y0, parts.y1), np.maximum(parts.y0, parts.y1)
        arc, t0, t1, y0, y1 = parts.take((high >= y_range[0]) & (low <= y_range[1]))

        t, y = np.stack([t0, t1]), np.stack([y0, y1])
        level = np.clip(y, *y_range)
        end, part = np.nonzero(level != y)
        t[end, part] = polynomials.solve(
            self.coefficients[:, arc[part]], level[end, part], t0[part], t1[part]
        )
        return Parts(arc, t[0], t[1], level[0], level[1])
