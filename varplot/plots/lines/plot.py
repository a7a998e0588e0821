"""`plot`: the curve, its data and its knots in one call."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, Protocol, overload

from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from varplot.core.curve_data import CurveData
from varplot.core.options import Along, CurveOptions, KnotsLike, Repeated, SpaceName
from varplot.plots.arguments.axes import current_axes, existing_axes
from varplot.plots.arguments.series import Series, labels_for, split_series, take_format
from varplot.plots.arguments.warnings import Caller, CurveChecks
from varplot.plots.axis.converters import Converters
from varplot.plots.lines.build import is_ready, line_of_data, line_of_ready, options_of_ready
from varplot.plots.lines.drawn_curve import DrawnCurve
from varplot.plots.lines.styling import Styling
from varplot.render.artists.line_data import LineData

PerDegree = Mapping[Any, Any] | Sequence[Any]


class _Table(Protocol):
    @property
    def columns(self) -> Any: ...


# An array's type does not tell its number of dimensions, so it counts as one series.
@overload
def plot(
    x: _Table, *, knots: KnotsLike | None = ..., space: SpaceName | None = ..., **kwargs: Any
) -> list[DrawnCurve]: ...
@overload
def plot(
    x: object,
    y: _Table | Sequence[Sequence[float]],
    fmt: str | None = ...,
    *,
    knots: KnotsLike | None = ...,
    space: SpaceName | None = ...,
    repeated: Repeated = ...,
    along: Along | None = ...,
    **kwargs: Any,
) -> list[DrawnCurve]: ...
@overload
def plot(
    x: object,
    y: object = ...,
    fmt: str | None = ...,
    *,
    knots: KnotsLike | None = ...,
    space: SpaceName | None = ...,
    repeated: Repeated = ...,
    along: Along | None = ...,
    nu: int = ...,
    **kwargs: Any,
) -> DrawnCurve: ...
def plot(
    x: Any,
    y: Any = None,
    fmt: str | None = None,
    *,
    ax: Axes | None = None,
    knots: KnotsLike | None = None,
    tolerance: float | None = None,
    space: SpaceName | None = None,
    period: Any = None,
    repeated: Repeated = "error",
    along: Along | None = None,
    closed: bool = False,
    t: ArrayLike | None = None,
    nu: int = 0,
    data: Any = None,
    by_degree: bool | None = None,
    degree_colors: PerDegree | None = None,
    degree_linestyles: PerDegree | None = None,
    show_data: bool | Literal["auto"] = "auto",
    show_knots: bool | Literal["auto"] = "auto",
    legend_keys: bool | None = None,
    **line_kwargs: Any,
) -> DrawnCurve | list[DrawnCurve]:
    """Draw the curve, the data and the knots, with each segment coloured by its degree.

    Call it as ``plot(x, y)``, ``plot(y)``, ``plot(curve)`` or ``plot(spline)``, each with a format
    string after it or not.

    Parameters
    ----------
    x, y : array-like
        The horizontal and the vertical data: numbers, dates, durations, categories or quantities.
        A missing value breaks the curve. A 2-D array or a DataFrame gives a curve for each column.
        A lone argument is the values, against their index if they have one and 0, 1, 2... if not;
        or a `Curve`, a `PathCurve`, a SciPy spline or a NumPy polynomial.
    fmt : str, optional
        A format string such as "s--", as for ``ax.plot``.
    ax : matplotlib.axes.Axes, optional
        Where to draw; the current Axes by default.
    knots : {"midpoint", "shape", "quadratic", "through"} or array-like, optional
        A rule or positions, as for `Curve`. The default is "midpoint", or "shape" for a path.
    tolerance, period, repeated
        As for `Curve`. A cycle is drawn over one whole period, and every replicate is marked.
    space : {"linear", "logx", "logy", "loglog"}, optional
        The axes along which to smooth the logarithms; linear by default. This sets no scale, as
        `loglog`, `semilogx` and `semilogy` do.
    along : {"x", "y", "path"}, optional
        Draw y of x, the default; x of y, with knots and period in y; or the points in their order.
    closed, t
        For a path, as for `PathCurve`.
    nu : {0, 1, 2}, default: 0
        Draw this derivative, with the nodal estimates as the data. On dates it is per day.
    data : mapping or DataFrame, optional
        Where to look up `x` and `y` if they are names.
    by_degree : bool, optional
        Whether to colour by degree; False with no colour takes the next one of the Axes' cycle. By
        default one curve with no `color` is coloured, while its segments can be told apart.
    degree_colors, degree_linestyles : mapping or sequence, optional
        Colours or line styles by degree, such as ``{2: "teal", "cubic": "red"}``, or one each for
        linear, quadratic and cubic.
    show_data, show_knots : bool or "auto", default: "auto"
        Whether to mark these points. "auto" does while they can be told apart in the view. Several
        columns get knots only with True.
    legend_keys : bool, optional
        Whether legends explain the degrees and the markers; by default, for a single curve.
    **line_kwargs
        Properties of `matplotlib.lines.Line2D`, as for ``ax.plot``. Those of markers style the
        data markers. `label` may be a list, with one for each column.

    Returns
    -------
    DrawnCurve or list of DrawnCurve
        A handle to update, style or remove what was drawn; a list for several columns.

    Raises
    ------
    ValueError
        If an argument is invalid. The Axes is then left as it was.

    Warns
    -----
    CurveWarning
        Once, if `along`, `space` or `knots` was not given and another choice fits the data visibly
        better.

    Examples
    --------
    >>> import varplot as vp
    >>> drawn = vp.plot([0, 1, 2, 3, 5], [0, 2, 1, 3, 2], label="signal")
    >>> [text.get_text() for text in drawn.line.axes.legend().get_texts()]
    ['signal', 'quadratic', 'cubic', 'data', 'knots']
    """
    ax = existing_axes(ax)
    converters = Converters(ax)
    if ax is not None and line_kwargs.get("transform") not in (None, ax.transData):
        converters.polar = False  # Under another transform, x is no angle.
    options = CurveOptions(knots, tolerance, space, period, repeated, along, closed, t, nu)
    y, from_format = take_format(y, fmt, data)
    ready = is_ready(x) and (y is None or not isinstance(x, list | tuple))
    if ready:
        if y is not None:
            raise ValueError("y cannot be given with a ready curve or spline")
        options, series, several = options_of_ready(x, options), [Series(x, None)], False
    else:
        options = options.checked(converters.reader(options))
        series, several = split_series(x, y, data, options.swapped)
    styling = Styling(
        line_kwargs,
        from_format,
        several=several,
        by_degree=by_degree,
        degree_colors=degree_colors,
        degree_linestyles=degree_linestyles,
        show_data=show_data,
        show_knots=show_knots,
        legend_keys=legend_keys,
    )
    labels = labels_for(series, styling.label)
    lines = [styling.make_line(label, "nodal estimates" if nu else "data") for label in labels]
    shown = (
        [line_of_ready(x, options, converters)] if ready else _build(series, options, converters)
    )
    caller = Caller()
    for line, line_data in zip(lines, shown, strict=True):
        line.options, line.shows_ready_curve = options, ready
        line.show(line_data)
        if isinstance(line_data.built, CurveData) and not (ready or styling.markers_only):
            line.checks = CurveChecks(caller, options, [line_data.built])
            line.checks.check_at_call(line, ax)

    ax = ax or current_axes()
    converters.commit(ax)
    styling.attach(lines, ax)
    handles = [DrawnCurve((line,)) for line in lines]
    return handles if several else handles[0]


def _build(series: list[Series], options: CurveOptions, converters: Converters) -> list[LineData]:
    """What each line shows. An argument that the series share is read once."""
    shown = []
    shared: dict[int, Any] = {}
    for one in series:
        x, y = shared.get(id(one.x), one.x), shared.get(id(one.y), one.y)
        columns = converters.read(x, y, options, one.y_name)
        if not shared:
            shared = {id(one.y): columns[1], id(one.x): columns[0]}
            kind = columns[1].unit.kind
        elif columns[1].unit.kind != kind:
            raise ValueError(
                f"{one.y_name} holds {columns[1].unit.kind}, but {series[0].y_name} holds {kind}; "
                "choose columns of one kind"
            )
        shown.append(line_of_data(columns, options, converters))
    return shown
