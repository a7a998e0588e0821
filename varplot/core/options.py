"""The options that shape a curve, checked before any data are."""

from dataclasses import dataclass, field
from typing import Any

from varplot.core.data.duplicates import REPEATED
from varplot.core.data.inputs import Column, as_column, as_positive, check_choice
from varplot.core.data.log_space import Space
from varplot.core.knots.rules import RULES

THROUGH = "through"
RULE_NAMES = (*RULES, THROUGH)


@dataclass(frozen=True, eq=False)
class CurveOptions:
    """How to make a curve of some data.

    The coordinate of a path is `parametric`; if it is an angle, it may gain a `drift` each period.
    """

    knots: str | Column = "midpoint"
    tolerance: float | None = None
    space: Space = field(default_factory=Space)
    period: Column | None = None
    repeated: str = "error"
    parametric: bool = False
    drift: float = 0.0

    @classmethod
    def checked(
        cls,
        knots: Any = None,
        tolerance: Any = None,
        space: Any = None,
        period: Any = None,
        repeated: Any = "error",
    ) -> "CurveOptions":
        """Check the arguments of `Curve`; None stands for each default."""
        check_choice("repeated", repeated, REPEATED)
        knots = "midpoint" if knots is None else knots
        if not isinstance(knots, str):
            knots = as_column("knots", knots)
        elif knots not in RULE_NAMES:
            known = ", ".join(map(repr, RULE_NAMES))
            raise ValueError(f"knots = {knots!r} is an unknown rule; the rules are {known}")
        if tolerance is not None:
            if not isinstance(knots, str):
                raise ValueError(
                    "tolerance moves the knots, so it needs a rule, not explicit knots"
                )
            if knots == THROUGH:
                raise ValueError(
                    'tolerance bounds how far the curve misses the data, but with knots="through" '
                    "it misses none; drop one of the two"
                )
            tolerance = as_positive("tolerance", tolerance)
        space = space if isinstance(space, Space) else Space.named(space)
        if period is not None:
            period = _checked_period(period, space)
        return cls(knots, tolerance, space, period, repeated)

    @property
    def rule(self) -> str | None:
        """The rule's name, or None for explicit knots."""
        return self.knots if isinstance(self.knots, str) else None


def _checked_period(period: Any, space: Space) -> Column:
    column = as_column("period", period)
    single = column.values.size == 1 and column.given.dtype.kind != "b"
    if not single or column.unit.kind == "dates" or not column.values[0] > 0:
        raise ValueError(f"period must be one positive number or duration, not {period!r}")
    if space.log_x:
        raise ValueError("period repeats in equal steps, which space would take the logarithm of")
    return column
