"""
Colour by value
===============

Made-up data. On the left the colour follows the slope. On the right a ``BoundaryNorm`` turns the
curve red exactly where it passes a limit.
"""

from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.colors import BoundaryNorm, ListedColormap

import varplot as vp

plt.style.use("varplot.paper")
distance, height = [0, 1, 2, 3.5, 5, 6, 7.5, 9, 10], [210, 240, 330, 390, 300, 280, 420, 310, 250]
hour, ozone = range(0, 25, 3), [45, 32, 40, 85, 142, 158, 104, 66, 50]

fig, (left, right) = plt.subplots(1, 2, figsize=(6.8, 2.55))
style = {"knots": "through", "linewidth": 2, "ms": 3}
drawn = vp.plot(distance, height, ax=left, color_by="slope", cmap="viridis", **style)
fig.colorbar(drawn.mappable, label="slope (m/km)")
left.set(xlabel="distance (km)", ylabel="height (m)")

limit = {"cmap": ListedColormap(["#004488", "#CC3311"]), "norm": BoundaryNorm([0, 120, 999], 2)}
vp.plot(hour, ozone, ax=right, color_by="y", **limit, **style)
right.axhline(120, color="0.5", linewidth=0.6, linestyle=":", label="limit")
right.set(xlabel="hour", ylabel="ozone (µg/m³)", xticks=range(0, 25, 6))
right.legend(title="made-up data", loc="upper left")

for path in (Path("color_by.pdf"), Path("color_by.png")):
    fig.savefig(path)
    print("Saved", path)
