"""Names of months that stand alone, with no year."""

import numpy as np

from varplot.core.arrays import Ints
from varplot.reader.parse.dates import Datetimes

# English, German, French and Spanish.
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
# As for any date that is read without a year.
_JANUARY = np.datetime64("2000-01")


def month_number(cell: str) -> int | None:
    """From 1 to 12, if the cell is the name of a month or its first three letters or more."""
    word = cell.casefold().removesuffix(".")
    for number, names in enumerate(_NAMES, 1):
        if len(word) >= 3 and any(name.startswith(word) for name in names.split()):
            return number
    return None


def month_dates(numbers: Ints) -> Datetimes:
    """The first days of these months. A season such as October to March runs into the next year."""
    onwards = np.append(0, np.cumsum(np.diff(numbers) % 12))
    if onwards[-1] < 12:
        numbers = numbers[:1] + onwards
    return (_JANUARY + (numbers - 1)).astype("datetime64[us]")
