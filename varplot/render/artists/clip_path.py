"""The clip path that follows a smoothed line, as that of a gradient under it must."""

from matplotlib.artist import Artist
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform, Transform, TransformedPath

from varplot.render.artists.path_effect import CurveSource, SmoothFill
from varplot.render.paths.view import View


class SmoothClipPath(TransformedPath):
    """Stands in for the `straight` clip path of an artist. Path effects do not reach those."""

    source: CurveSource

    def __init__(self, artist: Artist, straight: TransformedPath) -> None:
        super().__init__(Path.unit_rectangle(), IdentityTransform())
        self.artist, self.straight = artist, straight

    def get_transformed_path_and_affine(self) -> tuple[Path, Transform]:
        path, affine = self.straight.get_transformed_path_and_affine()
        ax = self.artist.axes
        # An image is not drawn through an effect, so nothing tells where in a draw this is.
        for result in () if ax is None else self.source.results(self):
            if isinstance(result, SmoothFill) and ax is not None:
                transform = affine if result.scaled else ax.transData
                view = View.of(
                    self.artist,
                    result.coords,
                    [ax.figure.bbox, ax.bbox],
                    ax.figure.dpi / 72,
                    False,
                    transform,
                )
                # With nothing of it in view, all is clipped; an empty path would clip nothing.
                smooth = result.path(view)
                return smooth if len(smooth) else Path(
                    [(-1, -1)] * 3, closed=True
                ), IdentityTransform()
        return path, affine

    def get_fully_transformed_path(self) -> Path:
        path, affine = self.get_transformed_path_and_affine()
        return affine.transform_path(path)
