"""The data: x and y checked together, sorted, and split into runs by their gaps."""

from dataclasses import dataclass, replace
from functools import cached_property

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

# Leaves room for sums of a few differences.
_LARGEST = 1e300
# Divides arrays.BLOCK, so no chunk straddles two blocks.
POINT_CHUNK = 128


@dataclass(frozen=True, eq=False)
class Samples:
    """Points with strictly rising x; NaN in y marks a gap.

    `order` holds each row's place in the input, or None if no row moved, and `rows` the number of
    rows given. If the points are the centres of `replicates`, those are the sorted rows. A value
    may be off by its eps times its size plus its slack; only logarithms have slack.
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
    x_slack: float = 0.0
    y_slack: float = 0.0

    @cached_property
    def chunk_ranges(self) -> tuple[Floats, Floats]:
        """The least and the greatest y of each `POINT_CHUNK` points; NaN if all are missing."""
        return self._summary[:2]

    @cached_property
    def y_range(self) -> tuple[float, float]:
        low, high = self.chunk_ranges if self.y.size > BLOCK else (self.y, self.y)
        return finite_range(low)[0], finite_range(high)[1]

    @cached_property
    def complete(self) -> bool:
        """Whether there is no gap."""
        return not (self._summary[2].size if self.y.size > BLOCK else np.isnan(self.y).any())

    @cached_property
    def runs(self) -> tuple[Ints, Ints]:
        """Start and stop index of each stretch without a gap, lone points included."""
        if self.complete and self.y.size:
            return np.array([0]), np.array([self.y.size])
        missing = self._summary[2] if self.y.size > BLOCK else np.flatnonzero(np.isnan(self.y))
        starts, stops = np.append(0, missing + 1), np.append(missing, self.y.size)
        return starts[starts < stops], stops[starts < stops]

    @cached_property
    def _summary(self) -> tuple[Floats, Floats, Ints]:
        """The ranges of the chunks and where y is missing, from one pass over long data."""
        lows, highs, missing = [], [], [np.empty(0, dtype=int)]
        for block in blocks(self.y.size):
            y, starts = self.y[block], np.arange(0, block.stop - block.start, POINT_CHUNK)
            low, high = np.minimum.reduceat(y, starts), np.maximum.reduceat(y, starts)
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
        """The points with a gap on both sides, which no curve passes."""
        starts, stops = self.runs
        return np.compress(stops - starts == 1, starts)

    @cached_property
    def joined(self) -> Bools:
        """For each interval, whether both its ends have a value."""
        present = ~np.isnan(self.y)
        return present[:-1] & present[1:]

    def x_rounding(self, x: Floats) -> Floats:
        """How far rounding may have moved the ends of each interval of `x`, taken together."""
        # linspace(-1, 1) errs near 0 by the rounding of 1. Allow for that, but never by more than
        # a sliver of the interval, or the fine end of a logarithmic grid would count as uniform.
        widest = 2 * self.x_eps * max(-self.x[0], self.x[-1])
        inherited = np.minimum((x[1:] - x[:-1]) * self.x_eps**0.5, widest)
        own = (np.maximum(x[1:], -x[:-1]) + self.x_slack) * (2 * self.x_eps)
        return np.asarray(np.maximum(inherited, own))

    def slope_rounding(self, y: Floats, slope: Floats, spacing: Floats, moved: Floats) -> Floats:
        """How far rounding may have changed each chord's slope; `moved` is its `x_rounding`."""
        size = np.abs(y) + self.y_slack
        return ((size[1:] + size[:-1]) * self.y_eps + np.abs(slope) * moved) / spacing

    def overshoot(self, reached: tuple[float, float]) -> float:
        """How far a range of values reaches beyond the data's; negative if it stays inside."""
        least, most = self.y_range
        return max(least - reached[0], reached[1] - most)

    def require(self, count: int) -> None:
        """Reject fewer than `count` points."""
        if self.x.size < count:
            raise ValueError(
                f"x and y must hold at least {'two' if count == 2 else count} points, "
                f"but hold {self.x.size}"
            )

    def with_points(self, x: Floats, y: Floats) -> "Samples":
        """Other points of the same precision and units, which stand for no rows."""
        return replace(self, x=x, y=y, order=None, rows=x.size, replicates=None)


def prepare(xs: Column, ys: Column, repeated: str | None = None, cyclic: bool = False) -> Samples:
    """Drop rows without an x, sort the rest, and refuse or merge those that share an x.

    `repeated` is None for a function that has no such option. `cyclic` data may end by repeating
    their first row, as is usual to close a radar chart.
    """
    check_lengths(xs, ys)
    x, y, order, replicates = xs.values, ys.values, None, None
    merging = repeated in ("mean", "median")
    returns = x.size > 2 and x[0] == x[-1] and np.array_equal(y[0], y[-1], equal_nan=True)
    if cyclic and returns and not merging:
        x = np.append(x[:-1], np.nan)
    closest = least_spacing(x)
    if not closest > 0 or np.isnan(x[:1]).any():
        if x[0] > x[-1] and (closest := least_spacing(backwards := x[::-1].copy())) > 0:
            x, y, order = backwards, y[::-1].copy(), np.arange(x.size)[::-1]
        else:
            order = np.argsort(x, kind="stable")[: np.count_nonzero(~np.isnan(x))]
            x, y = x[order], y[order]
            closest = least_spacing(x)
    places = order
    if x.size and repeated is not None and merging:
        starts = starts_of_replicates(x)
        if starts.size < x.size:
            replicates, places = (x, y), starts if order is None else order[starts]
            x, y = x[starts], centres(y, starts, repeated)
            closest = least_spacing(x)
    samples = Samples(
        frozen(x), frozen(y), xs.eps, ys.eps, order, xs.values.size, xs.unit, ys.unit, replicates
    )
    if x.size:
        check_size(xs, (x[0], x[-1]))
        check_size(ys, samples.y_range)
        remedy = 'for replicates pass repeated="mean" or repeated="median"'
        check_spacing(xs, x, places, closest, remedy if repeated else "average those rows first")
    return samples


def check_size(column: Column, extremes: tuple[float, float]) -> None:
    """Reject values whose differences could overflow."""
    if max(-extremes[0], extremes[1]) > _LARGEST:
        at = int(np.nanargmax(np.abs(column.values)))
        raise ValueError(f"{column.cell(at)} is too large to compute with; rescale {column.name}")
