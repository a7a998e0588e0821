"""No text of a file or an option controls the terminal, spoils an SVG file or floods the output."""

import re
import shlex
import sys
from xml.etree import ElementTree

import openpyxl
import pytest

from varplot.cli.main import main

CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]")
ROWS = "".join(f"{n},{n * n % 7},{n % 3}\n" for n in range(150))


@pytest.mark.parametrize("bad", ["\x1b[2J", "\x07", "\x9b2J", "\u202e", "\uffff"])
@pytest.mark.sweep
def test_control_characters_reach_neither_the_terminal_nor_the_figure(run, tmp_path, bad):
    names = f"t{bad},a{bad},b{bad}\n"
    for words in (
        ["-y", "2", "-y", "3", "--title", f"x\t{bad}\udcff"],
        ["--error", "3", "--xlabel", bad, "--ylabel", bad],
    ):
        status, _, said = run(names + ROWS, *words)
        assert status == 0
        assert "Glyph" not in said
        assert not CONTROLS.search(said)
        ElementTree.parse(tmp_path / "f.svg")


def test_a_label_with_a_control_character_can_be_chosen_as_advised(run):
    rows = "".join(
        f"{name},{t},{t * t + len(name)}\n" for name in ("a\x1bb", "c") for t in range(30)
    )
    status, _, said = run("g,t,v\n" + rows)
    assert (status, CONTROLS.search(said)) == (2, None)
    assert run("g,t,v\n" + rows, *shlex.split(re.search(r"--only [^,]+", said)[0]))[0] == 0


def test_a_control_character_in_a_group_shows_as_a_question_mark(run, tmp_path):
    rows = "".join(f"{name},{t},{t * t}\n" for name in ("a\x1bb", "ab") for t in range(3))
    assert set(run("g,t,v\n" + rows, "--group", "g")[1]["group"]) == {"a\x1bb", "ab"}
    assert "<!-- a?b -->" in (tmp_path / "f.svg").read_text(encoding="utf-8")


def test_the_name_of_a_sheet_or_a_file_is_printed_without_controls(tmp_path, capsys):
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("a\x9b2J")):
        for row in (["t", "v"], [0, 1], [1, 3]):
            sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    assert main([str(tmp_path / "book.xlsx"), "--list"]) == 0
    assert main([str(tmp_path / "absent\x1b[2J"), "--list"]) == 2
    assert not CONTROLS.search("".join(capsys.readouterr()))


@pytest.mark.parametrize("terminal", [True, False])
def test_the_table_is_cleaned_only_for_a_terminal(run, monkeypatch, terminal):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: terminal)
    table = run("t,a\x07,b\n" + ROWS, "-y", "2", "-y", "3")[1]
    assert ("a?_y" if terminal else "a\x07_y") in table


@pytest.mark.parametrize("words", [[], ["-y", "2", "-y", "3"], ["--error", "3"], ["--group", "3"]])
@pytest.mark.sweep
def test_long_names_are_cut_for_display(run, tmp_path, words):
    name = "long name " * 10_000
    status, _, said = run(f"t {name},a {name},b {name}\n{ROWS}", *words)
    assert (status, "warning" in said) == (0, False)
    assert len(said) < 1000
    assert (tmp_path / "f.svg").stat().st_size < 300_000


def test_list_cuts_a_long_name(tmp_path, capsys):
    names = ["n" * 100_000, *(f"c{at}" for at in range(199))]
    rows = [",".join(str(row * row + at) for at in range(200)) for row in range(3)]
    (tmp_path / "wide.csv").write_text("\n".join([",".join(names), *rows]))
    assert main([str(tmp_path / "wide.csv"), "--list"]) == 0
    assert max(map(len, capsys.readouterr().out.splitlines())) < 130
