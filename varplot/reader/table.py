"""From a file to the columns that the user asked for."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from varplot.core.arrays import Ints
from varplot.reader.body import read_body
from varplot.reader.cells import missing_words
from varplot.reader.clean import read_clean
from varplot.reader.layout import Layout, find_delimiter, find_layout
from varplot.reader.request import Request
from varplot.reader.rows import SAMPLE, Rows
from varplot.reader.source import decode_lines, is_workbook, read_bytes
from varplot.reader.workbook import read_sheet


class Series(NamedTuple):
    """A column's name, its axis label (empty without a header) and its values."""

    name: str
    label: str
    values: NDArray[Any]


@dataclass(frozen=True)
class Data:
    """Columns in ascending x, and a sentence on what was read."""

    x: Series
    ys: list[Series]
    report: str


def read_table(name: str, request: Request) -> Data:
    """Read a file, or standard input for "-". A ValueError names the line and the remedy."""
    data = read_bytes(name, request.encoding)
    first, last = request.lines
    text, notes = None, []
    if is_workbook(data):
        rows, sheet = read_sheet(data, request.sheet)
        rows = rows.within(first, last)
        notes.append(f"sheet {sheet!r}")
    else:
        text, guessed = decode_lines(data, request.encoding)
        text = text[first - 1 : last]
        delimiter = request.delimiter or find_delimiter(text)
        rows = Rows.from_text(text[:SAMPLE], delimiter, first)
        if guessed:
            notes.append(f"text taken as {guessed} (see --encoding)")
    del data
    layout = find_layout(rows, missing_words(request.na))
    x_column, y_columns = _choose(layout, request)
    columns = y_columns if x_column is None else [x_column, *y_columns]

    body = None if text is None else read_clean(rows, text, layout, columns, request)
    if body is None:
        if text is not None and len(text) > SAMPLE:
            rows = Rows.from_text(text, delimiter, first)
        body = read_body(rows, layout, columns, request)
    values, lines = body
    x = np.arange(1.0, lines.size + 1) if x_column is None else values.pop(0)
    order = _ascending(x, lines)

    def series(column: int, values: NDArray[Any]) -> Series:
        if np.isnan(values).all():
            raise ValueError(f"{_describe(layout, column)} is empty")
        name = layout.header.name(column) or f"column {column + 1}"
        return Series(name, layout.header.label(column), values[order])

    ys = list(map(series, y_columns, values))
    for column, y in zip(y_columns, ys, strict=True):
        if y.values.dtype.kind == "M":
            raise ValueError(f"{_describe(layout, column)} holds dates; choose numbers with -y")
    gaps = sum(int(np.isnan(y.values).sum()) for y in ys)
    counts = {"missing y": gaps, "without x": lines.size - order.size}
    report = [
        f"read lines {lines[0]}-{lines[-1]}, "
        + ", ".join([f"{lines.size} rows", *(f"{n} {what}" for what, n in counts.items() if n)]),
        f"header on line {layout.header.line}" if layout.header.names else "no header",
        f"x = {'row number' if x_column is None else _describe(layout, x_column)}",
        f"y = {', '.join(_describe(layout, column) for column in y_columns)}",
    ]
    x_series = Series("row", "row", x) if x_column is None else series(x_column, x)
    return Data(x_series, ys, "; ".join(report + notes))


def _describe(layout: Layout, column: int) -> str:
    name = layout.header.name(column)
    return f"column {column + 1}" + (f" {name!r}" if name else "")


def _choose(layout: Layout, request: Request) -> tuple[int | None, list[int]]:
    """The x column, None for row numbers, and the y columns."""
    x = None if request.x is None else _find(layout, "-x", request.x)
    ys = list(dict.fromkeys(_find(layout, "-y", name) for name in request.y))
    free = [column for column in layout.usable if column != x and column not in ys]
    if x is None and len(free) > (0 if ys else 1):
        # Dates can only be x, so they are taken from second place too.
        x = free.pop(1 if free[0] not in layout.dated and set(free[1:2]) & set(layout.dated) else 0)
    if not ys and x is not None:
        free = [column for column in free if column not in layout.dated] or free
    if x is None and layout.width > 1 and not ys:
        raise ValueError(
            f"only {_describe(layout, free[0])} holds numbers; choose columns with -x and -y, "
            "or with -y alone to plot against the row number"
        )
    if not ys and not free:
        raise ValueError("no other column holds numbers for y; choose one with -y")
    return x, ys or free[:1]


def _find(layout: Layout, option: str, wanted: str) -> int:
    header, key = layout.header, " ".join(wanted.split()).casefold()
    labels = [header.label(column) for column in range(layout.width)]
    for names in (header.names, labels, header.above):
        found = [column for column, name in enumerate(names) if name.casefold() == key]
        exact = [column for column in found if names[column] == wanted.strip()]
        if len(found) == 1 or len(exact) == 1:
            return (exact or found)[0]
        if found:
            numbers = " and ".join(str(column + 1) for column in found)
            raise ValueError(f"{option} {wanted!r} names columns {numbers}; give a number instead")
    if key.isdecimal() and 1 <= int(key) <= layout.width:
        return int(key) - 1
    known = "".join(f", {name!r}" for name in header.names[:20] if name)
    raise ValueError(f"{option} {wanted!r} is not a column; there are 1 to {layout.width}{known}")


def _ascending(x: NDArray[Any], lines: Ints) -> Ints:
    """The rows that have an x, in its order."""
    order = np.argsort(x, kind="stable")[: np.count_nonzero(~np.isnan(x))]
    if order.size < 2:
        raise ValueError(f"a curve needs two rows with an x, but it has {order.size}")
    ordered = x[order]
    repeated = ordered[1:] == ordered[:-1]
    if repeated.any():
        at = int(repeated.argmax())
        where = f"lines {lines[order[at]]} and {lines[order[at + 1]]}"
        if x.dtype.kind == "f" and abs(ordered[at]) > 2**53:
            raise ValueError(f"{where} have x that float64 cannot tell apart; subtract an offset")
        value = str(ordered[at]).removesuffix(".000000").removesuffix("T00:00:00")
        raise ValueError(
            f"repeated x: {where} both have {value}; choose another -x, or one table with --lines"
        )
    return order
