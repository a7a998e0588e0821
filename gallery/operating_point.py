"""
A pump's operating point
========================

``pump.solve(system)`` finds where two curves on different grids meet, and ``where="above"`` shades
exactly where the pump has head to spare. The data are made up.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
fig, ax = plt.subplots()
style = {"ax": ax, "knots": "through", "show_construction": False}
flow, head = np.array([0, 20, 40, 60, 80, 100]), np.array([48, 47, 43.5, 37, 27.5, 15])
pump = vp.plot(flow, head, "o-", color="#004488", label="pump", **style).curve
flow, head = np.array([0, 30, 55, 90]), np.array([12, 16, 25.5, 48])
system = vp.plot(flow, head, "s--", color="#BB5566", label="system", **style).curve

vp.fill_between(pump, system, where="above", ax=ax, color="#004488", alpha=0.1, lw=0)
(point,) = pump.solve(system)
ax.plot(point, pump(point), "k*", markersize=9, label=f"{point:.1f} m³/h at {pump(point):.1f} m")
ax.set(xlabel="flow (m³/h)", ylabel="head (m)", ylim=(0, 52))
ax.legend(loc="lower center", bbox_to_anchor=(0.6, 0))

for path in (Path("operating_point.pdf"), Path("operating_point.png")):
    fig.savefig(path)
    print("Saved", path)
