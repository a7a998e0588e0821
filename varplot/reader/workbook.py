"""The sheets of an .xlsx workbook, as rows of text."""

import datetime
import io
import warnings
import zipfile
from typing import Any

from varplot.core.optional import require
from varplot.reader.layout import score
from varplot.reader.rows import SAMPLE, Rows
from varplot.reader.source import check_size


def read_sheet(data: bytes, wanted: str | None) -> tuple[Rows, str]:
    """The rows and name of the wanted sheet, or of the only one that holds a table."""
    sheets = _sheets(data)
    names = ", ".join(map(repr, sheets))
    if wanted is not None:
        chosen = [name for name in sheets if name.casefold().strip() == wanted.casefold().strip()]
        chosen = chosen or [name for n, name in enumerate(sheets, 1) if str(n) == wanted]
        if not chosen:
            raise ValueError(f"--sheet {wanted!r} is not among its sheets: {names}")
    else:
        scores = {name: score(rows.cells[:SAMPLE]) for name, rows in sheets.items()}
        chosen = [name for name in sheets if scores[name].is_table]
        if len(chosen) > 1:
            raise ValueError(f"several of its sheets hold tables; choose with --sheet from {names}")
        chosen = chosen or [max(scores, key=lambda name: scores[name].points)]
    return sheets[chosen[0]], chosen[0]


def _sheets(data: bytes) -> dict[str, Rows]:
    unreadable = ValueError("it is a binary file or a damaged workbook, not a readable .xlsx")
    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except zipfile.BadZipFile:
        raise unreadable from None
    if not any(member.filename.startswith("xl/") for member in members):
        raise unreadable
    check_size(sum(member.file_size for member in members))
    openpyxl = require("openpyxl", "xlsx", "reading a workbook")
    sheets = {}
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles, which are not read.
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # Some programs write a wrong size.
                cells = [list(map(_text, row)) for row in sheet.iter_rows(values_only=True)]
                sheets[sheet.title] = Rows.from_cells(cells)
    except Exception as error:  # openpyxl lets through whatever its XML and zip readers raise.
        raise unreadable from error
    if not sheets:
        raise unreadable
    return sheets


def _text(value: Any) -> str:
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, float):
        return f"{value:.17e}"  # Never 1.234, which could be read as thousands.
    return "" if value is None else str(value)
