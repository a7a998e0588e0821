"""The methods that `compare` takes, each turned into a piecewise polynomial."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from varplot.analysis.factories import is_factory
from varplot.analysis.functions import Function, approximate_method, in_space
from varplot.core.arrays import Floats
from varplot.core.build import build_curves, with_pieces
from varplot.core.curve import Curve, is_ready, unwrapped
from varplot.core.curve_data import CurveData
from varplot.core.data.log_space import Space
from varplot.core.data.samples import Samples
from varplot.core.optional import require
from varplot.core.options import RULE_NAMES, THROUGH, reader_beside
from varplot.core.poly.hermite import polyline
from varplot.core.poly.piecewise import Piecewise
from varplot.core.poly.scipy_splines import is_spline
from varplot.core.queries import in_space_of

DEFAULT_METHODS = ("midpoint", "pchip", "akima", "cubic")
_SCIPY: dict[str, tuple[str, dict[str, str]]] = {
    "pchip": ("PchipInterpolator", {}),
    "akima": ("Akima1DInterpolator", {}),
    "makima": ("Akima1DInterpolator", {"method": "makima"}),
    "cubic": ("CubicSpline", {}),
}
# A cycle is continued for so many points that even a global spline no longer feels its ends.
POINTS_BEYOND = 40
NAMES = (*RULE_NAMES, "linear", *_SCIPY, "smoothing")
_FEWEST_TO_SMOOTH = 5


def labelled(methods: Any) -> dict[str, Any]:
    """`methods` as a mapping from label to method."""
    if methods is None:
        methods = DEFAULT_METHODS
    if isinstance(methods, Mapping):
        pairs = [
            (str(label), unwrapped(f"methods[{label!r}]", method))
            for label, method in methods.items()
        ]
    else:
        if np.iterable(methods) and not isinstance(methods, str):
            names = list(methods)
        else:
            names = [methods]
        for position, name in enumerate(names):
            if not isinstance(name, str):
                raise TypeError(
                    f"methods[{position}] is a {type(name).__name__}, but a list holds only "
                    "names; use a mapping from label to method"
                )
        pairs = [(name, name) for name in names]
    if not pairs:
        raise ValueError("methods is empty")
    label, count = Counter(label for label, _ in pairs).most_common(1)[0]
    if count > 1:
        raise ValueError(f"methods holds {label!r} more than once")
    return dict(pairs)


@dataclass(frozen=True)
class Factory:
    """A callable that is known to take x and y, and to `build` a method's curve from them."""

    build: Callable[[Floats, Floats], object]


def classified(samples: Samples, method: Any) -> Any:
    """The method as a `Factory` if it is one for these samples, and otherwise as it is."""
    if callable(method) and not is_ready(method) and is_factory(method, samples):
        return Factory(method)
    return method


def can_be_rebuilt(method: object) -> bool:
    """Whether a `classified` method can be applied to other points, as a name or a factory can."""
    return isinstance(method, str | Factory)


class Reconstruction(NamedTuple):
    """One method's curve on some points.

    The `pieces` of a plain function are only fitted to it, so their derivatives mean little. Such a
    method has `values`: the function's own at each point. A spline or a polynomial has none.
    """

    pieces: Piecewise
    values: Floats | None = None


def reconstruct(data: CurveData, label: str, method: object) -> Reconstruction:
    """Apply a `classified` method to `data`, in its space and over its `drawn_points`."""
    try:
        if isinstance(method, str) and method not in RULE_NAMES:
            return _as_drawn(data, _by_name(data.working, method))
        if isinstance(method, Factory):
            return _as_drawn(data, _run_by_run(data.working, method.build, fewest=2))
        if not (callable(method) or is_spline(method)):
            return Reconstruction(_with_knots(data, method))
        return _ready(data.samples, data.space, method, data.drawn_points.x)
    except ValueError as error:
        raise ValueError(f"methods[{label!r}]: {error}") from error
    except Exception as error:
        # The user's code has raised it, and may want to catch it by its type.
        error.args = (f"methods[{label!r}]: {error}", *error.args[1:])
        raise


def _with_knots(data: CurveData, knots: Any) -> Piecewise:
    """Our curve, with the knots of a rule or at given positions."""
    # The slopes are already among the points, where only "through" reads them.
    options = replace(data.options, slopes=None)
    if isinstance(knots, str):
        # "through" misses no point, so a tolerance does not apply to it.
        tolerance = None if knots == THROUGH else options.tolerance
        options = replace(options, knots=knots, tolerance=tolerance)
        (curve,) = with_pieces([replace(data, options=options)])
    else:
        options = options.with_knots(knots, reader_beside(data.samples.x_unit))
        (curve,) = build_curves([data.samples], options)
    return curve.drawn()


def _as_drawn(data: CurveData, whole: Reconstruction) -> Reconstruction:
    """Of a reconstruction on all the working points, the part that is drawn: one period."""
    pieces = replace(data, pieces=whole.pieces).drawn()
    if whole.values is None:
        return Reconstruction(pieces)
    return Reconstruction(pieces, whole.values[drawn_rows(data)])


def drawn_rows(data: CurveData) -> slice:
    """Where the `drawn_points` lie among the working points."""
    x = data.working.x
    drawn = data.drawn_points.x
    return slice(x.searchsorted(drawn[0]), x.searchsorted(drawn[-1], "right"))


def _ready(
    samples: Samples, space: Space, method: Any, working_x: Floats, share: float = 1.0
) -> Reconstruction:
    """A curve, a spline or a function of the data's own numbers, brought into `space`.

    A function is fitted over `working_x`, which span this `share` of the whole comparison.
    """
    x = samples.x[samples.x > 0] if space.log_x else samples.x
    if isinstance(method, np.poly1d):
        method = _as_series(method, x[0], max(x[-1], space.x_from(working_x)[-1]))
    if not (isinstance(method, Curve) or is_spline(method)):
        function = in_space("the function", _at_exact_points(method, x, space), space)
        return Reconstruction(approximate_method(function, working_x, share), function(working_x))

    source = method._data if isinstance(method, Curve) else method
    is_cycle = isinstance(source, CurveData) and source.period is not None
    # A cycle is drawn over its own period, which ends beyond the last point.
    reach = np.array([-np.inf, np.inf]) if is_cycle else x[[0, -1]]
    pieces, _ = in_space_of(samples, space, source, reach)
    return Reconstruction(pieces)


def _as_series(polynomial: np.poly1d, start: float, stop: float) -> Any:
    """The same polynomial over this range, in a basis that loses no digits there."""
    powers = np.polynomial.Polynomial(polynomial.coeffs[::-1])
    return powers.convert(domain=[start, stop], kind=np.polynomial.Chebyshev)


def _at_exact_points(function: Function, x: Floats, space: Space) -> Function:
    """The function, given a data point itself where the way back from a logarithm has rounded it.

    ``interp1d`` refuses an x just beyond its data, and a step function jumps at each point.
    """
    if not space.log_x:
        return function

    def snapped(t: Floats) -> ArrayLike:
        nearest = x[np.searchsorted((x[:-1] + x[1:]) / 2, t)]
        return function(np.where(np.isclose(t, nearest, rtol=1e-13, atol=0), nearest, t)[()])

    return snapped


def _by_name(samples: Samples, name: str) -> Reconstruction:
    if name == "linear":
        return Reconstruction(polyline(samples))
    if name not in NAMES:
        raise ValueError(f"unknown method {name!r}; the names are {', '.join(map(repr, NAMES))}")
    scipy = require("scipy.interpolate", "scipy", f"the method {name!r}")
    if name == "smoothing":
        if np.diff(samples.runs, axis=0).max(initial=0) < _FEWEST_TO_SMOOTH:
            raise ValueError(f"it needs at least {_FEWEST_TO_SMOOTH} points in a row")
        return _run_by_run(samples, partial(_smoothing_spline, scipy), fewest=3)
    class_name, options = _SCIPY[name]
    # Through two points each of these is the straight line, which not every SciPy gets right.
    return _run_by_run(samples, partial(getattr(scipy, class_name), **options), fewest=3)


def _smoothing_spline(scipy: Any, x: Floats, y: Floats) -> Any:
    """SciPy's, with the penalty that it chooses by generalised cross-validation."""
    if x.size < _FEWEST_TO_SMOOTH:  # The same spline with no penalty.
        return scipy.CubicSpline(x, y, bc_type="natural")
    # SciPy searches a fixed range of penalties, which suits only spacings of about this size.
    spacing = (x[-1] - x[0]) / (x.size - 1)
    if 0.01 <= spacing <= 1.5:
        return scipy.make_smoothing_spline(x, y)
    scaled = (x - x[0]) / spacing / 10
    spline = scipy.make_smoothing_spline(scaled, y)
    return scipy.BSpline(np.interp(spline.t, scaled, x), spline.c, spline.k)


def _run_by_run(
    samples: Samples, factory: Callable[[Floats, Floats], object], fewest: int
) -> Reconstruction:
    """Fit each run of the data on its own, since SciPy takes no gaps."""
    runs = []
    values = np.full(samples.x.size, np.nan)
    is_plain_function = False
    for start, stop in zip(*samples.runs, strict=True):
        run = Samples(samples.x[start:stop], samples.y[start:stop])
        if run.x.size >= fewest:
            made = factory(run.x.copy(), run.y.copy())
            if not (callable(made) or is_spline(made)):
                raise ValueError(
                    "a factory must return a function of x, such as a spline, "
                    f"not {type(made).__name__}"
                )
            share = (run.x[-1] - run.x[0]) / (samples.x[-1] - samples.x[0])
            fitted = _ready(run, Space(), made, run.x, share)
            runs.append(fitted.pieces.between(run.x[0], run.x[-1]))
            if fitted.values is not None:
                values[start:stop] = fitted.values
                is_plain_function = True
        elif run.x.size == 2:
            runs.append(polyline(run))
    return Reconstruction(Piecewise.merged(runs), values if is_plain_function else None)
