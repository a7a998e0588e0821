"""
The first call
==============

``vp.plot`` with no options. Rings mark the data, diamonds mark the knots, and each segment has the
colour of its degree.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import varplot as vp

plt.style.use("varplot.paper")
fig, ax = plt.subplots(figsize=(5, 2.6))
drawn = vp.plot([0, 1, 2, 3, 4, 6, 8], [0, 1, 3, 2, 2.5, 4, 3], ax=ax)
drawn.annotate()  # Optional: names the data and the knots.
ax.legend()

for path in (Path("first_call.pdf"), Path("first_call.png")):
    fig.savefig(path)
    print("Saved", path)
