"""Curves through their points keep the order of their data."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import PPoly
from support import dense, grids

import varplot as vp
from varplot.cli.main import main

X = [0, 3, 4, 18]
LOW, MEAN, HIGH = [0, 1, 1.4, 0.6], [0.2, 1.3, 1.5, 0.7], [0.4, 1.7, 1.6, 0.8]


def edges(artist):
    return [edge.geometry.v for edge in artist.edges]


def as_ppoly(pieces):
    powers = pieces.coefficients / np.diff(pieces.breaks) ** np.arange(4)[:, None]
    return PPoly(powers[::-1], pieces.breaks)


def least_distance(lower, upper):
    """The exact minimum of the difference, by SciPy."""
    breaks = np.union1d(lower.breaks, upper.breaks)
    lower, upper = as_ppoly(lower), as_ppoly(upper)
    taylor = [
        (upper(breaks[:-1], n) - lower(breaks[:-1], n)) / f for n, f in enumerate([1, 1, 2, 6])
    ]
    apart = PPoly(np.nan_to_num(taylor[::-1]), breaks)
    turns = apart.derivative().roots(extrapolate=False)
    return apart(np.r_[breaks, turns[~np.isnan(turns)]]).min()


def test_the_reference_values(ax):
    layers = vp.stackplot(
        X, LOW, np.subtract(MEAN, LOW), np.subtract(HIGH, MEAN), ax=ax, knots="through"
    )
    curves = [edges(layer)[1] for layer in layers]
    assert_allclose([curve(np.array(11.0)) for curve in curves], [1.0675, 1.14875, 1.21125])
    slopes = [
        [0.283333, 0.383333, 0, -0.038571],
        [0.491667, 0.241667, 0, -0.027857],
        [0.833333, 0, -0.010714, -0.017143],
    ]
    assert_allclose([curve(np.array(X, float), 1) for curve in curves], slopes, atol=1e-6)


@pytest.mark.parametrize("pair", [(LOW, HIGH), (HIGH, LOW)])
def test_a_band_does_not_turn_inside_out(ax, pair):
    first, second = edges(vp.fill_between(X, *pair, ax=ax, knots="through"))
    assert least_distance(*((first, second) if pair[0] is LOW else (second, first))) > 0


def test_nothing_changes_where_nothing_would_cross(ax):
    high, t = np.add(HIGH, [0, 0, 0.5, 0.5]), dense(np.array(X, float))
    for edge, y in zip(
        edges(vp.fill_between(X, LOW, high, ax=ax, knots="through")), (LOW, high), strict=True
    ):
        assert_array_equal(edge(t), vp.Curve(X, y, "through")(t))
    columns = vp.plot(X, np.c_[LOW, HIGH], ax=ax, knots="through")
    assert [round(float(one.curve(11)), 6) for one in columns] == [1.2, 1.06]


@given(
    grids(), st.sampled_from([None, "logy", "loglog"]), st.booleans(), st.sampled_from([0, 0.08])
)
def test_no_layer_is_ever_negative(grid, space, periodic, missing):
    x, rng = grid
    layers = rng.exponential(size=(5, x.size)) ** 3 * (rng.random((5, x.size)) < 0.6)
    layers[0] += 0.1
    layers[2] = 0
    layers[rng.random(layers.shape) < missing] = np.nan
    period = 1.2 * np.ptp(x) if periodic and space != "loglog" else None
    options = {"knots": "through", "space": space, "period": period}
    bands = vp.stackplot(x, layers, ax=Figure().add_subplot(), **options)
    tops = np.cumsum(layers, axis=0)
    tops, u = np.log10(tops) if space else tops, np.log10(x) if space == "loglog" else x
    for band, top in list(zip(bands, tops, strict=True))[1:]:
        lower, upper = edges(band)
        if upper.size:
            assert least_distance(lower, upper) > -1e-11 * np.nanmax(np.abs(top))
            reached = upper(u)
            assert_allclose(reached[~np.isnan(reached)], top[~np.isnan(reached)], atol=1e-11)
            poly, joins = as_ppoly(upper), upper.breaks[1:-1]
            left = (
                poly.c[:3, :-1]
                * [[3], [2], [1]]
                * np.diff(poly.x)[:-1] ** np.array([[2], [1], [0]])
            ).sum(0)
            smooth = (
                ~np.isnan(left + poly(joins)) & (upper.degrees[:-1] > 0) & (upper.degrees[1:] > 0)
            )
            assert_allclose(
                left[smooth], poly(joins, 1)[smooth], atol=1e-7 * np.nanmax(np.abs(top))
            )
            if period and not np.isnan(top).any():
                assert_allclose(*poly(poly.x[[0, -1]], 1), atol=1e-9)
    if not missing:
        assert_array_equal(*(pieces(dense(u)) for pieces in edges(bands[2])))


def test_the_commands_line_stays_within_its_error(tmp_path, capsys, monkeypatch):
    rows = zip(X, MEAN, [0.2, 0.4, 0.1, 0.1], strict=True)
    (tmp_path / "d.csv").write_text("x,y,e\n" + "".join("{},{},{}\n".format(*row) for row in rows))
    figures = []
    monkeypatch.setattr("varplot.cli.output.figure_bytes", lambda f, _: figures.append(f) or b"")
    words = [
        str(tmp_path / "d.csv"),
        "--error",
        "e",
        "--knots",
        "through",
        "-o",
        str(tmp_path / "f.png"),
    ]
    assert main(words) == 0
    assert "warning" not in capsys.readouterr().err
    (ax,) = figures[0].axes
    (line,), (low, high) = ax.lines, edges(ax.collections[0])
    for lower, upper in itertools.pairwise([low, line.line_data.geometry.v, high]):
        assert least_distance(lower, upper) > 0
