"""`fill`: closed shapes."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.patches import Polygon
from numpy.testing import assert_allclose
from support import dense, ink_distance, legend_texts, pixels, svg_runs

import varplot as vp

LOOP = np.array([1, 3, 5, 4, 2.0]), np.array([1, 1.2, 2, 3, 2.8])


@pytest.mark.parametrize("knots", [None, "through"])
def test_the_edge_is_the_closed_path(ax, knots):
    vp.fill(*LOOP, ax=ax, knots=knots, gid="curve")
    limits = ax.dataLim.frozen()
    vp.plot(
        *LOOP, ax=ax, knots=knots, along="path", closed=True, color="k", gid="line", show_data=False
    )
    (shape,), (line,) = svg_runs(ax.figure), svg_runs(ax.figure, "line")
    assert_allclose(shape.points(), line.points(), atol=1e-4)
    assert_allclose(limits, ax.dataLim)


@pytest.mark.parametrize("size", [7, 40_000])
@pytest.mark.parametrize("scale", ["linear", "log"])
@pytest.mark.parametrize("view", [(1, 9, 1, 9), (4.5, 5.5, 4.5, 5.5), (6, 9, 4, 5), (4, 6, 6, 9)])
@pytest.mark.sweep
def test_any_zoom_is_filled_as_a_dense_polygon(view, scale, size):
    angle = np.linspace(0, 2 * np.pi, size, endpoint=False)
    radius = 2.5 + np.cos(3 * angle)
    x, y = 5 + radius * np.cos(angle), 5 + radius * np.sin(angle)
    path, images = vp.PathCurve(x, y, closed=True), []
    polygon = Polygon(path(dense(path.knots, 3 + 999 // size)), facecolor="k", linewidth=0)
    # ax.fill would spend seconds on the polygon's limits.
    for draw in (lambda ax: vp.fill(x, y, "k", ax=ax), lambda ax: ax.add_artist(polygon)):
        ax = plt.figure().add_subplot(xscale=scale, yscale=scale)
        draw(ax)
        ax.axis(view)
        ax.set_axis_off()
        images.append(pixels(ax.figure)[..., 0])
    assert ink_distance(*images) < 1.5


@pytest.mark.parametrize("count", [4, 5])
def test_a_radar_chart(count):
    images = []
    for function, angle in (
        (vp.fill, np.radians([0, 90, 180, 270, 0][:count])),
        (plt.fill, np.linspace(0, 2 * np.pi, 999)),
    ):
        ax = plt.figure().add_subplot(projection="polar")
        function(angle, np.full(angle.size, 3), "k")
        ax.set_ylim(0, 4)
        images.append(pixels(ax.figure)[..., 0])
    assert ink_distance(*images) < 1.5


def test_it_is_called_as_ax_fill_is(ax):
    shapes = vp.fill(*LOOP, "r", LOOP[0], np.c_[LOOP], ax=ax, ec="k", alpha=0.5)
    shapes += vp.fill(vp.PathCurve(*LOOP, closed=True), ax=ax, label="a", hatch="/")
    shapes += vp.fill("x", "y", data={"x": [], "y": []}, ax=ax)
    assert list(ax.patches) == shapes
    colors = [to_hex(shape.get_facecolor()) for shape in shapes[:4]]
    assert colors == ["#ff0000", "#1f77b4", "#ff7f0e", "#2ca02c"]
    assert shapes[0].get_facecolor()[3] == shapes[1].get_facecolor()[3] == 0.5
    assert legend_texts(ax.legend()) == ["a"]
    assert shapes[0].contains_point(ax.transData.transform((3, 2)))
    assert pixels(ax.figure).min() == 0
    with pytest.raises(TypeError, match="no vertices"):
        shapes[0].set_xy(np.c_[LOOP])
    with pytest.raises(ValueError, match="same length"):
        vp.fill(*LOOP, LOOP[0], [1], ax=ax)
    with pytest.raises(TypeError, match=r"^fill\(\)"):
        vp.fill(*LOOP, ax=ax, colour="r")
    assert len(ax.patches) == 5
