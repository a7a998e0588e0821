"""Where two curves meet, and the area between them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq
from support import grids, ink_distance, pixels

import varplot as vp

A = vp.Curve([0, 4, 8], [2, 3, 2], "through")
B = vp.Curve([0, 2, 4, 6, 8], [0, 5, 1, 5, 0], "through")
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


@pytest.mark.parametrize("where", [None, "above", "below"])
@pytest.mark.parametrize("form", ["curves", "spline", "x and curves", "data", "log", "profile"])
@pytest.mark.sweep
def test_the_fill_is_where_it_says(ax, where, form):
    t, a, b = np.linspace(0, 8, 4001), A, B
    look = {"ax": ax, "where": where, "color": "k", "lw": 0}
    if form == "log":
        a = vp.Curve(A.x, A.y, "through", space="logy")
    if form == "data":
        a = vp.Curve(B.x, A(B.x), "through")
        band = vp.fill_between(B.x, a.y, B.y, knots="through", **look)
    else:
        given = {"spline": (a.to_ppoly, b), "x and curves": (lambda: a.x, a, b)}.get(
            form, (lambda: a, b)
        )
        fill = vp.fill_betweenx if form == "profile" else vp.fill_between
        band = fill(given[0](), *given[1:], **look)
    assert len(band.get_paths()) == {None: 1, "above": 3, "below": 2}[where]
    ax.set(xlim=(-1, 9), ylim=(-1, 9))
    ours = pixels(ax.figure)[..., 0]
    band.remove()
    mask = {None: t >= 0, "above": a(t) > b(t), "below": a(t) < b(t)}[where]
    (ax.fill_betweenx if form == "profile" else ax.fill_between)(
        t, a(t), b(t), mask, color="k", lw=0
    )
    assert ink_distance(ours, pixels(ax.figure)[..., 0]) < 1.5


def test_dates_a_level_and_a_column_named_above(ax):
    days = np.datetime64("2024-01-01") + np.arange(0, 9, 2)
    curve = vp.Curve(days, B.y, "through")
    starts = [
        path.vertices[:, 0].min() for path in vp.fill_between(curve, 3, "above", ax=ax).get_paths()
    ]
    assert_allclose(starts, curve.solve(3)[::2], rtol=1e-13)
    assert "Date" in type(ax.xaxis.get_major_locator()).__name__
    data = {"x": days, "y": B.y, "above": [1, 1, 0, 0, 0]}
    assert len(vp.fill_between("x", "y", 3, "above", data=data, ax=ax).get_paths()) == 1
    assert (
        len(vp.fill_between("x", "y", 3, "below", data=data, ax=ax, knots="through").get_paths())
        == 3
    )


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((A, B), {"where": "over"}, "where must be one of 'above'"),
        ((A, B), {"where": [True] * 3}, "where needs positions"),
        ((A, B), {"knots": "shape"}, "knots cannot be given"),
        ((A, B.y), {}, "needs its positions"),
        ((A, B, B), {}, "one other edge"),
    ],
)
def test_bad_input(ax, arguments, options, message):
    with pytest.raises(ValueError, match=message):
        vp.fill_between(*arguments, ax=ax, **options)
    assert not ax.collections
