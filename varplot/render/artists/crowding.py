"""Whether segments, knots and data points can be told apart in a view.

A legend is made before the figure is laid out, and must list just what is drawn afterwards. So all
lengths here are measured as if the Axes had matplotlib's default margins, which no layout changes.
"""

from functools import cache, cached_property

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubplotParams
from matplotlib.lines import Line2D
from matplotlib.transforms import Transform

from varplot.core.arrays import Floats, Ints
from varplot.render.artists.marker_positions import Points
from varplot.render.coordinates import Coordinates, Geometry
from varplot.render.paths.view import View, clipped_to, padded
from varplot.render.paths.window import apply

# Markers are always drawn if at most ALWAYS_MARKED of them are in view. Segments are always
# coloured by degree if at most _ALWAYS_COLORED of them are in view.
ALWAYS_MARKED = 12
_ALWAYS_COLORED = 2 * ALWAYS_MARKED
# Segments narrower than this many points look like speckle if they are coloured by degree.
_NARROWEST_SEGMENT = 2.0
# Segment widths are sampled at these fractions of the way across the view, if the map to the screen
# is affine. Otherwise they are sampled at about _SAMPLE_COUNT places.
_SAMPLED_SHARES = np.linspace(0, 1, 33)[1::2]
_SAMPLE_COUNT = 256
# With more markers than this in view, they count as crowded without being measured.
_MOST_MARKERS = 50_000
# With more points than this, only those near the view are transformed to the screen.
_MOST_TRANSFORMED = 2_000


class Crowding:
    """Measures how much room one line's segments and markers have in one view."""

    def __init__(self, line: Line2D, geometry: Geometry, view: View) -> None:
        self.view = view
        self._line = line
        self._geometry = geometry
        self._room: dict[Points, float] = {}

    @cached_property
    def segments_are_narrow(self) -> bool:
        """Whether, over most of the curve, the segments are too short to show their colours."""
        if self._geometry.knots.size <= _ALWAYS_COLORED:
            return False
        if self._geometry.u is None and self.view.upright:
            lengths = self._widths_of_segments()
        else:
            lengths = self._lengths_of_segments()
        narrow = np.count_nonzero(lengths < _NARROWEST_SEGMENT)
        return bool(narrow > lengths.size / 2)

    def room(self, points: Points) -> float:
        """Return the greatest width, in points, that markers can have without crowding."""
        if points not in self._room:
            self._room[points] = self._measure_room(points.centres or points)
        return self._room[points]

    @cached_property
    def _to_points(self) -> Floats:
        """The points per display unit in x and y, as if the figure had default margins."""
        return _default_size_over_present(self._line.axes) / self.view.point

    def _widths_of_segments(self) -> Floats:
        """Return the widths in points of a graph's segments, sampled evenly across the view.

        The result is empty if so few segments are in view that they are always coloured.
        """
        view = self.view
        knots = self._geometry.knots
        start, stop = view.window(knots)
        if not start < stop:
            return np.empty(0)
        if view.matrix is None:
            positions = view.edges(knots, view.box.size[view.along] / _SAMPLE_COUNT)
        else:
            positions = start + _SAMPLED_SHARES * (stop - start)
        index = knots[1:-1].searchsorted(positions)

        run_starts, run_stops = self._geometry.v.domain
        if run_starts.size > 1:  # Drop the positions that fall in a gap of the curve.
            run = run_starts.searchsorted(positions, "right") - 1
            index = index[positions <= run_stops[run]]
        if not index.size or index[-1] - index[0] < _ALWAYS_COLORED:
            return np.empty(0)

        ends = knots[np.array([index, index + 1])]
        # Map the knots to the screen. Only their position along the curve's argument matters, so
        # pair them with any value that the other axis can show.
        low, high = view.v_range
        middle = (max(low, -300) + min(high, 1e300)) / 2
        screen = view.to_screen(ends, np.full(ends.shape, middle))[..., view.along]
        return np.asarray(np.abs(screen[1] - screen[0]) * self._to_points[view.along])

    def _lengths_of_segments(self) -> Floats:
        """Return the end-to-end distance, in points, of each of an even sample of the segments."""
        knots = self._geometry.knots
        index = np.arange(0, knots.size - 1, knots.size // _SAMPLE_COUNT + 1)
        ends = knots[np.array([index, index + 1])]
        screen = self.view.to_screen(*self._geometry.at(ends)) * self._to_points
        lengths = np.hypot(*(screen[1] - screen[0]).T)
        return np.asarray(lengths[~np.isnan(lengths)])

    def _measure_room(self, points: Points) -> float:
        if points.x.size <= ALWAYS_MARKED:
            return np.inf
        # Widen the view by a margin, so that rounding cannot exclude a point on its border.
        margin = self.view.point
        candidates = _near_the_view(self._line, points, margin)
        if len(candidates) > _MOST_MARKERS:
            return 0.0
        _, screen = _on_screen(self._line, self.view.transform, points, candidates, margin)
        if len(screen) <= ALWAYS_MARKED:
            return np.inf
        if self.view.transform.is_separable:
            advancing = points.rising
        else:
            advancing = None
        return _room_among(screen * self._to_points, advancing)


def points_in_view(line: Line2D, points: Points, margin: float) -> Ints:
    """Return the indices of the points inside the line's clip box, widened by `margin`."""
    candidates = _near_the_view(line, points, margin)
    seen, _ = _on_screen(line, line.get_transform(), points, candidates, margin)
    return seen


def _near_the_view(line: Line2D, points: Points, margin: float) -> Ints | range:
    """Return the indices of the points that may be in view, without transforming any point."""
    if points.x.size <= _MOST_TRANSFORMED:
        return range(points.x.size)
    visible = clipped_to(line)
    boxes = [padded(visible, margin), visible]
    view = View.of(line, Coordinates(), boxes, point=1.0, raster=True)
    if points.rising is None:
        across = (points.x >= view.u_range[0]) & (points.x <= view.u_range[1])
        up = (points.y >= view.v_range[0]) & (points.y <= view.v_range[1])
        return np.flatnonzero(across & up)
    rising = (points.x, points.y)[points.rising]
    low, high = (view.u_range, view.v_range)[points.rising]
    return range(rising.searchsorted(low), rising.searchsorted(high, "right"))


def _on_screen(
    line: Line2D, transform: Transform, points: Points, candidates: Ints | range, margin: float
) -> tuple[Ints, Floats]:
    """Return the indices of the candidates that are in view, and their display coordinates."""
    if isinstance(candidates, range):
        candidates = np.arange(candidates.start, candidates.stop)
    screen = apply(transform, points.at(candidates))
    low, high = clipped_to(line).get_points()
    is_within = (screen >= low - margin) & (screen <= high + margin)
    inside = np.flatnonzero(is_within[:, 0] & is_within[:, 1])
    return candidates[inside], screen.take(inside, axis=0)


def _room_among(places: Floats, advancing: int | None) -> float:
    """Return the greatest width that markers at these places can have without crowding.

    `places` has the shape (n, 2), in order along the curve. `advancing` is the index of the
    coordinate that is monotone along the curve, or None if neither is.
    """
    steps = np.sort(np.hypot(*(places[1:] - places[:-1]).T))
    if advancing is None:
        # If neither coordinate is monotone, return the width at which a quarter of the pairs of
        # neighbouring markers touch.
        return float(steps[steps.size // 4])

    # Take the median distance between neighbouring markers, since uneven data always have some
    # close pairs. Cap it at their mean spacing along the monotone axis. If even the closest pair is
    # further apart than that, raise the cap to its distance, but at most double it.
    spacing = abs(places[-1, advancing] - places[0, advancing]) / steps.size
    side_by_side = max(spacing, min(steps[0], 2 * spacing))
    return float(min(steps[steps.size // 2], side_by_side))


def _default_size_over_present(ax: object) -> Floats:
    """Return the subplot's width and height under default margins, divided by its present ones."""
    if isinstance(ax, Axes) and ax.get_in_layout():
        cell = ax.get_subplotspec()
        _, _, width, height = ax.get_position(original=True).bounds
        if cell is not None and width and height:
            grid = cell.get_gridspec()
            bottoms, tops, lefts, rights = grid.get_grid_positions(_figure_with_default_margins())
            rows, columns = cell.rowspan, cell.colspan
            default_width = rights[columns[-1]] - lefts[columns[0]]
            default_height = tops[rows[0]] - bottoms[rows[-1]]
            return np.array([default_width / width, default_height / height])
    # The user has placed this Axes, so no layout moves it.
    return np.ones(2)


@cache
def _figure_with_default_margins() -> Figure:
    margins = SubplotParams(left=0.125, bottom=0.11, right=0.9, top=0.88, wspace=0.2, hspace=0.2)
    return Figure(subplotpars=margins)
