"""The positions of markers, and the few of them that decide the data limits."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from varplot.core.arrays import Bools, Floats, Ints, distinct, frozen
from varplot.core.data.samples import POINT_CHUNK

# With more points than this, only the outermost are used for the limits and to place a legend.
_MOST_IN_AN_EXTENT = 2_000
XY = tuple[Floats, Floats]


_NO_INDICES = frozen(np.empty(0, dtype=int))


@dataclass(frozen=True, eq=False)
class Points:
    """Points in data coordinates, in order along the curve.

    - `rising` is the coordinate that ascends: 0 for x, 1 for y, or None.
    - `rows` holds each point's index among the `count` rows that the user gave. It is None if the
      points are those rows in their order.
    - `lone` holds the indices of the points that have no curve through them.
    - `centres`, if given, has one point for each set of rows that repeat an x or a position. It is
      used to measure how crowded the markers are.
    - `chunk_ranges` holds the minima and the maxima of the coordinate that does not ascend, over
      each chunk of `POINT_CHUNK` consecutive points.
    """

    x: Floats = field(default_factory=lambda: np.empty(0))
    y: Floats = field(default_factory=lambda: np.empty(0))
    rising: int | None = None
    rows: Ints | None = None
    count: int = 0
    lone: Ints = field(default_factory=lambda: _NO_INDICES)
    centres: "Points | None" = None
    chunk_ranges: tuple[Floats, Floats] | None = None

    def as_given(self) -> XY:
        if self.rows is None:
            return self.x, self.y
        given = np.full((2, self.count), np.nan)
        given[:, self.rows] = self.x, self.y
        return given[0], given[1]

    def where(self, kept: Bools) -> "Points":
        """Return the points in the mask `kept`, each with its original row number."""
        if self.rows is None:
            rows = np.flatnonzero(kept)
        else:
            rows = self.rows[kept]
        new_index = np.cumsum(kept) - 1
        kept_lone = self.lone[kept[self.lone]]
        return Points(
            x=self.x[kept],
            y=self.y[kept],
            rising=self.rising,
            rows=rows,
            count=self.count or self.x.size,
            lone=new_index[kept_lone],
            centres=self.centres,
        )

    def at(self, index: Ints | slice) -> Floats:
        return np.array([self.x[index], self.y[index]]).T

    def extent(self) -> Floats:
        """Return a subset of the points that has the same bounding box, in shape (n, 2)."""
        if self.x.size > _MOST_IN_AN_EXTENT:
            return self.at(self._outermost)
        return self.at(slice(None))

    @cached_property
    def _outermost(self) -> Ints:
        """The indices of the points that decide the limits, on a linear or a log axis."""
        index = self._candidates()
        x, y = self.x, self.y
        if index is not None:
            x, y = x[index], y[index]
        present = np.flatnonzero(~(np.isnan(x) | np.isnan(y)))
        if not present.size:
            return present
        if present.size < x.size:
            x, y = x[present], y[present]
        found = present[[*_limiting(x), *_limiting(y)]]
        return found if index is None else index[found]

    def _candidates(self) -> Ints | None:
        """Return the indices of the points that may decide the axis limits.

        They are found from the cached range of each chunk of consecutive points.

        Returns None if all points must be searched.
        """
        if self.chunk_ranges is None or self.rising is None:
            return None
        low, high = self.chunk_ranges
        valued = np.flatnonzero(~np.isnan(low))
        if not valued.size:
            return None
        low = low[valued]
        high = high[valued]

        # For the ascending coordinate, take the first chunk, the last chunk, and the chunks where
        # it turns positive. A log axis starts at its least positive value.
        along = (self.x, self.y)[self.rising]
        first_positive = valued.searchsorted(along.searchsorted(0, "right") // POINT_CHUNK)
        ends = np.clip([0, first_positive, first_positive + 1, valued.size], 0, valued.size - 1)

        # For the other coordinate, take the chunks with its extremes. Also take every chunk that
        # spans zero, since any of those may hold its least positive value.
        around_zero = np.flatnonzero((low <= 0) & (high > 0))
        chunks = distinct(valued[np.r_[ends, _limiting(low), high.argmax(), around_zero]])
        if 4 * chunks.size >= valued.size:
            return None  # With so many candidate chunks, it is faster to search all the points.
        index = (chunks[:, None] * POINT_CHUNK + np.arange(POINT_CHUNK)).ravel()
        return index[index < along.size]


def _limiting(values: Floats) -> list[int]:
    """Return the indices of the minimum, the maximum and the least positive value."""
    least = int(values.argmin())
    greatest = int(values.argmax())
    if values[least] > 0:
        return [least, greatest]
    least_positive = int(np.where(values > 0, values, np.inf).argmin())
    return [least, greatest, least_positive]
