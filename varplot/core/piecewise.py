"""The piecewise polynomial behind our curve, its derivatives and SciPy's splines."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from varplot.core import polynomials
from varplot.core.arrays import Floats, Ints, blocks
from varplot.core.summary import Summary, summarize


@dataclass(frozen=True, eq=False)
class Piecewise:
    """Polynomials between strictly rising breaks.

    Each piece is a polynomial in t, which runs from 0 to 1 across it, so its coefficients have
    the size of y whatever the size of x. `ends` holds the values at t = 1, free of the rounding
    of a sum. A piece of degree 0 is a gap and evaluates to NaN. A derivative keeps the `degrees`
    of its source, since those choose its colours.
    """

    breaks: Floats
    coefficients: Floats
    ends: Floats
    degrees: Ints
    continuous: bool = False

    @classmethod
    def empty(cls) -> "Piecewise":
        return cls(np.empty(0), np.empty((4, 0)), np.empty(0), np.empty(0, np.int8), True)

    @classmethod
    def from_coefficients(cls, breaks: Floats, coefficients: Floats, degrees: Ints) -> "Piecewise":
        """Build from coefficients alone; a piece that is not finite becomes a gap."""
        gap = (degrees == 0) | ~np.isfinite(coefficients).all(axis=0)
        coefficients = np.where(gap, np.nan, coefficients)
        return cls(breaks, coefficients, coefficients.sum(axis=0), degrees * ~gap)

    @property
    def size(self) -> int:
        return self.degrees.size

    @cached_property
    def summary(self) -> Summary:
        return summarize(self.breaks, self.coefficients, self.ends, self.degrees)

    def __call__(self, x: Floats, nu: int = 0, extrapolate: bool = False) -> Floats:
        """Evaluate; a break belongs to the piece on its right, unless there is none."""
        if not self.size:
            return np.full(x.shape, np.nan)
        flat, result = x.ravel(), np.empty(x.size)
        with np.errstate(all="ignore"):
            for block in blocks(x.size):
                points = flat[block]
                value, t = self._evaluate(points, self._guess(points), nu)
                doubtful = np.flatnonzero(~((t >= 0) & (t < 1) & (value == value)))
                if doubtful.size:
                    value[doubtful] = self._evaluate_edges(points[doubtful], nu, extrapolate)
                result[block] = value
        return result.reshape(x.shape)

    def derivative(self, nu: int) -> "Piecewise":
        if nu == 0:
            return self
        with np.errstate(over="ignore"):
            coefficients = _differentiate(self.coefficients, np.diff(self.breaks), nu)
        if np.isinf(coefficients).any():
            raise ValueError(f"nu = {nu}: this derivative overflows float64; rescale x or y")
        return Piecewise.from_coefficients(self.breaks, coefficients, self.degrees)

    def on(self, breaks: Floats) -> "Piecewise":
        """The same function on finer breaks, with gaps where they reach beyond it."""
        if not self.size:
            count = max(breaks.size - 1, 0)
            return Piecewise.from_coefficients(breaks, np.zeros((1, count)), np.zeros(count, int))
        index = self._locate(breaks[:-1])
        left, width = self.breaks[index], np.diff(self.breaks)[index]
        inside = (breaks[:-1] >= self.breaks[0]) & (breaks[1:] <= self.breaks[-1])
        start, stop = (breaks[:-1] - left) / width * inside, (breaks[1:] - left) / width * inside
        coefficients = polynomials.restrict(self.coefficients[:, index], start, stop)
        return Piecewise.from_coefficients(breaks, coefficients, self.degrees[index] * inside)

    def between(self, start: float, stop: float) -> "Piecewise":
        """The part from `start` to `stop`."""
        if not self.size or (start <= self.breaks[0] and self.breaks[-1] <= stop):
            return self
        return self.on(np.unique(np.clip(self.breaks, start, stop)))

    def __sub__(self, other: "Piecewise") -> "Piecewise":
        breaks = np.union1d(self.breaks, other.breaks)
        mine, theirs = self.on(breaks), other.on(breaks)
        order = max(len(mine.coefficients), len(theirs.coefficients))
        return Piecewise.from_coefficients(
            breaks,
            polynomials.padded(mine.coefficients, order)
            - polynomials.padded(theirs.coefficients, order),
            np.maximum(mine.degrees, theirs.degrees),
        )

    def _locate(self, x: Floats) -> Ints:
        return np.searchsorted(self.breaks[1:-1], x, side="right")

    def _guess(self, x: Floats) -> Ints:
        """Each point's piece, but for rounding; in linear time if the points are close together."""
        first, last = self._locate(np.array([x.min(), x.max()]))
        if not 0 < last - first <= 4 * x.size:
            return self._locate(x)
        pieces = np.arange(first, last + 1, dtype=float)
        # interp tries the previous point's interval first, which searchsorted does not.
        return np.asarray(np.interp(x, self.breaks[first : last + 1], pieces), dtype=np.intp)

    def _evaluate(self, x: Floats, index: Ints, nu: int) -> tuple[Floats, Floats]:
        left = self.breaks.take(index, mode="clip")
        width = self.breaks[1:].take(index, mode="clip") - left
        t = (x - left) / width
        coefficients = np.empty((len(self.coefficients), x.size))
        for source, row in zip(self.coefficients, coefficients, strict=True):
            source.take(index, out=row, mode="clip")
        return polynomials.evaluate(_differentiate(coefficients, width, nu), t), t

    def _evaluate_edges(self, x: Floats, nu: int, extrapolate: bool) -> Floats:
        index = self._locate(x)
        index -= (self.degrees[index] == 0) & (x == self.breaks[index]) & (index > 0)
        value, t = self._evaluate(x, index, nu)
        if nu == 0:
            value = np.where((t == 1) & (value == value), self.ends[index], value)
        if not extrapolate:
            value[(x < self.breaks[0]) | (x > self.breaks[-1])] = np.nan
        return value


def _differentiate(coefficients: Floats, widths: Floats, nu: int) -> Floats:
    for _ in range(min(nu, len(coefficients))):
        coefficients = polynomials.differentiate(coefficients) / widths
    return coefficients
