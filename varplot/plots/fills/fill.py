"""`fill`: closed shapes with a smooth outline."""

from dataclasses import replace
from typing import Any

from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.patches import Polygon
from numpy.typing import ArrayLike

from varplot.core.curve import is_ready, unwrapped
from varplot.core.options import CurveOptions, KnotsLike, SpaceName
from varplot.plots.arguments.axes import current_axes, existing_axes
from varplot.plots.arguments.series import check_keywords, split_groups, split_series, take_format
from varplot.plots.axis.converters import Converters
from varplot.plots.lines.data_to_line import line_of_ready, lines_of_data, options_of_ready
from varplot.plots.lines.handle import DrawnCurve
from varplot.render.artists.polygon import SmoothPolygon


def fill(
    x: Any,
    y: Any = None,
    fmt: Any = None,
    *more: Any,
    ax: Axes | None = None,
    knots: KnotsLike | None = None,
    space: SpaceName | None = None,
    t: ArrayLike | None = None,
    corners: ArrayLike | None = None,
    data: Any = None,
    **kwargs: Any,
) -> list[Polygon]:
    """Fill a closed shape, whose outline is what ``plot(x, y, along="path", closed=True)`` draws.

    On polar Axes, this is a smooth radar chart.

    Parameters
    ----------
    x, y : array-like
        The points of the outline, in order. A 2-D array gives a shape for each column. `x` alone
        may be a `PathCurve`.
    fmt : str, optional
        A colour, as for ``ax.fill``. The default is the next of the Axes' cycle.
    *more
        Further groups of ``x, y, fmt``.
    ax : matplotlib.axes.Axes, optional
        Where to draw; the current Axes by default.
    knots, space, t, corners
        As for `PathCurve`. The default rule is "shape"; "through" reaches every point.
    data : mapping or DataFrame, optional
        Where to look up `x` and `y` if they are names.
    **kwargs
        Properties of `matplotlib.patches.Polygon`, as for ``ax.fill``.

    Returns
    -------
    list of matplotlib.patches.Polygon
        An artist for each shape.

    Raises
    ------
    ValueError
        If an argument is invalid. The Axes is then left as it was.

    Examples
    --------
    >>> import varplot as vp
    >>> (shape,) = vp.fill([0, 2, 3, 1], [0, 0, 2, 3], knots="through", alpha=0.4)
    """
    check_keywords("fill", kwargs, Polygon, "xunits", "yunits")
    ax = existing_axes(ax)
    converters = Converters(ax, kwargs.pop("xunits", None), kwargs.pop("yunits", None))
    converters.polar &= ax is not None and kwargs.get("transform", ax.transData) is ax.transData
    properties = normalize_kwargs(kwargs, Polygon)
    options = CurveOptions(knots=knots, space=space, along="path", t=t, corners=corners)
    shapes = []
    groups = split_groups([x, y, fmt, *more])
    for x, y, fmt in groups:
        between = x[0].options.between if isinstance(x, DrawnCurve) else None
        x = unwrapped("x", x)
        y, from_format = take_format(y, fmt, data)
        if "color" in from_format:
            style = {"facecolor": from_format["color"]}
        else:
            style = {}
        style |= properties
        if y is None and is_ready(x):
            part = replace(options_of_ready(x, options), between=between)
            outlines = [line_of_ready(x, part, converters)]
        else:
            closed = replace(options, closed=True).checked(converters.reader(options))
            columns = [converters.read(s.x, s.y, closed) for s in split_series(x, y, data, False)]
            outlines = lines_of_data(columns, closed, converters, markers_only=False)
        cycled = style.get("color") is None and style.get("facecolor") is None
        shapes += [(SmoothPolygon(one.geometry, **style), cycled) for one in outlines]

    ax = ax or current_axes()
    converters.commit(ax)
    for shape, cycled in shapes:
        if cycled:
            # An empty fill is the only public way to get the next fill colour from the Axes.
            (template,) = Axes.fill(ax, [], [])
            template.remove()
            shape.set_facecolor(template.get_facecolor())
        ax.add_patch(shape)
    ax.autoscale(enable=None)  # type: ignore[arg-type]  # Lazy, as after ax.fill.
    return [shape for shape, _ in shapes]
