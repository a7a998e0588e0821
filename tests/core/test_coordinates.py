"""Log space, periods, replicates and paths."""

import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import CubicHermiteSpline
from scipy.spatial import Delaunay
from support import X, Y, continued, dense, grids, hermite, midpoints

import varplot as vp

RULES = ["midpoint", "shape", "quadratic", "through"]
T = np.linspace(1.05, 10.95, 77)
LOOP = np.array([0, 2, 4, 3, 1.0]), np.array([0, 0, 1, 2, 2.0])


@pytest.mark.parametrize("rule", RULES)
def test_a_power_law_is_straight_with_true_derivatives(rule):
    x = np.array([0.5, 1, 1.01, 7, 100, 1e4])
    curve, t = vp.Curve(x, 3 * x**-2.5, rule, space="loglog"), np.geomspace(0.5, 1e4, 30)
    for nu, factor in enumerate([3, -7.5, 26.25, -118.125]):
        assert_allclose(curve(t, nu), factor * t ** (-2.5 - nu), rtol=1e-8 if nu < 2 else 1e-4)
    assert set(curve.degrees) == {1}
    assert_array_equal([curve.x[[0, -1]], curve.knots[[0, -1]]], [x[[0, -1]]] * 2)


@pytest.mark.parametrize("space", ["logx", "logy", "loglog"])
def test_log_space_is_the_curve_of_the_logarithms(space):
    of_x, of_y = (np.log if space in (name, "loglog") else np.positive for name in ("logx", "logy"))
    reference = hermite(of_x(X), of_y(Y), midpoints(of_x(X)))
    curve = vp.Curve(X, Y, space=space)
    assert_allclose(of_y(curve(T)), reference(of_x(T)), atol=1e-12)
    for nu in (1, 2):
        slope = (curve(T + 1e-6, nu - 1) - curve(T - 1e-6, nu - 1)) / 2e-6
        assert_allclose(curve(T, nu), slope, atol=1e-6)
    assert_allclose(vp.Curve(X, Y, curve.knots, space=space)(T), curve(T))


def test_a_geometric_grid_is_uniform_in_log_x():
    degrees = vp.Curve(np.geomspace(0.01, 300, 41), (-1.0) ** np.arange(41), space="logx").degrees
    assert set(degrees[1:-1]) == {2}


def test_tolerance_counts_decades():
    curve, t = vp.Curve(X, Y**4, tolerance=0.02, space="logy"), dense(X, 201)
    distance = np.abs(np.log10(curve(t)) - np.interp(t, X, np.log10(Y**4))).max()
    assert distance == pytest.approx(0.02, rel=1e-6)


def test_what_has_no_logarithm_breaks_the_curve():
    curve = vp.Curve(range(-1, 7), [1, 1, 1, 2, 0, 4, 5, 6], space="loglog")
    assert_allclose(curve([-1, 0, 1, 2, 2.5, 3.5, 4]), [np.nan, np.nan, 1, 2, np.nan, np.nan, 4])
    assert curve.y.tolist() == [1, 1, 1, 2, 0, 4, 5, 6]
    for method in (curve.to_ppoly, curve.error_constants):
        with pytest.raises(ValueError, match="logarithms"):
            method()


@pytest.mark.parametrize("rule", RULES)
@given(grids(smallest=2), st.booleans())
@pytest.mark.sweep
def test_a_cycle_is_the_middle_of_its_repeats(rule, grid, gap):
    x, rng = grid
    y, period = rng.normal(size=x.size), np.ptp(x) + 10 ** rng.uniform(0, 3)
    y[rng.integers(x.size)] = np.nan if gap else 0
    curve, t = vp.Curve(x, y, rule, period=period), x[0] + period * rng.random(50)
    expected = vp.Curve(*continued(x, y, period), rule)(t)
    assert_allclose(curve(t + period * rng.integers(-9, 9, 50)), expected, atol=1e-7)
    assert curve.degrees.size == max(curve.knots.size - 1, 0)
    if curve.degrees.any():
        assert_allclose(curve.to_ppoly()(t - period), expected, atol=1e-7)
        if rule != "through":
            assert_allclose(vp.Curve(x, y, curve.knots, period=period)(t), expected, atol=1e-7)


def test_a_closing_point_must_agree():
    x = np.linspace(0, 2 * np.pi, 9)
    closed, bare = (vp.Curve(x[:n], np.sin(x[:n]), period=2 * np.pi) for n in (9, 8))
    assert_array_equal(closed(T), bare(T))
    assert set(closed.degrees) == {1, 2}
    with pytest.raises(ValueError, match="must repeat its value"):
        vp.Curve(x, x, period=2 * np.pi)
    with pytest.raises(ValueError, match="the data span"):
        vp.Curve(x, x, period=6)


@pytest.mark.parametrize("period", [np.timedelta64(24, "h"), pd.Timedelta("1D"), 1])
def test_the_period_of_dates_is_a_duration(period):
    hours = pd.date_range("2024-01-01", periods=4, freq="6h")
    curve = vp.Curve(hours, [1, 5, 3, 2], "through", period=period)
    assert curve(np.datetime64("1999-07-09T06")) == pytest.approx(5)


@pytest.mark.parametrize("how", ["mean", "median"])
@given(st.integers(0, 2**32))
def test_replicates_give_their_centres(how, seed):
    rng = np.random.default_rng(seed)
    x, y = np.r_[0, 1, rng.integers(0, 8, 30)], rng.normal(size=32)
    y[rng.random(32) < 0.3] = np.nan
    curve, centres = vp.Curve(x, y, repeated=how), pd.Series(y).groupby(x).agg(how)
    assert_allclose([curve.x, curve.y], [centres.index, centres], atol=1e-14)


def test_x_repeated_within_rounding():
    x = [0, 0.3, 0.1 + 0.2, 1]
    with pytest.raises(ValueError, match=r'repeated within rounding.*repeated="mean"'):
        vp.Curve(x, [0, 1, 3, 0])
    assert vp.Curve(x, [0, 1, 3, 0], repeated="mean").y.tolist() == [0, 2, 0]


def test_a_path_is_two_curves_of_a_centripetal_parameter():
    x, y = LOOP
    t = np.r_[0, np.cumsum(np.sqrt(np.hypot(np.diff(x) / 4, np.diff(y) / 2)))]
    path, at = vp.PathCurve(x, y, "midpoint"), dense(t)
    assert_allclose(path.t, t)
    assert_allclose(path(at[1:-1]).T, [hermite(t, v, midpoints(t))(at[1:-1]) for v in LOOP])
    y = np.array([0, 1, 0, 2, 1.0])  # Both coordinates turn back, so neither is limited.
    for values, drawn in zip((x, y), vp.PathCurve(x, y, "through", t=t)(at[:-1]).T, strict=True):
        catmull_rom = CubicHermiteSpline(t, values, np.gradient(values, t, edge_order=2))
        assert_allclose(drawn, catmull_rom(at[:-1]), atol=1e-12)
    assert path([[1.0] * 3] * 2).shape == (2, 3, 2)


@given(st.integers(0, 2**32), st.booleans())
def test_a_path_keeps_to_its_hull_in_any_units(seed, closed):
    x, y = np.random.default_rng(seed).normal(size=(2, 8)) ** 3
    path = vp.PathCurve(x, y, closed=closed)
    t = dense(path.knots)
    assert (Delaunay(np.c_[x, y]).find_simplex(path(t), tol=1e-9) >= 0).all()
    other = vp.PathCurve(1e6 * x + 3, 1e-9 * y, closed=closed)
    assert_allclose((other(t[1:-1]) - [3, 0]) / [1e6, 1e-9], path(t[1:-1]), atol=1e-9)


@pytest.mark.parametrize("rule", RULES)
def test_closing_and_repeats_leave_no_kink(rule):
    angle = np.linspace(0, 2 * np.pi, 9)
    closed = vp.PathCurve(np.cos(angle[:-1]), np.sin(angle[:-1]), rule, closed=True)
    stuttering = angle[[0, 1, 2, 2, 2, 3, 4, 5, 6, 7, 8]]
    for flag in (False, True):
        path = vp.PathCurve(np.cos(stuttering), np.sin(stuttering), rule, closed=flag)
        assert_allclose(path(T), closed(T), atol=1e-12)
        assert_allclose(path(-1e-9, 1), path(1e-9, 1), atol=1e-7)
    assert np.ptp(np.hypot(*closed(T).T)) < 0.02


def test_a_path_with_gaps_and_a_given_parameter():
    path = vp.PathCurve([0, 1, 0, 5, 2, 3], [0, 1, 2, np.nan, 0, 1], t=[0, 1, 2, 3, 4, 8])
    assert path.degrees.tolist() == [2, 0, 1]
    assert_allclose(path([1, 3, 6]), [[0.5, 1], [np.nan] * 2, [2.5, 0.5]])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: vp.Curve(X, Y, space="log"), "space must be one of"),
        (lambda: vp.Curve(X.astype(int).astype("M8[D]"), Y, space="logx"), "logarithm of dates"),
        (lambda: vp.Curve(X, Y, period=-1), "period must be one positive"),
        (lambda: vp.Curve(X, Y, period=[20, 30]), "period must be one positive"),
        (lambda: vp.Curve(X, Y, period=np.timedelta64(1, "D")), "period holds durations"),
        (lambda: vp.Curve(X, Y, period=20, space="logx"), "period.*space"),
        (lambda: vp.Curve(X, Y, X[:-1] + 0.5, period=20), "missing from interval 9"),
        (lambda: vp.Curve(X, Y, repeated="first"), "repeated must be one of"),
        (lambda: vp.PathCurve([1, 1], [2, 2]), "two different points"),
        (lambda: vp.PathCurve([], []), "two different points"),
        (lambda: vp.PathCurve(*LOOP, t=[0, 1, 1, 2, 3]), r"t must rise strictly.*t\[2\]"),
        (lambda: vp.PathCurve(*LOOP, t=[0, 1]), "same length"),
    ],
)
def test_errors(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@pytest.mark.parametrize(
    "curve",
    [
        vp.Curve(X, Y, "through", space="loglog"),
        vp.Curve(X, Y, X[:-1] + 0.3, space="logx"),
        vp.Curve(X, Y, X + 0.3, period=11),
        vp.Curve(np.r_[X, X], np.r_[Y, -Y / 2], repeated="median", tolerance=0.01),
        vp.PathCurve(*LOOP, closed=True),
        vp.PathCurve(X, Y, X[:-1] + 0.5, t=X, space="logy"),
    ],
    ids=repr,
)
def test_pickles_are_whole_and_name_no_private_class(curve):
    stored = pickle.dumps(curve)
    assert_allclose(pickle.loads(stored)(T), curve(T), rtol=1e-13)
    assert stored.count(b"varplot") == 1


def test_a_pickle_is_small_and_a_later_one_is_refused():
    curve = vp.Curve(np.arange(10_000), np.sin(np.arange(10_000)))
    assert len(pickle.dumps(curve)) < 17 * 10_000
    with pytest.raises(ValueError, match="upgrade varplot"):
        curve.__setstate__({"version": 99})
