import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.backends.backend_pgf import FigureCanvasPgf
from scipy.interpolate import CubicSpline
from support import X, Y, deviation, legend_texts, saved, svg_runs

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


@pytest.mark.parametrize("style", ["default", "varplot.paper"])
@pytest.mark.parametrize(
    ("layout", "count"), [("overlay", 8), ("panels", 2), ("panels", 5), ("panels", 8)]
)
@pytest.mark.sweep
def test_the_legend_fits_and_covers_nothing(style, layout, count):
    with plt.style.context(style):
        result = vp.compare(X, Y, NAMES[:count], layout=layout, rows="residual")
        result.figure.canvas.draw()
    assert result.axes.shape == (2, count if layout == "panels" else 1)
    box = result.figure.legends[0].get_window_extent()
    assert 0 <= box.x0 < box.x1 <= result.figure.bbox.x1
    assert not any(box.overlaps(ax.get_tightbbox()) for ax in result.axes.flat)


@pytest.mark.parametrize("y", [Y, np.sin(2 * X), X])
def test_the_inset_covers_no_curve(y):
    result = vp.compare(X, y, zoom=(3, 5))
    result.figure.canvas.draw()
    ax = result.axes[0, 0]
    (inset,) = ax.child_axes
    assert inset.get_xlim() == (3, 5)
    for line in ax.lines:
        assert not inset.bbox.count_contains(ax.transData.transform(line.get_path().vertices))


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


def test_the_legend_shows_the_marker_of_many_data():
    result = vp.compare(np.arange(52), np.arange(52) % 2, ["shape"])
    assert result.figure.legends[0].legend_handles[-1].get_marker() == "o"


def runge(t):
    return 1 / (1 + 25 * t**2)


def test_a_plain_function_has_no_derivative_row_and_keeps_the_colours():
    result = vp.compare(X, Y, {"f": np.sin, "cubic": "cubic"}, rows="second")
    top, row = result.axes[:, 0]
    assert not len(line_of(row, "f").get_path())
    assert line_of(row, "cubic").get_color() == line_of(top, "cubic").get_color()


@pytest.mark.parametrize("at", [0.0, 3.7, 10.0])
@pytest.mark.parametrize("count", [6, 300])
def test_an_automatic_inset_shows_where_the_methods_differ(at, count):
    x = np.linspace(0, 10, count)
    methods = {"flat": np.zeros_like, "bump": lambda t: np.exp(-100 * (t - at) ** 2)}
    (inset,) = vp.compare(x, 0 * x, methods, zoom="auto").axes[0, 0].child_axes
    left, right = inset.get_xlim()
    assert 0 <= left <= at <= right <= 10
    assert right - left == pytest.approx(min(10 / 7, 120 / count), rel=0.01)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("function", [runge, lambda t: np.cos(7 * t) ** 2])
def test_an_inset_does_not_stretch_the_axis_beyond_zero(function, sign):
    x = np.linspace(-1, 1, 15)
    ax = vp.compare(x, sign * function(x), zoom=(-0.2, 0.2)).axes[0, 0]
    low, high = sorted(sign * np.array(ax.get_ylim()))
    assert low > -0.2
    assert high < 1.1 or function is not runge


def test_the_residual_from_a_reference():
    methods = {"$a_": "cubic", "chords": "linear"}
    result = vp.compare(X, Y, methods, truth=np.sin, rows="residual", reference="$a_")
    result.figure.canvas.draw()
    result.figure.set_layout_engine("none")
    row = result.axes[1, 0]
    line_of(row, "chords").set_gid("curve")
    assert deviation(row, lambda t: np.interp(t, X, Y) - CubicSpline(X, Y)(t), T) < 0.1
    assert row.get_ylabel() == "residual from\n$a_"


def test_a_metric_in_the_legend_or_the_titles():
    data = [0, 1, 2], [0, 1, 0], {"a": "shape", "b": np.zeros_like}
    (legend,) = vp.compare(*data, legend_metric="rms_miss").figure.legends
    assert legend.get_title().get_text() == "RMS miss"
    assert legend_texts(legend) == ["a: 0.289", "b: 0.577", "data"]
    panels = vp.compare(*data, legend_metric="inflections", layout="panels").axes[0]
    assert [ax.get_title() for ax in panels] == ["a\ninflections: 0", "b\ninflections: n/a"]
    figure = vp.compare(*data, legend_metric="monotone", legend=False).figure
    assert legend_texts(figure.legend()) == ["a, monotone: yes", "b, monotone: yes", "data"]


@pytest.mark.parametrize("layout", [None, "tight", "constrained"])
@pytest.mark.parametrize("title_first", [False, True])
@pytest.mark.parametrize("loc", ["center", "left"])
def test_the_legend_stands_clear_of_a_title(layout, title_first, loc):
    figure, ax = plt.subplots(layout=layout)
    if title_first:
        title = ax.set_title("Case 1", loc=loc)
    vp.compare(X, Y, ax=ax)
    if not title_first:
        title = ax.set_title("Case 1", loc=loc)
    figure.canvas.draw()
    boxes = [text.get_window_extent() for text in ax.get_legend().get_texts()]
    assert title.get_window_extent().y1 < min(box.y0 for box in boxes)
    assert max(box.y1 for box in boxes) < figure.bbox.y1


def test_the_legend_above_can_be_moved_and_removed(ax):
    vp.compare(X, Y, ax=ax)
    legend = ax.get_legend()
    legend.set_bbox_to_anchor((0.5, 0))
    assert legend.get_window_extent().y0 == pytest.approx(ax.bbox.y0, abs=9)
    legend.remove()
    assert ax.get_legend() is None
