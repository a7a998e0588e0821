"""Curves on cartopy's maps, against matplotlib's own artists with a dense sampling."""

import numpy as np
import pytest
from cartopy import crs
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from support import dense, ink_distance, legend_texts, pixels

import varplot as vp

LONGITUDE = np.array([150, 160, 172, 185, 200, 210.0])
LATITUDE = np.array([5, 20, 12, 30, 22, 40.0])
MAPS = {
    "robinson": crs.Robinson(),
    "plate": crs.PlateCarree(),
    "pacific": crs.PlateCarree(central_longitude=180),
    "globe": crs.Orthographic(100, 20),
}


def map_axes(name):
    figure = Figure()
    FigureCanvasAgg(figure)
    return figure.add_subplot(projection=MAPS[name])


@pytest.mark.parametrize("whole", [True, False])
@pytest.mark.parametrize("kind", ["line", "degrees", "path", "band"])
@pytest.mark.parametrize("name", MAPS)
@pytest.mark.sweep
def test_the_map_cuts_the_curve(name, kind, whole):
    ours, plain = map_axes(name), map_axes(name)
    style = {"transform": crs.PlateCarree(), "color": "k"}
    bare = {"ax": ours, "show_data": False, "show_knots": False, **style}
    curve = vp.Curve(LONGITUDE, LATITUDE, "shape")
    t = dense(curve.knots)
    if kind == "band":
        vp.fill_between(LONGITUDE, LATITUDE, LATITUDE + 20, ax=ours, knots="shape", **style)
        plain.fill(np.r_[t, t[::-1]], np.r_[curve(t), curve(t)[::-1] + 20], **style)
    elif kind == "path":
        path = vp.plot(LONGITUDE, LATITUDE, along="path", **bare).curve
        plain.plot(*path(dense(path.knots)).T, **style)
    else:
        vp.plot(curve, by_degree=kind == "degrees", degree_colors=["k", "0.1", "0.2"], **bare)
        plain.plot(t, curve(t), **style)
    if whole:
        ours.set_global(), plain.set_global()
    else:
        ours.set(xlim=plain.get_xlim(), ylim=plain.get_ylim())
    assert ink_distance(pixels(ours.figure)[..., 0], pixels(plain.figure)[..., 0]) < 2.1


def test_markers_limits_and_legend_on_a_map():
    ours, plain = map_axes("robinson"), map_axes("robinson")
    data = (LONGITUDE - 100, LATITUDE)
    vp.plot(*data, ax=ours, knots="through", transform=crs.PlateCarree())
    plain.plot(*data, transform=crs.PlateCarree())
    np.testing.assert_allclose(ours.dataLim, plain.dataLim, rtol=0.01)
    assert "data" in legend_texts(ours.legend())
    assert pixels(ours.figure).min() < 50
