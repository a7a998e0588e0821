"""
Beside matplotlib's own plots
=============================

A made-up climate chart. The curve is a line like any other: here on a twin Axes, over bars, and in
a legend that is put together by hand.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import varplot as vp

plt.style.use("varplot.paper")
months = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
rain = [78, 60, 55, 42, 48, 31, 18, 26, 52, 88, 101, 90]
temperature = [6, 7, 10, 13, 17, 22, 25, 24.5, 20, 15.5, 10.5, 7]

fig, ax = plt.subplots(figsize=(5, 2.6))
twin = ax.twinx()
bars = ax.bar(months, rain, color="0.82", label="rain")
style = {"knots": "through", "show_construction": False, "label": "temperature"}
(line,) = vp.plot(months, temperature, "C1o-", ax=twin, **style)
ax.set(ylabel="rain (mm)", ylim=(0, 140))
twin.set(ylabel="temperature (°C)", ylim=(0, 28))
twin.legend(handles=[bars, line], title="made-up data", loc="upper left")

for path in (Path("twin_axes.pdf"), Path("twin_axes.png")):
    fig.savefig(path)
    print("Saved", path)
