"""`smooth` on lines, fills and the figures of other packages, and undoing it."""

import io
import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import seaborn as sns
import seaborn.objects as so
import xarray as xr
from matplotlib import patheffects
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from numpy.testing import assert_allclose, assert_array_equal
from support import (
    X,
    Y,
    dense,
    deviation,
    in_data,
    ink_distance,
    legend_texts,
    pixels,
    svg_runs,
)

import varplot as vp

# seaborn 0.13 calls pandas and matplotlib in ways that they have since deprecated.
pytestmark = [
    pytest.mark.filterwarnings("ignore::DeprecationWarning"),
    pytest.mark.filterwarnings("ignore::PendingDeprecationWarning"),
    pytest.mark.filterwarnings("ignore::FutureWarning"),
]
THROUGH, T = vp.Curve(X, Y, "through"), dense(X, 200)
LOOP = [0, 2, 4, 3, 1], [0, 0.2, 1, 2, 1.8]
RNG = np.random.default_rng(0)
TIDY = pd.DataFrame({"day": np.tile(X, 8), "diet": np.repeat(list("ab"), 40)})
TIDY["mass"] = np.tile(Y, 8) + 3 * (TIDY["diet"] == "b") + RNG.normal(0, 0.3, 80)


def controls(figure, artist):
    """The control points that the artist leaves in an SVG."""
    artist.set_gid("one")
    segments = [segment for run in svg_runs(figure, "one") for segment in run.segments]
    artist.set_gid(None)
    return segments


def is_curved(artist):
    return any(len(segment) == 4 for segment in controls(artist.figure, artist))


NO_CURVES = {
    "markers": lambda ax: ax.plot(X, Y, "o"),
    "two points": lambda ax: ax.plot([0, 1], [0, 1]),
    "steps": lambda ax: ax.step(X, Y),
    "steps by hand": lambda ax: ax.plot(np.repeat(X, 2)[1:], np.repeat(Y, 2)[:-1]),
    "filled steps": lambda ax: ax.fill_between(X, Y, step="mid"),
    "rules": lambda ax: (ax.axhline(1), ax.axvspan(1, 2), ax.axline((0, 0), slope=1)),
    "error bars": lambda ax: ax.errorbar(X, Y, 0.2, 0.1, fmt="o", capsize=3),
    "box plots": lambda ax: (ax.boxplot([Y, X]), ax.boxplot(Y, notch=True), sns.boxplot(Y, ax=ax)),
    "bars": lambda ax: (ax.bar(X, Y), ax.stem(X, Y), ax.broken_barh([(1, 2)], (0, 1))),
    "histograms": lambda ax: (
        ax.hist(Y, histtype="stepfilled"),
        sns.histplot(Y, element="step", ax=ax),
    ),
    "contours": lambda ax: (ax.contour(np.outer(X, Y)), ax.contourf(np.outer(X, Y))),
    "meshes": lambda ax: (ax.hexbin(X, Y, gridsize=4), ax.pcolor(np.outer(X, Y)), ax.quiver(X, Y)),
    "arrows": lambda ax: (ax.arrow(0, 0, 1, 1), ax.scatter(X, Y)),
    "our own": lambda ax: (vp.plot(X, Y, ax=ax), vp.fill_between(X, Y, ax=ax)),
    "3-D": lambda ax: ax.figure.add_subplot(projection="3d").plot(X, Y, Y),
    "nothing": lambda ax: (ax.plot([], []), ax.plot(X, X * np.nan), ax.fill_between([], [])),
}


def objects(*layers):
    plot = so.Plot(TIDY, x="day", y="mass", color="diet")
    for layer in layers:
        plot = plot.add(*layer)
    plot.on(plt.figure()).plot(pyplot=True)
    return plt.gcf()


LONG = {"data": TIDY, "x": "day", "y": "mass", "hue": "diet", "errorbar": "sd"}
CUBE = xr.DataArray(np.array([Y, Y[::-1]]), coords={"site": [1, 2], "day": X})
LIBRARIES = {
    "lineplot": (lambda: sns.lineplot(**LONG, marker="o"), 4),
    "relplot": (lambda: sns.relplot(**LONG, col="diet", kind="line", height=2), 4),
    "pointplot": (lambda: sns.pointplot(**LONG, capsize=0.2), 2),
    "Line and Band": (
        lambda: objects((so.Line(), so.Agg()), (so.Band(), so.Est(errorbar="sd"))),
        4,
    ),
    "Lines": (lambda: objects((so.Lines(), so.Agg())), 1),
    "Area": (lambda: objects((so.Area(), so.Agg(), so.Stack())), 2),
    "months": (lambda: pd.Series(Y, pd.date_range("2024", periods=10, freq="MS")).plot(), 1),
    "xarray": (lambda: CUBE.plot.line(x="day", col="site"), 2),
    "errorbar": (lambda: plt.errorbar(X, Y, 0.2, capsize=2), 1),
}


@pytest.mark.parametrize("knots", [None, "midpoint", "shape", "quadratic"])
def test_a_line_gets_the_beziers_of_plot(ax, knots):
    (line,) = ax.plot(X[::-1], Y[::-1])
    ours = vp.plot(X, Y, ax=ax, knots=knots or "through", color="k").line
    assert vp.smooth(ax, knots).artists == [line]
    assert_allclose(controls(ax.figure, line), controls(ax.figure, ours), atol=1e-5)


@pytest.mark.parametrize("when", ["before", "after"])
@pytest.mark.parametrize("scale", ["log", "symlog", "asinh"])
@pytest.mark.sweep
def test_it_follows_the_scales(ax, scale, when):
    ax.plot(X, Y, gid="curve")
    if when == "after":
        vp.smooth(ax)
        ax.figure.canvas.draw()
    ax.set(xscale="log", yscale=scale)
    if when == "before":
        vp.smooth(ax)
    scaled = ax.yaxis.get_transform()
    curve = vp.Curve(X, scaled.transform(Y), "through", space="logx")
    assert deviation(ax, lambda t: scaled.inverted().transform(curve(t)), T) < 0.1


def test_a_named_space_overrides_the_scales(ax):
    ax.loglog(X, Y, gid="curve")
    vp.smooth(ax, space="linear")
    assert deviation(ax, THROUGH, T) < 0.1


def test_profiles_gaps_and_polar_axes(ax):
    ax.plot(Y, X, gid="curve")
    vp.smooth(ax)
    assert deviation(ax, lambda t: np.c_[THROUGH(t), t], T) < 0.1
    ax.lines[0].set_data(np.where(X == 5, np.nan, X), Y)
    ax.set(xlim=(0, 12), ylim=(0, 4))
    assert deviation(ax, vp.Curve(X, np.where(X == 5, np.nan, Y), "through"), T) < 0.1
    polar = plt.figure().add_subplot(projection="polar")
    polar.plot(X / 2, Y, gid="curve")
    band = polar.fill_between(X / 2, Y, Y + 1)
    assert len(vp.smooth().artists) == 2
    assert deviation(polar, lambda t: THROUGH(2 * t), T / 2, step=0.05) < 0.1
    assert len(controls(polar.figure, band)) > 50


def test_a_zoom_into_a_long_line_is_the_whole_curve(ax):
    x, y = np.arange(5000.0), RNG.normal(size=5000)
    ax.plot(x, y, gid="curve")
    vp.smooth(ax, "shape")
    ax.set_xlim(2000.5, 2004.5)
    assert deviation(ax, vp.Curve(x, y, "shape"), np.linspace(1999, 2006, 999)) < 0.1


@pytest.mark.parametrize("kind", ["between", "betweenx", "polygon", "dates"])
def test_a_bands_edge_is_its_line(ax, kind):
    x = X.astype(int).astype("M8[D]") if kind == "dates" else X
    (line,) = ax.plot(Y, x) if kind == "betweenx" else ax.plot(x, Y)
    if kind == "polygon":
        (band,) = ax.fill(np.r_[X, X[::-1]], np.r_[Y, Y[::-1] + 1])
    else:
        band = (ax.fill_betweenx if kind == "betweenx" else ax.fill_between)(x, Y, Y + 1)
    assert set(vp.smooth(ax).artists) == {line, band}
    ends = np.array([segment[-1] for segment in controls(ax.figure, band)])
    for segment in controls(ax.figure, line):
        assert np.abs(ends - segment[-1]).max(axis=1).min() < 1e-4
    assert is_curved(band)


def test_a_smoothed_band_is_the_band_of_fill_between(ax):
    y = np.where(X == 5, np.nan, Y)
    ax.set(xlim=(0, 12), ylim=(0, 5))
    ours = vp.fill_between(X, y, y + 1, ax=ax, knots="through", color="k")
    expected = pixels(ax.figure)
    ours.remove()
    ax.fill_between(X, y, y + 1, color="k")
    vp.smooth(ax)
    assert np.abs(pixels(ax.figure) - expected).max() <= 2


@pytest.mark.parametrize("marker", ["o", "s", "$x$", "|", MarkerStyle("^", "left").rotated(deg=20)])
def test_markers_and_legends_keep_their_pixels(ax, marker):
    ax.plot(X, Y, marker=marker, lw=1e-6, ms=11, label="a")
    ax.legend(loc="upper left").legend_handles[0].set_linewidth(2)
    before = pixels(ax.figure)
    vp.smooth(ax)
    ax.legend(loc="upper left").legend_handles[0].set_linewidth(2)
    assert np.abs(pixels(ax.figure) - before).max() <= 1


def test_remove_restores_every_pixel_and_a_second_call_replaces_the_first(ax):
    halo = [patheffects.withStroke(linewidth=6, foreground="y")]
    (line,) = ax.plot(X, Y, "o--", path_effects=halo, gapcolor="r", label="a")
    ax.fill_between(X, Y - 1, Y + 1, alpha=0.3, hatch="/")
    ax.plot(*LOOP)
    before, limits = pixels(ax.figure), ax.axis()
    first = vp.smooth(ax, "midpoint", along="path", by_degree=True)
    with pytest.warns(vp.CurveWarning, match="left straight"):
        second = vp.smooth(ax)
    smoothed = pixels(ax.figure)
    assert not is_curved(ax.lines[1])
    assert (smoothed == (191, 191, 0)).all(axis=2).sum() > 1000
    assert (smoothed == (255, 0, 0)).all(axis=2).sum() > 50
    first.remove()
    assert_array_equal(pixels(ax.figure), smoothed)
    copy = pickle.loads(pickle.dumps(ax.figure))
    type(ax.figure.canvas)(copy)
    assert_array_equal(pixels(copy), smoothed)
    second.remove()
    assert_array_equal(pixels(ax.figure), before)
    assert (line.get_path_effects(), ax.axis()) == (halo, limits)


def test_the_artists_stay_alive(ax):
    (line,), band = ax.plot(X, X, gid="curve"), ax.fill_between(X, X)
    vp.smooth(ax)
    ax.figure.canvas.draw()
    line.set(ydata=Y, color="r")
    assert deviation(ax, THROUGH, T) < 0.1
    assert svg_runs(ax.figure)[0].style["stroke"] == "#ff0000"
    band.get_paths()[0].vertices[3, 1] += 1
    assert is_curved(band)
    other = ax.add_line(Line2D(X, Y + 5))
    other.update_from(line)
    other.set_gid("other")
    assert_allclose(in_data(ax, svg_runs(ax.figure, "other"))[:, 1].min(), 5.5, atol=1e-4)
    line.set_data(*LOOP)
    assert not is_curved(line)
    line.remove()
    assert not svg_runs(ax.figure)


def test_by_degree(ax):
    ax.plot(X, Y, gid="curve", label="a")
    handle = vp.smooth(ax, "midpoint", by_degree=True, degree_colors=["r", "lime", "b"])
    assert {run.style["stroke"] for run in svg_runs(ax.figure)} == {"#ff0000", "#00ff00", "#0000ff"}
    assert legend_texts(ax.legend()) == ["a", "linear", "quadratic", "cubic"]
    handle.remove()
    assert legend_texts(ax.legend()) == ["a"]


@pytest.mark.parametrize("along", [None, "path"])
@pytest.mark.parametrize("name", NO_CURVES)
@pytest.mark.sweep
def test_what_is_no_curve_is_left_alone(ax, name, along):
    NO_CURVES[name](ax)
    before = pixels(ax.figure)
    assert vp.smooth(ax.figure, along=along).artists == []
    assert_array_equal(pixels(ax.figure), before)


def test_loops_and_polygons_need_along_path(ax):
    (line,), (polygon,) = ax.plot(*LOOP, gid="curve"), ax.fill(*LOOP, "k")
    with pytest.warns(vp.CurveWarning, match='along="path"'):
        assert vp.smooth(ax).artists == []
    assert vp.smooth(ax, along="path").artists == [line, polygon]
    path = vp.PathCurve(*LOOP, "through")
    assert deviation(ax, path, dense(path.knots)) < 0.1
    line.remove()
    ax.set(xlim=(1, 3), ylim=(0.1, 1.9))
    ours, outline = pixels(ax.figure), vp.PathCurve(*LOOP, "through", closed=True)
    polygon.remove()
    ax.fill(*outline(dense(outline.knots)).T, "k")
    assert ink_distance(ours[..., 0], pixels(ax.figure)[..., 0]) < 1.5


@pytest.mark.parametrize(
    ("draw", "reason"),
    [
        (lambda ax: ax.plot(*LOOP), 'along="path"'),
        (lambda ax: ax.fill(*LOOP), 'along="path"'),
        (NO_CURVES["markers"], "markers alone"),
        (NO_CURVES["two points"], "three points"),
        (NO_CURVES["steps"], "steps"),
        (NO_CURVES["our own"], "smooth already"),
        (NO_CURVES["3-D"], "3-D"),
        (lambda ax: ax.bar(X, Y)[0], "neither a line nor a polygon"),
        (lambda ax: Line2D(X, Y), "not on an Axes"),
    ],
)
def test_a_named_artist_that_is_no_curve_is_an_error(ax, draw, reason):
    (good,) = ax.plot(X, Y)
    with pytest.raises(ValueError, match=reason):
        vp.smooth([good, draw(ax)])
    assert not good.get_path_effects()


def test_targets():
    figure, axes = plt.subplots(2, 2)
    lines = [ax.plot(X, Y)[0] for ax in axes.flat]
    assert vp.smooth(figure).artists == vp.smooth(axes).artists == lines
    assert vp.smooth().artists == lines[-1:]
    assert vp.smooth([axes[0, 0], lines[1]]).artists == lines[:2]
    for wrong in ("ax", X, 3, TIDY, so.Plot()):
        with pytest.raises(TypeError, match="target must be"):
            vp.smooth(wrong)
    with pytest.raises(ValueError, match="must name a rule"):
        vp.smooth(knots=[1, 2])


@pytest.mark.parametrize("name", LIBRARIES)
@pytest.mark.sweep
def test_figures_of_other_libraries(name):
    draw, count = LIBRARIES[name]
    target = draw()
    before = pixels(plt.gcf())
    handle = vp.smooth(target)
    assert len(handle.artists) == count
    assert all(map(is_curved, handle.artists))
    handle.remove()
    assert_array_equal(pixels(plt.gcf()), before)


def test_a_seaborn_area_is_not_clipped_by_its_old_outline():
    ax = plt.figure().add_subplot()
    so.Plot(x=X, y=Y).add(so.Area(color="k", alpha=1, edgewidth=0)).on(ax).plot()
    vp.smooth(ax)
    ax.set(xlim=(0, 12), ylim=(0, 4))
    ours = pixels(ax.figure)
    ax.patches[0].remove()
    ax.fill_between(T, THROUGH(T), color="k", lw=0)
    assert ink_distance(ours[..., 0], pixels(ax.figure)[..., 0]) < 1.5


def test_a_redraw_builds_nothing_until_the_scale_changes(ax):
    (line,) = ax.plot(X, Y + 1)
    vp.smooth(ax)
    (effect,) = line.get_path_effects()
    ax.figure.canvas.draw()
    (before,) = effect.source.results(effect)
    ax.figure.canvas.draw()
    assert effect.source.results(effect)[0] is before
    ax.set_yscale("log")
    assert effect.source.results(effect)[0] is not before


@pytest.mark.parametrize("by_degree", [False, True])
def test_a_figure_needs_no_varplot_once_all_smoothing_is_removed(by_degree):
    figure, axes = plt.subplots(2)
    for ax in axes:
        ax.plot(X, Y, label="a")
    first, second = (vp.smooth(ax, by_degree=by_degree) for ax in axes)
    axes[0].legend()
    figure.canvas.draw()
    first.remove()
    assert figure.artists
    second.remove()
    assert not figure.artists
    assert b"varplot" not in pickle.dumps(figure)


@pytest.mark.parametrize("kind", ["line", "collection"])
def test_blitting_follows_new_data_after_a_draw_that_raised(ax, kind):
    if kind == "line":
        (artist,) = ax.plot(X, Y)
    else:
        artist = ax.add_collection(LineCollection([np.c_[X, Y], np.c_[X, Y / 2]]))
    ax.set(xlim=(0, 12), ylim=(0, 4))
    vp.smooth(ax)
    bad = ax.text(1, 1, r"$\oops$", zorder=9)
    with pytest.raises(ValueError, match="oops"):
        ax.figure.canvas.draw()
    bad.remove()
    if kind == "line":
        artist.set_ydata(Y[::-1])
    else:
        artist.set_segments([np.c_[X, Y], np.c_[X, Y[::-1]]])

    def blitted():
        ax.figure.canvas.get_renderer().clear()
        ax.draw_artist(artist)
        return np.array(ax.figure.canvas.buffer_rgba())

    at_once = blitted()
    ax.figure.canvas.draw()
    assert_array_equal(at_once, blitted())


def test_smoothed_markers_are_stored_once_in_a_pdf(ax):
    ax.plot(np.random.default_rng(0).normal(size=600).cumsum(), "o-")
    before = io.BytesIO()
    ax.figure.savefig(before, format="pdf")
    vp.smooth(ax)
    ax.figure.savefig(after := io.BytesIO(), format="pdf")
    assert after.getvalue().count(b"/Subtype /Form") == before.getvalue().count(b"/Subtype /Form")
    assert after.tell() < 2 * before.tell()
