"""The vertices of someone else's artist, and whether they are a function of x, of y, or a path."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.projections.polar import PolarAxes
from matplotlib.transforms import Transform

from varplot.core.arrays import EPS, Bools, Floats, Ints
from varplot.core.data.corners import nearest_points
from varplot.core.data.gaps import wide_intervals
from varplot.core.data.inputs import Column
from varplot.core.data.log_space import Space
from varplot.core.options import THROUGH, CurveOptions, as_corners
from varplot.plots.axis.converters import AxisConverter
from varplot.plots.axis.pandas_periods import seconds_per_count
from varplot.render.coordinates import AxisTransform, Coordinates, Geometry
from varplot.render.paths.window import apply

_TURN = 2 * np.pi


class NoCurveError(ValueError):
    """Why vertices stay straight. If they `look_like_data`, the message names an option."""

    def __init__(self, reason: str, look_like_data: bool = False) -> None:
        super().__init__(reason)
        self.look_like_data = look_like_data


class UnitsError(ValueError):
    """An option has a unit that the artist's Axis does not."""


class Frame(NamedTuple):
    """The coordinates in which the curves of some artists are built. Only those can be related.

    If `scaled`, they are what the Axes' scales give. From there the way to the screen is affine, so
    each segment is one exact Bézier. Otherwise they are the data's, and the curves lie in `space`.
    """

    ax: Axes
    scaled: bool
    space: str | None
    transform: Transform

    @classmethod
    def of(cls, ax: Axes, transform: Transform, space: str | None) -> "Frame":
        scaled = space is None and (transform.is_affine or transform.is_separable)
        if not scaled and space is None and transform is ax.transData:
            space = Space(log_y=ax.get_yscale() == "log").name
        return cls(ax, scaled, space, transform)

    @property
    def polar(self) -> bool:
        return isinstance(self.ax, PolarAxes) and self.transform is self.ax.transData

    def place(self, vertices: Floats) -> Floats:
        """An artist's vertices in these coordinates; NaN where they have no place."""
        if self.scaled and not self.transform.is_affine:
            with np.errstate(all="ignore"):
                vertices = np.ma.filled(self.transform.transform_non_affine(vertices), np.nan)
        finite = np.isfinite(vertices)
        if np.count_nonzero(finite) == finite.size:
            return vertices
        return np.where(finite, vertices, np.nan)

    def axis(self, along: str) -> Axis:
        return self.ax.yaxis if along == "y" else self.ax.xaxis

    def coords(self, along: str | None) -> Coordinates:
        space = Space.named(self.space)
        log_u, log_v = space.swapped if along == "y" else space
        return Coordinates(AxisTransform(log_u), AxisTransform(log_v), along == "y")


@dataclass(eq=False)
class Polyline:
    """The vertices of a line, of a band's edge or around a polygon, with NaN at its gaps.

    `along` is "x", "y" or "path" if a curve can be built, and else `fault` says why not. A chord is
    the straight line from one vertex to the next; `owners` tells whose curve each one follows, and
    `owner_chords` which chord it is there. `curve` is the polyline's own, and `t` its parameter at
    each vertex if it is a path.
    """

    vertices: Floats
    options: CurveOptions
    along: str | None = None
    fault: ValueError | None = None
    periodic: bool = False
    is_polygon: bool = False
    owners: Ints | None = None
    owner_chords: Ints | None = None
    curve: Geometry | None = None
    t: Floats | None = None

    @property
    def positions(self) -> Floats:
        """The coordinate that the curve is a function of."""
        return self.vertices[:, int(self.along == "y")]

    @property
    def values(self) -> Floats:
        return self.vertices[:, int(self.along != "y")]

    @property
    def is_chord(self) -> Bools:
        """Whether each vertex and the next are both there."""
        present = ~np.isnan(self.vertices[:, 0] + self.vertices[:, 1])
        return np.asarray(present[:-1] & present[1:])

    @cached_property
    def is_level(self) -> bool:
        values = self.values
        return not np.fmin.reduce(values) < np.fmax.reduce(values)


def as_line(
    vertices: Floats, options: CurveOptions, frame: Frame, edges: Sequence[Polyline]
) -> Polyline:
    """A line, along the axis on which it is monotonic. The `edges` of bands settle a doubt."""
    line = Polyline(vertices, options)
    missing = np.isnan(vertices)
    present, longest = vertices, len(vertices)
    if np.count_nonzero(missing):
        rows = np.flatnonzero(~(missing[:, 0] | missing[:, 1]))
        present, longest = vertices[rows], rows.size
        if options.max_gap is not None:
            line.vertices = present
        else:
            breaks = np.flatnonzero(np.diff(rows) > 1)
            longest = np.diff(breaks, prepend=-1, append=rows.size - 1).max()
    if longest < 3:
        line.fault = NoCurveError("it has no three points in a row")
        return line

    axes = options.along if options.along in ("x", "y") else "xy"
    # Only a band along y can change the default, but any band makes a function of a path.
    telling = {None: "y", "path": "xy"}.get(options.along, "")
    told = {e.along for e in edges if str(e.along) in telling and _shares_positions(present, e)}
    if told == {"y"}:
        axes = "yx"
    elif options.along == "path" and not told:
        return _as_path(line, present)
    line.along = next((axis for axis in axes if _is_function(present, axis, options)), None)
    if line.along is None and frame.polar and np.ptp(present[:, 0]) <= _TURN:
        unwrapped = with_whole_turns(line.vertices)
        if _is_function(unwrapped[~np.isnan(unwrapped).any(axis=1)], "x", options):
            line.vertices, line.along = unwrapped, "x"
    if line.along is None and options.along == "path":
        return _as_path(line, present)
    if line.along is None:
        moves = np.append(True, (line.vertices[1:] != line.vertices[:-1]).any(axis=1))
        if not moves.all():  # A vertex that is given twice is no repeated x.
            return as_line(line.vertices[moves], options, frame, edges)
        line.fault = _why_no_function(present, options)
    return finished(line, frame)


def finished(line: Polyline, frame: Frame) -> Polyline:
    """Close a function that goes once round a polar Axes, and break one at its wide intervals."""
    if line.along is None:
        return line
    if frame.polar and line.along == "x" and line.options.period is None:
        (start, first), (stop, last) = line.vertices[[0, -1]].tolist()
        if abs(abs(stop - start) - _TURN) < 1e-9 and abs(last - first) <= 1e-9 * abs(first):
            closing = start + np.sign(stop - start) * _TURN, first
            line.vertices, line.periodic = np.vstack([line.vertices[:-1], closing]), True
    if line.options.max_gap is not None:  # It is a distance between the data, whatever the scale.
        axis, x = frame.axis(line.along), line.positions
        try:
            max_gap = _in_axis_unit(line.options.max_gap, axis).values[0]
        except UnitsError as error:
            return replace(line, along=None, fault=error)
        x = apply(axis.get_transform().inverted(), x) if frame.scaled else x
        wide = wide_intervals(x, max_gap, 4 * EPS)
        line.vertices = np.insert(line.vertices, wide + 1, np.nan, axis=0)
    return line


def curve_options(line: Polyline, frame: Frame) -> CurveOptions:
    """The options with which the line's own curve is built, but for its corners."""
    along, options = str(line.along), line.options
    period = None if options.period is None else _in_axis_unit(options.period, frame.axis(along))
    if line.periodic:
        period = Column("period", np.array([_TURN]), np.array([_TURN]))
    options = replace(
        options, along=along, space=frame.space, period=period, max_gap=None, corners=None
    )
    if along == "path":
        return replace(options, closed=options.closed or line.is_polygon)
    if is_clipped(line, frame):
        # Only "through" keeps a value far below a log axis from dragging its neighbours down.
        options = replace(options, knots=THROUGH, tolerance=None)
    return replace(options, closed=False)


def corners_among(
    positions: Floats, corners: object, axis: Axis, scaled: bool
) -> tuple[Floats, Bools]:
    """The positions that are corners, and which of the user's corners are among the positions."""
    converter, x = AxisConverter(axis), np.sort(positions[~np.isnan(positions)])
    try:
        column = as_corners(corners, converter.read)
        if column is None or not x.size:
            return np.empty(0), np.zeros(np.asarray(corners, dtype=object).size, dtype=bool)
        wanted = converter.transform("corners", column.unit, column.values)(column.values)
    except ValueError:  # They may be meant for an Axis with other units.
        return np.empty(0), np.zeros(np.asarray(corners, dtype=object).size, dtype=bool)
    in_data = apply(axis.get_transform().inverted(), x) if scaled else x
    order = np.argsort(in_data)
    # A path holds float64 whatever the data were, and a scale adds rounding of its own.
    nearest, found = nearest_points(in_data[order], wanted, max(column.eps, 64 * EPS))
    return x[order][nearest[found]], found


def is_clipped(line: Polyline, frame: Frame) -> bool:
    """Whether the rule must cope with a value that a log scale has put far below its axis."""
    if line.options.rule == THROUGH or not frame.scaled or frame.transform.is_affine:
        return False
    axis = frame.axis("x" if line.along == "y" else "y")
    if axis.get_scale() not in ("log", "logit"):
        return False
    return bool((line.values <= apply(axis.get_transform(), np.zeros(1))).any())


def with_whole_turns(vertices: Floats) -> Floats:
    """Polar vertices, with turns added to the angles so that each step goes the short way."""
    known = ~np.isnan(vertices[:, 0])
    angles, moved = vertices[known, 0], vertices.copy()
    moved[known, 0] = angles - _TURN * np.cumsum(
        np.rint(np.diff(angles, prepend=angles[:1]) / _TURN)
    )
    return moved


def is_steps(vertices: Floats) -> bool:
    """Whether the sides are level and upright: all of them, or most of a closed shape's.

    The second is the box of a box plot, with or without notches.
    """
    upright, level = (np.diff(vertices, axis=0) == 0).T
    share = np.mean(upright | level) if upright.size else 0
    enough = share == 1 or (share > 0.5 and np.array_equal(vertices[0], vertices[-1]))
    return bool(enough and (upright & ~level).any() and (level & ~upright).any())


def _as_path(line: Polyline, present: Floats) -> Polyline:
    if line.options.closed and not np.array_equal(line.vertices[0], line.vertices[-1]):
        line.vertices = present = np.vstack([line.vertices, line.vertices[:1]])
    if is_steps(present):
        line.fault = NoCurveError("it is made of steps, or is a box")
    else:
        line.along = "path"
    return line


def _is_function(vertices: Floats, along: str, options: CurveOptions) -> bool:
    x = vertices[:, int(along == "y")]
    before, after = (x[:-1], x[1:]) if x[0] < x[-1] else (x[1:], x[:-1])
    if not np.count_nonzero(before >= after):
        return True
    may_repeat = options.repeated != "error" and x[0] != x[-1]
    return bool(may_repeat and (before <= after).all() and not is_steps(vertices))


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
    fault = f"{options.along} is not" if options.along else "neither x nor y is"
    return NoCurveError(f'{fault} monotonic; for a loop pass along="path"', options.along is None)


def _shares_positions(vertices: Floats, edge: Polyline) -> bool:
    """Whether a line has its points where a band has many of its own."""
    own, theirs = vertices[:, int(edge.along == "y")], edge.positions
    return bool(np.isin(theirs, own).sum() >= max(2, min(own.size, theirs.size) / 4))


def _in_axis_unit(length: Column, axis: Axis) -> Column:
    """A distance in the numbers of an Axis, which are all that an artist's path holds."""
    if length.unit.kind == "numbers":
        return length
    seconds = seconds_per_count(axis) if length.unit.kind == "durations" else None
    if seconds is None:
        raise UnitsError(f"{length.name} holds {length.unit.kind}, but the axis does not")
    values = length.values * float(length.unit.seconds) / seconds
    return Column(length.name, values, values)
