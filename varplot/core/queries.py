"""Peaks, crossings and areas of a built curve, in the units of its data."""

import math
from typing import Any

import numpy as np

from varplot.core.arrays import EPS, Floats
from varplot.core.curve_data import CurveData
from varplot.core.data.inputs import as_numbers
from varplot.core.data.units import Unit
from varplot.core.poly import features


def solve(curve: CurveData, y: Any) -> Floats:
    """As `Curve.solve`."""
    level = _one_number("y", y, curve.samples.y_unit, "the curve's y")
    level = float(curve.space.of_y(np.array(level)))
    if not math.isfinite(level):
        return np.empty(0)
    pieces = curve.drawn()
    found = features.crossings(pieces, level)
    if curve.period is not None and pieces.size:
        # The seam is no end of a stretch that lies on the level, if that goes on across it.
        outer = [pieces.part(0, 1), pieces.part(pieces.size - 1, pieces.size)]
        if all(np.allclose(part.range, level, rtol=8 * EPS, atol=0) for part in outer):
            found = found[1:-1] if found.size > 2 else found
    return _in_data_x(curve, found)


def extremes(curve: CurveData, sign: int) -> Floats:
    """As `Curve.maxima` if `sign` is 1, and as `Curve.minima` if it is -1."""
    return _in_data_x(curve, features.turning_points(curve.drawn(), sign, curve.period))


def integrate(curve: CurveData, a: Any, b: Any) -> float:
    """As `Curve.integrate`."""
    pieces, period = curve.drawn(), curve.period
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
    sign, (start, stop) = -1 if start > stop else 1, sorted((start, stop))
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


def _one_number(name: str, value: Any, unit: Unit, owner: str) -> float:
    values = as_numbers(name, value).in_unit(unit, owner)
    if values.size != 1:
        raise ValueError(f"{name} must be one value, but has {values.size}")
    return float(values.item())


def _in_data_x(curve: CurveData, found: Floats) -> Floats:
    """Of a cycle, each position once, within the period that begins at the first x."""
    if curve.period is None:
        return curve.data_x(found)
    start, end = curve.samples.x[0], curve.samples.x[0] + curve.period
    rounding = 1e-9 * curve.period
    folded = np.where(found > end - rounding, np.maximum(found - curve.period, start), found)
    folded = np.sort(folded)
    return folded[np.diff(folded, prepend=-np.inf) > rounding]
