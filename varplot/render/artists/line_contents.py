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
from varplot.core.poly.piecewise import Piecewise
from varplot.core.poly.scipy_splines import HIGHEST_POWER
from varplot.render.artists.marker_positions import XY, Points
from varplot.render.coordinates import Geometry

Columns = tuple[Column, Column]
# To test whether a spline passes through another line's data, check at most this many knots.
_MOST_COMPARED = 100


@dataclass(frozen=True, eq=False)
class LineData:
    """A line's `geometry`, and what it was made from. Marker positions are computed on demand.

    `source` is the curve, path or spline object that the user sees, and `built` is its internal
    form. `columns` are the horizontal and the vertical data. A spline has neither `built` nor
    `columns`.

    `nu` is the order of the derivative that is drawn. If `between` is given, only the points whose
    argument lies in that range are marked.
    """

    geometry: Geometry
    source: object = None
    built: CurveData | PathData | None = None
    columns: Columns | None = None
    nu: int = 0
    between: tuple[float, float] | None = None

    @property
    def curve(self) -> CurveData | None:
        """The curve's `CurveData`. For a parametric curve, this is the `CurveData` of x(t)."""
        if isinstance(self.built, PathData):
            return self.built.coordinates[0]
        return self.built

    @property
    def is_approximate(self) -> bool:
        """Whether the drawn pieces only approximate the curve, by subdividing its segments."""
        geometry = self.geometry
        if self.built is not None:
            return geometry.segment_ends is not None
        return bool(geometry.v.size) and int(geometry.v.degrees.max()) > HIGHEST_POWER

    @property
    def has_lone_points(self) -> bool:
        """Whether some data point may have no curve through it, such as one between two gaps."""
        if self.curve is None:
            return True
        points = self.curve.working
        return points.x.size < 2 or not points.complete

    def has_same_data(self, other: "LineData") -> bool:
        """Whether both lines are curves of the same data, even if by different methods."""
        if other is self:
            return True
        if self._is_placeholder or other._is_placeholder:
            return False
        if self.columns is None and self._is_graph and other._is_graph:
            return self._interpolates_points_of(other)
        if other.columns is None and self._is_graph and other._is_graph:
            return other._interpolates_points_of(self)
        return self._fingerprint == other._fingerprint

    @cached_property
    def _is_placeholder(self) -> bool:
        """Whether the data make no curve or a constant one, as at the start of an animation."""
        if self.built is None:
            return self.geometry.v.is_empty
        values = self.built.coordinates[1] if isinstance(self.built, PathData) else self.built
        low, high = values.samples.y_range
        return values.pieces.is_empty or low == high

    @property
    def _is_graph(self) -> bool:
        return self.geometry.u is None and not self.geometry.v.is_empty

    def _interpolates_points_of(self, other: "LineData") -> bool:
        """Whether this spline seems to interpolate the data of `other`.

        A spline does not keep its data, so its values at its knots stand in for them. Both lines
        must span the same range of x, and agree at the x that they share.
        """
        x, y = self._sorted_points
        other_x, other_y = other._sorted_points
        if (x[0], x[-1]) != (other_x[0], other_x[-1]):
            return False
        tried = np.linspace(0, x.size - 1, min(x.size, _MOST_COMPARED)).round().astype(int)
        found = other_x.searchsorted(x[tried])
        is_shared = other_x[found] == x[tried]
        misses = np.abs(y[tried] - other_y[found])[is_shared]
        return not (misses > 1e-8 * np.nanmax(np.abs(y[tried]))).any()

    @cached_property
    def _sorted_points(self) -> XY:
        """The data's x and y, sorted by x. A spline has no data, so its knots are used."""
        if isinstance(self.built, CurveData):
            return self.built.samples.x, self.built.samples.y
        return self.geometry.at(self.geometry.knots)

    @cached_property
    def _fingerprint(self) -> Hashable:
        """A value that is equal for curves of the same data, whatever their knots.

        For a curve y(x), the order of the rows does not matter either.
        """
        if isinstance(self.built, CurveData):
            data = self.built.samples.sorted_rows
        elif self.columns is not None:
            data = self.columns[0].values, self.columns[1].values
        else:
            # A parametric spline keeps no data, so compare its end points. Unlike its knots, those
            # do not depend on how it is parametrised.
            return self._rounded_ends()
        # Adding zero turns −0 into 0.
        return tuple(hash((values + 0).tobytes()) for values in data)

    def _rounded_ends(self) -> tuple[float, ...]:
        """Return the coordinates of the curve's two ends, rounded to about eight digits."""
        if self.geometry.v.size:
            ends = self.geometry.knots[[0, -1]]
        else:
            ends = np.empty(0)
        coordinates = np.ravel(self.geometry.at(ends))
        size = np.abs(self.geometry.v.range).max()
        decimals = 8 - int(np.log10(np.fmax(size, 1e-300)))
        return tuple(np.round(coordinates, decimals))

    def given(self) -> XY:
        """Return x and y as floats in data coordinates, in the order that the user gave them."""
        if self.columns is None:
            # A spline has no data, so its knots stand in for them.
            points = self.knot_points if self.geometry.v.size else self.data_points
            return points.as_given()
        u, v, swapped = self.geometry.coords
        horizontal, vertical = (v, u) if swapped else (u, v)
        return horizontal.to_axis(self.columns[0].values), vertical.to_axis(self.columns[1].values)

    @cached_property
    def data_points(self) -> Points:
        """The data points to mark, limited to the range `between` if that is given.

        If a derivative is drawn, the points are its estimates at the data's x.
        """
        points = self.all_data_points()
        built = self.built
        if self.between is None or built is None:
            return points
        if isinstance(built, PathData):
            at = built.t_of_rows
        elif self.nu:
            at = built.samples.x
        else:
            at, _ = built.samples.sorted_rows
        return points.where((at >= self.between[0]) & (at <= self.between[1]))

    def all_data_points(self) -> Points:
        """Return the data points to mark, without limiting them to the range `between`."""
        if isinstance(self.built, CurveData):
            return self._points_of_graph(self.built)
        if isinstance(self.built, PathData):
            return self._points_of_path(self.built)
        if self.columns is None:
            return Points()
        return Points(*self.given())

    def _points_of_path(self, path: PathData) -> Points:
        x, y = self.given()
        lone = path.rows[path.coordinates[0].samples.lone_points]
        centres = None
        if path.rows.size < x.size:  # Some rows repeat the one before.
            centres = Points(x[path.rows], y[path.rows])
        return Points(x, y, lone=lone, centres=centres)

    def _points_of_graph(self, curve: CurveData) -> Points:
        samples = curve.samples
        if self.nu:
            values = curve.nodal(samples.x)[self.nu - 1]
        else:
            values = samples.y
        points = self._on_the_axes(samples.x, values)

        if samples.replicates is not None:
            if self.nu:
                # Rows with the same x share one estimate of the derivative. So mark it once, and
                # link it to no input row.
                return points
            points = replace(self._on_the_axes(*samples.replicates), centres=points)
        elif not self.nu and not curve.working.complete:
            lone = curve.in_data_x.x[curve.working.lone_points]
            points = replace(points, lone=samples.x.searchsorted(lone))

        # For long data, reuse the cached minimum and maximum of each chunk of y values. The cache
        # is valid only if no unit conversion has changed those values.
        if samples.x.size > BLOCK and (points.y is samples.y or points.x is samples.y):
            points = replace(points, chunk_ranges=samples.chunk_ranges)
        if samples.order is None:
            return points
        return replace(points, rows=samples.order, count=samples.rows)

    @cached_property
    def knot_points(self) -> Points:
        """The knots to mark. If the knot rule is "through", knots on data points are omitted."""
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
        rising = None if geometry.u else int(geometry.coords.swapped)
        return Points(x, y, rising)

    def _on_the_axes(self, x: Floats, y: Floats) -> Points:
        """Convert samples of y(x) to data coordinates, swapping x and y if x runs vertically."""
        u, v, swapped = self.geometry.coords
        along, across = u.to_axis(x), v.to_axis(y)
        if swapped:
            return Points(across, along, rising=1)
        return Points(along, across, rising=0)


NO_DATA = LineData(Geometry(Piecewise.empty()))
