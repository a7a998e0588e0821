import io
import os
import re
import subprocess
import sys
import time
from pathlib import Path

import matplotlib as mpl
import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from support import ROOT, X, Y, hermite, midpoints

from varplot.cli import progress
from varplot.cli.main import main

TEXT = "t_1 in $,$v$ & 5%,w\n" + "".join(f"{x},{y},{-y}\n" for x, y in zip(X, Y, strict=True))


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("data.csv").write_text(TEXT)


def command(*arguments, seed="0", **options):
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONHASHSEED": seed}
    run = [sys.executable, "-m", "varplot", *arguments]
    return subprocess.run(run, env=environment, capture_output=True, **options)


def test_table_from_standard_input(monkeypatch, capsysbinary):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TEXT.encode())))
    assert main(["-", "--table", "-"]) == 0
    said = capsysbinary.readouterr()
    assert said.out.startswith(b"x,y,curve,first_derivative,second_derivative\n")
    table = np.loadtxt(io.BytesIO(said.out), delimiter=",", skiprows=1).T
    assert_allclose(
        table[:4],
        [X, Y, hermite(X, Y, midpoints(X))(X), np.gradient(Y, X, edge_order=2)],
        atol=1e-12,
    )
    assert table[4, 1] == pytest.approx(Y[0] - 2 * Y[1] + Y[2])
    assert b"lines 2-11" in said.err


def test_table_of_dates_gaps_and_two_columns():
    Path("data.csv").write_text("d,=a,b\n2024-01-02,,2\n2024-01-01,1,1\n")
    assert main(["data.csv", "-y", "2", "-y", "b", "--table", "out.csv"]) == 0
    header, *rows = Path("out.csv").read_text().splitlines()
    assert header.startswith("x,'=a_y,'=a_curve,")
    assert rows == ["2024-01-01,1.0,,,,1.0,1.0,,", "2024-01-02,,,,,2.0,2.0,,"]


@pytest.mark.parametrize("extension", ["pdf", "svg", "png"])
@pytest.mark.sweep
def test_the_same_input_gives_the_same_bytes(extension):
    for seed in "12":
        command("data.csv", "-o", f"{seed}.{extension}", seed=seed, check=True)
    assert Path(f"1.{extension}").read_bytes() == Path(f"2.{extension}").read_bytes()


@pytest.mark.parametrize(
    ("options", "texts"),
    [
        (["--title", "a $b$ c"], ["t_1 in $", "$v$ &amp; 5%", "a $b$ c", "cubic"]),
        (["-y", "2", "-y", "w", "--derivatives"], ["$v$ &amp; 5%", "w"]),
        (["--compare"], ["midpoint", "pchip", "akima", "cubic"]),
        (["--compare", "linear,makima", "--knots", "shape", "--derivatives"], ["makima", "shape"]),
        (["--knots", "quadratic", "--tolerance", "0.1", "--logx", "--logy"], ["quadratic"]),
        (["--knots", ",".join(map(str, X[:-1] + 0.1)), "--style", "ggplot"], ["cubic"]),
    ],
)
@pytest.mark.sweep
def test_options_show_in_the_figure(options, texts):
    with mpl.rc_context({"svg.fonttype": "none"}):
        assert main(["data.csv", "-o", "f.svg", *options]) == 0
    svg = Path("f.svg").read_text(encoding="utf-8")
    assert [text for text in texts if f">{text}</text>" not in svg] == []


def test_size():
    assert main(["data.csv", "-o", "f.PNG", "--size", "10.16x5.08cm"]) == 0
    with Image.open("f.PNG") as image:
        assert image.size == (2400, 1200)


def test_overshoot_names_the_option(capsys):
    Path("data.csv").write_text("0,0\n1,0\n1.1,1\n10,1\n11,1\n")
    assert main(["data.csv", "-o", "f.pdf"]) == 0
    assert "--knots shape" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("absent.csv -o old.pdf", "absent.csv"),
        (". -o old.pdf", "."),
        ("data.csv", "-o figure.pdf"),
        ("data.csv -o f.docx", "extension"),
        ("data.csv -o no/f.pdf", "does not exist"),
        ("data.csv --table ./data.csv", "is the input"),
        ("data.csv -o old.pdf --table old.pdf", "same file"),
        ("data.csv -o old.pdf -y height", "'height' is not a column"),
        ("data.csv -o old.pdf --knots best", "--knots"),
        ("data.csv -o old.pdf --knots 1,11", "missing from interval"),
        ("data.csv -o old.pdf --tolerance 0", "tolerance"),
        ("data.csv -o old.pdf --compare spline", "unknown method"),
        ("data.csv -o old.pdf --style plaid", "--style"),
        ("data.csv -o old.pdf --size big", "--size"),
        ("data.csv -o old.pdf --encoding klingon", "--encoding"),
        ("data.csv -o old.pdf -y w --logy", "--logy"),
        ("data.csv -o old.pdf --closed", "--along path"),
        ("data.csv -o old.pdf --period soon", "--period"),
        ("data.csv -o old.pdf --period 3", "the data span"),
        ("data.csv -o old.pdf --error w", "line 2: --error must not be negative"),
        ("data.csv -o old.pdf --band w", "two columns"),
        ("data.csv -o old.pdf --compare --along y", "--compare draws y of x"),
        ("data.csv -o old.pdf --along path --tolerance 1", "with --along path"),
    ],
)
def test_errors_are_one_line_and_change_nothing(capsys, arguments, message):
    Path("old.pdf").write_text("old")
    assert main(arguments.split()) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert {path.name: path.read_text() for path in Path().iterdir()} == {
        "data.csv": TEXT,
        "old.pdf": "old",
    }


def test_never_writes_over_the_input_by_another_name(monkeypatch):
    os.link("data.csv", "same.pdf")
    assert main(["data.csv", "-o", "same.pdf"]) == 2
    with Path("data.csv").open() as file:
        monkeypatch.setattr(sys, "stdin", file)
        assert main(["-", "--table", "data.csv"]) == 2
    assert Path("data.csv").read_text() == TEXT


def test_a_full_disk_leaves_the_old_figure(monkeypatch):
    def fail(descriptor):
        raise OSError(28, "No space left on device")

    Path("old.pdf").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    assert main(["data.csv", "-o", "old.pdf"]) == 2
    assert sorted(os.listdir()) == ["data.csv", "old.pdf"]
    assert Path("old.pdf").read_text() == "old"


@pytest.mark.parametrize(
    ("flag", "text"), [("--help", "varplot data.csv -o"), ("--version", "varplot 0.")]
)
def test_help_and_version(capsys, flag, text):
    with pytest.raises(SystemExit, match="0"):
        main([flag])
    assert text in capsys.readouterr().out


def table_of(content, *options):
    Path("data.csv").write_text(content)
    assert main(["data.csv", "--table", "out.csv", "-o", "f.svg", *options]) == 0
    return np.genfromtxt("out.csv", delimiter=",", names=True)


def texts_of(content, *options):
    Path("data.csv").write_text(content)
    with mpl.rc_context({"svg.fonttype": "none"}):
        assert main(["data.csv", "-o", "f.svg", *options]) == 0
    return re.findall(r">([^<]+)</text>", Path("f.svg").read_text(encoding="utf-8"))


def test_log_axes_build_the_curve_in_their_space(capsys):
    content = "".join(f"1e{n},1e{-2 * n}\n" for n in range(5))
    table = table_of(content, "--logx", "--logy")
    assert_allclose([table["curve"], table["first_derivative"]], [table["y"], -2 / table["x"] ** 3])
    old = table_of(content, "--logx", "--logy", "--space", "linear", "--knots", "midpoint")
    assert_allclose(
        old["curve"], hermite(old["x"], old["y"], midpoints(old["x"]))(old["x"]), atol=1e-15
    )
    assert "warning" not in capsys.readouterr().err


def test_replicates(capsys):
    content = "t,v\n1,1\n2,5\n1,3\n2,9\n2,6\n"
    table = table_of(content, "--repeated", "median", "--knots", "through")
    assert (table["y"].tolist(), table["curve"].tolist()) == ([1, 3, 5, 9, 6], [2, 2, 6, 6, 6])
    assert main(["data.csv", "--table", "-"]) == 2
    assert re.search(r"lines 2 and 4.*--repeated.*--along.*1 't' \(1\)", capsys.readouterr().err)
    Path("data.csv").write_text("1 2\n2 3\n\n1 5\n2 7\n")
    assert main(["data.csv", "--table", "-"]) == 2
    assert "--lines 1:2 or --lines 4:5" in capsys.readouterr().err


def test_a_loop_is_named_and_keeps_its_order(capsys):
    content = "u,i\n0,1\n2,2\n4,3\n3,-2\n1,-1\n"
    assert table_of(content)["x"].tolist() == [0, 1, 2, 3, 4]
    assert capsys.readouterr().err.count("--along path") == 1
    table = table_of(content, "--along", "path", "--closed", "--knots", "through")
    assert table["x"].tolist() == table["curve_x"].tolist() == [0, 2, 4, 3, 1]


def test_profiles_and_cycles():
    table = table_of("v,z\n5,30\n3,20\n5,10\n", "--along", "y", "--derivatives")
    assert (table["y"].tolist(), table["curve"].tolist()) == ([10, 20, 30], [5, 4, 5])
    table = table_of("t,v\n03:00,0\n15:00,8\n", "--period", "24h")
    assert table["curve"].tolist() == [2, 6]


@pytest.mark.parametrize("along", ["x", "y"])
@pytest.mark.parametrize(
    ("option", "label"), [("--band=lo,hi", "lo to hi"), ("--error=sd", "± sd")]
)
@pytest.mark.sweep
def test_bands(option, label, along):
    content = "t,sd,v,lo,hi\n1,1,5,4,6\n2,2,7,5,9\n3,1,8,7,9\n"
    assert {label, "v", "data"} <= set(texts_of(content, option, "-y", "v", "--along", along))
    assert "opacity: 0.15" in Path("f.svg").read_text(encoding="utf-8")


def test_clock_ticks_and_a_long_label():
    name = "Temperature of the water at the inlet of the second tank (probe 7)"
    texts = texts_of(f"Time,{name}\n22:00,1\n23:30,3\n02:00,2\n")
    assert {"23:00", "00:00"} <= set(texts)
    assert name not in texts
    assert name in " ".join(texts)


def test_a_negative_mark_needs_no_equals_sign():
    assert np.isnan(table_of("1,2\n2,-1E+30\n3,4\n", "--na", "-1e30")["y"][1])


def test_running_out_of_memory_is_one_line(monkeypatch, capsys):
    monkeypatch.setattr(np, "frombuffer", lambda *_: np.empty(2**58))
    assert main(["data.csv", "--table", "-"]) == 2
    assert capsys.readouterr().err.startswith("varplot: error: out of memory")


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_on_a_terminal_alone(monkeypatch, capsys, terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    monkeypatch.setattr(progress, "PATIENCE", 0.05)
    with progress.showing_progress("big.csv") as advance:
        advance(0.42)
        time.sleep(0.6)
    said = capsys.readouterr().err
    assert ("\rvarplot: reading big.csv 42%" in said) == said.endswith(" \r") == terminal


def test_whole_numbers_get_whole_ticks():
    assert texts_of("year,v\n2000,1\n2001,3\n2002,2\n")[:4] == ["2000", "2001", "2002", "year"]
