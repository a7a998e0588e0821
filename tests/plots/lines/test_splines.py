"""SciPy's splines and NumPy's polynomials, given to `plot`."""

import numpy as np
import pytest
from numpy.polynomial import Chebyshev, Polynomial
from numpy.testing import assert_allclose
from scipy import interpolate
from support import X, Y, deviation, legend_texts, svg_runs

import varplot as vp

T = np.linspace(1, 11, 2001)
FOREIGN = {
    "smoothing": interpolate.UnivariateSpline(X, Y, s=1),
    "interpolating": interpolate.InterpolatedUnivariateSpline(X, Y, k=4),
    "least squares": interpolate.LSQUnivariateSpline(X, Y, [4, 8], k=2),
    "its derivative": interpolate.UnivariateSpline(X, Y, s=0).derivative(),
    "splrep": interpolate.splrep(X, Y),
    "periodic splrep": interpolate.splrep(X, np.r_[Y[:-1], Y[0]], per=True),
    "power series": Polynomial.fit(X, Y, 3),
    "chebyshev": Chebyshev(np.cos(np.arange(51)), domain=[11, 1]),
    "bernstein 40": interpolate.BPoly(np.random.default_rng(0).random((41, 1)), [1, 11]),
    "b-spline 9": interpolate.make_interp_spline(X, Y, 9),
}


@pytest.mark.parametrize(
    ("spline", "keys"),
    [
        (interpolate.CubicSpline(X, 0.3 * X + 1), ["linear"]),
        (interpolate.CubicSpline(X, 0.3 * X**2), ["quadratic"]),
        (interpolate.make_interp_spline(X, 0.1 * X**3, k=5), ["cubic"]),
        (interpolate.make_interp_spline(X, Y, k=5), ["quintic"]),
        (interpolate.PchipInterpolator(X, Y), ["linear", "cubic"]),
        (interpolate.CubicSpline(X * 1e-60, Y * 1e-9), ["cubic"]),
    ],
)
def test_splines_are_coloured_by_actual_degree(ax, spline, keys):
    drawn = vp.plot(spline, ax=ax)
    assert legend_texts(ax.legend()) == [*keys, "knots"]
    assert_allclose(drawn.knot_markers.get_ydata(), spline(drawn.knot_markers.get_xdata()))


def test_splines_that_cannot_be_drawn(ax):
    for factory in (interpolate.CubicSpline, interpolate.make_interp_spline):
        with pytest.raises(ValueError, match="vector-valued"):
            vp.plot(factory(X, np.column_stack([Y, Y, Y])), ax=ax)
        with pytest.raises(ValueError, match="complex"):
            vp.plot(factory(X, Y * 1j), ax=ax)
    with pytest.raises(TypeError, match="PPoly, BPoly or BSpline"):
        vp.plot(np.sin, ax=ax)
    with pytest.raises(ValueError, match="knots cannot be given"):
        vp.plot(vp.Curve(X, Y), ax=ax, knots="shape")
    assert not ax.lines


@pytest.mark.parametrize("name", FOREIGN)
@pytest.mark.parametrize("how", ["plot", "compare"])
@pytest.mark.sweep
def test_other_splines_are_drawn_exactly(ax, name, how):
    spline = FOREIGN[name]
    if how == "plot":
        line = vp.plot(spline, ax=ax).line
        assert line.get_xdata()[[0, -1]].tolist() == [1, 11]
    else:
        line = vp.compare(X, Y, {"it": spline}, ax=ax).axes[0, 0].lines[0]
    line.set_gid("curve")
    function = spline if callable(spline) else lambda t: interpolate.splev(t, spline)
    assert deviation(ax, function, T) < 0.1


def test_a_cubic_polynomial_is_one_bezier(ax):
    vp.plot(FOREIGN["power series"], ax=ax, gid="curve")
    assert [len(segment) for run in svg_runs(ax.figure) for segment in run.segments] == [4]
