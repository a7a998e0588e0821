"""The artist that fills a smooth closed curve."""

from typing import Any

from matplotlib.artist import allow_rasterization
from matplotlib.backend_bases import RendererBase
from matplotlib.patches import PathPatch, Polygon
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform
from numpy.typing import ArrayLike

from varplot.render.artists.area import Edge, area_paths, outline_path
from varplot.render.coordinates import Geometry
from varplot.render.paths.view import View


class SmoothPolygon(Polygon):
    """A Polygon whose path is a coarse outline, and which draws the true curve."""

    def __init__(self, geometry: Geometry, **properties: Any) -> None:
        self._edge = Edge(geometry, geometry.v.domain[0])
        self._outline = outline_path([self._edge])
        self._constructed = False
        super().__init__(self._outline.vertices, **properties)
        self._constructed = True

    def get_path(self) -> Path:
        return self._outline

    def set_xy(self, xy: ArrayLike) -> None:
        if self._constructed:
            raise TypeError("a smooth polygon has no vertices to set; remove it and fill again")
        super().set_xy(xy)

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        geometry = self._edge.geometry
        if self.get_visible() and geometry.v.size:
            view = View.drawn_by(renderer, self, geometry.coords, self.get_linewidth())
            (path,) = area_paths([self._edge], [self._edge.trace(view)], view)
            proxy = PathPatch(path)
            proxy.update_from(self)
            proxy.set(
                antialiased=self.get_antialiased(),
                capstyle=self.get_capstyle(),
                joinstyle=self.get_joinstyle(),
                gid=self.get_gid(),
                url=self.get_url(),
                snap=bool(self.get_snap()),
                transform=IdentityTransform(),
            )
            if len(path):
                proxy.draw(renderer)
        self.stale = False
