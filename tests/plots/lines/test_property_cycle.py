"""Curves follow the property cycle as the lines of ``ax.plot`` do."""

import matplotlib as mpl
import numpy as np
import pytest
from cycler import cycler
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from support import X, Y, svg_runs

import varplot as vp

STEPS = st.one_of(
    st.tuples(
        st.sampled_from(["varplot", "matplotlib"]),
        st.sampled_from([Y, -Y, np.c_[Y, Y + 1]]),
        st.sampled_from([(), ("o-",), ("r",), ("s",), ("k--",)]),
    ),
    st.tuples(st.just("reset"), st.sampled_from([None, cycler(color="rgb", lw=[1, 2, 3])])),
    st.tuples(st.just("remove"), st.integers(0, 9)),
)


@given(st.lists(STEPS, max_size=10))
def test_any_sequence_of_calls_gets_the_colours_of_matplotlib(steps):
    ours, plain = Figure().subplots(2)
    for action, *arguments in steps:
        if action == "reset":
            ours.set_prop_cycle(*arguments)
            plain.set_prop_cycle(*arguments)
        elif action == "remove":
            for ax in (ours, plain):
                if ax.lines:
                    ax.lines[arguments[0] % len(ax.lines)].remove()
        else:
            y, fmt = arguments
            plain.plot(X, y, *fmt)
            if action == "varplot":
                vp.plot(X, y, *fmt, ax=ours)
            else:
                ours.plot(X, y, *fmt)
        found, expected = ([to_hex(line.get_color()) for line in ax.lines] for ax in (ours, plain))
        assert found == expected


def test_every_curve_takes_an_entry_of_the_cycle(ax):
    ax.set_prop_cycle(cycler(color=["k", "r", "g", "b"], linestyle=["-", "-", (0, (7, 1)), ":"]))
    assert vp.plot(X, Y, ax=ax).get_color() == "k"
    assert ax.plot(X, Y)[0].get_color() == "r"
    assert vp.plot(X, Y, ax=ax, by_degree=False, gid="curve", lw=1).line.get_color() == "g"
    assert svg_runs(ax.figure)[0].style["stroke-dasharray"] == "7,1"
    assert ax.plot(X, Y)[0].get_color() == "b"


@pytest.mark.parametrize("options", [{}, {"by_degree": False}, {"color": "k"}])
def test_the_cycles_markers_and_alpha_are_followed(ax, options):
    ax.set_prop_cycle(cycler(color="k") * cycler(marker="s^", alpha=[0.5, 0.8], ms=[3, 9]))
    lines = [vp.plot(X, Y, ax=ax, **options).line for _ in range(2)]
    found = [(line.get_marker(), line.get_alpha(), line.get_ms()) for line in lines]
    assert found == [("s", 0.5, 3), ("^", 0.8, 9)]


STYLE = [f"#{n:02x}0000" for n in range(7)]
CYCLES = {
    "the style's": None,
    "short": cycler(color="rgb"),
    "repeated entries": cycler(color="rrgrrgrb"),
    "two groups": cycler(color=["b"] * 120 + ["r"] * 5),
    "the last differs": cycler(color=["r", "g"] * 55 + ["k"]),
    "begins as the style's": cycler(color=STYLE * 9 + ["k"]),
    "long": cycler(color=[(n / 200, 0, 0) for n in range(110)]),
    "with widths": cycler(color=STYLE * 16, linewidth=[2] * 105 + [3] * 7),
}


@pytest.mark.parametrize("name", CYCLES)
@pytest.mark.parametrize(("before", "count"), [(0, 114), (3, 131)])
@pytest.mark.parametrize("style", [STYLE, ["r", "r", "g", "r"]])
@pytest.mark.sweep
def test_many_columns_get_the_colours_of_matplotlib(name, before, count, style):
    found = []
    with mpl.rc_context({"axes.prop_cycle": cycler(color=style)}):
        for ax, plot in zip(Figure().subplots(2), (vp.plot, None), strict=True):
            ax.set_prop_cycle(CYCLES[name])
            ax.plot(np.empty((0, before)))
            table = np.arange(2.0 * count).reshape(2, count)
            ax.plot(table) if plot is None else plot(table, ax=ax)
            ax.plot(np.empty((0, 8)))
            found.append([(to_hex(line.get_color()), line.get_lw()) for line in ax.lines])
    assert found[0] == found[1]
