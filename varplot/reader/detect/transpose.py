"""Recognising and transposing tables that have a series in each row."""

import re
from collections import Counter
from itertools import zip_longest

import numpy as np

from varplot.reader.detect.layout import Layout
from varplot.reader.detect.sniff import are_years, as_floats
from varplot.reader.io.rows import Rows, as_text
from varplot.reader.io.text import Text, split_lines
from varplot.reader.parse.cells import (
    DATETIME,
    MISSING,
    NUMBER,
    TEXT,
    VALUE,
    CellFormat,
    is_number,
    tidy,
)

_LIMIT = 2**24
_TIME_NAME = re.compile("year|jahr|ann[éeo]|año|time|date|period|nm|wave", re.I)


def runs_across(rows: Rows, layout: Layout, cell_format: CellFormat) -> bool:
    """Whether x is in the table's first row, as years, dates or a long run of sorted numbers."""
    # Search all rows above the data for x, not just the header. A row of years, or pandas' column
    # numbers 0, 1, 2..., is not detected as a header, and need not be directly above the data.
    above = [_untagged(row) for row in rows.cells[: layout.start] if len(row) == layout.width]
    above = [
        row
        for row in above
        if row[:2] == ["", "0"] or are_years(as_floats(list(filter(is_number, tidy(row)))))
    ]
    for row in filter(None, (*above, _untagged(layout.header.names), rows.cells[layout.start])):
        cells = [cell for cell in tidy(row) if cell_format.form(cell) in (NUMBER, DATETIME)]
        first_value = cell_format.kinds(row).find(VALUE)
        # Skip a row whose numbers start to the right of the first column of values. In a header
        # such as "time,400,410", x runs down that first column and not across the row.
        if len(cells) < 3 or first_value > min(layout.core):
            continue
        are_dates = all(cell_format.form(cell) == DATETIME for cell in cells)
        if are_dates and len(set(cells)) == len(cells):
            # The dates are x if the rows under them hold numbers, and not more dates.
            forms_below = set(map(cell_format.form, tidy(layout.sample[-1][first_value:])))
            return forms_below <= {NUMBER, MISSING}
        steps = as_floats(cells)
        if (np.diff(steps) > 0).all() or (np.diff(steps) < 0).all():
            labelled = first_value > 0 or len(layout.sample) == 2
            wide = len(cells) > 2 * max(len(layout.sample), 1)
            return labelled and (wide or are_years(steps))
    return False


def transposed(text: Text, delimiter: str, cell_format: CellFormat) -> Text:
    """Return the table as tab-separated text, with a line for each of its columns.

    Of the leading columns of labels, only the one with the most distinct labels is kept, and it
    becomes the header.
    """
    if len(text.data) > _LIMIT:
        raise ValueError(f"--transpose has a limit of {_LIMIT // 2**20} MiB")
    rows = [row for row in Rows.of(split_lines(text.data), delimiter).cells if "".join(row).strip()]
    # Take as the table's width the row length that accounts for the most cells. Drop the rows that
    # are at most half as long, since they are titles or notes.
    row_counts = Counter(map(len, rows))
    width = max(row_counts, key=lambda length: length * row_counts[length], default=0)
    rows = [row for row in rows if 2 * len(row) > width]
    columns = list(zip_longest(*map(_untagged, rows[:1]), *rows[1:], fillvalue=""))

    # Count the leading columns that are mostly text, which hold labels.
    labels = 0
    while labels < len(columns) and TEXT in (kinds := cell_format.kinds(list(columns[labels]))):
        if kinds.count(VALUE) > kinds.count(TEXT):
            break
        labels += 1
    header = max(range(labels), key=lambda at: len(set(columns[at])), default=0)
    steps = as_floats([column[0] for column in columns[labels:] if column[0]])
    if labels and are_years(steps) and not _TIME_NAME.search(columns[header][0]):
        # The top left cell becomes the name of x. Replace a word such as "Country" by "year".
        columns[header] = ("year", *columns[header][1:])
    return as_text(
        column if at >= labels or at == header else () for at, column in enumerate(columns)
    )


def _untagged(row: list[str]) -> list[str]:
    """Return the row with the World Bank's years, such as "1960 [YR1960]", as plain years."""
    return [re.sub(r"^(\d{4}) \[YR\1\]$", r"\1", cell.strip()) for cell in row]
