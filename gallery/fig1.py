"""
Fig. 1 of the paper
===================

Reproduced from the tables of Stelia, Potapenko and Stelia: the data of Table 3, with the knots of
Table 4. The two curves differ most at x = 10, which the inset magnifies.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import varplot as vp

plt.style.use("varplot.paper")
x, y = vp.datasets.rpn14()
knots1, knots2 = vp.datasets.rpn14_knots()

fig, ax = plt.subplots()
inset = ax.inset_axes((0.5, 0.14, 0.46, 0.44), xlim=(9.5, 13.5), ylim=(0.85, 1.02))
bare = {"show_data": False, "show_knots": False}
for axes in (ax, inset):
    vp.plot(x, y, "k:", ax=axes, knots=knots1, label="Experiment 1", zorder=2.1, **bare)
    vp.plot(x, y, "C1", ax=axes, knots=knots2, label="Experiment 2", **bare)
    axes.plot(x, y, "ko", markerfacecolor="none", label="data")
ax.add_patch(plt.Rectangle((9.5, 0.85), 4, 0.17, fill=False, edgecolor="0.5"))
ax.set(xlabel="$x$", ylabel="$F$")
ax.legend(loc="upper right", bbox_to_anchor=(1, 0.9))

for path in (Path("fig1.pdf"), Path("fig1.png")):
    fig.savefig(path)
    print("Saved", path)
