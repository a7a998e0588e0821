"""`compare`: several reconstructions of one data set, drawn and measured."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike, NDArray

from varplot.analysis.methods import labelled
from varplot.analysis.metrics import Metrics
from varplot.core.arrays import Floats
from varplot.core.data.inputs import check_choice
from varplot.core.data.log_space import Space
from varplot.core.data.samples import Samples
from varplot.core.options import CurveOptions, Repeated, SpaceName
from varplot.core.poly.hermite import polyline
from varplot.core.poly.piecewise import Piecewise
from varplot.plots.axis.converters import Converters
from varplot.plots.axis.formatting import legend_above, set_scales, shorten_date_ticks
from varplot.plots.axis.text import enlarge_primes, make_literal
from varplot.plots.comparison.grid import given_axes, make_axes, make_room
from varplot.plots.comparison.measure import Reconstructions
from varplot.plots.comparison.rows import OPACITY, Row, draw_row, draw_values
from varplot.plots.comparison.zoom import add_inset, checked_zoom, thin_ticks
from varplot.render.artists.line import CurveLine
from varplot.render.artists.line_contents import LineData
from varplot.render.coordinates import AxisTransform, Coordinates, Geometry
from varplot.render.style.legend_keys import offer_keys
from varplot.render.style.palette import neutral_color

_ROW_ORDERS = {"residual": 0, "first": 1, "second": 2, "holdout": 0}


@dataclass(frozen=True, eq=False)
class Comparison:
    """What `compare` returns.

    Attributes
    ----------
    figure : matplotlib.figure.Figure
        The figure, also when the comparison is in a SubFigure of it.
    axes : numpy.ndarray of matplotlib.axes.Axes
        Shape ``(1 + len(rows), panels)``; overlaid, there is one panel.
    metrics : Table
        ``metrics[label][name]``, for the names ``max_miss``, ``rms_miss``, ``overshoot``,
        ``monotone``, ``inflections`` and ``bending_energy``; with a truth, ``max_error`` and
        ``rms_error``; and with `holdout`, ``holdout_rms`` and ``holdout_max``.
    """

    figure: Figure
    axes: NDArray[Any]
    metrics: Metrics

    def __repr__(self) -> str:
        return repr(self.metrics)

    def _repr_html_(self) -> str:
        return self.metrics._repr_html_()


def compare(
    x: Any,
    y: Any,
    methods: Sequence[str] | Mapping[str, Any] | None = None,
    *,
    truth: Any = None,
    holdout: bool = False,
    layout: Literal["overlay", "panels"] = "overlay",
    rows: str | Sequence[str] = (),
    zoom: Any = None,
    shade_overshoot: bool = False,
    legend: bool = True,
    tolerance: float | None = None,
    space: SpaceName | None = None,
    period: Any = None,
    repeated: Repeated = "error",
    max_gap: Any = None,
    corners: ArrayLike | None = None,
    slopes: ArrayLike | None = None,
    ax: Axes | Figure | SubFigure | Iterable[Axes] | None = None,
) -> Comparison:
    """Draw and measure several interpolation and smoothing methods on the same data.

    Parameters
    ----------
    x, y : array-like
        The data, as for `plot`. Dates, gaps and unsorted `x` work with every method.
    methods : list of str or mapping, default: "midpoint", "pchip", "akima" and "cubic"
        Names, or a mapping from label to a name, an array of knots, a `Curve`, a SciPy spline, a
        NumPy polynomial or a factory ``(x, y) -> spline``. The names are "midpoint", "shape",
        "quadratic", "through", "linear" and, with SciPy, "pchip", "akima", "makima", "cubic" and
        "smoothing", the smoothing spline for noisy data. Labels are plain text.
    truth : callable or tuple of callable, optional
        The true function, or ``(f, df, d2f)``. It is drawn, and errors are measured from it.
    holdout : bool, default: False
        Whether to measure each method at points that it was not shown, by tenfold cross-validation.
        This ranks the methods when there is no `truth`.
    layout : {"overlay", "panels"}, default: "overlay"
        All methods on one Axes, or a panel each with the others faint behind.
    rows : sequence of {"residual", "first", "second", "holdout"}, optional
        Rows to add below: each method less the truth, or less the data polyline if there is no
        truth; its first derivative; its second; its error at each held-out point.
    zoom : (left, right), optional
        A range of `x` to magnify in an inset.
    shade_overshoot : bool, default: False
        Whether to shade where a method leaves the data's range.
    legend : bool, default: True
        Whether to draw the legend. With False, a later ``fig.legend()`` lists each entry once for
        all comparisons in the figure.
    tolerance : float, optional
        As for `Curve`, for the methods "midpoint", "shape" and "quadratic".
    period : float or duration, optional
        As for `Curve`. Every method is given the data continued beyond both ends.
    space : {"linear", "logx", "logy", "loglog"}, optional
        Build and measure every method in this space, and set the scales to match. A factory is
        given the logarithms. Where y is logarithmic, residuals and metrics are in decades.
    repeated : {"error", "mean", "median", "jump"}, default: "error"
        As for `Curve`. Every row is marked, and the metrics are taken from the centres.
    max_gap, corners
        As for `Curve`, for every method that is built here.
    slopes : float or array-like, optional
        As for `Curve`, for the method "through".
    ax : Axes, array of Axes, Figure or SubFigure, optional
        Where to draw; a new figure by default.

    Returns
    -------
    Comparison
        The figure, its Axes and the metrics.

    Examples
    --------
    >>> import varplot as vp
    >>> result = vp.compare(*vp.datasets.akima(), ["shape", "cubic"], shade_overshoot=True)
    >>> result.metrics["shape"]["overshoot"], result.metrics["cubic"]["max_miss"]
    (0.0, 0.0)
    """
    check_choice("holdout", holdout, (False, True))
    check_choice("legend", legend, (False, True))
    check_choice("layout", layout, ("overlay", "panels"))
    names = [rows] if isinstance(rows, str) else list(rows)
    for name in names:
        check_choice("rows", name, _ROW_ORDERS)
    by_label = labelled(methods)
    focuses: list[str | None] = [*by_label] if layout == "panels" else [None]
    axes = given_axes(ax, 1 + len(names), len(focuses))
    options = CurveOptions(
        None, tolerance, space, period, repeated, max_gap=max_gap, corners=corners, slopes=slopes
    )
    converters = Converters(None if axes is None else axes[0, 0])
    orders = [_ROW_ORDERS[name] for name in names]
    found = Reconstructions.of(x, y, by_label, truth, options, converters, orders)
    points, _, curves, truths = found
    samples, working, coords = points.drawn_points, points.space, converters.coords(points)
    data, window = LineData(Geometry(Piecewise.empty(), coords=coords), built=points), None
    if zoom is not None:
        window = checked_zoom(zoom, converters.x.read("zoom", zoom), samples, working)
    values = Row(curves, coords, truths.get(0), strokes=points.strokes)
    errors = found.holdout_errors() if holdout or "holdout" in names else {}
    below = [_row(name, samples, working, values, truths, errors) for name in names]
    metrics = found.metrics(errors if holdout else {})
    shaded = [label for label in curves if shade_overshoot and metrics[label]["overshoot"] > 0]

    ours = axes is None
    if axes is None:
        axes = make_axes(
            ax if isinstance(ax, Figure | SubFigure) else None, 1 + len(names), len(focuses)
        )
    method_entries, other_entries = [], []
    for column, focus in zip(axes.T, focuses, strict=True):
        converters.commit(column[0])
        set_scales(column[0], working)
        entries = draw_values(column[0], values, focus, data, samples.y_range, shaded)
        count = len(curves) if focus is None else 1
        method_entries += entries[:count]
        other_entries = entries[count:]
        for lower, row in zip(column[1:], below, strict=True):
            converters.x.commit(lower.xaxis)
            set_scales(lower, working._replace(log_y=False))
            draw_row(lower, row, focus)
            if not ours or lower.get_subplotspec().is_first_col():
                enlarge_primes(lower.set_ylabel(row.label))
        if focus is not None:
            make_literal(column[0].set_title(focus, fontsize="medium"))
        shorten_date_ticks(column[-1])
    if window is not None:
        for top, focus in zip(axes[0], focuses, strict=True):
            inset = add_inset(top, window, samples, [*curves.values()], coords)
            converters.commit(inset)
            draw_values(inset, values, focus, data, samples.y_range, shaded)
            shorten_date_ticks(inset)
            thin_ticks(inset)
            if len(focuses) > 2:  # No room for numbers; the frame shows the range.
                inset.set(xticks=[], yticks=[])
    if legend:
        _add_legend(axes, method_entries + other_entries, ours)
    else:
        _leave_keys(axes, method_entries + other_entries)
    return Comparison(axes[0, 0].figure.figure, axes, metrics)


def _row(
    name: str,
    samples: Samples,
    space: Space,
    values: Row,
    truths: dict[int, Piecewise],
    holdout: dict[str, Floats],
) -> Row:
    nu, coords = _ROW_ORDERS[name], Coordinates(values.coords.u, AxisTransform())
    if nu:
        derivatives = {label: space.derivative(curve, nu) for label, curve in values.curves.items()}
        return Row(derivatives, coords, truths.get(nu), "$y" + "'" * nu + "$")
    unit = "\n(decades)" if space.log_y else ""
    if name == "holdout":
        errors = {label: samples.with_points(samples.x, y) for label, y in holdout.items()}
        lines = {label: polyline(points) for label, points in errors.items()}
        return Row(lines, coords, label="hold-out\nerror" + unit, zero_line=True, points=errors)
    reference = truths[0] if 0 in truths else polyline(samples)
    residuals = {label: curve - reference for label, curve in values.curves.items()}
    return Row(residuals, coords, label="residual" + unit, zero_line=True)


def _add_legend(axes: NDArray[Any], entries: list[tuple[Artist, str]], ours: bool) -> None:
    first: Axes = axes[0, 0]
    handles, labels = [handle for handle, _ in entries], [label for _, label in entries]
    parent = first.figure if ours or axes.shape[1] > 1 else first
    legend = legend_above(parent, handles, labels, make_literal)
    if ours:
        make_room(axes, legend.get_window_extent().height)
        first.figure.align_ylabels(list(axes.flat))


def _leave_keys(axes: NDArray[Any], entries: list[tuple[Artist, str]]) -> None:
    """Turn the entries into keys, which a figure's legend lists once for all its Axes."""
    looks = {}
    for handle, label in entries:
        if isinstance(handle, CurveLine):
            look = handle.proxy() if handle.is_stroked() else handle.markers_of("data").look()
        else:
            look = Line2D([], [], color=neutral_color(axes[0, 0]), alpha=OPACITY, linewidth=6)
        looks[label.replace("$", r"\$")] = look  # Labels are plain text.
    for ax in axes.flat:
        for line in ax.lines:
            if isinstance(line, CurveLine) and any(
                line.get_label() == label for _, label in entries
            ):
                line.set_label(f"_{line.get_label()}")
    for ax in axes[0]:
        next(line for line in reversed(ax.lines) if isinstance(line, CurveLine)).other_keys = looks
        offer_keys(ax)
