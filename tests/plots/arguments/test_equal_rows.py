"""Rows that are equal in x and y are one point."""

import pickle

import numpy as np
import pytest
from matplotlib.animation import FuncAnimation, PillowWriter
from numpy.testing import assert_allclose, assert_array_equal
from support import X, Y, new_axes

import varplot as vp
from varplot.cli.main import main


def test_an_animation_may_append_its_first_point_twice(tmp_path):
    ax, x, y = new_axes(figsize=(2, 2)), [], []
    (line,) = vp.plot([], [], ax=ax)

    def frame(number):
        x.append(number)
        y.append(number**2)
        line.set_data(x, y)

    FuncAnimation(ax.figure, frame, 4).save(tmp_path / "a.gif", PillowWriter())
    assert x[:2] == [0, 0]
    assert line.get_xdata().tolist() == x


@pytest.mark.parametrize("repeated", ["error", "jump"])
def test_equal_rows_are_one_point(ax, repeated):
    rows = np.array([0, 0, 0, 1, 2, 3, 3, 3, *range(4, 10)])
    curve, once = vp.Curve(X[rows], Y[rows], repeated=repeated), vp.Curve(X, Y)
    t = np.linspace(1, 11, 50)
    assert_array_equal(pickle.loads(pickle.dumps(curve))(t), once(t))
    band = vp.fill_between(X[rows], Y[rows], Y[rows] + 1, ax=ax, repeated=repeated)
    assert_allclose(
        band.get_paths()[0].vertices, vp.fill_between(X, Y, Y + 1).get_paths()[0].vertices
    )
    assert vp.metrics(X[rows], Y[rows], repeated=repeated) == vp.metrics(X, Y)


def test_equal_rows_in_the_other_functions(ax, tmp_path, capsys):
    rows = np.array([3, 0, 1, 2, 3, *range(4, 10), 0])
    assert_array_equal(
        vp.nodal_derivatives(X[rows], Y[rows]), np.array(vp.nodal_derivatives(X, Y))[:, rows]
    )
    assert len(vp.stackplot([0, 0, 1, 2], [1, 1, 2, 1], [2, 2, 1, 3], ax=ax)) == 2
    with pytest.raises(ValueError, match="repeated x"):
        vp.plot([0, 0, 1], [[1, 1], [1, 2], [3, 3]], ax=ax)
    with pytest.warns(vp.CurveWarning, match='along="path"'):
        vp.plot([0, 1, 2, 1.5, 0], [0, 0.1, 0, -0.1, 0], ax=ax)
    (tmp_path / "d.csv").write_text("x,y\n1,2\n1,2\n2,3\n3,1\n")
    assert main([str(tmp_path / "d.csv"), "--table", "-"]) == 0
    assert len(capsys.readouterr().out.splitlines()) == 5
