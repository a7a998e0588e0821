"""Every kind of array, through every public function, gives what plain NumPy arrays give."""

import datetime as dt

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from numpy.testing import assert_array_equal
from support import pixels, tick_labels

import varplot as vp

X = [1.0, 2, 3, 4, 5, 6, 7, 8]
Y = [2.0, 3, 5, None, 4, 6, 5, 7]
DAYS = [dt.datetime(2024, 3, day) for day in range(1, 9)]


def as_numpy(values):
    return np.array(values, "M8[us]" if isinstance(values[0], dt.datetime) else float)


def as_masked(values):
    return np.ma.array(as_numpy([v or values[0] for v in values]), mask=[not v for v in values])


CONTAINERS = {
    "list": list,
    "masked": as_masked,
    "pandas": pd.Series,
    "pandas nullable": lambda values: pd.Series(values).convert_dtypes(),
    "pandas arrow": lambda values: pd.Series(values).convert_dtypes(dtype_backend="pyarrow"),
    "polars": lambda values: pl.Series(values, strict=False),
    "xarray": lambda values: xr.DataArray(as_numpy(values)),
    "pyarrow": pa.array,
    "pyarrow chunked": lambda values: pa.chunked_array([pa.array(values)]),
}


def updated(x, y):
    vp.plot([0, 1], [0, 1]).set_data(x, y)
    vp.fill_between([0, 1], [0, 1]).set_data(x, y)
    plt.gca().relim()
    plt.gca().autoscale()


NUMBERS = {
    "Curve": lambda x, y: vp.Curve(x, y)(x),
    "from_weights": lambda x, y: vp.Curve.from_weights(x, y, 0.5)(x),
    "PathCurve": lambda x, y: vp.PathCurve(x, y, t=x)(x),
    "nodal_derivatives": vp.nodal_derivatives,
}
FIGURES = {
    "plot": vp.plot,
    "plot y": lambda x, y: vp.plot(y),
    "path": lambda x, y: vp.plot(x, y, along="path"),
    "semilogy": vp.semilogy,
    "semilogx": lambda x, y: vp.semilogx(y, x, along="y"),
    "loglog": lambda x, y: vp.loglog(y, y, along="path"),
    "fill_between": lambda x, y: vp.fill_between(x, y, where=y),
    "fill_betweenx": vp.fill_betweenx,
    "fill": vp.fill,
    "color_by": lambda x, y: vp.plot(x, y, color_by=y, max_gap=5, between=(None, None)),
    "stackplot": lambda x, y: vp.stackplot(x, y, y),
    "compare": lambda x, y: vp.compare(x, y, ["shape", "pchip"], ax=plt.gca()),
    "set_data": updated,
}


@pytest.mark.parametrize("x", [X, DAYS], ids=["numbers", "dates"])
@pytest.mark.parametrize("name", NUMBERS)
def test_numbers(name, x):
    expected = NUMBERS[name](as_numpy(x), as_numpy(Y))
    for kind, make in CONTAINERS.items():
        assert_array_equal(NUMBERS[name](make(x), make(Y)), expected, kind)


@pytest.mark.parametrize("x", [X, DAYS], ids=["numbers", "dates"])
@pytest.mark.parametrize("name", FIGURES)
@pytest.mark.sweep
def test_figures(name, x):
    def picture(make):
        figure = plt.figure(figsize=(3, 2), dpi=50)
        FIGURES[name](make(x), make(Y))
        plt.gca().set_axis_off()
        return pixels(figure)

    expected = picture(as_numpy)
    assert expected.min() < 200
    for kind, make in CONTAINERS.items():
        assert_array_equal(picture(make), expected, kind)


@pytest.mark.parametrize("kind", [k for k in CONTAINERS if k not in ("masked", "xarray")])
@pytest.mark.sweep
def test_text_and_time_zones(ax, kind):
    make = CONTAINERS[kind]
    vp.plot(make(list("bac")), make([1.0, 3, 2]), ax=ax)
    assert tick_labels(ax) == list("bac")
    hours = pd.date_range("2024-03-01", periods=8, freq="h", tz="Asia/Kolkata")
    ours, plain = ax.figure.subplots(2)
    vp.plot(make(list(hours.to_pydatetime())), X, ax=ours)
    plain.plot(hours, X)
    assert tick_labels(ours) == tick_labels(plain)


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_tables(ax, make):
    table = make({"a": np.array(X), "b": np.square(X)})
    handles = vp.plot(table, ax=ax)
    assert [(h.get_label(), h.curve.y[2]) for h in handles] == [("a", 3), ("b", 9)]
    assert vp.plot("a", "b", data=table, ax=ax).curve.y[2] == 9
    assert vp.plot("b", "s", data=table, ax=ax).data_markers.get_marker() == "s"
    assert len(vp.stackplot("a", "a", "b", data=table, ax=ax)) == 2
    assert len(vp.stackplot([0, 1], table, ax=ax)) == 8
    with pytest.raises(ValueError, match="y1 = 'c' is not a name in data"):
        vp.fill_between("a", "c", data=table, ax=ax)
