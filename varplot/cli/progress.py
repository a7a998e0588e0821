"""Showing progress on the terminal while a long file is being read."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from varplot.cli.plain_text import without_controls

PATIENCE = 2.0
_REFRESH = 0.25


@contextmanager
def showing_progress(source: str) -> Iterator[Callable[[float], None]]:
    """Yield a callback that takes the fraction read so far.

    On a terminal, a thread prints that fraction once reading has taken two seconds.
    """
    shares: list[float] = []
    if not sys.stderr.isatty():
        yield shares.append
        return
    finished = threading.Event()

    def show() -> None:
        wait = PATIENCE
        width = 0
        while not finished.wait(wait):
            if shares and shares[-1] < 1:
                done = f" {shares[-1]:.0%}"
            else:
                done = " ..."
            line = f"varplot: reading {without_controls(source[-50:])}{done}"
            wait = _REFRESH
            width = max(width, len(line))
            print("\r" + line.ljust(width), end="", file=sys.stderr, flush=True)
        if width:
            print("\r" + " " * width + "\r", end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield shares.append
    finally:
        finished.set()
        thread.join()
