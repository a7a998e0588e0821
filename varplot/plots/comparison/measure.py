"""`metrics`: the numbers of a comparison, without its figure."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from varplot.analysis.functions import approximate_truth
from varplot.analysis.holdout import holdout_errors
from varplot.analysis.methods import (
    POINTS_BEYOND,
    Reconstruction,
    classified,
    labelled,
    reconstruct,
    true_derivative,
)
from varplot.analysis.metrics import Metrics, error_sizes, measure
from varplot.core.arrays import Floats
from varplot.core.build import place_points, samples_of
from varplot.core.curve_data import CurveData
from varplot.core.data.inputs import check_choice
from varplot.core.options import THROUGH, CurveOptions, Repeated, SpaceName, as_slopes
from varplot.core.poly.piecewise import Piecewise
from varplot.plots.axis.converters import Converters


class Reconstructions(NamedTuple):
    """The data of a comparison, and the curve that each method gives for them.

    `points` are the data. `methods` and `results` map each label to its method and its curve.
    `truths` has the pieces fitted to the true function (key 0) and its derivatives (keys 1 and 2).
    """

    points: CurveData
    methods: dict[str, Any]
    results: dict[str, Reconstruction]
    truths: dict[int, Piecewise]

    @classmethod
    def of(
        cls,
        x: object,
        y: object,
        methods: dict[str, Any],
        truth: object,
        options: CurveOptions,
        converters: Converters,
        orders: Sequence[int] = (),
        measured: bool = True,
    ) -> "Reconstructions":
        """Check the data and the `options`, and build the curve of every method.

        `orders` are the derivatives that will be drawn. Pass ``measured=False`` if `metrics` will
        not be called: that saves computing the second derivative of each plain function.
        """
        xs, ys = converters.read(x, y, options)
        if ys.unit.kind == "labels":
            raise ValueError("y must hold numbers to be measured, but it holds text")
        slopes = as_slopes(options.slopes)
        options = replace(options, slopes=None).checked(converters.x.read_positions)
        options = replace(options, slopes=slopes)
        names = [method for method in methods.values() if isinstance(method, str)]
        if slopes is not None and THROUGH not in names:
            raise ValueError('slopes are for the method "through", which is not among the methods')
        (samples,) = samples_of(xs, [ys], options)
        points = place_points(samples, options, beyond=POINTS_BEYOND)
        points.drawn_points.require(2)
        methods = {label: classified(points.working, label, how) for label, how in methods.items()}
        needed = {2} if measured else set()
        # In log space, the chain rule needs the first derivative in order to give the second.
        if 1 in orders or (2 in orders and any(points.space)):
            needed.add(1)
        results = {label: reconstruct(points, label, how, needed) for label, how in methods.items()}
        truths = approximate_truth(truth, points, points.drawn_points.x, {0, *orders})
        return cls(points, methods, results, truths)

    @property
    def curves(self) -> dict[str, Piecewise]:
        return {label: result.pieces for label, result in self.results.items()}

    def derivatives(self, nu: int) -> dict[str, Piecewise | None]:
        """Return each method's derivative `nu` by label, or None for one that cannot be found."""
        space = self.points.space
        return {
            label: true_derivative(label, result, space, nu)
            for label, result in self.results.items()
        }

    def holdout_errors(self) -> dict[str, Floats]:
        return {
            label: holdout_errors(self.points, label, how) for label, how in self.methods.items()
        }

    def metrics(self, holdout: dict[str, Floats], ripple: bool) -> Metrics:
        truth = self.truths.get(0)
        measured = {
            label: measure(self.points, result, truth, ripple)
            for label, result in self.results.items()
        }
        for label, errors in holdout.items():
            largest, rms = error_sizes(self.points, errors)
            measured[label] |= {"holdout_rms": rms, "holdout_max": largest}
        return Metrics(measured)


def metrics(
    x: Any,
    y: Any,
    methods: Sequence[str] | Mapping[str, Any] | None = None,
    truth: Any = None,
    holdout: bool = False,
    *,
    ripple: bool = False,
    tolerance: float | None = None,
    space: SpaceName | None = None,
    period: Any = None,
    repeated: Repeated = "error",
    max_gap: Any = None,
    corners: ArrayLike | None = None,
    slopes: ArrayLike | None = None,
) -> Metrics:
    """Measure several interpolation and smoothing methods on the same data, with no figure.

    Parameters
    ----------
    x, y, methods, truth, holdout, ripple
        As for `compare`.
    tolerance, space, period, repeated, max_gap, corners, slopes
        As for `compare`.

    Returns
    -------
    Table
        The ``metrics`` that `compare` gives. ``table[label][name]`` reads one value.

    Examples
    --------
    >>> import varplot as vp
    >>> vp.metrics(*vp.datasets.akima(), ["shape", "cubic"])["shape"]["overshoot"]
    0.0
    """
    check_choice("holdout", holdout, (False, True))
    check_choice("ripple", ripple, (False, True))
    options = CurveOptions(
        knots=None,
        tolerance=tolerance,
        space=space,
        period=period,
        repeated=repeated,
        max_gap=max_gap,
        corners=corners,
        slopes=slopes,
    )
    found = Reconstructions.of(x, y, labelled(methods), truth, options, Converters(None))
    return found.metrics(found.holdout_errors() if holdout else {}, ripple)
