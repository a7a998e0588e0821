"""Whether the mouse is on a curve, and at which row of its data."""

import numpy as np
from matplotlib.transforms import Bbox

from varplot.core.arrays import Floats
from varplot.render.artists.proxy import SharedDataLine
from varplot.render.geometry import Geometry
from varplot.render.paths.trace import trace
from varplot.render.paths.view import View


def picked_row(line: SharedDataLine, geometry: Geometry, mouse: Floats) -> int | None:
    """The row nearest to the mouse, or None if the curve is not within the pick radius."""
    radius, near = line.get_pickradius() * line.point_size, Bbox(np.array([mouse, mouse]))
    boxes = [near.padded(radius + 1), near.padded(0.5)]
    view = View.of(line, geometry.coords, boxes, line.point_size, raster=True)
    chords = trace(geometry, view, chords_only=True)
    start, along = chords.starts - mouse, chords.ends - chords.starts
    share = -(start * along).sum(axis=1) / np.maximum((along * along).sum(axis=1), 1e-30)
    nearest = start + np.clip(share, 0, 1)[:, None] * along
    if not (np.hypot(*nearest.T) <= radius).any():
        return None
    with np.errstate(all="ignore"):
        if geometry.u is None and view.upright:
            at = view.transform.inverted().transform(mouse)[view.along]
            distance = np.abs(line.given()[view.along] - at)
        else:
            distance = np.hypot(*(view.transform.transform(line.get_xydata()) - mouse).T)
    return int(np.nan_to_num(distance, nan=np.inf).argmin())
