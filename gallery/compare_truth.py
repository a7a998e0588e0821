"""
Against a known function
========================

Runge's function from eleven points, with the residuals and both derivatives.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
runge = (
    lambda x: 1 / (1 + x**2),
    lambda x: -2 * x / (1 + x**2) ** 2,
    lambda x: (6 * x**2 - 2) / (1 + x**2) ** 3,
)
x = np.array([-4, -3, -2, -1.2, -0.6, 0, 0.6, 1.2, 2, 3, 4])

rows = ("residual", "first", "second")
methods = ["midpoint", "pchip", "cubic"]
result = vp.compare(x, runge[0](x), methods, truth=runge, rows=rows, layout="panels")
result.axes[0, 0].set_ylabel("$y$")
for ax in result.axes[-1]:
    ax.set_xlabel("$x$")
fig = result.figure
print(result.metrics)

for path in (Path("compare_truth.pdf"), Path("compare_truth.png")):
    fig.savefig(path)
    print("Saved", path)
