import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import PchipInterpolator
from support import X, Y, dense, grids, marker_counts

import varplot as vp


def through(x, y, **options):
    return vp.Curve(x, y, "through", **options)


@pytest.mark.parametrize(
    ("x", "y", "slopes", "added", "middles"),
    [
        (
            [0, 1, 2, 3, 4, 6, 8],
            [0, 1, 3, 2, 2.5, 4, 3],
            [0.5, 1.5, 0, 0, 7 / 12, 0, -1],
            [24 / 7],
            [0.375, 2.1875, 2.5, 2.208333, 3.395833, 3.75],
        ),
        (
            [0, 1, 2, 3, 7],
            [0, 0.1, 0.3, 5, 25],
            [0.05, 0.15, 0.4, 4.76, 5.24],
            [1.4, 2.041284],
            [0.0375, 0.175231, 2.62, 14.76],
        ),
    ],
)
def test_reference_values(x, y, slopes, added, middles):
    curve = through(x, y)
    assert_allclose(curve(x, 1), slopes, atol=1e-12)
    assert_allclose(curve.knots, sorted(x + added), atol=1e-6)
    assert_allclose(curve(np.convolve(x, [0.5, 0.5], "valid")), middles, atol=1e-6)


@given(grids())
def test_interpolates_smoothly_within_each_interval(grid):
    x, rng = grid
    y = rng.normal(size=x.size).round(rng.integers(0, 4))
    curve = through(x, y)
    assert_array_equal(curve(x), y)
    knots = curve.knots[1:-1]
    for nu in (0, 1):
        assert_allclose(curve(np.nextafter(knots, -np.inf), nu), curve(knots, nu), atol=1e-8)
    values = curve(dense(x)[:-1]).reshape(x.size - 1, -1).T
    assert (values >= np.minimum(y[:-1], y[1:]) - 1e-12).all()
    assert (values <= np.maximum(y[:-1], y[1:]) + 1e-12).all()


@given(grids(smallest=9))
def test_one_value_moves_two_intervals_on_each_side(grid):
    x, rng = grid
    y, i = rng.normal(size=x.size), rng.integers(3, x.size - 3)
    t = dense(x)
    t = t[(t <= x[i - 2]) | (t >= x[i + 2])]
    assert_array_equal(through(x, y)(t), through(x, y + (np.arange(x.size) == i))(t))


def test_keeps_the_convexity_that_pchip_loses():
    rng, lost = np.random.default_rng(0), np.zeros(2, int)
    for _ in range(1000):
        x = np.cumsum(10 ** rng.uniform(0, 3, 12))
        y = np.r_[0, np.cumsum(np.sort(rng.normal(size=11)) * np.diff(x))]
        for at, fit in enumerate((through(x, y).to_ppoly(), PchipInterpolator(x, y))):
            ends = np.r_[fit.c[1], fit.c[1] + 3 * fit.c[0] * np.diff(fit.x)]
            lost[at] += ends.min() < -1e-9 * ends.max()
    assert lost.tolist() == [0, 1000]


@given(grids())
def test_a_parabola_comes_back_as_quadratics(grid):
    x = grid[0] + grid[0][-1]  # So far from the vertex, the limiter is idle.
    curve, t = through(x, 0.3 * x**2 + 1), dense(x)
    assert_allclose(curve(t), 0.3 * t**2 + 1, rtol=1e-11)
    assert set(curve.degrees) == {2}


@given(grids(smallest=6))
def test_each_run_is_the_curve_of_its_own_points(grid):
    x, rng = grid
    y = np.where(rng.random(x.size) < 0.3, np.nan, rng.normal(size=x.size))
    t, expected = dense(x, 5), np.nan
    for run in np.ma.clump_unmasked(np.ma.masked_invalid(y)):
        if run.stop - run.start > 1:
            expected = np.fmin(expected, through(x[run], y[run])(t))
    assert_allclose(through(x, y)(t), expected, atol=1e-12)


@pytest.mark.parametrize("gaps", [0, 0.3])
def test_blocks_leave_no_trace(gaps):
    rng = np.random.default_rng(1)
    x, y = np.cumsum(rng.uniform(0.1, 2, 40_000)), rng.normal(size=40_000)
    y[rng.random(y.size) < gaps] = np.nan
    t = dense(x[20:], 4)
    assert_allclose(through(x, y)(t), through(x[9:], y[9:])(t), atol=1e-12)


@pytest.mark.parametrize(("sx", "sy"), [(1e-200, 1e150), (1e150, 1e-150)])
def test_scale_changes_nothing(sx, sy):
    curve, t = through(X * sx, Y * sy), np.linspace(1.1, 10.9, 50)
    assert_allclose(curve(t * sx) / sy, through(X, Y)(t), rtol=1e-12)
    assert_array_equal(curve.degrees, through(X, Y).degrees)


def test_works_where_rules_do_and_marks_only_added_knots(ax):
    drawn = vp.plot([0, 1, 2, 3, 7], [0, 0.1, 0.3, 5, 25], ax=ax, gid="c")
    drawn.set_knots("through")
    assert marker_counts(ax) == [5, 2]
    assert drawn.curve.degrees.tolist() == [2, 1, 3, 3, 1, 2]
    metrics = vp.compare(X, Y, ["through"]).metrics["through"]
    assert (metrics["max_miss"], metrics["overshoot"]) == (0, 0)
    days = X.astype(int).astype("M8[D]")
    assert_array_equal(vp.plot_derivatives(through(days, Y))[0].lines[0].get_ydata(), Y)


def test_what_it_cannot_do_says_why(ax):
    with pytest.raises(ValueError, match=r"tolerance.*misses none"):
        through(X, Y, tolerance=0.1)
    with pytest.raises(ValueError, match=r"error_constants.*misses none"):
        through(X, Y).error_constants()
    with pytest.raises(ValueError, match="fixed by the data points"):
        vp.edit_knots(vp.plot(X, Y, ax=ax, knots="through"))
