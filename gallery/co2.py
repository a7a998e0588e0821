"""
Dates and gaps
==============

Weekly CO₂ at Mauna Loa, by Keeling and Whorf. Missing weeks break the curve. Colours and markers
appear by themselves in the zoomed panel, where they can be told apart.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
dates, ppm = vp.datasets.co2()
window = np.array(["1962-10-17", "1963-03-27"], dtype="datetime64[D]")

fig, (whole, zoomed) = plt.subplots(2, figsize=(6.8, 4.2))
vp.plot(dates, ppm, ax=whole, linewidth=0.7, show_data=False)
whole.axvspan(*window, color="0.88", zorder=0)
vp.plot(dates, ppm, ax=zoomed)
zoomed.set(xlim=window, ylim=(315, 321))
zoomed.legend(loc="upper left", ncols=3)
fig.supylabel("CO$_2$ (ppm)")

for path in (Path("co2.pdf"), Path("co2.png")):
    fig.savefig(path)
    print("Saved", path)
