"""`corners` as a mask of the rows."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from support import pixels_drawn_by

import varplot as vp

X = np.arange(5.0)
Y = np.array([1.0, 3.0, 2.0, 5.0, 4.0])


@pytest.mark.parametrize("kind", [np.array, list, pd.Series])
@pytest.mark.parametrize("order", [[0, 1, 2, 3, 4], [4, 3, 2, 1, 0]])
def test_corners_as_a_mask_of_the_rows(kind, order):
    x, y = X[order] + 10, Y[order]
    curve = vp.Curve(x, y, corners=kind(x == 11))
    at = np.linspace(10, 14, 33)
    expected = vp.Curve(x, y, corners=[11])(at)
    assert_array_equal(curve(at), expected)
    assert_array_equal(pickle.loads(pickle.dumps(curve))(at), expected)


def test_a_mask_on_a_path_and_in_smooth():
    mask = X == 2
    t = np.linspace(0, 4, 9)
    by_mask, by_index = (vp.PathCurve(Y, X, t=X, corners=corners) for corners in (mask, [2]))
    assert_array_equal(by_mask(t), by_index(t))

    def smoothed(corners):
        return pixels_drawn_by(lambda ax: (ax.plot(X, Y), vp.smooth(ax, corners=corners)))

    assert_array_equal(smoothed(mask), smoothed([2]))


def test_a_mask_of_another_length():
    with pytest.raises(ValueError, match=r"corners.*mask"):
        vp.Curve(X, Y, corners=[True, False])
