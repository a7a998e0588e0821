"""`compare`: several reconstructions of one data set, drawn and measured."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike, NDArray

from varplot.analysis.methods import labelled
from varplot.analysis.metrics import Metrics
from varplot.core.arrays import Floats
from varplot.core.curve_data import CurveData
from varplot.core.data.inputs import check_choice
from varplot.core.options import CurveOptions, Repeated, SpaceName
from varplot.core.poly.hermite import polyline
from varplot.core.poly.piecewise import Piecewise
from varplot.plots.arguments.warnings import Caller
from varplot.plots.axis.converters import Converters
from varplot.plots.axis.formatting import set_scales, shorten_date_ticks
from varplot.plots.axis.legends import StyleText
from varplot.plots.axis.text import derivative_label, label_styler
from varplot.plots.comparison.grid import given_axes, make_axes
from varplot.plots.comparison.legend import Scores, add_legend, check_legend_metric, leave_keys
from varplot.plots.comparison.measure import Reconstructions
from varplot.plots.comparison.rows import Drawn, Entry, Row, draw_row, draw_values
from varplot.plots.comparison.styles import Styles
from varplot.plots.comparison.zoom import add_inset, thin_ticks, zoom_window
from varplot.render.coordinates import AxisTransform, Coordinates

_ROW_ORDERS = {"residual": 0, "first": 1, "second": 2, "holdout": 0}
# This type holds ``derivatives[order][label]``: a method's derivative, or None if it is unknown.
_Derivatives = dict[int, dict[str, Piecewise | None]]


@dataclass(frozen=True, eq=False)
class Comparison:
    """What `compare` returns.

    Attributes
    ----------
    figure : matplotlib.figure.Figure
        The top-level figure, even if the comparison is drawn in a SubFigure.
    axes : numpy.ndarray of matplotlib.axes.Axes
        Shape ``(1 + len(rows), panels)``; overlaid, there is one panel.
    metrics : Table
        ``metrics[label][name]``, for the names ``max_miss``, ``rms_miss``, ``overshoot``,
        ``monotone``, ``inflections`` and ``bending_energy``; with a truth, ``max_error`` and
        ``rms_error``; with `holdout`, ``holdout_rms`` and ``holdout_max``; and with `ripple`,
        ``ripple``.
    lines : dict of list of matplotlib.lines.Line2D
        The keys are the methods' labels, "truth" and "data". Each list has that item's lines on
        every Axes and inset, ready for ``plt.setp``. It omits the faint copies in other panels.
    """

    figure: Figure
    axes: NDArray[Any]
    metrics: Metrics
    lines: dict[str, list[Line2D]] = field(default_factory=dict)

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
    ripple: bool = False,
    layout: Literal["overlay", "panels"] = "overlay",
    rows: str | Sequence[str] = (),
    reference: object = None,
    zoom: Any = None,
    shade_overshoot: bool = False,
    legend: bool = True,
    legend_metric: str | None = None,
    tolerance: float | None = None,
    space: SpaceName | None = None,
    period: Any = None,
    repeated: Repeated = "error",
    max_gap: Any = None,
    corners: ArrayLike | None = None,
    slopes: ArrayLike | None = None,
    ax: Axes | Figure | SubFigure | Iterable[Axes] | None = None,
    colors: Any = None,
    styles: Mapping[str, str | Mapping[str, Any]] | None = None,
    escape: bool = True,
) -> Comparison:
    """Draw and measure several interpolation and smoothing methods on the same data.

    Parameters
    ----------
    x, y : array-like
        The data, as for `plot`. Dates, gaps and unsorted `x` work with every method.
    methods : list of str or mapping, default: "midpoint", "pchip", "akima" and "cubic"
        Names, or a mapping from label to a name, an array of knots, a `Curve`, a spline, any
        function of x, or a factory ``(x, y) -> function``. The names are "midpoint", "shape",
        "quadratic", "through", "linear" and SciPy's "pchip", "akima", "makima", "cubic" and
        "smoothing", the smoothing spline for noisy data. A function's derivatives are found from
        its values. Where those are too noisy, give ``(f, df)`` or ``(f, df, d2f)`` in its place.
    truth : callable or tuple of callable, optional
        The true function, or ``(f, df, d2f)``. It is drawn, and errors are measured from it.
    holdout : bool, default: False
        Whether to measure each method at points that it was not shown, by tenfold cross-validation.
        This ranks the methods when there is no `truth`.
    ripple : bool, default: False
        Whether to add the metric ``ripple``: the furthest that a curve moves against the data, as
        on a plateau. It is 0 exactly where ``monotone`` is true.
    layout : {"overlay", "panels"}, default: "overlay"
        All methods on one Axes, or a panel each with the others faint behind.
    rows : sequence of {"residual", "first", "second", "holdout"}, optional
        Rows to add below. "residual" is each method minus the truth, or minus the data polyline if
        there is no truth. "first" and "second" are derivatives, and "holdout" is the error at each
        point that was left out.
    reference : str, optional
        The label of a method, from which the "residual" row is then measured.
    zoom : (left, right) or "auto", optional
        A range of `x` to magnify in an inset; with "auto", that where the methods differ most.
    shade_overshoot : bool, default: False
        Whether to shade where a method leaves the data's range.
    legend : bool, default: True
        Whether to draw the legend. With False, a later ``fig.legend()`` lists each entry once for
        all comparisons in the figure.
    legend_metric : str, optional
        A metric, such as "rms_error", to write into each method's legend entry or panel title.
    tolerance : float, optional
        As for `Curve`, for the methods "midpoint", "shape" and "quadratic".
    period : float or duration, optional
        As for `Curve`. Every method is given the data continued beyond both ends.
    space : {"linear", "logx", "logy", "loglog"}, optional
        Build and measure every method in this space, and set the scales to match. A factory is
        given the logarithms. Where y is logarithmic, residuals and metrics are in decades.
    repeated : {"error", "mean", "median", "jump"}, default: "error"
        As for `Curve`. Every row is marked, and the metrics use the means or medians.
    max_gap, corners
        As for `Curve`, for every method that is built here.
    slopes : float or array-like, optional
        As for `Curve`, for the method "through".
    ax : Axes, array of Axes, Figure or SubFigure, optional
        Where to draw; a new figure by default.
    colors : colour or list of colours, optional
        One for all methods, such as "black", or one for each. The dashes differ in any case.
    styles : mapping, optional
        From a label, or "truth" or "data", to a format string such as "k--" or to a dict of
        Line2D's keywords. A style wins over `colors`. Labels that this comparison lacks are
        ignored, so one mapping can serve all the figures of a paper.
    escape : bool, default: True
        Whether the labels are plain text. With False they may hold mathematics, such as ``$C^2$``.

    Returns
    -------
    Comparison
        The figure, its Axes and the metrics.

    Warns
    -----
    CurveWarning
        If a row leaves out a function, because its derivative cannot be found from its values.
        Also if `styles` has none of the labels, or one that differs only in letter case.

    Examples
    --------
    >>> import varplot as vp
    >>> result = vp.compare(*vp.datasets.akima(), ["shape", "cubic"], shade_overshoot=True)
    >>> result.metrics["shape"]["overshoot"], result.metrics["cubic"]["max_miss"]
    (0.0, 0.0)
    """
    check_choice("holdout", holdout, (False, True))
    check_choice("ripple", ripple, (False, True))
    check_choice("legend", legend, (False, True))
    check_choice("layout", layout, ("overlay", "panels"))
    names = [rows] if isinstance(rows, str) else list(rows)
    for name in names:
        check_choice("rows", name, _ROW_ORDERS)
    by_label = labelled(methods)
    if reference is not None:
        reference = str(reference)  # The methods' labels were converted to str too.
    _check_reference(reference, by_label, names)
    check_legend_metric(legend_metric, truth is not None, holdout, ripple)
    others = ["data"] if truth is None else ["truth", "data"]
    looks = Styles.checked(styles, colors, by_label, others)
    style_label = label_styler(by_label, escape)
    focuses: list[str | None] = [*by_label] if layout == "panels" else [None]
    axes = given_axes(ax, 1 + len(names), len(focuses))
    options = CurveOptions(
        tolerance=tolerance,
        space=space,
        period=period,
        repeated=repeated,
        max_gap=max_gap,
        corners=corners,
        slopes=slopes,
    )

    # Everything is built and measured first, so that an error leaves the Axes untouched.
    converters = Converters(None if axes is None else axes[0, 0])
    orders = [_ROW_ORDERS[name] for name in names]
    found = Reconstructions.of(x, y, by_label, truth, options, converters, orders)
    points = found.points
    coords = converters.coords(points)
    window = None if zoom is None else zoom_window(zoom, found, converters)
    if holdout or "holdout" in names:
        errors = found.holdout_errors()
    else:
        errors = {}
    metrics = found.metrics(errors if holdout else {}, ripple)
    # Check `legend_metric` again, against the metrics that were measured. The error metrics are
    # missing if `truth` gave only derivatives, and not the function itself.
    if legend_metric is not None:
        check_choice("legend_metric", legend_metric, next(iter(metrics.values())))
    scores = Scores.of(metrics, legend_metric)
    derivatives = {nu: found.derivatives(nu) for nu in orders if nu}
    _warn_of_missing(derivatives)
    values = Row(
        found.curves,
        coords,
        looks,
        points.drawn_points.x,
        found.truths.get(0),
        jumps=points.drawn_jumps,
    )
    contents = _Contents(
        points=points,
        values=values,
        below=[_row(name, found, values, derivatives, errors, reference) for name in names],
        shaded=[label for label in metrics if shade_overshoot and metrics[label]["overshoot"] > 0],
        scores=scores,
        converters=converters,
    )

    ours = axes is None
    if axes is None:
        figure = ax if isinstance(ax, Figure | SubFigure) else None
        axes = make_axes(figure, 1 + len(names), len(focuses))
    entries, drawn = _draw_panels(axes, focuses, contents, ours, style_label)
    if window is not None:
        for top, focus in zip(axes[0], focuses, strict=True):
            drawn.append(_draw_inset(top, window, focus, contents, with_numbers=len(focuses) <= 2))
    if layout == "panels":  # The panels' titles give the metric, so the legend does not.
        scores = Scores()
    if legend:
        add_legend(axes, entries, scores, ours, style_label)
    else:
        leave_keys(axes, entries, scores, escape)
    return Comparison(axes[0, 0].figure.figure, axes, metrics, _lines_by_label(drawn))


def _lines_by_label(drawn: list[Drawn]) -> dict[str, list[Line2D]]:
    lines: dict[str, list[Line2D]] = {}
    for on_one_axes in drawn:
        for label, own in on_one_axes.lines.items():
            lines.setdefault(label, []).extend(own)
    return lines


def _check_reference(reference: str | None, by_label: dict[str, Any], rows: list[str]) -> None:
    check_choice("reference", reference, (None, *by_label))
    if reference is not None and "residual" not in rows:
        raise ValueError('reference is for the residual row; pass rows="residual" too')


def _warn_of_missing(derivatives: _Derivatives) -> None:
    """Issue one warning that names each method whose derivative could not be found for a row."""
    faults = []
    for name, nu in _ROW_ORDERS.items():
        missing = [repr(label) for label, one in derivatives.get(nu, {}).items() if one is None]
        if missing:
            faults.append(f'the row "{name}" leaves out {", ".join(missing)}')
    if faults:
        Caller().warn(
            f"{' and '.join(faults)}: that derivative cannot be found from the function's values, "
            "which are noisy, rounded or singular; give the method as (f, df, d2f), or have its "
            "factory return that"
        )


class _Contents(NamedTuple):
    """What each panel shows: the data's `points`, the methods' `values`, and the rows `below`."""

    points: CurveData
    values: Row
    below: list[Row]
    shaded: list[str]
    scores: Scores
    converters: Converters

    def draw_values(self, ax: Axes, focus: str | None) -> Drawn:
        self.converters.commit(ax)
        set_scales(ax, self.points.space)
        return draw_values(ax, self.values, focus, self.points, self.shaded)


def _row(
    name: str,
    found: Reconstructions,
    values: Row,
    derivatives: _Derivatives,
    holdout: dict[str, Floats],
    reference: str | None,
) -> Row:
    """Return the contents of the lower row `name`: a derivative, hold-out errors or residuals."""
    samples = found.points.drawn_points
    space = found.points.space
    empty = Row({}, Coordinates(values.coords.u, AxisTransform()), values.styles, values.data_x)
    if nu := _ROW_ORDERS[name]:
        curves = {method: one or Piecewise.empty() for method, one in derivatives[nu].items()}
        label = derivative_label("y", nu)
        return replace(empty, curves=curves, truth=found.truths.get(nu), label=label)

    unit = "\n(decades)" if space.log_y else ""
    if name == "holdout":
        errors = {label: samples.with_points(samples.x, y) for label, y in holdout.items()}
        lines = {label: polyline(points) for label, points in errors.items()}
        label = "hold-out\nerror" + unit
        return replace(empty, curves=lines, label=label, zero_line=True, points=errors)
    label = "residual"
    if reference is not None:
        origin = found.curves[reference]
        label = f"residual from\n{reference}"
    elif 0 in found.truths:
        origin = found.truths[0]
    else:
        origin = polyline(samples)
    residuals = {method: curve - origin for method, curve in found.curves.items()}
    names_a_method = reference is not None
    return replace(
        empty, curves=residuals, label=label + unit, names_a_method=names_a_method, zero_line=True
    )


def _draw_panels(
    axes: NDArray[Any],
    focuses: list[str | None],
    contents: _Contents,
    ours: bool,
    style_label: StyleText,
) -> tuple[list[Entry], list[Drawn]]:
    """Draw each column of Axes. Return the legend's entries, methods first, and what was drawn.

    `focuses` has the label of each column's method, or None to overlay all methods. `ours` is True
    if `compare` made the Axes, and False if the user gave them.
    """
    drawn: list[Drawn] = []
    methods: list[Entry] = []
    others: list[Entry] = []
    for column, focus in zip(axes.T, focuses, strict=True):
        top, *lower_axes = column
        drawn.append(contents.draw_values(top, focus))
        entries = drawn[-1].entries
        count = len(contents.values.curves) if focus is None else 1
        methods += entries[:count]
        others = entries[count:]
        for lower, row in zip(lower_axes, contents.below, strict=True):
            contents.converters.x.commit(lower.xaxis)
            set_scales(lower, contents.points.space._replace(log_y=False))
            drawn.append(draw_row(lower, row, focus))
            if not ours or lower.get_subplotspec().is_first_col():
                ylabel = lower.set_ylabel(row.label)
                if row.names_a_method and style_label is not None:
                    style_label(ylabel)
        if focus is not None:
            title = top.set_title(contents.scores.after(focus, "\n"), fontsize="medium")
            if style_label is not None:
                style_label(title)
        shorten_date_ticks(column[-1])
    return methods + others, drawn


def _draw_inset(
    ax: Axes,
    window: tuple[float, float],
    focus: str | None,
    contents: _Contents,
    with_numbers: bool,
) -> Drawn:
    curves = list(contents.values.curves.values())
    inset = add_inset(ax, window, contents.points.drawn_points, curves, contents.values.coords)
    drawn = contents.draw_values(inset, focus)
    shorten_date_ticks(inset)
    thin_ticks(inset)
    if not with_numbers:  # Small panels have no room for ticks; a rectangle marks the range.
        inset.set(xticks=[], yticks=[])
    return drawn
