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
methods = {
    "Experiment 1": knots1,
    "Experiment 2": knots2,
    "PCHIP": "pchip",
    "cubic spline": "cubic",
}
styles = {
    "Experiment 1": {"color": "black", "ls": ":", "zorder": 2.1},
    "Experiment 2": "C1-",
    "PCHIP": "C2--",
    "cubic spline": "C3-.",
}

fig = plt.figure(figsize=(5, 3.4))
result = vp.compare(x, y, methods, zoom=(9.9, 13.5), shade_overshoot=True, styles=styles, ax=fig)
result.axes[0, 0].set(xlabel="$x$", ylabel="$F$")
print(result.metrics)

for path in (Path("compare_fig1.pdf"), Path("compare_fig1.png")):
    fig.savefig(path)
    print("Saved", path)
