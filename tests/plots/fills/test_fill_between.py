"""`fill_between`: bands and areas."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq
from scipy.spatial import KDTree
from support import (
    X,
    Y,
    dense,
    heights,
    hermite,
    in_data,
    midpoints,
    own_warnings,
    pixels,
    saved,
    svg_runs,
    true_points,
)

import varplot as vp

LOWER, UPPER = (hermite(X, y, midpoints(X)) for y in (Y, 1.5 * Y + 1))
T = np.linspace(1, 11, 1001)
CROSSING = [0, 1, 2, 3, 8, 9], [1, 1, 1, 1, 1, 9], [1, 1, 1, 1, 1, 15]


def misses(ax, *functions, gid="curve", t=T):
    """How far, in points, the saved outline is from following all of these inside the Axes."""
    outline = KDTree(np.vstack([run.points() for run in svg_runs(ax.figure, gid)]))
    low, high = ax.bbox.get_points() * 72 / ax.figure.dpi
    truth = np.vstack([true_points(ax, function, t) for function in functions])
    return outline.query(truth[((truth > low) & (truth < high)).all(axis=1)])[0].max()


def spans(ax):
    ends = [in_data(ax, [run])[:, 0] for run in svg_runs(ax.figure)]
    return [[round(x.min(), 5), round(x.max(), 5)] for x in ends]


def test_edges_are_the_lines_own_beziers(ax):
    vp.fill_between(X, Y, 1.5 * Y + 1, ax=ax, gid="curve")
    vp.plot(X, Y, ax=ax, color="k", gid="line")
    (band,), (line,) = svg_runs(ax.figure), svg_runs(ax.figure, "line")
    assert_array_equal(band.segments[:8], line.segments)
    assert sum(len(segment) == 4 for segment in band.segments) == 16


@pytest.mark.parametrize(
    "view",
    [
        {},
        {"xscale": "log", "yscale": "log"},
        {"xlim": (9, 2), "ylim": (1.2, 2.8)},
        {"xlim": (6.1, 6.1 + 1e-7), "ylim": LOWER(6.1) + np.array([-1e-8, 1e-7])},
        {"ylim": (1.4, 1.4 + 1e-9), "yscale": "log"},
        {"projection": "polar"},
        {"projection": "polar", "ylim": (1, 2.8)},
    ],
)
@pytest.mark.sweep
def test_the_right_pixels_are_filled(view):
    view, figure = dict(view), Figure(figsize=(4, 4))
    FigureCanvasAgg(figure)
    ax = figure.add_subplot(projection=view.pop("projection", None))
    turn = 0.5 if ax.name == "polar" else 1
    vp.fill_between(X * turn, Y, 1.5 * Y + 1, ax=ax, color="k", lw=0, gid="curve")
    ax.set(**view)
    ax.set_axis_off()
    image = pixels(figure)[::-1, :, 0]
    rows, columns = np.mgrid[:400, :400]
    screen = np.c_[columns.ravel(), rows.ravel()] + 0.5
    x, y = ax.transData.inverted().transform(screen).T
    inside = ((y > LOWER(x / turn)) & (y < UPPER(x / turn))).reshape(400, 400)
    seen = ax.patch.contains_points(screen, radius=0).reshape(400, 400)
    assert inside[seen].sum() > 3000
    assert ((image < 128) != inside)[seen].sum() < 0.01 * inside[seen].sum()
    if ax.name != "polar" or not view:
        assert misses(ax, lambda t: LOWER(t / turn), lambda t: UPPER(t / turn), t=T * turn) < 0.1


@pytest.mark.parametrize("space", ["linear", "logy"])
@pytest.mark.parametrize("zero", [0, np.zeros(10), np.r_[-1, np.zeros(9)]])
@pytest.mark.sweep
def test_a_fill_reaches_down_to_zero_on_a_log_axis(ax, space, zero):
    vp.fill_between(X, Y, zero, ax=ax, space=space, color="k")
    ax.set(yscale="log", xlim=(1, 11), ylim=(1e-30, 10))
    column, row = ax.transData.transform([(t, 1e-29) for t in T[9:-9]]).astype(int).T
    assert pixels(ax.figure)[::-1][row, column].max() == 0


def test_every_kind_of_edge(ax):
    spline, curve = CubicSpline(X, Y + 3), vp.Curve(X, Y, space="loglog")
    vp.fill_between(X, curve, spline, ax=ax, gid="curve")
    vp.fill_betweenx("t", "v", 12, data={"t": X, "v": Y + 5}, ax=ax, gid="upright")
    assert misses(ax, curve, spline) < 0.1
    assert (
        misses(ax, lambda t: np.c_[LOWER(t) + 5, t], lambda t: np.c_[0 * t + 12, t], gid="upright")
        < 0.1
    )


@pytest.mark.parametrize("options", [{"knots": "through"}, {"space": "loglog"}, {"period": 12}])
def test_an_edge_follows_the_options_of_the_line(ax, options):
    vp.fill_between(X, Y, ax=ax, gid="curve", **options)
    t = T * 1.2 - 0.2 if "period" in options else T
    assert misses(ax, vp.Curve(X, Y, **options), t=t) < 0.1
    assert spans(ax) == [[1, t[-1].round(9)]]


def test_where_gaps_and_dates_give_matplotlibs_regions(ax):
    days, y = X.astype(int).astype("M8[D]")[::-1], np.ma.masked_where(X == 3, Y)
    where = X - 8  # Any number but zero is true.
    band = vp.fill_between(days, y, 9, where=where, ax=ax, gid="curve")
    assert "Date" in type(ax.xaxis.get_major_locator()).__name__
    plain = [p.vertices[:, 0] for p in ax.fill_between(days, y, 9, where=where).get_paths()]
    assert spans(ax) == sorted([x.min(), x.max()] for x in plain)
    assert len(band.get_paths()) == 3


@pytest.mark.parametrize("space", ["linear", "logy"])
@pytest.mark.parametrize("sign", [1, -1])
def test_interpolate_ends_at_the_true_crossings(ax, space, sign):
    # At 1.85 the data cross around x = 4, and the curve, which rounds that corner, does not.
    curve, level = vp.Curve(X, Y, space=space), 1.85
    vp.fill_between(
        X, Y, level, sign * (Y - level) > 0, ax=ax, interpolate=True, space=space, gid="curve"
    )
    changes = np.flatnonzero(np.diff(curve(T) > level))
    roots = [brentq(lambda t: curve(t) - level, T[i], T[i + 1]) for i in changes]
    bounds = np.r_[1, roots, 11]
    assert_allclose(spans(ax), np.c_[bounds[:-1], bounds[1:]][sign > 0 :: 2], atol=2e-5)


def test_a_crossing_on_a_knot(ax):
    y = np.array([-1, -1, -1, 1, 1, 1])
    vp.fill_between(range(6), y, where=y > 0, interpolate=True, ax=ax, gid="curve")
    assert spans(ax) == [[2.5, 5]]


def test_crossing_edges_warn_and_a_tolerance_shares_its_knots(ax):
    with pytest.warns(vp.CurveWarning, match='knots="shape"') as caught:
        vp.fill_between(*CROSSING, ax=ax)
    assert [warning.filename for warning in own_warnings(caught)] == [__file__]
    band = vp.fill_between(*CROSSING, ax=ax, knots="shape", tolerance=0.2)
    t = np.linspace(0, 9, 9001)
    lower, upper = heights(band, t)
    assert (upper >= lower - 1e-12).all()
    assert np.abs(upper - np.interp(t, CROSSING[0], CROSSING[2])).max() <= 0.2


def test_behaves_as_matplotlibs_fill(ax):
    style = {"alpha": 0.6, "hatch": "//", "ec": "k", "lw": 2, "label": "band", "zorder": 3}
    images = []
    for fill in (ax.fill_between, lambda *data, **more: vp.fill_between(*data, ax=ax, **more)):
        ax.clear()
        ax.plot([0, 3], [0, 1])
        first = fill([0, 3], [5, 5])
        fill([0, 1, 2], [0.1, 1.1, 2.1], [2, 2.5, 3], snap=False, **style)
        first.remove()
        ax.legend(loc="upper right")
        images.append(pixels(ax.figure))
    assert (np.abs(images[0] - images[1]) > 160).mean() < 1e-3


def test_limits_updating_and_pickling(ax):
    x, y = np.array([0, 1, 1.1, 10, 11]), np.array([0, 0, 1, 1, 1])
    band = vp.fill_between(x, y, y - 1, ax=ax, knots="midpoint", gid="curve")
    assert ax.dataLim.y1 == pytest.approx(hermite(x, y, midpoints(x))(dense(x, 9999)).max())
    with pytest.raises(ValueError, match="same length"):
        band.set_data(X, y)
    band.set_data(X, Y, 1.5 * Y + 1)
    assert misses(ax, LOWER, UPPER) < 0.1
    assert saved(pickle.loads(pickle.dumps(ax.figure)), "rgba") == saved(ax.figure, "rgba")


def test_a_long_band_is_small_and_true(ax):
    x, y = np.arange(100_000.0), np.random.default_rng(0).normal(size=100_000).cumsum()
    ax.figure.set_size_inches(3, 1)
    vp.fill_between(x, y, y + 30, ax=ax, gid="curve")
    assert len(saved(ax.figure, "pdf")) < 100_000
    assert misses(ax, hermite(x, y, midpoints(x)), t=dense(x, 3)) < 0.1


@pytest.mark.parametrize("data", [([], []), ([1], [1]), (X, Y * np.nan), (X, Y, 0, X < 0)])
def test_nothing_to_fill(ax, data):
    band = vp.fill_between(*data, ax=ax, gid="curve")
    assert (len(band.get_paths()), svg_runs(ax.figure)) == (0, [])


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        (vp.fill_between, {"y2": [1, 2]}, "y2 has 2"),
        (vp.fill_between, {"where": [True]}, "where"),
        (vp.fill_between, {"color": "blurple"}, "blurple"),
        (vp.fill_between, {"step": "mid"}, "step"),
        (vp.fill_between, {"y2": vp.PathCurve(X, Y)}, "path"),
        (vp.fill_betweenx, {"knots": "best"}, "knots"),
        (vp.stackplot, {"baseline": "top"}, "baseline"),
        (vp.stackplot, {"colors": ["blurple"]}, "blurple"),
    ],
)
def test_bad_input_touches_nothing(ax, function, options, message):
    for target in (ax, None):
        with pytest.raises(ValueError, match=message):
            function(list("abc"), [1, 2, 1], ax=target, **options)
    assert (len(ax.collections), ax.xaxis.have_units(), plt.get_fignums()) == (0, False, [])


@pytest.mark.parametrize("kind", ["log", "polar"])
def test_limits_on_axes_that_are_not_affine(kind):
    ax = Figure().add_subplot(**{"projection": "polar"} if kind == "polar" else {"yscale": "log"})
    vp.fill_between(X / 2, Y, 1.5 * Y + 1, ax=ax)
    assert_allclose(ax.dataLim.get_points(), [[0.5, 0.5], [5.5, 5.5]])
    assert ax.get_ylim()[1] > 5.5


def test_a_loop_is_not_sorted_in_silence(ax):
    with pytest.warns(vp.CurveWarning, match="fill each branch"):
        vp.fill_between([0, 2, 4, 3, 1], [0, 0, 1, 2, 2], ax=ax, knots="shape")


@pytest.mark.parametrize("scales_first", [True, False])
def test_log_axes_show_every_positive_point_of_a_fill_that_starts_at_zero(ax, scales_first):
    if scales_first:
        ax.loglog()
    vp.fill_between([0, 1, 2, 4, 7], [0, 0.1, 3, 5, 4], ax=ax, knots="shape", space="linear")
    ax.loglog()
    assert 1e-3 < ax.get_xlim()[0] < 1
    assert 1e-6 < ax.get_ylim()[0] < 0.1


@pytest.mark.parametrize("call", ["cycle first", "level first", "positions"])
def test_a_cycle_repeats_over_the_range_of_the_fill(ax, call):
    cycle = vp.Curve([0, 6, 12, 18], [0, 1, 2, 1], "through", period=24)
    level = vp.Curve([0, 72], [1, 1])
    arguments = {
        "cycle first": (cycle, level, "above"),
        "level first": (level, cycle, "below"),
        "positions": ([0, 72], cycle, 1, "above"),
    }
    paths = vp.fill_between(*arguments[call], ax=ax).get_paths()
    ends = [path.get_extents().intervalx for path in paths]
    assert_allclose(np.ravel(ends), [6, 18, 30, 42, 54, 66])


def test_a_colour_for_each_region(ax):
    band = vp.fill_between(X, Y, where=(X != 4) & (X != 9), ax=ax, fc=["r", "g", "b"], gid="curve")
    ax.set_xlim(6, 12)
    assert [run.style["fill"] for run in svg_runs(ax.figure)] == ["#008000", "#0000ff"]
    for method in (band.set_verts, band.set_paths):
        with pytest.raises(TypeError, match="set_data"):
            method([[(0, 0), (1, 1), (1, 0)]])
