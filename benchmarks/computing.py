"""Curves without figures."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from measure import MILLION, Row, best_times, random_walk
from scipy.interpolate import PchipInterpolator

import varplot as vp


def curves(seed: int) -> Iterator[Row]:
    """Building every segment of a million points, and querying them."""
    x, y = random_walk(MILLION, seed)
    pchip = partial(PchipInterpolator, x, y)
    default, through, peer = best_times(
        lambda: vp.Curve(x, y).degrees, lambda: vp.Curve(x, y, "through").degrees, pchip
    )
    yield Row("build a `Curve` of 1e6 points", "PCHIP", 1, default, peer)
    yield Row('build a `Curve` of 1e6 points, `"through"`', "PCHIP", 2, through, peer)

    curve, t = vp.Curve(x, y), np.linspace(x[0], x[-1], MILLION)
    times = best_times(partial(curve, t), partial(pchip(), t))
    yield Row("evaluate a `Curve` of 1e6 points at 1e6 sorted x", "PCHIP", 1.2, *times)
    ppoly, level = curve.to_ppoly(), np.median(y)
    for name, ours, theirs in (
        ("solve", partial(curve.solve, level), partial(ppoly.solve, level)),
        ("maxima", curve.maxima, lambda: ppoly.derivative().roots()),
        ("integrate", curve.integrate, partial(ppoly.integrate, x[0], x[-1])),
    ):
        times = best_times(ours, theirs, repeats=2)
        yield Row(f"`Curve.{name}` on 1e6 points", "SciPy's `PPoly`", 1, *times)
