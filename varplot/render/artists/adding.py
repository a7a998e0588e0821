"""Adding many curves to an Axes, with the work that they share done once."""

import itertools
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from varplot.render.artists.line import CurveLine
from varplot.render.paths.data_limits import limit_points
from varplot.render.style.legend_keys import offer_keys


def add_lines(ax: Axes, lines: Sequence[CurveLine]) -> None:
    """Put the lines on the Axes, and extend its data limits once for all."""
    in_data_coordinates = []
    for line in lines:
        if line.is_transform_set():
            line.store_outline_as_data()
            ax.add_line(line)
            continue
        # Unlike add_line, this does not ask each line for its path, which is slow to make.
        ax.add_artist(line)
        if not line.get_label():
            line.set_label(f"_child{len(ax.get_children())}")
        in_data_coordinates.append(line)

    limits = [line.marked_points() for line in in_data_coordinates]
    curves = [
        line.line_data.geometry
        for line in in_data_coordinates
        if line.is_stroked() or not line.marks_data()
    ]
    for _, alike in itertools.groupby(curves, key=lambda geometry: geometry.coords):
        limits.append(limit_points(list(alike)))
    if limits:
        ax.update_datalim(np.concatenate(limits))
    if any(line.legend_keys for line in lines):
        offer_keys(ax)
