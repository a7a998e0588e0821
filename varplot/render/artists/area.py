"""The artist that fills the area between two curves."""

import copy
import itertools
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from matplotlib.artist import allow_rasterization
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.path import Path
from matplotlib.transforms import Bbox, BboxBase, IdentityTransform, Transform, TransformedPath
from matplotlib.typing import ColorType

from varplot.core.arrays import Floats, Ints, distinct
from varplot.render.coordinates import Geometry
from varplot.render.paths.beziers import Beziers
from varplot.render.paths.data_limits import limit_points, outline
from varplot.render.paths.trace import projected_path, trace
from varplot.render.paths.view import View, is_raster, point_of
from varplot.render.style.background import background_color, blend
from varplot.render.style.postscript import is_saved_as_postscript
from varplot.render.style.split_by_pen import compacted

# The width of the strip that hides the seam between two layers of a stack: in pixels for an image,
# and in points for a vector file. On a screen, either covers about a pixel on each side.
_SEAM_PIXELS = 2.5
_SEAM_POINTS = 1.5
_MOST_SEPARATE_PATHS = 1000
_CLOSE = np.array([Path.CLOSEPOLY])


class Edge:
    """One boundary of a filled area: a curve that has pieces only over the regions to fill.

    `starts` holds the curve's parameter at the start of each region. The coarse outline and the
    latest Béziers on the screen are cached, because two layers of a stack share an edge.
    """

    def __init__(self, geometry: Geometry, starts: Floats) -> None:
        self.geometry = geometry
        self.starts = starts
        self._traced: tuple[object, Beziers] | None = None

    @cached_property
    def outline(self) -> Beziers:
        return outline(self.geometry, None, every_run=True)

    @cached_property
    def limit_points(self) -> Floats:
        return limit_points([self.geometry])

    def trace(self, view: View) -> Beziers:
        key = view.key, view.box.get_points().tobytes()
        if view.key is None or self._traced is None or self._traced[0] != key:
            self._traced = key, trace(self.geometry, view, filling=True)
        return self._traced[1]


class Area(PolyCollection):
    """A PolyCollection that draws the exact edges, and holds only coarse outlines as its paths.

    For a layer of a stack plot, `stack` lists all the layers from the bottom up. If
    `is_blended_in_eps`, the area imitates transparency in PostScript, which has none, by blending
    its colour with what lies below.
    """

    is_blended_in_eps = False

    def __init__(self, **properties: Any) -> None:
        super().__init__([], **properties)
        self.edges: tuple[Edge, Edge] | None = None
        self.stack: list[Area] = []
        self._needs_outline = False
        self._on_screen: tuple[list[object], list[Path]] = [], []

    def show(self, edges: tuple[Edge, Edge]) -> None:
        self.edges = edges
        self.stack = []
        self._needs_outline = True
        self.stale = True

    def get_paths(self) -> Sequence[Path]:
        """Return the coarse outlines. They are made on demand, since drawing needs none."""
        if self._needs_outline and self.edges is not None:
            path = outline_path(self.edges)
            vertices, codes = np.asarray(path.vertices), np.asarray(path.codes)
            # Split the outline into one path per filled region, as matplotlib does, unless there
            # are very many regions.
            cuts = np.flatnonzero(codes == Path.MOVETO)[1:]
            if cuts.size >= _MOST_SEPARATE_PATHS:
                cuts = cuts[:0]
            regions = zip(np.split(vertices, cuts), np.split(codes, cuts), strict=True)
            self._hold([Path(*region) for region in regions] if codes.size else [])
        return super().get_paths()

    def _hold(self, paths: list[Path]) -> None:
        vertices: Any = [path.vertices for path in paths]
        codes: Any = [path.codes for path in paths]
        PolyCollection.set_verts_and_codes(self, vertices, codes)
        self._needs_outline = False

    def set_verts(self, verts: Any, closed: Any = True) -> None:
        if getattr(self, "edges", None) is not None:
            raise TypeError("a smooth fill has no vertices to set; call its set_data instead")
        super().set_verts(verts, closed)

    set_paths = set_verts_and_codes = set_verts  # type: ignore[assignment]

    def check_before_drawing(self) -> None:
        """Called before each draw. A subclass may warn here."""

    def get_datalim(self, transData: Transform) -> Bbox:
        """Return the limits in data coordinates, even on log and polar axes.

        The inherited method returns other coordinates there.
        """
        limits = Bbox.null()
        to_data = self.get_transform() - transData
        paths: Sequence[Path]
        if self.get_transform() is transData:
            paths = [Path(edge.limit_points) for edge in self.edges or ()]
        else:
            paths = self.get_paths()
        for path in paths:
            limits.update_from_path(to_data.transform_path(path), ignore=False)
        return limits

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        if not self.get_visible() or self.edges is None:
            return
        self.check_before_drawing()
        paths, _ = self._traced(renderer, by_region=self._regions_differ())
        if any(map(len, paths)):
            self._hide_seams(renderer)
            # Draw a copy whose paths are in display coordinates. Copying carries over every
            # property, in any version of matplotlib.
            twin = copy.copy(self)
            twin._hold(paths)
            twin.set_transform(IdentityTransform())
            # This Area's `draw` already applies the agg filter and rasterises, so the copy must
            # not.
            twin.set(agg_filter=None, rasterized=False)
            twin.set_snap(bool(self.get_snap()))
            # matplotlib draws a collection with one path and one value of each property as a
            # marker, half a pixel off. Two values of `antialiased` prevent that.
            twin.set_antialiased(list(np.ravel(self.get_antialiased())[:1]) * 2)
            if self.is_blended_in_eps and is_saved_as_postscript(self):
                self._draw_blended(twin, renderer)
            else:
                PolyCollection.draw(twin, renderer)
        self.stale = False

    def first_facecolor(self) -> ColorType:
        """The colour of the first region, with its alpha."""
        return to_rgba(np.asarray(self.get_facecolor())[0].tolist())

    def _draw_blended(self, twin: "Area", renderer: RendererBase) -> None:
        """Imitate transparency with opaque colours, by drawing `twin` several times.

        The area is first drawn blended with the background. Then each overlap with an earlier area
        is redrawn, blended with that area's colour.
        """
        assert isinstance(self.axes, Axes)
        background = background_color(self.axes)
        face = self.first_facecolor()
        twin.set(alpha=None, edgecolor="none", facecolor=blend(face, background))
        PolyCollection.draw(twin, renderer)
        for below in itertools.takewhile(lambda other: other is not self, self.axes.collections):
            if isinstance(below, Area) and below.is_blended_in_eps and below.get_visible():
                paths, _ = below._traced(renderer, by_region=False)
                if any(map(len, paths)):
                    twin.set_clip_path(Path.make_compound_path(*paths), IdentityTransform())
                    twin.set_facecolor(blend(face, blend(below.first_facecolor(), background)))
                    PolyCollection.draw(twin, renderer)

    def _regions_differ(self) -> bool:
        """Whether the regions differ in style, so that each must be drawn as its own path."""
        if self.get_array() is not None:
            return True
        looks: list[Any] = [
            self.get_facecolor(),
            self.get_edgecolor(),
            self.get_linewidth(),
            self.get_linestyle(),
        ]
        return any(len(values) > 1 for values in looks)

    def _traced(
        self, renderer: RendererBase, by_region: bool = False
    ) -> tuple[list[Path], Beziers]:
        """Return the area's paths in display coordinates, and the Béziers of its first edge."""
        assert self.edges is not None
        width = np.max(self.get_linewidth(), initial=0)
        first, second = self.edges
        view = View.drawn_by(renderer, self, first.geometry.coords, width)
        second_view = view
        if second.geometry.coords != first.geometry.coords:
            second_view = View.drawn_by(renderer, self, second.geometry.coords, width)
        traces = [first.trace(view), second.trace(second_view)]
        # Cache the paths, since a stack needs them twice in each draw. Its lowest layer uses the
        # paths of all layers to hide the seams, and then each layer draws its own.
        key: list[object] = [*traces, by_region]
        if any(a is not b for a, b in itertools.zip_longest(key, self._on_screen[0])):
            self._on_screen = key, area_paths(self.edges, traces, view, by_region)
        return self._on_screen[1], traces[0]

    def _hide_seams(self, renderer: RendererBase) -> None:
        """Draw a strip under each shared edge of a stack, to hide the seam of antialiasing.

        The lowest opaque layer draws the strips for the whole stack, clipped to the layers.
        """
        # Skip a layer whose own `stack` is empty: it was given new data, and so left the stack.
        layers = [layer for layer in self.stack if layer.stack and layer.axes is self.axes]
        layers = [layer for layer in layers if layer._is_solid() and layer.zorder == self.zorder]
        # The strips need a clip path, and an artist can have only one. So draw none if this layer
        # has a clip path already, as it does on a polar Axes.
        if len(layers) < 2 or layers[0] is not self or self.get_clip_path() is not None:
            return
        traced = {layer: layer._traced(renderer) for layer in layers}
        inside = Path.make_compound_path(*(path for (path,), _ in traced.values() if len(path)))
        clip = TransformedPath(inside, IdentityTransform())
        point = point_of(renderer)
        raster = is_raster(renderer)
        # Draw the strips from the top down. Each has the colour of the layer below it. If that
        # layer has zero thickness, the next strip covers this one, so its colour does not show.
        for upper, lower in itertools.pairwise(reversed(self.stack)):
            if lower not in traced or upper not in traced:
                continue
            _, edge = traced[upper]
            if edge.size:
                context = renderer.new_gc()
                context.set_clip_rectangle(self.get_clip_box() if self.get_clip_on() else None)
                context.set_clip_path(clip)
                context.set_foreground(tuple(np.asarray(lower.get_facecolor())[0]), isRGBA=True)
                context.set_linewidth(_SEAM_PIXELS / point if raster else _SEAM_POINTS)
                context.set_snap(False)
                strip = edge.path(edge.breaks_off(0.1), self.figure.bbox)
                renderer.draw_path(context, strip, IdentityTransform())
                context.restore()

    def _is_solid(self) -> bool:
        face = np.asarray(self.get_facecolor())
        return self.get_visible() and len(face) == 1 and bool(face[0, 3] == 1)


def outline_path(edges: Sequence[Edge]) -> Path:
    """Return a coarse outline of the area in data coordinates, which has its exact extent."""
    outlines = [edge.outline for edge in edges]
    return _closed(_polygons(*_ring(edges, outlines), 0))


def area_paths(
    edges: Sequence[Edge], traces: list[Beziers], view: View, by_region: bool = False
) -> list[Path]:
    """Return the area's paths in display coordinates. `traces` holds the Béziers of each edge.

    The result is one path for all regions, or with `by_region` one path for each region.
    """
    ring, region = _ring(edges, traces)
    if view.projected:
        whole = _polygons(ring, region, 0)
    else:
        whole = _polygons(ring, region, view.tolerance, view.canvas)
    paths = [whole]
    if by_region:
        vertices, codes = np.asarray(whole.vertices), np.asarray(whole.codes)
        # Find the vertex at which each region starts. A region in view is one subpath, and a region
        # out of view has no vertices.
        starts = np.append(np.flatnonzero(codes == Path.MOVETO), codes.size)
        cuts = starts[distinct(region).searchsorted(np.arange(1, edges[0].starts.size + 2))]
        paths = [Path(vertices[a:b], codes[a:b]) for a, b in itertools.pairwise(cuts.tolist())]
    if view.projected:
        return [projected_path(_closed(path), view) for path in paths]
    return [_closed(compacted(path, view)) for path in paths]


def _ring(edges: Sequence[Edge], traces: list[Beziers]) -> tuple[Beziers, Ints]:
    """Order the Béziers so that they run around each region in turn.

    They go out along the first edge, and back along the second if there is one. Returns the ordered
    Béziers, and the number of the region that each belongs to.
    """
    regions = [
        edge.starts.searchsorted(traced.places, side="right")
        for edge, traced in zip(edges, traces, strict=True)
    ]
    region = np.concatenate([regions[0], *(back[::-1] for back in regions[1:])])
    order = np.argsort(region, kind="stable")
    ring = Beziers.joined([traces[0], *(back.reversed() for back in traces[1:])])
    return ring.take(order), region[order]


def _polygons(
    ring: Beziers, region: Ints, tolerance: float, canvas: BboxBase | None = None
) -> Path:
    """Return a path with a subpath for each region; lines connect Béziers that do not join."""
    starts_region = np.diff(region, prepend=-1) > 0
    return ring.path(opens=starts_region, canvas=canvas, apart=ring.breaks_off(tolerance))


def _closed(path: Path) -> Path:
    vertices, codes = np.asarray(path.vertices), np.asarray(path.codes)
    starts = np.flatnonzero(codes == Path.MOVETO)
    if starts.size == 1:
        # For a single subpath, concatenating is several times faster than np.insert. That matters
        # when hundreds of regions are closed one by one.
        return Path(np.concatenate([vertices, vertices[:1]]), np.concatenate([codes, _CLOSE]))
    stops = np.append(starts[1:], codes.size)[: starts.size]
    return Path(
        np.insert(vertices, stops, vertices[starts], axis=0),
        np.insert(codes, stops, Path.CLOSEPOLY),
    )
