"""A small table of results that prints well and exports to CSV, Markdown and LaTeX."""

import csv
import html
import io
import math
import numbers
import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

from varplot.analysis.escaping import for_csv, for_latex, for_markdown, one_line
from varplot.core.data.inputs import check_choice

Cell = str | bool | int | float
FilePath = str | os.PathLike[str]
_MOST_SHOWN = 60


class Heading(NamedTuple):
    """The name and the number format of one column of a table.

    `latex` is the heading in LaTeX; if it is None, `name` is used. A `number_format` that starts
    with "#" keeps trailing zeros, as in 0.10, except in plain text.

    `measured` is True for results such as errors, and False for steps or orders. The argument
    `digits` of `Table.to_latex` affects only measured columns.

    `holds_a_label` is True if `name` contains the user's text, which must be escaped in Markdown.
    """

    name: str
    latex: str | None = None
    number_format: str = ".4g"
    measured: bool = True
    holds_a_label: bool = False


FormatFloat = Callable[[float, Heading], str]


def _as_plain_text(value: float, heading: Heading) -> str:
    """Return the value in its column's number format, without the trailing zeros of "#"."""
    return format(value, heading.number_format.lstrip("#"))


def _with_zeros(value: float, heading: Heading) -> str:
    """Return the value in its column's number format, keeping trailing zeros.

    In a column of measured results, an exact zero is written as "0".
    """
    if value == 0 and heading.measured:
        return "0"
    # Remove a decimal point that no digit follows. The "#" flag leaves one in "12." and "1.e-05".
    return re.sub(r"\.(?!\d)", "", format(value, heading.number_format))


class RoundingNoise(float):
    """A value that differs from zero by rounding alone. It prints as 0, except in CSV."""


class Table:
    """Rows of results. It prints as a table and shows as one in Jupyter.

    `metrics` and `convergence` return one, and so does `DrawnCurve.pieces`. Each export returns its
    text, and also writes it in UTF-8 if given a path.
    """

    def __init__(self, headings: Sequence[Heading], rows: Sequence[Sequence[Cell]]) -> None:
        self._headings = tuple(headings)
        self._rows = tuple(map(tuple, rows))

    def to_dict(self) -> dict[str, list[Cell]]:
        """Export the numbers, as for ``pandas.DataFrame(table.to_dict())``.

        Returns
        -------
        dict
            A list of values under each column's name.
        """
        names = [heading.name for heading in self._headings]
        return {name: [_exact(row[at]) for row in self._rows] for at, name in enumerate(names)}

    def to_csv(self, path: FilePath | None = None) -> str:
        """Export as CSV, with every digit; a NaN is an empty cell.

        Parameters
        ----------
        path : path-like, optional
            A file to write.

        Returns
        -------
        str
            The table. A label that a spreadsheet would run as a formula gets an apostrophe first.
        """
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(for_csv(heading.name) for heading in self._headings)
        writer.writerows(map(_csv_cell, row) for row in self._rows)
        return deliver(text.getvalue(), path)

    def to_markdown(self, path: FilePath | None = None) -> str:
        """Export as a Markdown table.

        Parameters
        ----------
        path : path-like, optional
            A file to write.

        Returns
        -------
        str
            The table, with labels escaped.
        """
        header, *body = self._aligned(for_markdown)
        rule = []
        for name, is_text in zip(header, self._text_columns(), strict=True):
            dashes = "-" * (len(name) - 1)
            rule.append(f":{dashes}" if is_text else f"{dashes}:")
        lines = [f"| {' | '.join(row)} |\n" for row in (header, rule, *body)]
        return deliver("".join(lines), path)

    def to_latex(
        self,
        path: FilePath | None = None,
        columns: Sequence[str] | None = None,
        digits: int | None = None,
        escape: bool = True,
        *,
        notation: Literal["power", "e"] = "power",
    ) -> str:
        """Export as a LaTeX ``tabular`` that needs the booktabs package.

        Parameters
        ----------
        path : path-like, optional
            A file to write.
        columns : list of str, optional
            The names of the columns to keep, in this order. The first column names the rows, so it
            is always kept.
        digits : int, optional
            How many significant digits the measured values get, zeros included. Orders, steps and
            the ends of pieces keep their usual format.
        escape : bool, default: True
            Whether labels are plain text. With False they are LaTeX, such as ``$C^1$``.
        notation : {"power", "e"}, default: "power"
            Whether to write 7.6 × 10⁻⁴, or the more compact 7.6e-4.

        Returns
        -------
        str
            The table.
        """
        check_choice("escape", escape, (True, False))
        check_choice("notation", notation, ("power", "e"))
        number = _with_e if notation == "e" else _with_power
        table = self
        if columns is not None:
            table = table._with_columns(columns)
        if digits is not None:
            table = table._with_digits(digits)
        label = for_latex if escape else str
        alignment = "".join("l" if left else "r" for left in table._text_columns())
        lines = [
            rf"\begin{{tabular}}{{{alignment}}}",
            r"\toprule",
            " & ".join(h.latex or label(h.name) for h in table._headings) + r" \\",
            r"\midrule",
            *(" & ".join(row) + r" \\" for row in table._cells(label, number)),
            r"\bottomrule",
            r"\end{tabular}",
        ]
        return deliver("\n".join(lines) + "\n", path)

    def __repr__(self) -> str:
        rows = self._abridged()._aligned(one_line, _as_plain_text)
        return "\n".join("  ".join(row).rstrip() for row in rows)

    def _repr_html_(self) -> str:
        head = "".join(f"<th>{html.escape(heading.name)}</th>" for heading in self._headings)
        body = ""
        for row in self._abridged()._cells(html.escape):
            cells = "".join(f"<td>{cell}</td>" for cell in row)
            body += f"<tr>{cells}</tr>"
        return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"

    def _abridged(self) -> "Table":
        """Return the table to show on a screen: if it is long, only its first and last rows."""
        if len(self._rows) <= _MOST_SHOWN:
            return self
        dots = ["..."] * len(self._headings)
        return Table(self._headings, [*self._rows[:5], dots, *self._rows[-5:]])

    def _with_columns(self, columns: Sequence[str]) -> "Table":
        names = [heading.name for heading in self._headings]
        wanted = [columns] if isinstance(columns, str) else list(columns)
        for name in wanted:
            check_choice("columns", name, names)
        kept = [names.index(name) for name in wanted]
        if 0 not in kept:
            kept.insert(0, 0)
        headings = [self._headings[at] for at in kept]
        rows = [[row[at] for at in kept] for row in self._rows]
        return Table(headings, rows)

    def _with_digits(self, digits: int) -> "Table":
        if isinstance(digits, bool) or not isinstance(digits, numbers.Integral) or digits < 1:
            raise ValueError(f"digits must be a whole number, 1 or more, not {digits!r}")
        precisions = {"e": digits - 1, "g": digits}
        headings = []
        for heading in self._headings:
            number_format = heading.number_format
            if heading.measured:
                number_format = re.sub(r"\d+", str(precisions[number_format[-1]]), number_format)
            headings.append(heading._replace(number_format=number_format))
        return Table(headings, self._rows)

    def _text_columns(self) -> list[bool]:
        return [
            bool(self._rows) and isinstance(self._rows[0][at], str)
            for at in range(len(self._headings))
        ]

    def _cells(
        self,
        text: Callable[[str], str],
        number: Callable[[str], str] = str,
        formatted: FormatFloat = _with_zeros,
    ) -> list[list[str]]:
        def show(cell: Any, heading: Heading) -> str:
            if isinstance(cell, str):
                return text(cell)
            if isinstance(cell, bool):
                return "yes" if cell else "no"
            if isinstance(cell, RoundingNoise):
                return number("0")
            if math.isnan(cell):
                return number("-")
            return number(str(cell) if isinstance(cell, int) else formatted(cell, heading))

        return [list(map(show, row, self._headings)) for row in self._rows]

    def _aligned(
        self, text: Callable[[str], str], formatted: FormatFloat = _with_zeros
    ) -> list[list[str]]:
        names = [text(h.name) if h.holds_a_label else h.name for h in self._headings]
        rows = [names, *self._cells(text, formatted=formatted)]
        widths = [max(3, *map(len, column)) for column in zip(*rows, strict=True)]
        text_columns = self._text_columns()

        def padded(cell: str, width: int, is_text: bool) -> str:
            return cell.ljust(width) if is_text else cell.rjust(width)

        return [list(map(padded, row, widths, text_columns)) for row in rows]


def _exact(cell: Cell) -> Cell:
    return float(cell) if isinstance(cell, RoundingNoise) else cell


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return for_csv(cell)
    return "" if math.isnan(cell) else _exact(cell)


def _with_power(number: str) -> str:
    """Convert a formatted number to LaTeX, with its exponent as a power of ten."""
    if number == "-":
        return "--"
    number = re.sub(r"e([+-]\d+)", lambda power: rf"\times 10^{{{int(power[1])}}}", number)
    return "$" + number.replace("inf", r"\infty") + "$"


def _with_e(number: str) -> str:
    """Convert a formatted number to LaTeX in the form 7.6e-4.

    That form is set as text, since math mode would put spaces around the exponent's sign.
    """
    mantissa, _, exponent = number.partition("e")
    if not exponent:
        return _with_power(number)
    return f"{mantissa.replace('-', '$-$')}e{int(exponent)}"


def deliver(text: str, path: FilePath | None) -> str:
    """Return the text, and write it if there is a path."""
    if path is not None:
        Path(path).write_bytes(text.encode())
    return text
