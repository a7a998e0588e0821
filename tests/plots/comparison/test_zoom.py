"""The inset of `compare`."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from support import X, Y

import varplot as vp


def runge(t):
    return 1 / (1 + 25 * t**2)


@pytest.mark.parametrize("y", [Y, np.sin(2 * X), X])
@pytest.mark.sweep
def test_the_inset_covers_no_curve(y):
    result = vp.compare(X, y, zoom=(3, 5))
    result.figure.canvas.draw()
    ax = result.axes[0, 0]
    (inset,) = ax.child_axes
    assert inset.get_xlim() == (3, 5)
    for line in ax.lines:
        assert not inset.bbox.count_contains(ax.transData.transform(line.get_path().vertices))


@pytest.mark.parametrize("at", [0.0, 3.7, 10.0])
@pytest.mark.parametrize("count", [6, 300])
def test_an_automatic_inset_shows_where_the_methods_differ(at, count):
    x = np.linspace(0, 10, count)
    methods = {"flat": np.zeros_like, "bump": lambda t: np.exp(-100 * (t - at) ** 2)}
    (inset,) = vp.compare(x, 0 * x, methods, zoom="auto").axes[0, 0].child_axes
    left, right = inset.get_xlim()
    assert 0 <= left <= at <= right <= 10
    assert right - left == pytest.approx(min(10 / 7, 120 / count), rel=0.01)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("function", [runge, lambda t: np.cos(7 * t) ** 2])
def test_an_inset_does_not_stretch_the_axis_beyond_zero(function, sign):
    x = np.linspace(-1, 1, 15)
    ax = vp.compare(x, sign * function(x), zoom=(-0.2, 0.2)).axes[0, 0]
    low, high = sorted(sign * np.array(ax.get_ylim()))
    assert low > -0.2
    assert high < 1.1 or function is not runge


@pytest.mark.parametrize(
    ("size", "x_scale", "y_scale"), [((3.4, 2), 1, 1), ((3.4, 2), 1000, -1), ((2.4, 1.8), 1, 1e-9)]
)
@pytest.mark.sweep
def test_the_insets_tick_labels_stay_inside_the_parent(size, x_scale, y_scale):
    plt.style.use("varplot.paper")
    x, y = vp.datasets.rpn14()
    zoom = (9.7 * x_scale, 13 * x_scale)
    result = vp.compare(x * x_scale, y * y_scale, zoom=zoom, ax=plt.figure(figsize=size))
    ax = result.axes[0, 0]
    ax.set(xlabel="$x$", ylabel="$F$")
    result.figure.canvas.draw()
    (inset,) = ax.child_axes
    inside_spines = ax.bbox.padded(-0.8 * result.figure.dpi / 72)
    for axis in (inset.xaxis, inset.yaxis):
        assert inside_spines.count_contains(axis.get_tightbbox().corners()) == 4
