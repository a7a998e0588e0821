"""
Naming the points
=================

``annotate`` labels the data and the knots with the paper's numbers, on opposite sides of the curve.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import varplot as vp

plt.style.use("varplot.paper")

fig, ax = plt.subplots()
drawn = vp.plot([0, 1, 2.5, 4, 6, 8], [0.4, 1.2, 3, 2.2, 1.0, 2.6], ax=ax)
drawn.annotate()

for path in (Path("labels.pdf"), Path("labels.png")):
    fig.savefig(path)
    print("Saved", path)
