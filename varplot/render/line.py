"""The artist that draws a piecewise polynomial, deciding what to draw from the view."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.artist import allow_rasterization
from matplotlib.backend_bases import MouseEvent, RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from varplot.core.piecewise import Piecewise
from varplot.render.outline import outline
from varplot.render.palette import DegreeStyles
from varplot.render.paths import strokes
from varplot.render.pen import Pen, paint
from varplot.render.shared_data_line import Points, SharedDataLine, has_marker
from varplot.render.trace import trace
from varplot.render.view import View

# Points drawn beyond the clip box, so that caps, halos and shadows of a cut end stay unseen.
_MARGIN = 12


class CurveLine(SharedDataLine):
    """A Line2D whose geometry is a `Piecewise`.

    Its owner may set `on_data`, to rebuild the curve when Line2D's data setters are called, and
    `on_units`, to do so when an Axis changes its units.
    """

    on_data: Callable[[Any, Any], None] | None = None
    on_units: Callable[[], None] | None = None

    def __init__(self, **kwargs: Any) -> None:
        self.degree_styles = DegreeStyles()
        self.set_pieces(Piecewise.empty())
        super().__init__([], [], **kwargs)

    def set_pieces(self, pieces: Piecewise, data: Points | None = None) -> None:
        """Draw `pieces`, and report `data` as the line's data."""
        self.pieces = pieces
        self._data = data or (pieces.breaks[:-1], pieces.coefficients[0])
        self._view: View | None = None
        self._outline: Path | None = None
        if hasattr(self, "stale_callback"):
            self.stale = True

    def points(self) -> Points:
        return self._data

    def replace_data(self, x: Any, y: Any) -> None:
        if self.on_data is not None:
            self.on_data(x, y)

    def recache_always(self) -> None:
        if self.on_units is not None:
            self.on_units()

    def set_color(self, color: Any) -> None:
        """Draw the whole curve in one colour."""
        super().set_color(color)
        self.degree_styles.colored = False

    def set_drawstyle(self, drawstyle: Any) -> None:
        if drawstyle not in (None, "default"):
            raise ValueError(f"drawstyle = {drawstyle!r} makes no sense for a smooth curve")
        super().set_drawstyle(drawstyle)

    def degree_line(self, degree: int) -> Line2D:
        """A plain line that looks as this one does where it has that degree."""
        return self.stand_in(marker="none", **self.degree_styles.of(degree))

    def outline(self) -> Path:
        if self._outline is None:
            self._outline = Path(outline(self.pieces, self._view))
        return self._outline

    def get_bbox(self) -> Bbox:
        box = Bbox.null()
        box.update_from_path(self.get_path())
        return box

    def get_window_extent(self, renderer: RendererBase | None = None) -> Bbox:
        box = Bbox([[0, 0], [0, 0]])
        with np.errstate(all="ignore"):
            box.update_from_data_xy(self.get_transform().transform(self.get_path().vertices), True)
        return box

    def contains(self, mouseevent: MouseEvent) -> tuple[bool, dict[Any, Any]]:
        """Whether the event is on the curve; ``ind`` holds the nearest data point's index."""
        if self.figure is None or mouseevent.canvas is not self.figure.canvas:
            return False, {}
        mouse = np.array([mouseevent.x, mouseevent.y], dtype=float)
        radius = self.get_pickradius() * self.point_size
        near = Bbox(np.array([mouse, mouse]))
        boxes = [near.padded(radius + 1), near.padded(0.5)]
        view = View.of(self.get_transform(), boxes, self.point_size, raster=True)
        chords = trace(self.pieces, view, chords_only=True).controls
        start, along = chords[:, 0] - mouse, chords[:, 3] - chords[:, 0]
        share = -(start * along).sum(axis=1) / np.maximum((along * along).sum(axis=1), 1e-30)
        nearest = start + np.clip(share, 0, 1)[:, None] * along
        if not (np.hypot(*nearest.T) <= radius).any():
            return False, {}
        x = self.get_transform().inverted().transform(mouse)[0]
        return True, {"ind": np.array([np.abs(self.get_xdata() - x).argmin()])}

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        if not self.get_visible():
            return
        renderer.open_group("line2d", self.get_gid())
        if self.pieces.size and self.get_linestyle() != "None" and self.get_linewidth() > 0:
            self._draw_curve(renderer)
        if has_marker(self):
            self.draw_stand_in(renderer, *self.points(), linestyle="none")
        renderer.close_group("line2d")
        self.stale = False

    def _draw_curve(self, renderer: RendererBase) -> None:
        canvas = self.figure.bbox
        point = float(np.asarray(renderer.points_to_pixels(1.0)))
        frame = canvas if self.axes is None else self.axes.bbox
        visible = frame if self.get_clip_on() else self.figure.figure.bbox
        boxes = [visible.padded((_MARGIN + self.get_linewidth()) * point), frame]
        view = View.of(self.get_transform(), boxes, point, isinstance(renderer, RendererAgg))
        # The outline follows the view, for a legend that is placed after this draw.
        if self._view is None or self._view.x_range != view.x_range:
            self._view, self._outline = view, None
        traced = trace(self.pieces, view)
        pen_of = traced.degrees if self.degree_styles.active else np.ones_like(traced.degrees)
        lines = {int(degree): self.degree_line(degree) for degree in np.unique(pen_of)}
        pens = {degree: Pen.of(line) for degree, line in lines.items()}
        periods = {degree: pen.period for degree, pen in pens.items()}
        cut = strokes(traced, pen_of, periods, point=point, tolerance=view.tolerance, canvas=canvas)
        paint(renderer, self, pens, [s for s in cut if lines[s.pen].get_linestyle() != "None"])
