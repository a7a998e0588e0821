"""
Fig. 1 with its knots
=====================

The two experiments of Stelia, Potapenko and Stelia side by side. They differ in two knots, which
Experiment 2 moves from 11 and 13.5 to 10.1 and 12.1. Dotted lines mark every knot.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import varplot as vp

plt.style.use("varplot.paper")
x, y = vp.datasets.rpn14()

fig, axes = plt.subplots(1, 2, figsize=(6.8, 2.7), sharey=True)
for number, (ax, knots) in enumerate(zip(axes, vp.datasets.rpn14_knots(), strict=True), 1):
    drawn = vp.plot(x, y, ax=ax, knots=knots)
    ax.vlines(knots, -0.06, drawn.curve(knots), "0.55", ":", linewidth=0.6, label="$x_i$")
    ax.set(title=f"Experiment {number}", xlabel="$x$", ylim=(-0.06, 1.06))
axes[0].set_ylabel("$F$")
fig.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)

for path in (Path("fig1_knots.pdf"), Path("fig1_knots.png")):
    fig.savefig(path)
    print("Saved", path)
