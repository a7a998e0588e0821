"""Finding the names and units above a table.

The header is chosen among the six rows above the data. Rows of units or of field formats, rules of
dashes, titles and settings are not candidates. The best candidate holds the names given with -x and
-y, or else has the most different names. In a tie, the one nearest to the data wins. A comment is
the header only if no other row is suitable, or if no other holds the given names.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from varplot.reader.detect.header_names import names_of_line, names_of_row, placed_over
from varplot.reader.io.rows import BLANK, Rows
from varplot.reader.parse.cells import HEADER_FORMAT, MISSING, TEXT, VALUE
from varplot.reader.parse.units import is_in_brackets, is_unit

_MOST_ROWS = 6
_ROWS_SAMPLED = 50
_RULE = re.compile(r"[-=_~*+:|\s—–─-╿]+")
# Matches a field format of an RDB file ("5s"), of C ("%.3f") or of Fortran ("F8.3"). Since "F1"
# could be a name, one cell of the row must also match the stricter second pattern.
_FORMAT = re.compile(r"\d*[sdnSDN]|%[-+\d.]*[a-z]|[AIFEDG]\d+(\.\d+)?")
_SURELY_A_FORMAT = re.compile(r"\d[sdnSDN]|%|\.\d")
# Matches the units that could equally be a column's name, such as "T" or "days".
_NAME_OR_UNIT = re.compile(r"[^\W\d]|date|years?|days?|hours?|min(ute)?|counts?", re.I)


@dataclass(frozen=True)
class Header:
    """The names and units of the columns, and the `line` of the names.

    `other_rows` holds the other rows above the data, the nearest first. `above` is the row just
    above the names. In a table of X,Y pairs, that row names each pair. `remark` is a note for the
    user, set if a row of names does not fit the number of columns.
    """

    line: int = 0
    names: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    above: list[str] = field(default_factory=list)
    other_rows: list[list[str]] = field(default_factory=list)
    remark: str = ""

    def __str__(self) -> str:
        return (f"header on line {self.line}" if self.names else "no header") + self.remark

    def name(self, column: int) -> str:
        return self.names[column] if column < len(self.names) else ""

    def label(self, column: int) -> str:
        """Return the column's axis label: its name, followed by its unit in brackets."""
        unit = self.units[column] if column < len(self.units) else ""
        if unit[:1] + unit[-1:] in ("()", "[]"):
            unit = unit[1:-1]
        if unit in ("", "-", "1"):
            return self.name(column)
        return f"{self.name(column)} ({unit})"

    def shifted(self) -> "Header":
        """Return the header moved one column to the right, so that the first column has no name."""
        return Header(
            line=self.line,
            names=["", *self.names],
            units=["", *self.units],
            above=["", *self.above],
            other_rows=[["", *row] for row in self.other_rows],
            remark=", one name short, so its names begin at column 2",
        )


class GivenHeader(NamedTuple):
    """The line that ``--header`` names."""

    line: int
    text: str


class _Row(NamedTuple):
    """A line above the data. `empty_above` is the number of the last empty line before it."""

    line: int
    cells: list[str]
    text: str
    empty_above: int


class _Table(NamedTuple):
    """The facts about a table that are needed to judge whether a row is its header.

    `data` is the first row of data. `widest` is the greatest number of cells in any row of data.
    `core` lists the indices of the columns that hold values. `wanted` holds the names given with -x
    and -y.
    """

    data: _Row
    widest: int
    core: tuple[int, ...]
    delimiter: str
    wanted: set[str]

    @property
    def width(self) -> int:
        return len(self.data.cells)


def find_header(
    rows: Rows,
    start: int,
    core: tuple[int, ...],
    widths: tuple[int, int],
    given: GivenHeader | None,
    wanted: tuple[str, ...],
) -> Header:
    """Return the header of the table whose data begin in the row with the index `start`.

    `widths` holds the usual and the greatest number of cells in a row of data. `wanted` holds the
    values of -x and -y. If there is no header, the result has no names.
    """
    width, widest = widths
    first_row = _first_cells(rows, start, width)
    lines = rows.lines[: start + 1].tolist()
    before_the_text = min([lines[0], *rows.comments]) - 1
    empty_lines = [lines[at] for at in range(start) if not any(rows.cells[at])]

    def row_on(line: int, cells: list[str], text: str) -> _Row:
        above = (empty for empty in reversed(empty_lines) if empty < line)
        return _Row(line, cells, text, next(above, before_the_text))

    keys = {name_key(name) for name in wanted if not name.strip().isdecimal()}
    data = row_on(lines[start], first_row, rows.raw[start])
    table = _Table(data, widest, core, rows.delimiter, keys)
    plain = [
        row_on(line, names_of_row(cells, text, rows.delimiter, first_row), text)
        for line, cells, text in zip(lines[:start], rows.cells, rows.raw, strict=False)
        if "".join(cells).strip() and not _is_rule(cells)
    ]
    if given is not None:
        names = names_of_line(given.text, rows.delimiter, first_row, marked=True)
        # The user named this line with --header. So a row of units below it counts even if empty
        # lines come between them.
        below = [row._replace(empty_above=0) for row in plain[:_MOST_ROWS]]
        return _header_from([row_on(given.line, names, given.text), *below], 0, table)
    if grace := _grace_labels(rows.comments, width):
        return grace

    comments = [row_on(*found) for found in _last_comments(rows, data.line, first_row)]
    in_plain_row = any(_holds_wanted(row, table) for row in plain[-_MOST_ROWS:])
    if any(_holds_wanted(row, table) for row in comments) and not in_plain_row:
        return _best_header(comments, table) or Header()
    fitting = [row for row in comments if len(row.cells) == width]
    header = _best_header(plain, table) or _best_header(sorted(plain + fitting), table)
    # Suggest --header for a line that is wider than the table. Skip this in a blank-separated file,
    # where --header would refuse such a line too.
    if header is None and rows.delimiter != BLANK and plain and _surplus(plain[-1], table):
        line = plain[-1].line
        return Header(remark=f" (line {line} is wider than the table; --header {line} takes it)")
    return header or Header()


def name_key(name: str) -> str:
    """Return the form in which names are compared: in lower case, with single blanks."""
    return " ".join(name.split()).casefold()


def _best_header(candidates: list[_Row], table: _Table) -> Header | None:
    """Return the best header among the last candidates, or None if none can name the columns."""
    block = _rows_that_belong(candidates, table)
    names = [row for row in block if _holds_wanted(row, table) or _can_name(row, candidates, table)]
    under_names = [(row, above) for above, row in pairwise(block) if above in names]
    units = [row for row, above in under_names if _describes(row, above, table)]

    def rank(row: _Row) -> tuple[bool, int, int]:
        # A row with empty cells, such as "A,,B," or ",Avg,Sum", only supplements another row's
        # names.
        is_complete = _length(row) > 1 and all(row.cells[: _length(row)])
        different_names = set(filter(None, row.cells[: table.width]))
        return is_complete and _holds_wanted(row, table), len(different_names), row.line

    best = max((row for row in names if row not in units), key=rank, default=None)
    return None if best is None else _header_from(block, block.index(best), table)


def _holds_wanted(row: _Row, table: _Table) -> bool:
    """Whether the row has a cell for each name that was given with -x and -y."""
    if table.delimiter == BLANK and _surplus(row, table):
        # The row has more words than the table has columns, so its words cannot be matched to them.
        return False
    if len(row.cells) == 1 < table.width:
        return False  # A single cell above several columns is a title, not a column's name.
    return bool(table.wanted) and table.wanted <= set(map(name_key, row.cells))


def _surplus(row: _Row, table: _Table) -> int:
    """Count the names in the row that stand beyond the last cell of every row of data."""
    return sum(map(bool, row.cells[table.widest :]))


def _first_cells(rows: Rows, start: int, width: int) -> list[str]:
    """Return, for each column, its first non-empty cell among the first rows of data."""
    cells = (rows.cells[start] + [""] * width)[:width]
    for row in rows.cells[start : start + _ROWS_SAMPLED]:
        if len(row) == width:
            cells = [first or cell for first, cell in zip(cells, row, strict=True)]
    return cells


def _is_setting(row: _Row, rows: list[_Row], table: _Table) -> bool:
    """Whether a row that is wider or shorter than the table is a title or a setting."""
    at = rows.index(row)
    is_like_row_above = at > 0 and _length(rows[at - 1]) == _length(row)
    if surplus := _surplus(row, table):
        # A row that is too wide may still be a header whose last columns are never filled. Take it
        # for settings only if it begins with a value, or if it has two or more extra cells and
        # either holds a value or is as long as the row above.
        kinds = HEADER_FORMAT.kinds(row.cells)
        return kinds[0] == VALUE or (surplus > 1 and (VALUE in kinds or is_like_row_above))
    width = table.width
    if _length(row) >= width or (_length(row) == width - 1 and len(row.cells) == width):
        return False
    is_labelled = row.cells[0].endswith((":", "="))
    stands_apart = not all(_describes(below, row, table) for below in rows[at + 1 : at + 2])
    return is_labelled or stands_apart or (is_like_row_above and _length(row) == 2)


def _length(row: _Row) -> int:
    """Return the number of cells in the row, not counting empty ones at its end."""
    return max((at + 1 for at, cell in enumerate(row.cells) if cell), default=0)


def _rows_that_belong(candidates: list[_Row], table: _Table) -> list[_Row]:
    """Return the rows just above the data that may form its header, at most six of `candidates`.

    Rows are collected upwards until an empty line or a title. A row of names is still included if
    an empty line separates it from its row of units.
    """
    block = candidates[-1:]
    for upper in reversed(candidates[-_MOST_ROWS:-1]):
        lower = block[0]
        # Go on past a row that is shorter than the table only if the table has three or more
        # columns. With two columns, any two words of a title would be taken for names.
        is_part_of_table = len(lower.cells) == table.width or len(lower.cells) < table.width > 2
        is_adjacent = upper.line > lower.empty_above
        if not ((is_part_of_table and is_adjacent) or _describes(lower, upper, table)):
            break
        block.insert(0, upper)
    return block


def _can_name(row: _Row, rows: list[_Row], table: _Table) -> bool:
    """Whether the row, which is one of `rows`, has words for the columns that hold the values."""
    cells = row.cells
    lacks_only_row_names = len(cells) == table.width - 1 and table.width > 2
    if table.delimiter == BLANK and len(cells) != table.width and not lacks_only_row_names:
        return False
    if _is_setting(row, rows, table):
        return False
    # Allow one column to have no name, as an index column often does. With just two columns of
    # values, allow this only if the nameless one is the first, as pandas writes it, and the row is
    # directly above the data or has another header row below it.
    is_close = row.line > table.data.empty_above or row is not rows[-1]
    needed = len(table.core)
    if needed > 2 or (needed == 2 and not cells[0] and table.core[0] == 0 and is_close):
        needed -= 1
    kinds = HEADER_FORMAT.kinds(cells)
    if sum(map(bool, cells)) >= needed and TEXT in kinds:
        return True
    # Also accept a row that names only the leading columns, if they are at least half of all. It
    # must be directly above the data, or have another header row below it.
    words = kinds.rstrip(MISSING)
    return set(words) == {TEXT} and len(words) >= max(table.width / 2, 2) and is_close


def _header_from(block: list[_Row], best: int, table: _Table) -> Header:
    """Build the header whose names are in ``block[best]``, with the units and rows around it."""
    row = block[best]
    names = row.cells
    surplus = _surplus(row, table)
    if table.delimiter == BLANK and surplus:
        raise ValueError(
            f"--header {row.line}: that line has {len(names)} words for {table.width} columns; "
            "choose columns by their numbers, and name them with --xlabel and --ylabel"
        )
    if table.delimiter == BLANK and len(names) < table.width - 1:
        names = placed_over(names, row.text, table.data.cells, table.data.text)
    units = []
    below = block[best + 1 : best + 2]
    if below and _are_units(below[0], row, table):
        units = below[0].cells
        if table.delimiter == BLANK and len(units) < len(names):
            units = placed_over(units, below[0].text, names, row.text)
    above = block[best - 1].cells if best else []
    if len(above) == len(names) > 3 and not any(above[1::2]):
        # In a table of X,Y pairs, each pair's name is above its X column. Shift the names one
        # column to the right, so that they label the Y columns.
        above = ["", *above]
    others = [other.cells for other in reversed(block) if other is not row]
    remark = f", with {surplus} name(s) beyond the last column" if surplus else ""
    return Header(row.line, names, units, above, others, remark)


def _describes(row: _Row, names: _Row, table: _Table) -> bool:
    """Whether a row gives the units or the formats of the names above it."""
    are_formats = (
        len(row.cells) == len(names.cells)
        and all(map(_FORMAT.fullmatch, row.cells))
        and any(map(_SURELY_A_FORMAT.search, row.cells))
    )
    return are_formats or _are_units(row, names, table)


def _are_units(row: _Row, names: _Row, table: _Table) -> bool:
    """Whether a row gives the units of the names above it."""
    cells = [cell for cell in row.cells if cell]
    if cells and all(map(is_in_brackets, cells)):
        return True
    # A row of `names` that holds a value is a setting, such as "Gain,2.5", and so has no units.
    if VALUE in HEADER_FORMAT.kinds(names.cells) or _length(row) > len(names.cells):
        return False
    # If an empty line separates the two rows, a `row` such as "Hz,dB" may itself be the header.
    # That is likely if `names` looks like a title (words one blank apart), or like a setting such
    # as "Operator,Bob".
    if names.line < row.empty_above and not _holds_wanted(names, table):
        is_title = table.delimiter == BLANK and not re.search(r"  |\t", names.text.strip())
        is_setting = _length(names) < max(table.width, 3)
        is_on_the_data = row.empty_above == table.data.empty_above
        could_name = is_setting or all(map(_NAME_OR_UNIT.fullmatch, cells))
        if _holds_wanted(row, table) or is_title or (is_on_the_data and could_name):
            return False
    units = list(filter(is_unit, cells))
    # Our list of units is incomplete, so a majority of known units is enough, provided that one of
    # them could not be a name.
    are_mostly_units = len(units) > len(cells) / 2 and not all(map(_NAME_OR_UNIT.fullmatch, units))
    return len(units) == len(cells) or are_mostly_units


def _is_rule(cells: list[str]) -> bool:
    """Whether a row is a line of dashes or the like. Cells of a single dash do not count."""
    return bool(_RULE.fullmatch("".join(cells)) and re.search(r"(\S)\1|:-|-:", " ".join(cells)))


def _last_comments(
    rows: Rows, first_line: int, first_row: list[str]
) -> Iterator[tuple[int, list[str], str]]:
    """Yield the line number, names and text of each comment that could be the header.

    Only comments above the data that contain words count. The last of them is a candidate, and so
    is one on the line directly before it.
    """
    above = {line: text for line, text in rows.comments.items() if line < first_line}
    worded = [line for line, text in above.items() if re.search(r"\w", text)]
    for line in worded[-2:]:
        # `marked` is true if several comments begin with the same character. A leading % is then a
        # comment mark, and not part of a name such as "% strain".
        marked = sum(text.lstrip()[0] == above[line].lstrip()[0] for text in above.values()) > 1
        names = names_of_line(above[line], rows.delimiter, first_row, marked)
        # In a blank-separated file, a comment is taken for prose unless it has one word for each
        # column.
        if line >= worded[-1] - 1 and (rows.delimiter != BLANK or len(names) == len(first_row)):
            yield line, names, above[line]


def _grace_labels(comments: dict[int, str], width: int) -> Header | None:
    """Return a header from the axis labels and legends of a Grace (.xvg) file, or None."""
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
