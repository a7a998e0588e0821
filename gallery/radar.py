"""
A radar chart
=============

Made-up scores. ``vp.fill`` closes each shape smoothly, and its edge is the closed path that
``vp.plot`` draws.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
tastes = ["sweet", "sour", "bitter", "salty", "fruity", "smoky"]
scores = {"blend A": [4.5, 3, 2, 2.5, 4, 2], "blend B": [2, 2.5, 4.5, 3.5, 2, 4]}
angle = np.linspace(0, 2 * np.pi, len(tastes), endpoint=False)

fig, ax = plt.subplots(figsize=(3.4, 3.1), subplot_kw={"projection": "polar"})
style = {"along": "path", "closed": True, "knots": "through", "ms": 3}
for (name, score), fmt in zip(scores.items(), ["C0o-", "C1s--"], strict=True):
    vp.fill(angle, score, fmt[:2], ax=ax, knots="through", alpha=0.15)
    vp.plot(angle, score, fmt, ax=ax, label=name, **style)
ax.set_xticks(angle, tastes)
ax.set(ylim=(0, 5.8), yticks=[1, 3, 5], rlabel_position=150, theta_offset=np.pi / 2)
fig.legend(title="made-up data", loc="outside lower center", ncols=2)

for path in (Path("radar.pdf"), Path("radar.png")):
    fig.savefig(path)
    print("Saved", path)
