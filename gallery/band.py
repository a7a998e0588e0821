"""
A mean with its band
====================

Made-up replicates. The curve passes through the mean at each time, and every row is marked. The
edges of the band, one standard deviation away, are curves of the same kind.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
hour = np.array([0.5, 1, 2, 3, 4, 6, 9, 12])
true = 12 * (np.exp(-hour / 5) - np.exp(-hour))
trials = true * np.random.default_rng(3).normal(1, 0.13, (5, hour.size))
mean, spread = trials.mean(axis=0), trials.std(axis=0, ddof=1)

fig, ax = plt.subplots()
low, high = mean - spread, mean + spread
vp.fill_between(hour, low, high, ax=ax, knots="through", alpha=0.2, label="± s.d.")
style = {"ms": 2.5, "label": "mean", "show_construction": False}
vp.plot(np.tile(hour, 5), trials.ravel(), ax=ax, knots="through", repeated="mean", **style)
ax.set(xlabel="time (h)", ylabel="concentration (mg/L)")
ax.legend(title="made-up data")

for path in (Path("band.pdf"), Path("band.png")):
    fig.savefig(path)
    print("Saved", path)
