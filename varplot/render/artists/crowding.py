"""Whether segments, knots and data points can be told apart in a view."""

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.transforms import Transform

from varplot.core.arrays import Floats, Ints
from varplot.render.artists.marker_positions import Points
from varplot.render.coordinates import Coordinates, Geometry
from varplot.render.paths.view import View, clipped_to, padded
from varplot.render.paths.window import apply

# So few markers always show, and twice as many segments are always coloured.
FEW = 12
# In points: narrower segments read as speckle rather than as colours.
NARROW = 2.0
_SHARES = np.linspace(0, 1, 33)[1::2]
_SAMPLED = 256
# So many markers in view are a crowd, whatever their size. So few are not worth sifting first.
_MANY, _NOT_SIFTED = 50_000, 2_000


def segments_are_narrow(geometry: Geometry, view: View) -> bool:
    """Whether, over most of the curve, the segments are too short to show their colours."""
    knots = geometry.knots
    if knots.size <= 2 * FEW:
        return False
    if geometry.u is None and view.upright:
        start, stop = view.window(knots)
        if not start < stop:
            return False
        if view.matrix is None:
            positions = view.edges(knots, view.box.size[view.along] / _SAMPLED)
        else:
            positions = start + _SHARES * (stop - start)
        index = knots[1:-1].searchsorted(positions)
        starts, stops = geometry.v.domain
        if starts.size > 1:  # A gap is no segment.
            index = index[positions <= stops[starts.searchsorted(positions, "right") - 1]]
        if not index.size or index[-1] - index[0] < 2 * FEW:
            return False
        if view.matrix is not None:
            lengths = (knots[1:][index] - knots[index]) * abs(view.matrix[view.along, 0])
        else:
            ends = knots[np.array([index, index + 1])]
            middle = np.full_like(ends, np.mean(np.clip(view.v_range, -300, 1e300)))
            screen = view.to_screen(ends, middle)[..., view.along]
            lengths = np.abs(screen[1] - screen[0])
    else:
        index = np.arange(0, knots.size - 1, knots.size // _SAMPLED + 1)
        screen = view.to_screen(*geometry.at(knots[np.array([index, index + 1])]))
        lengths = np.hypot(*(screen[1] - screen[0]).T)
        lengths = lengths[~np.isnan(lengths)]
    return bool(2 * np.count_nonzero(lengths < NARROW * view.point) > lengths.size)


def points_in_view(
    line: Line2D, transform: Transform, points: Points, width: float, room: float | None
) -> Ints | None:
    """The points at which markers `width` across can be seen; None if they lack their `room`."""
    visible, near = clipped_to(line), None
    if points.x.size > _NOT_SIFTED:
        view = View.of(line, Coordinates(), [padded(visible, width), visible], 1.0, raster=True)
        near = _within_ranges(points, view, np.inf if room is None else _MANY)
        if near is None:
            return None
    places = points.at(slice(None) if near is None else near)
    x, y = apply(transform, places).T
    (left, bottom), (right, top) = visible.get_points().tolist()
    across, up = (
        (x >= left - width) & (x <= right + width),
        (y >= bottom - width) & (y <= top + width),
    )
    inside = (across & up).nonzero()[0]
    advancing = points.rising if transform.is_separable else None
    if room is not None and _markers_crowd(x[inside], y[inside], room * width, advancing):
        return None
    return inside if near is None else np.asarray(near[inside])


def _within_ranges(points: Points, view: View, most: float) -> Ints | None:
    """The points that may be in view, unless they are more than `most`."""
    if points.rising is None:
        (left, right), (bottom, top), x, y = view.u_range, view.v_range, points.x, points.y
        near = np.flatnonzero((x >= left) & (x <= right) & (y >= bottom) & (y <= top))
        return None if near.size > most else near
    values, (low, high) = ((points.x, view.u_range), (points.y, view.v_range))[points.rising]
    start, stop = values.searchsorted(low), values.searchsorted(high, "right")
    return None if stop - start > most else np.arange(start, stop)


def _markers_crowd(x: Floats, y: Floats, size: float, along: int | None) -> bool:
    """Whether markers `size` across, in order along the curve, would run into one another.

    `along` is the screen coordinate in which they advance, if there is one.
    """
    if x.size <= FEW:
        return False
    steps = np.hypot(x[1:] - x[:-1], y[1:] - y[:-1])
    touching = np.count_nonzero(steps < size) / steps.size
    if along is None:
        return bool(touching > 1 / 4)
    # A few close pairs among uneven data are no crowd; the same pairs among dense data begin one.
    spacing = abs(y[-1] - y[0] if along else x[-1] - x[0]) / steps.size
    return bool(touching > 1 / 2 or spacing < size * (1 if touching else 1 / 2))
