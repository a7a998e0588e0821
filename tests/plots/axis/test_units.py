"""Dates, durations, categories and quantities on an Axis."""

import datetime as dt
import pickle

import astropy.units
import matplotlib.dates as mdates
import numpy as np
import pandas as pd
import pint
import pytest
from astropy.utils.masked import Masked
from astropy.visualization import quantity_support
from matplotlib.ticker import NullLocator
from numpy.testing import assert_allclose, assert_array_equal
from support import X, Y, dense, deviation, in_data, svg_runs, tick_labels

import varplot as vp


@pytest.mark.parametrize("zone", [None, "Asia/Kolkata"])
@pytest.mark.parametrize("ready", [False, True])
@pytest.mark.sweep
def test_date_ticks_equal_those_of_a_plain_line(ax, zone, ready):
    series = pd.Series(Y, pd.date_range("2024-03-01", periods=10, freq="h", tz=zone))
    vp.plot(vp.Curve(series.index, series) if ready else series, ax=ax)
    plain = ax.figure.add_subplot()
    plain.plot(series)
    assert tick_labels(ax) == tick_labels(plain)
    assert "01 03" in tick_labels(ax) or "03-01 03" in tick_labels(ax)


def test_an_empty_plot_takes_on_dates_later(ax):
    vp.plot([], [], ax=ax).set_data(X.astype(int).astype("M8[D]"), Y)
    assert isinstance(ax.xaxis.get_major_locator(), mdates.AutoDateLocator)


def test_categories_join_those_of_the_axis(ax):
    ax.plot(["b", "a"], [0, 0])
    drawn = vp.plot(["a", "b", "c"], [1, 2, 3], ax=ax)
    assert drawn.curve.y.tolist() == [2, 1, 3]
    assert tick_labels(ax) == ["b", "a", "c"]
    with pytest.raises(ValueError, match="repeated x"):
        vp.plot(["d", "d"], [1, 2], ax=ax)
    assert tick_labels(ax) == ["b", "a", "c"]


def test_a_series_of_categories(ax):
    drawn = vp.plot(pd.Series([1, 3, 2], list("xyz")), ax=ax)
    drawn.set_knots([0.5, 1.5])
    assert tick_labels(ax) == ["x", "y", "z"]
    assert drawn.curve.knots.tolist() == [0.5, 1.5]


def test_quantities_follow_the_axis(ax):
    unit = pint.UnitRegistry()
    unit.setup_matplotlib()
    try:
        metres = X.copy() * unit.m
        first = vp.plot(metres, Y * unit.s, ax=ax)
        metres[0] = 0 * unit.m
        second = vp.plot([0, 1, 2] * unit.km, [0, 1, 0] * unit.s, ax=ax, knots=[500, 1500] * unit.m)
        assert_allclose(second.curve.x, [0, 1000, 2000])
        ax.xaxis.set_units(unit.km)
        assert_allclose(first.curve.x, X / 1000)
        assert_allclose(second.curve.knots, [0.5, 1.5])
    finally:
        unit.setup_matplotlib(False)


def test_co2_has_its_gaps():
    dates, ppm = vp.datasets.co2()
    curve = vp.Curve(dates, ppm)
    assert (dates.size, str(dates[0]), ppm[0]) == (2284, "1958-03-29", 316.1)
    assert np.isnan(curve(dates[np.isnan(ppm)])).all()
    assert np.isnan(ppm).sum() == 59


@pytest.mark.parametrize("thin", ["ticks", "locator", "formatter"])
def test_categories_do_not_depend_on_the_ticks(ax, thin):
    months, y = ["Jan", "Feb", "Mar", "Apr", "May"], Y[:5]
    first = vp.plot(months, y, ax=ax)
    if thin == "formatter":
        ax.xaxis.set_major_formatter("{x}")
    else:
        ax.set_xticks(months[::2]) if thin == "ticks" else ax.xaxis.set_major_locator(NullLocator())
    first.set_data(months[1:], y[1:])
    assert first.curve.x.tolist() == [1, 2, 3, 4]
    assert_array_equal(vp.plot(months, y, ax=ax).curve.y, y)


@pytest.mark.parametrize("zone", [None, "America/New_York"])
@pytest.mark.parametrize("freq", ["MS", "month end", "QS", "W", "D", "h", "5min"])
@pytest.mark.parametrize("ready", [False, True])
@pytest.mark.sweep
def test_a_series_lies_where_pandas_draws_it(ax, freq, ready, zone):
    freq = pd.offsets.MonthEnd() if freq == "month end" else freq
    series = pd.Series(Y, pd.date_range("2024-01-01", periods=10, freq=freq, tz=zone))
    series.plot(ax=ax)
    given = vp.Curve(series.index, series) if ready else series
    line = vp.plot(given, ax=ax).line
    assert_allclose(line.get_xydata(), ax.lines[0].get_xydata(), atol=2e-3, rtol=0)


@pytest.mark.filterwarnings("ignore:.*(BDay|Period with):FutureWarning")
@pytest.mark.parametrize(
    ("start", "freq", "zone"),
    [
        ("2024-01-03", "B", None),
        ("2024-01-03 16:00", "B", None),
        ("2021-03-24", "B", "Europe/Berlin"),
        ("2021-03-27 22:00", "h", "Europe/Berlin"),
        ("2021-10-30 22:00", "h", "Europe/Berlin"),
        ("2021-03-24", "D", "Europe/Berlin"),
        ("2021-01-01", "MS", "Australia/Sydney"),
    ],
)
def test_weekends_and_clock_changes_lie_where_pandas_draws_them(ax, start, freq, zone):
    series = pd.Series(Y, pd.date_range(start, periods=10, freq=freq, tz=zone))
    series.plot(ax=ax)
    line = vp.plot(series, ax=ax, knots="through", gid="curve").line
    expected = ax.lines[0].get_xydata()
    assert_allclose(line.get_xydata(), expected, atol=2e-3, rtol=0)
    drawn = in_data(ax, svg_runs(ax.figure))
    assert np.abs(drawn[:, None] - expected).max(axis=2).min(axis=0).max() < 0.02


def test_weeks_and_slopes_on_a_monthly_axis(ax):
    pd.Series(Y, pd.date_range("2024-01-01", periods=10, freq="MS")).plot(ax=ax)
    weeks = pd.date_range("2024-01-08", periods=30, freq="7D")
    drawn = vp.plot(weeks, 14.0 * np.arange(30), ax=ax, nu=1, gid="curve")
    months = weeks.to_period("M").asi8 + (weeks.day - 1) / weeks.days_in_month
    assert_allclose(drawn.data_markers.get_data(), [months, [2] * 30], rtol=1e-12)
    drawn_points = in_data(ax, svg_runs(ax.figure))
    assert_allclose(drawn_points[[0, -1]], [[months[0], 2], [months[-1], 2]], atol=1e-4)


@pytest.mark.parametrize(
    "x",
    [
        np.arange(4).astype("m8[h]"),
        (np.arange(4) * 4).astype("m8[15m]"),
        pd.to_timedelta(np.arange(4), "h"),
        [dt.timedelta(hours=n) for n in range(4)],
    ],
)
def test_durations_convert(ax, x):
    curve = vp.Curve(x, range(4))
    for t in (np.timedelta64(90, "m"), dt.timedelta(minutes=90), pd.Timedelta("90min")):
        assert curve(t) == 1.5
    vp.plot(x, range(4), ax=ax, knots=np.array([0, 100, 180], "m8[m]"))
    assert [t for t in tick_labels(ax) if "−" not in t][:3] == ["0 min", "30 min", "60 min"]
    other = vp.plot(np.array([0, 10800], "m8[s]"), [0, 1], ax=ax)
    assert_allclose(other.line.get_xydata()[1, 0], curve.x[-1])
    assert other.curve(5400) == 0.5


def test_durations_join_those_of_a_plain_line(ax):
    ax.plot(np.array([0, 2], "m8[h]"), [0, 1])
    assert vp.plot(np.array([0, 120], "m8[m]"), [0, 1], ax=ax).line.get_xydata()[1, 0] == 2


@pytest.mark.parametrize("unit", [pint.UnitRegistry(), astropy.units], ids=["pint", "astropy"])
def test_quantities_convert_or_are_refused(unit):
    curve = vp.Curve(X * unit.m, X, knots=(X[:-1] * 100 + 50) * unit.cm)
    assert pickle.loads(pickle.dumps(curve))(200 * unit.cm) == curve(2 * unit.m) == curve(2) == 2
    with pytest.raises(ValueError, match="does not convert"):
        curve(2 * unit.s)
    with pytest.raises(ValueError, match="t holds quantities"):
        vp.Curve(X, Y)(2 * unit.m)


def test_a_ready_curve_is_mapped_to_the_unit_of_the_axis(ax):
    unit = astropy.units
    with quantity_support():
        ax.plot([0, 1] * unit.m, [0, 1] * unit.s)
        curve = vp.Curve(X * unit.km, Y * unit.min)
        drawn = vp.plot(curve, ax=ax, gid="curve")
        assert drawn.curve is curve
        assert deviation(ax, lambda t: 60 * curve(t / 1000), dense(X * 1000)) < 0.1
        ax.xaxis.set_units(unit.km)
        assert_allclose(drawn.line.get_xydata()[:, 0], X)


@pytest.mark.parametrize("unit", [1, astropy.units.m])
def test_astropys_masks_are_gaps(ax, unit):
    y = Masked(Y * unit, mask=X == 4)
    assert_array_equal(vp.plot(X, y, ax=ax).curve.y, np.where(X == 4, np.nan, Y))


def test_dates_too_close_for_date_numbers_are_refused():
    start = np.datetime64("2024-01-01", "us")
    with pytest.raises(ValueError, match="subtract an offset"):
        vp.Curve(start + np.arange(9), np.arange(9))
    assert set(vp.Curve(start + 100 * np.arange(9), np.arange(9)).degrees) == {1}
    assert vp.Curve(start + np.array([0, 10**6, 10**6 + 3, 2 * 10**6]), range(4)).x.size == 4
