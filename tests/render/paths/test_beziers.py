"""Each segment is one exact Bézier in the saved file."""

import re

import matplotlib as mpl
import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import X, Y, hermite, midpoints, saved, svg_runs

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
