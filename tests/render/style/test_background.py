"""The colours contrast with what lies behind the Axes."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.colors import to_hex, to_rgb
from numpy.testing import assert_array_equal
from support import X, Y, new_axes, pixels, saved, sine

import varplot as vp


def on_a_twin(color):
    ax = plt.figure().add_subplot(facecolor=color)
    return ax.twinx()


def in_a_subfigure(color):
    subfigure = plt.figure().subfigures(1, 2, facecolor=color)[1]
    return subfigure.add_subplot(facecolor="none")


def without_a_frame(color):
    ax = plt.figure(facecolor=color).add_subplot(facecolor="0.5")
    ax.axis("off")
    return ax


@pytest.mark.parametrize("make", [on_a_twin, in_a_subfigure, without_a_frame])
@pytest.mark.parametrize("color", ["white", "black", (0, 0, 0, 0.05), (0, 0, 0, 0.9)])
def test_the_ink_contrasts_with_the_colour_that_results(make, color):
    ax = make(color)
    ax.figure.figure.canvas.draw()
    rgba = np.asarray(ax.figure.figure.canvas.buffer_rgba()) / 255
    x, y = ax.bbox.get_points().mean(axis=0).astype(int)
    behind = rgba[y, x, 0] * rgba[y, x, 3] + 1 - rgba[y, x, 3]
    ink = to_hex(vp.plot(X, Y, ax=ax).data_markers.get_markeredgecolor())
    assert abs(int(ink[1:3], 16) / 255 - behind) > 0.7


@pytest.mark.parametrize("data", [(X, Y), sine(900)])
@pytest.mark.parametrize("options", [{}, {"color_by": "y"}])
@pytest.mark.sweep
def test_the_background_may_be_set_before_or_after(data, options):
    before, after = new_axes(), new_axes()
    before.set_facecolor("#222")
    for ax in (before, after):
        drawn = vp.plot(*data, ax=ax, label="a", **options)
        ax.figure.canvas.draw()
        ax.set_facecolor("#222")
        ax.legend(loc="upper left")
    assert_array_equal(pixels(before.figure), pixels(after.figure))
    ink = drawn.data_markers.get_markeredgecolor()
    if len(data[0]) == X.size or options:
        assert min(to_rgb(ink)) > 0.9
    else:
        assert to_hex(ink) == to_hex("C0")


@pytest.mark.parametrize("made_in", ["default", "dark_background", "ggplot"])
@pytest.mark.parametrize("saved_in", ["default", "dark_background"])
def test_on_a_transparent_page_the_ink_suits_the_figures_own_text(made_in, saved_in):
    with plt.style.context(made_in):
        ax = new_axes()
        vp.plot(X, Y, ax=ax, gid="c")
        ax.set_ylabel("y", color="navy" if made_in == "dark_background" else "yellow")
        ax.set_xlabel("x", color="gray")
    with plt.style.context(saved_in):
        svg = saved(ax.figure, "svg", transparent=True).decode()
    ink = "#eeeeee" if made_in == "dark_background" else "#222222"
    assert f"stroke: {ink}" in svg.partition('<g id="c-data">')[2].partition("</g>")[0]
