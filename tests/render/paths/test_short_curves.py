"""Short curves lie on the true curve, whatever is drawn beside them or changes between draws."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D
from numpy.testing import assert_allclose, assert_array_equal
from support import X, Y, dense, deviation, ink_distance, pixels, svg_runs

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
@pytest.mark.sweep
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


@pytest.mark.parametrize("change", ["data", "limits", "size", "removal", "pickle", "scale"])
@pytest.mark.sweep
def test_a_change_after_a_draw_shows(change):
    images = []
    for drawn_before in (True, False):
        ax = plt.figure().add_subplot(xlim=(0, 40), ylim=(-10, 10))
        lines = [add_curve(ax, "plain", seed, space="linear") for seed in range(3)]
        if drawn_before:
            ax.figure.canvas.draw()
        if change == "data":
            lines[1].set_data(X, Y)
        elif change == "limits":
            ax.set_xlim(3, 30)
        elif change == "size":
            ax.figure.set_dpi(130)
        elif change == "scale":
            ax.set_yscale("symlog")
        elif change == "removal":
            lines[0].remove()
        images.append(
            pixels(pickle.loads(pickle.dumps(ax.figure)) if change == "pickle" else ax.figure)
        )
    assert_array_equal(*images)


BAND = [-1, 0.74, 0.76, 2], [-1, 0.74, 1.5, 2.74]  # This scale magnifies a narrow band 38 times.
SCALES = {
    "log": {"value": "log"},
    "symlog": {"value": "symlog", "linthresh": 0.3, "linscale": 0.2},
    "logit": {"value": "logit"},
    "square": {"value": "function", "functions": (np.square, lambda v: np.sqrt(np.abs(v)))},
    "band": {
        "value": "function",
        "functions": (lambda v: np.interp(v, *BAND), lambda v: np.interp(v, *BAND[::-1])),
    },
}


def on_a_scale(name, seed):
    """Bare Axes, and a few uneven points between 0 and 1; for odd seeds, a narrow peak."""
    figure = Figure(figsize=(3, 2), dpi=[100, 300][seed % 3 == 0])
    FigureCanvasAgg(figure)
    ax = figure.add_axes((0, 0, 1, 1))
    ax.set_axis_off()
    ax.set_yscale(**SCALES[name])
    rng = np.random.default_rng(seed)
    x = np.cumsum(rng.uniform(0.3, 1.7, int(rng.integers(4, 14))))
    y = rng.uniform(0.05, 0.95, x.size)
    if seed % 2:
        x = np.array([0.3, 4, 4.002, 4.004, 4.006, 4.008, 9])
        y = np.array([0.1, 0.1, 0.1, rng.uniform(0.95, 0.99), 0.1, 0.1, 0.1])
    ax.set(
        xscale=["linear", "log"][seed % 4 == 0], xlim=(0.9 * x[0], 1.05 * x[-1]), ylim=(0.03, 0.98)
    )
    return ax, vp.Curve(x, y, "shape")


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("name", SCALES)
@pytest.mark.sweep
def test_fitted_beziers_lie_on_the_curve(name, seed):
    ax, curve = on_a_scale(name, seed)
    style = {"color": "k", "linewidth": 1, "solid_capstyle": "round"}
    vp.plot(curve, ax=ax, gid="curve", show_data=False, show_knots=False, **style)
    assert deviation(ax, curve, dense(curve.knots), step=0.05) < 0.1

    plain, _ = on_a_scale(name, seed)
    t = dense(curve.knots, 2000)
    with plt.rc_context({"path.simplify": False, "path.snap": False}):
        plain.plot(t, curve(t), **style)
        assert ink_distance(pixels(ax.figure)[..., 0], pixels(plain.figure)[..., 0]) < 1.5


@pytest.mark.parametrize("name", ["log", "logit", "square"])
@pytest.mark.parametrize("along", ["x", "y", "path"])
@pytest.mark.sweep
def test_a_short_curve_on_a_smooth_scale_is_saved_as_few_beziers(name, along):
    ax, curve = on_a_scale(name, 2)
    ax.set_xlim(0, 1)
    x, y = curve.x / curve.x[-1] * 0.8 + 0.1, curve.y
    data = (y, x) if along == "y" else (x, y)
    drawn = vp.plot(*data, ax=ax, gid="curve", along=along, knots="shape", space="linear", c="k")
    (run,) = svg_runs(ax.figure)
    assert {len(segment) for segment in run.segments} == {4}
    assert len(run.segments) < 8 * drawn.curve.knots.size

    def points(t):
        if along == "path":
            return drawn.curve(t)
        return np.column_stack([t, drawn.curve(t)][:: -1 if along == "y" else 1])

    assert deviation(ax, points, dense(drawn.curve.knots), step=0.05) < 0.1


def test_a_peak_that_just_enters_a_magnified_band_is_not_missed():
    ax, _ = on_a_scale("band", 2)
    curve = vp.Curve([1, 2.13, 3], [0.1, 0.9, 0.1])
    curve = vp.Curve(curve.x, curve.y + 0.7402 - curve(curve.maxima()[0]))
    vp.plot(curve, ax=ax, gid="curve", color="k")
    assert deviation(ax, curve, np.union1d(dense(curve.knots), curve.maxima()), step=0.05) < 0.1
