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
from matplotlib.typing import LineStyleType

from varplot.core.data.inputs import check_choice
from varplot.plots.lines.plotted_line import PlottedLine
from varplot.render.artists.adding import add_lines
from varplot.render.artists.line_base import is_none, same_value
from varplot.render.artists.markers import MARKER_PROPERTIES, Kind, default_style, marker_settings
from varplot.render.style.palette import (
    DegreeStyles,
    PerDegree,
    is_dark,
    neutral_color,
    series_marker,
    series_style,
)
from varplot.render.style.pen import Pen

_CYCLED = ("color", "linestyle", "linewidth", "alpha")
_ALL_CYCLED = (*_CYCLED, *MARKER_PROPERTIES)
# A cycle that changes nothing in this many lines never will.
_LONGEST_CYCLE = 100
# A line that has a clip path spares the Axes making one.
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
        degree_colors: PerDegree | None,
        degree_linestyles: PerDegree | None,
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
        self.markers_only = is_none(given.get("linestyle", "-"))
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
        shown: dict[Kind, object] = {"data": self._show_data, "knots": self._show_knots}
        self._settings = settings = marker_settings()
        self._auto_markers = {kind: default_style(kind, settings) for kind in shown if shown[kind]}
        self._legend_keys = not bare if legend_keys is None else bool(legend_keys)

    def make_line(self, label: object, data_key: str) -> PlottedLine:
        line = PlottedLine(**{k: v for k, v in self._given.items() if k not in MARKER_PROPERTIES})
        if label is not None:
            line.set_label(label)
        line.legend_keys, line.data_key = self._legend_keys, data_key
        line.auto_markers = self._auto_markers
        if self._show_data != "auto" or self._marker_style:
            self._mark(line, self._marker_style)
        if self._show_knots and self._show_knots != "auto":
            line.markers_of("knots").auto = False
        return line

    def attach(self, lines: list[PlottedLine], ax: Axes) -> None:
        """Add the lines, take their looks from the Axes, and have it autoscale."""
        styles = self._styles._replace(dark=is_dark(ax)) if self._styles.colored else self._styles
        fixed = {k: v for k, v in self._given.items() if k in _ALL_CYCLED}
        if styles.colored or self._by_value:  # Only a cycle of more than these is used up.
            fixed = {"color": "k", "linestyle": "-", "linewidth": 1, **fixed}
        series = _series_on(ax) if styles.colored else 0
        looks = next_in_cycle(ax, len(lines), fixed, self._settings)
        for line, look in zip(lines, looks, strict=True):
            cycled = self._follow_cycle(line, look)
            if styles.colored:
                self._set_apart(line, ax, series, {*self._given, *cycled})
                series += 1
            elif self._by_value and "color" not in self._given:
                line.set_color(neutral_color(ax))  # For its markers and its entry in a legend.
            line.degree_styles = styles
        add_lines(ax, lines)
        if all(self._scale.values()):
            ax.autoscale(enable=None)  # type: ignore[arg-type]  # Lazy, as after ax.plot.
        else:
            ax.autoscale_view(**self._scale)

    def _mark(self, line: PlottedLine, style: dict[str, Any]) -> None:
        if not (style or self._show_data):
            return
        markers = line.markers_of("data")
        markers.auto = markers.auto and self._show_data == "auto"
        if "marker" in style:
            # As with ax.plot, asking for a marker means seeing it, filled, at every point.
            names = ("markersize", "markeredgewidth", "markerfacecolor")
            defaults = {name: self._settings[name] for name in names}
            style, markers.auto = defaults | style | self._marker_style, False
        markers.update(style)

    def _follow_cycle(self, line: PlottedLine, look: dict[str, Any]) -> set[str]:
        """Take what ``ax.plot`` would, and return the names of the marker properties among it."""
        for name in _CYCLED:
            if name in look and not (name == "linestyle" and "dashes" in self._given):
                getattr(line, f"set_{name}")(look[name])
        cycled = {name: look[name] for name in look if name in MARKER_PROPERTIES}
        if cycled and self._show_data:
            self._mark(line, cycled)
        return set(cycled)

    def _set_apart(self, line: PlottedLine, ax: Axes, index: int, chosen: set[str]) -> None:
        """Curves coloured by degree share their colours, so they differ by marker and dash."""
        line.series = index
        if "color" not in chosen:
            line.set_color(neutral_color(ax, index))
        if index and not (chosen & {"linestyle", "dashes"} or self._styles.linestyles):
            line.set_linestyle(series_style(ax, index)["linestyle"])
        if index and "marker" not in chosen and self._show_data:
            line.markers_of("data").set_marker(series_marker(index))


def _series_on(ax: Axes) -> int:
    """The number of the next curve that is coloured by degree."""
    for artist in reversed(ax.get_children()):
        if isinstance(artist, PlottedLine) and artist.series is not None:
            return artist.series + 1
    return 0


def next_in_cycle(
    ax: Axes, count: int, fixed: dict[str, Any], settings: dict[str, Any]
) -> list[dict[str, Any]]:
    """What the next lines of ``ax.plot`` would get beyond the `fixed` properties.

    Empty lines are the public way to read that. `settings` are the `marker_settings`.
    """
    usual = {name: mpl.rcParams[f"lines.{name}"] for name in ("linestyle", "linewidth")}
    usual |= {"color": None, "alpha": None, "markevery": None, "markerfacecoloralt": "none"}
    usual |= settings
    free = [name for name in _ALL_CYCLED if name not in fixed]

    def take(count: int) -> list[dict[str, Any]]:
        # An Axis looks for a unit converter, and gives up soonest on integers.
        nothing, looks = np.empty((0, count), dtype=int), []
        options = {"scalex": False, "scaley": False, "clip_path": _ANY_CLIP, **fixed}
        for line in Axes.plot(ax, nothing, nothing, **options):  # A subclass may override plot.
            line.remove()
            look = {}
            for name in free:
                value = getattr(line, f"get_{name}")()
                if not same_value(
                    value, line.get_color() if usual[name] == "auto" else usual[name]
                ):
                    look[name] = value
            if line.is_dashed() and "linestyle" not in fixed:
                look["linestyle"] = _linestyle(line)
            looks.append(look)
        return looks

    looks = take(min(count, _LONGEST_CYCLE)) if count else []
    rest = count - len(looks)
    return looks + (take(rest) if rest and any(looks) else [{}] * rest)


def _linestyle(line: Line2D) -> LineStyleType:
    """A dashed line's style, even a custom pattern, which `get_linestyle` reports as "--"."""
    pen = Pen.of(line)
    named = Line2D([], [], linestyle=line.get_linestyle(), linewidth=line.get_linewidth())
    if Pen.of(named).dashes == pen.dashes:
        return line.get_linestyle()
    scale = line.get_linewidth() if mpl.rcParams["lines.scale_dashes"] else 1
    return pen.offset / scale, tuple(length / scale for length in pen.dashes)
