"""
Knot rules
==========

The paper's midpoint knots can overshoot where the spacing changes sharply. Our "shape" and
"quadratic" rules cannot. Above: Akima's data, where the midpoint arms already qualify for
"shape". Below: a step between two long intervals.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import varplot as vp

plt.style.use("varplot.paper")
data_sets = [vp.datasets.akima(), ([0, 1, 1.1, 10, 11], [0, 0, 1, 1, 1])]

fig, axes = plt.subplots(2, 3, figsize=(6.8, 4), sharey="row")
for row, (x, y) in zip(axes, data_sets, strict=True):
    for ax, rule in zip(row, ("midpoint", "shape", "quadratic"), strict=True):
        vp.plot(x, y, ax=ax, knots=rule, show_knots=True)
        ax.set_title(f'knots="{rule}"' if row[0] is axes[0, 0] else "")
fig.supxlabel("$x$")
fig.supylabel("$y$")
fig.legend(*axes[0, 1].get_legend_handles_labels(), loc="outside upper center", ncols=5)

for path in (Path("knot_rules.pdf"), Path("knot_rules.png")):
    fig.savefig(path)
    print("Saved", path)
