"""The three artists of a plot, styled from the user's keywords."""

from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.colors import is_color_like
from matplotlib.lines import Line2D

from varplot.core.inputs import check_choice
from varplot.render.line import CurveLine
from varplot.render.markers import Markers
from varplot.render.palette import DegreeStyles, ink, is_dark
from varplot.render.pen import Pen
from varplot.render.shared_data_line import has_marker

# What a line and its markers have in common.
_SHARED = (
    "alpha",
    "animated",
    "antialiased",
    "clip_box",
    "clip_on",
    "clip_path",
    "in_layout",
    "rasterized",
    "transform",
    "url",
    "zorder",
)


def data_markers(key: str, auto: bool, **style: Any) -> Markers:
    """Markers for data points: rings, unless `style` or rcParams name a marker."""
    for name, value in style.items():
        # Line2D would notice only when it is drawn.
        if "color" in name and not is_color_like(value) and value != "auto":
            raise ValueError(f"{name} = {value!r} is not a colour")
    markers = Markers(key, auto)
    if "marker" not in style and not has_marker(markers):
        # A ring shows the curve passing by, and a knot pinned to the point.
        edge = 0.9 * (markers.get_markeredgewidth() or 1.0)
        size = 0.92 * markers.get_markersize()
        markers.set(marker="o", markersize=size, markerfacecolor="none", markeredgewidth=edge)
    markers.set(**style)
    return markers


class Styling:
    """Checks the keywords and builds the artists; `attach` then puts them on an Axes."""

    def __init__(
        self,
        keywords: dict[str, Any],
        *,
        by_degree: bool | None,
        degree_colors: Any,
        degree_linestyles: Any,
        show_data: bool | str,
        show_knots: bool | str,
        data_key: str,
    ) -> None:
        check_choice("by_degree", by_degree, (None, True, False))
        check_choice("show_data", show_data, ("auto", True, False))
        check_choice("show_knots", show_knots, ("auto", True, False))
        given = {k: v for k, v in normalize_kwargs(keywords, Line2D).items() if v is not None}
        self._scale = {name: given.pop(name, True) for name in ("scalex", "scaley")}
        self._given = given
        colored = "color" not in given if by_degree is None else bool(by_degree)
        self._degree_styles = DegreeStyles.checked(colored, degree_colors, degree_linestyles)

        marker_style = {k: v for k, v in given.items() if k.startswith(("mark", "fillstyle"))}
        line_style = {k: v for k, v in given.items() if k not in marker_style}
        line = CurveLine(marker="none", **line_style)
        # As with ax.plot, asking for a marker means seeing it at every point.
        auto = show_data == "auto" and "marker" not in given
        data = data_markers(data_key, auto, **marker_style)
        knots = Markers("knots", auto=show_knots == "auto", companion=data)
        knots.set(marker="D", markersize=0.55 * mpl.rcParams["lines.markersize"], markeredgewidth=0)
        for markers, show, name in ((data, show_data, "data"), (knots, show_knots, "knots")):
            markers.set(**{key: given[key] for key in _SHARED if key in given})
            markers.set_visible(bool(show) and line.get_visible())
            if "gid" in given:
                markers.set_gid(f"{given['gid']}-{name}")
        self.artists = (line, data, knots)

    def attach(self, ax: Axes) -> None:
        """Add the artists, take their colours from the Axes, and have it autoscale."""
        line, data, knots = self.artists
        styles = self._degree_styles
        if styles.colored:
            line.set_color(self._given.get("color", ink(ax)))
        else:
            self._follow_cycle(ax)
        styles.dark = is_dark(ax)
        line.degree_styles = styles
        data.set_color(line.get_color())
        knots.set_color(line.get_color())
        for artist in self.artists:
            ax.add_line(artist)
        if all(self._scale.values()):
            ax.autoscale(enable=None)  # type: ignore[arg-type]  # Lazy, as after ax.plot.
        else:
            ax.autoscale_view(**self._scale)

    def _follow_cycle(self, ax: Axes) -> None:
        """Take what ax.plot would from the cycle; an empty line is the public way to read it."""
        line, given = self.artists[0], self._given
        fixed = {name: given[name] for name in ("color", "linestyle", "linewidth") if name in given}
        (template,) = ax.plot([], [], scalex=False, scaley=False, **fixed)
        template.remove()
        line.set(color=template.get_color(), linewidth=template.get_linewidth())
        if "linestyle" not in given and "dashes" not in given:
            line.set_linestyle(_linestyle(template))


def _linestyle(line: Line2D) -> Any:
    """A line's style, even a custom dash pattern, which `get_linestyle` reports as "--"."""
    named = Line2D([], [], linestyle=line.get_linestyle(), linewidth=line.get_linewidth())
    if not line.is_dashed() or Pen.of(named).dashes == Pen.of(line).dashes:
        return line.get_linestyle()
    pen = Pen.of(line)
    scale = line.get_linewidth() if mpl.rcParams["lines.scale_dashes"] else 1
    return pen.offset / scale, tuple(length / scale for length in pen.dashes)
