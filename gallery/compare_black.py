"""
A final figure in black alone
=============================

One mapping of styles serves both comparisons and the convergence plot. PCHIP keeps its dashes,
although it comes second in one panel and first in another.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
methods = {"ours": "shape", "PCHIP": "pchip", "spline": "cubic"}
styles = {"ours": {"ls": "-", "lw": 0.8}, "PCHIP": "--", "spline": ":", "data": "k."}
look = {"styles": styles, "colors": "black"}

fig, (left, middle, right) = plt.subplots(1, 3, figsize=(6.8, 2.5))
vp.compare(range(9), [0, 2, 4, 5, 5, 5, 9, 12, 15], methods, ax=left, legend=False, **look)
interpolants = {"PCHIP": "pchip", "spline": "cubic"}
vp.compare(*vp.datasets.rpn14(), interpolants, ax=middle, legend=False, **look)
fig.legend(loc="outside upper center", ncols=4, handlelength=2.6)
vp.compare_convergence(np.exp, (0, 1), methods, ax=right, triangles=False, **look)
left.set(title="(a) a plateau", xlabel="$x$", ylabel="$y$", xlim=(1.8, 5.6), ylim=(3.6, 6.4))
middle.set(title="(b) RPN 14", xlabel="$x$")
right.set_title("(c) $e^x$ on [0, 1]")

for path in (Path("compare_black.pdf"), Path("compare_black.png")):
    fig.savefig(path)
    print("Saved", path)
