"""
At a glance
===========

Six everyday figures, one or two calls each. The top row is coloured by degree. All the data are
made up.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
x, y = np.array([0, 1, 2, 3, 4, 6, 8]), np.array([0.4, 1, 3, 2, 2.5, 4, 3])
decades, turn = 10.0 ** np.arange(-2, 4), np.linspace(0, 2 * np.pi, 13)

fig, axes = plt.subplots(2, 3, figsize=(6.8, 4))
through, log, loop, several, band, stack = axes.flat
vp.plot(x, y, ax=through, knots="through")
vp.loglog(decades, 1 / (1 + decades**2), ax=log)
vp.plot(np.cos(turn), np.sin(2 * turn), ax=loop, along="path", knots="through")
several.set_prop_cycle(color=["#D55E00", "#009E73", "#AA4499"])
vp.plot(x, np.column_stack([y, 5 + x / 4 - y / 2, 8 - x / 8 + y / 4]), ax=several)
vp.fill_between(x, y - 0.3 - x / 12, y + 0.3 + x / 12, ax=band, color="C2", alpha=0.25, lw=0)
vp.plot(x, y, ax=band, color="C2", show_construction=False)
vp.stackplot(x, y, y[::-1], x / 3, ax=stack)
titles = ['knots="through"', "loglog", 'along="path"', "a 2-D y", "fill_between", "stackplot"]
for ax, title in zip(axes.flat, titles, strict=True):
    ax.set_title(title)
fig.legend(*through.get_legend_handles_labels(), loc="outside upper center", ncols=5)

for path in (Path("overview.pdf"), Path("overview.png")):
    fig.savefig(path)
    print("Saved", path)
