"""Short curves as one Bézier a piece, for many curves in one pass.

Most curves are short and lie near the view, so they need neither clipping nor columns. Their cost
is then that of calling NumPy. So a curve is traced together with those that will be drawn after it,
and each keeps its place in that batch until the view changes.

Both are shortcuts. Leaving out clipping and columns halves the time of the benchmark's blitted
frame, and tracing together saves a quarter on its row of 300 curves as one 2-D y.
"""

import itertools
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.path import Path

from varplot.core.arrays import BLOCK, Ints
from varplot.core.poly.piecewise import all_polynomials
from varplot.render.coordinates import Geometry
from varplot.render.paths.beziers import Beziers
from varplot.render.paths.cubics import cubic_beziers
from varplot.render.paths.view import View

# A curve of no more pieces than this is short: in an image, and in a vector file.
_SHORT_IN_AN_IMAGE = 1000
SHORT_IN_A_FILE = 400
# A curve is near if it stays within this many sizes of the view from the view's centre.
NEAR = 1.0


class Batch:
    """The Béziers of some graphs, or of some paths, in one affine view. Curves count from 0."""

    def __init__(self, geometries: list[Geometry], view: View) -> None:
        self.key = view.key
        self._tolerance = view.tolerance

        # The pieces of all curves, one curve after another.
        v, v_ends = all_polynomials([geometry.v for geometry in geometries])
        lefts = np.concatenate([geometry.v.breaks[:-1] for geometry in geometries])
        if geometries[0].u is None:
            u_ends = np.concatenate([geometry.v.breaks[1:] for geometry in geometries])
            u = np.array([lefts, u_ends - lefts])
        else:
            u, u_ends = all_polynomials([geometry.u for geometry in geometries if geometry.u])

        with np.errstate(all="ignore"):
            ends = view.to_screen(np.array([u[0], u_ends]), np.array([v[0], v_ends]))
            beziers, pieces = cubic_beziers(u, v, ends, lefts, view)
        is_gap = np.isnan(v[:2].sum(axis=0))
        if np.count_nonzero(is_gap):
            drawn = np.flatnonzero(~is_gap[pieces])
            beziers = beziers.take(drawn)
            pieces = pieces[drawn]
        self._beziers = beziers
        self._pieces = pieces

        # Where each curve begins among the pieces and among the Béziers, and where the last ends.
        self._first_pieces = [0, *itertools.accumulate(g.v.size for g in geometries)]
        self._firsts: list[int] = pieces.searchsorted(self._first_pieces).tolist()
        self.most_beziers = max(stop - start for start, stop in itertools.pairwise(self._firsts))
        self._extents = _extents(beziers, self._firsts)

    def is_within(self, number: int, view: View, reach: float) -> bool:
        """Whether a curve stays within `reach` sizes of the view from the view's centre."""
        (x0, y0), (x1, y1) = view.box.get_points().tolist()
        left, bottom, right, top = self._extents[number]
        x, y = (x0 + x1) / 2, (y0 + y1) / 2
        dx, dy = reach * (x1 - x0), reach * (y1 - y0)
        return bool(x - dx < left and right < x + dx and y - dy < bottom and top < y + dy)

    def beziers(self, number: int, pen_of_piece: Ints | None) -> Beziers:
        """A curve's Béziers, with the pen number of their pieces, or else with pen 0."""
        own = slice(self._firsts[number], self._firsts[number + 1])
        beziers = self._beziers.part(own)
        if pen_of_piece is None:
            return beziers
        pieces = self._pieces[own] - self._first_pieces[number]
        return beziers._replace(pen_numbers=pen_of_piece[pieces])

    @cached_property
    def paths(self) -> list[Path]:
        """Each curve as one path."""
        opens = self._beziers.breaks_off(self._tolerance)
        if len(self._extents) == 1:
            return [self._beziers.path(opens, None)]
        firsts = np.array(self._firsts)
        opens[firsts[firsts < opens.size]] = True
        whole = self._beziers.path(opens, None)
        vertices, codes = np.asarray(whole.vertices), np.asarray(whole.codes)
        # Each Bézier has three vertices, and a fourth if it opens a subpath.
        cuts = (3 * firsts + np.flatnonzero(opens).searchsorted(firsts)).tolist()
        return [Path(vertices[a:b], codes[a:b]) for a, b in itertools.pairwise(cuts)]


class Member(NamedTuple):
    """A curve's batch, and its number there."""

    batch: Batch
    number: int


# For each curve, the batch of the view in which it was last traced. A batch refers to no geometry,
# so an entry is dropped with its curve. Only `member_of_batch` writes here.
_latest: WeakKeyDictionary[Geometry, Member] = WeakKeyDictionary()


def member_of_batch(
    geometry: Geometry, view: View, following: Iterable[Geometry], reach: float = NEAR
) -> Member | None:
    """A curve's place in a batch; None unless it is short and within `reach` of an affine view.

    `following` are the curves that are likely to be drawn next in this view.
    """
    if view.matrix is None:
        return None
    if not _is_traced(geometry, view):
        if not _is_short(geometry, view):
            return None
        geometries = _to_trace_together(geometry, following, view)
        batch = Batch(geometries, view)
        for number, one in enumerate(geometries):
            _latest[one] = Member(batch, number)
    member = _latest[geometry]
    if member.batch.is_within(member.number, view, reach):
        return member
    return None


def _to_trace_together(
    first: Geometry, following: Iterable[Geometry], view: View
) -> list[Geometry]:
    """A short curve and those like it that follow, each once, up to a block of pieces."""
    chosen = {first: None}
    size = 0
    for other in following:
        if size > BLOCK or _is_traced(other, view):
            break
        is_alike = other.coords == first.coords and (other.u is None) == (first.u is None)
        if is_alike and _is_short(other, view):
            chosen[other] = None
            size += other.v.breaks.size
    return list(chosen)


def _is_traced(geometry: Geometry, view: View) -> bool:
    member = _latest.get(geometry)
    return member is not None and member.batch.key == view.key


def _is_short(geometry: Geometry, view: View) -> bool:
    most = _SHORT_IN_AN_IMAGE if view.raster else SHORT_IN_A_FILE
    pieces = geometry.v
    is_cubic_at_most = 1 < pieces.rough_breaks.size <= most and len(pieces.coefficients) <= 4
    return is_cubic_at_most and not geometry.jumps.size


def _extents(beziers: Beziers, firsts: list[int]) -> list[list[float]]:
    """Left, bottom, right and top of each curve's control points; NaN if it has none."""
    starts = np.array(firsts[:-1])
    is_drawn = starts < firsts[1:]
    extents = np.full((4, starts.size), np.nan)
    if beziers.size:
        # `controls[k, c, i]` is screen coordinate c of control point k of Bézier i.
        controls = np.array([beziers.starts.T, beziers.ends.T, *beziers.handles.transpose(1, 2, 0)])
        extents[:2, is_drawn] = np.minimum.reduceat(controls.min(axis=0), starts[is_drawn], axis=1)
        extents[2:, is_drawn] = np.maximum.reduceat(controls.max(axis=0), starts[is_drawn], axis=1)
    return list(extents.T.tolist())
