"""The coordinates in which `smooth` builds the curves of some artists."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.projections.polar import PolarAxes
from matplotlib.transforms import Transform

from varplot.core.arrays import Floats
from varplot.core.data.log_space import Space
from varplot.render.coordinates import AxisTransform, Coordinates
from varplot.render.paths.window import unscaled


class Frame(NamedTuple):
    """The coordinate system shared by artists with the same transform and `space`.

    Only artists in the same frame can follow one another, or be kept in order.

    If `scaled`, coordinates are taken after the Axes' scales, such as a logarithm, are applied. The
    rest of the transform is affine, so each segment is one exact Bézier on the screen. Otherwise
    they are data coordinates, and the curves are built in `space`.
    """

    ax: Axes
    scaled: bool
    space: str | None
    transform: Transform

    @classmethod
    def of(cls, ax: Axes, transform: Transform, space: str | None) -> "Frame":
        scaled = space is None and (transform.is_affine or transform.is_separable)
        if not scaled and space is None and transform is ax.transData:
            space = Space(log_y=ax.get_yscale() == "log").name
        return cls(ax, scaled, space, transform)

    @property
    def polar(self) -> bool:
        return isinstance(self.ax, PolarAxes) and self.transform is self.ax.transData

    def place(self, vertices: Floats) -> Floats:
        """Convert an artist's vertices to this frame. Values that are not finite become NaN."""
        if self.scaled and not self.transform.is_affine:
            with np.errstate(all="ignore"):
                vertices = np.ma.filled(self.transform.transform_non_affine(vertices), np.nan)
        finite = np.isfinite(vertices)
        if finite.all():
            return vertices
        return np.where(finite, vertices, np.nan)

    def in_data(self, values: Floats, axis_name: str) -> Floats:
        """Convert values along the named axis from this frame back to data coordinates."""
        if not self.scaled:
            return values
        return unscaled(self.axis(axis_name), values)

    def axis(self, name: str) -> Axis:
        return self.ax.yaxis if name == "y" else self.ax.xaxis

    def coords(self, along: str | None) -> Coordinates:
        space = Space.named(self.space)
        log_u, log_v = space.swapped if along == "y" else space
        return Coordinates(AxisTransform(log_u), AxisTransform(log_v), swapped=along == "y")
