"""The markers of a line that has a path effect, drawn as they would be without one.

Under any effect, matplotlib hands over the markers one at a time, as plain paths. They would then
lose their alignment to pixels, and a vector file would store each in full.
"""

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform
from matplotlib.typing import ColorType

from varplot.core.arrays import Floats
from varplot.render.artists.line_base import is_none
from varplot.render.paths.window import apply
from varplot.render.style.pen import IDENTITY


class MarkerBatch:
    """Draws all markers of a line in one call, when matplotlib hands over the first of them.

    The later ones are then skipped. They are recognised by their graphics context, which matplotlib
    shares among a line's markers. A marker that is half filled comes as two paths.
    """

    def __init__(self, line: Line2D, stroke: Path, affine: Transform) -> None:
        self._line = line
        transform = line.get_transform()
        if transform.is_affine or transform.is_separable:
            places = apply(affine, np.asarray(stroke.vertices))
        else:
            # A transform such as a polar one may add vertices to the line's path, so place the
            # markers from the line's data instead.
            places = apply(transform, np.asarray(line.get_xydata()))
        self._places: Floats = places[np.isfinite(places).all(axis=1)]
        self._context: GraphicsContextBase | None = None
        self._drawn: list[Path] = []

    @classmethod
    def after(cls, line: Line2D, stroke: Path, affine: Transform) -> "MarkerBatch | None":
        """Return a `MarkerBatch` for the line's markers. `stroke` is the line's own path.

        Returns None unless the line has a marker at every point.
        """
        has_markers = not is_none(line.get_marker()) and line.get_markersize() > 0
        if not has_markers or line.get_markevery() is not None:
            return None
        batch = cls(line, stroke, affine)
        return batch if len(batch._places) else None

    def draw(
        self,
        renderer: RendererBase,
        gc: GraphicsContextBase,
        path: Path,
        affine: Transform,
        face: ColorType | None,
    ) -> bool:
        """Return whether `path` is one of the line's markers. If it is the first, draw them all."""
        if self._context not in (None, gc):
            return False
        if any(path is drawn for drawn in self._drawn):
            return True
        if _style_with(path, self._line) is None:
            return False
        self._context = gc
        self._drawn.append(path)
        _draw_at(renderer, gc, path, affine, self._places, face)
        return True


def draw_if_marker(
    line: Line2D,
    renderer: RendererBase,
    gc: GraphicsContextBase,
    path: Path,
    affine: Transform,
    face: ColorType | None,
) -> bool:
    """Draw `path` as a marker if it has the line's marker shape. Return whether it was drawn.

    This is used for a legend's handle, and for a line with `markevery`.
    """
    style = _style_with(path, line)
    if style is None:
        return False
    centre = affine.transform(style.get_transform().inverted().transform([(0, 0)]))
    _draw_at(renderer, gc, path, affine, centre, face)
    return True


def _style_with(path: Path, line: Line2D) -> MarkerStyle | None:
    """Return the line's `MarkerStyle` if `path` is that marker or one of its halves, else None."""
    style = MarkerStyle(line.get_marker(), line.get_fillstyle())
    halves = [half for half in (style.get_path(), style.get_alt_path()) if half is not None]
    matches = len(path) and any(np.array_equal(half.vertices, path.vertices) for half in halves)
    return style if matches else None


def _draw_at(
    renderer: RendererBase,
    gc: GraphicsContextBase,
    path: Path,
    affine: Transform,
    places: Floats,
    face: ColorType | None,
) -> None:
    """Draw the marker `path` at all the `places`. `affine` maps it to the first of them."""
    shape = Affine2D(affine.get_matrix().copy()).translate(*-places[0])
    renderer.draw_markers(gc, path, shape, Path(places), IDENTITY, face)
