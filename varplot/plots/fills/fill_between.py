"""`fill_between` and `fill_betweenx`: bands and areas with smooth edges."""

from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.collections import Collection, PolyCollection
from numpy.typing import ArrayLike

from varplot.core.curve import is_ready, unwrapped
from varplot.core.curve_data import CurveData
from varplot.core.data.inputs import check_choice
from varplot.core.options import CurveOptions, KnotsLike, Repeated, SpaceName
from varplot.plots.arguments.axes import current_axes, existing_axes
from varplot.plots.arguments.series import check_keywords, look_up
from varplot.plots.arguments.warnings import Caller, CurveChecks
from varplot.plots.axis.converters import Converters
from varplot.plots.fills.edges import SIDES, FillPoints, drawn_window, edges_between, span_of
from varplot.render.artists.area import Area, Edge


class Band(Area):
    """A filled area: a `matplotlib.collections.PolyCollection` that draws its true edges.

    `fill_between`, `fill_betweenx` and `stackplot` make it.
    """

    def __init__(
        self, options: CurveOptions, interpolate: bool, properties: dict[str, Any]
    ) -> None:
        if properties.pop("step", None) is not None:
            raise ValueError("step makes no sense for smooth edges; use ax.fill_between")
        check_choice("interpolate", interpolate, (False, True))
        super().__init__(**properties)
        self._options = options
        self._interpolate = bool(interpolate)
        self.checks: CurveChecks | None = None

    def check_before_drawing(self) -> None:
        if self.checks is not None:
            self.checks.check_at_draw(self)

    def set_data(self, t: Any, f1: Any, f2: Any = 0, *, where: ArrayLike | None = None) -> None:
        """Replace the data, and keep the options and the limits.

        Parameters
        ----------
        t, f1, f2, where
            As `x`, `y1`, `y2` and `where` of `fill_between`. If they are invalid, nothing changes.
        """
        ax = self.axes if isinstance(self.axes, Axes) else None
        converters = Converters(ax)
        edges, curves, _ = self.edges_of(t, f1, f2, where, converters)
        converters.commit(ax)
        if self.checks is not None:
            self.checks.curves = curves
        self.show(edges)

    def edges_of(
        self, t: object, f1: object, f2: object, where: object, converters: Converters
    ) -> tuple[tuple[Edge, Edge], list[CurveData], str | None]:
        options = self._options
        if options.swapped:
            names = ("y", "x1", "x2")
        else:
            names = ("x", "y1", "y2")
        windows = [drawn_window(argument) for argument in (t, f1, f2)]
        t, f1, f2 = map(unwrapped, names, (t, f1, f2))
        if is_ready(t):
            # The call is fill_between(a, b) without an x, so `t` and `f1` hold the two edges.
            if where is None and isinstance(f2, str):
                where = f2
            elif not (isinstance(f2, int) and f2 == 0):
                raise ValueError("a ready curve in place of the positions takes one other edge")
            if not (is_ready(f1) or np.size(cast(ArrayLike, f1)) == 1):
                raise ValueError("an edge that is data needs its positions as the first argument")
            f1, f2 = t, f1
            windows = [None, *windows[:2]]
            t, options = span_of([f1, f2], windows[1:], where, options)
        side = where if isinstance(where, str) else None
        check_choice("where", side, (*SIDES, None))
        given = {names[1]: f1, names[2]: f2}
        base = FillPoints(t, None if side else where, options, converters)
        return edges_between(base, given, windows[1:], self._interpolate, side)


def fill_between(
    x: Any,
    y1: Any,
    y2: Any = 0,
    where: Any = None,
    *,
    ax: Axes | None = None,
    knots: KnotsLike | None = None,
    tolerance: float | None = None,
    space: SpaceName | None = None,
    period: Any = None,
    repeated: Repeated = "error",
    max_gap: Any = None,
    corners: ArrayLike | None = None,
    interpolate: bool = False,
    data: Any = None,
    **kwargs: Any,
) -> Band:
    """Fill between two smooth curves, as for a confidence band.

    Each edge is the curve that `plot` draws with the same options. Under ``knots="through"``, edges
    that would cross although their data do not are flattened there until they do not.

    Two ready curves need no x: ``fill_between(a, b)`` fills wherever both exist. A periodic curve
    repeats over the range of the fill.

    Parameters
    ----------
    x : array-like
        The positions, as for `plot`. The fill reaches no further than these.
    y1, y2 : array-like, number, Curve, DrawnCurve or spline
        The edges. A missing value in either breaks the fill. In log space, an edge whose value is
        at or below zero drops to zero there. A `DrawnCurve` that was plotted with `between` is an
        edge only where it is drawn.
    where : {"above", "below"} or array-like of bool, optional
        Fill exactly where the first edge is above or below the second; or only between
        neighbouring points that are both True.
    ax : matplotlib.axes.Axes, optional
        Where to draw; the current Axes by default.
    knots, tolerance, space, period, repeated, max_gap, corners
        As for `plot`, for the edges that are data. A tolerance gives both the same knots.
    interpolate : bool, default: False
        Whether a region of `where` ends at the curves' true crossing, if the data cross beside it.
    data : mapping or DataFrame, optional
        Where to look up `x`, `y1`, `y2` and `where` if they are names.
    **kwargs
        Properties of `matplotlib.collections.PolyCollection`, as for ``ax.fill_between``. A list of
        colours gives one to each region.

    Returns
    -------
    Band
        The artist.

    Raises
    ------
    ValueError
        If an argument is invalid. The Axes is then left as it was.

    Warns
    -----
    CurveWarning
        If the default rule makes the edges of ordered data cross.

    Examples
    --------
    >>> import numpy as np, varplot as vp
    >>> x, mean = np.arange(5), np.array([1, 3, 2, 4, 3])
    >>> band = vp.fill_between(x, mean - 0.5, mean + 0.5, alpha=0.3)
    >>> drawn = vp.plot(x, mean, color="C0")
    """
    options = CurveOptions(
        knots=knots,
        tolerance=tolerance,
        space=space,
        period=period,
        repeated=repeated,
        along="x",
        max_gap=max_gap,
        corners=corners,
    )
    return _fill(
        {"x": x, "y1": y1, "y2": y2, "where": where}, data, ax, options, interpolate, kwargs
    )


def fill_betweenx(
    y: Any,
    x1: Any,
    x2: Any = 0,
    where: Any = None,
    *,
    ax: Axes | None = None,
    knots: KnotsLike | None = None,
    tolerance: float | None = None,
    space: SpaceName | None = None,
    period: Any = None,
    repeated: Repeated = "error",
    max_gap: Any = None,
    corners: ArrayLike | None = None,
    interpolate: bool = False,
    data: Any = None,
    **kwargs: Any,
) -> Band:
    """Fill between two curves of y, as `plot` draws them with ``along="y"``.

    Parameters
    ----------
    y : array-like
        The positions on the vertical axis. Knots and a period are in y.
    x1, x2 : array-like, number, Curve, DrawnCurve or spline
        The edges.
    where, ax, knots, tolerance, space, period, repeated, max_gap, corners, interpolate, data
        As for `fill_between`. In `space`, x is the horizontal axis, and "above" is to the right.
    **kwargs
        As for `fill_between`.

    Returns
    -------
    Band
        The artist.
    """
    options = CurveOptions(
        knots=knots,
        tolerance=tolerance,
        space=space,
        period=period,
        repeated=repeated,
        along="y",
        max_gap=max_gap,
        corners=corners,
    )
    return _fill(
        {"y": y, "x1": x1, "x2": x2, "where": where}, data, ax, options, interpolate, kwargs
    )


def _fill(
    given: dict[str, Any],
    data: Any,
    ax: Axes | None,
    options: CurveOptions,
    interpolate: bool,
    properties: dict[str, Any],
) -> Band:
    function = "fill_betweenx" if options.swapped else "fill_between"
    check_keywords(function, properties, PolyCollection, "step")
    ax = existing_axes(ax)
    converters = Converters(ax)
    properties = normalize_kwargs(properties, Collection)
    name, positions = next(iter(given.items()))
    if options.has_positions and not is_ready(unwrapped(name, positions)):
        # Read the data before options such as `corners`, since an Axis numbers categories in the
        # order in which it meets them.
        converters.along(options.swapped)[0].read(name, look_up(name, positions, data))
    band = Band(options.checked(converters.reader(options)), interpolate, properties)
    where = given.pop("where")
    t, f1, f2 = (look_up(name, value, data) for name, value in given.items())
    try:
        where = look_up("where", where, data)
    except ValueError:
        if where not in SIDES:
            raise
    edges, curves, crossing = band.edges_of(t, f1, f2, where, converters)
    band.checks = CurveChecks(Caller(), options, curves)
    band.checks.check_at_call(band, ax, crossing)

    ax = ax or current_axes()
    converters.commit(ax)
    if properties.get("color") is None and properties.get("facecolor") is None:
        # An empty fill is the only public way to get the next fill colour from the Axes.
        template = Axes.fill_between(ax, [], [])
        template.remove()
        band.set_facecolor(template.get_facecolor())
    add_bands(ax, [band], [edges])
    return band


def add_bands(ax: Axes, bands: list[Band], edges: list[tuple[Edge, Edge]]) -> None:
    """Give each band its edges, add it to the Axes, and request one autoscale at the end."""
    # Pause autoscaling, since from matplotlib 3.11 on each add_collection recomputes the limits.
    x_on, y_on = ax.get_autoscalex_on(), ax.get_autoscaley_on()
    ax.set_autoscale_on(False)
    try:
        for band, pair in zip(bands, edges, strict=True):
            band.show(pair)
            ax.add_collection(band)
    finally:
        ax.set_autoscalex_on(x_on)
        ax.set_autoscaley_on(y_on)
    ax.autoscale(enable=None)  # type: ignore[arg-type]  # Lazy, as after ax.fill_between.
