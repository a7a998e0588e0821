"""Every function takes every curve option that has a meaning for it."""

import dataclasses
import inspect

import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from support import X, Y, deviation

import varplot as vp
from varplot.cli.arguments import parse
from varplot.core.options import CurveOptions

OPTIONS = {field.name for field in dataclasses.fields(CurveOptions)}
OF_PATHS = {"closed", "t"}
OF_LINES = {"along", "nu", "between"}  # They choose what a line shows of its curve.
OF_GRAPHS = {"tolerance", "period", "repeated", "max_gap", "slopes"}
WITHOUT_MEANING = {
    vp.plot: set(),
    vp.loglog: set(),
    vp.semilogx: set(),
    vp.semilogy: set(),
    vp.fill: OF_GRAPHS | OF_LINES | {"closed"},  # It is always closed.
    vp.smooth: {"t", "nu", "between", "slopes"},  # Each artist has rows of its own.
    vp.Curve: OF_PATHS | OF_LINES,
    vp.PathCurve: OF_GRAPHS | OF_LINES,
    vp.fill_between: OF_PATHS | OF_LINES | {"slopes"},
    vp.fill_betweenx: OF_PATHS | OF_LINES | {"slopes"},
    vp.stackplot: OF_PATHS | OF_LINES | {"slopes"},
    vp.compare: OF_PATHS | OF_LINES | {"knots"},  # Its methods are the knots.
    vp.metrics: OF_PATHS | OF_LINES | {"knots"},
    vp.nodal_derivatives: OF_PATHS | OF_LINES | {"knots", "tolerance", "slopes"},
}


@pytest.mark.parametrize("function", WITHOUT_MEANING, ids=lambda function: function.__name__)
def test_functions(function):
    assert OPTIONS - set(inspect.signature(function).parameters) == WITHOUT_MEANING[function]


def test_the_command():
    assert OPTIONS - set(vars(parse(["data.csv"]))) == {
        "t",
        "nu",
        "between",
        "slopes",
    }  # --derivatives gives nu.


@pytest.mark.parametrize(
    ("name", "advice"), [("pchip", "through"), ("monotone", "through"), ("shpe", "shape")]
)
def test_an_unknown_rule_gets_a_suggestion(name, advice):
    with pytest.raises(ValueError, match=f'"{advice}"'):
        vp.plot(X, Y, knots=name)


def test_compare_repeats_every_method(ax):
    result = vp.compare(X, Y, ["cubic", "shape"], period=12, tolerance=0.1, ax=ax)
    assert result.metrics["shape"]["max_miss"] == pytest.approx(0.1)
    ax.lines[0].set_gid("curve")
    periodic = CubicSpline(np.r_[X, 13], np.r_[Y, Y[0]], bc_type="periodic")
    assert deviation(ax, periodic, np.linspace(1, 13, 999)) < 0.1


def test_nodal_derivatives_take_the_options():
    first, _ = vp.nodal_derivatives(X[::-1], X[::-1] ** -2, space="loglog")
    np.testing.assert_allclose(first, -2 * X[::-1] ** -3)
    first, _ = vp.nodal_derivatives([0, 1, 2, 3, 4], [0, 1, 0, -1, 0], period=4)
    assert first.tolist() == [1, 0, -1, 0, 1]
    _, second = vp.nodal_derivatives([0, 1, 2, 1], [0, 0, 4, 2], repeated="mean")
    assert second.tolist() == [2] * 4
