"""
Your own method, and Runge's phenomenon
=======================================

Any function of x can be compared. The polynomial through nine even points swings widely near the
ends, and the legend gives each method's error.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from scipy.interpolate import KroghInterpolator

import varplot as vp


def cosine(x, y):
    """A method of our own: half a cosine wave from each point to the next."""

    def curve(t):
        index = np.interp(t, x, np.arange(len(x)))
        eased = np.floor(index) + (1 - np.cos(np.pi * (index % 1))) / 2
        return np.interp(eased, np.arange(len(x)), y)

    return curve


def runge(t):
    """Runge's function."""
    return 1 / (1 + 25 * t**2)


plt.style.use("varplot.paper")
x = np.linspace(-1, 1, 9)
methods = {
    "midpoint": "midpoint",
    "polynomial": KroghInterpolator,
    "cosine": cosine,
    "spline": "cubic",
}

fig = plt.figure(figsize=(5, 3.8))
result = vp.compare(
    x, runge(x), methods, truth=runge, zoom=(0.2, 0.55), legend_metric="rms_error", ax=fig
)
result.axes[0, 0].set(xlabel="$x$", ylabel="$y$")

for path in (Path("compare_own.pdf"), Path("compare_own.png")):
    fig.savefig(path)
    print("Saved", path)
