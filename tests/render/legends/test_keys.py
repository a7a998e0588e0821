"""The legend keys for degrees, data and knots."""

import gc
import weakref

import matplotlib.pyplot as plt
import pytest
from matplotlib.colors import to_hex
from mpl_toolkits.axes_grid1 import host_subplot
from support import X, Y, click, legend_texts, saved, sine

import varplot as vp

KEYS = ["linear", "quadratic", "cubic", "data", "knots"]


@pytest.mark.parametrize("owner", ["axes", "figure"])
def test_a_later_call_leaves_a_legend_alone(ax, owner):
    ax.plot(X, Y, "k:", label="cubic")
    vp.plot(X, Y, ax=ax, label="data")
    legend = (ax if owner == "axes" else ax.figure).legend()
    before = legend_texts(legend), [handle.get_color() for handle in legend.legend_handles]
    for n in range(1, 5):
        vp.plot(X, Y + n, ax=ax, label=str(n))
    ax.figure.canvas.draw()
    assert (legend_texts(legend), [h.get_color() for h in legend.legend_handles]) == before
    assert before[0] == ["cubic", "data", *KEYS]


def test_clearing_the_axes_frees_a_curve_that_a_legend_listed(ax):
    line = weakref.ref(vp.plot(X, Y, ax=ax, label="a").line)
    ax.legend()
    ax.figure.canvas.draw()
    ax.clear()
    gc.collect()
    assert line() is None


def test_each_key_once_after_the_labels(ax):
    vp.plot(*vp.datasets.rpn14(), ax=ax, label="a", by_degree=True)
    assert legend_texts(ax.legend()) == ["a", "cubic", "data", "knots"]
    vp.plot(X, Y, ax=ax, label="b", by_degree=True)
    assert legend_texts(ax.legend()) == legend_texts(ax.figure.legend()) == ["a", "b", *KEYS]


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


def test_keys_are_lines_that_displace_nothing(ax):
    early = ax.bar([0], [1])
    vp.plot(X, Y, ax=ax)
    early.remove()
    bars = ax.bar([1, 2], [3, 4])
    assert ax.containers[0] is ax.containers[-1] is bars
    assert [text.get_text() for text in ax.bar_label(ax.containers[0])] == ["3", "4"]
    handles = ax.legend(["line", "bars"]).legend_handles
    assert [type(handle).__name__ for handle in handles] == ["Line2D", "Rectangle"]
    colors = [to_hex(handle.get_color()) for handle in ax.get_legend_handles_labels()[0]]
    assert colors == ["#ddaa33", "#004488", "#bb5566", "#222222", "#222222"]
    assert [bar for container in ax.containers for bar in container] == list(bars)


def test_a_figure_lists_each_key_once_and_each_axes_still_has_all():
    figure, axes = plt.subplots(3)
    for ax in axes:
        vp.plot(X, Y, ax=ax)
    for _ in range(2):
        assert legend_texts(figure.legend()) == KEYS
        assert [legend_texts(ax.legend()) for ax in axes] == [KEYS] * 3


@pytest.mark.parametrize("layout", ["constrained", "tight"])
@pytest.mark.parametrize("panels", [1, 2])
@pytest.mark.sweep
def test_keys_do_not_depend_on_the_layout(layout, panels):
    figure = plt.figure(layout=layout)
    ax = figure.add_subplot(1, panels, 1)
    drawn = vp.plot(*sine(2), ax=ax)
    before = []
    for laid_out in (False, True):
        if laid_out:
            figure.canvas.draw()
        keys = []
        for count in range(2, 200, 3):
            drawn.set_data(*sine(count))
            ax.set(xlim=(-0.5, 13), ylim=(-1.1, 1.1))
            keys.append(ax.get_legend_handles_labels()[1])
        before = before or keys
    assert keys == before


def test_a_figures_legend_lists_the_marker_keys_once():
    figure, axes = plt.subplots(2)
    for ax, color in zip(axes, "rb", strict=True):
        vp.plot(X, Y, color, ax=ax, label=color)
    assert sorted(legend_texts(figure.legend())) == ["b", "data", "knots", "r"]
