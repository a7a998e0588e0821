"""Draw the local C¹ curve of Stelia, Potapenko and Stelia with matplotlib."""

from varplot import datasets
from varplot.analysis.convergence import convergence
from varplot.core.curve import Curve
from varplot.core.derivatives import nodal_derivatives
from varplot.core.path_curve import PathCurve
from varplot.plots.advice import CurveWarning, OvershootWarning
from varplot.plots.comparing.compare import compare
from varplot.plots.convergence import plot_convergence
from varplot.plots.derivatives import plot_derivatives
from varplot.plots.editor import edit_knots
from varplot.plots.fills import fill_between, fill_betweenx
from varplot.plots.log_plots import loglog, semilogx, semilogy
from varplot.plots.plot import plot
from varplot.plots.stack import stackplot

__version__ = "0.2.0"

__all__ = [
    "Curve",
    "CurveWarning",
    "OvershootWarning",
    "PathCurve",
    "compare",
    "convergence",
    "datasets",
    "edit_knots",
    "fill_between",
    "fill_betweenx",
    "loglog",
    "nodal_derivatives",
    "plot",
    "plot_convergence",
    "plot_derivatives",
    "semilogx",
    "semilogy",
    "stackplot",
]
