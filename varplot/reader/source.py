"""Turning a file's bytes into the text in which a table is looked for."""

import re
from typing import NamedTuple

from varplot.reader.detect.header import GivenHeader
from varplot.reader.detect.layout import find_delimiter
from varplot.reader.detect.transpose import transposed
from varplot.reader.io.decoding import decode, is_workbook, refuse_other_formats
from varplot.reader.io.text import Text
from varplot.reader.io.workbook import read_sheet
from varplot.reader.options import ReadOptions
from varplot.reader.parse.cells import CellFormat


class Source(NamedTuple):
    """The lines to read, their delimiter, and the header if ``--header`` names it.

    `workbook` holds the file's bytes if it is a workbook. `remarks` tell the user which sheet or
    encoding was used, and whether the table was transposed.
    """

    text: Text
    delimiter: str
    header: GivenHeader | None
    cell_format: CellFormat
    workbook: bytes
    remarks: list[str]


def source_of(data: bytes, options: ReadOptions) -> Source:
    """Decode a file or a sheet, and apply ``--lines``, ``--header`` and ``--transpose``."""
    cell_format = CellFormat(options.na, options.date_format)
    workbook = data if is_workbook(data) else b""
    delimiter = options.delimiter
    remarks = []
    if workbook:
        whole, sheet = read_sheet(data, options.sheet, cell_format)
        delimiter = "\t"
        remarks.append(f"sheet {sheet!r}")
    else:
        whole, guessed = decode(data, options.encoding)
        if guessed:
            remarks.append(f"text taken as {guessed} (see --encoding)")
    if not re.search(rb"\S", whole.data):
        raise ValueError("it is empty")
    text = whole.within(*options.lines)
    refuse_other_formats(text)
    text.check_line_lengths()

    if options.transpose:
        delimiter = delimiter or find_delimiter(text.lines(), cell_format)
        whole = text = transposed(text, delimiter, cell_format)
        delimiter = "\t"
        remarks.append("transposed, so lines count the file's columns")
    header, text = _split_off_header(whole, text, options.header)
    delimiter = delimiter or find_delimiter(text.lines(), cell_format)
    return Source(text, delimiter, header, cell_format, workbook, remarks)


def _split_off_header(whole: Text, part: Text, line: int | None) -> tuple[GivenHeader | None, Text]:
    """Return the header on this `line` of `whole`, and the lines of `part` that follow it.

    If `line` is None, return None and all of `part`.
    """
    if line is None:
        return None, part
    names = "".join(whole.within(line, line).lines())
    below = part.within(line + 1, None)
    if not names.strip():
        raise ValueError(f"--header {line}: that line is empty, or beyond the end")
    if not below.data.strip():
        raise ValueError(f"--header {line}: no rows of data follow that line")
    return GivenHeader(line, names), below
