"""Parsing numbers with a decimal point or a decimal comma."""

import re

import numpy as np

from varplot.core.arrays import Floats, Ints, finite_range

FOOTNOTE_MARKS = "*#†‡"


def _number(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[ '{group}]\d{{3}})+"
    digits = rf"(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+"
    # Fortran drops the E to make room for an exponent of three digits.
    fortran = rf"\d?[{mark}]\d+[-+]\d{{3}}"
    finite = rf"(?:(?:{digits})(?:[ed][-+]?\d+)?(?: ?%)?|{fortran})(?: ?[{FOOTNOTE_MARKS}]+)?"
    return re.compile(rf"[-+]?(?:{finite}|inf(?:inity)?)", re.I | re.ASCII)


WITH_DOT = _number(".", ",")
WITH_COMMA = _number(",", ".")
_TO_PYTHON = {
    ".": str.maketrans("dD", "ee", " ',%" + FOOTNOTE_MARKS),
    ",": str.maketrans("dD,", "ee.", " '.%" + FOOTNOTE_MARKS),
}
_BARE_EXPONENT = re.compile(r"(?<=\d)(?=[-+])")
# Matches the fill values that loggers and archives write for missing data, such as -9999.
_SENTINEL = re.compile(r"-9{2,}(\.(9+|25))?|9{3,}(\.9+)?|99\.99+|-32768|-?[\d.]+e\+3\d")


def has_footnote(cell: str) -> bool:
    """Whether a number, as it is written, ends in a footnote mark."""
    return cell.endswith(tuple(FOOTNOTE_MARKS))


def evident_marks(cells: list[str]) -> set[str]:
    """Return the decimal marks that the cells need: "." if one fails with ",", and vice versa."""
    marks = set()
    if not all(map(WITH_COMMA.fullmatch, cells)):
        marks.add(".")
    if not all(map(WITH_DOT.fullmatch, cells)):
        marks.add(",")
    return marks


def decimal_mark(cells: list[str], lines: Ints, elsewhere: set[str]) -> str:
    """Return a column's decimal mark, or raise ValueError if it is mixed or ambiguous.

    If the cells fit both marks, `elsewhere` decides. It holds the marks of the other columns.
    """
    own = evident_marks(cells)
    if len(own) == 2:
        dot = next(at for at, cell in enumerate(cells) if not WITH_COMMA.fullmatch(cell))
        comma = next(at for at, cell in enumerate(cells) if not WITH_DOT.fullmatch(cell))
        raise ValueError(
            f"line {lines[dot]} has {cells[dot]!r} but line {lines[comma]} has {cells[comma]!r}; "
            "use one decimal mark, or drop the odd cell with --na"
        )
    if len(own or elsewhere) == 1:
        return next(iter(own or elsewhere))
    if "," in "".join(cells):
        at = next(at for at, cell in enumerate(cells) if "," in cell)
        raise ValueError(
            f"line {lines[at]}: the comma in {cells[at]!r} could mark decimals or thousands; "
            "say --decimal comma or --decimal point"
        )
    return "."


def parse_numbers(cells: list[str], lines: Ints, mark: str) -> Floats:
    """Convert cells to floats, with the decimal `mark`. Errors cite line numbers from `lines`."""
    pattern = WITH_DOT if mark == "." else WITH_COMMA
    if not all(map(pattern.fullmatch, cells)):
        at = next(at for at, cell in enumerate(cells) if not pattern.fullmatch(cell))
        raise ValueError(f"line {lines[at]}: {cells[at]!r} does not fit the given --decimal")
    text = _BARE_EXPONENT.sub("e", "\n".join(cells).translate(_TO_PYTHON[mark]))
    values = np.array(text.split(), dtype=float)
    if np.isinf(values).any():
        at = int(np.isinf(values).argmax())
        raise ValueError(
            f"line {lines[at]}: {cells[at]!r} is infinite; --na={cells[at]} makes it a gap"
        )
    return values


def sentinel_among(values: Floats) -> str | None:
    """Return a common fill value such as "-9999" if one lies far from the rest, else None."""
    for extreme in finite_range(values):
        spelling = f"{extreme:.10g}"
        if _SENTINEL.fullmatch(spelling):
            low, high = finite_range(values[values != extreme])
            if max(low - extreme, extreme - high) > (high - low) / 2:
                return spelling
    return None
