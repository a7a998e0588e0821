"""Hold-out errors: how well a method predicts points that it was not shown.

This is tenfold cross-validation. In each run of points between gaps, the interior points are
numbered from 0. Fold k holds the points k, k + 10, k + 20 and so on. For each fold, the method is
built again without the fold's points, and its error is measured at those points.

So a method is built at most ten times. With ten interior points or fewer, each is left out alone.
"""

from dataclasses import replace

import numpy as np

from varplot.analysis.methods import can_be_rebuilt, drawn_rows, reconstruct
from varplot.core.arrays import Floats, Ints
from varplot.core.curve import Curve
from varplot.core.curve_data import CurveData

_FOLDS = 10


def holdout_errors(data: CurveData, label: str, method: object) -> Floats:
    """Return the predicted y minus the actual y at each of the data's `drawn_points`.

    The error is NaN at a point that is never left out, and everywhere if the method cannot be built
    again on fewer points.
    """
    working = data.working
    drawn = data.drawn_points
    errors = np.full(working.x.size, np.nan)
    own = drawn_rows(data)
    if isinstance(method, Curve) and _has_the_same_points(method._data, data):
        options = method._data.options
        data = replace(data, options=replace(data.options, tolerance=options.tolerance))
        method = options.rule
    if not can_be_rebuilt(method):
        return errors[own]
    folds = _folds(data)
    for fold in np.unique(folds[folds >= 0]):
        hidden = folds == fold
        shown = working.take(~hidden)
        try:
            pieces = reconstruct(replace(data, working=shown), label, method).pieces
        except ValueError:  # Too few points are left for this method.
            return np.full(drawn.x.size, np.nan)
        errors[hidden] = pieces(working.x[hidden]) - working.y[hidden]
    return errors[own]


def _has_the_same_points(curve: CurveData, data: CurveData) -> bool:
    first, second = curve.drawn_points, data.drawn_points
    same = np.array_equal([first.x, first.y], [second.x, second.y], equal_nan=True)
    return same and first.slopes is None and second.slopes is None


def _folds(data: CurveData) -> Ints:
    """Return the number of the fold of each working point, or -1 if it is never left out."""
    working = data.working
    interior = np.concatenate([[False], working.joined[:-1] & working.joined[1:], [False]])
    first = 0
    stop = working.x.size
    if data.period is not None:
        first, stop = working.x.searchsorted(data.samples.x[0] + np.array([0, data.period]))
    interior = interior[first:stop]
    # Number the interior points, and start again from 0 in each run.
    counted = np.cumsum(interior)
    in_earlier_runs = np.maximum.accumulate(np.where(interior, 0, counted))
    number = counted - in_earlier_runs - 1
    folds = np.where(interior, number % _FOLDS, -1)
    # In periodic data, the copies of a point in other periods are left out together with it.
    return np.asarray(folds[(np.arange(working.x.size) - first) % folds.size])
