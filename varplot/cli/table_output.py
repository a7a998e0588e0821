"""The CSV that ``--table`` writes."""

import argparse
import csv
import io
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from varplot.analysis.escaping import for_csv
from varplot.cli.plot_data import PlotData
from varplot.core.arrays import blocks
from varplot.core.curve_data import build_curve
from varplot.core.data.samples import prepare
from varplot.core.path_data import build_path
from varplot.plots.arguments.request import Request
from varplot.plots.arguments.warnings import Caller, about_order
from varplot.plots.axis.converters import Converters

Named = list[tuple[str, NDArray[Any]]]


def table_chunks(plot_data: PlotData, args: argparse.Namespace) -> Iterator[bytes]:
    """All is computed, and so checked, before this returns; the text comes a block at a time."""
    request = Request(along=args.along, closed=args.closed, **plot_data.options).checked(
        Converters(None)
    )
    return _as_csv(
        _of_paths(plot_data, request) if args.along == "path" else _of_graphs(plot_data, request)
    )


def _of_graphs(plot_data: PlotData, request: Request) -> Named:
    """In ascending x: each y, the curve, and the nodal derivatives. Replicates keep their rows."""
    recipe, data = request.recipe(), plot_data.data
    columns: Named = []
    for y, series in zip(plot_data.ys, data.ys, strict=True):
        pair = [("x", plot_data.x, data.x), ("y", y, series)]
        (name, own, given), (other_name, other, values) = pair[::-1] if request.swapped else pair
        built = build_curve(prepare(own, other, recipe.repeated), recipe)
        if request.along is None and recipe.repeated == "error":
            Caller().warn(about_order(own, other, built))
        rows: Any = slice(None) if built.samples.order is None else built.samples.order
        point = np.searchsorted(built.samples.x, own.values[rows], side="right") - 1
        prefix = f"{series.name}_" * (len(plot_data.ys) > 1)
        columns = columns or [(name, given.values[rows])]
        columns += [
            (prefix + other_name, values.values[rows]),
            (prefix + "curve", built(built.samples.x)[point]),
            (prefix + "first_derivative", built.nodal(1)[point]),
            (prefix + "second_derivative", built.nodal(2)[point]),
        ]
    return columns


def _of_paths(plot_data: PlotData, request: Request) -> Named:
    """In the file's order: each point, its parameter, and where the path is then."""
    columns: Named = [("x", plot_data.data.x.values)]
    for y, series in zip(plot_data.ys, plot_data.data.ys, strict=True):
        built = build_path(plot_data.x, y, request.recipe(), None, request.closed)
        t = built.t[np.searchsorted(built.rows, np.arange(y.values.size), side="right") - 1]
        found = [series.values, t, *(coordinate(t) for coordinate in built.coordinates)]
        prefix = f"{series.name}_" * (len(plot_data.ys) > 1)
        columns += zip(
            (prefix + name for name in ("y", "t", "curve_x", "curve_y")), found, strict=True
        )
    return columns


def _as_csv(columns: Named) -> Iterator[bytes]:
    names, arrays = zip(*columns, strict=True)
    units = list(map(_time_unit, arrays))
    yield _lines([map(for_csv, names)])
    for block in blocks(arrays[0].size):
        yield _lines(zip(*map(_cells, (values[block] for values in arrays), units), strict=True))


def _lines(rows: Any) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()


def _time_unit(values: NDArray[Any]) -> Any:
    """The coarsest unit that loses nothing of these dates."""
    if values.dtype.kind != "M":
        return None
    present = values[~np.isnat(values)]
    return next(u for u in ("D", "s", "us") if (present.astype(f"M8[{u}]") == present).all())


def _cells(values: NDArray[Any], unit: Any) -> Any:
    if values.dtype.kind == "m":
        values = values / np.timedelta64(1, "s")
    cells = values if unit is None else np.datetime_as_string(values, unit)
    return np.where(np.isnan(values), np.array(None), cells).tolist()
