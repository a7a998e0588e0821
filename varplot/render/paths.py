"""A trace cut into matplotlib paths, one for each way of stroking."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from matplotlib.path import Path
from matplotlib.transforms import BboxBase

from varplot.core.arrays import Bools, Floats, Ints
from varplot.render.trace import Trace

# Agg's cell store overflows on a path some tens of millions of pixels long.
_LONGEST_PATH = 4e6
# Runs whose dash phases agree this closely, in points, share a path.
_PHASE_STEP = 0.01


@dataclass(frozen=True)
class Stroke:
    """A path to draw with one pen, `phase` points into its dash pattern.

    Each run of a solid stroke that `meets` another does so at an end; an `inner` one, at both.
    """

    path: Path
    pen: int
    phase: float
    meets: bool
    inner: bool


def strokes(
    trace: Trace,
    pens: Ints,
    periods: Mapping[int, float],
    *,
    point: float,
    tolerance: float,
    canvas: BboxBase,
) -> list[Stroke]:
    """Group the Béziers by their pens; `periods` gives each pen's dash period, or 0."""
    if not pens.size:
        return []
    controls = trace.controls
    lifted = np.insert(np.hypot(*(controls[1:, 0] - controls[:-1, 3]).T) > tolerance, 0, True)
    dashed = any(periods.values())
    lengths = trace.lengths() if dashed else trace.chords()
    travelled = np.cumsum(lengths) - lengths
    batch = (travelled // _LONGEST_PATH).astype(int)
    opens = lifted | np.insert((pens[1:] != pens[:-1]) | (batch[1:] != batch[:-1]), 0, True)

    starts = np.flatnonzero(opens)
    meetings = 2 - lifted[starts].astype(int) - np.append(lifted[starts[1:]], True)
    phase = np.zeros(starts.size, dtype=int)
    if dashed:
        # Dashes restart after a gap, as on any line, and run on across a change of pen.
        since_lift = (travelled - np.maximum.accumulate(travelled * lifted))[starts] / point
        period = np.array([periods.get(pen, 0) for pen in range(pens.max() + 1)])[pens[starts]]
        into = np.where(period > 0, since_lift % np.where(period > 0, period, 1), 0)
        phase, meetings = np.rint(into / _PHASE_STEP).astype(int), meetings * (period == 0)

    keys = np.stack([meetings, batch[starts], pens[starts], phase])
    shape = tuple(keys.max(axis=1) + 1)
    kinds, kind_of_run = np.unique(np.ravel_multi_index(tuple(keys), shape), return_inverse=True)
    kind = kind_of_run[np.cumsum(opens) - 1]
    members = np.split(np.argsort(kind, kind="stable"), np.cumsum(np.bincount(kind))[:-1])
    return [
        Stroke(
            _path(controls[index], trace.straight[index], opens[index], tolerance, canvas),
            int(pen),
            float(steps) * _PHASE_STEP,
            meets=bool(met > 0),
            inner=bool(met == 2),
        )
        for index, met, _, pen, steps in zip(members, *np.unravel_index(kinds, shape), strict=True)
    ]


def _path(
    controls: Floats, straight: Bools, opens: Bools, tolerance: float, canvas: BboxBase
) -> Path:
    if not straight.all():
        # Backends clip a line at the canvas and then start the next curve from the cut.
        straight = straight & ((controls > canvas.min) & (controls < canvas.max)).all(axis=(1, 2))
    codes = np.full(controls.shape[:2], Path.CURVE4)
    codes[:, 0] = Path.MOVETO
    codes[straight, 3] = Path.LINETO
    written = np.column_stack([opens, ~straight, ~straight, np.ones_like(opens)])
    path = Path(controls[written], codes[written])
    path.simplify_threshold = tolerance
    return path
