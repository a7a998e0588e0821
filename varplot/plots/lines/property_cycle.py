"""Reading the property cycle of an Axes. Plotting empty lines is the public way to do that."""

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
# No cycle is taken to be longer than this.
_LONGEST_CYCLE = 100


def next_in_cycle(ax: Axes, count: int, fixed: Entry) -> list[Entry]:
    """What each of the next lines of ``ax.plot`` would get beyond the `fixed` properties.

    As with ``ax.plot``, the cycle stays where it is if all of its properties are fixed.
    """
    entries = _take(ax, min(count, _LONGEST_CYCLE), fixed)
    rest = count - len(entries)
    if any(entries):
        return entries + _take(ax, rest, fixed)
    return entries + [{}] * rest


def _take(ax: Axes, count: int, fixed: Entry) -> list[Entry]:
    if not count:
        return []
    usual = {
        **marker_settings(),
        "linestyle": mpl.rcParams["lines.linestyle"],
        "linewidth": mpl.rcParams["lines.linewidth"],
        "markerfacecoloralt": "none",
    }
    # An Axis looks for a unit converter for any data, and gives up soonest on integers.
    nothing = np.empty((0, count), dtype=int)
    # Not ax.plot, which a subclass may override.
    lines = Axes.plot(ax, nothing, nothing, scalex=False, scaley=False, **fixed)
    for line in lines:
        line.remove()
    return [_entry_of(line, usual, fixed) for line in lines]


def _entry_of(line: Line2D, usual: Entry, fixed: Entry) -> Entry:
    """The properties in which a line differs from the `usual`, and which were not `fixed`."""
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
    """A dashed line's style, even a custom pattern, which `get_linestyle` reports as "--"."""
    pen = Pen.of(line)
    named = Line2D([], [], linestyle=line.get_linestyle(), linewidth=line.get_linewidth())
    if Pen.of(named).dashes == pen.dashes:
        return line.get_linestyle()
    if mpl.rcParams["lines.scale_dashes"]:
        scale = line.get_linewidth()
    else:
        scale = 1
    return pen.offset / scale, tuple(length / scale for length in pen.dashes)
