"""`color_by` colours a curve by value."""

import io
import pickle
import shutil
import subprocess

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.colors import BoundaryNorm, ListedColormap, LogNorm, to_rgb
from numpy.testing import assert_allclose
from PIL import Image
from support import X, Y, deviation, in_data, ink_distance, pixels, saved, svg_runs

import varplot as vp

GREY = mpl.colormaps["gray"]
BLACK = mpl.colors.LinearSegmentedColormap.from_list("black", [(0, 0, 0), (0, 0, 0.1)])
LIMIT = {"cmap": ListedColormap(["b", "r"]), "norm": BoundaryNorm([-9, 1.6, 9], 2)}
ROWS = np.cos(X)


def middles(ax):
    """For each run of one grey: a point inside it, and its share of white."""
    runs = svg_runs(ax.figure)
    inner = np.array([points[len(points) // 2] for points in (run.points(0.05) for run in runs)])
    shares = [to_rgb(run.style.get("stroke", "k"))[0] for run in runs]
    return ax.transData.inverted().transform(inner * ax.figure.dpi / 72).T, np.array(shares)


@pytest.mark.parametrize("space", ["linear", "loglog"])
@pytest.mark.parametrize("color_by", ["x", "y", "slope", "rows"])
@pytest.mark.sweep
def test_each_stretch_has_the_colour_of_its_value(ax, color_by, space):
    given = ROWS[::-1] if color_by == "rows" else color_by
    drawn = vp.plot(X[::-1], Y[::-1], ax=ax, color_by=given, cmap=GREY, space=space, gid="curve")
    curve, t = drawn.curve, np.linspace(1, 11, 20001)
    along = np.log10 if space == "loglog" else np.asarray
    value = {
        "x": lambda x: x,
        "y": curve,
        "slope": lambda x: curve(x, 1),
        "rows": lambda x: np.interp(along(x), along(X), ROWS),
    }[color_by]
    assert_allclose(drawn.mappable.get_clim(), [value(t).min(), value(t).max()], rtol=1e-4)
    (x, _), shares = middles(ax)
    assert_allclose(shares, drawn.mappable.norm(value(x)), atol=0.012)
    assert deviation(ax, curve, t[::20]) < 0.1


@pytest.mark.parametrize("color_by", ["y", "rows", "slope"])
def test_a_closed_path(ax, color_by):
    angle = np.linspace(0, 2 * np.pi, 25)[:-1]
    given = np.sin(angle) if color_by == "rows" else color_by
    options = {"along": "path", "closed": True, "knots": "through", "vmin": -1, "vmax": 1}
    vp.plot(np.cos(angle), np.sin(angle), ax=ax, color_by=given, cmap=GREY, gid="curve", **options)
    (x, y), shares = middles(ax)
    clear = np.abs(y) > 0.05
    value = np.clip(-x / np.where(clear, y, 1), -1, 1) if color_by == "slope" else y
    assert_allclose(shares[clear], (value[clear] + 1) / 2, atol=0.02)


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_the_colour_changes_exactly_at_the_crossing(ax, scale):
    drawn = vp.plot(X, Y, ax=ax, color_by="y", gid="curve", **LIMIT)
    ax.set_yscale(scale)
    red = [r for r in svg_runs(ax.figure) if r.style["stroke"] == "#ff0000" and r.length() > 1]
    ends = np.concatenate([in_data(ax, [run])[[0, -1], 0] for run in red])
    assert_allclose(ends, [*drawn.curve.solve(1.6), 11], atol=1e-4)
    assert {run.style.get("stroke-linecap", "butt") for run in red} == {"butt"}


@pytest.mark.parametrize("file_format", ["png", "pdf"])
@pytest.mark.parametrize("linestyle", ["-", "--"])
@pytest.mark.parametrize("levels", [6, 256])
@pytest.mark.sweep
def test_dashes_run_on_and_no_seam_shows(ax, linestyle, file_format, levels):
    if file_format == "pdf" and not shutil.which("pdftoppm"):
        pytest.skip("needs pdftoppm, from Poppler")

    def image(**style):
        drawn = vp.plot(X, Y, ax=ax, lw=4, ls=linestyle, show_data=False, show_knots=False, **style)
        data = saved(ax.figure, file_format, dpi=100)
        drawn.remove()
        if file_format == "pdf":
            command = ["pdftoppm", "-png", "-r", "100", "-"]
            data = subprocess.run(command, input=data, capture_output=True, check=True).stdout
        return np.asarray(Image.open(io.BytesIO(data)).convert("RGB"))[..., 0].astype(int)

    plain = image(color="k", solid_capstyle="butt")
    ours = image(color_by="y", cmap=BLACK.resampled(levels), solid_capstyle="butt")
    assert ink_distance(ours, plain) < 1.5
    inside = np.all(
        [np.roll(plain, (i, j), (0, 1)) == 0 for i in (-1, 0, 1) for j in (-1, 0, 1)], 0
    )
    assert ours[inside].max() < 40


def test_the_file_is_bounded_by_the_view(ax):
    sizes = []
    for size in (200_000, 1_000_000):
        drawn = vp.plot(np.random.default_rng(0).normal(size=size), ax=ax, color_by="y")
        sizes.append(len(saved(ax.figure, "pdf")))
        drawn.remove()
    assert sizes[1] < min(1.3 * sizes[0], 2e6)


def test_the_mappable(ax):
    first, second = vp.plot(X, np.c_[Y, 10 * Y], ax=ax, color_by="y", norm="log", knots="through")
    assert first.mappable is second.mappable
    assert isinstance(first.mappable.norm, LogNorm)
    assert_allclose(ax.figure.colorbar(first.mappable).ax.get_ylim(), [0.5, 30])
    before = pixels(ax.figure)
    copy = pickle.loads(pickle.dumps(ax.figure))
    type(ax.figure.canvas)(copy)
    assert (pixels(copy) == before).all()
    first.mappable.set_cmap(ListedColormap(["lime"]))
    second.set_color("r")
    plt_colors = {tuple(c) for c in pixels(ax.figure)[:, :400].reshape(-1, 3)}
    assert {(0, 255, 0), (255, 0, 0)} <= plt_colors
    assert vp.plot(X, Y, ax=ax).mappable is None


def test_gaps_replicates_stretches_and_constant_values(ax):
    table = {"t": np.tile(X, 2), "v": np.tile(np.where(X == 5, np.nan, Y), 2), "c": np.r_[X, 3 * X]}
    options = {"data": table, "repeated": "mean", "between": (2, 9), "cmap": GREY, "gid": "curve"}
    drawn = vp.plot("t", "v", ax=ax, color_by="c", **options)
    assert_allclose(drawn.mappable.get_clim(), [4, 18])
    (x, _), shares = middles(ax)
    assert_allclose(shares, (x - 2) / 7, atol=0.012)
    drawn.remove()
    vp.plot([1, 1, 1], ax=ax, color_by="y", gid="curve")
    vp.plot([], ax=ax, color_by="slope")
    assert svg_runs(ax.figure)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"color_by": "z"}, "color_by must be one of"),
        ({"color_by": [1, 2]}, "a value for each row"),
        ({"cmap": "viridis"}, "cmap needs color_by"),
        ({"color_by": "y", "by_degree": True}, "exclude each other"),
        ({"color_by": "y", "cmap": "nonsense"}, "nonsense"),
        ({"color_by": "y", "vmin": 2, "vmax": 1}, "vmin"),
        ({"color_by": "y", "norm": LogNorm(), "vmin": 1}, "vmin"),
    ],
)
def test_bad_input_touches_nothing(ax, options, message):
    with pytest.raises(ValueError, match=message):
        vp.plot(X, Y, ax=ax, **options)
    assert not ax.lines
