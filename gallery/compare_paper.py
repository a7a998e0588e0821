"""
Three data sets and a convergence plot
======================================

The figures of a methods paper: five methods on Runge's function, Akima's data and a step under one
legend, each with its difference from the cubic spline, and how fast they converge on a smooth
function.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
methods = ["midpoint", "through", "pchip", "akima", "cubic"]
fig = plt.figure(figsize=(6.8, 6))
above, below = fig.subfigures(2, height_ratios=[3, 2])
runge, akima, step = above.subplots(2, 3, sharex="col", height_ratios=[5, 3]).T
options = {"rows": "residual", "reference": "cubic", "legend": False}


def bell(t):
    """Runge's function."""
    return 1 / (1 + 25 * t**2)


def heaviside(t):
    """A unit step at zero."""
    return np.where(t > 0, 1.0, 0.0)


x = np.linspace(-1, 1, 9)
vp.compare(x, bell(x), methods, truth=bell, ax=runge, **options)
vp.compare(*vp.datasets.akima(), methods, zoom="auto", ax=akima, **options)
x = np.linspace(-1, 1, 8)
vp.compare(x, heaviside(x), methods, truth=heaviside, ax=step, **options)
for column, title in ((runge, "Runge's function"), (akima, "Akima's data"), (step, "a step")):
    column[0].set_title(title)
    column[1].set_xlabel("$x$")
runge[0].set_ylabel("$y$")
akima[1].set_ylabel("")
step[1].set_ylabel("")
above.legend(loc="outside upper center", ncols=7, frameon=False, handlelength=2.6)

ax = below.add_subplot()
vp.compare_convergence(np.exp, (0, 1), methods, ax=ax)
ax.set_title("convergence for $e^x$ on [0, 1]")
ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False, handlelength=2.6)

for path in (Path("compare_paper.pdf"), Path("compare_paper.png")):
    fig.savefig(path)
    print("Saved", path)
