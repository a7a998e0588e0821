"""What is on screen: the window in data coordinates, and how finely to draw it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.transforms import Bbox, BboxBase, Transform

from varplot.core.arrays import Floats, finite_range

# Vector output is enlarged by its readers, so its limits are in points. A column and the quarter
# it may borrow from the next stay under 0.1 pt.
_COLUMN_POINTS = 0.075
_TOLERANCE_POINTS = 0.015
# In pixels: a raster gains nothing from finer columns, and no output may have coarser ones.
_COLUMN_PIXELS = (0.4, 0.5)
_TOLERANCE_PIXELS = 0.08


@dataclass(frozen=True)
class View:
    """A transform and the display box worth drawing in.

    `column` and `tolerance` are in display units. The ranges are the data coordinates that can
    fall in the box, infinite where the transform does not tell.
    """

    transform: Transform
    box: BboxBase
    column: float
    tolerance: float
    x_range: tuple[float, float]
    y_range: tuple[float, float]

    @classmethod
    def of(
        cls, transform: Transform, boxes: Sequence[BboxBase], point: float, raster: bool
    ) -> "View":
        """View the first box, or a later, smaller one on a side where the scale does not reach.

        `point` is the size of a point in display units.
        """
        column = min(_COLUMN_POINTS * point, _COLUMN_PIXELS[1])
        tolerance = min(_TOLERANCE_POINTS * point, _TOLERANCE_PIXELS)
        if raster:
            column, tolerance = max(column, _COLUMN_PIXELS[0]), _TOLERANCE_PIXELS
        x_range = y_range = (-np.inf, np.inf)
        box = boxes[0]
        if transform.is_separable:
            box, corners = _reachable(transform, boxes)
            x_range, y_range = _span(corners[:, 0]), _span(corners[:, 1])
        elif transform.is_affine:
            corners = _invert(transform, box.corners())
            x_range, y_range = _span(corners[:, 0]), _span(corners[:, 1])
        return cls(transform, box, column, tolerance, x_range, y_range)

    def to_screen(self, x: Floats, y: Floats) -> Floats:
        """Display coordinates, in a last axis of length 2."""
        points = np.stack([x, y], axis=-1)
        return _apply(self.transform, points.reshape(-1, 2)).reshape(points.shape)

    def edges(self, breaks: Floats) -> Floats:
        """Rising x that cut the visible part of `breaks` into columns."""
        start, stop = max(self.x_range[0], breaks[0]), min(self.x_range[1], breaks[-1])
        if not start < stop:
            return np.empty(0)
        if self.transform.is_separable:
            screen = np.arange(self.box.x0, self.box.x1, self.column)
            middle = np.full_like(screen, (self.box.y0 + self.box.y1) / 2)
            inner = _invert(self.transform, np.column_stack([screen, middle]))[:, 0]
        else:
            count = (stop - start) * self._speed(stop - start) / self.column
            if not count < breaks.size:
                return breaks  # Pieces are wider than columns, so each stands alone.
            inner = np.linspace(start, stop, int(count) + 2)
        return np.unique(np.concatenate([[start, stop], inner[(inner > start) & (inner < stop)]]))

    def _speed(self, span: float) -> float:
        """The most that a unit of x moves a visible point, where columns are not upright."""
        x, y = _invert(self.transform, self.box.corners()).T
        step = span * 1e-9
        moved = self.to_screen(x + step, y) - self.to_screen(x, y)
        return float(np.hypot(*moved.T).max() / step)


def _apply(transform: Transform, points: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return np.asarray(np.ma.filled(transform.transform(points), np.nan))


def _invert(transform: Transform, points: Floats) -> Floats:
    try:
        return _apply(transform.inverted(), points)
    except (np.linalg.LinAlgError, NotImplementedError):
        return np.full(points.shape, np.nan)


def _span(values: Floats) -> tuple[float, float]:
    return (-np.inf, np.inf) if np.isnan(values).any() else finite_range(values)


def _reachable(transform: Transform, boxes: Sequence[BboxBase]) -> tuple[BboxBase, Floats]:
    """The largest box whose sides the scales can produce, and its corners in data coordinates.

    A scale such as the square root has no inverse in the margin beyond its axis.
    """
    data = _invert(transform, boxes[0].get_points())
    if transform.is_affine or (abs(_apply(transform, data) - boxes[0].get_points()) < 1).all():
        return boxes[0], data
    screen = np.array(boxes[-1].get_points())
    data = _invert(transform, screen)
    for box in boxes[-2::-1]:
        for side in np.ndindex(2, 2):
            trial = screen.copy()
            trial[side] = box.get_points()[side]
            corners = _invert(transform, trial)
            if abs(_apply(transform, corners)[side] - trial[side]) < 1:
                screen, data = trial, corners
    return Bbox(screen), data
