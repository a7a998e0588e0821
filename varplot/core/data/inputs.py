"""One argument, checked and converted to float64."""

import numbers
from collections.abc import Collection, KeysView, ValuesView
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from varplot.core.arrays import EPS, Floats
from varplot.core.data.dates import as_datetime64, date_numbers, from_iso, is_missing, time_zone
from varplot.core.data.units import (
    PLAIN,
    Unit,
    as_durations,
    duration_counts,
    rescaled,
    split_quantity,
)

# Arguments that are distances along x, so that on dates they are durations.
LENGTHS = ("period", "max_gap")
_CHOICE_TYPES = (str, int, type(None), np.bool_, numbers.Integral)


@dataclass(frozen=True, eq=False)
class Column:
    """One argument of the user's, copied to the float64 array `values`, with its name and unit.

    `given` holds the elements before they became floats, for error messages. `eps` is the machine
    epsilon of their type. `original` is the argument itself or a copy, and None for plain numbers.
    """

    name: str
    values: Floats
    given: NDArray[Any]
    eps: float = EPS
    unit: Unit = PLAIN
    original: Any = None

    @property
    def is_mask(self) -> bool:
        # Shifting a boolean Series in pandas gives an object array, so test its items one by one.
        if self.given.dtype.kind == "O":
            return all(isinstance(item, bool | np.bool_) for item in self.given.flat)
        return self.given.dtype.kind == "b"

    def cell(self, position: int) -> str:
        """Name an element as the user wrote it, such as ``x[3] = 2.5``."""
        return f"{self.name}[{position}] = {self.given[position]}"

    def in_unit(self, unit: Unit, owner: str = "x") -> Floats:
        """Convert the values to `unit`. Plain numbers are taken to be in that unit already.

        `owner` is the name of the argument that has this `unit`, for use in error messages.
        """
        kind = self.unit.kind
        if kind in ("numbers", "labels") or (unit.kind == "unrecorded" and kind != "dates"):
            return self.values
        if kind == "durations" and unit.kind == "dates" and self.name in LENGTHS:
            return np.asarray(rescaled(self.values, self.unit.seconds / unit.seconds))
        if kind != unit.kind:
            verb = "are" if self.name.endswith("s") else "holds"
            raise ValueError(f"{self.name} {verb} {kind}, but {owner} does not hold {kind}")
        if kind == "durations":
            return np.asarray(rescaled(self.values, self.unit.seconds / unit.seconds))
        if kind == "dates" or self.unit.detail is unit.detail:
            return self.values
        try:
            converted = self.original.to(unit.detail)
        except Exception as error:  # Each package has error types of its own.
            raise ValueError(
                f"{self.name} is in {self.unit.detail}, which does not convert to "
                f"{unit.detail}, the unit of {owner}"
            ) from error
        return as_numbers(self.name, converted).values.reshape(self.values.shape)


def as_numbers(name: str, values: Any) -> Column:
    """Convert numbers, dates, durations or quantities of any shape; missing values become NaN."""
    if type(values) is np.ndarray and values.dtype == np.float64:
        copy = values.copy()
        return Column(name, copy, copy)
    original = values
    values, quantity_unit = split_quantity(values)
    if hasattr(values, "unmasked"):  # astropy's masks are not NumPy's.
        values = np.ma.array(values.unmasked, mask=values.mask)
    if np.ma.isMaskedArray(values):
        mask = np.ma.getmask(values)
    else:
        mask = np.ma.nomask
    try:
        zone = time_zone(values)
        values = with_dtype(values)
        dates = as_datetime64(values, zone)
        given = np.asarray(values) if dates is None else dates[0]
        durations = as_durations(given)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be an array of numbers or of dates: {error}") from None
    if dates is not None:
        converted = date_numbers(given)
        unit = Unit("dates", dates[1])
    elif durations is not None:
        given, unit = durations
        converted = duration_counts(given, unit)
    else:
        converted = _to_float(name, given)
        if quantity_unit is None:
            unit = PLAIN
        else:
            unit = Unit("quantities", quantity_unit)
    if mask is not np.ma.nomask:
        converted[mask] = np.nan
    eps = _precision(getattr(values.dtype, "numpy_dtype", given.dtype))
    # Do not keep the user's own array, which may be changed while this `Column` is still in use.
    given = converted if given.dtype == np.float64 else given.copy()
    if unit is PLAIN:
        original = None
    return Column(name=name, values=converted, given=given, eps=eps, unit=unit, original=original)


def _precision(dtype: Any) -> float:
    """The relative rounding that values of this type carry once they are float64."""
    if dtype.kind == "f":
        return max(float(np.finfo(dtype).eps), EPS)
    return EPS


def as_column(name: str, values: object) -> Column:
    """Convert a one-dimensional argument that may hold gaps but no infinity."""
    if isinstance(values, Column):
        column = values
    else:
        column = as_numbers(name, values)
    shape = column.values.shape
    if len(shape) > 1 and shape[1:] != (1,):
        raise ValueError(f"{name} must be one-dimensional, but has shape {shape}")
    if len(shape) != 1:
        column = replace(column, values=column.values.ravel(), given=column.given.ravel())
    is_infinite = np.isinf(column.values)
    if np.count_nonzero(is_infinite):
        at = int(is_infinite.argmax())
        raise ValueError(f"{name} must be finite, but {column.cell(at)} is infinite")
    return column


def holds_text(values: object) -> bool:
    """Whether an argument is a string, or has one among its items."""
    if isinstance(values, list | tuple):
        return any(map(holds_text, values))
    kind = getattr(getattr(values, "dtype", None), "kind", None)
    if kind == "O":
        return any(isinstance(item, str) for item in np.asarray(values).flat)
    return isinstance(values, str) or kind in ("U", "T")


def with_dates_read(name: str, values: Any, unit: Unit) -> Any:
    """Parse the strings among `values` as ISO dates if `unit` is dates; else change nothing."""
    if unit.kind != "dates" or not holds_text(values):
        return values
    zone = getattr(unit.detail, "tzinfo", None)

    def read(item: object) -> object:
        try:
            return from_iso(item, zone) if isinstance(item, str) else item
        except ValueError:
            raise ValueError(
                f'{name} holds {item!r}, which is not a date; write it like "2024-03-25 10:30"'
            ) from None

    read_each = np.frompyfunc(read, 1, 1)
    items = np.asarray(values, dtype=object)
    return np.asarray(read_each(items), dtype=object)


def check_lengths(first: Column, second: Column) -> None:
    """Reject two arguments whose rows cannot be paired."""
    if first.values.size != second.values.size:
        one, other = sorted((first, second), key=lambda column: column.name)
        raise ValueError(
            f"{one.name} and {other.name} must have the same length, but {one.name} has "
            f"{one.values.size} values and {other.name} has {other.values.size}"
        )


def as_positive(name: str, value: object) -> float:
    """Return `value` as a float, or raise unless it is one finite number above zero."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise ValueError(f"{name} must be a positive number, not {value!r}")
    if not 0 < float(value) < np.inf:
        raise ValueError(f"{name} must be positive and finite, not {value}")
    return float(value)


def check_choice(name: str, value: object, choices: Collection[object]) -> None:
    """Reject a value that is not one of `choices`, and list those."""
    if not isinstance(value, _CHOICE_TYPES) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def with_dtype(values: Any) -> Any:
    """Return `values` if it has a NumPy or pandas dtype, and otherwise convert it to an array."""
    if hasattr(getattr(values, "dtype", None), "kind"):
        return values
    if isinstance(values, KeysView | ValuesView):
        values = list(values)
    if isinstance(values, list | tuple) and type(np.ma.masked) in map(type, values):
        return np.array(values, dtype=object)  # NumPy would warn of each masked element.
    return np.asarray(values)


def _to_float(name: str, given: NDArray[Any]) -> Floats:
    if given.dtype.kind in "fiub":
        with np.errstate(over="ignore"):
            return given.astype(np.float64)
    if given.dtype.kind == "m":
        return np.where(np.isnat(given), np.nan, given.astype(np.float64))
    if given.dtype.kind == "c" and given.size:
        at = int((given.imag != 0).argmax())
        raise ValueError(f"{name} must be real, but {name}[{at}] = {given.flat[at]} is complex")

    def convert(item: Any, at: int) -> float:
        if is_missing(item):
            return np.nan
        if isinstance(item, complex | np.complexfloating):
            raise ValueError(f"{name} must be real, but {name}[{at}] = {item} is complex")
        try:
            if not isinstance(item, str | bytes):
                return float(item)
        except (TypeError, ValueError, OverflowError):
            pass
        raise ValueError(f"{name} must hold numbers or dates, but {name}[{at}] = {item!r}")

    positions = np.arange(given.size).reshape(given.shape)
    with np.errstate(invalid="ignore"):
        return np.array(np.frompyfunc(convert, 2, 1)(given, positions), dtype=np.float64)
