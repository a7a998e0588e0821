"""Array types and the few helpers that every layer shares."""

from collections.abc import Iterator
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.signedinteger[Any]]
Bools: TypeAlias = NDArray[np.bool_]

EPS = float(np.finfo(np.float64).eps)
BLOCK = 16384

_Array = TypeVar("_Array", bound=NDArray[Any])


def blocks(size: int) -> Iterator[slice]:
    """Split ``range(size)`` into slices so short that arrays of their length fit the CPU cache."""
    return (slice(start, min(start + BLOCK, size)) for start in range(0, size, BLOCK))


def frozen(array: _Array) -> _Array:
    """Make `array` read-only and return it."""
    array.setflags(write=False)
    return array


def finite_range(values: Floats, highs: Floats | None = None) -> tuple[float, float]:
    """Return the minimum and maximum of `values`, ignoring NaN. Both are NaN if all values are.

    If `highs` is given, the maximum is taken from it instead.
    """
    if highs is None:
        highs = values
    least = np.fmin.reduce(values, initial=np.nan)
    greatest = np.fmax.reduce(highs, initial=np.nan)
    return float(least), float(greatest)


def distinct(index: Ints) -> Ints:
    """Return the sorted unique integers; much faster than `numpy.unique` if partly sorted."""
    index = np.sort(index, kind="stable")
    return index[np.diff(index, prepend=index[:1] - 1) > 0]


def ranges(starts: Ints | int, counts: Ints) -> Ints:
    """Concatenate ``range(start, start + count)`` for each start and count."""
    offsets = np.cumsum(counts) - counts
    return np.asarray(np.arange(counts.sum()) + np.repeat(starts - offsets, counts))


def runs_of(mask: Bools) -> tuple[Ints, Ints]:
    """Start and stop index of each stretch of True."""
    changes = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return changes[::2], changes[1::2]
