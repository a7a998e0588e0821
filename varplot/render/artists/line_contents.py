"""What one line shows: its geometry, its data and its knots."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from varplot.core.arrays import BLOCK, Floats
from varplot.core.curve_data import CurveData
from varplot.core.data.inputs import Column
from varplot.core.options import THROUGH
from varplot.core.path_data import PathData
from varplot.core.poly.scipy_splines import HIGHEST_POWER
from varplot.render.artists.marker_positions import XY, Points
from varplot.render.coordinates import Geometry

Columns = tuple[Column, Column]


@dataclass(frozen=True, eq=False)
class LineData:
    """A `geometry`, and what it was made from. Points are worked out only if they are marked.

    `source` is the public curve, path or spline. A spline has neither `built` nor the horizontal
    and the vertical `columns`. `nu` is the derivative that is drawn, and only the points `between`
    two values of the curve's argument are marked.
    """

    geometry: Geometry
    source: object = None
    built: CurveData | PathData | None = None
    columns: Columns | None = None
    nu: int = 0
    between: tuple[float, float] | None = None

    @property
    def curve(self) -> CurveData | None:
        """The curve that holds the knots and the period; for a path, that of x along t."""
        if isinstance(self.built, PathData):
            return self.built.coordinates[0]
        return self.built

    @property
    def is_approximate(self) -> bool:
        """Whether the pieces only approximate the segments, and are finer than those."""
        geometry = self.geometry
        if self.built is not None:
            return geometry.segment_ends is not None
        return bool(geometry.v.size) and int(geometry.v.degrees.max()) > HIGHEST_POWER

    @property
    def has_lone_points(self) -> bool:
        """Whether there may be a data point that no curve passes."""
        return (
            self.curve is None or self.curve.working.x.size < 2 or not self.curve.working.complete
        )

    @cached_property
    def fingerprint(self) -> Hashable:
        """Equal for curves of the same data, whatever their knots or the order of their rows."""
        if isinstance(self.built, CurveData):
            data = self.built.samples.sorted_rows
        elif self.columns is not None:
            data = self.columns[0].values, self.columns[1].values
        else:
            # A spline does not keep its data, but interpolants of the same data share their ends.
            if self.geometry.v.size:
                ends = self.geometry.knots[[0, -1]]
            else:
                ends = np.empty(0)
            points = np.array(self.geometry.at(ends))
            size = np.abs(self.geometry.v.range).max()
            return tuple(np.round(points.ravel(), 8 - int(np.log10(np.fmax(size, 1e-300)))) + 0)
        # Adding zero turns −0 into 0.
        return tuple(hash((values + 0).tobytes()) for values in data)

    def given(self) -> XY:
        """The line's data, in the order given and the numbers of the axes."""
        if self.columns is None:
            return (self.knot_points if self.geometry.v.size else self.data_points).as_given()
        u, v, swapped = self.geometry.coords
        horizontal, vertical = (v, u) if swapped else (u, v)
        return horizontal.to_axis(self.columns[0].values), vertical.to_axis(self.columns[1].values)

    @cached_property
    def data_points(self) -> Points:
        """The rows of the data; for a derivative, the nodal estimates."""
        points = self.all_data_points()
        built = self.built
        if self.between is None or built is None:
            return points
        if isinstance(built, PathData):
            at = built.t_of_rows
        else:
            if self.nu:
                at = built.samples.x
            else:
                at = built.samples.sorted_rows[0]
        return points.where((at >= self.between[0]) & (at <= self.between[1]))

    def all_data_points(self) -> Points:
        """As `data_points`, but with those that are not `between` the ends."""
        built = self.built
        if built is None:
            if self.columns is None:
                return Points()
            return Points(*self.given())
        if isinstance(built, PathData):
            x, y = self.given()
            rows = built.rows
            centres = None if rows.size == x.size else Points(x[rows], y[rows])
            return Points(
                x, y, lone=rows[built.coordinates[0].samples.lone_points], centres=centres
            )
        samples = built.samples
        centres = self._graph_points(
            samples.x, built.nodal(samples.x)[self.nu - 1] if self.nu else samples.y
        )
        points = centres
        if samples.replicates is not None and self.nu:
            return centres
        if samples.replicates is not None:
            points = replace(self._graph_points(*samples.replicates), centres=centres)
        elif not (self.nu or built.working.complete):
            lone = built.in_data_x.x[built.working.lone_points]
            points = replace(points, lone=samples.x.searchsorted(lone))
        if samples.x.size > BLOCK and (points.y is samples.y or points.x is samples.y):
            points = replace(points, chunk_ranges=samples.chunk_ranges)
        if samples.order is None:
            return points
        return replace(points, rows=samples.order, count=samples.rows)

    @cached_property
    def knot_points(self) -> Points:
        """The knots, but for those of "through" that lie on a data point."""
        geometry = self.geometry
        knots = self.geometry.knots
        curve = self.curve
        if curve is not None:
            knots = curve.pieces.breaks[curve.own_knots]
            if curve.options.rule == THROUGH:
                knots = knots[~np.isin(knots, curve.working.x)]
        if not geometry.v.size:
            knots = knots[:0]
        elif self.between is not None:
            knots = knots[(knots >= geometry.v.breaks[0]) & (knots <= geometry.v.breaks[-1])]
        x, y = geometry.coords.to_data(*geometry.at(knots)).T
        return Points(x, y, None if geometry.u else int(geometry.coords.swapped))

    def _graph_points(self, x: Floats, y: Floats) -> Points:
        """Points from the data's own units."""
        u, v, swapped = self.geometry.coords
        along, across = u.to_axis(x), v.to_axis(y)
        if swapped:
            return Points(across, along, 1)
        return Points(along, across, 0)
