"""Reading a sheet of an .xlsx, .xls or .ods workbook as tab-separated text."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from varplot.core.optional import require
from varplot.reader.detect.layout import score
from varplot.reader.io.decoding import check_size
from varplot.reader.io.rows import COMMENT, as_text
from varplot.reader.io.text import SAMPLE, Text
from varplot.reader.parse.cells import CellFormat
from varplot.reader.wording import SEE_LIST, as_typed

# A sheet is loaded as a full rectangle, however few of its cells are filled, so its area is
# limited.
CELL_LIMIT = 20_000_000
_UNSAVED_FORMULA = re.compile(
    rb'<c r="([A-Z]+)\d+"[^>]*><f[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_ISO_DURATION = re.compile(r"(-?)PT(\d+)H(\d\d)M(\d\d(?:\.\d+)?)S")
# Matches a cell with content in a sheet's XML, but not an empty cell that only has a format.
_FILLED_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)>(?!</c>)')


class SeveralSheetsError(ValueError):
    """Several sheets hold tables. `choices` holds the value of ``--sheet`` for each."""

    def __init__(self, choices: list[str]) -> None:
        listed = " or ".join(as_typed("--sheet", choice) for choice in choices)
        super().__init__(f"several of its sheets hold tables; choose with {listed}; {SEE_LIST}")
        self.choices = choices


def read_sheet(data: bytes, wanted: str | None, cell_format: CellFormat) -> tuple[Text, str]:
    """Return the text and name of the `wanted` sheet, or of the only visible one with a table."""
    _check_unpacked_size(data)
    calamine = require("python_calamine", "xlsx", "reading a workbook")
    with _unreadable():
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [s for s in book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet]
    if wanted is None:
        names = [s.name for s in sheets if s.visible == calamine.SheetVisibleEnum.Visible]
    else:
        names = [s.name for s in sheets if s.name.casefold().strip() == wanted.casefold().strip()]
        names = names[:1] or [s.name for n, s in enumerate(sheets, 1) if str(n) == wanted]
    if not names:
        if wanted is None:
            fault = "no sheet is visible"
        else:
            fault = f"--sheet {wanted!r} is not a sheet"
        raise ValueError(
            f"{fault}; choose with --sheet from {', '.join(repr(s.name) for s in sheets)}"
        )
    with _unreadable():
        loaded = {name: book.get_sheet_by_name(name) for name in names}
    if len(names) > 1:
        scores = {name: score(list(_rows(loaded[name], SAMPLE)), cell_format) for name in names}
        tables = [name for name in names if scores[name].is_table]
        if len(tables) > 1:
            numbers = {sheet.name: str(number) for number, sheet in enumerate(sheets, 1)}
            raise SeveralSheetsError([n if n.isprintable() else numbers[n] for n in tables])
        names = tables or [max(names, key=lambda name: scores[name].points)]
    return as_text(_rows(loaded[names[0]], None)), names[0]


def unsaved_formulas(data: bytes) -> set[int]:
    """Return the indices of the columns, in any sheet, with formulas that have no saved value."""
    return {
        _column(name)
        for sheet in _sheet_files(data)
        for name in set(_UNSAVED_FORMULA.findall(sheet))
    }


@contextmanager
def _unreadable() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:  # The parser of each format raises exceptions of its own types.
        raise ValueError("it is a binary file, or a damaged or encrypted workbook") from error


def _check_unpacked_size(data: bytes) -> None:
    if not data.startswith(b"PK"):
        return
    with _unreadable():
        archive = zipfile.ZipFile(io.BytesIO(data))
        members = archive.infolist()
    check_size(sum(member.file_size for member in members))
    for member in members:
        if member.filename.startswith("xl/worksheets/") and member.filename.endswith(".xml"):
            with _unreadable(), archive.open(member) as file:
                corner = re.search(rb'<dimension ref="\w+:([A-Z]+)(\d+)"', file.read(4096))
            # Some programs declare too large a sheet. So before refusing one, check its actual
            # cells.
            if corner and (_column(corner[1]) + 1) * int(corner[2]) > CELL_LIMIT:
                _check_cell_count(archive.read(member))


def _check_cell_count(sheet: bytes) -> None:
    width = height = 0
    for cell in _FILLED_CELL.finditer(sheet):
        width = max(width, _column(cell[1]) + 1)
        height = max(height, int(cell[2]))
        if width * height > CELL_LIMIT:
            raise ValueError(
                f"a sheet spans more than the limit of {CELL_LIMIT:,} cells; save it as CSV"
            )


def _sheet_files(data: bytes) -> Iterator[bytes]:
    if data.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        yield from (archive.read(name) for name in archive.namelist() if "worksheets/" in name)


def _column(letters: bytes) -> int:
    """Return the index, from 0, of a spreadsheet column such as A or BC."""
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number - 1


def _rows(sheet: Any, count: int | None) -> Iterator[list[str]]:
    rows = sheet.to_python(skip_empty_area=False, nrows=count)
    columns = [
        _past_midnight(cells) if datetime.time in map(type, cells) else cells
        for cells in zip(*rows, strict=True)
    ]
    for values in zip(*columns, strict=True):
        row = list(map(_text, values))
        is_comment = row and COMMENT.match(row[0]) and not any(row[1:])
        yield [] if is_comment else row


def _past_midnight(cells: Sequence[object]) -> list[object]:
    """Return a column of times with its dates before 1908 rewritten as hours, such as "25:00:00".

    A sheet stores a time as a number of days, so a time of 24 hours or more is read as a date just
    after the sheet's epoch.
    """
    times = list(cells)
    for at, cell in enumerate(cells):
        if isinstance(cell, datetime.date) and cell.year < 1908:
            if isinstance(cell, datetime.datetime):
                time = cell.time()
            else:
                time = datetime.time()
            days = cell.toordinal() - _day_zero(cell).toordinal()
            hours = 24 * days + time.hour
            times[at] = f"{hours}{time.isoformat()[2:]}"
            # If the previous cell was just short of 24 hours, it was read as 0:00. Make it 24:00.
            if at > 1 and cells[at - 1] == datetime.time() and type(cells[at - 2]) is datetime.time:
                times[at - 1] = "24:00:00"
    return times


def _day_zero(date: datetime.date) -> datetime.date:
    """Return the epoch, in the 1900 or the 1904 date system, that this early date counts from."""
    if date.year >= 1904:
        return datetime.date(1904, 1, 1)
    # In the 1900 system, day 1 is 1 January, and there is a 29 February that never was.
    if (date.year, date.month) > (1900, 2):
        return datetime.date(1899, 12, 30)
    return datetime.date(1899, 12, 31)


def _text(value: Any) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # A fourth decimal keeps the point in 1.234 from being read as a thousands separator.
        if text[-4:-3] == "." and "e" not in text:
            return text + "0"
        return text
    if isinstance(value, datetime.timedelta):
        sign = "-" if value.days < 0 else ""
        span = abs(value)
        return f"{sign}{span.days} days {span - datetime.timedelta(span.days)}"
    # An .ods file gives a duration of a day or more in ISO form, such as PT25H30M00S.
    if isinstance(value, str) and (iso := _ISO_DURATION.fullmatch(value)):
        return "{}{}:{}:{}".format(*iso.groups())
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return str(value)
