"""The columns that were read, as arguments for the plotting functions."""

import argparse
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from varplot.core.arrays import Ints, runs_of
from varplot.core.build import build_curves, samples_of
from varplot.core.curve_data import CurveData
from varplot.core.data.inputs import Column, as_column
from varplot.core.data.units import Unit, duration_counts
from varplot.core.knots.order import ordered_pairs
from varplot.core.options import THROUGH, CurveOptions
from varplot.reader.table import TableColumn, TableData
from varplot.reader.wording import shortened

SECONDS = Unit("durations", Fraction(1))


@dataclass(frozen=True, eq=False)
class Series:
    """The data and the options of one curve.

    `columns` are the table's x and y columns, and `rows` selects this curve's rows of them. `x` and
    `y` hold those rows, ready for plotting. `band` holds the two edges of a band, or is empty.
    """

    columns: tuple[TableColumn, TableColumn]
    rows: Ints | slice
    x: Column
    y: Column
    band: list[Column]
    options: CurveOptions

    @cached_property
    def within_its_band(self) -> list[CurveData]:
        """The curve and its band's two edges, built together so that they do not cross.

        The list is empty unless there is a band and the knot rule is "through".
        """
        if not self.band or self.options.rule != THROUGH:
            return []
        options = self.options.checked()
        argument, values = (self.y, self.x) if options.swapped else (self.x, self.y)
        group = samples_of(argument, [values, *self.band], options)
        pairs = ordered_pairs([samples.y for samples in group], [(1, 0), (0, 2), (1, 2)])
        return build_curves(group, options, defer=True, pairs=pairs)


# Maps each label of --group or --blocks to its curves. Without those options, the only key is None.
Groups = dict[str | None, list[Series]]


def groups_of(data: TableData, args: argparse.Namespace) -> Groups:
    """Return the curves to draw, after checking that the data suit the options."""
    for wanted, option, some in ((args.logx, "--logx", data.xs), (args.logy, "--logy", data.ys)):
        if wanted and not any(s.values.dtype.kind == "f" and (s.values > 0).any() for s in some):
            raise ValueError(f"{option} needs positive numbers, but that axis has none")
    # Check that the independent variable takes at least two values. A path has no such variable.
    arguments = {"y": data.ys, "path": []}.get(args.along, data.xs)
    for column in arguments:
        present = column.values[~np.isnan(column.values)]
        if not (present != present[:1]).any():
            name = args.along or "x"
            raise ValueError(
                f"a curve needs two rows that differ in {name}; choose another -{name}"
            )
    if args.error is not None and (negative := data.extra[0].values < 0).any():
        raise ValueError(f"line {data.lines[negative.argmax()]}: --error must not be negative")

    return {
        label: [_series(data, at, rows, args) for at in range(len(data.ys))]
        for label, rows in data.groups.items()
    }


def _series(data: TableData, at: int, rows: Ints | slice, args: argparse.Namespace) -> Series:
    columns = (data.xs[at], data.ys[at])
    options = args.curve_options
    own = data.own_rows[at]
    if args.along != "path":
        # Drop the rows that lack both x and y. A row that lacks only x stays, and breaks the curve.
        own = own & ~(np.isnan(columns[0].values) & np.isnan(columns[1].values))
    if not own[rows].all():
        rows = np.arange(own.size)[rows][own[rows]]
    x = _column("x", columns[0], rows)
    y = _column("y", columns[1], rows)
    values = x.values if args.along == "y" else y.values
    band = [_column("--band", edge, rows) for edge in data.extra]
    if args.error is not None:
        band = [as_column("--error", values + sign * band[0].values) for sign in (-1, 1)]

    starts, stops = runs_of(~np.isnan(values))
    lone = np.count_nonzero(stops - starts == 1)
    if 2 * lone > max((stops - starts).sum(), 2) and args.max_gap is None and args.along != "path":
        name = shortened(columns[args.along != "y"].name)
        note = f"most values of {name!r} stand alone among empty cells; --max-gap inf joins them"
        if lone == starts.size:  # Without bridging the empty cells, there would be no curve at all.
            options = replace(options, max_gap=np.inf)
            note = f"bridged the empty cells between the values of {name!r}; --max-gap limits that"
        if note not in data.notes:
            data.notes.append(note)
    return Series(columns, rows, x, y, band, options)


def _column(name: str, column: TableColumn, rows: Ints | slice) -> Column:
    values = column.values[rows]
    # Durations are converted to seconds, so that derivatives and numeric knots are in seconds too.
    if values.dtype.kind == "m":
        return Column(name, duration_counts(values, SECONDS), values, unit=SECONDS)
    if values.dtype.kind == "f":
        return Column(name, values, values)
    return as_column(name, values)
