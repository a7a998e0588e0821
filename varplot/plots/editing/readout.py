"""The line of text that tells, while knots are edited, how good the curve is."""

import itertools

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.text import Text

from varplot.analysis.metrics import misses_and_overshoot
from varplot.core.curve_data import CurveData
from varplot.plots.lines.plotted_line import PlottedLine
from varplot.render.paths.window import apply
from varplot.render.style.palette import neutral_color


class QualityReadout(Text):
    """A text that shows the curve's largest miss and its overshoot, as `compare` measures them."""

    def __init__(self, line: PlottedLine) -> None:
        assert isinstance(line.axes, Axes)
        ax = line.axes
        ha, va = _freest_corner(ax, line)
        x = 0.985 if ha == "right" else 0.015
        y = 0.985 if va == "top" else 0.015
        super().__init__(x, y, fontsize="small", ha=ha, va=va, zorder=4)
        self.set(transform=ax.transAxes, color=neutral_color(ax), in_layout=False)
        self._line = line
        self._measured: CurveData | None = None
        self.refresh()

    def refresh(self) -> str:
        built = self._line.line_data.built
        if built is not self._measured and isinstance(built, CurveData):
            miss, _, overshoot = misses_and_overshoot(built, built.drawn())
            unit = " decades" if built.space.log_y else ""
            self.set_text(f"largest miss {miss:.3g}{unit}, overshoot {overshoot:.3g}{unit}")
            self._measured = built
        return self.get_text()

    def draw(self, renderer: RendererBase) -> None:
        self.refresh()  # The data may have been replaced.
        super().draw(renderer)


def _freest_corner(ax: Axes, line: PlottedLine) -> tuple[str, str]:
    """Return `ha` and `va` for the corner of the Axes where the text covers least of the curve."""
    ax.get_xlim()  # The getter settles a pending autoscale.
    to_axes = ax.transData + ax.transAxes.inverted()
    x, y = apply(to_axes, np.asarray(line.get_path().vertices)).T
    in_column = {"left": x < 0.6, "right": x > 0.4}
    in_row = {"top": y > 0.9, "bottom": y < 0.1}
    covered = {
        (ha, va): np.count_nonzero(in_column[ha] & in_row[va])
        for ha, va in itertools.product(in_column, in_row)
    }
    return min(covered, key=lambda corner: covered[corner])
