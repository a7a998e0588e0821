"""The path effect that draws someone else's line or polygon as a curve.

A path effect is matplotlib's public way to change how an artist is drawn while the artist stays as
it is. It is handed every path that the artist draws, its markers too, and so are the copies of the
effect on legend handles. Only the artist's own line or polygons are replaced.
"""

import copy
import itertools
from collections.abc import Container, Hashable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.collections import Collection, LineCollection
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Patch
from matplotlib.path import Path
from matplotlib.patheffects import AbstractPathEffect, PathEffectRenderer
from matplotlib.transforms import Affine2D, Transform
from matplotlib.typing import ColorType

from varplot.render.artists.area import Edge, area_paths
from varplot.render.coordinates import Coordinates, Geometry
from varplot.render.paths.trace import trace
from varplot.render.paths.view import View, clipped_to, point_of
from varplot.render.paths.window import apply
from varplot.render.style.legend_keys import HasKeys
from varplot.render.style.palette import DegreeStyles, is_dark
from varplot.render.style.pen import IDENTITY, Pen, paint, with_pens
from varplot.render.style.split_by_pen import one_path


class SmoothLine(NamedTuple):
    """What is drawn for a line. If `scaled`, it lies in the coordinates that the scales give.

    It has a `number` among `all_lines` in those coordinates, which are in the order of drawing.
    """

    geometry: Geometry
    scaled: bool
    all_lines: list[Geometry]
    number: int

    @property
    def coords(self) -> Coordinates:
        return self.geometry.coords


class SmoothFill:
    """What is drawn for a polygon: the area between `edges`, or one region of it."""

    def __init__(self, edges: Sequence[Edge], scaled: bool) -> None:
        self.edges, self.scaled, self.coords = edges, scaled, edges[0].geometry.coords
        self._number: int | None = None
        self._latest: dict[int, tuple[View, list[Path]]] = {}  # Shared by the regions.

    def region(self, number: int) -> "SmoothFill":
        """A number beyond the last is a region of no size."""
        one = copy.copy(self)
        one._number = number
        return one

    def path(self, view: View) -> Path:
        if id(view) not in self._latest:
            traces = [edge.trace(view) for edge in self.edges]
            paths = area_paths(self.edges, traces, view, by_region=self._number is not None)
            self._latest.clear()
            self._latest[id(view)] = view, [*paths, Path(np.empty((0, 2)))]
        return self._latest[id(view)][1][self._number or 0]


class CurveSource:
    """Knows the curves of the effects and clip paths on one Axes. `views` last for one draw.

    `own_affine` is the latest pair of a transform and a matrix that were found to belong together.
    """

    def __init__(self) -> None:
        self.views: dict[Hashable, View] = {}
        self.own_affine: object = None

    def results(
        self, member: Any, drawing: int | None = None, again: bool = False
    ) -> Sequence[SmoothLine | SmoothFill | ValueError]:
        """For each path of the member, its curve or why it has none.

        `drawing` is the path that is being drawn. With `again`, the curves are built anew.
        """
        raise NotImplementedError


def paths_of(artist: Artist) -> Sequence[Path]:
    """The paths of a line, a patch or a collection, in its own coordinates."""
    if isinstance(artist, Line2D | Patch):
        return [artist.get_path()]
    return artist.get_paths() if isinstance(artist, Collection) else []


class SmoothEffect(AbstractPathEffect, HasKeys):
    """Draws the curves that its `source` has for the artist, through the artist's own effects."""

    source: CurveSource
    # For a collection: the number of each path, by its vertices.
    _numbers: Mapping[bytes, int] = MappingProxyType({})
    # For a line: whether its markers come next, and which of their paths have been drawn for all.
    _markers_follow = False
    _markers_drawn: tuple[Path, ...] = ()
    _marker_context: GraphicsContextBase | None = None
    _marker: tuple[Path, Transform] | None = None

    def __init__(
        self, artist: Artist, user_effects: Sequence[AbstractPathEffect], styles: DegreeStyles
    ) -> None:
        super().__init__()
        self.artist, self.user_effects, self.active = artist, tuple(user_effects), True
        self._styles = styles

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_numbers": {}, "_marker_context": None}

    def _style_of(self, degree: int) -> dict[str, Any]:
        return self._styles._replace(dark=is_dark(self.artist.axes)).of(degree)  # type: ignore[arg-type]

    def key_looks(self, known: Container[int | str]) -> dict[int | str, Line2D]:
        line = self.artist
        if not (self._styles.colored and line.axes and isinstance(line, Line2D)):
            return {}
        return {
            degree: Line2D([], [], linewidth=line.get_linewidth(), **self._style_of(degree))
            for result in self.source.results(self)
            if isinstance(result, SmoothLine)
            for degree in result.geometry.present_degrees()
            if degree not in known
        }

    def draw_path(
        self,
        renderer: RendererBase,
        gc: GraphicsContextBase,
        tpath: Path,
        affine: Transform,
        rgbFace: ColorType | None = None,
    ) -> None:
        result = self._replacement(tpath, affine) if self.active and self.artist.axes else None
        if not isinstance(result, SmoothLine | SmoothFill):
            self._draw_unchanged(renderer, gc, tpath, affine, rgbFace)
            return
        self._markers_follow = True
        transform = affine if result.scaled else self.artist.get_transform()
        width, views = gc.get_linewidth(), self.source.views
        key = (
            affine.get_matrix().tobytes() if result.scaled else id(transform),
            (id(renderer), point_of(renderer), id(clipped_to(self.artist))),
            (width, result.coords.swapped, result.coords.u.log, result.coords.v.log),
        )
        if key not in views:
            views[key] = View.drawn_by(renderer, self.artist, result.coords, width, transform)
        snap = gc.get_snap()
        gc.set_snap(bool(self.artist.get_snap()))
        if isinstance(result, SmoothLine):
            self._draw_line(renderer, gc, result, views[key])
        else:
            self._draw_unchanged(renderer, gc, result.path(views[key]), IDENTITY, rgbFace)
        gc.set_snap(snap)

    def _replacement(self, tpath: Path, affine: Transform) -> object:
        artist = self.artist
        if self._marker is not None and tpath is self._marker[0]:
            return None
        transform, handed = artist.get_transform(), affine.get_matrix()
        if self.source.own_affine != (pair := (transform, handed.tobytes())):
            if not np.allclose(handed, transform.get_affine().get_matrix(), 1e-12, 0):
                return None  # A marker, or a legend's handle.
            self.source.own_affine = pair
        if isinstance(artist, Line2D):
            is_own = self._is_part_of_line(artist, tpath)
            return next(iter(self.source.results(self, 0)), None) if is_own else None
        # A collection makes new paths as it draws, so they are known by their vertices. These may
        # have been changed in place, which nothing else would tell.
        changed = _key(tpath) not in self._numbers
        if changed:
            known = bool(self._numbers)
            with np.errstate(all="ignore"):
                paths = paths_of(artist)
                scaled = (
                    paths
                    if transform.is_affine
                    else map(transform.transform_path_non_affine, paths)
                )
                self._numbers = {_key(path): at for at, path in enumerate(scaled)}
        number = self._numbers.get(_key(tpath))
        if number is None:
            return None
        results = self.source.results(self, number, again=changed and known)
        return results[number] if results else None

    @staticmethod
    def _is_part_of_line(line: Line2D, tpath: Path) -> bool:
        """False for another line on the same Axes that has copied this one's properties.

        matplotlib hands over only the part of a long line that is in view.
        """
        if tpath is line.get_path():
            return True
        vertices, own = np.asarray(tpath.vertices), np.asarray(line.get_path().vertices)
        if not (line.get_transform().is_affine and len(vertices)) or np.isnan(vertices[-1]).any():
            return True
        return bool((own[own[:, 0] == vertices[-1, 0], 1] == vertices[-1, 1]).any())

    def _draw_line(
        self, renderer: RendererBase, gc: GraphicsContextBase, line: SmoothLine, view: View
    ) -> None:
        following = itertools.islice(line.all_lines, line.number, None)
        if not (self._styles.colored or self.user_effects):
            path = one_path(line.geometry, view, following)
            if path is not None:
                renderer.draw_path(gc, path, IDENTITY)
                return
        pen, by_degree = Pen.of_context(gc), self._styles.colored
        if by_degree and isinstance(self.artist, Line2D | LineCollection):
            gap_color: Any = self.artist.get_gapcolor()
            by_degree = gap_color is None or to_rgba_array(gap_color)[0, :3].tolist() != [
                *pen.color[:3]
            ]
        traced, pens = trace(line.geometry, view, following, by_degree=by_degree), {0: pen}
        if by_degree:
            colors = {degree: self._style_of(degree)["color"] for degree in (1, 2, 3)}
            pens = {d: pen._replace(color=to_rgba(c, pen.color[3])) for d, c in colors.items()}
        jobs = with_pens(traced, pens, view)
        paint(renderer, gc, jobs, self.user_effects)

    def _draw_unchanged(
        self,
        renderer: RendererBase,
        gc: GraphicsContextBase,
        path: Path,
        affine: Transform,
        face: ColorType | None,
    ) -> None:
        if self.user_effects:
            PathEffectRenderer([*self.user_effects], renderer).draw_path(gc, path, affine, face)
        elif (marker := self._marker_transform(path)) is not None:
            self._draw_marker(renderer, gc, path, affine, marker, face)
        elif len(path):
            self._markers_follow = False
            renderer.draw_path(gc, path, affine, face)

    def _draw_marker(
        self,
        renderer: RendererBase,
        gc: GraphicsContextBase,
        path: Path,
        affine: Transform,
        marker: Transform,
        face: ColorType | None,
    ) -> None:
        """Under any effect, markers come one at a time as plain paths.

        So they would lose their alignment to pixels, and a vector file would store each in full.
        The first of those that follow the artist's own line therefore stands for all.
        """
        line, places = self.artist, None
        assert isinstance(line, Line2D)
        if self._markers_follow and line.get_markevery() is None:
            self._markers_follow, self._marker_context, self._markers_drawn = False, gc, ()
        if gc is self._marker_context:
            if any(path is drawn for drawn in self._markers_drawn):
                return
            self._markers_drawn += (path,)
            places = apply(line.get_transform(), np.asarray(line.get_xydata()))
        centre = affine.transform(marker.inverted().transform((0, 0)))
        shape = Affine2D(affine.get_matrix().copy()).translate(*-centre)
        where = Path([centre] if places is None else places)
        renderer.draw_markers(gc, path, shape, where, IDENTITY, face)

    def _marker_transform(self, path: Path) -> Transform | None:
        """The marker's own transform, if this path is the line's marker or its other half."""
        line = self.artist
        if not isinstance(line, Line2D):
            return None
        if self._marker is None or path is not self._marker[0]:
            style = MarkerStyle(line.get_marker(), line.get_fillstyle())
            halves = [half for half in (style.get_path(), style.get_alt_path()) if half is not None]
            if not any(np.array_equal(half.vertices, path.vertices) for half in halves):
                return None
            self._marker = path, style.get_transform()
        return self._marker[1]


def _key(path: Path) -> bytes:
    return np.asarray(path.vertices, dtype=float).tobytes()
