"""
Convergence from five points
============================

Errors of two difference quotients for the slope of exp at 0. In log space an order of convergence
is a straight line, however far apart the steps are.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
step = np.array([3, 1, 0.1, 0.01, 0.001])
forward = np.expm1(step) / step - 1
central = np.sinh(step) / step - 1

fig, ax = plt.subplots()
style = {"knots": "through", "show_construction": False}
vp.loglog(step, forward, "C0o-", ax=ax, label="forward", **style)
vp.loglog(step, central, "C1s--", ax=ax, label="central", **style)
ax.set(xlabel="step $h$", ylabel="error")
ax.legend()

for path in (Path("few_points.pdf"), Path("few_points.png")):
    fig.savefig(path)
    print("Saved", path)
