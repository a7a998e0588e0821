"""The piecewise polynomial behind our curve, its derivatives and SciPy's splines."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from varplot.core.arrays import Floats, Ints, blocks, finite_range
from varplot.core.poly import polynomials
from varplot.core.poly.chunks import CHUNK, Extremes, Spans, chunk_extremes

# Up to this many pieces, the minimum and maximum of each piece are cached. With more, they are
# cached for each group of `CHUNK` consecutive pieces.
_MOST_WITHOUT_CHUNKS = 8 * CHUNK


def degrees_among(degrees: Ints) -> tuple[int, ...]:
    """Return the distinct values of `degrees` in rising order, except 0, which marks a gap."""
    return tuple((np.flatnonzero(np.bincount(degrees)[1:]) + 1).tolist())


class Piecewise:
    """An immutable piecewise polynomial, with one piece between each two strictly rising `breaks`.

    Each piece is a polynomial in t, which runs from 0 to 1 across it. `coefficients` has a column
    for each piece, lowest power first. `ends` holds the values at t = 1, which summing a column
    would give only with rounding. A piece of degree 0 is a gap and evaluates to NaN. A derivative
    keeps the `degrees` of the original curve, since they decide the colours in which it is drawn.
    """

    def __init__(
        self,
        breaks: Floats,
        coefficients: Floats,
        ends: Floats,
        degrees: Ints,
        continuous: bool = False,
    ) -> None:
        self.breaks = breaks
        self.continuous = continuous
        self.coefficients = coefficients
        self.ends = ends
        self.degrees = degrees

    @staticmethod
    def empty(breaks: Floats | None = None) -> "Piecewise":
        """Return a function without pieces. `breaks` may hold one position."""
        breaks = np.empty(0) if breaks is None else breaks
        return Piecewise(breaks, np.empty((4, 0)), np.empty(0), np.empty(0, np.int8), True)

    @staticmethod
    def constant(value: float, start: float, stop: float) -> "Piecewise":
        level = np.array([value], dtype=float)
        return Piecewise(np.array([start, stop]), level[None], level, np.ones(1, np.int8), True)

    @staticmethod
    def from_coefficients(
        breaks: Floats, coefficients: Floats, degrees: Ints, continuous: bool = False
    ) -> "Piecewise":
        """Build from coefficients alone; a piece that is not finite becomes a gap."""
        with np.errstate(over="ignore", invalid="ignore"):
            ends = coefficients.sum(axis=0)
        gap = (degrees == 0) | ~np.isfinite(ends)
        if gap.any():
            coefficients = np.where(gap, np.nan, coefficients)
            ends = np.where(gap, np.nan, ends)
        return Piecewise(breaks, coefficients, ends, np.where(gap, 0, degrees), continuous)

    @staticmethod
    def merged(parts: Sequence["Piecewise"]) -> "Piecewise":
        """Join functions that do not overlap into one, with gaps where none of them is defined."""
        parts = [part for part in parts if part.gaps.size < part.size]
        if len(parts) < 2:
            return parts[0] if parts else Piecewise.empty()
        indices = [part.drawn_indices() for part in parts]
        sides = [
            part.breaks[np.array([index, index + 1])]
            for part, index in zip(parts, indices, strict=True)
        ]
        breaks = np.unique(np.hstack(sides))

        # `packed` has a column for each piece: its coefficients, and then its value at t = 1.
        order = max(len(part.coefficients) for part in parts)
        packed = np.full((order + 1, breaks.size - 1), np.nan)
        degrees = np.zeros(breaks.size - 1, dtype=np.int8)
        for part, drawn in zip(parts, indices, strict=True):
            at = breaks.searchsorted(part.breaks[drawn])
            coefficients, ends = part.polynomials_of(drawn)
            packed[:-1, at] = polynomials.padded(coefficients, order)
            packed[-1, at] = ends
            degrees[at] = part.degrees[drawn]
        continuous = all(part.continuous for part in parts)
        return Piecewise(breaks, packed[:-1], packed[-1], degrees, continuous)

    @property
    def size(self) -> int:
        return max(self.breaks.size - 1, 0)

    @property
    def is_empty(self) -> bool:
        return not self.size

    @property
    def rough_breaks(self) -> Floats:
        """A stand-in for `breaks` that has the same range and about the same spacing.

        A `DeferredCurve` can supply it without building its pieces. This class returns `breaks`.
        """
        return self.breaks

    def near(self, x: Floats) -> "Piecewise":
        """Return pieces that equal this function near each `x`.

        This class returns itself. A `DeferredCurve` overrides this to build only the pieces needed.
        """
        return self

    def for_columns(self, edges: Floats, every_piece: bool = False) -> "Piecewise":
        """Return pieces that look like this function in the pixel columns between `edges`.

        The result has the same values at the edges, and the same extremes in each column. With
        `every_piece` it is exact from the first edge to the last.

        This class returns itself. A `DeferredCurve` overrides this to build only the pieces needed.
        """
        return self

    @cached_property
    def gaps(self) -> Ints:
        return np.flatnonzero(self.degrees == 0)

    @cached_property
    def present_degrees(self) -> tuple[int, ...]:
        return degrees_among(self.degrees)

    @cached_property
    def chunk_extremes(self) -> Extremes:
        return chunk_extremes(self.coefficients, self.ends)

    @cached_property
    def _chunk_widths(self) -> list[Floats]:
        """One array per degree present: the width it covers in each chunk of `CHUNK` pieces."""
        starts = np.arange(0, self.size, CHUNK)
        return [np.add.reduceat(widths, starts) for widths in self._widths_by_degree(slice(None))]

    @cached_property
    def extremes(self) -> tuple[Floats, Floats]:
        """The true minimum and maximum of each piece.

        If there are many pieces, they are given for each chunk of `CHUNK` consecutive ones instead.
        """
        if self.size > _MOST_WITHOUT_CHUNKS:
            return self.chunk_extremes
        return polynomials.extremes(self.coefficients, self.ends)

    @cached_property
    def range(self) -> tuple[float, float]:
        """The true minimum and maximum."""
        return finite_range(*self.extremes)

    @property
    def domain(self) -> tuple[Floats, Floats]:
        """Where each stretch without a gap starts and stops."""
        if self.size and not self.gaps.size:
            return self.breaks[:1], self.breaks[-1:]
        starts = np.append(0, self.gaps + 1)
        stops = np.append(self.gaps, self.size)
        return self.breaks[starts[starts < stops]], self.breaks[stops[starts < stops]]

    def polynomials_of(self, index: Ints | slice) -> tuple[Floats, Floats]:
        """The coefficients and the end values of some pieces."""
        if isinstance(index, slice):
            return self.coefficients[:, index], self.ends[index]
        return np.array([row[index] for row in self.coefficients]), self.ends[index]

    def extremes_of(self, index: Ints) -> tuple[Floats, Floats]:
        """The true minimum and maximum of some pieces."""
        if self.size > _MOST_WITHOUT_CHUNKS:
            return polynomials.extremes(*self.polynomials_of(index))
        return self.extremes[0][index], self.extremes[1][index]

    def extremes_between(self, cuts: Ints) -> tuple[Floats, Floats]:
        """Return the minimum and maximum of the pieces from each index in `cuts` up to the next."""
        spans = Spans(cuts, self.size)
        low, high = np.empty((2, spans.pieces.size))
        for block in blocks(spans.pieces.size):
            coefficients, ends = self.polynomials_of(spans.pieces[block])
            low[block], high[block] = polynomials.extremes(coefficients, ends)
        return (
            spans.reduce(np.fmin, low, self.chunk_extremes.low, np.nan),
            spans.reduce(np.fmax, high, self.chunk_extremes.high, np.nan),
        )

    def prevailing_degrees(self, cuts: Ints) -> Ints:
        """For each i, return the degree covering most width in pieces ``cuts[i]:cuts[i + 1]``."""
        present = np.array(self.present_degrees or (0,))
        if present.size == 1:
            return np.full(cuts.size - 1, present[0])
        spans = Spans(cuts, self.size)
        both = zip(self._widths_by_degree(spans.pieces), self._chunk_widths, strict=True)
        covered = [spans.reduce(np.add, of_pieces, of_chunks, 0) for of_pieces, of_chunks in both]
        return np.asarray(present[np.argmax(covered, axis=0)])

    def _widths_by_degree(self, index: Ints | slice) -> list[Floats]:
        """For each of the `present_degrees`, return the widths of the pieces at `index`.

        A piece of another degree has the width 0.
        """
        widths = self.breaks[1:][index] - self.breaks[:-1][index]
        degrees = self.degrees[index]
        return [np.where(degrees == degree, widths, 0) for degree in self.present_degrees]

    def degrees_of(self, index: Ints | slice) -> Ints:
        return self.degrees[index]

    def without_gaps(self, index: Ints) -> Ints:
        if self.gaps.size:
            return index[self.degrees[index] > 0]
        return index

    def drawn_indices(self) -> Ints:
        """Return the indices of the pieces that are not gaps."""
        return self.without_gaps(np.arange(self.size))

    def __call__(self, x: Floats, nu: int = 0, extrapolate: bool | str = False) -> Floats:
        """Evaluate the function or its derivative `nu` at `x`.

        At a break the piece on the right is used, unless that is a gap or the break is the last.
        """
        if not self.size:
            return np.full(x.shape, np.nan)
        flat = x.ravel()
        result = np.empty(x.size)
        with np.errstate(all="ignore"):
            for block in blocks(x.size):
                points = flat[block]
                value, t = self._evaluate(points, self._guess(points), nu)
                # `_guess` may pick the wrong piece on a break, in a gap or beyond the ends.
                # Evaluate those points again, by the slower exact search.
                is_inside = (t >= 0) & (t < 1) & ~np.isnan(value)
                at_edges = np.flatnonzero(~is_inside)
                if at_edges.size:
                    value[at_edges] = self._evaluate_edges(points[at_edges], nu, extrapolate)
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
        """Return the same function, split at finer `breaks`. Pieces outside its range are gaps."""
        if not self.size:
            count = max(breaks.size - 1, 0)
            return Piecewise.from_coefficients(breaks, np.zeros((1, count)), np.zeros(count, int))
        if np.array_equal(breaks, self.breaks):
            return self
        index = self.locate(breaks[:-1])
        left = self.breaks[index]
        width = self.breaks[index + 1] - self.breaks[index]
        inside = (breaks[:-1] >= self.breaks[0]) & (breaks[1:] <= self.breaks[-1])
        # Each new piece is the part of an old one from t = `start` to t = `stop`.
        start = np.where(inside, (breaks[:-1] - left) / width, 0)
        stop = np.where(inside, (breaks[1:] - left) / width, 0)
        coefficients, ends = self.polynomials_of(index)
        finer = Piecewise.from_coefficients(
            breaks,
            polynomials.restrict(coefficients, start, stop),
            np.where(inside, self.degrees_of(index), 0),
            self.continuous,
        )
        # A piece that ends where the old one did keeps its end value, free of rounding.
        np.copyto(finer.ends, ends, where=(stop == 1) & (finer.degrees > 0))
        return finer

    def part(self, first: int, stop: int) -> "Piecewise":
        """Return the pieces from index `first` up to `stop`, as views of the same arrays."""
        some = slice(first, stop)
        breaks = self.breaks[first : stop + 1]
        return Piecewise(breaks, *self.polynomials_of(some), self.degrees[some], self.continuous)

    def joined_up(self) -> "Piecewise":
        """Return the function without the gaps of zero width that corners and jumps leave."""
        instants = self.gaps[self.breaks[self.gaps] == self.breaks[self.gaps + 1]]
        if not instants.size:
            return self
        inner = instants[(instants > 0) & (instants < self.size - 1)]
        has_no_jump = np.array_equal(self.ends[inner - 1], self.coefficients[0, inner + 1])
        return self._without(instants, continuous=self.continuous and has_no_jump)

    def _without(self, index: Ints, continuous: bool) -> "Piecewise":
        return Piecewise(
            breaks=np.delete(self.breaks, index),
            coefficients=np.delete(self.coefficients, index, axis=1),
            ends=np.delete(self.ends, index),
            degrees=np.delete(self.degrees, index),
            continuous=continuous,
        )

    def between(self, start: float, stop: float) -> "Piecewise":
        """Return the function restricted to x from `start` to `stop`."""
        if not self.size or (start <= self.breaks[0] and self.breaks[-1] <= stop):
            return self
        return self.on(np.unique(np.clip(self.breaks, start, stop)))

    def tiled(self, turns: Floats, drift: float = 0.0) -> "Piecewise":
        """Treat these pieces as one period, and repeat them once for each of the `turns`.

        `turns` are consecutive integers. Copy k is shifted by k periods in x, and by k × `drift` in
        y.
        """
        period = self.breaks[-1] - self.breaks[0]
        count = turns.size
        starts = (self.breaks[:-1] + period * turns[:, None]).ravel()
        breaks = np.append(starts, self.breaks[-1] + period * turns[-1])
        coefficients = np.tile(self.coefficients, count)
        gain = np.repeat(drift * turns, self.size)
        coefficients[0] += gain
        ends = np.tile(self.ends, count) + gain
        degrees = np.tile(self.degrees, count)
        return Piecewise(breaks, coefficients, ends, degrees, self.continuous)

    def over(self, starts: Floats, stops: Floats) -> "Piecewise":
        """Return the function restricted to the intervals from each start to its stop.

        The intervals must be sorted. The result has gaps between them, and wherever the function is
        not defined.
        """
        if not starts.size:
            return Piecewise.empty()
        own_starts, own_stops = self.domain
        if np.array_equal(starts, own_starts) and np.array_equal(stops, own_stops):
            return self
        if starts.size == 1 and self.size:
            first, stop = self.breaks[:-1].searchsorted([starts[0], stops[0]]).tolist()
            if self.breaks[first] == starts[0] and self.breaks[stop] == stops[0]:
                return self.part(first, stop)
        inner = self.breaks[(self.breaks > starts[0]) & (self.breaks < stops[-1])]
        finer = self.on(np.unique(np.concatenate([inner, starts, stops])))
        left = finer.breaks[:-1]
        inside = left < stops[np.searchsorted(starts, left, side="right") - 1]
        coefficients = np.where(inside, finer.coefficients, np.nan)
        ends = np.where(inside, finer.ends, np.nan)
        degrees = np.where(inside, finer.degrees, 0)
        return Piecewise(finer.breaks, coefficients, ends, degrees, self.continuous)

    def __add__(self, other: "Piecewise") -> "Piecewise":
        return self._combined(other, np.add)

    def __sub__(self, other: "Piecewise") -> "Piecewise":
        return self._combined(other, np.subtract)

    def locate(self, x: Floats) -> Ints:
        """Return the index of the piece that holds each x, or of the nearest piece if none does."""
        return np.searchsorted(self.breaks[1:-1], x, side="right")

    def _combined(self, other: "Piecewise", how: np.ufunc) -> "Piecewise":
        if np.array_equal(self.breaks, other.breaks):
            breaks = self.breaks
        else:
            breaks = np.union1d(self.breaks, other.breaks)
        mine, theirs = self.on(breaks), other.on(breaks)
        order = max(len(mine.coefficients), len(theirs.coefficients))
        own_coefficients = polynomials.padded(mine.coefficients, order)
        their_coefficients = polynomials.padded(theirs.coefficients, order)
        return Piecewise.from_coefficients(
            breaks,
            how(own_coefficients, their_coefficients),
            np.maximum(mine.degrees, theirs.degrees),
            self.continuous and other.continuous,
        )

    def _guess(self, x: Floats) -> Ints:
        """Return the index of the piece that holds each x, by a method that suits dense sorted x.

        Next to a break, rounding may give the neighbouring piece.
        """
        first, last = self.locate(np.array([x.min(), x.max()]))
        if not 0 < last - first <= 4 * x.size:
            return self.locate(x)
        pieces = np.arange(first, last + 1, dtype=float)
        # For sorted x, np.interp is faster than searchsorted, because it first tries the interval
        # of the previous point.
        index = np.asarray(np.interp(x, self.breaks[first : last + 1], pieces), dtype=np.intp)
        return np.clip(index, first, last)

    def _evaluate(self, x: Floats, index: Ints, nu: int) -> tuple[Floats, Floats]:
        left = self.breaks[index]
        width = self.breaks[1:][index] - left
        t = (x - left) / width
        coefficients = _differentiate(self.polynomials_of(index)[0], width, nu)
        return polynomials.evaluate(coefficients, t), t

    def _evaluate_edges(self, x: Floats, nu: int, extrapolate: bool | str) -> Floats:
        index = self.locate(x)
        # The break at which a gap starts belongs to the piece before it.
        starts_gap = (self.degrees_of(index) == 0) & (x == self.breaks[index]) & (index > 0)
        index[starts_gap] -= 1
        value, t = self._evaluate(x, index, nu)
        if nu == 0:
            _, ends = self.polynomials_of(index)
            value = np.where((t == 1) & ~np.isnan(value), ends, value)

        outside = (x < self.breaks[0]) | (x > self.breaks[-1])
        if not extrapolate:
            value[outside] = np.nan
        elif isinstance(extrapolate, str) and outside.any():  # Follow the nearer end's tangent.
            end = np.clip(x[outside], self.breaks[0], self.breaks[-1])
            slope = self(end, 1)
            tangent = [self(end) + slope * (x[outside] - end), slope, 0 * slope]
            value[outside] = tangent[min(nu, 2)]
        return value


def _differentiate(coefficients: Floats, widths: Floats, nu: int) -> Floats:
    for _ in range(min(nu, len(coefficients))):
        coefficients = polynomials.differentiate(coefficients) / widths
    return coefficients
