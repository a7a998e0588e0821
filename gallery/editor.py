"""
Dragging knots
==============

Run this script and drag a diamond. It snaps to where a segment turns quadratic, unless Shift is
held. A double click adds a knot and a right click removes one. Ctrl+Z undoes and Esc resets. The
knots are printed when the window closes.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import varplot as vp

plt.style.use("varplot.paper")
fig, ax = plt.subplots(figsize=(5, 3.2))
drawn = vp.plot(*vp.datasets.rpn14(), ax=ax)
editor = vp.edit_knots(drawn)
ax.set(xlabel="$x$", ylabel="$F$", title="Drag a knot")
ax.legend(loc="center right")

for path in (Path("editor.pdf"), Path("editor.png")):
    fig.savefig(path)
    print("Saved", path)

plt.show()
print("knots =", editor.knots.tolist())
