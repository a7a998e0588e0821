"""Peaks, crossings and areas of a built curve, in the units of its data.

`poly/features.py` does the searches on polynomial pieces. This module converts the user's arguments
to the curve's units and any log space, converts the results back, and handles jumps and periods.
"""

import math

import numpy as np

from varplot.core.arrays import EPS, Floats
from varplot.core.curve_data import CurveData
from varplot.core.data.inputs import as_numbers, with_dates_read
from varplot.core.data.log_space import Space
from varplot.core.data.samples import Samples
from varplot.core.data.units import Unit
from varplot.core.poly import features
from varplot.core.poly.approximation import remapped
from varplot.core.poly.piecewise import Piecewise
from varplot.core.poly.scipy_splines import read_spline

_MOST_PIECES = 10**7
# A curve that is converted to other units or another space is approximated to this relative error.
_APPROXIMATION_ERROR = 1e-11


def solve(curve: CurveData, y: object) -> Floats:
    """Return each x at which the curve has the value `y`. This implements `Curve.solve`."""
    level = _one_number("y", y, curve.samples.y_unit, "the curve's y")
    level = float(curve.space.of_y(np.array(level)))
    if not math.isfinite(level):
        return np.empty(0)
    pieces = curve.drawn()
    found = features.crossings(pieces, level)
    if curve.period is not None:
        found = _without_seam(found, pieces, level)
    return _in_data_x(curve, np.union1d(found, _jumps_over(curve, np.array(level))))


def meetings(curve: CurveData, other: object) -> Floats:
    """Return each x at which the curve meets `other`, which is a `CurveData` or a spline.

    This implements `Curve.solve` for two curves.
    """
    own = curve.drawn()
    space = curve.space
    if not own.size:
        return np.empty(0)
    other_is_periodic = isinstance(other, CurveData) and other.period is not None
    is_repeated = curve.period is not None and not other_is_periodic

    # Bring both curves into the same units and space, and over the same range.
    if is_repeated:
        reach = np.array([-np.inf, np.inf])
    else:
        reach = space.x_from(own.breaks[[0, -1]])
    try:
        theirs, exact = in_space_of(curve.samples, space, other, reach)
    except ValueError as error:
        raise ValueError(f"y: {error}") from None
    if not theirs.size:
        return np.empty(0)
    if is_repeated:
        own = repeated_over(own, theirs.breaks[[0, -1]])

    # Find the zeros of the two curves' difference. What counts as zero at a break scales with
    # `sizes`, the magnitude of both curves' coefficients beside that break.
    difference = own - theirs
    sizes = sum(np.abs(one.on(difference.breaks).coefficients).sum(axis=0) for one in (own, theirs))
    sizes = np.fmax(np.append(0, sizes), np.append(sizes, 0))
    precision = 16 * EPS if exact else _APPROXIMATION_ERROR
    # A logarithm near zero still carries the rounding of its argument.
    slack = 1 if space.log_y else 0
    rounding = precision * (sizes + slack)
    found = features.crossings(difference, 0, rounding)

    # `crossings` sees a jump only if there is a piece on both sides of it. So test each curve's
    # jumps separately, to find those at the very end of a curve too.
    found = np.union1d(found, _jumps_over(curve, theirs(curve.jumps[0])))
    if isinstance(other, CurveData) and other.jumps.size and other.period is None:
        x = other.data_x(other.jumps[0])
        over = other.data_x(_jumps_over(other, other.space.of_y(curve(x))))
        found = np.union1d(found, space.of_x(over))

    if not exact:
        is_new = np.diff(found, prepend=-np.inf) > _APPROXIMATION_ERROR * np.abs(found)
        found = found[is_new]
    if curve.period is not None and other_is_periodic:
        return _in_data_x(curve, _without_seam(found, difference, 0, rounding.max()))
    return curve.data_x(found)


def in_space_of(
    samples: Samples, space: Space, source: object, reach: Floats
) -> tuple[Piecewise, bool]:
    """Convert `source`, a `CurveData` or a spline, to the units of `samples` and to `space`.

    Returns the pieces, and whether they are exact rather than an approximation. `reach` holds the
    least and the greatest x that are needed; a periodic curve is repeated over that range.
    """
    own_space = Space()
    x_factor = 1.0
    y_factor = 1.0
    if isinstance(source, CurveData):
        pieces = source.drawn()
        own_space = source.space
        x_factor = _factor("x", source.samples.x_unit, samples.x_unit)
        y_factor = _factor("y", source.samples.y_unit, samples.y_unit)
        if source.period is not None and pieces.size and np.isfinite(reach).all():
            pieces = repeated_over(pieces, reach / x_factor)
    else:
        pieces, *more = read_spline(source)[0]
        if more:
            raise ValueError("the spline is vector-valued; take one component")
    if own_space == space and x_factor == y_factor == 1:
        return pieces, True
    if reach[0] > 0:
        pieces = pieces.between(*own_space.of_x(reach / x_factor))
    approximation = remapped(
        pieces,
        x_to=lambda u: space.of_x(own_space.x_from(u) * x_factor),
        x_from=lambda u: own_space.of_x(space.x_from(u) / x_factor),
        y_to=lambda v: space.of_y(own_space.y_from(v) * y_factor),
    )
    return approximation, False


def _factor(name: str, own: Unit, wanted: Unit) -> float:
    """Return the factor that converts numbers from the unit `own` to `wanted`.

    It is 1 if either is plain numbers. Units that do not match raise ValueError.
    """
    plain = ("numbers", "labels", "unrecorded")
    if own.kind in plain or wanted.kind in plain:
        return 1.0
    if own.kind == wanted.kind and own.kind in ("dates", "durations"):
        return float(own.seconds / wanted.seconds)
    if own.kind != wanted.kind or own.detail != wanted.detail:
        raise ValueError(f"the curve's {name} is in another unit than the data's")
    return 1.0


def repeated_over(cycle: Piecewise, ends: Floats) -> Piecewise:
    """Repeat the pieces of one period so that they run from ``ends[0]`` to ``ends[1]``."""
    period = cycle.breaks[-1] - cycle.breaks[0]
    first, last = np.floor((ends - cycle.breaks[0]) / period)
    if (last - first) * cycle.size > _MOST_PIECES:
        raise ValueError(f"the range spans {last - first:.3g} periods, which is too many")
    return cycle.tiled(np.arange(first, last + 1)).between(*ends)


def _jumps_over(curve: CurveData, levels: Floats) -> Floats:
    """Return the x of each jump that touches or crosses its own entry of `levels`.

    In log space, `levels` and the result are logarithms. For a periodic curve, only the jumps of
    the first period are returned.
    """
    x, before, after = curve.jumps
    over = np.sign(before - levels) * np.sign(after - levels) <= 0
    if curve.period is not None:
        over &= (x >= curve.samples.x[0]) & (x < curve.samples.x[0] + curve.period)
    return np.asarray(x[over])


def _without_seam(found: Floats, pieces: Piecewise, level: float, rounding: float = 0) -> Floats:
    """Drop the period's ends from the crossings `found`, if the curve is flat at `level` there.

    A stretch that lies on the level is reported by its two ends. If it continues into the next
    period, the period's limits are wrongly reported too, as the first and the last of `found`.
    """
    if found.size <= 2:
        return found
    outer = [pieces.part(0, 1), pieces.part(pieces.size - 1, pieces.size)]
    on_level = all(np.allclose(part.range, level, 8 * EPS, rounding) for part in outer)
    return found[1:-1] if on_level else found


def extremes(curve: CurveData, sign: int) -> Floats:
    """Return the x of the curve's maxima if `sign` is 1, or of its minima if `sign` is -1."""
    return _in_data_x(curve, features.turning_points(curve.drawn(), sign, curve.period))


def integrate(curve: CurveData, a: object, b: object) -> float:
    """Return the area under the curve from `a` to `b`. This implements `Curve.integrate`."""
    pieces = curve.drawn()
    period = curve.period
    x_start = _bound("a", a, curve)
    x_stop = _bound("b", b, curve)
    if not pieces.size:
        return np.nan
    first, last = pieces.breaks[[0, -1]]
    start = first if x_start is None else _working_x(curve, x_start)
    stop = last if x_stop is None else _working_x(curve, x_stop)
    sign = -1 if start > stop else 1
    start, stop = sorted((start, stop))
    if period is None or not math.isfinite(stop - start):
        return sign * features.integral(pieces, start, stop, curve.space)

    def within_one(low: float, high: float) -> float:
        return features.integral(pieces, low, min(high, last), curve.space)

    # For a periodic curve, add the part from `start` to the end of its period, the part of the last
    # period up to `stop`, and the whole periods in between.
    first_turn, start_phase = divmod(start - first, period)
    last_turn, stop_phase = divmod(stop - first, period)
    if first_turn == last_turn:
        return sign * within_one(first + start_phase, first + stop_phase)
    total = within_one(first + start_phase, last)
    if stop_phase:
        total += within_one(first, first + stop_phase)
    whole_periods = last_turn - first_turn - 1
    if whole_periods > 0:
        total += whole_periods * within_one(first, last)
    return float(sign * total)


def _bound(name: str, value: object, curve: CurveData) -> float | None:
    if value is None:
        return None
    return _one_number(name, value, curve.samples.x_unit, "the curve's x")


def _working_x(curve: CurveData, x: float) -> float:
    u = curve.space.of_x(np.array([x]))
    return float(curve.on_curve(u)[0])


def _one_number(name: str, value: object, unit: Unit, owner: str) -> float:
    values = as_numbers(name, with_dates_read(name, value, unit)).in_unit(unit, owner)
    if values.size != 1:
        raise ValueError(f"{name} must be one value, but has {values.size}")
    return float(values.item())


def _in_data_x(curve: CurveData, found: Floats) -> Floats:
    """Convert the positions `found`, which are log10(x) if x is logarithmic, to data units.

    For a periodic curve they are folded into the period that begins at the first x, and duplicates
    are dropped.
    """
    if curve.period is None:
        return curve.data_x(found)
    start = curve.samples.x[0]
    end = curve.samples.x[0] + curve.period
    rounding = 1e-9 * curve.period
    folded = np.where(found > end - rounding, np.maximum(found - curve.period, start), found)
    folded = np.sort(folded)
    return folded[np.diff(folded, prepend=-np.inf) > rounding]
