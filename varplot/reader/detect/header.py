"""The names and units above a table.

The header is the best of the few rows above the data. A row of units or of formats does not count,
nor does a rule. Of the others, the best has the most different names. In a tie, the one
nearest to the data wins. Comments are looked at only if no other row will do.
"""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from varplot.reader.io.rows import BLANK, COMMENT, Rows, split_line
from varplot.reader.parse.cells import DEFAULT_FORMAT, MISSING, TEXT, VALUE
from varplot.reader.parse.units import is_in_brackets, is_unit

_MOST_ROWS = 6
_ROWS_SAMPLED = 50
_RULE = re.compile(r"[-=_~*+:|\s—–─-╿]+")
# As in an RDB file, in C and in Fortran. "F1" could be a name, so one must have its decimals.
_FORMAT = re.compile(r"\d*[sdnSDN]|%[-+\d.]*[a-z]|[AIFEDG]\d+(\.\d+)?")
_SURELY_A_FORMAT = re.compile(r"\d[sdnSDN]|%|\.\d")
# Units that are as likely to be the name of a column.
_NAME_OR_UNIT = re.compile(r"[^\W\d]|date|years?|days?|hours?|min(ute)?|counts?", re.I)
_PUNCTUATION = re.compile(r"[-/\\|:;,=–—]+")
_CLOSING = {"(": ")", "[": "]", "{": "}"}


@dataclass(frozen=True)
class Header:
    """Column names and units. `other_rows` are the rest of those above the data, the nearest first.

    `above` is the one among them that names each pair of an X and a Y, if any does.
    """

    line: int = 0
    names: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    above: list[str] = field(default_factory=list)
    other_rows: list[list[str]] = field(default_factory=list)

    def name(self, column: int) -> str:
        return self.names[column] if column < len(self.names) else ""

    def label(self, column: int) -> str:
        """The name with its unit, for an axis."""
        unit = self.units[column] if column < len(self.units) else ""
        if unit[:1] + unit[-1:] in ("()", "[]"):
            unit = unit[1:-1]
        if unit in ("", "-", "1"):
            return self.name(column)
        return f"{self.name(column)} ({unit})"

    def shifted(self) -> "Header":
        """With an empty cell before each row, for a first column that has no name."""
        return Header(
            line=self.line,
            names=["", *self.names],
            units=["", *self.units],
            above=["", *self.above],
            other_rows=[["", *row] for row in self.other_rows],
        )


class GivenHeader(NamedTuple):
    """The line that ``--header`` names."""

    line: int
    text: str


class _Row(NamedTuple):
    line: int
    cells: list[str]


def find_header(
    rows: Rows, start: int, core: tuple[int, ...], width: int, given: GivenHeader | None
) -> Header:
    """The header of the table whose data begin in the row `start`."""
    first_row = _first_cells(rows, start, width)
    plain = [
        _Row(int(rows.lines[at]), _names(rows.cells[at], rows.raw[at], rows.delimiter, first_row))
        for at in range(start)
        if "".join(rows.cells[at]).strip() and not _is_rule(rows.cells[at])
    ]
    empty_lines = {int(rows.lines[at]) for at in range(start) if not any(rows.cells[at])}
    if given is not None:
        chosen = _Row(given.line, _line_names(given.text, rows.delimiter, first_row, marked=True))
        return _header_from([chosen, *plain[:_MOST_ROWS]], 0, empty_lines)
    if grace := _grace_labels(rows.comments, width):
        return grace

    commented = _commented_rows(rows, int(rows.lines[start]), first_row)
    for candidates in (plain, sorted(plain + commented)):
        block = _rows_that_belong(candidates, width, empty_lines)
        names = [
            at
            for at, row in enumerate(block)
            if _can_name(row, core, width, rows.delimiter, empty_lines)
        ]
        names = [at for at in names if not _is_setting(block[at], candidates, width, empty_lines)]
        eligible = [
            at
            for at in names
            if not (at - 1 in names and _describes(block[at], block[at - 1], empty_lines))
        ]
        if eligible:
            best = max(eligible, key=lambda at: (_count_of_names(block[at].cells, width), at))
            return _header_from(block, best, empty_lines)
    return Header()


def _first_cells(rows: Rows, start: int, width: int) -> list[str]:
    """The first cell of each column that is not empty, among the first rows of data."""
    cells = (rows.cells[start] + [""] * width)[:width]
    for row in rows.cells[start : start + _ROWS_SAMPLED]:
        if len(row) == width:
            cells = [first or cell for first, cell in zip(cells, row, strict=True)]
    return cells


def _is_setting(row: _Row, rows: list[_Row], width: int, empty_lines: set[int]) -> bool:
    """Whether a row that is too short for the table is a title or a setting, and no header.

    A header stands right above the data or its units. A setting stands among others of its shape.
    """
    if _length(row) >= width or (_length(row) == width - 1 and len(row.cells) == width):
        return False
    at = rows.index(row)
    is_labelled = row.cells[0].endswith((":", "="))
    stands_apart = not all(_describes(below, row, empty_lines) for below in rows[at + 1 : at + 2])
    is_among_others = at > 0 and _length(rows[at - 1]) == _length(row) == 2
    return is_labelled or stands_apart or is_among_others


def _length(row: _Row) -> int:
    """The number of cells up to the last that is not empty."""
    return max((at + 1 for at, cell in enumerate(row.cells) if cell), default=0)


def _rows_that_belong(candidates: list[_Row], width: int, empty_lines: set[int]) -> list[_Row]:
    """The last few rows, up to where an empty line or a title sets the table apart."""
    block = candidates[-1:]
    for upper in reversed(candidates[-_MOST_ROWS:-1]):
        lower = block[0]
        # Above two columns, any two words of a title would pass for names.
        is_part_of_table = len(lower.cells) == width or len(lower.cells) < width > 2
        is_adjacent = _are_adjacent(upper, lower, empty_lines)
        if not ((is_part_of_table and is_adjacent) or _describes(lower, upper, empty_lines)):
            break
        block.insert(0, upper)
    return block


def _can_name(
    row: _Row, core: tuple[int, ...], width: int, delimiter: str, empty_lines: set[int]
) -> bool:
    """Whether a row has words, and enough cells for the columns that hold the values."""
    cells = row.cells
    lacks_only_row_names = len(cells) == width - 1 and width > 2
    if delimiter == BLANK and len(cells) != width and not lacks_only_row_names:
        return False
    # Row numbers may stand under an empty name, or under none.
    needed = len(core) - 1 if len(core) > 2 else len(core)
    kinds = DEFAULT_FORMAT.kinds(cells)
    if sum(map(bool, cells)) >= needed and TEXT in kinds:
        return True
    return _names_first_columns(kinds, width) and row.line + 1 not in empty_lines


def _names_first_columns(kinds: str, width: int) -> bool:
    """Whether a row has just words, for the first half of the columns or more."""
    words = kinds.rstrip(MISSING)
    return set(words) == {TEXT} and len(words) >= max(width / 2, 2)


def _count_of_names(cells: list[str], width: int) -> int:
    """How many different names a row gives."""
    return len(set(filter(None, cells[:width])))


def _header_from(block: list[_Row], best: int, empty_lines: set[int]) -> Header:
    row = block[best]
    others = [other.cells for other in reversed(block) if other is not row]
    header = Header(row.line, row.cells, other_rows=others)
    below = block[best + 1 : best + 2]
    if below and _are_units(below[0], row, empty_lines):
        header = replace(header, units=below[0].cells)
    if best:
        upper = block[best - 1].cells
        names_pairs = len(upper) == len(row.cells) > 3 and not any(upper[1::2])
        # The name of a pair stands over its X, but is wanted for its Y.
        header = replace(header, above=["", *upper] if names_pairs else upper)
    return header


def _are_adjacent(upper: _Row, lower: _Row, empty_lines: set[int]) -> bool:
    return not any(upper.line < line < lower.line for line in empty_lines)


def _describes(row: _Row, names: _Row, empty_lines: set[int]) -> bool:
    """Whether a row gives the units or the formats of the names above it."""
    are_formats = (
        len(row.cells) == len(names.cells)
        and all(map(_FORMAT.fullmatch, row.cells))
        and any(map(_SURELY_A_FORMAT.search, row.cells))
    )
    return are_formats or _are_units(row, names, empty_lines)


def _are_units(row: _Row, names: _Row, empty_lines: set[int]) -> bool:
    cells = [cell for cell in row.cells if cell]
    if cells and all(map(is_in_brackets, cells)):
        return True
    # A setting such as "Gain,2.5" names no columns.
    if VALUE in DEFAULT_FORMAT.kinds(names.cells) or len(row.cells) != len(names.cells):
        return False
    units = list(filter(is_unit, cells))
    # No list has every unit, so most will do if one of them could not be a name.
    are_mostly_units = len(units) > len(cells) / 2 and not all(map(_NAME_OR_UNIT.fullmatch, units))
    return (len(units) == len(cells) or are_mostly_units) and _are_adjacent(names, row, empty_lines)


def _is_rule(cells: list[str]) -> bool:
    """Whether a row only underlines the names. Lone dashes are units or missing values."""
    return bool(_RULE.fullmatch("".join(cells)) and re.search(r"(\S)\1|:-|-:", " ".join(cells)))


def _commented_rows(rows: Rows, first_line: int, first_row: list[str]) -> list[_Row]:
    """The last comment with words above the data, and one just before it, if they fit."""
    above = {line: text for line, text in rows.comments.items() if line < first_line}
    worded = [line for line, text in above.items() if re.search(r"\w", text)]
    found = []
    for line in worded[-2:]:
        # A % that begins several lines is their comment mark.
        marked = sum(text.lstrip()[0] == above[line].lstrip()[0] for text in above.values()) > 1
        names = _line_names(above[line], rows.delimiter, first_row, marked)
        if line >= worded[-1] - 1 and len(names) == len(first_row):
            found.append(_Row(line, names))
    return found


def _grace_labels(comments: dict[int, str], width: int) -> Header | None:
    """The labels of the axes, and the legends of the sets, in a file for Grace."""
    labels = {}
    lines = []
    for line, text in comments.items():
        if match := re.match(r'@\s*([xy]axis|s\d+)\s+(?:label|legend)\s+"(.*)"', text):
            labels[match[1]] = match[2]
            lines.append(line)
    if not labels:
        return None
    sets = [labels.get(f"s{at}", "") for at in range(width - 1)]
    values = labels.get("yaxis", "")
    if width == 2 and values:
        names = [values]
    else:
        names = [name or values for name in sets]
    legends = ["", *sets]
    names = [labels.get("xaxis", ""), *names]
    return Header(line=min(lines), names=names, above=legends, other_rows=[legends])


def _line_names(text: str, delimiter: str, first_row: list[str], marked: bool) -> list[str]:
    """The names in a line, which may be a comment. Unless `marked`, a % may belong to a name."""
    if COMMENT.match(text):
        if marked or delimiter == BLANK:
            marks = r"[#%!]+|//"
        else:
            marks = r"#+|//|[%!]+(?= \S.*[)\]])"
        # A mark that fills the first cell is its name, as # is for a row counter.
        if delimiter == BLANK:
            alone = ""
        else:
            alone = f"(?!{re.escape(delimiter)})"
        text = re.sub(rf"^\s*(?:{marks}){alone}", "", text).strip(" ")
    return _names(split_line(text, delimiter), text, delimiter, first_row)


def _names(cells: list[str], text: str, delimiter: str, first_row: list[str]) -> list[str]:
    """The cells of a row above the data, as names: one for each column, if possible."""
    inner = _inside_of(text.strip())
    if inner is not None and len(split_line(inner, delimiter)) >= max(len(first_row), 2):
        is_quoted_words = text.strip()[0] == '"' and delimiter == BLANK  # That is a title.
        if not is_quoted_words:
            text = inner
            cells = split_line(inner, delimiter)
    if delimiter == BLANK and len(cells) > len(first_row):
        cells = _regrouped(cells, text, first_row)
    if delimiter == "\t":
        cells = _realigned(cells, first_row)
    names = (" ".join(cell.replace("\u200b", "").split()) for cell in cells)
    return [re.sub(r"^'([^']+)'$", r"\1", name) for name in names]


def _realigned(cells: list[str], first_row: list[str]) -> list[str]:
    """Names that runs of tabs align by eye, each moved over its column of values."""
    names = [cell for cell in cells if cell.strip()]
    filled = [bool(cell.strip()) for cell in first_row]
    if not names or len(names) != sum(filled):
        return cells
    # Units leave cells empty on purpose, as over a counter in the first column.
    begins_with_the_values = cells.index(names[0]) == filled.index(True)
    has_runs = "" in cells[cells.index(names[0]) : -1] or len(cells) != len(first_row)
    if not (begins_with_the_values and has_runs):
        return cells
    remaining = iter(names)
    return [next(remaining) if is_filled else "" for is_filled in filled]


def _inside_of(text: str) -> str | None:
    """What stands between the brackets or the quotes that enclose a whole row, if any do."""
    opening = text[:1]
    inner = text[1:-1]
    closing = text[-1:]
    if opening == closing and opening in ("'", '"'):
        return None if opening in inner else inner
    if _CLOSING.get(opening) != closing:
        return None
    depth = 0
    for letter in inner:
        depth += (letter == opening) - (letter == closing)
        if depth < 0:  # The first bracket closes early, as in "(s) (m)".
            return None
    return inner


def _regrouped(words: list[str], text: str, first_row: list[str]) -> list[str]:
    """Words between blanks that are too many for the columns, joined into names if that fits."""
    width = len(first_row)
    if len(words) == width + 1 and words[0].endswith(":"):
        return words[1:]  # A tag, as in "Data: y x".
    # Names with spaces are set apart by wider gaps, or followed by a unit in brackets.
    for pattern in (r"\s{2,}|\t", r"\s+(?![\s\[(])"):
        names = re.split(pattern, text.strip())
        # A title can have wide gaps too, around a dash or a slash.
        if len(names) == width and not any(map(_PUNCTUATION.fullmatch, names)):
            return names
    # A date and its time are one cell, under two names.
    stamps = [at for at, cell in enumerate(first_row) if re.search(r" \d\d?:", cell)]
    if len(words) == width + len(stamps):
        for at in stamps:
            words = [*words[:at], " ".join(words[at : at + 2]), *words[at + 2 :]]
    return words
