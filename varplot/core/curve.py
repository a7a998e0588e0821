"""The public curve."""

import numbers
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from varplot.core.arrays import Floats, Ints, frozen
from varplot.core.derivatives import error_constants
from varplot.core.explicit import checked_knots, knots_from_weights
from varplot.core.inputs import as_numbers, as_positive
from varplot.core.piecewise import Piecewise
from varplot.core.rules import RULES, knots_by_rule
from varplot.core.samples import Samples, prepare
from varplot.core.segments import build_segments
from varplot.core.splines import to_ppoly


class Curve:
    """The local C¹ curve of Stelia, Potapenko and Stelia.

    Each segment rounds one corner of the data polyline, so the curve passes near the data, not
    through them. A curve is immutable and keeps its own copy of the data.

    Parameters
    ----------
    x, y : array-like
        The data, in any order. `x` holds distinct numbers or dates; dates become matplotlib's
        date numbers, which count days. A missing `y` breaks the curve, and a row with a missing
        `x` is dropped.
    knots : {"midpoint", "shape", "quadratic"} or array-like, default: "midpoint"
        A rule, or the positions where segments join. Positions rise strictly, lie within the
        data's range, put at least one in every interval and none on an interior data point.
        Those that fall in a gap are dropped.
    tolerance : float, optional
        With a rule: the greatest vertical distance of the curve from the data polyline.

    Raises
    ------
    ValueError
        If an argument is invalid. The message names it, with the value and its position.

    Notes
    -----
    The construction is from O. Stelia, L. Potapenko and I. Stelia, *Local piecewise polynomial
    curve of variable order and its appliance for calculating of nodal derivatives*. Several
    knots in one interval, gaps, "shape", "quadratic" and `tolerance` are our extensions.

    Examples
    --------
    >>> import varplot as vp
    >>> curve = vp.Curve([0, 1, 2, 3, 4], [0, 1, 0, 1, 0])
    >>> curve.knots.tolist(), curve.degrees.tolist()
    ([0.0, 1.5, 2.5, 4.0], [3, 2, 3])
    >>> float(curve(2))
    0.25
    """

    __slots__ = ("_pieces", "_rule", "_samples", "_tolerance")

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        knots: str | ArrayLike = "midpoint",
        *,
        tolerance: float | None = None,
    ) -> None:
        self._build(prepare(x, y), knots, tolerance)

    @classmethod
    def from_weights(cls, x: ArrayLike, y: ArrayLike, alpha: ArrayLike) -> "Curve":
        """Build the curve from the paper's weights α.

        Parameters
        ----------
        x, y : array-like
            The data, as for `Curve`.
        alpha : float or array-like
            One weight for all intervals, or one for each in ascending `x`. The interval from a
            to b gets the knot ``alpha * a + (1 - alpha) * b``. Weights lie strictly between 0
            and 1, but a first of 1 or a last of 0 pins the curve to that end point.

        Returns
        -------
        Curve
            The curve. Two points give the straight line between them.

        Examples
        --------
        >>> import varplot as vp
        >>> vp.Curve.from_weights([0, 4, 8, 12], [0, 1, 0, 1], [1, 0.25, 0]).knots.tolist()
        [0.0, 7.0, 12.0]
        """
        samples = prepare(x, y)
        samples.require(2)
        return cls._from_samples(samples, knots_from_weights(samples, alpha), None)

    @property
    def x(self) -> Floats:
        """The data's positions, ascending and read-only."""
        return frozen(self._samples.x)

    @property
    def y(self) -> Floats:
        """The data's values in the order of `x`, read-only; NaN where missing."""
        return frozen(self._samples.y)

    @property
    def knots(self) -> Floats:
        """The positions where segments join, ascending and read-only."""
        return frozen(self._pieces.breaks)

    @property
    def degrees(self) -> Ints:
        """Each segment's degree, 1, 2 or 3, within the rounding of the input; 0 in a gap."""
        return frozen(self._pieces.degrees)

    def __call__(self, t: ArrayLike, nu: int = 0, extrapolate: bool = False) -> Floats:
        """Evaluate the curve or a derivative.

        Parameters
        ----------
        t : array-like
            Numbers or dates, of any shape.
        nu : int, default: 0
            The order of the derivative. On dates, derivatives are per day. The second jumps at
            the knots, where it takes the value on the right.
        extrapolate : bool, default: False
            Whether the end segments go on beyond the first and last knot.

        Returns
        -------
        numpy.ndarray
            Values in the shape of `t`; NaN in gaps and, unless extrapolated, outside the knots.
        """
        if not isinstance(nu, numbers.Integral) or nu < 0:
            raise ValueError(f"nu must be a whole number, 0 or more, not {nu!r}")
        if type(t) is np.ndarray and t.dtype == np.float64:
            return self._pieces(t, nu, extrapolate)
        points = as_numbers("t", t)
        if points.date_example is not None and self._samples.x_date_example is None:
            raise ValueError("t holds dates, but the curve's x does not")
        return self._pieces(points.values, nu, extrapolate)

    def error_constants(self) -> tuple[Floats, Floats]:
        """The paper's constants C1 and C2 at the interior data points.

        Returns
        -------
        C1, C2 : numpy.ndarray
            ``len(x) - 2`` values each, NaN in and beside gaps. To leading order the curve errs
            at a data point by C1·F″, and its slope by C2·F″.
        """
        return error_constants(self._samples, self.knots)

    def to_ppoly(self) -> Any:
        """Convert to SciPy's piecewise polynomial.

        Returns
        -------
        scipy.interpolate.PPoly
            The same curve, with NaN coefficients in gaps and no extrapolation.

        Raises
        ------
        ImportError
            If SciPy, the extra ``scipy``, is not installed.
        """
        return to_ppoly(self._pieces)

    def __repr__(self) -> str:
        rule = "explicit" if self._rule is None else repr(self._rule)
        return f"<Curve of {self.x.size} points, {self.knots.size} {rule} knots>"

    @classmethod
    def _from_samples(cls, samples: Samples, knots: Any, tolerance: float | None) -> "Curve":
        curve = cls.__new__(cls)
        curve._build(samples, knots, tolerance)
        return curve

    def _build(self, samples: Samples, knots: Any, tolerance: float | None) -> None:
        samples.require(2)
        knots = "midpoint" if knots is None else knots
        self._samples = samples
        self._tolerance = check_options(knots, tolerance)
        self._rule = knots if isinstance(knots, str) else None
        if self._rule is None:
            placed = checked_knots(samples, knots)
        else:
            placed = knots_by_rule(samples, self._rule, self._tolerance)
        self._pieces: Piecewise = build_segments(samples, placed)


def check_options(knots: Any, tolerance: float | None) -> float | None:
    """Check what can be checked without data, and return the tolerance as a float."""
    if isinstance(knots, str) and knots not in RULES:
        known = ", ".join(map(repr, RULES))
        raise ValueError(f"knots = {knots!r} is an unknown rule; the rules are {known}")
    if tolerance is None:
        return None
    if not isinstance(knots, str | None):
        raise ValueError("tolerance moves the knots, so it needs a rule, not explicit knots")
    return as_positive("tolerance", tolerance)
