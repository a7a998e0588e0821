"""What is on screen, and how finely to draw it."""

from collections.abc import Sequence
from typing import NamedTuple, cast

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure, SubFigure
from matplotlib.projections.polar import PolarAxes
from matplotlib.transforms import Bbox, BboxBase, Transform, TransformedPath

from varplot.core.arrays import Floats
from varplot.render.coordinates import Coordinates
from varplot.render.paths.window import (
    Range,
    affine_matrix,
    apply,
    invert,
    upright_window,
    window_by_inverse,
)

# Vector files get zoomed into, so their precision is set in points. Pieces are merged within
# columns of the first width, so a merged group spans under 0.1 pt even with its overhang. The
# tolerance is how far the drawn path may be from the true curve.
_COLUMN_POINTS = 0.075
_TOLERANCE_POINTS = 0.015
# The least and the greatest width, in pixels, of the columns within which narrow pieces are merged.
# The least applies only to raster images, which gain nothing from narrower columns.
_COLUMN_PIXELS = (0.4, 0.5)
_TOLERANCE_PIXELS = 0.08
# A Bézier is cut at a turn whose radius is under this many points or pixels, whichever unit is
# larger. Otherwise Agg may draw a turn of radius r about 0.005 / r pixels too short.
_SHARP = 0.05
# Curves are drawn this many points beyond the clip box, so that the caps, halos and shadows of
# their cut ends stay hidden.
_MARGIN = 12


class View(NamedTuple):
    """The map from a curve's coordinates (u, v) to the screen, and the screen area to draw in.

    - `point` is the size of a typographic point. Like `column` and `tolerance`, it is in display
      units.
    - `box` is the part of the screen to draw in. `u_range` and `v_range` are the ranges of u and v
      that can fall in it. A range that cannot be determined is infinite.
    - `matrix` maps (u, v, 1) to the screen. It is None unless that whole map is affine.
    - `upright` means that u and v each change only one screen coordinate.
    - `projected` means that the transform, such as a map's, must be given whole paths in data
      coordinates.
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
    projected: bool

    @classmethod
    def of(
        cls,
        artist: Artist,
        coords: Coordinates,
        boxes: Sequence[BboxBase],
        point: float,
        raster: bool,
        transform: Transform | None = None,
    ) -> "View":
        """Return the `View` for drawing the artist within ``boxes[0]``, in display coordinates.

        An axis' scale may have no inverse at a side of that box. That side is then taken from one
        of the later `boxes`, which are smaller.
        """
        transform = transform or artist.get_transform()
        ax = artist.axes if isinstance(artist.axes, Axes) else None
        if ax is not None and transform is ax.transData:
            data_axes = ax
        else:
            data_axes = None
        if transform.is_affine:  # A composite transform would multiply its matrices at every use.
            transform = transform.get_affine()
        matrix = affine_matrix(transform, coords, data_axes)
        box = boxes[0]
        if matrix is None:
            ranges = None
        else:
            ranges = upright_window(matrix, coords.swapped, box)
        upright = ranges is not None or transform.is_separable
        if ranges is None:
            box, u_range, v_range = window_by_inverse(transform, coords, boxes, data_axes)
        else:
            u_range, v_range = ranges
        projected = not (upright or transform.is_affine or isinstance(ax, PolarAxes))
        canvas = _figure_of(artist).bbox
        return cls(
            transform=transform,
            coords=coords,
            canvas=canvas,
            point=point,
            raster=raster,
            box=box,
            u_range=u_range,
            v_range=v_range,
            matrix=matrix,
            upright=upright,
            projected=projected,
        )

    @classmethod
    def drawn_by(
        cls,
        renderer: RendererBase | None,
        artist: Artist,
        coords: Coordinates,
        width: float,
        transform: Transform | None = None,
    ) -> "View":
        """Return a `View` of the artist's clip box, with a margin for a line `width` points wide.

        Without a renderer, the view is that of a raster image at the figure's dpi.
        """
        if renderer is None:
            point = _figure_of(artist).dpi / 72
        else:
            point = point_of(renderer)
        raster = renderer is None or is_raster(renderer)
        visible = clipped_to(artist)
        outer = padded(visible, (_MARGIN + width) * point)
        inner = visible if artist.axes is None else artist.axes.bbox
        return cls.of(artist, coords, [outer, inner], point, raster, transform)

    @property
    def key(self) -> tuple[bytes, float, bool] | None:
        """A cache key for unclipped Béziers in this view; None unless the view is affine."""
        if self.matrix is None:
            return None
        return (self.matrix.tobytes(), self.point, self.raster)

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
    def sharp_radius(self) -> float:
        return _SHARP * max(self.point, 1)

    @property
    def along(self) -> int:
        """The screen coordinate along which the curve's argument runs: 0 for x, 1 for y."""
        return int(self.coords.swapped)

    def to_screen(self, u: Floats, v: Floats) -> Floats:
        """Map the curve's (u, v) to display coordinates, in an array of shape (..., 2)."""
        if self.matrix is None:
            points = self.coords.to_data(u, v)
            return apply(self.transform, points.reshape(-1, 2)).reshape(points.shape)
        points = np.empty((*np.shape(u), 2))
        for at, (by_u, by_v, offset) in enumerate(self.matrix.tolist()):
            # A term whose factor is zero is left out, since its u or v may be NaN or infinite.
            if by_u and by_v:
                points[..., at] = u * by_u + v * by_v + offset
            elif by_u:
                points[..., at] = u * by_u + offset
            else:
                points[..., at] = v * by_v + offset
        return points

    def window(self, breaks: Floats) -> Range:
        """Return the range of u that is in view and between the first and the last break."""
        return max(self.u_range[0], breaks[0]), min(self.u_range[1], breaks[-1])

    def edges(self, breaks: Floats, column: float | None = None) -> Floats:
        """Return ascending values of u that cut the view into columns of equal width on the screen.

        They cover only the range of `breaks`. `column` is the width in display units, and defaults
        to half a pixel or less.
        """
        start, stop = self.window(breaks)
        column = column or self.column
        if not start < stop:
            return np.empty(0)
        if self.upright:
            # Take even steps along the middle of the box, and map them back to u.
            steps = np.arange(self.box.min[self.along], self.box.max[self.along], column)
            screen = np.tile(self.box.get_points().mean(axis=0), (steps.size, 1))
            screen[:, self.along] = steps
            inner = self.coords.u.inverse(invert(self.transform, screen)[:, self.along])
        else:
            count = (stop - start) * self._speed(start, stop) / column
            if not count < breaks.size:
                # There would be more columns than pieces, so make each piece its own column.
                return breaks
            inner = np.linspace(start, stop, int(count) + 2)
        return np.unique(np.concatenate([[start, stop], inner[(inner > start) & (inner < stop)]]))

    def _speed(self, start: float, stop: float) -> float:
        """Estimate the greatest speed of a visible point, in display units per unit of u.

        On polar or rotated axes, this decides how finely the range of u is divided.
        """
        v = self.coords.v.inverse(invert(self.transform, self.box.corners())[:, 1 - self.along])
        u = np.full(v.size, stop)
        step = (stop - start) * 1e-9
        moved = self.to_screen(u, v) - self.to_screen(u - step, v)
        return float(np.hypot(*moved.T).max() / step)


def point_of(renderer: RendererBase) -> float:
    """Return the size of a typographic point in the renderer's display units."""
    return float(np.asarray(renderer.points_to_pixels(1.0)))


def is_raster(renderer: RendererBase) -> bool:
    """Whether the renderer draws pixels. That includes rasterised artists in a vector file."""
    return hasattr(renderer, "buffer_rgba")


def clipped_to(artist: Artist) -> BboxBase:
    """Return a box, in display coordinates, around both the artist's Axes and its clip region."""
    ax = artist.axes
    box = artist.get_clip_box()
    path = artist.get_clip_path()
    if not artist.get_clip_on() or ax is None or (box is None and path is None):
        return _figure_of(artist).figure.bbox
    if box is ax.bbox:
        return box
    if box is None:
        box = Bbox.null()
        box.update_from_path(cast(TransformedPath, path).get_fully_transformed_path())
        if not np.isfinite(box.get_points()).all():  # A map has no outline until it is drawn.
            return ax.bbox
    (x0, y0), (x1, y1) = box.get_points().tolist()
    (left, bottom), (right, top) = ax.bbox.get_points().tolist()
    beyond_sides = max(left - min(x0, x1), max(x0, x1) - right)
    beyond_top_or_bottom = max(bottom - min(y0, y1), max(y0, y1) - top)
    if max(beyond_sides, beyond_top_or_bottom) < 1:
        return ax.bbox
    on_canvas = Bbox.intersection(box, _figure_of(artist).figure.bbox)
    return Bbox.union([ax.bbox, on_canvas or ax.bbox])


def padded(box: BboxBase, margin: float) -> Bbox:
    """Return the box grown by `margin` on each side; three times faster than ``Bbox.padded``."""
    (x0, y0), (x1, y1) = box.get_points().tolist()
    return Bbox([[x0 - margin, y0 - margin], [x1 + margin, y1 + margin]])


def _figure_of(artist: Artist) -> Figure | SubFigure:
    assert artist.figure is not None, "only an artist in a figure has a view"
    return artist.figure
