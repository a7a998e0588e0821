"""Long curves, reduced to the extremes of each column."""

import sys

import numpy as np
import pytest
from scipy.ndimage import binary_dilation
from support import dense, deviation, hermite, in_data, midpoints, pixels, saved, svg_runs

import varplot as vp


def walk(size):
    rng = np.random.default_rng(0)
    return np.cumsum(rng.uniform(0.3, 1.7, size)), np.cumsum(rng.normal(size=size))


@pytest.mark.parametrize("size", [3_000, 12_000, 150_000])
@pytest.mark.parametrize("scale", ["linear", "log"])
@pytest.mark.sweep
def test_reduced_curve_stays_within_a_tenth_of_a_point(ax, size, scale):
    x, y = walk(size)
    ax.figure.set_size_inches(3, 1)
    vp.plot(x, y, ax=ax, knots="midpoint", gid="curve", show_data=False, show_knots=False)
    ax.set_xscale(scale)
    knots = midpoints(x)
    assert deviation(ax, hermite(x, y, knots), dense(knots, 7), step=0.03) < 0.1


def test_a_spike_in_millions_survives_in_a_small_file(ax):
    y = np.zeros(3_000_000)
    y[1_234_567], y[2_345_678] = 1, -2
    vp.plot(y, ax=ax, knots="midpoint", gid="curve")
    points = in_data(ax, svg_runs(ax.figure))
    assert points[points[:, 1].argmax()] == pytest.approx((1_234_567, 0.75), rel=1e-3)
    assert points[points[:, 1].argmin()] == pytest.approx((2_345_678, -1.5), rel=1e-3)
    assert len(points) < 200


def test_picture_matches_the_full_drawing(ax):
    x, y = walk(200_000)
    drawn = vp.plot(x, y, ax=ax, color="k", knots="midpoint")
    ours = pixels(ax.figure)[..., 0] < 128
    drawn.remove()
    t = dense(midpoints(x), 9)
    ax.plot(t, hermite(x, y, midpoints(x))(t), color="k", scalex=False, scaley=False)[
        0
    ].get_path().should_simplify = False
    full = pixels(ax.figure)[..., 0] < 128
    assert ours.sum() == pytest.approx(full.sum(), rel=0.05)
    assert not (ours & ~binary_dilation(full, np.ones((3, 3)))).any()
    assert not (full & ~binary_dilation(ours, np.ones((3, 3)))).any()


def test_columns_take_their_prevailing_degree(ax):
    rng = np.random.default_rng(0)
    spacing = np.r_[np.ones(400_000), rng.uniform(0.5, 1.5, 400_000)]
    spacing[:400_000:50] = 1.5
    vp.plot(
        np.cumsum(spacing),
        rng.random(spacing.size),
        ax=ax,
        knots="midpoint",
        gid="curve",
        by_degree=True,
        degree_colors=["r", "lime", "b"],
    )
    assert [run.style["stroke"] for run in svg_runs(ax.figure)] == ["#00ff00", "#0000ff"]


def test_white_noise_saves_at_600_dpi(ax):
    vp.plot(np.random.default_rng(0).normal(size=300_000), ax=ax)
    assert saved(ax.figure, "png", dpi=600).startswith(b"\x89PNG")


@pytest.mark.parametrize("gaps", [1, 20_000])
def test_a_step_across_a_narrow_gap_is_not_joined(ax, gaps):
    y = (np.arange(200_001) > 100_000) + 0.0
    y[np.linspace(0, 100_000, gaps + 1).astype(int)[1:]] = np.nan
    vp.plot(y, ax=ax, gid="curve")
    runs = svg_runs(ax.figure)
    assert max(np.ptp(in_data(ax, [run])[:, 1]) for run in runs) < 1e-6
    assert set(in_data(ax, runs)[:, 1].round(5)) == {0, 1}
    assert len(runs) < 5000


def test_dense_second_derivative_has_no_join_at_a_jump(ax):
    x = np.arange(-50_000, 50_001.0)
    vp.plot(x, x * np.abs(x), ax=ax, nu=2, gid="curve")
    ax.set_xlim(-40_000, 40_000)
    assert max(np.ptp(in_data(ax, [run])[:, 1]) for run in svg_runs(ax.figure)) < 1.5


@pytest.mark.parametrize("linestyle", ["-", "--"])
def test_gaps_cost_no_python_loop(ax, linestyle):
    def calls(gaps):
        ax.clear()
        y, counter = walk(60_000)[1], [0]
        y[:: y.size // gaps] = np.nan
        sys.setprofile(lambda *_: counter.__setitem__(0, counter[0] + 1))
        try:
            vp.plot(y, ax=ax, color="k", ls=linestyle)
            ax.figure.canvas.draw()
        finally:
            sys.setprofile(None)
        return counter[0]

    calls(10)
    assert calls(10_000) < calls(10) + 5_000


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("file_format", ["pdf", "svg"])
@pytest.mark.sweep
def test_thousands_of_points_make_a_file_the_size_of_a_polyline(ax, seed, file_format):
    rng = np.random.default_rng(seed)
    x = np.sort(rng.uniform(0, 20, 5000))
    for y in (np.sin(x), np.cumsum(rng.normal(size=x.size))):
        sizes = []
        for draw in (ax.plot, lambda x, y: vp.plot(x, y, ax=ax, knots="shape")):
            ax.clear()
            draw(x, y)
            sizes.append(len(saved(ax.figure, file_format)))
        assert sizes[1] < 1.5 * sizes[0]


def test_a_dense_sine_drawn_as_chords_stays_within_a_tenth_of_a_point(ax):
    x = np.linspace(0, 200, 5000)
    vp.plot(x, np.sin(x), ax=ax, gid="curve")
    assert deviation(ax, hermite(x, np.sin(x), midpoints(x)), dense(x, 7), step=0.03) < 0.1
