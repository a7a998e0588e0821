"""The ticks of durations and of log axes."""

import datetime as dt
import itertools

import matplotlib.pyplot as plt
import numpy as np
import pytest
from support import (
    tick_labels,
)

import varplot as vp


@pytest.mark.parametrize(
    ("seconds", "label"),
    [((0, 0.004), "2 ms"), ((36000, 36020), "10:00:10"), ((0, 9e5), "4 d"), ((0, 3e8), "4 yr")],
)
def test_duration_ticks(ax, seconds, label):
    vp.plot([dt.timedelta(seconds=s) for s in seconds], [0, 1], ax=ax)
    assert label in tick_labels(ax)


@pytest.mark.parametrize("style", ["default", "varplot.paper"])
@pytest.mark.parametrize("sizes", [[9, 257], [10, 15, 22], [100, 101], [5, 40]])
@pytest.mark.sweep
def test_tick_labels_never_overlap(style, sizes):
    plt.style.use(style)
    for stop in (np.pi, 2 * np.pi, 6, 0.037, 900):
        ax = vp.compare_convergence(
            np.sin, (0, stop), ["linear"], sizes, ax=plt.figure(figsize=(3.4, 2.5)).gca()
        ).ax
        ax.figure.draw_without_rendering()
        low, high = ax.get_xlim()
        labels = ax.get_xticklabels(which="both")
        boxes = [
            t.get_window_extent()
            for t in labels
            if t.get_text() and low <= t.get_position()[0] <= high
        ]
        assert boxes
        assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_dates_do_not_overprint_in_the_print_style_and_are_as_before_without_it():
    def labels_of(plot):
        ax = plt.figure().add_subplot()
        plot(np.datetime64("2022-01-03") + np.arange(104) * np.timedelta64(7, "D"), np.arange(104))
        ax.figure.canvas.draw()
        return ax.get_xticklabels()

    before = [label.get_text() for label in labels_of(plt.plot)]
    with plt.style.context("varplot.paper"):
        boxes = [label.get_window_extent() for label in labels_of(vp.plot)]
    assert len(boxes) > 3
    assert all(left.x1 < right.x0 for left, right in itertools.pairwise(boxes))
    assert [label.get_text() for label in labels_of(vp.plot)] == before
    assert "2022-01" in before
