"""The saved path lies on the true curve, on any scale and at any zoom."""

import matplotlib.image
import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D
from scipy import interpolate
from scipy.spatial import KDTree
from support import (
    X,
    Y,
    dense,
    deviation,
    hermite,
    in_data,
    midpoints,
    saved,
    svg_runs,
    true_points,
)

import varplot as vp

BARE = {"show_data": False, "show_knots": False, "gid": "curve"}
REFERENCE = hermite(X, Y, midpoints(X))
T = np.linspace(1, 11, 2001)
ROOT = (lambda v: np.sqrt(np.abs(v)) * np.where(v < 0, np.nan, 1), np.square)
SCALES = {
    "log y": lambda ax: ax.set_yscale("log"),
    "log log": lambda ax: ax.set(xscale="log", yscale="log"),
    "symlog": lambda ax: (ax.set_yscale("symlog", linthresh=1), ax.set_xscale("symlog")),
    "root": lambda ax: (ax.set_yscale("function", functions=ROOT), ax.set_ylim(0, 4)),
    "reciprocal": lambda ax: (
        ax.set_xlim(0.9, 12),
        ax.set_xscale("function", functions=(lambda v: 1 / (v + 0.5), lambda v: 1 / v - 0.5)),
    ),
    "inverted": lambda ax: ax.set(xlim=(9, 2), ylim=(2.5, 0.8)),
    "inverted log": lambda ax: ax.set(yscale="log", xlim=(9, 2), ylim=(2.5, 0.8)),
}
SPLINES = {
    "cubic": interpolate.CubicSpline(X, Y),
    "pchip": interpolate.PchipInterpolator(X, Y),
    "akima": interpolate.Akima1DInterpolator(X, Y),
    "bernstein": interpolate.BPoly(np.sin(np.arange(8 * 9)).reshape(8, 9), X),
    "descending": interpolate.PPoly(np.cos(np.arange(36)).reshape(4, 9), X[::-1]),
    "descending bernstein": interpolate.BPoly(np.cos(np.arange(36)).reshape(4, 9), X[::-1]),
    "repeated": interpolate.PPoly(np.cos(np.arange(12)).reshape(3, 4), [1, 4, 4, 8, 11]),
    "multiple knots": interpolate.BSpline([1] * 4 + [5] * 4 + [7, 7] + [11] * 4, Y, 3),
    "unclamped": interpolate.BSpline(np.arange(-2, 15), np.cos(np.arange(13)), 3),
    **{f"k={k}": interpolate.make_interp_spline(X, Y, k) for k in (0, 1, 2, 3, 5, 7)},
}
FILL_VALUE = 9.969209968386869e36


@pytest.mark.parametrize("before", [True, False])
@pytest.mark.parametrize("name", SCALES)
@pytest.mark.sweep
def test_scales(ax, name, before):
    if before:
        SCALES[name](ax)
    vp.plot(X, Y, ax=ax, **BARE)
    if not before:
        saved(ax.figure, "png")
        SCALES[name](ax)
    assert deviation(ax, REFERENCE, T) < 0.1


def test_logit(ax):
    vp.plot(X, Y / 3.001, ax=ax, space="linear", **BARE)
    ax.set_yscale("logit")
    assert deviation(ax, lambda t: REFERENCE(t) / 3.001, T) < 0.1


@pytest.mark.parametrize("kind", ["twin", "shared", "inset"])
def test_related_axes(ax, kind):
    if kind == "shared":
        other = ax.figure.add_subplot(222, sharex=ax, sharey=ax)
    else:
        other = ax.twinx() if kind == "twin" else ax.inset_axes((0.2, 0.2, 0.5, 0.5))
    vp.plot(X, Y, ax=other, **BARE)
    ax.set(xscale="log", xlim=(2, 9))
    assert deviation(other, REFERENCE, T) < 0.1


@pytest.mark.parametrize("turns", [0.5, 4 * np.pi])
@pytest.mark.parametrize("limits", [(0, 3.2), (1, 2), (1.7, 1.7001)])
@pytest.mark.sweep
def test_polar(turns, limits):
    ax = Figure(figsize=(3, 3)).add_subplot(projection="polar")
    vp.plot(X * turns, Y, ax=ax, **BARE)
    ax.set_ylim(limits)

    def clamped(t):
        return np.maximum(REFERENCE(t / turns), limits[0])

    assert deviation(ax, clamped, dense(X * turns, 400), step=0.05) < 0.1


@pytest.mark.parametrize("scale", ["linear", "log"])
@pytest.mark.parametrize("direction", ["x", "y", "both"])
@pytest.mark.parametrize("share", [1e-2, 1e-8])
@pytest.mark.sweep
def test_deep_dashed_zoom_is_right_and_small(ax, scale, direction, share):
    vp.plot(X, Y, ax=ax, ls="--", **BARE)
    ax.set_yscale(scale)
    if direction != "y":
        ax.set_xlim(6.1 - 5 * share, 6.1 + 5 * share)
    if direction != "x":
        ax.set_ylim(REFERENCE(6.1) - share, REFERENCE(6.1) + share)
    assert deviation(ax, REFERENCE, T) < 0.1
    # What dashing costs is the length of the path.
    assert sum(run.length() for run in svg_runs(ax.figure)) < 1200


@pytest.mark.parametrize("nonpositive", ["clip", "mask"])
@pytest.mark.parametrize("bottom", [1e-3, 1e-9])
@pytest.mark.sweep
def test_a_dip_below_zero_leaves_a_log_axis_cleanly(ax, nonpositive, bottom):
    vp.plot(X, Y - 1.7, ax=ax, color="k", **BARE)
    ax.set_yscale("log", nonpositive=nonpositive)
    ax.set_ylim(bottom, 2)
    assert deviation(ax, lambda t: np.maximum(REFERENCE(t) - 1.7, 1e-99), T) < 0.1


def test_one_segment_across_many_decades(ax):
    x, y = np.array([1e-12, 1e-11, 1]), np.array([1, 2, 3.0])
    vp.plot(x, y, ax=ax, knots="shape", **BARE)
    ax.set_xscale("log")
    reference = hermite(x, y, vp.Curve(x, y, "shape").knots)
    assert deviation(ax, reference, np.geomspace(1e-12, 1)) < 0.1


@pytest.mark.parametrize("sx", [1e-150, 1e150])
@pytest.mark.parametrize("sy", [1e-150, 1e150])
def test_extreme_magnitudes(ax, sx, sy):
    vp.plot(X * sx, Y * sy, ax=ax, **BARE)
    assert deviation(ax, lambda t: REFERENCE(t / sx) * sy, T * sx) < 0.1
    assert ax.dataLim.y1 == pytest.approx(np.nanmax(REFERENCE(T)) * sy, rel=1e-5)


def test_a_turned_transform(ax):
    swap = Affine2D.from_values(0, 1, 1, 0, 0, 0)
    vp.plot(X, Y, ax=ax, transform=swap + ax.transData, **BARE)
    points = np.vstack([run.points(1) for run in svg_runs(ax.figure)])
    y, x = ax.transData.inverted().transform(points * ax.figure.dpi / 72).T
    assert ax.dataLim.intervaly.tolist() == [1, 11]
    np.testing.assert_allclose(y, REFERENCE(np.clip(x, 1, 11)), atol=1e-5)


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_within_half_a_pixel_at_600_dpi(ax, scale, tmp_path):
    ax.figure.set(size_inches=(3, 2), dpi=600)
    vp.plot(X, Y, ax=ax, color="k", lw=0.12, **BARE)
    ax.set_yscale(scale)
    ax.set_axis_off()
    ax.figure.savefig(tmp_path / "curve.png", dpi=600)
    image = matplotlib.image.imread(tmp_path / "curve.png")[::-1, :, 0]
    row, column = np.nonzero(image < 0.35)
    truth = true_points(ax, REFERENCE, T, step=0.005) * 600 / 72
    assert KDTree(truth).query(np.column_stack([column, row]) + 0.5)[0].max() < 0.55


@pytest.mark.parametrize("nu", [1, 2])
def test_derivatives(ax, nu):
    vp.plot(X, Y, ax=ax, nu=nu, **BARE)
    assert deviation(ax, lambda t: REFERENCE(t, nu), T) < 0.1


def test_a_derivative_over_many_decades_keeps_its_sign(ax):
    x, y = [0, 1, 2, 300], [2e15, 1e15, 2e15, 1e15]
    curve = vp.plot(x, y, ax=ax, space="logy", knots="midpoint", nu=2, **BARE).curve
    ax.set_yscale("symlog")
    drawn = in_data(ax, svg_runs(ax.figure))[:, 1]
    true = curve(np.linspace(0, 300, 30001), 2)
    assert np.count_nonzero(np.diff(drawn > 0)) == np.count_nonzero(np.diff(true > 0)) == 2


@pytest.mark.parametrize("name", SPLINES)
@pytest.mark.sweep
def test_scipy_splines(ax, name):
    vp.plot(SPLINES[name], ax=ax, **BARE)
    assert deviation(ax, SPLINES[name], np.append(T[:-1], 11 - 1e-9)) < 0.1


def test_cubic_splines_stay_exact(ax):
    vp.plot(SPLINES["cubic"], ax=ax, **BARE)
    assert [len(s) for run in svg_runs(ax.figure) for s in run.segments] == [4] * 9


@pytest.mark.parametrize("value", [1e12, 1e20, FILL_VALUE, -FILL_VALUE, 1e200])
@pytest.mark.parametrize("knots", ["midpoint", "through"])
@pytest.mark.parametrize("at", [[3], [3, 7], [3, 4], [0, 9]])
@pytest.mark.sweep
def test_a_fill_value_stays_out_of_the_view(ax, value, knots, at):
    y = Y.copy()
    y[at] = value
    vp.plot(X, y, "--", ax=ax, knots=knots, gid="curve")
    vp.fill_between(X, y, ax=ax, knots=knots, linestyle="--", edgecolor="k")
    ax.set_ylim(0, 5)
    controls = np.vstack([part for run in svg_runs(ax.figure) for part in run.segments])
    assert np.abs(controls).max() < 2000
    assert saved(ax.figure, "png")
