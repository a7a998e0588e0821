"""The figure of a convergence study."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import legend_texts

import varplot as vp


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
