"""Dates in ISO and local spellings."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from varplot.core.arrays import Bools, Ints

Stamps = NDArray[np.datetime64]

# English, German, French and Spanish, by the shortest start that tells the month.
_MONTHS = (
    "jan|ene", "feb|fév", "mar|mär|mrz", "apr|avr|abr", "may|mai", "jun|juin",
    "jul|juil", "aug|aoû|ago", "sep", "oct|okt", "nov", "dec|dez|déc|dic",
)  # fmt: skip
_NAME = rf"(?:{'|'.join(_MONTHS)})[^\W\d_]{{0,7}}"
_DAY_FORMS = (
    r"\d{4}[-/.年] ?\d\d?[-/.月] ?\d\d?[.日]?",
    r"\d\d?[-/.] ?\d\d?[-/.] ?(?:\d{4}|\d\d)",
    rf"(?:\d{{4}}|\d\d?)\.?[-/ ]?{_NAME}\.?,?[-/ ]?(?:\d{{4}}|\d\d)",
    rf"{_NAME}\.?[-/ ]\d\d?,?[-/ ](?:\d{{4}}|\d\d)",
    r"\d{4}[-/]\d\d?|\d\d?[-/]\d{4}",
    rf"{_NAME}\.?[-/ ]\d{{4}}|\d{{4}}[-/ ]{_NAME}",
)
_TIME = (
    r"(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([ap]m)? ?(?:z|utc|gmt)?(?:([-+]\d\d):?(\d\d)?)?"
)
DATE = re.compile(rf"^({'|'.join(_DAY_FORMS)})(?:(?:t|,? +){_TIME})?$", re.I | re.M)
_FIELDS = re.compile(r"^(\d+|[^\W\d]+)[-/., 年]*(\d+|[^\W\d月]+)[-/., 月]*(\d*).*$", re.M)
_LATEST_TWO_DIGIT_YEAR = 2068
_ORDER_NAMES = {"dmy": "day-first", "mdy": "month-first", "ymd": "year-first"}


def parse_dates(cells: list[str], lines: Ints, order: str | None) -> Stamps:
    """Convert cells that match `DATE`; times with an offset come out in UTC."""
    columns = zip(*DATE.findall("\n".join(cells)), strict=True)
    days, hour, minute, second, fraction, half, zone_hours, zone_minutes = map(np.array, columns)
    spellings, first_seen, index = np.unique(days, return_index=True, return_inverse=True)
    in_file_order = np.argsort(first_seen)
    dates = np.empty(spellings.size, dtype="datetime64[D]")
    dates[in_file_order] = _parse_days(
        spellings[in_file_order].tolist(), lines[first_seen[in_file_order]], order
    )

    hours, minutes, seconds = _integers(hour), _integers(minute), _integers(second)
    impossible = (hours > np.where(half == "", 24, 12)) | (minutes > 59) | (seconds > 60)
    if impossible.any():
        at = int(impossible.argmax())
        raise ValueError(f"line {lines[at]}: {cells[at]!r} is not a time; --na makes it a gap")
    hours = np.where(half == "", hours, hours % 12 + 12 * (np.char.lower(half) == "pm"))
    west = np.char.startswith(zone_hours, "-")
    offset = 60 * _integers(zone_hours) + np.where(west, -1, 1) * _integers(zone_minutes)
    microseconds = _integers(np.char.ljust(fraction.astype("U6"), 6, "0"))
    microseconds += ((60 * hours + minutes - offset) * 60 + seconds) * 10**6
    return np.asarray(dates[index] + microseconds.astype("timedelta64[us]"))


def _integers(texts: NDArray[Any]) -> Ints:
    """Digits as numbers, month names as negative numbers, and nothing as 0."""
    distinct, index = np.unique(texts, return_inverse=True)
    return np.array([_integer(text) for text in distinct.tolist()], dtype=np.int64)[index]


def _integer(text: str) -> int:
    if text[:1].isalpha():
        return -next(n for n, name in enumerate(_MONTHS, 1) if re.match(name, text, re.I))
    return int(text or 0)


def _parse_days(spellings: list[str], lines: Ints, order: str | None) -> Stamps:
    """Read all in the one order that fits them all."""
    fields = np.array(_FIELDS.findall("\n".join(spellings))).T
    orders = [order] if order else ["dmy", "mdy"]
    if not order and re.fullmatch(r"\d\d-\d\d-\d\d", spellings[0]):
        orders.append("ymd")
    readings = {name: _reading(fields, name) for name in orders}
    fitting = [(name, dates) for name, (dates, valid) in readings.items() if valid.all()]
    if not fitting:
        at = max(int(valid.argmin()) for _, valid in readings.values())
        raise ValueError(
            f"line {lines[at]}: {spellings[at]!r} is not a date in the order of the others; "
            "check it, or set the order with --dates"
        )
    name, dates = fitting[0]
    for other_name, other in fitting[1:]:
        if (other != dates).any():
            at = int((other != dates).argmax())
            raise ValueError(
                f"line {lines[at]}: {spellings[at]!r} could be {_ORDER_NAMES[name]} or "
                f"{_ORDER_NAMES[other_name]}; say --dates {name} or --dates {other_name}"
            )
    return dates


def _reading(fields: NDArray[Any], order: str) -> tuple[Stamps, Bools]:
    """The dates if the fields stand in `order`, where their own form does not settle it."""
    a, b, c = values = np.array([_integers(field) for field in fields])
    lengths = np.char.str_len(fields)
    no_day, year_first = lengths[2] == 0, lengths[0] == 4
    year_first &= a >= 0
    one = np.ones_like(a)
    forms = [
        (no_day & year_first, (a, b, one)),
        (no_day, (b, a, one)),
        (year_first, (a, b, c)),
        (a < 0, (c, a, b)),
        ((b < 0) & ((order != "ymd") | (lengths[2] == 4)), (c, b, a)),
    ]
    year, month, day = np.select(
        [applies for applies, _ in forms],
        [np.array(form) for _, form in forms],
        values[[order.index(letter) for letter in "ymd"]],
    )
    short = ~no_day & ~year_first & (lengths[2] < 4)
    if short.any():
        year[short] = _with_century(year[short])
    month = np.abs(month)
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    dates = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    return dates, (month >= 1) & (month <= 12) & (year > 0) & (dates.astype(months.dtype) == months)


def _with_century(years: Ints) -> Ints:
    """The shortest stretch of years that these can be, as late as POSIX allows."""
    distinct = np.unique(years)
    first = distinct[np.diff(distinct, prepend=distinct[-1] - 100).argmax()]
    full = 2000 + first + (years - first) % 100
    return np.asarray(full - 100 * (full.max() > _LATEST_TWO_DIGIT_YEAR))
