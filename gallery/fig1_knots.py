"""
Fig. 1 with its knots
=====================

The two experiments of Stelia, Potapenko and Stelia differ in two knots, which Experiment 2 moves
from 11 and 13.5 to 10.1 and 12.1. A segment is quadratic only if its two arms are equal: the
distances from its data point to the knots on each side. No point of either experiment has equal
arms, so every segment is cubic. On the right we move one knot to 10.4, which makes them equal.
Dotted lines mark the point at x = 10 and its two knots.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
x, y = vp.datasets.rpn14()
knots1, knots2 = vp.datasets.rpn14_knots()
moved = knots1.copy()
moved[5] = 10.4
panels = {"Experiment 1": knots1, "Experiment 2": knots2, "one knot moved to 10.4": moved}

fig, axes = plt.subplots(1, 3, figsize=(6.8, 2.6), sharey=True)
for ax, (title, knots) in zip(axes, panels.items(), strict=True):
    drawn = vp.plot(x, y, ax=ax, knots=knots)
    arm_ends = [knots[4], 10, knots[5]]
    ax.vlines(arm_ends, -0.06, drawn.curve(arm_ends), "0.45", ":", linewidth=0.6)
    left, right = np.diff(arm_ends)
    verdict = "equal, so quadratic" if 2 in drawn.curve.degrees else "unequal, so cubic"
    note = f"arms at $x = 10$:\n{left:.1f} and {right:.1f};\n{verdict}"
    ax.text(11.3, 0.3, note, fontsize=8)
    ax.set(title=title, xlabel="$x$", xlim=(7.6, 15.4), ylim=(-0.06, 1.06))
axes[0].set_ylabel("$F$")
fig.legend(*axes[2].get_legend_handles_labels(), loc="outside lower center", ncols=4)

for path in (Path("fig1_knots.pdf"), Path("fig1_knots.png")):
    fig.savefig(path)
    print("Saved", path)
