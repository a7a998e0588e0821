"""Dates as matplotlib's date numbers: days since its epoch, in UTC."""

import datetime
import re
import zoneinfo
from typing import Any

import numpy as np
from numpy.typing import NDArray

from varplot.core.arrays import Floats


def time_zone(values: object) -> datetime.tzinfo | None:
    """The time zone that a pandas, Polars or Arrow column keeps in its type, if any."""
    dtype = getattr(values, "dtype", getattr(values, "type", None))
    dtype = getattr(dtype, "pyarrow_dtype", dtype)
    zone = getattr(dtype, "tz", None) or getattr(dtype, "time_zone", None)
    if not isinstance(zone, str):
        return zone
    if zone.startswith(("+", "-")):
        return datetime.datetime.strptime(zone, "%z").tzinfo
    return zoneinfo.ZoneInfo(zone)


def as_datetime64(
    values: Any, zone: datetime.tzinfo | None
) -> tuple[NDArray[np.datetime64], Any] | None:
    """Convert dates to datetime64 in UTC; return None if `values` are not dates.

    Returns the array and one example date, which records the original time zone.
    """
    dtype = getattr(values, "dtype", None)
    if str(dtype).startswith("period["):
        values = getattr(values, "array", values).to_timestamp()
    if zone is not None:
        # pandas converts in bulk when asked for datetime64; otherwise it makes one object per row.
        if hasattr(dtype, "pyarrow_dtype"):
            values = getattr(values, "array", values).__arrow_array__()
        stamps = np.asarray(values, dtype=getattr(dtype, "base", None))
        return stamps, datetime.datetime(2000, 1, 1, tzinfo=datetime.timezone.utc).astimezone(zone)
    array = np.asarray(values)
    if array.dtype.kind == "M":
        return array, np.datetime64("2000-01-01")
    if array.dtype.kind != "O":
        return None
    example = first_present(array)
    if not isinstance(example, datetime.date | np.datetime64):
        return None
    return np.asarray(np.frompyfunc(_in_utc, 1, 1)(array), dtype="datetime64[us]"), example


def from_iso(text: str, zone: datetime.tzinfo | None) -> datetime.datetime:
    """Parse a date such as "2024-03" or "2024-03-25 10:30". Without an offset, it is in `zone`."""
    text = text.strip().replace("Z", "+00:00")
    if re.fullmatch(r"\d{4}(-\d\d)?", text):
        text = (text + "-01-01")[:10]
    stamp = datetime.datetime.fromisoformat(text)
    if stamp.tzinfo is not None or zone is None:
        return stamp
    # A pytz zone must be attached with its `localize` method; `replace` would give a wrong offset.
    localize = getattr(zone, "localize", None)
    if localize is None:
        return stamp.replace(tzinfo=zone)
    localized: datetime.datetime = localize(stamp)
    return localized


def date_numbers(stamps: NDArray[np.datetime64]) -> Floats:
    """Days since matplotlib's epoch; NaT gives NaN."""
    from matplotlib.dates import date2num  # The epoch is matplotlib's setting.

    if np.datetime_data(stamps.dtype)[0] in ("ps", "fs", "as", "generic"):
        stamps = stamps.astype("datetime64[ns]")  # Finer units overflow on the way to seconds.
    days: Any = date2num(stamps.ravel())
    return np.array(days, dtype=np.float64).reshape(stamps.shape)


def is_missing(item: object) -> bool:
    """Whether one Python object stands for no value: None, NaN, NaT, NA or masked."""
    if item is None or item is np.ma.masked or type(item).__name__ in ("NAType", "NaTType"):
        return True
    return isinstance(item, float | np.floating | np.datetime64 | np.timedelta64) and bool(
        item != item
    )


def first_present(array: NDArray[Any]) -> Any:
    """The first item that is not missing, or None."""
    return next((item for item in array.flat if not is_missing(item)), None)


def _in_utc(item: object) -> datetime.date | np.datetime64 | None:
    if is_missing(item):
        return None
    if not isinstance(item, datetime.date | np.datetime64):
        raise ValueError(f"{item!r} stands among dates")
    if isinstance(item, datetime.datetime) and item.tzinfo is not None:
        return item.astimezone(datetime.timezone.utc).replace(tzinfo=None)
    return item
