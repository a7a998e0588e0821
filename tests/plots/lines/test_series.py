"""A 2-D y gives a curve for each column, as each would be alone."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D
from numpy.testing import assert_array_equal
from support import (
    X,
    Y,
    dense,
    grids,
    legend_texts,
    marker_counts,
    pixels,
)

import varplot as vp

TABLE = np.c_[Y, -Y, Y * np.nan]
RULES = ["midpoint", "shape", "quadratic", "through"]
OPTIONS = [{}, {"space": "loglog"}, {"max_gap": 300.0}, {"period": 30_000.0}]


def test_a_table_gives_a_curve_for_each_column(ax):
    handles = vp.plot(pd.DataFrame(TABLE, X, list("abc")), ax=ax, gid="c")
    assert type(handles) is list
    assert_array_equal([drawn.curve.y for drawn in handles], TABLE.T)
    assert [to_hex(drawn.line.get_color()) for drawn in handles] == [
        to_hex(f"C{n}") for n in range(3)
    ]
    assert legend_texts(ax.legend()) == ["a", "b", "c"]
    assert marker_counts(ax) == [10, 0]
    ax.clear()
    vp.plot(X, TABLE.tolist(), ax=ax, label=list("pqr"), show_knots=True, legend_keys=True)
    assert legend_texts(ax.legend()) == ["p", "q", "r", "data", "knots"]
    assert vp.plot(X, TABLE[:, :1], ax=ax).curve.y.tolist() == Y.tolist()
    assert vp.plot(X, TABLE[:, :0], ax=ax) == []
    assert [d.curve.y[0] for d in vp.plot(TABLE[:, :2], X, ax=ax, along="y")] == [0.5, -0.5]


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((X, TABLE), {"label": ["a"]}, "label has 1 entries"),
        ((X, TABLE.T), {}, "same length"),
        ((TABLE[:, :2], TABLE), {}, "x has 2 columns"),
        ((X, np.c_[Y, Y * np.inf]), {}, r"y\[:, 1\]\[0\] = inf"),
        ((pd.DataFrame({"a": [1, 2], "b": ["p", "q"]}),), {}, r"y\['b'\] holds labels"),
        ((X, Y, "rg"), {}, "color twice"),
        ((X, Y, "?"), {}, "not a format string"),
    ],
)
def test_bad_input_touches_nothing(ax, arguments, options, message):
    with pytest.raises(ValueError, match=message):
        vp.plot(*arguments, ax=ax, **options)
    assert (len(ax.lines), ax.yaxis.have_units()) == (0, False)


@given(grids(), st.sampled_from(RULES), st.sampled_from(OPTIONS), st.sampled_from([0, 0.2]))
def test_a_column_is_the_curve_of_its_own_data(grid, knots, options, missing):
    x, rng = grid
    table = np.where(rng.random((x.size, 5)) < missing, np.nan, rng.uniform(1, 9, (x.size, 5)))
    drawn = vp.plot(x, table, ax=Figure().add_subplot(), knots=knots, **options)
    for column, (y, one) in enumerate(zip(table.T, drawn, strict=True)):
        alone = vp.Curve(x, y, knots, **options)
        assert_array_equal(one.curve.knots, alone.knots, err_msg=f"column {column}")
        assert_array_equal(one.curve.degrees, alone.degrees)
        assert_array_equal(one.curve(dense(x, 5)), alone(dense(x, 5)))


@pytest.mark.parametrize("by_degree", [False, True])
def test_a_table_has_the_pixels_of_a_call_each(by_degree):
    rng = np.random.default_rng(0)
    x, table = np.cumsum(rng.uniform(0.1, 1.9, 50)), rng.normal(size=(50, 12)).cumsum(axis=0)
    table[:, 3] += 400  # Far out of view.
    table[20:25, 5] = np.nan
    style = {"knots": "midpoint", "color": "k", "alpha": 0.5, "by_degree": by_degree}
    style |= {"show_knots": False, "linestyle": "-", "show_data": False}
    images = []
    for columns in ([table], table.T):
        ax = plt.figure().add_subplot(xlim=(0, 55), ylim=(-15, 15))
        for y in columns:
            vp.plot(x, y, ax=ax, **style)
        ax.lines[7].set_transform(Affine2D().translate(0, 2) + ax.transData)
        images.append(pixels(ax.figure))
    assert_array_equal(*images)
