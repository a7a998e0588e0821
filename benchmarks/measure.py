"""Timing and reporting for the benchmarks."""

import gc
import time
import tracemalloc
from collections.abc import Callable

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


def report(work: str, peer: str, limit: float, *results: tuple[float, float]) -> None:
    """Print a Markdown row of ours over the peer's, for each data set."""
    cells = [
        f"{ours / theirs:.2f}" + (" (missed)" if ours / theirs > limit else "")
        for ours, theirs in results
    ]
    print("|", " | ".join([work, peer, f"≤ {limit:g}", *cells]), "|", flush=True)
