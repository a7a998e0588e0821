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
    """The largest miss and the overshoot, as `compare` measures them."""

    def __init__(self, line: PlottedLine) -> None:
        assert isinstance(line.axes, Axes)
        # In whichever corner the curve leaves free.
        ax = line.axes
        ax.get_xlim()  # Settles a pending autoscale.
        x, y = apply(ax.transData + ax.transAxes.inverted(), np.asarray(line.get_path().vertices)).T
        right, top = min(
            itertools.product((False, True), (True, False)),
            key=lambda side: int(
                (((x if side[0] else 1 - x) > 0.4) & ((y if side[1] else 1 - y) > 0.9)).sum()
            ),
        )
        super().__init__(0.985 if right else 0.015, 0.985 if top else 0.015, fontsize="small")
        self.set(ha="right" if right else "left", va="top" if top else "bottom", zorder=4)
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
