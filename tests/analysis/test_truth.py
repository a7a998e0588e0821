"""Errors against a true function, also a rough one."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import PchipInterpolator

import varplot as vp

TRUTHS = {
    "step": lambda t: np.where(t > 0, 1.0, 0.0),
    "step off centre": lambda t: np.where(t >= 0.3, 2 - t, np.sin(t)),
    "staircase": lambda t: np.floor(2.7 * t),
    "kink": lambda t: np.abs(t - 0.123),
    "cusp": lambda t: np.sqrt(np.abs(t - 0.3)),
    "hole": lambda t: np.where(np.abs(t - 0.02) < 0.05, np.nan, np.cos(4 * t)),
}


@pytest.mark.parametrize("offset", [0, 19_000])
@pytest.mark.parametrize("name", TRUTHS)
@pytest.mark.sweep
def test_a_rough_truth_is_drawn_and_measured_as_dense_samples_say(name, offset):
    def truth(t):
        return TRUTHS[name](t - offset)

    x, t = np.linspace(-1, 1, 12) + offset, np.linspace(-1, 1, 200_001) + offset
    result = vp.compare(x, truth(x), ["pchip"], truth=truth, rows=["residual"])
    error, row = PchipInterpolator(x, truth(x))(t) - truth(t), result.metrics["pchip"]
    assert row["max_error"] == pytest.approx(np.nanmax(np.abs(error)), abs=2e-4)
    assert row["rms_error"] == pytest.approx(np.nanmean(error**2) ** 0.5, abs=2e-5)
    for ax, line, values in zip(result.axes[:, 0], (1, 1), (truth(t), error), strict=True):
        extent = ax.lines[line].get_bbox().intervaly
        assert_allclose(extent, [np.nanmin(values), np.nanmax(values)], atol=2e-4)


def test_a_jump_that_the_curve_shares_is_no_error():
    x = np.array([-1, -0.5, 0, 0, 0.5, 1])
    for truth in (TRUTHS["step"], lambda t: 1.0 * (t >= 0)):
        assert (
            vp.metrics(x, [0, 0, 0, 1, 1, 1], ["through"], truth, repeated="jump")["through"][
                "max_error"
            ]
            == 0
        )


def test_a_curve_with_a_jump_gains_no_spike_in_another_space():
    x = np.array([1, 2, 3.3, 4, 5])
    step = vp.Curve([1, 2.7, 2.7, 5], [1, 1, 2, 2], repeated="jump")
    assert vp.metrics(x, step(x), {"it": step}, space="loglog")["it"]["overshoot"] == 0
