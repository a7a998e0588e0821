"""The one route from data to curves: columns -> samples -> points -> knots -> pieces.

1. `samples_of` pairs x with each y, and sorts the rows.
2. `place_points` adds gaps, corners, jumps and the continuation of periodic data, and takes
   logarithms.
3. `with_pieces` places the knots and computes the polynomials.

Curves are built in groups: any number of series on one x. What depends on x alone is worked out
once, and the coefficients of all series are computed as one array.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from varplot.core.arrays import Floats
from varplot.core.curve_data import NO_JUMPS, CurveData
from varplot.core.data import corners, gaps
from varplot.core.data import period as periods
from varplot.core.data.inputs import Column
from varplot.core.data.log_space import Space
from varplot.core.data.samples import Samples, prepare
from varplot.core.knots.decimation import DeferredCurve, pieces_by_rule, worth_deferring
from varplot.core.knots.explicit import checked_knots
from varplot.core.knots.order import Pairs, may_cross, ordered_segments
from varplot.core.knots.rules import Tolerance, knots_by_rule
from varplot.core.knots.through import through_segments
from varplot.core.options import JUMP, THROUGH, CurveOptions
from varplot.core.poly.hermite import build_segments
from varplot.core.poly.piecewise import Piecewise


def samples_of(xs: Column, series: Sequence[Column], options: CurveOptions) -> list[Samples]:
    """Pair x with each series of y and sort the rows. Return the `Samples` of each series."""
    return prepare(xs, series, options.repeated, cyclic=options.period is not None)


def build_curves(
    group: Sequence[Samples],
    options: CurveOptions,
    *,
    defer: bool = False,
    pairs: Pairs | None = None,
) -> list[CurveData]:
    """Build a curve for each of several series on the same x.

    With `defer`, a long curve may build its pieces only when they are needed. Passing `pairs` makes
    the curves share their knots under a tolerance. Each pair holds the indices of a lower and an
    upper series, whose "through" curves are kept from crossing.
    """
    # Reset the options that affect only drawing: `along`, `nu` and `between`. Doing it once here
    # saves `place_points` from doing it for each series.
    options = options.drawn_as(None)
    curves = [place_points(samples, options) for samples in group]
    return with_pieces(curves, defer=defer, pairs=pairs)


def place_points(
    samples: Samples,
    options: CurveOptions,
    *,
    drift: float = 0.0,
    beyond: int = periods.BEYOND,
    checked: bool = True,
) -> CurveData:
    """Return a `CurveData` that has the points which the curve follows, but no pieces yet.

    Periodic data are repeated for `beyond` more points at each end, and their y gains `drift` each
    period. If `checked` is False, data that contradict the period or the jumps raise no error.
    """
    options = options.drawn_as(None)
    if options.corners is not None and options.corners.is_mask:
        x, _ = samples.sorted_rows
        picked = corners.picked_positions(options.corners, x, samples.order, samples.rows)
        options = replace(options, corners=picked)
    space = options.log_space
    period = None
    if options.period is not None and samples.x.size > 1:
        period = float(options.period.in_unit(samples.x_unit)[0])
        if checked:
            periods.check_one_period(samples, period, options.repeated == JUMP)

    points = _with_slopes_and_gaps(samples, options)
    jumps = NO_JUMPS
    if options.repeated == JUMP and points.x.size:
        if checked:
            corners.check_jumps(samples)
        points, jumps = _with_jumps(points, period, space)
    if options.corners is not None and samples.x.size:
        positions = corners.corner_positions(samples, options.corners, period)
        points = corners.with_corners(points, positions)
    if period is not None and points.x.size:
        points = periods.continued(points, period, drift, beyond)
    if options.max_gap is not None:
        max_gap = float(options.max_gap.in_unit(samples.x_unit)[0])
        points = gaps.with_gaps(points, gaps.wide_intervals(points.x, max_gap, points.x_eps))
    working = space.of_samples(points)
    return CurveData(
        samples=samples,
        options=options,
        space=space,
        period=period,
        points=points,
        working=working,
        drift=drift,
        drawn_jumps=jumps,
    )


def _with_slopes_and_gaps(samples: Samples, options: CurveOptions) -> Samples:
    points = samples
    if options.slopes is not None:
        points = replace(samples, slopes=_slopes_at(samples, options.slopes))
    if options.max_gap is None:
        return gaps.with_gaps(points, samples.broken)
    # With `max_gap`, a missing value does not itself break the curve, so drop it. `place_points`
    # breaks the curve at wide intervals later, once periodic data are extended past their ends.
    return gaps.without_missing(points)


def _with_jumps(points: Samples, period: float | None, space: Space) -> tuple[Samples, Floats]:
    """Insert a missing value at each jump, so that the curve is built separately on each side.

    Returns the new points, and an array of shape (3, jumps) that holds the x of each visible jump,
    the y before it and the y after it. The array holds logarithms where `space` is logarithmic.
    """
    if period is not None:
        points = periods.with_jump_at_seam(points, period)
    points, jumps = corners.with_jumps(points)
    jumps = np.array([space.of_x(jumps[0]), *space.of_y(jumps[1:])])
    is_drawn = ~np.isnan(jumps).any(axis=0) & (jumps[1] != jumps[2])
    return points, jumps[:, is_drawn]


def _slopes_at(samples: Samples, slopes: Column) -> Floats:
    if slopes.values.size not in (1, samples.rows):
        raise ValueError(
            f"slopes must be one number, or one for each of the {samples.rows} rows, "
            f"but has {slopes.values.size}"
        )
    return samples.per_point(np.broadcast_to(slopes.values, samples.rows))


def with_pieces(
    curves: Sequence[CurveData], *, defer: bool = False, pairs: Pairs | None = None
) -> list[CurveData]:
    """Place the knots and compute the pieces of curves that have the same options.

    With `defer`, a long curve may build its pieces only when they are needed.

    Passing `pairs`, even an empty list, says that the curves belong together, as the edges of a
    band do. With a tolerance, they then all get the same knots. Each pair holds the indices of a
    lower and an upper curve, which the rule "through" keeps from crossing.
    """
    finished = list(curves)
    for members in _with_the_same_knots(curves, related=pairs is not None):
        alike = [curves[index] for index in members]
        if alike[0].working.x.size < 2:
            continue
        explicit_knots = None
        if alike[0].options.rule is None:
            all_pieces, explicit_knots = _on_explicit_knots(alike)
        else:
            place = {index: at for at, index in enumerate(members)}
            own_pairs = [(place[a], place[b]) for a, b in pairs or () if a in place and b in place]
            related = alike if pairs is None else curves
            all_pieces = _by_rule(alike, related, own_pairs, defer)
        for index, pieces in zip(members, all_pieces, strict=True):
            finished[index] = replace(curves[index], pieces=pieces, explicit_knots=explicit_knots)
    return finished


def _with_the_same_knots(curves: Sequence[CurveData], related: bool) -> list[list[int]]:
    """Sort the curves into batches that can be built as one array, and return their indices."""
    each_alone = [[index] for index in range(len(curves))]
    if len(curves) < 2:
        return each_alone
    options = curves[0].options
    if options.tolerance is not None and not related:
        # With a tolerance, the knots depend on the y of each series, so no series can share them.
        return each_alone

    batches: dict[tuple[bytes, bytes, float], list[int]] = {}
    shared_x = curves[0].working.x
    for index, curve in enumerate(curves):
        points = curve.working
        # Curves are batched by the bytes of their x. Most have the same x as the first curve, so
        # b"" stands for that x, which saves copying it.
        other_x = b""
        if points.x is not shared_x and not np.array_equal(points.x, shared_x):
            other_x = points.x.tobytes()
        # Series with different gaps need different knots. Only "through" can build them together,
        # since it places knots for each series separately.
        missing = b""
        if options.rule != THROUGH and not points.complete:
            missing = np.isnan(points.y).tobytes()
        precision = 0 if related else points.y_eps
        batches.setdefault((other_x, missing, precision), []).append(index)
    return list(batches.values())


def _by_rule(
    alike: list[CurveData], related: Sequence[CurveData], pairs: Pairs, defer: bool
) -> list[Piecewise]:
    """Return the pieces of a batch of curves whose knots are placed by a rule.

    With a tolerance, the knots are placed so that all `related` curves on the same x meet it.
    """
    group = [curve.working for curve in alike]
    options = alike[0].options
    rule = str(options.rule)
    if options.tolerance is not None:
        series = [c.working.y for c in related if np.array_equal(c.working.x, group[0].x)]
        tolerance = Tolerance(options.tolerance, series)
        return build_segments(group, knots_by_rule(group[0], rule, tolerance))
    if rule == THROUGH and group[0].slopes is not None:
        slopes = np.array([points.slopes for points in group])
        given = ~np.isnan(slopes).all(axis=0)
        return through_segments(group, slopes, hermite=given[:-1] | given[1:])
    if rule == THROUGH and pairs and may_cross(group, pairs).any():
        return ordered_segments(group, pairs, alike[0].own_intervals)
    if defer and all(map(worth_deferring, group)):
        return [DeferredCurve(points, rule) for points in group]
    return pieces_by_rule(group, rule)


def _on_explicit_knots(alike: list[CurveData]) -> tuple[list[Piecewise], Floats | None]:
    """Build a batch of curves on the knots that the user gave.

    Returns the pieces of each curve, and the knots in data units. For periodic curves, None is
    returned in place of the knots.
    """
    first = alike[0]
    group = [curve.working for curve in alike]
    column = first.options.knots
    column = replace(column, values=column.in_unit(first.samples.x_unit))
    if first.period is not None:
        knots = periods.continued_knots(first.samples, first.working, first.period, column)
        return build_segments(group, knots), None
    # Check the knots in data units, so that an error message quotes the user's own numbers.
    knots = checked_knots(first.in_data_x, column)
    working_knots = replace(knots, positions=first.space.of_x(knots.positions))
    return build_segments(group, working_knots), np.unique(knots.positions)
