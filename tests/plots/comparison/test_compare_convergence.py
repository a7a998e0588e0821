"""The errors and orders of several methods."""

import re

import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex
from numpy.testing import assert_allclose
from scipy.interpolate import CubicSpline
from support import X, Y, legend_texts

import varplot as vp


def test_no_column_of_a_study_hides_another():
    study = vp.compare_convergence(np.exp, (0, 1), {"2": "linear", "order 2": "cubic"}, [9, 17])
    columns = study.table.to_dict()
    assert len(columns) == 6
    assert columns["order 2"] == study.errors.to_dict()["order 2"]
    assert columns["order 2 (observed)"][1] == study.orders["2"]


def test_the_table_has_each_order_beside_its_error():
    study = vp.compare_convergence(np.exp, (0, 1), {"a_b": "midpoint", "c": "cubic"}, [9, 17, 49])
    table = study.table.to_dict()
    assert list(table) == ["points", "spacing", "a_b", "order a_b", "c", "order c"]
    orders = np.diff(np.log(table["c"])) / np.log([1 / 2, 1 / 3])
    assert_allclose(table["order c"], [np.nan, *orders])
    assert r"order a\_b" in study.table.to_markdown()
    rows = study.table.to_latex(digits=2, notation="e").splitlines()
    assert rows[2] == r"points & spacing & a\_b & order & c & order \\"
    assert re.fullmatch(r"\$17\$ & 6.250e-2( & \d\.\de-\d & \$\d\.\d\d\$){2} \\\\", rows[5])


def test_the_errors_of_exp(ax):
    methods = ["midpoint", "through", "pchip", "cubic"]
    result = vp.compare_convergence(np.exp, (0, 1), methods, [33, 65, 129], ax=ax)
    expected = [
        [4.053e-4, 1.025e-4, 2.577e-5],
        [5.182e-6, 6.564e-7, 8.260e-8],
        [3.545e-6, 4.484e-7, 5.639e-8],
        [7.094e-8, 4.506e-9, 2.839e-10],
    ]
    assert_allclose(pd.DataFrame(result.errors.to_dict())[methods].T, expected, rtol=3e-4)
    assert_allclose(list(result.orders.values()), [2, 3, 3, 4], atol=0.02)
    assert legend_texts(ax.get_legend())[0] == "midpoint, order 1.99"
    lines = vp.compare(X, Y, methods).axes[0, 0].lines
    assert [to_hex(one.get_color()) for one in ax.lines] == [
        to_hex(one.get_color()) for one in lines[:4]
    ]


def test_uneven_grids_factories_and_exact_methods(ax):
    def chebyshev(count):
        return np.cos(np.linspace(0, np.pi, count))

    methods = {"_a $5 & b": CubicSpline, "straight": "linear"}
    result = vp.compare_convergence(lambda t: t**3, (-1, 1), methods, [41, 21], chebyshev, ax)
    assert_allclose(result.errors.to_dict()["spacing"], np.sin(np.pi / np.array([20, 40])))
    assert np.isnan(result.orders["_a $5 & b"])
    assert result.orders["straight"] == pytest.approx(2, abs=0.05)
    assert legend_texts(ax.get_legend())[0] == "_a $5 & b, exact"
    assert r"\_a \$5 \& b" in result.errors.to_latex()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"methods": {"it": vp.Curve(X, Y)}}, "cannot be built on other grids"),
        ({"methods": {"it": [0, 0.5, 1]}}, "cannot be built on other grids"),
        ({"interval": (1, 0)}, "interval must be"),
        ({"sizes": [9]}, "two or more"),
        ({"sizes": [9, 17.5]}, "whole numbers"),
        (
            {"grid": lambda n: np.linspace(0, 2, n)},
            r"grid\(9\) must give 9 different x from 0 to 1",
        ),
    ],
)
def test_bad_studies_draw_nothing(ax, options, message):
    with pytest.raises(ValueError, match=message):
        vp.compare_convergence(**{"truth": np.exp, "interval": (0, 1), "ax": ax, **options})
    assert not ax.lines


def test_an_erratic_order_is_given_as_an_approximate_slope(ax):
    study = vp.compare_convergence(np.sin, (0, 6), ax=ax)
    assert legend_texts(ax.get_legend()) == [
        "midpoint, order 2.00",
        "pchip, order about 2.1",
        "akima, order 3.00",
        "cubic, order 4.11",
    ]
    assert study.orders["pchip"] == pytest.approx(3.46, abs=0.005)
    # At a kink the error halves with the spacing, though single steps give 0.15 and 1.85.
    study = vp.compare_convergence(lambda t: abs(t - 0.3), (0, 1), ["through"])
    assert legend_texts(study.ax.get_legend()) == ["through, order about 1.1"]
    assert not study.ax.patches


@pytest.mark.parametrize(
    ("truth", "interval"),
    [(lambda t: np.tanh(50 * t), (-1, 1)), (lambda t: np.sin(40 * t), (0, 3))],
)
def test_an_approximate_order_leaves_out_grids_that_do_not_resolve_the_function(
    ax, truth, interval
):
    vp.compare_convergence(truth, interval, ["cubic"], ax=ax)
    (text,) = legend_texts(ax.get_legend())
    assert float(text.removeprefix("cubic, order about ")) == pytest.approx(4, abs=0.6)
