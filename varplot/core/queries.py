"""Peaks, crossings and areas of a built curve, in the units of its data."""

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
# The relative error of a curve that was carried over from other units or another space.
_APPROXIMATION_ERROR = 1e-11


def solve(curve: CurveData, y: object) -> Floats:
    """As `Curve.solve`."""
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
    """As `Curve.solve`, for another curve's data or a spline."""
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

    # Their difference counts as 0 within the rounding of the pieces on both sides of each break.
    difference = own - theirs
    sizes = sum(np.abs(one.on(difference.breaks).coefficients).sum(axis=0) for one in (own, theirs))
    sizes = np.fmax(np.append(0, sizes), np.append(sizes, 0))
    precision = 16 * EPS if exact else _APPROXIMATION_ERROR
    # A logarithm near zero still carries the rounding of its argument.
    slack = 1 if space.log_y else 0
    rounding = precision * (sizes + slack)
    found = features.crossings(difference, 0, rounding)

    # A jump at the end of a curve has a piece on one side only.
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
    """A curve or a spline in the units of `samples` and in `space`; and whether that is exact.

    A cycle is repeated over the x that `reach` spans.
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
    """From one unit to another. Plain numbers are in any unit."""
    plain = ("numbers", "labels", "unrecorded")
    if own.kind in plain or wanted.kind in plain:
        return 1.0
    if own.kind == wanted.kind and own.kind in ("dates", "durations"):
        return float(own.seconds / wanted.seconds)
    if own.kind != wanted.kind or own.detail != wanted.detail:
        raise ValueError(f"the curve's {name} is in another unit than the data's")
    return 1.0


def repeated_over(cycle: Piecewise, ends: Floats) -> Piecewise:
    """One period's pieces, repeated between two x."""
    period = cycle.breaks[-1] - cycle.breaks[0]
    first, last = np.floor((ends - cycle.breaks[0]) / period)
    if (last - first) * cycle.size > _MOST_PIECES:
        raise ValueError(f"the range spans {last - first:.3g} periods, which is too many")
    return cycle.tiled(np.arange(first, last + 1)).between(*ends)


def _jumps_over(curve: CurveData, levels: Floats) -> Floats:
    """The working x of the jumps that reach their level; of a cycle, those of one period."""
    x, before, after = curve.jumps
    over = np.sign(before - levels) * np.sign(after - levels) <= 0
    if curve.period is not None:
        over &= (x >= curve.samples.x[0]) & (x < curve.samples.x[0] + curve.period)
    return np.asarray(x[over])


def _without_seam(found: Floats, pieces: Piecewise, level: float, rounding: float = 0) -> Floats:
    """A cycle's seam is no end of a stretch that lies on the level, if that goes on across it."""
    if found.size <= 2:
        return found
    outer = [pieces.part(0, 1), pieces.part(pieces.size - 1, pieces.size)]
    on_level = all(np.allclose(part.range, level, 8 * EPS, rounding) for part in outer)
    return found[1:-1] if on_level else found


def extremes(curve: CurveData, sign: int) -> Floats:
    """As `Curve.maxima` if `sign` is 1, and as `Curve.minima` if it is -1."""
    return _in_data_x(curve, features.turning_points(curve.drawn(), sign, curve.period))


def integrate(curve: CurveData, a: object, b: object) -> float:
    """As `Curve.integrate`."""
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

    # A cycle gives the rest of its first period, the start of its last, and whole ones between.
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
    """Of a cycle, each position once, within the period that begins at the first x."""
    if curve.period is None:
        return curve.data_x(found)
    start = curve.samples.x[0]
    end = curve.samples.x[0] + curve.period
    rounding = 1e-9 * curve.period
    folded = np.where(found > end - rounding, np.maximum(found - curve.period, start), found)
    folded = np.sort(folded)
    return folded[np.diff(folded, prepend=-np.inf) > rounding]
