"""Extracting the chosen columns of every row, as arrays of bytes.

Regular lines are split in bulk with NumPy. Only irregular ones are split one by one, by `Rows`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from varplot.core.arrays import Bools, Ints
from varplot.reader.detect.layout import Layout
from varplot.reader.io.rows import BLANK, Rows
from varplot.reader.io.text import Text, split_lines
from varplot.reader.parse.cells import DEFAULT_FORMAT, VALUE

Cells = NDArray[np.bytes_]
Bytes = NDArray[np.uint8]
Progress = Callable[[float], object]

# No value has more bytes than this. A longer cell is truncated and ends in "~", so that it reads as
# text.
_WIDEST = 64


def among(letters: bytes) -> Bools:
    """Return a lookup table of 256 booleans that is true at each of these bytes."""
    return np.isin(np.arange(256), list(letters))


DIGITS = among(b"0123456789")
_BLANKS = among(b" \t")
_COMMENT_STARTS = among(b"#/%!@&")


@dataclass(frozen=True, eq=False)
class Grid:
    """The cells of the chosen columns, and each row's line number and number of cells.

    `columns` maps a column's index to its cells, in blocks of rows. `lengths` holds each row's
    number of cells. Cells beyond the table's width are counted only if the first extra cell is a
    number, date or time. The cells were cut from `text` at `delimiter`.
    """

    columns: dict[int, list[Cells]]
    lines: Ints
    lengths: Ints
    text: Text
    delimiter: str

    def column(self, column: int) -> Cells:
        return np.concatenate(self.columns[column])

    def whole(self, column: int) -> NDArray[Any]:
        """Return a column's cells as bytes, with any truncated ones read again in full."""
        cells = self.column(column)
        if cells.itemsize < _WIDEST:
            return cells
        found: dict[int, bytes] = {}
        for block, first, _ in self.text.blocks(int(self.lines[0])):
            rows = Rows.of(split_lines(block), self.delimiter, first)
            texts = ("".join(row[column : column + 1]).encode() for row in rows.cells)
            found.update(zip(rows.lines.tolist(), texts, strict=True))
        return np.array(list(map(found.get, self.lines.tolist(), cells.tolist())), dtype=object)

    def cell(self, columns: tuple[int, ...], row: int) -> str:
        """Return the text that a row has in these columns, joined by blanks."""
        cells = (self.column(column)[row].decode(errors="ignore") for column in columns)
        return " ".join(cell.strip() for cell in cells)


def read_grid(
    text: Text, rows: Rows, layout: Layout, columns: list[int], progress: Progress
) -> Grid:
    """Return these columns from the first row of data on, without comments and empty rows."""
    found: dict[int, list[Cells]] = {column: [] for column in columns}
    lines = [np.empty(0, np.int32)]
    lengths = [np.empty(0, np.int32)]
    # Count the words in each column's cell. In a blank-separated file, a date with its time is one
    # cell of two words.
    words = np.ones(layout.width, dtype=int)
    if rows.delimiter == BLANK and layout.sample:
        words[: len(layout.sample[0])] = [len(cell.split()) or 1 for cell in layout.sample[0]]
    for block, first, share in text.blocks(int(rows.lines[layout.start])):
        numbers, counts, cells = _cut_block(block, rows.delimiter, words, list(found))
        if numbers.size:
            lines.append((numbers + first).astype(np.int32))
            lengths.append(counts.astype(np.int32))
            for blocks, some in zip(found.values(), cells, strict=True):
                blocks.append(some)
        progress(share)
    return Grid(found, np.concatenate(lines), np.concatenate(lengths), text, rows.delimiter)


def letters_of(cells: Cells) -> Bytes:
    """Return the cells as a matrix of bytes, one row for each cell, padded with zeros."""
    return np.ascontiguousarray(cells).view(np.uint8).reshape(cells.size, cells.itemsize)


def _cut_block(
    block: bytes, delimiter: str, words: Ints, columns: list[int]
) -> tuple[Ints, Ints, list[Cells]]:
    """Split a block of lines into rows, and cut out the cells of the wanted `columns`.

    Returns each row's line index in the block, each row's number of cells, and an array of cells
    for each column. `words` holds the number of words in each column's cell.

    1. Find where all lines and words start and end.
    2. Mark a line as odd if it has the wrong word count, a quoted delimiter or an unusual comment.
    3. Cut the cells out of all other lines at once.
    4. Split the odd lines one by one, and put their rows in their places.
    """
    # Step 1: find the lines and words. The padding lets _WIDEST bytes be read from any position.
    data = np.frombuffer(block + bytes(_WIDEST), np.uint8)
    line_ends = np.flatnonzero(data == ord("\n"))
    line_starts = np.append(0, line_ends[:-1] + 1)
    stops, odd = _without_comments(block, data, line_starts, line_ends)
    starts, ends = _words(data, delimiter, line_starts, line_ends, stops)

    # Step 2: mark the lines that must be split one by one.
    first_word = np.searchsorted(starts, line_starts)
    word_counts = np.searchsorted(starts, stops, side="right") - first_word
    odd |= word_counts != words.sum()
    if b'"' in block:
        odd |= _quoting_a_delimiter(data, ends, line_ends)
    if not delimiter.isascii():
        odd[:] = True

    # Step 3: cut the cells out of all regular lines at once.
    usual = np.flatnonzero(~odd)
    words_up_to = np.cumsum(words)
    cells = []
    for column in columns:
        word_after = first_word[usual] + words_up_to[column]
        cell_starts = starts[word_after - words[column]]
        cell_ends = np.minimum(ends[word_after - 1], stops[usual])
        cells.append(_gather(data, cell_starts, cell_ends))
    # A row that is empty in the chosen columns may be wholly empty. Mark it to be split by itself,
    # which checks that.
    blank = np.logical_and.reduce([letters_of(some)[:, 0] == 0 for some in cells])
    odd[usual[blank]] = True
    others = np.flatnonzero(odd & (stops > line_starts))
    counts = np.full(usual.size, words.size)
    if not others.size:
        return usual[~blank], counts[~blank], [some[~blank] for some in cells]

    # Step 4: split the irregular lines one by one.
    spans = map(slice, line_starts[others].tolist(), line_ends[others].tolist())
    rows = Rows.of([block[span].decode() for span in spans], delimiter, others)
    kept = [at for at, row in enumerate(rows.cells) if "".join(row).strip()]
    split = [rows.cells[at] for at in kept]
    numbers = np.append(usual[~blank], rows.lines[kept])
    order = np.argsort(numbers, kind="stable")
    counts = np.append(counts[~blank], [_length(row, words.size) for row in split])
    merged = []
    for column, usual_cells in zip(columns, cells, strict=True):
        odd_cells = as_cells([row[column] if column < len(row) else "" for row in split])
        merged.append(np.append(usual_cells[~blank], odd_cells)[order])
    return numbers[order], counts[order], merged


def _without_comments(block: bytes, data: Bytes, starts: Ints, ends: Ints) -> tuple[Ints, Bools]:
    """Return where each line's data end, and a mask of the lines that need a closer look.

    The data end at a simple comment, which begins with "# ", or else at the end of the line. The
    mask marks the lines that may hold a comment of any other kind.
    """
    # Find the first character of each line, after any blanks and an opening quote.
    first = _skipping(data, starts, ends, _BLANKS, 1)
    first[data[first] == ord('"')] += 1
    stops = ends.copy()
    odd = _COMMENT_STARTS[data[first]]
    if b"#" not in block:
        return stops, odd

    # #N/A, #NA and #NV are missing values, and do not begin comments.
    marks = np.flatnonzero(data == ord("#"))
    line = np.searchsorted(ends, marks)
    is_gap_word = (data[marks + 1] == ord("N")) & among(b"/AV")[data[marks + 2]]
    odd[line[is_gap_word & (marks == first[line])]] = False

    # Of the other # signs, only the first in each line counts.
    line, at = np.unique(line[~is_gap_word], return_index=True)
    marks = marks[~is_gap_word][at]

    # A plain comment begins with "# ", at the start of a line or after the last number of a row.
    trailing = _BLANKS[data[marks - 1]] & DIGITS[data[marks - 2]] & (b'"' not in block)
    trailing &= among(b"0123456789-+.")[data[first[line]]]
    plain = (data[marks + 1] == ord(" ")) & (trailing | (marks == starts[line]))
    stops[line[plain]] = marks[plain]

    # Any other # that follows a blank may begin a comment too.
    odd[line[~plain]] |= _BLANKS[data[marks[~plain] - 1]]
    return stops, odd


def _words(
    data: Bytes, delimiter: str, line_starts: Ints, line_ends: Ints, stops: Ints
) -> tuple[Ints, Ints]:
    """Return the start and end positions of all cells, or of all words if blanks separate them.

    `stops` holds the position where each line's data end. A word that starts there begins a
    comment, so its start is moved one byte on to keep it from being counted as data.
    """
    if delimiter == BLANK:
        inside = data > ord(" ")
        changes = np.flatnonzero(inside[1:] != inside[:-1]) + 1
        if inside[0]:
            changes = np.append(0, changes)
        starts, ends = changes[::2], changes[1::2]
        cut = np.searchsorted(starts, stops[stops < line_ends])
        starts[cut] += 1
        return starts, ends
    ends = np.flatnonzero((data == ord("\n")) | (data == delimiter.encode()[0]))
    return np.append(line_starts[0], ends[:-1] + 1), ends


def _quoting_a_delimiter(data: Bytes, word_ends: Ints, line_ends: Ints) -> Bools:
    """Return a mask of the lines that have a delimiter inside double quotes."""
    quotes = np.flatnonzero(data == ord('"'))
    if (np.searchsorted(quotes, line_ends) % 2).any():
        # Some line has an unmatched quote, so all lines must be split one by one.
        return np.ones(line_ends.size, dtype=bool)
    odd = np.zeros(line_ends.size, dtype=bool)
    is_quoted = np.searchsorted(quotes, word_ends) % 2 == 1
    odd[np.searchsorted(line_ends, word_ends[is_quoted])] = True
    return odd


def _skipping(data: Bytes, places: Ints, limits: Ints, letters: Bools, step: int) -> Ints:
    """Return the positions, each advanced by `step` while it is at one of `letters`.

    A position stops at its limit, and moves by _WIDEST bytes at most.
    """
    places = places.copy()
    ahead = min(step, 0)
    moving = np.flatnonzero(letters[data[places + ahead]] & (places != limits))
    for _ in range(_WIDEST):
        if not moving.size:
            break
        places[moving] += step
        goes_on = letters[data[places[moving] + ahead]] & (places[moving] != limits[moving])
        moving = moving[goes_on]
    return places


def _gather(data: Bytes, starts: Ints, ends: Ints) -> Cells:
    """Return the cells between `starts` and `ends`, without the blanks and quotes around them."""
    starts = _skipping(data, starts, ends, _BLANKS, 1)
    ends = _skipping(data, ends, starts, _BLANKS, -1)
    quoted = (data[starts] == ord('"')) & (data[ends - 1] == ord('"')) & (ends - starts > 1)
    starts = np.where(quoted, starts + 1, starts)
    lengths = np.where(quoted, ends - 1, ends) - starts
    width = int(np.clip(lengths.max(initial=1), 1, _WIDEST))
    letters: Any = sliding_window_view(data, width)[starts]
    # Multiplying by the mask zeroes what follows each cell, much faster than assigning would.
    kept_lengths = np.minimum(lengths, width).astype(np.uint8)
    letters *= np.arange(width, dtype=np.uint8) < kept_lengths[:, None]
    letters[lengths > width, -1] = ord("~")
    return np.asarray(letters.view(f"S{width}").ravel())


def as_cells(cells: list[str]) -> Cells:
    """Return the strings as an array of bytes, truncated like the cells of a Grid."""
    encoded = (cell.strip().encode() for cell in cells)
    return np.array([c if len(c) <= _WIDEST else c[: _WIDEST - 1] + b"~" for c in encoded], "S")


def _length(row: list[str], width: int) -> int:
    """Return the row's number of cells, capped at `width` unless ``row[width]`` holds a value."""
    overlong = len(row) > width and DEFAULT_FORMAT.kinds(row[width : width + 1]) == VALUE
    return len(row) if overlong else min(len(row), width)
