import datetime as dt
import sys

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from varplot.reader.io import decoding as source
from varplot.reader.options import ReadOptions
from varplot.reader.table import read_table

X, Y = [-1.5, 0, 2.25, 4], [10.5, -2, 1234.5, 0.125]
BODY = "-1.5,10.5\n0,-2\n2.25,1234.5\n4,0.125\n"
CLEAN = "time,Größe\n" + BODY
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
INSTRUMENT = "".join(f"Channel {n} gain,{n}.5\n" for n in range(60))


FORMS = {
    "clean": CLEAN,
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "blanks": CLEAN.replace(",", "   "),
    "padded": CLEAN.replace(",", " , "),
    "decimal commas": GERMAN,
    "decimal commas and tabs": GERMAN.replace(";", "\t"),
    "decimal commas and blanks": GERMAN.replace(";", " "),
    "quoted decimal commas": '"' + GERMAN.strip().replace(";", '","').replace("\n", '"\n"') + '"',
    "grouped": CLEAN.replace("1234.5", '"1,234.5"'),
    "grouped with dots": GERMAN.replace("1234", "1.234"),
    "grouped with spaces": GERMAN.replace("1234", "1\u202f234"),
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
    },
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "comments": "# by hand, 2 columns\n" + CLEAN.replace("0,-2\n", "0,-2 # low\n# 1,1\n"),
    "commented header": "# " + CLEAN.replace(",", " "),
    "title": "Run 5, 2024\n\n" + CLEAN,
    "stray quote": '"Run 5\n' + CLEAN,
    "instrument lines": "Operator,Bob\n" + INSTRUMENT + "100\n0,10\nSerial,A7\n" + CLEAN,
    "wide instrument lines": "".join(f"Channel,{n},2.5\n" for n in range(40)) + CLEAN,
    "footer": CLEAN + "\nTotal,1243.125\n4 rows exported\n",
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "leading separators": "," + CLEAN.replace("\n", "\n,"),
    "empty rows": CLEAN.replace("\n", "\n\n,\n"),
    "descending": "time,Größe\n" + "\n".join(BODY.split()[::-1]),
    "unicode minus": CLEAN.replace("-", "−"),
    "full-width digits": CLEAN.replace("1234.5", "１２３４．５"),
    "text column": "note," + CLEAN.strip().replace("\n", '\n"a,\nb",'),
    "row numbers": ",time,Größe\n" + "".join(f"{n},{row}\n" for n, row in enumerate(BODY.split())),
    "row without x": CLEAN.replace("0,-2\n", "0,-2\n#N/A,7\n"),
}


@pytest.mark.parametrize("name", FORMS)
def test_every_form_gives_the_clean_result(read, name):
    data = read(FORMS[name])
    order = np.argsort(data.x.values)[: np.isfinite(data.x.values).sum()]
    assert_array_equal([data.x.values[order], data.ys[0].values[order]], [X, Y])
    assert (data.x.label, data.ys[0].label) == ("time", "Größe")


@pytest.mark.parametrize("above", ["", "Results\n", "4\n", "# made by hand in 2024\n"])
def test_no_header(read, above):
    data = read(above + BODY)
    assert_array_equal([data.x.values, data.ys[0].values], [X, Y])
    assert "no header" in data.report


@pytest.mark.parametrize(
    "text",
    [
        "time,height\ns,µm\n" + BODY,
        "time,height\n[s],(µm)\n" + BODY,
        "time (s) height (µm)\n" + BODY.replace(",", " "),
    ],
)
def test_units(read, text):
    data = read(text, y=("height (µm)",))
    assert (data.x.label, data.ys[0].label) == ("time (s)", "height (µm)")
    assert_array_equal(data.ys[0].values, Y)


def test_names_that_could_be_units_are_names_under_a_setting(read):
    assert read("Gain,2.5\nT,V\n" + BODY).x.label == "T"


def test_code_pages(read):
    text = "время измерения,температура воздуха\n" + BODY
    data = read(text.encode("cp1251"))
    assert data.x.label == "время измерения"
    assert "cp1251" in data.report
    assert read(text.encode("koi8-r"), encoding="koi8-r").x.label == "время измерения"


@pytest.mark.parametrize("gap", ["", "NA", "#N/A", "nan", "n/a", '""', "NULL"])
@pytest.mark.parametrize("row", [0, 1, 3])
def test_gaps(read, gap, row):
    data = read(CLEAN.replace(f",{Y[row]}\n", f",{gap}\n"))
    assert_array_equal(data.ys[0].values, np.where(np.arange(4) == row, np.nan, Y))


def test_choosing_columns(read):
    text = "id, Time ,2020,B\na,1,2,3\nb,2,4,9\n"
    assert read(text).ys[0].name == "2020"
    data = read(text, x="TIME ", y=("b", "2020"))
    assert [y.values.tolist() for y in data.ys] == [[3, 9], [2, 4]]
    assert read(text, x="4", y=("2",)).x.values.tolist() == [3, 9]
    assert "lines 2-3" in data.report
    assert "x = column 2 'Time'" in data.report


def test_one_column_is_plotted_against_its_rows(read):
    data = read("v\n5\n3\n4\n")
    assert (data.x.values.tolist(), data.ys[0].values.tolist()) == ([1, 2, 3], [5, 3, 4])


def test_dates_in_second_place_are_x(read):
    assert read("v,d\n5,2024-01-01\n5,2024-01-02\n").x.name == "d"


@pytest.mark.parametrize(
    "spelling",
    [
        *("%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d/%m/%y", "%d %b %Y"),
        *("%d-%b-%y", "%B %d, %Y", "%Y年%m月%d日", "%Y-%m-%dT%H:%M:%SZ", "%m/%d/%Y %I:%M %p"),
    ],
)
def test_date_spellings(read, spelling):
    days = [dt.datetime(1962, 2, 1), dt.datetime(1999, 12, 25), dt.datetime(2001, 3, 4)]
    data = read("d;v\n" + "".join(f"{day.strftime(spelling)};1\n" for day in days))
    assert data.x.values.tolist() == days


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["2024-01", "2024-02"], ["2024-01-01", "2024-02-01"]),
        (["01/2024", "Feb 2024"], ["2024-01-01", "2024-02-01"]),
        (
            ["2024-01-01T05:30+05:30", "2024-01-01 00:00:01.25-00:30"],
            ["2024-01-01", "2024-01-01T00:30:01.25"],
        ),
    ],
)
def test_months_and_offsets(read, cells, expected):
    assert_array_equal(
        read("".join(f"{c},1\n" for c in cells)).x.values, np.array(expected, "M8[us]")
    )


def test_times_stay_with_their_dates_between_blanks(read):
    assert read("2024-01-01 06:00 1\n2024-01-01 07:00 2\n").x.values[1] == np.datetime64(
        "2024-01-01T07"
    )


@pytest.mark.parametrize(
    ("text", "message", "option", "last"),
    [
        ("d,v\n01/02/2024,1\n03/04/2024,2\n", "line 2.*--dates dmy", {"dates": "mdy"}, 2),
        ("x;y\n1;5\n2;1,234\n", "line 3.*--decimal", {"decimal": ","}, 1.234),
        ('x,y\n1,5\n2,"1,234"\n', "line 3.*--decimal", {"decimal": "."}, 1234),
        (CLEAN + "\na,b\n7,8\n8,9\n", "line 7.*--lines", {"lines": (7, None)}, 9),
        (CLEAN + "a,b\n7,8\n8,9\n", "line 6.*--lines", {"lines": (1, 5)}, 0.125),
        (CLEAN.replace("-2", "oops"), "line 3: 'oops'.*--na", {"na": ("oops",)}, 0.125),
        (CLEAN.replace("10.5", "oops"), "line 2: 'oops'.*--na", {"na": ("oops",)}, 0.125),
        (CLEAN.replace("0.125", "oops"), "line 5: 'oops'.*--na", {"na": ("oops",)}, np.nan),
        (CLEAN.replace("-1.5", "oops"), "line 2: 'oops'.*--na", {"na": ("oops",)}, 0.125),
        (
            CLEAN.replace("-1.5", "(1)").replace("0,", "(2),"),
            r"line 2: '\(1\)'",
            {"lines": (4, 5)},
            0.125,
        ),
        (CLEAN.replace("-2", "<LOD"), "line 3.*--na", {"na": ("<LOD",)}, 0.125),
        (CLEAN.replace("-2", "inf"), "line 3.*--na", {"na": ("inf",)}, 0.125),
        (CLEAN.replace("1234", "1,234"), "line 4 has 3 cells.*--lines", {"lines": (1, 3)}, -2),
        ("1 2 3\n2 3 4\n3 5\n", "line 3 has 2 of 3.*--lines", {"lines": (1, 2)}, 3),
    ],
)
def test_doubt_names_the_line_and_the_option_that_settles_it(read, text, message, option, last):
    with pytest.raises(ValueError, match=message):
        read(text)
    assert_array_equal(read(text, **option).ys[0].values[-1], last)


@pytest.mark.parametrize("cell", ["7", "today", "2024-02-30", "2024-01-03T25:00"])
def test_a_spoilt_iso_date_is_named(read, cell):
    with pytest.raises(ValueError, match="line 3"):
        read(f"2024-01-01,1\n2024-01-02,2\n{cell},3\n2024-01-04,4\n")


def test_a_comment_in_an_unused_column_hides_its_row(read):
    assert read("a,1,1\n#b,2,2\nc,3,3\n").x.values.tolist() == [1, 3]


def test_faults_beyond_the_sampled_lines(read):
    text = "x,y\n" + "".join(f"{n},1\n" for n in range(3000))
    assert read(text + "end of data\n").x.values.size == 3000
    with pytest.raises(ValueError, match="line 2502: 'oops'"):
        read(text.replace("2500,1", "2500,oops"))
    assert read(text + "\n7,1\n", distinct=None).lines[[7, -1]].tolist() == [9, 3003]


@given(
    st.lists(st.floats(-1e12, 1e12), min_size=2, max_size=8),
    st.sampled_from([(",", "."), (";", "."), (";", ","), ("\t", ","), (" ", ".")]),
    st.sampled_from(["", "x?y\n", "Title\nx?y\n"]),
)
def test_numbers_come_back_exactly(read, values, marks, header):
    rows = "".join(f"{n}.5?{value!r}\n" for n, value in enumerate(values))
    data = read((header + rows).replace(".", marks[1]).replace("?", marks[0]))
    assert data.ys[0].values.tolist() == values


@pytest.mark.parametrize(
    "content", [b"\x89PNG\r\n\x1a\n\0\0", b"%PDF-1.4\n1 0", b"PK\x03\x04junk", bytes(99)]
)
def test_binary_files_are_refused(read, content):
    with pytest.raises(ValueError, match="binary"):
        read(content)


@pytest.mark.parametrize("text", ["x,y\n", "-999,-999\n"])
def test_files_without_a_table(read, text):
    with pytest.raises(ValueError, match="no table of numbers"):
        read(text, na=("-999",))


def test_the_size_limit(read, monkeypatch):
    monkeypatch.setattr(source, "SIZE_LIMIT", 10)
    with pytest.raises(ValueError, match="larger than the limit"):
        read(CLEAN)


def test_workbooks(tmp_path, monkeypatch):
    book, path = openpyxl.Workbook(), str(tmp_path / "book.xlsx")
    book.active.append(["Notes only"])
    rows = [
        ["Title"],
        [],
        ["day", "v"],
        [dt.date(2024, 1, 1), 1.234],
        [dt.date(2024, 1, 2), "#N/A"],
    ]
    sheet = book.create_sheet("Data")
    for row in [*rows, [dt.date(2024, 1, 3), 7]]:
        sheet.append(row)
    book.save(path)
    data = read_table(path, ReadOptions())
    assert_array_equal(data.ys[0].values, [1.234, np.nan, 7])
    assert data.x.values[0] == np.datetime64("2024-01-01")
    assert "lines 4-6" in data.report
    book.copy_worksheet(sheet)
    book.save(path)
    with pytest.raises(ValueError, match="--sheet"):
        read_table(path, ReadOptions())
    assert "'Data'" in read_table(path, ReadOptions(sheet="data")).report
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(ImportError, match=r"varplot\[xlsx\]"):
        read_table(path, ReadOptions())
