"""A line whose default look depends on the other curves of its Axes.

- Up to three curves are coloured by degree, and differ by dash and marker. So are any number of
  curves of the same data, since those are reconstructions whose degrees matter.
- From four curves of different data on, they form a table: all look as the columns of one 2-D y do.
- More than ten curves are an ensemble, and have no automatic markers.
"""

import itertools
from collections.abc import Iterable, Iterator
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.typing import LineStyleType

from varplot.plots.lines.property_cycle import LINE_PROPERTIES, Look, next_in_cycle, rewind_cycle
from varplot.render.artists.line import CurveLine
from varplot.render.artists.markers import MARKER_PROPERTIES, default_style, marker_settings
from varplot.render.style.legend_update import restyling
from varplot.render.style.palette import DegreeStyles, series_marker, series_style

_FEWEST_IN_A_TABLE = 4
_MOST_WITH_MARKERS = 10


class SeriesLine(CurveLine):
    """`series` counts the curves that are coloured by degree on its Axes; it is None for others.

    A line that is `in_table` has given up its colours by degree. One that `used_cycle` took an
    entry of the property cycle while it had them, for its marker or its alpha.
    """

    series: int | None = None
    in_table = False
    used_cycle = False

    # These setters record the user's choice, which no automatic styling may then change.

    def set_linestyle(self, ls: LineStyleType) -> None:
        super().set_linestyle(ls)
        self.chosen |= {"linestyle"}

    def set_linewidth(self, w: float) -> None:
        super().set_linewidth(w)
        self.chosen |= {"linewidth"}

    def set_alpha(self, alpha: float | None) -> None:
        super().set_alpha(alpha)
        self.chosen |= {"alpha"}

    def is_in_ensemble(self) -> bool:
        if self.axes is None or not self.is_stroked():
            return False
        curves = (line for line in self.axes.lines if isinstance(line, SeriesLine))
        visible = (line for line in curves if line.get_visible())
        return any(itertools.islice(visible, _MOST_WITH_MARKERS, None))

    def has_default_colors(self) -> bool:
        """Whether the user has chosen nothing about its colours or its degrees."""
        styles = self.degree_styles
        return styles.colored and styles.auto and not (styles.colors or styles.linestyles)

    def set_marker_defaults(self, style: dict[str, Any]) -> None:
        """Style the data markers, where the user has not."""
        markers = self.markers_of("data")
        if "marker" in style:
            # As with ax.plot, asking for a marker means seeing it, filled, at every point.
            settings = marker_settings()
            filled = ("markersize", "markeredgewidth", "markerfacecolor")
            style = {name: settings[name] for name in filled} | style
            markers.auto = False
        markers.set_defaults(style)

    def follow_cycle(self, look: Look) -> None:
        """Take an entry of the property cycle, as a line of ``ax.plot`` does."""
        self.set_defaults({name: look[name] for name in LINE_PROPERTIES if name in look})
        marker_style = {name: look[name] for name in MARKER_PROPERTIES if name in look}
        if marker_style and "data" in self.auto_markers:
            self.set_marker_defaults(marker_style)

    def set_apart(self, ax: Axes, series: int, look: Look) -> None:
        """Curves coloured by degree share their colours, so they differ by dash and marker."""
        self.series = series
        self.used_cycle = bool(look)
        if "color" not in self.chosen:
            self.set_neutral_color(ax, series)
        if series == 0:
            return
        if not self.degree_styles.linestyles:
            self.set_defaults({"linestyle": series_style(ax, series)["linestyle"]})
        if "marker" not in look and "data" in self.auto_markers:
            self.markers_of("data").set_defaults({"marker": series_marker(series)})

    def join_table(self, look: Look) -> None:
        """Look like a column of a 2-D y that has this entry of the property cycle."""
        if self.series:  # Undo `set_apart`.
            self.set_defaults({"linestyle": mpl.rcParams["lines.linestyle"]})
            if "data" in self.auto_markers:
                marker = default_style("data", marker_settings())["marker"]
                self.markers_of("data").set_defaults({"marker": marker})
        self.in_table = True
        self.series = None
        self.neutral_shade = None
        self.degree_styles = DegreeStyles()
        self.follow_cycle(look)

        if "legend_keys" not in self.chosen:
            self.legend_keys = False
        self.auto_markers = {kind: s for kind, s in self.auto_markers.items() if kind == "data"}
        knots = self.made_markers.get("knots")
        if knots is not None and knots.auto and not knots.chosen:
            knots.set_defaults({"visible": False})


def next_series(ax: Axes) -> int:
    """The number of the next curve that is coloured by degree."""
    earlier = (line.series for line in _latest_first(ax) if line.series is not None)
    return next(earlier, -1) + 1


def form_table(ax: Axes, newcomers: Iterable[SeriesLine] = ()) -> bool:
    """Restyle the curves that have default colours, if they and the `newcomers` make a table."""

    def candidates() -> Iterator[SeriesLine]:
        yield from newcomers
        yield from (
            line for line in _latest_first(ax) if line.in_table or line.has_default_colors()
        )

    if not _have_enough_different_data(candidates()):
        return False

    # All that came before a member of the table have joined it already.
    joining = list(itertools.takewhile(lambda line: not line.in_table, candidates()))[::-1]
    if steps := sum(line.used_cycle for line in joining):
        rewind_cycle(ax, steps)
    looks = next_in_cycle(ax, len(joining), fixed={})
    with restyling(ax, [line for line in joining if line.axes is not None]):
        for line, look in zip(joining, looks, strict=True):
            line.join_table(look)
    return True


def _have_enough_different_data(lines: Iterator[SeriesLine]) -> bool:
    first = list(itertools.islice(lines, _FEWEST_IN_A_TABLE))
    if len(first) < _FEWEST_IN_A_TABLE:
        return False
    different = set()
    for line in itertools.chain(first, lines):
        different.add(line.line_data.fingerprint)
        if len(different) == _FEWEST_IN_A_TABLE:
            return True
    return False


def _latest_first(ax: Axes) -> Iterator[SeriesLine]:
    return (artist for artist in reversed(ax.get_children()) if isinstance(artist, SeriesLine))
