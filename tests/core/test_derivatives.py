import numpy as np
from hypothesis import given
from numpy.testing import assert_allclose, assert_array_equal
from support import X, Y, grids

import varplot as vp


@given(grids(smallest=3))
def test_exact_for_parabolas_in_the_order_given(grid):
    x, rng = grid
    x = rng.permutation(x)
    first, second = vp.nodal_derivatives(x, 3 * x**2 - 5 * x + 1)
    assert_allclose(first, 6 * x - 5, rtol=1e-6, atol=1e-6)
    assert_allclose(second, 6, rtol=1e-6)


@given(grids(smallest=3))
def test_first_equals_numpy_gradient(grid):
    x, rng = grid
    y = rng.normal(size=x.size)
    assert_allclose(vp.nodal_derivatives(x, y).first, np.gradient(y, x, edge_order=2), atol=1e-10)


@given(grids())
def test_the_papers_literal_route_agrees_for_random_knots(grid):
    x, rng = grid
    y, weights = rng.normal(size=x.size), rng.uniform(0.1, 0.9, x.size - 1)
    curve = vp.Curve.from_weights(x, y, weights)
    alpha, beta = weights[:-1], 1 - weights[1:]
    h, k = alpha * np.diff(x)[:-1], beta * np.diff(x)[1:]
    total, plus, minus = h + k, k / beta + h / alpha, k / beta - h / alpha
    squares, mixed = k**2 / beta - h**2 / alpha, k**2 + h**2 - 4 * h * k
    c1 = plus / (4 * total) + minus * (k - h) / (4 * total**2) - squares * (k - h) / (2 * total**3)
    c1 *= h * k
    c2 = squares / (2 * total) + mixed * minus / (4 * total**2) - mixed * squares / (2 * total**3)
    c2 -= (k - h) * plus / (4 * total)
    assert_allclose(curve.error_constants(), (c1, c2), rtol=1e-6, atol=1e-9)
    second = (curve(x[1:-1]) - y[1:-1]) / c1
    first = curve(x[1:-1], 1) - c2 * second
    assert_allclose(np.array(vp.nodal_derivatives(x, y))[:, 1:-1], (first, second), 1e-5, 1e-8)


def test_short_runs_and_missing_rows_give_nan():
    x = np.array([1, 0, np.nan, 2, 3, 4, 5, 6, 7])
    first, second = vp.nodal_derivatives(x, [1, 0, 7, 4, np.nan, 16, 25, np.nan, 49])
    assert_array_equal(first, [2, 0, np.nan, 4, *[np.nan] * 5])
    assert_array_equal(second, [2, 2, np.nan, 2, *[np.nan] * 5])
    assert np.isnan(vp.nodal_derivatives([0, 1], [0, 1])).all()


def test_constants_are_nan_beside_a_gap():
    c1, _ = vp.Curve(X, np.where(X == 5, np.nan, Y)).error_constants()
    assert np.isnan(c1).tolist() == [False, False, True, True, True, False, False, False]


def test_dates_give_derivatives_per_day():
    hours = np.arange(3).astype("datetime64[h]")
    assert_allclose(vp.nodal_derivatives(hours, [0, 1, 2]).first, 24)
