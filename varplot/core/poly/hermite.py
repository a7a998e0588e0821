"""The construction: Hermite pieces that take value and slope from the data polyline."""

import copy
import dataclasses
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import NamedTuple

import numpy as np

from varplot.core.arrays import Bools, Floats, Ints, blocks, deleted, runs_of
from varplot.core.data.samples import Samples, stacked
from varplot.core.knots.rules import Knots
from varplot.core.poly.piecewise import Piecewise

# Rules leave arms alone that differ by their rounding; placing the knots rounds once more.
_ARM_MARGIN = 1.5


class Stretch(NamedTuple):
    """Neighbouring data points and the knots among them. `y` may have a row for each series.

    `intervals` tells which interval holds each knot; None means that each holds one.
    """

    x: Floats
    y: Floats
    knots: Floats
    intervals: Ints | None = None

    def cubics(self, table: Floats) -> None:
        """Write the segments' coefficients. Row 0 gets a last entry too, the value at the end."""
        x, y, knots, _ = self
        chord_slopes = (y[..., 1:] - y[..., :-1]) / (x[1:] - x[:-1])
        # The polyline at each knot: the point that its interval starts at, and its slope.
        tau, value, m = map(self._at_knots, (x[:-1], y[..., :-1], chord_slopes))
        p, q, d = tau[1:] - knots[:-1], knots[1:] - tau[1:], m[..., 1:] - m[..., :-1]
        # In t = u / (p + q):  s = f + m0 (p + q) t + d (2q - p) t² + d (p - q) t³.
        table[0] = value + m * (knots - tau)
        table[1, ..., :-1] = m[..., :-1] * (knots[1:] - knots[:-1])
        table[2, ..., :-1] = d * (2 * q - p)
        table[3, ..., :-1] = d * (p - q)

    def degrees(self, samples: Samples, x_scale: int = 0) -> Ints:
        """1 where d = 0, 2 where p = q and 3 elsewhere, each within the rounding of `samples`."""
        x, y, knots, _ = self
        moved = samples.x_rounding(x)
        if x_scale:
            x, knots, moved = (np.ldexp(values, x_scale) for values in (x, knots, moved))
        spacing = x[1:] - x[:-1]
        chord_slopes = (y[1:] - y[:-1]) / spacing
        doubt = self._at_knots(samples.slope_rounding(y, chord_slopes, spacing, moved))
        tau, m, moved = map(self._at_knots, (x[:-1], chord_slopes, moved))
        p, q, d = tau[1:] - knots[:-1], knots[1:] - tau[1:], m[1:] - m[:-1]
        bent = np.abs(d) > doubt[:-1] + doubt[1:]
        skewed = np.abs(p - q) > _ARM_MARGIN * (moved[:-1] + moved[1:])
        return degree_of(bent, skewed)

    def _at_knots(self, of_intervals: Floats) -> Floats:
        return of_intervals if self.intervals is None else of_intervals.take(self.intervals, -1)


def degree_of(bent: Bools, skewed: Bools) -> Ints:
    """1 for a straight segment, 2 for a bent one with equal arms, and 3 if its arms differ too."""
    # Counting the conditions is several times faster than choosing with `where`.
    return np.asarray(np.add(bent, bent & skewed, dtype=np.int8) + 1)


def build_segments(group: Sequence[Samples], knots: Knots) -> list[Piecewise]:
    """The segments of series that have the same x and the same gaps, on the same knots."""
    if knots.positions.size < 2:
        return [Piecewise.empty(knots.positions) for _ in group]
    table, gaps = _segment_table(group[0], stacked(group), knots)
    return [_Segments(one, knots, table[:, row], gaps).joined_up() for row, one in enumerate(group)]


class _Segments(Piecewise):
    """Most figures never need the degrees, so they are worked out when first asked for."""

    def __init__(self, samples: Samples, knots: Knots, table: Floats, gaps: Ints) -> None:
        self.breaks, self.gaps, self.continuous = knots.positions, gaps, True
        self.coefficients, self.ends = table[:, :-1], table[0, 1:]
        self._inputs, self._dropped = (samples, knots), gaps[:0]

    @cached_property
    def degrees(self) -> Ints:  # type: ignore[override]
        degrees = _segment_degrees(*self._inputs)
        degrees = deleted(degrees, self._dropped) if self._dropped.size else degrees
        degrees[self.gaps] = 0
        return degrees

    def _without(self, index: Ints) -> Piecewise:
        kept = copy.copy(self)
        kept.breaks, kept.coefficients, kept.ends = (
            deleted(array, index) for array in (self.breaks, self.coefficients, self.ends)
        )
        gaps = np.setdiff1d(self.gaps, index)
        kept.gaps, kept._dropped = gaps - index.searchsorted(gaps), index
        return kept

    def without_gaps(self, index: Ints) -> Ints:
        return index[~np.isin(index, self.gaps, kind="table")] if self.gaps.size else index


def _segment_table(samples: Samples, y: Floats, knots: Knots) -> tuple[Floats, Ints]:
    """The coefficients by power, series and segment; and which segments are gaps.

    One spare column holds the last knot's value, so that the ends are a view of the starts.
    """
    positions = knots.positions
    table = np.empty((4, len(y), positions.size))
    # NumPy takes much longer over one row of a 2-D array than over a 1-D array.
    rows = 0 if len(y) == 1 else slice(None)
    with refusing_overflow():
        for block, stretch in _stretches(samples.x, y[rows], knots):
            if scale := safe_scale(stretch.x):
                x, at = np.ldexp(stretch.x, scale), np.ldexp(stretch.knots, scale)
                stretch = stretch._replace(x=x, knots=at)
            stretch.cubics(table[:, rows, block.start : block.stop + 1])
    if samples.complete or knots.intervals is None:
        if positions[-1] == samples.x[-1]:
            table[0, :, -1] = y[:, -1]
        return table, np.empty(0, dtype=int)
    starts, stops = samples.runs
    run_ends = stops[stops - starts > 1] - 1
    last_knots = knots.intervals.searchsorted(run_ends.astype(knots.intervals.dtype)) - 1
    pinned = positions[last_knots] == samples.x[run_ends]
    table[0][:, last_knots[pinned]] = y[:, run_ends[pinned]]
    table[1:, :, last_knots[:-1]] = np.nan
    return table, last_knots[:-1]


def _segment_degrees(samples: Samples, knots: Knots) -> Ints:
    """The degrees; those of gaps mean nothing."""
    if knots.eps > samples.x_eps:
        samples = dataclasses.replace(samples, x_eps=knots.eps)
    degrees = np.empty(knots.positions.size - 1, dtype=np.int8)
    with np.errstate(over="ignore", under="ignore"):
        for block, stretch in _stretches(samples.x, samples.y, knots):
            degrees[block] = stretch.degrees(samples, safe_scale(stretch.x))
    return degrees


def polyline(samples: Samples) -> Piecewise:
    """The data joined by straight lines."""
    y = samples.y
    coefficients = np.stack([y[:-1], np.diff(y)])
    degrees = (samples.joined & (np.diff(samples.x) > 0)).astype(np.int8)
    return Piecewise(samples.x, coefficients, y[1:], degrees, True).joined_up()


def safe_scale(x: Floats) -> int:
    """A power of two for x that keeps the slopes within float64; it changes no digit."""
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


def _stretches(x: Floats, y: Floats, knots: Knots) -> Iterator[tuple[slice, Stretch]]:
    """Each block of segments, with the data under it."""
    for block in blocks(knots.positions.size - 1):
        own = slice(block.start, block.stop + 1)
        points, intervals = slice(own.start, own.stop + 1), None
        if knots.intervals is not None:
            holders = knots.intervals[own]
            points = slice(int(holders[0]), int(holders[-1]) + 2)
            intervals = np.subtract(holders, points.start, dtype=np.intp)
        yield block, Stretch(x[points], y[..., points], knots.positions[own], intervals)


def error_constants(samples: Samples, knots: Floats) -> tuple[Floats, Floats]:
    """C1 and C2 at the interior data points, in a form that does not cancel."""
    c1, c2 = np.full((2, max(samples.x.size - 2, 0)), np.nan)
    corner = samples.joined[:-1] & samples.joined[1:]
    point, spacing = samples.x[1:-1][corner], np.diff(samples.x)
    h0, h1 = spacing[:-1][corner], spacing[1:][corner]
    right = np.searchsorted(knots, point)
    length = knots[right] - knots[right - 1]
    p, q = (point - knots[right - 1]) / length, (knots[right] - point) / length
    c1[corner] = (p * q) ** 2 * length * (h0 + h1)
    c2[corner] = (p * h1 * (p * p - p * q + 4 * q * q) - q * h0 * (q * q - p * q + 4 * p * p)) / 2
    return c1, c2


def parabola_slopes(spacing: Floats, chords: Floats) -> Floats:
    """At each point, the slope of the nearest parabola through three points of its run.

    `chords` are the slopes of the data polyline, with a row for each series. The paper's estimate
    (10) reduces to this. A run of fewer than three points gets NaN.
    """
    count = spacing.size + 1
    slopes = np.full((len(chords), count), np.nan)
    before, after = spacing[:-1], spacing[1:]
    with np.errstate(over="ignore", invalid="ignore"):
        span = before + after
        slopes[:, 1:-1] = chords[:, :-1] * (after / span) + chords[:, 1:] * (before / span)
        # The ends of a run take the parabola of their neighbour.
        inner = ~np.isnan(slopes)
        row, at = np.divmod(np.flatnonzero(inner[:, 1:] != inner[:, :-1]), count - 1)
        is_first = inner[row, at + 1]
        further = np.where(is_first, at + 1, at - 1)
        share = spacing[at] / (spacing[at] + spacing[further])
        own = chords[row, at]
        slopes[row, np.where(is_first, at, at + 1)] = own - (chords[row, further] - own) * share
    return slopes


def parabola_derivatives(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Both derivatives of those parabolas for one series: the paper's (10) and (11)."""
    spacing, second = np.diff(x), np.full(x.size, np.nan)
    with np.errstate(over="ignore", invalid="ignore"):
        chords = np.diff(y) / spacing
        second[1:-1] = 2 * np.diff(chords) / (spacing[:-1] + spacing[1:])
    starts, stops = runs_of(~np.isnan(second))
    second[starts - 1], second[stops] = second[starts], second[stops - 1]
    return parabola_slopes(spacing, chords[None])[0], second
