"""Lines that merely tie are independent, and the picture depends only on the figure."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import seaborn as sns
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, rule
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.transforms import Affine2D
from numpy.testing import assert_allclose, assert_array_equal
from support import deviation, own_warnings, pixels, svg_runs

import varplot as vp

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")
X = np.arange(10.0)
T = np.linspace(0, 9, 181)


def new_axes():
    ax = FigureCanvasAgg(Figure((2.4, 1.8))).figure.add_subplot()
    ax.set_axis_off()
    return ax


def everyday(kind, seed):
    """Three series of ten small whole numbers, which often tie."""
    rng = np.random.default_rng(seed)
    counts = rng.integers(0, 4, (3, X.size)).astype(float)
    if kind == "ranks":
        return rng.random((3, X.size)).argsort(axis=0) + 1.0
    return counts.cumsum(axis=1) if kind == "cumulative" else counts


def saved_runs(artists):
    """The control points of each artist's subpaths, as saved."""
    for artist in artists:
        artist.set_gid(f"a{id(artist)}")
    return [svg_runs(artist.figure, artist.get_gid()) for artist in artists]


def sharpest_corner(run):
    """In degrees."""
    segments = [part for part in run.segments if np.ptp(part[:, 0]) > 1e-3]
    leaving = np.array([part[-1] - part[-2] for part in segments[:-1]])
    entering = np.array([part[1] - part[0] for part in segments[1:]])
    turns = np.arctan2(*entering.T[::-1]) - np.arctan2(*leaving.T[::-1])
    return np.degrees(np.abs(turns)).max()


def edges(band):
    """For each polygon: x, and the values of its two edges, in data coordinates."""
    ax = band.axes
    for run in saved_runs([band])[0]:
        ring = ax.transData.inverted().transform(run.points(0.2) * ax.figure.dpi / 72)
        steps = np.diff(ring[:, 0], prepend=ring[0, 0])
        out, back = ring[steps > 1e-6], ring[steps < -1e-6][::-1]
        x = np.linspace(out[0, 0], back[-1, 0], 200)
        yield x, np.interp(x, *out.T), np.interp(x, *back.T)


@settings(max_examples=15)
@given(st.sampled_from(["counts", "cumulative", "ranks"]), st.integers(0, 999))
def test_each_line_outside_a_band_is_the_curve_that_it_has_alone(kind, seed):
    ax, series = new_axes(), everyday(kind, seed)
    lines = ax.plot(X, series.T)
    # No line is inside this band, though its edges tie with some.
    low = everyday(kind, seed + 1)[0]
    low[4] = 50
    ax.fill_between(X, low, low + 1)
    vp.smooth(ax)
    for y, (run,) in zip(series, saved_runs(lines), strict=True):
        points = ax.transData.inverted().transform(run.points(1) * ax.figure.dpi / 72)
        assert_allclose(points[:, 1], vp.Curve(X, y, "through")(points[:, 0].clip(0, 9)), atol=1e-4)


@settings(max_examples=12)
@given(st.sampled_from(["area", "bands"]), st.integers(0, 999), st.permutations(range(3)))
def test_lines_in_bands_and_stacks_have_no_corner_in_any_order(kind, seed, order):
    series = everyday("counts", seed)
    if kind == "area":
        series[1, 2:6] = 0
        tops = series.cumsum(axis=0)
        lines, lows, highs = tops, tops - series, tops
    else:
        lines, lows, highs = series, series - (series > 1), series + 1
    found = []
    for calls in (range(3), order):
        ax, drawn = new_axes(), {}
        for n in calls:
            ax.fill_between(X, lows[n], highs[n])
            (drawn[n],) = ax.plot(X, lines[n])
        vp.smooth(ax)
        found.append([run for (run,) in saved_runs([drawn[n] for n in range(3)])])
    for first, second in zip(*found, strict=True):
        assert sharpest_corner(first) < 0.1
        assert_allclose(np.vstack(first.segments), np.vstack(second.segments), atol=1e-5)


@pytest.mark.parametrize("seed", range(6))
def test_a_stack_keeps_its_order_and_an_empty_stretch_stays_empty(seed):
    ax, series = new_axes(), everyday("counts", seed)
    series[1, 2:6] = 0
    layers = ax.stackplot(X, series)
    vp.smooth(ax)
    for number, layer in enumerate(layers):
        ((x, low, high),) = edges(layer)
        assert (high - low).min() > -5e-3
        assert number != 1 or (high - low)[(x > 2) & (x < 5)].max() < 5e-3


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_an_edge_follows_its_own_line_whatever_else_it_touches(ax, order):
    series = np.array([[0, 1, 2, 3, 4, 9], [3, 1, 2, 0, 1, 1.0]])
    for number in order:
        ax.plot(series[number])
    band = ax.fill_between(range(5), series[1, :5])
    vp.smooth(ax)
    ((x, *both),) = edges(band)
    assert_allclose(np.max(both, axis=0), vp.Curve(range(6), series[1], "through")(x), atol=2e-3)


def test_an_envelope_is_put_together_from_its_lines(ax):
    a, b = np.array([[3, 5, 4, 0.5, 1, 0.7], [1, 0.2, 1, 3, 6, 4.5]])
    ax.plot(a), ax.plot(b)
    band = ax.fill_between(range(6), 7, np.maximum(a, b))
    vp.smooth(ax)
    ((x, *both),) = edges(band)
    for y, own in ((a, x < 2), (b, x > 3)):
        assert_allclose(np.min(both, 0)[own], vp.Curve(range(6), y, "through")(x[own]), atol=2e-3)


def test_a_segment_follows_its_own_multicoloured_line(ax):
    points = np.c_[range(5), [3, 1, 2, 0, 1]]
    ax.plot([0, 1, 2, 3, 4, 5, 6])
    ax.add_collection(LineCollection(np.stack([points[:-1], points[1:]], axis=1), gid="curve"))
    vp.smooth(ax)
    assert deviation(ax, vp.Curve(*points.T, "through"), np.linspace(0, 4, 99)) < 0.1


def test_a_line_with_no_curve_stays_wholly_straight(ax):
    ax.plot([0, 1, 2, 3, 4], [0, 2, 1, 4, 0])
    (line,) = ax.plot([0, 1, 2, 3, 3, 4, 5], [0, 2, 3, 1, 2, 3, 1], gid="curve")
    with pytest.warns(vp.CurveWarning, match="x repeats"):
        assert list(vp.smooth(ax).skipped) == [line]
    assert {len(part) for run in svg_runs(ax.figure) for part in run.segments} == {2}


@pytest.mark.parametrize("knots", ["through", "shape"])
def test_a_piece_of_two_points_bends_with_its_line(ax, knots):
    x, y = [0, 0, 1, 1, 2, 3, 3, 4, 4], [1, 1.2, 4, 4.2, 3, 1, 1.2, 5, 5.2]
    sns.lineplot(x=x, y=y, errorbar="sd", ax=ax)
    vp.smooth(ax, knots)
    mean = vp.Curve(x, y, knots, repeated="mean")
    for t, low, high in edges(ax.collections[0]):
        assert_allclose(np.abs(high - low), 0.2 * 2**0.5, atol=1e-3)
        assert_allclose((high + low) / 2, mean(t), atol=1e-3)


def test_copies_with_different_rules_keep_their_own(ax):
    y = everyday("counts", 0)[0]
    for rule_name in ("through", "midpoint"):
        vp.smooth(ax.plot(X, y, gid=rule_name), rule_name)
    first, second = (svg_runs(ax.figure, name)[0] for name in ("through", "midpoint"))
    assert len(first.segments) != len(second.segments)


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_a_line_that_copied_the_effect_keeps_its_own_data(scale):
    images = []
    for smoothed in (False, True):
        ax = new_axes()
        ax.set(yscale=scale, xlim=(0, 9), ylim=(0.5, 9))
        (line,) = ax.plot(X, np.full(10, 20) + X % 2, "o-")
        if smoothed:
            vp.smooth(ax)
        ax.add_line(Line2D(X, np.r_[20, 1 + X[1:-1] % 3, 21])).update_from(line)
        images.append(pixels(ax.figure))
    assert np.abs(images[0] - images[1]).max() <= 1


@pytest.mark.parametrize("size", [10, 3000])
def test_a_translated_marker_stays_in_place(size):
    ax, x = new_axes(), np.arange(size)
    marker = MarkerStyle("^", "left", Affine2D().translate(0.7, 1).rotate_deg(30))
    ax.plot(x, np.where(x == 2, np.nan, x % 3), marker=marker, lw=1e-6, ms=9)
    ax.set_xlim(1.5, 7)
    before = pixels(ax.figure)
    vp.smooth(ax)
    assert np.abs(pixels(ax.figure) - before).max() <= 1


@pytest.mark.parametrize("points", [0, 1, 2])
def test_a_line_is_smoothed_once_it_has_data(ax, points):
    y = everyday("counts", 0)[0]
    (line,) = ax.plot(X[:points], y[:points], gid="curve")
    handle = vp.smooth(ax)
    ax.set(xlim=(-1, 10), ylim=(-1, 4))
    line.set_data(X, y)
    assert deviation(ax, vp.Curve(X, y, "through"), T) < 0.1
    handle.remove()
    assert not line.get_path_effects()


def test_other_panels_of_a_grid_are_warned_of():
    table = pd.DataFrame(
        {"x": [*range(4)] * 3, "y": np.arange(12) % 5, "c": np.repeat([*"abc"], 4)}
    )
    grid = sns.relplot(table, x="x", y="y", col="c", kind="line")
    with pytest.warns(vp.CurveWarning, match=r"2 more.*figure as the target"):
        assert len(vp.smooth().artists) == 1
    assert len(vp.smooth(grid.figure).artists) == 3
    vp.smooth()
    for ax in plt.subplots(2, sharex=True)[1]:
        plt.sca(ax)
        plt.plot([0, 2, 1])
        vp.smooth()


SERIES = [*(everyday("counts", 5) + 1), X / 3 + 1]
POINTS = [np.c_[X, y] for y in SERIES]
CHOICES = {
    "a": st.integers(0, 3),
    "b": st.integers(0, 3),
    "part": st.sampled_from([0, 2, 4, 10]),
    "fill": st.tuples(st.integers(0, 3), st.sampled_from([(3, 6), (-1, 6), (9, 9)])),
    "segments": st.lists(st.integers(0, 3), max_size=3),
    "visible": st.sets(st.sampled_from(["a", "b", "fill"])),
    "xlim": st.sampled_from([(-1, 10), (2, 5)]),
    "scale": st.sampled_from(["linear", "log"]),
}


class Scene:
    """A figure in which each of the CHOICES can be changed."""

    def __init__(self, state):
        self.ax = new_axes()
        self.artists = {
            "a": self.ax.plot([], [], "o-")[0],
            "b": self.ax.plot([], [], "--", zorder=0)[0],
            "fill": self.ax.fill_between([], [], alpha=0.3),
            "segments": self.ax.add_collection(LineCollection([], colors=["r", "g", "b"])),
        }
        self.change(state)

    def change(self, state):
        self.artists["a"].set_data(X, SERIES[state["a"]])
        self.artists["b"].set_data(X[: state["part"]], SERIES[state["b"]][: state["part"]])
        series, (left, right) = state["fill"]
        plain = new_axes().fill_between(X, SERIES[series], 0.7, where=(left >= X) | (right <= X))
        self.artists["fill"].set_verts([path.vertices[:-1] for path in plain.get_paths()])
        self.artists["segments"].set_segments([POINTS[n] + [0, n % 2] for n in state["segments"]])
        for name in ("a", "b", "fill"):
            self.artists[name].set_visible(name in state["visible"])
        self.ax.set(yscale=state["scale"], xlim=state["xlim"], ylim=(0.5, 6))


class ChangesAndDraws(RuleBasedStateMachine):
    """After any changes and draws, the pixels are those of a fresh figure."""

    def __init__(self):
        super().__init__()
        self.state = {"a": 0, "b": 1, "part": 10, "fill": (0, (3, 6)), "segments": [2, 3]}
        self.state |= {"visible": {"a", "b", "fill"}, "xlim": (-1, 10), "scale": "linear"}
        self.space = None
        self.scene = Scene(self.state)
        vp.smooth(self.scene.ax)

    @rule(change=st.one_of([st.tuples(st.just(name), one) for name, one in CHOICES.items()]))
    def change(self, change):
        self.state.update([change])
        self.scene.change(self.state)

    @rule(space=st.sampled_from([None, "linear"]))
    def smooth_again(self, space):
        self.space = space
        vp.smooth(self.scene.ax, space=space)

    @rule(name=st.sampled_from(["a", "b", "fill", "segments"]))
    def draw_one_artist(self, name):
        self.assert_fresh(lambda scene: scene.ax.draw_artist(scene.artists[name]))

    @rule()
    def draw(self):
        self.assert_fresh(lambda scene: scene.ax.figure.canvas.draw())

    def teardown(self):
        self.draw()

    def assert_fresh(self, draw):
        fresh, images = Scene(self.state), []
        vp.smooth(fresh.ax, space=self.space)
        for scene in (self.scene, fresh):
            renderer = scene.ax.figure.canvas.get_renderer()
            renderer.clear()
            draw(scene)
            images.append(np.array(renderer.buffer_rgba()))
        assert_array_equal(*images)


TestChangesAndDraws = ChangesAndDraws.TestCase
TestChangesAndDraws.settings = settings(max_examples=12, stateful_step_count=12)


def test_two_lines_shown_in_turn(ax):
    first, second = ax.plot(X, SERIES[0], X, SERIES[1], gid="curve")
    vp.smooth(ax, space="linear")
    second.set_visible(False)
    svg_runs(ax.figure)
    first.set_visible(False)
    second.set_visible(True)
    ax.set_xlim(2, 6)
    assert deviation(ax, vp.Curve(X, SERIES[1], "through"), T) < 0.1


@pytest.mark.parametrize("faulty_first", [False, True])
def test_a_line_without_a_curve_does_not_spoil_another_on_the_same_x(faulty_first):
    ax = new_axes()
    x = np.arange(5.0)
    periodic, faulty = [1, 3, 2, 4, 1], [2, 0, 1, 3, 5]
    for y in (faulty, periodic) if faulty_first else (periodic, faulty):
        ax.plot(x, y, gid="faulty" if y is faulty else "curve")
    with pytest.warns(vp.CurveWarning, match="left straight, as period = 4.*but has 5") as caught:
        vp.smooth(ax, period=4)
    assert len(own_warnings(caught)) == 1
    assert deviation(ax, vp.Curve(x, periodic, "through", period=4), x) < 0.1
    (run,) = svg_runs(ax.figure, "faulty")
    assert [len(segment) for segment in run.segments] == [2] * 4
