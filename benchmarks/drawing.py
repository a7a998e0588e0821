"""Benchmarks of drawing, most of them from the plotting call to the saved file."""

import io
import itertools
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from measure import MILLION, Array, Row, Work, best_first_times, best_times, peak_bytes, random_walk
from scipy.interpolate import CubicSpline, PchipInterpolator
from tsdownsample import M4Downsampler

import varplot as vp

Draw = Callable[[Axes], object]
PLAIN = "`ax.plot`"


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


def _with_one_gap(y: Array) -> Array:
    return np.where(np.arange(y.size) == y.size // 3, np.nan, y)


def small_figures(seed: int) -> Iterator[Row]:
    """Time figures of everyday size, and frames of an animation."""
    x, y = random_walk(100, seed)
    times = _times(_ours(x, y), _sampled(x, [y], 1000), file_format="pdf", repeats=25)
    yield Row("100 points to PDF", "PCHIP at 1,000 samples", 1.3, *times)
    x, y = random_walk(10_000, seed)
    times = _times(_ours(x, y), _plain(x, y), file_format="pdf", repeats=15)
    yield Row("1e4 points to PDF", PLAIN, 2, *times)
    x, layers = np.arange(50.0), np.random.default_rng(seed).uniform(1, 2, (20, 50))
    pair = (lambda ax: vp.stackplot(x, layers, ax=ax)), (lambda ax: ax.stackplot(x, layers))
    times = _times(*pair, repeats=25)
    yield Row("a stack of 20 layers of 50 points", "`ax.stackplot`", 1.3, *times)
    for count, target in ((200, 1.3), (20, None)):
        frames = best_first_times(*(partial(_frames, count, seed, ours) for ours in (True, False)))
        yield Row(f"a blitted frame of {count} points", "PCHIP at 2,000 samples", target, *frames)


def one_million(seed: int) -> Iterator[Row]:
    """Time a million points, with each option and kind of data that could slow them down."""
    x, y = random_walk(MILLION, seed)
    broken = np.where(np.random.default_rng(seed + 1).random(MILLION) < 0.3, np.nan, y)
    cases: list[tuple[str, float, tuple[Array, Array], dict[str, Any]]] = [
        ("1e6 points", 1, (x, y), {}),
        ('1e6 points, `"through"`', 1.1, (x, y), {"knots": "through"}),
        ('1e6 points, `"shape"`', 1.1, (x, y), {"knots": "shape"}),
        ("1e6 points, x descending", 1.1, (x[::-1].copy(), y), {}),
        ("1e6 points, one NaN", 1.1, (x, _with_one_gap(y)), {}),
        ("1e6 points, five corners", 1.1, (x, y), {"corners": x[150_000::200_000]}),
        ("1e6 points, 30% NaN", 1.5, (x, broken), {}),
    ]
    for name, target, data, options in cases:
        yield Row(name, PLAIN, target, *_times(_ours(*data, **options), _plain(*data)))
    times = _times(_ours(CubicSpline(x, y)), _plain(x, y))
    yield Row("a SciPy spline of 1e6 pieces", "`ax.plot` of its data", 1.5, *times)


def ten_million(seed: int) -> Iterator[Row]:
    """Measure the first draw, redraws and peak memory for ten million points."""
    x, y = random_walk(10 * MILLION, seed)

    def downsampled(ax: Axes) -> None:
        index = M4Downsampler().downsample(x, y, n_out=4 * 640)
        ax.plot(x[index], y[index])

    draws = _ours(x, y), _ours(x, y, knots="through"), _plain(x, y), downsampled
    default, through, plain, m4 = _times(*draws, repeats=5)
    yield Row("1e7 points", PLAIN, 0.4, default, plain)
    yield Row('1e7 points, `"through"`', PLAIN, 0.3, through, plain)
    yield Row('1e7 points, `"through"`', "tsdownsample's M4, then `ax.plot`", 3, through, m4)
    broken = _with_one_gap(y)
    times = _times(_ours(x, broken), _plain(x, broken), repeats=5)
    yield Row("1e7 points, one NaN", PLAIN, 0.5, *times)
    for name, zoomed, target in (("whole view", False, 0.2), ("zoomed in", True, 1)):
        setups = (partial(_redraw, draw, x[-1], zoomed) for draw in (_ours(x, y), _plain(x, y)))
        times = best_first_times(*setups, repeats=5)
        yield Row(f"redraw 1e7 points, {name}", PLAIN, target, *times)
    peak = peak_bytes(partial(_save, _ours(x, y)))
    yield Row("1e7 points, peak memory in bytes a point", "none", 150, peak, x.size)


def file_sizes(seed: int) -> Iterator[Row]:
    """Compare file sizes. Each row reports the worst ratio among its point counts and formats."""
    x = np.sort(np.random.default_rng(seed).uniform(0, 20, 5000))
    cases = {
        "PDF size, 300 to 1,000 points": (None, [300, 600, 1000], ["pdf"]),
        "PDF size, 3,000 to 12,000 points": (1.5, [3000, 4500, 6000, 9000, 12_000], ["pdf"]),
        "PDF and SVG size, 1e5 and 1e6 points": (1.5, [100_000, MILLION], ["pdf", "svg"]),
    }
    for name, (target, counts, formats) in cases.items():
        walks = [random_walk(count, seed) for count in counts]
        yield Row(name, PLAIN, target, *_worst_sizes(walks, formats))
    sizes = _worst_sizes([(x, np.sin(x))], ["pdf", "svg"])
    yield Row("PDF and SVG size, a sine of 5,000 points", PLAIN, 2, *sizes)


def _worst_sizes(series: list[tuple[Array, Array]], formats: list[str]) -> list[int]:
    pairs = [
        _sizes(_ours(*data), _plain(*data), file_format=file_format)
        for data, file_format in itertools.product(series, formats)
    ]
    return max(pairs, key=lambda pair: pair[0] / pair[1])


def _redraw(draw: Draw, span: float, zoomed: bool) -> Work:
    """Draw once, and return a function that redraws: the whole view, or a tenth if `zoomed`."""
    ax = Figure().add_subplot()
    canvas = FigureCanvasAgg(ax.figure)
    draw(ax)
    canvas.draw()

    def work() -> None:
        if zoomed:
            ax.set_xlim(0.3 * span, 0.4 * span)
        canvas.draw()

    return work


def _curves(count: int, points: int, seed: int) -> tuple[Array, Array]:
    """Random walks on one x, as the columns of a 2-D array."""
    x, _ = random_walk(points, seed)
    return x, np.random.default_rng(seed).normal(size=(points, count)).cumsum(axis=0)


def _many_curve_cases(x: Array, table: Array) -> dict[tuple[str, float | None], tuple[Draw, Draw]]:
    """Map the name and target ratio of each case to varplot's call and matplotlib's."""

    def then(draw: Draw, **properties: Any) -> Draw:
        return lambda ax: (draw(ax), ax.set(**properties))

    ours, plain = _ours(x, table), _plain(x, table)
    zoom = {"xlim": x[0] + np.array([0.45, 0.55]) * np.ptp(x), "ylim": (-3, 3)}
    positive = np.exp(table)
    on_log_axis = then(_plain(x, positive), yscale="log")
    lifted = table - table.min() + 5
    return {
        ("as one 2-D y", 1.8): (ours, plain),
        ('as one 2-D y, `"through"`', 1.5): (_ours(x, table, knots="through"), plain),
        ("a call each", 2.5): (
            lambda ax: [vp.plot(x, y, ax=ax) for y in table.T],
            lambda ax: [ax.plot(x, y) for y in table.T],
        ),
        ("zoomed in tenfold", 2): (then(ours, **zoom), then(plain, **zoom)),
        ("on a log y axis", 2.3): (
            then(_ours(x, lifted), yscale="log"),
            then(_plain(x, lifted), yscale="log"),
        ),
        ("on a log y axis, spanning many decades", None): (
            then(_ours(x, positive), yscale="log"),
            on_log_axis,
        ),
        ("with `vp.semilogy`", None): (lambda ax: vp.semilogy(x, positive, ax=ax), on_log_axis),
    }


def many_curves(seed: int) -> Iterator[Row]:
    """Time 300 short curves. Each row reports the worst ratio among 10, 20 and 50 points."""
    cases = [_many_curve_cases(*_curves(300, points, seed)) for points in (10, 20, 50)]
    for name, target in cases[0]:
        pairs = [_times(*draws[name, target], repeats=5) for draws in cases]
        worst = max(pairs, key=lambda pair: pair[0] / pair[1])
        yield Row(f"300 curves, {name}", PLAIN, target, *worst)


def same_data(seed: int) -> Iterator[Row]:
    """Time many curves of the same data, where each must compare its data with the others'."""
    x, y = random_walk(30, seed)

    def repeated(draw: Draw, count: int) -> Draw:
        return lambda ax: [draw(ax) for _ in range(count)]

    kinds = {"curves of the same data": (x, y), "splines of the same data": (CubicSpline(x, y),)}
    for (name, data), count in itertools.product(kinds.items(), (100, 800)):
        times = _times(repeated(_ours(*data), count), repeated(_plain(x, y), count), repeats=3)
        yield Row(f"{count} {name}, a call each", PLAIN, None, *times)


def many_smoothed(seed: int) -> Iterator[Row]:
    """Time a thousand short lines in one translucent colour, with and without `smooth`."""
    x, table = _curves(1000, 50, seed)
    look = {"color": "k", "alpha": 0.1}

    def plain(ax: Axes) -> list[Line2D]:
        return ax.plot(x, table, **look)

    def collection(ax: Axes) -> LineCollection:
        lines = np.stack(np.broadcast_arrays(x, table.T), axis=-1)
        added = ax.add_collection(LineCollection(lines, **look))
        ax.autoscale_view()
        return added

    many = "1,000 curves of 50 points"
    times = _times(lambda ax: vp.smooth(plain(ax)), plain)
    yield Row(f"`smooth` on {many}", "the lines alone", 1.5, *times)
    times = _times(lambda ax: vp.smooth(collection(ax)), collection)
    yield Row(f"`smooth` on a LineCollection of {many}", "the collection alone", 3, *times)


def _frames(count: int, seed: int, ours: bool) -> Work:
    """Return a function that blits 100 frames, each with new data for the line."""
    (x, y), ax = random_walk(count, seed), Figure().add_subplot()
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


def paths_and_bands(seed: int) -> Iterator[Row]:
    """Measure the time and the PDF size of a path and of a band, of a million points each."""
    points = np.random.default_rng(seed).normal(size=(2, MILLION)).cumsum(axis=1)
    pair = _ours(*points, along="path"), _plain(*points)
    yield Row("a path: a 2-D random walk of 1e6 points", PLAIN, 2, *_times(*pair, repeats=5))
    yield Row("PDF size, a path of 1e6 points", PLAIN, 2, *_sizes(*pair))
    x, y = random_walk(MILLION, seed)
    band, peer = (x, y - 20, y + 20), "`ax.fill_between`"
    pair = (lambda ax: vp.fill_between(*band, ax=ax)), (lambda ax: ax.fill_between(*band))
    yield Row("a band of 1e6 points", peer, 1, *_times(*pair, repeats=5))
    yield Row("PDF size, a band of 1e6 points", peer, 1 / 30, *_sizes(*pair))


def smoothing(seed: int) -> Iterator[Row]:
    """Measure figures drawn by matplotlib and seaborn, with and without `smooth`."""
    x, y = random_walk(MILLION, seed)
    times = _times(lambda ax: vp.smooth(ax.plot(x, y)), _plain(x, y))
    yield Row("`smooth` on a line of 1e6 points", "the line alone", 1.2, *times)

    x, y = random_walk(2500, seed)
    sizes = _sizes(lambda ax: vp.smooth(ax.plot(x, y, "o-")), _plain(x, y, "o-"))
    yield Row(
        "`smooth` on 2,500 points with round markers, PDF size", "the line alone", 1.5, *sizes
    )

    x = np.arange(1200.0)
    y = np.sin(x * np.pi / 3 + 0.3) * np.random.default_rng(seed).uniform(0.5, 1.5, x.size)

    def lobes(ax: Axes) -> Axes:
        ax.plot(x, y)
        ax.fill_between(x, y, where=y > 0, interpolate=True)
        return ax

    times = _times(lambda ax: vp.smooth(lobes(ax)), lobes)
    yield Row("`smooth` on a line with 200 `where=` regions", "the figure alone", 2, *times)

    levels = {"panel": range(6), "series": list("abc"), "x": range(12), "replicate": range(5)}
    table = pd.DataFrame(itertools.product(*levels.values()), columns=list(levels))
    table["y"] = np.random.default_rng(seed).normal(size=len(table)) + np.sin(table["x"])

    def grid(smoothed: bool) -> Any:
        options = {"hue": "series", "col": "panel", "col_wrap": 3, "height": 2.5, "errorbar": "sd"}
        figure = sns.relplot(table, x="x", y="y", kind="line", **options).figure
        plt.close(figure)
        if smoothed:
            vp.smooth(figure)
        return figure

    def save(figure: Figure) -> None:
        figure.savefig(io.BytesIO(), format="png")

    times = best_times(lambda: save(grid(True)), lambda: save(grid(False)), repeats=5)
    yield Row("`smooth` on a seaborn grid of 18 lines with bands", "the grid alone", 1.2, *times)
    times = best_first_times(
        lambda: partial(save, grid(True)), lambda: partial(save, grid(False)), repeats=5
    )
    yield Row("`savefig` of a smoothed seaborn grid", "the grid unsmoothed", 1.2, *times)
