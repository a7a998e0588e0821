"""Convergence plots, comparisons, tables and TikZ, as they go into a paper."""

import csv
import itertools
import re
import subprocess

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.path import Path
from numpy.testing import assert_allclose
from support import ROOT, X, Y, legend_texts, needs_tex, pixels

import varplot as vp

FUNCTIONS = [
    (np.sin, (0, 2 * np.pi)),
    (lambda t: 1 / (1 + 25 * t * t), (-1, 1)),
    (np.exp, (0, 1)),
    (np.log, (1, 100)),
    (lambda t: np.exp(-t * t), (-4, 4)),
]


@pytest.mark.parametrize("style", ["default", "varplot.paper"])
@pytest.mark.parametrize("sizes", [[9, 257], [10, 15, 22], [100, 101], [5, 40]])
@pytest.mark.sweep
def test_tick_labels_never_overlap(style, sizes):
    plt.style.use(style)
    for stop in (np.pi, 2 * np.pi, 6, 0.037, 900):
        ax = vp.compare_convergence(
            np.sin, (0, stop), ["linear"], sizes, ax=plt.figure(figsize=(3.4, 2.5)).gca()
        ).ax
        ax.figure.draw_without_rendering()
        low, high = ax.get_xlim()
        labels = ax.get_xticklabels(which="both")
        boxes = [
            t.get_window_extent()
            for t in labels
            if t.get_text() and low <= t.get_position()[0] <= high
        ]
        assert boxes
        assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


@pytest.mark.parametrize("style", ["default", "varplot.paper"])
def test_no_triangle_stands_on_grids_too_coarse_for_its_order(style):
    plt.style.use(style)
    methods, sizes = ["midpoint", "through", "cubic"], [5, 9, 17, 33, 65, 129, 257]
    ax = vp.compare_convergence(lambda t: 1 / (1 + 100 * t * t), (-1, 1), methods, sizes).ax
    assert ax.patches
    assert max(triangle.get_xy()[:, 0].max() for triangle in ax.patches) <= 1 / 16


@pytest.mark.parametrize("style", ["default", "varplot.paper"])
@pytest.mark.parametrize(("truth", "interval"), FUNCTIONS)
@pytest.mark.sweep
def test_a_triangle_stands_beside_a_line_of_its_order(style, truth, interval):
    plt.style.use(style)
    study = vp.compare_convergence(truth, interval)
    ax = study.ax
    ax.figure.draw_without_rendering()
    paths = [line.get_transform().transform_path(line.get_path()) for line in ax.lines]
    shown = [pair for pair in zip(ax.patches, ax.texts, strict=True) if pair[0].get_visible()]
    assert shown
    for triangle, text in shown:
        outline = Path(ax.transData.transform(triangle.get_xy()))
        for path in paths:
            assert not path.intersects_path(outline, filled=False)
            assert not path.intersects_bbox(text.get_window_extent(), filled=False)
        assert not outline.intersects_bbox(ax.get_legend().get_window_extent())
        middle = outline.vertices[[0, 2]].mean(axis=0)
        distances = [np.hypot(*(p.interpolated(50).vertices - middle).T).min() for p in paths]
        assert round(list(study.orders.values())[np.argmin(distances)]) == int(text.get_text())


def test_triangles_can_be_left_out_and_hide_under_a_legend(ax):
    study = vp.convergence(np.exp, np.exp, np.exp, at=0)
    assert not vp.plot_convergence(study, ax, triangles=False).patches
    assert not vp.compare_convergence(np.exp, (0, 1), triangles=False).ax.patches
    ax.clear()
    (triangle,) = vp.plot_convergence(study, ax).patches
    ax.legend(loc="lower left", borderaxespad=0)
    ax.figure.canvas.draw()
    assert not triangle.get_visible()
    assert not ax.texts[0].get_visible()


def test_the_table_has_each_order_beside_its_error():
    study = vp.compare_convergence(np.exp, (0, 1), {"a_b": "midpoint", "c": "cubic"}, [9, 17, 49])
    table = study.table.to_dict()
    assert list(table) == ["points", "spacing", "a_b", "order a_b", "c", "order c"]
    orders = np.diff(np.log(table["c"])) / np.log([1 / 2, 1 / 3])
    assert_allclose(table["order c"], [np.nan, *orders])
    assert r"order a\_b" in study.table.to_markdown()
    rows = study.table.to_latex(digits=2, notation="e").splitlines()
    assert rows[2] == r"points & spacing & a\_b & order & c & order \\"
    assert re.fullmatch(r"\$17\$ & 6.250e-2( & \d\.\de-\d & \$\d\.\d\d\$){2} \\\\", rows[5])


@pytest.mark.parametrize("layout", ["overlay", "panels"])
def test_black_and_white_with_mathematics(layout):
    methods = {"$C^2$ spline": "cubic", "ours": "midpoint"}
    options = {"shade_overshoot": True, "rows": ["holdout"], "zoom": (10, 13), "layout": layout}
    result = vp.compare(*vp.datasets.rpn14(), methods, colors="k", escape=False, **options)
    assert not np.ptp(pixels(result.figure), axis=2).any()
    assert result.figure.legends[0].get_texts()[0].get_parse_math()
    study = vp.compare_convergence(np.exp, (0, 1), methods, ax=plt.figure().gca(), colors="k")
    assert not np.ptp(pixels(study.ax.figure), axis=2).any()
    assert not study.ax.get_legend().get_texts()[0].get_parse_math()


def test_a_list_of_colours_reaches_the_shading_and_the_legend(ax):
    vp.compare(X, Y, ["shape", "cubic"], colors=["r", "b"], shade_overshoot=True, ax=ax)
    first, second, _, key = ax.get_legend().legend_handles
    assert [to_hex(handle.get_color()) for handle in (first, second)] == ["#ff0000", "#0000ff"]
    assert to_hex(ax.collections[0].get_facecolor()[0]) == to_hex(key.get_facecolor()) == "#0000ff"


@pytest.mark.parametrize(
    "options", [{"colors": "no"}, {"colors": []}, {"escape": 3}, {"escape": False}]
)
def test_bad_options_leave_the_axes_alone(ax, options):
    with pytest.raises(ValueError, match=r"colors|escape|cannot be typeset"):
        vp.compare(X, Y, {r"$\nosuch$": "shape"}, ax=ax, **options)
    assert not ax.lines


def test_a_corner_is_one_point_and_no_inflection():
    found = vp.metrics(range(5), [0, 1, 0, 1, 0], ["midpoint"], corners=[2])["midpoint"]
    assert found["rms_miss"] == pytest.approx(0.1**0.5)
    x, y = np.arange(7), [0, 1, 4, 9, 11, 12, 12.2]
    assert vp.metrics(x, y, ["shape"], corners=[3])["shape"]["inflections"] == 0


@pytest.mark.parametrize("period", [None, 8])
@pytest.mark.parametrize("corners", [[0], [0, 3], [2, 3], [6]])
def test_misses_at_corners_are_those_of_the_data(period, corners):
    x, y = np.arange(7.0), np.array([0, 2, 1, 5, 4, 4.5, 1])
    options = {"corners": corners, "period": period}
    misses = vp.Curve(x, y, **options)(x) - y
    found = vp.metrics(x, y, ["midpoint"], **options)["midpoint"]
    assert_allclose(
        [found["max_miss"], found["rms_miss"]], [np.abs(misses).max(), np.mean(misses**2) ** 0.5]
    )


def test_both_rows_of_a_jump_count():
    found = vp.metrics([0, 1, 2, 2, 3, 4], [0, 1, 0, 5, 6, 5], ["midpoint"], repeated="jump")
    assert found["midpoint"]["rms_miss"] == pytest.approx((2 * 0.25 / 6) ** 0.5)


def test_digits_round_only_what_was_measured(ax):
    pieces = vp.plot(np.arange(1990, 1995), [0, 1, 0, 1.23456, 0], ax=ax).pieces
    assert "$1991.5$ & $1992.5$ & $2$ & $0.5$ & $-1$ & $1.12$" in pieces.to_latex(digits=3)
    study = vp.convergence(np.exp, np.exp, np.exp, at=0, ratio=3)
    row = study.to_latex(digits=2, notation="e").splitlines()[5]
    assert re.fullmatch(r"1.5625e-2( & \d\.\de-\d & \$\d\.\d{4}\$){3} \\\\", row)
    with pytest.raises(ValueError, match="notation"):
        study.to_latex(notation="E")


def test_a_coefficient_that_is_only_rounding_prints_as_zero(ax):
    pieces = vp.plot(*vp.datasets.rpn14(), ax=ax).pieces
    exact = np.array([row[3:] for row in csv.reader(pieces.to_csv().splitlines()[1:])], float)
    shown = np.array([row.split()[3:] for row in repr(pieces).splitlines()[1:]], float)
    noise = (np.abs(exact) < 1e-12) & (exact != 0)
    assert noise.any()
    assert_allclose(shown, np.where(noise, 0, exact), rtol=1e-5)
    tiny = vp.plot(X, 1e-30 * Y, ax=ax).pieces
    assert "5e-31" in repr(tiny)


@pytest.mark.parametrize(
    ("options", "marked"),
    [
        ({"marker": "none"}, []),
        ({"markevery": 4}, X[::4]),
        ({"markevery": [1, 2]}, X[1:3]),
        ({"markevery": slice(3, 7, 2), "space": "logy"}, X[3:7:2]),
        ({"markersize": 0}, []),
    ],
)
def test_tikz_has_just_the_markers_that_show(ax, options, marked):
    ax.set_yscale("log" if "space" in options else "linear")
    text = vp.plot(X, Y, ax=ax, show_knots=False, **options).to_tikz()
    found = re.findall(r"\(([\d.]+),", "".join(re.findall(r"only marks.*", text)))
    assert list(map(float, found)) == list(marked)


@needs_tex
def test_the_manuals_tikz_legends_compile(ax, tmp_path):
    drawn = vp.plot(X, Y, "--", ax=ax, label=r"50% & $x$, \b")
    drawn.to_tikz(tmp_path / "curve.tex", legend=True)
    page = (ROOT / "docs/papers.md").read_text(encoding="utf-8")
    pictures = re.findall(r"\\begin{tikzpicture}.*?\\end{tikzpicture}", page, re.S)
    (tmp_path / "a.tex").write_text(
        r"\documentclass{article}\usepackage{pgfplots}\begin{document}"
        + r"\newpage".join(pictures)
        + r"\end{document}"
    )
    subprocess.run(
        ["pdflatex", "-halt-on-error", "a"], cwd=tmp_path, capture_output=True, check=True
    )
    done = subprocess.run(["pdftotext", "a.pdf", "-"], cwd=tmp_path, capture_output=True, text=True)
    first, second = done.stdout.split("\f")[:2]
    assert all(key in first for key in ("50% &", *legend_texts(ax.legend())[1:]))
    assert "S(x)" in second
    assert "knots" not in second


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
