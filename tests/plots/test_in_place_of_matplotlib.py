"""Calls written for ``ax.plot`` and its kin, given to our functions."""

import astropy.units
import matplotlib.pyplot as plt
import numpy as np
import pytest
from astropy.visualization import quantity_support
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.markers import MarkerStyle
from numpy.testing import assert_allclose, assert_array_equal
from support import X, Y, legend_texts, pixels, svg_runs

import varplot as vp


def looks(lines):
    return [(to_hex(one.get_color()), one.get_ls(), one.get_ydata().tolist()) for one in lines]


@pytest.mark.parametrize(
    "args",
    [
        (X, Y, X, -Y),
        (X, Y, "r--", X, -Y),
        (Y, "g:", X, -Y, "k"),
        (X, Y, -Y),
        (X, np.c_[Y, X], Y, "k"),
    ],
)
def test_several_groups(args):
    ours, plain = plt.subplots(2)[1]
    assert looks(vp.plot(*args, ax=ours)) == looks(plain.plot(*args))


def test_a_bad_later_group_draws_nothing(ax):
    with pytest.raises(ValueError, match="same length"):
        vp.plot(X, Y, X, Y[1:], ax=ax)
    assert not ax.lines


def test_units_and_scaling(ax):
    unit = astropy.units
    with quantity_support():
        first = vp.plot(X * unit.m, Y * unit.s, ax=ax)
        vp.plot(X * unit.km, Y * unit.min, ax=ax, xunits=unit.cm, yunits=unit.ms)
        assert_allclose(first.get_xydata(), np.c_[100 * X, 1000 * Y])
        assert_allclose(ax.lines[1].get_xydata(), np.c_[1e5 * X, 6e4 * Y])
    other = ax.figure.add_subplot()
    vp.plot(X, Y, ax=other, scalex=False)
    assert other.get_xlim() == (0, 1)
    assert other.get_ylim()[1] > 3


def test_options_of_log_scales(ax):
    vp.loglog(X, Y, ax=ax, base=2, subs=[1.5], nonpositive="mask", basey=4)
    assert (ax.xaxis.get_transform().base, ax.yaxis.get_transform().base) == (2, 4)
    assert 6 in ax.xaxis.get_minorticklocs()
    with pytest.raises(ValueError, match="base"):
        vp.semilogy(X, Y, ax=ax, base=1)
    assert len(ax.lines) == 1


@pytest.mark.parametrize("marker", ["o", MarkerStyle("^", "left").rotated(deg=30)])
def test_markers_alone_equal_those_of_a_plain_line(ax, marker):
    style = {"ls": "", "marker": marker, "fillstyle": "top", "ms": 15, "label": "a"}
    ax.plot(X // 3, Y, **style)
    ax.legend(loc="upper left")
    expected = pixels(ax.figure)
    ax.clear()
    drawn = vp.plot(X // 3, Y, ax=ax, **style)
    ax.legend(loc="upper left")
    assert_array_equal(pixels(ax.figure), expected)
    drawn.set_ydata(-Y)
    assert drawn.curve is None
    assert_array_equal(drawn.data_markers.get_ydata(), -Y)


def test_handles_join_lists_and_have_the_lines_methods(ax):
    plain, ours = ax.plot(X, Y, label="a"), vp.plot(X, -Y, ax=ax.twinx(), label="b")
    assert plain + ours == [*plain, ours.line] == (ours + plain)[::-1]
    assert legend_texts(ax.legend(handles=plain + ours)) == ["a", "b"]
    same = plain
    plain += ours
    assert same[1] is ours.line
    for line in vp.plot(X, np.c_[Y, X], ax=ax):
        line.set_linewidth(4)
    assert [line.get_linewidth() for line in ax.lines] == [1.5, 4, 4]
    with pytest.raises(AttributeError, match="DrawnCurve"):
        ours.nonsense()


def test_an_arrow_stops_at_the_curve(ax):
    (line,) = vp.plot(X, Y, ax=ax)
    end = (4, float(vp.Curve(X, Y)(4)))
    props = {"arrowstyle": "-", "patchB": line, "shrinkB": 0, "gid": "curve"}
    ax.annotate("a", end, (4, 2.9), arrowprops=props)
    tip = svg_runs(ax.figure)[0].segments[-1][-1]
    assert 4 < np.hypot(*(tip - ax.transData.transform(end) * 0.72)) < 8  # The pick radius is 5.


def test_an_axes_that_overrides_plot():
    class Ours(Axes):
        def plot(self, *args, **kwargs):
            return vp.plot(*args, ax=self, by_degree=False, **kwargs)

    ax = plt.figure().add_subplot(axes_class=Ours)
    assert [to_hex(ax.plot(X, Y).get_color()) for _ in "ab"] == ["#1f77b4", "#ff7f0e"]


def test_a_look_for_each_layer(ax):
    style = {"ec": ["r", "b"], "lw": [1, 3], "ls": ["-", ":"], "facecolor": (0, 1, 0)}
    layers = vp.stackplot(X, Y, Y, Y, ax=ax, where=X != 5, **style)
    assert [to_hex(one.get_edgecolor()[0]) for one in layers] == ["#ff0000", "#0000ff", "#ff0000"]
    assert [one.get_linewidth()[0] for one in layers] == [1, 3, 1]
    assert [one.get_linestyle()[0][1] is None for one in layers] == [True, False, True]
    assert {to_hex(one.get_facecolor()[0]) for one in layers} == {"#00ff00"}
    assert [len(one.get_paths()) for one in layers] == [2] * 3


@pytest.mark.parametrize("baseline", ["sym", "wiggle", "weighted_wiggle"])
@pytest.mark.parametrize("closing", [False, True])
def test_a_periodic_stream_has_no_step_at_its_seam(ax, baseline, closing):
    angle = np.linspace(0, 2 * np.pi, 25)[: None if closing else -1]
    layers = 2 + np.sin(angle + np.c_[[0, 2, 4]])
    bottom = vp.stackplot(angle, layers, ax=ax, baseline=baseline, period=2 * np.pi)[0].edges[0]
    values = bottom.geometry.v(np.linspace(0, 2 * np.pi, 25))
    assert values[0] == pytest.approx(values[-1])
    assert np.abs(np.diff(values)).max() < 0.3


def test_a_colour_for_each_region(ax):
    band = vp.fill_between(X, Y, where=(X != 4) & (X != 9), ax=ax, fc=["r", "g", "b"], gid="curve")
    ax.set_xlim(6, 12)
    assert [run.style["fill"] for run in svg_runs(ax.figure)] == ["#008000", "#0000ff"]
    for method in (band.set_verts, band.set_paths):
        with pytest.raises(TypeError, match="set_data"):
            method([[(0, 0), (1, 1), (1, 0)]])


@pytest.mark.parametrize(
    "name", ["plot", "loglog", "semilogx", "fill_between", "fill_betweenx", "stackplot"]
)
def test_an_unknown_keyword_names_the_function(ax, name):
    with pytest.raises(AttributeError, match=rf"^{name}\(\) got an unexpected .* 'colour'"):
        getattr(vp, name)(X, Y, ax=ax, colour="r")
    with pytest.raises(TypeError, match=r"^plot_derivatives\(\)"):
        vp.plot_derivatives(vp.Curve(X, Y), colour="r")
