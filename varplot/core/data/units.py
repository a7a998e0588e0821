"""The unit of an argument's numbers: days for dates, or that of a duration or a quantity."""

import datetime
import re
from fractions import Fraction
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from varplot.core.data.dates import first_present, is_missing

DAY = Fraction(86400)
YEAR = DAY * Fraction(3652425, 10000)  # This is the mean Gregorian year, as in NumPy.
# The length in seconds of each of NumPy's units of time.
_SECONDS = {
    "Y": YEAR,
    "M": YEAR / 12,
    "W": 7 * DAY,
    "D": DAY,
    "h": Fraction(3600),
    "m": Fraction(60),
    "s": Fraction(1),
    "ms": Fraction(1, 10**3),
    "us": Fraction(1, 10**6),
    "ns": Fraction(1, 10**9),
    "ps": Fraction(1, 10**12),
    "fs": Fraction(1, 10**15),
    "as": Fraction(1, 10**18),
}
# The units of a duration that is written as text, in seconds.
TEXT_UNITS = {"s": 1, "min": 60, "h": 3600, "d": 86400, "w": 604800, "y": float(YEAR)}


class Unit(NamedTuple):
    """The `kind` of an argument's values, and the `detail` that tells what their numbers mean.

    - "numbers" have no detail.
    - For "dates" it is an example date, which has the time zone.
    - For "durations" it is the number of seconds in one count.
    - For "quantities" it is the unit object of their package.
    - "labels" are values that an Axis turned into numbers. The detail is the Axis' unit, or None
      for categories.
    - "unrecorded" marks a curve from an old pickle, which did not store its unit.
    """

    kind: Literal["numbers", "dates", "durations", "quantities", "labels", "unrecorded"]
    detail: Any = None

    @property
    def follows_axis(self) -> bool:
        """Whether the numbers are in a matplotlib Axis' unit, and change when that unit does."""
        return self.kind in ("quantities", "labels") and self.detail is not None

    @property
    def seconds(self) -> Fraction:
        """The number of seconds that a step of 1 stands for, in dates or durations."""
        return DAY if self.kind == "dates" else Fraction(self.detail)


PLAIN = Unit("numbers")


def holds_times(values: Any) -> bool:
    """Whether an array holds dates or durations, judged by its type or its first value."""
    if values.dtype.kind in "mM" or str(values.dtype).startswith("period["):
        return True
    example = first_present(np.asarray(values))
    return isinstance(example, datetime.date | datetime.timedelta | np.datetime64 | np.timedelta64)


def as_durations(array: NDArray[Any]) -> tuple[NDArray[np.timedelta64], Unit] | None:
    """The array as timedelta64 with the unit it counts in, or None if it holds no durations."""
    if array.dtype.kind == "m":
        name, count = np.datetime_data(array.dtype)
        if name == "generic":
            return None
        return array, Unit("durations", count * _SECONDS[name])
    if array.dtype.kind != "O":
        return None
    example = first_present(array)
    if not isinstance(example, datetime.timedelta | np.timedelta64):
        return None
    spans = np.array(list(map(_as_timedelta64, array.flat))).reshape(array.shape)
    return spans, Unit("durations", Fraction(1))


def duration_from_text(text: str) -> np.timedelta64 | None:
    """The duration that text such as "10d" or "1.5 h" stands for; None if it is no duration."""
    match = re.fullmatch(rf"(.*?) ?({'|'.join(TEXT_UNITS)})", text.strip().lower())
    if match is None:
        return None
    try:
        seconds = float(match[1]) * TEXT_UNITS[match[2]]
        return np.timedelta64(round(seconds * 1e6), "us")
    except (ValueError, OverflowError):
        return None


def duration_counts(spans: NDArray[np.timedelta64], unit: Unit) -> NDArray[np.float64]:
    """Durations as counts of `unit`; NaT gives NaN."""
    name, count = np.datetime_data(spans.dtype)
    counts = np.where(np.isnat(spans), np.nan, spans.astype(np.float64))
    return np.asarray(rescaled(counts, count * _SECONDS[name] / unit.seconds))


def rescaled(counts: Any, factor: Fraction) -> Any:
    """Return ``counts * factor``, with as little rounding error as possible.

    Multiplying by the numerator before dividing turns 90 minutes into exactly 1.5 hours.
    """
    if factor == 1:
        return counts
    return counts * float(factor.numerator) / float(factor.denominator)


def split_quantity(values: Any) -> tuple[Any, Any]:
    """Return the numbers and the unit of a pint, astropy or unyt quantity.

    Anything else is returned unchanged, with None as its unit.
    """
    if not callable(getattr(values, "to", None)):
        return values, None
    unit = getattr(values, "units", getattr(values, "unit", None))
    if unit is None:
        return values, None
    if hasattr(values, "magnitude"):
        return values.magnitude, unit
    return values.value, unit


def quantity(number: float, unit: Any) -> Any:
    """Make a pint, astropy or unyt quantity. ``number * unit`` would fail for degrees Celsius."""
    return type(1 * unit)(number, unit)


def _as_timedelta64(item: Any) -> np.timedelta64:
    if is_missing(item):
        return np.timedelta64("NaT", "s")
    if not isinstance(item, datetime.timedelta | np.timedelta64):
        raise ValueError(f"{item!r} stands among durations")
    exact: Any = item.to_timedelta64() if hasattr(item, "to_timedelta64") else item
    return np.timedelta64(exact)
