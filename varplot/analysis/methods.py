"""The reconstructions that `compare` knows and the user's truth, each as a piecewise polynomial."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from varplot.core.arrays import Floats
from varplot.core.build import build_curves, with_pieces
from varplot.core.curve import Curve, is_ready, unwrapped
from varplot.core.curve_data import CurveData
from varplot.core.data.log_space import Space
from varplot.core.data.samples import Samples
from varplot.core.optional import require
from varplot.core.options import RULE_NAMES, THROUGH, reader_beside
from varplot.core.poly.approximation import approximate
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
_FIRST_PIECES = 512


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


def can_be_rebuilt(method: object) -> bool:
    """Whether it is a name or a factory, rather than knots or a curve for one set of points."""
    return isinstance(method, str) or (callable(method) and not is_ready(method))


def reconstruct(data: CurveData, label: str, method: object) -> Piecewise:
    """Apply one method to the points of `data`. The result lies in its space."""
    # The slopes are already among the points, where only "through" reads them.
    options = replace(data.options, slopes=None)
    try:
        if isinstance(method, Curve) or is_spline(method):
            return _ready(data.samples, data.space, method)
        if isinstance(method, str) and method not in RULE_NAMES:
            return replace(data, pieces=_by_name(data.working, method)).drawn()
        if callable(method):
            return replace(data, pieces=_run_by_run(data.working, method, fewest=2)).drawn()
        if not isinstance(method, str):
            options = options.with_knots(method, reader_beside(data.samples.x_unit))
            (curve,) = build_curves([data.samples], options)
            return curve.drawn()
        # "through" misses no point, so a tolerance does not apply to it.
        tolerance = None if method == THROUGH else options.tolerance
        options = replace(options, knots=method, tolerance=tolerance)
        (curve,) = with_pieces([replace(data, options=options)])
        return curve.drawn()
    except ValueError as error:
        raise ValueError(f"methods[{label!r}]: {error}") from error


def _ready(samples: Samples, space: Space, method: object) -> Piecewise:
    """A curve or spline of the data's own numbers, brought into `space`."""
    source = method._data if isinstance(method, Curve) else method
    x = samples.x[samples.x > 0] if space.log_x else samples.x
    is_cycle = isinstance(source, CurveData) and source.period is not None
    # A cycle is drawn over its own period, which ends beyond the last point.
    reach = np.array([-np.inf, np.inf]) if is_cycle else x[[0, -1]]
    pieces, _ = in_space_of(samples, space, source, reach)
    return pieces


def _by_name(samples: Samples, name: str) -> Piecewise:
    if name == "linear":
        return polyline(samples)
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


def _made(fitted: object) -> object:
    if not (isinstance(fitted, Curve) or is_spline(fitted)):
        raise ValueError(
            f"a factory must return a Curve, a spline or a polynomial, not {type(fitted).__name__}"
        )
    return fitted


def _run_by_run(
    samples: Samples, factory: Callable[[Floats, Floats], object], fewest: int
) -> Piecewise:
    """Fit each run of the data on its own, since SciPy takes no gaps."""
    runs = []
    for start, stop in zip(*samples.runs, strict=True):
        x, y = samples.x[start:stop].copy(), samples.y[start:stop].copy()
        if x.size >= fewest:
            fitted = _ready(Samples(x, y), Space(), _made(factory(x, y)))
            runs.append(fitted.between(samples.x[start], samples.x[stop - 1]))
        elif x.size == 2:
            runs.append(polyline(Samples(x, y)))
    return Piecewise.merged(runs)


def approximate_truth(
    truth: object, breaks: Floats, orders: set[int], space: Space
) -> dict[int, Piecewise]:
    """Fit those of `orders` that `truth` gives: None, f, or up to three of f, f′ and f″.

    `breaks` and f are in `space`; the derivatives are the true ones, along its x.
    """
    if truth is None:
        return {}
    truth = unwrapped("truth", truth)
    functions: Any = [truth] if callable(truth) else truth
    is_short_list = isinstance(functions, list | tuple) and 1 <= len(functions) <= 3
    if not (is_short_list and all(one is None or callable(one) for one in functions)):
        raise TypeError("truth must be a function, or a tuple of it and its first two derivatives")
    return {
        nu: _approximated(function, breaks, space._replace(log_y=space.log_y and not nu))
        for nu, function in enumerate(functions)
        if function is not None and nu in orders
    }


def _approximated(
    function: Callable[[Floats], ArrayLike], breaks: Floats, space: Space
) -> Piecewise:
    breaks = np.union1d(breaks, np.linspace(breaks[0], breaks[-1], _FIRST_PIECES))
    return approximate(
        lambda u: space.of_y(sample_truth(function, space.x_from(u))),
        breaks,
        np.full(breaks.size - 1, 3),
    )


def sample_truth(function: Callable[[Floats], ArrayLike], x: Floats) -> Floats:
    """The function's values, checked; NaN where they are not finite."""
    with np.errstate(all="ignore"):
        try:
            values = np.asarray(function(x.ravel()))
        except (TypeError, ValueError):  # It takes one number at a time, as math.sin does.
            values = np.vectorize(function, otypes=[float])(x.ravel())
    if values.dtype.kind not in "fiub" or values.shape not in ((), (x.size,)):
        raise ValueError(
            f"truth must give one real number for each x, but gave {values.dtype} "
            f"of shape {values.shape} for {x.size} points"
        )
    finite = np.where(np.isfinite(values), values, np.nan)
    return np.broadcast_to(finite, (x.size,)).reshape(x.shape)
