import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import PchipInterpolator
from support import X, Y, dense, grids

import varplot as vp

ours = pytest.mark.parametrize("rule", ["shape", "quadratic"])
rules = st.sampled_from(["midpoint", "shape", "quadratic"])


def convex(x, rng):
    return np.r_[0, np.cumsum(np.sort(rng.normal(size=x.size - 1)) * np.diff(x))]


def test_shape_on_table_3():
    knots = [7.99, 8.14, 8.29, 8.445, 8.95, 9.6, 10.8, 11, 13.5, 18, 20]
    assert_allclose(vp.Curve(*vp.datasets.rpn14(), "shape").knots, knots)


def test_shape_leaves_qualifying_arms_alone():
    assert_array_equal(vp.Curve(X, Y, "shape").knots, vp.Curve(X, Y).knots)


@ours
@given(grids())
def test_monotone_data_stay_monotone(rule, grid):
    x, rng = grid
    curve = vp.Curve(x, np.cumsum(rng.random(x.size) * rng.integers(0, 2, x.size)), rule)
    assert curve(dense(curve.knots), 1).min() > -1e-11


@ours
@given(grids())
def test_convex_data_stay_convex(rule, grid):
    curve = vp.Curve(grid[0], convex(*grid), rule)
    assert curve(dense(curve.knots), 2).min() > -1e-10


@ours
@given(grids(smallest=8))
def test_plateaus_stay_flat(rule, grid):
    x, rng = grid
    y = rng.normal(size=x.size)
    y[2:6] = 0.3
    assert set(vp.Curve(x, y, rule)(np.linspace(x[3], x[4]))) == {0.3}


@ours
@given(grids())
def test_positive_data_stay_positive_and_in_range(rule, grid):
    x, rng = grid
    y = 10 ** rng.uniform(-6, 3, x.size)
    curve = vp.Curve(x, y, rule)
    values = curve(dense(curve.knots))
    assert 0 < y.min() - 1e-12 <= values.min()
    assert values.max() <= y.max() + 1e-12


@ours
@pytest.mark.parametrize("offset", [0, -7.3, 1.7e9])
@given(st.lists(st.sampled_from([0.1, 0.2, 0.4, 100]), min_size=3, max_size=30))
@pytest.mark.sweep
def test_arms_at_their_limit_leave_no_slivers(rule, offset, spacings):
    x = offset + np.cumsum(spacings)
    curve = vp.Curve(x, (-1.0) ** np.arange(x.size), rule)
    assert np.diff(curve.knots).min() > 0.04
    assert curve.degrees.max() <= (2 if rule == "quadratic" else 3)


@given(grids())
def test_quadratic_has_no_cubic(grid):
    x, rng = grid
    assert vp.Curve(x, rng.normal(size=x.size), "quadratic").degrees.max() == 2


def test_arms_obey_the_rule_across_blocks():
    x = np.cumsum(np.random.default_rng(0).uniform(0.1, 2, 40_000))
    knots, arms = vp.Curve(x, np.sin(x), "shape").knots, np.diff(x) / 2
    arms[[0, -1]] *= 2
    right = np.searchsorted(knots, x[1:-1])
    assert_allclose(knots[right] - x[1:-1], np.minimum(arms[1:], 2 * arms[:-1]), atol=1e-10)
    assert_allclose(x[1:-1] - knots[right - 1], np.minimum(arms[:-1], 2 * arms[1:]), atol=1e-10)


@given(grids(), rules, st.sampled_from([None, 0.1, 1e-6]))
def test_knots_rebuild_the_curve(grid, rule, tolerance):
    x, rng = grid
    y = rng.normal(size=x.size)
    curve = vp.Curve(x, y, rule, tolerance=tolerance)
    rebuilt, t = vp.Curve(x, y, curve.knots), dense(curve.knots)
    assert_array_equal(rebuilt(t), curve(t))
    assert_array_equal(rebuilt.degrees, curve.degrees)


@given(grids(), rules, st.floats(-7, 1), st.sampled_from([0, 1e6]))
def test_tolerance_is_kept_and_not_wasted(grid, rule, power, offset):
    x, rng = grid
    x, y, tolerance = x + offset, rng.normal(size=x.size), 10 ** max(power, -4 if offset else -7)

    def distance(curve):
        t = np.union1d(dense(curve.knots, 201), x)
        return np.abs(curve(t) - np.interp(t, x, y)).max()

    reached = distance(vp.Curve(x, y, rule, tolerance=tolerance))
    assert 0.99 * min(tolerance, distance(vp.Curve(x, y, rule))) <= reached <= tolerance + 1e-15


@pytest.mark.parametrize("tolerance", [0, -1, np.nan, np.inf, "small", True, 1e-18])
def test_bad_tolerances(tolerance):
    with pytest.raises(ValueError, match="tolerance"):
        vp.Curve(X, Y, tolerance=tolerance)


def test_tolerance_needs_a_rule():
    with pytest.raises(ValueError, match=r"tolerance.*explicit knots"):
        vp.Curve([0, 1, 2], [0, 1, 0], [0, 2], tolerance=0.1)


def test_convexity_figures_of_the_manual():
    rng = np.random.default_rng(0)
    lost = {"pchip": 0, "midpoint": 0, "shape": 0, "quadratic": 0}
    for _ in range(1000):
        x = np.cumsum(10 ** rng.uniform(0, 3, 12))
        y = convex(x, rng)
        for name in lost:
            fit = PchipInterpolator(x, y) if name == "pchip" else vp.Curve(x, y, name).to_ppoly()
            ends = np.r_[fit.c[1], fit.c[1] + 3 * fit.c[0] * np.diff(fit.x)]
            lost[name] += ends.min() < -1e-9 * ends.max()
    assert lost == {"pchip": 1000, "midpoint": 1000, "shape": 0, "quadratic": 0}
