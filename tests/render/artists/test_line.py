"""The line as an artist: its properties, picking, copies and layout."""

import copy
import pickle

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.backend_bases import MouseEvent
from support import X, Y, legend_texts, saved, svg_runs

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


def test_drawing_leaves_the_figure_fresh(ax):
    drawn = vp.plot(X, Y, ax=ax)
    ax.figure.canvas.draw()
    assert not ax.figure.stale
    drawn.set_knots("quadratic")
    assert ax.figure.stale


def test_an_arrow_stops_at_the_curve(ax):
    (line,) = vp.plot(X, Y, ax=ax)
    end = (4, float(vp.Curve(X, Y)(4)))
    props = {"arrowstyle": "-", "patchB": line, "shrinkB": 0, "gid": "curve"}
    ax.annotate("a", end, (4, 2.9), arrowprops=props)
    tip = svg_runs(ax.figure)[0].segments[-1][-1]
    assert 4 < np.hypot(*(tip - ax.transData.transform(end) * 0.72)) < 8  # The pick radius is 5.
