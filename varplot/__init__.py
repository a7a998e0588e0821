"""Draw the local C¹ curve of Stelia, Potapenko and Stelia with matplotlib."""

from varplot import datasets
from varplot.analysis.convergence import convergence
from varplot.core.curve import Curve
from varplot.core.derivatives import nodal_derivatives
from varplot.plots.comparing.compare import compare
from varplot.plots.content import OvershootWarning
from varplot.plots.convergence import plot_convergence
from varplot.plots.derivatives import plot_derivatives
from varplot.plots.editor import edit_knots
from varplot.plots.plot import plot

__version__ = "0.1.0"

__all__ = [
    "Curve",
    "OvershootWarning",
    "compare",
    "convergence",
    "datasets",
    "edit_knots",
    "nodal_derivatives",
    "plot",
    "plot_convergence",
    "plot_derivatives",
]
