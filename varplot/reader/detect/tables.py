"""Finding the lines of each table in a file, and the blocks between empty lines."""

import itertools
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from varplot.core.arrays import Ints
from varplot.reader.detect.layout import find_layout
from varplot.reader.detect.table_end import TOTAL
from varplot.reader.io.rows import COMMENT, Rows, split_line
from varplot.reader.io.text import Text, split_lines
from varplot.reader.parse.cells import DEFAULT_FORMAT, MISSING, TEXT, VALUE, CellFormat

_ALL_DIGITS_ALIKE = str.maketrans("123456789", "111111111")
_EMPTY_LINE = re.compile(rb"^[ \t,;|]*\n", re.M)
_MOST_LISTED = 8
# To find a table's header, this many lines are read on each side of its first row of data.
_LINES_AROUND = 50


class Span(NamedTuple):
    """The lines of a table, from `first` to `last`, including its header.

    `heading` holds the text from the header up to the first row of data. `above` holds up to 50
    lines before that, which may include a title.
    """

    first: int
    last: int
    heading: Text
    above: Text

    def __str__(self) -> str:
        return f"--lines {self.first}:{self.last}"


class _Run(NamedTuple):
    """Consecutive lines of values, from `first` to `last`.

    `continues` is true if the previous run has the same width, and only empty lines or comments lie
    between the two.
    """

    first: int
    last: int
    continues: bool


def where_tables_begin(
    text: Text, delimiter: str, cell_format: CellFormat, offer_blocks: bool = False
) -> str | None:
    """Return a message with the ``--lines`` of each table or block, if there are several.

    Otherwise return None. With `offer_blocks`, the message also proposes ``--blocks`` if all the
    tables have the same header.
    """
    runs = (run for run in _runs(text, delimiter, cell_format) if run.last > run.first)
    some = list(itertools.islice(runs, _MOST_LISTED + 1))
    if len(some) < 2:
        return None
    listed = _with_headers(some[:_MOST_LISTED], text, delimiter, cell_format)
    more = " and more" if len(some) > len(listed) else ""
    starts = ", ".join(f"line {span.first}" for span in listed)
    advice = f"choose one with {' or '.join(map(str, listed))}"
    headings = {span.heading.data.replace(b" ", b"") for span in listed}
    if offer_blocks and len(headings) == 1 and any(headings):
        advice += ", or draw a curve for each with --blocks"
    return f"it holds several tables, which begin on {starts}{more}; {advice}"


def find_tables(text: Text, delimiter: str, cell_format: CellFormat) -> list[Span]:
    """Return the tables of two rows or more. Empty lines and comments do not end a table."""
    joined: list[_Run] = []
    for run in _runs(text, delimiter, cell_format):
        if run.continues:
            joined[-1] = joined[-1]._replace(last=run.last)
        else:
            joined.append(run)
    runs = [run for run in joined if run.last > run.first]
    return _with_headers(runs, text, delimiter, cell_format)


def _with_headers(
    runs: list[_Run], text: Text, delimiter: str, cell_format: CellFormat
) -> list[Span]:
    """Return a Span for each run of values, extended upwards to its header if it has one."""
    earliest = [text.first, *(run.last + 1 for run in runs)]
    nearby = [
        (max(start, run.first - _LINES_AROUND), min(run.last, run.first + _LINES_AROUND))
        for start, run in zip(earliest, runs, strict=False)
    ]
    spans = []
    for run, part in zip(runs, text.parts(nearby), strict=True):
        first = run.first
        with suppress(ValueError):
            header = find_layout(Rows.of(part.lines(), delimiter, part.first), cell_format).header
            if header.names:
                first = min(header.line, first)
        heading = part.within(first, run.first - 1)
        spans.append(Span(first, run.last, heading, above=part.within(part.first, first - 1)))
    return spans


def as_blocks(text: Text, heading: bytes, delimiter: str, notes: list[str]) -> Text:
    """Return the text with each repeat of `heading`, and any title above it, made empty lines.

    Tables that share the heading thus become blocks of one table. All lines keep their numbers.
    Rows of totals that end a table are emptied too, which is told in `notes`.
    """
    first_row = DEFAULT_FORMAT.kinds(split_line(text.lines()[0], delimiter))
    totals = 0
    # Blanks are ignored in the match, since they often align the names with each table's values.
    words = re.findall(rb"\w+|[^\w ]", b"\n" + heading)
    *tables, last = re.split(b" *".join(map(re.escape, words)), text.data)
    for at, table in enumerate(tables):
        lines = table.split(b"\n")
        end, count = _end_of_data(lines, delimiter, first_row)
        totals += count
        emptied = len(lines) - end + heading.count(b"\n")
        tables[at] = b"".join(line + b"\n" for line in lines[:end]) + b"\n" * emptied
    if totals:
        notes.append(f"left out {totals} row(s) of totals between the blocks")
    return Text(b"".join([*tables, last]), text.first)


def _end_of_data(lines: list[bytes], delimiter: str, first_row: str) -> tuple[int, int]:
    """Return how many of a table's lines are data, and how many rows of totals follow those.

    `lines` runs up to the next table's heading. `first_row` has a letter (VALUE, MISSING or TEXT)
    for each cell of a row of data.
    """

    def cells(at: int) -> list[str]:
        return split_line(lines[at].decode(), delimiter)

    def is_total(at: int) -> bool:
        return first_row.startswith(VALUE) and any(map(TOTAL.fullmatch, cells(at)[:1]))

    def values(at: int) -> int:
        return 0 if is_total(at) else DEFAULT_FORMAT.kinds(cells(at)).count(VALUE)

    end = len(lines)
    if end > 2 and not "".join(cells(-2)).strip():
        end -= 1  # A lone line above the heading is its title, even if it holds only numbers.
    fewest_values = 2 if first_row.count(VALUE) > 1 else 1
    while end and values(end - 1) < fewest_values:
        end -= 1
    # Directly under the data, a line such as "oops,4" is a bad row and no title. Keep it, so that
    # it is reported.
    while end < len(lines) and values(end) and len(cells(end)) > 1:
        end += 1
    return end, sum(map(is_total, range(end, len(lines))))


def _runs(text: Text, delimiter: str, cell_format: CellFormat) -> Iterator[_Run]:
    first = 0
    continues = False
    # `width` is the number of cells in the latest row of values. A line of text resets it to 0.
    width = 0
    for line, kinds in enumerate(_kinds_of_lines(text, delimiter, cell_format), text.first):
        # One value beside text is a setting, such as "Gain, 2.5".
        fewest_values = 2 if TEXT in kinds else 1
        if kinds.count(VALUE) >= fewest_values:
            if not first:
                first = line
                continues = len(kinds) == width
            width = len(kinds)
            continue
        if first:
            yield _Run(first, line - 1, continues)
        first = 0
        if kinds.strip(MISSING):
            width = 0


def _kinds_of_lines(text: Text, delimiter: str, cell_format: CellFormat) -> Iterator[str]:
    """Yield a string for each line, with a letter (VALUE, MISSING or TEXT) for each cell.

    A comment gives "", and one more "" follows the last line.
    """

    @lru_cache(4096)
    def kinds(shape: str) -> str:
        if COMMENT.match(shape):
            return ""
        return cell_format.kinds(split_line(shape, delimiter))

    for block, _, _ in text.blocks(text.first):
        # Replacing digits by 1 makes most lines identical, so the cache classifies them only once.
        yield from map(kinds, split_lines(block.decode().translate(_ALL_DIGITS_ALIKE).encode()))
    yield ""


def block_numbers(text: Text, lines: Ints) -> Ints:
    """Return the block number, from 0, of each of these lines. Empty lines separate blocks."""
    places = [match.start() for match in _EMPTY_LINE.finditer(text.data)]
    empty_lines = text.first + text.line_ends().searchsorted(places)
    _, numbers = np.unique(empty_lines.searchsorted(lines), return_inverse=True)
    return numbers
