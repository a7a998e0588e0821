"""The CSV that ``--table`` writes."""

import csv
import io
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from varplot.analysis.escaping import for_csv
from varplot.cli.plot_data import Group, within_its_band
from varplot.core.arrays import blocks
from varplot.core.build import build_curves, samples_of
from varplot.core.options import JUMP, CurveOptions
from varplot.core.path_data import build_path
from varplot.plots.arguments.warnings import Caller, CurveChecks
from varplot.reader.table import TableData

Named = list[tuple[str, NDArray[Any]]]


def table_chunks(data: TableData, groups: list[Group], options: CurveOptions) -> Iterator[bytes]:
    """All is computed, and so checked, before this returns; the text comes a block at a time."""
    options = options.checked()
    columns_of = _of_paths if options.along == "path" else _of_graphs
    tables = [columns_of(data, group, options) for group in groups]
    if groups[0].label is None:
        return _as_csv(tables[0])
    # In long form, like the file: one group after another.
    labels = np.array([for_csv(group.label or "") for group in groups], dtype=object)
    columns = [("group", np.repeat(labels, [table[0][1].size for table in tables]))]
    for parts in zip(*tables, strict=True):
        columns.append((parts[0][0], np.concatenate([values for _, values in parts])))
    return _as_csv(columns)


def _of_graphs(data: TableData, group: Group, options: CurveOptions) -> Named:
    """In ascending x: each y, the curve, and the nodal derivatives. Replicates keep their rows."""
    columns: Named = []
    for y, series in zip(group.ys, data.ys, strict=True):
        pair = [(group.x, data.x.values[group.rows]), (y, series.values[group.rows])]
        (own, positions), (other, values) = pair[::-1] if options.swapped else pair
        curves = within_its_band(group, options)
        built = (curves or build_curves(samples_of(own, [other], options), options))[0]
        CurveChecks(Caller(), options, [built]).check_order()
        rows: Any = slice(None) if built.samples.order is None else built.samples.order
        x = built.samples.x[np.searchsorted(built.samples.x, own.values[rows], side="right") - 1]
        prefix = f"{series.name}_" if len(data.ys) > 1 else ""
        names = (other.name, "curve", "first_derivative", "second_derivative")
        found = [values[rows], built(x), *built.nodal(x)]
        if options.repeated == JUMP:  # The curve reaches each of a jump's two rows.
            found[1] = np.where(np.append(x[1:] == x[:-1], False), built.samples.y, found[1])
        columns = columns or [(own.name, positions[rows])]
        columns += zip((prefix + name for name in names), found, strict=True)
    return columns


def _of_paths(data: TableData, group: Group, options: CurveOptions) -> Named:
    """In the file's order: each point, its parameter, and where the path is then."""
    columns: Named = [("x", data.x.values[group.rows])]
    for y, series in zip(group.ys, data.ys, strict=True):
        built = build_path(group.x, y, options)
        t = built.t_of_rows
        found = [series.values[group.rows], t, *(coordinate(t) for coordinate in built.coordinates)]
        prefix = f"{series.name}_" if len(data.ys) > 1 else ""
        names = ("y", "t", "curve_x", "curve_y")
        columns += zip((prefix + name for name in names), found, strict=True)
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
    if values.dtype.kind == "O":
        return values.tolist()
    if values.dtype.kind == "m":
        values = values / np.timedelta64(1, "s")
    cells = values if unit is None else np.datetime_as_string(values, unit)
    return np.where(np.isnan(values), np.array(None), cells).tolist()
