"""
A depth profile
===============

Made-up temperatures in a lake. With ``along="y"`` the horizontal value is a function of the
vertical one.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import varplot as vp

plt.style.use("varplot.paper")
depth = [0, 2, 5, 8, 10, 12, 15, 20, 30, 40]
temperature = [20.5, 21.4, 20.8, 18.2, 13.5, 9.6, 7.2, 5.6, 4.6, 4.4]

fig, ax = plt.subplots(figsize=(3.4, 3.2))
vp.plot(temperature, depth, ax=ax, along="y", knots="through", show_knots=False)
ax.invert_yaxis()
ax.set(xlabel="temperature (°C)", ylabel="depth (m)")
ax.legend(title="made-up data", loc="lower right")

for path in (Path("depth_profile.pdf"), Path("depth_profile.png")):
    fig.savefig(path)
    print("Saved", path)
