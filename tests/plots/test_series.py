import numpy as np
import pandas as pd
import pytest
from cycler import cycler
from matplotlib.colors import to_hex
from numpy.testing import assert_array_equal
from support import X, Y, legend_texts, marker_counts, pixels, svg_runs

import varplot as vp

TABLE = np.c_[Y, -Y, Y * np.nan]


def look(line):
    return line.get_marker(), line.get_linestyle(), to_hex(line.get_color()), line.get_alpha()


def test_curves_coloured_by_degree_differ_by_marker_and_dash(ax):
    lines = [vp.plot(X, Y, ax=ax, label=str(n), gid=str(n)).line for n in range(8)]
    dashes = [svg_runs(ax.figure, str(n))[0].style.get("stroke-dasharray") for n in range(8)]
    entries = ax.legend().legend_handles[:8]
    assert len(set(dashes)) == len({entry.get_marker() for entry in entries}) == 8
    assert list(map(look, entries)) == list(map(look, lines))
    assert look(lines[0]) == ("o", "-", to_hex("C0"), None)
    assert look(vp.plot(X, Y, ax=ax, marker="*", ls="-").line)[:2] == ("*", "-")


def test_an_entry_shows_a_marker_only_if_the_curve_does(ax):
    vp.plot(X, Y, ax=ax, marker="s", mfc="r", label="a")
    vp.plot(X, Y, ax=ax, show_data=False, label="b")
    vp.plot(np.linspace(1, 11, 999), np.ones(999), ax=ax, label="c")
    entries = ax.legend().legend_handles[:3]
    assert [entry.get_marker() for entry in entries] == ["s", "none", "none"]
    assert entries[0].get_markerfacecolor() == "r"


@pytest.mark.parametrize("options", [{}, {"by_degree": False}, {"color": "k"}])
def test_the_cycles_markers_and_alpha_are_followed(ax, options):
    ax.set_prop_cycle(cycler(color="k") * cycler(marker="s^", alpha=[0.5, 0.8], ms=[3, 9]))
    lines = [vp.plot(X, Y, ax=ax, **options).line for _ in range(2)]
    found = [(line.get_marker(), line.get_alpha(), line.get_ms()) for line in lines]
    assert found == [("s", 0.5, 3), ("^", 0.8, 9)]


def test_a_table_gives_a_curve_for_each_column(ax):
    handles = vp.plot(pd.DataFrame(TABLE, X, list("abc")), ax=ax, gid="c")
    assert type(handles) is list
    assert_array_equal([drawn.curve.y for drawn in handles], TABLE.T)
    assert [to_hex(drawn.line.get_color()) for drawn in handles] == [
        to_hex(f"C{n}") for n in range(3)
    ]
    assert legend_texts(ax.legend()) == ["a", "b", "c"]
    assert marker_counts(ax) == [10, 0]
    ax.clear()
    vp.plot(X, TABLE.tolist(), ax=ax, label=list("pqr"), show_knots=True, legend_keys=True)
    assert legend_texts(ax.legend()) == ["p", "q", "r", "data", "knots"]
    assert vp.plot(X, TABLE[:, :1], ax=ax).curve.y.tolist() == Y.tolist()
    assert vp.plot(X, TABLE[:, :0], ax=ax) == []
    assert [d.curve.y[0] for d in vp.plot(TABLE[:, :2], X, ax=ax, along="y")] == [0.5, -0.5]


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((X, TABLE), {"label": ["a"]}, "label has 1 entries"),
        ((X, TABLE.T), {}, "same length"),
        ((TABLE[:, :2], TABLE), {}, "x has 2 columns"),
        ((X, np.c_[Y, Y * np.inf]), {}, r"y\[:, 1\]\[0\] = inf"),
        ((pd.DataFrame({"a": [1, 2], "b": ["p", "q"]}),), {}, r"y\['b'\] holds labels"),
        ((X, Y, "rg"), {}, "color twice"),
        ((X, Y, "?"), {}, "not a format string"),
    ],
)
def test_bad_input_touches_nothing(ax, arguments, options, message):
    with pytest.raises(ValueError, match=message):
        vp.plot(*arguments, ax=ax, **options)
    assert (len(ax.lines), ax.yaxis.have_units()) == (0, False)


@pytest.mark.parametrize("fmt", ["g^:", "s--r", "o", "k.", "C2-.x", "1", "b+-"])
def test_a_format_string_means_what_it_does_to_ax_plot(ax, fmt):
    plain = ax.figure.add_subplot().plot(X, Y, fmt)[0]
    assert look(vp.plot(X, Y, fmt, ax=ax).line) == look(plain)
    assert look(vp.plot("v", fmt, ax=ax, data={"v": Y}).line)[:2] == look(plain)[:2]


def test_markers_alone_are_those_of_ax_plot(ax):
    vp.plot(Y, "o", ax=ax, label="a")
    ax.legend()
    ours = pixels(ax.figure)
    ax.clear()
    ax.plot(Y, "o", label="a")
    ax.legend()
    assert_array_equal(ours, pixels(ax.figure))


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
