"""
Smoothing an error-bar figure
=============================

A made-up dose response on a log axis. ``vp.smooth`` follows the scale, passes through every point
and leaves the bars and their caps alone.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
dose = np.array([0.01, 0.1, 0.3, 1, 3, 10, 100])
error = np.array([2, 3, 5, 6, 5, 4, 3])

fig, (before, after) = plt.subplots(1, 2, figsize=(6.8, 2.55), sharey=True)
for ax in (before, after):
    for half, style in ((0.4, "o-"), (3, "s--")):
        response = 100 / (1 + (half / dose) ** 1.3)
        ax.errorbar(dose, response, error, fmt=style, capsize=2, label=f"EC$_{{50}}$ = {half} µM")
    ax.set(xscale="log", xlabel="dose (µM)")
vp.smooth(after)
before.set(title="ax.errorbar(...)", ylabel="response (%)")
after.set_title("followed by vp.smooth()")
after.legend(title="made-up data")

for path in (Path("smooth_errorbar.pdf"), Path("smooth_errorbar.png")):
    fig.savefig(path)
    print("Saved", path)
