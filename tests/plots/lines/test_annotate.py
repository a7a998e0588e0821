"""The labels of data points and knots."""

import itertools
import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.text import Annotation
from numpy.testing import assert_allclose, assert_array_equal
from support import X, Y, marker_counts, pixels, true_points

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
    for text, box in zip(texts, boxes, strict=True):
        assert box.count_contains(curve) == 0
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
