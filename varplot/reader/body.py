"""The chosen columns of a table, read down to its end."""

from dataclasses import dataclass
from itertools import compress, repeat
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from varplot.core.arrays import Bools, Ints
from varplot.reader.cells import VALUE, is_number, kinds_of, marks_among, missing_words, tidy, where
from varplot.reader.dates import DATE, parse_dates
from varplot.reader.layout import Layout, refuse_second_table
from varplot.reader.numbers import WITH_COMMA, WITH_DOT, decimal_mark, parse_numbers
from varplot.reader.request import Request
from varplot.reader.rows import BLANK, SAMPLE, Rows

Body = tuple[list[NDArray[Any]], Ints]


@dataclass(frozen=True)
class _Cells:
    """One column: its tidy cells, which hold a value, and which hold text."""

    cells: list[str]
    valued: Bools
    text: Bools
    dates: bool

    @classmethod
    def of(cls, cells: list[str], missing: frozenset[str]) -> "_Cells":
        head = cells[:SAMPLE]
        dates = sum(map(bool, map(DATE.fullmatch, head))) > sum(map(is_number, head))
        valued = where((DATE if dates else WITH_DOT).fullmatch, cells)
        if not dates:
            valued[~valued] = where(WITH_COMMA.fullmatch, list(compress(cells, ~valued)))
        gaps = where(missing.__contains__, list(map(str.lower, cells)))
        return cls(cells, valued & ~gaps, ~valued & ~gaps, dates)


def read_body(rows: Rows, layout: Layout, columns: list[int], request: Request) -> Body:
    """Read any body: the columns' values, and the line of each row."""
    filled = where(str.strip, list(map("".join, rows.cells)))
    filled[: layout.start] = False
    index = np.flatnonzero(filled)
    cells, lines = list(compress(rows.cells, filled)), rows.lines[filled]
    lengths = np.fromiter(map(len, cells), int, len(cells))
    padded = cells
    if lengths.min() <= max(columns):
        padded = list(map(list.__add__, cells, repeat([""] * (max(columns) + 1))))
    missing = missing_words(request.na)
    read = [_Cells.of(tidy(map(itemgetter(column), padded)), missing) for column in columns]

    stop = _end_of_table(read, columns, lines, lengths == layout.width, layout)
    if stop < index.size:
        refuse_second_table(rows, range(index[stop], len(rows.cells)), int(lines[0]))
    _check_widths(cells, lines, lengths[:stop], layout.width, rows.delimiter)
    elsewhere = marks_among(
        row[at] for row in cells[: min(stop, SAMPLE)] for at in layout.usable if at < len(row)
    )
    return [_values(column, lines[:stop], elsewhere, request) for column in read], lines[:stop]


def _end_of_table(
    read: list[_Cells], columns: list[int], lines: Ints, full_width: Bools, layout: Layout
) -> int:
    """The row where a footer begins. Text with data after it is no footer, and an error."""
    text = np.array([column.text for column in read])
    if not text.any():
        return lines.size
    at = int(text.any(axis=0).argmax())
    complete = np.all([column.valued for column in read], axis=0)
    spoilt_row = len(read) > 1 and read[0].valued[at] and full_width[at]
    if at and not complete[at:].any() and not spoilt_row:
        return at
    which = int(text[:, at].argmax())
    cell, name = read[which].cells[at], layout.header.name(columns[which]) or columns[which] + 1
    another_header = (
        (text[:, at] | ~full_width[at]).all() and not read[0].valued[at] and len(read) > 1
    )
    if at and another_header:
        raise ValueError(
            f"line {lines[at]}: {cell[:40]!r} interrupts the numbers, as if a second table began; "
            f"choose one with --lines :{lines[at] - 1} or --lines {lines[at]}:, "
            "or make it a gap with --na"
        )
    kind = "date" if read[which].dates else "number"
    raise ValueError(
        f"line {lines[at]}: {cell[:40]!r} in column {name!r} is not a {kind}; "
        f"make it a gap with --na {cell[:40]!r}, or leave it out with --lines"
    )


def _check_widths(
    cells: list[list[str]], lines: Ints, lengths: Ints, width: int, delimiter: str | None
) -> None:
    """Refuse rows whose cells may have slipped into the wrong columns."""
    if delimiter == BLANK and width > 2 and (lengths < width).any():
        at = int((lengths < width).argmax())
        raise ValueError(
            f"line {lines[at]} has {lengths[at]} of {width} cells, and blanks do not show which "
            "is missing; write NA there, or leave it out with --lines"
        )
    if delimiter in (",", BLANK):
        for at in np.flatnonzero(lengths > width).tolist():
            if any(cells[at][width:]) and kinds_of(cells[at][width:])[0] == VALUE:
                raise ValueError(
                    f"line {lines[at]} has {lengths[at]} cells where the table has {width}; "
                    "quote numbers that hold a comma, or choose a table with --lines"
                )


def _values(column: _Cells, lines: Ints, elsewhere: set[str], request: Request) -> NDArray[Any]:
    valued = column.valued[: lines.size]
    cells, lines = list(compress(column.cells, valued)), lines[valued]
    if column.dates and cells:
        stamps = np.full(valued.size, np.datetime64("NaT", "us"))
        stamps[valued] = parse_dates(cells, lines, request.dates)
        return stamps
    values = np.full(valued.size, np.nan)
    mark = request.decimal or decimal_mark(cells, lines, elsewhere)
    values[valued] = parse_numbers(cells, lines, mark)
    return values
