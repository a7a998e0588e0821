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
    """An increasing map from a working coordinate to the numbers of an Axis.

    If `log`, it first undoes the logarithm. It then changes the unit, either by `scale` and
    `offset`, or by linear interpolation in `anchors`: an array of values and one of their numbers.
    """

    log: bool = False
    scale: float = 1.0
    offset: float = 0.0
    anchors: tuple[Floats, Floats] | None = None

    def __call__(self, working: Floats) -> Floats:
        return self.to_axis(power(working) if self.log else working)

    def inverse(self, numbers: Floats) -> Floats:
        """Map numbers of the Axis to working values. With `log`, a value <= 0 gives -inf."""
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
        """Convert values in the data's own unit, not their logarithms, to numbers of the Axis."""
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
    """The transforms of u and v, and whether u runs up the figure rather than across."""

    u: AxisTransform = UNCHANGED
    v: AxisTransform = UNCHANGED
    swapped: bool = False

    def to_data(self, u: Floats, v: Floats) -> Floats:
        """Convert working coordinates to data coordinates, with x and y in a last axis."""
        if self.swapped:
            return np.stack([self.v(v), self.u(u)], axis=-1)
        return np.stack([self.u(u), self.v(v)], axis=-1)


_DATA_COORDINATES = Coordinates()


@dataclass(frozen=True, eq=False)
class Geometry:
    """A curve ready to be drawn: the pieces of v and, for a path, those of u on the same breaks.

    If the pieces are finer than the curve's segments, `segment_ends` tells where the segments join.
    `data` are the points that a graph follows, in working coordinates. `jumps` has a column for
    each jump that is drawn as a straight line: its u, and v before and after.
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

        For a `DeferredCurve`, the x of its data stand in for them, so that no piece is built.
        """
        if self.segment_ends is None:
            return self.v.rough_breaks
        return self.segment_ends

    def for_columns(self, edges: Floats, every_piece: bool = False) -> "Geometry":
        """Return the geometry reduced to the pieces needed for the pixel columns between `edges`.

        `Piecewise.for_columns` chooses those pieces.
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
