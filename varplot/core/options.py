"""The options that decide which curve is built and drawn. Every function passes this one type."""

import difflib
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Literal, Protocol, TypeAlias, get_args

import numpy as np

from varplot.core.data.inputs import Column, as_column, as_positive, check_choice, with_dates_read
from varplot.core.data.log_space import Space
from varplot.core.data.units import TEXT_UNITS, Unit, duration_from_text


class _Array(Protocol):
    def __array__(self) -> Any: ...


RuleName: TypeAlias = Literal["midpoint", "shape", "quadratic", "through"]
# This avoids NumPy's ArrayLike, which accepts any string. A type checker would then miss a misspelt
# rule.
KnotsLike: TypeAlias = RuleName | list[Any] | tuple[Any, ...] | range | _Array
SpaceName: TypeAlias = Literal["linear", "logx", "logy", "loglog"]
Repeated: TypeAlias = Literal["error", "mean", "median", "jump"]
Along: TypeAlias = Literal["x", "y", "path"]
Reader: TypeAlias = Callable[[str, object], Column]

THROUGH = "through"
JUMP = "jump"
RULE_NAMES: tuple[str, ...] = get_args(RuleName)
_ALONG = (None, *get_args(Along))
_REPEATED = get_args(Repeated)
# Other libraries' names for an interpolating curve. An error suggests "through" for these.
INTERPOLANTS = ("pchip", "monoton", "akima", "makima", "steffen", "catmull", "spline", "cubic")
_NOT_FOR_PATHS = {
    "tolerance": "is a vertical distance, which a path does not have",
    "period": "is for a periodic function of x; to close a path, pass closed=True",
    "repeated": "is about the rows of one x, but a path may pass an x many times",
    "slopes": "gives dy/dx, but a path is no function of x",
    "max_gap": "is a distance along x; put a NaN where the path is to break",
    "nu": "draws a derivative of y by x, which a path does not have",
}
_ONLY_FOR_PATHS = {
    "closed": 'belongs to a path, so it needs along="path", or period= for y of x',
    "t": 'belongs to a path, so it needs along="path"',
}


@dataclass(frozen=True, eq=False)
class CurveOptions:
    """The options as `varplot.plot` documents them. None means that the user did not choose.

    After `checked`, each array or quantity among them is a `Column`.
    """

    knots: Any = None
    tolerance: float | None = None
    space: str | None = None
    period: Any = None
    repeated: str = "error"
    along: str | None = None
    closed: bool = False
    t: Any = None
    nu: int = 0
    max_gap: Any = None
    between: Any = None
    corners: Any = None
    slopes: Any = None

    @property
    def rule(self) -> str | None:
        """The name of the rule in force, or None for explicit knots."""
        if self.knots is None and self.slopes is not None:
            return THROUGH
        if self.knots is None:
            return "shape" if self.along == "path" else "midpoint"
        return self.knots if isinstance(self.knots, str) else None

    @property
    def swapped(self) -> bool:
        """Whether the curve is x of y."""
        return self.along == "y"

    @property
    def has_positions(self) -> bool:
        """Whether any option holds x positions: explicit `knots`, `between` or `corners`."""
        return self.rule is None or self.between is not None or self.corners is not None

    @cached_property
    def log_space(self) -> Space:
        """Which of the curve's independent and dependent variable are logarithmic.

        The option `space` refers to the figure's axes. So for a curve of x as a function of y,
        "logx" means that the dependent variable is logarithmic.
        """
        space = Space.named(self.space)
        return space.swapped if self.swapped else space

    def drawn_as(self, along: str | None, nu: int = 0, between: Any = None) -> "CurveOptions":
        """Return the options of the same curve with another `along`, `nu` and `between`.

        If the new `along` exchanges the roles of x and y, "logx" and "logy" in `space` are
        exchanged.
        """
        if along == self.along and nu == self.nu and between is self.between:
            return self
        space = self.log_space.swapped if along == "y" else self.log_space
        return replace(self, along=along, nu=nu, between=between, space=space.name)

    def chosen(self) -> dict[str, Any]:
        """The options that are not at their defaults, as keyword arguments."""
        own = vars(self)
        return {
            name: own[name]
            for name, default in _DEFAULTS.items()
            if own[name] is not None and (default is None or own[name] != default)
        }

    def checked(self, read: Reader = as_column) -> "CurveOptions":
        """Validate the options, and return a copy with arrays and quantities converted to `Column`.

        `read` converts the options that hold positions along the curve.
        """
        check_choice("nu", self.nu, (0, 1, 2))
        check_choice("along", self.along, _ALONG)
        check_choice("closed", self.closed, (False, True))
        check_choice("repeated", self.repeated, _REPEATED)
        if not (chosen := self.chosen()):
            return self
        path = self.along == "path"
        reasons = _NOT_FOR_PATHS if path else _ONLY_FOR_PATHS
        for name in chosen:
            if name in reasons:
                where = 'with along="path"' if path else "here"
                raise ValueError(f"{name} makes no sense {where}: it {reasons[name]}")
        if self.tolerance is not None and self.rule is None:
            raise ValueError("tolerance moves the knots, so it needs a rule, not explicit knots")
        if self.log_space.log_x and self.period is not None:
            raise ValueError("period cannot be combined with a space in which x is logarithmic")
        t = None if self.t is None else read("t", self.t)
        if t is not None:
            read = reader_beside(t.unit, read)
        return replace(
            self.with_knots(self.knots, read),
            tolerance=None if self.tolerance is None else as_positive("tolerance", self.tolerance),
            period=_as_length("period", self.period),
            max_gap=_as_length("max_gap", self.max_gap, may_be_infinite=True),
            between=_as_ends(self.between, read),
            t=t,
            corners=as_corners(self.corners, read),
            slopes=as_slopes(self.slopes),
        )

    def with_knots(self, knots: object, read: Reader) -> "CurveOptions":
        """Validate `knots`, and return a copy of the options that has them.

        The tolerance is kept, but has no effect while the knots are explicit.
        """
        if self.slopes is not None:
            if not (knots is None or (isinstance(knots, str) and knots == THROUGH)):
                raise ValueError(
                    'slopes need a curve through the points; pass knots="through", or no knots'
                )
            knots = THROUGH
        if not isinstance(knots, str | Column | None):
            knots = read("knots", knots)
        elif isinstance(knots, str) and knots not in RULE_NAMES:
            raise _unknown_rule(knots)
        elif knots == THROUGH and self.tolerance is not None:
            raise ValueError(
                'tolerance bounds how far the curve misses the data, but with knots="through" '
                "it misses none; drop one of the two"
            )
        return replace(self, knots=knots)


_DEFAULTS = {field.name: field.default for field in fields(CurveOptions)}


def reader_beside(unit: Unit, read: Reader = as_column) -> Reader:
    """Wrap the converter `read`, so that it parses strings as dates if x's `unit` is dates."""
    return lambda name, values: read(name, with_dates_read(name, values, unit))


def _unknown_rule(name: str) -> ValueError:
    message = f"knots = {name!r} is an unknown rule; the rules are {repr(RULE_NAMES)[1:-1]}"
    if name.lower().startswith(INTERPOLANTS):
        message += '. For a monotone curve through every point, pass knots="through"'
    elif similar := difflib.get_close_matches(name, RULE_NAMES, 1):
        message += f'. Did you mean "{similar[0]}"?'
    return ValueError(message)


def as_corners(corners: object, read: Reader) -> Column | None:
    """Convert `corners`, which are positions or a mask of the rows; None if there are none."""
    if corners is None:
        return None
    # Wrap a single string in a list, since an Axis converts category names only in a list.
    column = read("corners", [corners] if isinstance(corners, str) else corners)
    if (missing := np.isnan(column.values)).any():
        raise ValueError(f"corners must all have a value, but {column.cell(int(missing.argmax()))}")
    return column if column.values.size else None


def as_slopes(slopes: object) -> Column | None:
    """Convert `slopes`, which must be plain numbers and may be NaN; None stays None."""
    column = None if slopes is None else as_column("slopes", slopes)
    if column is not None and column.unit.kind != "numbers":
        raise ValueError(
            f"slopes must be plain numbers, in y's unit per x's, but hold {column.unit.kind}"
        )
    return column


def _as_ends(between: Any, read: Reader) -> list[Column | None] | None:
    if between is None:
        return None
    if isinstance(between, str) or not hasattr(between, "__len__") or len(between) != 2:
        raise ValueError(f"between must be a start and a stop, not {between!r}")
    # Wrap a single string in a list, since an Axis converts category names only in a list.
    ends = [[end] if isinstance(end, str) else end for end in between]
    columns = [None if end is None else read("between", end) for end in ends]
    for column in columns:
        if column is not None and (column.values.size != 1 or np.isnan(column.values[0])):
            raise ValueError(f"between must hold one value or None at each end, not {between!r}")
    return columns


def _as_length(name: str, value: object, may_be_infinite: bool = False) -> Column | None:
    """Convert one positive distance along x: a number, a duration, its text, or a quantity."""
    if value is None:
        return None
    if may_be_infinite and isinstance(value, float) and value == np.inf:
        return Column(name, np.array([value]), np.array([value]))
    if isinstance(value, Column):
        column = value
    elif isinstance(value, str):
        column = as_column(name, _as_duration(name, value))
    else:
        column = as_column(name, value)
    single = column.values.size == 1 and column.given.dtype.kind != "b"
    if not single or column.unit.kind == "dates" or not column.values[0] > 0:
        raise ValueError(f"{name} must be one positive number or duration, not {value!r}")
    return column


def _as_duration(name: str, text: str) -> np.timedelta64:
    duration = duration_from_text(text)
    if duration is None:
        raise ValueError(
            f'{name} = {text!r} is not a duration such as "10d"; as text, it must be a number '
            f"followed by one of {', '.join(TEXT_UNITS)}"
        )
    return duration
