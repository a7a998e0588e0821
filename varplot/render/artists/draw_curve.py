"""Drawing a line's curve: in one colour, by degree, or by value."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_rgba

from varplot.render.coordinates import Geometry
from varplot.render.paths.color_levels import ColorLevels
from varplot.render.paths.trace import trace
from varplot.render.paths.view import View
from varplot.render.style.pen import Pen, line_context, paint, with_pens
from varplot.render.style.split_by_pen import Stroke, one_path

if TYPE_CHECKING:
    from varplot.render.artists.line import CurveLine


def draw_curve(line: "CurveLine", renderer: RendererBase, view: View) -> None:
    """Stroke all of the curve that the view shows."""
    gap_color = line.get_gapcolor()
    gap_color = None if gap_color is None else to_rgba(gap_color, line.get_alpha())
    context, effects = line_context(renderer, line), line.get_path_effects() or ()
    paint(renderer, context, _strokes(line, view), effects, gap_color)
    context.restore()


def _strokes(line: "CurveLine", view: View) -> list[tuple[Stroke, Pen]]:
    geometry, own = line.line_data.geometry, Pen.of(line)
    if line.color_values is not None and line.mappable is not None:
        levels = ColorLevels(line.color_values.geometry, line.color_values, line.mappable)
        traced = trace(levels.geometry, view, levels=levels)
        colors = levels.colors(line.get_alpha())
        pens = {int(i): own._replace(color=tuple(colors[i])) for i in np.unique(traced.pens)}
        return with_pens(traced, pens, view, exact_joins=levels.discrete or bool(own.dashes))
    styles, pens = line.present_styles(), {}
    if not styles.active:
        path = one_path(geometry, view, _following(line))
        if path is None:
            return with_pens(trace(geometry, view), {0: own}, view)
        return [(Stroke(path, 0), own)]
    traced = trace(geometry, view, _following(line), by_degree=True)
    for degree in np.unique(traced.pens).tolist():
        style = styles.of(degree)
        if "linestyle" not in style:
            color = style.get("color", line.get_color())
            pens[degree] = own._replace(color=to_rgba(color, line.get_alpha()))
        elif (look := line.degree_line(degree, styles)).get_linestyle() != "None":
            pens[degree] = Pen.of(look)
    return with_pens(traced, pens, view)


def _following(line: "CurveLine") -> Iterator[Geometry]:
    """The curves that the Axes will draw next, in the same view."""
    artists = [] if line.axes is None or line.get_animated() else line.axes.get_children()
    transform = line.get_transform()
    for other in artists[artists.index(line) + 1 :] if line in artists else ():
        if isinstance(other, type(line)):
            if other.get_transform() is not transform:
                return  # Looking further would take quadratic time if each line has its own.
            yield other.line_data.geometry
