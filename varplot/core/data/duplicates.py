"""Values of x that are equal or too close together, which are refused or merged as replicates."""

import numpy as np

from varplot.core.arrays import EPS, Floats, Ints, blocks
from varplot.core.data.inputs import Column

# The greatest error in a step of x that converting to float64 may cause. For integers it is a
# fraction of that step. For times it is a fraction of that step or the median step, if larger.
_INTEGER_DRIFT = 1e-3
_TIME_DRIFT = 1e-2
# If x exceeds this multiple of its own range, the error message for values that are too close
# together advises subtracting an offset.
_OFFSET = 1e3


class RepeatedError(ValueError):
    """Two rows share an x. A caller may catch this to suggest further remedies."""


def least_spacing(x: Floats) -> float:
    """Return the least step from one x to the next, or NaN if any x is NaN."""
    with np.errstate(over="ignore"):
        steps = [np.minimum.reduce(x[1:][block] - x[block]) for block in blocks(x.size - 1)]
    if len(steps) == 1:
        return float(steps[0])
    return float(np.min(steps, initial=np.inf))


def starts_of_replicates(x: Floats) -> Ints:
    """Return the index at which each group of equal values begins in the sorted `x`.

    Values that differ only by rounding, as 0.3 and 0.1 + 0.2 do, count as equal.
    """
    rounding = 0 if _is_offset(x) else 2 * EPS * np.abs(x[1:])
    return np.flatnonzero(np.insert(np.diff(x) > rounding, 0, True))


def centres(y: Floats, starts: Ints, how: str) -> Floats:
    """Return the mean or median of each group of `y`, ignoring NaN. Groups begin at `starts`."""
    present = ~np.isnan(y)
    counts = np.add.reduceat(present, starts, dtype=int)
    if how == "mean":
        with np.errstate(invalid="ignore"):
            return np.asarray(np.add.reduceat(np.where(present, y, 0), starts) / counts)
    group = np.repeat(np.arange(starts.size), np.diff(starts, append=y.size))
    ranked = y[np.lexsort((y, group))]  # NaN comes last in each group.
    # The two middle values of a group are the same element if its count is odd.
    lower_middle = ranked[starts + np.maximum(counts - 1, 0) // 2]
    upper_middle = ranked[starts + counts // 2]
    return np.asarray((lower_middle + upper_middle) / 2)


def check_spacing(
    column: Column, x: Floats, places: Ints | None, closest: float, remedy: str
) -> None:
    """Raise if neighbouring values of the sorted `x` are equal, or too close together for float64.

    `places` holds the row of `column` that each x came from. `closest` is the least spacing of `x`.
    """
    size = max(-x[0], x[-1])
    if closest > 4 * EPS * size / _INTEGER_DRIFT:
        return

    # Two neighbouring x are too close if float64 has no room for a knot between them.
    middle = 0.5 * (x[:-1] + x[1:])
    spacing = np.diff(x)
    crowded = (middle <= x[:-1]) | (middle >= x[1:])
    rows = np.arange(x.size) if places is None else places

    # Times and large integers are exact as given. Check that converting them to float64 has not
    # distorted their spacing.
    kind = column.given.dtype.kind
    if kind in "Mm" and not crowded.any():
        exact = np.diff(column.given[rows]).astype(float)
        if np.datetime_data(column.given.dtype)[0] not in "YM":  # Months differ in length.
            exact *= (x[-1] - x[0]) / exact.sum()
            crowded |= np.abs(exact - spacing) > _TIME_DRIFT * np.maximum(exact, np.median(exact))
    elif kind in "iuO" and size > 2**53:
        exact = np.diff(column.given[rows]).astype(float)
        crowded |= np.abs(exact - spacing) > _INTEGER_DRIFT * exact
    if crowded.any():
        at = int(crowded.argmax())
        has_offset = kind != "f" or _is_offset(x)
        raise _spacing_error(column, rows[at], rows[at + 1], has_offset, remedy)


def _is_offset(x: Floats) -> bool:
    return bool(max(-x[0], x[-1]) > _OFFSET * (x[-1] - x[0]))


def _spacing_error(
    column: Column, first: int, second: int, has_offset: bool, remedy: str
) -> ValueError:
    name = column.name
    pair = f"{column.cell(first)} and {column.cell(second)}"
    if column.given[first] == column.given[second]:
        return RepeatedError(f"repeated {name}: {pair}; {remedy}")
    if not has_offset:
        return RepeatedError(
            f"{name} is repeated within rounding: {pair} differ only by the precision of float64; "
            + remedy
        )
    return ValueError(
        f"{pair} are too close for the precision of float64 at their size; "
        f"subtract an offset, such as the first value, from {name}"
    )
