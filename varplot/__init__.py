"""Smooth curves for matplotlib, from the local C¹ curve of Stelia, Potapenko and Stelia.

>>> import varplot as vp
>>> x, y = [0, 1, 2, 3, 4, 6, 8], [0, 1, 3, 2, 2.5, 4, 3]
>>> drawn = vp.plot(x, y)  # The curve, its data and its knots; then plt.show().
>>> drawn.curve.degrees.tolist()  # Each segment is quadratic or cubic.
[3, 2, 2, 3, 3]
>>> result = vp.compare(x, y)  # The curve beside SciPy's splines.

The curve passes near the data; with ``knots="through"`` it passes through them. Start with
``help(vp.plot)``. `smooth` smooths a figure that is already drawn, and `Curve` gives the numbers.
"""

from varplot import datasets
from varplot.analysis.convergence import convergence
from varplot.core.curve import Curve
from varplot.core.derivatives import nodal_derivatives
from varplot.core.path_curve import PathCurve
from varplot.plots.arguments.warnings import CurveWarning, OvershootWarning
from varplot.plots.comparison.compare import compare
from varplot.plots.comparison.compare_convergence import compare_convergence
from varplot.plots.comparison.measure import metrics
from varplot.plots.convergence.plot_convergence import plot_convergence
from varplot.plots.editing.edit_knots import edit_knots
from varplot.plots.fills.fill import fill
from varplot.plots.fills.fill_between import Band, fill_between, fill_betweenx
from varplot.plots.fills.stackplot import stackplot
from varplot.plots.lines.handle import DrawnCurve
from varplot.plots.lines.log_plots import loglog, semilogx, semilogy
from varplot.plots.lines.plot import plot
from varplot.plots.plot_derivatives import plot_derivatives
from varplot.plots.smoothing.smooth import smooth

__version__ = "0.7.0"

__all__ = [
    "Band",
    "Curve",
    "CurveWarning",
    "DrawnCurve",
    "OvershootWarning",
    "PathCurve",
    "compare",
    "compare_convergence",
    "convergence",
    "datasets",
    "edit_knots",
    "fill",
    "fill_between",
    "fill_betweenx",
    "loglog",
    "metrics",
    "nodal_derivatives",
    "plot",
    "plot_convergence",
    "plot_derivatives",
    "semilogx",
    "semilogy",
    "smooth",
    "stackplot",
]
