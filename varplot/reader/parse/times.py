"""Times of day and durations, such as "10:00:05", "2:30 PM" and "1 days 07:00:00"."""

import re

import numpy as np
from numpy.typing import NDArray

from varplot.reader.parse.dates import hours_of_24, integers, microseconds

Timedeltas = NDArray[np.timedelta64]
CLOCK = re.compile(
    r"^(-?)(?:(\d{1,5}) ?d(?:ays?)?,? ?)?"
    r"(\d{1,6}):([0-5]\d)(?::([0-6]\d))?(?:[.,](\d+))? ?([ap]m)?$",
    re.I | re.M | re.ASCII,
)
DAY = np.timedelta64(1, "D")


def parse_clocks(cells: list[str], minutes_first: bool) -> Timedeltas:
    """Convert cells that match `CLOCK` to durations.

    "10:30" is read as hours and minutes. It is read as minutes and seconds if it has a fraction, or
    if `minutes_first` is true.
    """
    fields = map(np.array, zip(*CLOCK.findall("\n".join(cells)), strict=True))
    sign, days, first, second, third, fraction, half = fields
    hours = hours_of_24(integers(first), half)
    short = (third == "") & ((fraction != "") | minutes_first)
    seconds = (60 * hours + integers(second)) * np.where(short, 1, 60) + integers(third)
    total = (86400 * integers(days) + seconds) * 10**6 + microseconds(fraction)
    return np.asarray(np.where(sign == "-", -total, total).astype("timedelta64[us]"))


def across_midnight(times: Timedeltas) -> Timedeltas:
    """Return the times of day with a day added after each midnight that they pass.

    A step back of more than 12 hours counts as passing midnight. `times` is returned unchanged if
    it has any smaller step back, or any time outside 0:00 to 24:00.
    """
    present = np.flatnonzero(~np.isnat(times))
    steps = np.diff(times[present])
    wraps = steps < -np.timedelta64(12, "h")
    are_of_one_day = np.timedelta64(0, "s") <= times[present].min() and times[present].max() <= DAY
    if not (are_of_one_day and wraps.any()) or (steps[~wraps] < np.timedelta64(0, "s")).any():
        return times
    continued = times.copy()
    continued[present[1:]] += np.cumsum(wraps) * DAY
    return continued
