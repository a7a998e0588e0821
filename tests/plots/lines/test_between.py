"""`between` draws a part of a curve."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import CubicSpline
from support import X, Y, click, deviation, marker_counts, svg_runs

import varplot as vp


@pytest.mark.parametrize("knots", ["midpoint", "through"])
@pytest.mark.parametrize("options", [{}, {"space": "loglog"}, {"nu": 1}, {"period": 12}])
@pytest.mark.sweep
def test_two_calls_meet_without_a_kink(ax, knots, options):
    style = {"ax": ax, "knots": knots, "color": "k", "gid": "curve", **options}
    curve = vp.plot(X, Y, between=(None, 4.2), **style).curve
    vp.plot(X, Y, between=(4.2, None), **style)
    first, second = svg_runs(ax.figure)
    assert_allclose(first.segments[-1][-1], second.segments[0][0], atol=1e-5)
    t = np.linspace(1, 13 if "period" in options else 11, 999)
    assert deviation(ax, lambda t: curve(t, options.get("nu", 0)), t) < 0.1


@pytest.mark.parametrize("ready", [False, True])
def test_markers_and_limits_follow_the_stretch(ax, ready):
    data = [vp.Curve(X, Y)] if ready else [X[::-1], Y[::-1]]
    drawn = vp.plot(*data, ax=ax, between=(2.2, 5), gid="c", picker=True)
    assert marker_counts(ax) == [3, 3]
    assert_allclose(ax.dataLim, [[2.2, 0.7], [5, 2]])
    drawn.data_markers.set_picker(True)
    assert (drawn.data_markers, [2 if ready else 7]) in click(ax, 3, 0.7)
    assert_array_equal(drawn.curve.x, X)
    drawn.set_data(X, 2 * Y)
    ax.relim()
    assert_allclose(ax.dataLim, [[2.2, 1.4], [5, 4]])


def test_dates_categories_profiles_and_splines(ax):
    days = np.datetime64("2024-01-01") + X.astype(int)
    cases = [
        ((days, Y), {"between": (days[2], None)}, 0, [19726, 19734]),
        ((list("abcd"), Y[:4]), {"between": ("c", "b")}, 0, [1, 2]),
        ((Y, X), {"between": (0, 3), "along": "y"}, 1, [1, 3]),
        ((CubicSpline(X, Y),), {"between": (2.5, 3.5)}, 0, [2.5, 3.5]),
        ((X, Y), {"between": (-5, 3), "space": "logx"}, 0, [1, 3]),
    ]
    for data, options, axis, limits in cases:
        other = ax.figure.add_subplot()
        vp.plot(*data, ax=other, **options)
        assert_allclose(other.dataLim.get_points()[:, axis], limits)


def test_several_periods_and_part_of_a_loop(ax):
    curve = vp.plot(X, Y, ax=ax, period=12, between=(-7, 30), gid="curve").curve
    assert deviation(ax, curve, np.linspace(-7, 30, 999)) < 0.1
    ax.clear()
    path = vp.PathCurve([0, 2, 4, 3, 1], [0, 0, 1, 2, 2], closed=True)
    drawn = vp.plot(path, ax=ax, between=(0, path.t[2]), gid="curve")
    assert deviation(ax, path, np.linspace(0, path.t[2], 999)) < 0.1
    assert drawn.data_markers.shown().size == 3


def test_outside_the_curve_is_empty_and_bad_ends_are_refused(ax):
    vp.plot(X, Y, ax=ax, between=(20, None), gid="curve")
    assert not svg_runs(ax.figure)
    for wrong in (3, (1, 2, 3), "ab", (np.nan, 2), ([1, 2], 3), (np.datetime64("2024"), None)):
        with pytest.raises(ValueError, match="between"):
            vp.plot(X, Y, ax=ax, between=wrong)
    assert len(ax.lines) == 1


def filled_range(ax):
    """The least and the greatest x and y of the saved fill, or None if it is empty."""
    runs = svg_runs(ax.figure, "fill")
    if not runs:
        return None
    points = np.vstack([run.points(0.5) for run in runs]) * ax.figure.dpi / 72
    data = ax.transData.inverted().transform(points)
    return np.array([data.min(axis=0), data.max(axis=0)]).T


@pytest.mark.parametrize(
    ("options", "between", "expected"),
    [
        ({}, (2.5, 6), (2.5, 6)),
        ({}, (None, 6), (1, 6)),
        ({}, (6, 99), (6, 11)),
        ({"space": "loglog"}, (2.5, 6), (2.5, 6)),
        ({"period": 12}, (-5, 30), (-5, 30)),
        ({"period": 12}, (15, 20), (15, 20)),
        ({"spline": True}, (2.5, 6), (2.5, 6)),
        ({"along": "y"}, (2.5, 6), (2.5, 6)),
    ],
)
@pytest.mark.parametrize("call", ["alone", "positions", "second", "above"])
@pytest.mark.sweep
def test_a_fill_follows_the_part_that_is_drawn(ax, options, between, expected, call):
    options = dict(options)
    swapped = "along" in options
    data = [CubicSpline(X, Y)] if options.pop("spline", None) else [X, Y][:: -1 if swapped else 1]
    drawn = vp.plot(*data, ax=ax, between=between, **options)
    floor = vp.Curve([-50, 50], [0, 0])
    arguments = {
        "alone": (drawn, 0),
        "positions": ([-50, 50], drawn, 0),
        "second": (floor, drawn),
        "above": (drawn, floor, "above"),
    }
    fill = vp.fill_betweenx if swapped else vp.fill_between
    fill(*arguments[call], ax=ax, gid="fill")
    ax.set(xlim=(-60, 60), ylim=(-60, 60))
    assert_allclose(filled_range(ax)[int(swapped)], expected, atol=1e-3)


def test_a_fill_of_a_part_on_dates(ax):
    days = np.datetime64("1970-01-01") + X.astype("timedelta64[D]")
    drawn = vp.plot(days, Y, ax=ax, between=("1970-01-03", "1970-01-06"))
    vp.fill_between(drawn, 0, ax=ax, gid="fill")
    assert_allclose(filled_range(ax)[0], (2, 5), atol=1e-3)


@pytest.mark.parametrize("options", [{}, {"period": 12}])
def test_a_curve_of_which_nothing_is_drawn_fills_nothing(ax, options):
    vp.fill_between(vp.plot(X, Y, ax=ax, between=(3, 3), **options), 0, ax=ax, gid="fill")
    assert filled_range(ax) is None


def test_a_filled_path_follows_the_part_that_is_drawn(ax):
    t = np.linspace(0, 2 * np.pi, 41)[:-1]
    options = {"along": "path", "knots": "through", "t": t, "between": (0, np.pi)}
    vp.fill(vp.plot(np.cos(t), np.sin(t), ax=ax, **options), ax=ax, gid="fill")
    assert_allclose(filled_range(ax), [(-1, 1), (0, 1)], atol=1e-2)
