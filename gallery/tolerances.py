"""
A guaranteed tolerance
======================

With a tolerance, the curve stays inside the grey band around the data polyline. The tighter the
band, the shorter the rounded corners and the longer the straight pieces.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
x, y = np.array([0, 1, 2.5, 3.5, 5, 6]), np.array([0, 2, 0.4, 2.4, 1.6, 0.2])

fig, axes = plt.subplots(1, 3, figsize=(6.8, 2.4), sharey=True)
for ax, tolerance in zip(axes, (0.5, 0.2, 0.08), strict=True):
    ax.fill_between(x, y - tolerance, y + tolerance, color="0.9", linewidth=0)
    vp.plot(x, y, ax=ax, tolerance=tolerance)
    ax.set(title=f"tolerance={tolerance}", xlabel="$x$")
axes[0].set_ylabel("$y$")
fig.legend(*axes[1].get_legend_handles_labels(), loc="outside upper center", ncols=5)

for path in (Path("tolerances.pdf"), Path("tolerances.png")):
    fig.savefig(path)
    print("Saved", path)
