"""An inset that magnifies a range of x, placed where it covers nothing."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.dates import ConciseDateFormatter
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator, NullFormatter, NullLocator, ScalarFormatter
from matplotlib.transforms import Bbox

from varplot.core.arrays import Floats, finite_range
from varplot.core.data.log_space import Space
from varplot.core.data.samples import Samples
from varplot.core.poly.hermite import polyline
from varplot.core.poly.piecewise import Piecewise
from varplot.plots.axis.converters import Converters
from varplot.plots.axis.formatting import set_scales
from varplot.plots.comparison.measure import Reconstructions
from varplot.render.coordinates import Coordinates
from varplot.render.style.background import faded
from varplot.render.style.palette import neutral_color

# These are the (width, height) pairs to try for the inset, as shares of the parent Axes.
_SIZES = ((0.52, 0.46), (0.45, 0.41), (0.38, 0.36))
# These smaller insets can fit beside a peak, but are hard to read. One is used only if making room
# for it stretches the parent's y range by a factor of at most `_SLIGHT_STRETCH`.
_SMALL_SIZES = ((0.31, 0.34), (0.25, 0.32))
_SLIGHT_STRETCH = 1.25
# These are the margins around the inset, as shares of the parent Axes. The left and the lower one
# are wider, since they hold the inset's tick labels.
_LEFT = 0.14
_BELOW = 0.1
_EDGE = 0.03
# In points, the least room between the inset's tick labels and the parent's spines.
_CLEARANCE = 1.0
# With zoom="auto", the window covers `_WINDOW` of the x range, but at most about `_MOST_INTERVALS`
# intervals of the data.
_WINDOW = 1 / 7
_MOST_INTERVALS = 12
_SAMPLES_IN_A_WINDOW = 120


def zoom_window(
    zoom: object, found: Reconstructions, converters: Converters
) -> tuple[float, float]:
    """Check the argument `zoom`, and return its lower and upper end in working coordinates."""
    samples = found.points.drawn_points
    refusal = f'zoom must be two different values of x, or "auto", not {zoom!r}'
    if isinstance(zoom, str):
        if zoom != "auto":
            raise ValueError(refusal)
        return _where_methods_differ(found)
    column = converters.x.read_positions("zoom", zoom)
    ends = np.sort(found.points.space.of_x(column.in_unit(samples.x_unit)))
    if ends.size != 2 or not ends[0] < ends[1]:
        raise ValueError(refusal)
    if ends[1] <= samples.x[0] or ends[0] >= samples.x[-1]:
        raise ValueError(f"zoom = {zoom!r} lies outside the data")
    return float(ends[0]), float(ends[1])


def _where_methods_differ(found: Reconstructions) -> tuple[float, float]:
    """Return the ends of the window of x in which the methods' curves differ most.

    The difference is the distance from the lowest curve to the highest, averaged over the window.
    """
    samples = found.points.drawn_points
    compared = list(found.curves.values())
    if len(compared) == 1:  # A lone method can differ only from the truth or the data.
        compared.append(found.truths.get(0) or polyline(samples))
    share = min(_WINDOW, _MOST_INTERVALS / samples.x.size)
    x = np.linspace(samples.x[0], samples.x[-1], round(_SAMPLES_IN_A_WINDOW / share) + 1)
    values = np.array([curve(x) for curve in compared])
    spread = np.nan_to_num(np.fmax.reduce(values) - np.fmin.reduce(values))
    summed = np.cumsum(spread)
    start = int(np.argmax(summed[_SAMPLES_IN_A_WINDOW:] - summed[:-_SAMPLES_IN_A_WINDOW]))
    return float(x[start]), float(x[start + _SAMPLES_IN_A_WINDOW])


def add_inset(
    ax: Axes,
    zoom: tuple[float, float],
    samples: Samples,
    curves: list[Piecewise],
    coords: Coordinates,
) -> Axes:
    """Add an empty inset, with limits that hold the curves and the data over the range `zoom`."""
    inset = ax.inset_axes(_free_place(ax))
    inset.set_axes_locator(_ClearOfSpines(ax, inset.get_axes_locator()))
    inside = (samples.x >= zoom[0]) & (samples.x <= zoom[1])
    extremes = [curve.between(*zoom).range for curve in curves]
    low, high = finite_range(np.append(samples.y[inside], extremes))
    margin = 0.08 * (high - low)
    (left, bottom), (right, top) = coords.to_data(
        np.array(zoom), np.array([low - margin, high + margin])
    )
    set_scales(inset, Space(coords.u.log, coords.v.log))
    inset.set_xlim(left, right)
    if low < high:
        inset.set_ylim(bottom, top)
        outline = Rectangle((left, bottom), right - left, top - bottom, fill=False)
        outline.set(edgecolor=faded(neutral_color(ax), 0.6, ax), linewidth=0.6)
        ax.add_artist(outline)
    inset.tick_params(which="both", labelsize="x-small", length=2, pad=1.5)
    for axis in (inset.xaxis, inset.yaxis):
        axis.get_offset_text().set_fontsize("x-small")
    return inset


class _ClearOfSpines:
    """An Axes locator that shrinks an inset until its tick labels fit inside the parent Axes.

    This is done at each draw, since the parent's size is known only after the figure's layout.
    """

    def __init__(self, parent: Axes, locator: Callable[[Axes, RendererBase], Bbox]) -> None:
        self._parent = parent
        self._locator = locator

    def __call__(self, inset: Any, renderer: RendererBase) -> Bbox:
        place = self._locator(inset, renderer)
        labels = (axis.get_tightbbox(renderer) for axis in (inset.xaxis, inset.yaxis))
        with_labels = Bbox.union([inset.bbox, *filter(None, labels)])
        overhang = with_labels.get_points() - inset.bbox.get_points()
        clearance = _CLEARANCE * inset.figure.dpi / 72
        low, high = self._parent.bbox.padded(-clearance).get_points() - overhang
        to_display = inset.figure.transSubfigure
        wanted = place.transformed(to_display)
        shrunk = Bbox([np.maximum(wanted.min, low), np.minimum(wanted.max, high)])
        # If fitting the labels would take over half the inset's width or height, do not shrink it.
        if shrunk.width < wanted.width / 2 or shrunk.height < wanted.height / 2:
            return place
        return shrunk.transformed(to_display.inverted())


def thin_ticks(inset: Axes) -> None:
    """Reduce the ticks of the inset and shorten their labels, so that they fit a small Axes."""
    x_bins = 4 if inset.get_position().width * inset.figure.bbox.width > inset.figure.dpi else 2
    for axis, bins in ((inset.xaxis, x_bins), (inset.yaxis, 4)):
        low, high = sorted(axis.get_view_interval())
        if axis.get_scale() == "log" and high < 10 * low:
            # Within one decade, a log axis would write long labels at its minor ticks.
            axis.set_major_formatter(ScalarFormatter())
            axis.set_minor_locator(NullLocator())
        formatter = axis.get_major_formatter()
        if isinstance(formatter, ScalarFormatter):
            axis.set_major_locator(MaxNLocator(bins, steps=[1, 2, 5, 10]))
        elif isinstance(formatter, ConciseDateFormatter):
            formatter.show_offset = False  # The parent shows the year and the month.
        elif axis.get_scale() == "log":
            axis.set_minor_formatter(NullFormatter())


class _Place(NamedTuple):
    """A possible position of the inset, with its `bounds` in Axes coordinates.

    `stretch` is the factor by which the y range must grow for the curves to stay clear of it.
    """

    stretch: float
    bounds: tuple[float, float, float, float]
    is_on_top: bool


def _free_place(ax: Axes) -> tuple[float, float, float, float]:
    """Return the bounds of the largest inset that covers no curve, in Axes coordinates.

    If every position covers one, the y limits of `ax` are widened to make room.
    """
    to_axes = ax.transScale + ax.transLimits
    x, y = to_axes.transform(np.vstack([line.get_path().vertices for line in ax.lines])).T
    places = _places(x, y, _SIZES)
    if min(places).stretch > _SLIGHT_STRETCH:
        places += [one for one in _places(x, y, _SMALL_SIZES) if one.stretch <= _SLIGHT_STRETCH]

    def limits(place: _Place) -> Floats:
        shares = (0, place.stretch) if place.is_on_top else (1 - place.stretch, 1)
        return np.asarray(to_axes.inverted().transform([(0.5, share) for share in shares])[:, 1])

    def cost(place: _Place) -> tuple[bool, float]:
        misleads = place.stretch > _SLIGHT_STRETCH and _passes_zero(ax, limits(place))
        return misleads, place.stretch

    best = min(places, key=cost)
    if best.stretch > 1:
        ax.set_ylim(*limits(best))
    return best.bounds


def _passes_zero(ax: Axes, limits: Floats) -> bool:
    """Return whether the y `limits` extend well past zero, to a side where the Axes has no data."""
    slack = 0.15 * ax.dataLim.height
    are_positive = ax.dataLim.y0 > -slack
    are_negative = ax.dataLim.y1 < slack
    return bool((are_positive and min(limits) < -slack) or (are_negative and max(limits) > slack))


def _places(x: Floats, y: Floats, sizes: tuple[tuple[float, float], ...]) -> list[_Place]:
    """Return the possible positions of an inset, for each of the `sizes`.

    Each size has six positions: left, right and centre, along the top edge and along the bottom
    edge. `x` and `y` are the points of the curves, in Axes coordinates.
    """
    places = []
    for width, height in sizes:
        room = 1 - height - _BELOW - _EDGE
        for left in (_LEFT, 1 - width - _EDGE, (1 - width) / 2):
            least, most = finite_range(y[(x > left - _LEFT) & (x < left + width + _EDGE)])
            above = (left, 1 - height - _EDGE, width, height)
            below = (left, _BELOW, width, height)
            places.append(_Place(np.fmax(most / room, 1), above, is_on_top=True))
            places.append(_Place(np.fmax((1 - least) / room, 1), below, is_on_top=False))
    return places
