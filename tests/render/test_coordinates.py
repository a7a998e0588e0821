"""Log space, profiles, cycles and paths, as they are saved."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from scipy import interpolate
from support import (
    X,
    Y,
    click,
    continued,
    dense,
    deviation,
    hermite,
    ink_distance,
    legend_texts,
    marker_counts,
    midpoints,
    pixels,
    saved,
    svg_runs,
)

import varplot as vp

BARE = {"show_data": False, "show_knots": False, "gid": "curve"}
T = np.linspace(1, 11, 2001)
LOG = hermite(np.log(X), np.log(Y), midpoints(np.log(X)))
LOOP = np.array([1, 3, 5, 4.5, 2, 2.5, 4]), np.array([1, 0.5, 2, 3, 3.5, 2, 0.7])
STEPS = np.array([0, 1, 2.5, 3, 4, 6, 7])


def in_log(t):
    return np.exp(LOG(np.clip(np.log(t), *LOG.x[[0, -1]])))


def path(t):
    return np.column_stack([hermite(STEPS, v, midpoints(STEPS))(t) for v in LOOP])


def kinds(ax):
    return [len(segment) for run in svg_runs(ax.figure) for segment in run.segments]


def plot_path(ax, **options):
    return vp.plot(*LOOP, ax=ax, along="path", t=STEPS, knots="midpoint", **BARE | options)


def polar_picture(degrees, r, **options):
    ax = plt.figure().add_subplot(projection="polar")
    drawn = vp.plot(np.radians(degrees), r, ax=ax, color="k", show_knots=False, **options)
    ax.set_ylim(0, 4)
    return drawn.curve, pixels(ax.figure)


@pytest.mark.parametrize("base", [10, 2])
def test_on_matching_axes_a_segment_is_one_bezier(ax, base):
    vp.loglog(X, Y, ax=ax, **BARE)
    ax.set_xscale("log", base=base)
    assert kinds(ax) == [4] * 8
    assert deviation(ax, in_log, T) < 0.03


@pytest.mark.parametrize("scales", [("linear", "linear"), ("log", "linear"), ("symlog", "log")])
def test_log_space_on_other_axes(ax, scales):
    vp.plot(X, Y, ax=ax, space="loglog", **BARE)
    ax.set(xscale=scales[0], yscale=scales[1], xlim=(0.5 if scales[0] == "log" else -1, 12))
    assert deviation(ax, in_log, T) < 0.1


@pytest.mark.parametrize("nu", [1, 2])
def test_true_derivatives_in_log_space(ax, nu):
    drawn = vp.plot(X, Y, ax=ax, space="loglog", nu=nu, **BARE)
    assert deviation(ax, lambda t: drawn.curve(t, nu), T) < 0.1
    power_law = vp.plot(X, X**3, ax=ax, space="loglog", nu=nu)
    assert_allclose(power_law.data_markers.get_ydata(), 3 * nu * X ** (3 - nu))


@pytest.mark.parametrize(
    ("function", "scales"), [(vp.semilogx, ("log", "linear")), (vp.semilogy, ("linear", "log"))]
)
@pytest.mark.parametrize("along", ["x", "y", "path"])
def test_space_names_the_axes_of_the_figure(ax, function, scales, along):
    x, y = (np.exp(X) if scale == "log" else X for scale in scales)
    function(x, y, ax=ax, along=along, **BARE)
    assert (ax.get_xscale(), ax.get_yscale()) == scales
    points = np.vstack([run.points(1) for run in svg_runs(ax.figure)])
    assert np.polyfit(*points.T, 1, full=True)[1] < 1e-6


def test_studies_in_log_space():
    x = 10.0 ** np.arange(5)
    methods = {"a": "midpoint", "b": "pchip", "c": vp.Curve(x, x**-2, space="loglog")}
    options = {"truth": lambda t: t**-2, "rows": ["residual", "first"], "zoom": (2, 30)}
    result = vp.compare(x, x**-2, methods, space="loglog", **options)
    assert max(result.metrics[label]["max_error"] for label in methods) < 1e-10
    assert [ax.get_yscale() for ax in result.axes[:, 0]] == ["log", "linear", "linear"]
    linear = vp.compare(X, Y, {"a": vp.Curve(X, Y, space="loglog")}, truth=in_log)
    assert linear.metrics["a"]["max_error"] < 1e-9
    axes = vp.plot_derivatives(vp.Curve(x, x**-2), (lambda t: t**-2,), space="loglog")
    assert [(ax.get_xscale(), ax.get_yscale()) for ax in axes[:2]] == [
        ("log",) * 2,
        ("log", "linear"),
    ]
    assert_allclose(axes[1].dataLim.y0, -2)


@pytest.mark.parametrize("size", [10, 30_000])
@pytest.mark.parametrize("scale", ["linear", "log"])
@pytest.mark.sweep
def test_a_profile(ax, size, scale):
    depth, values = (
        np.arange(1.0, size + 1),
        9 + np.random.default_rng(0).normal(size=size).cumsum() / 50,
    )
    ax.figure.set_size_inches(1, 3)
    vp.plot(values, depth, ax=ax, along="y", **BARE)
    ax.set(xscale=scale, ylim=(size, 2))
    reference = hermite(depth, values, midpoints(depth))
    assert deviation(ax, lambda t: np.c_[reference(t), t], dense(depth, 7), step=0.03) < 0.1


def test_a_profile_has_every_option(ax):
    drawn = vp.plot(np.r_[Y, Y + 1], np.r_[X, X], ax=ax, along="y", repeated="mean", gid="c")
    assert marker_counts(ax) == [20, 9]
    drawn.set_knots(X[:-1] + 0.25)
    assert_array_equal(drawn.knot_markers.get_ydata(), X[:-1] + 0.25)
    slope = vp.plot(2 * X, X, ax=ax, along="y", nu=1, picker=True)
    assert click(ax, 2, 7.1) == [(slope.line, [5])]
    with pytest.raises(ValueError, match="repeated y"):
        vp.plot(X, Y, ax=ax, along="y")


@pytest.mark.parametrize("projection", [None, "polar"])
def test_a_cycle_is_drawn_over_one_period(projection):
    ax, x = Figure(figsize=(3, 3)).add_subplot(projection=projection), X / 2
    vp.plot(x, Y, ax=ax, period=2 * np.pi, knots="midpoint", **BARE)
    many = continued(x, Y, 2 * np.pi)
    t = np.linspace(0.5, 0.5 + 2 * np.pi, 999)
    assert deviation(ax, hermite(*many, midpoints(many[0])), t) < 0.1
    assert_allclose(ax.dataLim.intervalx, t[[0, -1]])


@pytest.mark.parametrize("kind", ["linear", "log", "polar", "window"])
def test_a_path(kind):
    ax = Figure(figsize=(3, 3)).add_subplot(projection="polar" if kind == "polar" else None)
    plot_path(ax)
    if kind in ("log", "window"):
        ax.set(
            **{"xscale": "log", "yscale": "log"}
            if kind == "log"
            else {"xlim": (4, 2.4), "ylim": (1, 3.1)}
        )
    assert deviation(ax, path, dense(STEPS)) < 0.1
    if kind == "linear":
        assert kinds(ax) == [4] * 5
        points = path(dense(STEPS, 9999))
        assert_allclose(ax.dataLim.get_points(), [points.min(0), points.max(0)], atol=1e-7)


@pytest.mark.parametrize("scale", ["linear", "log"])
@pytest.mark.parametrize("what", ["path", "profile", "log space"])
@pytest.mark.sweep
def test_a_deep_dashed_zoom_is_right_and_small(ax, scale, what):
    if what == "path":
        plot_path(ax, ls="--")
    else:
        vp.plot(
            *((Y, X) if what == "profile" else (X, Y)),
            ax=ax,
            ls="--",
            space="loglog",
            along="xy"[what == "profile"],
            **BARE,
        )
    function = {"path": lambda t: path(t / 2), "profile": lambda t: np.c_[in_log(t), t]}.get(
        what, lambda t: np.c_[t, in_log(t)]
    )
    ((x, y),) = function(np.array([6.1]))
    ax.set(xscale=scale, yscale=scale, xlim=(x - 2e-8, x + 2e-8), ylim=(y - 2e-8, y + 2e-8))
    assert deviation(ax, function, T) < 0.1
    assert sum(run.length() for run in svg_runs(ax.figure)) < 1200


@pytest.mark.parametrize("view", [{}, {"xlim": (1000, 1040)}, {"xscale": "log"}])
@pytest.mark.parametrize("shape", ["walk", "loop"])
@pytest.mark.sweep
def test_a_long_path_stays_within_a_tenth_of_a_point(ax, shape, view):
    t = np.arange(20_000.0)
    x, y = 1000 + np.random.default_rng(0).normal(size=(2, t.size)).cumsum(axis=1)
    if shape == "loop":
        x, y = 1000 + 900 * np.cos(t / 300), np.sin(t / 300) * (1 + t / 9999)
    ax.figure.set_size_inches(2, 1.5)
    vp.plot(x, y, ax=ax, along="path", t=t, knots="midpoint", **BARE)
    ax.set(**view)
    curves = [hermite(t, values, midpoints(t)) for values in (x, y)]
    assert deviation(ax, lambda s: np.column_stack([c(s) for c in curves]), dense(t, 5), 0.04) < 0.1


def test_a_scribble_does_not_overflow_agg(ax):
    vp.plot(*np.random.default_rng(0).random((2, 30_000)), ax=ax, along="path", lw=0.2)
    assert saved(ax.figure, "png", dpi=300).startswith(b"\x89PNG")


def test_a_path_is_picked_listed_and_updated(ax):
    drawn = vp.plot(*LOOP, ax=ax, along="path", closed=True, picker=True, gid="c")
    assert legend_texts(ax.legend())[-3:] == ["cubic", "data", "knots"]
    assert click(ax, *drawn.curve(drawn.curve.t[4])) == [(drawn.line, [4])]
    assert marker_counts(ax) == [7, drawn.curve.knots.size - 1]
    drawn.set_data(*LOOP[::-1], knots="through")
    updated = pixels(ax.figure)
    drawn.remove()
    ready = vp.PathCurve(*LOOP[::-1], "through", closed=True)
    assert vp.plot(ready, ax=ax, scalex=False, scaley=False).curve is ready
    assert_array_equal(pixels(ax.figure), updated)


@pytest.mark.parametrize("name", ["splprep", "its pair", "make_splprep", "CubicSpline"])
@pytest.mark.sweep
def test_splines_of_two_components_are_paths(ax, name):
    pair = interpolate.splprep(LOOP, u=STEPS, s=0)
    if not hasattr(interpolate, name) and name != "its pair":
        pytest.skip("this SciPy is older than the function")
    spline = {
        "splprep": lambda: pair[0],
        "its pair": lambda: pair,
        "make_splprep": lambda: interpolate.make_splprep(LOOP, u=STEPS)[0],
        "CubicSpline": lambda: interpolate.CubicSpline(STEPS, np.transpose(LOOP)),
    }[name]()
    vp.plot(spline, ax=ax, gid="curve")
    assert deviation(ax, lambda t: np.transpose(interpolate.splev(t, pair[0])), dense(STEPS)) < 0.1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"along": "z"}, "along must be"),
        ({"closed": True}, 'closed.*along="path"'),
        ({"t": X, "along": "y"}, 't makes no sense.*along="path"'),
        ({"along": "path", "period": 20}, "period.*closed=True"),
        ({"along": "path", "tolerance": 1}, "tolerance"),
        ({"along": "path", "nu": 1}, "nu"),
        ({"along": "path", "repeated": "mean"}, "repeated"),
    ],
)
def test_options_that_do_not_fit_together(ax, options, message):
    with pytest.raises(ValueError, match=message):
        vp.plot(X, Y, ax=ax, **options)
    assert not ax.lines


@pytest.mark.parametrize("gap", [False, True])
def test_a_roc_curve_stays_monotone(gap):
    x, y = [0, 0, 0.2, 0.2, 1], [0, 0.6, 0.6, 1, 1]
    if gap:
        x, y = [*x, np.nan, 0, 1, 0], [*y, np.nan, 0, 1, 2]
    path = vp.PathCurve(x, y, "through")
    points = path(np.linspace(0, path.t[4], 500))
    assert (np.diff(points, axis=0) > -1e-15).all()
    np.testing.assert_allclose(points[[0, -1]], [[0, 0], [1, 1]])


def test_a_polar_path_takes_the_short_way():
    path, wrapped = polar_picture([330, 350, 10, 30], [1, 2, 3, 2], along="path")
    assert (
        np.abs(wrapped - polar_picture([-30, -10, 10, 30], [1, 2, 3, 2], along="path")[1]).max() < 9
    )
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(path))(path.knots), path(path.knots))


@pytest.mark.parametrize("knots", ["shape", "through"])
@pytest.mark.parametrize(
    ("count", "options"),
    [(5, {"period": 2 * np.pi}), (5, {"along": "path"}), (4, {"along": "path", "closed": True})],
)
@pytest.mark.sweep
def test_a_radar_closes_into_a_loop(count, options, knots):
    circle = polar_picture([0, 90, 180, 270], [3] * 4, period=2 * np.pi)[1]
    radar = polar_picture([0, 90, 180, 270, 0][:count], [3] * count, knots=knots, **options)[1]
    assert ink_distance(radar[..., 0], circle[..., 0]) < 1.5


def test_angles_beyond_one_turn_are_not_unwrapped():
    ax = plt.figure().add_subplot(projection="polar")
    angles = np.radians([0, 200, 400, 600])
    path = vp.plot(angles, [1, 2, 3, 4], ax=ax, along="path", knots="through").curve
    assert_allclose(path(path.t)[:, 0], angles)
