"""
Which method predicts noisy data best?
======================================

A year of weekly CO₂ at Mauna Loa, by Keeling and Whorf. Each method is measured at points that
it was not shown. The smoothing spline, which averages the noise, has the least RMS error.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
dates, ppm = vp.datasets.co2()
chosen = (dates >= np.datetime64("1990")) & (dates < np.datetime64("1991"))
methods = ["midpoint", "through", "cubic", "smoothing"]

fig = plt.figure(figsize=(6.8, 3.6))
curves, side = fig.subfigures(1, 2, width_ratios=[2.8, 1])
result = vp.compare(dates[chosen], ppm[chosen], methods, holdout=True, rows="holdout", ax=curves)
result.axes[0, 0].set_ylabel("CO$_2$ (ppm)")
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

for path in (Path("compare_noisy.pdf"), Path("compare_noisy.png")):
    fig.savefig(path)
    print("Saved", path)
