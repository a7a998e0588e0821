"""
A hysteresis loop
=================

Made-up magnetisation. ``along="path"`` takes the points in the order of measurement, and
``closed=True`` joins the last to the first. ``knots="through"`` reaches both tips of the loop.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
down = np.array([4, 2.5, 1, 0, -0.7, -1.3, -2, -3])
field = np.concatenate([down, -down])
magnetisation = np.concatenate([np.tanh(0.8 * (down + 1)), -np.tanh(0.8 * (down + 1))])

fig, ax = plt.subplots()
vp.plot(field, magnetisation, ax=ax, along="path", closed=True, knots="through", color="C0")
ax.set(xlabel="field $H/H_c$", ylabel="magnetisation $M/M_s$")
ax.set_title("made-up data")

for path in (Path("hysteresis.pdf"), Path("hysteresis.png")):
    fig.savefig(path)
    print("Saved", path)
