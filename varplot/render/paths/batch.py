"""Short curves as one Bézier a piece, for many curves in one pass.

Most curves are short and lie near the view, so they need neither clipping nor columns. Their cost
is then that of calling NumPy. So a curve is traced together with those that will be drawn after it,
and each keeps its place in that batch until the view changes.
"""

import itertools
from collections.abc import Iterable
from functools import cached_property

import numpy as np
from matplotlib.path import Path

from varplot.core.arrays import BLOCK, Floats
from varplot.core.poly.piecewise import all_polynomials
from varplot.render.coordinates import Geometry
from varplot.render.paths.beziers import Beziers
from varplot.render.paths.cubics import cubic_beziers
from varplot.render.paths.view import View

# So few pieces, within this many sizes of the view from its centre, are not worth cutting.
_FEW, NEAR = 1000, 1.0
# In a vector file, so few pieces are always Béziers.
FEW_IN_A_FILE = 400


class Batch:
    """The Béziers of some graphs, or of some paths, in one affine view."""

    def __init__(self, geometries: list[Geometry], view: View) -> None:
        self.key, self._tolerance = view.key, view.tolerance
        v, v_ends = all_polynomials([geometry.v for geometry in geometries])
        lefts = np.concatenate([geometry.v.breaks[:-1] for geometry in geometries])
        if geometries[0].u is None:
            u_ends = np.concatenate([geometry.v.breaks[1:] for geometry in geometries])
            u = np.array([lefts, u_ends - lefts])
        else:
            u, u_ends = all_polynomials([geometry.u for geometry in geometries if geometry.u])
        self._first_pieces = [0, *itertools.accumulate(g.v.breaks.size - 1 for g in geometries)]
        with np.errstate(all="ignore"):
            ends = view.to_screen(np.array([u[0], u_ends]), np.array([v[0], v_ends]))
            self._all = cubic_beziers(u, v, ends, lefts, view)
        if np.count_nonzero(gaps := np.isnan(v[:2].sum(axis=0))):
            self._all = self._all.take(np.flatnonzero(~gaps[self._all.pens]))
        self._firsts: list[int] = self._all.pens.searchsorted(self._first_pieces).tolist()
        # How long a curve would be if each of its Béziers crossed the whole view.
        most = max(stop - start for start, stop in itertools.pairwise(self._firsts))
        self.length_bound = most * sum(view.box.size)
        # How far each curve reaches from the centre of the view, in sizes of the view.
        starts, stops = np.array(self._firsts[:-1]), np.array(self._firsts[1:])
        self.reach = np.full(len(geometries), np.inf)
        if self._all.size:
            drawn = starts < stops
            self.reach[drawn] = np.maximum.reduceat(_reach(self._all, view), starts[drawn])

    def beziers(self, geometry: Geometry, by_degree: bool) -> Beziers:
        number = geometry.number_in_batch
        own = self._all.part(slice(*self._firsts[number : number + 2]))
        pieces = own.pens - self._first_pieces[number]
        return own._replace(pens=geometry.degrees[pieces] if by_degree else np.zeros_like(pieces))

    def path(self, geometry: Geometry) -> Path:
        """All of the curve as one path."""
        return self._paths[geometry.number_in_batch]

    @cached_property
    def _paths(self) -> list[Path]:
        opens = self._all.jumps(self._tolerance)
        if len(self.reach) == 1:
            return [self._all.path(opens, None)]
        firsts = np.array(self._firsts)
        opens[firsts[firsts < opens.size]] = True
        whole = self._all.path(opens, None)
        vertices, codes = np.asarray(whole.vertices), np.asarray(whole.codes)
        # Each Bézier has three vertices, and a fourth if it opens a subpath.
        cuts = (3 * firsts + np.flatnonzero(opens).searchsorted(firsts)).tolist()
        return [Path(vertices[a:b], codes[a:b]) for a, b in itertools.pairwise(cuts)]


def batch_of(
    geometry: Geometry, view: View, following: Iterable[Geometry], reach: float = NEAR
) -> Batch | None:
    """The batch that holds a curve; None unless it is short and within `reach` of an affine view.

    `following` are the curves that are likely to be drawn next in this view.
    """
    if view.matrix is None:
        return None
    batch, key = geometry.batch, view.key
    if batch is None or batch.key != key:
        if not _is_short(geometry, view):
            return None
        members, size = {geometry: None}, 0
        for other in following:
            if size > BLOCK or (other.batch is not None and other.batch.key == key):
                break
            alike = other.coords == geometry.coords and (other.u is None) == (geometry.u is None)
            if alike and _is_short(other, view):
                members[other] = None
                size += other.v.breaks.size
        batch = Batch(list(members), view)
        for number, member in enumerate(members):
            member.batch, member.number_in_batch = batch, number
    return batch if batch.reach[geometry.number_in_batch] < reach else None


def _is_short(geometry: Geometry, view: View) -> bool:
    pieces = geometry.v
    return (
        1 < pieces.rough_breaks.size <= (_FEW if view.raster else FEW_IN_A_FILE)
        and len(pieces.coefficients) <= 4
        and not geometry.strokes.size
    )


def _reach(beziers: Beziers, view: View) -> Floats:
    """How far each Bézier's control points lie from the centre of the view, in its sizes."""
    low, high = view.box.get_points()[..., None]
    controls = np.array([beziers.starts.T, beziers.ends.T, *beziers.handles.transpose(1, 2, 0)])
    return np.asarray((np.abs(controls - (low + high) / 2) / (high - low)).max(axis=(0, 1)))
