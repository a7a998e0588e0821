"""Reading an artist's vertices as a function of x, a function of y, or a path."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from varplot.core.arrays import EPS, Bools, Floats
from varplot.core.data.gaps import wide_intervals
from varplot.core.options import CurveOptions
from varplot.plots.smoothing.axis_options import UnitsError, in_axis_unit
from varplot.plots.smoothing.frame import Frame

TURN = 2 * np.pi


class NoCurveError(ValueError):
    """The reason why some vertices stay straight.

    If they `look_like_data`, the user is warned, and the message names an option that helps.
    """

    def __init__(self, reason: str, look_like_data: bool = False) -> None:
        super().__init__(reason)
        self.look_like_data = look_like_data


class TooFewPointsError(NoCurveError):
    """A line has too few points to be smoothed, as in the first frames of an animation."""

    def __init__(self, reason: str = "it has no three points in a row") -> None:
        super().__init__(reason)


@dataclass(frozen=True, eq=False)
class Polyline:
    """The vertices of a line, of a band's edge or of a polygon's outline, with NaN at gaps.

    `vertices` has the shape (n, 2). A *chord* is the straight line from one vertex to the next.
    `along` is "x", "y" or "path" if a curve can be built; otherwise `fault` may say why not.
    `periodic` marks a line that goes once round a polar Axes.

    `needs_a_line` marks an edge that might be the side of a plain shape, such as a hexagon. It is
    smoothed only if a line runs along it or inside its band, and no other polyline follows it.
    """

    vertices: Floats
    options: CurveOptions
    along: str | None = None
    fault: ValueError | None = None
    role: Literal["line", "edge", "polygon"] = "line"
    periodic: bool = False
    needs_a_line: bool = False

    @property
    def positions(self) -> Floats:
        """The coordinate that the curve is a function of."""
        return self.vertices[:, int(self.along == "y")]

    @property
    def values(self) -> Floats:
        return self.vertices[:, int(self.along != "y")]

    @property
    def is_chord(self) -> Bools:
        """For each vertex but the last, whether it and the next one are both free of NaN."""
        present = ~np.isnan(self.vertices[:, 0] + self.vertices[:, 1])
        return np.asarray(present[:-1] & present[1:])

    @property
    def can_be_followed(self) -> bool:
        return self.along is not None and not self.needs_a_line

    @cached_property
    def is_level(self) -> bool:
        return not np.fmin.reduce(self.values) < np.fmax.reduce(self.values)


def as_line(
    vertices: Floats, options: CurveOptions, frame: Frame, edges: Sequence[Polyline]
) -> Polyline:
    """Make the `Polyline` of a line, and decide whether it runs along x, along y or is a path.

    If both x and y are monotonic, the line takes the direction of those band `edges` that share its
    positions. If no curve can be built, the result's `fault` says why.
    """
    present, longest_run = _present(vertices)
    if options.max_gap is not None:  # max_gap bridges missing values.
        vertices = present
        longest_run = len(present)
    line = Polyline(vertices, options)
    if longest_run < 3:
        return replace(line, fault=TooFewPointsError())

    for along in _axes_to_try(present, options, edges):
        if along == "path":
            return _as_path(line, present)
        if _is_function(present, along, options):
            return finished(replace(line, along=along), frame)

    if frame.polar and np.ptp(present[:, 0]) <= TURN:
        unwrapped = with_whole_turns(vertices)
        if _is_function(_present(unwrapped)[0], "x", options):
            return finished(replace(line, vertices=unwrapped, along="x"), frame)
    if options.along == "path":
        return _as_path(line, present)
    moves = np.append(True, (vertices[1:] != vertices[:-1]).any(axis=1))
    if not moves.all():
        # Drop consecutive duplicate vertices and try again, so they do not count as repeated x.
        return as_line(vertices[moves], options, frame, edges)
    return replace(line, fault=_why_no_function(present, options))


def _present(vertices: Floats) -> tuple[Floats, int]:
    """Return the vertices that have no NaN, and the length of their longest unbroken run."""
    missing = np.isnan(vertices)
    if not missing.any():
        return vertices, len(vertices)
    rows = np.flatnonzero(~(missing[:, 0] | missing[:, 1]))
    ends_of_runs = np.flatnonzero(np.diff(rows) > 1)
    run_lengths = np.diff(ends_of_runs, prepend=-1, append=rows.size - 1)
    return vertices[rows], int(run_lengths.max())


def _axes_to_try(present: Floats, options: CurveOptions, edges: Sequence[Polyline]) -> list[str]:
    """The values of `along` that may suit a line, the best first."""
    if options.along in ("x", "y"):
        return [options.along]
    if options.along is None:
        # The default is along x anyway, so only the bands that run along y matter.
        edges = [edge for edge in edges if edge.along == "y"]
    axes_of_bands = {edge.along for edge in edges if _shares_positions(present, edge)}
    if axes_of_bands == {"y"}:
        return ["y", "x"]
    if options.along == "path" and not axes_of_bands:
        return ["path"]
    return ["x", "y"]


def finished(line: Polyline, frame: Frame) -> Polyline:
    """Mark a line that goes once round a polar Axes as periodic, and insert gaps for `max_gap`."""
    assert line.along is not None
    if frame.polar and line.along == "x" and line.options.period is None:
        start, first = line.vertices[0].tolist()
        stop, last = line.vertices[-1].tolist()
        if abs(abs(stop - start) - TURN) < 1e-9 and abs(last - first) <= 1e-9 * abs(first):
            closing = start + np.sign(stop - start) * TURN, first
            line = replace(line, vertices=np.vstack([line.vertices[:-1], closing]), periodic=True)
    if line.options.max_gap is None:
        return line

    # max_gap is a distance in data coordinates, whatever the scale.
    along = str(line.along)
    try:
        max_gap = in_axis_unit(line.options.max_gap, frame.axis(along)).values[0]
    except UnitsError as error:
        return replace(line, along=None, fault=error)
    wide = wide_intervals(frame.in_data(line.positions, along), max_gap, 4 * EPS)
    return replace(line, vertices=np.insert(line.vertices, wide + 1, np.nan, axis=0))


def with_whole_turns(vertices: Floats) -> Floats:
    """Unwrap the angles of polar vertices, so that no step is larger than half a turn."""
    known = ~np.isnan(vertices[:, 0])
    angles = vertices[known, 0]
    turns = np.rint(np.diff(angles, prepend=angles[:1]) / TURN)
    moved = vertices.copy()
    moved[known, 0] = angles - TURN * np.cumsum(turns)
    return moved


def is_steps(vertices: Floats) -> bool:
    """Whether the vertices form a staircase or a box, and not a curve.

    They do if all sides are horizontal or vertical. In a closed shape, more than half is enough, so
    that a notched box of a box plot counts too.
    """
    upright, level = (np.diff(vertices, axis=0) == 0).T
    share = np.mean(upright | level) if upright.size else 0
    enough = share == 1 or (share > 0.5 and np.array_equal(vertices[0], vertices[-1]))
    return bool(enough and (upright & ~level).any() and (level & ~upright).any())


def _as_path(line: Polyline, present: Floats) -> Polyline:
    vertices = line.vertices
    if line.options.closed and not np.array_equal(vertices[0], vertices[-1]):
        vertices = np.vstack([vertices, vertices[:1]])
        present = vertices
    if is_steps(present):
        return replace(line, fault=NoCurveError("it is made of steps, or is a box"))
    return replace(line, vertices=vertices, along="path")


def _is_function(vertices: Floats, along: str, options: CurveOptions) -> bool:
    x = vertices[:, int(along == "y")]
    if not x[0] < x[-1]:
        x = x[::-1]
    if (x[:-1] < x[1:]).all():
        return True
    may_repeat = options.repeated != "error" and x[0] != x[-1]
    return bool(may_repeat and (x[:-1] <= x[1:]).all() and not is_steps(vertices))


def _why_no_function(vertices: Floats, options: CurveOptions) -> NoCurveError:
    steps = np.diff(vertices, axis=0)
    if np.mean((steps == 0).any(axis=1)) > 0.5:
        return NoCurveError("it is made of steps")
    for along in options.along or "xy":
        moves = steps[:, int(along == "y")]
        if (moves >= 0).all() or (moves <= 0).all():
            remedy = (
                'pass repeated="jump" for a jump, repeated="mean" for replicates, '
                'or along="path" to follow the points'
            )
            return NoCurveError(f"its {along} repeats; {remedy}", look_like_data=True)
    if options.along:
        fault = f"{options.along} is not"
    else:
        fault = "neither x nor y is"
    return NoCurveError(f'{fault} monotonic; for a loop pass along="path"', options.along is None)


def _shares_positions(vertices: Floats, edge: Polyline) -> bool:
    """Whether a line and a band's edge share many positions.

    Many is at least two, and at least a quarter of the points of the shorter one.
    """
    own = vertices[:, int(edge.along == "y")]
    shared = np.isin(edge.positions, own).sum()
    return bool(shared >= max(2, min(own.size, edge.positions.size) / 4))
