"""Split a curve's Béziers into matplotlib paths, each with one colour and dash pattern."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from matplotlib.path import Path

from varplot.core.arrays import Bools, Floats, Ints
from varplot.render.coordinates import Geometry
from varplot.render.paths.beziers import Beziers
from varplot.render.paths.short_curves import NEAR, trace_short
from varplot.render.paths.view import View

# The greatest length of one path, in pixels. Agg overflows at some tens of millions.
_LONGEST_PATH = 4e6
# Stretches of a curve can share a path if their dash offsets agree to within this many points.
_PHASE_STEP = 0.01
# A polyline with at least this many vertices is simplified. In a vector file, its coordinates are
# also rounded to a hundredth of a point.
_LONG_POLYLINE = 500


class Stroke(NamedTuple):
    """A path with one colour and dash pattern, which starts `phase` points into that pattern.

    `meets` is True if each subpath touches another `Stroke` at one end or both, and `inner` if each
    does so at both ends. Both are False for a dashed line.
    """

    path: Path
    pen_number: int
    phase: float = 0.0
    meets: bool = False
    inner: bool = False


def one_path(geometry: Geometry, view: View, reach: float = NEAR) -> Path | None:
    """Return the whole curve as one unclipped path on the screen.

    Returns None if that shortcut does not apply, as when the curve has many pieces or extends far
    beyond the view.
    """
    short = trace_short(geometry, view, reach)
    if short is None:
        return None
    beziers = short.beziers
    # Give up if the path might be too long for Agg, supposing that each Bézier crosses the view.
    if beziers.size * (view.box.width + view.box.height) > _LONGEST_PATH:
        return None
    return beziers.path(beziers.breaks_off(view.tolerance), None)


def strokes(
    traced: Beziers, pen_numbers: Ints | None, periods: Mapping[int, float], view: View
) -> list[Stroke]:
    """Group the Béziers into paths, each of which has one colour and dash pattern.

    `pen_numbers` gives each Bézier's style as a number; None means 0 for all. `periods` maps such a
    number to the length after which its dashes repeat, or to 0 for a solid line.
    """
    if not traced.size:
        return []
    apart = traced.breaks_off(view.tolerance)
    if pen_numbers is None:
        if traced.chord_lengths().sum() < _LONGEST_PATH:
            return [Stroke(compacted(traced.path(apart, view.canvas), view), 0)]
        pen_numbers = np.zeros(traced.size, dtype=np.int8)

    # Split the Béziers into runs of consecutive ones. A run ends at a gap, at a change of style,
    # and where its path would grow too long for Agg.
    dashed = any(periods.values())
    lengths = traced.lengths() if dashed else traced.chord_lengths()
    portion = ((np.cumsum(lengths) - lengths) // _LONGEST_PATH).astype(int)
    opens = apart.copy()
    opens[1:] |= (pen_numbers[1:] != pen_numbers[:-1]) | (portion[1:] != portion[:-1])
    starts = np.flatnonzero(opens)

    # For each run of joined Béziers, count how many of its two ends touch another run.
    follows = ~apart[starts]
    meetings = follows.astype(int) + np.append(follows[1:], False)
    phase_steps = np.zeros(starts.size, dtype=int)
    if dashed:
        # Find how far into its dash pattern each run of Béziers starts. Dashes restart after a gap,
        # and continue across a change of style.
        period_of_pen = np.array([periods.get(pen, 0) for pen in range(pen_numbers.max() + 1)])
        period = period_of_pen[pen_numbers[starts]]
        has_dashes = period > 0
        distance = since_break(lengths, apart)[starts] / view.point
        phase_steps[has_dashes] = np.rint(distance[has_dashes] % period[has_dashes] / _PHASE_STEP)
        meetings[has_dashes] = 0

    # `looks` has a column of drawing properties for each run of Béziers. Runs with equal columns
    # are drawn alike, so they share one path.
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
    # Drop the STOP vertex that `Path.cleaned` appends.
    vertices = np.asarray(cleaned.vertices)[:-1]
    codes = np.asarray(cleaned.codes)[:-1]
    if not view.raster and view.point >= 1 and codes.size >= _LONG_POLYLINE:
        vertices = vertices.round(2)
    path = Path(vertices, codes)
    path.should_simplify = False
    return path
