"""Timing and reporting for the benchmarks."""

import gc
import time
import tracemalloc
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

MILLION = 10**6
Array = NDArray[np.float64]
Work = Callable[[], object]


def best_times(*works: Work, repeats: int = 7) -> list[float]:
    """The least time of each work, in seconds. They take turns, so noise falls on all alike."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(repeats):
        for work, taken in zip(works, times, strict=True):
            gc.collect()
            start = time.perf_counter()
            work()
            taken.append(time.perf_counter() - start)
    return [min(taken) for taken in times]


def peak_bytes(work: Work) -> int:
    """The most memory that Python and NumPy held at once for this work."""
    gc.collect()
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def report(work: str, peer: str, limit: float | None, ours: float, theirs: float) -> None:
    """Print a Markdown row of ours over the peer's."""
    ratio = ours / theirs
    cell = f"{ratio:.{3 if ratio < 0.1 else 2}f}" + (" (missed)" if limit and ratio > limit else "")
    print(f"| {work} | {peer} | {f'≤ {limit:.3g}' if limit else 'none'} | {cell} |", flush=True)


def random_walk(size: int) -> tuple[Array, Array]:
    """Normal steps, on spacings that vary from 0.1 to 1.9."""
    rng = np.random.default_rng(0)
    return np.cumsum(rng.uniform(0.1, 1.9, size)), np.cumsum(rng.normal(size=size))
