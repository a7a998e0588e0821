"""
Corners and jumps
=================

``corners=`` keeps the cusp of a eutectic, and ``repeated="jump"`` draws each dose as an upright
stroke. Between them the curves are smooth. The data are made up.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
fig, (phases, doses) = plt.subplots(1, 2, figsize=(6.8, 2.6))

share = np.array([0, 15, 30, 45, 60, 72, 86, 100])
liquidus = np.array([330, 306, 275, 235, 183, 206, 222, 232])
options = {"ax": phases, "knots": "through", "corners": [60]}
vp.fill_between(share, liquidus, 183, color="#004488", alpha=0.15, lw=0, **options)
vp.plot(share, liquidus, "o-", show_construction=False, clip_on=False, **options)
phases.axhline(183, color="0.2", lw=0.7)
for x, y, name in ((70, 285, "liquid"), (20, 220, "liquid + A"), (50, 160, "A + B")):
    phases.text(x, y, name, ha="center")
phases.text(87, 193, "liquid + B", ha="center")
phases.set(xlabel="share of B (%)", ylabel="temperature (°C)", xlim=(0, 100), ylim=(145, 345))

hour = np.array([0, 0, 2, 5, 8, 8, 10, 13, 16, 16, 18, 21, 24])
level = np.array([0, 10, 6.7, 3.7, 2, 12, 8, 4.4, 2.4, 12.4, 8.3, 4.6, 2.5])
options = {"ax": doses, "knots": "through", "repeated": "jump"}
vp.plot(hour, level, "o-", color="#BB5566", show_construction=False, **options)
doses.set(xlabel="time (h)", ylabel="concentration (mg/L)", xticks=range(0, 25, 8))

for path in (Path("corners.pdf"), Path("corners.png")):
    fig.savefig(path)
    print("Saved", path)
