"""
Several series
==============

Made-up growth curves. On the left, two curves through one data set: they are coloured by degree and
differ by dash. On the right, five data sets, each in its own colour.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
day = np.array([0, 1, 2, 3, 4, 6, 8, 10, 12])
rates = [1.3, 1, 0.75, 0.55, 0.4]
density = np.column_stack([r / (1 + 20 * np.exp(-r * day)) for r in rates])

fig, (left, right) = plt.subplots(1, 2, figsize=(6.8, 2.7), sharey=True)
few = day[::2], density[::2, 0]
vp.plot(*few, ax=left, label="midpoint", show_knots=False)
vp.plot(*few, ax=left, label="through", show_knots=False, show_data=False, knots="through")
vp.plot(day, density, ax=right, knots="through", label=[f"{2 * n} mM" for n in range(5)])
left.set(xlabel="day", ylabel="optical density (made up)", ylim=(-0.05, 1.85))
right.set_xlabel("day")
for ax in (left, right):
    ax.legend(loc="upper left", ncols=3, columnspacing=1)

for path in (Path("series.pdf"), Path("series.png")):
    fig.savefig(path)
    print("Saved", path)
