import copy
import io
import pickle
import warnings

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from cycler import cycler
from matplotlib.animation import FuncAnimation, PillowWriter
from matplotlib.backend_bases import MouseEvent
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image
from scipy import interpolate
from support import X, Y, hermite, legend_texts, midpoints, pixels, saved, svg_runs

import varplot as vp

STEP = np.array([0, 1, 1.1, 10, 11]), np.array([0, 0, 1, 1, 1])


def test_line_keywords_reach_the_file(ax):
    drawn = vp.plot(X, Y, ax=ax, c="red", lw=4, ls=":", alpha=0.5, zorder=7, gid="curve")
    (run,) = svg_runs(ax.figure)
    assert [run.style[k] for k in ("stroke", "stroke-width", "stroke-opacity")] == [
        "#ff0000",
        "4",
        "0.5",
    ]
    assert run.style["stroke-dasharray"] == "4,6.6"
    assert drawn.knot_markers.get_zorder() == drawn.line.get_zorder() == 7


def test_rasterized(ax):
    vp.plot(X, Y, ax=ax, rasterized=True, gid="curve")
    assert b"<image" in saved(ax.figure, "svg")
    assert not svg_runs(ax.figure)


def test_rcparams(ax):
    with mpl.rc_context({"lines.linewidth": 5, "lines.linestyle": "--", "lines.marker": "s"}):
        drawn = vp.plot(X, Y, ax=ax)
    assert (drawn.line.get_lw(), drawn.line.get_ls()) == (5, "--")
    assert drawn.data_markers.get_marker() == "s"


def test_every_curve_takes_an_entry_of_the_cycle(ax):
    ax.set_prop_cycle(cycler(color=["k", "r", "g", "b"], linestyle=["-", "-", (0, (7, 1)), ":"]))
    assert vp.plot(X, Y, ax=ax).get_color() == "k"
    assert ax.plot(X, Y)[0].get_color() == "r"
    assert vp.plot(X, Y, ax=ax, by_degree=False, gid="curve", lw=1).line.get_color() == "g"
    assert svg_runs(ax.figure)[0].style["stroke-dasharray"] == "7,1"
    assert ax.plot(X, Y)[0].get_color() == "b"


def test_ways_to_give_the_data():
    assert vp.plot(Y).line.axes is plt.gca()
    assert_array_equal(vp.plot(Y).curve.x, np.arange(10))
    assert_array_equal(vp.plot(pd.Series(Y, X)).curve.x, X)
    named = vp.plot("t", "v", data=pd.DataFrame({"t": X, "v": Y}))
    assert (named.line.get_label(), named.curve.y.tolist()) == ("v", Y.tolist())
    curve = vp.Curve(X, Y, "quadratic")
    assert vp.plot(curve).curve is curve
    assert np.isnan(vp.plot([1, np.ma.masked, 2]).curve.y[1])
    assert vp.plot({1: 2, 3: 4}.keys(), {1: 2, 3: 4}.values()).curve(2) == 3
    with pytest.raises(ValueError, match="needs data="):
        vp.plot(Y, "height")
    assert vp.plot(1, 2).data_markers.get_xydata().tolist() == [[1, 2]]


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


@pytest.mark.parametrize("y", [[], [np.nan] * 4])
def test_nothing_to_draw(ax, y):
    blank = pixels(ax.figure)
    vp.plot(y, ax=ax, scalex=False, scaley=False)
    assert_array_equal(pixels(ax.figure), blank)
    assert ax.get_legend_handles_labels() == ([], [])


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_picking_follows_the_curve_not_the_polyline(ax, scale):
    drawn = vp.plot([0, 1, 2], [1, 101, 1], ax=ax, picker=True, show_data=False)
    ax.set_yscale(scale)
    ax.figure.canvas.draw()
    picks = []
    ax.figure.canvas.mpl_connect("pick_event", picks.append)
    for y in (101, 20, 51):
        event = MouseEvent(
            "button_press_event", ax.figure.canvas, *ax.transData.transform((1, y)), 1
        )
        ax.figure.pick(event)
    assert [(pick.artist, pick.ind.tolist()) for pick in picks] == [(drawn.line, [1])]


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))])
def test_figures_can_be_copied(ax, clone):
    drawn = vp.plot(X, Y, ax=ax, ls="--", label="a")
    vp.edit_knots(drawn, on_change=lambda knots: None)
    ax.legend()
    original = saved(ax.figure, "rgba")
    twin = clone(ax.figure)
    assert saved(twin, "rgba") == original
    assert legend_texts(twin.axes[0].legend()) == legend_texts(ax.get_legend())
    twin.axes[0].lines[0].set_ydata(Y[::-1])
    assert saved(twin, "rgba") != original == saved(ax.figure, "rgba")


def test_tight_layouts_see_the_curve(ax):
    drawn = vp.plot(*STEP, ax=ax, knots="midpoint", clip_on=False, gid="curve")
    ax.set_ylim(-2, 5)
    top = ax.transData.transform((0, drawn.curve(np.linspace(0, 11, 9999)).max()))[1]
    assert ax.get_tightbbox().y1 == pytest.approx(top, abs=0.1)


def test_updates_equal_a_fresh_plot(ax):
    drawn = vp.plot([], [], ax=ax, knots="shape", tolerance=0.1)
    drawn.set_data(*STEP)
    assert_array_equal(drawn.curve.knots, vp.Curve(*STEP, "shape", tolerance=0.1).knots)
    drawn.set_data(X, Y, knots=midpoints(X))
    drawn.set_data(X, -Y)
    ax.set(xlim=(0, 12), ylim=(-4, 0))
    updated = pixels(ax.figure)
    drawn.remove()
    drawn.remove()
    assert not ax.lines
    vp.plot(X, -Y, ax=ax)
    assert_array_equal(pixels(ax.figure), updated)


def test_a_failed_update_loses_nothing(ax):
    drawn = vp.plot(X, Y, ax=ax)
    curve, before = drawn.curve, pixels(ax.figure)
    with pytest.raises(ValueError, match="knots"):
        drawn.set_knots([1, 2])
    with pytest.raises(ValueError, match="repeated x"):
        drawn.set_data([1, 1], [1, 2])
    assert drawn.curve is curve
    assert_array_equal(pixels(ax.figure), before)


@pytest.mark.parametrize("blit", [False, True])
def test_animation(ax, tmp_path, blit):
    drawn = vp.plot(X, Y, ax=ax)

    def update(frame):
        drawn.set_data(X, np.roll(Y, frame))
        return drawn.line, drawn.data_markers, drawn.knot_markers

    FuncAnimation(ax.figure, update, frames=3, blit=blit).save(tmp_path / "a.gif", PillowWriter())
    assert Image.open(io.BytesIO((tmp_path / "a.gif").read_bytes())).n_frames == 3


def test_drawing_leaves_the_figure_fresh(ax):
    drawn = vp.plot(X, Y, ax=ax)
    ax.figure.canvas.draw()
    assert not ax.figure.stale
    drawn.set_knots("quadratic")
    assert ax.figure.stale


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"knots": "best"}, "knots"),
        ({"tolerance": -1}, "tolerance"),
        ({"nu": 3}, "nu"),
        ({"color": "blurple"}, "color"),
        ({"ls": "wavy"}, "ls"),
        ({"mfc": "blurple"}, "markerfacecolor"),
        ({"marker": "blob"}, "marker"),
        ({"wiggle": 1}, "wiggle"),
        ({"drawstyle": "steps"}, "drawstyle"),
        ({"degree_colors": {2: "blurple"}}, "degree_colors"),
        ({"degree_colors": {"round": "r"}}, "degree_colors"),
        ({"degree_linestyles": ["-", "-", "wavy"]}, "degree_linestyles"),
        ({"show_data": "yes"}, "show_data"),
        ({"by_degree": "no"}, "by_degree"),
    ],
)
def test_bad_input_touches_nothing(ax, options, message):
    for target in (ax, None):
        with pytest.raises((ValueError, AttributeError), match=message):
            vp.plot(list("abc"), [0, 1, 0], ax=target, **{"by_degree": False, **options})
    assert not plt.get_fignums()
    assert (len(ax.lines), ax.containers, ax.xaxis.have_units()) == (0, [], False)
    assert ax.plot([0])[0].get_color() == mpl.rcParams["axes.prop_cycle"].by_key()["color"][0]


def test_overshoot_warns_once_at_the_callers_line(ax):
    with pytest.warns(vp.OvershootWarning, match='knots="shape"') as caught:
        drawn = vp.plot(*STEP, ax=ax)
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        drawn.set_data(*STEP)
        vp.plot(*STEP, ax=ax, knots="midpoint")
        vp.plot(*vp.datasets.rpn14(), ax=ax)
        vp.plot([1, 1, 1], ax=ax)


def test_derivatives_mark_the_nodal_estimates(ax):
    for nu, estimates in enumerate(vp.nodal_derivatives(X, Y), start=1):
        assert_array_equal(vp.plot(X, Y, ax=ax, nu=nu).data_markers.get_ydata(), estimates)
    assert legend_texts(ax.legend())[:4] == ["linear", "quadratic", "cubic", "nodal estimates"]


@pytest.mark.parametrize(
    ("spline", "keys"),
    [
        (interpolate.CubicSpline(X, 0.3 * X + 1), ["linear"]),
        (interpolate.CubicSpline(X, 0.3 * X**2), ["quadratic"]),
        (interpolate.make_interp_spline(X, 0.1 * X**3, k=5), ["cubic"]),
        (interpolate.make_interp_spline(X, Y, k=5), ["quintic"]),
        (interpolate.PchipInterpolator(X, Y), ["linear", "cubic"]),
        (interpolate.CubicSpline(X * 1e-60, Y * 1e-9), ["cubic"]),
    ],
)
def test_splines_are_coloured_by_actual_degree(ax, spline, keys):
    drawn = vp.plot(spline, ax=ax)
    assert legend_texts(ax.legend()) == [*keys, "knots"]
    assert_allclose(drawn.knot_markers.get_ydata(), spline(drawn.knot_markers.get_xdata()))


def test_splines_that_cannot_be_drawn(ax):
    for factory in (interpolate.CubicSpline, interpolate.make_interp_spline):
        with pytest.raises(ValueError, match="vector-valued"):
            vp.plot(factory(X, np.column_stack([Y, Y, Y])), ax=ax)
        with pytest.raises(ValueError, match="complex"):
            vp.plot(factory(X, Y * 1j), ax=ax)
    with pytest.raises(TypeError, match="PPoly, BPoly or BSpline"):
        vp.plot(np.sin, ax=ax)
    with pytest.raises(ValueError, match="knots cannot be given"):
        vp.plot(vp.Curve(X, Y), ax=ax, knots="shape")
    assert not ax.lines
