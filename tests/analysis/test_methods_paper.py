"""True errors, convergence across methods, tables that fit, and the curve's own exports."""

import re
import subprocess

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex
from numpy.testing import assert_allclose
from PIL import Image
from scipy.interpolate import CubicSpline, PchipInterpolator, make_interp_spline
from support import X, Y, ink_distance, legend_texts, needs_tex, pixels

import varplot as vp

TRUTHS = {
    "step": lambda t: np.where(t > 0, 1.0, 0.0),
    "step off centre": lambda t: np.where(t >= 0.3, 2 - t, np.sin(t)),
    "staircase": lambda t: np.floor(2.7 * t),
    "kink": lambda t: np.abs(t - 0.123),
    "cusp": lambda t: np.sqrt(np.abs(t - 0.3)),
    "hole": lambda t: np.where(np.abs(t - 0.02) < 0.05, np.nan, np.cos(4 * t)),
}


def typeset(folder, preamble, body):
    (folder / "a.tex").write_text(
        rf"\documentclass{{article}}{preamble}\begin{{document}}{body}\end{{document}}"
    )
    run = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "a.tex"]
    return subprocess.run(run, cwd=folder, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("offset", [0, 19_000])
@pytest.mark.parametrize("name", TRUTHS)
def test_a_rough_truth_is_drawn_and_measured_as_dense_samples_say(name, offset):
    def truth(t):
        return TRUTHS[name](t - offset)

    x, t = np.linspace(-1, 1, 12) + offset, np.linspace(-1, 1, 200_001) + offset
    result = vp.compare(x, truth(x), ["pchip"], truth=truth, rows=["residual"])
    error, row = PchipInterpolator(x, truth(x))(t) - truth(t), result.metrics["pchip"]
    assert row["max_error"] == pytest.approx(np.nanmax(np.abs(error)), abs=2e-4)
    assert row["rms_error"] == pytest.approx(np.nanmean(error**2) ** 0.5, abs=2e-5)
    for ax, line, values in zip(result.axes[:, 0], (1, 1), (truth(t), error), strict=True):
        extent = ax.lines[line].get_bbox().intervaly
        assert_allclose(extent, [np.nanmin(values), np.nanmax(values)], atol=2e-4)


def test_a_jump_that_the_curve_shares_is_no_error():
    x = np.array([-1, -0.5, 0, 0, 0.5, 1])
    for truth in (TRUTHS["step"], lambda t: 1.0 * (t >= 0)):
        assert (
            vp.metrics(x, [0, 0, 0, 1, 1, 1], ["through"], truth, repeated="jump")["through"][
                "max_error"
            ]
            == 0
        )


def test_a_curve_with_a_jump_gains_no_spike_in_another_space():
    x = np.array([1, 2, 3.3, 4, 5])
    step = vp.Curve([1, 2.7, 2.7, 5], [1, 1, 2, 2], repeated="jump")
    assert vp.metrics(x, step(x), {"it": step}, space="loglog")["it"]["overshoot"] == 0


def test_the_errors_of_exp(ax):
    methods = ["midpoint", "through", "pchip", "cubic"]
    result = vp.compare_convergence(np.exp, (0, 1), methods, [33, 65, 129], ax=ax)
    expected = [
        [4.053e-4, 1.025e-4, 2.577e-5],
        [5.182e-6, 6.564e-7, 8.260e-8],
        [3.545e-6, 4.484e-7, 5.639e-8],
        [7.094e-8, 4.506e-9, 2.839e-10],
    ]
    assert_allclose(pd.DataFrame(result.errors.to_dict())[methods].T, expected, rtol=3e-4)
    assert_allclose(list(result.orders.values()), [2, 3, 3, 4], atol=0.02)
    assert legend_texts(ax.get_legend())[0] == "midpoint, order 1.99"
    lines = vp.compare(X, Y, methods).axes[0, 0].lines
    assert [to_hex(one.get_color()) for one in ax.lines] == [
        to_hex(one.get_color()) for one in lines[:4]
    ]


def test_uneven_grids_factories_and_exact_methods(ax):
    def chebyshev(count):
        return np.cos(np.linspace(0, np.pi, count))

    methods = {"_a $5 & b": CubicSpline, "straight": "linear"}
    result = vp.compare_convergence(lambda t: t**3, (-1, 1), methods, [41, 21], chebyshev, ax)
    assert_allclose(result.errors.to_dict()["spacing"], np.sin(np.pi / np.array([20, 40])))
    assert np.isnan(result.orders["_a $5 & b"])
    assert result.orders["straight"] == pytest.approx(2, abs=0.05)
    assert legend_texts(ax.get_legend())[0] == "_a $5 & b, exact"
    assert r"\_a \$5 \& b" in result.errors.to_latex()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"methods": {"it": vp.Curve(X, Y)}}, "cannot be built on other grids"),
        ({"methods": {"it": [0, 0.5, 1]}}, "cannot be built on other grids"),
        ({"interval": (1, 0)}, "interval must be"),
        ({"sizes": [9]}, "two or more"),
        ({"sizes": [9, 17.5]}, "whole numbers"),
        (
            {"grid": lambda n: np.linspace(0, 2, n)},
            r"grid\(9\) must give 9 different x from 0 to 1",
        ),
    ],
)
def test_bad_studies_draw_nothing(ax, options, message):
    with pytest.raises(ValueError, match=message):
        vp.compare_convergence(**{"truth": np.exp, "interval": (0, 1), "ax": ax, **options})
    assert not ax.lines


def test_metrics_are_compares_without_a_figure():
    options = {"truth": np.sqrt, "holdout": True, "tolerance": 0.1}
    table = vp.metrics(X, Y, ["shape", "akima"], **options)
    assert not plt.get_fignums()
    assert table.to_dict() == vp.compare(X, Y, ["shape", "akima"], **options).metrics.to_dict()
    assert pd.DataFrame(table.to_dict()).set_index("method").loc[
        "shape", "max_miss"
    ] == pytest.approx(0.1)


def test_one_legend_serves_several_comparisons():
    figure, axes = plt.subplots(1, 3)
    for ax in axes:
        vp.compare(
            X, Y, ["shape", "cubic"], truth=np.sqrt, shade_overshoot=True, ax=ax, legend=False
        )
    names = ["shape", "cubic", "truth", "data", "overshoot"]
    assert [ax.get_legend() for ax in axes] == [None] * 3
    assert legend_texts(figure.legend()) == axes[2].get_legend_handles_labels()[1] == names


def test_columns_digits_and_mathematics():
    table = vp.metrics(X, Y, {"$C^1$": "midpoint"})
    lines = table.to_latex(columns=["rms_miss", "max_miss"], digits=2, escape=False).splitlines()
    assert lines[2] == r"method & rms miss & max miss \\"
    row = table["$C^1$"]
    assert lines[4] == rf"$C^1$ & ${row['rms_miss']:.2g}$ & ${row['max_miss']:.2g}$ \\"
    with pytest.raises(ValueError, match="columns must be one of 'method', 'max_miss'"):
        table.to_latex(columns=["miss"])
    with pytest.raises(ValueError, match="digits"):
        table.to_latex(digits=0)


@needs_tex
def test_the_manuals_tables_fit_one_column(tmp_path):
    x = np.linspace(-1, 1, 12)
    metrics = vp.metrics(x, 1 / (1 + 25 * x**2), truth=lambda t: 1 / (1 + 25 * t**2))
    errors = vp.compare_convergence(np.exp, (0, 1)).errors
    tables = [
        metrics.to_latex(columns=["max_error", "rms_error", "overshoot"], digits=2),
        errors.to_latex(columns=["midpoint", "pchip", "cubic"], digits=2),
    ]
    body = "".join(rf"\setbox0\hbox{{{table}}}\typeout{{width=\the\wd0}}" for table in tables)
    widths = re.findall(
        r"width=([\d.]+)pt", typeset(tmp_path, r"\usepackage{booktabs}", body + "a")
    )
    assert len(widths) == 2
    assert max(map(float, widths)) < 3.4 * 72.27


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"knots": "through"},
        {"nu": 1},
        {"period": 12},
        {"between": (2.2, 6)},
        {"max_gap": 1.5},
        {"space": "loglog"},
    ],
)
def test_the_pieces_are_the_curve(ax, options):
    drawn = vp.plot(X, Y, ax=ax, **options)
    table, logs = pd.DataFrame(drawn.pieces.to_dict()), "space" in options
    assert list(table) == ["start", "stop", "degree", "c0", "c1", "c2", "c3", *["function"] * logs]
    u = 0.37 * (table.stop - table.start)
    values, at = table.c0 + table.c1 * u + table.c2 * u**2 + table.c3 * u**3, table.start + u
    expected = np.log10(drawn.curve(10**at)) if logs else drawn.curve(at, options.get("nu", 0))
    assert_allclose(values, expected, atol=1e-12)
    assert ((table.c3 != 0) == (table.degree == 3)).all()
    assert ("log10 y of log10 x" in drawn.pieces.to_latex()) == logs


def test_the_pieces_of_paths_splines_and_nothing(ax):
    table = vp.plot([0, 2, 1], [0, 1, 3], ax=ax, along="path").pieces.to_dict()
    assert table["function"] == ["x of t", "y of t"]
    assert "c5" in vp.plot(make_interp_spline(X, Y, 5), ax=ax).pieces.to_dict()
    assert vp.plot([1], [1], ax=ax).pieces.to_csv() == "start,stop,degree,c0,c1,c2,c3\n"
    assert len(repr(vp.plot(np.arange(999.0), ax=ax).pieces).splitlines()) == 12
    with pytest.raises(ValueError, match="no exact pieces"):
        _ = vp.plot(X, Y, ax=ax, space="logy", nu=1).pieces


def test_tikz_holds_the_exact_beziers_by_degree(ax):
    drawn = vp.plot(X, Y, ax=ax)
    text, t = drawn.to_tikz(), np.linspace(0, 1, 5)[:, None]
    for command in re.findall(r"\\draw\[.*?;\n", text, re.S):
        points = np.array(re.findall(r"axis cs:(.*?),(.*?)\)", command), float)
        for a, b, c, d in zip(points[:-1:3], points[1::3], points[2::3], points[3::3], strict=True):
            x, y = ((1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d).T
            assert_allclose(y, drawn.curve(x), atol=1e-9)
    assert text.count("controls") == drawn.curve.degrees.size
    assert len(set(re.findall(r"\\draw\[draw=(\{.*?\})", text))) == 3
    assert [line.count("(") for line in text.splitlines() if "only marks" in line] == [10, 9]


@needs_tex
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"space": "loglog"},
        {"along": "y", "repeated": "jump"},
        {"along": "path", "closed": True},
    ],
)
@pytest.mark.sweep
def test_tikz_compiles_to_our_picture(tmp_path, options):
    ax = plt.figure(figsize=(4, 3)).add_axes((0, 0, 1, 1), xlim=(0.4, 12), ylim=(0.4, 12))
    x, y = (Y, np.where(X == 4, 3, X)) if "repeated" in options else (X, 3 * Y)
    mode = "log" if "space" in options else "linear"
    ax.set(xscale=mode, yscale=mode)
    ax.set_axis_off()
    vp.plot(x, y, ax=ax, color="k", **options).to_tikz(tmp_path / "curve.tex")
    axis = f"hide axis,scale only axis,width=4in,height=3in,xmode={mode},ymode={mode}"
    picture = (
        r"\begin{tikzpicture}\useasboundingbox(0,0)rectangle(4in,3in);"
        rf"\begin{{axis}}[{axis},xmin=0.4,xmax=12,ymin=0.4,ymax=12]"
        r"\input{curve}\end{axis}\end{tikzpicture}"
    )
    page = r"\usepackage{pgfplots}\pdfpagewidth=4in\pdfpageheight=3in\hoffset=-1in\voffset=-1in"
    typeset(tmp_path, page, rf"\pdfpagewidth=4in\pdfpageheight=3in\shipout\hbox{{{picture}}}")
    subprocess.run(
        ["pdftoppm", "-r", "100", "-gray", "-singlefile", "a.pdf", "a"], cwd=tmp_path, check=True
    )
    with Image.open(tmp_path / "a.pgm") as image:
        assert ink_distance(np.array(image)[:300, :400], pixels(ax.figure)[..., 0]) < 2.3


@pytest.mark.parametrize(
    ("draw", "reason"),
    [
        (lambda ax: (ax.set_yscale("log"), vp.plot(X, Y, ax=ax))[1], "not Bézier"),
        (lambda ax: vp.plot(X, Y, ax=ax, space="logy"), "not Bézier"),
        (lambda ax: vp.plot(X, Y, ax=ax, color_by="y"), "color_by"),
        (lambda ax: vp.plot(make_interp_spline(X, Y, 5), ax=ax), "not cubics"),
        (lambda ax: vp.plot(X + 1.7e9, Y, ax=ax), "subtract an offset"),
        (lambda ax: vp.plot(X, Y, ax=ax.figure.add_subplot(polar=True)), "rectangular"),
    ],
)
def test_tikz_refuses_what_is_not_exact(ax, draw, reason):
    with pytest.raises(ValueError, match=reason):
        draw(ax).to_tikz()
