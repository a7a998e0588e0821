"""Colour by value: the curve is cut wherever its value passes from one colour to the next.

The norm's range is divided into levels, one for each colour. The value is monotone on each part of
the curve, so the levels at its ends tell which boundaries a part crosses. Bisection finds where.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm

from varplot.core.arrays import Bools, Floats, Ints, ranges
from varplot.render.coordinates import Geometry
from varplot.render.paths.clipping import Parts, Segments

# From the curve's parameter and the working coordinates u and v, to the value of the colour.
ValueFunction = Callable[[Floats, Floats, Floats], Floats]
# Dense noise crosses every level in every column. Levels are merged to keep to this many cuts,
# but never to fewer than this many levels.
_MOST_CUTS = 60_000
_FEWEST_LEVELS = 16
_HALVINGS = 26


@dataclass(eq=False)
class ColorLevels:
    """Level i lies below `boundaries[i]`; one more lies above all, and the last is for NaN.

    An instance serves one trace. `split` may merge levels, so ask for the `colors` after it.
    """

    geometry: Geometry
    value: ValueFunction
    mappable: ScalarMappable

    def __post_init__(self) -> None:
        norm = self.mappable.norm
        self.discrete = isinstance(norm, BoundaryNorm) or self.mappable.cmap.N < 2 * _FEWEST_LEVELS
        if isinstance(norm, BoundaryNorm):
            self.boundaries = np.asarray(norm.boundaries, dtype=float)
        else:
            shares = np.linspace(0, 1, self.mappable.cmap.N + 1)
            self.boundaries = np.unique(np.asarray(norm.inverse(shares), dtype=float))
            # The ends of the range belong to it, also where rounding takes the curve past them.
            if self.boundaries.size > 1:
                margin = 1e-6 * np.diff(self.boundaries)[[0, -1]]
                self.boundaries[[0, -1]] += np.array([-1, 1]) * margin

    def colors(self, alpha: float | None) -> Floats:
        """RGBA for each level."""
        edges = self.boundaries
        outside = np.nextafter(edges[[0, -1]], [-np.inf, np.inf])
        values = np.concatenate([outside[:1], (edges[:-1] + edges[1:]) / 2, outside[1:], [np.nan]])
        return np.asarray(self.mappable.to_rgba(np.ma.masked_invalid(values), alpha))

    def of_pieces(self, starts: Floats) -> Ints:
        """The level in the middle of each piece that begins at one of these breaks."""
        breaks = self.geometry.v.breaks
        index = self.geometry.v.locate(starts)
        middles = (breaks[index] + breaks[index + 1]) / 2
        return self._level(self.value(middles, *self.geometry.at(middles)))

    def split(self, segments: Segments, parts: Parts, curved: Bools) -> tuple[Parts, Bools, Ints]:
        """The parts cut at the boundaries, which of those are curved, and their levels."""
        # Just inside the ends, since a value may jump there.
        inset = 1e-7 * (parts.t1 - parts.t0)
        first, last = (
            self._at(segments, parts.segment, t) for t in (parts.t0 + inset, parts.t1 - inset)
        )
        while True:
            start, stop = self._level(first), self._level(last)
            counts = np.where(np.isnan(first) | np.isnan(last), 0, np.abs(stop - start))
            if (
                counts.sum() <= _MOST_CUTS
                or self.discrete
                or self.boundaries.size < 2 * _FEWEST_LEVELS
            ):
                break
            self.boundaries = np.append(self.boundaries[:-1:2], self.boundaries[-1])

        source = np.repeat(np.arange(counts.size), counts + 1)
        step = ranges(0, counts + 1)
        rising = (stop > start)[source]
        levels = start[source] + np.where(rising, step, -step)
        cut = np.flatnonzero(step)
        boundary = self.boundaries[np.where(rising, levels - 1, levels)[cut]]
        parts = parts.take(source)
        segment = parts.segment[cut]
        t = parts.t0[cut]
        width = (parts.t1 - parts.t0)[cut]
        for _ in range(_HALVINGS):
            width = width / 2
            before = (self._at(segments, segment, t + width) < boundary) == rising[cut]
            t = np.where(before, t + width, t)
        parts.t0[cut] = parts.t1[cut - 1] = t
        parts.v0[cut] = parts.v1[cut - 1] = segments.v_at(segment, t)
        return parts, curved[source], levels

    def _at(self, segments: Segments, index: Ints, t: Floats) -> Floats:
        u = parameter = segments.u_at(index, t)
        if self.geometry.u is not None:
            breaks = self.geometry.v.breaks
            piece = segments.places[index].astype(int)
            parameter = breaks[piece] + t * (breaks[piece + 1] - breaks[piece])
        return self.value(parameter, u, segments.v_at(index, t))

    def _level(self, values: Floats) -> Ints:
        levels = self.boundaries.searchsorted(values, side="right")
        return np.where(np.isnan(values), self.boundaries.size + 1, levels)
