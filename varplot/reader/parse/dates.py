"""Parsing dates in ISO and local spellings."""

import datetime
import re
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from varplot.core.arrays import Bools, Ints
from varplot.reader.wording import as_typed

Datetimes = NDArray[np.datetime64]

# Each month's first letters in English, German, French and Spanish are enough to identify it.
_MONTHS = (
    "jan|ene", "feb|fév", "mar|mär|mrz", "apr|avr|abr", "may|mai", "jun|juin",
    "jul|juil", "aug|aoû|ago", "sep", "oct|okt", "nov", "dec|dez|déc|dic",
)  # fmt: skip
_NAME = rf"(?:{'|'.join(_MONTHS)})[^\W\d_]{{0,7}}"
MONTH_AND_NUMBER = re.compile(rf"({_NAME})\.?[-/ '](\d\d)", re.I)
# Matches a compact date such as 20240325 or 20240325T1030. Without a separator before the time, it
# could also be a number.
COMPACT = re.compile(
    r"((?:18|19|20|21)\d\d)(0[1-9]|1[0-2])(?:([0-2]\d|3[01])([:T_ -])?(\d\d)?:?(\d\d)?:?(\d\d)?Z?)?"
)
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


class DateParser:
    """Parses a column's dates block by block.

    Whether the day or the month comes first is decided in `days`, once all blocks have been added.
    """

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self._lines: list[int] = []

    def add(self, cells: list[str], lines: Ints) -> tuple[Ints, NDArray[np.timedelta64]]:
        """Add cells that match `DATE`, and return two arrays with an entry for each.

        The first holds each cell's index into the array of dates that `days` returns. The second
        holds its time of day in UTC.
        """
        days, *time = map(np.array, zip(*DATE.findall("\n".join(cells)), strict=True))
        spellings, first_seen, index = np.unique(days, return_index=True, return_inverse=True)
        for at in np.sort(first_seen).tolist():
            spelling = str(days[at])
            if spelling not in self._numbers:
                self._numbers[spelling] = len(self._lines)
                self._lines.append(int(lines[at]))
        numbers = np.array([self._numbers[spelling] for spelling in spellings.tolist()])
        return numbers[index], _time_of_day(time, cells, lines)

    def days(self, order: str | None) -> tuple[Datetimes, str]:
        """Return the distinct dates, and a note if they could also be read with the year first."""
        return _parse_days(list(self._numbers), np.array(self._lines), order)


def is_datetime(cell: str) -> bool:
    """Whether a stripped cell can only be a date, with or without a time."""
    compact = COMPACT.fullmatch(cell)
    return bool(DATE.fullmatch(cell) or (compact and compact[4] and compact[5]))


def spelt_out(cell: str) -> str:
    """Rewrite a cell such as "20240325" or "Mar-24" so that it matches `DATE`."""
    if compact := COMPACT.fullmatch(cell):
        year, month, day, _, hour, minute, second = compact.groups("00")
        return f"{year}-{month}-{day if compact[3] else '01'} {hour}:{minute}:{second}"
    short = MONTH_AND_NUMBER.fullmatch(cell)
    return f"1 {short[1]} {short[2]}" if short else cell


def parse_with_format(cell: str, date_format: str, year: int = 2000) -> datetime.datetime | None:
    """Return the cell parsed by strptime, in UTC, or None if it does not fit the format.

    The extra code %q reads a quarter, from 1 to 4. Days without a year fall in `year`. The default
    is a leap year, so that 29 February can be read.
    """
    if "." not in date_format and "." in cell:  # A year or a month may be written as 1998.0.
        cell = re.sub(r"(?<=\d)\.0+(?= |$)", "", cell)
    if "%H%M" in date_format:
        cell = _with_leading_zeros(cell, date_format)
    if is_yearless := lacks_only_year(date_format):
        cell = f"{year} {cell}"
        date_format = f"%Y {date_format}"
    date_format = date_format.replace("%X", "%H:%M:%S")
    for hour in ("%H", "24"):  # strptime knows no 24:00, which is the next midnight.
        with suppress(ValueError, OverflowError):
            spelt = date_format.replace("%q", "%m").replace("%H", hour)
            stamp = datetime.datetime.strptime(cell, spelt)
            if is_yearless and stamp.year != year:  # That is day 366 of a common year.
                return None
            if "%q" in date_format:
                stamp = stamp.replace(month=3 * stamp.month - 2)
            if hour == "24":
                if stamp.time() != datetime.time():
                    return None
                stamp += datetime.timedelta(days=1)
            return stamp.replace(tzinfo=None) - (stamp.utcoffset() or datetime.timedelta())
    return None


def _with_leading_zeros(cell: str, date_format: str) -> str:
    """Return the cell with a time such as 100 written as 0100, which strptime reads as 01:00."""
    words = cell.split()
    codes = date_format.split()
    # Do not pad a lone digit: it is more likely a row number than a time.
    if len(words) != len(codes) or re.fullmatch("[1-9]", cell):
        return cell
    pairs = zip(words, codes, strict=True)
    return " ".join(w.zfill(len(code)) if code in ("%H%M", "%H%M%S") else w for w, code in pairs)


def lacks_only_year(date_format: str) -> bool:
    """Whether a strptime format reads a day, but no year."""
    return bool(re.search("%[dj]", date_format)) and not has_year(date_format)


def has_year(date_format: str) -> bool:
    """Whether a strptime format reads a year."""
    return bool(re.search("%[YyGcx]", date_format))


def check_format(date_format: str) -> None:
    """Raise ValueError if a date format has an unknown code, a repeated code or no code."""
    codes = [code for code in re.findall("%.?", date_format) if code != "%%"]
    unknown = [code for code in codes if not re.fullmatch("%[aAbBcdfGHIjmMpqSuUVwWxXyYzZ]", code)]
    if unknown:
        fault = f"{unknown[0]} is not a code"
    elif len({code.replace("q", "m") for code in codes}) < len(codes):
        fault = "it has a code twice"
    elif not codes:
        fault = "it has no code"
    else:
        return
    raise ValueError(
        f"{date_format!r} is not a date format, as {fault}; write it like '%Y-%m-%d %H:%M:%S'"
    )


def in_one_century(stamps: Datetimes) -> Datetimes:
    """Move dates that had two-digit years to the centuries in which they span the fewest years."""
    present = ~np.isnat(stamps)
    years = stamps[present].astype("datetime64[Y]").astype(np.int64) + 1970
    moved = stamps.copy()
    if years.size:
        moved[present] = _years_later(stamps[present], _with_century(years % 100) - years)
    return moved


def across_new_year(stamps: Datetimes, groups: Ints) -> Datetimes:
    """Return dates that had no year, with the years adjusted where they run past New Year.

    `groups` holds the curve that each date belongs to. If the adjustment would not put every
    curve's dates in order, `stamps` itself is returned.
    """
    present = np.flatnonzero(~np.isnat(stamps))
    order = present[np.argsort(groups[present], kind="stable")]
    dates = stamps[order]
    in_group = np.diff(groups[order]) == 0
    wraps = in_group & (np.diff(dates) < -np.timedelta64(183, "D"))
    if not wraps.any():
        return stamps
    # Among the groups whose dates run past New Year, find the earliest first date, `start`. Dates
    # that come before `start` in the calendar belong to the following year.
    start = dates[groups[order].searchsorted(groups[order][1:][wraps])].min()
    # Either move the dates before `start` a year on, or move the others a year back. Choose the way
    # that leaves February in its year, since 29 February needs a leap year.
    starts_after_february = start.item().month > 2
    dates = _years_later(dates, (dates < start).astype(int) - starts_after_february)
    if (np.diff(dates)[in_group] < np.timedelta64(0, "s")).any():
        return stamps
    continued = stamps.copy()
    continued[order] = dates
    return continued


def _years_later(stamps: Datetimes, years: Ints) -> Datetimes:
    """Return each date moved by its number of years."""
    months = stamps.astype("datetime64[M]")
    return np.asarray(months + (12 * years).astype("timedelta64[M]") + (stamps - months))


def _time_of_day(
    fields: list[NDArray[Any]], cells: list[str], lines: Ints
) -> NDArray[np.timedelta64]:
    hour, minute, second, fraction, half, zone_hours, zone_minutes = fields
    hours = integers(hour)
    minutes = integers(minute)
    seconds = integers(second)
    impossible = (hours > np.where(half == "", 24, 12)) | (minutes > 59) | (seconds > 60)
    if impossible.any():
        at = int(impossible.argmax())
        as_gap = as_typed("--na", cells[at])
        raise ValueError(f"line {lines[at]}: {cells[at]!r} is not a time; {as_gap} makes it a gap")
    hours = hours_of_24(hours, half)
    west = np.char.startswith(zone_hours, "-")
    offset = 60 * integers(zone_hours) + np.where(west, -1, 1) * integers(zone_minutes)
    total = microseconds(fraction)
    total += ((60 * hours + minutes - offset) * 60 + seconds) * 10**6
    return total.astype("timedelta64[us]")


def hours_of_24(hours: Ints, half: NDArray[Any]) -> Ints:
    """Return the hours on a 24-hour clock. Each entry of `half` is "am", "pm" or empty."""
    return np.where(half == "", hours, hours % 12 + np.where(np.char.lower(half) == "pm", 12, 0))


def microseconds(fraction: NDArray[Any]) -> Ints:
    """Convert the digits after the decimal mark of the seconds to whole microseconds."""
    return integers(np.char.ljust(fraction.astype("U6"), 6, "0"))


def integers(texts: NDArray[Any]) -> Ints:
    """Convert strings to integers. A month's name gives minus its number, and "" gives 0."""
    distinct, index = np.unique(texts, return_inverse=True)
    return np.array([_integer(text) for text in distinct.tolist()], dtype=np.int64)[index]


def _integer(text: str) -> int:
    if text[:1].isalpha():
        return -next(n for n, name in enumerate(_MONTHS, 1) if re.match(name, text, re.I))
    return int(text or 0)


def _parse_days(spellings: list[str], lines: Ints, order: str | None) -> tuple[Datetimes, str]:
    """Parse the dates in the one order of day, month and year that fits them all.

    Returns the dates, and a note for the user that is empty unless they could be read year-first
    too. Raises ValueError if no order fits, or if several do.
    """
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
            "check it, or give --dates or --date-format"
        )
    name, dates = fitting[0]
    for other_name, other in fitting[1:]:
        if (other != dates).any():
            at = int((other != dates).argmax())
            raise ValueError(
                f"line {lines[at]}: {spellings[at]!r} could be {_ORDER_NAMES[name]} or "
                f"{_ORDER_NAMES[other_name]}; say --dates {name} or --dates {other_name}"
            )
    # The first field could also be a two-digit year. That is rare, so consider it only if reading
    # the year first gives sorted dates.
    if "ymd" in orders or order or (np.char.str_len(fields[0]) != 2).any():
        return dates, ""
    year_first, valid = _reading(fields, "ymd")
    if not valid.all() or np.array_equal(year_first, dates) or not _direction(year_first):
        return dates, ""
    runs_backwards = _direction(dates) < 0 < _direction(year_first)
    if runs_backwards or not _direction(dates):
        at = int((np.sign(np.diff(dates).astype(int)) == -_direction(year_first)).argmax()) + 1
        raise ValueError(
            f"line {lines[at]}: read {_ORDER_NAMES[name]}, {spellings[at]!r} is out of order, but "
            f"read year-first the dates are in order; say --dates ymd or --dates {name}"
        )
    return dates, (
        f"the dates are read {_ORDER_NAMES[name]}, as {dates.min()} to {dates.max()}; "
        f"for {year_first.min()} to {year_first.max()} say --dates ymd"
    )


def _direction(dates: Datetimes) -> int:
    """Return 1 if the dates never fall, -1 if they never rise, and 0 if they do both."""
    if (dates[1:] >= dates[:-1]).all():
        return 1
    return -1 if (dates[1:] <= dates[:-1]).all() else 0


def _reading(fields: NDArray[Any], order: str) -> tuple[Datetimes, Bools]:
    """Return the dates that `fields` give in an `order` such as "dmy", and which are valid.

    `order` is ignored for dates whose spelling shows the order, such as 2024-03-25.
    """
    # Convert the three fields of each date. A month's name becomes a negative number.
    values = np.array([integers(field) for field in fields])
    a, b, c = values
    lengths = np.char.str_len(fields)
    no_day = lengths[2] == 0
    year_first = (lengths[0] == 4) & (a >= 0)
    one = np.ones_like(a)
    # Each entry holds a mask of the dates whose spelling shows the order, and their year, month and
    # day. The first entry that applies wins.
    forms = [
        (no_day & year_first, (a, b, one)),  # 2024-03
        (no_day, (b, a, one)),  # 03/2024
        (year_first, (a, b, c)),  # 2024-03-25
        (a < 0, (c, a, b)),  # Mar 25, 2024
        ((b < 0) & ((order != "ymd") | (lengths[2] == 4)), (c, b, a)),  # 25 Mar 2024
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
    day_is_in_month = dates.astype(months.dtype) == months
    return dates, (month >= 1) & (month <= 12) & (year > 0) & day_is_in_month


def _with_century(years: Ints) -> Ints:
    """Return four-digit years for two-digit ones, so that they span as few years as possible.

    The last of them is 2068 at the latest, as in POSIX.
    """
    distinct = np.unique(years)
    # The years wrap round at 100, and the shortest span begins after the widest gap between them.
    gaps = np.diff(distinct, prepend=distinct[-1] - 100)
    first = distinct[gaps.argmax()]
    full = 2000 + first + (years - first) % 100
    return np.asarray(full - 100 if full.max() > _LATEST_TWO_DIGIT_YEAR else full)
