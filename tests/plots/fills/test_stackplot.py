"""`stackplot`: layers that never cross."""

import numpy as np
import pytest
from hypothesis import given, settings
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.path import Path
from numpy.testing import assert_allclose, assert_array_equal
from support import (
    X,
    Y,
    dense,
    grids,
    heights,
    pixels,
)

import varplot as vp


@settings(max_examples=25)
@given(grids())
def test_layers_never_cross_and_shares_keep_their_sum(grid):
    x, rng = grid
    shares = rng.random((4, x.size)) * rng.integers(0, 2, (4, x.size)) + [[0], [0], [1e-9], [0]]
    shares *= 100 / shares.sum(axis=0)
    if gaps := rng.random() < 0.5:
        shares[rng.integers(4), rng.integers(x.size)] = np.nan
    tolerance = rng.choice([None, 2])
    layers = vp.stackplot(x, shares, ax=Figure().add_subplot(), tolerance=tolerance)
    edges = np.array([heights(layer, dense(x)) for layer in layers])
    assert not (edges[:, 1] < edges[:, 0] - 1e-9).any()
    assert not (np.abs(edges[1:, 0] - edges[:-1, 1]) > 1e-9).any()
    assert gaps or np.abs(edges[-1, 1] - 100).max() < 1e-9


@pytest.mark.parametrize("baseline", ["zero", "sym", "wiggle", "weighted_wiggle"])
def test_a_stack_has_matplotlibs_levels_colours_and_labels(ax, baseline):
    ys, options = (Y, X / 5, Y[::-1]), {"labels": ["a", "b"], "baseline": baseline}
    plain_ax = Figure().add_subplot()
    plain = plain_ax.stackplot(X, *ys, **options)
    ours = vp.stackplot(X, *ys, ax=ax, knots="through", hatch=["/", "o"], **options)
    for layer, theirs in zip(ours, plain, strict=True):
        assert_allclose(heights(layer, X)[0], theirs.get_paths()[0].vertices[1:11, 1], atol=1e-12)
        assert_array_equal(layer.get_facecolor(), theirs.get_facecolor())
    assert ax.get_legend_handles_labels()[1] == ["a", "b"]
    assert [layer.get_hatch() for layer in ours] == ["/", "o", "/"]
    assert_allclose(ax.get_ylim(), plain_ax.get_ylim())


def test_no_light_shows_between_layers(ax):
    vp.stackplot(X, Y, 0 * Y, 4 - Y, ax=ax, colors=["k"])
    image = pixels(ax.figure)[::-1]
    rows, columns = np.mgrid[:480, :640]
    box = Path(ax.transData.transform([(1.1, 0.1), (10.9, 0.1), (10.9, 3.9), (1.1, 3.9)]))
    inside = box.contains_points(np.c_[columns.ravel(), rows.ravel()]).reshape(480, 640)
    assert image[inside].max() <= 2


@pytest.mark.parametrize("repeated", ["mean", "median"])
def test_a_stack_adds_the_centres_of_replicates(ax, repeated):
    x, a, b = [0, 0, 0, 1], [1, 2, 9, 1], [9, 0, 3, 1]
    top = vp.stackplot(x, a, b, ax=ax, repeated=repeated)[1]
    assert heights(top, np.zeros(1))[1] == {"mean": 8, "median": 5}[repeated]


@pytest.mark.parametrize("on", [(True, True), (False, True), (True, False)])
def test_a_stack_keeps_the_autoscaling_of_each_axis(ax, on):
    ax.set(autoscalex_on=on[0], autoscaley_on=on[1])
    vp.stackplot([0, 1, 5], [2, 6, 3], [8, 4, 7], ax=ax)
    assert (ax.get_autoscalex_on(), ax.get_autoscaley_on()) == on
    assert ax.get_xlim() == pytest.approx((-0.25, 5.25) if on[0] else (0, 1))
    assert ax.get_ylim() == pytest.approx((0, 10.5) if on[1] else (0, 1))


def test_a_look_for_each_layer(ax):
    style = {"ec": ["r", "b"], "lw": [1, 3], "ls": ["-", ":"], "facecolor": (0, 1, 0)}
    layers = vp.stackplot(X, Y, Y, Y, ax=ax, where=X != 5, **style)
    assert [to_hex(one.get_edgecolor()[0]) for one in layers] == ["#ff0000", "#0000ff", "#ff0000"]
    assert [one.get_linewidth()[0] for one in layers] == [1, 3, 1]
    assert [one.get_linestyle()[0][1] is None for one in layers] == [True, False, True]
    assert {to_hex(one.get_facecolor()[0]) for one in layers} == {"#00ff00"}
    assert [len(one.get_paths()) for one in layers] == [2] * 3


@pytest.mark.parametrize("baseline", ["sym", "wiggle", "weighted_wiggle"])
@pytest.mark.parametrize("closing", [False, True])
def test_a_periodic_stream_has_no_step_at_its_seam(ax, baseline, closing):
    angle = np.linspace(0, 2 * np.pi, 25)[: None if closing else -1]
    layers = 2 + np.sin(angle + np.c_[[0, 2, 4]])
    bottom = vp.stackplot(angle, layers, ax=ax, baseline=baseline, period=2 * np.pi)[0].edges[0]
    values = bottom.geometry.v(np.linspace(0, 2 * np.pi, 25))
    assert values[0] == pytest.approx(values[-1])
    assert np.abs(np.diff(values)).max() < 0.3
