"""The figure of a convergence study."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import EXAMPLE, legend_texts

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
    names = ["$S$", "corrected $S'$", "corrected $S''$"]
    assert legend_texts(ax.get_legend()) == [f"{name}, exact" for name in names]


@pytest.mark.parametrize("triangles", [True, False])
@pytest.mark.parametrize(("ratio", "title"), [(1, ""), (3, ""), (3, "Table 2")])
@pytest.mark.sweep
def test_the_legend_of_the_papers_tables_is_clear_of_the_lines(ratio, title, triangles):
    plt.style.use("varplot.paper")
    ax = vp.plot_convergence(vp.convergence(*EXAMPLE, at=0.5, ratio=ratio), triangles=triangles)
    ax.set_title(title)
    ax.figure.canvas.draw()
    box = ax.get_legend().get_window_extent()
    paths = [line.get_transform().transform_path(line.get_path()) for line in ax.lines]
    assert [path.intersects_bbox(box, filled=False) for path in paths] == [False] * 3
    assert any(patch.get_visible() for patch in ax.patches) == triangles
