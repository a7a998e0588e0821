"""Splitting lines of text into cells."""

import csv
import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import compress, repeat

import numpy as np

from varplot.core.arrays import Ints
from varplot.reader.io.text import LONGEST_RECORD, Text
from varplot.reader.parse.cells import where

BLANK = " "
# Spreadsheet errors such as #N/A and #DIV/0! begin data lines, not comments.
_HASH = r"#(?!(?i:N/?A|NV)\b|¡?¿?[A-ZÚ/0]+[!?])"
_GRACE = r"@(?:\s|(?i:type|target|with|version)\b)|&\s*$"
COMMENT = re.compile(rf"\s*\"?(?:{_HASH}|//|%|!|{_GRACE})")
_TRAILING_COMMENT = re.compile(rf"^(\s*[-+−.\d][^\"#]*?)\s+{_HASH}(.*)")
_SPECIAL = re.compile(r'["#\t\n\r]|^\s*[/%!@&]')
# In a blank-separated file, a word and a time of day after it form one cell, since the word is
# probably a date. A short number is not joined to a time.
_TIME = r"\d\d?:\d\d[^ \t]*(?: [AP]M)?"
_BLANK_CELL = re.compile(
    rf'"([^"]*)"|({_TIME}(?![^ \t])|[-+]?\d{{1,7}}(?:[.,]\d+)?(?![^ \t])|[^ \t]+(?: {_TIME})?)'
)


@dataclass(frozen=True)
class Rows:
    """Rows of `cells`, with the number and the `raw` text of the line that each starts on.

    Comment lines are not rows. `comments` maps their line numbers to their text.
    """

    cells: list[list[str]]
    lines: Ints
    comments: dict[int, str]
    delimiter: str
    raw: list[str]

    @classmethod
    def of(cls, text: list[str], delimiter: str, lines: Ints | int = 1) -> "Rows":
        """Split lines of text. `lines` holds their line numbers, or just the first number."""
        if isinstance(lines, int):
            numbers = np.arange(lines, lines + len(text))
        else:
            numbers = lines
        commented = where(COMMENT.match, text)
        comments = dict(zip(numbers[commented].tolist(), compress(text, commented), strict=True))
        body = list(compress(text, ~commented))
        if any(map(str.__contains__, body, repeat("#"))):
            body = list(map(_without_comment, body, repeat(delimiter)))
        cells, starts = _split(body, delimiter)
        return cls(
            cells=cells,
            lines=numbers[~commented][starts],
            comments=comments,
            delimiter=delimiter,
            raw=[body[at] for at in starts.tolist()],
        )


def _without_comment(line: str, delimiter: str) -> str:
    found = _TRAILING_COMMENT.match(line)
    # In "1,sample #3,5" the # is part of a cell.
    if not found or (delimiter != BLANK and delimiter in found[2] and not found[1][-1].isdigit()):
        return line
    return found[1]


def split_line(line: str, delimiter: str) -> list[str]:
    """Return the cells of one line."""
    if delimiter == BLANK:
        return [quoted or bare for quoted, bare in _BLANK_CELL.findall(line)]
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return line.split(delimiter)


def _split(lines: list[str], delimiter: str) -> tuple[list[list[str]], Ints]:
    """Return the cells of each row, and the index of the line that each row starts on."""
    if delimiter == BLANK:
        return list(map(split_line, lines, repeat(delimiter))), np.arange(len(lines))
    try:
        cells = list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
        if len(cells) == len(lines):
            return cells, np.arange(len(lines))
    except csv.Error:
        pass
    # Either a quoted cell holds a line break, or an unmatched quote would swallow the rest of the
    # file. Split the rows one by one.
    cells = []
    starts = []
    at = 0
    while at < len(lines):
        span = _record_length(lines[at : at + LONGEST_RECORD], delimiter)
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


def as_text(rows: Iterable[Iterable[str]]) -> Text:
    """Return the rows as tab-separated text, quoted so that splitting gives them back."""
    return Text("".join("\t".join(map(_guarded, row)) + "\n" for row in rows).encode())


def _guarded(cell: str) -> str:
    if not _SPECIAL.search(cell):
        return cell
    # The zero-width space keeps the cell from starting a comment. `tidy` removes it later.
    return '"\u200b' + " ".join(cell.split()).replace('"', '""') + '"'
