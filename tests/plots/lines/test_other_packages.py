"""A curve among seaborn, mplcursors, labellines and Qt's figure options."""

import matplotlib.pyplot as plt
import mplcursors
import pytest
import seaborn
from labellines import labelLines
from matplotlib.backend_bases import MouseEvent
from matplotlib.colors import to_hex
from numpy.testing import assert_allclose, assert_array_equal
from support import X, Y, pixels

import varplot as vp

KEYS = ["linear", "quadratic", "cubic", "data", "knots"]


def test_mplcursors_finds_the_curve(ax):
    drawn = vp.plot(X, Y, ax=ax, label="a")
    cursor, canvas = mplcursors.cursor(ax, highlight=True), ax.figure.canvas
    canvas.draw()
    point = (4.4, float(drawn.curve(4.4)))
    event = MouseEvent("button_press_event", canvas, *ax.transData.transform(point), 1)
    canvas.callbacks.process(event.name, event)
    (selection,) = cursor.selections
    assert selection.artist is drawn.line
    assert_allclose(selection.target, point, atol=0.02)
    canvas.draw()


@pytest.mark.parametrize("keys", [None, False])
def test_label_lines(keys):
    for shift, label in enumerate("ab"):
        vp.plot(X, Y + shift, label=label, legend_keys=keys, by_degree=True)
    assert [text.get_text() for text in labelLines()] == ["a", "b"] + KEYS * (keys is None)
    plt.gcf().canvas.draw()


def test_without_keys_seaborn_adds_no_legend(ax):
    vp.plot(X, Y, ax=ax, legend_keys=False)
    seaborn.scatterplot(x=X, y=Y, ax=ax)
    assert (ax.get_legend(), list(ax.containers)) == (None, [])


def test_setting_every_property_again_changes_nothing(ax):
    (line,) = vp.plot(X, Y, ax=ax)
    before = pixels(ax.figure)
    line.set_color(to_hex(line.get_color(), keep_alpha=True))
    for name in ("linestyle", "drawstyle", "marker", "markersize", "markerfacecolor", "label"):
        line.set(**{name: plt.getp(line, name)})
    assert_array_equal(pixels(ax.figure), before)
