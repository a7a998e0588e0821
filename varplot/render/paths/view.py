"""What is on screen: the window in working coordinates, and how finely to draw it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.transforms import Bbox, BboxBase, Transform

from varplot.core.arrays import Floats, finite_range
from varplot.render.coordinates import Coordinates

# Vector output is enlarged by its readers, so its limits are in points. A column and the quarter
# it may borrow from the next stay under 0.1 pt.
_COLUMN_POINTS = 0.075
_TOLERANCE_POINTS = 0.015
# In pixels: a raster gains nothing from finer columns, and no output may have coarser ones.
_COLUMN_PIXELS = (0.4, 0.5)
_TOLERANCE_PIXELS = 0.08
# Points drawn beyond the clip box, so that caps, halos and shadows of a cut end stay unseen.
_MARGIN = 12

Range = tuple[float, float]


@dataclass(frozen=True, eq=False)
class View:
    """The way from working coordinates to the screen, and the display box worth drawing in.

    `point`, `column` and `tolerance` are in display units. The ranges are the working coordinates
    that can fall in the box, infinite where the transform does not tell. If the whole way is
    affine, `matrix` is its top two rows. `upright` means that u and v each move along one side.
    A `projected` view, such as a map's, must be given whole paths in data coordinates.
    """

    transform: Transform
    coords: Coordinates
    canvas: BboxBase
    point: float
    raster: bool
    box: BboxBase
    u_range: Range
    v_range: Range
    matrix: Floats | None
    upright: bool
    projected: bool = False

    @classmethod
    def of(
        cls,
        artist: Any,
        coords: Coordinates,
        boxes: Sequence[BboxBase],
        point: float,
        raster: bool,
        transform: Transform | None = None,
    ) -> "View":
        """View the first box, or a later, smaller one on a side where the scale does not reach."""
        transform, box, axes = transform or artist.get_transform(), boxes[0], artist.axes
        view = partial(cls, transform, coords, artist.figure.bbox, point, raster)
        own = axes is not None and transform is axes.transData
        matrix = _matrix(transform, coords, axes if own else None)
        if matrix is not None:
            (a, b, x0), (c, d, y0) = matrix.tolist()
            if coords.swapped:
                a, b, c, d, x0, y0 = c, d, a, b, y0, x0
            if a and d and not (b or c):
                sides = box.get_points().T.tolist()[:: -1 if coords.swapped else 1]
                u0, u1 = sorted((side - x0) / a for side in sides[0])
                v0, v1 = sorted((side - y0) / d for side in sides[1])
                return view(box, (u0, u1), (v0, v1), matrix, upright=True)
        ranges = [(-np.inf, np.inf)] * 2
        if transform.is_separable:
            box, corners = _reachable(transform, boxes)
            ranges = [_span(values) for values in corners.T]
        elif transform.is_affine:
            ranges = [_span(values) for values in _invert(transform, box.corners()).T]
        elif own and axes.name == "polar":
            ranges[1] = _span(
                np.append(_invert(transform, box.corners())[:, 1], axes.get_rorigin())
            )
        u, v = ranges[:: -1 if coords.swapped else 1]
        (u0, u1), (v0, v1) = coords.u.inverse(np.array(u)), coords.v.inverse(np.array(v))
        upright = transform.is_separable
        polar = axes is not None and axes.name == "polar"
        projected = not (upright or transform.is_affine or polar)
        return view(box, (u0, u1), (v0, v1), matrix, upright, projected)

    @classmethod
    def drawn_by(
        cls,
        renderer: RendererBase | None,
        artist: Any,
        coords: Coordinates,
        width: float,
        transform: Transform | None = None,
    ) -> "View":
        """All of an artist that can be seen, if it is stroked `width` points wide.

        Without a renderer, the view is that of the figure's own pixels.
        """
        point = artist.figure.dpi / 72 if renderer is None else point_of(renderer)
        raster = renderer is None or isinstance(renderer, RendererAgg)
        inner = artist.figure.bbox if artist.axes is None else artist.axes.bbox
        visible = inner if artist.get_clip_on() else artist.figure.figure.bbox
        margin = (_MARGIN + width) * point
        outer = Bbox(visible.get_points() + np.array([[-margin], [margin]]))
        return cls.of(artist, coords, [outer, inner], point, raster, transform)

    @property
    def key(self) -> tuple[Any, ...] | None:
        """All that a trace depends on, for reusing one; None unless the view is affine."""
        if self.matrix is None:
            return None
        boxes = self.box.get_points().tobytes(), self.canvas.get_points().tobytes()
        return self.matrix.tobytes(), *boxes, self.point, self.raster

    @property
    def column(self) -> float:
        column = min(_COLUMN_POINTS * self.point, _COLUMN_PIXELS[1])
        return max(column, _COLUMN_PIXELS[0]) if self.raster else column

    @property
    def tolerance(self) -> float:
        if self.raster:
            return _TOLERANCE_PIXELS
        return min(_TOLERANCE_POINTS * self.point, _TOLERANCE_PIXELS)

    @property
    def along(self) -> int:
        """The screen coordinate that u moves, in an upright view."""
        return int(self.coords.swapped)

    def to_screen(self, u: Floats, v: Floats) -> Floats:
        """Display coordinates, in a last axis of length 2."""
        if self.matrix is None:
            points = self.coords.to_data(u, v)
            return _apply(self.transform, points.reshape(-1, 2)).reshape(points.shape)
        points = np.empty((*np.shape(u), 2))
        for at, (by_u, by_v, offset) in enumerate(self.matrix.tolist()):
            moved = u * by_u + v * by_v if by_u and by_v else u * by_u if by_u else v * by_v
            points[..., at] = moved + offset
        return points

    def window(self, breaks: Floats) -> Range:
        """The range of u that is both in view and among `breaks`."""
        return max(self.u_range[0], breaks[0]), min(self.u_range[1], breaks[-1])

    def edges(self, breaks: Floats, column: float | None = None) -> Floats:
        """Rising u that cut the visible part of `breaks` into columns."""
        (start, stop), column = self.window(breaks), column or self.column
        if not start < stop:
            return np.empty(0)
        if self.upright:
            steps = np.arange(self.box.min[self.along], self.box.max[self.along], column)
            screen = np.tile(self.box.get_points().mean(axis=0), (steps.size, 1))
            screen[:, self.along] = steps
            inner = self.coords.u.inverse(_invert(self.transform, screen)[:, self.along])
        else:
            count = (stop - start) * self._speed(start, stop) / column
            if not count < breaks.size:
                return breaks  # Pieces are wider than columns, so each stands alone.
            inner = np.linspace(start, stop, int(count) + 2)
        return np.unique(np.concatenate([[start, stop], inner[(inner > start) & (inner < stop)]]))

    def _speed(self, start: float, stop: float) -> float:
        """The most that a unit of u moves a visible point, where columns are not upright."""
        v = self.coords.v.inverse(_invert(self.transform, self.box.corners())[:, 1 - self.along])
        u, step = np.full(v.size, stop), (stop - start) * 1e-9
        moved = self.to_screen(u, v) - self.to_screen(u - step, v)
        return float(np.hypot(*moved.T).max() / step)


def point_of(renderer: RendererBase) -> float:
    """A point, in the renderer's display units."""
    return float(np.asarray(renderer.points_to_pixels(1.0)))


def _matrix(transform: Transform, coords: Coordinates, axes: Any) -> Floats | None:
    """The map from (u, v, 1) to the screen, if every scale of `axes` undoes its `AxisTransform`."""
    bases: list[float | None] = [None, None]
    if not transform.is_affine:
        if axes is None or axes.name != "rectilinear":
            return None
        for at, axis in enumerate((axes.xaxis, axes.yaxis)):
            if axis.get_scale() not in ("linear", "log"):
                return None
            bases[at] = getattr(axis.get_transform(), "base", None)
    inner = np.zeros((3, 3))
    inner[2, 2] = 1
    for working, axis_transform in enumerate((coords.u, coords.v)):
        at = 1 - working if coords.swapped else working
        base = bases[at]
        if (
            axis_transform.table is not None
            or axis_transform.log != (base is not None)
            or (base and axis_transform.offset)
        ):
            return None
        if base is None:
            inner[at, working], inner[at, 2] = axis_transform.scale, axis_transform.offset
        else:
            inner[at, working], inner[at, 2] = (
                math.log(10, base),
                math.log(axis_transform.scale, base),
            )
    return np.asarray(transform.get_affine().get_matrix()[:2] @ inner)


def _apply(transform: Transform, points: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return np.asarray(np.ma.filled(transform.transform(points), np.nan))


def _invert(transform: Transform, points: Floats) -> Floats:
    try:
        return _apply(transform.inverted(), points)
    except (np.linalg.LinAlgError, NotImplementedError):
        return np.full(points.shape, np.nan)


def _span(values: Floats) -> Range:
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
