"""Classifying a cell as a value, missing or text. A "tidy" cell has been through `tidy`."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import repeat

import numpy as np

from varplot.core.arrays import Bools
from varplot.reader.parse.dates import MONTH_AND_NUMBER, is_datetime, parse_with_format
from varplot.reader.parse.numbers import WITH_COMMA, WITH_DOT, evident_marks, has_footnote
from varplot.reader.parse.times import CLOCK

VALUE = "v"
MISSING = "m"
TEXT = "t"
# A value has one of these three forms.
NUMBER = "n"
DATETIME = "d"
TIME = "c"
_MISSING = frozenset(
    (
        "",
        "-",
        ".",
        "..",
        "--",
        "—",
        "na",
        "n/a",
        "n.a.",
        "#n/a",
        "#na",
        "#nv",
        "<na>",
        "nan",
        "-nan",
        "nat",
        "null",
        "none",
    )
)
_ERROR_CELL = re.compile(r"#¡?¿?[A-ZÚ/0]+[!?]|Err:\d{3}")
_TYPOGRAPHY = str.maketrans("−–‐‑\u00a0\u202f\u2009’\n", "----   ' ", "\u200b\u200e\u200f")
_TYPOGRAPHY.update({full_width: full_width - 0xFEE0 for full_width in range(0xFF01, 0xFF5F)})
# Matches a number that a spreadsheet has marked as text, as in '12 or ="12".
_TEXT_MARK = re.compile(r"^(?:'|=\")([-+\d.,eE]+)[\"']?$")


def tidy(cells: Iterable[str]) -> list[str]:
    """Return the cells stripped, with typographic minus signs, spaces and digits made ASCII."""
    cells = list(cells)
    joined = "".join(cells)
    if not joined.isascii() or "\n" in joined:
        cells = list(map(str.translate, cells, repeat(_TYPOGRAPHY)))
    cells = list(map(str.strip, cells))
    if "'" in joined or "=" in joined:
        cells = list(map(_TEXT_MARK.sub, repeat(r"\1"), cells))
    return cells


def where(test: Callable[[str], object], cells: list[str]) -> Bools:
    """Return a mask of the cells that pass the test."""
    return np.fromiter(map(bool, map(test, cells)), bool, len(cells))


def is_number(cell: str) -> bool:
    """Whether a stripped cell is a number, with either "." or "," as its decimal mark."""
    return bool(WITH_DOT.fullmatch(cell) or WITH_COMMA.fullmatch(cell))


def marks_among(cells: Iterable[str]) -> set[str]:
    """Return the decimal marks, "." or ",", that the numbers among these cells must be using."""
    return evident_marks(list(filter(is_number, tidy(cells))))


class CellFormat:
    """Classifies cells, given the user's words for a missing value and the user's date format."""

    def __init__(self, na: tuple[str, ...] = (), date_format: str | None = None) -> None:
        self._missing = _MISSING | {word.lower() for word in tidy(na)}
        self.na = na
        self.date_format = date_format
        self.form = lru_cache(2**16)(self._form)

    def kinds(self, row: list[str]) -> str:
        """Return a string with one letter for each cell: VALUE, MISSING or TEXT."""
        forms = map(self.form, tidy(row))
        return "".join(form if form in (MISSING, TEXT) else VALUE for form in forms)

    def is_missing(self, cell: str) -> bool:
        """Whether a stripped cell is a word such as "NA", or a spreadsheet error like #DIV/0!."""
        return cell.lower() in self._missing or bool(_ERROR_CELL.fullmatch(cell))

    def _form(self, cell: str) -> str:
        if self.is_missing(cell):
            return MISSING
        if is_number(cell):
            return NUMBER
        if is_datetime(cell) or MONTH_AND_NUMBER.fullmatch(cell):
            return DATETIME
        if CLOCK.fullmatch(cell):
            return TIME
        if self.date_format and parse_with_format(cell, self.date_format):
            return DATETIME
        return TEXT


class _HeaderFormat(CellFormat):
    """A CellFormat that counts marked numbers, such as "1#" and "2020*", as text."""

    def _form(self, cell: str) -> str:
        return TEXT if has_footnote(cell) else super()._form(cell)


DEFAULT_FORMAT = CellFormat()
HEADER_FORMAT = _HeaderFormat()
