"""Two artists that draw nothing, but tell when a draw of their figure starts and stops.

matplotlib has an event only for the end of a draw. A figure draws its artists in the order of their
zorder, so one with the least is drawn first, and one with the greatest last.
"""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure


class DrawStart(Artist):
    """An invisible artist that marks the start of each draw of its figure.

    `present_draw` is a new object during each draw, and None between draws. After a draw that
    raised, it keeps its value until the next draw.
    """

    present_draw: object = None

    @classmethod
    def of(cls, figure: Figure) -> "DrawStart":
        """Return the figure's `DrawStart`. If it has none, add one, along with a `_DrawStop`."""
        for artist in figure.artists:
            if isinstance(artist, cls):
                return artist
        start = cls()
        for mark, zorder in ((start, -np.inf), (_DrawStop(start), np.inf)):
            mark.set(zorder=zorder, in_layout=False)
            figure.add_artist(mark)
        return start

    @classmethod
    def remove_from(cls, figure: Figure) -> None:
        for artist in list(figure.artists):
            if isinstance(artist, cls | _DrawStop):
                artist.remove()

    def draw(self, renderer: RendererBase) -> None:
        self.present_draw = object()
        self.stale = False


class _DrawStop(Artist):
    def __init__(self, start: DrawStart) -> None:
        super().__init__()
        self._start = start

    def draw(self, renderer: RendererBase) -> None:
        self._start.present_draw = None
        self.stale = False
