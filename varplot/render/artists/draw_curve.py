"""The paths and styles that draw a line's curve: in one colour, by degree, or by value."""

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.cm import ScalarMappable
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D

from varplot.render.artists.color_values import ColorValues
from varplot.render.artists.line_base import proxy_of
from varplot.render.coordinates import Geometry
from varplot.render.paths.color_levels import ColorLevels
from varplot.render.paths.short_curves import NEAR
from varplot.render.paths.trace import trace, trace_by_value
from varplot.render.paths.view import View
from varplot.render.style.palette import DegreeStyles
from varplot.render.style.pen import Pen, line_context, paint, with_pens
from varplot.render.style.split_by_pen import Stroke, one_path

Strokes = list[tuple[Stroke, Pen]]
# In a raster image, a solid line is drawn whole if it stays within this many view widths and
# heights of the view's centre. That is quicker than clipping it: it halves the time of the
# benchmark that zooms in on many curves.
_FAR = 100.0


def strokes_in_one_color(
    line: Line2D, geometry: Geometry, view: View, is_one_of_many: bool
) -> Strokes:
    """Return the strokes that draw the whole curve in the line's own colour and dash pattern."""
    pen = Pen.of(line)
    is_cheap_unseen = is_one_of_many and view.raster and not pen.dashes
    path = one_path(geometry, view, _FAR if is_cheap_unseen else NEAR)
    if path is None:
        return with_pens(trace(geometry, view), {0: pen}, view)
    return [(Stroke(path, 0), pen)]


def strokes_by_degree(
    line: Line2D, geometry: Geometry, styles: DegreeStyles, view: View
) -> Strokes:
    """Return the strokes that draw each segment in the colour and dash of its degree."""
    own = Pen.of(line)
    traced = trace(geometry, view, by_degree=True)
    pens = {}
    for degree in np.unique(traced.pen_numbers).tolist():
        style = styles.of(degree)
        if "linestyle" not in style:
            color = style.get("color", line.get_color())
            pens[degree] = own._replace(color=to_rgba(color, line.get_alpha()))
        elif (look := proxy_of(line, **style)).get_linestyle() != "None":
            pens[degree] = Pen.of(look)
    return with_pens(traced, pens, view)


def strokes_by_value(
    line: Line2D, values: ColorValues, mappable: ScalarMappable, view: View
) -> Strokes:
    """Return the strokes that draw each part of the curve in the colour of its value."""
    own = Pen.of(line)
    traced, levels = trace_by_value(ColorLevels.of(values.geometry, values, mappable), view)
    colors = levels.colors(line.get_alpha())
    pens = {
        level: own._replace(color=tuple(colors[level]))
        for level in np.unique(traced.pen_numbers).tolist()
    }
    return with_pens(traced, pens, view, exact_joins=levels.discrete or bool(own.dashes))


def paint_line(renderer: RendererBase, line: Line2D, strokes: Strokes) -> None:
    """Draw the strokes with the line's width, clipping, gap colour and path effects."""
    gap_color = line.get_gapcolor()
    if gap_color is not None:
        gap_color = to_rgba(gap_color, line.get_alpha())
    context = line_context(renderer, line)
    paint(renderer, context, strokes, line.get_path_effects() or (), gap_color)
    context.restore()
