"""Raising the error for a repeated x, with advice on the option that would resolve it."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from varplot.core.arrays import Bools
from varplot.reader.column_labels import (
    MOST_GROUPS,
    KeptRows,
    Keys,
    Labels,
    combined,
    first_repeat,
    repeats,
    separates,
)
from varplot.reader.detect.column_choice import Choice
from varplot.reader.detect.date_columns import format_for
from varplot.reader.detect.sniff import ColumnError, ColumnSniffer, Field, are_years
from varplot.reader.detect.tables import block_numbers
from varplot.reader.io.grid import Grid
from varplot.reader.io.text import Text
from varplot.reader.options import ReadOptions
from varplot.reader.parse.cells import NUMBER, TEXT
from varplot.reader.wording import SEE_LIST, as_typed

_MOST_LABEL_COLUMNS = 8
_TRY_BLOCKS = "say --blocks to draw a curve for each block between empty lines"


@dataclass(frozen=True)
class RepeatCheck:
    """Checks that x does not repeat within a curve, and works out advice if it does.

    `read_grid` and `find_tables` read the file again, so they are called only if x repeats.
    """

    options: ReadOptions
    sniffer: ColumnSniffer
    choice: Choice
    read_grid: Callable[[list[int]], Grid]
    find_tables: Callable[[], str | None]
    text: Text

    def check(self, x: NDArray[Any], y: NDArray[Any], rows: KeptRows) -> None:
        """Raise ValueError if x repeats within a curve, or y does under ``--along y``."""
        name = self.options.distinct
        if self.options.cyclic:
            # Leave out each curve's last row if it only closes the curve by repeating the first.
            codes = rows.group.codes
            own = np.ones(x.size, dtype=bool)
            _, first = np.unique(codes, return_index=True)
            _, from_the_end = np.unique(codes[::-1], return_index=True)
            last = codes.size - 1 - from_the_end
            own[last] = (x[first] != x[last]) | (y[first] != y[last])
            x = x[own]
            y = y[own]
            rows = rows.where(own)
        values = y if name == "y" else x
        keys = [values, rows.group.codes]
        if name is None or first_repeat(keys) is None:
            return
        # Rows that agree in both x and y are merged later, and so are no error by themselves. They
        # are reported only if `_remedy` finds that they belong to different curves.
        _, copies = repeats([x, y, rows.group.codes])
        distinct = np.delete(np.arange(x.size), copies)
        conflict = first_repeat([key[distinct] for key in keys])
        remedy = self._remedy(keys, rows, ~np.isnan(y))
        if conflict is None and not remedy:
            return
        if conflict is None:
            pair = first_repeat(keys)
        else:
            pair = tuple(distinct[list(conflict)])
        assert pair is not None
        if not self.options.is_grouped and separates(keys, block_numbers(self.text, rows.lines)):
            remedy = "; or ".join(filter(None, [_TRY_BLOCKS, remedy]))
        where = "lines {} and {}".format(*rows.lines[list(pair)])
        value = values[pair[0]]
        if values.dtype.kind == "f" and abs(value) > 2**53:
            raise ValueError(
                f"{where} have {name} that float64 cannot tell apart; subtract an offset"
            )
        shown = str(value.item() if values.dtype.kind == "m" else value)
        shown = shown.removesuffix(".000000").removesuffix("T00:00:00").removesuffix(".0")
        fault = f"repeated {name}: {where} both have {shown}"
        if remedy:
            raise ValueError(f"{fault}; {remedy}; {SEE_LIST}")
        jump = " --repeated jump for a jump," if _most_alike(keys) == 2 else ""
        raise ColumnError(
            f"{fault}; say --repeated mean for replicates,{jump} "
            f"or --along path for a loop, or choose another -{name}"
        )

    def _remedy(self, keys: Keys, rows: KeptRows, has_y: Bools) -> str | None:
        """Return advice on the option that would keep `keys` from repeating, or None.

        `keys` holds each row's x and its group. `has_y` marks the rows that have a y.
        """
        choice = self.choice
        positions = keys[0]
        after_empty_lines = positions[np.flatnonzero(np.diff(rows.lines) > 1) + 1]
        starts_again = not self.options.blocks and (after_empty_lines == positions[0]).any()
        if starts_again and (tables := self.find_tables()):
            return tables
        # x may repeat because it is only the year of a date that spans several columns. Without -x,
        # try every column as the year, since a constant year would not have been chosen as x.
        possible_years = self.sniffer.fields
        if self.options.x is not None and choice.x is not None:
            possible_years = [choice.x]
        for year in possible_years:
            if spelt := format_for(year, self.sniffer):
                return f"if {year} and the next are one date, say --date-format {spelt!r}"
        drawn = [*filter(None, [choice.x, choice.group]), *choice.ys, *choice.extra]
        taken = {column for field in drawn for column in field.columns}
        others = [field for field in self.sniffer.fields if field.columns[0] not in taken]
        fields = [*others[:_MOST_LABEL_COLUMNS], choice.ys[0]]
        grid = self.read_grid([field.columns[0] for field in fields])
        labels = {field: Labels.of(grid.whole(field.columns[0])[rows.index]) for field in fields}
        y = labels.pop(choice.ys[0])

        # The column that tells the curves apart may have been taken as the default y (Age in
        # Year,Age,rate) or the default x (mouse in mouse,time,weight). Consider this only if
        # another column of numbers could be y.
        numbers = {field for field in others if field.form == NUMBER}
        guess = None
        if numbers and not self.options.y and self.options.distinct == "x":
            by_default = self.options.x is None and choice.group is None
            is_few = np.unique(positions).size <= min(MOST_GROUPS, len(y.names))
            numbered = by_default and is_few and not are_years(positions)
            if numbered and choice.x and choice.x.form == NUMBER and separates(keys, y.codes):
                guess = f"if that numbers the curves, say {as_typed('--group', choice.x.option)}"
            else:
                labels[choice.ys[0]] = y

        ranked = sorted(labels, key=lambda field: (field.form != TEXT, field.columns))
        for some in (*itertools.combinations(ranked, 1), *itertools.combinations(ranked, 2)):
            # If the default y is among the label columns `some`, another column must become y.
            spare = [f for f in others if f in numbers and f not in some]
            new_y = min(spare, key=lambda field: bool(field.flaw), default=None)
            columns = {field: labels[field] for field in some}
            if (new_y or choice.ys[0] not in some) and _are_keys(columns, keys):
                mean = "--repeated mean"
                if new_y and choice.ys[0] in some:
                    mean += f" {as_typed('-y', new_y.option)}"
                return _advice(columns, has_y, self.options.is_grouped, mean)
        return guess


def _are_keys(columns: dict[Field, Labels], keys: Keys) -> bool:
    """Whether these columns label the curves, so that x does not repeat within any curve.

    Measured numbers can also tell the rows apart, by chance. So numbers count only if each curve's
    rows are consecutive, or if some x has a row for every curve.
    """
    codes = [labels.codes for labels in columns.values()]
    if not separates(keys, *codes):
        return False
    curves = combined(codes)
    count = curves.max() + 1
    are_consecutive = np.count_nonzero(np.diff(curves)) == count - 1
    return all(f.form == TEXT for f in columns) or are_consecutive or count <= _most_alike(keys)


def _most_alike(keys: Keys) -> int:
    """Return the size of the largest set of rows that are equal in all the arrays `keys`."""
    return int(np.bincount(combined(keys)).max())


def _advice(columns: dict[Field, Labels], has_y: Bools, grouped: bool, mean: str) -> str:
    """Return the advice to choose or group the rows by these one or two columns of labels.

    `mean` holds the options that average the rows instead.
    """
    # As the example for --only, choose the curve with the most y values.
    curves = combined([labels.codes for labels in columns.values()])
    row = np.bincount(curves, has_y)[curves].argmax()
    only = [
        as_typed("--only", f"{field.option}={labels.names[labels.codes[row]]}")
        for field, labels in columns.items()
    ]
    advice = (
        f"the rows differ in {' and '.join(map(str, columns))}; keep some with {' '.join(only)}"
    )
    first = next(iter(columns))
    if grouped or len(columns[first].names) > MOST_GROUPS:
        return f"{advice} (its values: {columns[first].listing()})"
    group = " ".join([as_typed("--group", first.option), *only[1:]])
    advice += f", or draw a curve for each with {group}"
    if all(field.form != TEXT for field in columns):
        advice += f", or if they are replicates say {mean}"
    return advice
