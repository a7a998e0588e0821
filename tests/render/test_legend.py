import numpy as np
import pytest
from mpl_toolkits.axes_grid1 import host_subplot
from support import X, Y, click, legend_texts, saved

import varplot as vp

KEYS = ["linear", "quadratic", "cubic", "data", "knots"]


def test_each_key_once_after_the_labels(ax):
    vp.plot(*vp.datasets.rpn14(), ax=ax, label="a", by_degree=True)
    assert legend_texts(ax.legend()) == ["a", "cubic", "data", "knots"]
    vp.plot(X, Y, ax=ax, label="b", by_degree=True)
    assert legend_texts(ax.legend()) == legend_texts(ax.figure.legend()) == ["a", "b", *KEYS]


def test_one_colour_shows_that_line(ax):
    vp.plot(X, Y, ax=ax, color="red", ls=":", label="mine")
    legend = ax.legend()
    assert legend_texts(legend) == ["mine", "data", "knots"]
    assert (legend.legend_handles[0].get_c(), legend.legend_handles[0].get_ls()) == ("red", ":")


def test_keys_follow_the_artists(ax):
    drawn = vp.plot(X, Y, ax=ax, degree_colors={"cubic": "lime"})
    drawn.knot_markers.set_marker("x")
    handles = ax.legend().legend_handles
    assert (handles[2].get_color(), handles[4].get_marker()) == ("lime", "x")
    drawn.data_markers.set_label("measured")
    drawn.knot_markers.set_visible(False)
    drawn.line.set_color("k")
    assert legend_texts(ax.legend()) == ["measured"]


def test_keys_outlive_the_first_curve(ax):
    first, second = vp.plot(X, Y, ax=ax), vp.plot(X, -Y, ax=ax)
    first.remove()
    assert legend_texts(ax.legend()) == KEYS
    second.remove()
    assert ax.get_legend_handles_labels() == ([], [])


def test_a_list_of_labels_names_the_curves(ax):
    vp.plot(X, Y, ax=ax, color="r")
    vp.plot(X, -Y, ax=ax, color="b")
    assert [h.get_color() for h in ax.legend(["a", "b"]).legend_handles] == ["r", "b"]


def test_other_containers_are_kept(ax):
    bars = ax.bar([1], [1], label="bars")
    drawn = vp.plot(X, Y, ax=ax)
    ax.bar([], []).remove()
    assert [len(ax.bar_label(container)) for container in ax.containers] == [1]
    assert [len(group) for group in zip(*ax.containers, strict=True)] == [1]
    assert type(ax.containers) is list
    assert legend_texts(ax.legend()) == ["bars", *KEYS]
    drawn.remove()
    assert ax.containers == [bars]


def test_a_host_axes_lists_the_keys_of_its_parasite():
    host = host_subplot(111)
    vp.plot(X, Y, ax=host.twinx(), label="twin")
    assert legend_texts(host.legend()) == ["twin", *KEYS]
    saved(host.figure, "png", bbox_inches="tight")
    assert click(host, 1, 1) == []
    host.clear()
    assert host.get_legend_handles_labels() == ([], [])


@pytest.mark.parametrize("size", [5, 200_001])
def test_best_avoids_the_curve(ax, size):
    x = np.linspace(0, 1, size) * (1 if size == 5 else 1000)
    drawn = vp.plot(x, np.sin(1.5 * x), ax=ax, label="curve", show_data=False, show_knots=False)
    ax.set_xlim(0, 1)
    ax.set_ylim(0, 1)
    legend = ax.legend(loc="best")
    ax.figure.canvas.draw()
    t = np.linspace(0, 1, 2000)
    points = ax.transData.transform(np.column_stack([t, drawn.curve(t)]))
    assert legend.get_window_extent().count_contains(points) == 0
