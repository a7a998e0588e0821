"""A curve's own entry in a legend: a plain Line2D that shows the curve's colours side by side."""

import weakref
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.colors import to_rgb, to_rgba
from matplotlib.legend import Legend
from matplotlib.legend_handler import HandlerBase
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.patheffects import AbstractPathEffect, Normal
from matplotlib.transforms import Bbox, Transform
from matplotlib.typing import ColorType

from varplot.render.paths.view import point_of
from varplot.render.smoothing.markers import draw_if_marker

_MATPLOTLIBS_HANDLER = Legend.get_default_handler_map()[Line2D]


class SideBySide(AbstractPathEffect):
    """A path effect that draws a legend's line in several colours, side by side.

    It stops doing so if the line is given a new colour.
    """

    def __init__(self, line: Line2D, colors: Sequence[ColorType]) -> None:
        super().__init__()
        self._line = line
        self._colors = colors
        self._user_effects: list[Any] = list(line.get_path_effects() or ())

    def draw_path(
        self,
        renderer: RendererBase,
        gc: GraphicsContextBase,
        tpath: Path,
        affine: Transform,
        rgbFace: ColorType | None = None,
    ) -> None:
        if not self._user_effects and draw_if_marker(
            self._line, renderer, gc, tpath, affine, rgbFace
        ):
            return
        x, y = affine.transform(tpath.vertices).T
        is_level = len(tpath) > 1 and np.ptp(y) == 0 and tpath.codes is None
        if not is_level or to_rgb(gc.get_rgb()) != to_rgb(self._line.get_color()):
            self._draw_plainly(renderer, gc, tpath, affine, rgbFace)
            return

        # Draw the whole line once in each colour, clipped to that colour's stretch. The dash
        # pattern then continues from one colour to the next.
        reach = 2 * gc.get_linewidth() * point_of(renderer)
        edges = np.linspace(x[0], x[-1], len(self._colors) + 1)
        edges[[0, -1]] += -reach, reach  # Extend both ends, so as not to clip the line's caps.
        alpha = to_rgba(gc.get_rgb())[3]
        for color, start, stop in zip(self._colors, edges, edges[1:], strict=False):
            share = renderer.new_gc()
            share.copy_properties(gc)
            share.set_foreground(to_rgba(color, alpha if alpha < 1 else None))
            share.set_clip_rectangle(
                Bbox.from_extents(start, y[0] - 3 * reach, stop, y[0] + 3 * reach)
            )
            self._draw_plainly(renderer, share, tpath, affine, None)
            share.restore()

    def _draw_plainly(self, *how: Any) -> None:
        """Draw in one colour, with the user's path effects. `how` are `draw_path`'s arguments."""
        for effect in self._user_effects or [Normal()]:
            effect.draw_path(*how)


class CurveHandler(HandlerBase):
    """Makes the legend handle of a curve or a `Key`, by calling the legend's Line2D handler.

    If that handler is matplotlib's default, it is passed the plain line from `legend_line`, which
    looks like the curve. A handler that the user registered is passed the curve itself.
    """

    def __init__(self) -> None:
        super().__init__()
        # Maps each legend handle to the curve, degree or marker label that it stands for. The knot
        # editor needs to know that, and a legend does not record it.
        self.subjects: weakref.WeakKeyDictionary[Artist, object] = weakref.WeakKeyDictionary()

    def legend_artist(self, legend: Legend, orig_handle: Any, *args: Any) -> Artist:
        handler, line = _handler_and_line(legend, orig_handle)
        handle: Artist = handler.legend_artist(legend, line, *args)
        if handle is not None:
            self.subjects[handle] = orig_handle.legend_subject()
        return handle

    def create_artists(self, legend: Legend, orig_handle: Any, *args: Any) -> Sequence[Artist]:
        """Make the handle's artists. matplotlib calls this for a curve inside a tuple handle.

        The result of `plot` is such a tuple.
        """
        handler, line = _handler_and_line(legend, orig_handle)
        artists: Sequence[Artist] = handler.create_artists(legend, line, *args)
        if artists:
            self.subjects[artists[0]] = orig_handle.legend_subject()
        return artists


def _handler_and_line(legend: Legend, orig_handle: Any) -> tuple[Any, Line2D]:
    handler = legend.get_legend_handler_map().get(Line2D, _MATPLOTLIBS_HANDLER)
    if handler is _MATPLOTLIBS_HANDLER:
        return handler, orig_handle.legend_line()
    return handler, orig_handle


HANDLER = CurveHandler()
