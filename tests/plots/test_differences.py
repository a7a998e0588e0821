"""Each row of the manual's table of differences, run through matplotlib and through varplot."""

import re
import warnings
from functools import partial
from types import SimpleNamespace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from support import ROOT, X, Y, legend_texts, svg_runs, tick_labels

import varplot as vp

MICROSECONDS = np.datetime64("2024-01-01T00:00:00.000000") + np.arange(X.size)
ERRORS = {
    "a line that repeats an x": [
        lambda on: on.plot([0, 1, 1, 0], [0, 0, 1, 1]),
        lambda on: on.plot([1, 1], [0, 2]),
        lambda on: on.plot(list("abab"), [0, 1, 2, 3]),
        lambda on: on.fill_between([0, 1, 1, 2], [0, 1, 2, 3]),
    ],
    "an infinite value": [
        lambda on: on.plot([0, np.inf, 1]),
        lambda on: on.plot([0, 1, np.inf], [0, 1, 2]),
        lambda on: on.plot(X, Y * 1e301),
        lambda on: on.fill_between(X, Y, -np.inf),
    ],
    "complex values": [lambda on: on.plot(X, Y + 1j)],
    "dates microseconds apart": [
        lambda on: on.plot(MICROSECONDS, Y),
        lambda on: on.plot(2**60 + np.arange(X.size), Y),
    ],
    '`drawstyle="steps"`': [
        lambda on: on.plot(X, Y, drawstyle="steps"),
        lambda on: on.fill_between(X, Y, step="pre"),
    ],
    "a name that is not in": [lambda on: on.plot("q", data={"a": X})],
    "no data arguments": [lambda on: on.plot()],
    "`interpolate` as a positional": [lambda on: on.fill_between(X, Y, 0, Y > 1, True)],
    "a 3-D Axes": [lambda on: on.plot(X, Y)],
    "`set_verts`": [lambda on: on.fill_between(X, Y).set_verts([[(0, 0), (1, 1), (1, 0)]])],
    "`set_data` with": [lambda on: on.plot(X, Y)[0].set_data([0, 1, 1], [0, 1, 2])],
}


def turns_back(line):
    return bool((np.diff(line.get_path().vertices[:, 0]) < 0).any())


def colours_of_a_line(on):
    on.plot(X, Y, gid="curve")
    return len({run.style["stroke"] for run in svg_runs(on.ax.figure)})


def legend_after_a_line(on):
    on.plot([0, 1, 0], label="a")
    return legend_texts(on.ax.legend())


def overshoots(on):
    on.plot([0, 1, 1.1, 10, 11], [0, 0, 1, 1, 1])
    return on.ax.dataLim.height > 1


def has_a_unit(on):
    on.plot(X.astype("m8[h]"), Y)
    return any("h" in label for label in tick_labels(on.ax))


def regions(on):
    return len(on.fill_between(range(5), [1, 2, 3, 2, 1], where=[1, 0, 1, 1, 1]).get_paths())


def is_broken(on):
    on.plot([2, 0, np.nan, 1, 3], [2, 0, 5, 3, 1], "k", gid="curve")
    return len(svg_runs(on.ax.figure)) > 1


# What is looked at, then matplotlib's result and ours.
RESULTS = {
    "unsorted x": (lambda on: turns_back(*on.plot([0, 2, 1, 3], [0, 2, 3, 1])), True, False),
    "a missing x": (is_broken, True, False),
    "a single line without a colour": (colours_of_a_line, 1, 3),
    "a single line without a marker": (lambda on: on.plot(X, Y)[0].get_marker(), "None", "o"),
    "the legend": (legend_after_a_line, ["a"], ["a", "quadratic", "data", "knots"]),
    "the columns of a DataFrame": (
        lambda on: on.plot(pd.DataFrame({"a": Y, "b": X}))[1].get_label(),
        "_child1",
        "b",
    ),
    "the result for a single line": (lambda on: type(on.plot(X, Y)), list, vp.DrawnCurve),
    "the limits": (overshoots, False, True),
    "`get_path`": (lambda on: len(on.plot(X, Y)[0].get_path()) > X.size, False, True),
    "durations": (has_a_unit, False, True),
    "a region of `where=`": (regions, 2, 1),
}


def through_matplotlib(call, projection=None):
    ax = plt.figure().add_subplot(projection=projection)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        result = call(SimpleNamespace(ax=ax, plot=ax.plot, fill_between=ax.fill_between))
        ax.figure.canvas.draw()
    return result


def through_varplot(call, projection=None):
    ax = plt.figure().add_subplot(projection=projection)
    plot, fill_between = partial(vp.plot, ax=ax), partial(vp.fill_between, ax=ax)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", vp.CurveWarning)
        return call(SimpleNamespace(ax=ax, plot=plot, fill_between=fill_between))


@pytest.mark.parametrize("case", ERRORS)
@pytest.mark.sweep
def test_only_varplot_raises(case):
    projection = "3d" if "3-D" in case else None
    for call in ERRORS[case]:
        through_matplotlib(call, projection)
        with pytest.raises((ValueError, TypeError, NotImplementedError)):
            through_varplot(call, projection)


@pytest.mark.parametrize("case", RESULTS)
@pytest.mark.sweep
def test_the_results_differ(case):
    call, theirs, ours = RESULTS[case]
    assert (through_matplotlib(call), through_varplot(call)) == (theirs, ours)


def test_the_table_has_just_these_rows():
    page = (ROOT / "docs/matplotlib.md").read_text(encoding="utf-8")
    table = page.partition("| case |")[2].partition("\n\n")[0]
    for row, case in zip(re.findall(r"\n\| (.*)", table), [*ERRORS, *RESULTS], strict=True):
        assert row.startswith(case)
