"""The data: x and y checked together and sorted, with the places of their gaps."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from varplot.core.arrays import (
    BLOCK,
    EPS,
    Bools,
    Floats,
    Ints,
    blocks,
    finite_range,
    frozen,
)
from varplot.core.data.duplicates import centres, check_spacing, least_spacing, starts_of_replicates
from varplot.core.data.inputs import Column, check_lengths
from varplot.core.data.units import PLAIN, Unit

_REMEDY = 'for replicates pass repeated="mean" or repeated="median", and for a jump repeated="jump"'
# The largest value that is accepted. Sums of a few differences of such values do not overflow.
_LARGEST = 1e300
# The minimum and maximum of y are cached for each chunk of this many consecutive points. Arrays are
# processed in blocks of `arrays.BLOCK` items, which must be a multiple of this number.
POINT_CHUNK = 128


@dataclass(frozen=True, eq=False)
class Samples:
    """Points with rising x, in which a NaN in y marks a gap.

    A *run* is a stretch of points between gaps. An x repeats only at a jump or a corner.

    - `order` is the input row of each sorted row, or None if no row moved.
    - `rows` is the number of rows that were given.
    - `replicates` are x and y of all sorted rows, if rows with the same x were merged into points.
    - `broken` lists the intervals in which the input had a row without an x.
    - `slopes` are the slopes that the user gave.
    - The rounding error of a value v is at most eps × (abs(v) + slack), with the eps and the slack
      of its coordinate. Only logarithms have slack.
    """

    x: Floats
    y: Floats
    x_eps: float = EPS
    y_eps: float = EPS
    order: Ints | None = None
    rows: int = 0
    x_unit: Unit = PLAIN
    y_unit: Unit = PLAIN
    replicates: tuple[Floats, Floats] | None = None
    broken: Ints | None = None
    slopes: Floats | None = None
    x_slack: float = 0.0
    y_slack: float = 0.0

    @cached_property
    def chunk_ranges(self) -> tuple[Floats, Floats]:
        """The least and greatest y in each chunk of `POINT_CHUNK` points; NaN if it has no y."""
        return self._summary[:2]

    @cached_property
    def y_range(self) -> tuple[float, float]:
        if self.y.size > BLOCK:
            return finite_range(*self.chunk_ranges)
        return finite_range(self.y)

    @cached_property
    def complete(self) -> bool:
        """Whether there is no gap."""
        return not self._missing.size

    @cached_property
    def runs(self) -> tuple[Ints, Ints]:
        """Start and stop index of each stretch without a gap, lone points included."""
        if self.complete and self.y.size:
            return np.array([0]), np.array([self.y.size])
        missing = self._missing
        starts = np.append(0, missing + 1)
        stops = np.append(missing, self.y.size)
        return starts[starts < stops], stops[starts < stops]

    @property
    def runs_with_segments(self) -> tuple[Ints, Ints]:
        """Start and stop index of each stretch without a gap that has at least two points."""
        starts, stops = self.runs
        has_a_segment = stops - starts > 1
        return starts[has_a_segment], stops[has_a_segment]

    @property
    def _missing(self) -> Ints:
        if self.y.size > BLOCK:
            return self._summary[2]
        return np.isnan(self.y).nonzero()[0]

    @cached_property
    def _summary(self) -> tuple[Floats, Floats, Ints]:
        """The least and greatest y of every `POINT_CHUNK` points, and the indices of missing y.

        They are found together, so that long data are read only once.
        """
        lows = []
        highs = []
        missing = [np.empty(0, dtype=int)]
        for block in blocks(self.y.size):
            y = self.y[block]
            starts = np.arange(0, block.stop - block.start, POINT_CHUNK)
            low = np.minimum.reduceat(y, starts)
            high = np.maximum.reduceat(y, starts)
            if np.isnan(low).any():
                low, high = np.fmin.reduceat(y, starts), np.fmax.reduceat(y, starts)
                missing.append(np.flatnonzero(np.isnan(y)) + block.start)
            lows.append(low)
            highs.append(high)
        return np.concatenate(lows), np.concatenate(highs), np.concatenate(missing)

    @property
    def sorted_rows(self) -> tuple[Floats, Floats]:
        """X and y of every row that has an x, replicates included."""
        return self.replicates or (self.x, self.y)

    @property
    def lone_points(self) -> Ints:
        """The indices of the points that have no neighbour to join, and so lie on no curve."""
        starts, stops = self.runs
        return np.compress(stops - starts == 1, starts)

    @cached_property
    def joined(self) -> Bools:
        """For each interval, whether both its ends have a value."""
        present = ~np.isnan(self.y)
        return present[:-1] & present[1:]

    def x_rounding(self, x: Floats) -> Floats:
        """For each interval of `x`, return a bound on the summed rounding errors of its ends."""
        # An x near 0 may carry the rounding error of the largest x, as in linspace(-1, 1). Cap that
        # error at a tiny fraction of the interval's width. Otherwise it would swamp the narrowest
        # intervals of a logarithmic grid.
        widest = 2 * self.x_eps * max(-self.x[0], self.x[-1])
        inherited = np.minimum((x[1:] - x[:-1]) * self.x_eps**0.5, widest)
        own = (np.maximum(x[1:], -x[:-1]) + self.x_slack) * (2 * self.x_eps)
        return np.asarray(np.maximum(inherited, own))

    def slope_rounding(self, y: Floats, slope: Floats, spacing: Floats, moved: Floats) -> Floats:
        """Return a bound on the rounding error of the `slope` of each interval.

        `spacing` holds the widths of the intervals, and `moved` the rounding errors of those
        widths.
        """
        size = np.abs(y) + self.y_slack
        from_y = (size[..., 1:] + size[..., :-1]) * self.y_eps
        from_x = np.abs(slope) * moved
        return (from_y + from_x) / spacing

    def overshoot(self, reached: tuple[float, float]) -> float:
        """Return how far the range `reached` extends beyond that of y; negative if inside it."""
        least, most = self.y_range
        return max(least - reached[0], reached[1] - most)

    def require(self, count: int) -> None:
        """Reject fewer than `count` points."""
        if self.x.size < count:
            needed = "two" if count == 2 else count
            raise ValueError(f"x and y must hold at least {needed} points, but hold {self.x.size}")

    def with_points(self, x: Floats, y: Floats, slopes: Floats | None = None) -> "Samples":
        """Return these points as `Samples` with the precision and units of `self`.

        The record of how the user's rows were sorted and merged is not kept.
        """
        return replace(
            self, x=x, y=y, order=None, rows=x.size, replicates=None, broken=None, slopes=slopes
        )

    def take(self, index: Ints | Bools | slice) -> "Samples":
        """Return the points at `index` with their slopes, forgetting their rows in the input."""
        slopes = None if self.slopes is None else self.slopes[index]
        return self.with_points(self.x[index], self.y[index], slopes)

    def per_point(self, values: Floats) -> Floats:
        """Convert a value per input row to a value per sorted point. Merged rows are averaged."""
        if self.order is not None:
            values = values[self.order]
        if self.replicates is None:
            return values
        return centres(values, self.replicates[0].searchsorted(self.x), "mean")


class _SortedRows(NamedTuple):
    """The sorted `x` without NaN, and the least distance `closest` between two of them.

    `order` holds the input row of each x, or is None if no row moved. `broken` lists the intervals
    of `x` in which the input had a row without an x, or is None if there are none.
    """

    x: Floats
    order: Ints | None
    broken: Ints | None
    closest: float

    @property
    def may_repeat(self) -> bool:
        """Whether two rows are so close that their x may count as equal."""
        return self.x.size > 1 and not self.closest > 4 * EPS * max(-self.x[0], self.x[-1])

    def of(self, column: Column) -> Floats:
        """Return the column's values in the order of the sorted rows."""
        if self.order is None:
            return column.values
        return column.values[self.order]

    def given_rows(self, index: Ints) -> Ints:
        """Map indices of sorted rows to the indices of the same rows in the input."""
        return index if self.order is None else self.order[index]


def prepare(
    xs: Column, series: Sequence[Column], repeated: str | None = None, cyclic: bool = False
) -> list[Samples]:
    """Pair x with each series, sort the rows, and refuse or merge rows that share an x.

    `repeated` is the user's option, or None if the calling function does not offer it. If `cyclic`,
    the data may end by repeating their first row, as is usual to close a radar chart.
    """
    for ys in series:
        check_lengths(xs, ys)
    averages = repeated in ("mean", "median")
    x = xs.values
    if cyclic and not averages and _ends_in_its_first_row(x, series):
        x = np.append(x[:-1], np.nan)
    rows = _sorted(x)

    # Rows with the same x may be merged into one point. `starts` then holds the index of each
    # point's first row, and otherwise stays None.
    starts = None
    if repeated == "jump" and rows.may_repeat:
        rows = _with_jumps_aligned(rows, xs, series)
        _check_positions(xs, rows, starts_of_replicates(rows.x), _REMEDY)
    else:
        if rows.may_repeat:
            if averages:
                starts = starts_of_replicates(rows.x)
            else:
                starts = _distinct_rows(rows, series)
        _check_positions(xs, rows, starts, _REMEDY if repeated else "average those rows first")

    group = [
        Samples(
            frozen(rows.x),
            frozen(rows.of(ys)),
            x_eps=xs.eps,
            y_eps=ys.eps,
            order=rows.order,
            rows=xs.values.size,
            x_unit=xs.unit,
            y_unit=ys.unit,
            broken=rows.broken,
        )
        for ys in series
    ]
    if starts is not None and starts.size < rows.x.size:
        group = [_merged(samples, starts, repeated) for samples in group]

    # Reject y values that are too large. If there are many short series, one quick test of them all
    # usually lets us skip the loop, which checks the range of each series.
    if len(group) == 1 or rows.x.size > BLOCK or (np.abs(stacked(group)) > _LARGEST).any():
        for ys, samples in zip(series, group, strict=True):
            check_size(ys, samples.y_range)
    return group


def _ends_in_its_first_row(x: Floats, series: Sequence[Column]) -> bool:
    if not (x.size > 2 and x[0] == x[-1]):
        return False
    first = [ys.values[0] for ys in series]
    last = [ys.values[-1] for ys in series]
    return np.array_equal(first, last, equal_nan=True)


def _distinct_rows(rows: _SortedRows, series: Sequence[Column]) -> Ints:
    """Return the indices of the sorted rows that differ from the one before, in x or in any y."""
    differs = np.zeros(rows.x.size, dtype=bool)
    differs[starts_of_replicates(rows.x)] = True
    for ys in series:
        y = rows.of(ys)
        both_missing = np.isnan(y[1:]) & np.isnan(y[:-1])
        differs[1:] |= (y[1:] != y[:-1]) & ~both_missing
    return np.flatnonzero(differs)


def _with_jumps_aligned(rows: _SortedRows, xs: Column, series: Sequence[Column]) -> _SortedRows:
    """Prepare the rows for ``repeated="jump"``: give the rows of each jump exactly the same x.

    They keep their input order. Two equal rows are a jump of no height, and so a corner. If an x
    has more than two rows, those that repeat the row before are dropped.
    """
    starts = starts_of_replicates(rows.x)
    counts = np.diff(starts, append=rows.x.size)
    aligned = rows.x[starts].repeat(counts)
    if (aligned != rows.x).any():
        given = np.full(xs.values.size, np.nan)
        given[rows.given_rows(np.arange(rows.x.size))] = aligned
        rows = _sorted(given)

    is_kept = (counts <= 2).repeat(counts)
    if is_kept.all():
        return rows
    is_kept[_distinct_rows(rows, series)] = True
    kept = np.flatnonzero(is_kept)
    return rows._replace(
        x=rows.x[kept], order=rows.given_rows(kept), broken=_still_broken(rows.broken, kept)
    )


def _check_positions(xs: Column, rows: _SortedRows, starts: Ints | None, remedy: str) -> None:
    """Raise if the x of the points are too large or too close together.

    If rows with the same x are merged into points, `starts` indexes the first row of each point.
    Otherwise it is None.
    """
    if not rows.x.size:
        return
    check_size(xs, (rows.x[0], rows.x[-1]))
    if starts is None:
        check_spacing(xs, rows.x, rows.order, rows.closest, remedy)
    else:
        x = rows.x[starts]
        check_spacing(xs, x, rows.given_rows(starts), least_spacing(x), remedy)


def _merged(rows: Samples, starts: Ints, repeated: str | None) -> Samples:
    """Merge each group of rows that share an x into one point. The groups begin at `starts`.

    The point's y is the group's mean or median if `repeated` says so. Otherwise the rows of a group
    are identical, and the first is kept.
    """
    if repeated in ("mean", "median"):
        y = centres(rows.y, starts, repeated)
    else:
        y = rows.y[starts]
    return replace(
        rows,
        x=frozen(rows.x[starts]),
        y=frozen(y),
        replicates=(rows.x, rows.y),
        broken=_still_broken(rows.broken, starts),
    )


def _still_broken(broken: Ints | None, kept: Ints) -> Ints | None:
    """Return the interval indices `broken`, renumbered for data that have only the rows `kept`."""
    if broken is None:
        return None
    return np.flatnonzero(np.isin(kept[1:], broken + 1))


def _sorted(x: Floats) -> _SortedRows:
    """Sort the rows. Most data are in order already, so the cheap cases are tried first."""
    # First case: x rises or falls strictly, and has no NaN.
    closest = least_spacing(x)
    if closest > 0 and not (x.size == 1 and np.isnan(x[0])):
        return _SortedRows(x, None, None, closest)
    if x[0] > x[-1]:
        backwards = x[::-1].copy()
        closest = least_spacing(backwards)
        if closest > 0:
            return _SortedRows(backwards, np.arange(x.size)[::-1], None, closest)

    # Second case: x is in order, apart from repeats and NaN. A NaN x then breaks the curve.
    rows = np.flatnonzero(~np.isnan(x))
    present = x[rows]
    if rows.size and present[0] > present[-1] and (present[1:] <= present[:-1]).all():
        rows = rows[::-1]
        present = present[::-1].copy()
    closest = least_spacing(present)
    if closest >= 0:
        broken = np.flatnonzero(np.abs(np.diff(rows)) > 1)
        return _SortedRows(present, rows, broken if broken.size else None, closest)

    # Last case: x is unsorted. A row with a NaN x then marks no place for a gap, so just drop it.
    rows = rows[np.argsort(present, kind="stable")]
    return _SortedRows(x[rows], rows, None, least_spacing(x[rows]))


def check_size(column: Column, extremes: tuple[float, float]) -> None:
    """Reject values whose differences could overflow."""
    if max(-extremes[0], extremes[1]) > _LARGEST:
        at = int(np.nanargmax(np.abs(column.values)))
        raise ValueError(f"{column.cell(at)} is too large to compute with; rescale {column.name}")


def stacked(group: Sequence[Samples]) -> Floats:
    """Return the y of several series on the same x, in an array of shape (series, points).

    A lone series, which may be long, is not copied.
    """
    if len(group) == 1:
        return group[0].y[None]
    return np.array([samples.y for samples in group])
