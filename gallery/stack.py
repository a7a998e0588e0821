"""
Shares that stay shares
=======================

Made-up shares on an uneven grid. No layer turns negative, and the total is 100 at every x.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import varplot as vp

plt.style.use("varplot.paper")
year = [1960, 1975, 1980, 1982, 1995, 2010, 2012, 2020]
shares = {
    "wood": [70, 55, 30, 28, 15, 8, 8, 4],
    "coal": [30, 40, 55, 40, 35, 30, 12, 0],
    "gas": [0, 5, 15, 32, 48, 47, 45, 36],
    "wind": [0, 0, 0, 0, 2, 15, 35, 60],
}

fig, ax = plt.subplots()
colors = ["#004488", "#6699CC", "#EECC66", "#994455"]
vp.stackplot(year, *shares.values(), ax=ax, labels=list(shares), colors=colors)
ax.set(xlim=(1960, 2020), ylim=(0, 100), xlabel="year", ylabel="share (%, made up)")
fig.legend(loc="outside upper center", ncols=4, columnspacing=1, handlelength=1.2)

for path in (Path("stack.pdf"), Path("stack.png")):
    fig.savefig(path)
    print("Saved", path)
