"""Stroking paths with the properties of a Line2D."""

from typing import Any, NamedTuple

from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform

from varplot.render.style.strokes import Stroke


class Pen(NamedTuple):
    """A colour, and a dash pattern in points."""

    color: tuple[float, float, float, float]
    offset: float
    dashes: tuple[float, ...]

    @classmethod
    def of(cls, line: Line2D) -> "Pen":
        """Read the pen from a line. Dashes have no getter, so a copy is drawn and watched."""
        color = to_rgba(line.get_color(), line.get_alpha())
        if not line.is_dashed():
            return cls(color, 0, ())
        copy, probe = Line2D([0, 1], [0, 1]), _Probe()
        copy.update_from(line)
        copy.set(transform=IdentityTransform(), path_effects=[], marker="none", visible=True)
        copy.set_gapcolor(None)
        copy.draw(probe)
        offset, dashes = probe.dashes
        return cls(color, offset or 0, () if dashes is None else tuple(dashes))

    @property
    def period(self) -> float:
        return sum(self.dashes) * (1 + len(self.dashes) % 2)


def paint(
    renderer: RendererBase, line: Line2D, pens: dict[int, Pen], strokes: list[Stroke]
) -> None:
    """Draw the strokes, through the line's path effects if it has any."""
    jobs = [(stroke, pens[stroke.pen]) for stroke in strokes]
    gap_color = line.get_gapcolor()
    if gap_color is not None:
        color = to_rgba(gap_color, line.get_alpha())
        jobs[:0] = [
            (stroke, Pen(color, pen.offset + pen.dashes[-1], pen.dashes[-1:] + pen.dashes[:-1]))
            for stroke, pen in jobs
            if pen.dashes
        ]
    effects: Any = line.get_path_effects()
    for effect in effects or [None]:
        layer, layers = 0, 1
        while layer < layers:
            for stroke, pen in jobs:
                context = _context(renderer, line, stroke, pen)
                if effect is None:
                    renderer.draw_path(context, stroke.path, IdentityTransform())
                else:
                    one_layer = _OneLayer(renderer, layer)
                    effect.draw_path(one_layer, context, stroke.path, IdentityTransform(), None)
                    layers = max(layers, one_layer.seen)
                context.restore()
            layer += 1


def _context(renderer: RendererBase, line: Line2D, stroke: Stroke, pen: Pen) -> GraphicsContextBase:
    context = renderer.new_gc()
    source: Any = line
    if line.get_clip_on():
        context.set_clip_rectangle(line.get_clip_box())
        context.set_clip_path(source.get_clip_path())
    context.set_url(line.get_url())
    context.set_antialiased(line.get_antialiased())
    context.set_linewidth(line.get_linewidth())
    context.set_foreground(pen.color, isRGBA=True)
    context.set_snap(bool(line.get_snap()))
    context.set_sketch_params(*line.get_sketch_params() or ())
    if pen.dashes:
        context.set_dashes((pen.offset + stroke.phase) % pen.period, list(pen.dashes))
        context.set_joinstyle(line.get_dash_joinstyle())
        context.set_capstyle(line.get_dash_capstyle())
        return context
    context.set_joinstyle(line.get_solid_joinstyle())
    # A round cap hides the seam between two colours and adds nothing outside the line. Where the
    # line is translucent an overlap would show instead, so there the ends just meet.
    if pen.color[3] < 1 and stroke.meets:
        context.set_capstyle("butt")
    else:
        context.set_capstyle("round" if stroke.inner else line.get_solid_capstyle())
    return context


class _Probe(RendererBase):
    dashes: tuple[float, Any] = (0, None)

    def draw_path(self, gc: GraphicsContextBase, *args: Any, **kwargs: Any) -> None:
        self.dashes = gc.get_dashes()


class _OneLayer:
    """Lets through one of the paths that an effect draws.

    An effect such as withStroke draws a halo and then the line. All halos must go down first, or
    each would bite into the colour before it.
    """

    def __init__(self, renderer: RendererBase, wanted: int) -> None:
        self._renderer, self._wanted, self.seen = renderer, wanted, 0

    def __getattr__(self, name: str) -> Any:
        return getattr(self._renderer, name)

    def draw_path(self, gc: GraphicsContextBase, path: Path, *args: Any, **kwargs: Any) -> None:
        if self.seen == self._wanted:
            self._renderer.draw_path(gc, path, *args, **kwargs)
        self.seen += 1
