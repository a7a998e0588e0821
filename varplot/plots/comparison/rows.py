"""Drawing the methods, the data and the truth onto each Axes of a comparison."""

from dataclasses import dataclass, field
from typing import NamedTuple

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.typing import ColorType

from varplot.core.arrays import Floats
from varplot.core.curve_data import NO_JUMPS, CurveData
from varplot.core.data.samples import Samples
from varplot.core.poly.hermite import polyline
from varplot.core.poly.piecewise import Piecewise
from varplot.plots.axis.formatting import add_piecewise, add_truth
from varplot.plots.comparison.styles import Style, Styles, apply_style
from varplot.plots.fills.regions import where_above
from varplot.render.artists.adding import add_lines
from varplot.render.artists.area import Area, Edge
from varplot.render.artists.line import CurveLine
from varplot.render.artists.line_contents import LineData
from varplot.render.coordinates import Coordinates, Geometry
from varplot.render.style.background import faded, is_dark
from varplot.render.style.palette import neutral_color
from varplot.render.style.postscript import translucent_key

_OPACITY = 0.25
_MOST_DOTS = 60


Entry = tuple[Artist, str]


class Drawn(NamedTuple):
    """What was drawn on one Axes: the legend's `entries`, and the `lines` under each label."""

    entries: list[Entry]
    lines: dict[str, list[Line2D]]

    def add(self, line: Line2D, label: str) -> None:
        """Add a legend entry for the line, and put the line in `lines` if its label is new."""
        self.entries.append((line, label))
        self.lines.setdefault(label, [line])


@dataclass(frozen=True)
class Row:
    """What one row of a comparison shows: a curve for each method, and the truth if it is known.

    `points` maps a method's label to points to mark with dots, such as its hold-out errors.
    `data_x` are the data's x in working coordinates; a style's markers are drawn at those x.
    `label` is the y label. `names_a_method` is True if the y label contains a method's label, which
    may need escaping.
    """

    curves: dict[str, Piecewise]
    coords: Coordinates
    styles: Styles
    data_x: Floats
    truth: Piecewise | None = None
    label: str = ""
    names_a_method: bool = False
    zero_line: bool = False
    points: dict[str, Samples] = field(default_factory=dict)
    jumps: Floats = field(default_factory=lambda: NO_JUMPS)


def draw_row(ax: Axes, row: Row, focus: str | None) -> Drawn:
    """Draw the row on one Axes. If `focus` is a method's label, the other methods are faint."""
    drawn = Drawn([], {})
    if row.zero_line:
        ax.axhline(0, color=faded(neutral_color(ax), 0.5, ax), linewidth=0.5, zorder=1.7)
    faint = {
        "color": "0.35" if is_dark(ax) else "0.78",
        "linewidth": 0.5 * mpl.rcParams["lines.linewidth"],
        "linestyle": "-",
        "zorder": 1.9,
    }
    # Draw the methods in order. By default the first is solid, so the dashed lines drawn over it
    # stay visible where the curves coincide.
    for label, style in row.styles.of_methods(ax).items():
        pieces = row.curves[label]
        if focus not in (None, label):
            add_piecewise(ax, pieces, row.coords, row.jumps, **faint)
            continue
        line = add_piecewise(ax, pieces, row.coords, row.jumps, label=label, color=style["color"])
        _style_curve(line, style, row.data_x)
        drawn.add(line, label)
        if label in row.points and pieces.size <= _MOST_DOTS and "marker" not in style:
            dots = row.coords.to_data(row.points[label].x, row.points[label].y)
            size = 0.9 * mpl.rcParams["lines.markersize"]
            look = {name: style[name] for name in ("color", "alpha", "visible") if name in style}
            drawn.lines[label] += ax.plot(*dots.T, ".", markersize=size, **look)
    if row.truth is not None:
        line = add_truth(ax, row.truth, row.coords)
        _style_curve(line, row.styles.of_other("truth"), row.data_x)
        drawn.add(line, "truth")
    return drawn


def _style_curve(line: CurveLine, style: Style, data_x: Floats) -> None:
    """Apply the style to the line, and position its markers on the curve at each of `data_x`.

    The positions are set even if the style has no marker, since the user may add one later.
    """
    geometry = line.line_data.geometry
    line.markers_of("data").set_data(*geometry.coords.to_data(data_x, geometry.v(data_x)).T)
    apply_style(line, style)


def draw_values(ax: Axes, row: Row, focus: str | None, data: CurveData, shaded: list[str]) -> Drawn:
    """Draw the top row: the curves, the data points, and the overshoot of the `shaded` methods."""
    drawn = draw_row(ax, row, focus)
    line = _add_data(ax, data, row.coords, row.styles.of_other("data"))
    drawn.lines.setdefault("data", [line])
    if line.is_stroked() or line.markers_as_shown("data").shown().size:
        drawn.entries.append((line, "data"))

    styles = row.styles.of_methods(ax)
    for label in shaded:
        if focus in (None, label):
            y_range = data.drawn_points.y_range
            shade_beyond(ax, row.curves[label], row.coords, y_range, styles[label]["color"])
    if shaded:
        # One legend entry stands for all the shading. It is neutral, unless all the shading has
        # one colour that the user chose.
        colors = {to_rgba(styles[label]["color"]) for label in shaded}
        is_chosen = row.styles.colors or "color" in row.styles.given(shaded[0])
        key_color: ColorType
        if is_chosen and len(colors) == 1:
            key_color = colors.pop()
        else:
            key_color = neutral_color(ax)
        drawn.entries.append((translucent_key(key_color, _OPACITY, ax), "overshoot"))
    return drawn


def _add_data(ax: Axes, data: CurveData, coords: Coordinates, style: Style) -> CurveLine:
    """Draw the data points, joined by straight lines if `style` has a line style."""
    line = CurveLine(color=neutral_color(ax), linestyle="none", zorder=2.5, label="data")
    line.markers_of("data").set_visible(True)
    # Let the markers hide automatically only if the user's style did not ask for a marker.
    line.markers_of("data").auto = "marker" not in style
    apply_style(line, style)
    chords = polyline(data.drawn_points) if line.is_stroked() else Piecewise.empty()
    line.show(LineData(Geometry(chords, coords=coords), built=data))
    add_lines(ax, [line])
    ax.autoscale_view()
    return line


def shade_beyond(
    ax: Axes, pieces: Piecewise, coords: Coordinates, y_range: tuple[float, float], color: ColorType
) -> None:
    """Shade the areas where the curve lies above or below `y_range`."""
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
