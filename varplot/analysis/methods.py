"""The reconstructions that `compare` knows, each as a piecewise polynomial."""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from varplot.core import polynomials
from varplot.core.curve import Curve
from varplot.core.optional import require
from varplot.core.piecewise import Piecewise
from varplot.core.rules import RULES
from varplot.core.samples import Samples
from varplot.core.segments import polyline
from varplot.core.splines import from_spline, is_spline

DEFAULT_METHODS = ("midpoint", "pchip", "akima", "cubic")
_SCIPY: dict[str, tuple[str, dict[str, str]]] = {
    "pchip": ("PchipInterpolator", {}),
    "akima": ("Akima1DInterpolator", {}),
    "makima": ("Akima1DInterpolator", {"method": "makima"}),
    "cubic": ("CubicSpline", {}),
}
NAMES = (*RULES, "linear", *_SCIPY)


def labelled(methods: Any) -> dict[str, Any]:
    """`methods` as a mapping from label to method."""
    if methods is None:
        methods = DEFAULT_METHODS
    if isinstance(methods, Mapping):
        pairs = [(str(label), method) for label, method in methods.items()]
    else:
        names = (
            list(methods) if np.iterable(methods) and not isinstance(methods, str) else [methods]
        )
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


def reconstruct(samples: Samples, label: str, method: Any) -> Piecewise:
    """Apply one method to the prepared data."""
    try:
        if isinstance(method, str):
            return _by_name(samples, method)
        if isinstance(method, Curve) or is_spline(method):
            return _pieces_of(method)
        if callable(method):
            return _run_by_run(samples, method, fewest=2)
        return Curve._from_samples(samples, method, None)._pieces
    except ValueError as error:
        raise ValueError(f"methods[{label!r}]: {error}") from error


def _by_name(samples: Samples, name: str) -> Piecewise:
    if name in RULES:
        return Curve._from_samples(samples, name, None)._pieces
    if name == "linear":
        return polyline(samples)
    if name not in _SCIPY:
        raise ValueError(f"unknown method {name!r}; the names are {', '.join(map(repr, NAMES))}")
    scipy = require("scipy.interpolate", "scipy", f"the method {name!r}")
    class_name, options = _SCIPY[name]
    # Through two points each of these is the straight line, which not every SciPy gets right.
    return _run_by_run(samples, partial(getattr(scipy, class_name), **options), fewest=3)


def _pieces_of(fitted: Any) -> Piecewise:
    if isinstance(fitted, Curve):
        return fitted._pieces
    if is_spline(fitted):
        return from_spline(fitted)
    raise ValueError(
        f"a factory must return a Curve, PPoly, BPoly or BSpline, not {type(fitted).__name__}"
    )


def _run_by_run(samples: Samples, factory: Callable[..., Any], fewest: int) -> Piecewise:
    """Fit each run of the data on its own, since SciPy takes no gaps."""
    runs = []
    for start, stop in zip(*samples.runs, strict=True):
        x, y = samples.x[start:stop].copy(), samples.y[start:stop].copy()
        if x.size >= fewest:
            fitted = _pieces_of(factory(x, y))
            runs.append(fitted.between(samples.x[start], samples.x[stop - 1]))
        elif x.size == 2:
            runs.append(polyline(Samples(x, y)))
    runs = [run for run in runs if run.size]
    if not runs:
        return Piecewise.empty()
    order = max(len(run.coefficients) for run in runs)
    gap = np.full((order, 1), np.nan)
    return Piecewise.from_coefficients(
        np.concatenate([run.breaks for run in runs]),
        np.hstack([c for r in runs for c in (gap, polynomials.padded(r.coefficients, order))][1:]),
        np.concatenate([np.insert(run.degrees, 0, 0) for run in runs])[1:],
    )
