"""The public curve."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from varplot.core import queries
from varplot.core.arrays import Floats, Ints, frozen
from varplot.core.build import build_curves, samples_of
from varplot.core.curve_data import CurveData
from varplot.core.data.inputs import as_column
from varplot.core.data.samples import prepare
from varplot.core.knots.explicit import knots_from_weights
from varplot.core.options import (
    THROUGH,
    CurveOptions,
    KnotsLike,
    Repeated,
    SpaceName,
    reader_beside,
)
from varplot.core.path_curve import PathCurve
from varplot.core.poly.hermite import error_constants
from varplot.core.poly.scipy_splines import is_spline, to_ppoly
from varplot.core.serialization import curve_state, load_curve


class _Default(str):
    """A default string that ``is`` can tell apart from an equal string passed by the user."""


_UNCHOSEN: Any = _Default("midpoint")


class Curve:
    """A smooth curve of y on x: the local C¹ curve of Stelia, Potapenko and Stelia.

    Each segment rounds one corner of the data polyline, so by default the curve passes near the
    data, not through them. A curve is immutable and keeps its own copy of the data.

    Parameters
    ----------
    x, y : array-like
        The data, in any order: numbers, dates, durations or quantities. Dates become matplotlib's
        date numbers, which count days; durations and quantities count in their own unit. A
        missing `y` breaks the curve. A missing `x` does too if the other rows are sorted, and
        otherwise its row is dropped.
    knots : {"midpoint", "shape", "quadratic", "through"} or array-like, default: "midpoint"
        A rule, or the positions where segments join. Positions rise strictly, lie within the
        data's range, put at least one in every interval and none on an interior data point.
        Those that fall in a gap are dropped.
    tolerance : float, optional
        With a rule other than "through": the greatest vertical distance of the curve from the data
        polyline. Where y is logarithmic it is in decades.
    space : {"linear", "logx", "logy", "loglog"}, default: "linear"
        Which coordinates to smooth as logarithms. Values at or below zero there break the curve.
        Knots, values and derivatives stay in data units; degrees are those in that space.
    period : float, duration or str, optional
        Makes the curve periodic, with no kink where it repeats. The data may span one period at
        most, and a last point one period after the first must repeat its value. On dates and
        durations, text such as "10d" is a duration, in s, min, h, d, w or y.
    repeated : {"error", "mean", "median", "jump"}, default: "error"
        What to do with rows that share an `x`: raise an error, use their mean or median, or take
        two of them as a jump. At a jump the curve has the value on its right.
    max_gap : float, duration or str, optional
        Break the curve where neighbouring points are further apart than this, and bridge missing
        values where they are not. ``numpy.inf`` bridges all missing values. Text such as "10d" is
        read as for `period`.
    corners : array-like, optional
        The `x` of data points at which the curve keeps a sharp corner, under any rule. An
        array of bool, such as ``x == 2``, picks those rows.
    slopes : float or array-like, optional
        The true dy/dx, per day on dates: one for all rows, or one for each with NaN where varplot
        is to choose. It implies ``knots="through"``. A given slope is never limited.

    Raises
    ------
    ValueError
        If an argument is invalid. The message names it, with the value and its position.

    Notes
    -----
    The construction is from O. Stelia, L. Potapenko and I. Stelia, *Local piecewise polynomial
    curve of variable order and its appliance for calculating of nodal derivatives*. Several
    knots in one interval, gaps, the rules other than "midpoint" and the keyword options are our
    extensions. "through" limits its slopes as M. Steffen (1990) does.

    Examples
    --------
    >>> import varplot as vp
    >>> curve = vp.Curve([0, 1, 2, 3, 4], [0, 1, 0, 1, 0])
    >>> curve.knots.tolist(), curve.degrees.tolist()
    ([0.0, 1.5, 2.5, 4.0], [3, 2, 3])
    >>> float(curve(2))
    0.25
    """

    __slots__ = ("_data",)

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        knots: KnotsLike = _UNCHOSEN,
        *,
        tolerance: float | None = None,
        space: SpaceName = "linear",
        period: Any = None,
        repeated: Repeated = "error",
        max_gap: Any = None,
        corners: ArrayLike | None = None,
        slopes: ArrayLike | None = None,
    ) -> None:
        xs = as_column("x", x)
        options = CurveOptions(
            knots=None if knots is _UNCHOSEN else knots,
            tolerance=tolerance,
            space=space,
            period=period,
            repeated=repeated,
            max_gap=max_gap,
            corners=corners,
            slopes=slopes,
        ).checked(reader_beside(xs.unit))
        (samples,) = samples_of(xs, [as_column("y", y)], options)
        samples.require(2)
        (self._data,) = build_curves([samples], options)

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
        (samples,) = prepare(as_column("x", x), [as_column("y", y)])
        samples.require(2)
        curve = cls.__new__(cls)
        options = CurveOptions(knots=knots_from_weights(samples, alpha)).checked()
        (curve._data,) = build_curves([samples], options)
        return curve

    @property
    def x(self) -> Floats:
        """The data's positions, ascending and read-only."""
        return frozen(self._data.samples.x)

    @property
    def y(self) -> Floats:
        """The data's values in the order of `x`, read-only; NaN where missing."""
        return frozen(self._data.samples.y)

    @property
    def knots(self) -> Floats:
        """Where segments join, ascending and read-only.

        The last knot of a periodic curve is its first, one period later.
        """
        return frozen(self._data.knots)

    @property
    def degrees(self) -> Ints:
        """Each segment's degree, 1, 2 or 3, within the rounding of the input; 0 in a gap."""
        return frozen(self._data.degrees)

    def __call__(
        self, t: ArrayLike, nu: int = 0, extrapolate: bool | Literal["linear"] = False
    ) -> Floats:
        """Evaluate the curve or a derivative.

        Parameters
        ----------
        t : array-like
            Positions of any shape, of the same kind as `x`, or plain numbers in its unit. On
            dates, a string is a date in ISO form.
        nu : int, default: 0
            The order of the derivative. On dates, derivatives are per day. The second derivative
            jumps at the knots, where it takes the value on the right.
        extrapolate : bool or "linear", default: False
            Whether the end segments go on beyond the first and last knot. "linear" follows the
            tangent at each end instead; in log space, that of the logarithms.

        Returns
        -------
        numpy.ndarray
            Values in the shape of `t`; NaN in gaps and, unless extrapolated, outside the knots.
        """
        return self._data.evaluate(t, nu, extrapolate, "the curve's x")

    def solve(self, y: Any = 0) -> Floats:
        """Find where the curve has a value, such as its roots, or where it meets another curve.

        Parameters
        ----------
        y : float, Curve, DrawnCurve or spline, default: 0
            The value, or another curve with any grid, rule and space. Two curves are compared
            where both exist.

        Returns
        -------
        numpy.ndarray
            Ascending x, in the unit of `x`. Each is given once, also where the curve only touches
            `y`. A stretch that lies on `y` gives both its ends. A jump that passes over `y` gives
            its x. A periodic curve gives the results in one period. If just one of two curves is
            periodic, it is repeated over the range of the other.

        Examples
        --------
        >>> import varplot as vp
        >>> vp.Curve([0, 1, 2], [0, 4, 0], "through").solve(3).round(9).tolist()
        [0.5, 1.5]
        """
        y = unwrapped("y", y)
        if isinstance(y, PathCurve):
            raise ValueError("y is a path, but must be a number or a function of x")
        if is_ready(y):
            return queries.meetings(self._data, y._data if isinstance(y, Curve) else y)
        return queries.solve(self._data, y)

    def maxima(self) -> Floats:
        """Find the peaks, where the curve turns from rising to falling.

        Returns
        -------
        numpy.ndarray
            Ascending x, in the unit of `x`. The ends of the curve and of its gaps do not count. A
            flat top counts once, at its middle. A periodic curve gives those in one period.
        """
        return queries.extremes(self._data, 1)

    def minima(self) -> Floats:
        """Find the troughs, where the curve turns from falling to rising.

        Returns
        -------
        numpy.ndarray
            Ascending x, in the unit of `x`. The ends of the curve and of its gaps do not count. A
            flat bottom counts once, at its middle. A periodic curve gives those in one period.
        """
        return queries.extremes(self._data, -1)

    def integrate(self, a: Any = None, b: Any = None) -> float:
        """Compute the area under the curve.

        Parameters
        ----------
        a, b : optional
            The bounds, of the same kind as `x`; None is that end of the curve. On a periodic curve
            they may be any number of periods apart.

        Returns
        -------
        float
            The integral of y over x in data units, even in log space; on dates, x counts days.
            It is NaN if the range from `a` to `b` includes a gap or goes beyond the curve.

        Examples
        --------
        >>> import varplot as vp
        >>> round(vp.Curve([1, 10, 100], [1, 1e-2, 1e-4], space="loglog").integrate(), 9)
        0.99
        """
        return queries.integrate(self._data, a, b)

    def error_constants(self) -> tuple[Floats, Floats]:
        """The paper's constants C1 and C2 at the interior data points.

        Returns
        -------
        C1, C2 : numpy.ndarray
            ``len(x) - 2`` values each, NaN in and beside gaps. If the data sample a function F,
            the curve misses F at a data point by about C1·F″, and its slope misses by C2·F″.

        Raises
        ------
        ValueError
            For the rule "through" and in log space, where the paper's analysis does not apply.
        """
        if self._data.options.rule == THROUGH:
            raise ValueError(
                "error_constants describe how far the curve misses the data points, but with "
                'knots="through" it misses none'
            )
        self._require_linear_space("error_constants", "has no error constants in x and y")
        points = self._data.points
        c1, c2 = error_constants(points, self._data.pieces.breaks)
        # `c1` and `c2` have an entry for each interior row of `points`. Those rows can differ from
        # the user's: some are added at gaps, and bridged missing values are dropped. So look up
        # each of the user's interior x in `points`.
        interior = self.x[1:-1]
        at = points.x[1:-1].searchsorted(interior)
        # For an x beyond the last interior point, the index `at` is one past the end of the arrays
        # below. Appending a NaN to each makes that index valid.
        is_found = np.append(points.x[1:-1], np.nan)[at] == interior
        c1 = np.where(is_found, np.append(c1, np.nan)[at], np.nan)
        c2 = np.where(is_found, np.append(c2, np.nan)[at], np.nan)
        return c1, c2

    def to_ppoly(self) -> Any:
        """Convert to SciPy's piecewise polynomial.

        Returns
        -------
        scipy.interpolate.PPoly
            The same curve, with NaN coefficients in gaps. Only a periodic one is extrapolated.

        Raises
        ------
        ValueError
            In log space, where the segments are not polynomials in `x`.
        """
        self._require_linear_space("to_ppoly", "is not a polynomial in x and y")
        return to_ppoly(self._data.drawn(), periodic=self._data.period is not None)

    def __repr__(self) -> str:
        built = self._data
        if built.options.rule is None:
            rule = "explicit"
        else:
            rule = repr(built.options.rule)
        space = f", {built.space.name}" if any(built.space) else ""
        if built.period is None:
            period = ""
        else:
            period = f", period {built.period:g}"
        return f"<Curve of {self.x.size} points, {self.knots.size} {rule} knots{space}{period}>"

    def __getstate__(self) -> dict[str, Any]:
        return curve_state(self._data)

    def __setstate__(self, state: object) -> None:
        self._data = load_curve(state)

    def _require_linear_space(self, method: str, reason: str) -> None:
        if any(self._data.space):
            raise ValueError(
                f'{method}: a curve in space="{self._data.space.name}" {reason}; '
                "build a Curve of the logarithms instead"
            )


class CurveHandle:
    """Base class of objects, such as `DrawnCurve`, that may be passed in place of their curve."""

    __slots__ = ()

    def _ready_curve(self, name: str) -> object:
        """Return the curve. If there is none, raise a ValueError that names the argument `name`."""
        raise NotImplementedError


def unwrapped(name: str, argument: Any) -> Any:
    """Return the curve of a `CurveHandle`, and any other argument unchanged."""
    if isinstance(argument, CurveHandle):
        return argument._ready_curve(name)
    return argument


def is_ready(candidate: object) -> bool:
    """Whether this is a curve, a path or a spline already, rather than data."""
    return isinstance(candidate, Curve | PathCurve) or is_spline(candidate)


def curve_from(built: CurveData) -> Curve:
    """Wrap a curve that has been built."""
    curve = Curve.__new__(Curve)
    curve._data = built
    return curve
