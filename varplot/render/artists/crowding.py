"""Whether segments, knots and data points can be told apart in a view."""

import numpy as np

from varplot.core.arrays import Floats
from varplot.render.coordinates import Geometry
from varplot.render.paths.view import View

# So few markers always show, and twice as many segments are always coloured.
FEW = 12
# In points: narrower segments read as speckle rather than as colours.
NARROW = 2.0
_SHARES = np.linspace(0, 1, 33)[1::2]
_SAMPLED = 256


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


def markers_crowd(screen: Floats, size: float, along: int | None) -> bool:
    """Whether markers `size` across, in order along the curve, would run into one another.

    `along` is the screen coordinate in which they advance, if there is one.
    """
    if len(screen) <= FEW:
        return False
    steps = screen[1:] - screen[:-1]
    touching = np.count_nonzero(np.hypot(*steps.T) < size) / len(steps)
    if along is None:
        return bool(touching > 1 / 4)
    # A few close pairs among uneven data are no crowd; the same pairs among dense data begin one.
    spacing = abs(screen[-1, along] - screen[0, along]) / len(steps)
    return bool(touching > 1 / 2 or spacing < size * (1 if touching else 1 / 2))
