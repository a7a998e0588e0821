"""A trace cut into matplotlib paths, one for each way of stroking."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from matplotlib.path import Path

from varplot.core.arrays import Bools, Floats, Ints
from varplot.render.paths.beziers import Beziers
from varplot.render.paths.view import View

# Agg's cell store overflows on a path some tens of millions of pixels long.
_LONGEST_PATH = 4e6
# Runs whose dash phases agree this closely, in points, share a path.
_PHASE_STEP = 0.01
# A longer polyline is simplified, and in a vector file written to a hundredth of a point.
_LONG_POLYLINE = 500


@dataclass(frozen=True)
class Stroke:
    """A path to draw with one pen, `phase` points into its dash pattern.

    Each run of a solid stroke that `meets` another does so at an end; an `inner` one, at both.
    """

    path: Path
    pen: int
    phase: float = 0.0
    meets: bool = False
    inner: bool = False


def strokes(
    trace: Beziers, pens: Ints | None, periods: Mapping[int, float], view: View
) -> list[Stroke]:
    """Group the Béziers by their pens, or give all pen 0; `periods` has each pen's dash period."""
    if not trace.size:
        return []
    jumped = trace.jumps(view.tolerance)
    if pens is None:
        diagonal = view.box.width + view.box.height
        if trace.size * diagonal < _LONGEST_PATH or trace.chord_lengths().sum() < _LONGEST_PATH:
            return [Stroke(compacted(trace.path(jumped, view.canvas), view), 0)]
        pens = np.zeros(trace.size, dtype=np.int8)
    dashed = any(periods.values())
    lengths = trace.lengths() if dashed else trace.chord_lengths()
    travelled = np.cumsum(lengths) - lengths
    batch = (travelled // _LONGEST_PATH).astype(int)
    opens = jumped | np.append(True, (pens[1:] != pens[:-1]) | (batch[1:] != batch[:-1]))

    starts = np.flatnonzero(opens)
    meetings = np.count_nonzero([~jumped[starts], np.append(~jumped[starts[1:]], False)], axis=0)
    phase = np.zeros(starts.size, dtype=int)
    if dashed:
        # Dashes restart after a gap, as on any line, and run on across a change of pen.
        distance = since_jump(lengths, jumped)[starts] / view.point
        period = np.array([periods.get(pen, 0) for pen in range(pens.max() + 1)])[pens[starts]]
        into = np.where(period > 0, distance % np.where(period > 0, period, 1), 0)
        phase, meetings = (
            np.rint(into / _PHASE_STEP).astype(int),
            np.where(period == 0, meetings, 0),
        )

    keys = np.stack([meetings, batch[starts], pens[starts], phase])
    shape = tuple(keys.max(axis=1) + 1)
    kinds, kind_of_run = np.unique(np.ravel_multi_index(tuple(keys), shape), return_inverse=True)
    kind = kind_of_run[np.cumsum(opens) - 1]
    members = np.split(np.argsort(kind, kind="stable"), np.cumsum(np.bincount(kind))[:-1])
    return [
        Stroke(
            compacted(trace.take(index).path(opens[index], view.canvas), view),
            int(pen),
            float(steps) * _PHASE_STEP,
            meets=bool(met > 0),
            inner=bool(met == 2),
        )
        for index, met, _, pen, steps in zip(members, *np.unravel_index(kinds, shape), strict=True)
    ]


def since_jump(lengths: Floats, jumps: Bools) -> Floats:
    """How far along its unbroken run each Bézier starts."""
    travelled = np.cumsum(lengths) - lengths
    return np.asarray(travelled - np.maximum.accumulate(np.where(jumps, travelled, 0)))


def compacted(path: Path, view: View) -> Path:
    """A long polyline without the vertices and the digits that no one could see."""
    if not path.should_simplify or len(path) < _LONG_POLYLINE:
        path.should_simplify = False
        return path
    path.simplify_threshold = view.tolerance if view.raster else 2 * view.tolerance
    cleaned = path.cleaned(simplify=True)
    # Its last vertex only says STOP.
    vertices, codes = np.asarray(cleaned.vertices)[:-1], np.asarray(cleaned.codes)[:-1]
    if not view.raster and view.point >= 1 and codes.size >= _LONG_POLYLINE:
        vertices = vertices.round(2)
    path = Path(vertices, codes)
    path.should_simplify = False
    return path
