"""The command shows what it guessed, and each guess can be put right."""

import re
import shlex
import shutil

import openpyxl
import pytest
from support import numbers

from varplot.cli.main import main
from varplot.reader.io.text import Text

TWO_TABLES = (
    "[step]\nUp\nStress,Shear rate,Viscosity\nPa,1/s,Pa.s\n4,1,4\n9,3,3\n20,10,2\n45,30,1.5\n\n"
    "[step]\nDown\nStress,Shear rate,Viscosity\nPa,1/s,Pa.s\n44,30,1.4\n19,10,1.9\n8,3,2.6\n3,1,3\n"
)
BLOCKS = "0 1\n1 2\n2 1.5\n3 1\n\n0 4\n1 5\n2 6\n3 4.5\n"
NO_X = "X_Value\tForce\tAccel\n\t0.9\t1.20\n\t0.5\t1.25\n\t0.6\t1.21\n\t0.8\t1.27\n"


def texts_in(svg):
    return re.findall(r"<!-- (.*?) -->", svg.read_text())


@pytest.fixture
def listed(tmp_path, capsys):
    def listed(content, *words):
        path = tmp_path / "data"
        content(path) if callable(content) else path.write_text(content, encoding="utf-8")
        assert main([str(path), "--list", *words]) == 0
        assert [one.name for one in tmp_path.iterdir()] == ["data"]
        return [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]

    return listed


def test_list_shows_each_table_of_a_file_that_is_refused(listed, run):
    lines = listed(TWO_TABLES)
    assert lines[:5] == [
        "table 1: lines 5-8; header on line 3; choose it with --lines 3:8",
        "column name kind first values",
        "x 1 Stress (Pa) numbers 4, 9, 20",
        "y 2 Shear rate (1/s) numbers 1, 3, 10",
        "3 Viscosity (Pa.s) numbers 4, 3, 2",
    ]
    assert "table 2: lines 14-17; header on line 12; choose it with --lines 12:17" in lines
    status, _, said = run(TWO_TABLES)
    assert status == 2
    assert "--list" in said


def test_list_gives_the_kind_of_each_column(listed):
    text = "id,day,site,level,none\n1,2024-01-05,a,2.5,\n2,2024-01-06,b,3,\n3,2024-01-09,c,1,\n"
    assert listed(text)[2:] == [
        "1 id numbers (a row counter) 1, 2, 3",
        "x 2 day dates 2024-01-05, 2024-01-06, 2024-01-09",
        "3 site text a, b, c",
        "y 4 level numbers 2.5, 3, 1",
        "5 none empty",
    ]


def test_list_marks_the_columns_asked_for_or_else_the_default_ones(listed, run):
    assert "y 3 Accel numbers 1.20, 1.25, 1.21" in listed(NO_X, "-y", "nothing")
    lines = listed(NO_X, "-x", "0", "-y", "Force")
    assert [line for line in lines if line[0] in "xy"] == [
        "x 0 row number 1, 2, 3",
        "y 2 Force numbers 0.9, 0.5, 0.6",
    ]
    assert "--list" in run(NO_X, "-y", "nothing")[2]


def test_list_shows_each_sheet(listed):
    def workbook(path):
        book = openpyxl.Workbook()
        for sheet, name in ((book.active, "u"), (book.create_sheet("Run 2"), "v")):
            for row in (["t", name], [0, 1], [1, 3], [2.5, 2]):
                sheet.append(row)
        book.save(path)

    lines = listed(workbook)
    assert "choose it with --sheet 'Run 2'" in "".join(lines)
    assert {"y 2 u numbers 1, 3, 2", "y 2 v numbers 1, 3, 2"} <= set(lines)


def test_list_prints_no_control_characters(listed):
    assert "\x1b" not in "".join(listed("t,\x1b[2Jv\n0,1\n1,3\n2,2\n"))


@pytest.mark.parametrize("gap", ["\n", "\n\n", "\nSecond run\n", "\nGain,2.5\n\n", "\n# again\n"])
@pytest.mark.parametrize("header", ["t,v\ns,m\n", "t,v\n(s),(m)\n---,---\n", "t (s),v (m)\n"])
@pytest.mark.sweep
def test_each_suggestion_of_lines_reads_its_table_with_names_and_units(run, tmp_path, header, gap):
    text = f"{header}0,1\n1,3\n2,2\n{gap}{header}0,7\n1,9\n2,8\n"
    status, _, said = run(text)
    assert status == 2
    suggestions = re.findall(r"--lines \d+:\d+", said)
    for words, values in zip(suggestions, ([1, 3, 2], [7, 9, 8]), strict=True):
        _, table, _ = run(text, *shlex.split(words))
        assert numbers(table["y"]) == values
        assert {"t (s)", "v (m)"} <= set(texts_in(tmp_path / "f.svg"))


def test_a_table_that_is_passed_over_is_named_with_lines_that_read_it(run):
    names = "Data:\tNo.\tTime\tStress\tState\tStrain\tWave\n\t\t[s]\t[Pa]\t\t[%]\t[Pa]\n"
    first = "".join(f"\t{n}\t{2 * n}\t{70 - n * n}\tauto\t\t\n" for n in range(1, 6))
    second = "\t1\t30\t5\tauto\t0.1\t1\n"
    second += "".join(f"\t\t\t\t\t{n / 10}\t{n * n}\n" for n in range(2, 14))
    text = f"Result:\tFlow\n\n{names}{first}\nResult:\tSweep\n\n{names}{second}"
    status, table, said = run(text)
    assert (status, len(table["y"])) == (0, 13)
    (words,) = re.findall(r"passed over a table on lines 3-9; (--lines \S+)", said)
    _, table, said = run(text, *words.split())
    assert numbers(table["y"]) == [69, 66, 61, 54, 45]
    assert "'Stress'" in said


def test_blocks_are_curves_and_the_error_for_repeated_x_says_so(run, tmp_path):
    status, _, said = run(BLOCKS)
    assert status == 2
    assert "--blocks" in said
    _, table, said = run(BLOCKS, "--blocks")
    assert table["group"] == ("block 1",) * 4 + ("block 2",) * 4
    assert numbers(table["y"]) == [1, 2, 1.5, 1, 4, 5, 6, 4.5]
    assert {"block 1", "block 2"} <= set(texts_in(tmp_path / "f.svg"))


def test_blocks_are_not_suggested_where_they_would_not_help(run):
    assert "--blocks" not in run("0 1\n1 2\n1 3\n\n2 4\n3 5\n")[2]


def test_a_copy_of_a_row_after_an_empty_line_is_no_error(run):
    assert numbers(run("0 1\n1 2\n2 4\n\n1 2\n")[1]["y"]) == [1, 2, 2, 4]


def test_a_hundred_blocks_are_one_picture_without_a_legend(run, tmp_path):
    bands = ("".join(f"{k} {band + k * k / 9}\n" for k in range(4)) for band in range(100))
    _, table, _ = run("\n\n".join(bands), "--blocks")
    assert len(set(table["group"])) == 100
    assert not [text for text in texts_in(tmp_path / "f.svg") if "block" in text]


@pytest.mark.parametrize("words", [["--group", "1"], ["--compare"]])
def test_blocks_exclude_other_ways_to_choose_the_curves(run, words):
    status, _, said = run(BLOCKS, "--blocks", *words)
    assert status == 2
    assert words[0] in said


def test_column_zero_is_the_row_number(run):
    _, table, _ = run(NO_X, "-x", "0", "-y", "Force")
    assert numbers(table["x"]) == [1, 2, 3, 4]
    assert numbers(table["y"]) == [0.9, 0.5, 0.6, 0.8]


def test_a_column_named_zero_is_still_chosen_by_its_name(run):
    _, table, _ = run("a,0,b\n1,5,2\n2,6,4\n3,8,3\n", "--header", "1", "-x", "0", "-y", "b")
    assert numbers(table["x"]) == [5, 6, 8]


def test_labels_are_plain_text_and_may_be_empty(run, tmp_path):
    run(NO_X, "--xlabel", r"cost $\frac$ in $", "--ylabel", "")
    texts = texts_in(tmp_path / "f.svg")
    assert r"cost $\frac$ in $" in texts
    assert not {"Force", "Accel"} & set(texts)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_a_letter_that_latex_refuses_is_named_with_the_option_that_helps(run, tmp_path):
    style = tmp_path / "tex.mplstyle"
    style.write_text("pgf.texsystem: pdflatex\n")
    text = "strain,\N{GREEK SMALL LETTER SIGMA} (MPa)\n0,0\n1,20\n2,31\n"
    words = ["-o", str(tmp_path / "f.pgf"), "--style", str(style)]
    status, _, said = run(text, *words)
    assert status == 2
    assert "holds \N{GREEK SMALL LETTER SIGMA};" in said
    assert "--ylabel" in said
    assert run(text, *words, "--ylabel", "stress")[0] == 0


def test_help_explains_the_knot_rules(capsys):
    with pytest.raises(SystemExit):
        main(["--help"])
    text = " ".join(capsys.readouterr().out.split())
    for words in ("midpoint, the", "shape, which", "quadratic, as", "through, which"):
        assert words in text
    assert "default: midpoint" in text


@pytest.mark.parametrize(
    "gap", ["", "\n", "\n\n[Run 2]\nUnits,mV\n", "Second run\n", "\nGain,2.5\n\n", "\n# again\n"]
)
@pytest.mark.parametrize("header", ["t,v\n", "t,v\ns,m\n", "t,v\n\n(s),(m)\n---,---\n\n"])
@pytest.mark.sweep
def test_blocks_may_repeat_one_header(run, header, gap):
    text = f"{header}0,1\n1,3\n2,2\n{gap}{header}0,7\n1,9\n{gap}{header}5,4\n"
    assert "--blocks" in run(text)[2]
    for words in ([], ["--header", "1"]):
        _, table, said = run(text, "--blocks", *words)
        assert [label[-1] for label in table["group"]] == list("111223")
        assert numbers(table["y"]) == [1, 3, 2, 7, 9, 4]
        assert f"-{text.count(chr(10))}, 6 rows" in said


@pytest.mark.parametrize(
    "between", ["\nt,w\ns,m\n", "\nt,v\ns,mm\n", "oops,4\n\nt,v\ns,m\n", "3,oops\nt,v\ns,m\n"]
)
def test_blocks_hide_no_other_header_and_no_spoilt_row(run, between):
    assert run(f"t,v\ns,m\n0,1\n1,3\n2,2\n{between}0,7\n1,9\n2,8\n", "--blocks")[0] == 2


def test_a_repeated_header_may_be_aligned_differently(run):
    text = "t  v\n0  1\n1  3\n\n   t     v \n 100  1000\n 200  3000\n"
    assert run(text, "--blocks")[1]["group"] == ("block 1",) * 2 + ("block 2",) * 2


def test_each_block_or_group_counts_its_rows_from_one(run):
    assert numbers(run(BLOCKS, "--blocks", "-x", "0", "-y", "2")[1]["x"]) == [1, 2, 3, 4] * 2
    assert numbers(run("5\n3\n4\n\n7\n9\n", "--blocks")[1]["x"]) == [1, 2, 3, 1, 2]
    table = run("g,v\na,5\nb,7\na,3\nb,9\na,4\n", "--group", "g", "-x", "0")[1]
    assert (numbers(table["x"]), numbers(table["y"])) == ([1, 2, 3, 1, 2], [5, 3, 4, 7, 9])


@pytest.mark.parametrize(
    ("above", "title"),
    [
        ("[Trace({})]\nUnits,mV\n", "[Trace({})]"),
        ("Run {}\n=====\n\n", "Run {}"),
        ("# probe {}\n", "# probe {}"),
        ("Result:,{}\n\n", "Result: {}"),
        ("[step]\nSweep {}\n", "[step] / Sweep {}"),
        ("Gain,2\nProbe,{}\n", None),
        ("", None),
    ],
)
def test_list_gives_the_title_of_each_table(listed, above, title):
    lines = listed("\n".join(f"{above.format(name)}t,v\n0,1\n1,3\n2,2\n" for name in "AB"))
    expected = [f"title: {title.format(name)}" for name in "AB" if title]
    assert [line for line in lines if line.startswith("title")] == expected


def test_list_searches_no_more_text_per_table_in_a_longer_file(listed, monkeypatch):
    searched = []
    within = Text.within

    def counting(text, first, last):
        searched[-1] += len(text.data)
        return within(text, first, last)

    monkeypatch.setattr(Text, "within", counting)
    for count in (10, 100):
        searched.append(0)
        listed("t,v\n0,1\n1,3\n2,2\n\n" * count)
    assert searched[1] < 11 * searched[0]


def test_each_sheet_that_list_suggests_can_be_chosen(listed, run):
    def workbook(path):
        book = openpyxl.Workbook()
        for number, name in enumerate(["-two", "--list", "it's $x", "a\x9b2J"]):
            sheet = book.create_sheet(name)
            for row in (["t", "v"], [0, number], [1, 7], [2.5, 9]):
                sheet.append(row)
        book.save(path)

    suggestions = re.findall("choose it with (.*)", "\n".join(listed(workbook)))
    firsts = [numbers(run(workbook, *shlex.split(words))[1]["y"])[0] for words in suggestions]
    assert firsts == [0, 1, 2, 3]
