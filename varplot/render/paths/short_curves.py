"""Convert a whole curve to Béziers without clipping, if it has few pieces and is near the view.

Most curves qualify, and drawing one whole is quicker than finding the part that shows. It halves
the time of a blitted frame in the benchmark. The Béziers are exact if the map to the screen is
affine, and fitted on nonlinear scales such as a log axis.
"""

from typing import NamedTuple

import numpy as np

from varplot.core.arrays import Ints
from varplot.render.coordinates import Geometry
from varplot.render.paths.beziers import Beziers
from varplot.render.paths.cubics import cubic_beziers
from varplot.render.paths.fitted import fitted_beziers
from varplot.render.paths.view import View

# A curve is drawn whole, without clipping, only up to this many pieces: in a raster image, and in a
# vector file.
_SHORT_IN_AN_IMAGE = 1000
SHORT_IN_A_FILE = 400
# A curve counts as near the view if it stays within this many view widths and view heights of the
# view's centre.
NEAR = 1.0


class ShortCurve(NamedTuple):
    """The Béziers of a whole curve on the screen, and the index of the piece each came from."""

    beziers: Beziers
    pieces: Ints


def trace_short(geometry: Geometry, view: View, reach: float = NEAR) -> ShortCurve | None:
    """Convert a whole curve to Béziers on the screen without clipping it, or return None.

    The curve must have few pieces, and stay within `reach` view widths and view heights of the
    view's centre.
    """
    if not ((view.upright or view.matrix is not None) and _is_short(geometry, view)):
        return None
    v, v_ends = geometry.v.coefficients, geometry.v.ends
    lefts = geometry.v.breaks[:-1]
    if geometry.u is None:
        u_ends = geometry.v.breaks[1:]
        u = np.array([lefts, u_ends - lefts])
    else:
        u, u_ends = geometry.u.coefficients, geometry.u.ends

    # A gap is a piece whose coefficients are NaN.
    drawn = np.flatnonzero(~np.isnan(v[:2].sum(axis=0)))
    if not drawn.size:
        return None
    if drawn.size < lefts.size:
        u, u_ends, v, v_ends, lefts = (row[..., drawn] for row in (u, u_ends, v, v_ends, lefts))

    with np.errstate(all="ignore"):
        if view.matrix is None:
            traced = fitted_beziers(u, v, lefts, view)
        else:
            ends = view.to_screen(np.array([u[0], u_ends]), np.array([v[0], v_ends]))
            traced = cubic_beziers(u, v, ends, lefts, view)
    if traced is None:
        return None
    beziers, among_drawn = traced
    if not _is_within(beziers, view, reach):
        return None
    return ShortCurve(beziers, drawn[among_drawn])


def _is_short(geometry: Geometry, view: View) -> bool:
    most = _SHORT_IN_AN_IMAGE if view.raster else SHORT_IN_A_FILE
    pieces = geometry.v
    is_cubic_at_most = 1 < pieces.rough_breaks.size <= most and len(pieces.coefficients) <= 4
    return is_cubic_at_most and not geometry.jumps.size


def _is_within(beziers: Beziers, view: View, reach: float) -> bool:
    """Whether all control points lie within `reach` widths and heights of the view's centre."""
    (x0, y0), (x1, y1) = view.box.get_points().tolist()
    controls = np.concatenate([beziers.starts, beziers.ends, beziers.handles.reshape(-1, 2)])
    from_centre = np.abs(controls - ((x0 + x1) / 2, (y0 + y1) / 2))
    return bool((from_centre < (reach * (x1 - x0), reach * (y1 - y0))).all())
