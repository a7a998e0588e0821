"""The curve and its two derivatives, stacked."""

from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from varplot.analysis.truth import fit_truth
from varplot.core.curve import Curve
from varplot.plots.furniture import add_truth, legend_above, shorten_date_ticks
from varplot.plots.lettering import enlarge_primes
from varplot.plots.plot import plot
from varplot.plots.targets import axes_list, new_figure

_LABELS = ("$S$", "$S'$", "$S''$")


def plot_derivatives(
    curve: Curve, truth: Any = None, *, axes: Any = None, **plot_kwargs: Any
) -> tuple[Axes, Axes, Axes]:
    """Draw S, S′ and S″ above one another on a shared x.

    The markers of the lower two are the nodal estimates, as `nodal_derivatives` gives them.

    Parameters
    ----------
    curve : Curve
        The curve. On dates, derivatives are per day.
    truth : callable or tuple of callable, optional
        The true function, or ``(f, df, d2f)``; any of these may be None.
    axes : sequence of three matplotlib.axes.Axes, optional
        Where to draw; a new figure by default.
    **plot_kwargs
        Passed to `plot` for all three.

    Returns
    -------
    tuple of matplotlib.axes.Axes
        The Axes of S, S′ and S″.

    Examples
    --------
    >>> import numpy as np, varplot as vp
    >>> x = np.linspace(0, 6, 13)
    >>> top, middle, bottom = vp.plot_derivatives(vp.Curve(x, np.sin(x)), truth=(np.sin, np.cos))
    """
    if not isinstance(curve, Curve):
        raise TypeError(f"curve must be a varplot.Curve, not {type(curve).__name__}")
    for name in ("ax", "nu"):
        if name in plot_kwargs:
            raise TypeError(f"plot_derivatives sets {name} itself; give three Axes as axes=")
    truths = fit_truth(truth, curve.x[[0, -1]], {0, 1, 2})
    given = None if axes is None else axes_list("axes", axes, 3)
    # Whatever plot would refuse, it refuses here, before anything is drawn or opened.
    plot(curve, nu=2, ax=Figure().add_subplot(), **plot_kwargs)
    if given is None:
        width, height = mpl.rcParams["figure.figsize"]
        figure = new_figure((width, 1.45 * height))
        given = list(np.ravel(figure.subplots(3, sharex=True)))
        figure.align_ylabels()
    top, middle, bottom = given
    for nu, ax in enumerate(given):
        plot(curve, nu=nu, ax=ax, **plot_kwargs)
        if nu in truths:
            add_truth(ax, truths[nu])
        enlarge_primes(ax.set_ylabel(_LABELS[nu]))
        if len(ax.get_shared_x_axes().get_siblings(ax)) == 1 and ax is not top:
            ax.sharex(top)
    if curve._samples.x_date_example is None:
        bottom.set_xlabel(bottom.get_xlabel() or "$x$")
    shorten_date_ticks(bottom)
    entries: dict[str, Any] = {}
    for ax in given:
        for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
            entries.setdefault(
                "data, estimates" if label in ("data", "nodal estimates") else label, handle
            )
    if entries:
        legend_above(top, list(entries.values()), list(entries))
    return top, middle, bottom
