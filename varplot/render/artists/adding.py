"""Adding many curves to an Axes, with the work that they share done once."""

import itertools
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform, TransformedPath

from varplot.render.artists.crowding import FEW
from varplot.render.artists.line import CurveLine
from varplot.render.paths.data_limits import limit_points
from varplot.render.style.legend_keys import offer_keys

# A line that has a clip path spares the Axes making one.
ANY_CLIP = TransformedPath(Path.unit_rectangle(), IdentityTransform())


def add_lines(ax: Axes, lines: Sequence[CurveLine]) -> None:
    """Put the lines on the Axes, and extend its data limits once for all."""
    in_data = [line for line in lines if not line.is_transform_set()]
    clipped: CurveLine | None = None
    for line in lines:
        line.limits_found_together = not line.is_transform_set()
        if line.is_transform_set() or line.get_clip_path() is not None:
            ax.add_line(line)
        elif clipped is None:
            ax.add_line(line)
            clipped = line
        else:
            # Making a clip box is the dearest part of adding a line, so they share the first's.
            line.set_clip_path(ANY_CLIP)
            ax.add_line(line)
            line.set_clip_path(clipped.get_clip_path())
            line.set_clip_box(clipped.get_clip_box())
        line.limits_found_together = False
        line.placed = True
        if line.marks_data():
            # A legend that is made by hand before any draw gets the marker if the points are few.
            few = line.line_data.data_points.x.size <= 4 * FEW
            if few:
                line.markers_of("data")
            line.sync_legend_marker(in_view=few)
            line.sync_legend_marker()
    limits = [line.marked_points() for line in in_data]
    curves = [c.line_data.geometry for c in in_data if c.is_stroked() or not c.marks_data()]
    for _, alike in itertools.groupby(curves, key=lambda geometry: geometry.coords):
        limits.append(limit_points(list(alike)))
    if limits:
        ax.update_datalim(np.concatenate(limits))
    if any(line.legend_keys for line in lines):
        offer_keys(ax)
