"""The data: x and y checked together, sorted, and split into runs by their gaps."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from varplot.core.arrays import EPS, Bools, Floats, Ints, blocks, finite_range, frozen, runs_of
from varplot.core.inputs import Column, as_column

# Integers may move by this share of their spacing on the way to float64: too little to see.
_INTEGER_DRIFT = 1e-3
# Leaves room for sums of a few differences.
_LARGEST = 1e300


@dataclass(frozen=True, eq=False)
class Samples:
    """Points with strictly rising x; NaN in y marks a gap.

    `order` holds each point's row in the input, or None if no row moved, and `rows` the number
    of rows given. The date examples tell an Axis what the numbers mean.
    """

    x: Floats
    y: Floats
    x_eps: float = EPS
    y_eps: float = EPS
    order: Ints | None = None
    rows: int = 0
    x_date_example: Any = None
    y_date_example: Any = None

    @cached_property
    def y_range(self) -> tuple[float, float]:
        return finite_range(self.y)

    @cached_property
    def runs(self) -> tuple[Ints, Ints]:
        """Start and stop index of each stretch without a gap, lone points included."""
        return runs_of(~np.isnan(self.y))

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

    def x_rounding(self, intervals: slice) -> Floats:
        """How far rounding may have moved the ends of each interval, taken together."""
        x = self.x[intervals.start : intervals.stop + 1]
        # linspace(-1, 1) errs near 0 by the rounding of 1. Allow for that, but never by more than
        # a sliver of the interval, or the fine end of a logarithmic grid would count as uniform.
        widest = 2 * self.x_eps * max(-self.x[0], self.x[-1])
        rounding = x[1:] - x[:-1]
        rounding *= self.x_eps**0.5
        np.minimum(rounding, widest, out=rounding)
        size = np.maximum(x[1:], -x[:-1])
        size *= 2 * self.x_eps
        return np.maximum(rounding, size, out=rounding)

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


def prepare(x: Any, y: Any) -> Samples:
    """Check and copy the data, drop rows without an x, and sort the rest."""
    xs, ys = as_column("x", x), as_column("y", y)
    if xs.values.size != ys.values.size:
        raise ValueError(
            f"x and y must have the same length, but x has {xs.values.size} values "
            f"and y has {ys.values.size}"
        )
    sorted_x, sorted_y, order = xs.values, ys.values, None
    if not (sorted_x[1:] > sorted_x[:-1]).all() or np.isnan(sorted_x[:1]).any():
        present = np.count_nonzero(~np.isnan(sorted_x))
        order = np.argsort(sorted_x, kind="stable")[:present]
        sorted_x, sorted_y = sorted_x[order], sorted_y[order]
    samples = Samples(
        frozen(sorted_x),
        frozen(sorted_y),
        xs.eps,
        ys.eps,
        order,
        xs.values.size,
        xs.date_example,
        ys.date_example,
    )
    if sorted_x.size:
        _check_size(xs, (sorted_x[0], sorted_x[-1]))
        _check_size(ys, samples.y_range)
        _check_spacing(xs, samples)
    return samples


def _check_size(column: Column, extremes: tuple[float, float]) -> None:
    if max(-extremes[0], extremes[1]) > _LARGEST:
        at = int(np.nanargmax(np.abs(column.values)))
        raise ValueError(f"{column.cell(at)} is too large to compute with; rescale {column.name}")


def _check_spacing(column: Column, samples: Samples) -> None:
    """Reject neighbours that are equal, or that float64 cannot put a knot between."""
    x, order = samples.x, samples.order
    huge_integers = column.given.dtype.kind in "iuO" and max(-x[0], x[-1]) > 2**53
    for block in blocks(x.size - 1):
        left, right = x[block], x[1:][block]
        middle = 0.5 * (left + right)
        crowded = (middle <= left) | (middle >= right)
        if huge_integers:
            rows = np.arange(block.start, block.stop + 1)
            given = column.given[rows if order is None else order[rows]]
            exact = (given[1:] - given[:-1]).astype(float)
            crowded |= np.abs(exact - (right - left)) > _INTEGER_DRIFT * exact
        if crowded.any():
            at = block.start + int(crowded.argmax())
            raise _crowding(column, *((at, at + 1) if order is None else order[at : at + 2]))


def _crowding(column: Column, first: int, second: int) -> ValueError:
    pair = f"{column.cell(first)} and {column.cell(second)}"
    if column.given[first] == column.given[second]:
        return ValueError(f"repeated x: {pair}; y must be a function of x")
    return ValueError(
        f"{pair} are too close for the precision of float64 at their size; "
        "subtract an offset, such as the first value, from x"
    )
