"""Which rows are the table's: not its footer, its totals or another table."""

import re

import numpy as np

from varplot.core.arrays import Bools
from varplot.reader.detect.layout import SeveralTablesError
from varplot.reader.detect.sniff import ColumnError, Field
from varplot.reader.io.grid import Cells, Grid, among, letters_of
from varplot.reader.io.rows import BLANK
from varplot.reader.parse.cells import where
from varplot.reader.parse.columns import Values, texts
from varplot.reader.wording import as_typed

_TOTAL = re.compile(
    r"((grand |sub-?)?totals?|sum(me)?|gesamt|mean|average|avg|mittelwert)\W*", re.I
)
_TOTAL_STARTS = among(b"gstmaGSTMA")


def end_of_table(grid: Grid, read: dict[Field, Values], full_width: Bools) -> int:
    """The row where a footer begins. Text with data after it is no footer, and an error."""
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

    # The first row with text begins a footer if no row from there on is complete, and it does not
    # look like a row of data itself.
    at = int(text.any(axis=0).argmax())
    complete = np.all([column.valued for column in columns], axis=0)
    leads_with_value = len(columns) > 1 and columns[0].valued[at]
    if at and not complete[at:].any() and not (leads_with_value and full_width[at]):
        return at

    which = int(text[:, at].argmax())
    cell = grid.cell(fields[which].columns, at)
    as_gap = f"make it a gap with {as_typed('--na', cell)}"
    line = grid.lines[at]
    noun = columns[which].noun
    # Settings may stand between this table and the header of the next.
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
