"""Chords and cubic Béziers in order along a curve, and the matplotlib path that holds them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.path import Path
from matplotlib.transforms import BboxBase

from varplot.core.arrays import Bools, Floats, Ints

_GAUSS = np.polynomial.legendre.leggauss(32)


class Beziers(NamedTuple):
    """A sequence of segments from `starts` to `ends`, which both have the shape (n, 2).

    A segment is a cubic Bézier if it is `curved`, and otherwise a straight chord. `handles` holds
    the two inner control points of the curved ones only, indexed by [curved segment, control point,
    x or y].

    `pen_numbers` selects each segment's colour and dashes; it is a degree or a colour index.
    `places` gives the curve's parameter at the start of the polynomial piece that each segment came
    from.
    """

    starts: Floats
    ends: Floats
    curved: Bools
    handles: Floats
    pen_numbers: Ints
    places: Floats

    @classmethod
    def chords(cls, starts: Floats, ends: Floats, pen_numbers: Ints, places: Floats) -> "Beziers":
        return cls(
            starts=starts,
            ends=ends,
            curved=np.zeros(len(starts), dtype=bool),
            handles=np.empty((0, 2, 2)),
            pen_numbers=pen_numbers,
            places=places,
        )

    @classmethod
    def joined(cls, groups: Sequence["Beziers"]) -> "Beziers":
        groups = [group for group in groups if group.size] or groups[:1]
        if len(groups) == 1:
            return groups[0]
        return cls(*map(np.concatenate, zip(*groups, strict=True)))

    @property
    def size(self) -> int:
        return self.curved.size

    def take(self, index: Ints) -> "Beziers":
        curved = self.curved[index]
        handles = self.handles
        if len(handles):
            among_curved = np.cumsum(self.curved) - 1
            handles = handles[among_curved[index[curved]]]
        starts = self.starts.take(index, axis=0)
        ends = self.ends.take(index, axis=0)
        return Beziers(starts, ends, curved, handles, self.pen_numbers[index], self.places[index])

    def reversed(self) -> "Beziers":
        return Beziers(
            self.ends[::-1],
            self.starts[::-1],
            self.curved[::-1],
            self.handles[::-1, ::-1],
            self.pen_numbers[::-1],
            self.places[::-1],
        )

    def breaks_off(self, tolerance: float) -> Bools:
        """Return a mask of the segments that do not join the previous one within `tolerance`.

        The first segment is always included.
        """
        apart = np.abs(self.starts[1:] - self.ends[:-1]) > tolerance
        is_apart = np.ones(self.size, dtype=bool)
        is_apart[1:] = apart[:, 0] | apart[:, 1]
        return is_apart

    def start_tangents(self) -> Floats:
        """Return the unit tangent at the start of each segment; zero if it has no length."""
        controls = self._controls()
        # Adding a small multiple of the chord gives a direction even where the first inner control
        # point coincides with the start.
        tangents = controls[:, 1] - controls[:, 0] + 1e-3 * (controls[:, 3] - controls[:, 0])
        lengths = np.maximum(np.hypot(*tangents.T), 1e-300)
        return np.asarray(tangents / lengths[:, None])

    def chord_lengths(self) -> Floats:
        steps = np.square(self.ends - self.starts)
        return np.asarray(np.sqrt(steps[:, 0] + steps[:, 1]))

    def lengths(self) -> Floats:
        """Return the arc length of each segment, by Gauss–Legendre quadrature for Béziers."""
        lengths = self.chord_lengths()
        if len(self.handles):
            nodes, weights = _GAUSS
            t = (nodes + 1) / 2
            basis = 3 * np.stack([(1 - t) ** 2, 2 * t * (1 - t), t * t], axis=1)
            velocity = basis @ np.diff(self._controls()[self.curved], axis=1)
            lengths[self.curved] = np.hypot(velocity[..., 0], velocity[..., 1]) @ weights / 2
        return lengths

    def path(self, opens: Bools, canvas: BboxBase | None, apart: Bools | None = None) -> Path:
        """Return the segments as one matplotlib path.

        A new subpath begins at each segment in the mask `opens`. A segment in the mask `apart` is
        connected to the previous one by a straight line. If `canvas` is given, straight segments
        that leave that box are encoded as Béziers, to avoid a clipping bug in the backends.
        """
        written_start = opens if apart is None else opens | apart
        if not len(self.handles):
            return self._path_of_chords(opens, written_start)
        if len(self.handles) == self.size and not np.count_nonzero(written_start[1:]):
            return self._path_of_one_run()
        return self._mixed_path(opens, written_start, canvas)

    def _path_of_chords(self, opens: Bools, written_start: Bools) -> Path:
        at = np.flatnonzero(written_start)
        vertices = np.insert(self.ends, at, self.starts[at], axis=0)
        codes = np.full(len(vertices), Path.LINETO)
        inserted = at + np.arange(at.size)
        codes[inserted[opens[at]]] = Path.MOVETO
        return Path(vertices, codes)

    def _path_of_one_run(self) -> Path:
        """Return the path of segments that are all curved and all joined end to start."""
        vertices = np.empty((3 * self.size + 1, 2))
        triples = vertices[1:].reshape(-1, 3, 2)
        vertices[0] = self.starts[0]
        triples[:, :2] = self.handles
        triples[:, 2] = self.ends
        codes = np.full(len(vertices), Path.CURVE4)
        codes[0] = Path.MOVETO
        return Path(vertices, codes)

    def _mixed_path(self, opens: Bools, written_start: Bools, canvas: BboxBase | None) -> Path:
        """Return the path of any mix of chords and Béziers.

        Four vertices are laid out for each segment, and those that it does not need are dropped.
        """
        controls = self._controls()
        straight = ~self.curved
        if canvas is not None and straight.any():
            # Backends clip a straight line at the canvas, and then wrongly start the next curve at
            # the cut. So a chord that leaves the canvas is written as a curve.
            straight &= ((controls > canvas.min) & (controls < canvas.max)).all(axis=(1, 2))
        codes = np.full((self.size, 4), Path.CURVE4)
        codes[:, 0] = np.where(opens, Path.MOVETO, Path.LINETO)
        codes[straight, 3] = Path.LINETO
        written = np.ones((self.size, 4), dtype=bool)
        written[:, 0] = written_start
        written[straight, 1:3] = False
        slots = np.flatnonzero(written)
        return Path(controls.reshape(-1, 2).take(slots, axis=0), codes.take(slots))

    def _controls(self) -> Floats:
        controls = np.empty((self.size, 4, 2))
        third = (self.ends - self.starts) / 3
        controls[:, 0] = self.starts
        controls[:, 1] = self.starts + third
        controls[:, 2] = self.ends - third
        controls[:, 3] = self.ends
        controls[self.curved, 1:3] = self.handles
        return controls
