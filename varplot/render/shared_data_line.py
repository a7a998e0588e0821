"""What the curve's artist and the markers' artist share."""

from typing import Any

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.lines import Line2D
from matplotlib.path import Path

from varplot.core.arrays import Floats

Points = tuple[Floats, Floats]


def has_marker(line: Line2D) -> bool:
    """Whether the line's marker is any but the several spellings of none."""
    return str(line.get_marker()).strip().lower() not in ("none", "")


class SharedDataLine(Line2D):
    """A Line2D that reports the curve's arrays as its data, without Line2D's copies of them."""

    def points(self) -> Points:
        raise NotImplementedError

    def replace_data(self, x: Any, y: Any) -> None:
        """What all of Line2D's data setters come to."""
        raise NotImplementedError

    def outline(self) -> Path:
        """A short path that has the artist's true extent."""
        raise NotImplementedError

    def get_path(self) -> Path:
        path = self.outline()
        if self.axes is not None and self.get_transform() != self.axes.transData:
            # Under any other transform, an Axes takes its limits from Line2D's own copy.
            x, y = np.transpose(path.vertices)
            Line2D.set_xdata(self, x)
            Line2D.set_ydata(self, y)
            self.recache()
        return path

    def set_data(self, *args: Any) -> None:
        x, y = args[0] if len(args) == 1 else args
        self.replace_data(x, y)

    def set_xdata(self, x: Any) -> None:
        self.set_data(x, self.get_ydata())

    def set_ydata(self, y: Any) -> None:
        self.set_data(self.get_xdata(), y)

    def get_xdata(self, orig: bool = True) -> Floats:
        return self.points()[0]

    def get_ydata(self, orig: bool = True) -> Floats:
        return self.points()[1]

    def get_xydata(self) -> Floats:
        return np.column_stack(self.points())

    @property
    def point_size(self) -> float:
        """A point, in display units."""
        return 1.0 if self.figure is None else float(self.figure.dpi) / 72

    def stand_in(self, x: Any = (), y: Any = (), **style: Any) -> Line2D:
        """A plain line with this one's look; changing it marks no figure as stale."""
        line = Line2D(x, y, antialiased=self.get_antialiased(), pickradius=self.get_pickradius())
        line.update_from(self)
        line.set_url(self.get_url())
        line.set_snap(self.get_snap())
        line.update(style)
        return line

    def placed_stand_in(self, x: Floats, y: Floats, **style: Any) -> Line2D:
        """A stand-in that can be drawn or picked where this line is."""
        line = self.stand_in(x, y, markevery=self.get_markevery(), **style)
        if self.figure is not None:
            line.set_figure(self.figure)
        line.axes = self.axes
        line.stale_callback = None
        return line

    def draw_stand_in(self, renderer: RendererBase, x: Floats, y: Floats, **style: Any) -> None:
        self.placed_stand_in(x, y, **style).draw(renderer)
