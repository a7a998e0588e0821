"""The labels of data points and knots."""

import itertools
import pickle
import re

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.text import Annotation
from numpy.testing import assert_allclose, assert_array_equal
from support import X, Y, marker_counts, pixels, saved, true_points

import varplot as vp


def shown(texts):
    texts[0].figure.canvas.draw()
    return [text for text in texts if text.get_visible()]


def test_numbers_are_the_papers(ax):
    drawn = vp.plot(X[::-1], Y[::-1], ax=ax)
    texts = drawn.annotate()
    assert {type(text) for text in texts} == {Annotation}
    names = [f"$F_{{{n}}}$" for n in range(1, 11)] + [f"$x_{{{n}}}$" for n in range(2, 11)]
    assert [text.get_text() for text in texts] == names
    knots = drawn.curve.knots
    assert_allclose(
        [text.xy for text in texts], np.c_[np.r_[X, knots], np.r_[Y, drawn.curve(knots)]]
    )
    ax.margins(0.15)
    assert len(shown(texts)) >= 17


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.sweep
def test_labels_are_clear_of_the_curve_and_each_other_on_their_own_sides(ax, seed):
    rng = np.random.default_rng(seed)
    x = np.cumsum(rng.uniform(0.5, 1.5, 4 + 3 * seed))
    drawn = vp.plot(x, np.exp(rng.normal(size=x.size) / 3), ax=ax, knots="shape", space="linear")
    ax.set_yscale("log" if seed % 2 else "linear")
    texts = shown(drawn.annotate())
    assert len(texts) > 4
    curve = true_points(ax, drawn.curve, x, step=0.3) * ax.figure.dpi / 72
    boxes = [text.get_window_extent() for text in texts]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    point_size = ax.figure.dpi / 72
    leader_tails = leaders_in(ax.figure)[:, 1] * point_size
    for text, box in zip(texts, boxes, strict=True):
        assert box.count_contains(curve) == 0
        if (distances(box, leader_tails) < 2 * point_size).any():
            continue  # A leader may lead to the other side.
        at, value = ax.transData.inverted().transform(box.get_points().mean(axis=0))
        if x[0] <= at <= x[-1]:
            point = x.searchsorted(text.xy[0])
            places = [(x[point], drawn.curve(x[point])), (x[point], drawn.curve.y[point])]
            miss = np.diff(ax.transData.transform(places)[:, 1])[0]
            if not -25 < miss < 0:  # Nearer, and beside a steep curve, it may count as on it.
                assert (value > drawn.curve(at)) == ((miss >= 0) == ("F" in text.get_text()))


def test_labels_follow_the_view_and_the_data():
    ax = plt.figure().add_subplot()
    drawn = vp.plot(np.sin(np.arange(200) / 5), ax=ax)
    texts = drawn.annotate(data=str, knots=None, fontsize=8)
    texts[51].set_visible(False)
    first = pixels(ax.figure)
    assert len(shown(texts)) < 150
    limits = ax.get_xlim()
    ax.set_xlim(49.5, 53.5)
    assert [text.get_text() for text in shown(texts)] == ["51", "53", "54"]
    ax.set_xlim(limits)
    assert_array_equal(pixels(pickle.loads(pickle.dumps(ax.figure)).figure), first)
    drawn.set_data([50, 100], [0, 0.5])
    assert [text.xy for text in shown(texts)] == [(50, 0), (100, 0.5)]
    drawn.remove()
    assert not ax.texts
    assert not ax.artists


@pytest.mark.parametrize("options", [{"data": "F"}, {"knots": 3}, {"colour": "r"}, {"color": "no"}])
def test_bad_arguments_leave_no_label(ax, options):
    drawn = vp.plot(X, Y, ax=ax)
    with pytest.raises((ValueError, TypeError), match=next(iter(options))):
        drawn.annotate(**options)
    assert not ax.texts


@pytest.mark.parametrize("style", ["default", "varplot.paper"])
@pytest.mark.parametrize("y", [[0, 1, 0, 1, 0], np.arange(6) ** 2, np.sin(np.arange(8)), [3, 1]])
@pytest.mark.sweep
def test_an_axes_that_autoscales_makes_room_for_every_label(style, y):
    plt.style.use(style)
    texts = vp.plot(y).annotate()
    assert shown(texts) == texts


def test_limits_that_were_set_stay(ax):
    drawn = vp.plot(X, Y, ax=ax)
    ax.set_xlim(1, 11)
    drawn.annotate()
    assert (ax.get_xlim(), ax.margins()[0]) == ((1, 11), 0.05)


@pytest.mark.parametrize("options", [{}, {"show_knots": False}, {"knots": "through"}])
def test_only_a_marked_knot_has_a_label(ax, options):
    drawn = vp.plot([0, 1, 3, 4], [0, 2, 1, 3], ax=ax, gid="c", **options)
    texts = drawn.annotate(data=None)
    assert len(shown(texts)) == marker_counts(ax)[1]
    drawn.knot_markers.set_visible(False)
    assert not shown(texts)


def leaders_in(figure):
    """The two ends of each leader line in the SVG, in points with y upwards."""
    svg = saved(figure, "svg").decode()
    found = re.findall(r'd="M (\S+) (\S+)\s+L (\S+) (\S+)\s+"[^>]*stroke-width: 0.4\b', svg)
    ends = np.array(found, dtype=float).reshape(-1, 2, 2)
    return ends * (1, -1) + (0, 72 * figure.get_figheight())


def distances(box, points):
    return np.hypot(*np.maximum(np.maximum(box.p0 - points, points - box.p1), 0).T)


def check_that_labels_point_to_their_markers(drawn):
    """Label a curve and check its SVG. Return the names that show, and those with a leader."""
    texts = drawn.annotate()
    ax = drawn.line.axes
    ax.figure.set_dpi(72)
    boxes = {}

    def measure(event):
        boxes.clear()
        boxes.update({t: t.get_window_extent(event.renderer) for t in texts if t.get_visible()})

    ax.figure.canvas.mpl_connect("draw_event", measure)
    leaders = leaders_in(ax.figure)
    markers = ax.transData.transform([text.xy for text in texts])
    with_leader = []
    for text, box in boxes.items():
        own = ax.transData.transform(text.xy)
        others = markers[np.hypot(*(markers - own).T) > 0.5]
        is_own = (distances(box, leaders[:, 1]) < 1.5) & (np.hypot(*(leaders[:, 0] - own).T) < 4)
        # A leader aims at the centre of its label, and may pass close by another.
        aims = (leaders[:, 1] - leaders[:, 0]) @ (1, 1j)
        is_own &= abs(np.angle(aims / ((box.get_points().mean(axis=0) - own) @ (1, 1j)))) < 0.01
        if is_own.any():
            with_leader.append(text.get_text())
            along = np.linspace(*leaders[is_own][0], 100)
            assert (
                np.hypot(*(along[0] - own)) < np.linalg.norm(along[:, None] - others, axis=2).min()
            )
            assert not any(other.count_contains(along) for other in boxes.values())
        else:
            assert distances(box, own) < distances(box, others).min(), text
    assert len(with_leader) == len(leaders)
    return [text.get_text() for text in boxes], with_leader


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.sweep
def test_a_label_is_nearest_to_its_own_marker_or_has_a_leader(seed):
    plt.style.use("varplot.paper" if seed % 2 else "default")
    rng = np.random.default_rng(seed)
    x = np.cumsum(10 ** rng.uniform(0, 1.3, 5 + seed))
    y = np.exp(rng.normal(size=x.size).cumsum() / 3)
    options = [{"space": "linear"}, {"along": "path"}, {"space": "logy"}, {"along": "y"}][seed % 4]
    if seed % 4 == 3:
        x, y = y, x
    drawn = vp.plot(x, y, knots="shape", show_data=True, show_knots=True, **options)
    names, _ = check_that_labels_point_to_their_markers(drawn)
    assert len(names) > x.size


def test_labels_in_a_narrow_peak_do_not_name_its_other_flank():
    plt.style.use("varplot.paper")
    drawn = vp.plot([0, 0.5, 1, 2, 4, 8, 12, 24], [0, 7.2, 9.6, 8.8, 6.1, 2.7, 1.2, 0.15])
    names, with_leader = check_that_labels_point_to_their_markers(drawn)
    assert len(names) == 15
    assert {"$x_{3}$", "$x_{4}$"} <= set(with_leader)


@pytest.mark.parametrize("style", ["default", "varplot.paper"])
def test_every_point_of_rpn14_has_its_label(style):
    plt.style.use(style)
    drawn = vp.plot(*vp.datasets.rpn14(), knots=vp.datasets.rpn14_knots()[0])
    names, _ = check_that_labels_point_to_their_markers(drawn)
    assert names[:9] == [f"$F_{{{n}}}$" for n in range(1, 10)]


def test_a_leader_follows_its_label():
    plt.style.use("varplot.paper")
    drawn = vp.plot(*vp.datasets.rpn14(), knots=vp.datasets.rpn14_knots()[0])
    texts = drawn.annotate(color="#123456")
    figure = texts[0].figure
    assert saved(figure, "svg").count(b"stroke: #123456") == len(leaders_in(figure)) > 0
    texts[1].xyann = (100, 0)
    assert 90 < np.ptp(leaders_in(figure)[..., 0], axis=1).max() < 100
    for text in texts[::2]:
        text.remove()
    plt.setp([text for text in texts[1::2] if text.get_visible()], visible=False)
    drawn.line.set_visible(False)
    assert len(leaders_in(figure)) == 0
