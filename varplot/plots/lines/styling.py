"""The lines of a plot, styled once from the user's keywords and the property cycle."""

from dataclasses import replace
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.colors import is_color_like
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle

from varplot.core.data.inputs import check_choice
from varplot.plots.lines.plotted_line import PlottedLine
from varplot.plots.lines.property_cycle import (
    CYCLED_PROPERTIES,
    LINE_PROPERTIES,
    Entry,
    next_in_cycle,
)
from varplot.render.artists.adding import add_lines
from varplot.render.artists.line_base import is_none
from varplot.render.artists.look import shows_as_series
from varplot.render.artists.look_options import LookOptions
from varplot.render.artists.marked_line import MarkedLine
from varplot.render.artists.markers import (
    MARKER_PROPERTIES,
    Kind,
    default_style,
    filled_marker_style,
    marker_settings,
)
from varplot.render.style.palette import DegreeStyles, PerDegree, series_dash, series_marker


class Styling:
    """Checks the style keywords of a call, makes its lines, and adds them to an Axes.

    If the call draws `several` lines, by default they take the colours of the property cycle, and
    have no knot markers and no legend keys.
    """

    def __init__(
        self,
        keywords: dict[str, Any],
        from_format: dict[str, str],
        *,
        several: bool,
        data_key: str,
        by_value: bool,
        show_construction: bool,
        by_degree: bool | None,
        degree_colors: PerDegree | None,
        degree_linestyles: PerDegree | None,
        show_data: bool | str,
        show_knots: bool | str,
        legend_keys: bool | None,
    ) -> None:
        check_choice("show_construction", show_construction, (True, False))
        check_choice("by_degree", by_degree, (None, True, False))
        check_choice("legend_keys", legend_keys, (None, True, False))
        check_choice("show_data", show_data, ("auto", True, False))
        check_choice("show_knots", show_knots, ("auto", True, False))
        if by_value and (by_degree or degree_colors or degree_linestyles):
            raise ValueError("color_by and the styles by degree exclude each other; drop one")

        given: dict[str, Any] = dict(from_format)
        for name, value in normalize_kwargs(keywords, Line2D).items():
            if value is not None:
                given[name] = value
        self._scale = {name: given.pop(name, True) for name in ("scalex", "scaley")}
        self.label = given.pop("label", None)
        self._marker_style = _take_marker_style(given)
        self._line_style = given
        self.markers_only = is_none(given.get("linestyle", "-"))

        # A plain line has no knots, no keys and no colours by degree, unless they are asked for.
        is_lone_curve = not (several or by_value or self.markers_only)
        is_plain = not (is_lone_curve and show_construction)
        styles = DegreeStyles.checked(degree_colors, degree_linestyles)
        colored = by_degree
        if by_degree is None:
            wants_colors = show_construction or bool(styles.colors)
            colored = is_lone_curve and wants_colors and "color" not in given
        if is_plain and legend_keys is None:
            legend_keys = False
        self._show_data = show_data
        self._show_knots = False if is_plain and show_knots == "auto" else show_knots
        wanted: dict[Kind, object] = {"data": self._show_data, "knots": self._show_knots}
        settings = marker_settings()
        self._options = LookOptions(
            is_data_set=True,
            degree_styles=styles._replace(colored=bool(colored), auto=by_degree is None),
            color_was_given="color" in given,
            marker_styles={kind: default_style(kind, settings) for kind in wanted if wanted[kind]},
            legend_keys=None if legend_keys is None else bool(legend_keys),
            data_key=data_key,
        )
        self._chosen = frozenset(given)
        if "dashes" in given:
            self._chosen |= {"linestyle"}

    def make_line(self, label: object) -> PlottedLine:
        line = PlottedLine(self._options, **self._line_style)
        if label is not None:
            line.set_label(label)
        line.chosen = self._chosen

        if self._marker_style:
            _set_marker_defaults(line, self._marker_style)
            line.markers_of("data").chosen = frozenset(self._marker_style)
        if self._show_data and self._show_data != "auto":
            line.markers_of("data").auto = False
        if self._show_knots and self._show_knots != "auto":
            line.markers_of("knots").auto = False
        return line

    def attach(self, lines: list[PlottedLine], ax: Axes) -> None:
        """Add the lines, each with its entry of the property cycle, and have the Axes autoscale."""
        given = self._line_style | self._marker_style
        fixed = {name: given[name] for name in (*CYCLED_PROPERTIES, "dashes") if name in given}
        entries = next_in_cycle(ax, len(lines), fixed)
        for line, entry in zip(lines, entries, strict=True):
            _follow_cycle(line, entry)

        if self._options.degree_styles.colored:
            for index, (line, entry) in enumerate(zip(lines, entries, strict=True)):
                number = None
                if not shows_as_series(line, ax):
                    number = _next_reconstruction(ax) + index
                _style_construction(line, number, entry)
        add_lines(ax, lines)
        if all(self._scale.values()):
            ax.autoscale(enable=None)  # type: ignore[arg-type]  # Lazy, as after ax.plot.
        else:
            ax.autoscale_view(**self._scale)


def _follow_cycle(line: PlottedLine, entry: Entry) -> None:
    """Apply an entry of the property cycle to the line, as ``ax.plot`` would."""
    if "color" in entry:
        # CurveLine.set_color would end the colouring by degree or by value.
        MarkedLine.set_color(line, entry["color"])
    line.set_defaults({name: entry[name] for name in LINE_PROPERTIES if name in entry})
    marker_style = {name: entry[name] for name in MARKER_PROPERTIES if name in entry}
    if marker_style and "data" in line.look_options.marker_styles:
        _set_marker_defaults(line, marker_style)


def _set_marker_defaults(line: PlottedLine, style: dict[str, Any]) -> None:
    """Apply `style` to the data markers, except for properties that the user has set."""
    markers = line.markers_of("data")
    if "marker" in style:
        # A marker that the user asks for is drawn as ax.plot would: filled, and at every point.
        style = filled_marker_style() | style
        markers.auto = False
    markers.set_defaults(style)


def _next_reconstruction(ax: Axes) -> int:
    """Return the number for a new curve among those compared on `ax`, counting from 0.

    It is one more than the `reconstruction` number of the latest line that has one.
    """
    for artist in reversed(ax.get_children()):
        if isinstance(artist, MarkedLine) and artist.look_options.reconstruction is not None:
            return artist.look_options.reconstruction + 1
    return 0


def _style_construction(line: PlottedLine, number: int | None, entry: Entry) -> None:
    """Give a line that may be coloured by degree a dash and a marker that identify it.

    Curves that are coloured by degree all use the same colours, so they must differ in dash and
    marker. `number` is the line's place among the curves of the same data on the Axes. It is None
    if the line is an ordinary data series. Dashes and widths from the property cycle apply only
    while the line is not coloured by degree.
    """
    options = line.look_options
    plain = {name: mpl.rcParams[f"lines.{name}"] for name in ("linestyle", "linewidth")}
    own = dict(plain)
    if number and not options.degree_styles.linestyles:
        own["linestyle"] = series_dash(number)
        if "linestyle" not in entry:
            line.set_defaults({"linestyle": own["linestyle"]})
            options = replace(options, series_style={"linestyle": plain["linestyle"]})
    if number and "marker" not in entry and "data" in options.marker_styles:
        marker = series_marker(number)
        usual_marker = options.marker_styles["data"]["marker"]
        line.markers_of("data").set_defaults({"marker": marker})
        options = replace(options, construction_marker=marker, series_marker=usual_marker)

    replaced = {name: value for name, value in own.items() if name in entry}
    if number is not None or replaced:
        line.look_options = replace(options, reconstruction=number, construction_style=replaced)


def _take_marker_style(given: dict[str, Any]) -> dict[str, Any]:
    """Remove the marker properties from `given`, check them, and return them."""
    style = {name: given.pop(name) for name in list(given) if name in MARKER_PROPERTIES}
    if isinstance(style.get("marker"), MarkerStyle):
        style.pop("fillstyle", None)  # As in ax.plot, a MarkerStyle's own fill style wins.
    for name, value in style.items():
        # Line2D would report an invalid colour only when it is drawn.
        if "color" in name and not is_color_like(value) and value != "auto":
            raise ValueError(f"{name} = {value!r} is not a colour")
    return style
