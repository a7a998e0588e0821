"""Dates that lack their year, or the leading zeros of their time."""

import numpy as np
import pytest

HOURS = "%m/%d %H:%M"


def table_of(cells):
    return "t,v\n" + "".join(f"{cell},{at * at}.5\n" for at, cell in enumerate(cells))


def hours_between(table):
    return (np.diff(table.x.values) / np.timedelta64(1, "h")).tolist()


@pytest.mark.parametrize(
    ("date_format", "cells", "hours"),
    [
        (HOURS, ["02/28 23:00", "02/28 24:00", "03/01 01:00"], [1, 1]),
        (HOURS, ["02/28 23:00", "03/01 00:00", "03/01 01:00"], [1, 1]),
        (HOURS, ["02/28 24:00", "03/01 01:00", "03/01 02:00"], [1, 1]),
        (HOURS, ["02/28 00:00", "02/29 00:00", "03/01 00:00"], [24, 24]),
        (HOURS, ["02/28 24:00", "02/29 24:00", "03/01 24:00"], [24, 24]),
        (HOURS, ["12/31 23:00", "12/31 24:00", "01/01 01:00"], [1, 1]),
        ("%d.%m.", ["31.12.", "28.02.", "01.03."], [59 * 24, 24]),
        ("%d.%m.", ["31.12.", "29.02.", "01.03."], [60 * 24, 24]),
        ("%d.%m.", ["29.02.", "31.12.", "01.01."], [306 * 24, 24]),
        ("%d.%m.", ["05.03.", "01.03.", "03.03."], [-96, 48]),
        ("%j", ["364", "365", "1"], [24, 24]),
        ("%j", ["365", "366", "1"], [24, 24]),
    ],
)
def test_no_false_gap_opens_in_february_or_at_new_year(read, date_format, cells, hours):
    assert hours_between(read(table_of(cells), date_format=date_format)) == hours


def test_dates_that_the_leap_day_does_not_affect_fall_in_2000(read):
    table = read(table_of(["14.03.", "15.03."]), date_format="%d.%m.")
    assert table.x.values[0] == np.datetime64("2000-03-14")


@pytest.mark.parametrize(
    ("days", "hours", "continues"),
    [
        ({"a": "30.12. 02.01.", "b": "31.12. 01.01."}, [72, -48, 24], True),
        ({"a": "01.04. 01.12.", "b": "31.03. 01.04."}, [244 * 24, -245 * 24, 24], False),
    ],
)
def test_new_year_is_passed_only_within_a_group(read, days, hours, continues):
    rows = [f"{day},{group},1\n" for group, some in days.items() for day in some.split()]
    table = read("t,g,v\n" + "".join(rows), date_format="%d.%m.", group="g")
    assert hours_between(table) == hours
    assert any("New Year" in note for note in table.notes) == continues


def test_hours_and_minutes_may_lack_their_leading_zeros(read):
    cells = ["24,2300", "24,2400", "25,30", "25,100", "25,130", "25,1000"]
    text = "".join(f"2024,{cell},{at}.5\n" for at, cell in enumerate(cells))
    assert hours_between(read(text, date_format="%Y %j %H%M")) == [1, 0.5, 0.5, 0.5, 8.5]
