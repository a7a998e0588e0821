"""Any function of x as a method."""

import math

import numpy as np
import pytest
from hypothesis import given
from scipy import interpolate, stats
from support import X, Y, grids

import varplot as vp

EVEN = np.linspace(-1, 1, 9)
TRUSTED = ["max_miss", "rms_miss", "overshoot", "monotone", "holdout_rms", "holdout_max"]


def runge(t):
    return 1 / (1 + 25 * t**2)


def poly1d_through(x, y):
    return np.poly1d(np.polyfit(x, y, len(x) - 1))


def hidden(factory):
    """The same method, as a plain function."""
    return lambda x, y: factory(x, y).__call__


def assert_same(metrics, names):
    first, second = metrics.values()
    assert {name: second[name] for name in names} == pytest.approx(
        {name: first[name] for name in names}, rel=1e-6, abs=1e-9, nan_ok=True
    )


@given(grids())
def test_a_function_measures_as_the_spline_that_it_hides(grid):
    x, rng = grid
    methods = {"spline": "pchip", "function": hidden(interpolate.PchipInterpolator)}
    assert_same(vp.metrics(x, rng.integers(0, 4, x.size), methods), TRUSTED[:4])


@pytest.mark.parametrize(
    ("x", "options"),
    [
        (X, {"truth": np.sin}),
        (X + 1.7e9, {}),
        (X.astype(int).astype("M8[D]"), {}),
        (X, {"space": "loglog"}),
        (X, {"period": 12}),
        (X, {"corners": [4]}),
        (X, {"max_gap": 1.5}),
    ],
)
def test_every_option_works_with_a_function(x, options):
    methods = {"spline": "linear", "function": interpolate.interp1d}
    metrics = vp.metrics(x, Y, methods, holdout=True, **options)
    assert_same(metrics, metrics["spline"])
    assert metrics["function"]["bending_energy"] == 0


@pytest.mark.parametrize(
    "factory", [poly1d_through, interpolate.BarycentricInterpolator, interpolate.KroghInterpolator]
)
def test_runges_phenomenon(factory):
    t = np.linspace(-1, 1, 200_001)
    error = np.polyval(np.polyfit(EVEN, runge(EVEN), 8), t) - runge(t)
    found = vp.metrics(EVEN, runge(EVEN), {"p": factory}, runge)["p"]
    assert found["max_error"] == pytest.approx(abs(error).max())
    assert found["rms_error"] == pytest.approx(np.sqrt(np.mean(error**2)), rel=1e-4)


@pytest.mark.parametrize("degree", [3, 8, 14])
def test_a_poly1d_has_its_derivatives(degree):
    x = np.linspace(-1, 1, degree + 1)
    polynomial = poly1d_through(x, runge(x - 0.2))
    second = polynomial.deriv(2)
    roots = second.roots[np.isreal(second.roots)]
    found = vp.metrics(x, runge(x - 0.2), {"p": polynomial})["p"]
    assert found["inflections"] == np.count_nonzero(abs(roots) < 1)
    assert found["bending_energy"] == pytest.approx(np.diff((second**2).integ()([-1, 1]))[0], 1e-4)


@pytest.mark.parametrize(
    "function", [np.cos, math.cos, lambda t, k=1: np.cos(k * t), np.vectorize(math.cos)]
)
def test_a_ready_function_has_no_holdout_errors(function):
    found = vp.metrics(X, Y, {"f": function}, np.cos, holdout=True)["f"]
    assert found["max_miss"] == abs(np.cos(X) - Y).max()
    assert found["max_error"] < 1e-11
    assert np.isnan(found["holdout_rms"])


@pytest.mark.parametrize(
    "factory",
    [lambda *data: interpolate.CubicSpline(*data), lambda x, y=None: interpolate.CubicSpline(x, y)],
)
def test_a_factory_may_have_any_signature(factory):
    assert_same(vp.metrics(X, Y, {"a": "cubic", "b": factory}, holdout=True), TRUSTED)


def test_a_factory_may_suit_only_the_users_data():
    methods = {
        "two": lambda x, y: interpolate.LSQUnivariateSpline(x, y, [6, 12]),
        "optional": lambda x, y=None: interpolate.LSQUnivariateSpline(x, y, [6, 12]),
    }
    x = np.arange(20.0)
    assert_same(vp.metrics(x, np.sin(x), methods, holdout=True), TRUSTED)
    orders = vp.compare_convergence(np.sin, (0, 19), methods, [20, 40]).orders
    assert orders["optional"] == orders["two"]


@pytest.mark.parametrize(
    "function",
    [
        stats.norm.cdf,
        interpolate.Rbf(X, Y),
        math.log,
        lambda t, *p: np.sin(t),
        lambda *t: t[0] ** 2,
    ],
)
def test_a_function_may_have_any_signature(function):
    found = vp.metrics(X, Y, {"f": function}, holdout=True)["f"]
    assert found["max_miss"] == pytest.approx(abs(np.vectorize(function)(X) - Y).max(), abs=1e-9)
    assert np.isnan(found["holdout_rms"])


def test_a_class_of_any_signature_stays_a_factory():
    methods = {"two": lambda x, y: interpolate.Rbf(x, y), "any": interpolate.Rbf}
    assert_same(vp.metrics(X, Y, methods, holdout=True), TRUSTED)


@pytest.mark.parametrize(
    "method", [lambda t, a: a * t, lambda x, y=None: x + y, lambda *data: data[2]]
)
def test_what_is_neither_function_nor_factory_is_shown_how_to_write_each(method):
    with pytest.raises((ValueError, IndexError), match=r"'it'.*lambda t: .*lambda x, y: "):
        vp.metrics(X, Y, {"it": method})


@pytest.mark.parametrize("space", ["linear", "logy"])
@pytest.mark.parametrize(
    "method",
    [
        lambda t: 1e308 * np.sin(t),
        lambda t: 1.7e308,
        np.poly1d([1e307, 0]),
        interpolate.PPoly([[1e308], [1e308]], [1, 11]),
    ],
)
def test_huge_values_are_refused_before_anything_is_drawn(ax, method, space):
    with pytest.raises(ValueError, match=r"methods\['huge'\].*too large"):
        vp.compare(X, Y, {"ours": "shape", "huge": method}, space=space, ax=ax)
    with pytest.raises(ValueError, match=r"truth.*too large"):
        vp.compare(X, Y, truth=lambda t: 1e308 * np.sin(t), space=space, ax=ax)
    assert not ax.lines


def test_large_values_have_an_rms_error():
    found = vp.metrics(X, Y, {"f": lambda t: 1e200}, np.sin)["f"]
    assert found["rms_error"] == pytest.approx(1e200)


def test_the_fit_adds_no_error_to_rounded_values():
    found = vp.metrics(X, Y, {"f": lambda t: np.sin(t).astype(np.float32)}, np.sin)["f"]
    assert found["max_error"] < 2e-7


@pytest.mark.parametrize("kind", ["previous", "next", "nearest"])
def test_steps_through_the_points_miss_none(kind):
    found = vp.metrics(X, Y, {"s": interpolate.interp1d(X, Y, kind)}, space="logx")["s"]
    assert (found["max_miss"], found["overshoot"], found["monotone"]) == (0, 0, True)


@pytest.mark.parametrize(
    "values",
    [
        lambda t: np.random.default_rng(t.size).normal(size=t.size),
        lambda t: 1 / (t - 3.3),
        lambda t: np.sqrt(t - 5),
        lambda t: np.sin(1 / (t - 3.3)),
        lambda t: t * np.nan,
    ],
)
@pytest.mark.sweep
def test_a_wild_function_is_called_a_bounded_number_of_times(values):
    sizes = []

    def function(t):
        sizes.append(t.size)
        return values(t)

    result = vp.compare(X, Y, {"wild": function, "ours": "shape"}, rows="residual", zoom="auto")
    result.figure.canvas.draw()
    assert len(sizes) <= 125
    assert sum(sizes) < 300_000


@pytest.mark.parametrize(
    ("method", "error"),
    [
        (lambda t: 1 / 0, ZeroDivisionError),
        (lambda x, y: lambda t: {}[0], KeyError),
        (lambda x, y: x.missing, AttributeError),
        (lambda t: t[:3], ValueError),
        (interpolate.interp1d(X[1:], Y[1:]), ValueError),
    ],
)
def test_an_error_names_the_method(ax, method, error):
    with pytest.raises(error, match=r"methods\['mine'\]"):
        vp.compare(X, Y, {"mine": method}, ax=ax)
    assert not ax.lines


def test_a_function_converges_with_its_order():
    methods = {"chords": lambda x, y: lambda t: np.interp(t, x, y)}
    methods["spline"] = hidden(interpolate.CubicSpline)
    orders = vp.compare_convergence(np.exp, (0, 1), methods).orders
    assert orders == pytest.approx({"chords": 2, "spline": 4}, abs=0.02)
    with pytest.raises(ValueError, match="other grids"):
        vp.compare_convergence(np.exp, (0, 1), {"ready": np.exp})
