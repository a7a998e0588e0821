"""Which line is the header when it is narrower or wider than the table, or set apart from it."""

import pandas as pd
import pytest

TWO = "0,1.5\n1,2.5\n3,2.0\n"
THREE = "0,1.5,7\n1,2.5,9\n3,2.0,8\n"
FIVE = "1;40;1;7;2\n2;65;2;8;2\n4;55;3;6;1\n"
ALIGNED = "   100    45.5    2.31    7\n   101    52.0    2.35    9\n   103    71.5    2.44    8\n"


def labels(table):
    return table.x.label, *(y.label for y in table.ys)


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize(
    "index", [range(3), [0.5, 1, 4], [1990, 1991, 1995], pd.date_range("2022-01-02", periods=3)]
)
def test_a_series_that_pandas_wrote(read, index, separator):
    series = pd.Series([3, 5, 4], index, name="cases")
    table = read(series.to_csv(sep=separator))
    assert labels(table) == ("", "cases")
    assert (table.x.values == series.index.to_numpy()).all()
    assert table.ys[0].values.tolist() == [3, 5, 4]


@pytest.mark.parametrize(
    ("above", "expected"),
    [
        ("f;phase;;;\n", ("f", "phase")),
        ("f;phase\n\n", ("f", "phase")),
        ("# f;phase\n", ("f", "phase")),
        ("f;phase;;;\nHz;deg\n", ("f (Hz)", "phase (deg)")),
        ("Run 1;site A;probe 3;left;up\nf;phase;;;\n", ("f", "phase")),
        ("f;phase;a;b;c\none;two;three;four;five\n", ("f", "phase")),
    ],
)
def test_the_line_that_holds_a_given_name_is_the_header(read, above, expected):
    for options in ({"y": ("Phase",)}, {"x": "f"}):
        table = read(above + FIVE, **options)
        assert labels(table) == expected
        assert table.ys[0].values.tolist() == [40, 65, 55]


def test_a_given_name_among_units_or_in_a_sparse_row_keeps_the_header(read):
    text = "t,a,b\ns,m,kg\n,Avg,Tot\n" + THREE
    assert labels(read(text, y=("kg",))) == labels(read(text, y=("Tot",))) == ("t (s)", "b (kg)")
    assert labels(read("# t,a,b\n# s,m,kg\n" + THREE, y=("b",))) == ("t (s)", "b (kg)")


@pytest.mark.parametrize("title", ["Temperature\n", "# Temperature\n"])
def test_a_title_names_no_column(read, title):
    with pytest.raises(ValueError, match="is not a column"):
        read(title + THREE, y=("Temperature",))


def test_a_few_names_between_blanks_belong_to_the_columns_under_them(read):
    table = read("                  RHOB    n\n" + ALIGNED, y=("RHOB",))
    assert table.ys[0].values.tolist() == [2.31, 2.35, 2.44]


@pytest.mark.parametrize("separator", [",", "\t", "   "])
@pytest.mark.parametrize(
    "form", ["{}\n\n{}\n\n", "{}\n{}\n\n", "{}\n\n{}\n", "Title\n{}\n\n\n{}\n\n"]
)
@pytest.mark.parametrize("rows", [("t,v", "s,m", TWO), ("t,v,w", "s,m,kg", THREE)])
def test_empty_lines_may_part_names_units_and_data(read, rows, form, separator):
    text = form.format(*rows[:2]) + rows[2]
    assert labels(read(text.replace(",", separator))) == ("t (s)", "v (m)")


@pytest.mark.parametrize(
    ("above", "names"),
    [("Sample,steel", "nm,A"), ("Gain,high", "T,V"), ("Sample,steel\nOperator,nobody", "s,mV")],
)
def test_a_header_of_units_is_not_joined_to_the_settings_above(read, above, names):
    assert ",".join(labels(read(f"{above}\n\n{names}\n{TWO}"))) == names


@pytest.mark.parametrize(
    ("units", "expected"),
    [
        ("            degC      mm", ("z", "a (degC)", "b (mm)")),
        ("                    (mm)", ("z", "a", "b (mm)")),
        ("     m              kg", ("z (m)", "a", "b (kg)")),
        ("m degC", ("z (m)", "a (degC)", "b")),
        ("        degC", ("z", "a", "b")),
    ],
)
def test_a_short_row_of_units_lines_up_with_the_names(read, units, expected):
    names = "     z         a     b    c"
    assert labels(read(f"{names}\n{units}\n{ALIGNED}", y=("a", "b"))) == expected


def test_a_short_row_of_units_between_commas_begins_at_the_left(read):
    assert labels(read("t,a,b\ns,m\n" + THREE, y=("a", "b"))) == ("t (s)", "a (m)", "b")


@pytest.mark.parametrize("separator", ",\t ")
def test_a_row_that_is_wider_than_the_table_is_no_header(read, separator):
    table = read(("Name,Channel,Set,Method\n7,UV,B,slow\n" + TWO).replace(",", separator))
    assert labels(table) == ("", "")
    assert "no header" in table.report


@pytest.mark.parametrize(
    "text", ["t,v,why\n" + TWO + "4,1,late\n", "t,v,Notes\n" + TWO, "t,v,,\n" + TWO]
)
def test_rows_may_leave_out_their_last_empty_cells(read, text):
    assert labels(read(text)) == ("t", "v")


@pytest.mark.parametrize("options", [{}, {"header": 1}])
@pytest.mark.parametrize("separator", ",\t ")
@pytest.mark.parametrize("tag", ["~A", "~ASCII", "Columns:"])
def test_a_tag_is_dropped(read, tag, separator, options):
    assert labels(read(f"{tag},t,a,b\n{THREE}".replace(",", separator), **options)) == ("t", "a")


def test_a_tag_is_dropped_before_names_with_units(read):
    assert labels(read("~A DEPT (m) GR (API)\n" + TWO.replace(",", " "))) == (
        "DEPT (m)",
        "GR (API)",
    )


def test_names_that_do_not_fit_the_columns_are_reported(read):
    assert "1 name(s) beyond the last column" in read("t,v,w\n" + TWO, y=("v",)).report
    assert "1 name(s) beyond the last column" in read("t,v,w\n" + TWO, header=1).report
    assert "its names begin at column 2" in read("t,v\n" + THREE).report
    with pytest.raises(ValueError, match="3 words for 2 columns"):
        read("wall time v\n" + TWO.replace(",", " "), header=1)
