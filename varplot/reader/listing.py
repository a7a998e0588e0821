"""What ``--list`` prints: each table of a file, with its columns as the reader sees them."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from varplot.reader.detect.column_choice import Choice, choose
from varplot.reader.detect.sniff import FORMATTED, MONTH, Field
from varplot.reader.detect.tables import Span, block_numbers, find_tables
from varplot.reader.detect.text_columns import as_values
from varplot.reader.detect.transpose import runs_across
from varplot.reader.io.decoding import read_bytes
from varplot.reader.io.rows import BLANK, split_line
from varplot.reader.io.text import Text
from varplot.reader.io.workbook import SeveralSheetsError
from varplot.reader.options import ReadOptions
from varplot.reader.parse.cells import DATETIME, MISSING, NUMBER, TEXT, TIME
from varplot.reader.source import Source, source_of
from varplot.reader.table import TableReader
from varplot.reader.wording import as_typed, shortened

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
    """Return the text that ``--list`` prints for a file, or for standard input if it is "-"."""
    data = read_bytes(name, options.encoding)
    try:
        paragraphs = list(_paragraphs(data, options, []))
    except SeveralSheetsError as error:
        paragraphs = []
        for sheet in error.choices:
            words = [as_typed("--sheet", sheet)]
            paragraphs += _paragraphs(data, replace(options, sheet=sheet), words)
    return "\n".join(paragraphs)


def _paragraphs(data: bytes, options: ReadOptions, words: list[str]) -> Iterator[str]:
    """Yield a description of each table. `words` holds the options that choose this sheet."""
    source = source_of(data, options)
    spans = find_tables(source.text, source.delimiter, source.cell_format)
    if len(spans) < 2:
        yield _paragraph("table", source, next(iter(spans), None), options, words)
        return
    texts = source.text.parts(span[:2] for span in spans)
    for number, (span, text) in enumerate(zip(spans, texts, strict=True), 1):
        title = f"table {number}"
        part = source._replace(text=text)
        # Suggest --lines for this table, except with --transpose, which renumbers the lines.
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
    first, last = lines[0], lines[-1]
    if span is not None and span.last > first:  # Lines after the span are a footer.
        last = span.last

    facts = [f"lines {first}-{last}", str(reader.layout.header), *source.remarks]
    blocks = np.max(block_numbers(reader.text, lines[lines <= last])) + 1
    if 1 < blocks <= lines.size / 2:
        facts.append(f"{blocks} blocks between empty lines (see --blocks)")
    if runs_across(reader.rows, reader.layout, source.cell_format) and not options.transpose:
        facts.append("it seems to run across (see --transpose)")
    if words:
        facts.append(f"choose it with {' '.join(words)}")

    choice = _choice(reader, options)
    rows = [["", "column", "name", "kind", "first values"]]
    if choice is not None and choice.x is None:
        rows.append(["x", "0", "", "row number", "1, 2, 3"])
    rows += [_row(field, reader, choice) for field in reader.sniffer.fields]
    paragraph = f"{title}: {'; '.join(facts)}\n{_aligned(rows)}"
    if span is not None:
        above = span.above.within(span.above.first, (reader.layout.header.line or first) - 1)
        paragraph += _title_line(above, source.delimiter)
    return paragraph


def _title_line(above: Text, delimiter: str) -> str:
    """Return the output line with a table's title, found in the text `above` it, or "".

    The title comes from the last paragraph of that text. It is the paragraph's only line, or else
    its first two lines that have a single cell.
    """
    titles: list[list[str]] = []
    for line in reversed(above.lines()):
        cells = re.split(r"\s{2,}", line) if delimiter == BLANK else split_line(line, delimiter)
        if words := [cell.strip() for cell in cells if re.search(r"\w", cell)]:
            titles.insert(0, words)
        elif titles and not "".join(cells).strip():
            break
    titles = [words for words in titles if len(words) == 1 or len(titles) == 1]
    title = " / ".join(" ".join(words) for words in titles[:2])
    return f"  title: {shortened(title)}\n" if title else ""


def _choice(reader: TableReader, options: ReadOptions) -> Choice | None:
    """Return the columns that the options choose; failing that, the defaults; or else None."""
    defaults = replace(options, x=None, y=(), extra=(), group=None, only=())
    for tried in (options, defaults):
        with suppress(ValueError):
            return choose(reader.sniffer, reader.layout.header, tried, reader.varies)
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
    return [axes, str(column + 1), shortened(field.label), kind, values]


def _aligned(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return "".join(f"  {line}\n" for line in lines)
