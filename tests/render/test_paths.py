import re

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib import patheffects
from matplotlib.colors import to_hex, to_rgb
from numpy.testing import assert_allclose
from support import X, Y, hermite, midpoints, pixels, saved, svg_runs

import varplot as vp

BARE = {"show_data": False, "show_knots": False, "gid": "curve"}
RGB = {1: "#ff0000", 2: "#00ff00", 3: "#0000ff"}


def test_each_segment_is_one_exact_bezier_in_its_colour(ax):
    vp.plot(X, Y, ax=ax, degree_colors=RGB, **BARE)
    drawn = [(run.style["stroke"], s) for run in svg_runs(ax.figure) for s in run.segments]
    assert [color for color, _ in drawn] == [RGB[d] for d in (3, 2, 2, 3, 3, 1, 2, 3)]
    knots = midpoints(X)
    reference = hermite(X, Y, knots)
    for (_, controls), a, b in zip(drawn, knots[:-1], knots[1:], strict=True):
        third = (b - a) / 3
        y = reference([a, a, b, b]) + third * reference([a, a, b, b], 1) * [0, 1, -1, 0]
        expected = ax.transData.transform(np.column_stack([np.linspace(a, b, 4), y]))
        assert_allclose(controls, expected * 72 / ax.figure.dpi, atol=1e-5)


@pytest.mark.parametrize(("count", "segments"), [(0, 0), (1, 0), (2, 1), (3, 1), (4, 2)])
def test_few_points(ax, count, segments):
    drawn = vp.plot(X[:count], Y[:count], ax=ax, gid="curve")
    assert sum(len(run.segments) for run in svg_runs(ax.figure)) == segments
    assert drawn.data_markers.shown().size == count


@pytest.mark.parametrize(("file_format", "command"), [("pdf", rb" c\n"), ("eps", rb" c\n")])
def test_other_formats_get_one_command_a_segment(ax, file_format, command):
    vp.plot(X, Y, ax=ax, **BARE)
    ax.set_axis_off()
    with mpl.rc_context({"pdf.compression": 0}):
        assert len(re.findall(command, saved(ax.figure, file_format))) == 8


def test_pgf_gets_one_command_a_segment(ax):
    vp.plot(X, Y, ax=ax, **BARE)
    ax.set_axis_off()  # With no text, no TeX is needed.
    assert saved(ax.figure, "pgf").count(rb"\pgfpathcurveto") == 8


@pytest.mark.parametrize("scale", ["linear", "log"])
@pytest.mark.parametrize(
    "style", [{"ls": "--"}, {"ls": (2, (5, 1, 2, 1)), "lw": 3}, {"dashes": [3] * 2}]
)
def test_dashes_run_on_across_colours(ax, scale, style):
    vp.plot(X, Y, ax=ax, **style, **BARE)
    ax.set_yscale(scale)
    ax.plot(X, Y, gid="plain", **style)
    plain = svg_runs(ax.figure, "plain")[0].style
    period = sum(map(float, plain["stroke-dasharray"].split(",")))
    travelled, runs = float(plain["stroke-dashoffset"]), svg_runs(ax.figure)
    assert len(runs) == 6
    for run in runs:
        assert run.style["stroke-dasharray"] == plain["stroke-dasharray"]
        slip = (
            float(run.style["stroke-dashoffset"]) - travelled + period / 2
        ) % period - period / 2
        assert abs(slip) < 0.03
        travelled += run.length()


@pytest.mark.parametrize(
    "style",
    [
        {},
        {"alpha": 0.4},
        {"solid_capstyle": "butt"},
        {"path_effects": [patheffects.withStroke(linewidth=14, foreground="yellow")]},
    ],
)
def test_no_seam_where_colours_change(ax, style):
    vp.plot(X, Y, ax=ax, degree_colors=["k"] * 3, lw=6, **style, **BARE)
    image, t = pixels(ax.figure), np.linspace(1.2, 10.8, 3000)
    column, row = ax.transData.transform(np.column_stack([t, vp.Curve(X, Y)(t)])).astype(int).T
    along = image[image.shape[0] - 1 - row, column, 0]
    assert np.ptp(along) <= (12 if "alpha" in style else 0)


def test_gaps_lift_the_pen(ax):
    vp.plot([1, 2, 4, np.nan, 3, 2, 5], ax=ax, **BARE)
    ends = [run.segments[0][[0, -1], 0] for run in svg_runs(ax.figure)]
    expected = ax.transData.transform([(x, 0) for x in (0, 2, 4, 6)])[:, 0] * 72 / ax.figure.dpi
    assert_allclose(np.ravel(ends), expected, atol=1e-5)


def test_second_derivative_has_no_vertical_joins(ax):
    vp.plot(X, Y, ax=ax, nu=2, color="k", **BARE)
    runs = svg_runs(ax.figure)
    assert len(runs) == 7  # At the knot x = 6 it is zero on both sides.
    assert all(np.ptp(run.segments[0][:, 0]) > 20 for run in runs)


def test_degree_linestyles_work_in_black(ax):
    vp.plot(X, Y, ax=ax, color="k", degree_linestyles={"cubic": "--"}, **BARE)
    runs = svg_runs(ax.figure)
    assert {run.style["stroke"] for run in runs} == {"#000000"}
    assert ["stroke-dasharray" in run.style for run in runs] == [1, 0, 1, 0, 0, 1]


def test_gap_colour_fills_between_dashes(ax):
    vp.plot(X, Y, ax=ax, color="b", ls="--", gapcolor="r", **BARE)
    assert [run.style["stroke"] for run in svg_runs(ax.figure)] == ["#ff0000", "#0000ff"]


@pytest.mark.parametrize("style", ["default", "dark_background"])
def test_palette_survives_greyscale_and_colour_blindness(style):
    # Viénot, Brettel and Mollon's protanope and deuteranope, and luminance.
    views = [
        [[0.1124, 0.8876, 0], [0.1124, 0.8876, 0], [0.004, -0.004, 1]],
        [[0.2928, 0.7072, 0], [0.2928, 0.7072, 0], [-0.0223, 0.0223, 1]],
        [[0.2126, 0.7152, 0.0722]],
    ]
    with mpl.style.context(style):
        ax = vp.plot(X, Y, **BARE).line.axes
        colors = {run.style["stroke"] for run in svg_runs(ax.figure)} | {to_hex(ax.get_facecolor())}
    assert len(colors) == 4
    for view in views:
        seen = np.cbrt(np.array([to_rgb(c) for c in colors]) ** 2.2 @ np.transpose(view))
        apart = np.abs(seen[:, None] - seen).max(axis=2)
        assert apart[np.triu_indices(4, 1)].min() > 0.12
