"""Warnings of curves that mislead, and silence where the eye sees nothing."""

import warnings

import numpy as np
import pytest
from support import X, Y, hermite, midpoints, own_warnings

import varplot as vp

STEP = np.array([0, 1, 1.1, 10, 11]), np.array([0, 0, 1, 1, 1])
DECADES = np.array([1, 2, 5, 10, 20, 50, 100, 1000.0])
RNG = np.random.default_rng(0)


def said(ax, *data, before=(), after=(), function=vp.plot, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", vp.CurveWarning)
        ax.set(**dict.fromkeys(before, "log"))
        ax.set_axis_off()  # Ticks would take most of the time.
        function(*data, ax=ax, **options)
        ax.figure.canvas.draw()
        ax.set(**dict.fromkeys(after, "log"))
        ax.figure.canvas.draw()
        ax.figure.canvas.draw()
    caught = own_warnings(caught)
    assert all(warning.filename == __file__ for warning in caught)
    return [str(warning.message) for warning in caught]


SHUFFLED, DENSE = RNG.permutation(np.linspace(0, 6, 40)), np.geomspace(1, 1e4, 200)


def test_overshoot_warns_once_at_the_callers_line(ax):
    with pytest.warns(vp.OvershootWarning, match='knots="shape"') as caught:
        drawn = vp.plot(*STEP, ax=ax)
    assert [warning.filename for warning in own_warnings(caught)] == [__file__]
    with warnings.catch_warnings():
        warnings.simplefilter("error", vp.CurveWarning)
        drawn.set_data(*STEP)
        vp.plot(*STEP, ax=ax, knots="midpoint")
        vp.plot(*vp.datasets.rpn14(), ax=ax)
        vp.plot([1, 1, 1], ax=ax)


@pytest.mark.parametrize("when", ["before", "after"])
@pytest.mark.parametrize("x", [DECADES, 10.0 ** np.arange(5)])
@pytest.mark.sweep
def test_a_linear_curve_on_log_axes(ax, when, x):
    (message,) = said(ax, x, x**-2, **{when: ["xscale", "yscale"]})
    assert 'space="loglog"' in message or (when == "after" and x.size == 5)
    assert not said(ax, x, x**-2, space="loglog")
    assert not said(ax, x, x**-2, space="linear", knots="midpoint")


@pytest.mark.parametrize(
    ("x", "y", "words", "remedy"),
    [
        ([0, 3, 4, 5, 6], [0, 0, 10, 10, 100], "dips to -1.", {"knots": "shape"}),
        ([0, 3, 4, 5, 6], [0, 0, -10, -10, -100], "rises to 1.", {"knots": "through"}),
        ([0, 1, 2, 7, 8, 9], [0, 5, 5, 5, 10, 10], "turns back by 6%", {"knots": "midpoint"}),
        ([0, 2, 4, 3, 1], [0, 0, 1, 2, 2], "zigzag", {"along": "path"}),
        ([20, 22, 15, 8, 9], [0, -10, -20, -30, -40], "zigzag", {"along": "y"}),
    ],
)
def test_warns_once_and_names_the_remedy(ax, x, y, words, remedy):
    ((name, value),) = remedy.items()
    (message,) = said(ax, x, np.c_[y, y])
    assert words in message
    assert f'{name}="{value}"' in message
    assert not said(ax, x, y, **remedy)
    assert not said(ax, x, y, "o")


def test_a_warning_as_an_error_leaves_the_axes_alone(ax):
    with pytest.raises(vp.CurveWarning):
        vp.plot([0, 2, 4, 3, 1], [0, 0, 1, 2, 2], ax=ax)
    assert not ax.lines


@pytest.mark.parametrize("when", ["before", "after"])
@pytest.mark.parametrize("knots", [None, "shape"])
@pytest.mark.parametrize("function", [vp.fill_between, vp.fill_betweenx, vp.stackplot])
@pytest.mark.sweep
def test_a_linear_fill_on_log_axes(ax, function, when, knots):
    x = 10.0 ** np.arange(5)
    options = {"function": function, "knots": knots, when: ["xscale", "yscale"]}
    (message,) = said(ax, x, x**-2 / 2, 2 * x**-2, **options)
    assert 'space="loglog"' in message
    assert not said(ax, x, x**-2 / 2, 2 * x**-2, space="loglog", **options)


def test_a_band_that_overshoots(ax):
    x, y = [0, 1, 2, 10, 11, 12], np.array([0, 0, 0, 0, 5, 5])
    with pytest.warns(vp.OvershootWarning, match='knots="shape"'):
        vp.fill_between(x, y, y + 1, ax=ax)
    assert not said(ax, x, y, y + 1, function=vp.fill_between, knots="shape")


@pytest.mark.parametrize("size", [150, 400, 100_000])
@pytest.mark.parametrize("kind", ["spike", "dip on a ramp", "lorentzian"])
@pytest.mark.sweep
def test_a_lowered_peak_without_markers(ax, kind, size):
    x = np.arange(size) - size // 3
    y = {
        "spike": 1.0 * (x == 0),
        "dip on a ramp": x / size - (x == 0),
        "lorentzian": 1 / (1 + x**2),
    }
    (message,) = said(ax, x, y[kind])
    assert 'knots="through"' in message
    assert not said(ax, x, y[kind], knots="midpoint")
    assert not said(ax, x[:400], y[kind][:400], marker="o")
    assert not said(ax.figure.add_subplot(), x[abs(x) < 9], y[kind][abs(x) < 9])


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.sweep
def test_noise_and_steps_are_no_lone_peaks(ax, seed):
    x, noise = np.arange(400), np.random.default_rng(seed).normal(size=400)
    table = np.c_[noise, noise.cumsum(), np.sin(x / 30) + noise / 10, (x > 99) + noise / 999]
    assert not said(ax, x, table)


def test_a_thin_loop_traced_several_times(ax):
    t = 0.19 * np.arange(200)
    (message,) = said(ax, np.cos(t), np.cos(t) + 0.02 * np.sin(t))
    assert 'along="path"' in message
    frequencies = np.fft.fftfreq(64)
    assert not said(ax, frequencies, np.cos(frequencies))


@pytest.mark.parametrize(
    ("data", "scales"),
    [
        (vp.datasets.rpn14(), []),
        (vp.datasets.akima(), []),
        (vp.datasets.titanium(), ["yscale"]),
        (vp.datasets.co2(), ["yscale"]),
        ((X, Y), ["xscale", "yscale"]),
        ((X[::-1], Y), []),
        ((DENSE, DENSE**-2), ["xscale", "yscale"]),
        ((np.arange(5000), RNG.exponential(size=5000)), ["yscale"]),
        ((SHUFFLED, np.sin(SHUFFLED)), []),
        ((SHUFFLED, SHUFFLED**2), []),
    ],
)
def test_quiet_where_the_eye_sees_nothing(ax, data, scales):
    assert not said(ax, *data, after=scales)


def test_an_invented_peak(ax):
    x, y = [0, 1, 2, 3, 4, 4.05, 5, 6], [0, 3, 2.5, 1.5, 1.4, 1.7, 1.4, 0.5]
    with pytest.warns(vp.OvershootWarning, match="beyond the nearest points by 12%"):
        vp.plot(x, y, ax=ax)
    assert not said(ax, x, y, knots="midpoint")


@pytest.mark.parametrize("seed", range(24))
@pytest.mark.sweep
def test_a_random_walk_warns_of_every_visible_swing_and_an_even_one_never(ax, seed):
    rng = np.random.default_rng(seed)
    x, y = np.sort(rng.uniform(0, 10, 6 + seed)), rng.normal(size=6 + seed).cumsum()
    knots = midpoints(x)
    values = hermite(x, y, knots)(knots[:-1] + np.linspace(0, 0.999, 99)[:, None] * np.diff(knots))
    three = np.array([y[:-2], y[1:-1], y[2:]])
    swing = np.maximum(three.min(0) - values.min(0), values.max(0) - three.max(0)) / np.ptp(y)
    if swing[np.diff(knots) > np.ptp(x) / 200].max() > 0.05:
        assert said(ax, x, y)
    assert not said(ax, np.arange(y.size) + rng.uniform(-0.1, 0.1, y.size), y)


@pytest.mark.parametrize("size", [25, 3000])
def test_a_second_derivative_on_uneven_x(ax, size):
    x = np.sort(np.random.default_rng(1).uniform(0, 10, size))
    (message,) = said(ax, x, x**2, nu=2)
    assert "nodal_derivatives(x, y).second" in message
    assert not said(ax, x, x**2, nu=2, knots="midpoint")
    assert not said(ax, x, 3 * x + 1e6, nu=2)


@pytest.mark.parametrize("nu", [1, 2])
@pytest.mark.parametrize("size", [2, 3, 4, 5, 9, 40])
def test_derivatives_on_an_even_grid_are_quiet(ax, size, nu):
    x = np.arange(size)
    assert not said(ax, x, np.c_[x**2, x % 2, np.exp(-x), RNG.normal(size=size)], nu=nu)


@pytest.mark.parametrize(
    ("scale", "options"),
    [
        ("symlog", {"linthresh": 0.01}),
        ("asinh", {"linear_width": 0.01}),
        ("function", {"functions": (lambda v: np.log10(v + 0.01), lambda v: 10**v - 0.01)}),
    ],
)
@pytest.mark.parametrize("knots", [None, "through"])
def test_other_scales_warn_and_name_smooth(ax, scale, options, knots):
    x = np.array([0, 0.01, 0.1, 1, 10, 100, 1000])
    ax.set_xscale(scale, **options)
    ax.set_xlim(0, 1000)
    with pytest.warns(vp.CurveWarning, match=f"{scale} scale.*ax.plot.*vp.smooth"):
        vp.plot(x, 100 / (1 + x / 3), ax=ax, knots=knots)
    vp.plot(x, 100 / (1 + x / 3), ax=ax, knots="through", space="linear")
    vp.plot(np.linspace(100, 900, 30), np.linspace(1, 9, 30) ** 2, ax=ax)


@pytest.mark.parametrize("place", [0, 17, 39])
@pytest.mark.parametrize("others", ["large", "many decades"])
@pytest.mark.sweep
def test_one_curve_that_strays_on_a_log_axis_is_found_among_many(ax, place, others):
    x = np.arange(30.0)
    rates = np.linspace(0.2, 0.4, 40)
    table = (
        1e6 + 1e5 * np.sin(x[:, None] * rates) if others == "large" else np.exp(x[:, None] * rates)
    )
    assert not said(ax, x, table, after=["yscale"], knots="shape")
    ax.clear()
    table[:, place] = np.where(x < 15, 100, 1)
    assert "strays" in said(ax, x, table[:, place], after=["yscale"], knots="shape")[0]
    ax.clear()
    assert "strays" in said(ax, x, table, after=["yscale"], knots="shape")[0]


def test_one_curve_that_strays_on_a_logit_axis_is_found_among_many(ax):
    table = np.linspace(0.05, 0.5, 6)[:, None] * np.linspace(0.8, 1, 12)
    ax.set_yscale("logit")
    assert not said(ax, table, knots="shape")
    table[:, 5] = [0.9, 0.95, 0.99, 0.9999, 0.99, 0.95]
    assert "logit" in said(ax, table, knots="shape")[0]
