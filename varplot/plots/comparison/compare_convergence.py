"""`compare_convergence`: how fast several methods approach a function as its grid is refined."""

import numbers
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from varplot.analysis.convergence import observed_orders
from varplot.analysis.methods import can_be_rebuilt, labelled, sample_truth
from varplot.analysis.metrics import largest
from varplot.analysis.table import Heading, Table
from varplot.core.arrays import Floats
from varplot.core.data.inputs import as_column
from varplot.core.options import CurveOptions
from varplot.plots.arguments.axes import current_axes, existing_axes
from varplot.plots.axis.converters import Converters
from varplot.plots.axis.formatting import literal_legend
from varplot.plots.comparison.measure import Reconstructions
from varplot.plots.plot_convergence import draw_errors

_SIZES = (9, 17, 33, 65, 129, 257)
_GRID_COLUMNS = Heading("points", "points"), Heading("spacing", "spacing", ".3e")
# The truth is known to about half this share of its size, so a smaller error tells no order.
_ROUNDING = 2e-12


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
        Each method's last observed order; NaN if its errors are at the level of rounding.
    """

    ax: Axes
    errors: Table
    orders: dict[str, float]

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
) -> ConvergenceComparison:
    """Draw each method's largest error against the spacing, with its order of convergence.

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
        From a number of points to their x within the interval; evenly spaced by default. The
        spacing of an uneven grid is its largest.
    ax : matplotlib.axes.Axes, optional
        Where to draw; the current Axes by default.

    Returns
    -------
    ConvergenceComparison
        The Axes, a table of ``errors``, and the ``orders``.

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
    if not callable(truth):
        raise TypeError(f"truth must be a function, not {type(truth).__name__}")
    ax, by_label = existing_axes(ax), labelled(methods)
    for label, method in by_label.items():
        if not can_be_rebuilt(method):
            raise ValueError(
                f"methods[{label!r}] cannot be built on other grids; give a name or a factory"
            )
        if label in (heading.name for heading in _GRID_COLUMNS):
            raise ValueError(f"methods: the label {label!r} is taken by a column of the table")
    grids = _grids(interval, _SIZES if sizes is None else sizes, grid)
    spacings = np.array([np.diff(x).max() for x in grids])
    if not (np.diff(spacings) < 0).all():
        raise ValueError("grid must give a smaller largest spacing for each larger size")
    errors, rounding = np.empty((len(grids), len(by_label))), 0.0
    for row, x in zip(errors, grids, strict=True):
        found = Reconstructions.of(
            x, sample_truth(truth, x), by_label, truth, CurveOptions(), Converters(None)
        )
        row[:] = [largest(curve - found.truths[0]) for curve in found.curves.values()]
        rounding = np.fmax(rounding, _ROUNDING * largest(found.truths[0]))
    measurable = np.where(errors > rounding, errors, np.nan)
    orders = [
        next((float(order) for order in column[::-1] if not np.isnan(order)), np.nan)
        for column in observed_orders(spacings, measurable).T
    ]

    ax = ax or current_axes()
    lines = draw_errors(ax, spacings[::-1], measurable[::-1], np.array(orders), list(by_label))
    ax.set(xlabel="spacing" if grid is None else "largest spacing", ylabel="largest error")
    literal_legend(ax, lines, [str(line.get_label()) for line in lines])
    headings = [*_GRID_COLUMNS, *(Heading(label, None, ".3e") for label in by_label)]
    rows = zip(map(len, grids), spacings.tolist(), *errors.T.tolist(), strict=True)
    return ConvergenceComparison(
        ax, Table(headings, list(rows)), dict(zip(by_label, orders, strict=True))
    )


def _grids(
    interval: object, sizes: Sequence[int], grid: Callable[[int], ArrayLike] | None
) -> list[Floats]:
    """Rising x for each size, from the coarsest."""
    ends = as_column("interval", interval)
    if ends.values.size != 2 or ends.unit.kind != "numbers" or not ends.values[0] < ends.values[1]:
        raise ValueError(f"interval must be two rising numbers, not {interval!r}")
    counts = list(sizes) if np.iterable(sizes) else [sizes]
    if not all(isinstance(count, numbers.Integral) and int(count) >= 2 for count in counts):
        raise ValueError(f"sizes must be whole numbers of points, 2 or more, not {sizes!r}")
    if len(set(counts)) < max(len(counts), 2):
        raise ValueError(f"sizes must be two or more different numbers, not {sizes!r}")
    if not (grid is None or callable(grid)):
        raise TypeError(f"grid must be a function from a number of points to x, not {grid!r}")
    (start, stop), grids = ends.values, []
    for count in sorted(map(int, counts)):
        given = np.linspace(start, stop, count) if grid is None else grid(count)
        x, slack = np.unique(as_column(f"grid({count})", given).values), 1e-9 * (stop - start)
        if x.size != count or not start - slack <= x[0] < x[-1] <= stop + slack:
            raise ValueError(
                f"grid({count}) must give {count} different x from {start:g} to {stop:g}"
            )
        grids.append(x)
    return grids
