"""Build the `LineData` of a line from data or a ready curve, without touching any artist."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from varplot.core.arrays import Floats
from varplot.core.build import build_curves, samples_of
from varplot.core.curve import Curve, curve_from
from varplot.core.curve_data import NO_JUMPS, CurveData
from varplot.core.data.duplicates import RepeatedError
from varplot.core.data.inputs import Column
from varplot.core.data.log_space import Space
from varplot.core.data.units import PLAIN
from varplot.core.options import CurveOptions, reader_beside
from varplot.core.path_curve import PathCurve, path_from
from varplot.core.path_data import PathData, build_path
from varplot.core.poly.piecewise import Piecewise
from varplot.core.poly.scipy_splines import read_spline
from varplot.plots.axis.converters import Converters
from varplot.render.artists.line_contents import Columns, LineData
from varplot.render.coordinates import Coordinates, Geometry


def lines_of_data(
    pairs: Sequence[Columns], options: CurveOptions, converters: Converters, markers_only: bool
) -> list[LineData]:
    """Build a `LineData` for each pair of horizontal and vertical columns.

    With `markers_only`, repeated x are no error; such a line gets no curve.
    """
    lines: list[LineData] = []
    if options.along == "path":
        for columns in pairs:
            path = build_path(*columns, options, polar=converters.polar)
            source = path_from(path) if path.rows.size > 1 else None
            lines.append(_path_line(path, source, converters))
    else:
        # Neighbouring series that were given the very same x are built as one group.
        for _, group in itertools.groupby(pairs, key=lambda pair: pair[options.swapped]):
            lines += _graph_lines(list(group), options, converters, markers_only)
    return [_part_between(line, options) for line in lines]


def line_of_ready(source: object, options: CurveOptions, converters: Converters) -> LineData:
    """Return the `LineData` of an existing curve, path or spline, without rebuilding it."""
    return _part_between(_of_ready(source, options, converters), options)


def _part_between(whole: LineData, options: CurveOptions) -> LineData:
    """The part of a line that `between` asks for."""
    if options.between is None:
        return whole
    geometry = whole.geometry
    curve = whole.curve
    unit = PLAIN if curve is None else curve.samples.x_unit
    first, last = options.between
    start = -np.inf if first is None else float(first.in_unit(unit)[0])
    stop = np.inf if last is None else float(last.in_unit(unit)[0])
    start, stop = sorted([start, stop])

    # The pieces are in working coordinates, so convert the window. On a log x, an end that is not
    # positive becomes -inf.
    window = np.array([start, stop])
    if curve is not None and curve.space.log_x:
        window = np.nan_to_num(curve.space.of_x(window), nan=-np.inf, posinf=np.inf)

    v = _pieces_within(geometry.v, window, curve, drift=0.0)
    u = None
    if geometry.u is not None:
        u = _pieces_within(geometry.u, window, curve, drift=0.0 if curve is None else curve.drift)
    jumps = geometry.jumps
    if jumps.size and curve is not None and v.size:
        jumps = _jumps_within(jumps, v.breaks[[0, -1]], curve)
    return replace(whole, geometry=replace(geometry, v=v, u=u, jumps=jumps), between=(start, stop))


def _pieces_within(
    pieces: Piecewise, window: Floats, curve: CurveData | None, drift: float
) -> Piecewise:
    """The pieces between the two ends of the `window`. A periodic curve repeats to fill it."""
    if curve is not None and curve.period is not None and pieces.size:
        # An end of `between` that was None is infinite here. Replace it by the start or the stop of
        # the first period.
        first_period = curve.samples.x[0] + [0, curve.period]
        window = np.where(np.isinf(window), first_period, window)
        first, last = np.floor((window - pieces.breaks[0]) / curve.period)
        pieces = pieces.tiled(np.arange(first, max(first, last) + 1), drift)
    if window[0] < window[1]:
        return pieces.between(*window)
    return Piecewise.empty()


def _jumps_within(jumps: Floats, window: Floats, curve: CurveData) -> Floats:
    """Return the jumps whose x is within `window`, repeated in each period of a periodic curve.

    `jumps` has a column for each jump, with its x in the first row.
    """
    if curve.period is not None:
        first, last = np.floor((window - curve.samples.x[0]) / curve.period)
        shifts = np.arange(first - 1, last + 1) * curve.period
        jumps = np.hstack([jumps + np.array([[shift], [0], [0]]) for shift in shifts])
    is_inside = (jumps[0] >= window[0]) & (jumps[0] <= window[1])
    return jumps[:, is_inside]


def _graph_lines(
    pairs: list[Columns], options: CurveOptions, converters: Converters, markers_only: bool
) -> list[LineData]:
    argument = pairs[0][options.swapped]
    series = [pair[not options.swapped] for pair in pairs]
    try:
        group = samples_of(argument, series, options)
    except RepeatedError as error:
        if markers_only:
            coords = [_coords_of(columns, Space(), converters) for columns in pairs]
            nothing = [Geometry(Piecewise.empty(), coords=own) for own in coords]
            return [LineData(g, columns=pair) for g, pair in zip(nothing, pairs, strict=True)]
        name = "x" if options.swapped else "y"
        raise ValueError(
            f"{error}; if {name} is not a function of {argument.name}, "
            f'pass along="{name}" or along="path"'
        ) from None
    lines = []
    curves = build_curves(group, options, defer=True)
    for built, columns in zip(curves, pairs, strict=True):
        source = curve_from(built) if built.samples.x.size > 1 else None
        lines.append(_graph_line(built, source, columns, options, converters))
    return lines


def _of_ready(source: object, options: CurveOptions, converters: Converters) -> LineData:
    if isinstance(source, PathCurve):
        return _path_line(source._data, source, converters)
    if not isinstance(source, Curve):
        return _spline_line(source, options)
    built = source._data
    samples = built.samples
    names = "yx" if options.swapped else "xy"
    if samples.order is not None:
        # Forget the data's original order, since the line lists them in the order of curve.x.
        built = replace(built, samples=replace(samples, order=None))
    x, y = samples.sorted_rows
    argument = Column(names[0], x, x, samples.x_eps, samples.x_unit)
    values = Column(names[1], y, y, samples.y_eps, samples.y_unit)
    if options.swapped:
        columns = (values, argument)
    else:
        columns = (argument, values)
    return _graph_line(built, source, columns, options, converters)


def options_of_ready(source: object, given: CurveOptions) -> CurveOptions:
    """Return the options that built `source`, combined with the `given` options for drawing it.

    The line keeps them, so that new data are built in the same way. Raises ValueError if `given`
    has an option that would change the curve.
    """
    for name in given.chosen():
        if name not in ("space", "along", "nu", "between"):
            raise ValueError(f"{name} cannot be given with a ready curve or spline")
    own = CurveOptions()
    along = given.along
    unit = PLAIN
    if isinstance(source, PathCurve):
        if along not in (None, "path"):
            raise ValueError(f'along="{along}" cannot be given with a PathCurve')
        own = source._data.options
        along = "path"
        unit = source._data.coordinates[0].samples.x_unit
    elif isinstance(source, Curve):
        if along == "path":
            raise ValueError('along="path" cannot be given with a Curve; build a PathCurve')
        own = source._data.options
        samples = source._data.samples
        unit = samples.x_unit
        if own.slopes is not None and own.slopes.values.size > 1 and samples.order is not None:
            in_order = own.slopes.values[samples.order]  # Sort the slopes to match curve.x.
            own = replace(own, slopes=Column("slopes", in_order, in_order))
    between = replace(given, along=along).checked(reader_beside(unit)).between
    own = own.drawn_as(along, given.nu, between)
    if given.space is not None and Space.named(given.space) != Space.named(own.space):
        raise ValueError(
            f"space = {given.space!r} cannot be given with a ready curve or spline that was "
            "built in another space; pass space= to Curve instead"
        )
    return own


def _graph_line(
    built: CurveData,
    source: object,
    columns: Columns,
    options: CurveOptions,
    converters: Converters,
) -> LineData:
    coords = converters.coords(built, options.swapped, options.nu)
    if options.nu:
        # A derivative does not pass near the data, and no vertical line is drawn at its jumps.
        data = None
        jumps = NO_JUMPS
    else:
        data = built.working
        jumps = built.drawn_jumps
    segment_ends = None
    if options.nu and any(built.space):
        # A derivative in log space is drawn as many small approximating pieces. So take the
        # segments' ends from the original curve.
        segment_ends = built.drawn().breaks
    geometry = Geometry(
        v=built.drawn(options.nu), coords=coords, segment_ends=segment_ends, data=data, jumps=jumps
    )
    return LineData(geometry, source, built, columns, options.nu)


def _path_line(path: PathData, source: object, converters: Converters) -> LineData:
    coords = _coords_of(path.columns, path.options.log_space, converters)
    x, y = (coordinate.whole_segments() for coordinate in path.coordinates)
    return LineData(Geometry(v=y, u=x, coords=coords), source, path, path.columns)


def _coords_of(columns: Columns, space: Space, converters: Converters) -> Coordinates:
    xs, ys = columns
    return Coordinates(
        converters.x.transform(xs.name, xs.unit, xs.values, space.log_x),
        converters.y.transform(ys.name, ys.unit, ys.values, space.log_y),
    )


def _spline_line(spline: object, options: CurveOptions) -> LineData:
    """Return the `LineData` of a SciPy spline or NumPy polynomial; two components make a path."""
    components, knots = read_spline(spline, options.nu)
    is_path = len(components) == 2
    if options.along is not None and (options.along == "path") != is_path:
        if is_path:
            kind = "two components, so it is a path"
        else:
            kind = "one component, so it is no path"
        raise ValueError(f'along="{options.along}" does not fit: the spline has {kind}')
    if not is_path:
        (v,) = components
        geometry = Geometry(v, coords=Coordinates(swapped=options.swapped), segment_ends=knots)
        return LineData(geometry, spline, nu=options.nu)
    if options.nu:
        raise ValueError("nu makes no sense for a path: it draws a derivative of y by x")
    u, v = components
    breaks = np.union1d(u.breaks, v.breaks)
    return LineData(Geometry(v=v.on(breaks), u=u.on(breaks), segment_ends=knots), spline)
