"""The derivatives of a plain function, against closed forms and SciPy's splines."""

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from scipy import interpolate
from support import X, Y, grids

import varplot as vp

T = np.linspace(1.003, 10.997, 400)
CURVATURE = ("inflections", "bending_energy")
# The integral of sin² from 1 to 11.
SINE_ENERGY = 5 - (np.sin(22) - np.sin(2)) / 4


def single_precision(t):
    return np.sin(t).astype(np.float32)


def minus_sin(t):
    return -np.sin(t)


def hidden(factory):
    return lambda x, y: factory(x, y).__call__


def curvature(method, x=X, y=Y, **options):
    found = vp.metrics(x, y, {"f": method}, **options)["f"]
    return [found[name] for name in CURVATURE]


def rows(method, u=T, **options):
    """The first and the second derivative that are drawn, at the working x."""
    result = vp.compare(X, Y, {"f": method}, rows=["first", "second"], **options)
    return [ax.lines[0].line_data.geometry.v(u) for ax in result.axes[1:, 0]]


@pytest.mark.parametrize(
    ("function", "inflections", "energy"),
    [
        (np.sin, 3, SINE_ENERGY),
        (lambda t: 1e6 + np.sin(t), 3, SINE_ENERGY),
        (lambda t: abs(np.sin(t)), 0, SINE_ENERGY),
        (lambda t: np.sin(40 * t), 128, 40**4 * (5 - (np.sin(880) - np.sin(80)) / 160)),
        (np.log, 0, (1 - 11**-3) / 3),
        (lambda t: (t - 3.3) ** 4, 0, 144 / 5 * (7.7**5 + 2.3**5)),
        (lambda t: np.tanh(1e3 * (t - 3.3)), 1, 16e9 / 15),
        (lambda t: np.exp(-1e6 * (t - 3.3) ** 2), 2, 3e9 * np.sqrt(np.pi / 2)),
        (lambda t: (t - 3.3) * abs(t - 3.3), 1, 40),
        (lambda t: np.where(abs(t - 6) < 1, np.nan, (t - 6) ** 3), 0, 24 * 124),
    ],
)
def test_closed_forms(function, inflections, energy):
    assert curvature(function) == [inflections, pytest.approx(energy, rel=1e-4)]


@pytest.mark.parametrize("offset", [0, 1.7e9])
@pytest.mark.parametrize(
    "function",
    [
        lambda t: 2,
        lambda t: 300 + t / 3,
        lambda t: abs(t - 3.3),
        lambda t: np.floor(t / 1.7),
        lambda t: np.interp(t, np.linspace(0, 12, 100), np.cos(np.arange(100))),
    ],
)
def test_kinks_and_jumps_count_as_those_of_linear_do(function, offset):
    assert curvature(lambda t: function(t - offset), X + offset) == [0, 0]


def test_the_rows_at_a_kink_have_no_spike():
    result = vp.compare(X, Y, {"f": lambda t: abs(t - 3.3)}, rows=["first", "second"])
    assert_allclose([ax.dataLim.intervaly for ax in result.axes[1:, 0]], [[-1, 1], [0, 0]], 1e-4)


@given(grids())
def test_a_function_bends_as_the_spline_that_it_hides(grid):
    x, rng = grid
    y = rng.normal(size=x.size)
    factory = rng.choice([interpolate.CubicSpline, interpolate.PchipInterpolator])
    inflections, energy = curvature(factory, x, y)
    assert curvature(hidden(factory), x, y) == [inflections, pytest.approx(energy, rel=1e-5)]


@pytest.mark.parametrize("degree", [1, 2, 3, 5])
@pytest.mark.parametrize(
    "options", [{}, {"space": "loglog"}, {"period": 12}, {"corners": [7]}], ids=str
)
@pytest.mark.sweep
def test_the_rows_and_metrics_are_those_of_the_hidden_spline(degree, options):
    def factory(x, y):
        return interpolate.make_interp_spline(x, y, degree if x.size > degree else 1)

    u = np.log10(T) if "space" in options else T
    exact = rows(factory, u, **options)
    for found, expected in zip(rows(hidden(factory), u, **options), exact, strict=True):
        assert_allclose(found, expected, atol=2e-4 * abs(expected).max())
    expected = curvature(factory, **options)
    assert curvature(hidden(factory), **options) == pytest.approx(expected, rel=1e-4)


def test_a_gaussian_process_with_the_rounding_of_its_large_weights():
    def kernel(t):
        return np.exp(-((t[:, None] - X) ** 2) / 12)

    weights = np.linalg.solve(kernel(X), Y)
    assert abs(weights).max() > 5e4
    offsets = (T[:, None] - X) / 6
    exact = (-offsets * kernel(T)) @ weights, ((offsets**2 - 1 / 6) * kernel(T)) @ weights
    found = rows(lambda t: kernel(t) @ weights)
    for derivative, expected, share in zip(found, exact, (4e-6, 2e-4), strict=True):
        assert_allclose(derivative, expected, atol=share * abs(expected).max())


@pytest.mark.parametrize(
    "function",
    [
        single_precision,
        lambda t: np.sin(t) + np.random.default_rng(0).normal(0, 1e-6, len(t)),
        lambda t: np.sqrt(t - 1),
        lambda t: abs(t - 3.3) ** 1.5,
        lambda t: 1 / (t - 3.3),
    ],
)
def test_noise_and_singularities_give_nan(function):
    assert np.isnan(curvature(function)).all()


@pytest.mark.parametrize("layout", ["overlay", "panels"])
def test_the_rows_warn_once_with_the_method_and_the_remedy(layout):
    methods = {"good": np.sin, "rounded": single_precision, "root": lambda t: np.sqrt(t - 1)}
    with pytest.warns(vp.CurveWarning, match=r"\(f, df, d2f\)") as caught:
        vp.compare(X, Y, methods, rows=["first", "second"], layout=layout)
    (warning,) = caught
    assert str(warning.message).startswith(
        """the row "first" leaves out 'root' and the row "second" leaves out 'rounded', 'root':"""
    )
    assert warning.filename == __file__


@pytest.mark.parametrize("is_factory", [False, True])
@pytest.mark.parametrize("derivatives", [(np.cos,), (np.cos, minus_sin), (None, minus_sin)])
@pytest.mark.sweep
def test_given_derivatives_are_used(derivatives, is_factory):
    functions = (single_precision, *derivatives)
    method = (lambda x, y: functions) if is_factory else functions
    assert curvature(method) == [3, pytest.approx(SINE_ENERGY)]
    assert_allclose(rows(method), [np.cos(T), -np.sin(T)], atol=2e-4)


@pytest.mark.parametrize("space", ["logx", "logy", "loglog"])
@pytest.mark.sweep
def test_given_derivatives_are_the_true_ones_in_log_space(space):
    functions = (lambda t: 2 + np.sin(t), np.cos, minus_sin)
    u = T if space == "logy" else np.log10(T)
    for count in (1, 2, 3):
        assert_allclose(rows(functions[:count], u, space=space), [np.cos(T), -np.sin(T)], atol=2e-4)
    assert curvature(functions, space=space) == pytest.approx(
        curvature(functions[0], space=space), rel=1e-4
    )


def test_a_power_law_is_straight_in_log_space():
    functions = (lambda t: t**3, lambda t: 3 * t**2, lambda t: 6 * t)
    assert [curvature(functions[:count], space="loglog") for count in (1, 2, 3)] == [[0, 0]] * 3


def test_a_factory_that_returns_a_tuple_can_be_rebuilt():
    def factory(x, y):
        spline = interpolate.CubicSpline(x, y)
        return spline.__call__, spline.derivative()

    def with_spline(x, y):
        return interpolate.CubicSpline(x, y), np.cos, np.cos

    y = np.where(X == 7, np.nan, Y)
    metrics = vp.metrics(X, y, {"a": "cubic", "b": factory, "c": with_spline}, holdout=True)
    assert dict(metrics["b"]) == pytest.approx(dict(metrics["a"]))
    assert metrics["c"] == metrics["a"]
    orders = vp.compare_convergence(np.exp, (0, 1), {"b": factory}, [33, 65]).orders
    assert orders["b"] == pytest.approx(4, abs=0.05)


@pytest.mark.parametrize(
    ("method", "space", "message"),
    [
        ((None, np.cos), None, "must start with the function"),
        ((np.exp, None, np.exp), "logy", "needs df"),
        ((np.sin, lambda t: t[:2]), None, "the first derivative must give one real number"),
    ],
)
def test_a_bad_tuple_is_refused(method, space, message):
    with pytest.raises(ValueError, match=rf"methods\['f'\].*{message}"):
        vp.metrics(X, Y, {"f": method}, space=space)
