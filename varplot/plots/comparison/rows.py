"""Drawing the methods, the data and the truth onto each Axes of a comparison."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.typing import ColorType

from varplot.core.arrays import Floats
from varplot.core.curve_data import NO_JUMPS
from varplot.core.data.samples import Samples
from varplot.core.poly.piecewise import Piecewise
from varplot.plots.axis.formatting import add_piecewise, add_truth
from varplot.plots.fills.regions import where_above
from varplot.render.artists.adding import add_lines
from varplot.render.artists.area import Area, Edge
from varplot.render.artists.line import CurveLine
from varplot.render.artists.line_contents import LineData
from varplot.render.coordinates import Coordinates, Geometry
from varplot.render.style.background import faded, is_dark
from varplot.render.style.palette import neutral_color, series_style
from varplot.render.style.postscript import translucent_key

_OPACITY = 0.25
_MOST_DOTS = 60


Entry = tuple[Artist, str]


@dataclass(frozen=True)
class Row:
    """One quantity of every method, and of the truth if that is known; `points` get a dot each.

    `colors` are the user's, if there are any. A `label` that `names_a_method` is the user's text.
    """

    curves: dict[str, Piecewise]
    coords: Coordinates
    colors: Sequence[ColorType]
    truth: Piecewise | None = None
    label: str = ""
    names_a_method: bool = False
    zero_line: bool = False
    points: dict[str, Samples] = field(default_factory=dict)
    jumps: Floats = field(default_factory=lambda: NO_JUMPS)


def draw_row(ax: Axes, row: Row, focus: str | None) -> list[Entry]:
    """Draw all methods, or `focus` with the others faint behind; return the legend's entries."""
    entries: list[Entry] = []
    if row.zero_line:
        ax.axhline(0, color=faded(neutral_color(ax), 0.5, ax), linewidth=0.5, zorder=1.7)
    faint = {
        "color": "0.35" if is_dark(ax) else "0.78",
        "linewidth": 0.5 * mpl.rcParams["lines.linewidth"],
        "linestyle": "-",
        "zorder": 1.9,
    }
    # The solid first line lies lowest, so that dashed ones show where they coincide.
    for index, (label, pieces) in enumerate(row.curves.items()):
        if focus not in (None, label):
            add_piecewise(ax, pieces, row.coords, row.jumps, **faint)
            continue
        style = series_style(ax, index, row.colors)
        line = add_piecewise(ax, pieces, row.coords, row.jumps, label=label, **style)
        entries.append((line, label))
        if label in row.points and pieces.size <= _MOST_DOTS:
            dots = row.coords.to_data(row.points[label].x, row.points[label].y)
            size = 0.9 * mpl.rcParams["lines.markersize"]
            ax.plot(*dots.T, ".", color=style["color"], markersize=size)
    if row.truth is not None:
        entries.append((add_truth(ax, row.truth, row.coords), "truth"))
    return entries


def draw_values(
    ax: Axes,
    row: Row,
    focus: str | None,
    data: LineData,
    y_range: tuple[float, float],
    shaded: list[str],
) -> list[Entry]:
    """`draw_row`, with the data and with the overshoot of the `shaded` methods."""
    entries = draw_row(ax, row, focus)
    line = CurveLine(color=neutral_color(ax), linestyle="none", zorder=2.5, label="data")
    line.show(data)
    line.markers_of("data").set_visible(True)
    add_lines(ax, [line])
    ax.autoscale_view()
    if line.markers_as_shown("data").shown().size:
        entries.append((line, "data"))

    colors = set()
    for index, (label, pieces) in enumerate(row.curves.items()):
        if label in shaded:
            color = series_style(ax, index, row.colors)["color"]
            colors.add(to_rgba(color))
            if focus in (None, label):
                shade_beyond(ax, pieces, row.coords, y_range, color)
    if shaded:
        # One key stands for all the shading, so it takes a colour only if that is the only one.
        key_color: ColorType
        if row.colors and len(colors) == 1:
            key_color = colors.pop()
        else:
            key_color = neutral_color(ax)
        entries.append((translucent_key(key_color, _OPACITY, ax), "overshoot"))
    return entries


def shade_beyond(
    ax: Axes, pieces: Piecewise, coords: Coordinates, y_range: tuple[float, float], color: ColorType
) -> None:
    """Fill between the curve and each end of the range that it passes."""
    for value, outward in zip(y_range, (-1, 1), strict=True):
        level = Piecewise.constant(value, pieces.breaks[0], pieces.breaks[-1])
        if outward > 0:
            starts, stops = where_above(pieces, level)
        else:
            starts, stops = where_above(level, pieces)
        if starts.size:
            shade = Area(facecolor=color, alpha=_OPACITY, linewidth=0, zorder=1.5)
            shade.is_blended_in_eps = True
            curve = Geometry(pieces.over(starts, stops), coords=coords)
            limit = Geometry(level.over(starts, stops), coords=coords)
            shade.show((Edge(curve, starts), Edge(limit, starts)))
            ax.add_collection(shade, autolim=False)
