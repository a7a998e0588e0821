"""A clip path that follows a smoothed line, as is needed for a gradient image under that line."""

from matplotlib.artist import Artist
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform, Transform, TransformedPath

from varplot.render.paths.view import View
from varplot.render.smoothing.results import CurveSource, SmoothFill


class SmoothClipPath(TransformedPath):
    """A smoothed replacement for an artist's clip path, `straight`.

    It is needed because path effects do not affect clipping.
    """

    source: CurveSource

    def __init__(self, artist: Artist, straight: TransformedPath) -> None:
        super().__init__(Path.unit_rectangle(), IdentityTransform())
        self.artist = artist
        self.straight = straight

    def get_transformed_path_and_affine(self) -> tuple[Path, Transform]:
        path, affine = self.straight.get_transformed_path_and_affine()
        ax = self.artist.axes
        if ax is None:
            return path, affine
        result = next(iter(self.source.results(self)), None)
        if not isinstance(result, SmoothFill):
            return path, affine
        boxes = [ax.figure.bbox, ax.bbox]
        point = ax.figure.dpi / 72
        transform = affine if result.scaled else ax.transData
        view = View.of(self.artist, result.coords, boxes, point, raster=False, transform=transform)
        smooth = result.path(view)
        if not len(smooth):
            # The shape is out of view, so all must be clipped away. An empty path would turn
            # clipping off, so use a path of zero area instead.
            smooth = Path([(-1, -1)] * 3, closed=True)
        return smooth, IdentityTransform()

    def get_fully_transformed_path(self) -> Path:
        path, affine = self.get_transformed_path_and_affine()
        return affine.transform_path(path)
