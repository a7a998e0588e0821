"""
Fills follow their lines
========================

``vp.smooth`` builds related artists together. The median stays inside both bands on a sparse grid,
the highlight lies on it, and the shading above the threshold ends where the curve crosses. The data
are made up.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

hour = np.array([0, 1, 2, 3, 4, 12, 18])
median = np.array([0.2, 0.9, 0.7, 1.3, 1.5, 0.7, 0.6])
spread = np.array([0.1, 0.15, 0.1, 0.2, 0.05, 0.05, 0.15])

plt.style.use("varplot.paper")
fig, axes = plt.subplots(1, 2, figsize=(6.8, 2.6), sharey=True)
for ax, title in zip(axes, ["as drawn", "after vp.smooth"], strict=True):
    for width in (2, 1):
        low, high = median - width * spread, median + width * spread
        ax.fill_between(hour, low, high, color="#004488", alpha=0.2, lw=0)
    above = {"where": median > 0.8, "interpolate": True, "label": "above the threshold"}
    ax.fill_between(hour, median, 0.8, color="#DDAA33", alpha=0.55, lw=0, **above)
    ax.plot(hour[2:4], median[2:4], color="#BB5566", lw=4, label="second dose")
    ax.plot(hour, median, "o-", color="#004488", label="median")
    ax.set(xlabel="time (h)", title=title)
axes[0].set_ylabel("concentration (mg/L)")
axes[0].legend(title="made-up data")
vp.smooth(axes[1])

for path in (Path("smooth_together.pdf"), Path("smooth_together.png")):
    fig.savefig(path)
    print("Saved", path)
