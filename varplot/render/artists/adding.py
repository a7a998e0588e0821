"""Adding many curves to an Axes, with the work that they share done once."""

import itertools
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from varplot.render.artists.line import CurveLine
from varplot.render.artists.line_contents import NO_DATA
from varplot.render.legends.keys import offer_keys
from varplot.render.paths.data_limits import limit_points


def add_lines(ax: Axes, lines: Sequence[CurveLine]) -> None:
    """Put the lines on the Axes, and extend its data limits once for all."""
    in_data_coordinates = []
    for line in lines:
        if line.is_transform_set():
            line.store_outline_as_data()
            ax.add_line(line)
            continue
        # add_line asks for the line's path, which is slow to make. So the line is added empty, and
        # gets its data back afterwards. add_artist is no alternative: in matplotlib 3.11, relim
        # ignores a line that was added that way.
        line_data = line.line_data
        line.line_data = NO_DATA
        ax.add_line(line)
        line.line_data = line_data
        in_data_coordinates.append(line)

    limits = [line.marked_points() for line in in_data_coordinates]
    curves = [
        line.line_data.geometry
        for line in in_data_coordinates
        if line.is_stroked() or not line.has_markers("data")
    ]
    for _, alike in itertools.groupby(curves, key=lambda geometry: geometry.coords):
        limits.append(limit_points(list(alike)))
    if limits:
        ax.update_datalim(np.concatenate(limits))
    if any(line.look_options.legend_keys is not False for line in lines):
        offer_keys(ax)
