"""Markers for the data and the knots, shown while they can be told apart."""

from typing import Any

import numpy as np
from matplotlib.artist import allow_rasterization
from matplotlib.backend_bases import MouseEvent, RendererBase
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from varplot.core.arrays import Floats, Ints, finite_range
from varplot.render.shared_data_line import Points, SharedDataLine
from varplot.render.view import View

# So few always show, however they crowd; so many along the view's x never do.
_FEW, _MANY = 12, 50_000
# Beyond this, the path that sets limits and steers the legend keeps only the extremes.
_LONGEST_PATH = 2_000


class Markers(SharedDataLine):
    """Markers at rising x.

    With `auto`, they hide while they crowd, or while their `companion` does; the `lone` points,
    which no curve passes, stay. `key` names them in a legend until they get a label of their own.
    """

    def __init__(self, key: str, auto: bool, companion: "Markers | None" = None) -> None:
        self._points: Points = (np.empty(0), np.empty(0))
        self._lone: Ints = np.empty(0, dtype=int)
        self._sorted = True
        super().__init__([], [], linestyle="none", label="_nolegend_")
        self.key: str | None = key
        self.auto, self.companion = auto, companion

    def set_points(self, x: Floats, y: Floats, lone: Ints | None = None) -> None:
        """Mark these points, sharing the arrays."""
        self._points, self._sorted = (x, y), True
        self._lone = np.empty(0, dtype=int) if lone is None else lone
        self.stale = True

    def points(self) -> Points:
        return self._points

    def replace_data(self, x: Any, y: Any) -> None:
        converter = Line2D(x, y)
        converter.axes = self.axes
        self.set_points(*np.asarray(converter.get_xydata()).T)
        self._sorted = False

    def set_label(self, s: object) -> None:
        super().set_label(s)
        self.key = None

    def outline(self) -> Path:
        x, y = self._points
        if not self.get_visible():
            return Path(np.empty((0, 2)))
        index = _extreme_points(x, y) if x.size > _LONGEST_PATH else np.arange(x.size)
        return Path(np.column_stack([x[index], y[index]]))

    def get_window_extent(self, renderer: RendererBase | None = None) -> Bbox:
        return self.placed_stand_in(*np.asarray(self.get_path().vertices).T).get_window_extent()

    def contains(self, mouseevent: MouseEvent) -> tuple[bool, dict[Any, Any]]:
        index = self.shown()
        x, y = self._points
        hit, details = self.placed_stand_in(x[index], y[index]).contains(mouseevent)
        return hit, {"ind": index[details["ind"]]} if hit else {}

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        index = self.shown()
        if index.size:
            x, y = self._points
            self.draw_stand_in(renderer, x[index], y[index], gid=self.get_gid())
        self.stale = False

    def shown(self) -> Ints:
        """Indices of the points to draw in the present view."""
        if not self.get_visible() or self.axes is None:
            return np.empty(0, dtype=int)
        if self.get_markevery() is not None or self.get_linestyle() != "None":
            return np.arange(self._points[0].size)
        view = self._view()
        index = self._inside(view, self.auto)
        if index is None or (
            self.auto and self.companion and self.companion._inside(view, True) is None
        ):
            return self._lone
        if self._points[0].size <= _FEW or not self.get_clip_on():
            return np.flatnonzero(~np.isnan(self._points[1]))
        return index

    def _view(self) -> View:
        assert self.axes is not None
        self.axes.get_xlim()  # Settles a pending autoscale, which the transform alone would miss.
        frame, point = self.axes.bbox, self.point_size
        boxes = [frame.padded(self.get_markersize() * point), frame]
        return View.of(self.get_transform(), boxes, point, raster=True)

    def _along(self, view: View) -> slice:
        x = self._points[0]
        if not self._sorted:
            return slice(0, x.size)
        return slice(
            np.searchsorted(x, view.x_range[0]), np.searchsorted(x, view.x_range[1], "right")
        )

    def _inside(self, view: View, unless_crowded: bool) -> Ints | None:
        (x, y), along = self._points, self._along(view)
        if unless_crowded and along.stop - along.start > _MANY:
            return None
        screen = view.to_screen(x[along], y[along])
        inside = ((screen >= view.box.min) & (screen <= view.box.max)).all(axis=1)
        if unless_crowded and self._crowded(screen[inside], view):
            return None
        return np.flatnonzero(inside) + int(along.start)

    def _crowded(self, screen: Floats, view: View) -> bool:
        if len(screen) <= _FEW:
            return False
        size = self.get_markersize() * self.point_size
        room = view.box.width * (1 if view.transform.is_separable else np.pi)
        clear = np.hypot(*np.diff(screen, axis=0).T) >= 0.9 * size
        return bool(len(screen) * size > 2 * room or clear.mean() < 1 / 3)


def _extreme_points(x: Floats, y: Floats) -> Ints:
    """The points that decide the limits, on a linear axis or a logarithmic one."""
    low, high = finite_range(y)
    if np.isnan(low):
        return np.empty(0, dtype=int)
    present = ~np.isnan(y)
    masks = [y == low, y == high, present, present & (x > 0)]
    if low <= 0 < high:
        # Read as unsigned integers, positive floats keep their order and come before all others.
        least_positive = (y.view(np.uint64) - np.uint64(1)).min() + np.uint64(1)
        masks.append(y == least_positive.view(np.float64))
    return np.array([x.size - 1 - present[::-1].argmax(), *(mask.argmax() for mask in masks)])
