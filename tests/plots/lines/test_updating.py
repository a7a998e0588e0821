"""New data for a curve that is drawn."""

import io

import numpy as np
import pytest
from matplotlib.animation import FuncAnimation, PillowWriter
from numpy.testing import assert_array_equal
from PIL import Image
from support import (
    X,
    Y,
    click,
    midpoints,
    pixels,
)

import varplot as vp

STEP = np.array([0, 1, 1.1, 10, 11]), np.array([0, 0, 1, 1, 1])


def test_updates_equal_a_fresh_plot(ax):
    drawn = vp.plot([], [], ax=ax, knots="shape", tolerance=0.1)
    drawn.set_data(*STEP)
    assert_array_equal(drawn.curve.knots, vp.Curve(*STEP, "shape", tolerance=0.1).knots)
    drawn.set_data(X, Y, knots=midpoints(X))
    drawn.set_data(X, -Y)
    ax.set(xlim=(0, 12), ylim=(-4, 0))
    updated = pixels(ax.figure)
    drawn.remove()
    drawn.remove()
    assert not ax.lines
    vp.plot(X, -Y, ax=ax)
    assert_array_equal(pixels(ax.figure), updated)


def test_a_failed_update_loses_nothing(ax):
    drawn = vp.plot(X, Y, ax=ax)
    curve, before = drawn.curve, pixels(ax.figure)
    with pytest.raises(ValueError, match="knots"):
        drawn.set_knots([1, 2])
    with pytest.raises(ValueError, match="repeated x"):
        drawn.set_data([1, 1], [1, 2])
    assert drawn.curve is curve
    assert_array_equal(pixels(ax.figure), before)


@pytest.mark.parametrize("blit", [False, True])
def test_animation(ax, tmp_path, blit):
    drawn = vp.plot(X, Y, ax=ax)

    def update(frame):
        drawn.set_data(X, np.roll(Y, frame))
        return drawn.line, drawn.data_markers, drawn.knot_markers

    FuncAnimation(ax.figure, update, frames=3, blit=blit).save(tmp_path / "a.gif", PillowWriter())
    assert Image.open(io.BytesIO((tmp_path / "a.gif").read_bytes())).n_frames == 3


def test_rows_keep_the_order_given(ax):
    x = X[::-1]
    drawn = vp.plot(x, Y, ax=ax, picker=True, markevery=[0, 1], gid="c")
    drawn.line.set_ydata(x**2)
    assert_array_equal(drawn.curve.y, X**2)
    assert_array_equal(drawn.line.get_data(), (x, x**2))
    ax.set(xlim=(0, 12), ylim=(0, 130))
    assert click(ax, 2, drawn.curve(2)) == [(drawn.line, [8])]
    ours = pixels(ax.figure)
    drawn.data_markers.set(markevery=None, data=([11, 10], [121, 100]))
    assert_array_equal(pixels(ax.figure), ours)


def test_x_and_y_may_grow_one_after_the_other(ax):
    drawn = vp.plot(X[:4], Y[:4], ax=ax)
    drawn.line.set_xdata(np.append(drawn.line.get_xdata(), X[4:]))
    with pytest.raises(ValueError, match="same length"):
        ax.figure.canvas.draw()
    drawn.line.set_ydata(np.append(drawn.line.get_ydata(), Y[4:]))
    assert_array_equal([drawn.curve.x, drawn.curve.y], [X, Y])


def test_x_keeps_its_unit_when_y_changes(ax):
    days = X.astype(int).astype("M8[D]")
    drawn = vp.plot(days, Y, ax=ax)
    drawn.line.set_ydata(-Y)
    assert drawn.curve(days[0]) == -Y[0]
    assert_array_equal(drawn.line.get_xdata(), days)
    assert_array_equal(drawn.line.get_xdata(orig=False), X)


def test_data_can_be_changed_in_place_or_set_to_one_value(ax):
    y = Y.copy()
    drawn = vp.plot(X, y, ax=ax, knots="through")
    values = drawn.line.get_ydata()
    values[2] = 9
    assert drawn.curve(3) == y[2] == Y[2]
    drawn.line.set_ydata(values)
    assert drawn.curve(3) == 9
    drawn.line.set_ydata([5])
    drawn.line.set_xdata([0, 1, 20])
    ax.figure.canvas.draw()
    assert drawn.curve(15) == 5
