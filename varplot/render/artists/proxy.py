"""A Line2D whose data live elsewhere, and the plain lines that stand in for it."""

from typing import Any

import numpy as np
from matplotlib.lines import Line2D

from varplot.core.arrays import Floats
from varplot.render.artists.points import XY


def has_marker(line: Line2D) -> bool:
    """Whether the line's marker is any but the several spellings of none."""
    return str(line.get_marker()).strip().lower() not in ("none", "")


class SharedDataLine(Line2D):
    """Reports the arrays of `given` as its data, without Line2D's copies of them."""

    def given(self) -> XY:
        """X and y in the order given, as numbers of the axes."""
        raise NotImplementedError

    def get_xdata(self, orig: bool = True) -> Any:
        return self.given()[0]

    def get_ydata(self, orig: bool = True) -> Any:
        return self.given()[1]

    def get_xydata(self) -> Floats:
        return np.column_stack(self.given())

    @property
    def point_size(self) -> float:
        """A point, in display units."""
        return 1.0 if self.figure is None else float(self.figure.dpi) / 72

    def proxy(self, x: Any = (), y: Any = (), **style: Any) -> Line2D:
        """A plain line with this one's look; changing it marks no figure as stale."""
        line = Line2D(x, y, antialiased=self.get_antialiased(), pickradius=self.get_pickradius())
        line.update_from(self)
        line.set_url(self.get_url())
        line.set_snap(self.get_snap())
        line.update(style)
        return line
