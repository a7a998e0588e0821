"""Figures, from the call to the saved file; and building curves."""

import io
import itertools
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from measure import MILLION, Array, Work, best_times, peak_bytes, random_walk, report
from scipy.interpolate import CubicSpline, PchipInterpolator
from tsdownsample import M4Downsampler

import varplot as vp

Draw = Callable[[Axes], object]
PLAIN = "`ax.plot`"
BARE = {"color": "k", "show_data": False, "show_knots": False}


def _ours(*data: Any, **options: Any) -> Draw:
    return lambda ax: vp.plot(*data, ax=ax, **options)


def _plain(*data: Any) -> Draw:
    return lambda ax: ax.plot(*data)


def _sampled(x: Array, columns: list[Array], count: int) -> Draw:
    t = np.linspace(x[0], x[-1], count)
    return lambda ax: [ax.plot(t, PchipInterpolator(x, y)(t), color="k") for y in columns]


def _save(draw: Draw, file_format: str = "png") -> int:
    figure, file = Figure(), io.BytesIO()
    draw(figure.add_subplot())
    figure.savefig(file, format=file_format)
    return file.tell()


def _times(*draws: Draw, file_format: str = "png", repeats: int = 9) -> list[float]:
    return best_times(*(partial(_save, draw, file_format) for draw in draws), repeats=repeats)


def _sizes(*draws: Draw, file_format: str = "pdf") -> list[int]:
    return [_save(draw, file_format) for draw in draws]


def one_curve() -> None:
    """From a hundred points to a million."""
    x, y = random_walk(100)
    times = _times(_ours(x, y), _sampled(x, [y], 1000), file_format="pdf", repeats=25)
    report("100 points to PDF", "PCHIP at 1,000 samples", 1.3, *times)
    for power in (4, 5):
        pair = _ours(*random_walk(10**power)), _plain(*random_walk(10**power))
        report(f"1e{power} points to PDF", PLAIN, 2, *_times(*pair, file_format="pdf"))
        report("the same, size", PLAIN, 1.5, *_sizes(*pair))
    x, y = random_walk(MILLION)
    ours, plain = _ours(x, y), _plain(x, y)
    report("1e6 points to PNG", PLAIN, 1, *_times(ours, plain))
    times = _times(ours, _sampled(x, [y], 10 * MILLION), repeats=3)
    report("the same", "PCHIP, 10 samples an interval", 0.2, *times)
    for form in ("pdf", "svg"):
        report(
            f"1e6 points to {form.upper()}, size",
            PLAIN,
            1.5,
            *_sizes(ours, plain, file_format=form),
        )
    rng = np.random.default_rng(1)
    noise, broken = rng.normal(size=MILLION), np.where(rng.random(MILLION) < 0.3, np.nan, y)
    report("1e6 points of white noise, PNG", PLAIN, 1, *_times(_ours(x, noise), _plain(x, noise)))
    report("1e6 points, 30% gaps, PNG", PLAIN, 1.5, *_times(_ours(x, broken), _plain(x, broken)))
    times = _times(_ours(CubicSpline(x, y)), plain)
    report("a SciPy spline of 1e6 pieces, PNG", "`ax.plot` of its data", 1.5, *times)


def ten_million() -> None:
    """The first draw, redraws and memory."""
    x, y = random_walk(10 * MILLION)

    def downsampled(ax: Axes) -> None:
        index = M4Downsampler().downsample(x, y, n_out=4 * 640)
        ax.plot(x[index], y[index])

    ours, plain, m4 = _times(_ours(x, y), _plain(x, y), downsampled, repeats=5)
    report("1e7 points to PNG, first draw", PLAIN, 0.4, ours, plain)
    report("the same", "tsdownsample's M4 and `ax.plot`, which draw no curve", None, ours, m4)
    for name, panned, limit in (("whole view", False, 0.2), ("panned", True, 1)):
        redraws = (_redraw(draw, x[-1], panned) for draw in (_ours(x, y), _plain(x, y)))
        report(f"redraw 1e7, {name}", PLAIN, limit, *best_times(*redraws, repeats=5))
    peak = peak_bytes(partial(_save, _ours(x, y)))
    report("1e7 points, peak bytes", "one point", 150, peak, x.size)


def _redraw(draw: Draw, span: float, panned: bool) -> Work:
    """A redraw of the whole view, or of a window a tenth as wide that moves each time."""
    ax = Figure().add_subplot()
    canvas, steps = FigureCanvasAgg(ax.figure), itertools.count()
    draw(ax)
    canvas.draw()

    def work() -> None:
        if panned:
            left = span * (0.3 + 0.01 * next(steps))
            ax.set_xlim(left, left + span / 10)
        canvas.draw()

    return work


def many_curves() -> None:
    """Thousands of short curves, and frames of an animation."""
    x = random_walk(50)[0]
    table = np.random.default_rng(1).normal(size=(50, 4000)).cumsum(axis=0)

    def one_by_one(count: int) -> Draw:
        return lambda ax: [vp.plot(x, y, ax=ax, **BARE) for y in table.T[:count]]

    draws = one_by_one(2000), _ours(x, table[:, :2000], **BARE), one_by_one(4000)
    calls, whole, twice, peer = _times(*draws, _sampled(x, list(table.T[:2000]), 500), repeats=3)
    sampled = "PCHIP at 500 samples, in a loop"
    report("2,000 curves of 50 points, a call each, PNG", sampled, 2, calls, peer)
    report("4,000 such curves", "2,000 of them; linear growth gives 2", None, twice, calls)
    report("the 2,000 as one 2-D y", sampled, 1, whole, peer)
    frames = best_times(_frames(ours=True), _frames(ours=False))
    report("a blitted frame of 200 points", "PCHIP at 2,000 samples", 1.2, *frames)


def _frames(ours: bool) -> Work:
    """A hundred frames: restore the background, set new data, draw the line."""
    (x, y), ax = random_walk(200), Figure().add_subplot()
    canvas, t = FigureCanvasAgg(ax.figure), np.linspace(x[0], x[-1], 2000)
    (line,) = vp.plot(x, y, ax=ax, animated=True) if ours else ax.plot(x, y, animated=True)
    canvas.draw()
    background = canvas.copy_from_bbox(ax.bbox)

    def work() -> None:
        for frame in range(100):
            values = np.roll(y, frame)
            canvas.restore_region(background)
            line.set_data(*((x, values) if ours else (t, PchipInterpolator(x, values)(t))))
            ax.draw_artist(line)
            canvas.blit(ax.bbox)

    return work


def paths_and_bands() -> None:
    """A million points that are no line of y on x."""
    angle = np.linspace(0, 2000 * np.pi, MILLION)
    paths = {
        "a 2-D random walk": np.random.default_rng(0).normal(size=(2, MILLION)).cumsum(axis=1),
        "a loop traced 1,000 times": (np.cos(angle), np.sin(angle) + 0.3 * np.sin(2 * angle)),
    }
    for name, points in paths.items():
        pair = _ours(*points, along="path"), _plain(*points)
        report(f"a path of 1e6 points, {name}, PNG", PLAIN, 2, *_times(*pair, repeats=5))
        report("the same to PDF, size", PLAIN, 2, *_sizes(*pair))
    x, y = random_walk(MILLION)
    band, peer = (x, y - 20, y + 20), "`ax.fill_between`"
    pair = (lambda ax: vp.fill_between(*band, ax=ax)), (lambda ax: ax.fill_between(*band))
    report("a band of 1e6 points to PNG", peer, 1, *_times(*pair, repeats=5))
    report("the same to PDF", peer, 1 / 5, *_times(*pair, file_format="pdf", repeats=2))
    report("the same, size", peer, 1 / 30, *_sizes(*pair))


def smoothing() -> None:
    """Figures that others drew, saved with and without `smooth`."""
    x, y = random_walk(MILLION)
    times = _times(lambda ax: vp.smooth(ax.plot(x, y)), _plain(x, y))
    report("`smooth` on a line of 1e6 points, PNG", "the line alone", 1.2, *times)


def computing() -> None:
    """Curves without figures. Every segment is built."""
    x, y = random_walk(MILLION)
    pchip = partial(PchipInterpolator, x, y)
    report("build 1e6", "PCHIP", 1, *best_times(partial(vp.Curve, x, y), pchip))
    report(
        'build 1e6, `"through"`', "PCHIP", 2, *best_times(partial(vp.Curve, x, y, "through"), pchip)
    )
    t = np.linspace(x[0], x[-1], MILLION)
    times = best_times(partial(vp.Curve(x, y), t), partial(pchip(), t))
    report("evaluate 1e6, sorted", "PCHIP", 1.2, *times)
    curve, level = vp.Curve(x, y), np.median(y)
    ppoly = curve.to_ppoly()
    for name, ours, theirs in (
        ("solve", partial(curve.solve, level), partial(ppoly.solve, level)),
        ("maxima", curve.maxima, lambda: ppoly.derivative().roots()),
        ("integrate", curve.integrate, partial(ppoly.integrate, x[0], x[-1])),
    ):
        report(f"`{name}` at 1e6", "SciPy's `PPoly`", 1, *best_times(ours, theirs, repeats=2))
