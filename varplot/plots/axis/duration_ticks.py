"""Ticks for an Axis of durations, which matplotlib leaves as bare counts."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axis import Axis, XAxis
from matplotlib.ticker import AutoLocator, Formatter, ScalarFormatter

from varplot.core.data.units import YEAR, Unit, as_durations

# The length of each unit in seconds, longest first.
_NAMES = {
    "yr": float(YEAR),
    "d": 86400,
    "h": 3600,
    "min": 60,
    "s": 1,
    "ms": 1e-3,
    "µs": 1e-6,
    "ns": 1e-9,
}
# The tick steps from one second to one day, in seconds. Clock time is not counted in powers of ten.
_STEPS = np.outer([1, 60], [1, 2, 5, 10, 15, 30]).ravel().tolist()
_STEPS += [3600 * hours for hours in (1, 2, 3, 6, 12, 24)]
_LARGEST_COUNT = 1000


class DurationLocator(AutoLocator):
    """Ticks at round seconds, minutes, hours, days or years.

    `seconds` is the length of one unit of the Axis, in seconds.
    """

    def __init__(self, seconds: float) -> None:
        super().__init__()
        self.seconds = seconds

    def tick_values(self, vmin: float, vmax: float) -> Any:
        low, high = sorted((vmin * self.seconds, vmax * self.seconds))
        room: float = self.axis.get_tick_space() if self.axis else 8
        if isinstance(self.axis, XAxis):
            room *= 0.8  # These labels are wider than bare numbers.
        least = (high - low) / np.clip(room, 2, 8)
        if 1 <= least <= _STEPS[-1]:
            step = next(step for step in _STEPS if step >= least)
            return np.arange(np.floor(low / step), np.ceil(high / step) + 1) * step / self.seconds
        if least < 1:
            unit = 1.0
        elif least > _NAMES["yr"] / 2:
            unit = _NAMES["yr"]
        else:
            unit = _NAMES["d"]
        self.set_params(nbins=int(np.clip(room, 2, 8)), steps=[1, 2, 5, 10])
        return np.asarray(super().tick_values(low / unit, high / unit)) * unit / self.seconds


class DurationFormatter(Formatter):
    """Formats durations as "90 min", or as "10:00:30" if they are many tick steps from zero.

    With `clock`, the values are times of day, and always get the second form.
    """

    def __init__(self, seconds: float, clock: bool = False) -> None:
        self.seconds = seconds
        self.clock = clock

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.format_ticks([x])[0]

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        seconds = np.asarray(values, dtype=float) * self.seconds
        if not seconds.size:
            return []
        largest = np.abs(seconds).max()
        if seconds.size > 1:
            step = np.abs(np.diff(seconds)).min()
        else:
            step = largest
        # The labels count in the longest unit that fits into one step.
        name = next((name for name, length in _NAMES.items() if length <= 1.001 * step), "s")
        unit = _NAMES[name]
        if self.clock or (largest > _LARGEST_COUNT * unit and largest >= 60 and unit < 3600):
            return [self._as_clock(value, step, seconds.size == 1) for value in seconds]
        return [self.fix_minus(f"{round(value / unit, 6) + 0:.12g} {name}") for value in seconds]

    def _as_clock(self, seconds: float, step: float, alone: bool) -> str:
        digits = int(np.clip(np.ceil(-np.log10(step or 1) - 1e-6), 0, 9))
        if self.clock:
            seconds %= 86400
        seconds = round(seconds, digits)
        minutes, rest = divmod(abs(seconds), 60)
        hours, minutes = divmod(minutes, 60)

        if self.clock:
            text = f"{hours % 24:02.0f}:{minutes:02.0f}"
        else:
            sign = "-" if seconds < 0 else ""
            text = f"{sign}{hours:.0f}:{minutes:02.0f}"
        if step < 59.9 or alone or not self.clock:
            width = digits + 3 if digits else 2
            text += f":{rest:0{width}.{digits}f}"
        return self.fix_minus(text)


def duration_unit_of(axis: Axis | None) -> Unit | None:
    """Return the unit in which an Axis counts durations, or None if it shows no durations."""
    if axis is None:
        return None
    if isinstance(axis.get_units(), Unit):
        return axis.get_units()  # type: ignore[no-any-return]
    # ax.plot and pandas draw durations as bare counts, and set no unit on the Axis. So take the
    # unit from pandas' formatter, or from the data of the first line.
    formatter = axis.get_major_formatter()
    if type(formatter).__name__ == "TimeSeries_TimedeltaFormatter":
        shown = np.empty(0, f"m8[{getattr(formatter, 'unit', 'ns')}]")
    elif axis.axes.lines:
        x, y = axis.axes.lines[0].get_data()
        shown = np.asarray(x if isinstance(axis, XAxis) else y)
    else:
        return None
    if shown.dtype.kind != "m":
        return None
    found = as_durations(shown)
    return None if found is None else found[1]


def show_durations(axis: Axis, unit: Unit, *, clock: bool = False) -> None:
    """Set the unit of an Axis of durations, and replace its ticks if they are the default ones."""
    axis.set_units(unit)
    if isinstance(axis.get_major_formatter(), ScalarFormatter | DurationFormatter):
        if type(axis.get_major_locator()) is AutoLocator:
            axis.set_major_locator(DurationLocator(float(unit.seconds)))
        axis.set_major_formatter(DurationFormatter(float(unit.seconds), clock))
