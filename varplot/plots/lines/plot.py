"""`plot`: the curve, its data and its knots in one call."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, Literal, Protocol, overload

from matplotlib.axes import Axes
from matplotlib.colors import Colormap, Normalize
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from varplot.core.curve import is_ready, unwrapped
from varplot.core.curve_data import CurveData
from varplot.core.options import Along, CurveOptions, KnotsLike, Repeated, SpaceName
from varplot.plots.arguments.axes import current_axes, existing_axes
from varplot.plots.arguments.scale_checks import Siblings
from varplot.plots.arguments.series import (
    Series,
    check_keywords,
    labels_for,
    look_up,
    split_groups,
    split_series,
    take_format,
)
from varplot.plots.arguments.warnings import Caller, CurveChecks
from varplot.plots.axis.converters import Converters
from varplot.plots.lines.color_by import color_by_value
from varplot.plots.lines.data_to_line import line_of_ready, lines_of_data, options_of_ready
from varplot.plots.lines.handle import DrawnCurve
from varplot.plots.lines.plotted_line import PlottedLine
from varplot.plots.lines.styling import Styling
from varplot.render.artists.line_contents import Columns
from varplot.render.style.palette import PerDegree


class _DataFrame(Protocol):
    @property
    def columns(self) -> Any: ...


# For type checkers, an array is always one series, since its type does not tell if it is 2-D.
@overload
def plot(
    x: _DataFrame, *, knots: KnotsLike | None = ..., space: SpaceName | None = ..., **kwargs: Any
) -> list[DrawnCurve]: ...
@overload
def plot(
    x: object,
    y: _DataFrame | Sequence[Sequence[float]],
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
@overload
def plot(
    x: object,
    y: object,
    fmt: object,
    *more: object,
    knots: KnotsLike | None = ...,
    space: SpaceName | None = ...,
    **kwargs: Any,
) -> list[DrawnCurve]: ...
def plot(
    x: Any,
    y: Any = None,
    fmt: Any = None,
    *more: Any,
    ax: Axes | None = None,
    knots: KnotsLike | None = None,
    tolerance: float | None = None,
    space: SpaceName | None = None,
    period: Any = None,
    repeated: Repeated = "error",
    max_gap: Any = None,
    corners: ArrayLike | None = None,
    slopes: ArrayLike | str | None = None,
    along: Along | None = None,
    closed: bool = False,
    t: ArrayLike | None = None,
    nu: int = 0,
    between: tuple[Any, Any] | None = None,
    data: Any = None,
    color_by: Any = None,
    cmap: str | Colormap | None = None,
    norm: str | Normalize | None = None,
    vmin: float | None = None,
    vmax: float | None = None,
    show_construction: bool = True,
    by_degree: bool | None = None,
    degree_colors: PerDegree | None = None,
    degree_linestyles: PerDegree | None = None,
    show_data: bool | Literal["auto"] = "auto",
    show_knots: bool | Literal["auto"] = "auto",
    legend_keys: bool | None = None,
    **line_kwargs: Any,
) -> DrawnCurve | list[DrawnCurve]:
    """Draw a smooth curve with its data and knots, and colour each segment by its degree.

    Call it as ``plot(x, y)``, ``plot(y)``, ``plot(curve)`` or ``plot(spline)``, each with a format
    string after it or not.

    Parameters
    ----------
    x, y : array-like
        The horizontal and the vertical data: numbers, dates, durations, categories or quantities.
        A missing value breaks the curve. A 2-D array or a DataFrame gives a curve for each column.
        A lone array is y, and is drawn against its index or else against 0, 1, 2... A lone argument
        may also be a `Curve`, a `PathCurve`, a `DrawnCurve`, a SciPy spline or a NumPy polynomial.
    fmt : str, optional
        A format string such as "s--", as for ``ax.plot``.
    *more
        Further groups of ``x, y, fmt``, as for ``ax.plot``.
    ax : matplotlib.axes.Axes, optional
        Where to draw; the current Axes by default.
    knots : {"midpoint", "shape", "quadratic", "through"} or array-like, optional
        The knots are where the segments join, and they decide the shape. Name a rule that places
        them:

        - "midpoint", the default: the paper's curve, with a knot in the middle of each interval. It
          passes near the data, and can overshoot on an uneven grid.
        - "shape", the default for a path: passes near the data, and never overshoots.
        - "quadratic": as "shape", but with no cubic segment.
        - "through": passes through every point. As y of x, it never overshoots.

        Or give their x, in increasing order: at least one between every two data points, and none
        on a data point other than the first and the last.
    tolerance, period, repeated, max_gap, corners, slopes
        As for `Curve`. A periodic curve is drawn over one whole period, and every replicate is
        marked. A jump is drawn upright, unless a missing row lies between its two rows. For a path,
        `corners` are values of t.
    space : {"linear", "logx", "logy", "loglog"}, optional
        The axes along which to smooth the logarithms; linear by default. This does not change
        the scales of the Axes. `loglog`, `semilogx` and `semilogy` set the scales too.
    along : {"x", "y", "path"}, optional
        Draw y of x, the default; x of y, with knots and period in y; or the points in their order.
    closed, t
        For a path, as for `PathCurve`.
    nu : {0, 1, 2}, default: 0
        Draw this derivative, with the nodal estimates as the data. On dates it is per day.
    between : (start, stop), optional
        Draw only this stretch of the whole curve, with the markers in it; None is an open end. Two
        calls that share an end meet smoothly. For a path, these are values of t.
    data : mapping or DataFrame, optional
        Where to look up `x`, `y`, `slopes` and `color_by` if they are names.
    color_by : {"y", "x", "slope"} or array-like, optional
        Colour along the curve by this value instead of by degree. An array has a value for each
        row, and is interpolated linearly between them.
    cmap, norm, vmin, vmax
        How `color_by` maps to colours, as for ``ax.scatter``. With a ``BoundaryNorm``, the colour
        changes exactly where the value crosses a boundary.
    show_construction : bool, default: True
        False draws a lone curve as one of several series is drawn: in its own colour, with no knots
        and no legend keys. An option that asks for one of those, such as ``show_knots=True``, wins.
    by_degree : bool, optional
        Whether to colour the segments by degree. By default they are, unless you give a `color`,
        the Axes shows several data sets, the segments are too narrow, or another line would look
        the same. The curve then has one colour, as a line of ``ax.plot`` does.
    degree_colors, degree_linestyles : mapping or sequence, optional
        Colours or line styles by degree, such as ``{2: "teal", "cubic": "red"}``, or one each for
        linear, quadratic and cubic.
    show_data, show_knots : bool or "auto", default: "auto"
        Whether to mark these points. "auto" marks them if they have room in the view, and the Axes
        has ten curves at most. Among several data sets, knots are marked only with True.
    legend_keys : bool, optional
        Whether legends explain the degrees and the markers; by default, if the Axes shows one
        data set.
    **line_kwargs
        Properties of `matplotlib.lines.Line2D`, as for ``ax.plot``. Those of markers style the
        data markers. `label` may be a list, with one for each column. `scalex`, `scaley`,
        `xunits` and `yunits` work as there too.

    Returns
    -------
    DrawnCurve or list of DrawnCurve
        A handle to update, style or remove what was drawn; a list for several columns or groups.

    Raises
    ------
    ValueError
        If an argument is invalid. The Axes is then left as it was.

    Warns
    -----
    CurveWarning
        Once, if `along`, `space`, `knots` or `max_gap` was not given and another choice fits the
        data visibly better.

    Examples
    --------
    >>> import varplot as vp
    >>> drawn = vp.plot([0, 1, 2, 3, 5], [0, 2, 1, 3, 2], label="signal")
    >>> [text.get_text() for text in drawn.line.axes.legend().get_texts()]
    ['signal', 'quadratic', 'cubic', 'data', 'knots']
    """
    check_plot_keywords("plot", line_kwargs)
    ax = existing_axes(ax)
    converters = Converters(ax, line_kwargs.pop("xunits", None), line_kwargs.pop("yunits", None))
    if ax is not None and line_kwargs.get("transform") not in (None, ax.transData):
        # With a transform of its own, x is not an angle even on a polar Axes.
        converters.polar = False
    options = CurveOptions(
        knots=knots,
        tolerance=tolerance,
        space=space,
        period=period,
        repeated=repeated,
        along=along,
        closed=closed,
        t=t,
        nu=nu,
        max_gap=max_gap,
        between=between,
        corners=corners,
        slopes=look_up("slopes", slopes, data),
    )
    style = partial(
        Styling,
        line_kwargs,
        by_value=color_by is not None,
        show_construction=show_construction,
        by_degree=by_degree,
        degree_colors=degree_colors,
        degree_linestyles=degree_linestyles,
        show_data=show_data,
        show_knots=show_knots,
        legend_keys=legend_keys,
    )

    # Build and check every line before the Axes is touched.
    groups = split_groups([x, y, fmt, *more])
    caller = Caller()
    made = []
    for group in groups:
        styling, lines = _make_lines(group, len(groups) > 1, data, options, converters, style)
        if not styling.markers_only:
            _check(lines, caller, ax)
        made.append((styling, lines))
    all_lines = [line for _, lines in made for line in lines]
    mappable = color_by_value(all_lines, color_by, data, cmap, norm, vmin, vmax)

    ax = ax or current_axes()
    if mappable is not None:
        mappable.axes = ax
    converters.commit(ax)
    for styling, lines in made:
        styling.attach(lines, ax)
    handles = [DrawnCurve((line,)) for line in all_lines]
    return handles[0] if len(handles) == 1 else handles


_PARAMETERS = (*inspect.signature(plot).parameters, "scalex", "scaley", "xunits", "yunits")


def check_plot_keywords(function: str, keywords: Iterable[str]) -> None:
    """Raise an error that names `function` for any keyword that `plot` does not take."""
    check_keywords(function, keywords, Line2D, *_PARAMETERS)


def _make_lines(
    group: tuple[Any, Any, Any],
    one_of_several: bool,
    data: Any,
    options: CurveOptions,
    converters: Converters,
    style: Callable[..., Styling],
) -> tuple[Styling, list[PlottedLine]]:
    """Build the lines for one group of x, y and format, without adding them to an Axes.

    Returns their `Styling`, which adds them later, and the lines.
    """
    x, y, fmt = group
    x = unwrapped("x", x)
    y, from_format = take_format(y, fmt, data)
    ready = is_ready(x) and (y is None or not isinstance(x, list | tuple))
    if ready and y is not None:
        raise ValueError("y cannot be given with a ready curve or spline")
    if ready:
        series = [Series(x, None)]
    else:
        series = split_series(x, y, data, options.swapped)
    if options.has_positions and series and not ready:
        # An Axis numbers categories in the order in which it meets them. So the data are read
        # before any option that holds positions, such as `knots`.
        converters.read(series[0].x, series[0].y, options)
    if ready:
        options = options_of_ready(x, options)
    else:
        options = options.checked(converters.reader(options))
    data_key = "nodal estimates" if options.nu else "data"
    styling = style(from_format, several=one_of_several or len(series) != 1, data_key=data_key)
    lines = [styling.make_line(label) for label in labels_for(series, styling.label)]
    if ready:
        shown = [line_of_ready(x, options, converters)]
    else:
        pairs = _read(series, options, converters)
        shown = lines_of_data(pairs, options, converters, styling.markers_only)
    for line, line_data in zip(lines, shown, strict=True):
        line.options = options
        line.shows_ready_curve = ready
        line.show(line_data)
    return styling, lines


def _check(lines: list[PlottedLine], caller: Caller, ax: Axes | None) -> None:
    """Warn of misleading curves built from data, and set each line up to check again when drawn."""
    curves = {
        line: line.line_data.built
        for line in lines
        if isinstance(line.line_data.built, CurveData) and not line.shows_ready_curve
    }
    siblings = Siblings(list(curves.values()))
    for line, curve in curves.items():
        line.checks = CurveChecks(caller, line.options, [curve], siblings)
        line.checks.check_at_call(line, ax)


def _read(series: list[Series], options: CurveOptions, converters: Converters) -> list[Columns]:
    """Convert each series to a pair of `Column` objects. A shared x or y is converted once."""
    pairs: list[Columns] = []
    for one in series:
        x = pairs[0][0] if pairs and one.x is series[0].x else one.x
        y = pairs[0][1] if pairs and one.y is series[0].y else one.y
        xs, ys = converters.read(x, y, options, one.y_name)
        if pairs and ys.unit.kind != pairs[0][1].unit.kind:
            raise ValueError(
                f"{one.y_name} holds {ys.unit.kind}, but {series[0].y_name} holds "
                f"{pairs[0][1].unit.kind}; choose columns of one kind"
            )
        pairs.append((xs, ys))
    return pairs
