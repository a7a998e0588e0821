"""The points that markers stand on, and which of them decide the limits."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from varplot.core.arrays import Bools, Floats, Ints, blocks

XY = tuple[Floats, Floats]


@dataclass(frozen=True, eq=False)
class Points:
    """Points in data coordinates, in order along the curve.

    `rising` is the coordinate that ascends, if one does. `rows` holds each point's place among the
    `count` rows that were given, or None if no row moved. No curve passes the `lone` points. If
    several points share a place on the curve, the `centres` stand for them in judging a crowd.
    """

    x: Floats = field(default_factory=lambda: np.empty(0))
    y: Floats = field(default_factory=lambda: np.empty(0))
    rising: int | None = None
    rows: Ints | None = None
    count: int = 0
    lone: Ints = field(default_factory=lambda: np.empty(0, dtype=int))
    centres: "Points | None" = None

    def as_given(self) -> XY:
        if self.rows is None:
            return self.x, self.y
        given = np.full((2, self.count), np.nan)
        given[:, self.rows] = self.x, self.y
        return given[0], given[1]

    def where(self, kept: Bools) -> "Points":
        """Some of the points, each still in its row."""
        rows = np.flatnonzero(kept) if self.rows is None else self.rows[kept]
        lone = (np.cumsum(kept) - 1)[self.lone[kept[self.lone]]]
        count = self.count or self.x.size
        return replace(self, x=self.x[kept], y=self.y[kept], rows=rows, count=count, lone=lone)

    def at(self, index: Ints | slice) -> Floats:
        return np.column_stack([self.x[index], self.y[index]])

    @cached_property
    def outermost(self) -> Ints:
        """The points that decide the limits, on a linear axis or a logarithmic one."""
        x, y, index = self.x, self.y, None
        if np.isnan(y.min()) or (self.rising != 0 and np.isnan(x.min())):
            index = np.flatnonzero(~(np.isnan(x) | np.isnan(y)))
            if not index.size:
                return index
            x, y = x[index], y[index]
        found = np.array([*_outermost(x, self.rising == 0), *_outermost(y, self.rising == 1)])
        return found if index is None else index[found]


def _outermost(values: Floats, rising: bool) -> list[int]:
    """Where the least, the greatest and the least positive value are."""
    if rising:
        return [0, values.size - 1, min(int(values.searchsorted(0, "right")), values.size - 1)]
    # argmin would copy a read-only array whole, so it is given one block.
    parts = list(blocks(values.size))
    found = []
    for sign, how in ((1, np.min), (-1, np.max)):
        block = parts[int(np.argmin([sign * how(values[part]) for part in parts]))]
        found.append(block.start + int((sign * values[block]).argmin()))
    if values[found[0]] <= 0 < values[found[1]]:
        # Read as unsigned integers, positive floats keep their order and come before all others.
        def ranks(part: slice) -> Floats:
            return np.asarray(values[part].view(np.uint64) - np.uint64(1))

        block = parts[int(np.argmin([ranks(part).min() for part in parts]))]
        found.append(block.start + int(ranks(block).argmin()))
    return found
