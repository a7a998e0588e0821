"""Lines of text, split into cells."""

import csv
import re
from dataclasses import dataclass
from itertools import compress, repeat

import numpy as np

from varplot.core.arrays import Ints
from varplot.reader.cells import where

BLANK = " "
# The layout is worked out from this many lines.
SAMPLE = 1000
_LONGEST_RECORD = 10
# Spreadsheet errors such as #N/A and #DIV/0! begin data lines, not comments.
_HASH = r"#(?!(?i:N/?A|NV)\b|[A-Z/0]+[!?])"
COMMENT = re.compile(rf"\s*\"?(?:{_HASH}|//|%|!)")
_TRAILING_COMMENT = re.compile(rf"^(\s*[-+−.\d][^\"#]*?)\s+{_HASH}.*")
# A time of day stays with its date.
_BLANK_CELL = re.compile(r'"([^"]*)"|([^ \t]+(?: \d\d?:\d\d[^ \t]*(?: [AP]M)?)?)')


@dataclass(frozen=True)
class Rows:
    """Rows of cells, with the line that each starts on. Comments are kept apart, by line."""

    cells: list[list[str]]
    lines: Ints
    comments: dict[int, str]
    delimiter: str | None = None
    text: list[str] | None = None
    first_line: int = 1

    @classmethod
    def from_cells(cls, cells: list[list[str]]) -> "Rows":
        kept = np.array(
            [not (row and COMMENT.match(row[0]) and not any(row[1:])) for row in cells], bool
        )
        return cls(list(compress(cells, kept)), np.flatnonzero(kept) + 1, {})

    @classmethod
    def from_text(cls, text: list[str], delimiter: str, first_line: int) -> "Rows":
        commented = where(COMMENT.match, text)
        comments = {int(at) + first_line: text[at] for at in np.flatnonzero(commented)}
        body = list(compress(text, ~commented))
        if any(map(str.__contains__, body, repeat("#"))):
            body = list(map(_TRAILING_COMMENT.sub, repeat(r"\1"), body))
        cells, starts = _split(body, delimiter)
        lines = np.flatnonzero(~commented)[starts] + first_line
        return cls(cells, lines, comments, delimiter, text, first_line)

    def within(self, first: int, last: int | None) -> "Rows":
        """The rows of a sheet from one line to another."""
        start, stop = np.searchsorted(self.lines, [first, np.inf if last is None else last + 1])
        return Rows(self.cells[start:stop], self.lines[start:stop], {})

    def raw(self, line: int) -> str:
        return "" if self.text is None else self.text[line - self.first_line]


def split_line(line: str, delimiter: str) -> list[str]:
    """The cells of one line."""
    if delimiter == BLANK:
        return [quoted or bare for quoted, bare in _BLANK_CELL.findall(line)]
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return line.split(delimiter)


def _split(lines: list[str], delimiter: str) -> tuple[list[list[str]], Ints]:
    """The cells of each record, and the index of the line that it starts on."""
    if delimiter == BLANK:
        return list(map(split_line, lines, repeat(delimiter))), np.arange(len(lines))
    try:
        cells = list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
        if len(cells) == len(lines):
            return cells, np.arange(len(lines))
    except csv.Error:
        pass
    # A quoted cell holds a line break, or a stray quote would swallow the rest of the file.
    cells, starts, at = [], [], 0
    while at < len(lines):
        span = _record_length(lines[at : at + _LONGEST_RECORD], delimiter)
        cells.append(split_line(" ".join(lines[at : at + span]), delimiter))
        starts.append(at)
        at += span
    return cells, np.array(starts, dtype=int)


def _record_length(lines: list[str], delimiter: str) -> int:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        next(reader)
    except csv.Error:
        return 1
    return reader.line_num
