"""The markers of the data and the knots: when they show, and what they take from their line."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib import patheffects
from matplotlib.animation import ArtistAnimation, PillowWriter
from matplotlib.markers import MarkerStyle
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image, ImageSequence
from support import X, Y, click, legend_texts, marker_counts, new_axes, pixels, sine
from support import marker_counts as counts

import varplot as vp

TABLE = np.column_stack([Y + n * np.cos(X / 3) for n in range(14)])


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


def test_marks_data_and_knots_in_different_shapes(ax):
    drawn = vp.plot(X, Y, ax=ax, gid="c")
    assert counts(ax) == [10, 9]
    assert drawn.data_markers.get_marker() != drawn.knot_markers.get_marker()
    assert_array_equal(drawn.data_markers.get_data(), (X, Y))
    knots = drawn.curve.knots
    assert_allclose(drawn.knot_markers.get_data(), (knots, np.interp(knots, X, Y)))


def test_auto_hides_a_crowd_until_zoomed(ax):
    vp.plot(np.sin(np.arange(2000) / 50), ax=ax, gid="c", label="sine")
    assert counts(ax) == [0, 0]
    assert "data" not in legend_texts(ax.legend())
    ax.set_xlim(99.7, 110.3)
    assert counts(ax) == [11, 10]
    assert "data" in legend_texts(ax.legend())


def test_true_forces_and_false_hides(ax):
    drawn = vp.plot(np.sin(np.arange(2000) / 50), ax=ax, gid="c", show_data=True, show_knots=False)
    assert counts(ax) == [2000, 0]
    drawn.data_markers.set_visible(False)
    assert counts(ax) == [0, 0]


def test_a_lone_point_keeps_its_marker_in_a_crowd(ax):
    y = np.sin(np.arange(2000) / 50)
    y[[500, 502]] = np.nan
    vp.plot(y, ax=ax, gid="c")
    assert counts(ax) == [1, 0]


def test_marker_keywords_style_the_data(ax):
    drawn = vp.plot(X, Y, ax=ax, gid="c", marker="s", ms=9, mfc="red", markevery=2)
    markers = drawn.data_markers
    assert (markers.get_marker(), markers.get_ms(), markers.get_mfc()) == ("s", 9, "red")
    assert counts(ax) == [5, 9]


def test_knots_beside_a_gap_are_on_the_curve(ax):
    drawn = vp.plot([1, 2, 4, np.nan, 3, 2, 5], ax=ax, nu=1)
    assert drawn.knot_markers.get_ydata().tolist() == [1, 2, -1, 3]


def test_markers_alone_are_those_of_ax_plot(ax):
    vp.plot(Y, "o", ax=ax, label="a")
    ax.legend()
    ours = pixels(ax.figure)
    ax.clear()
    ax.plot(Y, "o", label="a")
    ax.legend()
    assert_array_equal(ours, pixels(ax.figure))


@pytest.mark.parametrize("how", ["remove", "hide"])
def test_markers_go_with_their_line(ax, how):
    ax.set(xlim=(0, 12), ylim=(0, 4))
    blank, drawn = pixels(ax.figure), vp.plot(X, Y, ax=ax)
    drawn.knot_markers.set_zorder(9)
    (line,) = drawn
    assert list(ax.get_lines()) == [line]
    line.remove() if how == "remove" else line.set_visible(False)
    assert_array_equal(pixels(ax.figure), blank)
    assert ax.get_legend_handles_labels() == ([], [])


def test_artist_animation_shows_one_curve_at_a_time(ax, tmp_path):
    frames = [vp.plot(X, Y + 10 * n, ax=ax, color="r") for n in (0, 1)]
    ArtistAnimation(ax.figure, frames).save(tmp_path / "a.gif", PillowWriter())
    with Image.open(tmp_path / "a.gif") as gif:
        images = [np.array(frame.convert("RGB"), int) for frame in ImageSequence.Iterator(gif)]
    rows = [np.nonzero(image[..., 0] - image[..., 1] > 100)[0] for image in images]
    assert rows[0].min() > 240 > rows[1].max()


@pytest.mark.parametrize("animated", ["keyword", "line", "all"])
@pytest.mark.parametrize("count", [1, 3])
@pytest.mark.sweep
def test_blitting_draws_each_marker_once(ax, animated, count):
    drawn = vp.plot(X, Y, ax=ax, alpha=0.5, animated=animated == "keyword")
    artists = [drawn.line, drawn.data_markers, drawn.knot_markers]
    plt.setp(artists[: 3 if animated == "all" else 1], animated=True)
    ax.figure.canvas.draw()
    for artist in artists[: 3 if animated == "all" else count]:
        ax.draw_artist(artist)
    blitted = np.array(ax.figure.canvas.buffer_rgba())[..., :3]
    plt.setp(artists, animated=False)
    assert_array_equal(blitted, pixels(ax.figure))


def test_markers_keep_a_zorder_and_a_picker_of_their_own(ax):
    drawn = vp.plot(X[::-1], Y, ax=ax)
    ax.axvspan(0, 12, color="w", zorder=3)
    hidden = pixels(ax.figure)
    drawn.data_markers.set(zorder=4, picker=True)
    assert (pixels(ax.figure) != hidden).any()
    assert click(ax, 11, Y[0]) == [(drawn.data_markers, [0])]


def test_markers_shrink_before_they_leave():
    ax, stages, widths = new_axes(), [], []
    drawn = vp.plot(*sine(2), ax=ax, label="a")
    for count in range(2, 301):
        drawn.set_data(*sine(count))
        ax.relim()
        ax.autoscale_view()
        keys = dict(zip(*ax.get_legend_handles_labels()[::-1], strict=True))
        data = keys.get("data")
        shape = data and ("ring" if data.get_markerfacecolor() == "none" else "dot")
        stages.append((shape, "knots" in keys))
        if data:
            widths.append(data.get_markersize() + data.get_markeredgewidth())
            spacing = ax.bbox.width / 1.1 / (count - 1) * 72 / ax.figure.dpi
            assert widths[-1] < 2 * spacing
    assert list(dict.fromkeys(stages)) == [
        ("ring", True),
        ("ring", False),
        ("dot", False),
        (None, False),
    ]
    assert_allclose(widths[:40], 6.42)
    assert 2 <= widths[-1] < 2.5
    assert 120 <= len(widths) <= 145


def test_zooming_in_brings_the_size_back(ax):
    vp.plot(*sine(120), ax=ax, gid="c")
    assert marker_counts(ax) == [120, 0]
    ax.set_xlim(0, 1)
    assert ax.legend().legend_handles[-2].get_markersize() == pytest.approx(5.52)


def test_titanium_shows_its_points(ax):
    vp.plot(*vp.datasets.titanium(), ax=ax, gid="c")
    assert marker_counts(ax) == [49, 0]


def test_markers_of_a_chosen_size_never_shrink(ax):
    vp.plot(*sine(100), ax=ax, gid="c", markersize=6)
    assert marker_counts(ax) == [0, 0]


@pytest.mark.parametrize(("count", "marked"), [(10, 10), (11, 0)])
def test_an_ensemble_has_no_automatic_markers(ax, count, marked):
    vp.plot(X, Y, ax=ax, gid="c", color="k")
    vp.plot(X, Y, "o-", ax=ax, gid="asked")
    vp.plot(X, np.where(np.isin(X, (4, 7)), np.nan, Y), ax=ax, gid="lone", color="k")
    vp.plot(X, TABLE[:, : count - 3], ax=ax)
    assert marker_counts(ax)[0] == marked
    assert marker_counts(ax, "asked")[0] == 10
    assert marker_counts(ax, "lone")[0] == (8 if marked else 1)


def test_marker_setters_take_their_argument_by_name(ax):
    (line,) = vp.plot(X, Y, ax=ax)
    line.set_markersize(sz=3)
    line.set_markeredgewidth(ew=2)
    line.set_markeredgecolor(ec="r")
    line.set_markerfacecolor(fc="b")
    line.set_markevery(every=2)
    line.set_fillstyle(fs="left")
    found = line.get_ms(), line.get_mew(), line.get_mec(), line.get_mfc(), line.get_markevery()
    assert (*found, line.get_fillstyle()) == (3, 2, "r", "b", 2, "left")


def test_markers_appear_on_zooming_in_with_the_style_of_the_call(ax):
    x = np.arange(200.0)
    with plt.rc_context({"lines.markersize": 10}):
        drawn = vp.plot(x, np.sin(x / 9), ax=ax, gid="c")
    assert marker_counts(ax) == [0, 0]
    ax.set_xlim(9.2, 14.2)
    assert marker_counts(ax) == [5, 5]
    assert drawn.data_markers.get_markersize() == pytest.approx(9.2)


def test_a_click_on_a_marker_picks_the_line(ax):
    drawn = vp.plot([0, 1, 2], [1, 101, 1], ax=ax, picker=True)
    assert click(ax, 1, 101) == [(drawn.line, [1])]
    drawn.data_markers.set_visible(False)
    assert click(ax, 1, 101) == []


def test_update_from_reaches_the_markers(ax):
    drawn = vp.plot(X, Y, ax=ax)
    (plain,) = ax.plot(X, Y + 1, "rs", ms=11, mfc="g", ls="--")
    drawn.line.update_from(plain)
    twin = vp.plot(X, Y + 2, ax=ax)
    twin.line.update_from(drawn.line)
    for one in (drawn, twin):
        marks = one.data_markers
        assert (marks.get_marker(), marks.get_ms(), marks.get_mfc()) == ("s", 11, "g")
        assert (marks.get_ls(), marks.get_c(), one.line.get_ls()) == ("None", "r", "--")


@pytest.mark.parametrize("marker", ["o", MarkerStyle("^", "left").rotated(deg=30)])
def test_markers_alone_equal_those_of_a_plain_line(ax, marker):
    style = {"ls": "", "marker": marker, "fillstyle": "top", "ms": 15, "label": "a"}
    ax.plot(X // 3, Y, **style)
    ax.legend(loc="upper left")
    expected = pixels(ax.figure)
    ax.clear()
    drawn = vp.plot(X // 3, Y, ax=ax, **style)
    ax.legend(loc="upper left")
    assert_array_equal(pixels(ax.figure), expected)
    drawn.set_ydata(-Y)
    assert drawn.curve is None
    assert_array_equal(drawn.data_markers.get_ydata(), -Y)
