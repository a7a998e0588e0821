"""Dates as strings, corners as a mask, and handles in the place of curves."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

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


def pixels(draw):
    fig, ax = plt.subplots(figsize=(3, 2))
    draw(ax)
    fig.canvas.draw()
    return np.array(fig.canvas.buffer_rgba())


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
    expected = pixels(lambda ax: vp.plot(dates, Y, ax=ax, **options(dates[2])))
    assert_array_equal(
        pixels(lambda ax: vp.plot(dates, Y, ax=ax, **options("2024-01-03"))), expected
    )
    assert (expected != pixels(lambda ax: vp.plot(dates, Y, ax=ax))).any()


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
    expected = pixels(lambda ax: vp.fill_between(DAYS, Y, corners=[DAYS[2]], ax=ax))
    found = pixels(lambda ax: vp.fill_between(DAYS, Y, corners=["2024-01-03"], ax=ax))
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
    by_name = pixels(lambda ax: vp.plot(names, Y, corners=["2022"], ax=ax))
    by_mask = pixels(lambda ax: vp.plot(names, Y, corners=X == 2, ax=ax))
    assert_array_equal(by_name, by_mask)


@pytest.mark.parametrize("kind", [np.array, list, pd.Series])
@pytest.mark.parametrize("order", [[0, 1, 2, 3, 4], [4, 3, 2, 1, 0]])
def test_corners_as_a_mask_of_the_rows(kind, order):
    x, y = X[order] + 10, Y[order]
    curve = vp.Curve(x, y, corners=kind(x == 11))
    at = np.linspace(10, 14, 33)
    expected = vp.Curve(x, y, corners=[11])(at)
    assert_array_equal(curve(at), expected)
    assert_array_equal(pickle.loads(pickle.dumps(curve))(at), expected)


def test_a_mask_on_a_path_and_in_smooth():
    mask = X == 2
    t = np.linspace(0, 4, 9)
    by_mask, by_index = (vp.PathCurve(Y, X, t=X, corners=corners) for corners in (mask, [2]))
    assert_array_equal(by_mask(t), by_index(t))

    def smoothed(corners):
        return pixels(lambda ax: (ax.plot(X, Y), vp.smooth(ax, corners=corners)))

    assert_array_equal(smoothed(mask), smoothed([2]))


def test_a_mask_of_another_length():
    with pytest.raises(ValueError, match=r"corners.*mask"):
        vp.Curve(X, Y, corners=[True, False])


@pytest.mark.parametrize(
    "use",
    [
        lambda a, b, ax: vp.fill_between(a, b, ax=ax),
        lambda a, b, ax: vp.fill_between(a, 0, ax=ax),
        lambda a, b, ax: vp.plot(a, ax=ax),
        lambda a, b, ax: vp.plot(a, nu=1, ax=ax),
    ],
)
def test_a_handle_stands_for_its_curve(use):
    _, other = plt.subplots()
    first, second = (vp.plot(X, y, ax=other) for y in (Y, Y[::-1]))
    expected = pixels(lambda ax: use(first.curve, second.curve, ax))
    assert_array_equal(pixels(lambda ax: use(first, second, ax)), expected)


def test_solve_takes_a_handle():
    drawn = vp.plot(X, 6 - Y)
    curve = vp.Curve(X, Y)
    assert curve.solve(drawn).size
    assert_allclose(curve(curve.solve(drawn)), 3)


def test_the_handle_of_a_derivative_is_refused():
    slope = vp.plot(X, Y, nu=1)
    with pytest.raises(ValueError, match="derivative"):
        vp.fill_between(slope, 0)
