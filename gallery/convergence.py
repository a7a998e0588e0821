"""
Tables 1 and 2 of the paper
===========================

The errors at 0.5 for x⁴ + sin x, computed from the curve. On the uneven grid the second derivative
loses an order.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
function = (
    lambda x: x**4 + np.sin(x),
    lambda x: 4 * x**3 + np.cos(x),
    lambda x: 12 * x**2 - np.sin(x),
)

fig, axes = plt.subplots(1, 2, figsize=(6.8, 2.9), sharey=True)
for ax, ratio, title in zip(
    axes, (1, 3), ("Table 1: uniform", "Table 2: spacings 1:3"), strict=True
):
    study = vp.convergence(*function, at=0.5, ratio=ratio)
    print(title, study, sep="\n")
    vp.plot_convergence(study, ax=ax).set_title(title)
axes[1].set_ylabel("")

for path in (Path("convergence.pdf"), Path("convergence.png")):
    fig.savefig(path)
    print("Saved", path)
