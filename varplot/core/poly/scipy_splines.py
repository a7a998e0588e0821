"""Conversions between other packages' splines and polynomials, and our piecewise polynomial."""

import math
import numbers
import sys
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from varplot.core.arrays import EPS, Floats, Ints, blocks
from varplot.core.optional import require
from varplot.core.poly import polynomials
from varplot.core.poly.approximation import approximate
from varplot.core.poly.piecewise import Piecewise

_SERIES = tuple(
    getattr(np.polynomial, name)
    for name in ("Polynomial", "Chebyshev", "Legendre", "Laguerre", "Hermite", "HermiteE")
)
# The highest degree that is converted exactly, since the power basis loses digits with each degree.
# A spline of a higher degree is approximated by cubics that are fitted to its values.
HIGHEST_POWER = 7


# `read_spline` returns the pieces and the breakpoints. The list has one `Piecewise` for a scalar
# spline, and two for a curve in the plane.
Spline = tuple[list[Piecewise], Floats]


def is_spline(candidate: object) -> bool:
    """Whether `read_spline` takes this, without importing SciPy to find out."""
    if type(candidate) is np.ndarray:
        return False
    if isinstance(candidate, tuple | list):
        return _is_tck(candidate) or (len(candidate) == 2 and is_spline(candidate[0]))
    scipy = sys.modules.get("scipy.interpolate")
    if scipy is None:
        return isinstance(candidate, _SERIES)
    names = ("PPoly", "BPoly", "BSpline", "UnivariateSpline")
    return isinstance(candidate, (*_SERIES, *(getattr(scipy, name) for name in names)))


def read_spline(spline: Any, nu: int = 0) -> Spline:
    """Convert a SciPy spline or a NumPy polynomial, or its derivative `nu`, to `Piecewise`.

    A spline is taken between its outer breakpoints, and a polynomial over its `domain`.
    """
    if isinstance(spline, tuple | list) and not _is_tck(spline):
        spline = spline[0]  # splprep and make_splprep give the parameter's values too.
    if isinstance(spline, _SERIES):
        return _read_series(spline, nu)
    if not hasattr(spline, "c"):
        spline = _as_bspline(spline)
    scipy = sys.modules["scipy.interpolate"]
    is_bspline = isinstance(spline, scipy.BSpline)
    given = np.asarray(spline.c)
    # The coefficients have this many leading axes. Any further axes are the shape of one value.
    leading = 1 if is_bspline else 2
    _require_real(given)
    if math.prod(given.shape[leading:]) not in (1, 2):
        raise ValueError(
            f"the spline is vector-valued, with values of shape {given.shape[leading:]}; "
            "plot one component, or two as a path"
        )
    breaks = np.array(spline.t[spline.k : spline.t.size - spline.k] if is_bspline else spline.x)
    if not np.isfinite(breaks).all():
        raise ValueError("the spline has a breakpoint that is not finite")
    if (breaks[1:] > breaks[:-1]).all():
        knots = breaks
    else:
        knots = np.unique(breaks)
    degree = spline.k if is_bspline else len(given) - 1
    components = []
    flattened = given.reshape(*given.shape[:leading], -1)
    for at, controls in enumerate(np.moveaxis(flattened, -1, 0)):
        if degree > HIGHEST_POWER:
            components.append(_subdivided(_component(spline, at, nu), knots, degree))
            continue
        if is_bspline:
            coefficients = _bspline_pieces(np.asarray(spline.t), controls, degree, knots)
        else:
            coefficients = _power_pieces(controls, breaks, isinstance(spline, scipy.BPoly))
        components.append(_with_actual_degrees(knots, coefficients).derivative(nu))
    return components, knots


def to_ppoly(pieces: Piecewise, periodic: bool) -> Any:
    """Convert the pieces to a `scipy.interpolate.PPoly`."""
    scipy = require("scipy.interpolate", "scipy", "Curve.to_ppoly")
    if not pieces.size:
        raise ValueError("the curve has no segment: y has no two neighbouring values")
    coefficients = np.where(pieces.degrees == 0, np.nan, pieces.coefficients)
    with np.errstate(over="ignore"):
        for power in range(1, len(coefficients)):
            coefficients[power:] /= np.diff(pieces.breaks)
    if np.isinf(coefficients).any():
        raise ValueError("a PPoly's coefficients would overflow float64; rescale x or y")
    # At a breakpoint SciPy uses the piece on the right, which is NaN where a gap starts. Move the
    # start of each gap up by one float, so that the curve keeps its last value.
    breaks = pieces.breaks.copy()
    gaps = pieces.gaps[pieces.gaps > 0]
    breaks[gaps] = np.nextafter(breaks[gaps], np.inf)
    return scipy.PPoly(coefficients[::-1], breaks, extrapolate=periodic and "periodic")


def _is_tck(candidate: Sequence[object]) -> bool:
    return (
        len(candidate) == 3
        and isinstance(candidate[2], numbers.Integral)
        and all(isinstance(part, np.ndarray | list | tuple) for part in candidate[:2])
    )


def _require_real(coefficients: NDArray[np.generic]) -> None:
    if coefficients.dtype.kind == "c":
        raise ValueError("the spline is complex; plot its real and imaginary parts separately")


def _as_bspline(spline: Any) -> Any:
    """Convert a (t, c, k) tuple or a `UnivariateSpline` to a `BSpline`."""
    scipy = require("scipy.interpolate", "scipy", "drawing a spline")
    if isinstance(spline, tuple | list):
        return scipy.BSpline(spline[0], np.transpose(spline[1]), spline[2])
    knots = spline.get_knots()
    controls = spline.get_coeffs()
    degree = controls.size - knots.size + 1
    # `get_knots` omits the outer knots, so restore them by repeating the end knots. That would be
    # wrong for a periodic fit, but a `UnivariateSpline` is never periodic.
    return scipy.BSpline(np.pad(knots, degree, mode="edge"), controls, degree)


def _read_series(series: Any, nu: int) -> Spline:
    _require_real(series.coef)
    knots = np.sort(series.domain).astype(float)
    if not (np.isfinite(knots).all() and knots[0] < knots[1]):
        raise ValueError(f"the polynomial's domain, {series.domain}, is not an interval")
    if series.degree() > HIGHEST_POWER:
        return [_subdivided(series.deriv(nu), knots, series.degree())], knots
    powers = series.convert(kind=np.polynomial.Polynomial, domain=knots, window=[0, 1])
    return [_with_actual_degrees(knots, powers.coef[:, None]).derivative(nu)], knots


def _component(spline: Any, at: int, nu: int) -> Callable[[Floats], Floats]:
    def values(x: Floats) -> Floats:
        of_all = np.moveaxis(spline(x.ravel(), nu), spline.axis, 0)
        return np.asarray(of_all.reshape(x.size, -1)[:, at].reshape(x.shape))

    return values


def _subdivided(function: Callable[[Floats], Floats], knots: Floats, degree: int) -> Piecewise:
    # Split each piece into `degree` parts before fitting, so that the samples miss no oscillation.
    shares = np.arange(degree) / degree
    cuts = np.union1d(knots[:-1, None] + np.diff(knots)[:, None] * shares, knots)
    return approximate(function, cuts, np.full(cuts.size - 1, degree))


def _power_pieces(controls: Floats, breaks: Floats, bernstein: bool) -> Floats:
    """Return the coefficients of a PPoly or BPoly, with each piece rescaled to 0 <= t <= 1.

    Each column is a piece, in order of rising x, lowest power first. Pieces of zero width are
    dropped.
    """
    widths = np.diff(breaks)
    if bernstein:
        coefficients = _from_bernstein(controls)
    else:
        coefficients = controls[::-1].astype(float)
        for power in range(1, len(coefficients)):
            coefficients[power:] *= widths
    if not widths.all():
        coefficients = coefficients[:, widths != 0]
    if breaks[0] > breaks[-1]:
        coefficients = polynomials.restrict(coefficients, 1.0, 0.0)[:, ::-1]
    return coefficients


def _from_bernstein(controls: Floats) -> Floats:
    degree = len(controls) - 1
    return np.array(
        [math.comb(degree, k) * np.diff(controls, k, axis=0)[0] for k in range(degree + 1)], float
    )


def _bspline_pieces(knots: Floats, controls: Floats, degree: int, breaks: Floats) -> Floats:
    """Return the coefficients of a B-spline's pieces between `breaks`, each in t from 0 to 1.

    This is de Boor's recurrence, run on polynomials in t rather than on numbers.
    """
    left = breaks[:-1]
    width = np.diff(breaks)
    span = np.searchsorted(knots, left, side="right") - 1
    # `points` has the shape (control points, powers of t, pieces).
    points = np.zeros((degree + 1, degree + 1, left.size))
    points[:, 0] = controls[span + np.arange(-degree, 1)[:, None]]
    for level in range(1, degree + 1):
        for j in range(degree, level - 1, -1):
            start = knots[span + j - degree]
            stop = knots[span + j + 1 - level]
            step = points[j] - points[j - 1]
            points[j] = points[j - 1] + step * ((left - start) / (stop - start))
            points[j, 1:] += step[:-1] * (width / (stop - start))
    return np.asarray(points[degree])


def own_rounding(breaks: Floats, coefficients: Floats) -> Floats:
    """Estimate the error in each piece's values that comes from rounding its own x and y."""
    change = np.abs(coefficients[1:]).sum(axis=0)
    reach = np.maximum(-breaks[:-1], breaks[1:]) / (breaks[1:] - breaks[:-1])
    return np.asarray(EPS * (np.abs(coefficients[0]) + (1 + reach) * change))


def rounding_of(breaks: Floats, coefficients: Floats) -> Floats:
    """Estimate the rounding error of each piece of a spline, including that of its neighbours."""
    own = np.concatenate([[0], own_rounding(breaks, coefficients), [0]])
    # A spline's pieces are solved for together, so one with values near zero can carry the larger
    # error of a neighbour. Take the greatest error of each piece and its two neighbours.
    return np.asarray(np.fmax(np.fmax(own[1:-1], 0), np.fmax(own[:-2], own[2:])))


def _with_actual_degrees(breaks: Floats, coefficients: Floats) -> Piecewise:
    """Make a `Piecewise` whose degrees ignore the coefficients that are only rounding error.

    A constant piece gets the degree 1.
    """
    degrees: Ints = np.ones(breaks.size - 1, dtype=np.int8)
    continuous = True
    for block in blocks(degrees.size):
        wider = slice(max(block.start - 1, 0), block.stop + 1)
        some = coefficients[:, wider]
        # In the power basis, each further degree multiplies the rounding error by about 3.
        noise = 2 * 3.0 ** (len(some) - 1) * rounding_of(breaks[wider.start : wider.stop + 1], some)
        own = slice(block.start - wider.start, block.stop - wider.start)
        for power in range(2, len(some)):
            np.putmask(degrees[block], np.abs(some[power, own]) > noise[own], power)
        jumps = np.abs(some[:, :-1].sum(axis=0) - some[0, 1:])
        if (jumps > noise[1:]).any():
            continuous = False
    return Piecewise.from_coefficients(breaks, coefficients, degrees, continuous)
