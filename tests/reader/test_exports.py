"""Files in the form of real exports. All are made up."""

import datetime as dt
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from varplot.reader import table
from varplot.reader.io import text
from varplot.reader.options import ReadOptions
from varplot.reader.table import read_table

T, V = [0.25, 1.5, 4, 4.5], [7, 9, 8, 6]


def rows(pattern, *columns):
    return "".join(pattern.format(*row) + "\n" for row in zip(T, V, *columns, strict=True))


def stamps(*texts):
    return np.array(texts, "M8[us]")


CHOICES = {
    "R row names": '"t" "v"\n' + rows('"{2}" {0} {1}', "pqrs"),
    "R row numbers": '"t" "v"\n' + rows('"{2}" {0} {1}', [3, 4, 8, 11]),
    "R in CSV": "t,v\n" + rows("{2},{0},{1}", [3, 4, 8, 11]),
    "filtered index": ",t,v\n" + rows("{2},{0},{1}", [9, 4, 8, 11]),
    "reread index": "Unnamed: 0,t,v\n" + rows("{2},{0},{1}", [0, 4, 8, 11]),
    "counter": "No.,t,v\n" + rows("{2},{0},{1}", range(5, 9)),
    "counter between": "t,record,v\n" + rows("{0},{2},{1}", range(4)),
    "counter with points": "id,t,v\n" + rows("{2}.0,{0},{1}", range(4)),
    "samples": "Sample,t,v\n" + rows("{2},{0},{1}", range(4)),
    "constants": "site t depth v\n" + rows("17 {} 2.5 {}"),
    "settings": "a,b,t,v\n" + rows("{2},{0},{1}", ["Gain,2", ",", "Input,A", ","]),
    "trailing separator": "t,v\n" + rows("{},{},"),
    "unnamed remarks": "t,v\n" + rows("{},{},fine"),
    "hash in a cell": "t,what,v\n" + rows("{},probe #1,{}"),
    "total": "who,t,v\n" + rows("a,{},{}") + "Grand total:,10.25,30\n",
    "subtotal": "who,t,v\n" + rows("a,{},{}").replace("a,4,", "Mean,0.8,8\na,4,"),
    "padding": "Name: B\0\0\nt;v\0\n" + rows("{}\0\0;{}\0") + "\0" * 999,
    "Grace": '# made by a program\n@    title "R"\n@    xaxis  label "t"\n@    yaxis  label "v"\n'
    '@TYPE xy\n@ s0 legend "one"\n' + rows("  {}  {}") + "&\n",
}


@pytest.mark.parametrize("name", CHOICES)
@pytest.mark.parametrize("named", [{}, {"x": "t", "y": ("v",)}, {"y": ("v",)}])
def test_the_right_columns(read, name, named):
    data = read(CHOICES[name], **named)
    assert (data.x.label, data.ys[0].label) == ("t", "v")
    assert_array_equal([data.x.values, data.ys[0].values], [T, V])


def test_numbers_count_every_column_and_a_flawed_one_serves_if_it_must(read):
    assert read(CHOICES["R row numbers"], x="1", y=("3",)).x.values.tolist() == [3, 4, 8, 11]
    assert read(",v\n4,1\n9,3\n").x.values.tolist() == [4, 9]
    assert read("dose,a,b\n1,2,5\n2,3,1\n3,4,7\n4,6,1\n").x.label == "dose"
    assert read(",a,b\n0.5,2,5\n0.7,3,1\n").x.values.tolist() == [0.5, 0.7]


def test_a_column_is_constant_only_if_all_of_it_is(read):
    lines = ["t,a,b", *(f"{n}.5,0,{n}" for n in range(20_000))]
    assert read("\n".join(lines)).ys[0].label == "b"
    lines[12_346] = "12345.5,1,3"
    assert read("\n".join(lines)).ys[0].label == "a"


def test_what_is_passed_over_is_named(read):
    assert read("t,cost,v\n" + rows("{},$5,{}")).notes == [
        "passed over column 2 'cost', which cannot be read, as in '$5'"
    ]
    assert read("t,remark,v\n" + rows("{},this row,{}")).notes == [
        "passed over column 2 'remark', which cannot be read, as in 'this row'"
    ]


@pytest.mark.parametrize(
    ("content", "options", "advice"),
    [
        ("when,v\nQ1 2024,7\nQ2 2024,8\n", {}, "'Q1 2024'.*--date-format.*-y alone"),
        ("site,v\n5,7\n5,8\n", {}, "only column 2 'v'.*-y alone"),
        ("t,v\n1,7\n2,8\n", {"y": ("w",)}, "'w' is not a column"),
        ("t,v,w\n1,7,\n2,8,\n", {"y": ("w",)}, "column 3 'w' is empty"),
        ("t,v\n1,7\n2,8\n", {"date_format": "%d.%m"}, "fits no column"),
    ],
)
def test_errors_about_columns_list_the_usable_ones(read, content, options, advice):
    with pytest.raises(ValueError, match=advice + r".*usable columns: .*2 'v' \(7\)"):
        read(content, **options)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("Date,Time,v\n2023-12-31,23:30,1\n2024-01-01,00:15,2\n", {}),
        ("Time,Date,v\n11:30 PM,12/31/2023,1\n12:15 AM,01/01/2024,2\n", {}),
        ("Datum;Uhrzeit;v\n31.12.2023;23:30:00;1\n01.01.2024;00:15:00;2\n", {"x": "Datum"}),
        ("Date Time v w\n2023-12-31 23:30 1 5\n2024-01-01 00:15 2 6\n", {}),
        ("#,Stamp,v\n1,2023-12-31 23:30,1\n2,2024-01-01 00:15,2\n", {}),
        ("at,v\n20231231:2330,1\n20240101:0015,2\n", {}),
        ("at,v\n20231231T233000Z,1\n20240101T001500Z,2\n", {}),
        ("TIMESTAMP,v\n202312312330,1\n202401010015,2\n", {}),
        ("at;v\n365 2023 23h30;1\n001 2024 00h15;2\n", {"date_format": "%j %Y %Hh%M"}),
        ("Y M D h m v\n2023 12 31 23 30 1\n2024 1 1 0 15 2\n", {"date_format": "%Y %m %d %H %M"}),
        ("at,v\n1 Jan 24 0030+0100,1\n1 Jan 24 0115+0100,2\n", {"date_format": "%d %b %y %H%M%z"}),
    ],
)
def test_timestamps(read, content, options):
    data = read(content, **options)
    assert_array_equal(data.x.values, stamps("2023-12-31T23:30", "2024-01-01T00:15"))
    assert (data.ys[0].label, data.ys[0].values.tolist()) == ("v", [1, 2])


def test_a_time_that_is_not_the_dates_stays_apart(read):
    data = read("Date,Sunrise,v\n2024-01-01,08:01,1\n2024-01-02,08:00,2\n")
    assert_array_equal(data.x.values, stamps("2024-01-01", "2024-01-02"))


@pytest.mark.parametrize(
    ("name", "cells", "seconds", "clock"),
    [
        ("Time", ["09:00:00", "09:00:01.5"], [32400, 32401.5], True),
        ("Time", ["11:59 PM", "12:01 AM"], [86340, 86460], True),
        ("Time", ["0:00:00", "27:00:00"], [0, 97200], False),
        ("Elapsed", ["0:10", "0:20"], [600, 1200], False),
        ("t (mm:ss)", ["00:00", "01:30"], [0, 90], False),
        ("t", ["0 days 01:00:00", "1 days 01:00:00"], [3600, 90000], False),
    ],
)
def test_times_and_durations(read, name, cells, seconds, clock):
    x = read(f"{name},v,w\n{cells[0]},1,5\n{cells[1]},2,7\n").x
    assert ((x.values / np.timedelta64(1, "s")).tolist(), x.clock) == (seconds, clock)


def test_digits_are_dates_only_if_the_header_says_so(read):
    body = "20230228,1\n20230301,2\n"
    assert_array_equal(read("day,v\n" + body).x.values, stamps("2023-02-28", "2023-03-01"))
    data = read("code,v\n" + body)
    assert data.x.values.tolist() == [20230228, 20230301]
    assert "--date-format %Y%m%d" in data.notes[0]
    assert read("time,v\n200001,1\n200002,2\n").x.values.tolist() == [200001, 200002]


def test_a_month_and_a_number(read):
    months = read("m,v\nNov-19,1\nDec-19,2\nJan-20,3\n").x.values
    assert_array_equal(months, stamps("2019-11", "2019-12", "2020-01"))
    with pytest.raises(ValueError, match="--date-format '%b-%y' or --date-format '%b-%d'"):
        read("m,v\nJan-20,1\nJan-21,2\n")
    days = read("m,v\nFeb-28,1\nFeb-29,2\n", date_format="%b-%d").x.values
    assert_array_equal(days, stamps("2000-02-28", "2000-02-29"))


def test_gaps_by_value_and_by_sentinel(read):
    content = "t,v\n1,2.5\n2,-999.00\n3,.\n4,2.7\n"
    assert read(content).notes == ["column 2 'v' holds -999; if that marks a gap, say --na -999"]
    assert_array_equal(read(content, na=("-9.99e2",)).ys[0].values, [2.5, np.nan, np.nan, 2.7])
    assert not read("t,v\n1,990\n2,999\n3,900\n").notes


def test_percentages_and_fortran(read):
    y = read("t;share;n\n1;12,5%;3\n2;7 %;4\n3;100%;5\n").ys[0]
    assert (y.label, y.values.tolist()) == ("share (%)", [12.5, 7, 100])
    assert read("1 -2.5-101\n2 0.1+120\n").ys[0].values.tolist() == [-2.5e-101, 0.1e120]


@pytest.mark.parametrize(
    "content",
    [
        '"Source","made up",\n\n"Name","Code","Unit","1990","1991","1992",\n'
        '"A","AA","t","7","9","8",\n"B","BB","t","1","","3",\n',
        "year 1990 1991 1992\nA 7 9 8\n",
    ],
)
def test_a_table_that_runs_across(read, content):
    with pytest.raises(ValueError, match=r"runs across.*--transpose"):
        read(content)
    data = read(content, transpose=True)
    assert (data.x.values.tolist(), data.ys[0].values.tolist()) == ([1990, 1991, 1992], [7, 9, 8])
    assert (data.x.label, data.ys[0].label) == ("year", "A")


def test_a_header_of_wavelengths_does_not_run_across(read):
    assert read("time,2000,2010,2020\n0,1,2,3\n1,5,6,8\n").ys[0].label == "2000"


def test_several_tables_are_each_located(read):
    with pytest.raises(ValueError, match="--lines 2:6 or --lines 9:13 or --lines 16:20"):
        read(("Run\nt,v\n" + rows("{},{}") + "\n") * 3)


@pytest.mark.parametrize("content", ["", "\n \n", "\ufeff"])
def test_an_empty_file(read, content):
    with pytest.raises(ValueError, match="it is empty"):
        read(content)


def test_stated_limits(read, monkeypatch):
    with pytest.raises(ValueError, match="line 2 is longer than the limit"):
        read("t,v\n" + "1," * 2**20)
    monkeypatch.setattr(table, "VALUE_LIMIT", 9)
    with pytest.raises(ValueError, match="over the limit of 9 values"):
        read("t,v\n" + rows("{},{}"))


LINES = st.sampled_from(
    [
        *["{t}|{v}|a"] * 4,
        *("{t}|NA|a", "{t}|#N/A|a", ' {t} |"{v}"|a', '{t}|{v}|"a|b"', "{t}|{v}|a # 1|2"),
        *("{t}|{v}|5 # remark", "", "# {t}|{v}|a", "#{t}|{v}|a", "%{t}|{v}|a", "{t}|−{v}|é"),
    ]
)


@given(st.lists(LINES, max_size=40), st.sampled_from(",;\t "), st.integers(5, 200))
def test_blocks_and_odd_lines_change_nothing(read, patterns, delimiter, block):
    patterns = ["{t}|{v}|a"] * 5 + [p.replace("a # 1|2", "a # 1") for p in patterns]
    lines = [pattern.format(t=n + 0.5, v=n * n / 8) for n, pattern in enumerate(patterns)]
    expected = [
        (n + 2, n + 0.5, np.nan if "N" in pattern else n * n / (-8 if "−" in pattern else 8))
        for n, pattern in enumerate(patterns)
        if pattern.strip().startswith("{t}")
    ]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(text, "_BLOCK", block)
        content = "\n".join(["t|v|w", *lines]).replace("|", delimiter)
        data = read(content, delimiter=delimiter, x="t", y=("v",))
    assert_array_equal(np.c_[data.lines, data.x.values, data.ys[0].values], expected)


def workbook(path, *lines, hidden=False):
    book = openpyxl.Workbook()
    for line in lines:
        book.active.append(line)
    if hidden:
        book.copy_worksheet(book.active).sheet_state = "hidden"
    book.save(path / "book.xlsx")
    return str(path / "book.xlsx")


def test_cells_of_a_workbook(tmp_path):
    times = [["#1", dt.time(8, 30), 1.234, "1,5"], ["# 2", dt.time(9), 2.345, "2,5"]]
    data = read_table(workbook(tmp_path, *times, hidden=True), ReadOptions())
    assert (data.x.clock, data.x.values[1], data.ys[0].values[0]) == (
        True,
        dt.timedelta(hours=9),
        1.234,
    )
    spans = [[dt.timedelta(hours=hours), hours] for hours in (2, 50)]
    assert read_table(workbook(tmp_path, *spans), ReadOptions()).x.values.tolist() == [
        s[0] for s in spans
    ]


@pytest.mark.parametrize("request_", [ReadOptions(), ReadOptions(y=("v",))])
def test_formulas_without_values(tmp_path, request_):
    file = workbook(tmp_path, ["t", "v", "w"], *([n, f"=A{n}+1", n * n] for n in range(2, 6)))
    with pytest.raises(ValueError, match="formulas in column 2 'v' have no saved values"):
        read_table(file, request_)


def test_only_the_wanted_sheet_is_parsed(tmp_path):
    source = workbook(tmp_path, *zip(T, V, strict=True), hidden=True)
    with zipfile.ZipFile(source) as whole, zipfile.ZipFile(tmp_path / "b.xlsx", "w") as spoilt:
        for name in whole.namelist():
            spoilt.writestr(name, b"<sheetData><c r=" if "sheet2" in name else whole.read(name))
    assert read_table(str(tmp_path / "b.xlsx"), ReadOptions(sheet="1")).x.values.tolist() == T


def test_a_far_cell_is_refused_before_it_fills_memory(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1000000"] = 1
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(ValueError, match="more than the limit"):
        read_table(str(tmp_path / "far.xlsx"), ReadOptions())


def test_old_and_open_workbooks(tmp_path):
    pd.DataFrame({"t": T, "v": V}).to_excel(tmp_path / "a.ods")
    book = xlwt.Workbook()
    sheet = book.add_sheet("one")
    for (row, column), value in np.ndenumerate(np.c_[T, V]):
        sheet.write(row, column, value)
    book.save(tmp_path / "a.xls")
    for name in ("a.ods", "a.xls"):
        data = read_table(str(tmp_path / name), ReadOptions())
        assert_array_equal([data.x.values, data.ys[0].values], [T, V])


def test_dates_that_are_not_drawn_as_dates_earn_a_note(read):
    data = read("Date,Time,v\n45376,10:00,1\n45378,09:00,2\n")
    assert (data.x.label, data.ys[0].label) == ("Date", "v")
    assert "count of days" in data.notes[-1]
    assert "say -x 3" in read("a,b,when\n5,1,2024-01-01\n3,2,2024-01-02\n").notes[0]


def test_between_blanks_a_time_joins_a_date_and_no_number(read):
    assert read("25Mar2024 10:00 1 5\n25Mar2024 11:00 2 6\n", y=("3",)).ys[0].values[0] == 5
    data = read("1 9:00 AM 4\n2 1:00 PM 6\n")
    assert (data.x.values[1], data.ys[0].values.tolist()) == (dt.timedelta(hours=13), [4, 6])
