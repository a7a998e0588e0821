"""The paper's curve on given knots: `equations` applied to data with gaps, a block at a time."""

import dataclasses
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from varplot.core import equations
from varplot.core.arrays import Floats, Ints, blocks
from varplot.core.data.samples import Samples, stacked
from varplot.core.knots.rules import Knots
from varplot.core.poly.piecewise import Piecewise

# A segment is quadratic if its data point is equally far from its two knots. The distances count as
# equal if they differ by at most this multiple of their rounding error. It exceeds 1 because the
# knot rules leave differences as large as that error, and placing the knots adds more.
_ARM_MARGIN = 1.5


def build_segments(group: Sequence[Samples], knots: Knots) -> list[Piecewise]:
    """Build the paper's curve on these knots for each series. All must share x and their gaps."""
    if knots.positions.size < 2:
        return [Piecewise.empty(knots.positions) for _ in group]
    by_power, gaps = _coefficients(group[0], stacked(group), knots)
    curves = []
    for row, samples in enumerate(group):
        segments = _Segments(
            breaks=knots.positions,
            coefficients=by_power[:, row, :-1],
            ends=by_power[0, row, 1:],
            gaps=gaps,
            find_degrees=partial(_degrees, samples, knots),
        )
        curves.append(segments.joined_up())
    return curves


def polyline(samples: Samples) -> Piecewise:
    """The data joined by straight lines."""
    y = samples.y
    coefficients = np.stack([y[:-1], np.diff(y)])
    degrees = (samples.joined & (np.diff(samples.x) > 0)).astype(np.int8)
    return Piecewise(samples.x, coefficients, y[1:], degrees, continuous=True).joined_up()


def error_constants(samples: Samples, knots: Floats) -> tuple[Floats, Floats]:
    """Return the paper's error constants C₁ and C₂ at the interior points; NaN beside a gap."""
    is_rounded = samples.joined[:-1] & samples.joined[1:]
    x = samples.x[1:-1][is_rounded]
    spacing = np.diff(samples.x)
    right_knot = np.searchsorted(knots, x)

    c1, c2 = np.full((2, is_rounded.size), np.nan)
    c1[is_rounded], c2[is_rounded] = equations.error_constants(
        h_left=x - knots[right_knot - 1],
        h_right=knots[right_knot] - x,
        H_left=spacing[:-1][is_rounded],
        H_right=spacing[1:][is_rounded],
    )
    return c1, c2


def safe_scale(x: Floats) -> int:
    """Return an exponent e such that slopes along x × 2ᵉ stay within float64; usually 0.

    Scaling by a power of two adds no rounding error.
    """
    width = x[-1] - x[0]
    return 0 if 1e-100 < width < 1e100 else -int(np.frexp(width)[1])


@contextmanager
def refusing_overflow() -> Iterator[None]:
    """Turn an overflow into an error that tells the user what to do."""
    try:
        with np.errstate(over="raise", under="ignore"):
            yield
    except FloatingPointError:
        raise ValueError("y changes too steeply along x for float64; rescale y") from None


class _Block(NamedTuple):
    """A slice of consecutive `segments`, with their `knots` and the data `x` and `y` they need.

    `intervals` is the index of the interval of `x` that holds each knot, or None if knot i lies in
    interval i.
    """

    segments: slice
    x: Floats
    y: Floats
    knots: Floats
    intervals: Ints | None

    def at_knots(self, of_intervals: Floats) -> Floats:
        """For each knot, pick the entry of `of_intervals` for the data interval that holds it."""
        if self.intervals is None:
            return of_intervals
        return of_intervals.take(self.intervals, axis=-1)

    def scaled(self, exponent: int) -> "_Block":
        """Return the block with its x and its knots multiplied by ``2 ** exponent``."""
        if not exponent:
            return self
        return self._replace(x=np.ldexp(self.x, exponent), knots=np.ldexp(self.knots, exponent))


def _blocks(x: Floats, y: Floats, knots: Knots) -> Iterator[_Block]:
    for segments in blocks(knots.positions.size - 1):
        own_knots = slice(segments.start, segments.stop + 1)
        if knots.intervals is None:
            points = slice(own_knots.start, own_knots.stop + 1)
            intervals = None
        else:
            in_whole = knots.intervals[own_knots]
            points = slice(int(in_whole[0]), int(in_whole[-1]) + 2)
            intervals = np.subtract(in_whole, points.start, dtype=np.intp)
        yield _Block(segments, x[points], y[..., points], knots.positions[own_knots], intervals)


def _coefficients(samples: Samples, y: Floats, knots: Knots) -> tuple[Floats, Ints]:
    """Return the coefficients, of shape (4, series, knots), and the indices of the gap segments.

    There is one segment fewer than there are knots. The spare entry ``[0, :, -1]`` holds the value
    at the last knot, so ``[0, :, 1:]`` gives the value at the end of every segment.
    """
    positions = knots.positions
    by_power = np.empty((4, len(y), positions.size))
    # Index a single series with 0, since NumPy is much faster on shape (n,) than on shape (1, n).
    rows = 0 if len(y) == 1 else slice(None)
    with refusing_overflow():
        for block in _blocks(samples.x, y[rows], knots):
            block = block.scaled(safe_scale(block.x))
            tau_before = block.at_knots(block.x[:-1])
            F_before = block.at_knots(block.y[..., :-1])
            f_prime = block.at_knots(equations.polyline_slopes(block.x, block.y))
            f = equations.polyline_values(block.knots, tau_before, F_before, f_prime)
            h_left, h_right = equations.arms(block.knots, tau_before)
            coefficients = equations.segment_coefficients(block.knots, f, f_prime, h_left, h_right)
            for power, values in enumerate(coefficients):
                by_power[power, rows, block.segments] = values
            by_power[0, rows, block.segments.stop] = f[..., -1]

    # A knot on the last point of the data, or on the last before a gap, takes that point's exact y.
    if samples.complete or knots.intervals is None:
        if positions[-1] == samples.x[-1]:
            by_power[0, :, -1] = y[:, -1]
        return by_power, np.empty(0, dtype=int)
    _, stops = samples.runs_with_segments
    run_ends = stops - 1
    last_knots = knots.intervals.searchsorted(run_ends.astype(knots.intervals.dtype)) - 1
    pinned = positions[last_knots] == samples.x[run_ends]
    by_power[0][:, last_knots[pinned]] = y[:, run_ends[pinned]]

    # Mark the segments that span gaps in the data. Each starts at the last knot before its gap.
    gaps = last_knots[:-1]
    by_power[1:, :, gaps] = np.nan
    return by_power, gaps


def _degrees(samples: Samples, knots: Knots) -> Ints:
    """Return the degree of each segment, allowing for rounding. Those of gaps are arbitrary."""
    if knots.eps > samples.x_eps:
        samples = dataclasses.replace(samples, x_eps=knots.eps)
    degrees = np.empty(knots.positions.size - 1, dtype=np.int8)
    with np.errstate(over="ignore", under="ignore"):
        for block in _blocks(samples.x, samples.y, knots):
            x_rounding = samples.x_rounding(block.x)
            if exponent := safe_scale(block.x):
                block = block.scaled(exponent)
                x_rounding = np.ldexp(x_rounding, exponent)
            slopes = equations.polyline_slopes(block.x, block.y)
            spacing = block.x[1:] - block.x[:-1]
            slope_rounding = samples.slope_rounding(block.y, slopes, spacing, x_rounding)

            f_prime = block.at_knots(slopes)
            slope_rounding = block.at_knots(slope_rounding)
            x_rounding = block.at_knots(x_rounding)
            h_left, h_right = equations.arms(block.knots, block.at_knots(block.x[:-1]))
            degrees[block.segments] = equations.segment_degrees(
                d=f_prime[1:] - f_prime[:-1],
                skew=h_left - h_right,
                d_rounding=slope_rounding[:-1] + slope_rounding[1:],
                skew_rounding=_ARM_MARGIN * (x_rounding[:-1] + x_rounding[1:]),
            )
    return degrees


class _Segments(Piecewise):
    """Pieces whose `degrees` are computed on first use, since most figures never need them."""

    def __init__(
        self,
        breaks: Floats,
        coefficients: Floats,
        ends: Floats,
        gaps: Ints,
        find_degrees: Callable[[], Ints],
        continuous: bool = True,
    ) -> None:
        self.breaks = breaks
        self.coefficients = coefficients
        self.ends = ends
        self.gaps = gaps
        self.continuous = continuous
        self._find_degrees = find_degrees

    @cached_property
    def degrees(self) -> Ints:  # type: ignore[override]
        degrees = self._find_degrees()
        degrees[self.gaps] = 0
        return degrees

    def without_gaps(self, index: Ints) -> Ints:
        if not self.gaps.size:
            return index
        return index[~np.isin(index, self.gaps, kind="table")]

    def _without(self, index: Ints, continuous: bool) -> Piecewise:
        gaps = np.setdiff1d(self.gaps, index)
        return _Segments(
            breaks=np.delete(self.breaks, index),
            coefficients=np.delete(self.coefficients, index, axis=1),
            ends=np.delete(self.ends, index),
            gaps=gaps - index.searchsorted(gaps),
            find_degrees=partial(_degrees_without, self._find_degrees, index),
            continuous=continuous,
        )


def _degrees_without(find_degrees: Callable[[], Ints], index: Ints) -> Ints:
    return np.delete(find_degrees(), index)
