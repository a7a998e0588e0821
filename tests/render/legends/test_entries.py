"""A curve's own entry in a legend, and the handlers that make it."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.legend_handler import HandlerLine2D
from matplotlib.lines import Line2D
from numpy.testing import assert_array_equal
from support import X, Y, legend_texts, marker_counts, pixels, sine

import varplot as vp

DEGREE_COLORS = {"#ddaa33", "#004488", "#bb5566"}


@pytest.mark.parametrize("fmt", ["ro", "s--g"])
def test_a_handler_for_one_line_gets_its_marker(fmt):
    images = []
    for plot in (vp.plot, plt.plot):
        figure = plt.figure()
        (line,) = plot([1, 1, 1], fmt, label="a")
        legend = plt.legend([line], ["a"], handler_map={line: HandlerLine2D(numpoints=2)})
        copy = Line2D([], [])
        copy.update_from(line)
        assert (copy.get_marker(), copy.get_ms()) == (line.get_marker(), 6)
        line.set_visible(False)
        plt.axis("off")
        legend.set_loc("center")
        images.append(pixels(figure))
    assert_array_equal(*images)


def test_our_handler_yields_to_the_users(ax):
    def widen(handle, original):
        handle.update_from(original)
        handle.set_linewidth(7)

    vp.plot(X, Y, ax=ax, label="a")
    legend = ax.legend(handler_map={Line2D: HandlerLine2D(update_func=widen)})
    assert [handle.get_linewidth() for handle in legend.legend_handles] == [7] * 6


def test_a_curves_entry_has_its_alpha(ax):
    vp.plot([0, 1, 2], [0, 1, 0], ax=ax, label="a", alpha=0.5, lw=6, show_data=False)
    entry, key, *_ = ax.legend(loc="upper left").legend_handles
    image = pixels(ax.figure)[::-1]
    middles = [handle.get_window_extent().get_points().mean(axis=0) for handle in (entry, key)]
    assert_array_equal(*(image[int(y), int(x)] for x, y in middles))


def test_one_colour_shows_that_line(ax):
    vp.plot(X, Y, ax=ax, color="red", ls=":", label="mine")
    legend = ax.legend()
    assert legend_texts(legend) == ["mine", "data", "knots"]
    assert (legend.legend_handles[0].get_c(), legend.legend_handles[0].get_ls()) == ("red", ":")


def test_a_list_of_labels_names_the_curves(ax):
    vp.plot(X, Y, ax=ax, color="r")
    vp.plot(X, -Y, ax=ax, color="b")
    assert [h.get_color() for h in ax.legend(["a", "b"]).legend_handles] == ["r", "b"]


def test_an_entry_shows_a_marker_only_if_the_curve_does(ax):
    vp.plot(X, Y, ax=ax, marker="s", mfc="r", label="a")
    vp.plot(X, Y, ax=ax, show_data=False, label="b")
    vp.plot(np.linspace(1, 11, 999), np.ones(999), ax=ax, label="c")
    entries = ax.legend().legend_handles[:3]
    assert [entry.get_marker() for entry in entries] == ["s", "none", "none"]
    assert entries[0].get_markerfacecolor() == "r"


@pytest.mark.parametrize("count", [5, 48, 49, 120, 400])
def test_a_legend_made_by_hand_has_the_marker_that_is_drawn(ax, count):
    drawn = vp.plot(*sine(count), ax=ax, gid="c")
    (handle,) = ax.legend([drawn], ["a"]).legend_handles
    assert (handle.get_marker() == "o") == (marker_counts(ax)[0] > 0)


@pytest.mark.parametrize("options", [{}, {"color_by": "y", "cmap": "autumn"}])
def test_a_labelled_curves_entry_shows_its_colours(ax, options):
    vp.plot(X, Y, ax=ax, label="a", legend_keys=False, lw=4, show_data=False, **options)
    legend = ax.legend(loc="upper left", handlelength=8)
    image = pixels(ax.figure)
    box = legend.legend_handles[0].get_window_extent()
    row = image[int(len(image) - box.y0), int(box.x0) : int(box.x1)]
    found = {to_hex(color / 255) for color in row}
    assert found >= ({"#ff0000", "#ffff00"} if options else DEGREE_COLORS)
