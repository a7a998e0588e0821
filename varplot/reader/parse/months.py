"""Parsing names of months that come with no year."""

import numpy as np

from varplot.core.arrays import Ints
from varplot.reader.parse.dates import Datetimes

# Each month has its names in English, German, French and Spanish.
_NAMES = (
    "january januar jänner janvier enero",
    "february februar février fevrier febrero",
    "march märz maerz mrz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august août aout agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember décembre decembre diciembre",
)
# Months without a year are placed in 2000, as are days without a year.
_JANUARY = np.datetime64("2000-01")


def month_number(cell: str) -> int | None:
    """Return 1 to 12 for a month's name or its first three letters or more, and else None."""
    word = cell.casefold().removesuffix(".")
    for number, names in enumerate(_NAMES, 1):
        if len(word) >= 3 and any(name.startswith(word) for name in names.split()):
            return number
    return None


def month_dates(numbers: Ints) -> Datetimes:
    """Return the first day of each month. A season such as October to March spans two years."""
    onwards = np.append(0, np.cumsum(np.diff(numbers) % 12))
    if onwards[-1] < 12:
        numbers = numbers[:1] + onwards
    return (_JANUARY + (numbers - 1)).astype("datetime64[us]")
