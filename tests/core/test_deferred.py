"""A long curve that `plot` builds only in part is the curve that `Curve` builds whole."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import saved

import varplot as vp


@pytest.mark.parametrize("values", ["walk", "noise", "steps"])
@pytest.mark.parametrize("size", [400_000, 409_601, 409_602, 409_603])
def test_extremes_from_bounds_are_the_true_ones(ax, values, size):
    rng = np.random.default_rng(size)
    x, y = np.cumsum(10 ** rng.uniform(-2, 1, size)), rng.normal(size=size)
    y = {"walk": y.cumsum(), "noise": y, "steps": (y > 3).cumsum() % 2}[values]
    deferred = vp.plot(x, y, ax=ax, knots="midpoint").curve._data.pieces
    whole = vp.Curve(x, y)._data.pieces
    assert not deferred.chunks.exact.all()
    assert (deferred.chunks.low <= whole.chunks.low).all()
    assert (deferred.chunks.high >= whole.chunks.high).all()
    cuts = np.unique(np.r_[0, rng.integers(0, whole.size, 300), whole.size])
    assert_array_equal(deferred.chunks.extremes(deferred, cuts), whole.chunks.extremes(whole, cuts))
    assert deferred.range == whole.range
    assert_array_equal(deferred(x), whole(x))
    assert_array_equal(deferred.degrees_of(cuts[:-1]), whole.degrees[cuts[:-1]])


@pytest.mark.parametrize("along", ["x", "path"])
def test_the_picture_is_the_same(ax, along):
    t = np.linspace(0, 20 * np.pi, 500_001)
    x, y = np.cos(t) if along == "path" else t, np.sin(t) + np.sin(30 * t) / 9
    drawn = vp.plot(x, y, ax=ax, along=along)
    image, limits = saved(ax.figure, "rgba"), ax.dataLim.frozen()
    drawn.remove()
    ax.relim()
    vp.plot((vp.PathCurve if along == "path" else vp.Curve)(x, y), ax=ax)
    assert_allclose(ax.dataLim, limits)
    assert saved(ax.figure, "rgba") == image
