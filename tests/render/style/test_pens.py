"""Dashes and colours along a curve of several pens."""

import numpy as np
import pytest
from matplotlib import patheffects
from support import X, Y, pixels, svg_runs

import varplot as vp

BARE = {"show_data": False, "show_knots": False, "gid": "curve"}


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


def test_degree_linestyles_work_in_black(ax):
    vp.plot(X, Y, ax=ax, color="k", degree_linestyles={"cubic": "--"}, **BARE)
    runs = svg_runs(ax.figure)
    assert {run.style["stroke"] for run in runs} == {"#000000"}
    assert ["stroke-dasharray" in run.style for run in runs] == [1, 0, 1, 0, 0, 1]


def test_gap_colour_fills_between_dashes(ax):
    vp.plot(X, Y, ax=ax, color="b", ls="--", gapcolor="r", **BARE)
    assert [run.style["stroke"] for run in svg_runs(ax.figure)] == ["#ff0000", "#0000ff"]
