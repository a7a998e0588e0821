"""The path effect that draws someone else's line or polygon as a curve.

A path effect is matplotlib's public way to change how an artist is drawn while the artist stays as
it is. It is handed every path that the artist draws, its markers too, and so are the copies of the
effect on legend handles. Only the artist's own line or polygons are replaced.
"""

from collections.abc import Callable, Container, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.collections import Collection
from matplotlib.colors import same_color, to_rgba
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.patheffects import AbstractPathEffect, PathEffectRenderer
from matplotlib.transforms import Affine2D, IdentityTransform, Transform, TransformedPath

from varplot.core.arrays import Floats
from varplot.render.artists.area import Edge, area_paths
from varplot.render.coordinates import Geometry
from varplot.render.paths.trace import trace
from varplot.render.paths.view import View
from varplot.render.paths.window import apply
from varplot.render.style.legend_keys import HasKeys
from varplot.render.style.palette import DegreeStyles
from varplot.render.style.pen import Pen, paint


class Smoothed(NamedTuple):
    """What is drawn for one path: a `line`, or the `edges` of an area.

    If `scaled`, it lies in the coordinates that the Axes' scales give, and else in the data's.
    For a band, `apart` is the difference between the data of its edges.
    """

    line: Geometry | None
    edges: Sequence[Edge]
    scaled: bool
    apart: Floats | None = None


def paths_of(artist: Any) -> Sequence[Path]:
    """The paths of a line, a patch or a collection, in its own coordinates."""
    return list(artist.get_paths()) if isinstance(artist, Collection) else [artist.get_path()]


class SmoothEffect(AbstractPathEffect, HasKeys):
    """Draws what `build` makes of each of the artist's paths, through the artist's own effects.

    `build` raises a ValueError for a path that is to be drawn as it is.
    """

    def __init__(
        self,
        artist: Any,
        build: Callable[[Any, Path], Smoothed],
        user_effects: Sequence[AbstractPathEffect],
        styles: DegreeStyles,
    ) -> None:
        super().__init__()
        self.artist, self.user_effects, self.active = artist, list(user_effects), True
        self._build, self._styles = build, styles
        self._inputs: list[Any] = []
        self._built: dict[bytes, Smoothed | ValueError] = {}
        self._markers_follow, self._markers_drawn = False, list[Path]()
        self._marker_context: GraphicsContextBase | None = None
        self._marker: tuple[str, MarkerStyle | None] = ("", None)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_inputs": [], "_built": {}, "_marker_context": None}

    def built(self, *, again: bool = False) -> dict[bytes, Smoothed | ValueError]:
        """The result for each path, under its key. It is kept until the data or scales change."""
        artist, paths = self.artist, paths_of(self.artist)
        scales = artist.axes.xaxis.get_transform(), artist.axes.yaxis.get_transform()
        # A linear scale makes a new transform each time that it is asked.
        inputs = [*paths, *(None if isinstance(s, IdentityTransform) else s for s in scales)]
        if again or list(map(id, inputs)) != list(map(id, self._inputs)):
            self._inputs, self._built = inputs, {}
            for path in paths:
                key = b""
                if not isinstance(artist, Line2D):
                    key = _key(artist.get_transform().transform_path_non_affine(path))
                try:
                    self._built[key] = self._build(artist, path)
                except ValueError as error:
                    self._built[key] = error.with_traceback(None)
        return self._built

    def key_looks(self, known: Container[int | str]) -> dict[int | str, Line2D]:
        found = self.built().values() if self._styles.colored and self.artist.axes else []
        lines = [one.line for one in found if isinstance(one, Smoothed) and one.line]
        return {
            degree: Line2D([], [], linewidth=self.artist.get_linewidth(), **self._styles.of(degree))
            for line in lines
            for degree in line.present_degrees()
            if degree not in known
        }

    def draw_path(
        self,
        renderer: RendererBase,
        gc: GraphicsContextBase,
        tpath: Path,
        affine: Transform,
        rgbFace: Any = None,
    ) -> None:
        smoothed = self._replacement(tpath, affine) if self.active and self.artist.axes else None
        if smoothed is None:
            self._draw_unchanged(renderer, gc, tpath, affine, rgbFace)
            return
        self._markers_follow = True
        transform = affine if smoothed.scaled else self.artist.get_transform()
        coords = (smoothed.line or smoothed.edges[0].geometry).coords
        view = View.drawn_by(renderer, self.artist, coords, gc.get_linewidth(), transform)
        context = renderer.new_gc()
        context.copy_properties(gc)
        context.set_snap(bool(self.artist.get_snap()))
        if smoothed.line is not None:
            self._draw_line(renderer, context, smoothed.line, view)
        else:
            traces = [edge.trace(view) for edge in smoothed.edges]
            (path,) = area_paths(smoothed.edges, traces, view)
            clip: Any = gc.get_clip_path()[0]
            # seaborn's Area clips a polygon by its own outline, to stroke only the inside.
            if clip is not None and len(path) and _key(clip) == _key(tpath):
                context.set_clip_path(TransformedPath(path, IdentityTransform()))
            self._draw_unchanged(renderer, context, path, IdentityTransform(), rgbFace)
        context.restore()

    def _replacement(self, tpath: Path, affine: Transform) -> Smoothed | None:
        own = self.artist.get_transform().get_affine().get_matrix()
        if (np.abs(affine.get_matrix() - own) > 1e-12 * np.abs(own)).any():
            return None  # A marker, or a legend's handle.
        if isinstance(self.artist, Line2D):
            # matplotlib hands over only the part of a long line that is in view.
            found = self.built()[b""] if self._is_part_of_line(tpath) else None
        else:
            key = _key(tpath)
            found = self.built().get(key) or self.built(again=True).get(key)
        return found if isinstance(found, Smoothed) else None

    def _is_part_of_line(self, tpath: Path) -> bool:
        """False for another line on the same Axes that has copied this one's properties."""
        transform, vertices = self.artist.get_transform(), np.asarray(tpath.vertices)
        if not (transform.is_affine and len(vertices)) or np.isnan(vertices[-1]).any():
            return True
        own = np.asarray(self.artist.get_path().vertices)
        return bool((own[own[:, 0] == vertices[-1, 0], 1] == vertices[-1, 1]).any())

    def _draw_line(
        self, renderer: RendererBase, gc: GraphicsContextBase, geometry: Geometry, view: View
    ) -> None:
        pen, gap_color = Pen.of_context(gc), getattr(self.artist, "get_gapcolor", bool)()
        in_gaps = isinstance(gap_color, str | tuple) and same_color(
            to_rgba(gap_color)[:3], pen.color[:3]
        )
        by_degree = self._styles.colored and not in_gaps
        traced, pens = trace(geometry, view, by_degree=by_degree), {0: pen}
        if by_degree:
            colors = {degree: self._styles.of(degree)["color"] for degree in (1, 2, 3)}
            pens = {d: pen._replace(color=to_rgba(c, pen.color[3])) for d, c in colors.items()}
        paint(renderer, gc, traced, pens, view, self.user_effects)

    def _draw_unchanged(
        self,
        renderer: RendererBase,
        gc: GraphicsContextBase,
        path: Path,
        affine: Transform,
        face: Any,
    ) -> None:
        if self.user_effects:
            PathEffectRenderer(self.user_effects, renderer).draw_path(gc, path, affine, face)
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
        face: Any,
    ) -> None:
        """Under any effect, markers come one at a time as plain paths.

        So they would lose their alignment to pixels, and a vector file would store each in full.
        The first of those that follow the artist's own line therefore stands for all.
        """
        centre = affine.transform(marker.inverted().transform((0, 0)))
        places: Any = [centre]
        if self._markers_follow and self.artist.get_markevery() is None:
            self._markers_follow, self._marker_context, self._markers_drawn = False, gc, []
        if gc is self._marker_context:
            if any(path is drawn for drawn in self._markers_drawn):
                return
            self._markers_drawn.append(path)
            places = apply(self.artist.get_transform(), self.artist.get_xydata())
        shape = Affine2D(affine.get_matrix().copy()).translate(*-centre)
        renderer.draw_markers(gc, path, shape, Path(places), IdentityTransform(), face)

    def _marker_transform(self, path: Path) -> Transform | None:
        """The marker's own transform, if this path is the line's marker or its other half."""
        line = self.artist
        if not isinstance(line, Line2D):
            return None
        name = repr((line.get_marker(), line.get_fillstyle()))
        style = self._marker[1] if name == self._marker[0] else None
        style = style or MarkerStyle(line.get_marker(), line.get_fillstyle())
        self._marker = name, style
        halves = (style.get_path(), style.get_alt_path())
        if any(
            half is not None and np.array_equal(half.vertices, path.vertices) for half in halves
        ):
            return style.get_transform()
        return None


def _key(path: Path) -> bytes:
    """A collection makes new paths as it draws, so they are known by their vertices."""
    return np.asarray(path.vertices, dtype=float).tobytes()
