"""Logs, gauges and digitised plots: the right labels and the right x, or the name of the format."""

import datetime

import openpyxl
import pytest
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900
from support import numbers

ROWS = "0 1\n1 3\n2 2\n"
LOG = "step,train,val\n1,9,\n2,8,\n2,,7\n3,6,\n4,5,\n4,,4\n5,3,\n6,2,\n6,,1\n"
PAIRS = "1,5,10,2\n2,6,20,3\n3,8,30,5\n,,40,4\n"


@pytest.mark.parametrize(
    "text",
    [
        "t v\n----- -----\n" + ROWS,
        "t v\n===========\n" + ROWS + "===========\n",
        "title\n─────\nt v\n─────\n" + ROWS,
        "| t | v |\n|:--|--:|\n| 0 | 1 |\n| 1 | 3 |\n| 2 | 2 |\n",
        " t | v\n---+---\n 0 | 1\n 1 | 3\n 2 | 2\n(3 rows)\n",
        "t\tv\n8n\t14n\n" + ROWS.replace(" ", "\t"),
        "t v\nI4 F8.3\n" + ROWS,
        "t,v\n%d,%.3f\n" + ROWS.replace(" ", ","),
    ],
)
@pytest.mark.sweep
def test_a_row_under_the_names_is_no_header(run, text):
    _, table, said = run(text)
    assert "x = column" in said
    assert said.split("; ")[2].endswith("'t'")
    assert numbers(table["y"]) == [1, 3, 2]


@pytest.mark.parametrize("rows", ["t v\n(s) (m)\n--- ---\n", "t v\n--- ---\ns m\n"])
def test_units_still_join_the_labels(run, tmp_path, rows):
    assert run(rows + ROWS)[0] == 0
    assert "<!-- v (m) -->" in (tmp_path / "f.svg").read_text()


def test_series_at_different_steps(run):
    _, table, said = run(LOG, "-x", "step", "-y", "train", "-y", "val")
    assert numbers(table["train_y"]) == [9, 8, 6, 5, 3, 2]
    assert numbers(table["val_curve"]) == [None, 7, 5.5, 4, 2.5, 1]
    assert "bridged the empty cells between the values of 'val'; --max-gap" in said
    status, _, said = run(LOG + "6,1,\n", "-x", "step", "-y", "val", "-y", "train")
    assert (status, "repeated x: lines 9 and 11" in said) == (2, True)
    assert "--max-gap inf" in run("t,v\n0,1\n1,2\n2,\n3,1\n4,\n5,2\n6,\n7,1\n")[2]


@pytest.mark.parametrize("names", ["A,,B,\nX,Y,X,Y", "x1,y1,x2,y2", "t,a,t.1,b", "a_x,a_y,b_x,b_y"])
@pytest.mark.sweep
def test_each_y_has_the_x_beside_it(run, names):
    text = f"{names}\n{PAIRS}"
    assert numbers(run(text, "-y", "4")[1]["x"]) == [10, 20, 30, 40]
    assert numbers(run(text, "-x", "1", "-y", "4")[1]["x"]) == [1, 2, 3]
    x, first, *_, second, _, _, _ = run(text, "-y", "2", "-y", "4")[1].values()
    assert numbers(x) == [1, 2, 3, 10, 20, 30, 40]
    assert (numbers(first)[2:4], numbers(second)[2:4]) == ([8, None], [None, 2])


def test_pairs_take_their_names_from_the_row_above(run):
    table = run(f"A,,B,\nX,Y,X,Y\n{PAIRS}", "-y", "A", "-y", "4")[1]
    assert (numbers(table["A_y"])[0], numbers(table["B_y"])[-1]) == (5, 4)


def test_neighbouring_xs_are_no_pairs(run):
    assert numbers(run("x1,x2,y\n1,9,1\n2,8,4\n3,6,2\n", "-y", "y")[1]["x"]) == [1, 2, 3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[{"t":0,"v":1},{"t":1,"v":3}]', "JSON"),
        ("[\n [0, 1, 2],\n [1, 3, 2],\n [2, 2, 5]\n]\n", "JSON"),
        ('{"t":0,"v":1}\n{"t":1,"v":3}\n', "JSON"),
        ("##XYDATA=(X++(Y..Y))\n400 9 9 9\n403 9 1 9\n406 8 9 9\n##END=\n", "JCAMP-DX"),
        ("##XYDATA= (X++(Y..Y))\n400A1J2j3\n403B2%T\n", "JCAMP-DX"),
        ("##XYPOINTS=(XY..XY)\n1,2 2,5\n3,4 4,1\n", "JCAMP-DX"),
        ("f\tV\n1\t(-0.4dB,-16°)\n10\t(-9.9dB,-71°)\n", "'(-0.4dB,-16°)' in column 2"),
        ("f,z\n1,1+2j\n2,3-1j\n", "'1+2j' in column 2"),
        ("f,z\n1,1.5 ± 0.2\n2,3.1 ± 0.3\n", "two numbers"),
        ("t,v\n", "no rows of data"),
        ("# logger 7\nt;v\ns;m\n", "no rows of data"),
    ],
)
def test_what_is_not_read_is_named(run, text, message):
    status, table, said = run(text)
    assert (status, table, message in said) == (2, {}, True)
    assert not any(option in said for option in ("--date-format", "--delimiter", "--lines"))


@pytest.mark.parametrize("head", ['{"gain": 2}\nt v\n', "[Data]\nt v\n", "##XYDATA=(X++(Y..Y))\n"])
def test_tables_that_only_begin_like_those_are_read(run, head):
    assert numbers(run(head + ROWS)[1]["y"]) == [1, 3, 2]


@pytest.mark.parametrize(
    ("text", "x", "y"),
    [
        ("y,x\n0,1\n1,3\n2,3\n", [0, 1, 2], [1, 3, 3]),
        ("y,x\n0,1\n1,3\n0,4\n", [1, 3, 4], [0, 1, 0]),
        ("year,Q,P\n2001,3,5\n2002,2,6\n2003,4,4\n", [2001, 2002, 2003], [3, 2, 4]),
        ("year,mm,T\n2001,12,5\n2002,9,6\n2003,11,4\n", [2001, 2002, 2003], [12, 9, 11]),
    ],
)
@pytest.mark.sweep
def test_names_do_not_beat_the_data(run, text, x, y):
    table = run(text)[1]
    assert (numbers(table["x"]), numbers(table["y"])) == (x, y)


@pytest.mark.parametrize("epoch", [CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900])
@pytest.mark.parametrize(
    "hours", [[20, 23, 25, 27], [27, 25, 23, 20], [22, 23, 24 - 1e-13, 25], [1, 30, 1500, 9000]]
)
@pytest.mark.sweep
def test_hours_beyond_midnight_in_a_workbook(run, epoch, hours):
    def write(path):
        book = openpyxl.Workbook()
        book.epoch = epoch
        book.active.append(["time", "level"])
        for row, hour in enumerate(hours, start=2):
            book.active.append([hour / 24, row % 3])
            book.active.cell(row, 1).number_format = "h:mm"
        book.save(path)

    assert numbers(run(write)[1]["x"]) == [3600 * round(hour) for hour in sorted(hours)]


def test_real_dates_in_1904_stay_dates(run):
    def write(path):
        book = openpyxl.Workbook()
        for day in (2, 3, 5):
            book.active.append([datetime.date(1904, 1, day), day % 3])
        book.save(path)

    assert run(write)[1]["x"] == ("1904-01-02", "1904-01-03", "1904-01-05")


def test_hours_beyond_midnight_in_an_ods_file(run):
    def write(path):
        book, table = OpenDocumentSpreadsheet(), Table(name="a")
        for hour in (20, 23, 25):
            table.addElement(row := TableRow())
            row.addElement(TableCell(valuetype="time", timevalue=f"PT{hour}H30M00S"))
            row.addElement(TableCell(valuetype="float", value=hour % 3))
        book.spreadsheet.addElement(table)
        book.save(str(path))

    assert numbers(run(write)[1]["x"]) == [73_800, 84_600, 91_800]
