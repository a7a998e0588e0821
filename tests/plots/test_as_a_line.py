"""A curve among matplotlib's tools and other packages."""

import copy

import matplotlib.pyplot as plt
import mplcursors
import numpy as np
import pytest
import seaborn
from labellines import labelLines
from matplotlib.animation import ArtistAnimation, PillowWriter
from matplotlib.backend_bases import MouseEvent
from matplotlib.colors import to_hex
from numpy.polynomial import Chebyshev, Polynomial
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image, ImageSequence
from scipy import interpolate
from support import X, Y, click, deviation, legend_texts, pixels, svg_runs

import varplot as vp

KEYS = ["linear", "quadratic", "cubic", "data", "knots"]
T = np.linspace(1, 11, 2001)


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


def test_the_handle_is_a_sequence_of_one_line(ax):
    drawn = vp.plot(X, Y, ax=ax, label="b")
    drawn.knot_markers.set_color("g")
    plt.setp(drawn, color="r", lw=3, marker="s", ms=9, alpha=0.5)
    marks = drawn.data_markers
    assert (marks.get_c(), marks.get_marker(), marks.get_ms(), marks.get_alpha()) == (
        "r",
        "s",
        9,
        0.5,
    )
    assert drawn.knot_markers.get_color() == "g"
    (entry,) = ax.legend([drawn], ["a"]).legend_handles
    assert (entry.get_c(), entry.get_lw(), entry.get_marker()) == ("r", 3, "s")
    assert legend_texts(ax.legend(handles=[drawn])) == ["b"]
    copy.copy(drawn.line).set_markersize(20)
    assert marks.get_ms() == 9


def test_mplcursors_finds_the_curve(ax):
    drawn = vp.plot(X, Y, ax=ax, label="a")
    cursor, canvas = mplcursors.cursor(ax, highlight=True), ax.figure.canvas
    canvas.draw()
    point = (4.4, float(drawn.curve(4.4)))
    event = MouseEvent("button_press_event", canvas, *ax.transData.transform(point), 1)
    canvas.callbacks.process(event.name, event)
    (selection,) = cursor.selections
    assert selection.artist is drawn.line
    assert_allclose(selection.target, point, atol=0.02)
    canvas.draw()


@pytest.mark.parametrize("keys", [None, False])
def test_label_lines(keys):
    for shift, label in enumerate("ab"):
        vp.plot(X, Y + shift, label=label, legend_keys=keys, by_degree=True)
    assert [text.get_text() for text in labelLines()] == ["a", "b"] + KEYS * (keys is None)
    plt.gcf().canvas.draw()


def test_keys_are_lines_that_displace_nothing(ax):
    early = ax.bar([0], [1])
    vp.plot(X, Y, ax=ax)
    early.remove()
    bars = ax.bar([1, 2], [3, 4])
    assert ax.containers[0] is ax.containers[-1] is bars
    assert [text.get_text() for text in ax.bar_label(ax.containers[0])] == ["3", "4"]
    handles = ax.legend(["line", "bars"]).legend_handles
    assert [type(handle).__name__ for handle in handles] == ["Line2D", "Rectangle"]
    colors = [to_hex(handle.get_color()) for handle in ax.get_legend_handles_labels()[0]]
    assert colors == ["#ddaa33", "#004488", "#bb5566", "#222222", "#222222"]
    assert [bar for container in ax.containers for bar in container] == list(bars)


def test_a_figure_lists_each_key_once_and_each_axes_still_has_all():
    figure, axes = plt.subplots(3)
    for ax in axes:
        vp.plot(X, Y, ax=ax)
    for _ in range(2):
        assert legend_texts(figure.legend()) == KEYS
        assert [legend_texts(ax.legend()) for ax in axes] == [KEYS] * 3


def test_without_keys_seaborn_adds_no_legend(ax):
    vp.plot(X, Y, ax=ax, legend_keys=False)
    seaborn.scatterplot(x=X, y=Y, ax=ax)
    assert (ax.get_legend(), list(ax.containers)) == (None, [])


def test_setting_every_property_again_changes_nothing(ax):
    (line,) = vp.plot(X, Y, ax=ax)
    before = pixels(ax.figure)
    line.set_color(to_hex(line.get_color(), keep_alpha=True))
    for name in ("linestyle", "drawstyle", "marker", "markersize", "markerfacecolor", "label"):
        line.set(**{name: plt.getp(line, name)})
    assert_array_equal(pixels(ax.figure), before)


FOREIGN = {
    "smoothing": interpolate.UnivariateSpline(X, Y, s=1),
    "interpolating": interpolate.InterpolatedUnivariateSpline(X, Y, k=4),
    "least squares": interpolate.LSQUnivariateSpline(X, Y, [4, 8], k=2),
    "its derivative": interpolate.UnivariateSpline(X, Y, s=0).derivative(),
    "splrep": interpolate.splrep(X, Y),
    "periodic splrep": interpolate.splrep(X, np.r_[Y[:-1], Y[0]], per=True),
    "power series": Polynomial.fit(X, Y, 3),
    "chebyshev": Chebyshev(np.cos(np.arange(51)), domain=[11, 1]),
    "bernstein 40": interpolate.BPoly(np.random.default_rng(0).random((41, 1)), [1, 11]),
    "b-spline 9": interpolate.make_interp_spline(X, Y, 9),
}


@pytest.mark.parametrize("name", FOREIGN)
@pytest.mark.parametrize("how", ["plot", "compare"])
@pytest.mark.sweep
def test_other_splines_are_drawn_exactly(ax, name, how):
    spline = FOREIGN[name]
    if how == "plot":
        line = vp.plot(spline, ax=ax).line
        assert line.get_xdata()[[0, -1]].tolist() == [1, 11]
    else:
        line = vp.compare(X, Y, {"it": spline}, ax=ax).axes[0, 0].lines[0]
    line.set_gid("curve")
    function = spline if callable(spline) else lambda t: interpolate.splev(t, spline)
    assert deviation(ax, function, T) < 0.1


def test_a_cubic_polynomial_is_one_bezier(ax):
    vp.plot(FOREIGN["power series"], ax=ax, gid="curve")
    assert [len(segment) for run in svg_runs(ax.figure) for segment in run.segments] == [4]


@pytest.mark.parametrize("function", [vp.plot, vp.fill_between, vp.stackplot, vp.compare])
def test_a_3d_axes_is_refused(function):
    ax = plt.figure().add_subplot(projection="3d")
    with pytest.raises(ValueError, match="3-D"):
        function(X, Y, ax=ax)
    assert not ax.lines
