"""Wherever one polyline runs along the vertices of another, it follows that one's curve.

Every chord is hashed by its two ends, so one sort finds all that occur more than once. The first
polyline that has a chord, among those that can be smoothed, owns it.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from varplot.core.arrays import EPS, Bools, Floats, Ints, ranges
from varplot.core.data.log_space import Space
from varplot.core.options import JUMP, THROUGH
from varplot.core.poly import polynomials
from varplot.core.poly.piecewise import Piecewise
from varplot.plots.fills.regions import Regions, covered
from varplot.plots.smoothing.polylines import Frame, Polyline
from varplot.render.coordinates import Geometry

# The owner of what is no chord, as beside a gap.
NOBODY = -1
# The last bits of a coordinate may differ, as those of a running sum do.
_IGNORED_BITS, _ROUNDING = 20, 16 * EPS
# The logarithm that stands for zero.
_FLOOR = -300.0


def find_owners(polylines: Sequence[Polyline], leaders: int) -> None:
    """Set the `owners` of those that share a chord with an earlier one of the first `leaders`."""
    if len(polylines) < 2 or not leaders:
        return
    sizes = np.array([len(polyline.vertices) for polyline in polylines])
    offsets, vertices = sizes.cumsum() - sizes, np.concatenate([p.vertices for p in polylines])
    hashes, missing = _hashes(vertices), np.isnan(vertices[:, 0] + vertices[:, 1])
    is_chord = ~(missing[:-1] | missing[1:])
    is_chord[offsets[1:] - 1] = False
    chords = np.flatnonzero(is_chord)
    keys = hashes[chords] + hashes[chords + 1]  # The same in both directions.
    if (np.diff(np.sort(keys)) != 0).all():
        return
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    polyline_of = np.arange(sizes.size).repeat(sizes)
    own, leading = chords, chords[first[inverse]]
    later = (polyline_of[leading] < polyline_of[own]) & (polyline_of[leading] < leaders)
    own, leading = own[later], leading[later]
    same = [_agree(vertices[own + a], vertices[leading + b]) for a in (0, 1) for b in (0, 1)]
    matched = (same[0] & same[3]) | (same[1] & same[2])
    own, leading = own[matched], leading[matched]

    owners = np.where(is_chord, polyline_of[:-1], NOBODY)
    owner_chords = np.arange(is_chord.size) - offsets[polyline_of[:-1]]
    owners[own], owner_chords[own] = polyline_of[leading], owner_chords[leading]
    slanted = ~_agree(vertices[own, :1], vertices[own + 1, :1])
    slanted &= ~_agree(vertices[own, 1:], vertices[own + 1, 1:])
    bends = np.bincount(polyline_of[own[slanted]], minlength=sizes.size) > 0
    for index in np.unique(polyline_of[own]).tolist():
        polyline, span = polylines[index], slice(offsets[index], offsets[index] + sizes[index] - 1)
        found = owners[span][owners[span] != NOBODY]
        is_part = (found == found[0]).all() and not polyline.is_polygon
        # Curves that miss their points would not meet where the owner changes.
        may_splice = polyline.along is None or polyline.options.rule == THROUGH
        if (bends[index] and (may_splice or polyline.is_polygon)) or (
            is_part and (bends[index] or polylines[found[0]].options.rule != THROUGH)
        ):
            polyline.owners, polyline.owner_chords = owners[span], owner_chords[span]


def _hashes(vertices: Floats) -> NDArray[np.uint64]:
    bits = np.ascontiguousarray(vertices + 0.0).view(np.uint64)  # Adding zero turns −0 into 0.
    rounded = (bits + np.uint64(1 << _IGNORED_BITS - 1)) >> np.uint64(_IGNORED_BITS)
    mixed = rounded[:, 0] * np.uint64(0x9E3779B97F4A7C15) + rounded[:, 1]
    mixed *= np.uint64(0xBF58476D1CE4E5B9)
    return np.asarray(mixed ^ (mixed >> np.uint64(29)))


def _agree(first: Floats, second: Floats) -> Bools:
    return np.asarray((np.abs(first - second) <= _ROUNDING * np.abs(first)).all(axis=1))


def followed_curve(
    polyline: Polyline, polylines: Sequence[Polyline], frame: Frame
) -> Geometry | None:
    """The curve that is drawn for a polyline, once all owners have their own."""
    if polyline.owners is None:
        return polyline.curve
    indices: list[int] = np.unique(polyline.owners).tolist()
    owners = {index: polylines[index] for index in indices if index != NOBODY}
    if not any(owner.curve and owner is not polyline for owner in owners.values()):
        return polyline.curve
    alongs = {owner.along if owner.curve else None for owner in owners.values()}
    if alongs not in ({"x"}, {"y"}) or (polyline.is_polygon and polyline.along != "x"):
        return _as_path(polyline, owners, frame)
    curves = [owner.curve for owner in owners.values() if owner.curve is not None]
    # With a period, the whole of a curve is more than its chords.
    is_whole = np.array_equal(polyline.owners != NOBODY, owners[max(owners)].is_chord)
    if len(curves) == 1 and is_whole:
        return curves[0]
    parts = [
        curve.v.over(*stretches_of(polyline, polyline.owners == index, curve))
        for index, curve in zip(owners, curves, strict=True)
    ]
    coords, vertices = curves[0].coords, polyline.vertices
    u, v = (
        coords.u.inverse(vertices[:, int(coords.swapped)]),
        coords.v.inverse(vertices[:, int(not coords.swapped)]),
    )
    jumps = np.flatnonzero(
        (u[1:] == u[:-1]) & (polyline.owners != NOBODY) & (polyline.options.repeated == JUMP)
    )
    return Geometry(
        Piecewise.merged(parts), coords=coords, strokes=np.array([u[jumps], v[jumps], v[jumps + 1]])
    )


def stretches_of(polyline: Polyline, chords: Bools, curve: Geometry) -> Regions:
    """Where some chords lie along a curve of x or of y."""
    positions = curve.coords.u.inverse(polyline.vertices[:, int(curve.coords.swapped)])
    starts, stops = np.sort([positions[:-1][chords], positions[1:][chords]], axis=0)
    is_one = starts.size == 1 and starts[0] < stops[0]  # As the segments of a multicoloured line.
    return (starts, stops) if is_one else covered([(starts, stops)], 1)


def _as_path(polyline: Polyline, owners: dict[int, Polyline], frame: Frame) -> Geometry:
    """The owners' pieces for chord after chord, and straight lines where there is no curve."""
    assert polyline.owners is not None
    assert polyline.owner_chords is not None
    space, vertices = Space.named(frame.space), polyline.vertices
    x, y = (
        np.where(given <= 0, _FLOOR, logs) if log else given
        for given, logs, log in zip(
            vertices.T, (space.of_x(vertices[:, 0]), space.of_y(vertices[:, 1])), space, strict=True
        )
    )
    # A table of pieces: rows 0 to 3 are the coefficients of x, 4 to 7 of y, and 8 the degree.
    table = np.zeros((9, x.size - 1))
    table[0], table[4], table[8] = x[:-1], y[:-1], polyline.owners != NOBODY
    if not (frame.polar and polyline.is_polygon):
        # On polar Axes a side is only its corner, which the fill joins straight to the next.
        table[1], table[5] = np.diff(x), np.diff(y)
    tables, size = [table], x.size - 1
    firsts, counts = np.arange(size), np.ones(size, dtype=int)
    backwards = np.zeros(size, dtype=bool)
    for index, owner in owners.items():
        if owner.curve is None or (owner is polyline and polyline.is_polygon):
            continue
        own = np.flatnonzero(polyline.owners == index)
        chords = polyline.owner_chords[own]
        table, at_vertices = _pieces_between_vertices(owner, owner.curve)
        start, stop = at_vertices[chords], at_vertices[chords + 1]
        firsts[own], counts[own] = size + np.minimum(start, stop), np.abs(stop - start)
        backwards[own] = _agree(vertices[own], owner.vertices[chords]) == (start > stop)
        tables.append(table)
        size += table.shape[1]
    within, reverse = ranges(0, counts), backwards.repeat(counts)
    within[reverse] = (counts - 1).repeat(counts)[reverse] - within[reverse]
    table = np.hstack(tables)[:, firsts.repeat(counts) + within]
    breaks, coordinates = np.arange(reverse.size + 1.0), []
    degrees = np.where(np.isnan(table.sum(axis=0)), 0, table[8]).astype(np.int8)
    for coefficients in (table[:4], table[4:8]):
        coefficients[:, reverse] = polynomials.restrict(coefficients[:, reverse], 1.0, 0.0)
        coordinates.append(Piecewise.from_coefficients(breaks, coefficients, degrees))
    return Geometry(coordinates[1], coordinates[0], frame.coords("path"))


def _pieces_between_vertices(owner: Polyline, curve: Geometry) -> tuple[Floats, Ints]:
    """A table of the curve's pieces, cut at its vertices; and which piece starts at each vertex."""
    at = curve.coords.u.inverse(owner.positions) if owner.t is None else owner.t
    breaks = np.union1d(curve.v.breaks, at[np.isfinite(at)])
    v = curve.v.on(breaks)
    u = (
        np.array([breaks[:-1], np.diff(breaks)])
        if curve.u is None
        else curve.u.on(breaks).coefficients
    )
    pair = [polynomials.padded(coefficients, 4) for coefficients in (u, v.coefficients)]
    table = np.vstack([*(pair[::-1] if curve.coords.swapped else pair), v.degrees])
    return table, np.minimum(breaks.searchsorted(at), v.size)
