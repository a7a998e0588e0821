"""Recognising units of measurement, in a cell of their own or after a number."""

import re

from varplot.reader.parse.cells import is_number

_PREFIX = "[pnuµμmcdhkMGT]?"
_BASE = "m|s|g|A|V|W|J|N|K|F|H|T|C|S|L|l|Pa|Hz|eV|Wh|Ah|mol|bar|rad|[Oo]hm|Ω|Ω"
_DEGREES = r"(?:°|º|deg ?)[CFK]?"
_WORDS = (
    r"deg(?:rees?)?|sec(?:onds?)?|min(?:utes?)?|h(?:ours?|rs?)?|d(?:ays?)?|y(?:ea)?rs?"
    r"|met(?:er|re)s?|volts?|amps?|kelvin|celsius|pp[mbt]v?|dBm?|rpm|psi|atm|torr|cc|ft|in|lbs?"
    r"|counts?|units?|a\.?u\.?|utc|usd|eur|date|[ymd]+(?:[-/.][ymd]+)+"
)
_POWER = r"(?:\^?-?\d|[⁻¹²³]+)?"
_SYMBOL = rf"(?:{_PREFIX}(?:{_BASE})|{_DEGREES}|(?i:{_WORDS})|[%‰$€£Å1-]){_POWER}"
_UNIT = re.compile(rf"{_SYMBOL}(?:[/*·. ]{_SYMBOL})*|[pnuµμm]M")
_IN_BRACKETS = re.compile(r"[\[(].*[\])]")
_NUMBER_AND_REST = re.compile(r"([-+]?[\d.,' ]*\d\.?(?:[eE][-+]?\d+)?) ?([^\d\s.,+-].*)")


def is_in_brackets(cell: str) -> bool:
    """Whether the cell is enclosed in brackets, as "(m/s)" and "[kg]" are."""
    return bool(_IN_BRACKETS.fullmatch(cell))


def is_unit(cell: str) -> bool:
    """Whether the cell is a common unit, or anything in brackets."""
    return is_in_brackets(cell) or bool(_UNIT.fullmatch(cell))


def split_unit(cell: str) -> tuple[str, str] | None:
    """Return the number and the unit of a stripped cell such as "5 kN", or None for any other."""
    found = _NUMBER_AND_REST.fullmatch(cell)
    if found and is_number(found[1]) and _UNIT.fullmatch(found[2]):
        return found[1], found[2]
    return None
