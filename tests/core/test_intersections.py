"""Where two curves meet."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq
from support import grids

import varplot as vp

SPACES = ["linear", "logx", "logy", "loglog"]


def roots(a, b, t):
    apart = a(t) - b(t)
    changes = np.flatnonzero(apart[:-1] * apart[1:] < 0)
    return [brentq(lambda x: float(a(x) - b(x)), t[at], t[at + 1], xtol=1e-13) for at in changes]


@given(grids(), st.sampled_from(SPACES), st.sampled_from([*SPACES, "spline"]))
def test_meetings_are_those_of_brentq(grid, space, other):
    rng = grid[1]
    (x, y), (u, v) = ((rng.uniform(0.5, 2, 7).cumsum(), rng.uniform(1, 9, 7)) for _ in range(2))
    a = vp.Curve(x, y, "through", space=space)
    b = CubicSpline(u, v, extrapolate=False) if other == "spline" else vp.Curve(u, v, space=other)
    expected = roots(a, b, np.linspace(max(x[0], u[0]), min(x[-1], u[-1]), 20_001))
    assert_allclose(a.solve(b), expected, atol=1e-8)


def test_touching_shared_stretches_gaps_and_jumps():
    line = vp.Curve([0, 10], [0.1, 1.1])
    shared = vp.Curve([0, 2, 3.3, 7, 10], [5, 0.3, 0.43, 0.8, 5], corners=[2, 7])
    assert_allclose(line.solve(shared), [2, 7])
    assert_allclose(shared.solve(shared), [0, 10])
    t = np.array([0, 1, 4, 9.0])
    assert_allclose(line.solve(CubicSpline(t, 0.1 + t / 10 + (t - 3) ** 2)), [3], atol=1e-6)
    assert not line.solve(vp.Curve(range(5), [0, 0, np.nan, 9, 9])).size
    for x in ([0, 3, 3, 9], [0, 1, 3, 3]):
        step = vp.Curve(x, [0, 0, 0, 9] if x[-1] == 3 else [0, 0, 9, 9], repeated="jump")
        assert line.solve(step).tolist() == step.solve(line).tolist() == [3]
    assert not line.solve(vp.Curve([20, 30], [0, 9])).size
    assert_allclose(
        vp.Curve([1, 9], [3, 3], space="loglog").solve(vp.Curve([2, 20], [3, 3])), [2, 9]
    )


def test_cycles_and_units():
    wave = vp.Curve([0, 1, 2, 3], [0, 1, 0, -1], "through", period=4)
    level = vp.Curve([5, 11], [0, 0])
    assert_allclose(wave.solve(level), [6, 8, 10])
    assert_allclose(level.solve(wave), [6, 8, 10])
    assert_allclose(wave.solve(vp.Curve([1, 3], [0, 0], period=4)), [0, 2])
    hours, minutes = (
        vp.Curve(np.array([0, 2], "m8[h]"), [0, 2]),
        vp.Curve(np.array([0, 120], "m8[m]"), [2, 0]),
    )
    assert_allclose([*hours.solve(minutes), *minutes.solve(hours)], [1, 60])
    with pytest.raises(ValueError, match="y: the curve's x is in another unit"):
        hours.solve(vp.Curve(np.array([0, 2], "M8[D]"), [0, 2]))
    with pytest.raises(ValueError, match="path"):
        level.solve(vp.PathCurve([0, 1], [0, 1]))
