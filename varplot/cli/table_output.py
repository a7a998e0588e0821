"""The CSV that ``--table`` writes."""

import csv
import io
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from varplot.analysis.escaping import for_csv
from varplot.cli.plot_data import PlotData
from varplot.core.arrays import blocks
from varplot.core.curve_data import build_curve, samples_of
from varplot.core.options import CurveOptions
from varplot.core.path_data import build_path
from varplot.plots.arguments.warnings import Caller, CurveChecks

Named = list[tuple[str, NDArray[Any]]]


def table_chunks(plot_data: PlotData) -> Iterator[bytes]:
    """All is computed, and so checked, before this returns; the text comes a block at a time."""
    options = plot_data.options.checked()
    columns_of = _of_paths if options.along == "path" else _of_graphs
    return _as_csv(columns_of(plot_data, options))


def _of_graphs(plot_data: PlotData, options: CurveOptions) -> Named:
    """In ascending x: each y, the curve, and the nodal derivatives. Replicates keep their rows."""
    columns: Named = []
    for y, series in zip(plot_data.ys, plot_data.data.ys, strict=True):
        pair = [("x", plot_data.x, plot_data.data.x), ("y", y, series)]
        (name, own, given), (other_name, other, values) = pair[::-1] if options.swapped else pair
        built = build_curve(samples_of(own, other, options), options)
        CurveChecks(Caller(), options, [built]).check_order()
        rows: Any = slice(None) if built.samples.order is None else built.samples.order
        x = built.samples.x[np.searchsorted(built.samples.x, own.values[rows], side="right") - 1]
        prefix = f"{series.name}_" if len(plot_data.ys) > 1 else ""
        names = (other_name, "curve", "first_derivative", "second_derivative")
        found = [values.values[rows], built(x), *built.nodal(x)]
        columns = columns or [(name, given.values[rows])]
        columns += zip((prefix + name for name in names), found, strict=True)
    return columns


def _of_paths(plot_data: PlotData, options: CurveOptions) -> Named:
    """In the file's order: each point, its parameter, and where the path is then."""
    columns: Named = [("x", plot_data.data.x.values)]
    for y, series in zip(plot_data.ys, plot_data.data.ys, strict=True):
        built = build_path(plot_data.x, y, options)
        t = built.t[np.searchsorted(built.rows, np.arange(y.values.size), side="right") - 1]
        found = [series.values, t, *(coordinate(t) for coordinate in built.coordinates)]
        prefix = f"{series.name}_" if len(plot_data.ys) > 1 else ""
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
