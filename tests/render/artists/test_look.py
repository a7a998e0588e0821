"""The default look: one data set shows its construction, and several are series."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from cycler import cycler
from matplotlib.colors import to_hex
from numpy.testing import assert_array_equal
from scipy.interpolate import (
    Akima1DInterpolator,
    CubicSpline,
    PchipInterpolator,
    make_interp_spline,
)
from support import X, Y, legend_texts, look, marker_counts, new_axes, pixels, svg_runs

import varplot as vp
from varplot.render.artists.line_contents import LineData
from varplot.render.artists.look import shows_as_series

DEGREE_COLORS = {"#ddaa33", "#004488", "#bb5566"}


def stroke_colors(ax, gid):
    return {run.style["stroke"] for run in svg_runs(ax.figure, gid)}


TABLE = np.column_stack([Y + n * np.cos(X / 3) for n in range(14)])


@pytest.mark.parametrize("count", [2, 3, 4])
def test_a_band_has_the_colour_that_its_line_shows(ax, count):
    bands = []
    for n in range(count):
        (line,) = vp.plot(X, Y + n, ax=ax, gid=f"c{n}")
        bands.append(ax.fill_between(X, Y + n - 0.1, Y + n + 0.1, color=line.get_color()))
    for n, band in enumerate(bands):
        assert stroke_colors(ax, f"c{n}") == {to_hex(band.get_facecolor()[0])}


@pytest.mark.parametrize("other", [{}, {"visible": False}, {"color": "r"}])
def test_any_other_data_set_makes_a_series_until_it_is_removed(ax, other):
    vp.plot(X, Y, ax=ax, gid="c", label="a")
    alone = pixels(ax.figure)
    second = vp.plot(X, Y[::-1], ax=ax, scalex=False, scaley=False, **other)
    assert stroke_colors(ax, "c") == {to_hex("C0")}
    assert (marker_counts(ax), ax.get_legend_handles_labels()[1]) == ([10, 0], ["a"])
    second.remove()
    assert_array_equal(pixels(ax.figure), alone)


def test_what_is_asked_for_wins(ax):
    vp.plot(X, Y, ax=ax, gid="degrees", by_degree=True, legend_keys=False)
    vp.plot(X, Y + 1, ax=ax, gid="knots", show_knots=True)
    vp.plot(X, Y + 2, ax=ax, legend_keys=True)
    assert stroke_colors(ax, "degrees") == DEGREE_COLORS
    assert marker_counts(ax, "degrees") == marker_counts(ax, "knots") == [10, 9]
    assert stroke_colors(ax, "knots") == {to_hex("C1")}
    assert legend_texts(ax.legend()) == ["data"]


def test_reconstructions_with_one_dash_take_their_own_colours(ax):
    for n, rule in enumerate(["midpoint", "shape", "through"]):
        vp.plot(X, Y, "o-", ax=ax, knots=rule, gid=f"c{n}")
    assert [stroke_colors(ax, f"c{n}") for n in range(3)] == [{to_hex(f"C{n}")} for n in range(3)]


@pytest.mark.parametrize(
    ("style", "other", "keeps_degrees"),
    [
        ("varplot.paper", lambda ax: ax.plot(X, Y), False),
        ("varplot.paper", lambda ax: ax.plot(X, Y, "--"), True),
        ("varplot.paper", lambda ax: ax.plot(X, Y, "o"), True),
        ("varplot.paper", lambda ax: ax.plot(X, Y, "k"), True),
        ("varplot.paper", lambda ax: ax.axhline(1, color="C0"), True),
        ("default", lambda ax: ax.plot(X, Y), True),
        ("default", lambda ax: ax.plot(X, Y, color="#bb5560"), False),
    ],
)
@pytest.mark.sweep
def test_a_line_that_looks_like_a_degree_ends_the_colouring(style, other, keeps_degrees):
    with plt.style.context(style):
        ax = plt.figure().add_subplot()
        other(ax)
        drawn = vp.plot(X, Y, ax=ax, gid="c")
        expected = DEGREE_COLORS if keeps_degrees else {to_hex(drawn.get_color())}
        assert stroke_colors(ax, "c") == expected


def test_curves_coloured_by_degree_differ_by_marker_and_dash(ax):
    lines = [vp.plot(X, Y, ax=ax, label=str(n), gid=str(n)).line for n in range(8)]
    dashes = [svg_runs(ax.figure, str(n))[0].style.get("stroke-dasharray") for n in range(8)]
    entries = ax.legend().legend_handles[:8]
    assert len(set(dashes)) == len({entry.get_marker() for entry in entries}) == 8
    assert list(map(look, entries)) == list(map(look, lines))
    assert look(lines[0]) == ("o", "-", to_hex("C0"), None)
    assert look(vp.plot(X, Y, ax=ax, marker="*", ls="-").line)[:2] == ("*", "-")


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_narrow_segments_have_the_lines_colour_until_zoomed(ax, scale):
    def colors():
        return {run.style["stroke"] for run in svg_runs(ax.figure)}

    x = np.linspace(10, 16, 600)
    drawn = vp.plot(x, np.sin(x).round(2), ax=ax, gid="curve", label="a")
    ax.set_xscale(scale)
    assert (colors(), legend_texts(ax.legend())) == ({to_hex("C0")}, ["a"])
    ax.set_xlim(11, 11.5)
    assert colors() == {"#ddaa33", "#004488"}
    drawn.remove()
    vp.plot(x, np.sin(x).round(2), ax=ax, gid="curve", by_degree=True)
    ax.set_xlim(10, 16)
    assert colors() >= {"#ddaa33", "#004488"}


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
@pytest.mark.sweep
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


@pytest.mark.parametrize("owner", ["axes", "figure"])
@pytest.mark.parametrize("ncols", [1, 4])
def test_a_legend_made_in_between_shows_the_new_look(owner, ncols):
    ax = new_axes()
    for n in range(5):
        vp.plot(X, TABLE[:, n], ax=ax, label=str(n))
        if n == 1:
            legend = (ax if owner == "axes" else ax.figure).legend(ncols=ncols)
    ax.figure.canvas.draw()
    assert legend_texts(legend) == ["0", "1"]
    looks = [(to_hex(h.get_color()), h.get_ls(), h.get_marker()) for h in legend.legend_handles]
    assert looks == [(to_hex("C0"), "-", "o"), (to_hex("C1"), "-", "o")]


@pytest.mark.parametrize("along", [None, "y", "path"])
@pytest.mark.parametrize(
    "placeholder", [([], []), ([0], [0]), (X, 0 * X), (X, 0 * X + 7), (X, np.nan * X)]
)
@pytest.mark.sweep
def test_placeholders_for_an_animation_are_series(along, placeholder):
    ours, expected = new_axes(), new_axes()
    order = -1 if along == "y" else 1
    lines = [vp.plot(*placeholder[::order], ax=ours, along=along, label=n) for n in "abc"]
    entries = ours.legend().legend_handles
    assert [(to_hex(h.get_color()), h.get_ls(), h.get_path_effects()) for h in entries] == [
        (to_hex(f"C{n}"), "-", []) for n in range(3)
    ]
    for n, line in enumerate(lines):
        line.set_data(*(X, TABLE[:, n])[::order])
        vp.plot(*(X, TABLE[:, n])[::order], ax=expected, along=along)
    for ax in (ours, expected):
        ax.set(xlim=(-3, 12), ylim=(-3, 12))
    ours.get_legend().remove()
    assert_array_equal(pixels(ours.figure), pixels(expected.figure))


@pytest.mark.parametrize("markers_first", [False, True])
@pytest.mark.parametrize("count", [1, 12])
@pytest.mark.parametrize("single_point", [False, True])
@pytest.mark.sweep
def test_markers_alone_are_no_second_data_set(ax, markers_first, count, single_point):
    def mark():
        for n in range(count):
            if single_point:
                vp.plot([4 + n], [1], marker="*", color="r", ax=ax)
            else:
                vp.plot([3, 4 + n], [3, 1], "r*", ax=ax)

    if markers_first:
        mark()
    vp.plot(X, Y, ax=ax, gid="c")
    if not markers_first:
        mark()
    assert stroke_colors(ax, "c") == DEGREE_COLORS
    assert marker_counts(ax) == [10, 9]
    assert legend_texts(ax.legend()) == ["linear", "quadratic", "cubic", "data", "knots"]


@pytest.mark.parametrize("unseen", [{"visible": False}, {"linewidth": 0}])
def test_a_curve_that_does_not_show_is_no_lookalike(ax, unseen):
    vp.plot(X, Y, "-", ax=ax, gid="c")
    other = vp.plot(X, Y, "-", ax=ax, knots="shape")
    assert stroke_colors(ax, "c") == {to_hex("C0")}
    other.set(**unseen)
    assert stroke_colors(ax, "c") == DEGREE_COLORS


@pytest.mark.parametrize("function", [vp.plot, vp.semilogx, vp.semilogy, vp.loglog])
@pytest.mark.parametrize("data", [(X, Y), (X, Y, "s--"), (PchipInterpolator(X, Y),)])
@pytest.mark.sweep
def test_without_its_construction_a_curve_looks_as_a_series_does(function, data):
    lone, series = new_axes(), new_axes()
    function(*data, ax=lone, label="a", show_construction=False)
    function(*data, ax=series, label="a")
    function(X, Y[::-1], ax=series, visible=False)
    for ax in (lone, series):
        ax.set(xlim=(0.5, 12), ylim=(0.3, 4))
        assert legend_texts(ax.legend()) == ["a"]
    assert_array_equal(pixels(lone.figure), pixels(series.figure))


@pytest.mark.parametrize(
    ("part", "colors", "knots", "keys"),
    [
        ({}, {to_hex("C0")}, 0, []),
        ({"show_knots": True}, {to_hex("C0")}, 9, []),
        ({"legend_keys": True}, {to_hex("C0")}, 0, ["data"]),
        ({"by_degree": True}, DEGREE_COLORS, 0, []),
        ({"degree_colors": ["r", "b", "k"]}, set(map(to_hex, "rbk")), 0, []),
    ],
)
def test_an_option_that_names_a_part_wins_over_the_switch(ax, part, colors, knots, keys):
    vp.plot(X, Y, ax=ax, gid="c", show_construction=False, **part)
    assert stroke_colors(ax, "c") == colors
    assert marker_counts(ax) == [10, knots]
    assert ax.get_legend_handles_labels()[1] == keys


def test_rules_without_their_construction_get_a_colour_each(ax):
    for n, rule in enumerate(["midpoint", "shape", "through"]):
        vp.plot(X, Y, ax=ax, knots=rule, gid=f"c{n}", show_construction=False)
    for n in range(3):
        (run,) = svg_runs(ax.figure, f"c{n}")
        assert (run.style["stroke"], "stroke-dasharray" in run.style) == (to_hex(f"C{n}"), False)


def test_the_switch_is_true_or_false(ax):
    with pytest.raises(ValueError, match="show_construction must be one of True, False, not 'no'"):
        vp.plot(X, Y, ax=ax, show_construction="no")
    assert not ax.lines


@pytest.mark.parametrize("make", [lambda: (X, Y), lambda: (CubicSpline(X, Y),)])
def test_a_curve_compares_itself_with_a_bounded_number_of_others(monkeypatch, make):
    def comparisons(count):
        ax = new_axes()
        curves = [vp.plot(*make(), ax=ax) for _ in range(count)]
        calls.clear()
        assert not any(drawn.line.look().degree_styles.colored for drawn in curves)
        return len(calls) / count

    calls, original = [], LineData.has_same_data
    monkeypatch.setattr(LineData, "has_same_data", lambda *two: calls.append(1) or original(*two))
    assert comparisons(60) == comparisons(20) > 0


@pytest.mark.parametrize("place", [0, 7, 8, 17, 18, 25])
def test_many_curves_agree_on_whether_they_are_series(ax, place):
    curves = [vp.plot(X, -Y if n == place else Y, ax=ax) for n in range(26)]
    assert {shows_as_series(drawn.line, ax) for drawn in curves} == {not 8 <= place < 18}
