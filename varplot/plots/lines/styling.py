"""The lines of a plot, styled from the user's keywords, the property cycle and their neighbours."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.colors import is_color_like
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle

from varplot.core.data.inputs import check_choice
from varplot.plots.lines.plotted_line import PlottedLine
from varplot.plots.lines.property_cycle import CYCLED_PROPERTIES, next_in_cycle
from varplot.plots.lines.series_line import form_table, next_series
from varplot.render.artists.adding import add_lines
from varplot.render.artists.line_base import is_none
from varplot.render.artists.markers import MARKER_PROPERTIES, Kind, default_style, marker_settings
from varplot.render.style.palette import DegreeStyles, PerDegree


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
        self._by_value = by_value

        # A plain line has no knots, no keys and no colours by degree, unless they are asked for.
        is_plain = several or by_value or self.markers_only
        colored = by_degree
        if by_degree is None:
            colored = not is_plain and "color" not in given
        styles = DegreeStyles.checked(degree_colors, degree_linestyles)
        self._styles = styles._replace(colored=bool(colored), auto=by_degree is None)
        self._legend_keys = not is_plain if legend_keys is None else bool(legend_keys)
        self._show_data = show_data
        self._show_knots = False if is_plain and show_knots == "auto" else show_knots

        wanted: dict[Kind, object] = {"data": self._show_data, "knots": self._show_knots}
        settings = marker_settings()
        self._auto_markers = {
            kind: default_style(kind, settings) for kind in wanted if wanted[kind]
        }
        self._chosen = frozenset(given)
        if "dashes" in given:
            self._chosen |= {"linestyle"}
        if legend_keys is not None:
            self._chosen |= {"legend_keys"}

    def make_line(self, label: object, data_key: str) -> PlottedLine:
        line = PlottedLine(**self._line_style)
        if label is not None:
            line.set_label(label)
        line.chosen = self._chosen
        line.degree_styles = self._styles
        line.legend_keys = self._legend_keys
        line.data_key = data_key
        line.auto_markers = self._auto_markers

        if self._marker_style:
            line.set_marker_defaults(self._marker_style)
            line.markers_of("data").chosen = frozenset(self._marker_style)
        if self._show_data and self._show_data != "auto":
            line.markers_of("data").auto = False
        if self._show_knots and self._show_knots != "auto":
            line.markers_of("knots").auto = False
        return line

    def attach(self, lines: list[PlottedLine], ax: Axes) -> None:
        """Add the lines, with the looks that the Axes gives them, and have it autoscale."""
        has_default_colors = any(line.has_default_colors() for line in lines)
        if not (has_default_colors and form_table(ax, lines)):
            self._style(lines, ax)
        add_lines(ax, lines)
        if all(self._scale.values()):
            ax.autoscale(enable=None)  # type: ignore[arg-type]  # Lazy, as after ax.plot.
        else:
            ax.autoscale_view(**self._scale)

    def _style(self, lines: list[PlottedLine], ax: Axes) -> None:
        given = self._line_style | self._marker_style
        fixed = {name: given[name] for name in CYCLED_PROPERTIES if name in given}
        if self._styles.colored or self._by_value:
            # Such a line uses up an entry only if the cycle holds more than these properties.
            fixed = {"color": "k", "linestyle": "-", "linewidth": 1, **fixed}
        looks = next_in_cycle(ax, len(lines), fixed)

        first = next_series(ax) if self._styles.colored else 0
        for series, (line, look) in enumerate(zip(lines, looks, strict=True), first):
            line.follow_cycle(look)
            if self._styles.colored:
                line.set_apart(ax, series, look)
            elif self._by_value and "color" not in given:
                # A curve that is coloured by value needs a colour only for its markers.
                line.set_neutral_color(ax, 0)


def _take_marker_style(given: dict[str, Any]) -> dict[str, Any]:
    """Remove the properties of the markers from those that were given, and check them."""
    style = {name: given.pop(name) for name in list(given) if name in MARKER_PROPERTIES}
    if isinstance(style.get("marker"), MarkerStyle):
        style.pop("fillstyle", None)  # As in ax.plot, the style's own comes first.
    for name, value in style.items():
        # Line2D would notice only when it is drawn.
        if "color" in name and not is_color_like(value) and value != "auto":
            raise ValueError(f"{name} = {value!r} is not a colour")
    return style
