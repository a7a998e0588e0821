"""The metrics of a comparison, against quadrature and dense samples."""

import sys

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from scipy import integrate, interpolate
from support import X, Y, dense, grids, hermite, legend_texts, midpoints

import varplot as vp

REFERENCES = {
    "midpoint": lambda x, y: hermite(x, y, midpoints(x)),
    "pchip": interpolate.PchipInterpolator,
    "akima": interpolate.Akima1DInterpolator,
    "makima": lambda x, y: interpolate.Akima1DInterpolator(x, y, method="makima"),
    "cubic": interpolate.CubicSpline,
}


@pytest.mark.parametrize("name", REFERENCES)
def test_metrics_match_quadrature_and_dense_samples(name):
    y = np.sin(X)
    reference, t = REFERENCES[name](X, y), np.linspace(1, 11, 400_001)
    values, miss = reference(t), np.abs(reference(X) - y)
    signs = np.sign(reference(t, 2).round(12))

    def integral(function):
        return integrate.quad(function, 1, 11, points=reference.x[1:-1], limit=200)[0]

    expected = {
        "max_miss": miss.max(),
        "rms_miss": np.sqrt(np.mean(miss**2)),
        "overshoot": max(values.max() - y.max(), y.min() - values.min(), 0),
        "inflections": np.count_nonzero(np.diff(signs[signs != 0])),
        "bending_energy": integral(lambda u: reference(u, 2) ** 2),
        "max_error": np.abs(values - np.sin(t)).max(),
        "rms_error": np.sqrt(integral(lambda u: (reference(u) - np.sin(u)) ** 2) / 10),
    }
    metrics = vp.compare(X, y, [name], truth=np.sin).metrics[name]
    assert {key: metrics[key] for key in expected} == pytest.approx(expected, rel=1e-7, abs=1e-9)


def test_fig1_is_judged_fairly():
    one, two = vp.datasets.rpn14_knots()
    methods = {"one": one, "two": two, "pchip": "pchip", "cubic": "cubic"}
    metrics = vp.compare(*vp.datasets.rpn14(), methods).metrics
    assert [row["monotone"] for row in metrics.values()] == [False, True, True, False]
    assert [row["max_miss"] > 0 for row in metrics.values()] == [True, True, False, False]
    assert metrics["one"]["overshoot"] + 0.999994 == pytest.approx(1.00000006, abs=1e-8)
    assert metrics["two"]["overshoot"] == metrics["pchip"]["overshoot"] == 0


@pytest.mark.parametrize("offset", [0, 1.7e9])
def test_rounding_makes_no_inflection_and_no_turn(offset):
    x = offset + np.cumsum(10 ** np.random.default_rng(1).uniform(-1, 2, 30))
    metrics = vp.compare(x, (x - offset) ** 2, ["shape", "quadratic", "linear", "cubic"]).metrics
    assert {(row["inflections"], row["monotone"]) for row in metrics.values()} == {(0, True)}


def test_turning_where_the_data_turn_is_monotone():
    metrics = vp.compare(X, Y, ["shape", "pchip", "linear"]).metrics
    assert all(row["monotone"] for row in metrics.values())


def test_every_kind_of_method():
    methods = {
        "knots": midpoints(X),
        "curve": vp.Curve(X, Y),
        "spline": hermite(X, Y, midpoints(X)),
        "class": vp.Curve,
        "factory": lambda x, y: hermite(x, y, midpoints(x)),
        "name": "midpoint",
    }
    metrics = vp.compare(X, Y, methods).metrics
    for row in metrics.values():
        assert dict(row) == pytest.approx(dict(metrics["name"]))


def test_a_ready_spline_is_measured_over_the_data_only():
    parabola = interpolate.CubicSpline([-10, 0, 10], [100, 0, 100])
    row = vp.compare([-1, 0, 1], [1, 0, 1], {"p": parabola}).metrics["p"]
    assert (row["overshoot"], row["bending_energy"]) == pytest.approx((0, 8))


def test_dates_gaps_and_disorder_work_for_every_method():
    y = np.array([1, 2, 4, 3, np.nan, 7, np.nan, 3, 2, np.nan, 5, 1, 2])
    dates, order = np.arange(13).astype("M8[D]"), np.random.default_rng(0).permutation(13)
    names = [*REFERENCES, "shape", "quadratic", "linear"]
    metrics = vp.compare(dates[order], y[order], names, rows=["residual", "second"]).metrics
    apart = [vp.compare(range(len(run)), run, names).metrics for run in (y[:4], y[10:])]
    for name in names:
        energy = sum(part[name]["bending_energy"] for part in apart)
        assert metrics[name]["bending_energy"] == pytest.approx(energy)


def test_without_scipy_our_rules_work(monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.interpolate", None)
    assert list(vp.compare(X, Y, ["shape", "linear"]).metrics) == ["shape", "linear"]
    with pytest.raises(ImportError, match=r"varplot\[scipy\]"):
        vp.compare(X, Y, ["pchip"])


def test_nothing_is_claimed_of_data_that_are_all_missing():
    for row in vp.metrics([0, 1, 2], [np.nan] * 3).values():
        assert np.isnan(list(row.values())).all()


@pytest.mark.parametrize("function", [vp.metrics, vp.compare])
def test_text_is_not_measured(function):
    with pytest.raises(ValueError, match="y must hold numbers"):
        function([0, 1, 2], ["1.5", "0.5", "2"])


def test_a_corner_is_one_point_and_no_inflection():
    found = vp.metrics(range(5), [0, 1, 0, 1, 0], ["midpoint"], corners=[2])["midpoint"]
    assert found["rms_miss"] == pytest.approx(0.1**0.5)
    x, y = np.arange(7), [0, 1, 4, 9, 11, 12, 12.2]
    assert vp.metrics(x, y, ["shape"], corners=[3])["shape"]["inflections"] == 0


@pytest.mark.parametrize("period", [None, 8])
@pytest.mark.parametrize("corners", [[0], [0, 3], [2, 3], [6]])
def test_misses_at_corners_are_those_of_the_data(period, corners):
    x, y = np.arange(7.0), np.array([0, 2, 1, 5, 4, 4.5, 1])
    options = {"corners": corners, "period": period}
    misses = vp.Curve(x, y, **options)(x) - y
    found = vp.metrics(x, y, ["midpoint"], **options)["midpoint"]
    assert_allclose(
        [found["max_miss"], found["rms_miss"]], [np.abs(misses).max(), np.mean(misses**2) ** 0.5]
    )


def test_both_rows_of_a_jump_count():
    found = vp.metrics([0, 1, 2, 2, 3, 4], [0, 1, 0, 5, 6, 5], ["midpoint"], repeated="jump")
    assert found["midpoint"]["rms_miss"] == pytest.approx((2 * 0.25 / 6) ** 0.5)


def test_metrics_are_compares_without_a_figure():
    options = {"truth": np.sqrt, "holdout": True, "tolerance": 0.1}
    table = vp.metrics(X, Y, ["shape", "akima"], **options)
    assert not plt.get_fignums()
    assert table.to_dict() == vp.compare(X, Y, ["shape", "akima"], **options).metrics.to_dict()
    assert pd.DataFrame(table.to_dict()).set_index("method").loc[
        "shape", "max_miss"
    ] == pytest.approx(0.1)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_ripple_on_a_plateau(sign):
    x, y = range(9), sign * np.array([0, 2, 4, 5, 5, 5, 9, 12, 15])
    methods = {"cubic": "cubic", "pchip": "pchip", "f": interpolate.CubicSpline(x, y).__call__}
    result = vp.compare(x, y, methods, ripple=True, legend_metric="ripple")
    assert result.metrics["cubic"]["overshoot"] == 0
    assert legend_texts(result.figure.legends[0])[:3] == ["cubic: 0.522", "pchip: 0", "f: 0.522"]
    plain = vp.metrics(x, y, methods).to_dict()
    assert [name for name in result.metrics.to_dict() if name not in plain] == ["ripple"]
    with pytest.raises(ValueError, match="needs ripple=True"):
        vp.compare(x, y, legend_metric="ripple")


@given(grids())
def test_the_ripple_is_the_largest_move_against_the_data_in_dense_samples(grid):
    x, rng = grid
    y = np.cumsum(rng.choice([-1, 0, 0, 1, 1, 3], x.size))
    values = interpolate.CubicSpline(x, y)(dense(x, 2001))
    expected = 0
    for sign in (1, -1):
        highest = -np.inf
        for at in range(x.size - 1):
            if (sign * np.diff(y[max(at - 1, 0) : at + 3]) < 0).any():
                highest = -np.inf
                continue
            part = sign * values[2000 * at : 2000 * at + 2001]
            running = np.maximum(np.maximum.accumulate(part), highest)
            expected, highest = max(expected, (running - part).max()), running[-1]
    metrics = vp.metrics(x, y, ["cubic", "pchip", "midpoint"], ripple=True)
    assert metrics["cubic"]["ripple"] == pytest.approx(expected, rel=1e-3, abs=1e-6)
    assert [row["ripple"] == 0 for row in metrics.values()] == metrics.to_dict()["monotone"]


@pytest.mark.parametrize(
    ("x", "y", "options", "ripple"),
    [
        ([0, 1, 2, 3, 4], [0, 1, 2, 3, 4], {}, 4),
        ([0, 1, 2, 3, 4], [0, 1, 2, 3, 4], {"corners": [2]}, 4),
        ([0, 1, 2, 3, 4, 5], [0, 1, 2, np.nan, 4, 5], {}, 2),
    ],
)
def test_a_ripple_runs_through_a_corner_but_not_across_a_gap(x, y, options, ripple):
    found = vp.metrics(x, y, {"f": np.negative}, ripple=True, **options)["f"]
    assert found["ripple"] == pytest.approx(ripple)
