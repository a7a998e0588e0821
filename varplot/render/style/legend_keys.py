"""Legend keys for the degrees, the data and the knots: each once, after all other entries.

Keys are made when a legend asks for them, so they are never stale and cost nothing until then.
"""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from varplot.render.style.legend_hook import add_hook, hook_of
from varplot.render.style.palette import degree_name


class Key(Line2D):
    """A line that exists only for a legend. Its `subject` is a degree or the markers' name."""

    def __init__(self, subject: int | str, look: Line2D, line: Line2D) -> None:
        super().__init__([], [])
        self.update_from(look)
        self.subject, self._line, self._asked, self._repeats = subject, line, False, False
        self.axes, self.stale_callback = line.axes, None
        self.set_label(degree_name(subject) if isinstance(subject, int) else subject)

    def get_xydata(self) -> Any:
        """The curve's data, for tools that look at every entry of a legend."""
        return self._line.get_xydata()

    def get_label(self) -> Any:
        """A figure's legend collects the keys of all its Axes before it asks for any label.

        So a like key of another Axes that has been made but not yet asked is a repeat.
        """
        if not (self._asked or self._repeats):
            self._asked = True
            axes: Any = self.axes
            for other in axes.figure.figure.axes:
                hook = hook_of(other)
                for key in hook.latest if hook and self not in hook.latest else ():
                    key._repeats |= not key._asked and key._look() == self._look()
        return "_nolegend_" if self._repeats else super().get_label()

    def _look(self) -> str:
        return repr((self.subject, self.get_color(), self.get_linestyle(), self.get_marker()))


def offer_keys(ax: Axes) -> None:
    """Have the legends of this Axes list the keys of its curves."""
    add_hook(ax, keys_of)


def keys_of(axes: list[Axes]) -> list[Key]:
    """A key for all that the curves of these Axes show, styled as on the first that shows it."""
    degrees: dict[int, Key] = {}
    markers: dict[str, Key] = {}
    lines: list[Any] = [line for ax in axes for line in ax.lines if hasattr(line, "legend_keys")]
    for line in lines:
        for degree in line.keyed_degrees(known=degrees.keys()):
            look = line.degree_line(degree)
            if degree not in line.degree_styles.linestyles:
                look.set_linestyle("-")  # It speaks for every curve, dashed or not.
            degrees[degree] = Key(degree, look, line)
        for name, marks in line.keyed_markers().items():
            if name not in markers and np.size(marks.shown()):
                markers[name] = Key(name, marks, line)
    for smoothed in (line for ax in axes for line in ax.lines):
        for effect in smoothed.get_path_effects() or ():
            for degree, look in getattr(effect, "degree_lines", dict)().items():
                degrees.setdefault(degree, Key(degree, look, smoothed))
    knots_last = sorted(markers, key=lambda name: name == "knots")
    return [degrees[degree] for degree in sorted(degrees)] + [markers[name] for name in knots_last]
