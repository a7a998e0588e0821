import math

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import X, Y, deviation, legend_texts

import varplot as vp


def test_derivatives_in_the_users_axes():
    _, axes = plt.subplots(3)
    truth = (np.sin, math.cos, lambda x: -np.sin(x))
    assert vp.plot_derivatives(vp.Curve(X, np.sin(X)), truth, axes=axes) == tuple(axes)
    assert [ax.get_ylabel() for ax in axes] == ["$S$", "$S'$", "$S''$"]
    assert axes[0].get_shared_x_axes().joined(axes[0], axes[2])
    assert "truth" in legend_texts(axes[0].get_legend())
    axes[1].lines[-1].set_gid("curve")
    assert deviation(axes[1], np.cos, np.linspace(1, 11, 99)) < 0.1


def test_a_truth_may_be_constant_or_singular():
    x = np.arange(5.0)
    axes = vp.plot_derivatives(vp.Curve(x, x), (lambda x: 2, None, lambda x: np.log(x - 1)))
    assert [sum(line.get_label() == "truth" for line in ax.lines) for ax in axes] == [1, 0, 1]
    assert np.nanmin(axes[2].lines[-1].get_path().vertices[:, 0]) > 1


@pytest.mark.parametrize("options", [{"truth": 3}, {"axes": [1, 2]}, {"color": "blurple"}])
def test_bad_input_opens_no_figure(options):
    with pytest.raises((TypeError, ValueError), match=next(iter(options))):
        vp.plot_derivatives(vp.Curve(X, Y), **options)
    assert not plt.get_fignums()


def test_convergence_figure(ax):
    study = vp.convergence(np.exp, np.exp, np.exp, at=0, ratio=3, steps=[0.1, 0.03, 0.001, 0.002])
    assert vp.plot_convergence(study, ax) is ax
    assert (ax.get_xscale(), ax.get_yscale()) == ("log", "log")
    assert_allclose(
        np.transpose([line.get_ydata() for line in ax.lines]), study.errors[[2, 3, 1, 0]]
    )
    assert [text[-4:] for text in legend_texts(ax.get_legend())] == ["2.00", "2.00", "1.00"]
    sides = [np.ptp(np.log(patch.get_xy()), axis=0) for patch in ax.patches]
    assert [rise / run for run, rise in sides] == pytest.approx([1, 2])


@pytest.mark.parametrize("steps", [[0.5], [0.5, 0.25]])
def test_convergence_figure_with_no_errors(ax, steps):
    vp.plot_convergence(
        vp.convergence(lambda x: x, lambda x: 1, lambda x: 0, at=0, steps=steps), ax
    )
    ax.figure.canvas.draw()
    assert all(text.endswith("exact") for text in legend_texts(ax.get_legend()))
