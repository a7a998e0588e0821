"""What a curve is clipped to, and how finely it is traced."""

import io

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from numpy.testing import assert_allclose
from support import X, Y, dense, pixels

import varplot as vp

BARE = {"knots": "midpoint", "show_data": False, "show_knots": False, "linestyle": "-"}


@pytest.mark.parametrize("background", ["whole", "narrow", "polar"])
def test_a_curve_is_clipped_where_a_plain_line_is(background):
    clips = []
    for plot in (lambda ax: ax.plot(X, Y), lambda ax: vp.plot(X, Y, ax=ax, **BARE)):
        ax = Figure().add_subplot(polar=background == "polar")
        if background == "narrow":
            ax.patch.set_width(0.5)
        (line,) = plot(ax)
        ax.set_position((0.3, 0.2, 0.5, 0.6))
        box, path = line.get_clip_box(), line.get_clip_path()
        clips.append(
            box.get_points() if path is None else path.get_fully_transformed_path().vertices
        )
    assert_allclose(*clips)


@pytest.mark.parametrize("fill", [False, True])
def test_a_clip_box_larger_than_the_axes(fill):
    images, t = [], dense(X, 100)
    for ours in (True, False):
        ax = plt.figure().add_axes((0.4, 0.4, 0.2, 0.2), xlim=(5, 7), ylim=(1.5, 2.5))
        if fill:
            x, y = (X, Y) if ours else (t, vp.Curve(X, Y)(t))
            artist = (vp.fill_between if ours else plt.fill_between)(x, y, color="k", lw=0)
        elif ours:
            artist = vp.plot(X, Y, color="k", show_data=False, show_knots=False).line
        else:
            (artist,) = ax.plot(t, vp.Curve(X, Y)(t), "k")
        artist.set_clip_box(Bbox([[20, 20], [620, 460]]))
        images.append(pixels(ax.figure))
    assert (np.abs(images[0] - images[1]) > 128).sum() < 30


def test_a_rasterised_curve_in_a_pdf_is_traced_for_pixels(ax, monkeypatch):
    from matplotlib.backends.backend_agg import RendererAgg

    x, sizes, draw_path = np.arange(1e5), [], RendererAgg.draw_path

    def counting(self, gc, path, *args):
        sizes.append(len(path))
        draw_path(self, gc, path, *args)

    monkeypatch.setattr(RendererAgg, "draw_path", counting)
    y = np.random.default_rng(0).normal(size=x.size)
    vp.plot(x, y, ax=ax, knots="shape", color="k", rasterized=True)
    for file_format in ("png", "pdf"):
        ax.figure.savefig(io.BytesIO(), format=file_format, dpi=200)
        sizes[:] = sorted(sizes)[-1:] if file_format == "png" else [sizes[0], max(sizes[1:])]
    assert sizes[1] == pytest.approx(sizes[0], rel=0.02)
