"""Reading the columns that the user asked for from a file."""

import re
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from varplot.core.arrays import Bools, Ints
from varplot.reader.column_labels import KeptRows, Labels, padding, select_rows
from varplot.reader.detect.column_choice import Choice, choose, listing
from varplot.reader.detect.layout import SeveralTablesError, find_layout, holds_table
from varplot.reader.detect.repeated_x import RepeatCheck
from varplot.reader.detect.sniff import (
    COUNTER,
    FORMATTED,
    MONTH,
    ColumnError,
    ColumnSniffer,
    Field,
    check_month_and_year,
)
from varplot.reader.detect.table_end import check_widths, end_of_table
from varplot.reader.detect.tables import as_blocks, block_numbers, find_tables, where_tables_begin
from varplot.reader.detect.transpose import runs_across
from varplot.reader.io.decoding import read_bytes
from varplot.reader.io.grid import Grid, Progress, read_grid
from varplot.reader.io.rows import Rows
from varplot.reader.io.text import SAMPLE, Text
from varplot.reader.io.workbook import unsaved_formulas
from varplot.reader.options import ReadOptions
from varplot.reader.parse.cells import DATETIME, MISSING, NUMBER, TEXT, TIME, marks_among
from varplot.reader.parse.columns import (
    Datetimes,
    Formatted,
    Months,
    Numbers,
    Times,
    Values,
    without_unit,
)
from varplot.reader.parse.dates import across_new_year, has_year
from varplot.reader.parse.numbers import has_footnote, sentinel_among
from varplot.reader.parse.times import DAY, across_midnight
from varplot.reader.source import Source, source_of
from varplot.reader.wording import SEE_LIST, shortened

# This limits the number of lines times the number of columns drawn. That many values and their
# figure fit into 3 GB.
VALUE_LIMIT = 24_000_000
_MOST_NOTES = 5
_DURATION_NAME = re.compile(r"elaps|durat|dauer|run ?time|rel|since|lap", re.I)


class TableColumn(NamedTuple):
    """A column's name, its axis label (empty without a header) and its values.

    `clock` is true if the values are times of day, and not durations. For dates that were written
    without a year, `yearless` is "days", or "months" if they had no day either.
    """

    name: str
    label: str
    values: NDArray[Any]
    clock: bool = False
    yearless: str = ""


@dataclass(frozen=True)
class TableData:
    """The columns that were read, in the file's order, and the line number of each row.

    `xs` holds the x column for each of `ys`. `own_rows` holds a mask for each of `ys`, of the rows
    that belong to it. `groups` maps each curve's label to its rows. Without ``--group`` or
    ``--blocks``, its only key is None. `report` says what was read, and `notes` what the user
    should check.
    """

    xs: list[TableColumn]
    ys: list[TableColumn]
    own_rows: list[Bools]
    extra: list[TableColumn]
    lines: Ints
    groups: dict[str | None, Ints | slice]
    report: str
    notes: list[str]

    @property
    def x(self) -> TableColumn:
        return self.xs[0]


def read_table(
    name: str, options: ReadOptions, progress: Progress = lambda share: None
) -> TableData:
    """Read a file, or standard input for "-". A ValueError names the line and the remedy."""
    source = source_of(read_bytes(name, options.encoding), options)
    try:
        return TableReader(source, options, progress).data()
    except SeveralTablesError as error:
        fallback = str(error) or "it holds several tables; choose one with --lines FIRST:LAST"
        text, delimiter, _, cell_format, *_ = source
        found = where_tables_begin(text, delimiter, cell_format, not options.is_grouped)
        raise ValueError(f"{found or fallback}; {SEE_LIST}") from None


class TableReader:
    """Reads one table from a Source. The constructor finds its layout, and `data` reads it."""

    def __init__(
        self, source: Source, options: ReadOptions, progress: Progress = lambda share: None
    ) -> None:
        text, delimiter, header, cell_format, self.workbook, self.remarks = source
        self.text = text
        self.cell_format = cell_format
        self.options = options
        self.progress = progress
        self.notes: list[str] = []
        self.rows = Rows.of(text.lines(), delimiter, text.first)
        wanted = (*filter(None, [options.x]), *options.y)
        self.layout = find_layout(self.rows, cell_format, header, wanted)
        self.first_line = int(self.rows.lines[self.layout.start])
        self.sampled_whole = len(self.rows.cells) + len(self.rows.comments) >= text.count
        self.above = text.within(text.first, self.first_line - 1)
        names_line = self.layout.header.line
        if options.blocks and names_line and names_line not in self.rows.comments:
            given = b"" if header is None else f"{header.text}\n".encode()
            heading = given + self.above.within(names_line, None).data
            self.text = as_blocks(
                text.within(self.first_line, None), heading, delimiter, self.notes
            )
        spread = [] if self.sampled_whole else self.text.spread(self.first_line)
        self.sniffer = ColumnSniffer(self.layout, Rows.of(spread, delimiter).cells, cell_format)

    def data(self) -> TableData:
        options = self.options
        self._check_size(min(self.layout.width, 2))
        is_guided = options.x is not None or options.y or options.transpose or options.header
        if not is_guided and runs_across(self.rows, self.layout, self.cell_format):
            raise ValueError(
                f"the table runs across, with a series in each row; say --transpose; {SEE_LIST}"
            )
        self._note_tables_in(self.above)
        try:
            choice = self.choose()
            series, rows = self._read(choice)
            if choice.x is None:
                series[None] = TableColumn("row", "row", rows.numbers_in_groups())
            xs = [series[x] for x in choice.xs]
            ys = [series[y] for y in choice.ys]
            own_rows = [self._own_rows(x, y, rows, choice) for x, y in zip(xs, ys, strict=True)]
        except ColumnError as error:
            raise ValueError(f"{error}; {listing(self.sniffer.fields)}; {SEE_LIST}") from None

        report = self._report(choice, xs[0], ys, own_rows, rows.lines)
        groups: dict[str | None, Ints | slice] = {None: slice(None)}
        if choice.group is not None:
            # A numeric label gets the column's name in front, as in "dose = 5". Labels with a mark,
            # such as "1#", are left as they are.
            are_names = all(map(has_footnote, filter(None, rows.group.names)))
            are_numbers = choice.group.form == NUMBER and not are_names
            name = shortened(choice.group.label) or "group"
            groups = rows.by_label(f"{name} = " if are_numbers else "")
            report.append(f"{len(groups)} groups by {choice.group}")
        elif options.blocks:
            groups = rows.by_label("block ")
            report.append("1 block" if len(groups) == 1 else f"{len(groups)} blocks")
        return TableData(
            xs=xs,
            ys=self._told_apart(ys, choice),
            own_rows=own_rows,
            extra=[series[field] for field in choice.extra],
            lines=rows.lines,
            groups=groups,
            report="; ".join(report + self.remarks),
            notes=self.notes,
        )

    def _own_rows(self, x: TableColumn, y: TableColumn, rows: KeptRows, choice: Choice) -> Bools:
        """Return a mask of the rows that belong to this y, and check that x does not repeat.

        Series that were logged at different steps can share a table, and each then has empty cells
        in the rows of the others.
        """
        own = np.ones(rows.lines.size, dtype=bool)
        if self.options.distinct == "x":
            own = ~padding(x.values, ~np.isnan(y.values), rows.group.codes)
        repeats = RepeatCheck(
            self.options, self.sniffer, choice, self.grid, self._tables, self.text
        )
        repeats.check(x.values[own], y.values[own], rows.where(own))
        return own

    def _report(
        self,
        choice: Choice,
        x: TableColumn,
        ys: list[TableColumn],
        own_rows: list[Bools],
        lines: Ints,
    ) -> list[str]:
        used = lines[np.logical_or.reduce(own_rows)]
        counts = f"read lines {used[0]}-{used[-1]}, {used.size} rows"
        missing = sum(np.isnan(y.values[own]).sum() for y, own in zip(ys, own_rows, strict=True))
        if missing:
            counts += f", {missing} missing y"
        if without_x := np.isnan(x.values).sum():
            counts += f", {without_x} without x"
        return [
            counts,
            str(self.layout.header),
            f"x = {', '.join(str(field or 'row number') for field in dict.fromkeys(choice.xs))}",
            f"y = {', '.join(map(str, choice.ys))}",
        ]

    def _told_apart(self, ys: list[TableColumn], choice: Choice) -> list[TableColumn]:
        """Return `ys`, renamed from the row above the header if some of them share a name.

        This applies only to a table of pairs, such as X,Y,X,Y.
        """
        if len(set(choice.xs)) == 1 or len({y.name for y in ys}) == len(ys):
            return ys
        above = [*self.layout.header.above, *[""] * self.layout.width]
        names = [above[field.columns[0]] or str(field) for field in choice.ys]
        return [y._replace(name=name, label=name) for y, name in zip(ys, names, strict=True)]

    def _tables(self) -> str | None:
        return where_tables_begin(self.text, self.rows.delimiter, self.cell_format)

    def _note_tables_in(self, skipped: Text) -> None:
        """Add a note for each table in the skipped text, with the ``--lines`` that reads it."""
        for span in find_tables(skipped, self.rows.delimiter, self.cell_format)[:_MOST_NOTES]:
            if span.last - span.first > 1:  # Two lines of numbers are more likely to be settings.
                self.notes.append(
                    f"passed over a table on lines {span.first}-{span.last}; {span} reads it"
                )

    def _check_size(self, columns: int) -> None:
        if self.text.count * columns > VALUE_LIMIT:
            raise ValueError(
                f"{self.text.count:,} lines of {columns} columns are over the limit of "
                f"{VALUE_LIMIT:,} values; read a part with --lines"
            )

    def grid(self, columns: list[int]) -> Grid:
        return read_grid(self.text, self.rows, self.layout, columns, self.progress)

    def varies(self, field: Field) -> bool:
        """Whether a column that is constant in the sample has another value further down."""
        if self.sampled_whole:
            return False
        blocks = self.grid([field.columns[0]]).columns[field.columns[0]]
        others = (b[b != blocks[0][0]][:SAMPLE].tolist() for b in blocks)
        cells = {cell.decode(errors="ignore") for some in others for cell in some}
        return any(self.cell_format.form(cell) == field.form for cell in cells - {field.example})

    def choose(self) -> Choice:
        try:
            choice = choose(self.sniffer, self.layout.header, self.options, self.varies)
        except ColumnError:
            self._refuse_formulas(self.sniffer.fields)
            raise
        self._refuse_formulas(choice.passed_over)
        for field in choice.passed_over[:_MOST_NOTES]:
            why = {TEXT: f"cannot be read, as in {field.example!r}", MISSING: "is empty"}
            reason = why.get(field.form, field.flaw or "is another time")
            if field.looks_like_dates:
                reason += "; if these are dates, give their --date-format"
            self.notes.append(f"passed over {field}, which {reason}")
        dates = next((f for f in self.sniffer.fields if f.form == DATETIME and not f.flaw), None)
        by_default = self.options.x is None and not (choice.x and choice.x.is_time)
        if by_default and dates is not None and dates not in choice.ys:
            self.notes.append(
                f"{dates} holds dates; to draw against them say -x {dates.columns[0] + 1}"
            )
        return choice

    def _refuse_formulas(self, fields: list[Field]) -> None:
        empty = [field for field in fields if not field.example]
        unsaved = unsaved_formulas(self.workbook) if empty else set()
        for field in empty:
            if field.columns[0] in unsaved:
                raise ColumnError(
                    f"the formulas in {field} have no saved values; open the workbook in a "
                    "spreadsheet program and save it, or choose other columns with -x and -y"
                )

    def _read(self, choice: Choice) -> tuple[dict[Field | None, TableColumn], KeptRows]:
        fields = list(dict.fromkeys([*filter(None, choice.xs), *choice.ys, *choice.extra]))
        self._refuse_times(choice)

        # Read the columns of values and of labels. Also read the first text column, or else the row
        # counter, since a word such as "Total" there marks a row to leave out.
        columns = [column for field in fields for column in field.columns]
        self._check_size(len(columns))
        labelled = [field.columns[0] for field in (*filter(None, [choice.group]), *choice.only)]
        of_text = [field for field in self.sniffer.fields if field.form == TEXT]
        counters = [field for field in self.sniffer.fields if field.flaw == COUNTER]
        label = next((field.columns[0] for field in of_text + counters), None)
        if label in columns:
            label = None
        elif label is not None:
            labelled.append(label)
        grid = self.grid([*columns, *labelled])
        parts = {field: self._parts_of(field) for field in fields}
        read = {part: self._values(part, grid) for some in parts.values() for part in some}

        # Find where the table ends, and convert the rows above.
        stop = end_of_table(grid, read, grid.lengths == self.layout.width)
        if stop < grid.lines.size:
            line = int(grid.lines[stop])
            if holds_table(Rows.of(self.text.lines(line), self.rows.delimiter).cells):
                raise SeveralTablesError
            self.notes.append(f"left out the footer from line {line} on")
            self._note_tables_in(self.text.within(line, None))
        check_widths(grid, stop, self.layout.width, self.rows.delimiter)
        lines = grid.lines[:stop]
        values = {}
        footnotes = []
        for part in list(read):
            column = read.pop(part)  # Its cells are freed as soon as they have been converted.
            values[part] = column.read(lines)
            if column.note:
                self.notes.append(f"in {part}, {column.note}")
            if column.footnotes:
                footnotes.append(f"{column.footnotes} number(s) in {part}")
        if footnotes:
            self.notes.append(f"ignored the footnote marks of {' and '.join(footnotes)}")
        rows = select_rows(grid, stop, choice.only, choice.group, label, self.notes)
        if self.options.blocks:
            rows = replace(rows, group=Labels.numbered(block_numbers(self.text, rows.lines)))
        kept = {field: [rows.of(values[part]) for part in parts[field]] for field in fields}
        return {field: self._series(field, kept[field], rows) for field in fields}, rows

    def _refuse_times(self, choice: Choice) -> None:
        must_be_numbers = choice.extra if self.options.times_in_y else choice.ys + choice.extra
        for field in must_be_numbers:
            if field.is_time:
                raise ColumnError(f"{field} holds dates or times; choose numbers with -y")

    def _parts_of(self, field: Field) -> list[Field]:
        """Return the fields to convert separately: a timestamp's date and time, or just `field`."""
        if field.form == DATETIME:
            return [self.sniffer.fields[column] for column in field.columns]
        return [field]

    def _values(self, field: Field, grid: Grid) -> Values:
        check_month_and_year(field, self.sniffer.head(field.columns[0]))
        blocks = grid.columns[field.columns[0]]
        for column in field.columns[1:]:
            pairs = zip(blocks, grid.columns[column], strict=True)
            blocks = [np.char.add(np.char.add(left, b" "), right) for left, right in pairs]
        if field.form == FORMATTED:
            return Formatted(blocks, self.cell_format, self.options, field.date_format)
        if field.unit:
            blocks = [without_unit(block, field.unit) for block in blocks]
        kind = {NUMBER: Numbers, DATETIME: Datetimes, TIME: Times, MONTH: Months}[field.form]
        values = kind(blocks, self.cell_format, self.options)
        if isinstance(values, Numbers):
            numeric = [f.columns[0] for f in self.sniffer.fields if f.form == NUMBER]
            values.elsewhere = frozenset(
                marks_among(c for at in numeric[:50] for c in self.sniffer.head(at))
            )
        if isinstance(values, Times):
            values.minutes_first = bool(re.search(r"(?<![h:])\b(mm?|min):s", field.label, re.I))
        return values

    def _series(self, field: Field, parts: list[NDArray[Any]], rows: KeptRows) -> TableColumn:
        values = parts[0] if len(parts) == 1 else parts[0] + parts[1]
        if np.isnan(values).all():
            self._refuse_formulas([replace(field, example="")])
            raise ColumnError(f"{field} is empty")
        if field.note:
            self.notes.append(f"in {field}, {field.note}")
        if values.dtype.kind == "f" and (sentinel := sentinel_among(values)):
            self.notes.append(f"{field} holds {sentinel}; if that marks a gap, say --na {sentinel}")
        yearless = ""
        if field.form == FORMATTED and not re.search("%[aAbBcdGjmqUVWxyY]", field.date_format):
            values = values - np.datetime64("1900-01-01")  # The format holds a time alone.
        elif field.form in (MONTH, FORMATTED) and not has_year(field.date_format):
            yearless = "days" if re.search("%[djH]", field.date_format) else "months"
        if (
            yearless == "days"
            and (dates := across_new_year(values, rows.group.codes)) is not values
        ):
            self.notes.append(f"{field} passes New Year, and is continued into the next year")
            values = dates
        clock = False
        if values.dtype.kind == "m":
            present = values[~np.isnat(values)]
            within_day = np.timedelta64(0, "s") <= present.min() and present.max() < DAY
            # Decide whether these are times of day rather than durations. In a workbook, durations
            # always contain the word "days", so a time without it may be a time of day even if it
            # is past 24:00.
            could_be_clock = (within_day or self.workbook) and "d" not in field.example
            is_elapsed_time = not present[0] or _DURATION_NAME.search(field.label)
            clock = bool(could_be_clock and not is_elapsed_time)
            if (continued := across_midnight(values)) is not values:
                self.notes.append(f"{field} passes midnight, and is continued into the next day")
                values = continued
                clock = True
        name = field.name or f"column {field.columns[0] + 1}"
        return TableColumn(name, field.label, values, clock, yearless)
