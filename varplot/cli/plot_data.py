"""The columns that were read, as arguments for the plotting functions."""

import argparse
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from varplot.core.arrays import Ints
from varplot.core.build import build_curves, samples_of
from varplot.core.curve_data import CurveData
from varplot.core.data.inputs import Column, as_column
from varplot.core.data.units import Unit, duration_counts
from varplot.core.knots.order import ordered_pairs
from varplot.core.options import THROUGH, CurveOptions
from varplot.reader.table import TableColumn, TableData

SECONDS = Unit("durations", Fraction(1))


@dataclass(frozen=True, eq=False)
class Group:
    """The `rows` that share a `label`, or all rows. `band` holds a band's two edges, or nothing."""

    label: str | None
    rows: Ints | slice
    x: Column
    ys: list[Column]
    band: list[Column]


def groups_of(data: TableData, args: argparse.Namespace) -> list[Group]:
    """Check that the data suit the options. An error names lines of the file."""
    for wanted, option, some in ((args.logx, "--logx", [data.x]), (args.logy, "--logy", data.ys)):
        if wanted and not any(s.values.dtype.kind == "f" and (s.values > 0).any() for s in some):
            raise ValueError(f"{option} needs positive numbers, but that axis has none")
    for column in {"y": data.ys, "path": []}.get(args.along, [data.x]):
        present = column.values[~np.isnan(column.values)]
        if not (present != present[:1]).any():
            name = args.along or "x"
            raise ValueError(
                f"a curve needs two rows that differ in {name}; choose another -{name}"
            )
    if args.error is not None and (negative := data.extra[0].values < 0).any():
        raise ValueError(f"line {data.lines[negative.argmax()]}: --error must not be negative")

    # A row without x breaks the curve, but an empty row means nothing.
    empty = np.logical_and.reduce([np.isnan(c.values) for c in (data.x, *data.ys, *data.extra)])
    groups = []
    for label, rows in data.groups.items():
        if args.along != "path" and empty[rows].any():
            rows = np.arange(empty.size)[rows][~empty[rows]]
        x, ys = _column("x", data.x, rows), [_column("y", y, rows) for y in data.ys]
        band = [_column("--band", edge, rows) for edge in data.extra]
        if args.error is not None:
            centre = (x if args.along == "y" else ys[0]).values
            band = [as_column("--error", centre + sign * band[0].values) for sign in (-1, 1)]
        groups.append(Group(label, rows, x, ys, band))
    return groups


def _column(name: str, column: TableColumn, rows: Ints | slice) -> Column:
    values = column.values[rows]
    if values.dtype.kind == "m":  # So that derivatives, and plain knots, count seconds.
        return Column(name, duration_counts(values, SECONDS), values, unit=SECONDS)
    return Column(name, values, values) if values.dtype.kind == "f" else as_column(name, values)


def within_its_band(group: Group, options: CurveOptions) -> list[CurveData] | None:
    """Under "through", the line and both edges of its band, built to keep their order."""
    if not group.band or options.rule != THROUGH:
        return None
    options = options.checked()
    argument, values = (group.ys[0], group.x) if options.swapped else (group.x, group.ys[0])
    series = samples_of(argument, [values, *group.band], options)
    pairs = ordered_pairs([samples.y for samples in series], [(1, 0), (0, 2), (1, 2)])
    return build_curves(series, options, defer=True, pairs=pairs)
