"""A user's script for mypy. Each ignored error must occur, since unused ignores are errors too."""

import matplotlib.pyplot as plt
import numpy as np

import varplot as vp

x = np.linspace(1, 5, 5)
y = np.sin(x) + 2
fig, ax = plt.subplots()

drawn: vp.DrawnCurve = vp.plot(x, y, "s--", ax=ax, knots="shape", linewidth=2)
drawn.line.set_color("k")
drawn.set_knots([1, 2.5, 3.5, 5])
several: list[vp.DrawnCurve] = vp.plot([0, 1], [[1, 2], [3, 4]])
band: vp.Band = vp.fill_between(x, y - 1, y + 1, space="logx")
layers: list[vp.Band] = vp.stackplot(x, y, y, knots="quadratic")
value = float(vp.Curve(x, y, "through")(2.5))

vp.plot(x, y).nonsense()  # type: ignore[attr-defined]
vp.loglog(x, y).nonsense()  # type: ignore[attr-defined]
vp.plot(x, y, knots="shpe")  # type: ignore[call-overload]
vp.semilogy(x, y, along="z")  # type: ignore[call-overload]
vp.Curve(x, y, space="log")  # type: ignore[arg-type]
vp.fill_between(x, y, repeated="sum")  # type: ignore[arg-type]
