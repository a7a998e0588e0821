"""Timing and reporting for the benchmarks."""

import gc
import time
import tracemalloc
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

MILLION = 10**6
Array = NDArray[np.float64]
Work = Callable[[], object]


def best_times(*works: Work, repeats: int = 7) -> list[float]:
    """Return the best time of each function, in seconds. They run in turn, to share any noise."""
    return best_first_times(*(lambda work=work: work for work in works), repeats=repeats)


def best_first_times(*setups: Callable[[], Work], repeats: int = 7) -> list[float]:
    """Return the best times as `best_times` does, but on fresh objects with empty caches.

    Each setup is called, untimed, before every run, and returns the function to time.
    """
    times: list[list[float]] = [[] for _ in setups]
    for _ in range(repeats):
        for setup, taken in zip(setups, times, strict=True):
            work = setup()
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


class Row(NamedTuple):
    """One measurement on one seed: our cost, the peer's, and the target for their ratio."""

    work: str
    peer: str
    target: float | None
    ours: float
    theirs: float


def summary(rows: Sequence[Row]) -> str:
    """A Markdown row with the median and the worst ratio of one measurement over its seeds."""
    work, peer, target = rows[0][:3]
    ratios = [row.ours / row.theirs for row in rows]
    median, worst = (f"{r:.{3 if r < 0.1 else 2}f}" for r in (np.median(ratios), max(ratios)))
    missed = " (missed)" if target and float(worst) > target else ""
    wanted = f"≤ {target:.3g}" if target else "none"
    return f"| {work} | {peer} | {wanted} | {median} | {worst}{missed} |"


def random_walk(size: int, seed: int) -> tuple[Array, Array]:
    """Return x and y of a random walk with normal steps, and x spacings from 0.1 to 1.9."""
    rng = np.random.default_rng(seed)
    return np.cumsum(rng.uniform(0.1, 1.9, size)), np.cumsum(rng.normal(size=size))
