"""What a curve and its markers share: data that live elsewhere, proxy lines, and picking."""

from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox

from varplot.core.arrays import Floats
from varplot.render.artists.marker_positions import XY
from varplot.render.coordinates import Geometry
from varplot.render.paths.trace import trace
from varplot.render.paths.view import View


def has_marker(line: Line2D) -> bool:
    """Whether the line's marker is any but the several spellings of none."""
    return str(line.get_marker()).strip().lower() not in ("none", "")


class SharedDataLine(Line2D):
    """Reports the arrays of `given` as its data, without Line2D's copies of them."""

    def given(self) -> XY:
        """X and y in the order given, as numbers of the axes."""
        raise NotImplementedError

    def get_xdata(self, orig: bool = True) -> Any:
        return self.given()[0]

    def get_ydata(self, orig: bool = True) -> Any:
        return self.given()[1]

    def get_xydata(self) -> Floats:
        return np.column_stack(self.given())

    @property
    def point_size(self) -> float:
        """A point, in display units."""
        return 1.0 if self.figure is None else float(self.figure.dpi) / 72

    def proxy(self, x: Any = (), y: Any = (), **style: Any) -> Line2D:
        """A plain line with this one's look; changing it marks no figure as stale."""
        line = Line2D(x, y, antialiased=self.get_antialiased(), pickradius=self.get_pickradius())
        line.update_from(self)
        line.set_url(self.get_url())
        line.set_snap(self.get_snap())
        line.update(style)
        return line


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
