"""`compare_convergence`: how fast several methods approach a function as its grid is refined."""

import numbers
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from varplot.analysis.convergence import observed_orders
from varplot.analysis.functions import check_size
from varplot.analysis.methods import can_be_rebuilt, classified, labelled
from varplot.analysis.metrics import largest
from varplot.analysis.pointwise import Pointwise, as_pointwise
from varplot.analysis.table import Heading, Table
from varplot.core.arrays import Floats
from varplot.core.curve import unwrapped
from varplot.core.data.inputs import as_column, check_choice
from varplot.core.data.samples import Samples
from varplot.core.options import CurveOptions
from varplot.plots.arguments.axes import current_axes, existing_axes
from varplot.plots.axis.converters import Converters
from varplot.plots.axis.legends import literal_legend
from varplot.plots.axis.text import label_styler
from varplot.plots.comparison.measure import Reconstructions
from varplot.plots.comparison.styles import Styles
from varplot.plots.convergence.plot_convergence import draw_errors, place_legend_and_triangles

_SIZES = (9, 17, 33, 65, 129, 257)
_GRID_COLUMNS = Heading("points", "points"), Heading("spacing", "spacing", ".3e", measured=False)
# An error below this share of the true function's size is not used to compute orders. Errors are
# measured from a fit of that function, and the fit is accurate only to about 1e-12.
_ROUNDING = 2e-12
# If the last two observed orders differ by more than this, the last is unreliable. The legend then
# gives the slope fitted to the line of errors instead.
_MOST_DISAGREEMENT = 0.3


@dataclass(frozen=True, eq=False)
class ConvergenceComparison:
    """What `compare_convergence` returns.

    Attributes
    ----------
    ax : matplotlib.axes.Axes
        Where it is drawn.
    errors : Table
        A row for each grid: its ``points``, its largest ``spacing``, and each method's largest
        error under its label.
    orders : dict
        Each method's last observed order, or NaN if its errors are at the level of rounding. This
        can differ from the legend, which gives a fitted slope when the orders are unsteady.
    table : Table
        Like `errors`, with an extra column after each method's, as in the paper's Tables 1 and 2.
        It holds the order observed between the previous grid and this one, and is named
        ``"order <label>"``. If that name is taken, ``" (observed)"`` is appended.
    lines : dict of list of matplotlib.lines.Line2D
        Under each method's label, a list that holds its line, as in a `Comparison`.
    """

    ax: Axes
    errors: Table
    orders: dict[str, float]
    table: Table
    lines: dict[str, list[Line2D]] = field(default_factory=dict)

    def __repr__(self) -> str:
        return repr(self.errors)

    def _repr_html_(self) -> str:
        return self.errors._repr_html_()


def compare_convergence(
    truth: Callable[[Any], Any],
    interval: tuple[float, float],
    methods: Sequence[str] | Mapping[str, Any] | None = None,
    sizes: Sequence[int] | None = None,
    grid: Callable[[int], ArrayLike] | None = None,
    ax: Axes | None = None,
    *,
    colors: Any = None,
    styles: Mapping[str, str | Mapping[str, Any]] | None = None,
    escape: bool = True,
    triangles: bool = True,
) -> ConvergenceComparison:
    """Draw each method's largest error against the spacing, with its order of convergence.

    The legend gives the order between the two finest grids. If that differs by more than 0.3 from
    the one before, it gives the slope fitted to the whole line instead, as "order about 2.1".

    Parameters
    ----------
    truth : callable
        The function, which is sampled on finer and finer grids.
    interval : (a, b)
        Where to sample it.
    methods : list of str or mapping, default: "midpoint", "pchip", "akima" and "cubic"
        Names or factories, as for `compare`, and in the same colours.
    sizes : list of int, default: 9, 17, 33, 65, 129 and 257
        The numbers of points.
    grid : callable, optional
        ``grid(n)`` returns the x of n points within the interval; evenly spaced by default. An
        uneven grid is plotted at its largest spacing.
    ax : matplotlib.axes.Axes, optional
        Where to draw; the current Axes by default.
    colors : colour or list of colours, optional
        One for all methods, such as "black", or one for each. The dashes differ in any case.
    styles : mapping, optional
        From a label to a format string or a dict of Line2D's keywords, as for `compare`.
    escape : bool, default: True
        Whether the labels are plain text. With False they may hold mathematics, such as ``$C^2$``.
    triangles : bool, default: True
        Whether to draw a triangle for each whole order, where it finds a free place beside a line.

    Returns
    -------
    ConvergenceComparison
        The Axes, its ``lines``, the ``errors``, the last ``orders``, and a ``table`` of errors and
        orders.

    Raises
    ------
    ValueError
        If an argument is invalid. The Axes is then left as it was.

    Examples
    --------
    >>> import numpy as np, varplot as vp
    >>> result = vp.compare_convergence(np.exp, (0, 1), ["midpoint", "through"])
    >>> {name: round(order, 1) for name, order in result.orders.items()}
    {'midpoint': 2.0, 'through': 3.0}
    """
    truth = unwrapped("truth", truth)
    if not callable(truth):
        raise TypeError(f"truth must be a function, not {type(truth).__name__}")
    check_choice("triangles", triangles, (True, False))
    ax = existing_axes(ax)
    by_label = labelled(methods)
    looks = Styles.checked(styles, colors, by_label)
    style_label = label_styler(by_label, escape)
    ends = _checked_interval(interval)
    grids = _grids(ends, _SIZES if sizes is None else sizes, grid)
    spacings = np.array([np.diff(x).max() for x in grids])
    if not (np.diff(spacings) < 0).all():
        raise ValueError("grid must give a smaller largest spacing for each larger size")
    function = as_pointwise("truth", truth, ends)
    by_label = _checked_methods(by_label, Samples(grids[0], function(grids[0])))

    # `errors` has a row for each grid and a column for each method. `orders` has one row fewer,
    # since each order comes from two successive grids.
    errors, rounding = _largest_errors(function, grids, by_label)
    measurable = np.where(errors > rounding, errors, np.nan)
    orders = observed_orders(spacings, measurable)
    last_orders = np.array([_last_known(column) for column in orders.T])
    labels = list(by_label)
    shown_orders = last_orders.copy()
    slopes = last_orders.copy()
    approximate = []
    for column, label in enumerate(labels):
        changes = np.diff(orders[~np.isnan(orders[:, column]), column])
        if changes.size and abs(changes[-1]) > _MOST_DISAGREEMENT:
            shown_orders[column] = _fitted_slope(spacings, measurable[:, column])
            approximate.append(label)
            # If the observed order ever falls as the grid is refined, draw no slope triangle for
            # this method. If it only rises, the triangle shows the last order.
            if (changes < 0).any():
                slopes[column] = np.nan

    ax = ax or current_axes()
    line_styles = looks.of_methods(ax, with_markers=True)
    lines = draw_errors(
        ax, spacings[::-1], measurable[::-1], shown_orders, line_styles, approximate
    )
    ax.set(xlabel="spacing" if grid is None else "largest spacing", ylabel="largest error")
    literal_legend(ax, lines, [str(line.get_label()) for line in lines], style_label)
    place_legend_and_triangles(ax, lines, slopes if triangles else None)

    grid_columns = [[len(x) for x in grids], spacings.tolist()]
    return ConvergenceComparison(
        ax,
        errors=_table(grid_columns, labels, errors),
        orders=dict(zip(labels, last_orders.tolist(), strict=True)),
        table=_table(grid_columns, labels, errors, orders),
        lines={label: [line] for label, line in zip(labels, lines, strict=True)},
    )


def _checked_methods(by_label: dict[str, Any], samples: Samples) -> dict[str, Any]:
    """Return the methods by label, with each factory wrapped in a `Factory`.

    `samples` are the data of one grid, on which a callable may be tried to see if it is a factory.
    Raises ValueError if a method cannot be built on other grids, or if its label is the name of a
    column of the table.
    """
    by_label = {label: classified(samples, label, method) for label, method in by_label.items()}
    for label, method in by_label.items():
        if not can_be_rebuilt(method):
            raise ValueError(
                f"methods[{label!r}] cannot be built on other grids; give a name or a factory"
            )
        if label in (heading.name for heading in _GRID_COLUMNS):
            raise ValueError(f"methods: the label {label!r} is taken by a column of the table")
    return by_label


def _largest_errors(
    truth: Pointwise, grids: list[Floats], by_label: dict[str, Any]
) -> tuple[Floats, float]:
    """Return the largest errors, and the size below which an error is only rounding.

    The errors have a row for each grid and a column for each method.
    """
    errors = []
    rounding = 0.0
    for x in grids:
        y = truth(x)
        check_size("truth", y)
        found = Reconstructions.of(
            x, y, by_label, truth, CurveOptions(), Converters(None), measured=False
        )
        errors.append([largest(curve - found.truths[0]) for curve in found.curves.values()])
        rounding = np.fmax(rounding, _ROUNDING * largest(found.truths[0]))
    return np.array(errors), rounding


def _last_known(values: Floats) -> float:
    known = values[~np.isnan(values)]
    return float(known[-1]) if known.size else np.nan


def _fitted_slope(spacings: Floats, errors: Floats) -> float:
    """Return the least-squares slope of log error against log spacing, ignoring NaN errors.

    The errors may stay flat on grids too coarse to resolve the function, and fall steadily after
    that. Such a flat start is left out of the fit. The three finest grids are always kept.
    """
    known = ~np.isnan(errors)
    u = np.log(spacings[known])
    v = np.log(errors[known])
    orders = np.diff(v) / np.diff(u)
    is_flat = orders < orders[-2:].mean() / 2
    first = int(is_flat.argmin())
    start = 0 if is_flat[first:].any() else min(first, orders.size - 2)
    return float(np.polyfit(u[start:], v[start:], 1)[0])


def _table(
    grid_columns: list[Any], labels: list[str], errors: Floats, orders: Floats | None = None
) -> Table:
    headings = list(_GRID_COLUMNS)
    columns = list(grid_columns)
    for method, label in enumerate(labels):
        headings.append(Heading(label, None, ".3e", holds_a_label=True))
        columns.append(errors[:, method].tolist())
        if orders is not None:
            name = f"order {label}"
            while name in labels or name in (heading.name for heading in headings):
                name += " (observed)"
            headings.append(Heading(name, "order", ".2f", measured=False, holds_a_label=True))
            columns.append([np.nan, *orders[:, method].tolist()])
    return Table(headings, list(zip(*columns, strict=True)))


def _checked_interval(interval: object) -> Floats:
    ends = as_column("interval", interval)
    if ends.values.size != 2 or ends.unit.kind != "numbers" or not ends.values[0] < ends.values[1]:
        raise ValueError(f"interval must be two rising numbers, not {interval!r}")
    return ends.values


def _grids(
    ends: Floats, sizes: Sequence[int], grid: Callable[[int], ArrayLike] | None
) -> list[Floats]:
    """Return an array of rising x between the `ends` for each size, coarsest grid first."""
    counts = list(sizes) if np.iterable(sizes) else [sizes]
    if not all(isinstance(count, numbers.Integral) and int(count) >= 2 for count in counts):
        raise ValueError(f"sizes must be whole numbers of points, 2 or more, not {sizes!r}")
    if len(set(counts)) < max(len(counts), 2):
        raise ValueError(f"sizes must be two or more different numbers, not {sizes!r}")
    if not (grid is None or callable(grid)):
        raise TypeError(f"grid must be a function from a number of points to x, not {grid!r}")
    start, stop = ends
    slack = 1e-9 * (stop - start)
    grids = []
    for count in sorted(map(int, counts)):
        given: ArrayLike
        if grid is None:
            given = np.linspace(start, stop, count)
        else:
            given = grid(count)
        x = np.unique(as_column(f"grid({count})", given).values)
        if x.size != count or not start - slack <= x[0] < x[-1] <= stop + slack:
            raise ValueError(
                f"grid({count}) must give {count} different x from {start:g} to {stop:g}"
            )
        grids.append(x)
    return grids
