"""Dates on an Axis that pandas has left counting periods, such as months, rather than days."""

import datetime
from typing import Any

import numpy as np
from matplotlib.axis import Axis
from matplotlib.dates import date2num, num2date

from varplot.core.arrays import Floats, finite_range
from varplot.render.geometry import Warp

# Both begin a week, a month and a year.
_PROBES = np.array(["2001-01-01", "2029-01-01"], dtype="datetime64[s]")
# Dates that lie this close to one place in their periods are a series of that frequency.
_SAME_PLACE = 0.15
_FAR = 1e7


def period_warp(axis: Axis | None, days: Floats, example: Any) -> Warp | None:
    """The way from date numbers to the Axis' count, or None if it counts days as matplotlib does.

    A series with one date in a period lands where pandas draws it, on the period's own tick. Other
    dates land between the ticks, in proportion.
    """
    if axis is None or not axis.have_units() or np.isnan(days).all():
        return None
    try:
        counts = np.asarray(axis.convert_units(_PROBES), dtype=float)
    except (TypeError, ValueError):
        raise ValueError("the data are dates, but their axis has other units") from None
    probes = date2num(_PROBES)
    if np.array_equal(counts, probes) and not hasattr(axis, "freq"):
        return None
    first, last = finite_range(days)
    shift = 0.0
    if getattr(example, "tzinfo", None) is not None:  # pandas counts periods of local time.
        shift = (num2date(first, example.tzinfo).utcoffset() or datetime.timedelta()) / _DAY
    rate = (counts[1] - counts[0]) / (probes[1] - probes[0])
    if rate >= 1:
        warp = Warp(scale=rate, offset=counts[0] + (shift - probes[0]) * rate)
    else:
        # Longer periods consist of whole days, so asking for each day finds where they begin.
        reach = int(2 / rate) + 3
        whole = np.arange(int(first - probes[0]) - reach, int(last - probes[0]) + reach)
        ordinals = np.asarray(axis.convert_units(_PROBES[0] + whole.astype("m8[D]")), dtype=float)
        begins = np.flatnonzero(np.diff(ordinals) > 0) + 1
        warp = _along(probes[0] + whole[begins] - shift, ordinals[begins], rate)

    dates = np.unique(days[~np.isnan(days)])
    places = warp(dates)
    steps = np.rint(places - places[0])
    regular = (np.diff(steps) > 0).all() and np.ptp(places - steps) < _SAME_PLACE
    ticks = np.floor(places[0] + 1e-3) + steps
    if regular and np.abs(ticks - places).max() > 1e-3:
        return _along(dates, ticks, rate)
    return warp


_DAY = datetime.timedelta(days=1)


def _along(days: Floats, counts: Floats, rate: float) -> Warp:
    """Straight from anchor to anchor, and at the usual rate beyond them."""
    ends = np.array([-_FAR, _FAR])
    days = np.insert(days[[0, -1]] + ends, 1, days)
    return Warp(table=(days, np.insert(counts[[0, -1]] + ends * rate, 1, counts)))
