"""The edges of a fill: the same curves that `plot` draws, cut to the regions that are filled.

1. `FillPoints` sorts the positions that the edges share, with the flags of `where`.
2. Each edge gets a `Geometry`, from data, from a constant or from a ready curve.
3. The wanted regions come from `where`, or from the crossings of the two curves.
4. Both edges are cut to those parts of the regions where both are defined.
"""

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from varplot.core.arrays import Floats, finite_range, runs_of
from varplot.core.build import build_curves, place_points, samples_of
from varplot.core.curve import Curve, is_ready
from varplot.core.curve_data import CurveData
from varplot.core.data.inputs import Column, as_column
from varplot.core.data.log_space import Space
from varplot.core.data.samples import Samples
from varplot.core.knots.order import Pairs, ordered_pairs
from varplot.core.options import JUMP, THROUGH, CurveOptions
from varplot.core.path_curve import PathCurve
from varplot.core.poly.approximation import remapped
from varplot.core.poly.piecewise import Piecewise
from varplot.core.poly.scipy_splines import read_spline
from varplot.core.queries import repeated_over
from varplot.plots.axis.converters import Converters
from varplot.plots.fills.regions import Regions, intersection, to_crossings, where_above
from varplot.plots.lines.data_to_line import line_of_ready
from varplot.plots.lines.handle import DrawnCurve
from varplot.render.artists.area import Edge
from varplot.render.coordinates import AxisTransform, Coordinates, Geometry

# This stands for log10(0), since 10.0 ** -400 underflows to exactly 0.
_FLOOR = -400.0
# Edges that cross by less than this fraction of their range cause no warning.
_UNSEEN = 1e-3
SIDES = ("above", "below")


class FillPoints:
    """The positions that the edges of a fill share, and the methods that build edges on them.

    "Working x" is the x in which curves are built: log10(x) in log space, and otherwise x itself.
    `transform` maps it to the Axis. `points` holds the sorted working x, with y = 1 at the points
    that `where` selects. `span` is the range of x that the fill may cover.
    """

    def __init__(
        self, x: object, where: object, options: CurveOptions, converters: Converters
    ) -> None:
        self.options = options
        self.converters = converters
        # This cache lets adjacent layers of a stack use one Edge object for their common boundary.
        self._uncut: dict[Geometry, Edge] = {}
        argument, self.value_converter = converters.along(options.swapped)
        self.column = argument.read("y" if options.swapped else "x", x)
        wanted = np.ones(self.column.values.size)
        if where is not None:
            wanted = (np.nan_to_num(as_column("where", where).values) != 0).astype(float)
        # Sort and merge `where` like a column of data, so that its flags line up with the points.
        (self.samples,) = samples_of(self.column, [Column("where", wanted, wanted)], options)
        flags = place_points(self.samples, options, checked=False)
        self.transform = converters.coords(flags, options.swapped, nu=1).u
        self.points = _along_working_x(flags)
        self.period = flags.period
        self.span = self.points.x[:1], self.points.x[-1:]
        if flags.period is not None:
            self.span = self.samples.x[:1], self.samples.x[:1] + flags.period

    def with_centres(self, column: Column) -> Column:
        """Return the column with the values at each repeated x replaced by their mean or median.

        A stack needs this before it sums its layers, since the median of sums is not the sum of
        medians.
        """
        (centres,) = samples_of(self.column, [column], self.options)
        group = centres.x.searchsorted(self.column.values, side="right") - 1
        return replace(column, values=centres.y[group])

    def bridged(self, column: Column) -> Column:
        """Return the column with the missing values that `max_gap` bridges filled in linearly.

        A stack needs values there to sum its layers.
        """
        (samples,) = samples_of(self.column, [column], self.options)
        points = place_points(samples, replace(self.options, corners=None)).points
        if not points.x.size:
            return column
        bridges = _polyline_at(self.column.values, points)
        if self.options.repeated == JUMP:
            # At a jump, two rows share an x but differ in y. So replace only the missing values.
            bridges = np.where(np.isnan(column.values), bridges, column.values)
        return replace(column, values=bridges)

    def curves(self, columns: list[Column]) -> list[CurveData]:
        """Build a curve for each column.

        With the "through" rule, the curves of adjacent columns cross only if their data do.
        """
        group = samples_of(self.column, columns, self.options)
        pairs: Pairs = []
        if self.options.rule == THROUGH:
            neighbours = itertools.pairwise(range(len(group)))
            pairs = ordered_pairs([samples.y for samples in group], neighbours)
        return build_curves(group, self.options, defer=True, pairs=pairs)

    def geometry_of(self, built: CurveData) -> Geometry:
        coords = self.converters.coords(built, self.options.swapped)
        return Geometry(
            _floored(built), coords=coords._replace(u=self.transform), data=built.working
        )

    def level(self, column: Column) -> Geometry:
        """Return a constant edge. It is never in log space, so it may be zero or negative."""
        pieces = Piecewise.empty()
        if self.span[0].size and self.span[0] < self.span[1] and not np.isnan(column.values[0]):
            pieces = Piecewise.constant(column.values[0], self.span[0][0], self.span[1][0])
        value = self.value_converter.transform(column.name, column.unit, column.values)
        return Geometry(pieces, coords=Coordinates(self.transform, value, self.options.swapped))

    def ready(self, name: str, source: object, window: Floats | None) -> Geometry:
        """Return the edge for an existing `Curve` or spline, cut to `window` if one is given."""
        along = CurveOptions(along="y" if self.options.swapped else None)
        geometry = line_of_ready(source, along, self.converters).geometry
        if geometry.u is not None:
            raise ValueError(f"{name} is a path, but an edge must be a function")
        pieces = _floored(source._data) if isinstance(source, Curve) else geometry.v
        ends = np.concatenate(_moved(self.span, self.transform, geometry.coords.u))
        if _is_periodic(source) and pieces.size and ends.size:
            is_within = pieces.breaks[0] <= ends[0] and ends[1] <= pieces.breaks[-1]
            if not is_within:
                pieces = repeated_over(pieces, ends)
        if window is not None:
            pieces = pieces.between(*window) if window.size else Piecewise.empty()
        return replace(geometry, v=pieces)

    def cut(self, geometries: list[Geometry], wanted: Regions | None = None) -> tuple[Edge, Edge]:
        """Cut both edges to the parts of the `wanted` regions in which both are defined.

        By default the wanted regions are those of `where`.
        """
        if wanted is None:
            starts, stops = runs_of(self.points.y == 1)
            wanted = self.points.x[starts], self.points.x[stops - 1]
        domains = [_moved(g.v.domain, g.coords.u, self.transform) for g in geometries]
        regions = intersection([wanted, self.span, *domains])
        edges = []
        for geometry in geometries:
            own = _moved(regions, self.transform, geometry.coords.u)
            pieces = geometry.v.over(*own)
            edge = Edge(replace(geometry, v=pieces), own[0])
            if pieces is geometry.v:
                edge = self._uncut.setdefault(geometry, edge)
            edges.append(edge)
        return edges[0], edges[1]


def drawn_window(argument: object) -> Floats | None:
    """Return the drawn x range of a curve plotted with `between`; None for any other argument.

    The range is in the x of the curve's pieces, which is log10(x) in log space. The array is empty
    if no part of the curve is drawn.
    """
    if not isinstance(argument, DrawnCurve) or argument[0].line_data.between is None:
        return None
    pieces = argument[0].line_data.geometry.v
    return pieces.breaks[[0, -1]] if pieces.size else np.empty(0)


def span_of(
    edges: list[object], windows: list[Floats | None], where: object, options: CurveOptions
) -> tuple[Column, CurveOptions]:
    """Return the x range and the options for ``fill_between(a, b)``, which has curves but no x.

    The range is that of the first curve. A periodic curve is endless, unless its entry in `windows`
    limits it. If the first curve is endless and the second is not, the second curve's range is
    used.
    """
    first, second = edges
    for name in options.chosen().keys() - {"along"}:
        raise ValueError(f"{name} cannot be given with ready curves; pass it to Curve instead")
    if not isinstance(where, str | None):
        raise ValueError(
            'where needs positions as the first argument, unless it is "above" or "below"'
        )
    if isinstance(first, PathCurve):
        raise ValueError("the first edge is a path, but an edge must be a function")
    second_is_function = is_ready(second) and not isinstance(second, PathCurve)
    first_is_endless = _is_periodic(first) and windows[0] is None
    second_is_endless = _is_periodic(second) and windows[1] is None
    if first_is_endless and second_is_function and not second_is_endless:
        source, window = second, windows[1]
    else:
        source, window = first, windows[0]
    if not isinstance(source, Curve):
        ends = read_spline(source)[1][[0, -1]]
        return Column("x", ends, ends), options
    built = source._data
    if built.space.log_x:
        x = built.samples.x[built.samples.x > 0]
    else:
        x = built.samples.x
    last = x[-1:] if built.period is None else x[:1] + built.period
    ends = np.unique(np.append(x[:1], last))
    if built.period is not None and window is not None:
        ends = window
    space = built.options.drawn_as(options.along).space
    return Column("x", ends, ends, unit=built.samples.x_unit), replace(options, space=space)


def _is_periodic(source: object) -> bool:
    return isinstance(source, Curve) and source._data.period is not None


def edges_between(
    base: FillPoints,
    given: dict[str, object],
    windows: list[Floats | None],
    interpolate: bool,
    side: str | None,
) -> tuple[tuple[Edge, Edge], list[CurveData], str | None]:
    """Build the two edges of a fill. Each value of `given` is data, a number or a ready curve.

    `windows` has the x range to which each edge is limited, or None. If `side` is "above" or
    "below", only the regions where the first edge lies on that side of the second are kept.

    Returns the edges, the curves that were built from data, and the text of a warning or None. The
    warning says that the default rule made the edges cross.
    """
    # Build the curves of all edges given as data in one call, so that they can be kept from
    # crossing.
    columns = {
        name: base.value_converter.read(name, value)
        for name, value in given.items()
        if not is_ready(value)
    }
    series = {name: column for name, column in columns.items() if column.values.size != 1}
    curves = dict(zip(series, base.curves(list(series.values())), strict=True))

    # Collect each edge's geometry, and its values at the fill's x in the units of the Axis.
    geometries = []
    values = []
    for (name, value), window in zip(given.items(), windows, strict=True):
        if name in curves:
            geometry = base.geometry_of(curves[name])
            own = _polyline_at(base.points.x, _along_working_x(curves[name]))
            values.append(geometry.coords.v.to_axis(own))
        else:
            if name in columns:
                geometry = base.level(columns[name])
            else:
                geometry = base.ready(name, value, window)
            at, _ = _moved((base.points.x, np.empty(0)), base.transform, geometry.coords.u)
            values.append(geometry.coords.v(geometry.v(at, extrapolate=name in columns)))
        geometries.append(geometry)
    apart = values[0] - values[1]

    # Choose the coordinates in which to compare the edges. Prefer those of an edge built from data.
    built_here = [one for name, one in zip(given, geometries, strict=True) if name in curves]
    if built_here:
        coords = built_here[0].coords
    else:
        coords = geometries[0].coords._replace(u=base.transform)
    wanted = None
    warning = None
    if side is not None:
        wanted = _where_on_side(geometries, coords, side)
    elif interpolate:
        difference = _in_coords(geometries[0], coords) - _in_coords(geometries[1], coords)
        wanted = to_crossings(base.points.x, apart, runs_of(base.points.y == 1), difference)
    edges = base.cut(geometries, wanted)
    if curves and len(columns) == 2 and wanted is None and base.options.knots is None:
        warning = _about_crossing(edges, apart, coords)
    return edges, list(curves.values()), warning


def _where_on_side(geometries: list[Geometry], coords: Coordinates, side: str) -> Regions:
    """Return the regions in which the first edge is on this `side` of the second."""
    # An edge in linear space may reach zero, which has no logarithm. So if there is such an edge,
    # the two are compared in linear space.
    for geometry in geometries:
        is_constant = len(geometry.v.coefficients) == 1
        if not (geometry.coords.v.log or is_constant):
            coords = coords._replace(v=geometry.coords.v)
            break
    # Compare the edges only where both are defined. Elsewhere one may have x <= 0, which could not
    # be converted to a logarithmic x.
    domains = [_moved(g.v.domain, g.coords.u, coords.u) for g in geometries]
    shared = intersection(domains)
    parts = [replace(g, v=g.v.over(*_moved(shared, coords.u, g.coords.u))) for g in geometries]
    first, second = (_in_coords(part, coords) for part in parts)
    if side == "above":
        return where_above(first, second)
    return where_above(second, first)


def _about_crossing(edges: Sequence[Edge], apart: Floats, coords: Coordinates) -> str | None:
    """Return a warning if the edges visibly cross although their data do not; otherwise None.

    `apart` is the first edge's data minus the second's.
    """
    least, most = finite_range(apart)
    if not (least >= 0 or most <= 0):
        return None
    first, second = (_in_coords(edge.geometry, coords) for edge in edges)
    if first.is_empty or second.is_empty:
        return None
    low, high = (first - second).range
    crossed = -low if most > 0 else high
    if not crossed > 0:
        return None
    reach = [value for value in (*first.range, *second.range) if value > _FLOOR or not coords.v.log]
    if not (reach and crossed > _UNSEEN * np.ptp(reach) > 0):
        return None
    return (
        'the edges cross, though their data do not; pass knots="shape" or knots="through" to '
        'prevent that, or knots="midpoint" to accept this'
    )


def _along_working_x(curve: CurveData) -> Samples:
    """Return the curve's points, with x as log10(x) if in log space, but y always in data units."""
    return Space(log_x=curve.space.log_x).of_samples(curve.points)


def _polyline_at(x: Floats, points: Samples) -> Floats:
    if np.array_equal(x, points.x):
        return points.y
    if not points.x.size:
        return np.full(x.size, np.nan)
    return np.asarray(np.interp(x, points.x, points.y, left=np.nan, right=np.nan))


def _moved(regions: Regions, source: AxisTransform, target: AxisTransform) -> Regions:
    if source == target:
        return regions
    return target.inverse(source(regions[0])), target.inverse(source(regions[1]))


def _in_coords(geometry: Geometry, coords: Coordinates) -> Piecewise:
    own = geometry.coords
    pieces = geometry.v

    def value(v: Floats) -> Floats:
        return np.maximum(coords.v.inverse(own.v(v)), _FLOOR if coords.v.log else -np.inf)

    if pieces.is_empty or (own.u == coords.u and own.v == coords.v):
        return pieces
    if own.u == coords.u and len(pieces.coefficients) == 1:
        return Piecewise.from_coefficients(
            pieces.breaks, value(pieces.coefficients), pieces.degrees
        )
    return remapped(
        pieces,
        x_to=lambda u: coords.u.inverse(own.u(u)),
        x_from=lambda u: own.u.inverse(coords.u(u)),
        y_to=value,
    )


def _floored(built: CurveData) -> Piecewise:
    """Return the curve's pieces, with `_FLOOR` filling the gaps that y <= 0 leaves in log space.

    So a fill's edge drops to zero where a plotted line would have a gap.
    """
    pieces = built.drawn()
    samples = built.samples
    if not (built.space.log_y and samples.y_range[0] <= 0 and built.working.x.size > 1):
        return pieces
    points = _along_working_x(built)
    reaches_zero = np.minimum(points.y[:-1], points.y[1:]) <= 0

    # Split the pieces at both ends of each run of intervals where the data reach y <= 0. Then set
    # the pieces within those runs to _FLOOR.
    starts, stops = runs_of(reaches_zero)
    breaks = np.unique(np.concatenate([pieces.breaks, points.x[starts], points.x[stops]]))
    pieces = pieces.on(breaks)
    interval = points.x[1:-1].searchsorted(breaks[:-1], "right")
    is_on_floor = reaches_zero[interval]
    floor = np.zeros_like(pieces.coefficients)
    floor[0] = _FLOOR
    coefficients = np.where(is_on_floor, floor, pieces.coefficients)
    degrees = np.where(is_on_floor, 1, pieces.degrees)
    return Piecewise.from_coefficients(breaks, coefficients, degrees)
