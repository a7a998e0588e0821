"""
Which method predicts exact data best?
======================================

The RPN 14 values of Fritsch and Carlson, which the paper uses. Each interior point is left out in
turn, and every method is measured there.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import varplot as vp

plt.style.use("varplot.paper")
methods = ["midpoint", "through", "pchip", "cubic", "linear"]

fig = plt.figure(figsize=(6.8, 3.6))
curves, side = fig.subfigures(1, 2, width_ratios=[2.8, 1])
result = vp.compare(*vp.datasets.rpn14(), methods, holdout=True, rows="holdout", ax=curves)
result.axes[0, 0].set_ylabel("$y$")
result.axes[1, 0].set_xlabel("$x$")
print(result.metrics)

cells = [
    [m, *(f"{result.metrics[m][f'holdout_{n}']:.3f}" for n in ("rms", "max"))] for m in methods
]
ax = side.add_subplot()
header = ["hold-out", "RMS", "max"]
table = ax.table(
    cells, colLabels=header, colLoc="right", colWidths=[0.48, 0.26, 0.26], loc="center"
)
table.auto_set_font_size(False)
for (row, _), cell in table.get_celld().items():
    cell.set(fontsize=8, linewidth=0.6)
    cell.visible_edges = "B" if row == 0 else ""
ax.set_axis_off()

for path in (Path("compare_exact.pdf"), Path("compare_exact.png")):
    fig.savefig(path)
    print("Saved", path)
