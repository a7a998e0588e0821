"""Adding many curves to an Axes, with the work that they share done once."""

import itertools
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from varplot.core.arrays import Floats
from varplot.render.artists.crowding import FEW
from varplot.render.artists.line import CurveLine
from varplot.render.paths.data_limits import limit_points
from varplot.render.style.legend_keys import offer_keys


def add_lines(ax: Axes, lines: Sequence[CurveLine]) -> None:
    """Put the lines on the Axes, and extend its data limits once for all."""
    limits, curves = [], []
    for line in lines:
        in_data = line.limits_found_together = not line.is_transform_set()
        ax.add_line(line)
        line.limits_found_together, line.placed = False, True
        marks_data = line.marks_data()
        if marks_data:
            # A legend that is made by hand before any draw gets the marker if the points are few.
            few = line.line_data.data_points.x.size <= 4 * FEW
            if few:
                line.markers_of("data")
            line.sync_legend_marker(in_view=few)
            line.sync_legend_marker()
        if in_data and marks_data:
            limits.append(line.marked_points())
        if in_data and (line.is_stroked() or not marks_data):
            curves.append(line.line_data.geometry)
    for _, alike in itertools.groupby(curves, key=lambda geometry: geometry.coords):
        limits.append(limit_points(list(alike)))
    if limits and _lie_beyond_limits(ax, points := np.concatenate(limits)):
        ax.update_datalim(points)
    if any(line.legend_keys for line in lines):
        offer_keys(ax)


def _lie_beyond_limits(ax: Axes, points: Floats) -> bool:
    """Whether they would change the data limits. Asking costs a fifth of updating."""
    low, high = ax.dataLim.get_points()
    beyond = (points < low) | (points > high) | ((points > 0) & (points < ax.dataLim.minpos))
    return bool(ax.ignore_existing_data_limits or np.count_nonzero(beyond))
