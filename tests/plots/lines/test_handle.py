"""What `plot` returns."""

import copy

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import X, Y, legend_texts, pixels_drawn_by

import varplot as vp

FEW_X = np.arange(5.0)
FEW_Y = np.array([1.0, 3.0, 2.0, 5.0, 4.0])


def test_the_handle_is_a_sequence_of_one_line(ax):
    drawn = vp.plot(X, Y, ax=ax, label="b")
    drawn.knot_markers.set_color("g")
    plt.setp(drawn, color="r", lw=3, marker="s", ms=9, alpha=0.5)
    marks = drawn.data_markers
    assert (marks.get_c(), marks.get_marker(), marks.get_ms(), marks.get_alpha()) == (
        "r",
        "s",
        9,
        0.5,
    )
    assert drawn.knot_markers.get_color() == "g"
    (entry,) = ax.legend([drawn], ["a"]).legend_handles
    assert (entry.get_c(), entry.get_lw(), entry.get_marker()) == ("r", 3, "s")
    assert legend_texts(ax.legend(handles=[drawn])) == ["b"]
    copy.copy(drawn.line).set_markersize(20)
    assert marks.get_ms() == 9


def test_handles_join_lists_and_have_the_lines_methods(ax):
    plain, ours = ax.plot(X, Y, label="a"), vp.plot(X, -Y, ax=ax.twinx(), label="b")
    assert plain + ours == [*plain, ours.line] == (ours + plain)[::-1]
    assert legend_texts(ax.legend(handles=plain + ours)) == ["a", "b"]
    same = plain
    plain += ours
    assert same[1] is ours.line
    for line in vp.plot(X, np.c_[Y, X], ax=ax):
        line.set_linewidth(4)
    assert [line.get_linewidth() for line in ax.lines] == [1.5, 4, 4]
    with pytest.raises(AttributeError, match="DrawnCurve"):
        ours.nonsense()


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
    first, second = (vp.plot(FEW_X, y, ax=other) for y in (FEW_Y, FEW_Y[::-1]))
    expected = pixels_drawn_by(lambda ax: use(first.curve, second.curve, ax))
    assert_array_equal(pixels_drawn_by(lambda ax: use(first, second, ax)), expected)


def test_solve_takes_a_handle():
    drawn = vp.plot(FEW_X, 6 - FEW_Y)
    curve = vp.Curve(FEW_X, FEW_Y)
    assert curve.solve(drawn).size
    assert_allclose(curve(curve.solve(drawn)), 3)


def test_the_handle_of_a_derivative_is_refused():
    slope = vp.plot(FEW_X, FEW_Y, nu=1)
    with pytest.raises(ValueError, match="derivative"):
        vp.fill_between(slope, 0)
