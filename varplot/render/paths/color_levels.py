"""Colour by value: the curve is cut wherever its value passes from one colour to the next.

The norm's range is divided into levels, one for each colour. The value is monotone on each part of
the curve, so the levels at its ends tell which boundaries a part crosses. Bisection finds where.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm

from varplot.core.arrays import Floats, Ints, ranges
from varplot.render.coordinates import Geometry
from varplot.render.paths.clipping import Parts, Segments

# A function that gives the value to colour by, from the curve's parameter and its u and v.
ValueFunction = Callable[[Floats, Floats, Floats], Floats]
# Dense noise passes through every colour level in every pixel column, so its curve would be cut
# very often. Levels are merged until at most _MOST_CUTS cuts are needed, or until only
# _FEWEST_LEVELS levels remain.
_MOST_CUTS = 60_000
_FEWEST_LEVELS = 16
_HALVINGS = 26


@dataclass(frozen=True, eq=False)
class ColorLevels:
    """The intervals of a value, called levels, each of which is drawn in one colour.

    Level i lies between ``boundaries[i - 1]`` and ``boundaries[i]``. Level 0 lies below all
    boundaries. After the last boundary come a level for the values above it, and one for NaN.

    If the levels are `discrete`, the reader sees them as separate steps, so they are never merged.
    """

    geometry: Geometry
    value: ValueFunction
    mappable: ScalarMappable
    boundaries: Floats
    discrete: bool

    @classmethod
    def of(
        cls, geometry: Geometry, value: ValueFunction, mappable: ScalarMappable
    ) -> "ColorLevels":
        """Divide the range of the mappable's norm into one level for each of its colours."""
        norm = mappable.norm
        if isinstance(norm, BoundaryNorm):
            boundaries = np.asarray(norm.boundaries, dtype=float)
            return cls(geometry, value, mappable, boundaries, discrete=True)

        color_count = mappable.cmap.N
        shares = np.linspace(0, 1, color_count + 1)
        boundaries = np.unique(np.asarray(norm.inverse(shares), dtype=float))
        # Widen the range slightly, so that a value which rounding takes past an end of the norm
        # does not get the colour for "under" or "over".
        if boundaries.size > 1:
            widths = np.diff(boundaries)
            boundaries[0] -= 1e-6 * widths[0]
            boundaries[-1] += 1e-6 * widths[-1]
        return cls(geometry, value, mappable, boundaries, discrete=color_count < 2 * _FEWEST_LEVELS)

    def colors(self, alpha: float | None) -> Floats:
        """Return the RGBA colour of each level."""
        edges = self.boundaries
        below = np.nextafter(edges[0], -np.inf)
        middles = (edges[:-1] + edges[1:]) / 2
        above = np.nextafter(edges[-1], np.inf)
        values = np.concatenate([[below], middles, [above, np.nan]])
        return np.asarray(self.mappable.to_rgba(np.ma.masked_invalid(values), alpha))

    def of_pieces(self, starts: Floats) -> Ints:
        """Return the colour index at the midpoint of each piece that begins at one of `starts`."""
        breaks = self.geometry.v.breaks
        index = self.geometry.v.locate(starts)
        middles = (breaks[index] + breaks[index + 1]) / 2
        return self._level(self.value(middles, *self.geometry.at(middles)))

    def values_at_ends(self, segments: Segments, parts: Parts) -> Floats:
        """Return the value to colour by at the starts (row 0) and ends (row 1) of the parts."""
        # The values are taken just inside each part, since they may jump at its ends.
        inset = 1e-7 * (parts.t1 - parts.t0)
        first = self._at(segments, parts.segment, parts.t0 + inset)
        last = self._at(segments, parts.segment, parts.t1 - inset)
        return np.array([first, last])

    def merged_for(self, end_values: Floats) -> "ColorLevels":
        """Merge neighbouring colour levels until the curve changes colour few enough times.

        `end_values` holds the value to colour by at the start (row 0) and the end (row 1) of each
        monotone part of the curve.
        """
        may_merge = not self.discrete and self.boundaries.size >= 2 * _FEWEST_LEVELS
        if not may_merge or self._cut_counts(end_values).sum() <= _MOST_CUTS:
            return self
        every_other = np.append(self.boundaries[:-1:2], self.boundaries[-1])
        return replace(self, boundaries=every_other).merged_for(end_values)

    def split(
        self, segments: Segments, parts: Parts, end_values: Floats
    ) -> tuple[Parts, Ints, Ints]:
        """Cut the parts wherever their value crosses from one colour level to the next.

        Returns the new parts, the index of the old part that each came from, and the level of each.
        """
        # Copy each part of the curve once for every colour level that it passes through.
        counts = self._cut_counts(end_values)
        source = np.repeat(np.arange(counts.size), counts + 1)
        parts = parts.take(source)
        first_level, last_level = self._level(end_values)
        rising = (last_level > first_level)[source]
        step = ranges(0, counts + 1)
        levels = first_level[source] + np.where(rising, step, -step)

        # Each copy of a part, except the first, starts where the value crosses into its colour
        # level. Find the t of that crossing by bisection.
        later = np.flatnonzero(step)
        boundary = self.boundaries[np.where(rising, levels - 1, levels)[later]]
        segment = parts.segment[later]
        t = parts.t0[later]
        width = (parts.t1 - parts.t0)[later]
        for _ in range(_HALVINGS):
            width = width / 2
            is_before = (self._at(segments, segment, t + width) < boundary) == rising[later]
            t = np.where(is_before, t + width, t)

        # At each change of colour, end one part and start the next.
        v = segments.v_at(segment, t)
        parts.t0[later] = t
        parts.v0[later] = v
        parts.t1[later - 1] = t
        parts.v1[later - 1] = v
        return parts, source, levels

    def _cut_counts(self, end_values: Floats) -> Ints:
        """Return how often the colour changes along each part; 0 if either end value is NaN."""
        first_level, last_level = self._level(end_values)
        return np.where(np.isnan(end_values).any(axis=0), 0, np.abs(last_level - first_level))

    def _at(self, segments: Segments, index: Ints, t: Floats) -> Floats:
        u = segments.u_at(index, t)
        if self.geometry.u is None:
            parameter = u
        else:
            breaks = self.geometry.v.breaks
            piece = segments.places[index].astype(int)
            parameter = breaks[piece] + t * (breaks[piece + 1] - breaks[piece])
        return self.value(parameter, u, segments.v_at(index, t))

    def _level(self, values: Floats) -> Ints:
        levels = self.boundaries.searchsorted(values, side="right")
        return np.where(np.isnan(values), self.boundaries.size + 1, levels)
