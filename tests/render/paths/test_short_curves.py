"""Short curves lie on the true curve, whatever is drawn beside them or changes between draws."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D
from numpy.testing import assert_allclose, assert_array_equal
from support import X, Y, deviation, pixels, svg_runs

import varplot as vp

BARE = {"knots": "midpoint", "show_data": False, "show_knots": False, "linestyle": "-"}
KINDS = ["plain", "degrees", "gaps", "all gap", "far", "path", "upright", "moved", "hidden", "long"]


def add_curve(ax, kind, seed, **style):
    rng = np.random.default_rng(seed)
    count = 1200 if kind == "long" else int(rng.integers(3, 40))
    x, y = np.cumsum(rng.uniform(0.1, 1.9, count)), rng.normal(size=count).cumsum()
    options = {**BARE, **style, **({} if kind == "degrees" else {"color": "k"})}
    if kind in ("gaps", "all gap"):
        y[:: 4 if kind == "gaps" else 2] = np.nan
    if kind == "moved":
        options["transform"] = Affine2D().rotate_deg(10) + ax.transData
    if kind in ("path", "upright"):
        x, y, options["along"] = y + 10, x / 4, "path" if kind == "path" else "y"
    (line,) = vp.plot(x, y * (100 if kind == "far" else 1), ax=ax, **options)
    line.set_visible(kind != "hidden")
    return line


def framed():
    return Figure().add_subplot(xlim=(0, 40), ylim=(-10, 10))


@settings(max_examples=12)
@given(st.lists(st.sampled_from(KINDS), min_size=2, max_size=6))
def test_each_of_several_calls_draws_what_it_would_alone(kinds):
    together = framed()
    for seed, kind in enumerate(kinds):
        add_curve(together, kind, seed, gid=f"c{seed}")
    for seed, kind in enumerate(kinds):
        if kind != "hidden":
            alone = framed()
            add_curve(alone, kind, seed, gid=f"c{seed}")
            runs = [svg_runs(ax.figure, f"c{seed}") for ax in (together, alone)]
            for first, second in zip(*runs, strict=True):
                assert_allclose(np.vstack(first.segments), np.vstack(second.segments), atol=1e-5)


@pytest.mark.parametrize("smoothed", [False, True])
def test_more_curves_than_one_pass_takes(smoothed):
    rng, ax = np.random.default_rng(0), framed()
    x = np.linspace(0, 40, 380)
    table = np.sin(x[:, None] + rng.uniform(0, 6, 60)) * rng.uniform(1, 9, 60)
    lines = ax.plot(x, table) if smoothed else [d.line for d in vp.plot(x, table, ax=ax, **BARE)]
    if smoothed:
        vp.smooth(ax, "midpoint")
    for column in (0, 43, 44, 59):
        lines[column].set_gid("curve")
        assert deviation(ax, vp.Curve(x, table[:, column]), x, step=0.2) < 0.1
        lines[column].set_gid(None)


@pytest.mark.parametrize("change", ["data", "limits", "size", "removal", "pickle"])
def test_a_change_after_a_draw_shows(change):
    images = []
    for drawn_before in (True, False):
        ax = plt.figure().add_subplot(xlim=(0, 40), ylim=(-10, 10))
        lines = [add_curve(ax, "plain", seed) for seed in range(3)]
        if drawn_before:
            ax.figure.canvas.draw()
        if change == "data":
            lines[1].set_data(X, Y)
        elif change == "limits":
            ax.set_xlim(3, 30)
        elif change == "size":
            ax.figure.set_dpi(130)
        elif change == "removal":
            lines[0].remove()
        images.append(
            pixels(pickle.loads(pickle.dumps(ax.figure)) if change == "pickle" else ax.figure)
        )
    assert_array_equal(*images)
