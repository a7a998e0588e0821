"""Tables as CSV, Markdown and LaTeX."""

import csv
import io
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import EXAMPLE, X, Y, needs_tex, typeset

import varplot as vp


def test_exports(tmp_path):
    study = vp.convergence(*EXAMPLE, at=0.5)
    text = study.to_csv(tmp_path / "study.csv")
    assert (tmp_path / "study.csv").read_text() == text
    rows = list(csv.reader(io.StringIO(text)))[1:]
    assert_array_equal(np.array([row[1::2] for row in rows], float), study.errors)
    assert rows[0][2] == ""
    assert str(study).splitlines()[2].split()[:3] == ["1.5625e-02", "7.6937e-05", "2.0009"]
    assert "| 1.5625e-02 | 7.6937e-05 |" in study.to_markdown()
    assert r"$7.6937\times 10^{-5}$ & $2.0009$" in study.to_latex()
    assert r"\toprule" in study.to_latex()
    assert study._repr_html_().count("<tr>") == 6


def test_labels_stay_text_in_every_export():
    labels = ["50% & more_x", "=1+1", "[a|b] <i>\n\\x"]
    metrics = vp.compare([0, 1, 2], [0, 1, 0], dict.fromkeys(labels, "shape")).metrics
    latex = metrics.to_latex()
    assert r"50\% \& more\_x &" in latex
    assert r"{[}a\textbar{}b] \textless{}i\textgreater{} \textbackslash{}x &" in latex
    cells = [row[0] for row in csv.reader(io.StringIO(metrics.to_csv()))]
    assert cells == ["method", labels[0], "'=1+1", labels[2]]
    assert r"\[a\|b\] \<i\> \\x" in metrics.to_markdown()
    assert "&lt;i&gt;" in metrics._repr_html_()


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


def test_columns_digits_and_mathematics():
    table = vp.metrics(X, Y, {"$C^1$": "midpoint"})
    lines = table.to_latex(columns=["rms_miss", "max_miss"], digits=2, escape=False).splitlines()
    assert lines[2] == r"method & rms miss & max miss \\"
    row = table["$C^1$"]
    assert lines[4] == rf"$C^1$ & ${row['rms_miss']:#.2g}$ & ${row['max_miss']:#.2g}$ \\"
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


def test_significant_zeros_are_kept_and_an_exact_zero_stays_zero():
    misses = [0.1, 0.096, 0, 12, 1e-5, 1200]
    table = vp.metrics([0, 1], [0, 0], {str(one): np.poly1d([one]) for one in misses})

    def latex(**options):
        rows = table.to_latex(columns="max_miss", **options).splitlines()[4:-2]
        return [row.split(" & ")[1].removesuffix(r" \\") for row in rows]

    assert latex(digits=2, notation="e") == ["$0.10$", "$0.096$", "$0$", "$12$", "1.0e-5", "1.2e3"]
    assert latex(digits=1)[4] == r"$1\times 10^{-5}$"
    four = ["0.1000", "0.09600", "0", "12.00", "1.000e-05", "1200"]
    assert [row.split("|")[2].strip() for row in table.to_markdown().splitlines()[2:]] == four
    assert re.findall(r"<tr><td>[^<]*</td><td>([^<]*)", table._repr_html_()) == four
    assert repr(table).splitlines()[1].split()[1] == "0.1"
    exact = vp.convergence(lambda x: x, lambda x: 1, lambda x: 0, at=0)
    assert "$0$ & -- & $0$" in exact.to_latex()
