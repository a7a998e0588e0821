"""The figure that a call with no options gives, whatever else is on the Axes."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest
from cycler import cycler
from matplotlib.animation import FuncAnimation, PillowWriter
from matplotlib.colors import to_hex, to_rgb
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import (
    Akima1DInterpolator,
    CubicSpline,
    PchipInterpolator,
    make_interp_spline,
)
from support import X, Y, legend_texts, marker_counts, pixels, saved, svg_runs

import varplot as vp
from varplot.cli.main import main

TABLE = np.column_stack([Y + n * np.cos(X / 3) for n in range(14)])
DEGREE_COLORS = {"#ddaa33", "#004488", "#bb5566"}
FILL_VALUE = 9.969209968386869e36


def new_axes(**options):
    return plt.figure(**options).add_subplot()


def stroke_colors(ax, gid):
    return {run.style["stroke"] for run in svg_runs(ax.figure, gid)}


def sine(count):
    x = np.linspace(0, 4 * np.pi, count)
    return x, np.sin(x)


@pytest.mark.parametrize("count", [2, 3, 4, 5, 10, 11, 14])
@pytest.mark.parametrize(
    "cycle",
    [None, cycler(color="k") * cycler(marker="os^v*", linestyle=["-", "--", ":", "-.", "-"])],
)
@pytest.mark.sweep
def test_a_loop_looks_like_a_table(count, cycle):
    loop, table = new_axes(), new_axes()
    for ax in (loop, table):
        ax.set_prop_cycle(cycle)
    for n in range(count):
        vp.plot(X, TABLE[:, n], ax=loop, label=str(n))
        if n == 1:
            loop.figure.canvas.draw()
    vp.plot(X, TABLE[:, :count], ax=table, label=list(map(str, range(count))))
    for ax in (loop, table):
        ax.plot([1, 2], [0, 0])  # The cycle has come equally far.
        ax.legend(loc="upper left")
    assert_array_equal(pixels(loop.figure), pixels(table.figure))


@pytest.mark.parametrize(
    "calls",
    [
        [((X, Y), {"knots": rule}) for rule in ("midpoint", "shape", "quadratic", "through")] * 2,
        [((X[::step], Y[::step]), {"nu": nu}) for step in (1, -1) for nu in range(3)],
        [((X, TABLE[:, n]), {"by_degree": True}) for n in range(6)],
        [
            ((spline(X, Y),), {})
            for spline in (CubicSpline, PchipInterpolator, Akima1DInterpolator, make_interp_spline)
        ],
    ],
)
def test_curves_whose_degrees_matter_keep_them(ax, calls):
    for n, (data, options) in enumerate(calls):
        vp.plot(*data, ax=ax, gid=f"c{n}", **options)
    for n in range(len(calls)):
        assert stroke_colors(ax, f"c{n}") <= DEGREE_COLORS


def test_a_table_leaves_what_the_user_chose(ax):
    given = vp.plot(X, TABLE[:, 0], "s:", ax=ax, show_knots=True, gid="c")
    dashed = vp.plot(X, TABLE[:, 1], ax=ax)
    dashed.set_linestyle("--")
    dashed.data_markers.set_marker("*")
    red = vp.plot(X, TABLE[:, 2], ax=ax)
    red.set_color("red")
    untouched = [vp.plot(X, TABLE[:, n], ax=ax) for n in (3, 4)]
    looks = [
        (d.get_color(), d.get_linestyle(), d.get_marker()) for d in (given, dashed, *untouched)
    ]
    assert [(to_hex(color), *rest) for color, *rest in looks] == [
        (to_hex("C0"), ":", "s"),
        (to_hex("C1"), "--", "*"),
        (to_hex("C3"), "-", "o"),
        (to_hex("C4"), "-", "o"),
    ]
    assert red.get_color() == "red"
    assert marker_counts(ax) == [10, 9]


def test_empty_lines_form_a_table_once_they_have_data(ax):
    lines = [vp.plot([], [], ax=ax).line for _ in range(5)]
    for n, line in enumerate(lines):
        line.set_data(X, TABLE[:, n])
    assert [to_hex(line.get_color()) for line in lines] == [to_hex(f"C{n}") for n in range(5)]


def test_markers_shrink_before_they_leave():
    ax, stages, widths = new_axes(), [], []
    drawn = vp.plot(*sine(2), ax=ax, label="a")
    for count in range(2, 301):
        drawn.set_data(*sine(count))
        ax.relim()
        ax.autoscale_view()
        keys = dict(zip(*ax.get_legend_handles_labels()[::-1], strict=True))
        data = keys.get("data")
        shape = data and ("ring" if data.get_markerfacecolor() == "none" else "dot")
        stages.append((shape, "knots" in keys))
        if data:
            widths.append(data.get_markersize() + data.get_markeredgewidth())
            spacing = ax.bbox.width / 1.1 / (count - 1) * 72 / ax.figure.dpi
            assert widths[-1] < 2 * spacing
    assert list(dict.fromkeys(stages)) == [
        ("ring", True),
        ("ring", False),
        ("dot", False),
        (None, False),
    ]
    assert_allclose(widths[:40], 6.42)
    assert 2 <= widths[-1] < 2.5
    assert 120 <= len(widths) <= 145


def test_zooming_in_brings_the_size_back(ax):
    vp.plot(*sine(120), ax=ax, gid="c")
    assert marker_counts(ax) == [120, 0]
    ax.set_xlim(0, 1)
    assert ax.legend().legend_handles[-2].get_markersize() == pytest.approx(5.52)


def test_titanium_shows_its_points(ax):
    vp.plot(*vp.datasets.titanium(), ax=ax, gid="c")
    assert marker_counts(ax) == [49, 0]


def test_markers_of_a_chosen_size_never_shrink(ax):
    vp.plot(*sine(100), ax=ax, gid="c", markersize=6)
    assert marker_counts(ax) == [0, 0]


@pytest.mark.parametrize(("count", "marked"), [(10, 10), (11, 0)])
def test_an_ensemble_has_no_automatic_markers(ax, count, marked):
    vp.plot(X, Y, ax=ax, gid="c", color="k")
    vp.plot(X, Y, "o-", ax=ax, gid="asked")
    vp.plot(X, np.where(np.isin(X, (4, 7)), np.nan, Y), ax=ax, gid="lone", color="k")
    vp.plot(X, TABLE[:, : count - 3], ax=ax)
    assert marker_counts(ax)[0] == marked
    assert marker_counts(ax, "asked")[0] == 10
    assert marker_counts(ax, "lone")[0] == (8 if marked else 1)


@pytest.mark.parametrize("layout", ["constrained", "tight"])
@pytest.mark.parametrize("panels", [1, 2])
@pytest.mark.sweep
def test_keys_do_not_depend_on_the_layout(layout, panels):
    figure = plt.figure(layout=layout)
    ax = figure.add_subplot(1, panels, 1)
    drawn = vp.plot(*sine(2), ax=ax)
    before = []
    for laid_out in (False, True):
        if laid_out:
            figure.canvas.draw()
        keys = []
        for count in range(2, 200, 3):
            drawn.set_data(*sine(count))
            ax.set(xlim=(-0.5, 13), ylim=(-1.1, 1.1))
            keys.append(ax.get_legend_handles_labels()[1])
        before = before or keys
    assert keys == before


@pytest.mark.parametrize("count", [5, 48, 49, 120, 400])
def test_a_legend_made_by_hand_has_the_marker_that_is_drawn(ax, count):
    drawn = vp.plot(*sine(count), ax=ax, gid="c")
    (handle,) = ax.legend([drawn], ["a"]).legend_handles
    assert (handle.get_marker() == "o") == (marker_counts(ax)[0] > 0)


@pytest.mark.parametrize("options", [{}, {"color_by": "y", "cmap": "autumn"}])
def test_a_labelled_curves_entry_shows_its_colours(ax, options):
    vp.plot(X, Y, ax=ax, label="a", legend_keys=False, lw=4, show_data=False, **options)
    legend = ax.legend(loc="upper left", handlelength=8)
    image = pixels(ax.figure)
    box = legend.legend_handles[0].get_window_extent()
    row = image[int(len(image) - box.y0), int(box.x0) : int(box.x1)]
    found = {to_hex(color / 255) for color in row}
    assert found >= ({"#ff0000", "#ffff00"} if options else DEGREE_COLORS)


def test_a_figures_legend_lists_the_marker_keys_once():
    figure, axes = plt.subplots(2)
    for ax, color in zip(axes, "rb", strict=True):
        vp.plot(X, Y, color, ax=ax, label=color)
    assert sorted(legend_texts(figure.legend())) == ["b", "data", "knots", "r"]


@pytest.mark.parametrize("data", [(X, Y), sine(900)])
@pytest.mark.parametrize("options", [{}, {"color_by": "y"}])
def test_the_background_may_be_set_before_or_after(data, options):
    before, after = new_axes(), new_axes()
    before.set_facecolor("#222")
    for ax in (before, after):
        drawn = vp.plot(*data, ax=ax, label="a", **options)
        ax.figure.canvas.draw()
        ax.set_facecolor("#222")
        ax.legend(loc="upper left")
    assert_array_equal(pixels(before.figure), pixels(after.figure))
    ink = drawn.data_markers.get_markeredgecolor()
    if len(data[0]) == X.size or options:
        assert min(to_rgb(ink)) > 0.9
    else:
        assert to_hex(ink) == to_hex("C0")


def test_an_animation_may_append_its_first_point_twice(tmp_path):
    ax, x, y = new_axes(figsize=(2, 2)), [], []
    (line,) = vp.plot([], [], ax=ax)

    def frame(number):
        x.append(number)
        y.append(number**2)
        line.set_data(x, y)

    FuncAnimation(ax.figure, frame, 4).save(tmp_path / "a.gif", PillowWriter())
    assert x[:2] == [0, 0]
    assert line.get_xdata().tolist() == x


@pytest.mark.parametrize("repeated", ["error", "jump"])
def test_equal_rows_are_one_point(ax, repeated):
    rows = np.array([0, 0, 0, 1, 2, 3, 3, 3, *range(4, 10)])
    curve, once = vp.Curve(X[rows], Y[rows], repeated=repeated), vp.Curve(X, Y)
    t = np.linspace(1, 11, 50)
    assert_array_equal(pickle.loads(pickle.dumps(curve))(t), once(t))
    band = vp.fill_between(X[rows], Y[rows], Y[rows] + 1, ax=ax, repeated=repeated)
    assert_allclose(
        band.get_paths()[0].vertices, vp.fill_between(X, Y, Y + 1).get_paths()[0].vertices
    )
    assert vp.metrics(X[rows], Y[rows], repeated=repeated) == vp.metrics(X, Y)


def test_equal_rows_in_the_other_functions(ax, tmp_path, capsys):
    rows = np.array([3, 0, 1, 2, 3, *range(4, 10), 0])
    assert_array_equal(
        vp.nodal_derivatives(X[rows], Y[rows]), np.array(vp.nodal_derivatives(X, Y))[:, rows]
    )
    assert len(vp.stackplot([0, 0, 1, 2], [1, 1, 2, 1], [2, 2, 1, 3], ax=ax)) == 2
    with pytest.raises(ValueError, match="repeated x"):
        vp.plot([0, 0, 1], [[1, 1], [1, 2], [3, 3]], ax=ax)
    with pytest.warns(vp.CurveWarning, match='along="path"'):
        vp.plot([0, 1, 2, 1.5, 0], [0, 0.1, 0, -0.1, 0], ax=ax)
    (tmp_path / "d.csv").write_text("x,y\n1,2\n1,2\n2,3\n3,1\n")
    assert main([str(tmp_path / "d.csv"), "--table", "-"]) == 0
    assert len(capsys.readouterr().out.splitlines()) == 5


@pytest.mark.parametrize("value", [1e12, 1e20, FILL_VALUE, -FILL_VALUE, 1e200])
@pytest.mark.parametrize("knots", ["midpoint", "through"])
@pytest.mark.parametrize("at", [[3], [3, 7], [3, 4], [0, 9]])
@pytest.mark.sweep
def test_a_fill_value_stays_out_of_the_view(ax, value, knots, at):
    y = Y.copy()
    y[at] = value
    vp.plot(X, y, "--", ax=ax, knots=knots, gid="curve")
    vp.fill_between(X, y, ax=ax, knots=knots, linestyle="--", edgecolor="k")
    ax.set_ylim(0, 5)
    controls = np.vstack([part for run in svg_runs(ax.figure) for part in run.segments])
    assert np.abs(controls).max() < 2000
    assert saved(ax.figure, "png")


def test_marker_setters_take_their_argument_by_name(ax):
    (line,) = vp.plot(X, Y, ax=ax)
    line.set_markersize(sz=3)
    line.set_markeredgewidth(ew=2)
    line.set_markeredgecolor(ec="r")
    line.set_markerfacecolor(fc="b")
    line.set_markevery(every=2)
    line.set_fillstyle(fs="left")
    found = line.get_ms(), line.get_mew(), line.get_mec(), line.get_mfc(), line.get_markevery()
    assert (*found, line.get_fillstyle()) == (3, 2, "r", "b", 2, "left")
