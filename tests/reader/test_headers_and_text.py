"""The best row as the header, the order of dates, and months and units in a column of text."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

ROWS = "0,1.5,7\n1,2.5,9\n3,2.0,8\n"
BLANK_ROWS = ROWS.replace(",", " ")


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("GEO,Spain,Italy\nTIME,,\n" + ROWS, ("GEO", "Spain")),
        ("t,a,b\ns,m,kg\n,Avg,Tot\n" + ROWS, ("t (s)", "a (m)")),
        ("TOA5,site,3\nt,a,b\ns,m,kg\n,Avg,Avg\n" + ROWS, ("t (s)", "a (m)")),
        ("t,a,b\n,Avg,Tot\n" + ROWS, ("t", "a")),
        ("Run,Run,Run\nt,a,b\n" + ROWS, ("t", "a")),
        ("t,a,b\nfloat,float,float\n" + ROWS, ("t", "a")),
        ("t,a,b\n5s,10d,8s\n" + ROWS, ("t", "a")),
        ("t,a,b\n%d,%.2f,%g\n" + ROWS, ("t", "a")),
        ("t,a,b\nI4,F8.2,E12.4\n" + ROWS, ("t", "a")),
        ("t,a,b\n---,---,---\n[s],[m],[kg]\n" + ROWS, ("t (s)", "a (m)")),
        ('("t" "a" "b")\n' + BLANK_ROWS, ("t", "a")),
        ("[t, a, b]\n" + ROWS, ("t", "a")),
        ("['t', 'a', 'b']\n" + ROWS, ("t", "a")),
        ('"t,a,b"\n' + ROWS, ("t", "a")),
        ("% Model: beam\n% t (s),a (m),b (m)\n" + ROWS, ("t (s)", "a (m)")),
        ("// t,a,b\n" + ROWS, ("t", "a")),
        ("# t a b\n# [s] [m] [m]\n" + BLANK_ROWS, ("t (s)", "a (m)")),
        ("% strain,a,b\n" + ROWS, ("% strain", "a")),
    ],
)
def test_the_header_is_the_best_row(read, text, labels):
    table = read(text)
    assert (table.x.label, table.ys[0].label) == labels
    assert table.ys[0].values.tolist() == [1.5, 2.5, 2.0]


@pytest.mark.parametrize("name", ["b", "kg", "Tot"])
def test_a_column_answers_to_any_cell_above_it(read, name):
    assert read("t,a,b\ns,m,kg\n,Avg,Tot\n" + ROWS, y=(name,)).ys[0].values.tolist() == [7, 9, 8]


def test_header_overrides_the_guess(read):
    text = "t,a,b\nwhen,this,that\n" + ROWS
    assert read(text).x.label == "when"
    assert read(text, header=1).x.label == "t"
    assert read("1,10,20\n" + ROWS, header=1, y=("20",)).ys[0].values.tolist() == [7, 9, 8]
    with pytest.raises(ValueError, match="--header LINE"):
        read(text, y=("c",))
    with pytest.raises(ValueError, match="--header 9"):
        read(text, header=9)


def days(*cells):
    return "day,v\n" + "".join(f"{cell},{at % 3}\n" for at, cell in enumerate(cells))


@pytest.mark.parametrize(
    "cells",
    [
        ("23/08/30", "23/08/31", "23/09/01"),
        ("23-08-30 12:00", "23-08-31 12:00", "23-09-01 12:00"),
        ("23.09.01", "23.08.31", "23.08.30"),
    ],
)
def test_dates_that_are_in_order_only_year_first(read, cells):
    with pytest.raises(ValueError, match="--dates ymd"):
        read(days(*cells))
    found = np.sort(read(days(*cells), dates="ymd").x.values).astype("M8[D]")
    assert_array_equal(found, np.arange("2023-08-30", "2023-09-02", dtype="M8[D]"))


def test_dates_that_are_in_order_both_ways(read):
    table = read(days("22/05/14", "22/05/15", "22/05/17"))
    assert table.x.values[0] == np.datetime64("2014-05-22")
    (note,) = table.notes
    assert "2014-05-22 to 2017-05-22" in note
    assert "--dates ymd" in note
    assert not read(days("22/05/14", "22/05/15", "22/05/17"), dates="dmy").notes


@pytest.mark.parametrize(
    "cells", [("30/08/23", "31/08/23", "01/09/23"), ("22/05/2014", "22/05/2015")]
)
def test_plain_dates_need_no_note(read, cells):
    assert not read(days(*cells)).notes


@pytest.mark.parametrize(
    ("cells", "values", "label"),
    [
        (("0s", "300s", "600s"), [0, 300, 600], "day (s)"),
        (("5 kN", "7.5 kN", "1e1 kN"), [5, 7.5, 10], "day (kN)"),
        (("-5°C", "0°C", "20°C"), [-5, 0, 20], "day (°C)"),
        (("1 m/s", "2 m/s", "4 m/s"), [1, 2, 4], "day (m/s)"),
    ],
)
def test_numbers_with_one_unit(read, cells, values, label):
    for options in ({}, {"x": "day"}):
        table = read(days(*cells), **options)
        assert (table.x.values.tolist(), table.x.label) == (values, label)


@pytest.mark.parametrize("cells", [("30s", "2min", "1h"), ("red", "green", "blue")])
def test_no_advice_to_make_every_cell_a_gap(read, cells):
    with pytest.raises(ValueError, match="column 1") as error:
        read(days(*cells), x="day")
    assert "--na" not in str(error.value)


@pytest.mark.parametrize(
    ("cells", "months"),
    [
        (("Jan", "Feb", "May"), [0, 1, 4]),
        (("JANUARY", "März", "déc."), [0, 2, 11]),
        (("Nov", "Dec", "Jan"), [10, 11, 12]),
    ],
)
def test_names_of_months(read, cells, months):
    found = read(days(*cells)).x.values.astype("M8[M]")
    assert (found - np.datetime64("2000-01")).astype(int).tolist() == months
