"""A curve's own entry in a legend: its colours side by side, and the marker of its data."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.legend import Legend
from matplotlib.legend_handler import HandlerLine2D
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox
from matplotlib.typing import ColorType

from varplot.render.paths.view import point_of


class HasLegendLook:
    """A line that does not look as the fields of Line2D say."""

    def legend_look(self) -> tuple[Line2D, list[ColorType]]:
        """A plain line with its dashes and marker, and the colours that replace that one's."""
        raise NotImplementedError


class LegendLine(Line2D):
    """The handle of a `source` line in a legend. Setting a colour gives it just that one."""

    _colors: Sequence[ColorType] = ()

    def __init__(self, source: HasLegendLook, plain: Line2D, colors: Sequence[ColorType]) -> None:
        super().__init__(*plain.get_data(), markevery=plain.get_markevery())
        self.source = source
        self.restyle(plain, colors)

    def restyle(self, plain: Line2D, colors: Sequence[ColorType]) -> None:
        """Look like the plain line, but in these colours if there are any."""
        self.update_from(plain)
        self.set_colors(colors or [plain.get_color()])

    def set_colors(self, colors: Sequence[ColorType]) -> None:
        self.set_color(colors[0])
        self._colors = colors

    def set_color(self, color: ColorType) -> None:
        super().set_color(color)
        self._colors = ()

    def draw(self, renderer: RendererBase) -> None:
        if len(self._colors) < 2:
            super().draw(renderer)
            return
        # Each colour draws the whole line, clipped to its share, so that the dashes run on.
        box = self.get_window_extent(renderer)
        (left, _), *_, (right, _) = self.get_transform().transform(self.get_xydata())
        reach = 2 * self.get_linewidth() * point_of(renderer)
        edges = np.linspace(left, right, len(self._colors) + 1)
        edges[[0, -1]] += -reach, reach  # Room for the caps.
        for color, start, stop in zip(self._colors, edges, edges[1:], strict=False):
            share = Bbox.from_extents(start, box.y0 - reach, stop, box.y1 + reach)
            self._copy(color=color, marker="none", clip_box=share, clip_on=True).draw(renderer)
        self._copy(linestyle="none").draw(renderer)
        self.stale = False

    def _copy(self, **changes: Any) -> Line2D:
        line = Line2D(*self.get_data(), markevery=self.get_markevery(), figure=self.figure)
        line.update_from(self)
        line.update(changes)
        return line


class LegendLineHandler(HandlerLine2D):
    """Makes a `LegendLine` for a line that `HasLegendLook`."""

    def create_artists(self, legend: Legend, orig_handle: Any, *args: Any) -> list[Artist]:
        look, colors = orig_handle.legend_look()
        (plain,) = super().create_artists(legend, look, *args)
        assert isinstance(plain, Line2D)
        handle = LegendLine(orig_handle, plain, colors)
        handle.set_figure(plain.figure)
        handle.axes = plain.axes
        return [handle]
