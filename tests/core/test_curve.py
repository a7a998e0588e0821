import copy
import pickle
import sys
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from numpy.testing import assert_allclose, assert_array_equal
from support import TABLES, X, Y, dense, grids, hermite, midpoints

import varplot as vp

FIG1 = TABLES["table3"]["x"], TABLES["table3"]["y"]


def equation5(tau, values, knots, i, x):
    """The paper's (5) as printed, for the segment around data point i."""
    left, right = knots[i - 1], knots[i]
    m0 = (values[i] - values[i - 1]) / (tau[i] - tau[i - 1])
    m1 = (values[i + 1] - values[i]) / (tau[i + 1] - tau[i])
    f0, f1 = values[i] + m0 * (left - tau[i]), values[i] + m1 * (right - tau[i])
    h, total = right - left, left + right
    a = (m0 + m1) / h**2 - 2 * (f1 - f0) / h**3
    b = (m1 - m0) / (2 * h) - (m0 + m1) * total / (2 * h**2) + (f1 - f0) * total / h**3
    return f1 * (x - left) / h + f0 * (right - x) / h + (x - left) * (x - right) * (a * x + b)


@pytest.mark.parametrize("experiment", ["experiment1", "experiment2"])
def test_equals_equation_5_in_exact_fractions(experiment):
    knots = TABLES["table4"][experiment]
    curve = vp.Curve(*FIG1, knots=knots)
    exact = [[Fraction(v) for v in values] for values in (*FIG1, knots)]
    for i in range(1, 8):
        for t in np.linspace(knots[i - 1], knots[i], 7):
            assert curve(t) == pytest.approx(float(equation5(*exact, i, Fraction(t))), abs=1e-15)
    assert curve.degrees.tolist() == [3] * 7


def test_midpoint_rule_gives_experiment_1():
    assert_allclose(vp.Curve(*FIG1).knots, TABLES["table4"]["experiment1"])


def test_datasets_hold_the_papers_tables():
    assert_array_equal(vp.datasets.rpn14(), FIG1)
    assert_array_equal(vp.datasets.rpn14_knots(), list(TABLES["table4"].values()))


@given(grids())
def test_equals_scipys_hermite_spline_for_any_valid_knots(grid):
    x, rng = grid
    y = rng.normal(size=x.size)
    knots = x[:-1, None] + rng.uniform(0.01, 0.99, (x.size - 1, 3)) * np.diff(x)[:, None]
    knots = np.sort(knots[(rng.random(knots.shape) < 0.4) | [True, False, False]])
    curve, reference, t = vp.Curve(x, y, knots), hermite(x, y, knots), dense(knots)
    for nu in range(3):
        assert_allclose(curve(t, nu), reference(t, nu), atol=1e-6 if nu == 2 else 1e-9)
        assert_allclose(curve.to_ppoly()(t, nu), curve(t, nu), atol=1e-10)


@pytest.mark.parametrize("rule", ["midpoint", "shape", "quadratic"])
@pytest.mark.parametrize("shuffled", [False, True])
def test_long_data_match_scipy_across_blocks(rule, shuffled):
    rng = np.random.default_rng(0)
    x, y = np.cumsum(rng.uniform(0.1, 2, 50_000)), rng.normal(size=50_000)
    curve, t = vp.Curve(x, y, rule), np.linspace(x[0] - 9, x[-1] + 9, 70_001)
    t = rng.permutation(t) if shuffled else t
    assert_allclose(curve(t), hermite(x, y, curve.knots)(t), atol=1e-9)


@given(grids())
def test_value_and_slope_are_continuous(grid):
    x, rng = grid
    curve = vp.Curve(x, rng.normal(size=x.size))
    knots = curve.knots[1:-1]
    for nu in (0, 1):
        assert_allclose(curve(np.nextafter(knots, -np.inf), nu), curve(knots, nu), atol=1e-9)


@given(grids(smallest=8))
def test_one_value_moves_only_three_segments(grid):
    x, rng = grid
    y, i = rng.normal(size=x.size), rng.integers(2, x.size - 2)
    before, after = vp.Curve(x, y), vp.Curve(x, y + (np.arange(x.size) == i))
    t = dense(before.knots)
    near = (t > before.knots[i - 2]) & (t < before.knots[i + 1])
    assert_array_equal(before(t[~near]), after(t[~near]))
    assert after(x[i]) != before(x[i])


@given(grids())
def test_reproduces_straight_lines(grid):
    x, rng = grid
    slope, offset = rng.normal(size=2) * 10
    curve = vp.Curve(x, slope * x + offset)
    t = dense(curve.knots)
    assert_allclose(curve(t), slope * t + offset, rtol=1e-9, atol=1e-9)
    assert set(curve.degrees) == {1}


def test_an_offset_leaves_the_shape_alone():
    t = np.arange(1, 11, 0.125)
    shifted = vp.Curve(X + 1.7e9, Y)
    assert_array_equal(shifted(t + 1.7e9), vp.Curve(X, Y)(t))
    assert shifted.degrees.tolist() == [3, 2, 2, 3, 3, 1, 2, 3]


@pytest.mark.parametrize("sx", [1e-200, 1e-150, 1, 1e150])
@pytest.mark.parametrize("sy", [1e-150, 1, 1e150])
def test_scale_changes_neither_shape_nor_degrees(sx, sy):
    curve, t = vp.Curve(X * sx, Y * sy), np.linspace(1.1, 10.9, 50)
    assert_allclose(curve(t * sx) / sy, vp.Curve(X, Y)(t), rtol=1e-12)
    assert_array_equal(curve.degrees, vp.Curve(X, Y).degrees)


@pytest.mark.parametrize(
    "x",
    [
        np.linspace(0, 1, 101),
        np.linspace(-1, 1, 1001),
        np.linspace(0, 1, 101, dtype=np.float32),
        np.linspace(0, 10, 101) + 1.7e9,
        np.arange(101),
        pd.date_range("2024-01-01", periods=101, freq="h"),
    ],
)
def test_uniform_grids_are_quadratic_between_cubic_ends(x):
    y = (-1.0) ** np.arange(len(x))
    assert vp.Curve(x, y).degrees.tolist() == [3, *[2] * (len(x) - 4), 3]
    assert_array_equal(vp.Curve(x, y, "shape").knots, vp.Curve(x, y).knots)
    assert vp.Curve(x, y, "quadratic").knots.size == len(x) + 1


def test_small_real_differences_count():
    assert vp.Curve([0, 1, 2], [0, 1, 0], [0.5, 1.5 + 5e-7]).degrees.tolist() == [3]
    assert vp.Curve([0, 1, 5], [0, 1, 0], [0.5, 1.5]).degrees.tolist() == [2]
    assert vp.Curve([0, 1, 2], [0, 1, 2 + 1e-12]).degrees.tolist() == [2]
    assert set(vp.Curve(np.logspace(-20, 20, 81), (-1.0) ** np.arange(81)).degrees) == {3}


def test_two_points_give_a_straight_line():
    for curve in (vp.Curve([0, 2], [1, 5]), vp.Curve.from_weights([0, 2], [1, 5], 0.3)):
        assert curve([0, 0.5, 2]).tolist() == [1, 2, 5]
        assert curve.degrees.tolist() == [1]


def test_weights():
    assert_allclose(vp.Curve.from_weights([0, 4, 8], [0, 1, 0], 0.25).knots, [3, 7])
    pinned = vp.Curve.from_weights(X, Y, [1, *[0.5] * 7, 0])
    assert_array_equal(pinned.knots, midpoints(X))
    for alpha in (0, 1, 1.5, np.nan, [0.5, 0.5]):
        with pytest.raises(ValueError, match="alpha"):
            vp.Curve.from_weights(X, Y, alpha)


def test_evaluation_follows_scipys_conventions():
    curve, reference = vp.Curve(X, Y), hermite(X, Y, midpoints(X))
    assert curve(2).shape == ()
    assert curve(np.full((2, 3), 2.0)).shape == (2, 3)
    assert curve([]).shape == (0,)
    assert np.isnan(curve([0, 12, np.nan, np.inf])).all()
    assert_allclose(curve([0, 12], extrapolate=True), reference([0, 12], extrapolate=True))
    assert_array_equal(curve([0, 2], 4), [np.nan, 0])
    with pytest.raises(ValueError, match="nu"):
        curve(2, -1)


def test_pinned_ends_are_exact():
    assert vp.Curve([0, 0.1, 0.7], [1, 3, 1e-30])([0, 0.7]).tolist() == [1, 1e-30]


def test_is_immutable_and_owns_its_data():
    x, y, knots = X.copy(), Y.copy(), midpoints(X)
    curve = vp.Curve(x, y, knots)
    x[:], y[:], knots[:] = 0, 0, 0
    for twin in (curve, pickle.loads(pickle.dumps(curve)), copy.deepcopy(curve)):
        assert_array_equal(twin(X), vp.Curve(X, Y)(X))
        for name in ("x", "y", "knots", "degrees"):
            assert not getattr(twin, name).flags.writeable
            with pytest.raises(AttributeError):
                setattr(twin, name, None)


def test_gaps_split_the_curve_into_pinned_runs():
    y = [1, 2, 4, np.nan, 3, 2, 5]
    curve = vp.Curve(range(7), y)
    assert curve.knots.tolist() == [0, 2, 4, 6]
    assert curve.degrees.tolist() == [2, 0, 2]
    assert_array_equal(curve([0, 2, 2.5, 3, 4, 6]), [1, 4, np.nan, np.nan, 3, 5])
    assert curve(2, 1) == 2
    assert vp.Curve(range(7), y, np.arange(6) + 0.5).knots.tolist() == [0.5, 1.5, 4.5, 5.5]


@given(grids(smallest=6))
def test_each_run_is_the_curve_of_its_own_points(grid):
    x, rng = grid
    y = np.where(rng.random(x.size) < 0.25, np.nan, rng.normal(size=x.size))
    for rule in ("midpoint", "shape", "quadratic"):
        curve, t = vp.Curve(x, y, rule), dense(x, 5)
        expected = np.full(t.size, np.nan)
        for run in np.ma.clump_unmasked(np.ma.masked_invalid(y)):
            if run.stop - run.start > 1:
                expected = np.fmin(expected, vp.Curve(x[run], y[run], rule)(t))
        assert_allclose(curve(t), expected, atol=1e-9)
        assert_array_equal(vp.Curve(x, y, curve.knots)(t), curve(t))


def test_all_missing_is_an_empty_curve():
    curve = vp.Curve([0, 1, 2], [np.nan] * 3)
    assert curve.knots.size == curve.degrees.size == 0
    assert np.isnan(curve(1))


def test_without_scipy_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.interpolate", None)
    with pytest.raises(ImportError, match=r"varplot\[scipy\]"):
        vp.Curve(X, Y).to_ppoly()


@pytest.mark.parametrize("knots", ["midpoint", "through"])
def test_a_ppoly_has_the_last_value_before_a_gap(knots):
    x, y = np.arange(7.0), [0, 2, 1, np.nan, 3, 2, 5]
    curve = vp.Curve(x, y, knots)
    np.testing.assert_allclose(curve.to_ppoly()(x), curve(x), atol=1e-14)
    assert np.isnan(curve.to_ppoly()(2 + 1e-9))
