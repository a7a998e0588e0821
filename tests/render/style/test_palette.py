"""The colours of the degrees can be told apart."""

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.colors import to_hex, to_rgb
from support import X, Y, svg_runs

import varplot as vp

BARE = {"show_data": False, "show_knots": False, "gid": "curve"}


@pytest.mark.parametrize("style", ["default", "dark_background"])
def test_palette_survives_greyscale_and_colour_blindness(style):
    # Viénot, Brettel and Mollon's protanope and deuteranope, and luminance.
    views = [
        [[0.1124, 0.8876, 0], [0.1124, 0.8876, 0], [0.004, -0.004, 1]],
        [[0.2928, 0.7072, 0], [0.2928, 0.7072, 0], [-0.0223, 0.0223, 1]],
        [[0.2126, 0.7152, 0.0722]],
    ]
    with mpl.style.context(style):
        ax = vp.plot(X, Y, **BARE).line.axes
        colors = {run.style["stroke"] for run in svg_runs(ax.figure)} | {to_hex(ax.get_facecolor())}
    assert len(colors) == 4
    for view in views:
        seen = np.cbrt(np.array([to_rgb(c) for c in colors]) ** 2.2 @ np.transpose(view))
        apart = np.abs(seen[:, None] - seen).max(axis=2)
        assert apart[np.triu_indices(4, 1)].min() > 0.12
