"""What touched still touches, what was in order stays in order, and nothing is left untold."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import seaborn as sns
from hypothesis import given, settings
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial import KDTree
from support import deviation, grids, in_data, ink_distance, own_warnings, pixels, svg_runs

import varplot as vp

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")
X, Y = np.arange(8.0), np.array([1, 4, 2, 5, 1, 0.5, 3, 4])
T, CURVE = np.linspace(0, 7, 1401), vp.Curve(X, Y, "through")
ANGLES, SCORES = np.radians(np.arange(0, 360, 60)), np.array([4.5, 3, 2, 2.5, 4, 1])


def drawn(artist):
    """For each subpath that the artist leaves in an SVG, points along it in data coordinates."""
    artist.set_gid("one")
    ax, runs = artist.axes, svg_runs(artist.figure, "one")
    artist.set_gid(None)
    return [ax.transData.inverted().transform(r.points(0.2) * ax.figure.dpi / 72) for r in runs]


def assert_looks_like(ax, draw_expected):
    """The black ink equals that of plain artists, which are drawn from dense samples."""
    ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())
    ax.set_axis_off()
    ours = pixels(ax.figure)[..., 0]
    for artist in (*ax.lines, *ax.collections, *ax.patches, *ax.images):
        artist.remove()
    draw_expected()
    assert ink_distance(ours, pixels(ax.figure)[..., 0]) < 1.5


def holds(band, line, slack=1e-4):
    """Whether a line lies between the two edges of each polygon of a band."""
    (x, y), verdicts = np.vstack(drawn(line)).T, []
    for ring in (ring for ring in drawn(band) if np.ptp(ring[:, 0]) > 1e-3):
        steps = np.diff(ring[:, 0], prepend=ring[0, 0])
        own = (x > ring[steps > 1e-6, 0].min()) & (x < ring[steps < -1e-6, 0].max())
        sides = [
            np.interp(x[own], *side.T) for side in (ring[steps > 1e-6], ring[steps < -1e-6][::-1])
        ]
        low, high = np.sort(sides, axis=0)
        verdicts.append(
            own.any() and (y[own] > low - slack).all() and (y[own] < high + slack).all()
        )
    return bool(verdicts) and all(verdicts)


def test_a_mean_stays_in_its_band_and_an_unrelated_line_is_its_own(ax):
    x, mean = [0, 3, 4, 18], [0.2, 1.3, 1.5, 0.7]
    band = ax.fill_between(x, [0, 1, 1.4, 0.6], [0.4, 1.7, 1.6, 0.8])
    (line,), (other,) = ax.plot(x, mean), ax.plot(x, np.add(mean, 1))
    vp.smooth(ax)
    assert holds(band, line)
    values = [np.interp(11, *drawn(one)[0].T) for one in (line, other)]
    assert_allclose(values, [1.14875, 2.3], atol=1e-4)
    band.remove()
    assert np.interp(11, *drawn(line)[0].T) == pytest.approx(1.3, abs=1e-4)


@settings(max_examples=12)
@given(grids())
def test_nested_bands_in_pieces_hold_their_line(grid):
    x, rng = np.cumsum(np.cbrt(np.diff(grid[0], prepend=0))), grid[1]
    ax, mean = Figure().add_subplot(), rng.normal(size=x.size)
    widths = rng.exponential(0.1, (2, x.size)).cumsum(axis=0)
    where = np.arange(x.size) != rng.integers(2, x.size)
    bands = [ax.fill_between(x, mean - w, mean + w, where=where) for w in widths]
    (line,) = ax.plot(x, mean)
    vp.smooth(ax)
    assert all(holds(band, line, slack=2e-3) for band in bands)


def test_pieces_of_two_points_hold_their_mean(ax):
    x, y = [0, 0, 1, 1, 2, 3, 3, 4, 4], [1, 1.2, 4, 4.2, 3, 1, 1.2, 5, 5.2]
    sns.lineplot(x=x, y=y, errorbar="sd", ax=ax)
    assert len(vp.smooth(ax).artists) == 2
    assert holds(ax.collections[0], ax.lines[0])


def test_a_stack_reaches_its_peak_and_a_fan_chart_its_markers(ax):
    pd.DataFrame({"a": [0, 0, 100, 0, 0], "b": [10] * 5}).plot.area(ax=ax)
    vp.smooth(ax)
    tops = [np.vstack(drawn(artist))[:, 1].max() for artist in (*ax.lines, *ax.collections)]
    assert_allclose(tops, [100, 110, 100, 110], atol=1e-3)
    ax.clear()
    ax.fill_between(X, Y - 2, Y)
    ax.fill_between(X, Y, Y + 2)
    ax.plot(X, Y, gid="curve")
    vp.smooth(ax)
    assert deviation(ax, CURVE, T) < 0.1


@pytest.mark.parametrize("knots", ["through", "shape"])
@pytest.mark.parametrize("other", ["level", "line"])
@pytest.mark.parametrize("above", [True, False])
@pytest.mark.parametrize("scale", ["linear", "log"])
def test_lobes_end_where_the_curves_cross(ax, knots, other, above, scale):
    z, space = (
        2.9 + 0 * X if other == "level" else 0.8 * Y[::-1],
        "logy" if scale == "log" else "linear",
    )
    ax.plot(X, Y, "w", zorder=0)
    if other == "line":
        ax.plot(X, z, "w", zorder=0)
    ax.set_yscale(scale)
    ax.fill_between(X, Y, z, where=(z < Y) == above, interpolate=True, color="k", lw=0)
    vp.smooth(ax, knots)
    a, b = (vp.Curve(X, y, knots, space=space)(T) for y in (Y, z))
    assert_looks_like(ax, lambda: ax.fill_between(T, a, b, where=(a > b) == above, color="k", lw=0))


@pytest.mark.parametrize("kind", ["fill", "patch", "reversed", "image", "mesh"])
@pytest.mark.parametrize("xlim", [(-1, 8), (2.2, 3.1)])
@pytest.mark.sweep
def test_a_polygon_under_a_line(ax, kind, xlim):
    corners = np.array([(0, 0), *zip(X, Y, strict=True), (6, -1)])
    if kind in ("image", "mesh"):
        black = {"cmap": "gray", "vmin": 0, "vmax": 1}
        if kind == "image":
            clipped = ax.imshow([[0]], extent=(-1, 8, -2, 6), aspect="auto", **black)
        else:
            clipped = ax.pcolormesh([-1, 8], [-2, 6], [[0]], **black)
        clipped.set_clip_path(Polygon(corners, transform=ax.transData))
    elif kind == "fill":
        ax.fill(*corners.T, "k", lw=0)
    else:
        ax.add_patch(Polygon(corners[::-1] if kind == "reversed" else corners, color="k", lw=0))
    ax.plot(X, Y, "k")
    ax.set(xlim=xlim, ylim=(-2, 6))
    before, handle = pixels(ax.figure), vp.smooth(ax)
    smoothed = pixels(ax.figure)
    copy = pickle.loads(pickle.dumps(ax.figure))
    type(ax.figure.canvas)(copy)
    assert_array_equal(pixels(copy), smoothed)
    handle.remove()
    assert_array_equal(pixels(ax.figure), before)
    vp.smooth(ax)
    expected = np.r_[0, T, 6], np.r_[0, CURVE(T), -1]
    assert_looks_like(ax, lambda: (ax.fill(*expected, "k", lw=0), ax.plot(T, CURVE(T), "k")))


@pytest.mark.parametrize("last", [0, 2 * np.pi])
@pytest.mark.parametrize("fill_is_closed", [False, True])
@pytest.mark.sweep
def test_a_radar_chart_is_closed_and_smooth(last, fill_is_closed):
    ax, closed = (
        plt.figure().add_subplot(projection="polar"),
        (np.r_[ANGLES, last], np.r_[SCORES, 4.5]),
    )
    ax.plot(*closed, "k", gid="curve")
    ax.fill(*(closed if fill_is_closed else (ANGLES, SCORES)), "k", lw=0)
    assert len(vp.smooth().artists) == 2
    cycle, t = vp.Curve(ANGLES, SCORES, "through", period=2 * np.pi), np.linspace(0, 2 * np.pi, 999)
    assert deviation(ax, cycle, t, step=0.05) < 0.1
    assert_looks_like(ax, lambda: (ax.fill(t, cycle(t), "k", lw=0), ax.plot(t, cycle(t), "k")))


def test_a_band_tells_along_which_axis_its_line_runs(ax):
    z, temperature = np.array([0, 1, 3, 4, 8.0]), np.array([1, 5, 6, 12, 13.0])
    ax.plot(temperature, z, gid="curve")
    ax.fill_betweenx(z, 0, temperature)
    vp.smooth(ax)
    curve = vp.Curve(z, temperature, "through")
    assert deviation(ax, lambda t: np.c_[curve(t), t], np.linspace(0, 8, 999)) < 0.1


@pytest.mark.parametrize("knots", ["through", "midpoint"])
@pytest.mark.parametrize("part", [slice(2, 4), slice(1, 5), slice(6, 3, -1)])
@pytest.mark.parametrize("one_call", [True, False])
@pytest.mark.sweep
def test_a_highlight_lies_on_its_line(ax, knots, part, one_call):
    (highlight,), (line,) = ax.plot(X[part], Y[part], gid="curve"), ax.plot(X, Y)
    for target in [ax] if one_call else [line, highlight]:
        vp.smooth(target, knots)
    assert (
        deviation(ax, vp.Curve(X, Y, knots), np.linspace(X[part].min(), X[part].max(), 999)) < 0.1
    )


def test_a_highlight_and_a_fill_on_a_loop(ax):
    loop = np.array([[0, 2, 4, 3, 1], [0, 0.2, 1, 2, 1.8]])
    (line,), (highlight,), (polygon,) = ax.plot(*loop), ax.plot(*loop[:, 3:1:-1]), ax.fill(*loop)
    vp.smooth(ax, along="path")
    (whole,), (part,), (outline,) = map(drawn, (line, highlight, polygon))
    assert KDTree(whole).query(part)[0].max() < 2e-3
    assert KDTree(outline).query(whole)[0].max() < 2e-3


@pytest.mark.parametrize("kind", ["collection", "lines"])
def test_segments_that_join_are_one_curve_in_their_own_colours(ax, kind):
    segments = np.stack([np.c_[X, Y][:-1], np.c_[X, Y][1:]], axis=1)
    colors = [f"#0000{10 * n:02x}" for n in range(1, 8)]
    if kind == "collection":
        ax.add_collection(LineCollection(segments, colors=colors, linewidths=X + 2, gid="curve"))
    else:
        for segment, color, width in zip(segments, colors, X + 2, strict=False):
            ax.plot(*segment.T, color=color, lw=width, gid="curve")
    ax.set(xlim=(-1, 8), ylim=(0, 6))
    vp.smooth(ax)
    assert deviation(ax, CURVE, T) < 0.1
    runs = svg_runs(ax.figure)
    assert [(run.style["stroke"], run.style["stroke-width"]) for run in runs] == [
        (color, str(n + 2)) for n, color in enumerate(colors)
    ]
    assert_allclose([in_data(ax, [run])[-1, 0] for run in runs], X[1:], atol=1e-5)


def test_relations_follow_later_changes(ax):
    (line,), (part,) = ax.plot(X, Y), ax.plot(X[2:4], Y[2:4], gid="curve", zorder=1)
    vp.smooth(ax)
    ax.figure.canvas.draw()
    y, t = np.r_[0, 1, Y[2:4], 6, 7, 8, 9], np.linspace(2, 3, 999)
    line.set_ydata(y)
    assert deviation(ax, vp.Curve(X, y, "through"), t) < 0.1
    ax.set_yscale("symlog", linthresh=0.1)
    scale = ax.yaxis.get_transform()
    curve = vp.Curve(X, scale.transform(y), "through")
    assert deviation(ax, lambda t: scale.inverted().transform(curve(t)), t) < 0.1
    line.remove()
    assert [len(segment) for run in svg_runs(ax.figure) for segment in run.segments] == [2]
    assert part.axes is ax


def test_twins_and_insets():
    figure, (ax, beside) = plt.subplots(2)
    pd.DataFrame({"a": Y, "b": 9 * Y[::-1]}).plot(secondary_y="b", ax=ax)
    ax.inset_axes((0, 0, 0.5, 0.5)).inset_axes((0, 0, 0.5, 0.5)).plot(Y)
    beside.plot(Y)
    plt.sca(ax)
    assert [len(vp.smooth(target).artists) for target in (None, ax, figure)] == [3, 1, 4]


def test_what_is_left_straight_is_told_once(ax):
    (repeated,), (loop,) = (
        ax.plot([0, 1, 1, 2, 3], [0, 2, 3, 1, 2]),
        ax.plot([0, 2, 1, 3], [0, 1, 3, 0]),
    )
    (steps,) = ax.step(X, Y)
    with pytest.warns(
        vp.CurveWarning, match='x repeats.*repeated="jump".*repeated="mean".*1 more'
    ) as caught:
        handle = vp.smooth(ax)
    assert [warning.filename for warning in own_warnings(caught)] == [__file__]
    assert list(handle.skipped) == [repeated, loop, steps]
    assert 'along="path"' in handle.skipped[loop]
    with pytest.raises(ValueError, match='repeated="mean"'):
        vp.smooth(repeated)
    assert vp.smooth(repeated, repeated="mean").artists == [repeated]


SHAPES = {
    "diamond": ([0.6, 0.85, 1.1, 0.85], [0, 0.3, 0, -0.3]),
    "hexagon on a side": ([-2, -1, 1, 2, 1, -1], [0, 1, 1, 0, -1, -1]),
    "hexagon on a tip": ([1, 0, -1, -1, 0, 1], [1, 2, 1, -1, -2, -1]),
    "star": ([-3, -1, 0, 1, 3, 1, 0, -1], [0, 1, 3, 1, 0, -1, -3, -1]),
}


@pytest.mark.parametrize("name", SHAPES)
def test_shapes_and_staircases_stay_as_they_are_in_silence(ax, name):
    (shape,) = ax.fill(*SHAPES[name])
    (roc,) = ax.plot([0, 0, 1, 1, 2, 3, 3, 4], [0, 1, 1, 2, 2, 3, 4, 4])
    handle = vp.smooth(ax)
    assert (handle.artists, set(handle.skipped)) == ([], {shape, roc})


def test_a_fill_on_a_logit_axis_leaks_no_warning(ax):
    ax.set_yscale("logit")
    ax.plot(X, Y / 6)
    ax.fill_between(X, Y / 6)
    assert len(vp.smooth(ax).artists) == 2
    ax.figure.canvas.draw()
