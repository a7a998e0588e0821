"""The public path."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from varplot.core.arrays import Floats, Ints, frozen
from varplot.core.data.inputs import as_column
from varplot.core.options import CurveOptions, KnotsLike, SpaceName
from varplot.core.path_data import PathData, build_path
from varplot.core.serialization import load_path, path_state


class PathCurve:
    """A parametric curve along points in the order given: a loop, a spiral, a trajectory.

    x and y are each a `Curve` of one parameter t, on the same knots. A path is immutable and keeps
    its own copy of the data. Paths are our extension of the paper.

    Parameters
    ----------
    x, y : array-like
        The points. Consecutive duplicates are skipped, and a missing value breaks the path.
    knots : {"shape", "midpoint", "quadratic", "through"} or array-like, default: "shape"
        A rule, or values of t. "shape" stays within the triangle of each three neighbouring
        points. "through" is the Catmull–Rom curve, which passes through them; a coordinate
        that never turns back stays monotone.
    t : array-like, optional
        The parameter at each point, rising strictly. By default it grows by the square root of
        each step's length, with x and y each divided by its range.
    closed : bool, default: False
        Whether to join the last point to the first. A path whose last point equals its first is
        closed in any case.
    space : {"linear", "logx", "logy", "loglog"}, default: "linear"
        Which coordinates to smooth as logarithms. Values at or below zero there break the path.
    corners : array-like, optional
        The values of t of points at which the path keeps a sharp corner, or a mask of the rows.

    Raises
    ------
    ValueError
        If an argument is invalid.

    Examples
    --------
    >>> import varplot as vp
    >>> path = vp.PathCurve([0, 1, 1, 0], [0, 0, 1, 1], closed=True)
    >>> path.t.tolist(), path.degrees.tolist()
    ([0.0, 1.0, 2.0, 3.0], [2, 2, 2, 2])
    >>> path([0.5, 1]).tolist()
    [[0.5, 0.0], [0.875, 0.125]]
    """

    __slots__ = ("_data",)

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        knots: KnotsLike = "shape",
        *,
        t: ArrayLike | None = None,
        closed: bool = False,
        space: SpaceName = "linear",
        corners: ArrayLike | None = None,
    ) -> None:
        options = CurveOptions(
            knots=knots, space=space, along="path", closed=closed, t=t, corners=corners
        ).checked()
        self._data = build_path(as_column("x", x), as_column("y", y), options)
        if self._data.rows.size < 2:
            raise ValueError("x and y must hold at least two different points")

    @property
    def t(self) -> Floats:
        """The parameter at each point, rising and read-only."""
        return frozen(self._data.t)

    @property
    def x(self) -> Floats:
        """The x of each point that was not skipped, read-only."""
        return frozen(self._data.columns[0].values[self._data.rows])

    @property
    def y(self) -> Floats:
        """The y of each point that was not skipped, read-only."""
        return frozen(self._data.columns[1].values[self._data.rows])

    @property
    def knots(self) -> Floats:
        """The values of t where segments join. If closed, the last is the first, one loop later."""
        return frozen(self._data.coordinates[0].knots)

    @property
    def degrees(self) -> Ints:
        """Each segment's degree, the larger of those of x and y; 0 in a gap."""
        return frozen(self._data.degrees)

    def __call__(self, t: ArrayLike, nu: int = 0) -> Floats:
        """Evaluate the path or a derivative with respect to t.

        Parameters
        ----------
        t : array-like
            Values of the parameter, of any shape. A closed path repeats.
        nu : int, default: 0
            The order of the derivative.

        Returns
        -------
        numpy.ndarray
            x and y in a last axis of length 2; NaN in gaps and beyond the ends.
        """
        values = [built.evaluate(t, nu, False, "the path's t") for built in self._data.coordinates]
        return np.stack(values, axis=-1)

    def __repr__(self) -> str:
        if self._data.coordinates[0].period is None:
            kind = "open"
        else:
            kind = "closed"
        return f"<PathCurve of {self.t.size} points, {kind}, {self.degrees.size} segments>"

    def __getstate__(self) -> dict[str, Any]:
        return path_state(self._data)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._data = load_path(state)


def path_from(built: PathData) -> PathCurve:
    """Wrap a path that has been built."""
    path = PathCurve.__new__(PathCurve)
    path._data = built
    return path
