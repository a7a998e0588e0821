"""
Logarithmic axes
================

The curve is built in the data's own coordinates and then drawn true on any scale, so its straight
and polynomial pieces bend on logarithmic axes.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
frequency = np.concatenate([np.geomspace(0.1, 0.6, 5), [0.8, 1, 1.2], np.geomspace(1.6, 10, 7)])
gain = 1 / np.hypot(1 - frequency**2, 0.2 * frequency)

fig, ax = plt.subplots()
vp.plot(frequency, gain, ax=ax, knots="shape")
ax.set(xscale="log", yscale="log", xlabel=r"frequency $\omega/\omega_0$", ylabel="gain")
ax.legend()

for path in (Path("log_axes.pdf"), Path("log_axes.png")):
    fig.savefig(path)
    print("Saved", path.resolve())
