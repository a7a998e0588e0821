"""Times of day and durations, such as "10:00:05", "2:30 PM" and "1 days 07:00:00"."""

import re

import numpy as np
from numpy.typing import NDArray

from varplot.core.arrays import Ints

Spans = NDArray[np.timedelta64]
CLOCK = re.compile(
    r"^(-?)(?:(\d{1,5}) ?d(?:ays?)?,? ?)?"
    r"(\d{1,6}):([0-5]\d)(?::([0-6]\d))?(?:[.,](\d+))? ?([ap]m)?$",
    re.I | re.M | re.ASCII,
)
DAY = np.timedelta64(1, "D")


def parse_clocks(cells: list[str], minutes_first: bool) -> Spans:
    """Convert cells that match `CLOCK`.

    Two fields are hours and minutes; with a fraction, or if `minutes_first`, minutes and seconds.
    """
    fields = map(np.array, zip(*CLOCK.findall("\n".join(cells)), strict=True))
    sign, days, first, second, third, fraction, half = fields
    hours = _integers(first)
    hours = np.where(half == "", hours, hours % 12 + 12 * (np.char.lower(half) == "pm"))
    short = (third == "") & ((fraction != "") | minutes_first)
    seconds = (60 * hours + _integers(second)) * np.where(short, 1, 60) + _integers(third)
    total = (86400 * _integers(days) + seconds) * 10**6
    total += _integers(np.char.ljust(fraction.astype("U6"), 6, "0"))
    return np.asarray(np.where(sign == "-", -total, total).astype("timedelta64[us]"))


def across_midnight(times: Spans) -> Spans:
    """Times of day that only ever rise, but for starting again at midnight, continued instead."""
    present = np.flatnonzero(~np.isnat(times))
    steps = np.diff(times[present])
    wraps = steps < -np.timedelta64(12, "h")
    if not wraps.any() or (steps[~wraps] < np.timedelta64(0, "s")).any():
        return times
    continued = times.copy()
    continued[present[1:]] += np.cumsum(wraps) * DAY
    return continued


def _integers(texts: NDArray[np.str_]) -> Ints:
    spellings, index = np.unique(texts, return_inverse=True)
    return np.array([int(text or 0) for text in spellings.tolist()], dtype=np.int64)[index]
