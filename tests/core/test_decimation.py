"""A long curve that `plot` builds only in part is the curve that `Curve` builds whole."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import ink_distance, pixels

import varplot as vp

RULES = ["midpoint", "shape", "quadratic", "through"]


def long_data(kind, size):
    rng = np.random.default_rng(size)
    x, y = np.cumsum(10 ** rng.uniform(-0.7, 0.3, size)), rng.normal(size=size)
    x[size // 2 :] += 300
    x[rng.integers(2, size, 1)[0] :] += 40
    y = {"walk": y.cumsum(), "noise": y, "steps": (y > 3).cumsum() % 2.0, "sine": np.sin(x / 999)}[
        kind
    ]
    if size % 2:
        y[rng.integers(0, size, 20)] = y[0] = y[5000:9000] = y[[-1, -3, 20_000, 20_002]] = np.nan
    return x, y


def column_extremes(pieces, edges):
    pieces = pieces.on(np.union1d(pieces.breaks, edges))
    return pieces.extremes_between(pieces.breaks.searchsorted(edges))


@pytest.mark.parametrize("kind", ["walk", "noise", "steps", "sine"])
@pytest.mark.parametrize("size", [163_840, 163_841, 300_001])
@pytest.mark.parametrize("knots", RULES)
@pytest.mark.sweep
def test_every_column_has_the_true_extremes(ax, kind, size, knots):
    x, y = long_data(kind, size)
    deferred = vp.plot(x, y, ax=ax, knots=knots).curve._data.pieces
    whole = vp.Curve(x, y, knots)._data.pieces
    edges = np.linspace(x[4], x[-5], 200)
    part = deferred.for_columns(edges)
    assert_allclose(column_extremes(part, edges), column_extremes(whole, edges), atol=1e-9)
    assert_allclose(deferred.range, whole.range, atol=1e-12)
    assert_array_equal([part.domain, deferred.domain], [whole.domain] * 2)
    t = np.r_[edges, x[:5], x[-5:], -1, np.nan]
    for nu in (0, 1):
        assert_array_equal(deferred(t, nu, True), whole(t, nu, True))
    if knots != "midpoint":
        assert part.size < whole.size / 4
        assert "whole" not in vars(deferred)


@pytest.mark.parametrize("knots", ["midpoint", "through"])
@pytest.mark.parametrize("view", ["whole", "log", "zoom", "deep"])
@pytest.mark.sweep
def test_the_picture_is_the_same(ax, knots, view):
    x, y = long_data("walk", 400_001)
    images, limits = [], []
    for data, options in (((x[::-1], y[::-1]), {"knots": knots}), ([vp.Curve(x, y, knots)], {})):
        ax.clear()
        vp.plot(*data, ax=ax, **options)
        limits.append([*ax.dataLim.extents, ax.dataLim.minposx])
        if view == "log":
            ax.set_xscale("log")
        elif view != "whole":
            ax.set_xlim(x[100_000], x[100_020 if view == "deep" else 200_000])
        images.append(pixels(ax.figure))
    assert_allclose(*limits, rtol=1e-12)
    assert ink_distance(images[0][..., 0], images[1][..., 0]) <= 1
    assert view != "deep" or np.abs(images[0] - images[1]).max() <= 1


def test_a_long_band_and_the_limits_of_long_markers(ax):
    x, y = long_data("walk", 300_001)
    band = vp.fill_between(x, y - 9, y + 9, ax=ax, knots="shape", color="k", lw=1)
    ours, limits = pixels(ax.figure), ax.axis()
    band.remove()
    ax.fill_between(x, y - 9, y + 9, color="k", lw=1)
    ax.axis(limits)
    assert ink_distance(ours[..., 0], pixels(ax.figure)[..., 0]) < 1.5
    ours, plain = ax.figure.subplots(2)
    vp.plot(x - 999, y, "o", ax=ours)
    plain.plot(x - 999, y, "o")
    assert_array_equal(*([*one.dataLim.extents, *one.dataLim.minpos] for one in (ours, plain)))
