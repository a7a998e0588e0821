"""The lines of a plot, styled from the user's keywords, the property cycle and their neighbours."""

from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.colors import is_color_like
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform, TransformedPath

from varplot.core.data.inputs import check_choice
from varplot.plots.lines.plotted_line import PlottedLine
from varplot.render.artists.markers import MARKER_PROPERTIES
from varplot.render.style.palette import (
    DegreeStyles,
    is_dark,
    neutral_color,
    series_marker,
    series_style,
)
from varplot.render.style.pen import Pen

_CYCLED = ("color", "linestyle", "linewidth", "alpha")
# A cycle that changes nothing in this many lines never will.
_LONGEST_CYCLE = 100
_ANY_CLIP = TransformedPath(Path.unit_rectangle(), IdentityTransform())


class Styling:
    """Checks the keywords and makes lines; `attach` then puts them on an Axes.

    `several` lines from one call take the cycle's colours, and go without knots and keys.
    """

    def __init__(
        self,
        keywords: dict[str, Any],
        from_format: dict[str, str],
        *,
        several: bool,
        by_value: bool,
        by_degree: bool | None,
        degree_colors: Any,
        degree_linestyles: Any,
        show_data: bool | str,
        show_knots: bool | str,
        legend_keys: bool | None,
    ) -> None:
        check_choice("by_degree", by_degree, (None, True, False))
        check_choice("legend_keys", legend_keys, (None, True, False))
        check_choice("show_data", show_data, ("auto", True, False))
        check_choice("show_knots", show_knots, ("auto", True, False))
        given = {k: v for k, v in normalize_kwargs(keywords, Line2D).items() if v is not None}
        given = from_format | given
        self._scale = {name: given.pop(name, True) for name in ("scalex", "scaley")}
        self.label = given.pop("label", None)
        self._given = given
        if isinstance(given.get("marker"), MarkerStyle):
            given.pop("fillstyle", None)  # As in ax.plot, the style's own comes first.
        self._marker_style = {k: v for k, v in given.items() if k in MARKER_PROPERTIES}
        for name, value in self._marker_style.items():
            # Line2D would notice only when it is drawn.
            if "color" in name and not is_color_like(value) and value != "auto":
                raise ValueError(f"{name} = {value!r} is not a colour")
        self.markers_only = str(given.get("linestyle", "-")).strip().lower() in ("none", "")
        if by_value and (by_degree or degree_colors or degree_linestyles):
            raise ValueError("color_by and the styles by degree exclude each other; drop one")
        self._by_value = by_value
        plain = several or by_value or "color" in given or self.markers_only
        self._styles = DegreeStyles.checked(degree_colors, degree_linestyles)._replace(
            colored=not plain if by_degree is None else bool(by_degree), auto=by_degree is None
        )
        bare = several or by_value or self.markers_only
        self._show_data = show_data
        self._show_knots = False if bare and show_knots == "auto" else show_knots
        self._legend_keys = not bare if legend_keys is None else bool(legend_keys)

    def make_line(self, label: Any, data_key: str) -> PlottedLine:
        line = PlottedLine(**{k: v for k, v in self._given.items() if k not in MARKER_PROPERTIES})
        line.set_label("" if label is None else label)
        line.legend_keys, line.data_key = self._legend_keys, data_key
        if self._show_data or self._marker_style:
            line.markers_of("data").set_visible(bool(self._show_data))
            self._mark(line, self._marker_style)
        if self._show_knots:
            knots = line.markers_of("knots")
            knots.set_visible(True)
            knots.auto = self._show_knots == "auto"
        return line

    def attach(self, lines: list[PlottedLine], ax: Axes) -> None:
        """Add the lines, take their looks from the Axes, and have it autoscale."""
        styles = self._styles._replace(dark=is_dark(ax)) if self._styles.colored else self._styles
        fixed = {k: v for k, v in self._given.items() if k in (*_CYCLED, *MARKER_PROPERTIES)}
        if styles.colored or self._by_value:  # Only a cycle of more than these is used up.
            fixed = {"color": "k", "linestyle": "-", "linewidth": 1, **fixed}
        templates = next_in_cycle(ax, len(lines), fixed)
        for line, template in zip(lines, templates, strict=True):
            cycled = self._follow_cycle(line, template, fixed)
            if styles.colored:
                self._set_apart(line, ax, {*self._given, *cycled})
            elif self._by_value and "color" not in self._given:
                line.set_color(neutral_color(ax))  # For its markers and its entry in a legend.
            line.degree_styles = styles
            line.add_to(ax)
        if all(self._scale.values()):
            ax.autoscale(enable=None)  # type: ignore[arg-type]  # Lazy, as after ax.plot.
        else:
            ax.autoscale_view(**self._scale)

    def _mark(self, line: PlottedLine, style: dict[str, Any]) -> None:
        markers = line.markers_of("data")
        markers.auto = markers.auto and self._show_data == "auto"
        if "marker" in style:
            # As with ax.plot, asking for a marker means seeing it, filled, at every point.
            names = ("markersize", "markeredgewidth", "markerfacecolor")
            defaults = {name: mpl.rcParams[f"lines.{name}"] for name in names}
            style, markers.auto = defaults | style | self._marker_style, False
        markers.update(style)

    def _follow_cycle(self, line: PlottedLine, template: Line2D, fixed: dict[str, Any]) -> set[str]:
        """Take what ``ax.plot`` would, and return the names of the marker properties among it."""
        for name in ("color", "linewidth", "alpha"):
            if name not in fixed:
                getattr(line, f"set_{name}")(getattr(template, f"get_{name}")())
        if "linestyle" not in fixed and "dashes" not in self._given:
            line.set_linestyle(_linestyle(template))
        cycled = {}
        if self._show_data:
            if isinstance(fixed.get("marker"), MarkerStyle):
                fixed = {**fixed, "fillstyle": None}
            plain = Line2D([], [], color=template.get_color())
            for name in set(MARKER_PROPERTIES) - set(fixed):
                value, usual = (getattr(one, f"get_{name}")() for one in (template, plain))
                if repr(value) != repr(usual):
                    cycled[name] = value
            self._mark(line, cycled)
        return set(cycled)

    def _set_apart(self, line: PlottedLine, ax: Axes, chosen: set[str]) -> None:
        """Curves coloured by degree share their colours, so they differ by marker and dash."""
        earlier = (getattr(artist, "series", None) for artist in reversed(ax.get_children()))
        index = line.series = next((series + 1 for series in earlier if series is not None), 0)
        if "color" not in chosen:
            line.set_color(neutral_color(ax, index))
        if index and not (chosen & {"linestyle", "dashes"} or self._styles.linestyles):
            line.set_linestyle(series_style(ax, index)["linestyle"])
        if index and "marker" not in chosen and self._show_data:
            line.markers_of("data").set_marker(series_marker(index))


def next_in_cycle(ax: Axes, count: int, fixed: dict[str, Any]) -> list[Line2D]:
    """The looks of the next lines of ``ax.plot``. Empty lines are the public way to read them."""

    def take(count: int) -> list[Line2D]:
        nothing = np.empty((0, count))
        # With a clip path of their own they spare the Axes making one.
        options = {"scalex": False, "scaley": False, "clip_path": _ANY_CLIP, **fixed}
        lines = Axes.plot(ax, nothing, nothing, **options)  # A subclass may override plot.
        for line in lines:
            line.remove()
        return lines

    first = take(min(count, _LONGEST_CYCLE)) if count else []
    if count > _LONGEST_CYCLE:
        names = (*_CYCLED, *MARKER_PROPERTIES)
        looks = {repr([getattr(line, f"get_{name}")() for name in names]) for line in first}
        rest = count - len(first)
        first += first[:1] * rest if len(looks) == 1 else take(rest)
    return first


def _linestyle(line: Line2D) -> Any:
    """A line's style, even a custom dash pattern, which `get_linestyle` reports as "--"."""
    if not line.is_dashed():
        return line.get_linestyle()
    pen = Pen.of(line)
    named = Line2D([], [], linestyle=line.get_linestyle(), linewidth=line.get_linewidth())
    if Pen.of(named).dashes == pen.dashes:
        return line.get_linestyle()
    scale = line.get_linewidth() if mpl.rcParams["lines.scale_dashes"] else 1
    return pen.offset / scale, tuple(length / scale for length in pen.dashes)
