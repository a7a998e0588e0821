import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from support import X, Y, legend_texts
from support import marker_counts as counts

import varplot as vp


def test_marks_data_and_knots_in_different_shapes(ax):
    drawn = vp.plot(X, Y, ax=ax, gid="c")
    assert counts(ax) == [10, 9]
    assert drawn.data_markers.get_marker() != drawn.knot_markers.get_marker()
    assert_array_equal(drawn.data_markers.get_data(), (X, Y))
    knots = drawn.curve.knots
    assert_allclose(drawn.knot_markers.get_data(), (knots, np.interp(knots, X, Y)))


def test_auto_hides_a_crowd_until_zoomed(ax):
    vp.plot(np.sin(np.arange(2000) / 50), ax=ax, gid="c", label="sine")
    assert counts(ax) == [0, 0]
    assert "data" not in legend_texts(ax.legend())
    ax.set_xlim(99.7, 110.3)
    assert counts(ax) == [11, 10]
    assert "data" in legend_texts(ax.legend())


def test_true_forces_and_false_hides(ax):
    drawn = vp.plot(np.sin(np.arange(2000) / 50), ax=ax, gid="c", show_data=True, show_knots=False)
    assert counts(ax) == [2000, 0]
    drawn.data_markers.set_visible(False)
    assert counts(ax) == [0, 0]


def test_a_lone_point_keeps_its_marker_in_a_crowd(ax):
    y = np.sin(np.arange(2000) / 50)
    y[[500, 502]] = np.nan
    vp.plot(y, ax=ax, gid="c")
    assert counts(ax) == [1, 0]


def test_marker_keywords_style_the_data(ax):
    drawn = vp.plot(X, Y, ax=ax, gid="c", marker="s", ms=9, mfc="red", markevery=2)
    markers = drawn.data_markers
    assert (markers.get_marker(), markers.get_ms(), markers.get_mfc()) == ("s", 9, "red")
    assert counts(ax) == [5, 9]


def test_knots_beside_a_gap_are_on_the_curve(ax):
    drawn = vp.plot([1, 2, 4, np.nan, 3, 2, 5], ax=ax, nu=1)
    assert drawn.knot_markers.get_ydata().tolist() == [1, 2, -1, 3]


def test_long_data_set_the_limits_of_a_log_axis(ax):
    y = np.linspace(-1, 1, 10_001) + 1e-7
    vp.plot(y, ax=ax)
    assert ax.dataLim.minposy <= y[5000]
    assert ax.dataLim.minposx <= 1
