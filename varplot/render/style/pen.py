"""Draw a curve's Béziers with one or more pens. A pen is a colour and a dash pattern."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, cast

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.patheffects import AbstractPathEffect
from matplotlib.transforms import IdentityTransform, TransformedPath
from matplotlib.typing import CapStyleType, JoinStyleType

from varplot.render.paths.beziers import Beziers
from varplot.render.paths.view import View
from varplot.render.style.split_by_pen import Stroke, since_break, strokes

RGBA = tuple[float, float, float, float]

IDENTITY = IdentityTransform()
# Where the colour changes within a dash, a short line is drawn underneath to hide the seam. It
# extends this many points to each side.
_UNDER_A_DASH = 0.3


class Pen(NamedTuple):
    """A colour, a dash pattern in points, and the shape of ends and corners."""

    color: RGBA
    offset: float
    dashes: tuple[float, ...]
    capstyle: CapStyleType
    joinstyle: JoinStyleType

    @classmethod
    def of(cls, line: Line2D) -> "Pen":
        """Return a line's colour, dashes, cap style and join style.

        Line2D has no getter for its dashes, so a copy of the line is drawn to record them.
        """
        color = to_rgba(line.get_color(), line.get_alpha())
        if not line.is_dashed():
            return cls(color, 0, (), line.get_solid_capstyle(), line.get_solid_joinstyle())
        copy = Line2D([0, 1], [0, 1])
        probe = _Probe()
        copy.update_from(line)
        copy.set(transform=IdentityTransform(), path_effects=[], marker="none", visible=True)
        copy.set_gapcolor(None)
        copy.draw(probe)
        return cls.of_context(probe.context)._replace(color=color)

    @classmethod
    def of_context(cls, context: GraphicsContextBase) -> "Pen":
        offset, dashes = context.get_dashes()
        if dashes is None:
            pattern = ()
        else:
            pattern = tuple(np.asarray(dashes).tolist())
        color = to_rgba(context.get_rgb())
        return cls(color, offset or 0, pattern, context.get_capstyle(), context.get_joinstyle())

    @property
    def period(self) -> float:
        """The length after which the dashes repeat. An odd number of lengths takes two passes."""
        return sum(self.dashes) * (1 + len(self.dashes) % 2)


def line_context(renderer: RendererBase, line: Line2D) -> GraphicsContextBase:
    """Return a graphics context with the line's properties, except its colour and dashes."""
    context = renderer.new_gc()
    if line.get_clip_on():
        context.set_clip_rectangle(line.get_clip_box())
        if (clip_path := line.get_clip_path()) is not None:
            context.set_clip_path(cast(TransformedPath, clip_path))
    context.set_url(line.get_url())
    context.set_antialiased(line.get_antialiased())
    context.set_linewidth(line.get_linewidth())
    context.set_snap(bool(line.get_snap()))
    context.set_sketch_params(*line.get_sketch_params() or ())
    return context


def with_pens(
    traced: Beziers, pens: Mapping[int, Pen], view: View, exact_joins: bool = False
) -> list[tuple[Stroke, Pen]]:
    """Split the Béziers into paths of one style, and pair each path with its `Pen`.

    `pens` maps each of ``traced.pen_numbers`` to a style. If its only key is 0, that style is used
    for everything. With `exact_joins`, a path ends flat where it meets another, so that its cap
    does not cover the next colour.
    """
    periods = {index: pen.period for index, pen in pens.items()}
    pen_numbers = None if list(pens) == [0] else traced.pen_numbers
    cut = strokes(traced, pen_numbers, periods, view)
    jobs = [(stroke, pens[stroke.pen_number]) for stroke in cut if stroke.pen_number in pens]
    if not exact_joins:
        return jobs

    exact_jobs = _under_joins(traced, pens, view)
    for stroke, pen in jobs:
        if stroke.meets:
            pen = pen._replace(capstyle="butt")
        exact_jobs.append((stroke._replace(inner=False), pen))
    return exact_jobs


def paint(
    renderer: RendererBase,
    shared: GraphicsContextBase,
    jobs: list[tuple[Stroke, Pen]],
    effects: Sequence[AbstractPathEffect],
    gap_color: RGBA | None = None,
) -> None:
    """Draw each path in `jobs` with its own colour and dashes, applying the path `effects`."""
    if gap_color is not None:
        jobs = [(stroke, _in_gaps(pen, gap_color)) for stroke, pen in jobs if pen.dashes] + jobs
    if not effects:
        for stroke, pen in jobs:
            context = _context(renderer, shared, stroke, pen)
            renderer.draw_path(context, stroke.path, IDENTITY)
            context.restore()
    for effect in effects:
        # An effect may draw several layers, such as a halo and then the line. Draw each layer for
        # all strokes before the next. The number of layers is known only after the first pass.
        layer = 0
        layer_count = 1
        while layer < layer_count:
            for stroke, pen in jobs:
                context = _context(renderer, shared, stroke, pen)
                one_layer = _OneLayer(renderer, layer)
                as_renderer = cast(RendererBase, one_layer)
                effect.draw_path(as_renderer, context, stroke.path, IdentityTransform(), None)
                context.restore()
                layer_count = max(layer_count, one_layer.seen)
            layer += 1


def _under_joins(traced: Beziers, pens: Mapping[int, Pen], view: View) -> list[tuple[Stroke, Pen]]:
    """Return short lines to draw under each change of colour, to hide the antialiasing seam."""
    apart = traced.breaks_off(view.tolerance)
    at = np.flatnonzero(~apart & (traced.pen_numbers != np.roll(traced.pen_numbers, 1)))
    if not at.size:
        return []
    pen = pens[int(traced.pen_numbers[0])]
    reach = view.tolerance
    if pen.dashes:  # Keep only the joins inside a dash; between dashes there is no seam to hide.
        reach = _UNDER_A_DASH * view.point
        distance = since_break(traced.lengths(), apart)[at] / view.point
        phase = (distance + pen.offset) % pen.period
        # Dashes and spaces alternate between these edges, so a position lies in a dash if an odd
        # number of edges come before it.
        edges = np.cumsum([0, *pen.dashes, *pen.dashes])
        before = edges.searchsorted(phase - _UNDER_A_DASH, "right")
        after = edges.searchsorted(phase + _UNDER_A_DASH, "right")
        at = at[(before == after) & (before % 2 == 1)]
    along = traced.start_tangents()[at] * reach
    joins = traced.starts[at]
    under = Beziers.chords(joins - along, joins + along, traced.pen_numbers[at], traced.places[at])
    cap: CapStyleType = "butt" if pen.dashes else "round"
    cut = strokes(under, under.pen_numbers, {}, view)
    opaque = [stroke for stroke in cut if pens[stroke.pen_number].color[3] == 1]
    return [
        (stroke, pens[stroke.pen_number]._replace(dashes=(), capstyle=cap)) for stroke in opaque
    ]


def _in_gaps(pen: Pen, color: RGBA) -> Pen:
    """Return a pen of this colour that draws exactly the spaces between the dashes of `pen`."""
    dashes = pen.dashes[-1:] + pen.dashes[:-1]
    return pen._replace(color=color, offset=pen.offset + pen.dashes[-1], dashes=dashes)


def _context(
    renderer: RendererBase, shared: GraphicsContextBase, stroke: Stroke, pen: Pen
) -> GraphicsContextBase:
    context = renderer.new_gc()
    context.copy_properties(shared)
    context.set_foreground(pen.color, isRGBA=True)
    context.set_joinstyle(pen.joinstyle)
    context.set_capstyle(pen.capstyle)
    if pen.dashes:
        context.set_dashes((pen.offset + stroke.phase) % pen.period, list(pen.dashes))
    # Where two colours meet, a round cap overlaps the next stretch and hides the seam. On a
    # translucent line the overlap would show, so use flat caps there.
    elif pen.color[3] < 1 and stroke.meets:
        context.set_capstyle("butt")
    elif stroke.inner:
        context.set_capstyle("round")
    return context


class _Probe(RendererBase):
    context = GraphicsContextBase()  # The default, for a line of zero width that is never drawn.

    def draw_path(self, gc: GraphicsContextBase, *args: object, **kwargs: object) -> None:
        self.context = gc


class _OneLayer:
    """A renderer wrapper that passes on only one of a path effect's `draw_path` calls.

    An effect such as withStroke draws a halo and then the line. The halos of all strokes must be
    drawn first, or each would cover the end of the previous stroke.
    """

    def __init__(self, renderer: RendererBase, wanted: int) -> None:
        self._renderer = renderer
        self._wanted = wanted
        self.seen = 0

    def __getattr__(self, name: str) -> Any:
        return getattr(self._renderer, name)

    def draw_path(self, gc: GraphicsContextBase, path: Path, *args: Any, **kwargs: Any) -> None:
        if self.seen == self._wanted:
            self._renderer.draw_path(gc, path, *args, **kwargs)
        self.seen += 1
