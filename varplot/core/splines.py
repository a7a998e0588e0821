"""Conversions between SciPy's splines and our piecewise polynomial."""

import math
import sys
from typing import Any

import numpy as np

from varplot.core import polynomials
from varplot.core.arrays import EPS, Floats, Ints
from varplot.core.optional import require
from varplot.core.piecewise import Piecewise


def is_spline(candidate: Any) -> bool:
    """Whether this is a PPoly, BPoly or BSpline, without importing SciPy to find out."""
    scipy = sys.modules.get("scipy.interpolate")
    return scipy is not None and isinstance(candidate, (scipy.PPoly, scipy.BPoly, scipy.BSpline))


def from_spline(spline: Any, name: str = "the spline") -> Piecewise:
    """The spline between its outer breakpoints, without its pieces of no width."""
    scipy = sys.modules["scipy.interpolate"]
    is_bspline = isinstance(spline, scipy.BSpline)
    given = np.asarray(spline.c)
    value_shape = given.shape[1 if is_bspline else 2 :]
    if given.dtype.kind == "c":
        raise ValueError(f"{name} is complex; plot its real and imaginary parts separately")
    if math.prod(value_shape) != 1:
        raise ValueError(
            f"{name} is vector-valued, with values of shape {value_shape}; "
            "plot one component at a time"
        )
    breaks = np.array(spline.t[spline.k : spline.t.size - spline.k] if is_bspline else spline.x)
    if not np.isfinite(breaks).all():
        raise ValueError(f"{name} has a breakpoint that is not finite")
    if is_bspline:
        breaks = np.unique(breaks)
        coefficients = _bspline_pieces(np.asarray(spline.t), given.ravel(), spline.k, breaks)
    elif isinstance(spline, scipy.BPoly):
        coefficients = _from_bernstein(given.reshape(given.shape[:2]))
    else:
        coefficients = given.reshape(given.shape[:2])[::-1].astype(float)
        for power in range(1, len(coefficients)):
            coefficients[power:] *= np.diff(breaks)
    coefficients = coefficients[:, np.diff(breaks) != 0]
    if breaks[0] > breaks[-1]:
        coefficients = polynomials.restrict(coefficients, 1.0, 0.0)[:, ::-1]
    breaks = np.unique(breaks)
    return Piecewise.from_coefficients(breaks, coefficients, _actual_degrees(breaks, coefficients))


def to_ppoly(pieces: Piecewise) -> Any:
    """The pieces in SciPy's power basis."""
    scipy = require("scipy.interpolate", "scipy", "Curve.to_ppoly")
    if not pieces.size:
        raise ValueError("the curve has no segment: y has no two neighbouring values")
    coefficients = np.where(pieces.degrees == 0, np.nan, pieces.coefficients)
    with np.errstate(over="ignore"):
        for power in range(1, len(coefficients)):
            coefficients[power:] /= np.diff(pieces.breaks)
    if np.isinf(coefficients).any():
        raise ValueError("a PPoly's coefficients would overflow float64; rescale x or y")
    return scipy.PPoly(coefficients[::-1], pieces.breaks.copy(), extrapolate=False)


def _from_bernstein(controls: Floats) -> Floats:
    degree = len(controls) - 1
    return np.array(
        [math.comb(degree, k) * np.diff(controls, k, axis=0)[0] for k in range(degree + 1)], float
    )


def _bspline_pieces(knots: Floats, controls: Floats, degree: int, breaks: Floats) -> Floats:
    """De Boor's recurrence, run on polynomials in t rather than on numbers."""
    left, width = breaks[:-1], np.diff(breaks)
    span = np.searchsorted(knots, left, side="right") - 1
    points = np.zeros((degree + 1, degree + 1, left.size))
    points[:, 0] = controls[span + np.arange(-degree, 1)[:, None]]
    for level in range(1, degree + 1):
        for j in range(degree, level - 1, -1):
            start, stop = knots[span + j - degree], knots[span + j + 1 - level]
            step = points[j] - points[j - 1]
            points[j] = points[j - 1] + step * ((left - start) / (stop - start))
            points[j, 1:] += step[:-1] * (width / (stop - start))
    return np.asarray(points[degree])


def rounding_of(breaks: Floats, coefficients: Floats) -> Floats:
    """About how far the rounding of x and y may have moved each piece."""
    size = np.nan_to_num(np.abs(coefficients))
    reach = np.maximum(-breaks[:-1], breaks[1:]) / np.diff(breaks)
    own = np.pad(EPS * (size.sum(axis=0) + reach * size[1:].sum(axis=0)), 1)
    # A piece that lies near zero still carries the rounding of the neighbours it was solved with.
    return np.asarray(np.maximum(own[1:-1], np.maximum(own[:-2], own[2:])))


def _actual_degrees(breaks: Floats, coefficients: Floats) -> Ints:
    """The highest power that stands out from rounding; a constant counts as linear."""
    powers = np.arange(len(coefficients))[:, None]
    # The power basis magnifies rounding about threefold a degree.
    noise = 2 * 3.0 ** powers[-1] * rounding_of(breaks, coefficients)
    return np.asarray(((np.abs(coefficients) > noise) * powers).max(axis=0, initial=1))
