"""The path effect that draws someone else's line or polygon as a curve.

A path effect is matplotlib's public way to change how an artist is drawn while the artist stays as
it is. It is handed every path that the artist draws, its markers too. It is also handed the paths
of any artist that copied it, such as a legend's handle. So a path is replaced only if it has the
transform and the vertices that one of the artist's own paths has now.
"""

from collections.abc import Container, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.collections import Collection, LineCollection
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.path import Path
from matplotlib.patheffects import AbstractPathEffect, PathEffectRenderer
from matplotlib.transforms import Transform
from matplotlib.typing import ColorType

from varplot.core.arrays import Floats
from varplot.render.paths.trace import trace
from varplot.render.paths.view import View
from varplot.render.smoothing.markers import MarkerBatch, draw_if_marker
from varplot.render.smoothing.results import CurveSource, Result, SmoothFill, SmoothLine
from varplot.render.style.background import is_dark
from varplot.render.style.palette import DegreeStyles
from varplot.render.style.pen import IDENTITY, Pen, paint, with_pens
from varplot.render.style.split_by_pen import one_path

# matplotlib may cut a line with more points than this to the view before a path effect sees it.
_LONGEST_UNCUT = 1000


def paths_of(artist: Artist) -> Sequence[Path]:
    """The paths of a line, a patch or a collection, in its own coordinates."""
    if isinstance(artist, Line2D | Patch):
        return [artist.get_path()]
    if isinstance(artist, Collection):
        return artist.get_paths()
    return []


def vertex_bytes(path: Path) -> bytes:
    """A key that is equal for paths with the same vertices."""
    return np.asarray(path.vertices, dtype=float).tobytes()


class _PathNumbers(NamedTuple):
    """The smoothed shapes, `results`, of an artist's paths, cached for one draw of the figure.

    `numbers` maps the bytes of each path's vertices to its index in `results`.
    """

    results: Sequence[Result]
    numbers: dict[bytes, int]
    draw: object


class SmoothEffect(AbstractPathEffect):
    """Draws the artist's curves, which it gets from `source`, in place of its straight paths.

    The path effects that the artist had before, `user_effects`, are applied to those curves.
    """

    source: CurveSource
    _path_numbers: _PathNumbers | None = None
    _markers: MarkerBatch | None = None

    def __init__(
        self, artist: Artist, user_effects: Sequence[AbstractPathEffect], styles: DegreeStyles
    ) -> None:
        super().__init__()
        self.artist = artist
        self.user_effects = tuple(user_effects)
        self._styles = styles

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_path_numbers": None, "_markers": None}

    def key_looks(self, known: Container[int | str]) -> dict[int | str, Line2D]:
        line = self.artist
        if not (self._styles.colored and line.axes and isinstance(line, Line2D)):
            return {}
        return {
            degree: Line2D([], [], linewidth=line.get_linewidth(), color=self._color_of(degree))
            for result in self.source.results(self)
            if isinstance(result, SmoothLine)
            for degree in result.geometry.present_degrees()
            if degree not in known
        }

    def _color_of(self, degree: int) -> ColorType:
        ax = self.artist.axes
        styles = self._styles._replace(dark=isinstance(ax, Axes) and is_dark(ax))
        color: ColorType = styles.of(degree)["color"]
        return color

    def draw_path(
        self,
        renderer: RendererBase,
        gc: GraphicsContextBase,
        tpath: Path,
        affine: Transform,
        rgbFace: ColorType | None = None,
    ) -> None:
        artist = self.artist
        result = None
        if isinstance(artist, Line2D) and self._is_own_stroke(artist, tpath, affine):
            result = next(iter(self.source.results(self)), None)
            if not self.user_effects:
                self._markers = MarkerBatch.after(artist, tpath, affine)
        elif isinstance(artist, Line2D):
            if self._draw_if_marker(artist, renderer, gc, tpath, affine, rgbFace):
                return
        elif self._has_own_transform(affine):
            result = self._result_for(tpath)

        if not isinstance(result, SmoothLine | SmoothFill):
            self._draw_plainly(renderer, gc, tpath, affine, rgbFace)
            return
        view = self.source.view(renderer, artist, result, affine, gc.get_linewidth())
        snap = gc.get_snap()
        gc.set_snap(bool(artist.get_snap()))  # Snapping would move the control points.
        if isinstance(result, SmoothLine):
            self._draw_line(renderer, gc, result, view)
        else:
            self._draw_plainly(renderer, gc, result.path(view), IDENTITY, rgbFace)
        gc.set_snap(snap)

    def _has_own_transform(self, affine: Transform) -> bool:
        """Whether `affine` is the artist's own transform, not a marker's or a legend handle's."""
        if self.artist.axes is None:
            return False
        handed = affine.get_matrix()
        own = self.artist.get_transform().get_affine().get_matrix()
        return bool((np.abs(handed - own) <= 1e-12 * np.abs(own)).all())

    def _is_own_stroke(self, line: Line2D, tpath: Path, affine: Transform) -> bool:
        """Whether `tpath` is the line's own path, or the part that matplotlib cut to the view."""
        if not self._has_own_transform(affine):
            return False
        if tpath is line.get_path():
            return True
        with np.errstate(all="ignore"):
            own = line.get_transform().transform_path_non_affine(line.get_path())
        return _is_part(np.asarray(tpath.vertices, float), np.asarray(own.vertices, float))

    def _result_for(self, tpath: Path) -> Result | None:
        """Return the smoothing result for `tpath`, or None if it is not one of the artist's paths.

        The path is looked up by its vertices, since matplotlib may pass a new copy of it.
        """
        key = vertex_bytes(tpath)
        known = self._path_numbers
        # `source.results` takes time in proportion to the artist's number of paths. So call it only
        # for the first path of each draw, and reuse its results for the other paths.
        draw = self.source.present_draw
        is_later_path = known is not None and known.numbers.get(key, 0) > 0
        if known is None or known.draw is not draw or not is_later_path:
            results = self.source.results(self)
            if known is None or known.results is not results:
                known = _PathNumbers(results, self._number_the_paths(), draw)
            known = self._path_numbers = known._replace(draw=draw)
        number = known.numbers.get(key)
        if number is not None and known.results:
            return known.results[number]
        return None

    def _number_the_paths(self) -> dict[bytes, int]:
        transform = self.artist.get_transform()
        numbers: dict[bytes, int] = {}
        with np.errstate(all="ignore"):
            for number, path in enumerate(paths_of(self.artist)):
                if transform.is_affine:
                    handed = path
                else:
                    handed = transform.transform_path_non_affine(path)
                numbers.setdefault(vertex_bytes(handed), number)
        return numbers

    def _draw_if_marker(self, line: Line2D, *how: Any) -> bool:
        """Draw the path if it is a marker, and return whether it was.

        `how` are the arguments of `draw_path`.
        """
        if self.user_effects:
            return False
        if self._markers is not None and self._markers.draw(*how):
            return True
        self._markers = None
        return draw_if_marker(line, *how)

    def _draw_line(
        self, renderer: RendererBase, gc: GraphicsContextBase, line: SmoothLine, view: View
    ) -> None:
        if not (self._styles.colored or self.user_effects):
            path = one_path(line.geometry, view)
            if path is not None:
                renderer.draw_path(gc, path, IDENTITY)
                return
        pen = Pen.of_context(gc)
        by_degree = self._styles.colored and not self._is_gap_color(pen)
        pens = {0: pen}
        if by_degree:
            alpha = pen.color[3]
            pens = {d: pen._replace(color=to_rgba(self._color_of(d), alpha)) for d in (1, 2, 3)}
        traced = trace(line.geometry, view, by_degree=by_degree)
        paint(renderer, gc, with_pens(traced, pens, view), self.user_effects)

    def _is_gap_color(self, pen: Pen) -> bool:
        """Whether `pen` has the artist's `gapcolor`, which fills the gaps between dashes."""
        if not isinstance(self.artist, Line2D | LineCollection):
            return False
        gap_color: Any = self.artist.get_gapcolor()
        return gap_color is not None and tuple(to_rgba_array(gap_color)[0, :3]) == pen.color[:3]

    def _draw_plainly(
        self,
        renderer: RendererBase,
        gc: GraphicsContextBase,
        path: Path,
        affine: Transform,
        face: ColorType | None,
    ) -> None:
        if self.user_effects:
            PathEffectRenderer([*self.user_effects], renderer).draw_path(gc, path, affine, face)
        elif len(path):
            renderer.draw_path(gc, path, affine, face)


def _is_part(part: Floats, whole: Floats) -> bool:
    """Whether `part` equals `whole`, or is a slice of a line long enough for matplotlib to crop."""
    if len(part) == len(whole):
        return _are_identical(part, whole)
    known = np.flatnonzero(~np.isnan(part[:, 0]))
    if len(whole) <= _LONGEST_UNCUT or not known.size:
        return False
    starts = np.flatnonzero(whole[:, 0] == part[known[0], 0]) - known[0]
    stretches = (whole[start : start + len(part)] for start in starts.tolist())
    return any(_are_identical(part, stretch) for stretch in stretches)


def _are_identical(first: Floats, second: Floats) -> bool:
    """Whether two arrays are equal bit by bit, so that NaN equals NaN."""
    return np.array_equal(first.view(np.int64), second.view(np.int64))
