"""Beside dates, a string is a date."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import pixels_drawn_by

import varplot as vp

DAYS = pd.date_range("2024-01-01", periods=5)
X = np.arange(5.0)
Y = np.array([1.0, 3.0, 2.0, 5.0, 4.0])
DATES = {
    "index": DAYS,
    "zone": DAYS.tz_localize("Asia/Tokyo"),
    "numpy": DAYS.to_numpy().astype("M8[D]"),
    "python": list(DAYS.to_pydatetime()),
    "series": pd.Series(DAYS),
}


@pytest.mark.parametrize("dates", DATES.values(), ids=DATES)
@pytest.mark.parametrize(
    "options",
    [
        lambda day: {"between": (None, day)},
        lambda day: {"between": (day, None)},
        lambda day: {"corners": [day]},
        lambda day: {"corners": day},
    ],
)
@pytest.mark.sweep
def test_a_string_in_an_option_is_that_date(dates, options):
    expected = pixels_drawn_by(lambda ax: vp.plot(dates, Y, ax=ax, **options(dates[2])))
    assert_array_equal(
        pixels_drawn_by(lambda ax: vp.plot(dates, Y, ax=ax, **options("2024-01-03"))), expected
    )
    assert (expected != pixels_drawn_by(lambda ax: vp.plot(dates, Y, ax=ax))).any()


@pytest.mark.parametrize("dates", DATES.values(), ids=DATES)
def test_queries_take_strings(dates):
    curve, numeric = vp.Curve(dates, Y), vp.Curve(X, Y)
    assert_allclose(curve("2024-01-02 12:00"), numeric(1.5))
    assert_allclose(curve(["2024-01-02", "2024-01-04"], nu=1), numeric([1, 3], nu=1))
    assert_allclose(curve.integrate("2024-01-02", "2024-01-04"), numeric.integrate(1, 3))


def test_knots_as_strings():
    knots = ["2024-01-01", "2024-01-02 06:00", "2024-01-03 18:00", "2024-01-05"]
    expected = vp.Curve(X, Y, knots=[0, 1.25, 2.75, 4])
    assert_allclose(vp.Curve(DAYS, Y, knots=knots)(DAYS), expected(X))


def test_the_corner_of_a_fill_as_a_string():
    expected = pixels_drawn_by(lambda ax: vp.fill_between(DAYS, Y, corners=[DAYS[2]], ax=ax))
    found = pixels_drawn_by(lambda ax: vp.fill_between(DAYS, Y, corners=["2024-01-03"], ax=ax))
    assert_array_equal(found, expected)


@pytest.mark.parametrize("options", [{"between": (None, "soon")}, {"corners": ["soon"]}])
def test_a_string_that_is_no_date(options):
    _, ax = plt.subplots()
    with pytest.raises(ValueError, match=rf"{next(iter(options))}.*'soon'"):
        vp.plot(DAYS, Y, ax=ax, **options)
    assert not ax.lines
    assert not ax.xaxis.have_units()


def test_strings_on_categories_stay_categories():
    names = ["2020", "2021", "2022", "2023", "2024"]
    by_name = pixels_drawn_by(lambda ax: vp.plot(names, Y, corners=["2022"], ax=ax))
    by_mask = pixels_drawn_by(lambda ax: vp.plot(names, Y, corners=X == 2, ax=ax))
    assert_array_equal(by_name, by_mask)
