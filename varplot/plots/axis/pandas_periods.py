"""Dates on an Axis that pandas has left counting periods, such as months, rather than days.

1. Convert two known dates with the Axis, to learn how many periods it counts in a day.
2. Place each date in proportion between the start of its period and that of the next.
3. If all dates lie at the same place in their periods, as month ends do, move each back onto its
   period's tick, which is where pandas draws it.
"""

import datetime
import importlib

import numpy as np
from matplotlib.axis import Axis
from matplotlib.dates import date2num, get_epoch

from varplot.core.arrays import Floats
from varplot.plots.axis.duration_ticks import duration_unit_of
from varplot.render.coordinates import AxisTransform

# Each of these dates is the first day of a week, of a month and of a year.
_PROBES = np.array(["2001-01-01", "2029-01-01"], dtype="datetime64[s]")
# Dates count as lying at the same place in their periods if they differ by less than this fraction
# of a period.
_SAME_PLACE = 0.15
# A date counts as lying on a tick if it is within this fraction of a period of it.
_ON_A_TICK = 1e-3
# A margin, in days, so large that no view of the Axis reaches beyond it.
_FAR = 1e7


def period_transform(axis: Axis | None, days: Floats, example: object) -> AxisTransform | None:
    """Return the transform from the date numbers `days` to the Axis' count of periods.

    Returns None if the Axis counts days as matplotlib does. `example` is a date with the data's
    time zone. A series with one date in each period lands on the periods' ticks, as in pandas.
    Other dates land between the ticks, in proportion.
    """
    if axis is None or not axis.have_units() or np.isnan(days).all():
        return None
    counts = _probe(axis)
    probes = date2num(_PROBES)
    if counts is None:
        raise ValueError("the data are dates, but their axis has other units")
    if np.array_equal(counts, probes) and not hasattr(axis, "freq"):
        return None
    periods_a_day = (counts[1] - counts[0]) / (probes[1] - probes[0])
    dates = np.unique(days[~np.isnan(days)])
    shifts = _utc_offsets(dates, getattr(example, "tzinfo", None))
    local = dates + shifts  # pandas counts periods of local time.

    # Convert dates to the Axis' count of periods in two ways. The transform `steady` assumes that
    # the first date's UTC offset never changes. The array `places` allows for clock changes, but
    # covers only `dates`. If the two agree in the end, `steady` is returned.
    if periods_a_day >= 1:  # Days, hours and shorter periods all last equally long.
        offset = counts[0] + (shifts[0] - probes[0]) * periods_a_day
        steady = AxisTransform(scale=periods_a_day, offset=offset)
        places = counts[0] + (local - probes[0]) * periods_a_day
        same_delay = False
    else:
        begins, ordinals = _period_starts(axis, local, periods_a_day)
        steady = _along(begins - shifts[0], ordinals, periods_a_day)
        places = np.interp(local, begins, ordinals)
        # Check whether all dates come equally long after the start of their periods. Fractions of a
        # period would miss this for business days, where Friday's period lasts until Monday.
        delays = local - begins[begins.searchsorted(local, "right") - 1]
        same_delay = bool(np.ptp(delays) < 1e-6)

    # When the clocks go back, local time repeats an hour. Keep the positions from decreasing there.
    places = np.maximum.accumulate(places)
    ticks = _own_ticks(places, same_delay)
    if ticks is not None and ((np.diff(ticks) > 0) | (np.diff(shifts) < 0)).all():
        places = ticks
    if np.abs(steady(dates) - places).max() < _ON_A_TICK:
        return steady
    return _along(dates, places, periods_a_day)


def _own_ticks(places: Floats, same_delay: bool) -> Floats | None:
    """Return the tick of each date's period, if all dates lie equally far into their periods.

    Otherwise return None. "Equally far" means at about the same fraction of the period, or after
    the same length of time. The caller passes `same_delay` if the latter holds.
    """
    if same_delay:
        return np.asarray(np.floor(places + _ON_A_TICK))
    steps = np.rint(places - places[0])
    if np.ptp(places - steps) < _SAME_PLACE:
        return np.asarray(np.floor(places[0] + _ON_A_TICK) + steps)
    return None


def _probe(axis: Axis) -> Floats | None:
    """Return the Axis' numbers for the two dates of `_PROBES`; None if it cannot convert dates."""
    try:
        return np.asarray(axis.convert_units(_PROBES), dtype=float)
    except (TypeError, ValueError):
        return None


def seconds_per_count(axis: Axis) -> float | None:
    """Return the seconds in one unit of an Axis of dates, periods or durations; else None."""
    if (unit := duration_unit_of(axis)) is not None:
        return float(unit.seconds)
    # Do not probe an Axis without units, since converting dates would turn it into a date Axis.
    if not axis.have_units() or (counts := _probe(axis)) is None:
        return None
    return float(np.diff(_PROBES)[0] / np.timedelta64(1, "s") / np.diff(counts)[0])


def _utc_offsets(days: Floats, zone: datetime.tzinfo | None) -> Floats:
    """Return the time zone's offset from UTC at each date, in days."""
    if zone is None:
        return np.zeros(days.size)
    pandas = importlib.import_module("pandas")  # pandas made this Axis, so it is installed.
    stamps = np.datetime64(get_epoch(), "ms") + np.rint(days * 864e5).astype("m8[ms]")
    local = pandas.DatetimeIndex(stamps, tz="UTC").tz_convert(zone).tz_localize(None)
    return np.asarray((local.to_numpy() - stamps) / np.timedelta64(1, "D"))


def _period_starts(axis: Axis, days: Floats, rate: float) -> tuple[Floats, Floats]:
    """Return the date on which each period begins, and the Axis' number for that period.

    This is for periods longer than a day. They consist of whole days, so converting every day with
    the Axis shows where each begins.
    """
    origin = date2num(_PROBES[0])
    reach = int(2 / rate) + 5
    whole = np.arange(int(days[0] - origin) - reach, int(days[-1] - origin) + reach)
    stamps = _PROBES[0] + whole.astype("m8[D]")
    if rate > 0.5:  # Business days. pandas counts a weekend as part of the Monday after it.
        stamps = stamps[np.is_busday(stamps.astype("M8[D]"))]
    ordinals = np.asarray(axis.convert_units(stamps), dtype=float)
    begins = np.flatnonzero(np.diff(ordinals) > 0) + 1
    return date2num(stamps[begins]), ordinals[begins]


def _along(days: Floats, counts: Floats, rate: float) -> AxisTransform:
    """Return a transform that interpolates from `days` to `counts`, with slope `rate` outside."""
    all_days = np.concatenate([[days[0] - _FAR], days, [days[-1] + _FAR]])
    all_counts = np.concatenate([[counts[0] - _FAR * rate], counts, [counts[-1] + _FAR * rate]])
    return AxisTransform(anchors=(all_days, all_counts))
