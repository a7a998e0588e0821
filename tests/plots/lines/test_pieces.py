"""The table of a drawn curve's coefficients."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import make_interp_spline
from support import X, Y

import varplot as vp


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"knots": "through"},
        {"nu": 1},
        {"period": 12},
        {"between": (2.2, 6)},
        {"max_gap": 1.5},
        {"space": "loglog"},
    ],
)
def test_the_pieces_are_the_curve(ax, options):
    drawn = vp.plot(X, Y, ax=ax, **options)
    table, logs = pd.DataFrame(drawn.pieces.to_dict()), "space" in options
    assert list(table) == ["start", "stop", "degree", "c0", "c1", "c2", "c3", *["function"] * logs]
    u = 0.37 * (table.stop - table.start)
    values, at = table.c0 + table.c1 * u + table.c2 * u**2 + table.c3 * u**3, table.start + u
    expected = np.log10(drawn.curve(10**at)) if logs else drawn.curve(at, options.get("nu", 0))
    assert_allclose(values, expected, atol=1e-12)
    assert ((table.c3 != 0) == (table.degree == 3)).all()
    assert ("log10 y of log10 x" in drawn.pieces.to_latex()) == logs


def test_the_pieces_of_paths_splines_and_nothing(ax):
    table = vp.plot([0, 2, 1], [0, 1, 3], ax=ax, along="path").pieces.to_dict()
    assert table["function"] == ["x of t", "y of t"]
    assert "c5" in vp.plot(make_interp_spline(X, Y, 5), ax=ax).pieces.to_dict()
    assert vp.plot([1], [1], ax=ax).pieces.to_csv() == "start,stop,degree,c0,c1,c2,c3\n"
    assert len(repr(vp.plot(np.arange(999.0), ax=ax).pieces).splitlines()) == 12
    with pytest.raises(ValueError, match="no exact pieces"):
        _ = vp.plot(X, Y, ax=ax, space="logy", nu=1).pieces
