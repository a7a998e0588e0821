"""Corners, jumps and given slopes, against curves that are built run by run, and against SciPy."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import CubicHermiteSpline, CubicSpline
from support import X, Y, dense, deviation, grids, in_data, ink_distance, pixels, svg_runs

import varplot as vp
from varplot.cli.main import main

RULES = ["midpoint", "shape", "quadratic", "through"]
V = [-2, -1, 0, 1, 2], [2, 1, 0, 1, 2]
DOSE = np.array([0, 1, 2, 2, 3, 5.0]), np.array([1, 2, 4, 8, 7, 3.0])
DAYS = np.datetime64("2024-01-01") + X.astype(int)


@pytest.mark.parametrize("knots", [*RULES, [-2, -0.5, 0.5, 2], [-2, -0.5, 0, 0.5, 2]])
def test_a_v_stays_a_v(knots):
    curve = vp.Curve(*V, knots, corners=[0])
    assert_allclose(curve([-0.25, 0, 0.25]), [0.25, 0, 0.25], atol=1e-15)
    assert (curve.minima().tolist(), curve.integrate(), curve.degrees.min()) == ([0], 4, 1)
    assert (np.diff(curve.knots) > 0).all()


@given(
    grids(6),
    st.sampled_from(RULES),
    st.sampled_from(["linear", "loglog"]),
    st.booleans(),
    st.booleans(),
)
def test_each_run_is_built_as_if_alone(grid, knots, space, jump, backwards):
    x, rng = grid
    at, y = rng.integers(1, x.size - 1), rng.uniform(1, 9, x.size + 1)
    y[at + 1] = y[at + 1] if jump else y[at]
    options = {"space": space, "tolerance": 0.05 if knots == "shape" else None}
    left, right = (
        vp.Curve(x[: at + 1], y[: at + 1], knots, **options),
        vp.Curve(x[at:], y[at + 1 :], knots, **options),
    )
    step = -1 if backwards else 1
    if jump:
        curve = vp.Curve(
            np.insert(x, at, x[at])[::step], y[::step], knots, repeated="jump", **options
        )
    else:
        curve = vp.Curve(x[::step], np.delete(y, at)[::step], knots, corners=x[at], **options)
    t = dense(x, 7)
    for one in (curve, pickle.loads(pickle.dumps(curve))):
        for nu in (0, 1):
            assert_allclose(one(t, nu), np.where(t < x[at], left(t, nu), right(t, nu)), 1e-9, 1e-12)
    assert curve.integrate() == pytest.approx(left.integrate() + right.integrate())
    assert_array_equal(curve.degrees, np.r_[left.degrees, right.degrees])


def test_corners_are_in_the_units_of_x(ax):
    assert vp.Curve(DAYS, Y, corners=DAYS[3])(DAYS[3]) == 2
    assert vp.Curve(X / 10, Y, corners=[0.1 * 3])(0.3) == 0.7
    assert vp.Curve(X.astype(int).astype("m8[h]"), Y, corners=[np.timedelta64(240, "m")])(4) == 2
    assert vp.plot(list("ΓXMR"), [0, 3, 1, 2], ax=ax, corners=["M", "X"]).curve(1) == 3
    with pytest.raises(ValueError, match=r"corners\[1\] = 5.9 matches no data point.*at 5.0"):
        vp.Curve(X, Y, corners=[4, 5.9])
    with pytest.raises(ValueError, match="nearest is at 2024-01-12"):
        vp.Curve(DAYS, Y, corners=DAYS[-1] + np.timedelta64(5, "D"))


@pytest.mark.parametrize("knots", RULES)
@pytest.mark.parametrize("corner", [0, 4])
def test_a_cycle_has_a_corner_at_its_seam(knots, corner):
    x, y = np.arange(5.0), [0, 2, 3, 2, 0]
    curve, t = vp.Curve(x, y, knots, period=4, corners=[corner]), np.linspace(0, 4, 41)
    assert_allclose(curve(t + 8), vp.Curve(x, y, knots)(t), atol=1e-12)
    assert curve.minima().tolist() == [0]


def test_a_sawtooth_jumps_at_its_seam():
    curve = vp.Curve([0, 1, 2], [0, 1, 2], period=2, repeated="jump")
    assert_allclose(curve([-0.5, 2, 3.9]), [1.5, 0, 1.9])
    assert curve.solve(0.5) == pytest.approx([0, 0.5])
    assert curve.integrate(0, 6) == pytest.approx(6)


@pytest.mark.parametrize("knots", ["shape", "through"])
def test_a_path_has_corners_at_values_of_t(ax, knots):
    square = [0, 1, 1, 0], [0, 0, 1, 1]
    path = vp.PathCurve(*square, knots, closed=True, corners=[0, 1, 2, 3])
    assert_allclose(pickle.loads(pickle.dumps(path))([0.5, 1, 3.5]), [[0.5, 0], [1, 0], [0, 0.5]])
    (shape,) = vp.fill(*square, ax=ax, knots=knots, corners=[2])
    assert shape.get_path().contains_point((0.97, 0.97))


def test_a_jump_answers_questions():
    curve = vp.Curve(*DOSE, repeated="jump")
    assert (curve(2), curve.solve(6)[0], curve.maxima().tolist()) == (8, 2, [2])
    assert curve.to_ppoly()(2) == 8
    at_the_ends = vp.Curve([0, 0, 1, 2, 2], [0, 5, 4, 3, 9], repeated="jump")
    assert (at_the_ends([0, 2]).tolist(), at_the_ends.solve(1).tolist()) == ([5, 9], [0])
    assert vp.nodal_derivatives(*DOSE, repeated="jump").first[2:4].tolist() == [
        2.5,
        pytest.approx(-2 / 3),
    ]
    assert vp.Curve([0, 0.1 + 0.2, 0.3, 1], [0, 1, 5, 6], repeated="jump")(0.3) == 5
    with pytest.raises(ValueError, match="rows 1, 2 and 3 have three at 1"):
        vp.Curve([0, 1, 1, 1, 2], range(5), repeated="jump")
    with pytest.raises(ValueError, match='repeated="jump"'):
        vp.Curve(*DOSE)


@pytest.mark.parametrize("view", [{}, {"yscale": "log"}, {"xlim": (1.9, 2.1), "ylim": (5, 6)}])
@pytest.mark.parametrize("how", ["plot", "smooth", "compare", "profile"])
@pytest.mark.parametrize("between", [None, "y", "x"])
@pytest.mark.sweep
def test_a_jump_is_drawn_as_ax_plot_would(ax, view, how, between):
    x, y = np.array([0, 0, 2, 2, 5.0]), np.array([9, 1, 4, 8, 3.0])
    if between:
        x, y = np.insert(x, 3, np.nan if between == "x" else 2), np.insert(y, 3, np.nan)
    if view.get("yscale"):  # Straight runs are straight only in the space of the axes.
        y = np.where(x == 5, 8, np.where(y == 1, 4, y))
    x, y, look = *((y, x) if how == "profile" else (x, y)), {"color": "k", "lw": 2}
    if how == "smooth":
        ax.plot(x, y, **look)
        x, y = np.r_[x, 6, 7], np.r_[y, y[-1], y[-1]]
        ax.lines[0].set_data(x, y)
        vp.smooth(ax, repeated="jump", corners=None if "yscale" in view else [5])
    elif how == "compare":
        vp.compare(x, y, ["cubic"], ax=ax, repeated="jump")
        ax.get_legend().remove(), ax.lines[1].remove(), ax.lines[0].set(**look)
    else:
        along = "y" if how == "profile" else "x"
        vp.plot(
            x, y, ax=ax, repeated="jump", along=along, show_data=False, show_knots=False, **look
        )
    ax.set(**{"xlim": (-1, 10), "ylim": (0.5, 10), **view})
    ours = pixels(ax.figure)[..., 0]
    ax.lines[0].remove()
    ax.plot(x, y, **look)
    assert ink_distance(ours, pixels(ax.figure)[..., 0]) < 1.5


@pytest.mark.parametrize("knots", RULES)
@pytest.mark.sweep
def test_a_long_curve_has_its_corners_and_jumps(ax, knots):
    x = np.arange(200_000.0)
    x[150_000:] -= 1
    y = np.abs(x - 70_000) / 1e4 + 5 * (np.arange(x.size) >= 150_000) + np.sin(x) / 100
    options = {"knots": knots, "corners": [70_000], "repeated": "jump"}
    drawn, whole = (
        vp.plot(x, y, ax=ax, gid="curve", color="k", **options),
        vp.Curve(x, y, **options),
    )
    t = np.r_[69_999:70_001:0.25, 149_998:150_000:0.25]
    assert_array_equal(drawn.curve(t), whole(t))
    assert len(svg_runs(ax.figure)) == 1
    ax.set(xlim=(69_997, 70_003), ylim=(-0.02, 0.02))
    assert deviation(ax, whole, np.linspace(69_996, 70_004, 801)) < 0.1


@pytest.mark.parametrize("knots", ["shape", "through"])
@pytest.mark.parametrize("how", ["fill_between", "stackplot", "smooth"])
@pytest.mark.sweep
def test_fills_have_the_corners_and_jumps_of_their_lines(ax, knots, how):
    (x, y), options = DOSE, {"repeated": "jump", "corners": [1], "knots": knots}
    if how == "smooth":
        ax.fill_between(x, y, color="k", lw=0)
        vp.smooth(ax, **options)
    else:
        getattr(vp, how)(x, y, ax=ax, color="k", lw=0, **options)
    ax.set(xlim=(-1, 6), ylim=(0, 9))
    ours, t = pixels(ax.figure)[..., 0], np.linspace(0, 5, 5001)
    ax.collections[0].remove()
    ax.fill_between(t, vp.Curve(x, y, **options)(t), color="k", lw=0)
    assert ink_distance(ours, pixels(ax.figure)[..., 0]) < 1.5


def test_smooth_puts_a_corner_on_each_line_that_has_that_point(ax):
    (first,), (second,) = ax.plot(X, Y, gid="curve"), ax.plot(X + 0.5, Y)
    with pytest.raises(ValueError, match=r"corners\[1\] = 4.2 matches no point.*at 4"):
        vp.smooth(ax, corners=[4, 4.2])
    assert not first.get_path_effects()
    assert vp.smooth(ax, corners=[4]).artists == [first, second]
    assert deviation(ax, vp.Curve(X, Y, "through", corners=[4]), dense(X, 99)) < 0.1
    dated = plt.figure().add_subplot(yscale="log")
    dated.plot(DAYS, Y, gid="curve")
    vp.smooth(dated, corners=[DAYS[3]])
    curve = vp.Curve(DAYS, Y, "through", corners=[DAYS[3]], space="logy")
    assert deviation(dated, curve, dense(curve.x, 99)) < 0.1


def test_between_keeps_only_its_own_jumps(ax):
    for between, runs in (((0, 1.5), 0), ((1.5, 4), 1)):
        drawn = vp.plot(*DOSE, ax=ax, repeated="jump", between=between, gid="curve", color="k")
        points = in_data(ax, svg_runs(ax.figure))
        assert (np.ptp(points[np.isclose(points[:, 0], 2), 1]) if runs else 0) == pytest.approx(
            4 * runs
        )
        assert points[:, 0].max() == pytest.approx(between[1])
        drawn.remove()


def test_compare_gives_every_method_the_corners_and_jumps():
    metrics = vp.compare(
        *DOSE, ["through", "pchip", "linear"], repeated="jump", holdout=True
    ).metrics
    assert [(row["max_miss"], row["monotone"]) for row in metrics.values()] == [(0, True)] * 3
    metrics = vp.compare(*V, ["midpoint", "cubic"], corners=[0], truth=np.abs).metrics
    assert max(row["max_error"] for row in metrics.values()) < 1e-12


def test_the_command(tmp_path, capsys):
    (tmp_path / "d.csv").write_text("x,y\n-2,2\n-1,0\n0,1\n1,2\n1,5\n2,4\n")
    words = [str(tmp_path / "d.csv"), "--table", "-", "-o", str(tmp_path / "f.png")]
    assert main([*words, "--corners", "-1,0", "--repeated", "jump", "--derivatives"]) == 0
    rows = [row.split(",") for row in capsys.readouterr().out.splitlines()[1:]]
    assert [row[2] for row in rows] == [row[1] for row in rows]
    assert main(words) == 2
    assert "--repeated jump" in capsys.readouterr().err


@given(grids(), st.booleans())
def test_with_every_slope_it_is_the_cubic_hermite_spline(grid, shuffled):
    x, rng = grid
    y, slopes = rng.normal(size=(2, x.size))
    rows = rng.permutation(x.size) if shuffled else slice(None)
    curve, t = vp.Curve(x[rows], y[rows], slopes=slopes[rows]), dense(x, 7)
    for one in (curve, pickle.loads(pickle.dumps(curve))):
        assert_allclose(one(t), CubicHermiteSpline(x, y, slopes)(t), atol=1e-10)


@pytest.mark.parametrize(
    "options",
    [{"space": "loglog"}, {"space": "logx"}, {"period": 12}, {"max_gap": 3}, {"corners": [4]}],
)
def test_slopes_are_the_true_ones_with_any_option(options):
    y, slopes = np.where(X == 9, np.nan, Y), np.where(X % 2 == 1, 3 - X, np.nan)
    curve = vp.Curve(X, y, slopes=slopes, **options)
    assert_allclose(curve([1, 3, 5, 7, 11], 1), [2, 0, -2, -4, -8], atol=1e-12)


def test_slopes_may_be_one_number_or_only_some(ax):
    assert_allclose(vp.Curve(DAYS, Y, slopes=0.5)(DAYS, 1), 0.5)
    ends = vp.plot(X, Y, ax=ax, slopes=[0, *[np.nan] * 8, 0]).curve
    t = np.linspace(2, 10, 81)
    assert_allclose(ends(t), vp.Curve(X, Y, "through")(t))
    assert_allclose(ends([1, 11], 1), 0, atol=1e-15)
    metrics = vp.compare(X, X**3, ["through"], slopes=3 * X**2, truth=lambda t: t**3).metrics
    assert metrics["through"]["max_error"] < 1e-9


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"slopes": 0, "knots": "midpoint"}, 'knots="through"'),
        ({"slopes": 0, "knots": [1, 2]}, 'knots="through"'),
        ({"slopes": 0, "tolerance": 1}, "tolerance"),
        ({"slopes": [0, 1]}, "each of the 10 rows"),
        ({"slopes": np.inf}, "slopes must be finite"),
        ({"slopes": 0, "along": "path"}, "slopes makes no sense"),
        ({"repeated": "jump", "along": "path"}, "repeated makes no sense"),
        ({"corners": [np.nan]}, "corners must all have a value"),
        ({"corners": DAYS[:1]}, "corners are dates"),
    ],
)
def test_bad_options_leave_the_axes_untouched(ax, options, message):
    with pytest.raises(ValueError, match=message):
        vp.plot(X, Y, ax=ax, **options)
    assert not ax.lines
    if "along" not in options:
        with pytest.raises(ValueError, match=message):
            vp.Curve(X, Y, **options)


def test_a_spline_is_no_curve_to_give_corners(ax):
    with pytest.raises(ValueError, match="corners cannot be given"):
        vp.plot(CubicSpline(X, Y), ax=ax, corners=[2])


def test_a_mask_of_objects_is_a_mask():
    x, y = np.arange(6.0), [0, 1, 2, 0, 1, 2]
    mask = np.array([False, False, False, True, np.False_, False], dtype=object)
    assert vp.Curve(x, y, corners=mask).knots.tolist() == vp.Curve(x, y, corners=[3]).knots.tolist()
