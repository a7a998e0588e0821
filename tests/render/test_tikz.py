"""The curve as TikZ commands."""

import re
import subprocess

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from scipy.interpolate import make_interp_spline
from support import ROOT, X, Y, ink_distance, legend_texts, needs_tex, pixels, typeset

import varplot as vp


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
