"""
Smoothing a seaborn figure
==========================

Made-up growth data. seaborn does the grouping and the bands, and ``vp.smooth`` then draws its lines
and bands as curves. Markers, legend and limits stay as they were.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import seaborn as sns

import varplot as vp

plt.style.use("varplot.paper")
day = np.tile([0, 2, 4, 7, 10, 14, 21], 12)
diet = np.repeat(["rich", "lean"], 42)
rate, top = np.where(diet == "rich", [[0.75], [90]], [[0.45], [62]])
mass = top / (1 + 9 * np.exp(-rate * day)) * np.random.default_rng(1).normal(1, 0.08, day.size)
table = pd.DataFrame({"day": day, "mass (g)": mass, "diet": diet})

fig, (before, after) = plt.subplots(1, 2, figsize=(6.8, 2.55), sharey=True)
for ax in (before, after):
    sns.lineplot(table, x="day", y="mass (g)", hue="diet", errorbar="sd", marker="o", ax=ax)
    ax.set_xticks(range(0, 22, 7))
vp.smooth(after)
before.set_title("sns.lineplot(...)")
after.set_title("followed by vp.smooth()")

for path in (Path("smooth_seaborn.pdf"), Path("smooth_seaborn.png")):
    fig.savefig(path)
    print("Saved", path)
