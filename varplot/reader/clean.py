"""The fast way to read a body: NumPy's parser, for files that leave nothing to decide."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from varplot.reader.body import Body
from varplot.reader.cells import marks_among
from varplot.reader.layout import Layout
from varplot.reader.request import Request
from varplot.reader.rows import BLANK, COMMENT, Rows

_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,6})?)?)?", re.ASCII)


def read_clean(
    rows: Rows, text: list[str], layout: Layout, columns: list[int], request: Request
) -> Body | None:
    """Read plain numbers, ISO dates and empty cells; return None if there is anything else."""
    first, delimiter = int(rows.lines[layout.start]), rows.delimiter or BLANK
    body = text[first - rows.first_line :]
    if request.na or request.decimal or (0 not in columns and any(map(COMMENT.match, body))):
        return None
    values = _load(body, delimiter, layout, columns)
    if values is None and delimiter != BLANK:
        commas = marks_among(cell for row in rows.cells[layout.start :] for cell in row) == {","}
        values = _load(_respelt(body, delimiter, commas), delimiter, layout, columns)
    return None if values is None else (values, np.arange(first, first + len(body)))


def _respelt(body: list[str], delimiter: str, decimal_commas: bool) -> list[str]:
    """The lines with "nan" in empty cells, and with decimal points."""
    text = "\n".join(body) + "\n"
    if decimal_commas and delimiter != "," and "." not in text:
        text = text.replace(",", ".")
    for after in (delimiter, delimiter, "\n"):  # Twice, since neighbouring matches overlap.
        text = text.replace(delimiter + after, f"{delimiter}nan{after}")
    return text[:-1].split("\n")


def _load(
    body: list[str], delimiter: str, layout: Layout, columns: list[int]
) -> list[NDArray[Any]] | None:
    # Every column is declared, so that a row of another width is noticed.
    kinds = [
        "U1" if column not in columns else "S32" if column in layout.dated else "f8"
        for column in range(layout.width)
    ]
    try:
        table = np.loadtxt(
            body,
            dtype=[(str(column), kind) for column, kind in enumerate(kinds)],
            delimiter=None if delimiter == BLANK else delimiter,
            comments=None,
            quotechar='"',
            ndmin=1,
        )
        values = [_finished(table[str(column)]) for column in columns]
    except ValueError:
        return None
    return values if table.size == len(body) else None


def _finished(cells: NDArray[Any]) -> NDArray[Any]:
    if cells.dtype.kind == "f":
        if np.isinf(cells).any():
            raise ValueError("an infinite value")
        return cells
    # NumPy would also take "7" as a year and "today" as a date, so all must be spelt as the first.
    letters = np.ascontiguousarray(cells).view(np.uint8).reshape(cells.size, -1)
    digits = (letters >= ord("0")) & (letters <= ord("9"))
    alike = np.where(digits[0], digits, letters == letters[0]).all()
    if not alike or not _ISO.fullmatch(cells[0].decode("latin-1")):
        raise ValueError("not all ISO dates")
    # Not astype: casting bytes that spell an impossible date crashes NumPy 1.26.
    return np.array(cells.astype(str).tolist(), dtype="datetime64[us]")
