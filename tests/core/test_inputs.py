import datetime as dt

import matplotlib.dates as mdates
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import X, Y

import varplot as vp

DAYS = np.array(["2024-01-01", "2024-01-02", "2024-01-03", "2024-01-04", "2024-01-05"], "M8[D]")
ZIGZAG = [0, 1, 0, 1, 0]


@pytest.mark.parametrize(
    "wrap",
    [list, tuple, np.int8, np.uint64, np.float32, pd.Series, np.ma.array, np.vstack],
)
def test_any_container_gives_the_same_curve(wrap):
    curve = vp.Curve(wrap([0, 100, 110, 120]), wrap([0, 120, 3, 100]))
    assert_array_equal(
        curve([50, 115]), vp.Curve([0.0, 100, 110, 120], [0.0, 120, 3, 100])([50, 115])
    )


@pytest.mark.parametrize("order", [slice(None, None, -1), [3, 1, 9, 0, 2, 8, 7, 4, 6, 5]])
def test_x_is_sorted_with_its_y(order):
    x, y = X[order].copy(), Y[order].copy()
    curve = vp.Curve(x, y)
    assert_array_equal([curve.x, curve.y], [X, Y])
    assert_array_equal([x, y], [X[order], Y[order]])


@pytest.mark.parametrize(
    ("x", "y", "knots", "message"),
    [
        ([3, 1, 2, 1], [0, 0, 0, 1], "midpoint", r"repeated x: x\[1\] = 1 and x\[3\] = 1"),
        ([0, 1, 2], [0, 1], "midpoint", "same length, but x has 3 values and y has 2"),
        ([0, np.inf], [0, 1], "midpoint", r"x\[1\] = inf"),
        ([0, 1], [-np.inf, 1], "midpoint", r"y\[0\] = -inf"),
        ([0, 1], [0, 2j], "midpoint", r"y\[1\] = 2j is complex"),
        ([0, 1], [None, 2j], "midpoint", r"y\[1\] = 2j is complex"),
        ([0, 1], ["a", "b"], "midpoint", r"y\[0\] = 'a'"),
        ([0, 1], [[0, 1], [1, 2]], "midpoint", r"y must be one-dimensional"),
        ([0, 1], [[0, 1], [1]], "midpoint", r"y must be an array"),
        ([0, 1], [0, 1e308], "midpoint", r"y\[1\] = 1e\+308 is too large"),
        ([0], [1], "midpoint", "at least two points"),
        ([0, 1], [0, 1], "best", "'best'.*'midpoint', 'shape', 'quadratic'"),
        ([0, 1, 2], [0, 1, 0], [1.5, 0.5], r"knots\[1\] = 0.5 is out of order"),
        ([0, 1, 2], [0, 1, 0], [0.5, 2.5], r"range.*knots\[1\] = 2.5"),
        ([0, 1, 2], [0, 1, 0], [0.5, 1, 2], r"interior data point.*knots\[1\] = 1"),
        ([0, 1, 2], [0, 1, 0], [0.2, 0.5], r"missing from interval 1, between x = 1.0 and x = 2"),
        ([0, 1, 2], [0, 1, 0], [0.5, np.nan], r"knots\[1\] = nan"),
        ([0, 1], [0, 1], [0.5], "knots must be at least two"),
        ([0, 1, 2], [0, 1, 0], DAYS[:2], "knots are dates"),
        ([1, np.nextafter(1, 2), 2], [0, 1, 0], "midpoint", "precision of float64"),
    ],
)
def test_errors_name_argument_value_and_position(x, y, knots, message):
    with pytest.raises(ValueError, match=message):
        vp.Curve(x, y, knots)


@pytest.mark.parametrize("step", [1, 100, 1000])
@pytest.mark.parametrize("base", [1_700_000_000_000_000_000, 10**20])
def test_integers_beyond_float64_are_not_called_repeated(step, base):
    with pytest.raises(ValueError, match=r"^x\[\d\].*float64.*subtract an offset"):
        vp.Curve([base + step * k for k in range(5)], ZIGZAG)


def test_large_integers_far_apart_work():
    x = 1_700_000_000_000_000_000 + 10**9 * np.arange(5)
    assert_allclose(vp.Curve(x, ZIGZAG)(x), vp.Curve(range(5), ZIGZAG)(range(5)), atol=1e-6)


def test_float64_knots_may_pin_float32_data():
    curve = vp.Curve(np.float32([0.1, 0.4, 0.7]), [0, 1, 0], [0.1, 0.7])
    assert_array_equal(curve.knots, curve.x[[0, -1]])


@pytest.mark.parametrize(
    "dates",
    [
        *(DAYS.astype(f"M8[{unit}]") for unit in ("D", "h", "m", "s", "ms", "us", "ns")),
        DAYS.tolist(),
        list(DAYS),
        DAYS.astype("M8[s]").tolist(),
        pd.DatetimeIndex(DAYS),
        pd.period_range("2024-01-01", periods=5, freq="D"),
        pd.DatetimeIndex(DAYS, tz="UTC").tz_convert("Asia/Tokyo"),
        pd.Series(pd.DatetimeIndex(DAYS, tz="UTC").tz_convert("America/Lima")),
        list(pd.DatetimeIndex(DAYS, tz="UTC").tz_convert("Asia/Tokyo")),
    ],
)
def test_dates_count_days(dates):
    curve = vp.Curve(dates, ZIGZAG)
    assert_array_equal(curve.x, mdates.date2num(DAYS))
    assert curve(dt.datetime(2024, 1, 2, 12), 1) == -1
    assert_array_equal(curve(dates), vp.Curve(range(5), ZIGZAG)(range(5)))


@pytest.mark.parametrize("unit", ["Y", "M", "W", "ps"])
def test_other_date_units(unit):
    dates = (np.arange(5) * (10**12 if unit == "ps" else 1)).astype(f"M8[{unit}]")
    assert_allclose(vp.Curve(dates, ZIGZAG).x, dates.astype("M8[s]").astype(float) / 86400)


def test_knots_may_be_dates():
    knots = DAYS[:-1] + np.timedelta64(6, "h")
    assert_array_equal(vp.Curve(DAYS, ZIGZAG, knots).knots, mdates.date2num(DAYS[:-1]) + 0.25)


@pytest.mark.parametrize(
    "y",
    [
        [1, 2, None, 4, 5],
        [1, 2, pd.NA, 4, 5],
        [1, 2, np.ma.masked, 4, 5],
        np.ma.masked_invalid([1, 2, np.inf, 4, 5]),
        np.ma.masked_equal([1, 2, 9, 4, 5], 9),
        pd.Series([1, 2, None, 4, 5], dtype="Int64"),
        pd.Series([1, 2, None, 4, 5], dtype="Float32"),
    ],
)
def test_missing_values_are_gaps_in_y_and_dropped_rows_in_x(y):
    assert_array_equal(vp.Curve(range(5), y).y, [1, 2, np.nan, 4, 5])
    assert vp.Curve(y, range(5)).y.tolist() == [0, 1, 3, 4]


def test_rows_without_a_date_are_dropped():
    for dates in (
        pd.DatetimeIndex([DAYS[0], None, *DAYS[2:]], tz="UTC"),
        [None, *DAYS[1:].tolist()],
    ):
        assert vp.Curve(dates, ZIGZAG).x.size == 4
