"""The legend of `compare`."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.backend_bases import MouseEvent
from support import X, Y, legend_texts

import varplot as vp

NAMES = ["midpoint", "shape", "quadratic", "linear", "pchip", "akima", "makima", "cubic"]


@pytest.mark.parametrize("style", ["default", "varplot.paper"])
@pytest.mark.parametrize(
    ("layout", "count"), [("overlay", 8), ("panels", 2), ("panels", 5), ("panels", 8)]
)
@pytest.mark.sweep
def test_the_legend_fits_and_covers_nothing(style, layout, count):
    with plt.style.context(style):
        result = vp.compare(X, Y, NAMES[:count], layout=layout, rows="residual")
        result.figure.canvas.draw()
    assert result.axes.shape == (2, count if layout == "panels" else 1)
    box = result.figure.legends[0].get_window_extent()
    assert 0 <= box.x0 < box.x1 <= result.figure.bbox.x1
    assert not any(box.overlaps(ax.get_tightbbox()) for ax in result.axes.flat)


def test_the_legend_shows_the_marker_of_many_data():
    result = vp.compare(np.arange(52), np.arange(52) % 2, ["shape"])
    assert result.figure.legends[0].legend_handles[-1].get_marker() == "o"


def test_a_metric_in_the_legend_or_the_titles():
    data = [0, 1, 2], [0, 1, 0], {"a": "shape", "b": np.zeros_like}
    (legend,) = vp.compare(*data, legend_metric="rms_miss").figure.legends
    assert legend.get_title().get_text() == "RMS miss"
    assert legend_texts(legend) == ["a: 0.289", "b: 0.577", "data"]
    panels = vp.compare(*data, legend_metric="inflections", layout="panels").axes[0]
    assert [ax.get_title() for ax in panels] == ["a\ninflections: 0", "b\ninflections: 0"]
    figure = vp.compare(*data, holdout=True, legend_metric="holdout_max").figure
    assert legend_texts(figure.legends[0]) == ["a: 1", "b: n/a", "data"]
    figure = vp.compare(*data, legend_metric="monotone", legend=False).figure
    assert legend_texts(figure.legend()) == ["a, monotone: yes", "b, monotone: yes", "data"]


@pytest.mark.parametrize("layout", [None, "tight", "constrained"])
@pytest.mark.parametrize("title_first", [False, True])
@pytest.mark.parametrize("loc", ["center", "left"])
@pytest.mark.sweep
def test_the_legend_stands_clear_of_a_title(layout, title_first, loc):
    figure, ax = plt.subplots(layout=layout)
    if title_first:
        title = ax.set_title("Case 1", loc=loc)
    vp.compare(X, Y, ax=ax)
    if not title_first:
        title = ax.set_title("Case 1", loc=loc)
    figure.canvas.draw()
    boxes = [text.get_window_extent() for text in ax.get_legend().get_texts()]
    assert title.get_window_extent().y1 < min(box.y0 for box in boxes)
    assert max(box.y1 for box in boxes) < figure.bbox.y1


def test_the_legend_above_can_be_moved_and_removed(ax):
    vp.compare(X, Y, ax=ax)
    legend = ax.get_legend()
    legend.set_bbox_to_anchor((0.5, 0))
    assert legend.get_window_extent().y0 == pytest.approx(ax.bbox.y0, abs=9)
    legend.remove()
    assert ax.get_legend() is None


@pytest.mark.parametrize("title", ["", "Case 1"])
def test_the_legend_above_follows_the_mouse(ax, title):
    vp.compare(X, Y, ["shape"], ax=ax)
    ax.set_title(title)
    legend, canvas = ax.get_legend(), ax.figure.canvas
    legend.set_draggable(True)
    canvas.draw()
    before = legend.get_window_extent().get_points()
    grip, shift = before.mean(axis=0).round(), np.array([30, -150])
    MouseEvent("button_press_event", canvas, *grip, 1)._process()
    for name in ("motion_notify_event", "button_release_event"):
        MouseEvent(name, canvas, *(grip + shift), 1)._process()
    canvas.draw()
    assert legend.get_window_extent().get_points() == pytest.approx(before + shift)


@pytest.mark.parametrize("loc", ["lower right", "lower center", "upper left", (0.2, 0.3)])
def test_set_loc_places_the_legend_as_any_other(ax, loc):
    vp.compare(X, Y, ["shape"], ax=ax)
    ours = ax.get_legend()
    ours.set_loc(loc)
    spacing = ("borderpad", "borderaxespad", "handlelength", "columnspacing")
    plain = ax.legend(loc=loc, ncols=2, **{name: getattr(ours, name) for name in spacing})
    assert ours.get_window_extent().bounds == pytest.approx(plain.get_window_extent().bounds)


def test_one_legend_serves_several_comparisons():
    figure, axes = plt.subplots(1, 3)
    for ax in axes:
        vp.compare(
            X, Y, ["shape", "cubic"], truth=np.sqrt, shade_overshoot=True, ax=ax, legend=False
        )
    names = ["shape", "cubic", "truth", "data", "overshoot"]
    assert [ax.get_legend() for ax in axes] == [None] * 3
    assert legend_texts(figure.legend()) == axes[2].get_legend_handles_labels()[1] == names


@pytest.mark.parametrize("layout", ["overlay", "panels"])
@pytest.mark.parametrize("way", ["legend title", "suptitle"])
@pytest.mark.sweep
def test_the_manuals_ways_to_add_a_title_overprint_nothing(layout, way):
    plt.style.use("varplot.paper")
    result = vp.compare(X, Y, layout=layout, legend=way != "suptitle")
    if way == "suptitle":
        legend = result.figure.legend(loc="outside lower center", ncols=3)
        title = result.figure.suptitle("Case 1")
    else:
        (legend,) = result.figure.legends
        legend.set_title("Case 1")
        title = legend.get_title()
    result.figure.canvas.draw()
    box = title.get_window_extent()
    others = [*legend.get_texts(), *result.axes.flat]
    assert len(others) > 1
    assert not any(box.overlaps(other.get_tightbbox()) for other in others)
    assert box.y1 <= result.figure.bbox.y1
