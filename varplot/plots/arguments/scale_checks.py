"""The test for a curve that strays from its data on log axes or other scales."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis

from varplot.core.arrays import Floats, Ints, distinct, finite_range
from varplot.core.build import build_curves, samples_of
from varplot.core.curve_data import CurveData
from varplot.core.data.inputs import as_column
from varplot.core.data.log_space import Space
from varplot.core.options import THROUGH, CurveOptions
from varplot.plots.arguments.curve_checks import SAMPLE_SIZE, SHARES, wide_intervals
from varplot.render.paths.window import apply, unscaled

# A curve is visibly off if it strays by the fraction _OFF_LOG of the data's range. On a log axis,
# it must also stray by _DECADES decades.
_OFF_LOG = 0.04
_DECADES = 0.1
# At most this many curves of one plotting call get the slow test `about_scales`.
_MOST_TESTED = 8


class Siblings:
    """The curves of one plotting call, of which only the likeliest to stray get `about_scales`."""

    def __init__(self, curves: list[CurveData]) -> None:
        self._curves = curves if len(curves) > _MOST_TESTED else []
        # The scales for which the curves were last ranked, and the curves that were passed over.
        self._ranked: tuple[object, set[CurveData]] = (None, set())

    def passed_over(self, ax: Axes, swapped: bool) -> set[CurveData]:
        """Return the curves that need no test on the present scales of the Axes."""
        scales = ax.get_xscale(), ax.get_yscale()
        if self._curves and self._ranked[0] != scales:
            along, across = (ax.yaxis, ax.xaxis) if swapped else (ax.xaxis, ax.yaxis)
            order = np.argsort(_bends_of_chords(self._curves, along, across))
            self._ranked = scales, {self._curves[index] for index in order[:-_MOST_TESTED]}
        return self._ranked[1]


def _bends_of_chords(curves: list[CurveData], along: Axis, across: Axis) -> Floats:
    """Return, for each curve, how far the scales bend the straight lines between its points.

    This is a quick estimate of how far each curve strays. A value of 1 is just visible.
    """
    # Concatenate the points of all curves, with NaN between curves. Subsample long curves.
    rows = []
    for curve in curves:
        sample = slice(None, None, curve.points.x.size // SAMPLE_SIZE + 1)
        rows.append(np.array([curve.points.x[sample], curve.points.y[sample]]))
        rows.append(np.full((2, 2), np.nan))
    x, y = np.concatenate(rows, axis=1)
    starts = np.cumsum([0] + [row.shape[1] for row in rows])[:-1:2]

    # A line that is straight in data coordinates is bent on the page. For each interval, measure
    # how far it is from the straight line on the page, at the middle.
    u = _scaled(along, x)
    v = _scaled(across, y)
    with np.errstate(all="ignore"):
        share = (unscaled(along, (u[:-1] + u[1:]) / 2) - x[:-1]) / np.diff(x)
        halfway = _scaled(across, y[:-1] + share * np.diff(y))
        bends = np.fmax.reduceat(np.abs(halfway - (v[:-1] + v[1:]) / 2), starts)
        ranges = np.fmax.reduceat(v, starts) - np.fmin.reduceat(v, starts)
        return np.nan_to_num(bends / _least_visible(across, ranges, like_smooth=False))


def _could_be_built_in_scales(built: CurveData, along: Axis, across: Axis) -> bool:
    """Whether the curve could be rebuilt in the coordinates of these axes' scales.

    Dates, and the x of a periodic curve, can be used only on a linear scale.
    """
    x_is_fixed = bool(built.period) or built.samples.x_unit.kind == "dates"
    y_is_fixed = built.samples.y_unit.kind == "dates"
    if x_is_fixed and along.get_scale() != "linear":
        return False
    return not (y_is_fixed and across.get_scale() != "linear")


def _points_on_scale(built: CurveData, along: Axis) -> tuple[Floats, Floats]:
    """Return the x and y of those points whose x is in the domain of the axis' scale."""
    x, y = built.points.x, built.points.y
    if along.get_scale() not in ("log", "logit"):
        return x, y
    end = np.inf if along.get_scale() == "log" else 1
    shown = slice(x.searchsorted(0, "right"), x.searchsorted(end))
    return x[shown], y[shown]


def about_scales(built: CurveData, ax: Axes, swapped: bool) -> str | None:
    """Return a warning if the curve strays from its data because of the Axes' scales.

    Only the intervals that look widest on the page are examined. A reference curve is built there
    from the scaled data. Both curves are compared with the straight lines that join the points on
    the page. The warning is given if `built` is visibly further from them than the reference.
    """
    along, across = (ax.yaxis, ax.xaxis) if swapped else (ax.xaxis, ax.yaxis)
    if built.pieces.is_empty or not _could_be_built_in_scales(built, along, across):
        return None
    x, y = _points_on_scale(built, along)
    if x.size < 3:
        return None

    around = _around_widest_intervals(x, y, along, across)
    if not around.size:
        return None

    other_scales = {ax.get_xscale(), ax.get_yscale()} - {"linear", "log"}
    # On scales other than linear and log, the warning recommends `smooth`, which uses the "through"
    # rule. So if this curve uses that rule too, compare it directly with what `smooth` would draw.
    like_smooth = bool(other_scales) and built.options.rule == THROUGH
    near = distinct(around.ravel())
    options = CurveOptions(knots=THROUGH if like_smooth else "shape")
    try:
        u = as_column("x", _scaled(along, x[near]))
        v = as_column("y", _scaled(across, y[near]))
        (better,) = build_curves(samples_of(u, [v], options), options)
    except ValueError:
        return None  # The scale cannot tell these points apart.

    # Compare at nine places across each interval. The arrays have a row for each place.
    x_ends = x[around[:, 2:4]].T
    y_ends = y[around[:, 2:4]].T
    u0, u1 = _scaled(along, x_ends)
    v0, v1 = _scaled(across, y_ends)
    shares = np.linspace(0, 1, 9)[:, None]
    places = u0 + shares * (u1 - u0)
    in_scales = better(places)
    if like_smooth:
        expected = in_scales
    else:
        expected = v0 + shares * (v1 - v0)
    drawn = built(np.clip(unscaled(along, places), *x_ends))
    off = np.abs(_scaled(across, drawn) - expected)
    # Where the curve has left the domain of the scale, its error counts as infinite.
    off[np.isnan(off) & ~np.isnan(drawn)] = np.inf
    excess = off - np.abs(in_scales - expected)

    # Ignore finite errors inside an interval beside a peak or trough, where either curve is
    # plausible.
    rises = np.diff(y[around[:, 1:5]])
    turning = (rises > 0).any(axis=1) & (rises < 0).any(axis=1)
    excess[1:-1, turning] = np.where(np.isinf(excess[1:-1, turning]), np.inf, 0)
    _, worst = finite_range(excess.ravel())
    low, high = finite_range(_scaled(across, y))
    if worst > _least_visible(across, high - low, like_smooth) > 0:
        return _advice_on_scales(ax, other_scales)
    return None


def _around_widest_intervals(x: Floats, y: Floats, along: Axis, across: Axis) -> Ints:
    """Return the indices of six points around each interval that looks wide on the page.

    Each row holds the interval's two ends, and two more points on each side. The curve is local, so
    these determine it on that interval.
    """
    first, last = _scaled(along, x[[0, -1]])
    wide = wide_intervals(x, unscaled(along, first + SHARES * (last - first)))
    around = np.clip(wide[:, None] + np.arange(-2, 4), 0, x.size - 1)
    is_unseen = np.isnan(_scaled(along, x[around]) + _scaled(across, y[around]))
    return np.asarray(around[~is_unseen.any(axis=1)])


def _advice_on_scales(ax: Axes, other_scales: set[str]) -> str:
    if other_scales:
        where = f"this {min(other_scales)} scale"
        remedy = "draw it with ax.plot and call vp.smooth, which follows any scale, or pass"
    else:
        space = Space(ax.get_xscale() == "log", ax.get_yscale() == "log")
        where = "these log axes"
        remedy = f'pass space="{space.name}", or'
    return (
        f"the curve is built in linear space, and on {where} it strays from the data; "
        f'{remedy} space="linear" to accept this'
    )


def _least_visible(across: Axis, ranges: Floats | float, like_smooth: bool) -> Floats | float:
    """How far a curve must stray to deserve a warning, given its data's range in the scale."""
    share_of_range = _OFF_LOG * ranges
    if across.get_scale() in ("log", "symlog"):
        decade = np.ptp(_scaled(across, np.array([1e99, 1e100])))
        return np.asarray(np.maximum(share_of_range, _DECADES * decade))
    return share_of_range if like_smooth else 2 * share_of_range


def _scaled(axis: Axis, values: Floats) -> Floats:
    """Apply the scale of an Axis to the values; NaN for those outside its domain."""
    if axis.get_scale() in ("log", "logit"):
        top = np.inf if axis.get_scale() == "log" else 1
        values = np.where((values > 0) & (values < top), values, np.nan)
    scaled = apply(axis.get_transform(), values.ravel()).reshape(values.shape)
    return np.where(np.isfinite(scaled) & ~np.isnan(values), scaled, np.nan)
