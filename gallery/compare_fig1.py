"""
Fig. 1 against SciPy
====================

Experiments 1 and 2, dotted and solid as in the paper, beside PCHIP and the cubic spline. The spline
overshoots; the paper's curves miss the data points. The printed table shows both.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import varplot as vp

plt.style.use("varplot.paper")
x, y = vp.datasets.rpn14()
knots1, knots2 = vp.datasets.rpn14_knots()
# The methods are drawn solid, dashed, dotted and dash-dotted, in this order.
methods = {
    "Experiment 2": knots2,
    "PCHIP": "pchip",
    "Experiment 1": knots1,
    "cubic spline": "cubic",
}
colors = ["C1", "C2", "black", "C3"]

fig = plt.figure(figsize=(5, 3.4))
result = vp.compare(x, y, methods, zoom=(9.9, 13.5), shade_overshoot=True, colors=colors, ax=fig)
result.axes[0, 0].set(xlabel="$x$", ylabel="$F$")
print(result.metrics)

for path in (Path("compare_fig1.pdf"), Path("compare_fig1.png")):
    fig.savefig(path)
    print("Saved", path)
