"""Short curves as one Bézier a piece, for all curves of a group in one pass.

Most curves are short and lie near the view, so they need neither clipping nor columns. Their cost
is then that of calling NumPy, which a group pays once.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from varplot.core.arrays import Floats
from varplot.render.coordinates import Geometry
from varplot.render.paths.beziers import Beziers, handles_of
from varplot.render.paths.clipping import Segments
from varplot.render.paths.view import View

# So few pieces, within this many sizes of the view from its centre, are not worth cutting.
_FEW, _NEAR = 1000, 1.0
# In a vector file, so few pieces are always Béziers.
FEW_IN_A_FILE = 400


class _Traced(NamedTuple):
    """One curve's part of the Béziers of a pass, and the box around its control points."""

    beziers: Beziers
    part: slice
    low: list[float]
    high: list[float]


class Batch:
    """Curves that are likely to be drawn in the same view. It keeps the latest pass."""

    def __init__(self, geometries: Iterable[Geometry]) -> None:
        self._geometries = list(geometries)
        self._key: object = None
        self._traced: dict[Geometry, _Traced] = {}

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_key": None, "_traced": {}}

    def beziers(self, geometry: Geometry, view: View, by_degree: bool) -> Beziers | None:
        """The curve on the screen, or None unless it is short and near an affine view."""
        if view.matrix is None or not _is_short(geometry, view):
            return None
        key = view.key, by_degree
        if key != self._key:
            # The view may be this curve's alone, so the others wait until one of them asks too.
            self._key, self._traced = key, _trace([geometry], view, by_degree)
        elif geometry not in self._traced:
            others = [g for g in self._geometries if g is not geometry and _is_short(g, view)]
            self._traced = _trace([geometry, *others], view, by_degree)
        beziers, part, low, high = self._traced[geometry]
        for least, most, (start, stop) in zip(
            low, high, view.box.get_points().T.tolist(), strict=True
        ):
            centre, reach = (start + stop) / 2, _NEAR * (stop - start)
            if not (centre - reach < least and most < centre + reach):
                return None
        return beziers.part(part)


def _is_short(geometry: Geometry, view: View) -> bool:
    pieces = geometry.v
    return (
        pieces.rough_breaks.size <= (_FEW if view.raster else FEW_IN_A_FILE)
        and pieces.gaps.size < pieces.size
        and len(pieces.coefficients) <= 4
        and not geometry.strokes.size
    )


def _trace(geometries: list[Geometry], view: View, by_degree: bool) -> dict[Geometry, _Traced]:
    assert view.matrix is not None
    segments, places, counts = Segments.of_whole(geometries, by_degree)
    offsets = np.cumsum([0, *counts])
    with np.errstate(all="ignore"):
        starts = view.to_screen(segments.u[0], segments.v[0])
        ends = view.to_screen(segments.u_ends, segments.v_ends)
        handles = handles_of(segments.u, segments.v, starts, ends, view.matrix)
        controls: Floats = np.array([starts, ends, handles[:, 0], handles[:, 1]])
        low = np.minimum.reduceat(controls.min(axis=0), offsets[:-1]).tolist()
        high = np.maximum.reduceat(controls.max(axis=0), offsets[:-1]).tolist()
        # Until the sharp turns are split, the places number the segments.
        whole = Beziers(
            starts, ends, ~segments.straight, handles, segments.degrees, segments.places
        )
        split = whole.split_at_sharp_turns(view.sharp_radius)
    bounds = split.places.searchsorted(offsets).tolist()
    beziers = split._replace(places=places[split.places.astype(int)])
    return {
        geometry: _Traced(beziers, slice(bounds[at], bounds[at + 1]), low[at], high[at])
        for at, geometry in enumerate(geometries)
    }
