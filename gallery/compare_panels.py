"""
A panel for each method
=======================

Six reconstructions of Akima's data, each with the others faint behind it.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import varplot as vp

plt.style.use("varplot.paper")
methods = ["midpoint", "shape", "linear", "pchip", "makima", "cubic"]

result = vp.compare(*vp.datasets.akima(), methods, layout="panels", shade_overshoot=True)
fig = result.figure
fig.supxlabel("$x$")
fig.supylabel("$y$")

for path in (Path("compare_panels.pdf"), Path("compare_panels.png")):
    fig.savefig(path)
    print("Saved", path)
