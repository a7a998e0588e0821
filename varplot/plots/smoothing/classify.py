"""What the vertices of someone else's artist are: a line, a band, a loop, or no curve at all."""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axis import Axis
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.projections.polar import PolarAxes

from varplot.core.arrays import EPS, Floats
from varplot.core.build import place_points, samples_of, with_pieces
from varplot.core.data import gaps
from varplot.core.data.inputs import Column
from varplot.core.data.log_space import Space
from varplot.core.data.samples import Samples
from varplot.core.options import THROUGH, CurveOptions
from varplot.core.path_data import build_path
from varplot.plots.axis.pandas_periods import seconds_per_count
from varplot.render.artists.area import Edge
from varplot.render.artists.path_effect import Smoothed
from varplot.render.coordinates import AxisTransform, Coordinates, Geometry

# Where matplotlib's log scale puts what has no logarithm.
_CLIPPED_LOG = -1000


class UnitsError(ValueError):
    """An option has a unit that the artist's Axis does not."""


def smoothed(options: CurveOptions, artist: Any, path: Path) -> Smoothed:
    """The curve for one path of an artist. A ValueError says why there is none."""
    ax, transform = artist.axes, artist.get_transform()
    vertices = np.asarray(path.vertices, dtype=float)
    # After the scales, the way to the screen is affine, so each segment is one exact Bézier.
    scaled = options.space is None and (transform.is_separable or transform.is_affine)
    if scaled:
        with np.errstate(all="ignore"):
            vertices = np.ma.filled(transform.transform_non_affine(vertices), np.nan)
    elif options.space is None and transform is ax.transData:
        options = replace(options, space=Space(log_y=ax.get_yscale() == "log").name)
    polar = isinstance(ax, PolarAxes) and transform is ax.transData

    if isinstance(artist, Line2D | LineCollection):
        if options.along == "path":
            return Smoothed(_loop(vertices, options, polar), [], scaled)
        along, x, y = _as_function(vertices, options)
        return Smoothed(
            _graphs(x, [y], replace(options, along=along), artist, scaled)[0], [], scaled
        )
    vertices = ring_of(vertices, path)
    band, apart = as_band(vertices, options.along), None
    if band is not None:
        along, x, first, second = band
        geometries = _graphs(
            x, [first, second], replace(options, along=along, closed=False), artist, scaled
        )
        apart = first - second
    elif options.along == "path":
        geometries = [_loop(vertices, replace(options, closed=True), polar)]
    else:
        raise ValueError('it is not a band between two lines; for an outline pass along="path"')
    return Smoothed(None, [Edge(one, one.v.domain[0]) for one in geometries], scaled, apart)


def ring_of(vertices: Floats, path: Path) -> Floats:
    """The corners of a polygon, each once."""
    codes = np.asarray(path.codes if path.codes is not None else [])
    if np.count_nonzero(codes == Path.MOVETO) > 1 or not np.isin(codes, (1, 2, 79)).all():
        raise ValueError("it is not one plain polygon")
    if codes.size and codes[-1] == Path.CLOSEPOLY:
        vertices = vertices[:-1]
    return np.asarray(vertices[(vertices != np.roll(vertices, 1, axis=0)).any(axis=1)])


def as_band(ring: Floats, preferred: str | None) -> tuple[str, Floats, Floats, Floats] | None:
    """If a polygon runs out and back over the same x, or y: which, those positions, both edges."""
    for along in "yx" if preferred == "y" else "xy":
        x, y = ring.T[::-1] if along == "y" else ring.T
        steps = np.roll(x, -1) - x
        out, back = (np.flatnonzero(moves) for moves in (steps > 0, steps < 0))
        if out.size < 2 or out.size != back.size or not np.isfinite(ring).all():
            continue
        first = (out[x[out].argmin()] + np.arange(out.size + 1)) % x.size
        second = (back[x[back].argmax()] + np.arange(out.size + 1))[::-1] % x.size
        if (np.diff(x[first]) > 0).all() and np.array_equal(x[first], x[second]):
            return along, x[first], y[first], y[second]
    return None


def _as_function(vertices: Floats, options: CurveOptions) -> tuple[str, Floats, Floats]:
    """The axis along which a line is monotonic, its positions there, and its values."""
    columns = np.array(vertices.T, order="C")
    breaks = np.empty(0, dtype=int)
    if not np.isfinite(columns).all():
        rows = np.flatnonzero(np.isfinite(columns).all(axis=0))
        columns = columns[:, rows]
        if options.max_gap is None:
            breaks = np.flatnonzero(np.diff(rows) > 1)
    if np.diff(breaks, prepend=-1, append=columns.shape[1] - 1).max() < 3:
        raise ValueError("it has no three points in a row")
    merging = options.repeated != "error" and not _is_steps(vertices)
    for along in options.along or "xy":
        x, y = columns[::-1] if along == "y" else columns
        before, after = (x[:-1], x[1:]) if x[0] < x[-1] else (x[1:], x[:-1])
        if (before <= after if merging else before < after).all():
            return along, *_broken(x, y, breaks)  # A gap may have lost its x too.
    if _is_steps(vertices):
        raise ValueError("it is made of steps")
    fault = f"{options.along} is not" if options.along else "neither x nor y is"
    raise ValueError(f'{fault} monotonic; for a loop pass along="path"')


def _is_steps(vertices: Floats) -> bool:
    """Whether the sides are level and upright: all of them, or most of a closed shape's.

    The second is the box of a box plot, with or without notches.
    """
    upright, level = (np.diff(vertices, axis=0) == 0).T
    share = np.mean(upright | level) if upright.size else 0
    enough = share == 1 or (share > 0.5 and np.array_equal(vertices[0], vertices[-1]))
    return bool(enough and (upright & ~level).any() and (level & ~upright).any())


def _graphs(
    x: Floats, series: list[Floats], options: CurveOptions, artist: Any, scaled: bool
) -> list[Geometry]:
    axis = artist.axes.yaxis if options.swapped else artist.axes.xaxis
    max_gap = _in_axis_unit(options.max_gap, axis)
    options = replace(options, max_gap=None, period=_in_axis_unit(options.period, axis))
    curves, all_x = [], x
    across = artist.axes.xaxis if options.swapped else artist.axes.yaxis
    log_values = scaled and across.get_scale() == "log"
    for y in series:
        if max_gap is not None:  # It is a distance between the data, whatever the scale.
            x, y = all_x[~np.isnan(y)], y[~np.isnan(y)]
            data_x = axis.get_transform().inverted().transform(x) if scaled else x
            x, y = _broken(x, y, gaps.wide_intervals(data_x, max_gap.values[0], 4 * EPS))
        # Only "through" keeps a value far below a log axis from dragging its neighbours down.
        clipped = options.rule != THROUGH and log_values and (y == _CLIPPED_LOG).any()
        own = replace(options, knots=THROUGH, tolerance=None) if clipped else options
        curves.append(place_points(samples_of(Column("x", x, x), [Column("y", y, y)], own)[0], own))
    coords = _coords(options)
    return [
        Geometry(curve.drawn(), coords=coords)
        for curve in with_pieces(curves, defer=True, related=True)
    ]


def _in_axis_unit(length: Column | None, axis: Axis) -> Column | None:
    """A distance in the numbers of an Axis, which are all that an artist's path holds."""
    if length is None or length.unit.kind == "numbers":
        return length
    seconds = seconds_per_count(axis) if length.unit.kind == "durations" else None
    if seconds is None:
        raise UnitsError(f"{length.name} holds {length.unit.kind}, but the axis does not")
    values = length.values * float(length.unit.seconds) / seconds
    return Column(length.name, values, values)


def _loop(vertices: Floats, options: CurveOptions, polar: bool) -> Geometry:
    closed = np.vstack([vertices, vertices[:1]]) if options.closed else vertices
    if _is_steps(closed):
        raise ValueError("it is made of steps, or is a box")
    present = np.asarray(np.isfinite(vertices).all(axis=1))
    if not (present[:-2] & present[1:-1] & present[2:]).any():
        raise ValueError("it has no three points in a row")
    x, y = np.where(present, vertices.T, np.nan)
    path = build_path(Column("x", x, x), Column("y", y, y), options, polar=polar)
    u, v = (coordinate.whole_segments() for coordinate in path.coordinates)
    return Geometry(v, u, _coords(options))


def _coords(options: CurveOptions) -> Coordinates:
    space = options.log_space
    return Coordinates(AxisTransform(space.log_x), AxisTransform(space.log_y), options.swapped)


def _broken(x: Floats, y: Floats, intervals: Any) -> tuple[Floats, Floats]:
    points = gaps.with_gaps(Samples(x, y), intervals)
    return points.x, points.y
