"""An inset that magnifies a range of x, placed where it covers nothing."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from varplot.core.arrays import finite_range
from varplot.core.data.inputs import Column
from varplot.core.data.log_space import Space
from varplot.core.data.samples import Samples
from varplot.core.poly.piecewise import Piecewise
from varplot.plots.axis.formatting import set_scales
from varplot.render.coordinates import Coordinates
from varplot.render.style.palette import neutral_color

# Widths and heights to try, as shares of the parent.
_SIZES = ((0.52, 0.46), (0.45, 0.41), (0.38, 0.36))
# Room around the inset, as shares of the parent: its tick labels are to the left and below.
_LEFT = 0.14
_BELOW = 0.1
_EDGE = 0.03


def checked_zoom(
    zoom: object, column: Column, samples: Samples, space: Space
) -> tuple[float, float]:
    """The range as ascending numbers in `space`, where `samples` lie."""
    ends = np.sort(space.of_x(column.in_unit(samples.x_unit)))
    if ends.size != 2 or not ends[0] < ends[1]:
        raise ValueError(f"zoom must be two different values of x, not {zoom!r}")
    if ends[1] <= samples.x[0] or ends[0] >= samples.x[-1]:
        raise ValueError(f"zoom = {zoom!r} lies outside the data")
    return float(ends[0]), float(ends[1])


def add_inset(
    ax: Axes,
    zoom: tuple[float, float],
    samples: Samples,
    curves: list[Piecewise],
    coords: Coordinates,
) -> Axes:
    """An empty inset, with limits that hold the curves and the data over `zoom`."""
    inset = ax.inset_axes(_free_place(ax))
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
        outline.set(edgecolor=neutral_color(ax), linewidth=0.6, alpha=0.6)
        ax.add_artist(outline)
    inset.tick_params(which="both", labelsize="x-small", length=2, pad=1.5)
    for axis in (inset.xaxis, inset.yaxis):
        axis.get_offset_text().set_fontsize("x-small")
    return inset


def thin_ticks(inset: Axes) -> None:
    """Few enough numbers for a small Axes."""
    for axis in (inset.xaxis, inset.yaxis):
        if isinstance(axis.get_major_formatter(), ScalarFormatter):
            axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))


def _free_place(ax: Axes) -> tuple[float, float, float, float]:
    """The largest place that is empty; failing that, the y limits are widened to make one."""
    low, high = ax.get_ylim()
    to_axes = ax.transScale + ax.transLimits
    x, y = to_axes.transform(np.vstack([line.get_path().vertices for line in ax.lines])).T
    # Each option is a place, after the factor by which the y range must grow to clear it.
    options = []
    for width, height in _SIZES:
        room = 1 - height - _BELOW - _EDGE
        for left in (_LEFT, 1 - width - _EDGE, (1 - width) / 2):
            least, most = finite_range(y[(x > left - _LEFT) & (x < left + width + _EDGE)])
            options.append((np.fmax(most / room, 1), (left, 1 - height - _EDGE, width, height)))
            options.append((np.fmax((1 - least) / room, 1), (left, _BELOW, width, height)))
    stretch, place = min(options, key=lambda option: option[0])
    if stretch > 1:
        to_data = to_axes.inverted()
        is_on_top = place[1] > _BELOW
        if is_on_top:
            _, high = to_data.transform((0.5, stretch))
        else:
            _, low = to_data.transform((0.5, 1 - stretch))
        ax.set_ylim(low, high)
    return place
