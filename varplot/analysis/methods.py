"""The methods that `compare` takes, each turned into a piecewise polynomial."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from varplot.analysis.differentiation import Derivative
from varplot.analysis.factories import HOW_TO_WRITE, is_factory
from varplot.analysis.functions import (
    TOO_LARGE,
    PlainFunction,
    as_derivative,
    check_size,
    with_derivatives,
)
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
# Periodic data are continued by this many points at each end. That is enough for the end conditions
# of a global spline to have no effect within the period.
POINTS_BEYOND = 40
NAMES = (*RULE_NAMES, "linear", *_SCIPY, "smoothing")
_FEWEST_TO_SMOOTH = 5


def labelled(methods: Any) -> dict[str, Any]:
    """Return the argument `methods` as a dict from label to method; the defaults for None."""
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
    """A method that is known to be a factory: ``build(x, y)`` returns its curve for those data."""

    build: Callable[[Floats, Floats], object]


def classified(samples: Samples, label: str, method: Any) -> Any:
    """Return the method wrapped in a `Factory` if it is a factory, and otherwise unchanged.

    If the method's signature does not show whether it is a factory, it is called on `samples` to
    find out.
    """
    with _named_in_errors(label):
        if callable(method) and not is_ready(method) and is_factory(method, samples):
            return Factory(method)
    return method


def can_be_rebuilt(method: object) -> bool:
    """Return whether the method can be fitted to other points, as a name or a `Factory` can."""
    return isinstance(method, str | Factory)


class Reconstruction(NamedTuple):
    """One method's curve, as polynomial `pieces`.

    A plain function has no coefficients, so its `pieces` are only a fit. It therefore also has
    `values`, its exact results at the data points, and `derivatives` by order. A derivative that
    could not be found reliably is None. For a spline or a polynomial, only `pieces` is set.
    """

    pieces: Piecewise
    values: Floats | None = None
    derivatives: Mapping[int, Derivative | None] = {}


def reconstruct(
    data: CurveData, label: str, method: object, orders: Collection[int] = ()
) -> Reconstruction:
    """Return the curve of a method on `data`, in working coordinates.

    `method` has been through `classified`, which wraps factories. If the curve is a plain function,
    with no coefficients to read, its derivatives of the given `orders` are computed too.
    """
    with _named_in_errors(label):
        if isinstance(method, str) and method not in RULE_NAMES:
            result = _as_drawn(data, _by_name(data.working, method))
        elif isinstance(method, Factory):
            result = _as_drawn(data, _run_by_run(data.working, method.build, 2, orders))
        elif _is_curve_or_function(method):
            result = _ready(data.samples, data.space, method, data.drawn_points.x, orders)
        else:
            result = Reconstruction(_with_knots(data, method))
        check_size("the curve", data.space.y_from(np.array(result.pieces.range)))
    return result


def true_derivative(label: str, result: Reconstruction, space: Space, nu: int) -> Piecewise | None:
    """Return a method's dy/dx (`nu` = 1) or d²y/dx² (`nu` = 2), as pieces over the working x.

    The result is None for a plain function whose derivative cannot be found from its values.
    """
    with _named_in_errors(label):
        if result.values is None:
            derivative: Piecewise | None = space.derivative(result.pieces, nu)
        else:
            derivative = _derivative_of_function(result, space, nu)
        if derivative is not None:
            check_size("the derivative", derivative.range)
    return derivative


def _derivative_of_function(result: Reconstruction, space: Space, nu: int) -> Piecewise | None:
    highest = result.derivatives[nu]
    if highest is None:
        return None
    if not any(space):
        return highest.pieces
    first = result.derivatives[1]
    if first is None:
        return None
    in_space = [result.pieces, first.pieces, highest.pieces][: nu + 1]

    def by_chain_rule(u: Floats) -> Floats:
        return space.true_derivative(space.x_from(u), [pieces(u) for pieces in in_space])

    # Fit the result on the breaks of both derivatives. Those are close together already, so
    # ``most_pieces=0`` turns off further refinement.
    breaks = np.union1d(first.pieces.breaks, highest.pieces.breaks)
    with np.errstate(all="ignore"):
        return approximate(by_chain_rule, breaks, np.full(breaks.size - 1, 3), most_pieces=0)


@contextmanager
def _named_in_errors(label: str) -> Iterator[None]:
    """Put the method's label before the message of any error."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"methods[{label!r}]: {error}") from error
    except Exception as error:
        # The error comes from the user's code, so keep its type: the user may want to catch it.
        error.args = (f"methods[{label!r}]: {error}", *error.args[1:])
        raise


def _is_curve_or_function(method: object) -> bool:
    """Return whether the method is a curve, a spline, a function, or a tuple (f, df, d2f)."""
    return is_spline(method) or with_derivatives(method) is not None


def _with_knots(data: CurveData, knots: Any) -> Piecewise:
    """Return the pieces of varplot's own curve for `data`, with the given `knots`.

    `knots` is the name of a rule for placing knots, such as "midpoint", or an array of their x.
    """
    # Drop the option `slopes`, which only the rule "through" uses. That rule still finds the
    # slopes, since they are stored with the data points.
    options = replace(data.options, slopes=None)
    if isinstance(knots, str):
        # The rule "through" passes through every point, so a tolerance does not apply to it.
        tolerance = None if knots == THROUGH else options.tolerance
        options = replace(options, knots=knots, tolerance=tolerance)
        (curve,) = with_pieces([replace(data, options=options)])
    else:
        options = options.with_knots(knots, reader_beside(data.samples.x_unit))
        (curve,) = build_curves([data.samples], options)
    return curve.drawn()


def _as_drawn(data: CurveData, whole: Reconstruction) -> Reconstruction:
    """Return the reconstruction `whole`, cut down to the range of x that is drawn.

    Periodic data are fitted with extra points beyond both ends, but only one period is drawn.
    """
    pieces = replace(data, pieces=whole.pieces).drawn()
    if whole.values is None:
        return Reconstruction(pieces)
    start, stop = data.drawn_points.x[[0, -1]]
    derivatives = {
        nu: None if part is None else part._replace(pieces=part.pieces.between(start, stop))
        for nu, part in whole.derivatives.items()
    }
    return Reconstruction(pieces, whole.values[drawn_rows(data)], derivatives)


def drawn_rows(data: CurveData) -> slice:
    """Return the slice of ``data.working`` that holds the points of ``data.drawn_points``."""
    x = data.working.x
    drawn = data.drawn_points.x
    return slice(x.searchsorted(drawn[0]), x.searchsorted(drawn[-1], "right"))


def _ready(
    samples: Samples,
    space: Space,
    method: Any,
    working_x: Floats,
    orders: Collection[int],
    share: float = 1.0,
) -> Reconstruction:
    """Convert a curve, a spline or a function from data coordinates to pieces in `space`.

    A plain function is fitted over `working_x`, and its derivatives of the given `orders` are
    computed. `share` is the fraction of the comparison's whole x range that `working_x` spans.
    """
    x = samples.x[samples.x > 0] if space.log_x else samples.x
    functions = with_derivatives(method)
    if functions is not None:
        # If the method is a tuple (f, df, d2f), look at f alone. If f is a spline, its exact
        # derivatives are used and the rest of the tuple is ignored.
        method = unwrapped("the function", functions[0])
    if functions is None or is_spline(method) or isinstance(method, Curve | np.poly1d):
        try:
            with np.errstate(over="raise"):
                return Reconstruction(_from_coefficients(samples, space, method, x, working_x))
        except FloatingPointError:
            raise ValueError(f"the curve is {TOO_LARGE}") from None
    plain = PlainFunction.of(functions, space, working_x, x, share)
    return Reconstruction(plain.fit(), plain.values(), {nu: plain.derivative(nu) for nu in orders})


def _from_coefficients(
    samples: Samples, space: Space, method: Any, x: Floats, working_x: Floats
) -> Piecewise:
    """Return the pieces in `space` of a curve, a spline or a polynomial, for data at `x`."""
    if isinstance(method, np.poly1d):
        method = _as_series(method, x[0], max(x[-1], space.x_from(working_x)[-1]))
    source = method._data if isinstance(method, Curve) else method
    is_cycle = isinstance(source, CurveData) and source.period is not None
    # Take a periodic curve whole, since its period ends beyond the last data point. For any other
    # method, only the range of the data is needed.
    reach = np.array([-np.inf, np.inf]) if is_cycle else x[[0, -1]]
    pieces, _ = in_space_of(samples, space, source, reach)
    return pieces


def _as_series(polynomial: np.poly1d, start: float, stop: float) -> Any:
    """Return the polynomial as a Chebyshev series, which is accurate from `start` to `stop`."""
    powers = np.polynomial.Polynomial(polynomial.coeffs[::-1])
    return powers.convert(domain=[start, stop], kind=np.polynomial.Chebyshev)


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
    # Join a run of only two points by a straight line without calling SciPy. Each of these
    # interpolators should give that line, but some versions of SciPy get it wrong.
    return _run_by_run(samples, partial(getattr(scipy, class_name), **options), fewest=3)


def _smoothing_spline(scipy: Any, x: Floats, y: Floats) -> Any:
    """Return SciPy's smoothing spline, whose penalty is chosen by generalised cross-validation."""
    if x.size < _FEWEST_TO_SMOOTH:  # Too few to smooth, so use the spline with no penalty.
        return scipy.CubicSpline(x, y, bc_type="natural")
    # SciPy searches a fixed range of penalties, which suits a mean spacing of x from about 0.01 to
    # 1.5. For any other spacing, fit on a rescaled x and map the spline's knots back.
    spacing = (x[-1] - x[0]) / (x.size - 1)
    if 0.01 <= spacing <= 1.5:
        return scipy.make_smoothing_spline(x, y)
    scaled = (x - x[0]) / spacing / 10
    spline = scipy.make_smoothing_spline(scaled, y)
    return scipy.BSpline(np.interp(spline.t, scaled, x), spline.c, spline.k)


def _run_by_run(
    samples: Samples,
    factory: Callable[[Floats, Floats], object],
    fewest: int,
    orders: Collection[int] = (),
) -> Reconstruction:
    """Apply the factory to each run of points between gaps, and join the results.

    SciPy accepts no gaps. A run of fewer than `fewest` points is not given to the factory: two
    points are joined by a straight line, and a lone point is skipped.
    """
    runs = []
    values = np.full(samples.x.size, np.nan)
    for start, stop in zip(*samples.runs, strict=True):
        run = Samples(samples.x[start:stop], samples.y[start:stop])
        if run.x.size >= fewest:
            made = factory(run.x.copy(), run.y.copy())
            if not _is_curve_or_function(made):
                raise ValueError(
                    "a factory must return a function of x, such as a spline, "
                    f"not {type(made).__name__}; {HOW_TO_WRITE}"
                )
            share = (run.x[-1] - run.x[0]) / (samples.x[-1] - samples.x[0])
            fitted = _ready(run, Space(), made, run.x, orders, share)
            runs.append(fitted._replace(pieces=fitted.pieces.between(run.x[0], run.x[-1])))
            values[start:stop] = fitted.pieces(run.x) if fitted.values is None else fitted.values
        elif run.x.size == 2:
            runs.append(Reconstruction(polyline(run)))
    pieces = Piecewise.merged([run.pieces for run in runs])
    if all(run.values is None for run in runs):
        return Reconstruction(pieces)
    return Reconstruction(pieces, values, {nu: _merged_derivative(runs, nu) for nu in orders})


def _merged_derivative(runs: list[Reconstruction], nu: int) -> Derivative | None:
    """Return derivative `nu` over all runs, or None if that of any run is not confirmed."""
    parts = []
    for run in runs:
        if run.values is None:  # A factory may give a spline for some runs, such as short ones.
            part: Derivative | None = as_derivative(run.pieces.derivative(nu))
        else:
            part = run.derivatives[nu]
        if part is None:
            return None
        parts.append(part)
    return Derivative(
        Piecewise.merged([part.pieces for part in parts]),
        Piecewise.merged([part.noise for part in parts]),
    )
