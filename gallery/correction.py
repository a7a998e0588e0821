"""
Why the correction matters
==========================

On an uneven grid the curve's own slope converges at first order and its second derivative not at
all. The paper's correction gains an order for each.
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
for ax, corrected in zip(axes, (False, True), strict=True):
    study = vp.convergence(*function, at=0.5, ratio=3, corrected=corrected)
    vp.plot_convergence(study, ax=ax).set_title("Corrected" if corrected else "Raw")
axes[1].set_ylabel("")

for path in (Path("correction.pdf"), Path("correction.png")):
    fig.savefig(path)
    print("Saved", path)
