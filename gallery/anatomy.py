"""
Anatomy of a curve
==================

Each segment runs from knot to knot and rounds one corner of the data polyline. Its arms are the
distances from the data point to those knots. Equal arms make it quadratic.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import varplot as vp

plt.style.use("varplot.paper")
x, y = [0, 2, 5, 7], [0.6, 2.6, 1.0, 2.2]
curve = vp.Curve(x, y, knots=[0, 1, 4, 6, 7])
left, point, right = 1, 2, 4

fig, ax = plt.subplots()
ax.plot(x, y, color="0.7", linewidth=0.6, label="polyline")
vp.plot(curve, ax=ax)
ax.vlines([left, point, right], 0, [curve(left), y[1], curve(right)], "0.5", ":", lw=0.6)
arrow = {"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0, "linewidth": 0.6}
for start, stop, name in ((left, point, "$h_i$"), (point, right, "$h_{i+1}$")):
    ax.annotate("", (start, 0.3), (stop, 0.3), arrowprops=arrow)
    ax.text((start + stop) / 2, 0.36, name, ha="center", va="bottom")
for at, value, name in zip(x[:3], y, ("$F_{i-1}$", "$F_i$", "$F_{i+1}$"), strict=False):
    offset = 6 if at == point else -12
    ax.annotate(name, (at, value), (0, offset), textcoords="offset points", ha="center")
names = [r"$\tau_{i-1}$", "$x_i$", r"$\tau_i$", "$x_{i+1}$", r"$\tau_{i+1}$"]
ax.set_xticks([x[0], left, point, right, x[2]], names)
ax.set(xlim=(-0.6, 7.3), ylim=(0, 3.4), yticks=[])
ax.legend(loc="upper right", ncols=2, columnspacing=1)

for path in (Path("anatomy.pdf"), Path("anatomy.png")):
    fig.savefig(path)
    print("Saved", path)
