"""The columns that were read and the options, as arguments for the plotting functions."""

import argparse
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from varplot.core.data.inputs import Column, as_column
from varplot.core.data.units import Unit, duration_counts
from varplot.core.options import CurveOptions
from varplot.reader.table import TableColumn, TableData

SECONDS = Unit("durations", Fraction(1))


@dataclass(frozen=True, eq=False)
class PlotData:
    """`options` shape the curves; `band` holds the two edges of a band, or nothing."""

    data: TableData
    x: Column
    ys: list[Column]
    band: list[Column]
    options: CurveOptions

    @classmethod
    def of(cls, data: TableData, args: argparse.Namespace) -> "PlotData":
        """Check that the data suit the options. An error names lines of the file."""
        for wanted, option, some in (
            (args.logx, "--logx", [data.x]),
            (args.logy, "--logy", data.ys),
        ):
            if wanted and not any(
                s.values.dtype.kind == "f" and (s.values > 0).any() for s in some
            ):
                raise ValueError(f"{option} needs positive numbers, but that axis has none")
        if args.along != "path":
            for series in data.ys if args.along == "y" else [data.x]:
                _check_positions(series, "y" if args.along == "y" else "x", data, args.repeated)
        x, ys = _column("x", data.x), [_column("y", y) for y in data.ys]
        band = [_column("--band", series) for series in data.extra]
        if args.error is not None:
            centre, (error,) = (x if args.along == "y" else ys[0]).values, band
            if (negative := error.values < 0).any():
                raise ValueError(
                    f"line {data.lines[negative.argmax()]}: --error must not be negative"
                )
            band = [as_column("--error", centre + sign * error.values) for sign in (-1, 1)]
        return cls(data, x, ys, band, args.curve_options)


def _column(name: str, series: TableColumn) -> Column:
    values = series.values
    if values.dtype.kind == "m":  # So that derivatives, and plain knots, count seconds.
        return Column(name, duration_counts(values, SECONDS), values, unit=SECONDS)
    return Column(name, values, values) if values.dtype.kind == "f" else as_column(name, values)


def _check_positions(series: TableColumn, name: str, data: TableData, repeated: str) -> None:
    values = series.values
    if values.size > 1 and (values[1:] > values[:-1]).all():
        return
    order = np.argsort(values, kind="stable")[: np.count_nonzero(~np.isnan(values))]
    ordered = values[order]
    same = ordered[1:] == ordered[:-1]
    if order.size < 2 or (repeated != "error" and same.all()):
        raise ValueError(f"a curve needs two rows that differ in {name}; {data.others}")
    if repeated != "error" or not same.any():
        return
    at = int(same.argmax())
    where = f"lines {data.lines[order[at]]} and {data.lines[order[at + 1]]}"
    if values.dtype.kind == "f" and abs(ordered[at]) > 2**53:
        raise ValueError(f"{where} have {name} that float64 cannot tell apart; subtract an offset")
    value = ordered[at].item() if values.dtype.kind == "m" else ordered[at]
    remedy = data.restarts or (
        f"say --repeated mean for replicates, or --along path for a loop, "
        f"or choose another -{name}; {data.others}"
    )
    shown = str(value).removesuffix(".000000").removesuffix("T00:00:00")
    raise ValueError(f"repeated {name}: {where} both have {shown}; {remedy}")
