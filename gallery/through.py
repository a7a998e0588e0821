"""
Through the points
==================

Made-up convex data. The paper's curve rounds each corner. PCHIP passes through the points, but its
slope falls in places. ``knots="through"`` passes through them with a slope that only rises.
"""

from pathlib import Path

import matplotlib.pyplot as plt
from scipy.interpolate import PchipInterpolator

import varplot as vp

plt.style.use("varplot.paper")
x, y = [0, 1, 2, 3, 4.5, 6], [0, 0.2, 0.7, 5, 12, 20]
methods = {"the paper's curve": "midpoint", "PCHIP": "pchip", '"through"': "through"}

fig, axes = plt.subplots(2, 3, figsize=(6.8, 3.8), sharex=True, sharey="row")
for (top, bottom), (title, method) in zip(axes.T, methods.items(), strict=True):
    curve = PchipInterpolator(x, y) if method == "pchip" else vp.Curve(x, y, method)
    vp.plot(curve, ax=top, show_data=False, show_knots=False)
    top.plot(x, y, "o", color="#222222", markerfacecolor="none", label="data")
    vp.plot(curve, ax=bottom, nu=1, show_data=False, show_knots=False)
    top.set_title(title)
    bottom.set_xlabel("$x$")
axes[0, 0].set_ylabel("$y$")
axes[1, 0].set_ylabel("slope")
fig.legend(*axes[0, 2].get_legend_handles_labels(), loc="outside upper center", ncols=4)

for path in (Path("through.pdf"), Path("through.png")):
    fig.savefig(path)
    print("Saved", path)
