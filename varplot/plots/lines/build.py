"""What one line shows, worked out from data or a ready curve before any artist is touched."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from varplot.core.arrays import Floats
from varplot.core.curve import Curve, curve_from, data_of
from varplot.core.curve_data import CurveData, build_curve
from varplot.core.data.duplicates import RepeatedError
from varplot.core.data.inputs import Column
from varplot.core.data.log_space import Space
from varplot.core.data.samples import Samples, prepare
from varplot.core.options import THROUGH
from varplot.core.path_curve import PathCurve, path_data_of, path_from
from varplot.core.path_data import PathData, build_path
from varplot.core.poly.scipy_splines import is_spline, read_spline
from varplot.plots.arguments.request import Request
from varplot.plots.axis.converters import Converters
from varplot.render.artists.line_data import XY, LineData, Points
from varplot.render.geometry import AxisTransform, Coordinates, Geometry

Columns = tuple[Column, Column]


class SourcedPicture(LineData):
    """A picture of a `source`: a curve, a path, a spline, or None if there are too few points.

    `columns` are the horizontal and the vertical data, unless the source is a spline.
    """

    source: Any
    columns: Columns | None = None
    transforms: tuple[AxisTransform, AxisTransform]

    def given(self) -> XY:
        if self.columns is None:
            return super().given()
        x, y = (
            transform.to_axis(c.values)
            for transform, c in zip(self.transforms, self.columns, strict=True)
        )
        return x, y


class GraphPicture(SourcedPicture):
    """y of x or x of y, or the derivative `nu` of it."""

    def __init__(
        self,
        built: CurveData,
        columns: Columns,
        request: Request,
        converters: Converters,
        source: Any = None,
    ) -> None:
        self.built, self.columns, self.nu = built, columns, request.nu
        self.source = source or (curve_from(built) if built.samples.x.size > 1 else None)
        coords = graph_coords(built.samples, built.space, converters, request.swapped, request.nu)
        self.transforms = (coords.v, coords.u) if coords.swapped else (coords.u, coords.v)
        finer = self.nu and any(built.space)
        super().__init__(
            Geometry(built.drawn(self.nu), None, coords, built.drawn().breaks if finer else None)
        )

    @cached_property
    def data_points(self) -> Points:
        built, samples, coords = self.built, self.built.samples, self.geometry.coords
        if self.nu:
            estimates = graph_points(coords, samples.x, built.nodal(self.nu))
            return estimates if samples.replicates else _in_rows(estimates, samples)
        return sample_points(samples, coords, built.space)

    @cached_property
    def knot_points(self) -> Points:
        built = self.built
        knots = built.pieces.breaks[built.own_knots]
        if built.recipe.rule == THROUGH:
            knots = knots[~np.isin(knots, built.working.x)]
        return self.points_at(knots)


class PathPicture(SourcedPicture):
    """Points in the order given."""

    def __init__(self, built: PathData, converters: Converters, source: Any = None) -> None:
        self.built, self.columns = built, built.columns
        self.source = source or (path_from(built) if built.rows.size > 1 else None)
        u, v = (
            converter.transform(column.name, column.unit, column.values, log)
            for converter, column, log in zip(
                (converters.x, converters.y), built.columns, built.recipe.space, strict=True
            )
        )
        self.transforms, (x, y) = (u, v), built.coordinates
        super().__init__(Geometry(y.whole_segments(), x.whole_segments(), Coordinates(u, v)))

    @cached_property
    def data_points(self) -> Points:
        (x, y), rows, first = self.given(), self.built.rows, self.built.coordinates[0]
        lone = rows[first.samples.lone_points]
        if rows.size == x.size:
            return Points(x, y, lone=lone)
        return Points(x, y, lone=lone, centres=Points(x[rows], y[rows]))

    @cached_property
    def knot_points(self) -> Points:
        first = self.built.coordinates[0]
        knots = first.pieces.breaks[first.own_knots]
        return self.points_at(knots[:0] if first.recipe.rule == THROUGH else knots)


class SplinePicture(SourcedPicture):
    """Another package's spline or polynomial; with two components, a path."""

    def __init__(self, spline: Any, request: Request) -> None:
        (*u, v), knots = read_spline(spline, request.nu)
        if (request.along == "path") != bool(u) and request.along is not None:
            kind = "two components, so it is a path" if u else "one component, so it is no path"
            raise ValueError(f'along="{request.along}" does not fit: the spline has {kind}')
        if u and request.nu:
            raise ValueError("nu makes no sense for a path: it draws a derivative of y by x")
        if u:
            breaks = np.union1d(u[0].breaks, v.breaks)
            u, v = [u[0].on(breaks)], v.on(breaks)
        self.source, coords = spline, Coordinates(swapped=request.swapped)
        super().__init__(Geometry(v, u[0] if u else None, coords, knots))


def is_ready(candidate: Any) -> bool:
    """Whether this is a curve already, rather than data."""
    return isinstance(candidate, Curve | PathCurve) or is_spline(candidate)


def picture_of_data(columns: Columns, request: Request, converters: Converters) -> SourcedPicture:
    """Build the curve of the horizontal and the vertical data."""
    recipe = request.recipe()
    if request.along == "path":
        path = build_path(
            *columns, recipe, request.t, request.closed, polar=converters.polar, defer=True
        )
        return PathPicture(path, converters)
    own, other = columns[::-1] if request.swapped else columns
    try:
        samples = prepare(own, other, recipe.repeated, cyclic=recipe.period is not None)
    except RepeatedError as error:
        name = "x" if request.swapped else "y"
        raise ValueError(
            f"{error}; if {name} is not a function of {own.name}, "
            f'pass along="{name}" or along="path"'
        ) from None
    return GraphPicture(build_curve(samples, recipe, defer=True), columns, request, converters)


def picture_of_ready(source: Any, request: Request, converters: Converters) -> SourcedPicture:
    """Show a curve, a path or a spline as it is."""
    if isinstance(source, PathCurve):
        return PathPicture(path_data_of(source), converters, source)
    if not isinstance(source, Curve):
        return SplinePicture(source, request)
    built = data_of(source)
    samples, names = built.samples, "yx" if request.swapped else "xy"
    if samples.order is not None:  # Its rows are those of curve.x.
        built = replace(built, samples=replace(samples, order=None))
    x, y = samples.replicates or (samples.x, samples.y)
    own = Column(names[0], x, x, samples.x_eps, samples.x_unit)
    other = Column(names[1], y, y, samples.y_eps, samples.y_unit)
    return GraphPicture(
        built, (other, own) if request.swapped else (own, other), request, converters, source
    )


def graph_coords(
    samples: Samples, space: Space, converters: Converters, swapped: bool, nu: int = 0
) -> Coordinates:
    """The way from `space` to the axes. A derivative has no unit that an Axis knows."""
    (own, other), names = converters.along(swapped), "yx" if swapped else "xy"
    u = own.transform(names[0], samples.x_unit, samples.x, space.log_x)
    v = AxisTransform() if nu else other.transform(names[1], samples.y_unit, samples.y, space.log_y)
    return Coordinates(u, v, swapped)


def graph_points(coords: Coordinates, x: Floats, y: Floats) -> Points:
    """Points of a graph, from the data's own units."""
    along, across = coords.u.to_axis(x), coords.v.to_axis(y)
    return Points(across, along, 1) if coords.swapped else Points(along, across, 0)


def sample_points(samples: Samples, coords: Coordinates, space: Space) -> Points:
    """Every row of the data."""
    centres = graph_points(coords, samples.x, samples.y)
    if samples.order is None and samples.complete and not (space.log_y or samples.replicates):
        return centres
    if samples.replicates is not None:
        return _in_rows(
            replace(graph_points(coords, *samples.replicates), centres=centres), samples
        )
    drawable = samples
    if space.log_y:
        drawable = samples.with_points(samples.x, space.of_y(samples.y))
    return _in_rows(replace(centres, lone=drawable.lone_points), samples)


def _in_rows(points: Points, samples: Samples) -> Points:
    return replace(points, rows=samples.order, count=samples.rows)
