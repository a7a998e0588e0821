"""The names and units above a table."""

import re
from dataclasses import dataclass, field

from varplot.reader.io.rows import BLANK, Rows, split_line
from varplot.reader.parse.cells import DEFAULT_FORMAT, TEXT, VALUE

_SYMBOL = (
    r"(?:[pnuµμmcdhkMGT]?(?:m|s|g|A|V|W|J|N|K|F|H|T|C|S|L|l|Pa|Hz|eV|Wh|Ah|mol|bar|rad|[Oo]hm|Ω|Ω)"
    r"|(?:°|º|deg ?)[CFK]?|(?i:deg(?:rees?)?|sec(?:onds?)?|min(?:utes?)?|h(?:ours?|rs?)?|d(?:ays?)?"
    r"|y(?:ea)?rs?|met(?:er|re)s?|volts?|amps?|kelvin|celsius|pp[mbt]v?|dBm?|rpm|psi|atm|torr|ft|in"
    r"|lbs?|counts?|units?|a\.?u\.?|utc|usd|eur|date|[ymd]+(?:[-/.][ymd]+)+)|[%‰$€£Å1-])"
    r"(?:\^?-?\d|[⁻¹²³]+)?"
)
_UNIT = re.compile(rf"[\[(].*[\])]|{_SYMBOL}(?:[/*·. ]{_SYMBOL})*|")
_RULE = re.compile(r"[-=_~*+:|\s—–─-╿]+")
# As in an RDB file, in C and in Fortran. "5s" and "F1" could be names too, but not all in a row.
_FORMAT = re.compile(r"\d*[sdnSDN]|%[-+\d.]*[a-z]|[AIFEDG]\d+(\.\d+)?")
_SURELY_A_FORMAT = re.compile(r"\d[nN]|%|\.\d")


@dataclass(frozen=True)
class Header:
    """Column names and units, and the row above them in case it is the one meant."""

    line: int = 0
    names: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    above: list[str] = field(default_factory=list)

    def name(self, column: int) -> str:
        return "".join(self.names[column : column + 1])

    def label(self, column: int) -> str:
        """The name with its unit, for an axis."""
        unit = "".join(self.units[column : column + 1])
        unit = unit[1:-1] if unit[:1] + unit[-1:] in ("()", "[]") else unit
        return self.name(column) + ("" if unit in ("", "-", "1") else f" ({unit})")

    def shifted(self) -> "Header":
        return Header(self.line, ["", *self.names], ["", *self.units], ["", *self.above])


def find_header(rows: Rows, start: int, core: tuple[int, ...], width: int) -> Header:
    """Look in the two rows above `start`; failing that, in the comments among them."""
    first_row = (rows.cells[start] + [""] * width)[:width]
    if grace := _grace_labels(rows.comments, width):
        return grace
    plain = [
        (
            int(rows.lines[at]),
            _names(rows.cells[at], rows.raw[at], rows.delimiter, first_row),
        )
        for at in range(start)
        if "".join(rows.cells[at]).strip() and not _is_rule_or_formats(rows.cells, at)
    ]
    commented = [
        (line, names)
        for line, text in _near_comments(rows.comments, int(rows.lines[start])).items()
        if len(names := _comment_names(text, rows.delimiter, first_row)) == width
    ]

    def is_header(names: list[str]) -> bool:
        if (
            rows.delimiter == BLANK
            and len(names) != width
            and (len(names) != width - 1 or width < 3)
        ):
            return False
        # Row numbers may stand under an empty name, or under none.
        needed = len(core) - 1 if len(core) > 2 else len(core)
        return sum(map(bool, names)) >= needed and TEXT in DEFAULT_FORMAT.kinds(names)

    blank_lines = {int(rows.lines[at]) for at in range(start) if not any(rows.cells[at])}
    for candidates in (plain, sorted(plain + commented)):
        (upper_line, upper), (line, lower) = ([(0, [])] * 2 + candidates)[-2:]
        if is_header(upper) and any(lower):
            bracketed = all(re.fullmatch(r"[\[(].*[\])]|", cell) for cell in lower)
            adjacent = not blank_lines & {*range(upper_line, line)} and len(lower) == len(upper)
            # "Gain,2.5" names no columns.
            adjacent = adjacent and VALUE not in DEFAULT_FORMAT.kinds(upper)
            if bracketed or (adjacent and all(map(_UNIT.fullmatch, lower))):
                return Header(upper_line, upper, lower, lower)
        if is_header(lower):
            if len(upper) == len(lower) > 3 and not any(upper[1::2]):
                return Header(line, lower, above=["", *upper])  # A name over each X and Y.
            return Header(line, lower, above=upper if is_header(upper) else [])
    return Header()


def _is_rule_or_formats(rows: list[list[str]], at: int) -> bool:
    """Whether a row only underlines the names, or gives the format of each field under them."""
    cells = rows[at]
    if _RULE.fullmatch("".join(cells)) and re.search(r"(\S)\1|:-|-:", " ".join(cells)):
        return True
    under_names = at > 0 and len(rows[at - 1]) == len(cells)
    return (
        under_names
        and all(_FORMAT.fullmatch(cell.strip()) for cell in cells)
        and bool(_SURELY_A_FORMAT.search(" ".join(cells)))
    )


def _near_comments(comments: dict[int, str], first_line: int) -> dict[int, str]:
    """The last comment with words above the data, and the one on the line before it."""
    worded = [
        line for line, text in comments.items() if line < first_line and re.search(r"\w", text)
    ]
    return {line: comments[line] for line in worded[-2:] if line >= worded[-1] - 1}


def _grace_labels(comments: dict[int, str], width: int) -> Header | None:
    """The labels of the axes, and the legends of the sets, in a file for Grace."""
    found = {
        match[1]: (line, match[2])
        for line, text in comments.items()
        if (match := re.match(r'@\s*([xy]axis|s\d+)\s+(?:label|legend)\s+"(.*)"', text))
    }
    if not found:
        return None
    labels = {key: text for key, (_, text) in found.items()}
    sets = [labels.get(f"s{at}", "") for at in range(width - 1)]
    line, values = min(found.values())[0], labels.get("yaxis", "")
    names = [values] if width == 2 and values else [name or values for name in sets]
    return Header(line, [labels.get("xaxis", ""), *names], above=["", *sets])


def _comment_names(text: str, delimiter: str, first_row: list[str]) -> list[str]:
    # Elsewhere a leading % or a lone # is more likely part of a name.
    marker = (
        r"^\s*(?:[#%!]+|//)" if delimiter == BLANK else rf"^\s*(?:#+|//)(?!{re.escape(delimiter)})"
    )
    text = re.sub(marker, "", text).strip(" ")
    return _names(split_line(text, delimiter), text, delimiter, first_row)


def _names(cells: list[str], text: str, delimiter: str, first_row: list[str]) -> list[str]:
    width = len(first_row)
    if delimiter == BLANK and len(cells) == width + 1 and cells[0].endswith(":"):
        cells = cells[1:]  # A tag, as in "Data: y x".
    elif delimiter == BLANK and len(cells) > width:
        # Names with spaces: set apart by wider gaps, or followed by a unit in brackets.
        for pattern in (r"\s{2,}|\t", r"\s+(?![\s\[(])"):
            if len(regrouped := re.split(pattern, text.strip())) == width:
                cells = regrouped
                break
        else:
            # A date and its time are one cell, under two names.
            pairs = [at for at, cell in enumerate(first_row) if re.search(r" \d\d?:", cell)]
            for at in pairs if len(cells) == width + len(pairs) else []:
                cells = [*cells[:at], " ".join(cells[at : at + 2]), *cells[at + 2 :]]
    return [" ".join(cell.replace("\u200b", "").split()) for cell in cells]
