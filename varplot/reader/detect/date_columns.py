"""Joining separate columns of year, month, day or quarter into one date."""

import itertools
import re
from dataclasses import replace

import numpy as np

from varplot.core.arrays import Floats
from varplot.reader.detect.sniff import ColumnSniffer, Field, are_years, as_floats
from varplot.reader.parse.cells import NUMBER

_NAMES = {
    "year": r"year|yr|yyyy|jahr|année|annee|año|ano",
    "month": r"month|mon?|mn|mm|monat|mois|mes",
    "quarter": r"quarter|qtr|q|quartal|trimestre",
    "day": r"day|dy|dd|tag|jour|día|dia|doy|day.?of.?year",
    "hour": r"hour|hr|hh|stunde",
    "minute": r"minute|min",
}
# Maps each set of columns that makes a date to the formats that may read it. Larger sets come
# first.
_DATES = {
    ("year", "month", "day", "hour", "minute"): ["%Y %m %d %H %M"],
    ("year", "month", "day", "hour"): ["%Y %m %d %H"],
    ("year", "month", "day"): ["%Y %m %d", "%Y %b %d", "%Y %B %d"],
    ("year", "month"): ["%Y %m", "%Y %b", "%Y %B"],
    ("year", "quarter"): ["%Y %q", "%Y Q%q"],
    ("year", "day"): ["%Y %j"],
}


def with_one_date(fields: list[Field], sniffer: ColumnSniffer) -> list[Field]:
    """Return the fields, with those named year, month, day and so on joined into one date."""
    parts = {
        part: field
        for field in reversed(fields)
        for part, pattern in _NAMES.items()
        if re.fullmatch(pattern, field.name, re.I)
    }
    for names, formats in _DATES.items():
        if not parts.keys() >= set(names):
            continue
        columns = [parts[name] for name in names]
        others = [field for field in fields if field not in columns]
        date = next(filter(None, (sniffer.with_format(columns, one) for one in formats)), None)
        # Join the columns only if another column of numbers is left to draw as y.
        has_other_values = any(field.form == NUMBER for field in others)
        # With one row per year, a column named "Q" or "mm" is a measurement, not a quarter or
        # month.
        years = as_floats(sniffer.head(parts["year"].columns[0]))
        is_yearly = len(names) == 2 and np.unique(years).size == years.size > 2
        if date is not None and has_other_values and not is_yearly:
            others = [_if_decimal_year(field, years, sniffer) for field in others]
            return sorted([date, *others], key=lambda field: min(field.columns))
    return fields


def _if_decimal_year(field: Field, years: Floats, sniffer: ColumnSniffer) -> Field:
    """Mark the field as a poor default if it only repeats `years` as decimals, such as 1998.5."""
    into_year = as_floats(sniffer.head(field.columns[0])) - years
    if (np.abs(into_year - 0.5) <= 0.5).all():
        return replace(field, flaw="is another time")
    return field


def format_for(year: Field, sniffer: ColumnSniffer) -> str | None:
    """Return the ``--date-format`` that reads `year` and the next columns as rising dates.

    Return None if there is no such format.
    """
    first = year.columns[0]
    columns = [as_floats(sniffer.head(field.columns[0])) for field in sniffer.fields[first:][:3]]
    if len(columns) < 3 or not are_years(columns[0]):
        return None
    quarters = set(columns[1]) == {1, 2, 3, 4}
    for date_format in ("%Y %q" if quarters else "%Y %m", "%Y %m %d"):
        count = date_format.count("%")
        dates = list(zip(*columns[:count], strict=True))
        rising = all(earlier < later for earlier, later in itertools.pairwise(dates))
        parts = sniffer.fields[first : first + count]
        leaves_a_column = len(sniffer.fields) > first + count
        if rising and leaves_a_column and sniffer.with_format(parts, date_format):
            return date_format
    return None
