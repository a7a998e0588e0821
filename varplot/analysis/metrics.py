"""The metrics of `compare`, computed from the polynomial pieces of each method's curve."""

from collections.abc import Iterator, Mapping
from types import MappingProxyType
from typing import Any

import numpy as np

from varplot.analysis.differentiation import Derivative
from varplot.analysis.functions import FIT_ERROR
from varplot.analysis.methods import Reconstruction
from varplot.analysis.table import Heading, Table
from varplot.core.arrays import EPS, Bools, Floats, finite_range
from varplot.core.curve_data import CurveData
from varplot.core.data.samples import Samples
from varplot.core.poly import polynomials
from varplot.core.poly.hermite import polyline
from varplot.core.poly.piecewise import Piecewise
from varplot.core.poly.scipy_splines import rounding_of

# Each metric, and the words for it in a figure.
METRIC_NAMES = {
    "max_miss": "largest miss",
    "rms_miss": "RMS miss",
    "overshoot": "overshoot",
    "monotone": "monotone",
    "ripple": "ripple",
    "inflections": "inflections",
    "bending_energy": "bending energy",
    "max_error": "largest error",
    "rms_error": "RMS error",
    "holdout_rms": "RMS hold-out error",
    "holdout_max": "largest hold-out error",
}
_ROUNDINGS = 32
# The output of an ODE solver jumps slightly between its steps. Such a jump is not counted as ripple
# if its width and height are below this share of the data's ranges of x and y.
_SOLVER_JUMP = 1e-6


class Metrics(Table, Mapping[str, Mapping[str, Any]]):
    """The `Table` of a comparison; ``metrics[label][name]`` reads one value."""

    def __init__(self, by_label: dict[str, dict[str, Any]]) -> None:
        self._by_label = by_label
        names = ["method", *next(iter(by_label.values()))]
        super().__init__(
            [Heading(name, name.replace("_", " "), "#.4g") for name in names],
            [[label, *values.values()] for label, values in by_label.items()],
        )

    def __getitem__(self, label: str) -> Mapping[str, Any]:
        return MappingProxyType(self._by_label[label])

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_label)

    def __len__(self) -> int:
        return len(self._by_label)


def measure(
    data: CurveData, method: Reconstruction, truth: Piecewise | None, with_ripple: bool
) -> dict[str, Any]:
    """Return the metrics of one method by name.

    They cover the part of the data's x range where the method is defined.
    """
    samples = data.drawn_points
    pieces = method.pieces.between(samples.x[0], samples.x[-1])
    if method.values is None:
        max_miss, rms_miss, overshoot = misses_and_overshoot(data, pieces)
        ripple = _ripple(samples, pieces)
        inflections: float = _inflections(samples, pieces)
        bending_energy = _bending_energy(pieces)
    else:
        fit_error = _fit_error(samples)
        max_miss, rms_miss = error_sizes(data, method.values - samples.y)
        overshoot = _overshoot(samples, pieces, fit_error)
        ripple = _ripple(samples, pieces, fit_error)
        inflections, bending_energy = _curvature_metrics(samples, method.derivatives[2])
    metrics = {
        "max_miss": max_miss,
        "rms_miss": rms_miss,
        "overshoot": overshoot,
        "monotone": ripple == 0,
        "ripple": ripple,
        "inflections": inflections,
        "bending_energy": bending_energy,
    }
    if not with_ripple:
        del metrics["ripple"]
    if np.isnan(pieces.range[0]):  # The method is defined nowhere.
        metrics = dict.fromkeys(metrics, np.nan)
    if truth is not None:
        error = pieces - truth
        metrics |= {"max_error": largest(error), "rms_error": _root_mean_square(error)}
    return metrics


def largest(error: Piecewise) -> float:
    """Return the largest absolute value of the pieces."""
    return float(np.max(np.abs(error.range)))


def misses_and_overshoot(data: CurveData, pieces: Piecewise) -> tuple[float, float, float]:
    """Return the largest miss, the RMS miss and the overshoot of the pieces.

    A miss is the vertical distance from a data point to the curve. The overshoot is how far the
    curve leaves the data's range of y.
    """
    samples = data.drawn_points
    misses = pieces(samples.x) - samples.y
    # At a corner or a jump, the data have two points at the same x. Measure the miss of the first
    # point from the end of the piece on its left.
    repeats = np.flatnonzero(samples.x[1:] == samples.x[:-1])
    if repeats.size and pieces.size:
        before = np.minimum(pieces.breaks.searchsorted(samples.x[repeats]), pieces.size) - 1
        if data.period is None:  # Only in periodic data may index -1 pick the last piece.
            before = np.maximum(before, 0)
        misses[repeats] = pieces.ends[before] - samples.y[repeats]
        # A point with a gap on both sides has no curve through it, so it has no miss.
        lone = data.working.lone_points - data.working.x.searchsorted(samples.x[0])
        misses[np.intersect1d(lone, [repeats, repeats + 1])] = np.nan
    largest_miss, rms_miss = error_sizes(data, misses)
    return largest_miss, rms_miss, _overshoot(samples, pieces, _rounding(samples))


def _overshoot(samples: Samples, pieces: Piecewise, noise: float) -> float:
    overshoot = samples.overshoot(pieces.range)
    return overshoot if overshoot > noise else 0.0


def error_sizes(data: CurveData, errors: Floats) -> tuple[float, float]:
    """Return the largest absolute value and the RMS of `errors`, ignoring NaN.

    There is one error for each of the `drawn_points`. Those within rounding count as 0.
    """
    x, y = data.drawn_points.x, data.drawn_points.y
    counted = ~np.isnan(errors)
    # Count each data point once. A corner is stored twice, with a gap between, and the last point
    # of a period repeats the first.
    counted[2:] &= ~((x[2:] == x[:-2]) & (y[2:] == y[:-2]) & counted[:-2])
    if data.period is not None:
        counted &= x < data.samples.x[0] + data.period
    sizes = np.abs(errors[counted])
    sizes[sizes <= _rounding(data.working)] = 0
    if sizes.size:
        rms = float(np.hypot.reduce(sizes) / sizes.size**0.5)
    else:
        rms = np.nan
    return finite_range(sizes)[1], rms


def _rounding(samples: Samples) -> float:
    """Return the size up to which an error in y counts as rounding, and not as a miss."""
    least, most = samples.y_range
    return _ROUNDINGS * EPS * max(-least, most)


def _fit_error(samples: Samples) -> float:
    """Return a bound on the distance between a plain function and the pieces fitted to it.

    It allows for the error of the fit, and for the rounding of x.
    """
    chords = polyline(samples)
    rounding = np.nanmax(rounding_of(chords.breaks, chords.coefficients), initial=0)
    return float(FIT_ERROR * np.abs(samples.y_range).max() + _ROUNDINGS * rounding)


def _ripple(samples: Samples, pieces: Piecewise, fit_error: float | None = None) -> float:
    """Return the curve's largest fall where the data rise, or its largest rise where they fall.

    Data intervals beside a peak or a trough of the data are ignored. The result is 0 if every such
    fall or rise is within rounding error, or within `fit_error` if that is given.
    """
    # An interval counts as rising if the data fall neither in it nor in its two neighbours. Falling
    # is defined likewise, so a plateau counts as both.
    rise = np.pad(np.nan_to_num(np.diff(samples.y)), 1)
    around = np.stack([rise[:-2], rise[1:-1], rise[2:]])
    rising = (around >= 0).all(0) & samples.joined
    falling = (around <= 0).all(0) & samples.joined

    # Cut the curve at the data points, and take its values at the ends of its monotone parts.
    pieces = pieces.on(np.union1d(pieces.breaks, samples.x))
    interval = np.searchsorted(samples.x, pieces.breaks[:-1], side="right") - 1
    coefficients = pieces.coefficients
    values = polynomials.evaluate(coefficients, polynomials.monotone_splits(coefficients))
    # Include the value at the end of the previous piece, so that a jump of the curve counts too.
    before = np.concatenate([values[0, :1], values[-1, :-1]])
    if fit_error is None:
        noise = _ROUNDINGS * rounding_of(pieces.breaks, coefficients)
    else:
        # The output of an ODE solver jumps slightly between its steps, and the fit has very short
        # pieces there. Allow those pieces a small extra move against the direction of the data.
        is_short = np.diff(pieces.breaks) < _SOLVER_JUMP * np.ptp(samples.x)
        noise = fit_error + np.where(is_short, _SOLVER_JUMP * np.ptp(samples.y_range), 0)
    # A jump that is in the data does not count against the curve.
    at_corner = np.isin(pieces.breaks[:-1], samples.x[1:][np.diff(samples.x) == 0])
    before[at_corner & (np.abs(before - values[0]) > noise)] = np.nan
    levels = np.vstack([before, values])
    return max(
        _largest_fall(levels, rising[interval], noise),
        _largest_fall(-levels, falling[interval], noise),
    )


def _largest_fall(levels: Floats, is_counted: Bools, noise: Floats | float) -> float:
    """Return the curve's largest fall within any stretch of adjacent pieces that are counted.

    The result is 0 if no fall from one level to the next exceeds `noise`.

    `levels` has a column for each piece. Row 0 is the value at the end of the previous piece. The
    other rows are the values at the piece's ends and extrema, in the order of x. A NaN in row 0
    marks a gap or a jump in the data, and starts a new stretch.
    """
    if not ((np.diff(levels, axis=0) < -noise) & is_counted).any():
        return 0.0
    stretch = np.cumsum(~is_counted | np.isnan(levels[0]))
    is_kept = (is_counted & ~np.isnan(levels)).T
    in_order = levels.T[is_kept]
    # Take a running maximum that restarts in each stretch. NumPy orders complex numbers by their
    # real parts first, so the stretch's number is the real part and the value the imaginary part.
    highest = np.maximum.accumulate(stretch.repeat(is_kept.sum(axis=1)) + 1j * in_order).imag
    return float((highest - in_order).max())


def _inflections(samples: Samples, pieces: Piecewise) -> int:
    """Count the sign changes of the second derivative within each run of the data.

    A straight stretch between two opposite bends counts as one change.
    """
    first = polynomials.differentiate(pieces.coefficients)
    second = polynomials.differentiate(first)
    # Sample the second derivative once in each part where the first is monotone, since its sign
    # cannot change within such a part.
    splits = polynomials.monotone_splits(first)
    values = polynomials.evaluate(second, (splits[:-1] + splits[1:]) / 2)
    clear = np.abs(values) > _ROUNDINGS * rounding_of(pieces.breaks, pieces.coefficients)
    return _sign_changes(samples, pieces, values, clear & (pieces.degrees > 1))


def _curvature_metrics(samples: Samples, second: Derivative | None) -> tuple[float, float]:
    """Return the number of inflections and the bending energy, from the second derivative.

    Both are NaN if `second` is None.
    """
    if second is None:
        return np.nan, np.nan
    pieces = second.pieces
    # Evaluate each piece at its ends and extrema. It is monotone between those places, so their
    # values show every sign that it takes.
    splits = np.array([[0.0], [1.0]])
    if len(pieces.coefficients) > 2:
        splits = polynomials.monotone_splits(pieces.coefficients)
    values = polynomials.evaluate(pieces.coefficients, splits)
    clear = np.abs(values) > second.noise((pieces.breaks[:-1] + pieces.breaks[1:]) / 2)
    present = pieces.degrees > 0
    with np.errstate(over="ignore", invalid="ignore"):
        squares = polynomials.mean_square(pieces.coefficients)
        energy = float(squares[present] @ np.diff(pieces.breaks)[present])
    return _sign_changes(samples, pieces, values, clear), energy


def _sign_changes(samples: Samples, pieces: Piecewise, values: Floats, clear: Bools) -> int:
    """Count how often `values` change sign, except across a gap, a corner or a jump of the data.

    `values` has a column for each piece, in the order of x. Only the values where `clear` is True
    are used; the others are too small to tell from noise.
    """
    signs = np.sign(values.T[clear.T])

    # A run ends at a gap, and at a corner or a jump that lies between two pieces.
    corners = samples.x[1:][np.diff(samples.x) == 0]
    run = np.cumsum((pieces.degrees == 0) | np.isin(pieces.breaks[:-1], corners))
    run = run.repeat(clear.sum(axis=0))
    return int(np.count_nonzero((signs[1:] != signs[:-1]) & (run[1:] == run[:-1])))


def _bending_energy(pieces: Piecewise) -> float:
    """Return the integral of S″². On a piece of width w, S″ = (d²S/dt²) / w², and dx = w dt."""
    bent = pieces.degrees > 1
    second = polynomials.differentiate(polynomials.differentiate(pieces.coefficients[:, bent]))
    width = np.diff(pieces.breaks)[bent]
    with np.errstate(over="ignore", invalid="ignore"):
        return float(polynomials.mean_square(second / width / np.sqrt(width)).sum())


def _root_mean_square(pieces: Piecewise) -> float:
    present = pieces.degrees > 0
    if not present.any():
        return np.nan
    # Scale the coefficients so that the squares of huge values stay finite. The scale is a power of
    # two, which adds no rounding error.
    _, exponent = np.frexp(largest(pieces))
    squares = polynomials.mean_square(np.ldexp(pieces.coefficients[:, present], -exponent))
    mean = np.average(squares, weights=np.diff(pieces.breaks)[present])
    return float(np.ldexp(np.sqrt(mean), exponent))
