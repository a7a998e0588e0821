"""The figure of `compare`: its methods, rows, colours and Axes."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.backends.backend_pgf import FigureCanvasPgf
from matplotlib.colors import to_hex
from scipy.interpolate import CubicSpline
from support import X, Y, deviation, legend_texts, pixels, saved, svg_runs

import varplot as vp

NAMES = ["midpoint", "shape", "quadratic", "linear", "pchip", "akima", "makima", "cubic"]
T = np.linspace(1, 11, 501)


def line_of(ax, label):
    return next(line for line in ax.lines if line.get_label() == label)


def test_default_methods_and_one_set_of_data():
    result = vp.compare(X, Y)
    (legend,) = result.figure.legends
    assert legend_texts(legend) == ["midpoint", "pchip", "akima", "cubic", "data"]
    assert len(result.axes[0, 0].lines) == 5


def test_limits_hold_the_data_that_a_curve_misses():
    assert vp.compare([0, 1, 2], [0, 1, 0], ["shape"]).axes[0, 0].get_ylim()[1] > 1


def test_eight_methods_differ_in_colour_and_in_dash():
    result = vp.compare(X, Y, NAMES)
    for name in NAMES:
        line_of(result.axes[0, 0], name).set_gid("curve")
    styles = [run.style for run in svg_runs(result.figure)]
    assert (
        len({s["stroke"] for s in styles}) == len({s.get("stroke-dasharray") for s in styles}) == 8
    )


@pytest.mark.parametrize("truth", [None, np.sin])
@pytest.mark.sweep
def test_rows_show_what_they_say(truth):
    y = np.sin(X)
    spline = CubicSpline(X, y)
    result = vp.compare(X, y, ["cubic"], truth=truth, rows=["residual", "first", "second"])
    result.figure.canvas.draw()
    result.figure.set_layout_engine("none")
    expected = [spline, lambda t: spline(t) - (truth(t) if truth else np.interp(t, X, y))]
    expected += [spline.derivative(1), spline.derivative(2)]
    for ax, function in zip(result.axes[:, 0], expected, strict=True):
        line_of(ax, "cubic").set_gid("curve")
        assert deviation(ax, function, T) < 0.1
        line_of(ax, "cubic").set_gid(None)


def test_shading_has_the_area_of_the_overshoot():
    x, y = vp.datasets.rpn14()
    result = vp.compare(x, y, ["pchip", "cubic"], shade_overshoot=True)
    ax, area = result.axes[0, 0], 0
    result.figure.canvas.draw()
    result.figure.set_layout_engine("none")
    for shade in ax.collections:
        shade.set_gid("curve")
    for run in svg_runs(result.figure):
        u, v = ax.transData.inverted().transform(run.points() * ax.figure.dpi / 72).T
        area += abs(u @ np.roll(v, 1) - v @ np.roll(u, 1)) / 2
    values = CubicSpline(x, y)(np.linspace(x[0], x[-1], 200_001))
    assert area == pytest.approx(
        np.abs(values - values.clip(0, y.max())).mean() * np.ptp(x), rel=1e-3
    )


def test_draws_into_axes_figure_and_subfigure(ax):
    assert vp.compare(X, Y, ax=ax).axes[0, 0] is ax
    assert ax.get_legend() is not None
    figure = plt.figure(figsize=(9, 4))
    left, right = figure.subfigures(1, 2)
    left.subplots()
    result = vp.compare(X, Y, ax=right, layout="panels")
    figure.canvas.draw()
    assert result.figure is figure
    assert len(right.axes) == 4
    box = right.legends[0].get_window_extent()
    assert not any(box.overlaps(ax.get_tightbbox()) for ax in right.axes)


def test_dates_reach_every_axes():
    dates = (X.astype(int) + 19000).astype("M8[D]")
    result = vp.compare(dates, Y, ["shape", "cubic"], rows="first", zoom=dates[[2, 5]])
    for ax in (*result.axes.flat, *result.axes[0, 0].child_axes):
        assert "Date" in type(ax.xaxis.get_major_formatter()).__name__


def test_labels_are_escaped_only_while_tex_sets_them():
    figure = vp.compare(X, Y, {"50% & more_x": "shape"}).figure
    canvas, text = figure.canvas, figure.legends[0].get_texts()[0]
    FigureCanvasPgf(figure)
    text.set_text(text.get_text())
    assert text.get_text() == r"50\% \& more\_x"
    figure.set_canvas(canvas)
    assert text.get_text() == "50% & more_x"


def test_labels_stay_text_in_the_figure():
    labels = ["_first", r"$\oops$ 5%"]
    figure = vp.compare(X, Y, dict.fromkeys(labels, "shape"), layout="panels").figure
    with plt.rc_context({"svg.fonttype": "none"}):
        svg = saved(pickle.loads(pickle.dumps(figure)), "svg").decode()
    assert all(svg.count(f">{label}</text>") == 2 for label in labels)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"methods": ["spline"]}, "unknown method 'spline'.*'makima'"),
        ({"methods": []}, "methods is empty"),
        ({"methods": ["cubic", "cubic"]}, "more than once"),
        ({"methods": [CubicSpline]}, "mapping"),
        ({"methods": {"mine": [1, 2]}}, r"methods\['mine'\]: knots"),
        ({"methods": {"mine": lambda x, y: 3}}, "factory must return"),
        ({"layout": "grid"}, "layout"),
        ({"rows": ["third"]}, "rows"),
        ({"rows": ["first"]}, "needs 2"),
        ({"zoom": (20, 30)}, "zoom"),
        ({"zoom": "best"}, '"auto"'),
        ({"reference": "spline"}, "reference.*'cubic'"),
        ({"reference": "cubic"}, 'rows="residual"'),
        ({"legend_metric": "rms"}, "legend_metric.*'rms_miss'"),
        ({"legend_metric": "rms_error"}, "pass truth="),
        ({"legend_metric": "holdout_max"}, "holdout=True"),
        ({"truth": lambda x: x[:3]}, "truth"),
    ],
)
def test_bad_input_touches_nothing(ax, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        vp.compare(X, Y, ax=ax, **options)
    assert not ax.lines


def test_a_noisy_function_has_no_derivative_row_and_keeps_the_colours():
    methods = {"f": lambda t: np.sin(np.float32(t)), "cubic": "cubic"}
    with pytest.warns(vp.CurveWarning, match="leaves out 'f'"):
        result = vp.compare(X, Y, methods, rows="second")
    top, row = result.axes[:, 0]
    assert not len(line_of(row, "f").get_path())
    assert line_of(row, "cubic").get_color() == line_of(top, "cubic").get_color()


def test_the_residual_from_a_reference():
    methods = {"$a_": "cubic", "chords": "linear"}
    result = vp.compare(X, Y, methods, truth=np.sin, rows="residual", reference="$a_")
    result.figure.canvas.draw()
    result.figure.set_layout_engine("none")
    row = result.axes[1, 0]
    line_of(row, "chords").set_gid("curve")
    assert deviation(row, lambda t: np.interp(t, X, Y) - CubicSpline(X, Y)(t), T) < 0.1
    assert row.get_ylabel() == "residual from\n$a_"


@pytest.mark.parametrize("layout", ["overlay", "panels"])
def test_black_and_white_with_mathematics(layout):
    methods = {"$C^2$ spline": "cubic", "ours": "midpoint"}
    options = {"shade_overshoot": True, "rows": ["holdout"], "zoom": (10, 13), "layout": layout}
    result = vp.compare(*vp.datasets.rpn14(), methods, colors="k", escape=False, **options)
    assert not np.ptp(pixels(result.figure), axis=2).any()
    assert result.figure.legends[0].get_texts()[0].get_parse_math()
    study = vp.compare_convergence(np.exp, (0, 1), methods, ax=plt.figure().gca(), colors="k")
    assert not np.ptp(pixels(study.ax.figure), axis=2).any()
    assert not study.ax.get_legend().get_texts()[0].get_parse_math()


def test_a_list_of_colours_reaches_the_shading_and_the_legend(ax):
    vp.compare(X, Y, ["shape", "cubic"], colors=["r", "b"], shade_overshoot=True, ax=ax)
    first, second, _, key = ax.get_legend().legend_handles
    assert [to_hex(handle.get_color()) for handle in (first, second)] == ["#ff0000", "#0000ff"]
    assert to_hex(ax.collections[0].get_facecolor()[0]) == to_hex(key.get_facecolor()) == "#0000ff"


@pytest.mark.parametrize(
    "options", [{"colors": "no"}, {"colors": []}, {"escape": 3}, {"escape": False}]
)
def test_bad_options_leave_the_axes_alone(ax, options):
    with pytest.raises(ValueError, match=r"colors|escape|cannot be typeset"):
        vp.compare(X, Y, {r"$\nosuch$": "shape"}, ax=ax, **options)
    assert not ax.lines


@pytest.mark.parametrize("reference", [0, 1, "1"])
def test_the_reference_may_be_a_label_that_is_a_number(reference):
    result = vp.compare(X, Y, {0: "cubic", 1: "linear"}, rows="residual", reference=reference)
    assert result.axes[1, 0].get_ylabel() == f"residual from\n{reference}"
    assert not result.lines[str(reference)][1].get_path().vertices[:, 1].any()
