"""Setters, getters and copies of a curve work as those of a plain Line2D do."""

import copy

import matplotlib.pyplot as plt
import numpy as np
import pytest
from cycler import cycler
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex, to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.testing import assert_array_equal, assert_equal
from support import X, Y, marker_counts, pixels, svg_runs

import varplot as vp

OWN = "#1f77b4"  # The first colour of the default cycle.
COLORS = ["r", "C0", OWN, "#1f77b433", to_rgba(OWN), to_rgba(OWN)[:3], to_rgba(OWN, 0.2)]
VALUES = {
    "color": COLORS,
    "alpha": [None, 0.4],
    "linestyle": ["-", "--", ":", (0, (5, 1)), "none"],
    "linewidth": [0.5, 4.0],
    "marker": ["s", "^", "x"],
    "markersize": [3.0, 11.0],
    "markeredgewidth": [0.0, 2.0],
    "markeredgecolor": ["k", OWN],
    "markerfacecolor": ["y", "none"],
    "markerfacecoloralt": ["g"],
    "fillstyle": ["full", "left"],
    "markevery": [None, 2],
    "gapcolor": [None, "c"],
    "solid_capstyle": ["butt", "round"],
    "dash_capstyle": ["round"],
    "antialiased": [False, True],
    "zorder": [1, 5],
    "visible": [False, True],
    "clip_on": [False, True],
    "label": ["a"],
}
SETTERS = st.one_of(st.tuples(st.just(name), st.sampled_from(v)) for name, v in VALUES.items())
# A marker that a call names is filled and larger than the default ring, unless these are given too.
RING = {"markersize": 0.92 * 6, "markeredgewidth": 0.9, "markerfacecolor": "none"}


def small_axes():
    figure = Figure(figsize=(3, 2))
    FigureCanvasAgg(figure)
    ax = figure.add_subplot(xlim=(0, 12), ylim=(0, 4))
    ax.set_axis_off()
    return ax


def first_color():
    return plt.rcParams["axes.prop_cycle"].by_key()["color"][0]


def read_all(line):
    return {name: getattr(line, f"get_{name}")() for name in VALUES}


@given(st.lists(SETTERS, min_size=1, max_size=6), st.integers(0, 6), st.booleans())
def test_random_setters_act_as_on_a_plain_line(setters, draw_at, has_neighbour):
    ax, fresh = small_axes(), small_axes()
    (line,) = vp.plot(X, Y, ax=ax)
    plain = Line2D(X, Y, color=first_color(), marker="o", **RING)
    for step, (name, value) in enumerate(setters):
        if step == draw_at:
            ax.figure.canvas.draw()
        line.set(**{name: value})
        plain.set(**{name: value})
    properties = dict(setters)
    ring = RING if "marker" in properties else {}
    vp.plot(X, Y, ax=fresh, **ring | properties)
    if has_neighbour:
        for one in (ax, fresh):
            vp.plot(X, Y[::-1], ax=one, color="m")

    picture = pixels(ax.figure)
    found, expected = read_all(line), read_all(plain)
    assert not ax.figure.stale
    # While the degrees show, the markers are neutral unless they were given a colour.
    neutral = {"markeredgecolor"} - properties.keys()
    for name in VALUES.keys() - neutral - {"label"}:
        assert_equal(found[name], expected[name], name)
    assert_array_equal(picture, pixels(fresh.figure))


@pytest.mark.parametrize("style", ["default", "ggplot", "varplot.paper"])
@pytest.mark.parametrize("form", ["same", "rgb", "rgba", "faded", "faded hex"])
def test_the_lines_own_colour_is_a_request_too(style, form):
    with plt.style.context(style):
        ax = small_axes()
        drawn = vp.plot(X, Y, ax=ax, gid="curve")
        own = first_color()
        faded = to_rgba(own, 0.2)
        forms = {"same": own, "rgb": faded[:3], "rgba": to_rgba(own), "faded": faded}
        drawn.set_color(forms.get(form, to_hex(faded, keep_alpha=True)))
        (run,) = svg_runs(ax.figure)
    assert run.style["stroke"] == to_hex(own)
    assert run.style.get("stroke-opacity") == ("0.2" if "faded" in form else None)


@pytest.mark.parametrize("change", ["none", "neighbour", "background", "zoom"])
def test_no_getter_makes_the_figure_stale(ax, change):
    ax.set_prop_cycle(cycler(color="rgb", linewidth=[1, 2, 3]))
    curves = [vp.plot(X, Y, ax=ax, knots=rule) for rule in ("midpoint", "shape")]
    if change == "neighbour":
        vp.plot(X, -Y, ax=ax)
    elif change == "background":
        ax.set_facecolor("k")
    elif change == "zoom":
        ax.set_xlim(2, 3)
    ax.get_xlim()
    ax.figure.stale = False
    for drawn in curves:
        for line in (drawn.line, drawn.data_markers, drawn.knot_markers):
            read_all(line)
    assert not ax.figure.stale


def test_getters_give_the_dash_and_the_marker_that_show(ax):
    def reported():
        return second.get_ls(), second.is_dashed(), second.get_marker(), markers().get_marker()

    def markers():
        return second.data_markers

    def is_drawn_dashed():
        return "stroke-dasharray" in svg_runs(ax.figure)[0].style

    vp.plot(X, Y, ax=ax)
    second = vp.plot(X, Y, ax=ax, knots="shape", gid="curve")
    assert (reported(), is_drawn_dashed()) == (("--", True, "s", "s"), True)
    third = vp.plot(X, -Y, ax=ax)
    assert (reported(), is_drawn_dashed()) == (("-", False, "o", "o"), False)
    third.remove()
    assert (reported(), is_drawn_dashed()) == (("--", True, "s", "s"), True)


def test_setting_what_a_series_reports_keeps_its_picture_and_its_entry(ax):
    vp.plot(X, Y, ax=ax)
    second = vp.plot(X, Y, ax=ax, knots="shape", label="b")
    vp.plot(X, -Y, ax=ax)
    ax.legend(loc="center")
    before = pixels(ax.figure)
    second.set(linestyle=second.get_linestyle(), marker=second.get_marker())
    ax.legend(loc="center")
    assert_array_equal(pixels(ax.figure), before)


def test_getters_give_the_stroke_that_replaces_the_cycles(ax):
    ax.set_prop_cycle(cycler(color="rg", linewidth=[4, 5], linestyle=[":", "--"]))
    drawn = vp.plot(X, Y, ax=ax, gid="curve")
    assert svg_runs(ax.figure)[0].style["stroke-width"] == "1.5"
    assert (drawn.get_linewidth(), drawn.get_linestyle()) == (1.5, "-")
    vp.plot(X, -Y, ax=ax)
    assert svg_runs(ax.figure)[0].style["stroke-width"] == "4"
    assert (drawn.get_linewidth(), drawn.get_linestyle()) == (4, ":")


def test_removing_a_copy_leaves_the_original_whole(ax):
    drawn = vp.plot(X, Y, ax=ax, gid="c")
    drawn.data_markers.set_zorder(9)
    drawn.annotate()
    before = pixels(ax.figure)
    twin = ax.add_artist(copy.copy(drawn.line))
    twin.set(color="y", linewidth=5)
    twin.set_ydata(np.ones(X.size))
    twin.remove()
    assert_array_equal(pixels(ax.figure), before)
    assert marker_counts(ax) == [10, 9]
