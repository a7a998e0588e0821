"""The shapes that `smooth` draws in place of straight paths, and the base of their suppliers."""

import copy
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform

from varplot.render.artists.area import Edge, area_paths
from varplot.render.coordinates import Coordinates, Geometry
from varplot.render.paths.view import View, is_raster, point_of
from varplot.render.smoothing.draw_marks import DrawStart


class SmoothLine(NamedTuple):
    """The curve drawn in place of a line.

    If `scaled`, its coordinates already include the Axes' scales, such as a logarithm.
    """

    geometry: Geometry
    scaled: bool

    @property
    def coords(self) -> Coordinates:
        return self.geometry.coords


class SmoothFill:
    """The shape drawn in place of a polygon: the area between `edges`, or one region of it."""

    def __init__(self, edges: Sequence[Edge], scaled: bool) -> None:
        self.edges = edges
        self.scaled = scaled
        self.coords = edges[0].geometry.coords
        self._region: int | None = None
        # The cache holds at most one entry: the latest view, and the paths of all regions in that
        # view. It is a list, so that the copies made by `region` share it.
        self._latest: list[tuple[View, list[Path]]] = []

    def region(self, number: int) -> "SmoothFill":
        """Return a fill that draws only the region with this index.

        The index one past the last region gives a fill that draws nothing.
        """
        one = copy.copy(self)
        one._region = number
        return one

    def path(self, view: View) -> Path:
        if not self._latest or self._latest[0][0] is not view:
            traces = [edge.trace(view) for edge in self.edges]
            paths = area_paths(self.edges, traces, view, by_region=self._region is not None)
            self._latest[:] = [(view, [*paths, Path(np.empty((0, 2)))])]
        _, paths = self._latest[0]
        return paths[self._region or 0]


# The outcome of smoothing one path: its smooth shape, or a ValueError that says why it failed.
Result = SmoothLine | SmoothFill | ValueError


class CurveSource:
    """Base class of what supplies the curves for the path effects and clip paths of an Axes."""

    def __init__(self, start: DrawStart) -> None:
        self._start = start
        self._view: tuple[Hashable, View] | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_view": None}

    @property
    def present_draw(self) -> object:
        """An object that identifies the figure's current draw, or None if it is not being drawn."""
        return self._start.present_draw

    def results(self, member: Any) -> Sequence[Result]:
        """Return a result for each current path of `member`, a path effect or a clip path.

        A result is the smooth shape, or a ValueError that tells why the path stays straight.
        """
        raise NotImplementedError

    def view(
        self,
        renderer: RendererBase,
        artist: Artist,
        result: SmoothLine | SmoothFill,
        affine: Transform,
        width: float,
    ) -> View:
        """Return the `View` in which to draw `result`, reusing the previous one if possible.

        `affine` is the affine part of the artist's transform. Consecutive paths mostly have the
        same view. Reusing it saves over a fifth of the time in the LineCollection benchmark, and
        lets the regions of a fill share their Béziers.
        """
        box = artist.get_clip_box()
        clipping = artist.get_clip_on(), artist.get_clip_path(), box and box.bounds
        non_affine_part = None
        if not result.scaled:
            # A transform that is not affine cannot be compared, so its view is reused only within
            # one draw. Outside a draw, a new object makes a key that matches no other.
            draw = self.present_draw or object()
            non_affine_part = (draw, id(artist.get_transform()))
        key = (
            non_affine_part,
            affine.get_matrix().tobytes(),
            (point_of(renderer), is_raster(renderer), width),
            (result.coords, clipping),
        )
        if self._view is None or self._view[0] != key:
            transform: Transform
            if result.scaled:
                transform = Affine2D(affine.get_matrix().copy())
            else:
                transform = artist.get_transform()
            self._view = key, View.drawn_by(renderer, artist, result.coords, width, transform)
        return self._view[1]
