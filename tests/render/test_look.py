"""The default look: one data set shows its construction, and several are series."""

import gc
import weakref

import matplotlib.pyplot as plt
import numpy as np
import pytest
from cycler import cycler
from hypothesis import given
from hypothesis import strategies as st
from matplotlib import patheffects
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.legend_handler import HandlerLine2D
from matplotlib.lines import Line2D
from numpy.testing import assert_array_equal
from support import X, Y, legend_texts, marker_counts, pixels, svg_runs

import varplot as vp

DEGREE_COLORS = {"#ddaa33", "#004488", "#bb5566"}
KEYS = ["linear", "quadratic", "cubic", "data", "knots"]


def stroke_colors(ax, gid):
    return {run.style["stroke"] for run in svg_runs(ax.figure, gid)}


STEPS = st.one_of(
    st.tuples(
        st.sampled_from(["varplot", "matplotlib"]),
        st.sampled_from([Y, -Y, np.c_[Y, Y + 1]]),
        st.sampled_from([(), ("o-",), ("r",), ("s",), ("k--",)]),
    ),
    st.tuples(st.just("reset"), st.sampled_from([None, cycler(color="rgb", lw=[1, 2, 3])])),
    st.tuples(st.just("remove"), st.integers(0, 9)),
)


@given(st.lists(STEPS, max_size=10))
def test_any_sequence_of_calls_gets_the_colours_of_matplotlib(steps):
    ours, plain = Figure().subplots(2)
    for action, *arguments in steps:
        if action == "reset":
            ours.set_prop_cycle(*arguments)
            plain.set_prop_cycle(*arguments)
        elif action == "remove":
            for ax in (ours, plain):
                if ax.lines:
                    ax.lines[arguments[0] % len(ax.lines)].remove()
        else:
            y, fmt = arguments
            plain.plot(X, y, *fmt)
            if action == "varplot":
                vp.plot(X, y, *fmt, ax=ours)
            else:
                ours.plot(X, y, *fmt)
        found, expected = ([to_hex(line.get_color()) for line in ax.lines] for ax in (ours, plain))
        assert found == expected


@pytest.mark.parametrize("count", [2, 3, 4])
def test_a_band_has_the_colour_that_its_line_shows(ax, count):
    bands = []
    for n in range(count):
        (line,) = vp.plot(X, Y + n, ax=ax, gid=f"c{n}")
        bands.append(ax.fill_between(X, Y + n - 0.1, Y + n + 0.1, color=line.get_color()))
    for n, band in enumerate(bands):
        assert stroke_colors(ax, f"c{n}") == {to_hex(band.get_facecolor()[0])}


@pytest.mark.parametrize("other", [{}, {"visible": False}, {"color": "r"}, {"ls": "none"}])
def test_any_other_data_set_makes_a_series_until_it_is_removed(ax, other):
    vp.plot(X, Y, ax=ax, gid="c", label="a")
    alone = pixels(ax.figure)
    second = vp.plot(X, Y[::-1], ax=ax, scalex=False, scaley=False, **other)
    assert stroke_colors(ax, "c") == {to_hex("C0")}
    assert (marker_counts(ax), ax.get_legend_handles_labels()[1]) == ([10, 0], ["a"])
    second.remove()
    assert_array_equal(pixels(ax.figure), alone)


def test_what_is_asked_for_wins(ax):
    vp.plot(X, Y, ax=ax, gid="degrees", by_degree=True, legend_keys=False)
    vp.plot(X, Y + 1, ax=ax, gid="knots", show_knots=True)
    vp.plot(X, Y + 2, ax=ax, legend_keys=True)
    assert stroke_colors(ax, "degrees") == DEGREE_COLORS
    assert marker_counts(ax, "degrees") == marker_counts(ax, "knots") == [10, 9]
    assert stroke_colors(ax, "knots") == {to_hex("C1")}
    assert legend_texts(ax.legend()) == ["data"]


def test_reconstructions_with_one_dash_take_their_own_colours(ax):
    for n, rule in enumerate(["midpoint", "shape", "through"]):
        vp.plot(X, Y, "o-", ax=ax, knots=rule, gid=f"c{n}")
    assert [stroke_colors(ax, f"c{n}") for n in range(3)] == [{to_hex(f"C{n}")} for n in range(3)]


@pytest.mark.parametrize(
    ("style", "other", "keeps_degrees"),
    [
        ("varplot.paper", lambda ax: ax.plot(X, Y), False),
        ("varplot.paper", lambda ax: ax.plot(X, Y, "--"), True),
        ("varplot.paper", lambda ax: ax.plot(X, Y, "o"), True),
        ("varplot.paper", lambda ax: ax.plot(X, Y, "k"), True),
        ("varplot.paper", lambda ax: ax.axhline(1, color="C0"), True),
        ("default", lambda ax: ax.plot(X, Y), True),
        ("default", lambda ax: ax.plot(X, Y, color="#bb5560"), False),
    ],
)
def test_a_line_that_looks_like_a_degree_ends_the_colouring(style, other, keeps_degrees):
    with plt.style.context(style):
        ax = plt.figure().add_subplot()
        other(ax)
        drawn = vp.plot(X, Y, ax=ax, gid="c")
        expected = DEGREE_COLORS if keeps_degrees else {to_hex(drawn.get_color())}
        assert stroke_colors(ax, "c") == expected


@pytest.mark.parametrize("owner", ["axes", "figure"])
def test_a_later_call_leaves_a_legend_alone(ax, owner):
    ax.plot(X, Y, "k:", label="cubic")
    vp.plot(X, Y, ax=ax, label="data")
    legend = (ax if owner == "axes" else ax.figure).legend()
    before = legend_texts(legend), [handle.get_color() for handle in legend.legend_handles]
    for n in range(1, 5):
        vp.plot(X, Y + n, ax=ax, label=str(n))
    ax.figure.canvas.draw()
    assert (legend_texts(legend), [h.get_color() for h in legend.legend_handles]) == before
    assert before[0] == ["cubic", "data", *KEYS]


@pytest.mark.parametrize("fmt", ["ro", "s--g"])
def test_a_handler_for_one_line_gets_its_marker(fmt):
    images = []
    for plot in (vp.plot, plt.plot):
        figure = plt.figure()
        (line,) = plot([1, 1, 1], fmt, label="a")
        legend = plt.legend([line], ["a"], handler_map={line: HandlerLine2D(numpoints=2)})
        copy = Line2D([], [])
        copy.update_from(line)
        assert (copy.get_marker(), copy.get_ms()) == (line.get_marker(), 6)
        line.set_visible(False)
        plt.axis("off")
        legend.set_loc("center")
        images.append(pixels(figure))
    assert_array_equal(*images)


def test_our_handler_yields_to_the_users(ax):
    def widen(handle, original):
        handle.update_from(original)
        handle.set_linewidth(7)

    vp.plot(X, Y, ax=ax, label="a")
    legend = ax.legend(handler_map={Line2D: HandlerLine2D(update_func=widen)})
    assert [handle.get_linewidth() for handle in legend.legend_handles] == [7] * 6


def test_a_curves_entry_has_its_alpha(ax):
    vp.plot([0, 1, 2], [0, 1, 0], ax=ax, label="a", alpha=0.5, lw=6, show_data=False)
    entry, key, *_ = ax.legend(loc="upper left").legend_handles
    image = pixels(ax.figure)[::-1]
    middles = [handle.get_window_extent().get_points().mean(axis=0) for handle in (entry, key)]
    assert_array_equal(*(image[int(y), int(x)] for x, y in middles))


def on_a_twin(color):
    ax = plt.figure().add_subplot(facecolor=color)
    return ax.twinx()


def in_a_subfigure(color):
    subfigure = plt.figure().subfigures(1, 2, facecolor=color)[1]
    return subfigure.add_subplot(facecolor="none")


def without_a_frame(color):
    ax = plt.figure(facecolor=color).add_subplot(facecolor="0.5")
    ax.axis("off")
    return ax


@pytest.mark.parametrize("make", [on_a_twin, in_a_subfigure, without_a_frame])
@pytest.mark.parametrize("color", ["white", "black", (0, 0, 0, 0.05), (0, 0, 0, 0.9)])
def test_the_ink_contrasts_with_the_colour_that_results(make, color):
    ax = make(color)
    ax.figure.figure.canvas.draw()
    rgba = np.asarray(ax.figure.figure.canvas.buffer_rgba()) / 255
    x, y = ax.bbox.get_points().mean(axis=0).astype(int)
    behind = rgba[y, x, 0] * rgba[y, x, 3] + 1 - rgba[y, x, 3]
    ink = to_hex(vp.plot(X, Y, ax=ax).data_markers.get_markeredgecolor())
    assert abs(int(ink[1:3], 16) / 255 - behind) > 0.7


@pytest.mark.parametrize("late", [False, True])
def test_markers_take_the_path_effects_of_their_line(late):
    effects = [patheffects.withStroke(linewidth=5, foreground="lime")]
    images = []
    for plot in (vp.plot, plt.plot):
        figure = plt.figure()
        (line,) = plot(X, Y, "ko", path_effects=None if late else effects)
        figure.canvas.draw()
        line.set_path_effects(effects)
        images.append(pixels(figure))
    assert_array_equal(*images)


def test_markers_take_a_gid_that_is_set_after_a_draw(ax):
    drawn = vp.plot(X, Y, ax=ax)
    ax.figure.canvas.draw()
    drawn.set_gid("c")
    assert marker_counts(ax) == [10, 9]


def test_clearing_the_axes_frees_a_curve_that_a_legend_listed(ax):
    line = weakref.ref(vp.plot(X, Y, ax=ax, label="a").line)
    ax.legend()
    ax.figure.canvas.draw()
    ax.clear()
    gc.collect()
    assert line() is None
