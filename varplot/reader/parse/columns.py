"""Converting a column's cells to numbers, dates or times.

A "plain" cell is one that NumPy can convert, and those of a block are converted at once. An "odd"
cell holds a value in any other spelling. Cells that are not plain are classified once for each
distinct spelling, so a million "NA" cost no more than one.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import filterfalse
from typing import Any

import numpy as np
from numpy.typing import NDArray

from varplot.core.arrays import Bools, Ints
from varplot.reader.io.grid import DIGITS, Cells, among, as_cells, letters_of
from varplot.reader.options import ReadOptions
from varplot.reader.parse.cells import CellFormat, is_number, tidy, where
from varplot.reader.parse.dates import (
    DATE,
    DateParser,
    in_one_century,
    lacks_only_year,
    parse_with_format,
    spelt_out,
)
from varplot.reader.parse.months import month_dates, month_number
from varplot.reader.parse.numbers import (
    FOOTNOTE_MARKS,
    WITH_COMMA,
    WITH_DOT,
    decimal_mark,
    has_footnote,
    parse_numbers,
)
from varplot.reader.parse.times import CLOCK, parse_clocks
from varplot.reader.parse.units import split_unit

_ISO = re.compile(rb"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,6})?)?)?Z?")
_LEAP_DAY = np.datetime64("2000-02-29")
_NUMBER_STARTS = among(b"0123456789+-.,")


@dataclass(frozen=True, eq=False)
class _Block:
    """A block of a column's `cells`, which begins at row `start`.

    `plain` marks the cells that are already converted in `values`. `odd` marks those that hold a
    value and are still to be converted.
    """

    start: int
    cells: Cells
    plain: Bools
    values: NDArray[Any]
    odd: Bools


class Values:
    """The base class for converting a column of one type.

    The masks `valued` and `text` mark the cells that hold a value and those that cannot be read.
    The caller uses them to find the end of the table, and then calls `read`.
    """

    noun = ""
    # After `read`, this may hold a remark for the user on how the values were interpreted.
    note = ""
    # After `read`, this counts the values that had a footnote mark.
    footnotes = 0
    nothing: Any = None

    def __init__(self, blocks: list[Cells], cell_format: CellFormat, options: ReadOptions) -> None:
        self._cell_format = cell_format
        self._options = options
        self._blocks: list[_Block] = []
        valued = [np.empty(0, bool)]
        text = [np.empty(0, bool)]
        start = 0
        gap_words = np.array([word.encode() for word in options.na], "S")
        for cells in blocks:
            values = np.full(cells.size, self.nothing)
            plain = self._convert_plain(cells, values)
            if gap_words.size:
                plain &= ~np.isin(cells, gap_words)
                values[~plain] = self.nothing
            spellings, index = np.unique(cells[~plain], return_inverse=True)
            words = texts(spellings)
            gaps = where(cell_format.is_missing, words)
            fits = where(self._is_value, words) & ~gaps
            odd, spoilt = np.zeros((2, cells.size), dtype=bool)
            odd[~plain] = fits[index]
            spoilt[~plain] = (~fits & ~gaps)[index]
            self._blocks.append(_Block(start, cells, plain, values, odd))
            valued.append(plain | odd)
            text.append(spoilt)
            start += cells.size
        self.valued = np.concatenate(valued)
        self.text = np.concatenate(text)

    def read(self, lines: Ints) -> NDArray[Any]:
        """Return the values of the first rows, one for each of the line numbers `lines`."""
        values = np.concatenate([block.values for block in self._blocks])[: lines.size]
        self._convert_odd(values, lines)
        return values

    def _rows(self, count: int, which: Callable[[_Block], Bools]) -> Iterator[tuple[Ints, Cells]]:
        """For each block, yield the indices and the cells of the rows that `which` selects.

        Only the first `count` rows of the column are considered.
        """
        for block in self._blocks:
            at = np.flatnonzero(which(block)[: max(count - block.start, 0)])
            if at.size:
                yield at + block.start, block.cells[at]

    def _convert_plain(self, cells: Cells, values: NDArray[Any]) -> Bools:
        return np.zeros(cells.size, dtype=bool)

    def _is_value(self, word: str) -> object:
        raise NotImplementedError

    def _convert_odd(self, values: NDArray[Any], lines: Ints) -> None:
        raise NotImplementedError


class Numbers(Values):
    """A column of numbers. `elsewhere` holds the decimal marks evident in the other columns."""

    noun = "number"
    nothing = np.nan
    elsewhere: frozenset[str] = frozenset()

    def _convert_plain(self, cells: Cells, values: NDArray[Any]) -> Bools:
        """Convert the numbers that NumPy can parse into `values`, and return a mask of them.

        Both "." and "," are taken as decimal marks here. `_convert_odd` later corrects the cells in
        which the mark is really a thousands separator.
        """
        letters = letters_of(cells)
        raw = cells.tobytes()
        if b"," in raw or b"%" in raw:
            letters = np.frombuffer(raw.replace(b",", b".").replace(b"%\0", b"\0\0"), np.uint8)
            letters = letters.reshape(cells.size, -1).copy()
            letters[letters[:, -1] == ord("%"), -1] = 0
        spelt = letters.view(cells.dtype).ravel()
        plain = _NUMBER_STARTS[letters[:, 0]] & (b"_" not in raw)
        # Require a digit after a leading sign or point, since a bare "-" or "." is a missing value.
        signs = np.flatnonzero(plain & ~DIGITS[letters[:, 0]])
        plain[signs] = DIGITS[letters[signs, 1:3]].any(axis=1)
        with suppress(ValueError), np.errstate(over="ignore"):
            found = spelt[plain].astype(float)
            if np.isfinite(found).all():
                values[plain] = found
                return plain
        return np.zeros(cells.size, dtype=bool)

    def _is_value(self, word: str) -> object:
        return is_number(word)

    def _convert_odd(self, values: NDArray[Any], lines: Ints) -> None:
        mark = self._options.decimal or self._decimal_mark(lines)
        other = "," if mark == "." else "."

        def is_unread(block: _Block) -> Bools:
            return block.odd | (block.plain & _holding(block.cells, other))

        # Collect the --na words that are numbers, to match them by value: -999 also matches -999.0.
        # Skip any with a footnote mark, which have been matched as text already.
        gaps = []
        for word in filterfalse(has_footnote, filter(is_number, tidy(self._options.na))):
            has_point = WITH_DOT.fullmatch(word) and (mark == "." or "," not in word)
            with suppress(ValueError):
                gaps.append(parse_numbers([word], lines, "." if has_point else ",")[0])

        for rows, cells in self._rows(lines.size, is_unread):
            words = texts(cells)
            values[rows] = parse_numbers(words, lines[rows], mark)
            if not set(FOOTNOTE_MARKS).isdisjoint("".join(words)):
                is_gap = np.isin(values[rows], gaps)
                self.footnotes += int(np.sum(where(has_footnote, words) & ~is_gap))
        for gap in gaps:
            values[values == gap] = np.nan

    def _decimal_mark(self, lines: Ints) -> str:
        """Return the column's decimal mark, "." or ",".

        Only a few cells are consulted: for each mark, the first number that contains it, and the
        first that is valid only if that is the decimal mark.
        """
        witnesses: dict[int, str] = {}
        for mark, as_other in ((".", WITH_COMMA), (",", WITH_DOT)):
            for rows, cells in self._rows(lines.size, partial(_numbers_holding, mark=mark)):
                # Decode all the cells only if the first 50 leave the decimal mark in doubt.
                words = texts(cells[:50])
                if all(map(as_other.fullmatch, words)):
                    words = texts(cells)
                evident = np.flatnonzero(~where(as_other.fullmatch, words))[:1].tolist()
                witnesses |= {int(rows[at]): words[at] for at in (0, *evident)}
                if evident:
                    break
        order = sorted(witnesses)
        return decimal_mark([witnesses[row] for row in order], lines[order], set(self.elsewhere))


class Datetimes(Values):
    """A column of dates, each with or without a time."""

    noun = "date"
    nothing = np.datetime64("NaT", "us")

    def _convert_plain(self, cells: Cells, values: NDArray[Any]) -> Bools:
        # NumPy would also take "7" for a year and "today" for a date. So convert only the cells
        # that have the same pattern as the first ISO date.
        model = next(filter(_ISO.fullmatch, cells[:100].tolist()), None)
        if model is not None:
            letters = letters_of(cells)
            pattern = letters_of(np.array([model], cells.dtype))[0]
            alike = np.where(DIGITS[pattern], DIGITS[letters], letters == pattern).all(axis=1)
            with suppress(ValueError):
                # Avoid astype here: casting bytes that spell an impossible date crashes NumPy 1.26.
                words = cells[alike].astype(f"S{len(model.rstrip(b'Z'))}").astype(str).tolist()
                values[alike] = np.array(words, dtype="datetime64[us]")
                return np.asarray(alike)
        return super()._convert_plain(cells, values)

    def _is_value(self, word: str) -> object:
        return DATE.fullmatch(spelt_out(word))

    def _convert_odd(self, values: NDArray[Any], lines: Ints) -> None:
        calendar = DateParser()
        parts = [
            (rows, *calendar.add(list(map(spelt_out, texts(cells))), lines[rows]))
            for rows, cells in self._rows(lines.size, lambda block: block.odd)
        ]
        if not parts:
            return
        days, self.note = calendar.days(self._options.dates)
        for rows, which, time_of_day in parts:
            values[rows] = days[which] + time_of_day


class Formatted(Values):
    """A column of dates in a strptime format, from the user or from the names in the header."""

    nothing = np.datetime64("NaT", "us")

    def __init__(
        self, blocks: list[Cells], cell_format: CellFormat, options: ReadOptions, date_format: str
    ) -> None:
        self._format = date_format
        self.noun = f"date in the format {date_format!r}"
        super().__init__(blocks, cell_format, options)

    def _parsed(self, cells: Cells, year: int) -> NDArray[Any]:
        spellings, index = np.unique(cells, return_inverse=True)
        stamps = [parse_with_format(word, self._format, year) for word in texts(spellings)]
        return np.array(stamps, dtype="datetime64[us]")[index]

    def _convert_plain(self, cells: Cells, values: NDArray[Any]) -> Bools:
        values[:] = self._parsed(cells, 2000)
        return np.asarray(~np.isnat(values))

    def _is_value(self, word: str) -> object:
        return False

    def _convert_odd(self, values: NDArray[Any], lines: Ints) -> None:
        """Adjust the parsed dates in `values`, if their format has no year or no century."""
        if "%y" in self._format:
            values[:] = in_one_century(values)
        passes_leap_day = (values <= _LEAP_DAY).any() and (values >= _LEAP_DAY).any()
        if lacks_only_year(self._format) and passes_leap_day:
            # The dates were read in a leap year, where a missing 29 February would look like a gap.
            # So read them again in a non-leap year, and keep that result if all are valid.
            found = self._rows(lines.size, lambda block: block.plain)
            rows, cells = map(np.concatenate, zip(*found, strict=True))
            in_common_year = self._parsed(cells, 2001)
            if not np.isnat(in_common_year).any():
                values[rows] = in_common_year


class Months(Values):
    """A column of names of months, with no year."""

    noun = "month"
    nothing = np.datetime64("NaT", "us")

    def _is_value(self, word: str) -> object:
        return month_number(word)

    def _convert_odd(self, values: NDArray[Any], lines: Ints) -> None:
        found = list(self._rows(lines.size, lambda block: block.odd))
        if found:
            rows, cells = map(np.concatenate, zip(*found, strict=True))
            spellings, index = np.unique(cells, return_inverse=True)
            numbers = np.array([month_number(word) for word in texts(spellings)])
            values[rows] = month_dates(numbers[index])


class Times(Values):
    """A column of times of day, or of durations."""

    noun = "time"
    nothing = np.timedelta64("NaT", "us")
    minutes_first = False

    def _is_value(self, word: str) -> object:
        return CLOCK.fullmatch(word)

    def _convert_odd(self, values: NDArray[Any], lines: Ints) -> None:
        for rows, cells in self._rows(lines.size, lambda block: block.odd):
            values[rows] = parse_clocks(texts(cells), self.minutes_first)


def texts(cells: Cells) -> list[str]:
    """Decode the cells, strip them, and make their minus signs, spaces and digits ASCII."""
    return tidy(cell.decode(errors="ignore") for cell in cells.tolist())


def without_unit(cells: Cells, unit: str) -> Cells:
    """Return the cells with `unit` removed from each that is a number followed by that unit."""
    spellings, index = np.unique(cells, return_inverse=True)
    words = texts(spellings)
    for at, parts in enumerate(map(split_unit, words)):
        if parts is not None and parts[1] == unit:
            words[at] = parts[0]
    return as_cells(words)[index]


def _numbers_holding(block: _Block, mark: str) -> Bools:
    return (block.plain | block.odd) & _holding(block.cells, mark)


def _holding(cells: Cells, mark: str) -> Bools:
    """Return a mask of the cells that contain the mark, in its ASCII or full-width form."""
    raw = cells.tobytes()
    if not raw.isascii():
        return where(re.compile(re.escape(mark)).search, texts(cells))
    if mark.encode() not in raw:
        return np.zeros(cells.size, dtype=bool)
    return np.asarray((letters_of(cells) == ord(mark)).any(axis=1))
