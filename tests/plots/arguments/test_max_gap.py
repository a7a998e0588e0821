"""`max_gap` is a NaN in each wide interval, after the rows with no value are dropped."""

import datetime as dt
import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import deviation, new_axes, own_warnings, pixels

import varplot as vp
from varplot.cli.main import main

nan = np.nan
X, Y = np.array([1, 2, 3, 4, 5, 40, 41, 42, 43.0]), np.array([1, 2, nan, 3, 2.5, 3, 2, 1, 2])
SAME_X, SAME_Y = (
    np.array([1, 2, 4, 5, 22.5, 40, 41, 42, 43]),
    np.array([1, 2, 3, 2.5, nan, 3, 2, 1, 2]),
)
T = np.linspace(0, 44, 441)


@pytest.mark.parametrize("knots", ["midpoint", "shape", "through", [1, 2.5, 5, 40, 41.5, 43]])
@pytest.mark.parametrize("options", [{}, {"space": "loglog"}, {"period": 44}])
def test_the_curve(knots, options):
    if "period" in options and not isinstance(knots, str):
        knots = [1.5, 2.5, 5, 40, 41.5, 42.5, 44]
    curve, same = (
        vp.Curve(X, Y, knots, max_gap=2, **options),
        vp.Curve(SAME_X, SAME_Y, knots, **options),
    )
    assert_array_equal(curve(T), same(T))
    assert_array_equal(pickle.loads(pickle.dumps(curve))(T), same(T))
    assert_array_equal([curve.x, curve.y], [X, Y])
    assert_array_equal(curve.knots, same.knots)
    assert_array_equal(curve.maxima(), same.maxima())


@pytest.mark.parametrize(
    "draw",
    [
        lambda x, y, **k: vp.plot(x, y, knots="shape", nu=1, **k),
        lambda x, y, **k: vp.semilogx(x, y, tolerance=0.05, **k),
        lambda x, y, **k: vp.plot(y, x, along="y", knots="through", **k),
        lambda x, y, **k: vp.fill_between(
            x, y, 2.2, where=~(y < 2.2), interpolate=True, knots="shape", **k
        ),
        lambda x, y, **k: vp.fill_betweenx(x, y, y + 1, knots="shape", **k),
        lambda x, y, **k: vp.compare(x, y, ["shape", "pchip"], ax=plt.gca(), **k),
        lambda x, y, **k: vp.smooth(plt.semilogx(x, y), **k),
    ],
)
@pytest.mark.sweep
def test_figures(draw):
    images = []
    for data, options in (((X, Y), {"max_gap": 2}), ((SAME_X, SAME_Y), {})):
        figure = plt.figure()
        draw(*data, **options)
        images.append(pixels(figure))
    assert np.abs(images[0] - images[1]).max() <= 2


def test_nodal_derivatives_and_stacks(ax):
    first = vp.nodal_derivatives(X, Y, max_gap=2).first
    assert_array_equal(
        np.delete(first, 2), np.delete(vp.nodal_derivatives(SAME_X, SAME_Y).first, 4)
    )
    top = vp.stackplot([0, 1, 2, 9, 10], [1, nan, 3, 1, 1], [nan, 1, 1, 2, 2], ax=ax, max_gap=2)[1]
    assert_array_equal(top.edges[1].geometry.v(np.array([1.0, 2, 5, 9])), [3, 4, nan, 3])


@pytest.mark.parametrize("gap", [np.timedelta64(1, "h"), dt.timedelta(hours=1), pd.Timedelta("1h")])
@pytest.mark.sweep
def test_a_step_of_exactly_max_gap_is_no_gap(ax, gap):
    hours = np.datetime64("2024-01-01T00") + np.r_[0:50, 52:60]
    curve = vp.Curve(hours, np.sin(np.arange(58)), "through", max_gap=gap)
    assert np.count_nonzero(curve.degrees == 0) == 1
    vp.smooth(ax.plot(hours, curve.y, gid="curve"), max_gap=gap)
    assert deviation(ax, curve, curve.x) < 0.1


def test_infinity_joins_a_staggered_table(ax):
    table = pd.DataFrame({"a": [1, nan, 3, nan, 2, nan], "b": [nan, 2, nan, 1, nan, 4]})
    a, b = vp.plot(table, ax=ax, max_gap=np.inf)
    assert_allclose(a.curve(T / 11), vp.Curve([0, 2, 4], [1, 3, 2])(T / 11))
    assert b.curve.knots.tolist() == [1, 5]
    table.plot(ax=ax)
    assert len(vp.smooth(ax, max_gap=np.inf).artists) == 2


def test_the_warning_names_the_hole(ax):
    x, y = [0, 1, 2, 40, 41, 42], [1, 2, 3, 3, 2, 1]
    with pytest.warns(vp.OvershootWarning, match="from 2 to 40; pass max_gap="):
        vp.plot(x, y, ax=ax)
    assert vp.plot(x, y, ax=ax, max_gap=5).curve.degrees.tolist() == [1, 0, 1]
    with pytest.warns(vp.OvershootWarning) as caught:
        vp.plot([0, 1, 1.1, 3, 5], [0, 0, 1, 1, 1], ax=ax)
    assert "max_gap" not in str(own_warnings(caught)[0].message)


@pytest.mark.parametrize("wrong", [0, -1, nan, [1, 2], "1h", np.timedelta64(1, "h")])
def test_bad_values(ax, wrong):
    with pytest.raises(ValueError, match="max_gap"):
        vp.plot(X, Y, ax=ax, max_gap=wrong)
    assert not ax.lines
    ax.plot(X, Y)
    with pytest.raises(ValueError, match="max_gap"):
        vp.smooth(ax, max_gap=wrong)


def test_the_command(tmp_path, capsys):
    rows = "".join(
        f"2024-01-{day:02},{y}\n" for day, y in [(1, 1), (2, 2), (3, 3), (20, 3), (21, 2), (22, 1)]
    )
    (tmp_path / "d.csv").write_text(rows)
    command = [str(tmp_path / "d.csv"), "-o", str(tmp_path / "f.png"), "--table", "-"]
    assert main(command) == 0
    assert "from 2024-01-03 00:00 to 2024-01-20 00:00; pass --max-gap" in capsys.readouterr().err
    assert main([*command, "--max-gap", "36h"]) == 0
    out, err = capsys.readouterr()
    assert ("2024-01-03,3.0,3.0,1.0,0.0" in out, "warning" in err) == (True, False)
    assert main([*command, "--max-gap", "inf"]) == 0


DAYS = np.datetime64("2024-01-01") + np.array([0, 1, 2, 3, 20, 21, 22], "timedelta64[D]")
LEVELS = np.array([1, 3, 2, 4, 4, 2, 3.0])


@pytest.mark.parametrize("x", [DAYS, DAYS - DAYS[0]])
@pytest.mark.parametrize(
    ("name", "text", "hours"),
    [("max_gap", "10d", 240), ("max_gap", "2.5 W", 420), ("period", "600h", 600)],
)
def test_a_duration_may_be_text(x, name, text, hours):
    duration = np.timedelta64(hours, "h")
    found, expected = (vp.Curve(x, LEVELS, "shape", **{name: one}) for one in (text, duration))
    t = x[0] + np.arange(0, 1000, 7) * np.timedelta64(1, "h")
    assert_allclose(found(t), expected(t), rtol=1e-9)


@pytest.mark.parametrize("function", [vp.plot, vp.semilogy, vp.fill_between, vp.stackplot])
@pytest.mark.sweep
def test_each_function_takes_a_duration_as_text(function):
    images = []
    for max_gap in ("10d", np.timedelta64(10, "D"), np.inf):
        ax = new_axes(figsize=(3, 2))
        function(DAYS, LEVELS, ax=ax, knots="shape", max_gap=max_gap)
        images.append(pixels(ax.figure))
    assert (images[0] == images[1]).all()
    assert (images[0] != images[2]).any()


@pytest.mark.parametrize(
    ("x", "text", "message"),
    [
        (DAYS, "10", "max_gap = '10' is not a duration such as .*s, min, h, d, w, y"),
        (DAYS, "ten days", "is not a duration"),
        (DAYS, "nand", "is not a duration"),
        (DAYS, "1e99y", "is not a duration"),
        (DAYS, "-3d", "max_gap must be one positive number or duration, not '-3d'"),
        (np.arange(7), "3d", "max_gap holds durations, but x does not"),
    ],
)
def test_text_that_is_no_duration_of_x_is_refused(ax, x, text, message):
    with pytest.raises(ValueError, match=message):
        vp.plot(x, LEVELS, ax=ax, max_gap=text)
    assert not ax.lines
