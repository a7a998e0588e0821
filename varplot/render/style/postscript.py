"""Imitate translucent colours in PostScript, which has none, by blending with the background."""

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.patches import Patch
from matplotlib.path import Path
from matplotlib.patheffects import AbstractPathEffect
from matplotlib.transforms import Transform
from matplotlib.typing import ColorType

from varplot.render.style.background import background_color, blend


def is_saved_as_postscript(artist: Artist) -> bool:
    """Whether the artist's figure is being written to a PS or an EPS file."""
    return artist.figure is not None and artist.figure.canvas.get_default_filetype() == "ps"


def translucent_key(color: ColorType, opacity: float, ax: Axes) -> Patch:
    """A legend's handle for a translucent area of this Axes."""
    return Patch(facecolor=color, alpha=opacity, linewidth=0, path_effects=[_Blended(ax)])


class _Blended(AbstractPathEffect):
    """A path effect that, in PostScript only, blends translucent colours with the background."""

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self._ax = ax

    def draw_path(
        self,
        renderer: RendererBase,
        gc: GraphicsContextBase,
        tpath: Path,
        affine: Transform,
        rgbFace: ColorType | None = None,
    ) -> None:
        if is_saved_as_postscript(self._ax):
            background = background_color(self._ax)
            stroke = blend(gc.get_rgb(), background)
            gc.set_alpha(1)
            gc.set_foreground(stroke)
            if rgbFace is not None:
                rgbFace = blend(rgbFace, background)
        renderer.draw_path(gc, tpath, affine, rgbFace)
