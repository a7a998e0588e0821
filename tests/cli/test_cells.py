"""Footnote marks, the hour 24, dates without a year, and notes on dates that are not read."""

import re

import openpyxl
import pytest
from support import numbers


def texts_in(svg):
    return re.findall(r"<!-- (.*?) -->", svg.read_text(encoding="utf-8"))


@pytest.mark.parametrize("mark", ["*", "**", "#", "†", " ‡"])
@pytest.mark.sweep
def test_a_number_with_a_footnote_mark_is_that_number(run, mark):
    text = f"t;a;b\n0;7,5{mark};1\n1{mark};8;2{mark}\n2;-1e1{mark};4\n"
    _, table, said = run(text, "-y", "a", "-y", "b")
    assert numbers(table["x"]) == [0, 1, 2]
    assert (numbers(table["a_y"]), numbers(table["b_y"])) == ([7.5, 8, -10], [1, 2, 4])
    assert said.count("note:") == 1
    assert "1 number(s) in column 1 't' and 2 number(s) in column 2 'a' and 1" in said


@pytest.mark.parametrize(
    ("gap", "values"), [("7.5*", [7.5, None, 9, 3]), ("7.5", [None, None, 9, 3])]
)
def test_na_wins_over_a_footnote_mark(run, gap, values):
    _, table, said = run("t,v\n0,7.5\n1,7.5*\n2,9*\n3,3\n", "--na", gap)
    assert numbers(table["y"]) == values
    assert "marks of 1 number(s)" in said


def test_labels_that_all_end_in_a_mark_are_no_default(run):
    text = "probe,t,v\n1#,0.5,2\n2#,1.5,4\n3#,2,3\n"
    assert numbers(run(text)[1]["x"]) == [0.5, 1.5, 2]
    assert numbers(run(text, "-x", "probe")[1]["x"]) == [1, 2, 3]


@pytest.mark.parametrize(
    ("date_format", "cells"),
    [
        ("%d.%m.%Y %Hh", ["24.12.2024 23h", "24.12.2024 24h", "25.12.2024 01h"]),
        ("%Y%m%d%H%M", ["202412242300", "202412242400", "202412250100"]),
        ("%y/%j %X", ["24/359 23:00:00", "24/359 24:00:00", "24/360 01:00:00"]),
        ("%Y %m %d %H", ["2024,12,24,23", "2024,12,24,24", "2024,12,25,1"]),
    ],
)
@pytest.mark.sweep
def test_hour_24_is_the_next_midnight(run, date_format, cells):
    text = "".join(f"{cell},{at * at}.5\n" for at, cell in enumerate(cells))
    table = run(text, "--date-format", date_format)[1]
    assert table["x"] == ("2024-12-24T23:00:00", "2024-12-25T00:00:00", "2024-12-25T01:00:00")


def test_hour_24_of_a_time_alone(run):
    text = "t,v\n23h00,1\n24h00,3\n01h00,2\n"
    assert numbers(run(text, "--date-format", "%Hh%M")[1]["x"]) == [82_800, 86_400, 90_000]
    status, _, said = run(text.replace("24h00", "24h30"), "--date-format", "%Hh%M")
    assert (status, "'24h30'" in said) == (2, True)


@pytest.mark.parametrize("words", [[], ["--along", "y", "-x", "1", "-y", "2"], ["--compare"]])
@pytest.mark.parametrize(
    ("date_format", "cells"),
    [
        ("%m/%d %H:%M", ["03/14 21:00", "03/14 24:00", "03/15 02:00"]),
        ("%d.%m.", ["01.01.", "20.06.", "31.12."]),
        ("%j", ["60", "63", "70"]),
        ("M%m", ["M01", "M02", "M07"]),
    ],
)
@pytest.mark.sweep
def test_a_format_with_no_year_shows_no_year(run, tmp_path, date_format, cells, words):
    text = "".join(f"{cell},{at * at}.5\n" for at, cell in enumerate(cells))
    assert run(text, "--date-format", date_format, *words)[0] == 0
    texts = " ".join(texts_in(tmp_path / "f.svg"))
    assert re.search("Jan|Mar", texts)
    assert not re.search(r"(19|20)\d\d", texts)


@pytest.mark.parametrize(
    ("name", "cell", "is_named"),
    [
        ("at", "03/14  21:00:00", True),
        ("at", "7 Mar", True),
        ("Day", "D7", True),
        ("id", "A7", False),
    ],
)
@pytest.mark.sweep
def test_the_note_on_unread_dates_names_the_option(run, name, cell, is_named):
    said = run(f"{name},a,b\n{cell},1,2\n{cell}1x,2,4\n")[2]
    assert "passed over column 1" in said
    assert ("--date-format" in said) == is_named


@pytest.mark.parametrize(
    ("name", "is_noted"),
    [("Date", True), ("time", True), ("Timestamp", True), ("time (ms)", False), ("size", False)],
)
@pytest.mark.sweep
def test_date_serials_get_a_note_in_a_workbook_as_in_a_csv(run, name, is_noted):
    rows = [[name, "v"], [45376.25, 1], [45376.5, 3], [45377, 2]]

    def workbook(path):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)

    for content in (workbook, "".join(f"{a},{b}\n" for a, b in rows)):
        assert ("count of days" in run(content)[2]) == is_noted
