"""Build a polyline's curve by joining parts of the curves of the polylines that it overlaps."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from varplot.core.arrays import Bools, Floats, Ints, ranges
from varplot.core.data.log_space import Space
from varplot.core.options import JUMP
from varplot.core.poly import polynomials
from varplot.core.poly.piecewise import Piecewise
from varplot.plots.fills.regions import Regions, union
from varplot.plots.smoothing.frame import Frame
from varplot.plots.smoothing.polylines import Polyline
from varplot.plots.smoothing.shared_stretches import NOBODY, Route, agree
from varplot.render.coordinates import Geometry

# This stands for log10(0). Drawing computes 10 ** _LOG_OF_ZERO, which must not underflow.
_LOG_OF_ZERO = -300.0
# An array of pieces has a column for each piece. Rows 0-3 hold the coefficients of x, rows 4-7
# those of y, and row 8 the degree.
_X_ROWS = slice(0, 4)
_Y_ROWS = slice(4, 8)
_DEGREE_ROW = 8


class OwnCurve(NamedTuple):
    """A polyline with the curve built for it. For a path, `t` is the parameter at each vertex."""

    polyline: Polyline
    geometry: Geometry
    t: Floats | None = None


def spliced(
    polyline: Polyline, route: Route, curves: Mapping[int, OwnCurve], frame: Frame
) -> Geometry:
    """Join the curve of a polyline from the parts of other curves that its `route` names.

    `curves` maps a polyline's index to its curve. A chord stays straight if the polyline that
    `route` names for it is not in `curves`.
    """
    owners = set(np.unique(route.owners).tolist()) - {NOBODY}
    alongs = {curves[owner].polyline.along if owner in curves else None for owner in owners}
    is_graph = alongs in ({"x"}, {"y"}) and (polyline.role != "polygon" or polyline.along == "x")
    if not is_graph:
        return _as_path(polyline, route, curves, frame)

    first = next(iter(curves.values()))
    # If the polyline spans the whole of one curve, return that curve uncut. Cutting would lose the
    # part of a periodic curve beyond its last vertex.
    if len(curves) == 1 and np.array_equal(route.owners != NOBODY, first.polyline.is_chord):
        return first.geometry
    parts = [
        own.geometry.v.over(*stretches_of(polyline, route.owners == owner, own.geometry))
        for owner, own in curves.items()
    ]
    coords = first.geometry.coords
    u, v = working_vertices(polyline, first.geometry)
    is_jump = (u[1:] == u[:-1]) & (route.owners != NOBODY) & (polyline.options.repeated == JUMP)
    jumps = np.array([u[:-1][is_jump], v[:-1][is_jump], v[1:][is_jump]])
    return Geometry(Piecewise.merged(parts), coords=coords, jumps=jumps)


def working_vertices(polyline: Polyline, curve: Geometry) -> tuple[Floats, Floats]:
    """Return the polyline's positions and values in the coordinates that `curve` is built in."""
    u, v, swapped = curve.coords
    positions = polyline.vertices[:, int(swapped)]
    values = polyline.vertices[:, int(not swapped)]
    return u.inverse(positions), v.inverse(values)


def stretches_of(polyline: Polyline, chords: Bools, curve: Geometry) -> Regions:
    """Return the intervals covered by the polyline's segments that the mask `chords` selects.

    They are in the x that `curve` is built in, and adjacent ones are merged.
    """
    u, _ = working_vertices(polyline, curve)
    starts, stops = np.sort([u[:-1][chords], u[1:][chords]], axis=0)
    if starts.size == 1 and starts[0] < stops[0]:  # A single chord needs no merging.
        return starts, stops
    return union((starts, stops))


def _as_path(
    polyline: Polyline, route: Route, curves: Mapping[int, OwnCurve], frame: Frame
) -> Geometry:
    """Join the curve as a parametric path, chord by chord. A chord without a curve is straight.

    The pieces of all `curves`, and a straight piece for each chord, are the columns of one array.
    Each chord takes a range of those columns, forwards or backwards.
    """
    candidates = [_straight_pieces(polyline, route, frame)]
    size = route.owners.size
    firsts = np.arange(size)
    counts = np.ones(size, dtype=int)
    backwards = np.zeros(size, dtype=bool)
    for owner, own in curves.items():
        if own.polyline is polyline and polyline.role == "polygon":
            continue  # A polygon that follows other curves keeps its remaining sides straight.
        pieces, at_vertices = _pieces_between_vertices(own)
        taken = np.flatnonzero(route.owners == owner)
        chords = route.chords[taken]
        start = at_vertices[chords]
        stop = at_vertices[chords + 1]
        firsts[taken] = size + np.minimum(start, stop)
        counts[taken] = np.abs(stop - start)
        starts_alike = agree(polyline.vertices[taken], own.polyline.vertices[chords])
        # This segment may run opposite to the same segment of the polyline `own`, and the vertices
        # of `own` may run opposite to its curve's pieces. If exactly one of these holds, take the
        # pieces backwards.
        backwards[taken] = starts_alike == (start > stop)
        candidates.append(pieces)
        size += pieces.shape[1]

    # Pick the columns of each chord's pieces, in the order in which they are drawn.
    is_reversed = backwards.repeat(counts)
    within = ranges(0, counts)
    within[is_reversed] = (counts - 1).repeat(counts)[is_reversed] - within[is_reversed]
    pieces = np.hstack(candidates)[:, firsts.repeat(counts) + within]
    breaks = np.arange(is_reversed.size + 1.0)
    degrees = np.where(np.isnan(pieces.sum(axis=0)), 0, pieces[_DEGREE_ROW]).astype(np.int8)

    def coordinate(coefficients: Floats) -> Piecewise:
        coefficients[:, is_reversed] = polynomials.restrict(coefficients[:, is_reversed], 1.0, 0.0)
        return Piecewise.from_coefficients(breaks, coefficients, degrees)

    return Geometry(
        v=coordinate(pieces[_Y_ROWS]), u=coordinate(pieces[_X_ROWS]), coords=frame.coords("path")
    )


def _straight_pieces(polyline: Polyline, route: Route, frame: Frame) -> Floats:
    """Return an array of pieces in which column i is the straight line along chord i."""
    space = Space.named(frame.space)
    x, y = polyline.vertices.T
    if space.log_x:
        x = np.where(x <= 0, _LOG_OF_ZERO, space.of_x(x))
    if space.log_y:
        y = np.where(y <= 0, _LOG_OF_ZERO, space.of_y(y))
    pieces = np.zeros((_DEGREE_ROW + 1, x.size - 1))
    pieces[_X_ROWS][0] = x[:-1]
    pieces[_Y_ROWS][0] = y[:-1]
    pieces[_DEGREE_ROW] = route.owners != NOBODY
    # Give each piece its slope, except for a polygon on polar Axes, where a linear piece would be
    # drawn as an arc. There each piece stays a single point, and the fill joins the points
    # straight.
    if not (frame.polar and polyline.role == "polygon"):
        pieces[_X_ROWS][1] = np.diff(x)
        pieces[_Y_ROWS][1] = np.diff(y)
    return pieces


def _pieces_between_vertices(own: OwnCurve) -> tuple[Floats, Ints]:
    """Split a curve at its polyline's vertices.

    Returns an array with a column for each piece, and the index of the piece that starts at each
    vertex.
    """
    curve = own.geometry
    if own.t is None:
        at = curve.coords.u.inverse(own.polyline.positions)
    else:
        at = own.t
    breaks = np.union1d(curve.v.breaks, at[np.isfinite(at)])
    v = curve.v.on(breaks)
    if curve.u is None:
        u_coefficients = np.array([breaks[:-1], np.diff(breaks)])
    else:
        u_coefficients = curve.u.on(breaks).coefficients
    pair = [polynomials.padded(u_coefficients, 4), polynomials.padded(v.coefficients, 4)]
    if curve.coords.swapped:
        pair.reverse()
    return np.vstack([*pair, v.degrees]), np.minimum(breaks.searchsorted(at), v.size)
