import matplotlib.dates as mdates
import numpy as np
import pandas as pd
import pint
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import X, Y

import varplot as vp


def tick_labels(ax):
    ax.figure.canvas.draw()
    return [label.get_text() for label in ax.get_xticklabels()]


@pytest.mark.parametrize("zone", [None, "Asia/Kolkata"])
@pytest.mark.parametrize("ready", [False, True])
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


def test_dates_line_up_with_a_pandas_plot(ax):
    series = pd.Series(Y, pd.date_range("2024-01-01", periods=10, freq="MS"))
    series.plot(ax=ax)
    assert_array_equal(vp.plot(series, ax=ax).curve.x, ax.lines[0].get_xydata()[:, 0])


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
