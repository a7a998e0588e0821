"""Print varplot's time, size and memory as ratios to its peers: python benchmarks/run.py."""

import io
import itertools
import platform
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

import matplotlib as mpl
import numpy as np
import scipy
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from measure import Work, best_times, peak_bytes, report
from numpy.typing import NDArray
from scipy.interpolate import PchipInterpolator

import varplot as vp
from varplot.reader.request import Request
from varplot.reader.table import read_table

Array = NDArray[np.float64]
Data = tuple[Array, Array]
Draw = Callable[[Axes, Array, Array], object]
Pair = tuple[float, float]
MILLION = 10**6


def data_sets(size: int) -> list[Data]:
    """A random walk and white noise, on spacings that vary from 0.1 to 1.9."""
    rng = np.random.default_rng(0)
    x, noise = np.cumsum(rng.uniform(0.1, 1.9, size)), rng.normal(size=size)
    return [(x, np.cumsum(noise)), (x, noise)]


def _ours(ax: Axes, x: Array, y: Array) -> None:
    vp.plot(x, y, ax=ax)


def _plain(ax: Axes, x: Array, y: Array) -> None:
    ax.plot(x, y)


def _sampled(count: int, ax: Axes, x: Array, y: Array) -> None:
    t = np.linspace(x[0], x[-1], count)
    ax.plot(t, PchipInterpolator(x, y)(t))


def _save(draw: Draw, data: Data, file_format: str) -> int:
    figure, file = Figure(), io.BytesIO()
    draw(figure.add_subplot(), *data)
    figure.savefig(file, format=file_format)
    return file.tell()


def _pair(ours: Work, theirs: Work, repeats: int = 9) -> Pair:
    first, second = best_times(ours, theirs, repeats=repeats)
    return first, second


def _saving(peer: Draw, file_format: str, data: Data, repeats: int = 9) -> Pair:
    return _pair(*(partial(_save, draw, data, file_format) for draw in (_ours, peer)), repeats)


def _redraw(draw: Draw, data: Data, panned: bool) -> Work:
    """A redraw of the whole view, or of a window a tenth as wide that moves each time."""
    ax = Figure().add_subplot()
    canvas, span, steps = FigureCanvasAgg(ax.figure), data[0][-1], itertools.count()
    draw(ax, *data)
    canvas.draw()

    def work() -> None:
        if panned:
            left = span * (0.3 + 0.01 * next(steps))
            ax.set_xlim(left, left + span / 10)
        canvas.draw()

    return work


def _drawing(sets: list[Data]) -> None:
    report("1e6 points to PNG", "`ax.plot`", 1.25, *(_saving(_plain, "png", d) for d in sets))
    sampled = partial(_sampled, 10 * MILLION)
    report(
        "the same",
        "PCHIP, 10 samples an interval",
        0.2,
        *(_saving(sampled, "png", d, 5) for d in sets),
    )
    for form in ("pdf", "svg"):
        sizes = [(_save(_ours, d, form), _save(_plain, d, form)) for d in sets]
        report(f"1e6 points to {form.upper()}, size", "`ax.plot`", 1.5, *sizes)
    small = [_saving(partial(_sampled, 1000), "pdf", d, 25) for d in data_sets(100)]
    report("100 points to PDF", "PCHIP at 1,000 points", 1.3, *small)


def _computing(sets: list[Data]) -> None:
    builds = [_pair(partial(vp.Curve, *d), partial(PchipInterpolator, *d)) for d in sets]
    report("build 1e6", "PCHIP", 1, *builds)
    t = np.linspace(sets[0][0][0], sets[0][0][-1], MILLION)
    calls = [_pair(partial(vp.Curve(*d), t), partial(PchipInterpolator(*d), t)) for d in sets]
    report("evaluate 1e6, sorted", "PCHIP", 1.2, *calls)
    for rule in ("shape", "quadratic"):
        builds = [_pair(partial(vp.Curve, *d, rule), partial(vp.Curve, *d)) for d in sets]
        report(f'build 1e6, `"{rule}"`', '`"midpoint"`', 2, *builds)


def _scaling(sets: list[Data]) -> None:
    large = data_sets(10 * MILLION)
    for name, panned, limit in (("whole view", False, 0.2), ("panned", True, 1)):
        times = [_pair(_redraw(_ours, d, panned), _redraw(_plain, d, panned), 5) for d in large]
        report(f"redraw 1e7, {name}", "`ax.plot`", limit, *times)
    times = [
        _pair(partial(_save, _ours, big, "png"), partial(_save, _ours, small, "png"), 3)
        for big, small in zip(large, sets, strict=True)
    ]
    report("1e7 points to PNG", "1e6 points", 12, *times)
    peaks = [(peak_bytes(partial(_save, _ours, d, "png")), d[0].size) for d in large]
    report("1e7 points, peak bytes", "one point", 150, *peaks)


def _reading(sets: list[Data]) -> None:
    reads, commands = [], []
    with tempfile.TemporaryDirectory() as folder:
        file = str(Path(folder, "data.csv"))
        load = partial(np.loadtxt, file, delimiter=",", skiprows=1)
        run = partial(subprocess.run, check=True, capture_output=True)
        ours = [sys.executable, "-m", "varplot", file, "-o", str(Path(folder, "figure.png"))]
        peer = [
            sys.executable,
            "-c",
            f"import numpy; numpy.loadtxt({file!r}, delimiter=',', skiprows=1)",
        ]
        for data in sets:
            np.savetxt(file, np.column_stack(data), "%.17g", ",", header="x,y", comments="")
            reads.append(_pair(partial(read_table, file, Request()), load, 5))
            commands.append(_pair(partial(run, ours), partial(run, peer), 5))
    report("read 1e6 rows", "`numpy.loadtxt`", 3, *reads)
    report("`varplot`, 1e6 rows to PNG", "a script of `numpy.loadtxt` alone", 3, *commands)


def main() -> None:
    """Run the parts named on the command line, or all."""
    warnings.simplefilter("ignore", vp.OvershootWarning)
    print(
        f"Python {platform.python_version()}, matplotlib {mpl.__version__}, "
        f"NumPy {np.__version__}, SciPy {scipy.__version__}\n"
    )
    print("| work | peer | target | random walk | white noise |\n|---|---|---|---|---|")
    parts = {"drawing": _drawing, "computing": _computing, "scaling": _scaling, "reading": _reading}
    sets = data_sets(MILLION)
    for name in sys.argv[1:] or parts:
        parts[name](sets)


if __name__ == "__main__":
    main()
