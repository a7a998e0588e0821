"""What one call of `plot` shows, worked out before any artist is touched."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from varplot.core.arrays import Floats, Ints
from varplot.core.curve import Curve, check_options
from varplot.core.derivatives import estimate_derivatives
from varplot.core.piecewise import Piecewise
from varplot.core.samples import Samples
from varplot.core.splines import from_spline

_TOLERATED_OVERSHOOT = 0.05


class OvershootWarning(UserWarning):
    """The default knots take the curve well outside the range of the data.

    Choose ``knots="shape"`` to prevent that, or ``knots="midpoint"`` to accept it.
    """


@dataclass(frozen=True, eq=False)
class Content:
    """The source (a `Curve`, a SciPy spline or None), its data, and the derivative `nu` of it."""

    source: Any
    samples: Samples | None
    pieces: Piecewise
    nu: int

    @classmethod
    def of_data(cls, samples: Samples, knots: Any, tolerance: float | None, nu: int) -> "Content":
        if samples.x.size < 2:
            check_options(knots, tolerance)
            return cls(None, samples, Piecewise.empty(), nu)
        return cls.of_curve(Curve._from_samples(samples, knots, tolerance), nu)

    @classmethod
    def of_curve(cls, curve: Curve, nu: int) -> "Content":
        return cls(curve, curve._samples, curve._pieces.derivative(nu), nu)

    @classmethod
    def of_spline(cls, spline: Any, nu: int) -> "Content":
        return cls(spline, None, from_spline(spline).derivative(nu), nu)

    def data_points(self) -> tuple[Floats, Floats, Ints | None]:
        """x, the values or their estimated derivatives, and which points stand alone."""
        if self.samples is None:
            return np.empty(0), np.empty(0), None
        if self.nu:
            return self.samples.x, estimate_derivatives(self.samples)[self.nu - 1], None
        return self.samples.x, self.samples.y, self.samples.lone_points

    def knot_points(self) -> tuple[Floats, Floats]:
        """The knots on the curve; at a jump, on the piece to the right."""
        pieces = self.pieces
        if not pieces.size:
            return np.empty(0), np.empty(0)
        values = np.append(pieces.coefficients[0], pieces.ends[-1])
        gaps = pieces.summary.gaps
        values[gaps] = np.where(
            (gaps > 0) & (pieces.degrees[gaps - 1] > 0), pieces.ends[gaps - 1], np.nan
        )
        if pieces.degrees[-1] == 0:
            values[-1] = np.nan
        return pieces.breaks, values

    def warn_of_overshoot(self) -> None:
        if not isinstance(self.source, Curve):
            return
        least, most = self.source._samples.y_range
        beyond = self.source._samples.overshoot(self.source._pieces.summary.range)
        if beyond > _TOLERATED_OVERSHOOT * (most - least) > 0:
            warnings.warn(
                f"the curve leaves the data's range by {beyond / (most - least):.0%} of that "
                'range; pass knots="shape" to keep it inside, or knots="midpoint" to accept this',
                OvershootWarning,
                stacklevel=3,
            )
