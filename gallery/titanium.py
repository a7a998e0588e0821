"""
Titanium heat data
==================

The data of de Boor and Rice. The grid is uniform, so every curved segment but the two at the ends
is quadratic. The curve passes below the peak: it approximates the data.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import varplot as vp

plt.style.use("varplot.paper")
temperature, value = vp.datasets.titanium()

fig, ax = plt.subplots(figsize=(5, 2.8))
vp.plot(temperature, value, ax=ax)
ax.set(xlabel="temperature", ylabel="thermal property")
ax.legend()

for path in (Path("titanium.pdf"), Path("titanium.png")):
    fig.savefig(path)
    print("Saved", path)
