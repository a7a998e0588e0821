"""A small table of results that prints well and exports to CSV, Markdown and LaTeX."""

import csv
import html
import io
import math
import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from varplot.analysis.escaping import for_csv, for_latex, for_markdown, one_line

Cell = str | bool | int | float
FilePath = str | os.PathLike[str]


class Heading(NamedTuple):
    """A column's plain name, its LaTeX, and the format of its floats."""

    name: str
    latex: str
    number_format: str = ".4g"


class Table:
    """Rows of results. It prints as a table and shows as one in Jupyter.

    `convergence` returns one, and `compare` gives one as its ``metrics``. Each export returns its
    text, and also writes it in UTF-8 if given a path.
    """

    def __init__(self, headings: Sequence[Heading], rows: Sequence[Sequence[Cell]]) -> None:
        self._headings, self._rows = tuple(headings), tuple(map(tuple, rows))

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
        writer.writerow(heading.name for heading in self._headings)
        writer.writerows(
            [
                for_csv(cell) if isinstance(cell, str) else cell if cell == cell else ""
                for cell in row
            ]
            for row in self._rows
        )
        return _deliver(text.getvalue(), path)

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
        rule = [
            ":" + "-" * (len(name) - 1) if left else "-" * (len(name) - 1) + ":"
            for name, left in zip(header, self._text_columns(), strict=True)
        ]
        return _deliver("".join(f"| {' | '.join(row)} |\n" for row in (header, rule, *body)), path)

    def to_latex(self, path: FilePath | None = None) -> str:
        """Export as a LaTeX ``tabular`` that needs the booktabs package.

        Parameters
        ----------
        path : path-like, optional
            A file to write.

        Returns
        -------
        str
            The table, with labels escaped.
        """
        columns = "".join("l" if left else "r" for left in self._text_columns())
        lines = [
            rf"\begin{{tabular}}{{{columns}}}",
            r"\toprule",
            " & ".join(heading.latex for heading in self._headings) + r" \\",
            r"\midrule",
            *(" & ".join(row) + r" \\" for row in self._cells(for_latex, _latex_number)),
            r"\bottomrule",
            r"\end{tabular}",
        ]
        return _deliver("\n".join(lines) + "\n", path)

    def __repr__(self) -> str:
        return "\n".join("  ".join(row).rstrip() for row in self._aligned(one_line))

    def _repr_html_(self) -> str:
        head = "".join(f"<th>{html.escape(heading.name)}</th>" for heading in self._headings)
        body = "".join(
            f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>"
            for row in self._cells(html.escape)
        )
        return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"

    def _text_columns(self) -> list[bool]:
        return [isinstance(cell, str) for cell in self._rows[0]]

    def _cells(
        self, text: Callable[[str], str], number: Callable[[str], str] = str
    ) -> list[list[str]]:
        def show(cell: Any, heading: Heading) -> str:
            if isinstance(cell, str):
                return text(cell)
            if isinstance(cell, bool):
                return "yes" if cell else "no"
            if math.isnan(cell):
                return number("-")
            return number(format(cell, "d" if isinstance(cell, int) else heading.number_format))

        return [list(map(show, row, self._headings)) for row in self._rows]

    def _aligned(self, text: Callable[[str], str]) -> list[list[str]]:
        rows = [[heading.name for heading in self._headings], *self._cells(text)]
        widths = [max(3, *map(len, column)) for column in zip(*rows, strict=True)]
        layout = list(zip(widths, self._text_columns(), strict=True))
        return [
            [
                cell.ljust(width) if left else cell.rjust(width)
                for cell, (width, left) in zip(row, layout, strict=True)
            ]
            for row in rows
        ]


def _latex_number(number: str) -> str:
    if number == "-":
        return "--"
    number = re.sub(r"e([+-]\d+)", lambda power: rf"\times 10^{{{int(power[1])}}}", number)
    return "$" + number.replace("inf", r"\infty") + "$"


def _deliver(text: str, path: FilePath | None) -> str:
    if path is not None:
        Path(path).write_bytes(text.encode())
    return text
