"""What ``--list`` prints: each table of a file, with its columns as the reader sees them."""

import shlex
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from varplot.reader.detect.column_choice import Choice
from varplot.reader.detect.sniff import FORMATTED, MONTH, Field
from varplot.reader.detect.tables import Span, block_numbers, find_tables
from varplot.reader.detect.text_columns import as_values
from varplot.reader.detect.transpose import runs_across
from varplot.reader.io.decoding import read_bytes
from varplot.reader.io.workbook import SeveralSheetsError
from varplot.reader.options import ReadOptions
from varplot.reader.parse.cells import DATETIME, MISSING, NUMBER, TEXT, TIME
from varplot.reader.source import Source, source_of
from varplot.reader.table import TableReader

_KINDS = {
    NUMBER: "numbers",
    DATETIME: "dates",
    FORMATTED: "dates",
    TIME: "times",
    MONTH: "months",
    TEXT: "text",
    MISSING: "empty",
}
_VALUES_SHOWN = 3
_LONGEST_VALUE = 24


def list_tables(name: str, options: ReadOptions) -> str:
    """Describe a file, or standard input for "-"; of a workbook, each sheet with a table."""
    data = read_bytes(name, options.encoding)
    try:
        paragraphs = list(_paragraphs(data, options, []))
    except SeveralSheetsError as error:
        paragraphs = []
        for sheet in error.names:
            words = [f"--sheet {shlex.quote(sheet)}"]
            paragraphs += _paragraphs(data, replace(options, sheet=sheet), words)
    return "\n".join(paragraphs)


def _paragraphs(data: bytes, options: ReadOptions, words: list[str]) -> Iterator[str]:
    """One for each table. `words` are the options that choose this part of the file."""
    source = source_of(data, options)
    spans = find_tables(source.text, source.delimiter, source.cell_format)
    if len(spans) < 2:
        yield _paragraph("table", source, next(iter(spans), None), options, words)
        return
    for number, span in enumerate(spans, 1):
        title = f"table {number}"
        part = source._replace(text=source.text.within(*span))
        # After --transpose, the lines are no longer those that --lines counts.
        choosing = words if options.transpose else [*words, str(span)]
        try:
            yield _paragraph(title, part, span, options, choosing)
        except ValueError as error:
            yield f"{title}: lines {span.first}-{span.last}; {error}\n"


def _paragraph(
    title: str, source: Source, span: Span | None, options: ReadOptions, words: list[str]
) -> str:
    reader = TableReader(source, options)
    lines = reader.grid([0]).lines
    data_lines = Span(int(lines[0]), int(lines[-1]))
    if span is not None and span.last > data_lines.first:  # Any lines beyond are a footer.
        data_lines = data_lines._replace(last=span.last)

    facts = [
        f"lines {data_lines.first}-{data_lines.last}",
        str(reader.layout.header),
        *source.remarks,
    ]
    blocks = np.max(block_numbers(source.text, lines[lines <= data_lines.last])) + 1
    if 1 < blocks <= lines.size / 2:
        facts.append(f"{blocks} blocks between empty lines (see --blocks)")
    if runs_across(reader.rows, reader.layout, source.cell_format) and not options.transpose:
        facts.append("it seems to run across (see --transpose)")
    if words:
        facts.append(f"choose it with {' '.join(words)}")

    choice = _choice(source, options)
    rows = [["", "column", "name", "kind", "first values"]]
    if choice is not None and choice.x is None:
        rows.append(["x", "0", "", "row number", "1, 2, 3"])
    rows += [_row(field, reader, choice) for field in reader.sniffer.fields]
    return f"{title}: {'; '.join(facts)}\n{_aligned(rows)}"


def _choice(source: Source, options: ReadOptions) -> Choice | None:
    """The columns that these options draw; if they draw none, the default ones, if any."""
    defaults = replace(options, x=None, y=(), extra=(), group=None, only=())
    for tried in (options, defaults):
        with suppress(ValueError):
            return TableReader(source, tried).choose()
    return None


def _row(field: Field, reader: TableReader, choice: Choice | None) -> list[str]:
    (column,) = field.columns
    axes = ""
    if choice is not None:
        for axis, fields in (("x", choice.xs), ("y", choice.ys)):
            if any(one is not None and column in one.columns for one in fields):
                axes += axis
    kind = _KINDS[as_values(field, reader.sniffer).form]
    if field.flaw and not axes:
        kind += f" ({field.flaw.removeprefix('is ').removeprefix('holds ')})"
    cells = reader.sniffer.texts(field)[:_VALUES_SHOWN]
    values = ", ".join(cell[:_LONGEST_VALUE] for cell in cells)
    return [axes, str(column + 1), _printable(field.label), kind, _printable(values)]


def _printable(text: str) -> str:
    """The text, without the control characters that a terminal would obey."""
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def _aligned(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return "".join(f"  {line}\n" for line in lines)
