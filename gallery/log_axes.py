"""
Logarithmic axes
================

The gain of a damped oscillator. ``vp.loglog`` builds the curve on the logarithms, so the tail, a
power law, is straight and stays on its points.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
frequency = np.array([0.1, 0.2, 0.4, 0.6, 0.8, 0.92, 1, 1.08, 1.25, 1.6, 2.5, 5, 10, 20])
gain = 1 / np.hypot(1 - frequency**2, 0.2 * frequency)

fig, ax = plt.subplots()
vp.loglog(frequency, gain, ax=ax, knots="shape", show_knots=False)
ax.set(xlabel=r"frequency $\omega/\omega_0$", ylabel="gain")
ax.legend()

for path in (Path("log_axes.pdf"), Path("log_axes.png")):
    fig.savefig(path)
    print("Saved", path)
