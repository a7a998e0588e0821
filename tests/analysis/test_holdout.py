import csv
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import interpolate

import varplot as vp
from varplot.cli.main import main

X, Y = np.arange(12.0), np.array([0, 1, 4, 3, 5, 9, 8, 8, 6, 7, 3, 1.0])
RMS = {
    "midpoint": 1.620136,
    "through": 1.841693,
    "pchip": 1.818698,
    "cubic": 2.503487,
    "linear": 1.589025,
}


def rms(x, y, method, **options):
    return vp.compare(x, y, {"it": method}, holdout=True, **options).metrics["it"]["holdout_rms"]


def by_hand(x, y, build):
    """The errors of one run, straight from the definition."""
    errors = np.full(x.size, np.nan)
    for fold in range(10):
        hidden = np.arange(1, x.size - 1)[fold::10]
        errors[hidden] = build(np.delete(x, hidden), np.delete(y, hidden))(x[hidden]) - y[hidden]
    return errors[1:-1]


def test_reference_values():
    metrics = vp.compare(X, Y, list(RMS), holdout=True).metrics
    assert {name: round(metrics[name]["holdout_rms"], 6) for name in RMS} == RMS
    assert metrics["linear"]["holdout_max"] == 2.5
    assert metrics.to_csv().splitlines()[0].endswith("bending_energy,holdout_rms,holdout_max")


def test_without_the_option_the_table_is_unchanged():
    assert "holdout" not in vp.compare(X, Y, rows=["holdout"]).metrics.to_csv()


@pytest.mark.parametrize("options", [{}, {"max_gap": 3}, {"space": "logy"}])
def test_ten_folds_in_each_run_and_the_row_that_shows_them(options):
    rng, calls = np.random.default_rng(0), []
    x, y = np.cumsum(rng.uniform(1, 2.9, 70)), rng.uniform(1, 2, 70)
    y[25] = np.nan
    values = np.log10(y) if "space" in options else y
    runs = (slice(25), slice(26, None))
    expected = np.concatenate([by_hand(x[r], values[r], interpolate.CubicSpline) for r in runs])

    def factory(x, y):
        calls.append(x.size)
        return interpolate.CubicSpline(x, y)

    if "max_gap" in options:
        x[26:] += 5
    result = vp.compare(x[:60], y[:60], {"a": "cubic"}, rows="holdout", **options)
    assert np.isfinite(result.axes[1, 0].lines[-1].get_ydata()).sum() == 23 + 32
    assert rms(x, y, factory, **options) == pytest.approx(np.sqrt(np.mean(expected**2)))
    assert len(calls) == 2 * 11


def test_the_row_has_each_error_at_its_x():
    dots = vp.compare(X, Y, ["pchip"], rows=["holdout"]).axes[1, 0].lines[-1]
    assert_allclose(
        dots.get_xydata()[1:-1].T, [X[1:-1], by_hand(X, Y, interpolate.PchipInterpolator)]
    )


def test_replicates_leave_together():
    x, y = np.tile(X, 2), np.r_[Y - 1, Y + 1]
    assert rms(x, y, "cubic", repeated="mean") == pytest.approx(RMS["cubic"], abs=1e-6)


def test_every_point_of_a_cycle_is_interior():
    y = Y[:8]
    expected = (np.roll(y, 1) + np.roll(y, -1)) / 2 - y
    assert rms(X[:8], y, "linear", period=8) == pytest.approx(np.sqrt(np.mean(expected**2)))


def test_what_cannot_be_rebuilt_gets_nan():
    knots = vp.Curve(X, Y).knots
    for method in (knots, vp.Curve(X, Y, knots), vp.Curve(X, -Y), interpolate.CubicSpline(X, Y)):
        assert np.isnan(rms(X, Y, method))
    assert np.isnan(rms(X[:6], Y[:6], partial(interpolate.make_interp_spline, k=5)))
    assert np.isnan(
        [rms(X[:5], Y[:5], "smoothing"), rms(X[:2], Y[:2], "shape", rows="holdout")]
    ).all()
    assert rms(X, Y, vp.Curve(X, Y, tolerance=0.1)) == rms(X, Y, "midpoint", tolerance=0.1)


def noisy():
    x = np.linspace(0, 10, 60)
    return x, np.sin(x) + np.random.default_rng(0).normal(0, 0.3, 60)


def test_smoothing_is_scipys_and_wins_on_noise():
    methods = {
        "smoothing": "smoothing",
        "SciPy": interpolate.make_smoothing_spline,
        "ours": "midpoint",
    }
    metrics = vp.compare(*noisy(), methods, truth=np.sin, holdout=True).metrics
    assert metrics["smoothing"] == metrics["SciPy"]
    for name in ("holdout_rms", "rms_error"):
        assert metrics["smoothing"][name] < metrics["ours"][name]


@pytest.mark.parametrize("scale", [1e-9, 1, 86400])
def test_smoothing_does_not_depend_on_the_unit_of_x(scale):
    x, y = noisy()
    usual = np.sqrt(np.mean((interpolate.make_smoothing_spline(x, y)(x) - y) ** 2))
    found = vp.compare(x * scale, y, ["smoothing"]).metrics["smoothing"]["rms_miss"]
    assert found == pytest.approx(usual, rel=0.01)


def test_smoothing_takes_short_runs_but_not_only_those():
    assert vp.compare(X, np.where(X == 8, np.nan, Y), ["smoothing"]).axes[0, 0].dataLim.x1 == 11
    with pytest.raises(ValueError, match="at least 5 points"):
        vp.compare(X[:4], Y[:4], ["smoothing"])


def test_the_command(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.savetxt("d.csv", np.c_[X, Y], delimiter=",")
    assert (
        main(["d.csv", "--compare", "pchip", "--knots", "through", "--holdout", "--metrics", "-"])
        == 0
    )
    rows = csv.DictReader(capsys.readouterr().out.splitlines())
    assert {row["method"]: round(float(row["holdout_rms"]), 6) for row in rows} == {
        name: RMS[name] for name in ("pchip", "through")
    }
    expected = vp.compare(X, Y, holdout=True).metrics
    for name, text in (("m.md", expected.to_markdown()), ("m.TEX", expected.to_latex())):
        assert main(["d.csv", "--holdout", "--metrics", name, "-o", "f.png"]) == 0
        assert (tmp_path / name).read_text() == text
    for wrong in (
        ["--metrics", "m.txt"],
        ["--metrics", "d.csv"],
        ["--metrics", "-", "--table", "-"],
    ):
        assert main(["d.csv", *wrong]) == 2
    assert "csv, md, tex" in capsys.readouterr().err
