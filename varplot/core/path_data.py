"""Building a path: x and y as curves of one parameter. `PathCurve` wraps the result."""

from dataclasses import dataclass, replace

import numpy as np

from varplot.core.arrays import EPS, Bools, Floats, Ints, finite_range
from varplot.core.build import place_points, with_pieces
from varplot.core.curve_data import CurveData
from varplot.core.data.corners import picked_positions
from varplot.core.data.inputs import Column, as_column, check_lengths
from varplot.core.data.samples import Samples, check_size
from varplot.core.data.units import PLAIN
from varplot.core.knots.explicit import check_rising
from varplot.core.knots.through import nodal_slopes, on_monotone_runs, through_segments
from varplot.core.options import THROUGH, CurveOptions
from varplot.core.poly.piecewise import Piecewise

# A path is closed if its last point is this near its first, as a fraction of the path's size.
_CLOSING = 1e-9


@dataclass(frozen=True, eq=False)
class PathData:
    """A built path.

    `columns` are x and y as given. `rows` indexes the rows that are left when consecutive
    duplicates are skipped, and `t` holds their parameters. `coordinates` are the curves x(t) and
    y(t).
    """

    columns: tuple[Column, Column]
    options: CurveOptions
    polar: bool
    rows: Ints
    t: Floats
    coordinates: tuple[CurveData, CurveData]

    @property
    def t_of_rows(self) -> Floats:
        """The parameter t of every given row. A skipped duplicate has that of the row before."""
        given = np.arange(self.columns[0].values.size)
        return self.t[self.rows.searchsorted(given, side="right") - 1]

    @property
    def degrees(self) -> Ints:
        return np.maximum(*(built.degrees for built in self.coordinates))


def build_path(xs: Column, ys: Column, options: CurveOptions, *, polar: bool = False) -> PathData:
    """Build the path through the rows in their order. If `polar`, x is an angle in radians.

    1. Measure the step from each row to the next, and from the last back to the first.
    2. Skip the rows that repeat the one before, and see whether the path is closed.
    3. Give each point that is left its parameter t.
    4. Build x and y as two curves of t on the same knots, periodic if the path is closed.
    """
    space = options.log_space
    ts = options.t
    check_lengths(xs, ys)
    space.check_units(xs.unit, ys.unit)
    for column in (xs, ys):
        check_size(column, finite_range(column.values))
    if polar and not space.log_x:
        x, drift = _unwrapped(xs.values)
    else:
        x = xs.values
        drift = 0.0

    # Measure the step from each point to the next, and from the last back to the first.
    points = np.stack([space.of_x(x), space.of_y(ys.values)])
    present: Bools = ~np.isnan(points).any(axis=0)
    points[:, ~present] = np.nan
    steps, rounding = _relative_steps(points, drift, eps=(xs.eps, ys.eps))

    # Skip each row that repeats the one before. A step into or out of a gap is NaN, and counts as a
    # move.
    moved = ~(steps[:-1] <= 2 * min(rounding, _CLOSING))
    rows = np.flatnonzero(np.append(True, moved)[: present.size])
    returns = rows.size > 3 and bool(steps[-1] <= max(_CLOSING, 4 * rounding))
    repeats_first = returns or (options.closed and rows.size > 2 and bool(steps[-1] == 0))
    cyclic = (options.closed or returns) and rows.size > 1

    # Give each point its parameter t. If the path is closed, `cycle` is how far t advances in one
    # loop, including the step back to the start.
    if ts is None:
        t, cycle = _centripetal(np.append(steps[:-1][moved], steps[-1:]))
        t_eps = max(rounding, EPS)
        t_unit = PLAIN
    else:
        check_lengths(ts, xs)
        check_rising(ts)
        t = ts.values[rows]
        t_eps = ts.eps
        t_unit = ts.unit
        # The user's t does not cover the closing step, from the last point back to the first. Give
        # that step the mean of the first and the last step in t.
        if cyclic:
            cycle = t[-1] - t[0] + np.diff(t)[[0, -1]].mean()
        else:
            cycle = 0.0
    if cyclic:
        period = as_column("period", t[-1] - t[0] if repeats_first else cycle)
    else:
        period = None

    if options.corners is not None and options.corners.is_mask:
        t_of_rows = t[rows.searchsorted(np.arange(present.size), side="right") - 1]
        picked = picked_positions(options.corners, t_of_rows, None, present.size)
        options = replace(options, corners=picked)

    # Build x and y as curves of t from the rows `own`. A slice avoids a copy if no row is skipped.
    count = rows.size - 1 if repeats_first else rows.size
    own: Ints | slice = slice(count) if moved.all() else rows[:count]

    def coordinate(column: Column, values: Floats, log: bool, drift: float) -> CurveData:
        values = np.where(present[own], values[own], np.nan)
        samples = Samples(t[:count], values, t_eps, column.eps, x_unit=t_unit, y_unit=column.unit)
        knots = options.rule or options.knots
        of_t = CurveOptions(
            knots=knots, space="logy" if log else None, period=period, corners=options.corners
        )
        return place_points(samples, of_t, drift=drift)

    x_of_t = coordinate(xs, x, space.log_x, drift)
    y_of_t = coordinate(ys, ys.values, space.log_y, 0.0)
    if options.rule == THROUGH:
        x_of_t = replace(x_of_t, pieces=_catmull_rom(x_of_t))
        y_of_t = replace(y_of_t, pieces=_catmull_rom(y_of_t))
    else:
        x_of_t, y_of_t = with_pieces([x_of_t, y_of_t])
    return PathData(
        columns=(xs, ys),
        options=options.drawn_as("path"),
        polar=polar,
        rows=rows,
        t=t,
        coordinates=(x_of_t, y_of_t),
    )


def _relative_steps(points: Floats, drift: float, eps: tuple[float, float]) -> tuple[Floats, float]:
    """Return the distance from each point to the next, and the rounding error of such a distance.

    `points` has the shape (2, n). The last step leads back to the first point, whose x has then
    gained `drift`. Each coordinate is divided by its range, so that the units do not matter.
    """
    ranges = np.nan_to_num([finite_range(values) for values in points])
    low, high = ranges.T
    spans = np.where(high > low, high - low, np.inf)
    sizes = np.abs(ranges).max(axis=1)
    rounding = float((sizes / spans * eps).max())

    squares = np.zeros(points.shape[1])
    for values, span, gain in zip(points, spans, (drift, 0.0), strict=True):
        relative = values / span
        first_again = relative[:1] + gain / span
        squares += np.square(np.diff(relative, append=first_again))
    return np.sqrt(squares), rounding


def _catmull_rom(curve: CurveData) -> Piecewise:
    """Return the pieces of x(t) or y(t) for a path under "through".

    Each interval is one cubic Hermite piece. No knot is added, since x and y must share their
    knots.
    """
    points = curve.working
    cycle = curve.own_intervals
    if points.x.size < 2:
        return Piecewise.empty()
    # Limiting the slopes would make a circle look square. So they are limited only on stretches
    # where this coordinate is monotone.
    limited = on_monotone_runs(points.y[cycle or slice(None)], cyclic=cycle is not None)
    if cycle is not None:
        limited = limited[(np.arange(points.x.size) - cycle.start) % limited.size]
    spacing = np.diff(points.x)
    with np.errstate(over="ignore"):
        slopes = nodal_slopes(spacing, np.diff(points.y)[None] / spacing, limited)
    return through_segments([points], slopes, hermite=np.ones(spacing.size, dtype=bool))[0]


def _unwrapped(angles: Floats) -> tuple[Floats, float]:
    """Remove the jumps of 2π from polar angles.

    Returns the angles, and the multiple of 2π that they gain when the path closes.
    """
    present = ~np.isnan(angles)
    if not present.any():
        return angles, 0.0
    unwrapped = angles.copy()
    found = angles[present]
    if np.ptp(found) <= 2 * np.pi * (1 + 1e-6):  # Angles that span more are unwrapped already.
        found = np.unwrap(found)
        unwrapped[present] = found
    # Round to whole turns, so that the path closes the shorter way round. If both ways are half a
    # turn, the factor just above 1 picks the direction in which the path has travelled.
    turns = (found[-1] - found[0]) / (2 * np.pi)
    return unwrapped, float(2 * np.pi * np.rint(turns * (1 + 1e-9)))


def _centripetal(steps: Floats) -> tuple[Floats, float]:
    """Return the centripetal parameter of each point, and its value on returning to the first.

    The parameter is the cumulative sum of the square roots of the `steps`.
    """
    roots = np.sqrt(steps)
    unknown = np.isnan(roots)
    if unknown.any():
        # A step into or out of a gap has no length. It gets the mean of the others, or 1 if those
        # are all 0.
        known = roots[~unknown]
        roots[unknown] = known.mean() if known.any() else 1
    totals = np.append(0, np.cumsum(roots))
    return totals[:-1], float(totals[-1])
