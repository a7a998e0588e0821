"""The base class of curves and markers, and helpers for proxy lines and picking."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from varplot.core.arrays import Floats
from varplot.render.artists.marker_positions import XY
from varplot.render.coordinates import Geometry
from varplot.render.paths.trace import trace
from varplot.render.paths.view import View


def is_none(style: object) -> bool:
    """Whether a marker or a line style is one of the several spellings of none."""
    return style is None or (isinstance(style, str) and style.strip().lower() in ("none", ""))


def same_value(first: Any, second: Any) -> bool:
    """Whether two values of an artist's property are equal. Colours and markers may be arrays."""
    if first is second:
        return True
    if isinstance(first, np.ndarray) or isinstance(second, np.ndarray):
        return np.array_equal(first, second)
    return bool(first == second)


def proxy_of(line: Line2D, **style: Any) -> Line2D:
    """Return an empty Line2D styled like `line`, with `style` applied on top.

    It belongs to no figure, so changing it causes no redraw.
    """
    proxy = Line2D([], [], antialiased=line.get_antialiased(), pickradius=line.get_pickradius())
    proxy.update_from(line)
    proxy.set_url(line.get_url())
    proxy.set_snap(line.get_snap())
    proxy.update(style)
    return proxy


class SharedDataLine(Line2D):
    """A Line2D that stores no data of its own, and reads them from the method `given`.

    `chosen` names the properties that the user has set, which no default may replace.
    """

    chosen: frozenset[str] = frozenset()
    # False while Line2D's constructor runs. It calls the setters before a subclass has set up its
    # own attributes.
    _constructed = False

    def unchosen(self, properties: Mapping[str, Any]) -> dict[str, Any]:
        """Return those of the properties that the user has not set."""
        return {name: value for name, value in properties.items() if name not in self.chosen}

    def set_defaults(self, properties: Mapping[str, Any]) -> None:
        """Set the properties that the user has not set, without adding them to `chosen`."""
        chosen = self.chosen
        for name, value in self.unchosen(properties).items():
            getattr(self, f"set_{name}")(value)
        self.chosen = chosen

    def given(self) -> XY:
        """Return x and y as floats in data coordinates, in the order that the user gave them."""
        raise NotImplementedError

    # The getters return copies, which a user may change in place and set again.
    def get_xdata(self, orig: bool = True) -> ArrayLike:
        return self.given()[0].copy()

    def get_ydata(self, orig: bool = True) -> ArrayLike:
        return self.given()[1].copy()

    def set_xdata(self, x: ArrayLike) -> None:
        self.set_data(x, self.get_ydata())

    def set_ydata(self, y: ArrayLike) -> None:
        self.set_data(self.get_xdata(), y)

    def get_xydata(self) -> Floats:
        return np.column_stack(self.given())

    @property
    def point_size(self) -> float:
        """The size of a typographic point in display units."""
        if self.figure is None:
            return 1.0
        return float(self.figure.dpi) / 72

    def proxy(self, **style: Any) -> Line2D:
        return proxy_of(self, **style)


def picked_row(line: SharedDataLine, geometry: Geometry, mouse: Floats) -> int | None:
    """Return the data row nearest to the mouse; None if the curve is beyond the pick radius."""
    radius = line.get_pickradius() * line.point_size

    # Approximate the curve by straight lines, in a small box around the mouse only.
    near = Bbox(np.array([mouse, mouse]))
    boxes = [near.padded(radius + 1), near.padded(0.5)]
    view = View.of(line, geometry.coords, boxes, line.point_size, raster=True)
    chords = trace(geometry, view, chords_only=True)
    if not (_distances_to_chords(mouse, chords.starts, chords.ends) <= radius).any():
        return None

    # Find the nearest data row: by x alone for a curve y(x) on ordinary axes, and otherwise by
    # distance on the screen.
    with np.errstate(all="ignore"):
        if geometry.u is None and view.upright:
            at = view.transform.inverted().transform(mouse)[view.along]
            distance = np.abs(line.given()[view.along] - at)
        else:
            offsets = view.transform.transform(line.get_xydata()) - mouse
            distance = np.hypot(*offsets.T)
    return int(np.nan_to_num(distance, nan=np.inf).argmin())


def _distances_to_chords(point: Floats, starts: Floats, ends: Floats) -> Floats:
    """Return the shortest distance from `point` to each chord."""
    to_start = starts - point
    along = ends - starts
    squared_length = np.maximum((along * along).sum(axis=1), 1e-30)
    share = -(to_start * along).sum(axis=1) / squared_length
    to_nearest = to_start + np.clip(share, 0, 1)[:, None] * along
    return np.asarray(np.hypot(*to_nearest.T))
