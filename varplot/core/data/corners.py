"""Corners and jumps, which split the data into stretches that are smoothed separately.

A corner or a jump becomes three points at one x: the end of one stretch, a missing value, and the
start of the next. The missing value makes a gap of zero width, which is dropped once the curve is
built. This is our extension of the paper.
"""

import numpy as np

from varplot.core.arrays import Bools, Floats, Ints, distinct
from varplot.core.data.gaps import with_gaps, with_rows
from varplot.core.data.inputs import Column
from varplot.core.data.samples import Samples


def nearest_points(x: Floats, wanted: Floats, eps: float) -> tuple[Ints, Bools]:
    """Find the nearest of the sorted `x` to each wanted position.

    Returns its index, and whether the two are equal within the relative rounding `eps`.
    """
    after = np.minimum(x.searchsorted(wanted), x.size - 1)
    before = np.maximum(after - 1, 0)
    nearest = np.where(wanted - x[before] < x[after] - wanted, before, after)
    # `wanted` may be off by the rounding error of the largest x. Cap that error at a tiny fraction
    # of the local spacing, which is very fine near zero if x spans decades.
    spacing = np.where(after > before, x[after] - x[before], x[-1] - x[0])
    size_of_grid = np.minimum(max(-x[0], x[-1]), spacing / eps**0.5)
    rounding = 8 * eps * np.maximum(np.abs(wanted), size_of_grid)
    return nearest, np.abs(x[nearest] - wanted) <= rounding


def picked_positions(mask: Column, positions: Floats, rows: Ints | None, count: int) -> Column:
    """Return the `positions` of the rows that a boolean `corners` mask selects.

    The mask must have `count` rows. `rows` holds the input row of each position, or is None if the
    positions are in input order.
    """
    if mask.values.size != count:
        raise ValueError(
            f"corners is a mask, so it needs a value for each of the {count} rows, "
            f"but has {mask.values.size}"
        )
    is_corner = mask.values > 0
    if rows is not None:
        is_corner = is_corner[rows]
    picked = positions[is_corner]
    return Column("corners", picked, picked)


def corner_positions(samples: Samples, corners: Column, period: float | None) -> Floats:
    """The x of the data point at each corner."""
    if period is None:
        x = samples.x
    else:
        x = np.append(samples.x, samples.x[0] + period)
    wanted = corners.in_unit(samples.x_unit)
    nearest, found = nearest_points(x, wanted, max(corners.eps, samples.x_eps))
    if not found.all():
        at = int(found.argmin())
        raise ValueError(
            f"{corners.cell(at)} matches no data point; "
            f"the nearest is at {_spelt(x[nearest[at]], samples)}"
        )
    return np.asarray(samples.x[nearest % samples.x.size])


def with_corners(points: Samples, positions: Floats) -> Samples:
    """Split the data at each of the `positions`, by inserting a NaN and a copy of the point."""
    at = distinct(points.x.searchsorted(positions))
    at = at[at < points.x.size]
    at = at[np.isin(points.x[at], positions) & ~np.isnan(points.y[at])]
    # After each corner, insert a missing value and then a copy of the corner point.
    y = np.column_stack([np.full(at.size, np.nan), points.y[at]]).ravel()
    return with_rows(points, at.repeat(2) + 1, points.x[at].repeat(2), y)


def check_jumps(samples: Samples) -> None:
    """Reject more than two values at one x."""
    valued = np.flatnonzero(~np.isnan(samples.y))
    crowded = np.flatnonzero(samples.x[valued[2:]] == samples.x[valued[:-2]])
    if crowded.size:
        points = valued[crowded[0] :][:3]
        rows = np.sort(points if samples.order is None else samples.order[points])
        raise ValueError(
            f'repeated="jump" takes two values at one position, but rows {rows[0]}, {rows[1]} and '
            f"{rows[2]} have three at {_spelt(samples.x[points[0]], samples)}"
        )


def with_jumps(points: Samples) -> tuple[Samples, Floats]:
    """Insert a missing value between the two points of each jump.

    Returns the new points, and an array with three rows: the jumps' x, the y before and the y
    after.
    """
    x, y = points.x, points.y
    at = np.flatnonzero((x[1:] == x[:-1]) & points.joined)
    return with_gaps(points, at), np.array([x[at], y[at], y[at + 1]])


def _spelt(position: float, samples: Samples) -> str:
    if samples.x_unit.kind != "dates":
        return repr(float(position))
    from matplotlib.dates import num2date

    zone = getattr(samples.x_unit.detail, "tzinfo", None) or "UTC"
    return f"{num2date(position, zone):%Y-%m-%dT%H:%M:%S}".removesuffix("T00:00:00")
