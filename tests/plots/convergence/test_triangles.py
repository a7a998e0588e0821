"""The triangles that show orders of convergence."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.path import Path

import varplot as vp

FUNCTIONS = [
    (np.sin, (0, 2 * np.pi)),
    (lambda t: 1 / (1 + 25 * t * t), (-1, 1)),
    (np.exp, (0, 1)),
    (np.log, (1, 100)),
    (lambda t: np.exp(-t * t), (-4, 4)),
]


@pytest.mark.parametrize("style", ["default", "varplot.paper"])
def test_no_triangle_stands_on_grids_too_coarse_for_its_order(style):
    plt.style.use(style)
    methods, sizes = ["midpoint", "through", "cubic"], [5, 9, 17, 33, 65, 129, 257]
    ax = vp.compare_convergence(lambda t: 1 / (1 + 100 * t * t), (-1, 1), methods, sizes).ax
    assert ax.patches
    assert max(triangle.get_xy()[:, 0].max() for triangle in ax.patches) <= 1 / 16


@pytest.mark.parametrize("style", ["default", "varplot.paper"])
@pytest.mark.parametrize(("truth", "interval"), FUNCTIONS)
@pytest.mark.sweep
def test_a_triangle_stands_beside_a_line_of_its_order(style, truth, interval):
    plt.style.use(style)
    study = vp.compare_convergence(truth, interval)
    ax = study.ax
    ax.figure.draw_without_rendering()
    paths = [line.get_transform().transform_path(line.get_path()) for line in ax.lines]
    shown = [pair for pair in zip(ax.patches, ax.texts, strict=True) if pair[0].get_visible()]
    assert shown
    for triangle, text in shown:
        outline = Path(ax.transData.transform(triangle.get_xy()))
        for path in paths:
            assert not path.intersects_path(outline, filled=False)
            assert not path.intersects_bbox(text.get_window_extent(), filled=False)
        assert not outline.intersects_bbox(ax.get_legend().get_window_extent())
        middle = outline.vertices[[0, 2]].mean(axis=0)
        distances = [np.hypot(*(p.interpolated(50).vertices - middle).T).min() for p in paths]
        assert round(list(study.orders.values())[np.argmin(distances)]) == int(text.get_text())


def test_triangles_can_be_left_out_and_hide_under_a_legend(ax):
    study = vp.convergence(np.exp, np.exp, np.exp, at=0)
    assert not vp.plot_convergence(study, ax, triangles=False).patches
    assert not vp.compare_convergence(np.exp, (0, 1), triangles=False).ax.patches
    ax.clear()
    (triangle,) = vp.plot_convergence(study, ax).patches
    ax.legend(loc="lower left", borderaxespad=0)
    ax.figure.canvas.draw()
    assert not triangle.get_visible()
    assert not ax.texts[0].get_visible()
