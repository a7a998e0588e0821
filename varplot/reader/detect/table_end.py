"""Which rows are the table's: not its footer, its totals or another table."""

import re
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from varplot.core.arrays import Bools
from varplot.reader.detect.layout import SeveralTablesError
from varplot.reader.detect.sniff import ColumnError, Field
from varplot.reader.io.grid import Cells, Grid, among, letters_of
from varplot.reader.io.rows import BLANK, COMMENT, split_line
from varplot.reader.io.text import Text, split_lines
from varplot.reader.parse.cells import TEXT, VALUE, CellFormat, where
from varplot.reader.parse.columns import Values, texts

_TOTAL = re.compile(
    r"((grand |sub-?)?totals?|sum(me)?|gesamt|mean|average|avg|mittelwert)\W*", re.I
)
_TOTAL_STARTS = among(b"gstmaGSTMA")
_ALL_DIGITS_ALIKE = str.maketrans("123456789", "111111111")
_MOST_LISTED = 8


def end_of_table(grid: Grid, read: dict[Field, Values], full_width: Bools) -> int:
    """The row where a footer begins. Text with data after it is no footer, and an error."""
    fields = list(read)
    columns = list(read.values())
    text = np.array([column.text for column in columns])
    if not text.any():
        return grid.lines.size
    for field, column in read.items():
        if column.text.any() and not column.valued.any():
            raise ColumnError(_about_no_values(grid, field, column))

    # The first row with text begins a footer if no row from there on is complete, and it does not
    # look like a row of data itself.
    at = int(text.any(axis=0).argmax())
    complete = np.all([column.valued for column in columns], axis=0)
    leads_with_value = len(columns) > 1 and columns[0].valued[at]
    if at and not complete[at:].any() and not (leads_with_value and full_width[at]):
        return at

    which = int(text[:, at].argmax())
    cell = " ".join(grid.cell(column, at) for column in fields[which].columns)[:40]
    line = grid.lines[at]
    noun = columns[which].noun
    if at and (text[:, at] | ~full_width[at]).all() and len(columns) > 1 and not leads_with_value:
        raise SeveralTablesError(
            f"line {line}: {cell!r} interrupts the numbers; make it a gap with --na {cell!r}"
        )
    remedies = f"make it a gap with --na {cell!r}, "
    if noun != "number":
        remedies += "spell out the form with --date-format, "
    raise ValueError(
        f"line {line}: {cell!r} in {fields[which]} is not a {noun}; "
        f"{remedies}or leave it out with --lines"
    )


def _about_no_values(grid: Grid, field: Field, values: Values) -> str:
    at = int(values.text.argmax())
    cell = " ".join(grid.cell(column, at) for column in field.columns)[:40]
    return (
        f"line {grid.lines[at]}: {cell!r} in {field} is not a {values.noun}, and no other cell "
        "there is; choose another column, or give --date-format if these are dates"
    )


def check_widths(grid: Grid, stop: int, width: int, delimiter: str) -> None:
    """Refuse rows whose cells may have slipped into the wrong columns."""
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
    """The rows that a column of labels calls a total, unless so many are that it is a category."""
    found = []
    for cells in labels:
        # The first letter rules out most cells, and of the rest each spelling is matched once.
        candidates = np.flatnonzero(_TOTAL_STARTS[letters_of(cells)[:, 0]])
        spellings, index = np.unique(cells[candidates], return_inverse=True)
        is_total = np.zeros(cells.size, dtype=bool)
        is_total[candidates] = where(_TOTAL.fullmatch, texts(spellings))[index]
        found.append(is_total)
    marked = np.concatenate(found)
    # A fifth of the rows may be totals; in a short table up to three, if three others remain.
    most = max(marked.size / 5, min(3, marked.size - 3), 1)
    if marked.sum() > most:
        return np.zeros_like(marked)
    return marked


def where_tables_begin(text: Text, delimiter: str, cell_format: CellFormat) -> str | None:
    """A sentence that gives the lines of each table, or None if there are not several."""
    spans = []
    for span in _tables(text, delimiter, cell_format):
        spans.append(span)
        if len(spans) > _MOST_LISTED:
            break
    if len(spans) < 2:
        return None
    listed = spans[:_MOST_LISTED]
    more = " and more" if len(spans) > len(listed) else ""
    starts = ", ".join(f"line {first}" for first, _ in listed)
    return (
        f"it holds several tables, which begin on {starts}{more}; "
        f"choose one with {' or '.join(f'--lines {a}:{b}' for a, b in listed)}"
    )


def _tables(text: Text, delimiter: str, cell_format: CellFormat) -> Iterator[tuple[int, int]]:
    """The first and last line of each run of rows with values, with the header just above it."""

    @lru_cache(4096)
    def kinds(shape: str) -> str:
        if COMMENT.match(shape):
            return ""
        return cell_format.kinds(split_line(shape, delimiter))

    start = 0
    end = 0
    count = 0
    last = ""
    for block, first, _ in text.blocks(text.first):
        # With all digits made alike, most lines are the same, and are looked at only once.
        shapes = split_lines(block.decode().translate(_ALL_DIGITS_ALIKE).encode())
        found = list(map(kinds, shapes))
        for line, kind in enumerate(found, first):
            # One value beside text is a setting, such as "Gain, 2.5".
            fewest_values = 2 if TEXT in kind else 1
            if kind.count(VALUE) >= fewest_values:
                if not count:
                    start = line - 1 if last.count(TEXT) > 1 else line
                end = line
                count += 1
            else:
                if count > 1:
                    yield start, end
                count = 0
            last = kind
    if count > 1:
        yield start, end
