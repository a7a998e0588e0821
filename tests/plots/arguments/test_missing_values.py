"""Rows without x, and values that only look missing."""

import pickle
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import deviation, svg_runs

import varplot as vp
from varplot.cli.main import main

NO_X = np.array([0, 1, 2, np.nan, 5, 6, 7]), np.array([1, 2, 3, np.nan, 6, 7, 8])


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("value", [np.nan, 4])
def test_a_row_without_x_breaks_sorted_data(ax, step, value):
    x, y = NO_X[0][::step], np.nan_to_num(NO_X[1], nan=value)[::step]
    curve = vp.plot(x, y, ax=ax, gid="curve", color="k").curve
    assert len(svg_runs(ax.figure)) == 2
    for one in (curve, pickle.loads(pickle.dumps(curve)), vp.Curve.from_weights(x, y, 0.5)):
        assert_allclose(one([1, 3.5, 6]), [2, np.nan, 7])
        assert one.x.tolist() == [0, 1, 2, 5, 6, 7]
    assert np.isnan(curve.error_constants()[0]).tolist() == [False, True, True, False]
    assert len(vp.fill_between(x, y, ax=ax).get_paths()) == 2
    assert [len(layer.get_paths()) for layer in vp.stackplot(x, y, y, ax=ax)] == [2, 2]
    assert vp.Curve(x, y, max_gap=3)(3.5) == pytest.approx(4.5)
    assert np.isnan(vp.Curve(x, y, max_gap=2.9)(3.5))


def test_a_row_without_x_is_dropped_from_unsorted_data():
    assert vp.Curve([1, 0, 2, np.nan, 5, 6], [2, 1, 3, 9, 6, 7])(3.5) == pytest.approx(4.5)


@pytest.mark.parametrize(("row", "runs"), [(",", 1), ("", 1), (",4", 2)])
@pytest.mark.sweep
def test_an_empty_row_in_a_file_means_nothing(tmp_path, row, runs):
    (tmp_path / "d.csv").write_text(f"x,y\n0,1\n1,2\n2,3\n{row}\n5,6\n6,7\n7,8\n")
    assert main([str(tmp_path / "d.csv"), "-o", str(tmp_path / "f.svg")]) == 0
    (path,) = re.findall(
        r'<path d="([^"]*)" clip-path[^>]*#ddaa33', (tmp_path / "f.svg").read_text()
    )
    assert path.count("M") == runs


def test_minus_a_thousand_is_a_value_like_any_other(ax):
    y = [0, 500, -1000, 500, 0]
    ax.plot(y, gid="curve")
    vp.smooth(ax, "shape")
    assert deviation(ax, vp.Curve(range(5), y, "shape"), np.linspace(0, 4, 999)) < 0.1
