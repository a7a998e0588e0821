"""Draw the local C¹ curve of Stelia, Potapenko and Stelia with matplotlib."""

from varplot.core.curve import Curve
from varplot.core.derivatives import nodal_derivatives

__version__ = "0.1.0"
from varplot.plots.plot import plot
from varplot.plots.content import OvershootWarning
