"""Labels for the minor ticks of a log axis that never run into one another."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axis import Axis, XAxis
from matplotlib.textpath import text_to_path
from matplotlib.ticker import LogFormatterSciNotation

# When labels collide, ticks with these leading digits keep theirs, in this order of priority.
_PREFERRED = {2: 0, 5: 1, 3: 2}
# The least gap between two labels, as a share of the font size.
_GAP = 0.4


class SpacedMinorFormatter(LogFormatterSciNotation):
    """matplotlib's log formatter, but without the labels that would touch another.

    A scale cannot be read from a single label. So if fewer than two major ticks are in view, the
    minor ticks at 2 and 5 times a power of ten get labels.
    """

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        labels = super().format_ticks(list(values))
        axis = self.axis
        if not isinstance(axis, Axis):
            return labels
        low, high = sorted(axis.get_view_interval())
        majors = [value for value in axis.get_majorticklocs() if low <= value <= high]
        if len(majors) < 2 and not any(labels):
            for_all = LogFormatterSciNotation(minor_thresholds=(np.inf, np.inf))
            for_all.set_axis(axis)
            labels = [for_all(value) if _leading(value) in (2, 5) else "" for value in values]
        if not any(labels):
            return labels
        major_labels = axis.get_major_formatter().format_ticks(majors)
        taken = [_extent(axis, *tick) for tick in zip(majors, major_labels, strict=True)]

        shown = [at for at, label in enumerate(labels) if label and low <= values[at] <= high]
        for at in sorted(shown, key=lambda at: _rank(values[at])):
            start, stop = _extent(axis, values[at], labels[at])
            if any(start < other_stop and other_start < stop for other_start, other_stop in taken):
                labels[at] = ""
            else:
                taken.append((start, stop))
        return labels


def _leading(value: float) -> int:
    return round(float(value / 10 ** np.floor(np.log10(value))))


def _rank(value: float) -> int:
    return _PREFERRED.get(_leading(value), len(_PREFERRED))


def _extent(axis: Axis, value: float, label: str) -> tuple[float, float]:
    """Return where a tick's label starts and stops along the axis, in points, padded by the gap."""
    font = axis.get_major_ticks()[0].label1.get_fontproperties()
    width, height, _ = text_to_path.get_text_width_height_descent(label, font, ismath=True)
    along = 0 if isinstance(axis, XAxis) else 1
    size = (width, height)[along] + _GAP * font.get_size_in_points()
    ax = axis.axes
    if along == 0:
        to_screen = ax.get_xaxis_transform()
    else:
        to_screen = ax.get_yaxis_transform()
    centre = to_screen.transform((value, value))[along] * 72 / ax.figure.dpi
    return centre - size / 2, centre + size / 2
