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


def solve(curve: CurveData, y: object) -> Floats:
    """As `Curve.solve`."""
    level = _one_number("y", y, curve.samples.y_unit, "the curve's y")
    level = float(curve.space.of_y(np.array(level)))
    if not math.isfinite(level):
        return np.empty(0)
    pieces = curve.drawn()
    found = _without_seam(
        features.crossings(pieces, level), pieces, level, curve.period is not None
    )
    return _in_data_x(curve, np.union1d(found, _jumps_over(curve, np.array(level))))


def meetings(curve: CurveData, other: object) -> Floats:
    """As `Curve.solve`, for another curve's data or a spline."""
    own = curve.drawn()
    space = curve.space
    if not own.size:
        return np.empty(0)
    reach = space.x_from(own.breaks[[0, -1]])
    is_cycle = (
        curve.period is not None and isinstance(other, CurveData) and other.period is not None
    )
    if curve.period is not None and not is_cycle:
        reach = np.array([-np.inf, np.inf])
    try:
        theirs, exact = in_space_of(curve.samples, space, other, reach)
    except ValueError as error:
        raise ValueError(f"y: {error}") from None
    if not theirs.size:
        return np.empty(0)
    if curve.period is not None and not is_cycle:
        own = repeated_over(own, theirs.breaks[[0, -1]])
    difference = own - theirs
    sizes = sum(np.abs(one.on(difference.breaks).coefficients).sum(axis=0) for one in (own, theirs))
    sizes = np.fmax(np.append(0, sizes), np.append(sizes, 0))
    rounding = (16 * EPS if exact else 1e-11) * (sizes + space.log_y)
    found = features.crossings(difference, 0, rounding)
    # A jump at the end of a curve has a piece on one side only.
    found = np.union1d(found, _jumps_over(curve, theirs(curve.jumps[0])))
    if isinstance(other, CurveData) and other.jumps.size and other.period is None:
        x = other.data_x(other.jumps[0])
        over = other.data_x(_jumps_over(other, other.space.of_y(curve(x))))
        found = np.union1d(found, space.of_x(over))
    found = found[np.diff(found, prepend=-np.inf) > 1e-11 * np.abs(found) * (not exact)]
    if is_cycle:
        return _in_data_x(curve, _without_seam(found, difference, 0, True, rounding.max()))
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
    return remapped(
        pieces,
        lambda u: space.of_x(own_space.x_from(u) * x_factor),
        lambda u: own_space.of_x(space.x_from(u) / x_factor),
        lambda v: space.of_y(own_space.y_from(v) * y_factor),
    ), False


def _factor(name: str, own: Unit, wanted: Unit) -> float:
    """From one unit to another. Plain numbers are in any unit."""
    if not {own.kind, wanted.kind}.isdisjoint({"numbers", "labels", "unrecorded"}):
        return 1.0
    if own.kind == wanted.kind and own.kind in ("dates", "durations"):
        return float(own.seconds / wanted.seconds)
    if own.kind != wanted.kind or own.detail != wanted.detail:
        raise ValueError(f"the curve's {name} is in another unit than the data's")
    return 1.0


def repeated_over(cycle: Piecewise, ends: Floats) -> Piecewise:
    """One period's pieces, repeated between two x."""
    first, last = np.floor((ends - cycle.breaks[0]) / (cycle.breaks[-1] - cycle.breaks[0]))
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


def _without_seam(
    found: Floats, pieces: Piecewise, level: float, is_cycle: bool, rounding: float = 0
) -> Floats:
    """The seam is no end of a stretch that lies on the level, if that goes on across it."""
    if not (is_cycle and found.size > 2):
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
    start, stop = (
        None if bound is None else _one_number(name, bound, curve.samples.x_unit, "the curve's x")
        for name, bound in (("a", a), ("b", b))
    )
    if not pieces.size:
        return np.nan
    first, last = pieces.breaks[[0, -1]]
    start, stop = (
        end if bound is None else float(curve.on_curve(curve.space.of_x(np.array([bound])))[0])
        for bound, end in ((start, first), (stop, last))
    )
    sign = -1 if start > stop else 1
    start, stop = sorted((start, stop))
    if period is None or not math.isfinite(stop - start):
        return sign * features.integral(pieces, start, stop, curve.space)

    def within_one(low: float, high: float) -> float:
        return features.integral(pieces, low, min(high, last), curve.space)

    (turn, start), (last_turn, stop) = (divmod(x - first, period) for x in (start, stop))
    if turn == last_turn:
        return sign * within_one(first + start, first + stop)
    total = within_one(first + start, last) + (within_one(first, first + stop) if stop else 0)
    if last_turn - turn > 1:
        total += (last_turn - turn - 1) * within_one(first, last)
    return float(sign * total)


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
