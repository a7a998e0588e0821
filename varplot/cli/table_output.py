"""The CSV that ``--table`` writes."""

import csv
import io
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from varplot.analysis.escaping import for_csv
from varplot.cli.plot_data import Groups, Series
from varplot.core.arrays import Ints, blocks
from varplot.core.build import build_curves, samples_of
from varplot.core.options import JUMP
from varplot.core.path_data import build_path
from varplot.plots.arguments.warnings import Caller, CurveChecks

Named = list[tuple[str, NDArray[Any]]]


def table_chunks(groups: Groups) -> Iterator[bytes]:
    """Return an iterator over the CSV text, in chunks of bytes.

    All values are computed before this returns, so any error comes before the first chunk.
    """
    tables = [_side_by_side(group) for group in groups.values()]
    if None in groups:
        return _as_csv(tables[0])
    # Groups are written one after another, with a first column that names the group.
    labels = np.array([for_csv(label or "") for label in groups], dtype=object)
    columns = [("group", np.repeat(labels, [table[0][1].size for table in tables]))]
    for parts in zip(*tables, strict=True):
        columns.append((parts[0][0], np.concatenate([values for _, values in parts])))
    return _as_csv(columns)


def _side_by_side(group: list[Series]) -> Named:
    """Return named columns: the positions of all series, and then each series' values.

    A series has NaN at the positions where it has no row.
    """
    tables = [_of_path(one) if one.options.along == "path" else _of_graph(one) for one in group]
    if len(tables) == 1:
        return tables[0]
    name, positions = tables[0][0]
    every_x = [table[0][1] for table in tables]
    places: Sequence[Ints | None] = [None] * len(group)
    if not all(np.array_equal(x, positions, equal_nan=True) for x in every_x):
        if group[0].options.along == "path":
            raise ValueError("--table takes paths with one x column; choose one -y")
        # Series share an output row where they have the same x. If an x repeats, its nth occurrence
        # in one series shares a row with its nth occurrence in the others.
        ranks = [np.arange(x.size) - x.searchsorted(x) for x in every_x]
        keys = np.rec.fromarrays([np.concatenate(every_x), np.concatenate(ranks)])
        rows, place = np.unique(keys, return_inverse=True)
        positions = rows["f0"]
        places = np.split(place, np.cumsum([x.size for x in every_x])[:-1])
    columns = [(name, positions)]
    for series, table, own in zip(group, tables, places, strict=True):
        for heading, values in table[1:]:
            if own is not None:
                found = values
                values = np.full(positions.size, np.nan)
                values[own] = found
            columns.append((f"{series.columns[1].name}_{heading}", values))
    return columns


def _of_graph(series: Series) -> Named:
    """Return named columns of x, y, the curve and its nodal derivatives, sorted by x.

    Rows that share an x stay separate rows.
    """
    options = series.options.checked()
    # `own` is the independent variable and `other` the dependent one, both as floats. `positions`
    # and `values` are the same columns in their original types.
    own, other = series.x, series.y
    positions, values = (column.values[series.rows] for column in series.columns)
    if options.swapped:
        own, other = other, own
        positions, values = values, positions
    curves = series.within_its_band or build_curves(samples_of(own, [other], options), options)
    built = curves[0]
    CurveChecks(Caller(), options, [built]).check_order()
    rows: Ints | slice
    if built.samples.order is None:
        rows = slice(None)
    else:
        rows = built.samples.order
    # Rows whose x differ only by rounding were merged into one point, so evaluate the curve at that
    # point's x.
    point = np.searchsorted(built.samples.x, own.values[rows], side="right") - 1
    x = built.samples.x[point]
    curve = built(x)
    if options.repeated == JUMP:
        # A jump has two rows with the same x. Give the first the value from before the jump.
        curve = np.where(np.append(x[1:] == x[:-1], False), built.samples.y, curve)
    names = (own.name, other.name, "curve", "first_derivative", "second_derivative")
    return list(zip(names, [positions[rows], values[rows], curve, *built.nodal(x)], strict=True))


def _of_path(series: Series) -> Named:
    """Return named columns of each point, its parameter t and the path's position at t.

    The rows keep the order of the file.
    """
    built = build_path(series.x, series.y, series.options.checked())
    t = built.t_of_rows
    given = [column.values[series.rows] for column in series.columns]
    found = [*given, t, *(coordinate(t) for coordinate in built.coordinates)]
    return list(zip(("x", "y", "t", "curve_x", "curve_y"), found, strict=True))


def _as_csv(columns: Named) -> Iterator[bytes]:
    names, arrays = zip(*columns, strict=True)
    units = list(map(_time_unit, arrays))
    yield _lines([map(for_csv, names)])
    for block in blocks(arrays[0].size):
        cells = [_cells(values[block], unit) for values, unit in zip(arrays, units, strict=True)]
        yield _lines(zip(*cells, strict=True))


def _lines(rows: Any) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()


def _time_unit(values: NDArray[Any]) -> Any:
    """Return the coarsest of "D", "s" and "us" that is exact for these dates; None for others."""
    if values.dtype.kind != "M":
        return None
    present = values[~np.isnat(values)]
    return next(u for u in ("D", "s", "us") if (present.astype(f"M8[{u}]") == present).all())


def _cells(values: NDArray[Any], unit: Any) -> Any:
    if values.dtype.kind == "O":
        return values.tolist()
    if values.dtype.kind == "m":
        values = values / np.timedelta64(1, "s")
    if unit is None:
        cells = values
    else:
        cells = np.datetime_as_string(values, unit)
    return np.where(np.isnan(values), np.array(None), cells).tolist()
