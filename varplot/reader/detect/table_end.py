"""Finding the rows that are not data: a footer, totals, or the start of another table."""

import re

import numpy as np

from varplot.core.arrays import Bools
from varplot.reader.detect.layout import SeveralTablesError
from varplot.reader.detect.sniff import ColumnError, Field
from varplot.reader.io.grid import Cells, Grid, among, letters_of
from varplot.reader.io.rows import BLANK
from varplot.reader.parse.cells import where
from varplot.reader.parse.columns import Values, texts
from varplot.reader.parse.numbers import has_footnote
from varplot.reader.wording import as_typed

TOTAL = re.compile(r"((grand |sub-?)?totals?|sum(me)?|gesamt|mean|average|avg|mittelwert)\W*", re.I)
_TOTAL_STARTS = among(b"gstmaGSTMA")


def end_of_table(grid: Grid, read: dict[Field, Values], full_width: Bools) -> int:
    """Return the index of the footer's first row, or the number of rows if there is none.

    Raise ValueError if a cell of text is followed by more data.
    """
    fields = list(read)
    columns = list(read.values())
    text = np.array([column.text for column in columns])
    if not text.any():
        return grid.lines.size
    for field, column in read.items():
        if column.text.any() and not column.valued.any():
            at = int(column.text.argmax())
            raise ColumnError(
                f"line {grid.lines[at]}: {grid.cell(field.columns, at)!r} in {field} is not a "
                f"{column.noun}, and no other cell there is; choose another column, or give "
                "--date-format if these are dates"
            )

    # Find the first row with text. It starts a footer if two things hold: no row from there on has
    # all its values, and the row itself does not look like data.
    at = int(text.any(axis=0).argmax())
    complete = np.all([column.valued for column in columns], axis=0)
    # A footnote such as "1* estimated" begins with a number, but is not a row of data.
    is_footnote = has_footnote(grid.cell(fields[0].columns, at))
    leads_with_value = len(columns) > 1 and columns[0].valued[at] and not is_footnote
    if at and not complete[at:].any() and not (leads_with_value and full_width[at]):
        return at

    which = int(text[:, at].argmax())
    cell = grid.cell(fields[which].columns, at)
    as_gap = f"make it a gap with {as_typed('--na', cell)}"
    line = grid.lines[at]
    noun = columns[which].noun
    # If this row or a later one holds only text, it is the header of another table. It need not be
    # this row, since settings may come before that header.
    has_only_words = (text | ~full_width).all(axis=0)
    if at and has_only_words[at:].any() and len(columns) > 1 and not leads_with_value:
        raise SeveralTablesError(f"line {line}: {cell!r} interrupts the numbers; {as_gap}")
    remedies = f"{as_gap}, "
    if noun != "number":
        remedies += "spell out the form with --date-format, "
    raise ValueError(
        f"line {line}: {cell!r} in {fields[which]} is not a {noun}; "
        f"{remedies}or leave it out with --lines"
    )


def check_widths(grid: Grid, stop: int, width: int, delimiter: str) -> None:
    """Raise ValueError for a row with too many cells, or too few in a blank-separated file."""
    lines = grid.lines
    lengths = grid.lengths[:stop]
    if delimiter == BLANK and width > 2 and (lengths < width).any():
        at = int((lengths < width).argmax())
        raise ValueError(
            f"line {lines[at]} has {lengths[at]} of {width} cells, and blanks do not show which "
            "is missing; write NA there, or leave it out with --lines"
        )
    if delimiter in (",", BLANK) and (lengths > width).any():
        at = int((lengths > width).argmax())
        raise ValueError(
            f"line {lines[at]} has {lengths[at]} cells where the table has {width}; "
            "quote numbers that hold a comma, or choose a table with --lines"
        )


def totals(labels: list[Cells]) -> Bools:
    """Return a mask of the rows whose label is a word such as "Total" or "Mean".

    If many rows have such a label, it is an ordinary category, and no row is marked.
    """
    found = []
    for cells in labels:
        # For speed, skip cells by their first letter, and match each distinct remaining cell once.
        candidates = np.flatnonzero(_TOTAL_STARTS[letters_of(cells)[:, 0]])
        spellings, index = np.unique(cells[candidates], return_inverse=True)
        is_total = np.zeros(cells.size, dtype=bool)
        is_total[candidates] = where(TOTAL.fullmatch, texts(spellings))[index]
        found.append(is_total)
    marked = np.concatenate(found)
    # Up to a fifth of the rows may be totals. A short table may have up to three, if three other
    # rows remain.
    most = max(marked.size / 5, min(3, marked.size - 3), 1)
    if marked.sum() > most:
        return np.zeros_like(marked)
    return marked
