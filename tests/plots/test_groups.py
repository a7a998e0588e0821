"""Series on one x are built together, and each is the curve that it would be alone."""

import importlib.util
import io
import pickle
import re
import subprocess
import sys

import matplotlib.pyplot as plt
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D, Bbox
from numpy.testing import assert_allclose, assert_array_equal
from support import ROOT, X, Y, click, dense, deviation, grids, marker_counts, pixels, svg_runs

import varplot as vp
from varplot.cli.main import main

RULES = ["midpoint", "shape", "quadratic", "through"]
NO_X = np.array([0, 1, 2, np.nan, 5, 6, 7]), np.array([1, 2, 3, np.nan, 6, 7, 8])
OPTIONS = [{}, {"space": "loglog"}, {"max_gap": 300.0}, {"period": 30_000.0}]


@given(grids(), st.sampled_from(RULES), st.sampled_from(OPTIONS), st.sampled_from([0, 0.2]))
def test_a_column_is_the_curve_of_its_own_data(grid, knots, options, missing):
    x, rng = grid
    table = np.where(rng.random((x.size, 5)) < missing, np.nan, rng.uniform(1, 9, (x.size, 5)))
    drawn = vp.plot(x, table, ax=Figure().add_subplot(), knots=knots, **options)
    for column, (y, one) in enumerate(zip(table.T, drawn, strict=True)):
        alone = vp.Curve(x, y, knots, **options)
        assert_array_equal(one.curve.knots, alone.knots, err_msg=f"column {column}")
        assert_array_equal(one.curve.degrees, alone.degrees)
        assert_array_equal(one.curve(dense(x, 5)), alone(dense(x, 5)))


@pytest.mark.parametrize("by_degree", [False, True])
def test_a_table_has_the_pixels_of_a_call_each(by_degree):
    rng = np.random.default_rng(0)
    x, table = np.cumsum(rng.uniform(0.1, 1.9, 50)), rng.normal(size=(50, 12)).cumsum(axis=0)
    table[:, 3] += 400  # Far out of view.
    table[20:25, 5] = np.nan
    style = {"knots": "midpoint", "color": "k", "alpha": 0.5, "by_degree": by_degree}
    style |= {"show_knots": False, "linestyle": "-", "show_data": False}
    images = []
    for columns in ([table], table.T):
        ax = plt.figure().add_subplot(xlim=(0, 55), ylim=(-15, 15))
        for y in columns:
            vp.plot(x, y, ax=ax, **style)
        ax.lines[7].set_transform(Affine2D().translate(0, 2) + ax.transData)
        images.append(pixels(ax.figure))
    assert_array_equal(*images)


def test_markers_appear_on_zooming_in_with_the_style_of_the_call(ax):
    x = np.arange(200.0)
    with plt.rc_context({"lines.markersize": 10}):
        drawn = vp.plot(x, np.sin(x / 9), ax=ax, gid="c")
    assert marker_counts(ax) == [0, 0]
    ax.set_xlim(9.2, 14.2)
    assert marker_counts(ax) == [5, 5]
    assert drawn.data_markers.get_markersize() == pytest.approx(9.2)


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("value", [np.nan, 4])
def test_a_row_without_x_breaks_sorted_data(ax, step, value):
    x, y = NO_X[0][::step], np.nan_to_num(NO_X[1], nan=value)[::step]
    curve = vp.plot(x, y, ax=ax, gid="curve", color="k").curve
    assert len(svg_runs(ax.figure)) == 2
    for one in (curve, pickle.loads(pickle.dumps(curve)), vp.Curve.from_weights(x, y, 0.5)):
        assert_allclose(one([1, 3.5, 6]), [2, np.nan, 7])
        assert one.x.tolist() == [0, 1, 2, 5, 6, 7]
    assert np.isnan(curve.error_constants()[0]).tolist() == [False, True, True, False]
    assert len(vp.fill_between(x, y, ax=ax).get_paths()) == 2
    assert [len(layer.get_paths()) for layer in vp.stackplot(x, y, y, ax=ax)] == [2, 2]
    assert vp.Curve(x, y, max_gap=3)(3.5) == pytest.approx(4.5)
    assert np.isnan(vp.Curve(x, y, max_gap=2.9)(3.5))


def test_a_row_without_x_is_dropped_from_unsorted_data():
    assert vp.Curve([1, 0, 2, np.nan, 5, 6], [2, 1, 3, 9, 6, 7])(3.5) == pytest.approx(4.5)


@pytest.mark.parametrize(("row", "runs"), [(",", 1), ("", 1), (",4", 2)])
def test_an_empty_row_in_a_file_means_nothing(tmp_path, row, runs):
    (tmp_path / "d.csv").write_text(f"x,y\n0,1\n1,2\n2,3\n{row}\n5,6\n6,7\n7,8\n")
    assert main([str(tmp_path / "d.csv"), "-o", str(tmp_path / "f.svg")]) == 0
    (path,) = re.findall(
        r'<path d="([^"]*)" clip-path[^>]*#ddaa33', (tmp_path / "f.svg").read_text()
    )
    assert path.count("M") == runs


def test_minus_a_thousand_is_a_value_like_any_other(ax):
    y = [0, 500, -1000, 500, 0]
    ax.plot(y, gid="curve")
    vp.smooth(ax, "shape")
    assert deviation(ax, vp.Curve(range(5), y, "shape"), np.linspace(0, 4, 999)) < 0.1


@pytest.mark.parametrize("knots", RULES)
@pytest.mark.parametrize("space", ["linear", "logy"])
def test_the_end_of_a_run_is_reached_within_rounding(knots, space):
    curve = vp.Curve(
        [0, 0.1, 0.2, 0.3, 0.5, 0.8, 0.9], [1, 2, 4, 3, np.nan, 5, 6], knots, space=space
    )
    assert_allclose(curve([0.1 * 3, 0.1 + 0.7, 0.3 - 0.1 * 3]), [3, 5, 1])
    assert curve(0.1 * 3, 1) == curve(0.3, 1)
    assert curve.integrate(0, 0.1 * 3) == curve.integrate(0, 0.3)
    assert np.isnan(curve([0.3 + 1e-12, -1e-12, np.inf, np.nan])).all()


def test_angles_beyond_one_turn_are_not_unwrapped():
    ax = plt.figure().add_subplot(projection="polar")
    angles = np.radians([0, 200, 400, 600])
    path = vp.plot(angles, [1, 2, 3, 4], ax=ax, along="path", knots="through").curve
    assert_allclose(path(path.t)[:, 0], angles)


@pytest.mark.parametrize(
    ("scale", "options"),
    [
        ("symlog", {"linthresh": 0.01}),
        ("asinh", {"linear_width": 0.01}),
        ("function", {"functions": (lambda v: np.log10(v + 0.01), lambda v: 10**v - 0.01)}),
    ],
)
@pytest.mark.parametrize("knots", [None, "through"])
def test_other_scales_warn_and_name_smooth(ax, scale, options, knots):
    x = np.array([0, 0.01, 0.1, 1, 10, 100, 1000])
    ax.set_xscale(scale, **options)
    ax.set_xlim(0, 1000)
    with pytest.warns(vp.CurveWarning, match=f"{scale} scale.*ax.plot.*vp.smooth"):
        vp.plot(x, 100 / (1 + x / 3), ax=ax, knots=knots)
    vp.plot(x, 100 / (1 + x / 3), ax=ax, knots="through", space="linear")
    vp.plot(np.linspace(100, 900, 30), np.linspace(1, 9, 30) ** 2, ax=ax)


EPOCH = """
import pickle, sys
import matplotlib.dates, numpy as np
matplotlib.dates.set_epoch("2000-01-01T00:00:00")
graph, path = pickle.load(sys.stdin.buffer)
day = np.datetime64("2024-01-02T12")
print(graph(day), graph.knots[1] - graph.x[0], path(day)[0] - matplotlib.dates.date2num(day))
"""


def test_a_pickle_keeps_its_dates_under_another_epoch():
    days = np.datetime64("2024-01-01") + np.arange(4)
    knots = days[0] + np.array([0, 30, 72], "m8[h]")
    curves = vp.Curve(days, [0, 2, 4, 6], knots), vp.PathCurve(days, [0, 1, 0, 1], t=days)
    run = [sys.executable, "-c", EPOCH]
    done = subprocess.run(run, input=pickle.dumps(curves), capture_output=True, cwd=ROOT)
    assert_allclose(list(map(float, done.stdout.split())), [3, 1.25, 0], atol=1e-9)


def test_the_modules_of_old_pickles_have_a_spec():
    assert importlib.util.find_spec("varplot.core.samples").name == "varplot.core.samples"


def test_a_click_on_a_marker_picks_the_line(ax):
    drawn = vp.plot([0, 1, 2], [1, 101, 1], ax=ax, picker=True)
    assert click(ax, 1, 101) == [(drawn.line, [1])]
    drawn.data_markers.set_visible(False)
    assert click(ax, 1, 101) == []


def test_data_can_be_changed_in_place_or_set_to_one_value(ax):
    y = Y.copy()
    drawn = vp.plot(X, y, ax=ax, knots="through")
    values = drawn.line.get_ydata()
    values[2] = 9
    assert drawn.curve(3) == y[2] == Y[2]
    drawn.line.set_ydata(values)
    assert drawn.curve(3) == 9
    drawn.line.set_ydata([5])
    drawn.line.set_xdata([0, 1, 20])
    ax.figure.canvas.draw()
    assert drawn.curve(15) == 5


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


@pytest.mark.parametrize("fill", [False, True])
def test_a_clip_box_larger_than_the_axes(fill):
    images, t = [], dense(X, 100)
    for ours in (True, False):
        ax = plt.figure().add_axes((0.4, 0.4, 0.2, 0.2), xlim=(5, 7), ylim=(1.5, 2.5))
        if fill:
            x, y = (X, Y) if ours else (t, vp.Curve(X, Y)(t))
            artist = (vp.fill_between if ours else plt.fill_between)(x, y, color="k", lw=0)
        elif ours:
            artist = vp.plot(X, Y, color="k", show_data=False, show_knots=False).line
        else:
            (artist,) = ax.plot(t, vp.Curve(X, Y)(t), "k")
        artist.set_clip_box(Bbox([[20, 20], [620, 460]]))
        images.append(pixels(ax.figure))
    assert (np.abs(images[0] - images[1]) > 128).sum() < 30


def test_a_rasterised_curve_in_a_pdf_is_traced_for_pixels(ax, monkeypatch):
    from matplotlib.backends.backend_agg import RendererAgg

    x, sizes, draw_path = np.arange(1e5), [], RendererAgg.draw_path

    def counting(self, gc, path, *args):
        sizes.append(len(path))
        draw_path(self, gc, path, *args)

    monkeypatch.setattr(RendererAgg, "draw_path", counting)
    y = np.random.default_rng(0).normal(size=x.size)
    vp.plot(x, y, ax=ax, knots="shape", color="k", rasterized=True)
    for file_format in ("png", "pdf"):
        ax.figure.savefig(io.BytesIO(), format=file_format, dpi=200)
        sizes[:] = sorted(sizes)[-1:] if file_format == "png" else [sizes[0], max(sizes[1:])]
    assert sizes[1] == pytest.approx(sizes[0], rel=0.02)


def test_smoothed_markers_are_stored_once_in_a_pdf(ax):
    ax.plot(np.random.default_rng(0).normal(size=600).cumsum(), "o-")
    before = io.BytesIO()
    ax.figure.savefig(before, format="pdf")
    vp.smooth(ax)
    ax.figure.savefig(after := io.BytesIO(), format="pdf")
    assert after.getvalue().count(b"/Subtype /Form") == before.getvalue().count(b"/Subtype /Form")
    assert after.tell() < 2 * before.tell()
