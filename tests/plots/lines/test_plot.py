"""The arguments of `plot`, which are those of ``ax.plot``."""

import astropy.units
import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from astropy.visualization import quantity_support
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from numpy.testing import assert_allclose, assert_array_equal
from support import X, Y, legend_texts, look, pixels

import varplot as vp


def looks(lines):
    return [(to_hex(one.get_color()), one.get_ls(), one.get_ydata().tolist()) for one in lines]


def test_ways_to_give_the_data():
    assert vp.plot(Y).line.axes is plt.gca()
    assert_array_equal(vp.plot(Y).curve.x, np.arange(10))
    assert_array_equal(vp.plot(pd.Series(Y, X)).curve.x, X)
    named = vp.plot("t", "v", data=pd.DataFrame({"t": X, "v": Y}))
    assert (named.line.get_label(), named.curve.y.tolist()) == ("v", Y.tolist())
    curve = vp.Curve(X, Y, "quadratic")
    assert vp.plot(curve).curve is curve
    assert np.isnan(vp.plot([1, np.ma.masked, 2]).curve.y[1])
    assert vp.plot({1: 2, 3: 4}.keys(), {1: 2, 3: 4}.values()).curve(2) == 3
    with pytest.raises(ValueError, match="needs data="):
        vp.plot(Y, "height")
    assert vp.plot(1, 2).data_markers.get_xydata().tolist() == [[1, 2]]


@pytest.mark.parametrize("y", [[], [np.nan] * 4])
def test_nothing_to_draw(ax, y):
    blank = pixels(ax.figure)
    vp.plot(y, ax=ax, scalex=False, scaley=False)
    assert_array_equal(pixels(ax.figure), blank)
    assert ax.get_legend_handles_labels() == ([], [])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"knots": "best"}, "knots"),
        ({"tolerance": -1}, "tolerance"),
        ({"nu": 3}, "nu"),
        ({"color": "blurple"}, "color"),
        ({"ls": "wavy"}, "ls"),
        ({"mfc": "blurple"}, "markerfacecolor"),
        ({"marker": "blob"}, "marker"),
        ({"wiggle": 1}, "wiggle"),
        ({"drawstyle": "steps"}, "drawstyle"),
        ({"degree_colors": {2: "blurple"}}, "degree_colors"),
        ({"degree_colors": {"round": "r"}}, "degree_colors"),
        ({"degree_linestyles": ["-", "-", "wavy"]}, "degree_linestyles"),
        ({"show_data": "yes"}, "show_data"),
        ({"by_degree": "no"}, "by_degree"),
    ],
)
def test_bad_input_touches_nothing(ax, options, message):
    for target in (ax, None):
        with pytest.raises((ValueError, AttributeError), match=message):
            vp.plot(list("abc"), [0, 1, 0], ax=target, **{"by_degree": False, **options})
    assert not plt.get_fignums()
    assert (len(ax.lines), ax.containers, ax.xaxis.have_units()) == (0, [], False)
    assert ax.plot([0])[0].get_color() == mpl.rcParams["axes.prop_cycle"].by_key()["color"][0]


def test_derivatives_mark_the_nodal_estimates(ax):
    for nu, estimates in enumerate(vp.nodal_derivatives(X, Y), start=1):
        assert_array_equal(vp.plot(X, Y, ax=ax, nu=nu).data_markers.get_ydata(), estimates)
    assert legend_texts(ax.legend())[:4] == ["linear", "quadratic", "cubic", "nodal estimates"]


@pytest.mark.parametrize("fmt", ["g^:", "s--r", "o", "k.", "C2-.x", "1", "b+-"])
def test_a_format_string_means_what_it_does_to_ax_plot(ax, fmt):
    plain = ax.figure.add_subplot().plot(X, Y, fmt)[0]
    assert look(vp.plot(X, Y, fmt, ax=ax).line) == look(plain)
    assert look(vp.plot("v", fmt, ax=ax, data={"v": Y}).line)[:2] == look(plain)[:2]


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


def test_an_axes_that_overrides_plot():
    class Ours(Axes):
        def plot(self, *args, **kwargs):
            return vp.plot(*args, ax=self, by_degree=False, **kwargs)

    ax = plt.figure().add_subplot(axes_class=Ours)
    assert [to_hex(ax.plot(X, Y).get_color()) for _ in "ab"] == ["#1f77b4", "#ff7f0e"]
