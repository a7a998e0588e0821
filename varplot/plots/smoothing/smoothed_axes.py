"""The smoothed artists of one Axes. Their curves depend on each other."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Transform

from varplot.core.arrays import Floats
from varplot.core.options import CurveOptions
from varplot.plots.smoothing.curves import Paths, find_curves
from varplot.plots.smoothing.frame import Frame
from varplot.plots.smoothing.targets import FILLED_BETWEEN, why_never_smoothed
from varplot.render.paths.window import apply
from varplot.render.smoothing.clip_path import SmoothClipPath
from varplot.render.smoothing.draw_marks import DrawStart
from varplot.render.smoothing.path_effect import SmoothEffect, paths_of, vertex_bytes
from varplot.render.smoothing.results import CurveSource, Result

Member = SmoothEffect | SmoothClipPath
Results = dict[Member, list[Result]]


class _Inputs(NamedTuple):
    """Everything that the curves depend on: the Axes' scales and the smoothed artists' vertices."""

    scales: list[Transform | None]
    vertices: dict[Member, tuple[object, ...]]


class SmoothedAxes(CurveSource):
    """Keeps the curves of one Axes, and rebuilds them when any vertices or scales have changed.

    `members` are the path effects and clip paths that draw the curves. Checking all of them each
    time that one asks for its curve would take quadratic time. So while the figure is being drawn,
    the full check is made only once. At other times it is made on every request.
    """

    def __init__(
        self, ax: Axes, members: dict[Member, CurveOptions], results: Results, start: DrawStart
    ) -> None:
        """Start with the `results` built for `members`, which must be on their artists already."""
        super().__init__(start)
        self.ax = ax
        self.members = members
        self._built: tuple[_Inputs, Results] | None = self._inputs(), results
        self._compared_in: object = None

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_built": None, "_compared_in": None}

    def results(self, member: Member) -> Sequence[Result]:
        draw = self.present_draw
        is_compared = draw is not None and draw is self._compared_in
        if self._built is None or not is_compared or self._has_changed(member):
            inputs = self._inputs()
            if self._built is None or self._built[0] != inputs:
                in_force = {one: self.members[one] for one in inputs.vertices}
                self._built = inputs, build_results(self.ax, in_force)
            self._compared_in = draw
        return self._built[1].get(member, [])

    def _has_changed(self, member: Member) -> bool:
        """Whether the member's vertices differ from those that its curves were built from.

        This is checked on every request, even within one draw of the figure. Checking once per draw
        would miss changes after a draw that raised, since such a draw is never seen to end.
        """
        return self._built is None or self._built[0].vertices.get(member) != _key_of(member)

    def _inputs(self) -> _Inputs:
        axes = self.ax.xaxis, self.ax.yaxis
        scales = [None if axis.get_scale() == "linear" else axis.get_transform() for axis in axes]
        vertices = {one: _key_of(one) for one in self.members if self._is_in_force(one)}
        return _Inputs(scales, vertices)

    def _is_in_force(self, member: Member) -> bool:
        artist = member.artist
        if artist.axes is not self.ax:
            return False
        if isinstance(member, SmoothClipPath):
            return artist.get_clip_path() is member
        return member in (artist.get_path_effects() or ()) and why_never_smoothed(artist) is None


def _key_of(member: Member) -> tuple[object, ...]:
    """Return a cache key that changes whenever the member's vertices or transform do."""
    if isinstance(member, SmoothClipPath):
        return (vertex_bytes(member.straight.get_transformed_path_and_affine()[0]),)
    artist = member.artist
    if isinstance(artist, Line2D):  # A line makes a new path when its data change.
        return artist.get_transform(), artist.get_path()
    # The vertices of patches and collections are often changed in place.
    return artist.get_transform(), *map(vertex_bytes, paths_of(artist))


def build_results(ax: Axes, members: Mapping[Member, CurveOptions]) -> Results:
    """What is drawn for each path of these members. No artist is changed."""
    frames: dict[Hashable, Frame] = {}
    paths_in: dict[Hashable, dict[Member, Paths]] = {}
    for member, options in members.items():
        is_clip = isinstance(member, SmoothClipPath)
        transform = ax.transData if is_clip else member.artist.get_transform()
        key: Hashable = id(transform), options.space
        if key not in frames:
            frames[key] = Frame.of(ax, transform, options.space)
            paths_in[key] = {}
        paths_in[key][member] = _read(member, options, frames[key])

    results: Results = {}
    for key, paths in paths_in.items():
        found = find_curves(list(paths.values()), frames[key])
        results |= {member: found[own] for member, own in paths.items()}
    return results


def clip_paths_on(ax: Axes) -> Iterator[SmoothClipPath]:
    """Yield a `SmoothClipPath` for each artist whose clip path is in the Axes' data coordinates."""
    for artist in ax.get_children():
        clip: Any = artist.get_clip_path()
        if isinstance(clip, SmoothClipPath):
            clip = clip.straight
        if clip is not None and ax.transData.is_separable and _has_data_affine(clip, ax):
            yield SmoothClipPath(artist, clip)


def _has_data_affine(clip: Any, ax: Axes) -> bool:
    affine: Transform = clip.get_transformed_path_and_affine()[1]
    return np.allclose(affine.get_matrix(), ax.transData.get_affine().get_matrix(), 1e-12, 0)


def _read(member: Member, options: CurveOptions, frame: Frame) -> Paths:
    if isinstance(member, SmoothClipPath):
        ring = _corners(member.straight.get_transformed_path_and_affine()[0])
        if not frame.scaled:  # matplotlib has applied the scales to a clip path already.
            ring = apply(frame.ax.transScale.inverted(), ring)
        return Paths("clip", [ring], options)
    artist = member.artist
    paths = paths_of(artist)
    if isinstance(artist, Line2D | LineCollection):
        vertices = [frame.place(np.asarray(path.vertices, dtype=float)) for path in paths]
        return Paths("lines", vertices, options)
    rings = [frame.place(_corners(path)) for path in paths]
    corners = np.concatenate([np.empty((0, 2)), *rings])
    if np.isnan(corners).any():
        # matplotlib skips corners that are not finite, so they are dropped here too.
        rings = [ring[~np.isnan(ring).any(axis=1)] for ring in rings]
    return Paths("fills" if isinstance(artist, FILLED_BETWEEN) else "polygons", rings, options)


def _corners(path: Path) -> Floats:
    """Return the corners of a path that is one plain polygon, without a repeat of the first.

    Any other path, such as one with curves or holes, gives an empty array.
    """
    vertices = np.asarray(path.vertices, dtype=float)
    if path.codes is not None and len(vertices):
        codes = np.asarray(path.codes)
        if codes[-1] == Path.CLOSEPOLY:
            vertices = vertices[:-1]
        if (codes[1 : len(vertices)] != Path.LINETO).any():
            return vertices[:0]
    closes = len(vertices) > 1 and vertices[0].tolist() == vertices[-1].tolist()
    return vertices[:-1] if closes else vertices
