"""
A reaction energy profile
=========================

``slopes=0`` makes every point a stationary one, as minima and transition states are. The energies
are made up.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

plt.style.use("varplot.paper")
names = ["reactants", "TS1", "intermediate", "TS2", "products"]
energy = np.array([[0, 92, 38, 70, -35], [0, 55, 16, 43, -35]]).T

fig, ax = plt.subplots()
plain, catalysed = vp.plot(names, energy, ax=ax, slopes=0, label=["uncatalysed", "catalysed"])
plain.line.set(color="#004488", marker="o")
catalysed.line.set(color="#BB5566", marker="s", linestyle="--")
ax.set(xlabel="reaction coordinate", ylabel="free energy (kJ/mol)")
ax.legend(loc="lower left")

for path in (Path("energy_profile.pdf"), Path("energy_profile.png")):
    fig.savefig(path)
    print("Saved", path)
