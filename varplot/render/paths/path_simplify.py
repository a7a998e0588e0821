"""Replace the nearly straight pieces of a very long parametric curve by chords, for speed.

Such a curve can double back, so it cannot be reduced to its extremes in each pixel column.

First, whole chunks of consecutive pieces are dropped if they lie outside the view. Each remaining
piece's coefficients bound its distance from its chord, and so tell how many chords it needs. A
piece that needs at most three is replaced. The others are left to be drawn as Béziers.
"""

import numpy as np

from varplot.core.arrays import Bools, Floats, Ints, blocks
from varplot.core.poly import polynomials
from varplot.core.poly.chunks import CHUNK, chunks_of, pieces_in
from varplot.core.poly.piecewise import Piecewise
from varplot.render.coordinates import Geometry
from varplot.render.paths.beziers import Beziers
from varplot.render.paths.view import View
from varplot.render.paths.window import Range

# With no more pieces than this in view, each stays an exact Bézier.
_MOST_UNSIMPLIFIED = 10_000
# The greatest distance allowed between a piece and the chord that replaces it, as a fraction of
# `View.column`, which is at most half a pixel.
_STRAY = 0.6
# Replace a piece by at most this many chords. More would cost more than one Bézier does.
_MOST_CHORDS = 3
# A piece must be shorter than this many points to be replaced by chords, if its distance from them
# can only be sampled, as on a log axis.
_SHORT = 8


def simplify_path(
    geometry: Geometry, view: View, by_degree: bool, filling: bool, longest: float
) -> tuple[list[Beziers], Ints]:
    """Replace the nearly straight pieces of a parametric curve by chords on the screen.

    Only pieces that span less than `longest` display units are replaced. Returns the chords as a
    list of batches in order along the curve, and the indices of the remaining pieces that may be in
    view.
    """
    u, v = geometry.u, geometry.v
    assert u is not None
    seen = _chunks_within(u, view.u_range)
    # Also drop the pieces above and below the view, unless the curve bounds a filled area. A fill
    # needs them to tell which side of the curve is inside.
    if not filling:
        seen &= _chunks_within(v, view.v_range)
    if seen.sum() * CHUNK <= _MOST_UNSIMPLIFIED or view.projected:
        index = pieces_in(np.flatnonzero(seen))
        return [], v.without_gaps(index[index < v.size])
    chords = []
    others = [np.empty(0, dtype=int)]
    for block in blocks(v.size):
        if seen[chunks_of(block)].any():
            with np.errstate(all="ignore"):
                small, large = _small_pieces(u, v, block, seen, view, by_degree, filling, longest)
            chords.append(small)
            others.append(large + block.start)
    return chords, v.without_gaps(np.concatenate(others))


def _chunks_within(pieces: Piecewise, limits: Range) -> Bools:
    """Return, for each chunk of `CHUNK` consecutive pieces, whether its values overlap `limits`."""
    low, high = pieces.chunk_extremes
    return (high >= limits[0]) & (low <= limits[1])


def _small_pieces(
    u: Piecewise,
    v: Piecewise,
    block: slice,
    seen: Bools,
    view: View,
    by_degree: bool,
    filling: bool,
    longest: float,
) -> tuple[Beziers, Ints]:
    """Replace the nearly straight pieces in the slice `block` by chords on the screen.

    Returns the chords, and the indices within the block of the other pieces that may be in view.
    `seen` tells, for each chunk of `CHUNK` pieces of the whole curve, whether it may be in view.
    """
    us, u_ends = u.polynomials_of(block)
    vs, v_ends = v.polynomials_of(block)
    starts = view.to_screen(us[0], vs[0])
    ends = view.to_screen(u_ends, v_ends)
    stray = _stray(us, vs, starts, ends, view)
    # Count the chords that each piece needs. With n chords, the error falls by a factor of n².
    needed = np.ceil(np.sqrt(stray / (_STRAY * view.column)))
    small = (needed <= _MOST_CHORDS) & _within(starts, view) & _within(ends, view)
    if longest < np.inf:
        small &= np.abs(ends - starts).max(axis=1) < longest
    degrees = np.ones(small.size, dtype=np.int8)
    if by_degree:
        degrees = np.maximum(u.degrees_of(block), v.degrees_of(block))

    # Of the pieces that do not become chords, drop those that cannot reach into the view.
    large = np.flatnonzero(~small)
    reach = stray[large, None]
    low, high = view.box.get_points()
    beyond = np.maximum(starts[large], ends[large]) + reach < low
    beyond |= np.minimum(starts[large], ends[large]) - reach > high
    near = filling | ~(beyond[:, 0] | beyond[:, 1])
    large = large[near & seen[(large + block.start) // CHUNK]]

    # Repeat each small piece once for each of its chords.
    places = v.breaks[block]
    counts = np.where(small, np.maximum(needed, 1), 0).astype(np.intp)
    if (counts == 1).all():
        return Beziers.chords(starts, ends, degrees, places), large
    piece = np.repeat(np.arange(counts.size), counts)
    starts, ends = starts.take(piece, axis=0), ends.take(piece, axis=0)

    # Where a piece has several chords, move their joints onto the piece, at even steps of t.
    later = np.flatnonzero(piece[1:] == piece[:-1]) + 1
    cut = piece[later]
    first_chord = np.cumsum(counts) - counts
    t = (later - first_chord[cut]) / counts[cut]
    joint_u = polynomials.evaluate(us.take(cut, axis=1), t)
    joint_v = polynomials.evaluate(vs.take(cut, axis=1), t)
    joints = view.to_screen(joint_u, joint_v)
    starts[later] = joints
    ends[later - 1] = joints
    return Beziers.chords(starts, ends, degrees[piece], places[piece]), large


def _within(points: Floats, view: View) -> Bools:
    (left, bottom), (right, top) = view.box.get_points()
    x, y = points.T
    return np.asarray((x >= left) & (x <= right) & (y >= bottom) & (y <= top))


def _stray(us: Floats, vs: Floats, starts: Floats, ends: Floats, view: View) -> Floats:
    """Return a bound on each piece's distance from its chord on the screen; inf if unknown."""
    if view.matrix is not None and view.upright and len(us) == len(vs) == 4:
        # The difference between a cubic and its chord is t (t - 1) (c2 + 1.5 c3 + c3 (t - 0.5)).
        bounds = [
            (np.abs(c[2] + 1.5 * c[3]) / 4 + 0.05 * np.abs(c[3])) * scale
            for c, scale in zip((us, vs), np.abs(view.matrix[:, :2]).max(axis=0), strict=True)
        ]
        return np.asarray(np.sqrt(bounds[0] ** 2 + bounds[1] ** 2))
    # Otherwise, sample the distance at three values of t. Add 20% in case it peaks between them.
    t = np.array([0.25, 0.5, 0.75])[:, None]
    samples = view.to_screen(polynomials.evaluate(us, t), polynomials.evaluate(vs, t))
    offsets = np.square(samples - starts - t[..., None] * (ends - starts))
    stray = 1.2 * np.sqrt((offsets[..., 0] + offsets[..., 1]).max(axis=0))
    return np.where(np.hypot(*(ends - starts).T) < _SHORT * view.point, stray, np.inf)
