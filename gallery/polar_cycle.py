"""
A daily cycle
=============

Made-up traffic counts. With ``period=`` the curve is smooth across midnight, and closes on a
polar plot.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
hour = np.array([0, 3, 6, 8, 10, 12, 15, 17, 19, 21])
vehicles = [310, 220, 480, 900, 600, 640, 660, 950, 680, 450]

fig, ax = plt.subplots(figsize=(3.4, 3.6), subplot_kw={"projection": "polar"})
vp.plot(hour * np.pi / 12, vehicles, ax=ax, period=2 * np.pi, knots="through", show_knots=False)
ax.set(theta_zero_location="N", theta_direction=-1, ylim=(0, 1250), yticks=[500, 1000])
ax.set_xticks(np.arange(8) * np.pi / 4, [f"{3 * n}:00" for n in range(8)])
ax.set_title("Vehicles an hour (made-up data)")
fig.legend(loc="outside lower center", ncols=4, columnspacing=1)

for path in (Path("polar_cycle.pdf"), Path("polar_cycle.png")):
    fig.savefig(path)
    print("Saved", path)
