"""A curve above its two derivatives."""

import math

import matplotlib.pyplot as plt
import numpy as np
import pytest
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


def test_labels_keep_their_text_and_get_bold_primes_in_stix():
    with plt.style.context("varplot.paper"):
        axes = vp.plot_derivatives(vp.Curve(X, Y))
    assert axes[2].get_ylabel() == r"$S^{\mathbf{\prime\prime}}$"
    axes[2].set_ylabel("$f'$")
    assert axes[2].get_ylabel() == "$f'$"
