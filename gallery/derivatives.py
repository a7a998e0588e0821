"""
Derivatives of the Fig. 1 data
==============================

The curve, its slope and its second derivative, which jumps at the knots. The rings below are the
nodal estimates. The view stops where the data have levelled off.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import varplot as vp

plt.style.use("varplot.paper")
top, middle, bottom = vp.plot_derivatives(vp.Curve(*vp.datasets.rpn14()))
bottom.set_xlim(7.8, 12.4)
fig = top.figure

for path in (Path("derivatives.pdf"), Path("derivatives.png")):
    fig.savefig(path)
    print("Saved", path)
