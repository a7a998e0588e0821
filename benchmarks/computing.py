"""Curves without figures."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from measure import MILLION, Row, best_first_times, best_times, random_walk
from scipy.interpolate import PchipInterpolator, PPoly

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

    # A curve keeps what it has worked out, so each query is the first on a new curve.
    curve = partial(vp.Curve, x, y)
    t = np.linspace(x[0], x[-1], MILLION)
    times = best_first_times(lambda: partial(curve(), t), lambda: partial(pchip(), t))
    yield Row("evaluate a `Curve` of 1e6 points at 1e6 sorted x", "PCHIP", 1.2, *times)

    def query(ours: Callable[[vp.Curve], object], theirs: Callable[[PPoly], object]) -> list[float]:
        return best_first_times(
            lambda: partial(ours, curve()), lambda: partial(theirs, curve().to_ppoly()), repeats=3
        )

    level = np.median(y)
    peer = "SciPy's `PPoly`"
    times = query(lambda curve: curve.solve(level), lambda ppoly: ppoly.solve(level))
    yield Row("`Curve.solve` on 1e6 points", peer, 1, *times)
    times = query(vp.Curve.maxima, lambda ppoly: ppoly.derivative().roots())
    yield Row("`Curve.maxima` on 1e6 points", peer, 1, *times)
    times = query(vp.Curve.integrate, lambda ppoly: ppoly.integrate(x[0], x[-1]))
    yield Row("`Curve.integrate` on 1e6 points", peer, 1, *times)
