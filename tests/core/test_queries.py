import datetime as dt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.integrate import quad
from support import X, Y, grids

import varplot as vp

RULES = ["midpoint", "shape", "quadratic", "through"]
nan = np.nan


def test_two_humps_and_a_gap():
    curve = vp.Curve(range(7), [0, 2, 0, nan, 0, 2, 0], "through")
    half = 0.5**0.5
    assert_allclose(curve.solve(1), [1 - half, 1 + half, 5 - half, 5 + half])
    assert curve.solve(2).tolist() == curve.maxima().tolist() == [1, 5]
    assert curve.solve().tolist() == [0, 2, 4, 6]
    assert curve.minima().size == curve.solve(3).size == 0
    assert curve.integrate(0, 2) == pytest.approx(8 / 3)
    assert (
        curve.integrate(6, 4)
        == curve.integrate(None, 0) - curve.integrate(4)
        == pytest.approx(-8 / 3)
    )
    assert np.isnan([curve.integrate(), curve.integrate(1, 3), curve.integrate(-1, 1)]).all()


@given(grids(), st.sampled_from(RULES))
def test_against_scipy(grid, knots):
    x, rng = grid
    curve = vp.Curve(x, rng.normal(size=x.size), knots)
    ppoly, level, (a, b) = curve.to_ppoly(), rng.normal() / 2, rng.uniform(x[0], x[-1], 2)
    assert_allclose(curve.solve(level), np.sort(ppoly.solve(level)), rtol=1e-7)
    assert curve.integrate(a, b) == pytest.approx(ppoly.integrate(a, b), rel=1e-9, abs=1e-9)
    t = np.unique(np.r_[curve.knots, np.nan_to_num(ppoly.derivative().roots(), nan=x[0])])
    t = t[np.diff(t, prepend=-np.inf) > 1e-6]
    rises = np.sign(np.diff(ppoly(t)))
    assert_allclose(curve.maxima(), t[1:-1][np.diff(rises) == -2], atol=1e-5)
    assert_allclose(curve.minima(), t[1:-1][np.diff(rises) == 2], atol=1e-5)


@pytest.mark.parametrize("knots", RULES)
@pytest.mark.parametrize("offset", [0, 0.1, 1.7e9])
def test_a_flat_top_and_a_shelf(knots, offset):
    curve = vp.Curve(
        np.arange(13), np.r_[0, 1, 3, 3, 3, 3, 3, 1, 0.5, 0.5, 0.5, 0, -1] + offset, knots
    )
    assert (curve.maxima().tolist(), curve.minima().size) == ([4], 0)
    assert curve.solve(3 + offset).tolist() == ([2, 6] if knots == "through" else [2.5, 5.5])


@pytest.mark.parametrize("knots", RULES)
def test_a_touch_or_a_knot_counts_once(knots):
    curve = vp.Curve(X[:5], [0, 1.1, 3.3, 0.7, -1], knots)
    (peak,) = curve.maxima()
    assert_allclose(curve.solve(curve(peak)), [peak])
    for knot in curve.knots:
        assert np.count_nonzero(np.abs(curve.solve(curve(knot)) - knot) < 1e-6) == 1


def test_long_curves_cross_the_blocks():
    y = np.random.default_rng(0).normal(size=70_000)
    curve = vp.Curve(np.arange(y.size), y, "through")
    assert (
        curve.maxima().tolist() == (np.flatnonzero(np.diff(np.sign(np.diff(y))) < 0) + 1).tolist()
    )
    assert curve.solve().size == np.count_nonzero(np.diff(y > 0))


@pytest.mark.parametrize("space", ["logx", "logy", "loglog"])
@pytest.mark.parametrize("knots", RULES)
def test_log_space(space, knots):
    x, y = np.array([1, 3, 10, 50, 400, 1000.0]), np.array([1e-3, 2, 5e4, 70, 0.1, 3])
    curve = vp.Curve(x, y, knots, space=space)
    exact = quad(curve, 2, 700, points=curve.knots[1:-1], epsrel=1e-12, limit=200)[0]
    assert curve.integrate(2, 700) == pytest.approx(exact, rel=1e-10)
    assert_allclose(curve(curve.solve(200)), 200)
    assert curve.solve(200).size >= 2
    assert abs(curve(curve.maxima()[:1], 1)) < 1e-6
    assert space == "logx" or not curve.solve(-1).size


def test_a_power_law():
    curve = vp.Curve([1, 10, 100], [1, 1e-2, 1e-4], space="loglog")
    assert curve.integrate() == curve.integrate(1, 100) == pytest.approx(0.99, rel=1e-12)
    assert curve(1000, extrapolate="linear") == pytest.approx(1e-6)
    assert np.isnan(curve.integrate(0, 10))


@pytest.mark.parametrize("knots", RULES)
def test_a_cycle_answers_for_one_period(knots):
    curve = vp.Curve([0, 1, 2, 3], [2, 1, 0, 1], knots, period=4)
    assert_allclose([curve.maxima(), curve.minima()], [[0], [2]], atol=1e-12)
    assert_allclose(curve.solve(1), [1, 3])
    assert curve.solve(curve(0)).tolist() == [0]
    assert curve.integrate() == pytest.approx(4)
    assert curve.integrate(41.5, -2.25) == pytest.approx(curve.to_ppoly().integrate(41.5, -2.25))


def test_a_flat_top_across_the_seam_and_a_cycle_with_a_gap():
    curve = vp.Curve(range(8), [1, 1, 0, nan, 0, 1, 1, 1], "through", period=8)
    assert (curve.maxima().tolist(), curve.solve(1).tolist()) == ([7], [1, 5])
    assert curve.integrate(5, 9) == curve.integrate(-3, 1) == pytest.approx(4)
    assert np.isnan(curve.integrate(5, 17))


def test_dates_count_days():
    days = np.datetime64("2024-01-01") + np.array([0, 1, 2])
    curve = vp.Curve(days, [0, 2, 0], "through")
    assert curve.maxima() == curve.x[1]
    assert curve.integrate(dt.date(2024, 1, 1), days[1]) == pytest.approx(4 / 3)
    with pytest.raises(ValueError, match="y holds dates"):
        curve.solve(days[0])
    with pytest.raises(ValueError, match="y must be one value"):
        curve.solve([1, 2])


def test_a_curve_without_segments():
    curve = vp.Curve([0, 1, 2], [1, nan, 1])
    assert curve.solve(1).size == curve.maxima().size == 0
    assert np.isnan(curve.integrate())


def test_linear_extrapolation_follows_the_end_tangent():
    curve = vp.Curve(range(4), [0, 1, 4, 9])
    assert curve([-2, 1.5, 10], extrapolate="linear").tolist() == [-2, 2.5, 44]
    assert [float(curve(10, nu, "linear")) for nu in (1, 2)] == [5, 0]
    with pytest.raises(ValueError, match="extrapolate must be"):
        vp.Curve(X, Y)(0, extrapolate="line")
    with pytest.raises(ValueError, match="extrapolate must be"):
        vp.Curve(X, Y)(0, extrapolate="periodic")
    cycle = vp.Curve([0, 1, 3], [0, 2, 1], period=4)
    assert cycle(9.5, extrapolate="periodic") == pytest.approx(cycle(1.5))


@pytest.mark.parametrize("knots", RULES)
@pytest.mark.parametrize("space", ["linear", "logy"])
def test_the_end_of_a_run_is_reached_within_rounding(knots, space):
    curve = vp.Curve(
        [0, 0.1, 0.2, 0.3, 0.5, 0.8, 0.9], [1, 2, 4, 3, np.nan, 5, 6], knots, space=space
    )
    assert_allclose(curve([0.1 * 3, 0.1 + 0.7, 0.3 - 0.1 * 3]), [3, 5, 1])
    assert curve(0.1 * 3, 1) == curve(0.3, 1)
    assert curve.integrate(0, 0.1 * 3) == curve.integrate(0, 0.3)
    assert np.isnan(curve([0.3 + 1e-12, -1e-12, np.inf, np.nan])).all()
