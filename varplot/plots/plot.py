"""`plot`: the curve, its data and its knots in one call."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from varplot.core.curve import Curve
from varplot.core.inputs import check_choice
from varplot.core.splines import is_spline
from varplot.plots.content import Content
from varplot.plots.drawn import DrawnCurve
from varplot.plots.styling import Styling
from varplot.plots.targets import current_axes, existing_axes
from varplot.plots.units import Converted, announce_dates
from varplot.render.legend import update_keys

PerDegree = Mapping[Any, Any] | Sequence[Any]


def plot(
    x: Any,
    y: Any = None,
    *,
    ax: Axes | None = None,
    knots: str | ArrayLike | None = None,
    tolerance: float | None = None,
    nu: int = 0,
    data: Any = None,
    by_degree: bool | None = None,
    degree_colors: PerDegree | None = None,
    degree_linestyles: PerDegree | None = None,
    show_data: bool | Literal["auto"] = "auto",
    show_knots: bool | Literal["auto"] = "auto",
    **line_kwargs: Any,
) -> DrawnCurve:
    """Draw the curve, the data and the knots, with each segment coloured by its degree.

    Call it as ``plot(x, y)``, ``plot(y)``, ``plot(curve)`` or ``plot(scipy_spline)``.

    Parameters
    ----------
    x, y : array-like
        The data: numbers, dates, categories or quantities with units. A missing `y` breaks the
        curve. A lone argument is `y`, against its index if it is a Series and 0, 1, 2... if not;
        or a `Curve`; or SciPy's ``PPoly``, ``BPoly`` or ``BSpline``.
    ax : matplotlib.axes.Axes, optional
        Where to draw; the current Axes by default.
    knots : {"midpoint", "shape", "quadratic"} or array-like, optional
        A rule or positions, as for `Curve`. The default is "midpoint".
    tolerance : float, optional
        With a rule: the greatest vertical distance of the curve from the data polyline.
    nu : {0, 1, 2}, default: 0
        Draw this derivative, with the nodal estimates as the data. On dates it is per day.
    data : mapping or DataFrame, optional
        Where to look up `x` and `y` if they are names.
    by_degree : bool, optional
        Whether to colour by degree; by default, unless `color` is given. False with no colour
        takes the next one of the Axes' cycle.
    degree_colors, degree_linestyles : mapping or sequence, optional
        Colours or line styles by degree, such as ``{2: "teal", "cubic": "red"}``, or one each for
        linear, quadratic and cubic.
    show_data, show_knots : bool or "auto", default: "auto"
        Whether to mark these points. "auto" does while they can be told apart in the view.
    **line_kwargs
        Properties of `matplotlib.lines.Line2D`, as for ``ax.plot``. Those of markers style the
        data markers.

    Returns
    -------
    DrawnCurve
        A handle to update, style or remove what was drawn.

    Raises
    ------
    ValueError
        If an argument is invalid. The Axes is then left as it was.

    Warns
    -----
    OvershootWarning
        If neither `knots` nor `tolerance` is given and the curve leaves the data's range by over
        5% of that range.

    Examples
    --------
    >>> import varplot as vp
    >>> drawn = vp.plot([0, 1, 2, 3, 5], [0, 2, 1, 3, 2], label="signal")
    >>> [text.get_text() for text in drawn.line.axes.legend().get_texts()]
    ['signal', 'quadratic', 'cubic', 'data', 'knots']
    """
    check_choice("nu", nu, (0, 1, 2))
    ax = existing_axes(ax)
    if data is not None:
        name = x if y is None else y
        if isinstance(name, str):
            line_kwargs.setdefault("label", name)
        x, y = _look_up("x", x, data), _look_up("y", y, data)
    elif isinstance(y, str):
        raise ValueError(f"y = {y!r} needs data=; for a style, pass color= and linestyle=")
    styling = Styling(
        line_kwargs,
        by_degree=by_degree,
        degree_colors=degree_colors,
        degree_linestyles=degree_linestyles,
        show_data=show_data,
        show_knots=show_knots,
        data_key="nodal estimates" if nu else "data",
    )
    converted = None
    if isinstance(x, Curve) or is_spline(x):
        for name, value in (("y", y), ("knots", knots), ("tolerance", tolerance)):
            if value is not None:
                raise ValueError(f"{name} cannot be given with a ready curve or spline")
        content = Content.of_curve(x, nu) if isinstance(x, Curve) else Content.of_spline(x, nu)
        if isinstance(x, Curve):
            knots, tolerance = x._rule or x.knots, x._tolerance
    else:
        if y is None:
            x, y = _index_of(x), x
        converted = Converted(x, y, knots, ax)
        content = Content.of_data(converted.samples, converted.knots, tolerance, nu)
        if knots is None and tolerance is None:
            content.warn_of_overshoot()

    if ax is None:
        ax = current_axes()
    if converted is not None:
        converted.commit(ax, y=not nu)
    elif content.samples is not None:
        announce_dates(ax, content.samples, y=not nu)
    drawn = DrawnCurve(styling.artists, content, converted, knots, tolerance)
    styling.attach(ax)
    update_keys(ax)
    return drawn


def _look_up(name: str, value: Any, data: Any) -> Any:
    if not isinstance(value, str):
        return value
    try:
        return data[value]
    except (KeyError, IndexError, ValueError, TypeError):
        raise ValueError(f"{name} = {value!r} is not a name in data") from None


def _index_of(y: Any) -> Any:
    index = getattr(y, "index", None)
    if index is not None and not callable(index):
        return index
    if callable(y):
        raise TypeError(
            f"x must be data, a Curve, or SciPy's PPoly, BPoly or BSpline, not {type(y).__name__}"
        )
    try:
        return np.arange(len(y))
    except TypeError:
        return np.arange(1)
