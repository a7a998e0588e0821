"""The smoothed artists of one Axes. Their curves depend on each other."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Transform

from varplot.core.arrays import Floats
from varplot.core.options import CurveOptions
from varplot.plots.smoothing.curves import Paths, Result, find_curves
from varplot.plots.smoothing.polylines import Frame, NoCurveError
from varplot.plots.smoothing.targets import FILLED_BETWEEN, why_never_smoothed
from varplot.render.artists.clip_path import SmoothClipPath
from varplot.render.artists.path_effect import CurveSource, SmoothEffect, paths_of
from varplot.render.paths.window import apply

Member = SmoothEffect | SmoothClipPath


class SmoothedAxes(CurveSource):
    """Builds the curves of its `members` again whenever one of them has changed.

    Looking at all members for each that is drawn would take quadratic time. So all are looked at
    only when a new draw begins, which shows in that the order of drawing goes back.
    """

    def __init__(self, ax: Axes, members: dict[Member, CurveOptions]) -> None:
        super().__init__()
        self.ax, self.members = ax, members
        self.latest: dict[Member, list[Result]] = {}
        self._inputs: dict[Member, tuple[object, ...]] = {}
        self._scales = self._present_scales()
        self._numbers = {member: number for number, member in enumerate(members)}
        self._last_drawn: tuple[float, ...] | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "latest": {}, "_inputs": {}, "_last_drawn": None, "views": {}}

    def results(
        self, member: Member, drawing: int | None = None, again: bool = False
    ) -> Sequence[Result]:
        place = None
        if drawing is not None:
            place = member.artist.get_zorder(), self._numbers[member], drawing
        last, self._last_drawn = self._last_drawn, place
        if place is None or last is None or place <= last:
            self.views.clear()
            again |= list(self._inputs) != self._members_in_force()
            again |= any(inputs != _inputs_of(one) for one, inputs in self._inputs.items())
        elif place[1] != last[1]:
            inputs = self._inputs.get(member)
            again |= self._is_in_force(member) if inputs is None else inputs != _inputs_of(member)
        if again or self._scales != self._present_scales():
            self.build(self._members_in_force())
            self._record_inputs()
        return self.latest.get(member, [])

    def build(self, members: Sequence[Member]) -> dict[Member, list[Result]]:
        """What is drawn for each path of these members."""
        frames: dict[Hashable, tuple[Frame, list[Paths]]] = {}
        self.latest = {}
        for member in members:
            options, is_clip = self.members[member], isinstance(member, SmoothClipPath)
            transform = self.ax.transData if is_clip else member.artist.get_transform()
            frame = Frame.of(self.ax, transform, options.space)
            paths = _read(member, options, frame)
            key = id(transform), frame.scaled, frame.space
            frames.setdefault(key, (frame, []))[1].append(paths)
            self.latest[member] = paths.results
        for frame, artists in frames.values():
            find_curves(artists, frame)
        return self.latest

    def accept_members(self) -> None:
        """Become the source of the members, which have been put on their artists."""
        for member in self.members:
            member.source = self
        self._record_inputs()

    def _record_inputs(self) -> None:
        self._scales = self._present_scales()
        self._inputs = {member: _inputs_of(member) for member in self._members_in_force()}

    def _members_in_force(self) -> list[Member]:
        return [member for member in self.members if self._is_in_force(member)]

    def _is_in_force(self, member: Member) -> bool:
        artist = member.artist
        if isinstance(member, SmoothClipPath):
            return artist.axes is self.ax and artist.get_clip_path() is member
        installed = artist.axes is self.ax and member in (artist.get_path_effects() or ())
        return installed and why_never_smoothed(artist) is None

    def _present_scales(self) -> list[Transform | None]:
        axes = self.ax.xaxis, self.ax.yaxis
        return [None if axis.get_scale() == "linear" else axis.get_transform() for axis in axes]


def _inputs_of(member: Member) -> tuple[object, ...]:
    """The objects that its curves were made from. An artist replaces them when it changes."""
    if isinstance(member, SmoothClipPath):
        return (member.straight.get_transformed_path_and_affine()[0],)
    return member.artist.get_transform(), *paths_of(member.artist)


def clip_paths_on(ax: Axes) -> Iterator[SmoothClipPath]:
    """A smooth stand-in for each clip path that is given in the Axes' data coordinates."""
    for artist in ax.get_children():
        clip: Any = artist.get_clip_path()
        clip = clip.straight if isinstance(clip, SmoothClipPath) else clip
        if clip is not None and ax.transData.is_separable and _has_data_affine(clip, ax):
            yield SmoothClipPath(artist, clip)


def _has_data_affine(clip: Any, ax: Axes) -> bool:
    affine: Transform = clip.get_transformed_path_and_affine()[1]
    return np.allclose(affine.get_matrix(), ax.transData.get_affine().get_matrix(), 1e-12, 0)


def _read(member: Member, options: CurveOptions, frame: Frame) -> Paths:
    artist = member.artist
    if isinstance(member, SmoothClipPath):
        ring = _corners(member.straight.get_transformed_path_and_affine()[0])
        if not frame.scaled:  # It has been through the scales already.
            ring = apply(frame.ax.transScale.inverted(), ring)
        return Paths("clip", [ring], options, [NoCurveError("it follows no curve")])
    paths = paths_of(artist)
    results: list[Result] = [NoCurveError("it is not one plain polygon")] * len(paths)
    if isinstance(artist, Line2D | LineCollection):
        vertices = [frame.place(np.asarray(path.vertices, dtype=float)) for path in paths]
        return Paths("lines", vertices, options, results)
    rings = [frame.place(_corners(path)) for path in paths]
    if not frame.transform.is_affine or np.isnan(np.concatenate([[[0, 0]], *rings])).any():
        # As matplotlib leaves them out.
        rings = [ring[~np.isnan(ring).any(axis=1)] for ring in rings]
    return Paths(
        "fills" if isinstance(artist, FILLED_BETWEEN) else "polygons", rings, options, results
    )


def _corners(path: Path) -> Floats:
    """The corners of one plain polygon, without the first again at the end; else none."""
    vertices = np.asarray(path.vertices, dtype=float)
    if path.codes is not None and len(vertices):
        codes = np.asarray(path.codes)
        vertices = vertices[:-1] if codes[-1] == Path.CLOSEPOLY else vertices
        if (codes[1 : len(vertices)] != Path.LINETO).any():
            return vertices[:0]
    closes = len(vertices) > 1 and vertices[0].tolist() == vertices[-1].tolist()
    return vertices[:-1] if closes else vertices
