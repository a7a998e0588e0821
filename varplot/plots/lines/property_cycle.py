"""Reading the property cycle of an Axes. Plotting empty lines is the public way to do that."""

import itertools
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.typing import LineStyleType

from varplot.render.artists.line_base import same_value
from varplot.render.artists.markers import MARKER_PROPERTIES, marker_settings
from varplot.render.style.pen import Pen

Entry = dict[str, Any]
LINE_PROPERTIES = ("linestyle", "linewidth", "alpha")
CYCLED_PROPERTIES = ("color", *LINE_PROPERTIES, *MARKER_PROPERTIES)
# If this many entries in a row follow the colours of rcParams["axes.prop_cycle"], the Axes is
# assumed to use that cycle.
_ENOUGH_ENTRIES = 100


def next_in_cycle(ax: Axes, count: int, fixed: Entry) -> list[Entry]:
    """Advance the property cycle by `count` lines, and return the properties of each line.

    Properties in `fixed` are left out. As with ``ax.plot``, the cycle does not advance if all of
    its properties are fixed.

    Reading an entry means plotting an empty line, which is slow for many lines. So if the first
    entries match the cycle in rcParams, its whole repeats are filled in without being read. Any
    other cycle is read entry by entry, since an Axes does not tell the length of its cycle.
    """
    entries = _take(ax, min(count, _ENOUGH_ENTRIES), fixed)
    rest = count - len(entries)
    period = _period_of_style(entries) if rest else None
    if period is None:
        return entries + _take(ax, rest, fixed)
    whole_periods = entries[-period:] * (rest // period)
    return entries + whole_periods + _take(ax, rest % period, fixed)


def _period_of_style(entries: list[Entry]) -> int | None:
    """Return the length of the colour cycle in rcParams if the entries follow it, else None."""
    if not any(entries):  # The cycle has only properties that were fixed.
        return 1
    colors = mpl.rcParams["axes.prop_cycle"].by_key().get("color", [])
    if len(colors) > len(entries) or any(entry.keys() != {"color"} for entry in entries):
        return None
    # The cycle may have been advanced already, so it can start at any of its colours.
    for start in range(len(colors)):
        expected = itertools.cycle(colors[start:] + colors[:start])
        if all(map(same_value, (entry["color"] for entry in entries), expected)):
            return len(colors)
    return None


def _take(ax: Axes, count: int, fixed: Entry) -> list[Entry]:
    if not count:
        return []
    usual = {
        **marker_settings(),
        "linestyle": mpl.rcParams["lines.linestyle"],
        "linewidth": mpl.rcParams["lines.linewidth"],
        "markerfacecoloralt": "none",
    }
    # Use an integer dtype, for which the Axis' search for a unit converter is quickest.
    nothing = np.empty((0, count), dtype=int)
    # Call Axes.plot directly, since a subclass may override ax.plot.
    lines = Axes.plot(ax, nothing, nothing, scalex=False, scaley=False, **fixed)
    for line in lines:
        line.remove()
    return [_entry_of(line, usual, fixed) for line in lines]


def _entry_of(line: Line2D, usual: Entry, fixed: Entry) -> Entry:
    """Return the line's properties that differ from those in `usual`, except any in `fixed`."""
    entry = {}
    for name in CYCLED_PROPERTIES:
        if name in fixed:
            continue
        value = getattr(line, f"get_{name}")()
        default: object
        if usual.get(name) == "auto":
            default = line.get_color()
        else:
            default = usual.get(name)
        if not same_value(value, default):
            entry[name] = value
    if line.is_dashed() and "linestyle" not in fixed:
        entry["linestyle"] = _linestyle(line)
    return entry


def _linestyle(line: Line2D) -> LineStyleType:
    """Return a dashed line's style, even a custom pattern that `get_linestyle` calls "--"."""
    pen = Pen.of(line)
    named = Line2D([], [], linestyle=line.get_linestyle(), linewidth=line.get_linewidth())
    if Pen.of(named).dashes == pen.dashes:
        return line.get_linestyle()
    if mpl.rcParams["lines.scale_dashes"]:
        scale = line.get_linewidth()
    else:
        scale = 1
    return pen.offset / scale, tuple(length / scale for length in pen.dashes)
