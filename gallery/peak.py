"""
A peak, its width and its area
==============================

The titanium heat data of de Boor and Rice. The marks come from the curve that is drawn, so the
numbers agree with the picture.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
curve = vp.Curve(*vp.datasets.titanium(), knots="through")
peak = max(curve.maxima(), key=curve)
half = (curve(peak) + curve.y.min()) / 2
left, right = curve.solve(half)

fig, ax = plt.subplots()
label = f"area {curve.integrate(left, right):.0f}"
vp.fill_between([left, right], curve, ax=ax, alpha=0.2, label=label)
vp.plot(curve, ax=ax, ms=2.5, show_data=True, show_construction=False)
ax.plot([left, right], np.full(2, half), "C1|-", label=f"width at half height {right - left:.1f}")
ax.plot(peak, curve(peak) + 0.08, "C1v", label=f"peak at {peak:.0f}")
ax.set(xlabel="temperature", ylabel="property of titanium", ylim=(0, 2.4))
ax.legend(loc="upper left")

for path in (Path("peak.pdf"), Path("peak.png")):
    fig.savefig(path)
    print("Saved", path)
