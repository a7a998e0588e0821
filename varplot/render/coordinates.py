"""What the renderer draws: polynomial pieces, and how they map to data coordinates.

Pieces are in working coordinates: u is the curve's argument and v its value, or their logarithms. A
graph is v as a function of u. For a path, both u and v are functions of a parameter.
"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from varplot.core.arrays import Floats, Ints
from varplot.core.curve_data import NO_JUMPS
from varplot.core.data.log_space import power
from varplot.core.data.samples import Samples
from varplot.core.poly.piecewise import Piecewise, degrees_among


@dataclass(frozen=True, eq=False)
class AxisTransform:
    """An increasing map from a coordinate of the polynomial pieces to matplotlib's data coordinate.

    If `log`, it first raises 10 to the value. It then changes the unit, either by `scale` and
    `offset`, or by ``np.interp(values, *anchors)``.
    """

    log: bool = False
    scale: float = 1.0
    offset: float = 0.0
    anchors: tuple[Floats, Floats] | None = None

    def __call__(self, working: Floats) -> Floats:
        return self.to_axis(power(working) if self.log else working)

    def inverse(self, numbers: Floats) -> Floats:
        """Map data coordinates back to those of the pieces. With `log`, a value <= 0 gives -inf."""
        values = self.from_axis(numbers)
        if not self.log:
            return values
        with np.errstate(divide="ignore"):
            return np.log10(np.maximum(values, 0))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AxisTransform):
            return NotImplemented
        if (self.log, self.scale, self.offset) != (other.log, other.scale, other.offset):
            return False
        if self.anchors is None or other.anchors is None:
            return self.anchors is other.anchors
        return np.array_equal(self.anchors, other.anchors)

    def to_axis(self, values: Floats) -> Floats:
        """Convert values from the data's unit to the Axis' unit. `log` is not applied."""
        if self.anchors is not None:
            return np.asarray(np.interp(values, *self.anchors))
        if (self.scale, self.offset) == (1, 0):
            return values
        return values * self.scale + self.offset

    def from_axis(self, numbers: Floats) -> Floats:
        if self.anchors is not None:
            return np.asarray(np.interp(numbers, *self.anchors[::-1]))
        return (numbers - self.offset) / self.scale


UNCHANGED = AxisTransform()


class Coordinates(NamedTuple):
    """How a curve's coordinates (u, v) map to data coordinates. If `swapped`, u is vertical."""

    u: AxisTransform = UNCHANGED
    v: AxisTransform = UNCHANGED
    swapped: bool = False

    def to_data(self, u: Floats, v: Floats) -> Floats:
        """Convert the curve's (u, v) to data coordinates, in an array of shape (..., 2)."""
        if self.swapped:
            return np.stack([self.v(v), self.u(u)], axis=-1)
        return np.stack([self.u(u), self.v(v)], axis=-1)


_DATA_COORDINATES = Coordinates()


@dataclass(frozen=True, eq=False)
class Geometry:
    """A curve ready to be drawn, as piecewise polynomials in the coordinates (u, v).

    If `u` is None, the curve is the graph v(u). Otherwise it is (u(t), v(t)), and both have the
    same breaks. If the pieces subdivide the curve's segments, `segment_ends` holds the true knots.

    `data` holds the (u, v) points that a graph follows. `jumps` has shape (3, n), for n jumps that
    are drawn as straight lines. Its rows are u, v before the jump, and v after it.
    """

    v: Piecewise
    u: Piecewise | None = None
    coords: Coordinates = _DATA_COORDINATES
    segment_ends: Floats | None = None
    data: Samples | None = None
    jumps: Floats = field(default_factory=lambda: NO_JUMPS)

    @property
    def knots(self) -> Floats:
        """The parameter values at which segments join.

        If the curve builds its pieces only on demand, the data's x are returned instead, which
        avoids building them.
        """
        if self.segment_ends is None:
            return self.v.rough_breaks
        return self.segment_ends

    def for_columns(self, edges: Floats, every_piece: bool = False) -> "Geometry":
        """Return the geometry with only the pieces needed to draw it at the screen's resolution.

        `edges` are the borders of the pixel columns, as values of the curve's argument.
        """
        pieces = self.v.for_columns(edges, every_piece)
        return self if pieces is self.v else replace(self, v=pieces)

    def at(self, parameter: Floats) -> tuple[Floats, Floats]:
        """Return u and v at these parameters. At a jump, v is the value on the right."""
        u = parameter if self.u is None else self.u(parameter)
        return u, self.v(parameter)

    @property
    def degrees(self) -> Ints:
        if self.u is None:
            return self.v.degrees
        return np.maximum(self.u.degrees, self.v.degrees)

    def present_degrees(self) -> tuple[int, ...]:
        if self.u is None:
            found = self.v.present_degrees
        else:
            found = degrees_among(self.degrees)
        if self.jumps.size:  # A jump is drawn as a straight line.
            return tuple(sorted({1, *found}))
        return found
