"""`styles` and `lines`, in `compare` and `compare_convergence`."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.colors import to_hex
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import CubicSpline
from support import X, Y, legend_texts, new_axes, pixels, svg_runs

import varplot as vp

STYLES = {"cubic": {"ls": ":", "lw": 0.8, "c": "r"}, "pchip": "k--", "elsewhere": "g-."}
METHODS = ["shape", "pchip", "cubic"]
ROWS = ["residual", "first", "second"]


def look(line):
    return to_hex(line.get_color()), line.get_linestyle(), line.get_linewidth()


def dashes_of(result):
    """The dashes that each method has in the saved figure, in widths of its line."""
    for label in result.metrics:
        result.lines[label][0].set_gid(label)
    patterns = {}
    for label in result.metrics:
        lengths = svg_runs(result.figure, label)[0].style.get("stroke-dasharray", "")
        patterns[label] = [round(float(one) / 1.5, 2) for one in lengths.split(",") if one]
    return patterns


@pytest.mark.parametrize("layout", ["overlay", "panels"])
def test_a_style_reaches_every_axes_the_shading_and_the_legend(layout):
    options = {"rows": ROWS, "zoom": (3, 5), "shade_overshoot": True, "layout": layout}
    result = vp.compare(X, Y, METHODS, styles=STYLES, colors="b", **options)
    column = result.axes[:, -1]
    assert [line.axes for line in result.lines["cubic"]] == [*column, *column[0].child_axes]
    assert {look(line) for line in result.lines["cubic"]} == {("#ff0000", ":", 0.8)}
    assert {look(line) for line in result.lines["pchip"]} == {("#000000", "--", 1.5)}
    assert {look(line) for line in result.lines["shape"]} == {("#0000ff", "-", 1.5)}
    *methods, _, key = result.figure.legends[0].legend_handles
    assert [look(one) for one in methods] == [look(result.lines[name][0]) for name in METHODS]
    shades = [*column[0].collections, *column[0].child_axes[0].collections]
    assert {to_hex(shade.get_facecolor()[0]) for shade in shades} == {"#ff0000"}
    assert to_hex(key.get_facecolor()) == "#ff0000"


def test_a_convergence_study_takes_the_same_mapping(ax):
    styles = STYLES | {"truth": "r-", "linear": "s-"}
    methods = ["shape", "linear", "pchip", "cubic"]
    study = vp.compare_convergence(np.exp, (0, 1), methods, [9, 17], ax=ax, styles=styles)
    assert [line for (line,) in study.lines.values()] == list(ax.lines)
    assert [look(line) for line in ax.lines[2:]] == [("#000000", "--", 1.5), ("#ff0000", ":", 0.8)]
    assert [look(one) for one in ax.get_legend().legend_handles] == [*map(look, ax.lines)]
    assert [line.get_marker() for line in ax.lines] == ["o", "s", "^", "v"]
    assert ax.lines[1].get_markerfacecolor() != "none"
    other = vp.compare_convergence(np.exp, (0, 1), methods, [9, 17], styles={"cubic": "o-"})
    assert len({line.get_marker() for (line,) in other.lines.values()}) == 4


def test_the_truth_and_the_data_can_be_styled():
    styles = {"truth": {"color": "y", "lw": 5}, "data": {"marker": "s", "color": "r", "ms": 9}}
    result = vp.compare(X, Y, ["shape"], truth=(np.sin, np.cos), rows="first", styles=styles)
    assert [look(line) for line in result.lines["truth"]] == [("#bfbf00", "-", 5)] * 2
    _, truth, data = result.figure.legends[0].legend_handles
    assert look(truth) == ("#bfbf00", "-", 5)
    assert (data.get_marker(), data.get_markersize(), data.get_linestyle()) == ("s", 9, "None")
    image = pixels(result.figure)[::-1]
    columns, rows = result.axes[0, 0].transData.transform(np.c_[X, Y]).astype(int).T
    assert (image[rows, columns] == (255, 0, 0)).all()


@pytest.mark.parametrize(("label", "fmt"), [("data", "ro:"), ("linear", "ro:"), ("linear", "r^")])
def test_a_format_string_draws_what_it_does_in_plot(label, fmt):
    hidden = {"data": {"visible": False}, "linear": {"visible": False}}
    figures = []
    for is_ours in (True, False):
        ax = new_axes()
        if is_ours:
            vp.compare(X, Y, ["linear"], styles=hidden | {label: fmt}, ax=ax, legend=False)
        else:
            ax.plot(X, Y, fmt)
        figures.append(pixels(ax.figure))
    assert (abs(figures[0] - figures[1]) > 128).sum() < 0.02 * (figures[1][..., 1] < 128).sum()


def test_markers_stand_on_the_curve_at_the_x_of_the_data():
    dates = (X.astype(int) + 19000).astype("M8[D]")
    result = vp.compare(dates, Y, ["cubic"], rows="first")
    plt.setp(result.lines["cubic"], marker="s")
    (markers,) = result.lines["cubic"][1].get_children()
    assert_allclose(markers.get_xydata().T, [X + 19000, CubicSpline(X, Y)(X, 1)], atol=1e-9)
    assert markers.get_visible()


def test_unstyled_methods_avoid_what_styled_ones_have():
    methods = ["shape", "pchip", "akima", "cubic", "linear", "makima"]
    plain = vp.compare(X, Y, methods)
    first_color = plain.lines["shape"][0].get_color()
    styles = {"linear": {"ls": "--", "color": first_color}, "makima": {"dashes": (1, 1.5)}}
    result = vp.compare(X, Y, methods, styles=styles)
    assert len({to_hex(result.lines[name][0].get_color()) for name in methods}) == 6
    before, after = dashes_of(plain), dashes_of(result)
    assert (after["linear"], after["makima"]) == ([3.7, 1.6], [1, 1.5])
    assert [after[name] == before[name] for name in methods[:4]] == [True, False, False, True]
    assert len(set(map(tuple, after.values()))) == 6


def test_absent_labels_change_nothing():
    plain = vp.compare(X, Y, METHODS)
    styled = vp.compare(X, Y, METHODS, styles={"GP": "k-", "truth": "k--", "data": {}})
    assert_array_equal(pixels(plain.figure), pixels(styled.figure))


@pytest.mark.parametrize(
    ("styles", "message"),
    [
        ({"GP": "k"}, "none of the labels 'shape', 'pchip', 'cubic'"),
        (
            {"PCHIP": "k", "cubic": "r"},
            "'PCHIP' differs from the label 'pchip' only in letter case",
        ),
    ],
)
def test_labels_that_seem_mistyped_warn(styles, message):
    with pytest.warns(vp.CurveWarning, match=message) as caught:
        vp.compare(X, Y, METHODS, styles=styles)
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(vp.CurveWarning, match=message):
        vp.compare_convergence(np.exp, (0, 1), METHODS, [9, 17], styles=styles)
    vp.compare(X, Y, METHODS, styles=styles | {"pchip": "r"})


@pytest.mark.parametrize(
    "style",
    [
        {"colour": "r"},
        {"color": "no"},
        {"mfc": "no"},
        {"ls": "wavy"},
        {"lw": "thick"},
        {"lw": 1, "linewidth": 2},
        {"dashes": 3},
        {"dashes": (0, 0)},
        {"dashes": (1, -1)},
        {"marker": "?"},
        {"markevery": "all"},
        {"zorder": "top"},
        {"zorder": "3"},
        {"lw": -1},
        {"path_effects": 3},
        {"label": "other"},
        {"drawstyle": "steps"},
        "k-?",
        3,
    ],
    ids=str,
)
def test_a_bad_style_names_its_label_and_touches_nothing(ax, style):
    with pytest.raises((TypeError, ValueError), match=r"^styles\['cubic'\]"):
        vp.compare(X, Y, METHODS, ax=ax, styles={"cubic": style})
    with pytest.raises((TypeError, ValueError), match=r"^styles\['cubic'\]"):
        vp.compare_convergence(np.exp, (0, 1), METHODS, ax=ax, styles={"cubic": style})
    assert not ax.lines


def test_styles_must_be_a_mapping():
    with pytest.raises(TypeError, match="styles must map labels"):
        vp.compare(X, Y, styles=["k-", "k--"])
    assert not plt.get_fignums()


@pytest.mark.parametrize(
    ("legend", "layout"), [(True, "overlay"), (False, "overlay"), (False, "panels")]
)
def test_a_later_legend_shows_the_lines_as_they_then_are(legend, layout):
    result = vp.compare(X, Y, METHODS, legend=legend, layout=layout)
    result = pickle.loads(pickle.dumps(result))
    plt.setp(result.lines["pchip"], color="m", linestyle="-.", linewidth=3)
    plt.setp(result.lines["data"], marker="x")
    later = result.figure.legend()
    assert legend_texts(later) == [*METHODS, "data"]
    assert look(later.legend_handles[1]) == ("#bf00bf", "-.", 3)
    assert later.legend_handles[3].get_marker() == "x"


def test_setp_on_the_lines_leaves_no_trace_of_the_old_colour():
    result = vp.compare(X, Y, METHODS, rows=["holdout"], zoom=(3, 5), legend=False)
    for lines in result.lines.values():
        plt.setp(lines, color="k")
    assert not np.ptp(pixels(result.figure), axis=2).any()


def test_a_method_may_be_labelled_data_or_by_a_number():
    result = vp.compare(X, Y, {"data": "cubic", 1: "shape"}, styles={"data": "r", 1: "g"})
    assert [look(line)[0] for line in result.axes[0, 0].lines] == ["#ff0000", "#008000", "#222222"]
    assert result.lines["data"] == [result.axes[0, 0].lines[0]]
