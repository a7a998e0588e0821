"""Finding a table's delimiter and its first row among the lines of a file.

The first lines are split with each possible delimiter, and every cell is classed as a value,
missing or text. The set of columns that most often holds the values is called the table's core. The
delimiter whose core scores highest wins. The data begin at the first row that has values in the
whole core and is followed by another row of values. Rows just above it that hold values are data
too, and the header is above those.
"""

import itertools
import re
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from varplot.reader.detect.header import GivenHeader, Header, find_header
from varplot.reader.io.rows import BLANK, Rows
from varplot.reader.io.text import SAMPLE
from varplot.reader.parse.cells import (
    DEFAULT_FORMAT,
    HEADER_FORMAT,
    MISSING,
    NUMBER,
    TEXT,
    VALUE,
    CellFormat,
)
from varplot.reader.parse.months import month_number
from varplot.reader.parse.numbers import has_footnote
from varplot.reader.parse.units import split_unit

_DELIMITERS = ("\t", ";", "|", ",", BLANK)
_SPOILT_NUMBER = re.compile(r"^\W*\d|\d\.\d|^#[A-Z]")


class SeveralTablesError(ValueError):
    """The file holds several tables. `read_table` catches this and reports where they begin."""


class Score(NamedTuple):
    """A rating of how much some rows look like a table, and the `columns` that hold values."""

    points: int
    columns: tuple[int, ...]
    is_table: bool


@dataclass(frozen=True)
class Layout:
    """The shape of a table.

    `start` is the index of its first row of data, `core` lists the columns that hold values, and
    `sample` holds its first rows, each with `width` cells.
    """

    start: int
    width: int
    header: Header
    core: tuple[int, ...]
    sample: list[list[str]]


class _WithTextValues(CellFormat):
    """A CellFormat that also counts names of months and numbers with units as values."""

    def _form(self, cell: str) -> str:
        if month_number(cell) or split_unit(cell):
            return NUMBER
        return super()._form(cell)


def score(cells: list[list[str]], cell_format: CellFormat) -> Score:
    """Return the score of the set of columns that most often holds these rows' values.

    Rows with text, such as the setting "Gain, 2.5", count for little.
    """
    points: Counter[tuple[int, ...]] = Counter()
    counts: Counter[tuple[int, ...]] = Counter()
    for kinds in map(cell_format.kinds, cells):
        columns = tuple(at for at, kind in enumerate(kinds) if kind == VALUE)
        if columns:
            counts[columns] += 1
            points[columns] += _points_of_row(kinds)

    # Give a large weight to a set of two or more columns that holds values in two or more rows,
    # since that looks like a table.
    scores = []
    for columns, total in points.items():
        is_table = counts[columns] > 1 and len(columns) > 1
        weight = SAMPLE if is_table else min(len(columns), 2)
        scores.append(Score(total * weight, columns, is_table))
    return max(scores, default=Score(0, (), False))


def _points_of_row(kinds: str) -> int:
    """Return a row's weight: high with no text, low with some, and lowest if text is first."""
    if TEXT not in kinds:
        return 64
    if kinds.lstrip(MISSING)[0] != TEXT:
        return 8
    return 1


def find_delimiter(sample: list[str], cell_format: CellFormat) -> str:
    """Return the delimiter under which the sampled lines look most like a table."""
    joined = "".join(sample) + BLANK  # BLANK is always a candidate, for files of one column.
    candidates = [delimiter for delimiter in _DELIMITERS if delimiter in joined]
    cells = {delimiter: Rows.of(sample, delimiter).cells for delimiter in candidates}
    scores = {d: score(cells[d], cell_format) for d in candidates}
    if not any(found.is_table for found in scores.values()):
        # Count numbers with units as values, so that the blank in "5 kN,0.3" is not taken for the
        # delimiter.
        with_text = _WithTextValues(cell_format.na, cell_format.date_format)
        scores = {d: score(cells[d], with_text) for d in candidates}
    points = {delimiter: found.points for delimiter, found in scores.items()}
    # Prefer tabs: blanks would also split a tab-separated file, but lose its empty cells.
    if 4 * points.get("\t", 0) >= points[BLANK] > 0:
        del points[BLANK]
    return max(points, key=lambda delimiter: points[delimiter])


def find_layout(
    rows: Rows,
    cell_format: CellFormat,
    given: GivenHeader | None = None,
    wanted: tuple[str, ...] = (),
) -> Layout:
    """Find the first data row, and the header above it. `wanted` holds the values of -x and -y."""
    core = score(rows.cells, cell_format).columns
    if not core:
        cell_format = _WithTextValues(cell_format.na, cell_format.date_format)
        core = score(rows.cells, cell_format).columns
    kinds = {at: cell_format.kinds(row) for at, row in enumerate(rows.cells)}
    filled = [at for at, kind in kinds.items() if kind.strip(MISSING)]
    has_numbers = any(map(_SPOILT_NUMBER.search, itertools.chain(*rows.cells)))
    if not (core or has_numbers) and len(rows.cells) < SAMPLE:
        raise ValueError("no table of numbers: it has no rows of data")
    if not core or not filled:
        raise ValueError(
            f"no table of numbers in its first {SAMPLE} lines; "
            "point to it with --lines, --delimiter or --date-format"
        )

    # For each row that is not empty, collect three things: the kinds (value, missing or text) of
    # its cells in the columns of values, its number of cells, and its cell in the first of those
    # columns.
    padded_kinds = [kinds[at].ljust(core[-1] + 1, MISSING) for at in filled]
    seen = ["".join(row[column] for column in core) for row in padded_kinds]
    widths = [len(kinds[at].rstrip(MISSING)) for at in filled]
    leads = ["".join(rows.cells[at][core[0] : core[0] + 1]) for at in filled]
    first = _first_row(seen, widths, leads)
    table = [at for at, kind in zip(filled[first:], seen[first:], strict=True) if TEXT not in kind]
    row_lengths = Counter(len(rows.cells[at]) for at in table or filled)
    width, _ = row_lengths.most_common(1)[0]

    lengths = (width, max(row_lengths))
    header = find_header(rows, filled[first], core, lengths, given, wanted)
    is_under_names = given is not None or (header.names and filled[first] - 1 in filled)
    top_rows = [rows.cells[at] for at in filled[first : first + 2]]
    if (
        not is_under_names
        and len(top_rows) == 2
        and _are_numeric_names(top_rows[0], top_rows[1], core)
    ):
        first += 1
        header = find_header(rows, filled[first], core, lengths, given, wanted)
    if not header.names:
        # With no header, skip leading rows that are too short for the table. They hold something
        # else, such as a count or a setting.
        while first + 1 < len(filled) and len(rows.cells[filled[first]]) <= core[-1]:
            first += 1
    if holds_table(rows.cells[: filled[first]]):
        raise SeveralTablesError

    sample = [(rows.cells[at] + [""] * width)[:width] for at in table if at >= filled[first]]
    # R and some other programs write no name above the column of row names.
    if len(header.names) == width - 1 > 0 and sample:
        ends = {cell_format.kinds([row[0], row[-1]]) for row in sample}
        if any(end[1] == VALUE or end == TEXT * 2 for end in ends):
            header = header.shifted()
    return Layout(filled[first], max(width, len(header.names)), header, core, sample)


def _are_numeric_names(row: list[str], next_row: list[str], core: tuple[int, ...]) -> bool:
    """Whether a row of numbers names the columns, as "1#,2#", ",2019,2020*" and ",0,1" do."""
    if row == ["", *map(str, range(len(row) - 1))]:  # pandas numbers the columns of an array so.
        return bool(next_row[0])
    names = [cell.strip() for at, cell in enumerate(row) if at in core]
    values = [cell for at, cell in enumerate(next_row) if at in core]
    is_no_data = not row[0] or VALUE not in HEADER_FORMAT.kinds(names)
    return is_no_data and any(map(has_footnote, names)) and VALUE in HEADER_FORMAT.kinds(values)


def holds_table(rows: list[list[str]]) -> bool:
    """Whether three consecutive rows each hold two values or more, and no text."""
    in_a_run = 0
    for kinds in map(DEFAULT_FORMAT.kinds, rows):
        is_numbers = kinds.count(VALUE) > 1 and TEXT not in kinds
        in_a_run = in_a_run + 1 if is_numbers else 0
        if in_a_run == 3:
            return True
    return False


def _first_row(seen: list[str], widths: list[int], leads: list[str]) -> int:
    """Return the index of the first row of data.

    Each list has an entry for each row. `seen` has a letter (VALUE, MISSING or TEXT) for each
    column of values. `widths` has the number of cells, and `leads` the cell in the first column of
    values.
    """

    def is_names(at: int, like: int) -> bool:
        return at >= 0 and set(seen[at]) == {TEXT} and widths[at] == widths[like]

    def is_data(at: int) -> bool:
        """Whether a row is data. One with a bad cell counts, so that the cell is reported."""
        if TEXT not in seen[at]:
            return VALUE in seen[at]
        if VALUE not in seen[at] or widths[at] != widths[anchor]:
            return False
        if seen[at][0] == VALUE or (at > 0 and set(seen[at - 1]) == {VALUE}):
            return True
        # A row that begins with text is usually a setting ("Points,100") or a header ("x,2020"). It
        # is data only if it is the second row and the first holds names, or if its text is a
        # mistyped number.
        return (at == 1 and is_names(0, at)) or bool(_SPOILT_NUMBER.search(leads[at]))

    def is_followed(at: int) -> bool:
        return at + 1 < len(seen) and seen[at + 1].startswith(VALUE)

    # `anchor` is the first row that is surely data. It has a value in each of the table's columns
    # of values, and has either more values below it or names above it. Any other row of numbers may
    # be a setting.
    full = [at for at, kinds in enumerate(seen) if set(kinds) == {VALUE}] or [0]
    anchor = next((at for at in full if is_followed(at) or is_names(at - 1, at)), full[0])
    first = anchor
    while first and is_data(first - 1):
        first -= 1
    return first
