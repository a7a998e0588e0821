"""
Which method predicts exact data best?
======================================

The RPN 14 values of Fritsch and Carlson, which the paper uses. Each interior point is left out in
turn, and every method is measured there.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import varplot as vp

plt.style.use("varplot.paper")
methods = ["midpoint", "through", "pchip", "cubic"]

fig = plt.figure(figsize=(5, 5))
result = vp.compare(
    *vp.datasets.rpn14(),
    methods,
    holdout=True,
    legend_metric="holdout_rms",
    rows=["residual", "holdout"],
    reference="through",
    zoom=(9.7, 12.2),
    ax=fig,
)
result.axes[0, 0].set_ylabel("$y$")
result.axes[-1, 0].set_xlabel("$x$")
print(result.metrics)

for path in (Path("compare_exact.pdf"), Path("compare_exact.png")):
    fig.savefig(path)
    print("Saved", path)
