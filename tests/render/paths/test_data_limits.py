"""The extent of a curve, for autoscaling and for placing a legend."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from support import (
    X,
    Y,
    hermite,
    midpoints,
)

import varplot as vp

STEP = np.array([0, 1, 1.1, 10, 11]), np.array([0, 0, 1, 1, 1])


def test_long_data_set_the_limits_of_a_log_axis(ax):
    y = np.linspace(-1, 1, 10_001) + 1e-7
    vp.plot(y, ax=ax)
    assert ax.dataLim.minposy <= y[5000]
    assert ax.dataLim.minposx <= 1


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


@pytest.mark.parametrize("afresh", [False, True])
def test_a_curve_within_the_limits_still_counts_as_a_plain_line_does(afresh):
    limits = []
    for plot in (
        lambda ax, *data: ax.plot(*data),
        lambda ax, *data: vp.plot(*data, ax=ax, knots="through"),
    ):
        ax = Figure().add_subplot()
        plot(ax, [-5, 1, 9], [-5, 1, 9])
        ax.ignore_existing_data_limits = afresh
        plot(ax, [0.01, 2, 3], [0.02, 2, 3])
        limits.append([*ax.dataLim.get_points(), ax.dataLim.minpos])
    assert_allclose(*limits)


def test_limits_are_the_true_extrema(ax):
    drawn = vp.plot(*STEP, ax=ax, knots="midpoint")
    reference = hermite(*STEP, midpoints(STEP[0]))
    turns = reference.derivative().roots()
    values = reference(turns[np.isfinite(turns)])
    assert_allclose(ax.dataLim.intervaly, [values.min(), values.max()])
    assert ax.get_ylim()[1] > values.max()
    drawn.set_knots("shape")
    ax.relim()
    assert_allclose(ax.dataLim.get_points(), [[0, 0], [11, 1]], atol=1e-12)


def test_fixed_limits_stay(ax):
    ax.set_xlim(2, 3)
    vp.plot(X, Y, ax=ax)
    assert ax.get_xlim() == (2, 3)
