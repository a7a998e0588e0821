"""What a cell holds: a value, nothing, or text."""

import re
from collections.abc import Callable, Iterable
from itertools import repeat

import numpy as np

from varplot.core.arrays import Bools
from varplot.reader.dates import DATE
from varplot.reader.numbers import WITH_COMMA, WITH_DOT, evident_marks

VALUE, MISSING, TEXT = "v", "m", "t"
_MISSING = frozenset(
    (
        "",
        "-",
        "--",
        "—",
        "na",
        "n/a",
        "n.a.",
        "#n/a",
        "#na",
        "#nv",
        "<na>",
        "nan",
        "-nan",
        "nat",
        "null",
        "none",
    )
)
_TYPOGRAPHY = str.maketrans("−–‐‑\u00a0\u202f\u2009’\n", "----   ' ", "\u200b\u200e\u200f")
_TYPOGRAPHY.update({full_width: full_width - 0xFEE0 for full_width in range(0xFF01, 0xFF5F)})
# How spreadsheets mark a number as text.
_TEXT_MARK = re.compile(r"^(?:'|=\")([-+\d.,eE]+)[\"']?$")


def tidy(cells: Iterable[str]) -> list[str]:
    """Strip the cells, and put plain minus signs and spaces for typographic ones."""
    cells = list(cells)
    joined = "".join(cells)
    if not joined.isascii() or "\n" in joined:
        cells = list(map(str.translate, cells, repeat(_TYPOGRAPHY)))
    cells = list(map(str.strip, cells))
    if "'" in joined or "=" in joined:
        cells = list(map(_TEXT_MARK.sub, repeat(r"\1"), cells))
    return cells


def where(test: Callable[[str], object], cells: list[str]) -> Bools:
    """Which cells pass the test."""
    return np.fromiter(map(bool, map(test, cells)), bool, len(cells))


def missing_words(extra: tuple[str, ...]) -> frozenset[str]:
    """The spellings of a gap, in lower case."""
    return _MISSING | {word.lower() for word in tidy(extra)}


def is_number(cell: str) -> bool:
    """Whether a tidy cell is a number, with either decimal mark."""
    return bool(WITH_DOT.fullmatch(cell) or WITH_COMMA.fullmatch(cell))


def marks_among(cells: Iterable[str]) -> set[str]:
    """The decimal marks that the numbers among some raw cells give away."""
    return evident_marks(list(filter(is_number, tidy(cells))))


def kinds_of(row: list[str], missing: frozenset[str] = _MISSING) -> str:
    """One letter for each cell."""
    return "".join(_kind(cell, missing) for cell in tidy(row))


def _kind(cell: str, missing: frozenset[str]) -> str:
    if cell.lower() in missing:
        return MISSING
    return VALUE if is_number(cell) or DATE.fullmatch(cell) else TEXT
