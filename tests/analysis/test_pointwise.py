"""The rule for calling a user's function, as a method, as the truth and in a convergence study."""

import math
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate

import varplot as vp

X = np.array([0, 1, 2, 3, 4, 6, 8.0])
Y = np.array([0, 1, 3, 2, 2.5, 4, 3])


def fourier(t):
    return np.sum([np.sin(k * t) / k for k in (1, 2, 3)])


def kernel_smoother(t):
    weights = np.exp(-((X - t) ** 2))
    return np.sum(weights * Y) / np.sum(weights)


def swing(t, u):
    """The equation whose solution from (0, 1) is the sine."""
    return [u[1], -u[0]]


def test_a_sum_written_for_one_x():
    assert vp.metrics(X, Y, {"f": fourier})["f"]["overshoot"] == pytest.approx(1.443, abs=5e-4)
    assert vp.metrics(X, Y, ["cubic"], fourier)["cubic"]["max_error"] == pytest.approx(5.26, 1e-3)
    orders = vp.compare_convergence(fourier, (0, 1), ["cubic"], [65, 129]).orders
    assert orders["cubic"] == pytest.approx(4, abs=0.1)


@pytest.mark.parametrize(
    ("for_one", "for_many"),
    [
        (lambda t: Y[np.argmin(abs(X - t))], None),
        (kernel_smoother, None),
        (lambda t: np.prod([t - 1, t - 5]), lambda t: (t - 1) * (t - 5)),
        (lambda t: t * np.sum([t, t]), lambda t: 2 * t**2),
        (lambda t: np.sin(t) + 1e-4 * np.mean(t), lambda t: np.sin(t) + 1e-4 * t),
        (lambda t: t if np.all(t < 5) else 5 + 0 * t, lambda t: np.minimum(t, 5)),
        (lambda t: Fraction(t) ** 2, np.square),
        (lambda t: np.ma.sqrt(t - 4) ** 6, lambda t: np.sqrt(t - 4) ** 6),
        (lambda t: np.ma.masked if t < 4 else t, lambda t: np.where(t < 4, np.nan, t)),
        (lambda t: np.cos(t[:, None]), np.cos),
    ],
)
@pytest.mark.sweep
def test_each_way_of_writing_a_function_gives_the_same_metrics(for_one, for_many):
    for_many = for_many or np.vectorize(for_one)
    methods = {"one": for_one, "many": for_many, "made": lambda x, y: for_one}
    metrics = vp.metrics(X, Y, methods, np.cos)
    assert dict(metrics["one"]) == pytest.approx(dict(metrics["many"]))
    assert dict(metrics["made"]) == pytest.approx(dict(metrics["many"]))


@pytest.mark.parametrize("start", [0, 3])
@pytest.mark.parametrize(
    ("solve", "error"),
    [
        (lambda t, t0: integrate.solve_ivp(swing, (t0, t0 + 8), [0, 1], t_eval=t).y[0], 5e-3),
        (lambda t, t0: integrate.solve_ivp(swing, t[[0, -1]], [0, 1], "BDF", t).y[0], 1e-2),
        (lambda t, t0: integrate.odeint(swing, [0, 1], t, tfirst=True)[:, 0], 1e-6),
        (lambda t, t0: integrate.odeint(swing, [0, 1], t, tfirst=True, rtol=1e-3)[:, 0], 1e-2),
        (lambda t, t0: integrate.odeint(swing, [0, 1], np.r_[t0, t], tfirst=True)[1:, 0], 1e-6),
    ],
)
@pytest.mark.sweep
def test_an_ode_solver_gives_its_values_in_few_calls(solve, error, start):
    calls = []

    def solution(t):
        calls.append(t)
        return solve(t, start)

    found = vp.metrics(X + start, Y, {"f": solution}, lambda t: np.sin(t - start))["f"]
    assert found["max_error"] < error
    assert found["monotone"] or error == 1e-2  # A coarse solution jumps a little at each step.
    assert len(calls) < 125
    assert all((np.diff(t) > 0).all() for t in calls if np.ndim(t))


def test_an_ode_solver_as_the_truth():
    def decay(t):
        return integrate.solve_ivp(lambda _, u: -u, (3, 11), [1], "DOP853", t, rtol=1e-12).y[0]

    for space in ("linear", "logx"):
        found = vp.metrics(X + 3, Y, {"f": lambda t: np.exp(3 - t)}, decay, space=space)
        assert found["f"]["max_error"] < 1e-5
    orders = vp.compare_convergence(decay, (3, 11), ["linear"], [65, 129]).orders
    assert orders["linear"] == pytest.approx(2, abs=0.1)
    study = vp.convergence(decay, lambda t: -decay(t), decay, at=4, steps=[0.4, 0.2])
    assert_allclose(study.orders[0], 2, atol=0.1)


@pytest.mark.parametrize("is_seeded", [False, True])
def test_noise_is_no_dependence_on_other_points(is_seeded):
    shared = np.random.default_rng(0)

    def noisy(t):
        rng = np.random.default_rng(0) if is_seeded else shared
        return np.sin(t) + rng.uniform(-0.1, 0.1, len(t))

    assert vp.metrics(X, np.sin(X), {"f": noisy})["f"]["max_miss"] < 0.1


@pytest.mark.parametrize(
    "function",
    [
        lambda t: integrate.cumulative_trapezoid(np.cos(t), t),
        lambda t: integrate.cumulative_trapezoid(np.cos(t), t, initial=0),
        lambda t: integrate.cumulative_trapezoid(np.exp(t / 20), t, initial=0),
        lambda t: np.cumsum(np.cos(t)),
        lambda t: np.gradient(np.sin(t), t),
        lambda t: t - np.mean(t),
        lambda t: t / t.max(),
        lambda t: np.linspace(0, 1, len(t)),
    ],
)
def test_a_value_that_depends_on_other_points_is_refused(ax, function):
    rule = ".*must not depend on the other points"
    with pytest.raises(ValueError, match=r"methods\['f'\]" + rule):
        vp.compare(X, Y, {"f": function}, ax=ax)
    with pytest.raises(ValueError, match="truth" + rule):
        vp.compare(X, Y, truth=function, ax=ax)
    with pytest.raises(ValueError, match="truth" + rule):
        vp.compare_convergence(function, (0, 8), ax=ax)
    assert not ax.lines


def test_the_first_error_is_reported():
    with pytest.raises(KeyError, match=r"methods\[.*f.*\]: .*typo"):
        vp.metrics(X, Y, {"f": lambda t: len(t) * {}["typo"]})
    with pytest.raises(ValueError, match=r"methods\['f'\]: (math domain|expected a positive)"):
        vp.metrics(X, Y, {"f": math.log})


def test_a_masked_value_is_no_number_in_the_papers_study():
    with pytest.raises(ValueError, match="f must give one finite real number"):
        vp.convergence(np.ma.sqrt, np.cos, np.cos, at=0)


@pytest.mark.parametrize("width", [0.1, 0.01])
@pytest.mark.sweep
def test_a_sum_of_narrow_peaks_that_is_written_for_one_x(width):
    def peaks(t):
        return 1 + 0.1 * t + np.sum([np.exp(-(((t - c) / width) ** 2)) for c in (2.5, 5.2)])

    found = vp.metrics(X, Y, {"as it is": peaks, "vectorised": np.vectorize(peaks)})
    assert dict(found["as it is"]) == pytest.approx(dict(found["vectorised"]), nan_ok=True)
    assert found["as it is"]["overshoot"] == 0
    error = vp.metrics(X, 1 + 0.1 * X, ["linear"], truth=peaks)["linear"]["max_error"]
    assert error == pytest.approx(1)


@pytest.mark.parametrize(
    ("rate", "solution"),
    [(lambda u, t: -u, np.exp(-X)), (lambda u, t: u * (1 - u), 1 / (1 + 9 * np.exp(-X)))],
)
def test_the_steps_of_a_solver_are_no_ripple(rate, solution):
    methods = {"m": lambda t: integrate.odeint(rate, solution[0], t)}
    found = vp.metrics(X, solution, methods, ripple=True)["m"]
    assert (found["monotone"], found["ripple"]) == (True, 0)
