"""
Segments coloured by degree
===========================

Where the spacing is even the segments are quadratic, and where it changes they are cubic. On the
right, line styles tell the degrees apart in pure black and white.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import varplot as vp

plt.style.use("varplot.paper")
x = [0, 1, 2, 3, 4, 6, 8, 10, 12, 13, 14]
y = [0.2, 1.2, 2.6, 1.6, 2.2, 3.4, 2.4, 1.4, 0.2, 1.0, 0.7]

fig, axes = plt.subplots(1, 2, figsize=(6.8, 2.55), sharey=True)
vp.plot(x, y, ax=axes[0])
styles = {"linear": ":", "quadratic": "-", "cubic": "--"}
vp.plot(x, y, ax=axes[1], color="black", degree_linestyles=styles)
for ax in axes:
    ax.set_xlabel("$x$")
    ax.legend()
axes[0].set_ylabel("$y$")

for path in (Path("degrees.pdf"), Path("degrees.png")):
    fig.savefig(path)
    print("Saved", path)
