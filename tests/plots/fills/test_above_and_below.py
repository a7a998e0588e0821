"""The area where one curve is above or below another."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import ink_distance, pixels

import varplot as vp

A = vp.Curve([0, 4, 8], [2, 3, 2], "through")
B = vp.Curve([0, 2, 4, 6, 8], [0, 5, 1, 5, 0], "through")


@pytest.mark.parametrize("where", [None, "above", "below"])
@pytest.mark.parametrize("form", ["curves", "spline", "x and curves", "data", "log", "profile"])
@pytest.mark.sweep
def test_the_fill_is_where_it_says(ax, where, form):
    t, a, b = np.linspace(0, 8, 4001), A, B
    look = {"ax": ax, "where": where, "color": "k", "lw": 0}
    if form == "log":
        a = vp.Curve(A.x, A.y, "through", space="logy")
    if form == "data":
        a = vp.Curve(B.x, A(B.x), "through")
        band = vp.fill_between(B.x, a.y, B.y, knots="through", **look)
    else:
        given = {"spline": (a.to_ppoly, b), "x and curves": (lambda: a.x, a, b)}.get(
            form, (lambda: a, b)
        )
        fill = vp.fill_betweenx if form == "profile" else vp.fill_between
        band = fill(given[0](), *given[1:], **look)
    assert len(band.get_paths()) == {None: 1, "above": 3, "below": 2}[where]
    ax.set(xlim=(-1, 9), ylim=(-1, 9))
    ours = pixels(ax.figure)[..., 0]
    band.remove()
    mask = {None: t >= 0, "above": a(t) > b(t), "below": a(t) < b(t)}[where]
    (ax.fill_betweenx if form == "profile" else ax.fill_between)(
        t, a(t), b(t), mask, color="k", lw=0
    )
    assert ink_distance(ours, pixels(ax.figure)[..., 0]) < 1.5


def test_dates_a_level_and_a_column_named_above(ax):
    days = np.datetime64("2024-01-01") + np.arange(0, 9, 2)
    curve = vp.Curve(days, B.y, "through")
    starts = [
        path.vertices[:, 0].min() for path in vp.fill_between(curve, 3, "above", ax=ax).get_paths()
    ]
    assert_allclose(starts, curve.solve(3)[::2], rtol=1e-13)
    assert "Date" in type(ax.xaxis.get_major_locator()).__name__
    data = {"x": days, "y": B.y, "above": [1, 1, 0, 0, 0]}
    assert len(vp.fill_between("x", "y", 3, "above", data=data, ax=ax).get_paths()) == 1
    assert (
        len(vp.fill_between("x", "y", 3, "below", data=data, ax=ax, knots="through").get_paths())
        == 3
    )


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((A, B), {"where": "over"}, "where must be one of 'above'"),
        ((A, B), {"where": [True] * 3}, "where needs positions"),
        ((A, B), {"knots": "shape"}, "knots cannot be given"),
        ((A, B.y), {}, "needs its positions"),
        ((A, B, B), {}, "one other edge"),
    ],
)
def test_bad_input(ax, arguments, options, message):
    with pytest.raises(ValueError, match=message):
        vp.fill_between(*arguments, ax=ax, **options)
    assert not ax.collections
