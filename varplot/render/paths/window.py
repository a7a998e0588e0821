"""Find which ranges of a curve's coordinates (u, v) fall in a box on the screen."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.projections.polar import PolarAxes
from matplotlib.transforms import Bbox, BboxBase, Transform

from varplot.core.arrays import Floats, finite_range
from varplot.render.coordinates import AxisTransform, Coordinates

Range = tuple[float, float]
_EVERYTHING = (-math.inf, math.inf)


def affine_matrix(transform: Transform, coords: Coordinates, ax: Axes | None) -> Floats | None:
    """Return the 2 × 3 matrix that maps (u, v, 1) to the screen; None if the map is not affine.

    The map is affine on a log axis too, if the curve is built on logarithms. Pass the Axes as `ax`
    if `transform` is its ``transData``, and None otherwise.
    """
    bases: list[float | None] = [None, None]
    if not transform.is_affine:
        if ax is None or ax.name != "rectilinear":
            return None
        if not {ax.get_xscale(), ax.get_yscale()} <= {"linear", "log"}:
            return None
        bases = [getattr(axis.get_transform(), "base", None) for axis in (ax.xaxis, ax.yaxis)]

    # First find the factors and offsets that map u and v to x and y after the axes' scales (linear
    # or log) have been applied.
    if coords.swapped:
        horizontal, vertical = coords.v, coords.u
    else:
        horizontal, vertical = coords.u, coords.v
    across = _after_scale(horizontal, bases[0])
    up = _after_scale(vertical, bases[1])
    if across is None or up is None:
        return None
    x_factor, x_offset = across
    y_factor, y_offset = up

    # Then compose those factors and offsets with the affine part of the transform.
    rows = []
    for by_x, by_y, offset in transform.get_affine().get_matrix()[:2].tolist():
        factors = [by_x * x_factor, by_y * y_factor]
        if coords.swapped:
            factors.reverse()
        rows.append([*factors, by_x * x_offset + by_y * y_offset + offset])
    return np.array(rows)


def _after_scale(to_axis: AxisTransform, base: float | None) -> tuple[float, float] | None:
    """Return the factor and offset equivalent to `to_axis` followed by the axis' scale.

    `base` is the base of a log scale, or None for a linear scale. Returns None if the combined map
    is not affine.
    """
    if to_axis.anchors is not None or to_axis.log != (base is not None):
        return None
    if base is None:
        return to_axis.scale, to_axis.offset
    if to_axis.offset:
        return None
    return math.log(10, base), math.log(to_axis.scale, base)


def upright_window(matrix: Floats, swapped: bool, box: BboxBase) -> tuple[Range, Range] | None:
    """Return the ranges of u and v that the box shows; None if the matrix rotates or shears."""
    rows = matrix.tolist()
    sides = box.get_points().T.tolist()
    if swapped:
        rows = rows[::-1]
        sides = sides[::-1]
    (u_factor, u_shear, u_offset), (v_shear, v_factor, v_offset) = rows
    if u_shear or v_shear or not (u_factor and v_factor):
        return None
    u0, u1 = sorted([(side - u_offset) / u_factor for side in sides[0]])
    v0, v1 = sorted([(side - v_offset) / v_factor for side in sides[1]])
    return (u0, u1), (v0, v1)


def window_by_inverse(
    transform: Transform, coords: Coordinates, boxes: Sequence[BboxBase], ax: Axes | None
) -> tuple[BboxBase, Range, Range]:
    """Find the ranges of u and v in view by inverting the transform.

    Returns a box on the screen, and the two ranges within it. The box is ``boxes[0]``, except that
    a side where the transform has no inverse is taken from a later, smaller box. A range that
    cannot be found is infinite.
    """
    box = boxes[0]
    x = _EVERYTHING
    y = _EVERYTHING
    if transform.is_separable:
        box, corners = _reachable(transform, boxes)
        x, y = map(_span, corners.T)
    elif transform.is_affine:
        x, y = map(_span, invert(transform, box.corners()).T)
    elif isinstance(ax, PolarAxes):
        y = _span(np.append(invert(transform, box.corners())[:, 1], ax.get_rorigin()))
    u, v = (y, x) if coords.swapped else (x, y)
    u0, u1 = coords.u.inverse(np.array(u))
    v0, v1 = coords.v.inverse(np.array(v))
    return box, (u0, u1), (v0, v1)


def apply(transform: Transform, points: Floats) -> Floats:
    """Transform the points, with NaN where the transform masks its result."""
    if transform.is_affine and points.ndim == 2:  # transform_affine takes half the time.
        return np.asarray(transform.transform_affine(points))
    with np.errstate(all="ignore"):
        return np.asarray(np.ma.filled(transform.transform(points), np.nan))


def invert(transform: Transform, points: Floats) -> Floats:
    """Map points from the screen to data coordinates; NaN if the transform has no inverse."""
    try:
        return apply(transform.inverted(), points)
    except (np.linalg.LinAlgError, NotImplementedError):
        return np.full(points.shape, np.nan)


def unscaled(axis: Axis, scaled: Floats) -> Floats:
    """Apply the inverse of an Axis' scale to an array of any shape."""
    inverse = axis.get_transform().inverted()
    return apply(inverse, scaled.ravel()).reshape(scaled.shape)


def _span(values: Floats) -> Range:
    if np.isnan(values).any():
        return _EVERYTHING
    return finite_range(values)


def _reachable(transform: Transform, boxes: Sequence[BboxBase]) -> tuple[BboxBase, Floats]:
    """Return the largest box that the transform can invert, and its corners in data coordinates.

    A scale such as the square root has no inverse in the margin beyond its axis. So begin with the
    last and smallest of `boxes`. Move each side out to a larger box if the inverse exists there.
    """
    data = invert(transform, boxes[0].get_points())
    if transform.is_affine or (abs(apply(transform, data) - boxes[0].get_points()) < 1).all():
        return boxes[0], data
    screen = np.array(boxes[-1].get_points())
    data = invert(transform, screen)
    for box in boxes[-2::-1]:
        for side in np.ndindex(2, 2):
            trial = screen.copy()
            trial[side] = box.get_points()[side]
            corners = invert(transform, trial)
            if abs(apply(transform, corners)[side] - trial[side]) < 1:
                screen = trial
                data = corners
    return Bbox(screen), data
