"""Split a traced curve into matplotlib paths, each of which is drawn with one pen."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from matplotlib.path import Path

from varplot.core.arrays import Bools, Floats, Ints
from varplot.render.coordinates import Geometry
from varplot.render.paths.beziers import Beziers
from varplot.render.paths.short_curves import NEAR, trace_short
from varplot.render.paths.view import View

# Agg's cell store overflows on a path some tens of millions of pixels long.
_LONGEST_PATH = 4e6
# Stretches of a curve can share a path if their dash offsets agree to within this many points.
_PHASE_STEP = 0.01
# A polyline with at least this many vertices is simplified. In a vector file, its coordinates are
# also rounded to a hundredth of a point.
_LONG_POLYLINE = 500


class Stroke(NamedTuple):
    """A path to draw with one pen, starting `phase` points into the pen's dash pattern.

    `meets` and `inner` apply only to a solid pen. `meets` is True if each subpath touches another
    stroke at one end or both. `inner` is True if each does so at both ends.
    """

    path: Path
    pen_number: int
    phase: float = 0.0
    meets: bool = False
    inner: bool = False


def one_path(geometry: Geometry, view: View, reach: float = NEAR) -> Path | None:
    """Return a short curve as a single path, or None if it needs `trace` and `strokes`."""
    short = trace_short(geometry, view, reach)
    if short is None:
        return None
    beziers = short.beziers
    # The curve would be this long if each of its Béziers crossed the whole view.
    if beziers.size * (view.box.width + view.box.height) > _LONGEST_PATH:
        return None
    return beziers.path(beziers.breaks_off(view.tolerance), None)


def strokes(
    traced: Beziers, pen_numbers: Ints | None, periods: Mapping[int, float], view: View
) -> list[Stroke]:
    """Group the Béziers into strokes, each of which can be drawn as one path with one pen.

    If `pen_numbers` is None, all Béziers get pen 0. `periods` maps a pen's number to the period of
    its dashes, which is 0 for a solid pen.
    """
    if not traced.size:
        return []
    apart = traced.breaks_off(view.tolerance)
    if pen_numbers is None:
        if traced.chord_lengths().sum() < _LONGEST_PATH:
            return [Stroke(compacted(traced.path(apart, view.canvas), view), 0)]
        pen_numbers = np.zeros(traced.size, dtype=np.int8)

    # Split the Béziers into runs. A run ends where the curve breaks off, where the pen changes, and
    # where its path would grow too long for Agg.
    dashed = any(periods.values())
    lengths = traced.lengths() if dashed else traced.chord_lengths()
    portion = ((np.cumsum(lengths) - lengths) // _LONGEST_PATH).astype(int)
    opens = apart.copy()
    opens[1:] |= (pen_numbers[1:] != pen_numbers[:-1]) | (portion[1:] != portion[:-1])
    starts = np.flatnonzero(opens)

    # For each run, count the ends at which it meets another run, and find its dash phase.
    follows = ~apart[starts]
    meetings = follows.astype(int) + np.append(follows[1:], False)
    phase_steps = np.zeros(starts.size, dtype=int)
    if dashed:
        # Dashes restart after a gap, as on any line, and run on across a change of pen.
        period_of_pen = np.array([periods.get(pen, 0) for pen in range(pen_numbers.max() + 1)])
        period = period_of_pen[pen_numbers[starts]]
        has_dashes = period > 0
        distance = since_break(lengths, apart)[starts] / view.point
        phase_steps[has_dashes] = np.rint(distance[has_dashes] % period[has_dashes] / _PHASE_STEP)
        meetings[has_dashes] = 0

    # Runs share a path if they agree in every row of `looks`, since they are then stroked alike.
    looks = np.array([meetings, portion[starts], pen_numbers[starts], phase_steps])
    look_numbers = np.ravel_multi_index(tuple(looks), tuple(looks.max(axis=1) + 1))
    _, first_runs, stroke_of_run = np.unique(look_numbers, return_index=True, return_inverse=True)
    stroke_of_bezier = stroke_of_run[np.cumsum(opens) - 1]
    by_stroke = np.argsort(stroke_of_bezier, kind="stable")
    members = np.split(by_stroke, np.cumsum(np.bincount(stroke_of_bezier))[:-1])
    found = []
    for index, (met, _, pen, steps) in zip(members, looks[:, first_runs].T.tolist(), strict=True):
        path = compacted(traced.take(index).path(opens[index], view.canvas), view)
        found.append(Stroke(path, pen, steps * _PHASE_STEP, meets=met > 0, inner=met == 2))
    return found


def since_break(lengths: Floats, apart: Bools) -> Floats:
    """Return the distance along the curve from the last gap to the start of each Bézier."""
    travelled = np.cumsum(lengths) - lengths
    return np.asarray(travelled - np.maximum.accumulate(np.where(apart, travelled, 0)))


def compacted(path: Path, view: View) -> Path:
    """Simplify a long polyline, by dropping vertices and digits that make no visible change."""
    if not path.should_simplify or len(path) < _LONG_POLYLINE:
        path.should_simplify = False
        return path
    path.simplify_threshold = view.tolerance if view.raster else 2 * view.tolerance
    cleaned = path.cleaned(simplify=True)
    # The last vertex of a cleaned path only says STOP.
    vertices = np.asarray(cleaned.vertices)[:-1]
    codes = np.asarray(cleaned.codes)[:-1]
    if not view.raster and view.point >= 1 and codes.size >= _LONG_POLYLINE:
        vertices = vertices.round(2)
    path = Path(vertices, codes)
    path.should_simplify = False
    return path
