"""One argument, checked and converted to float64."""

import numbers
from collections.abc import Iterable, KeysView, ValuesView
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from varplot.core.arrays import EPS, Floats
from varplot.core.dates import as_datetime64, date_numbers, is_missing


@dataclass(frozen=True)
class Column:
    """A private float64 copy of an argument, and what the conversion would otherwise forget."""

    name: str
    values: Floats
    given: NDArray[Any]
    eps: float = EPS
    date_example: Any = None

    def cell(self, position: int) -> str:
        """Name an element as the user wrote it, such as ``x[3] = 2.5``."""
        return f"{self.name}[{position}] = {self.given[position]}"


def as_numbers(name: str, values: Any) -> Column:
    """Convert numbers or dates of any shape; missing values become NaN."""
    mask = np.ma.getmask(values) if np.ma.isMaskedArray(values) else np.ma.nomask
    try:
        values = with_dtype(values)
        dates = as_datetime64(values)
        given = np.asarray(values) if dates is None else dates[0]
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be an array of numbers or of dates: {error}") from None
    converted = _to_float(name, given) if dates is None else date_numbers(dates[0])
    if mask is not np.ma.nomask:
        converted[mask] = np.nan
    dtype: Any = getattr(values.dtype, "numpy_dtype", given.dtype)
    eps = max(float(np.finfo(dtype).eps), EPS) if dtype.kind == "f" else EPS
    return Column(name, converted, given, eps, None if dates is None else dates[1])


def as_column(name: str, values: Any) -> Column:
    """Convert a one-dimensional argument that may hold gaps but no infinity."""
    column = as_numbers(name, values)
    shape = column.values.shape
    if len(shape) > 1 and shape[1:] != (1,):
        raise ValueError(f"{name} must be one-dimensional, but has shape {shape}")
    column = Column(
        name, column.values.ravel(), column.given.ravel(), column.eps, column.date_example
    )
    infinite = np.isinf(column.values)
    if infinite.any():
        raise ValueError(
            f"{name} must be finite, but {column.cell(int(infinite.argmax()))} is infinite"
        )
    return column


def as_positive(name: str, value: Any) -> float:
    """Check one finite number above zero."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise ValueError(f"{name} must be a positive number, not {value!r}")
    if not 0 < float(value) < np.inf:
        raise ValueError(f"{name} must be positive and finite, not {value}")
    return float(value)


def check_choice(name: str, value: Any, choices: Iterable[Any]) -> None:
    """Reject a value that is not one of `choices`, and list those."""
    known = list(choices)
    if not isinstance(value, str | numbers.Integral | np.bool_ | None) or value not in known:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, known))}, not {value!r}")


def with_dtype(values: Any) -> Any:
    """An array of a plain sequence; arrays, Series and the like pass as they are."""
    if hasattr(values, "dtype"):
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
