"""The rendered pixels, against plain matplotlib drawing a dense sampling of the same curve."""

import io
import shutil
import subprocess

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image
from support import dense, ink_distance, saved

import varplot as vp

BARE = {"color": "k", "show_data": False, "show_knots": False}
ROUND = {"solid_capstyle": "round", "lw": 1}
FILL = {"color": "k", "lw": 1, "joinstyle": "round"}


def random_values(rng, size):
    """Positive values: noise, a walk, or spikes on a flat line."""
    kind = rng.choice(["noise", "walk", "spikes", "spikes"])
    y = rng.normal(size=size)
    if kind == "walk":
        y = y.cumsum()
    elif kind == "spikes":
        y = np.zeros(size)
        y[rng.integers(1, size - 1, 3)] = rng.uniform(0.5, 1, 3)
    return 2 + 8 * (y - y.min()) / np.ptp(y)


def draw_random(seed, ours, plain):
    rng = np.random.default_rng(seed)
    kind = ["line", "path", "band", "stack"][seed % 4]
    size = int(5 * 1000 ** rng.random() ** 0.6)
    x = np.cumsum(rng.uniform(0.7, 1.3, size)) if rng.random() < 0.5 else np.arange(1.0, size + 1)
    y, other = random_values(rng, size), random_values(rng, size)
    if size > 20 and rng.random() < 0.4:
        gaps = rng.integers(3, size - 3, 2)
        y[gaps] = other[gaps] = np.nan
    options = {
        "knots": str(rng.choice(["midpoint", "shape", "quadratic", "through"])),
        "space": str(rng.choice(["linear", "linear", "logx", "logy", "loglog"])),
    }
    if kind == "path":
        path = vp.plot(other, y, ax=ours, along="path", **options, **BARE, **ROUND).curve
        plain.plot(*path(dense(path.knots, 60)).T, color="k", **ROUND)
    else:
        lower, upper = (vp.Curve(x, values, **options) for values in (y, y + other))
        t = dense(np.union1d(lower.knots, upper.knots), max(20, 20_000 // size))
        if kind == "line":
            vp.plot(x, y, ax=ours, **options, **BARE, **ROUND)
            plain.plot(t, lower(t), color="k", **ROUND)
        elif kind == "band":
            vp.fill_between(x, y, y + other, ax=ours, **options, **FILL)
            plain.fill_between(t, lower(t), upper(t), **FILL)
        else:
            vp.stackplot(x, y, other, ax=ours, **options, **FILL)
            plain.stackplot(t, lower(t), upper(t) - lower(t), **FILL)
    scales = {f"{name}scale": str(rng.choice(["linear", "linear", "log"])) for name in "xy"}
    left, right = (1.5, 10.5) if kind == "path" else (0.9 * x[0], 1.05 * x[-1])
    if rng.random() < 0.4:
        left, right = left + (right - left) * np.sort(rng.random(2))
    for ax in (ours, plain):
        ax.set(xlim=(left, right), ylim=(1, 21 if kind in ("band", "stack") else 11), **scales)
    return int(rng.choice([100, 150, 300]))


def bare_axes():
    ax = Figure(figsize=(4, 3)).add_axes((0, 0, 1, 1))
    ax.set_axis_off()
    return ax


def grey(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("L"))


@pytest.mark.parametrize("seed", range(64))
@pytest.mark.sweep
def test_random_figures_match_a_dense_sampling(seed):
    ours, plain = bare_axes(), bare_axes()
    with plt.rc_context({"path.simplify": False, "path.snap": False, "agg.path.chunksize": 20_000}):
        dpi = draw_random(seed, ours, plain)
        expected = grey(saved(plain.figure, "png", dpi=dpi))
    assert ink_distance(grey(saved(ours.figure, "png", dpi=dpi)), expected) < 1.5


@pytest.mark.parametrize("size", [200, 1000, 3000])
@pytest.mark.parametrize("dpi", [100, 300])
@pytest.mark.parametrize("file_format", ["png", "pdf"])
@pytest.mark.sweep
def test_a_narrow_peak_has_its_height(size, dpi, file_format):
    ax, y = bare_axes(), np.zeros(size)
    y[size // 2] = 1
    vp.plot(y, ax=ax, knots="midpoint", **BARE, **ROUND)
    ax.set_ylim(-0.25, 1)
    image = saved(ax.figure, file_format, dpi=dpi)
    if file_format == "pdf":
        if not shutil.which("pdftoppm"):
            pytest.skip("needs pdftoppm, from Poppler")
        command = ["pdftoppm", "-png", "-r", str(dpi), "-"]
        image = subprocess.run(command, input=image, capture_output=True, check=True).stdout
    top = np.flatnonzero((grey(image) < 160).any(axis=1))[0]
    assert top == pytest.approx(3 * dpi * 0.2 - dpi / 144, abs=1)
