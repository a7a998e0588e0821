"""
An outage and a forecast
========================

Made-up readings. ``max_gap`` leaves a gap where the logger wrote no rows, and ``between`` draws one
curve in two styles, with no kink where the forecast begins.
"""

from pathlib import Path

import matplotlib.dates as mdates
import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
hours = np.r_[0:31:3, 51:97:3]
time = np.datetime64("2024-06-01T00") + hours
temperature = 17 - 5 * np.cos(2 * np.pi * (hours - 3) / 24) + hours / 30
now = np.datetime64("2024-06-04T00")

fig, ax = plt.subplots(figsize=(5, 2.55))
style = {"knots": "through", "max_gap": "6h", "color": "C0"}
style |= {"ax": ax, "show_construction": False}
vp.plot(time, temperature, "o-", between=(None, now), ms=3, label="measured", **style)
vp.plot(time, temperature, "--", between=(now, None), show_data=False, label="forecast", **style)
ax.xaxis.set(major_locator=mdates.DayLocator(), major_formatter=mdates.DateFormatter("%d %b"))
ax.set(ylabel="temperature (°C)", ylim=(10, 28))
ax.legend(title="made-up data", loc="upper left", ncols=2)

for path in (Path("outage.pdf"), Path("outage.png")):
    fig.savefig(path)
    print("Saved", path)
