"""
Fig. 1 of the paper
===================

Reproduced from the tables of Stelia, Potapenko and Stelia: the data of Table 3, with the knots of
Table 4. The two curves differ most on the shoulder, which the inset magnifies.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import varplot as vp

plt.style.use("varplot.paper")
x, y = vp.datasets.rpn14()
knots1, knots2 = vp.datasets.rpn14_knots()

fig, ax = plt.subplots()
inset = ax.inset_axes((0.5, 0.14, 0.46, 0.42), xlim=(9.5, 13.5), ylim=(0.9, 1.012))
for axes in (ax, inset):
    one = vp.plot(
        x, y, ax=axes, knots=knots1, c="k", ls=":", label="Experiment 1", show_knots=False
    )
    two = vp.plot(x, y, ax=axes, knots=knots2, c="C1", label="Experiment 2", show_knots=False)
    one.line.set_zorder(2.1)
    two.data_markers.set_visible(False)
ax.add_patch(plt.Rectangle((9.5, 0.9), 4, 0.112, fill=False, edgecolor="0.5"))
ax.set(xlabel="$x$", ylabel="$F$")
ax.legend(loc="upper right", bbox_to_anchor=(1, 0.9))

for path in (Path("fig1.pdf"), Path("fig1.png")):
    fig.savefig(path)
    print("Saved", path.resolve())
