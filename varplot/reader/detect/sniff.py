"""Working out what each column holds, from a sample of its rows."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from varplot.core.arrays import Floats
from varplot.reader.detect.layout import Layout
from varplot.reader.parse.cells import DATETIME, MISSING, NUMBER, TEXT, TIME, CellFormat, tidy
from varplot.reader.parse.dates import COMPACT, MONTH_AND_NUMBER, parse_with_format
from varplot.reader.parse.months import month_number
from varplot.reader.parse.numbers import FOOTNOTE_MARKS, has_footnote
from varplot.reader.parse.units import split_unit
from varplot.reader.wording import shortened

# A column's type may also be dates in a strptime format (FORMATTED), or month names (MONTH).
FORMATTED = "f"
MONTH = "o"
CONSTANT = "is constant"
COUNTER = "is a row counter"
ROW_NAMES = "holds row names"
_DATE_NAME = re.compile(r"dat[eu]|fecha|time|stamp|day|month|yyyymm|zeit", re.I)
# Matches text with digits that is surely no date: a pair in brackets, a number with its error, a
# complex number, or a decimal number followed by text.
NO_DATE = re.compile(r"^[(\[{][-+.\d]|±|\+/?-|∠|\d[ij]$|\d ?\(\d|^\W*\d+\.\d+[^\d.]")
_TIME_NAME = re.compile(r"|.*(time|zeit|heure|hora|ora|tid|hour|clock|utc|gmt|hh).*", re.I)
_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,2})?", re.ASCII)
_SERIAL = re.compile(r"[2-5]\d{4}([.,]\d+)?")
# Matches a column name which suggests that numbers like 45376 are a spreadsheet's serial dates. A
# time with a unit, such as "time (ms)", does not match.
_SERIAL_NAME = re.compile(r".*dat(e|um).*|(?!.*(\b|_)[mµun]?s(ec|\b)).*(time|zeit|stamp).*", re.I)
_NO_NAME = re.compile(r"|unnamed: \d+|row[._ ]?names?|\.\.\.1", re.I)
_COUNTER_NAME = re.compile(
    r"#|№|(row|rec(ord)?|line)?[._ ]?(index|idx|id|no|nr|num(ber)?)?\.?"
    r"|(s[lr]?|serial)[./_ ]*(no|nr|num(ber)?)\.?",
    re.I,
)
# These names may mean either a row counter or the real x. Such a column is taken for a counter only
# if the next column rises, and so can serve as x.
_POSSIBLE_COUNTER_NAME = re.compile(
    r"|(sample|scan|point|reading|obs|seq|count(er)?)\W*(no|nr)?\W*", re.I
)


class ColumnError(ValueError):
    """An error in the choice of columns. The reader appends a list of the usable ones."""


@dataclass(frozen=True)
class Field:
    """A column, or adjacent columns that make one timestamp.

    `form` is the type of its cells, such as NUMBER or TEXT. `example` is its first value. `flaw`
    says why it is a poor default for x or y, if it is. `date_format` is the strptime format if
    `form` is FORMATTED. `unit` is the unit that follows each number, if any.
    """

    columns: tuple[int, ...]
    name: str
    label: str
    form: str
    example: str
    flaw: str = ""
    note: str = ""
    date_format: str = ""
    unit: str = ""

    @property
    def usable(self) -> bool:
        return self.form not in (TEXT, MISSING)

    @property
    def is_time(self) -> bool:
        return self.form in (DATETIME, TIME, FORMATTED, MONTH)

    @property
    def looks_like_dates(self) -> bool:
        """Whether the column is text that a date format could read, judging by its first cell."""
        cell = self.example
        if self.form != TEXT or NO_DATE.search(cell) or split_unit(cell):
            return False
        has_month = any(map(month_number, re.findall(r"[^\W\d_]+", cell)))
        numbers_needed = 1 if has_month or _DATE_NAME.search(self.name) else 2
        return len(re.findall(r"\d+", cell)) >= numbers_needed

    @property
    def option(self) -> str:
        """The column's name if that can be typed as an option's value, and else its number."""
        is_plain = re.fullmatch(r"[^-=][^=]{0,79}", self.name) and self.name.isprintable()
        return self.name if is_plain else str(self.columns[0] + 1)

    def __str__(self) -> str:
        first, last = min(self.columns) + 1, max(self.columns) + 1
        if len(self.columns) == 1:
            place = f"column {first}"
        else:
            place = f"columns {first} to {last}"
        if self.name:
            return f"{place} {shortened(self.name)!r}"
        return place


class ColumnSniffer:
    """Describes each column of a table by a Field, in `fields`.

    It judges by the table's first rows, and by the rows in `spread`, which come from all over the
    file.
    """

    def __init__(self, layout: Layout, spread: list[list[str]], cell_format: CellFormat) -> None:
        self._layout = layout
        self._cell_format = cell_format
        spread = [row for row in spread if len(row) == layout.width]
        rows = [row + [""] * (layout.width - len(row)) for row in layout.sample + spread]
        self._cells = [tidy(column) for column in zip(*rows, strict=True)] or [[]] * layout.width
        fields = [self._field(column) for column in range(layout.width)]
        self.fields = [replace(field, flaw=self._flaw(field, fields)) for field in fields]

    def head(self, column: int) -> list[str]:
        """Return the column's cells in the table's first rows."""
        return self._cells[column][: len(self._layout.sample)]

    def texts(self, field: Field) -> list[str]:
        """Return the column's cells in the table's first rows, without the missing ones."""
        return [c for c in self.head(field.columns[0]) if self._cell_format.form(c) != MISSING]

    def repeats(self, field: Field) -> bool:
        """Whether any value occurs twice in the column's first rows."""
        cells = self.texts(field)
        return len(set(cells)) < len(cells)

    def with_its_time(self, field: Field) -> Field:
        """Return a date field joined with the time of day beside it, or else unchanged."""
        column = field.columns[0]
        if field.form != DATETIME or ":" in field.example:
            return field
        after = self.fields[column + 1 : column + 2]
        before = self.fields[max(column - 1, 0) : column]
        for other in after + before:
            if other.form == TIME and (self.repeats(field) or _TIME_NAME.fullmatch(other.name)):
                return replace(self._joined([field, other], DATETIME), note=field.note)
        return field

    def formatted(self, first: int | None) -> Field | None:
        """Return the first column, or adjacent columns, that ``--date-format`` reads, or None.

        If `first` is given, the date must begin in that column.
        """
        width = self._layout.width
        date_format = self._cell_format.date_format or ""
        # A date spreads over six columns at most, from its year to its second.
        for count in range(1, 7):
            starts = range(width - count + 1) if first is None else [first]
            for start in starts:
                if field := self.with_format(self.fields[start : start + count], date_format):
                    return field
        return None

    def with_format(self, parts: list[Field], date_format: str) -> Field | None:
        """Return these columns as one date field if the format reads most rows, else None."""
        rows = list(zip(*(self.head(part.columns[0]) for part in parts), strict=True))[:50]
        fits = sum(bool(parse_with_format(" ".join(row), date_format)) for row in rows)
        joined = replace(self._joined(parts, FORMATTED), date_format=date_format)
        return joined if 2 * fits > len(rows) else None

    def _joined(self, parts: list[Field], form: str) -> Field:
        return Field(
            columns=tuple(part.columns[0] for part in parts),
            name=" ".join(part.name for part in parts).strip(),
            label=" ".join(part.label for part in parts).strip(),
            form=form,
            example=" ".join(part.example for part in parts).strip(),
        )

    def _field(self, column: int) -> Field:
        header = self._layout.header
        cells = self._cells[column]
        forms = list(map(self._cell_format.form, cells))

        # Take the commonest type (number, date or time) among the column's values. The column
        # counts as text instead if at least half of its filled cells are text, unless it is already
        # known to be one of the table's columns of values.
        tally = Counter(form for form in forms if form != MISSING)
        texts = tally.pop(TEXT, 0)
        form = TEXT if texts else MISSING
        if tally and (tally.total() > texts or column in self._layout.core):
            form = tally.most_common(1)[0][0]
        own = [cell for cell, its in zip(cells, forms, strict=True) if its == form]
        name = header.name(column)
        label = header.label(column)
        note = ""

        # Digits such as 20240325 are read as a date only if the column's name suggests one. Six
        # digits could also be a time of day, so for those a name such as "time" is not enough.
        if form == NUMBER and all(map(COMPACT.fullmatch, own)):
            is_no_time_of_day = len(own[0]) > 6 or re.search("dat|month|mm", label, re.I)
            if _DATE_NAME.search(label) and is_no_time_of_day:
                form = DATETIME
            elif len(own[0]) == 8:
                note = f"{own[0]} is read as a number; for a date say --date-format %Y%m%d"
        elif form == NUMBER and _SERIAL.fullmatch(own[0]) and _SERIAL_NAME.fullmatch(label):
            note = f"{own[0]} looks like a spreadsheet's count of days, and is read as a number"
        if form == NUMBER and "%" in own[0] and "%" not in label:
            label = f"{label} (%)" if label else "%"
        return Field((column,), name, label, form, "".join(own[:1])[:24], note=note)

    def _flaw(self, field: Field, fields: list[Field]) -> str:
        """Return the reason why the column is a poor default for x or y, or "" if none."""
        if not field.usable:
            return ""
        column = field.columns[0]
        cells = self._cells[column]
        values = [cell for cell in cells if self._cell_format.form(cell) not in (MISSING, TEXT)]
        if 2 * len(values) < len(cells):
            return "is mostly empty"
        if len(set(values)) == 1 < len(values):
            return CONSTANT
        if field.form == NUMBER and all(map(has_footnote, values)):
            # These are labels, such as 1# and 2#.
            return "has a mark after every number"
        head = as_floats(self.head(column))
        if field.form != NUMBER or not (np.floor(head) == head).all():
            return ""
        if are_years(head):  # Years look like a counter or an index, but are a good x.
            return ""
        named = bool(self._layout.header.names)
        if named and not column and _NO_NAME.fullmatch(field.name):
            return ROW_NAMES
        steps = np.diff(head)
        if (steps == steps[:1]).all() and self._is_counter(field, fields, bool((steps == 1).all())):
            return COUNTER
        return ""

    def _is_counter(self, field: Field, fields: list[Field], by_one: bool) -> bool:
        """Whether a column of whole numbers with a constant step only numbers the rows.

        `by_one` says that the step is 1. With any other step, the column must be named like a
        counter.
        """
        if field.name and _COUNTER_NAME.fullmatch(field.name):
            return True
        following = next((other for other in fields[1:] if other.usable), None)
        if field.columns[0] != 0 or following is None:
            return False
        is_named_so = bool(_POSSIBLE_COUNTER_NAME.fullmatch(field.name))
        if not (by_one or (field.name and is_named_so)):
            return False
        if following.is_time:
            return True
        if not is_named_so:
            return False
        after = as_floats(self.head(following.columns[0]))
        has_header = bool(self._layout.header.names)
        return bool((np.diff(after) > 0).all()) and (has_header or after.size > 3)


def check_month_and_year(field: Field, head: list[str]) -> None:
    """Raise ValueError for cells such as "Jan-24" if 24 could be either a year or a day."""
    found = [match.groups() for match in map(MONTH_AND_NUMBER.fullmatch, head) if match]
    if field.form != DATETIME or not found:
        return
    could_be_days = all(0 < int(number) <= 31 for _, number in found)

    # The numbers are surely years if some cell has the same number as the next, and the number
    # never changes while the month stays the same.
    number_repeats = False
    changes_within_month = False
    for (month, number), (next_month, next_number) in pairwise(found):
        number_repeats |= number == next_number
        changes_within_month |= month == next_month and number != next_number
    are_surely_years = number_repeats and not changes_within_month
    if could_be_days and not are_surely_years:
        sample = field.example
        spelt = re.sub(r"[^\W\d]+", "%b" if len(found[0][0]) == 3 else "%B", sample)[:-2]
        raise ValueError(
            f"{sample!r} in {field} could end in a year or a day; "
            f"say --date-format '{spelt}%y' or --date-format '{spelt}%d'"
        )


def are_years(values: Floats) -> bool:
    """Whether all the values are whole numbers between 1500 and 2200."""
    return bool(values.size and ((values % 1 == 0) & (values > 1500) & (values < 2200)).all())


def as_floats(cells: list[str]) -> Floats:
    """Convert cells to floats quickly, with NaN for any that is not a plain number.

    Every comma is taken for a decimal mark, so the result serves only for guesses, such as whether
    a column rises.
    """
    bare = (cell.rstrip(FOOTNOTE_MARKS) for cell in cells)
    return np.array([float(c.replace(",", ".")) if _PLAIN.fullmatch(c) else np.nan for c in bare])
