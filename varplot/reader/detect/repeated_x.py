"""Refusing an x that repeats, with the option that the rest of the file calls for."""

import itertools
import shlex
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
    first_repeat,
    separates,
)
from varplot.reader.detect.column_choice import SEE_LIST, Choice
from varplot.reader.detect.date_columns import format_for
from varplot.reader.detect.sniff import ColumnError, ColumnSniffer, Field, are_years
from varplot.reader.detect.tables import block_numbers
from varplot.reader.io.grid import Grid
from varplot.reader.io.text import Text
from varplot.reader.options import ReadOptions
from varplot.reader.parse.cells import NUMBER, TEXT

_MOST_LABEL_COLUMNS = 8
_TRY_BLOCKS = "say --blocks to draw a curve for each block between empty lines"


@dataclass(frozen=True)
class RepeatCheck:
    """`read_grid` and `find_tables` go through the file again, which only an error is worth."""

    options: ReadOptions
    sniffer: ColumnSniffer
    choice: Choice
    read_grid: Callable[[list[int]], Grid]
    find_tables: Callable[[], str | None]
    text: Text

    def check(self, x: NDArray[Any], y: NDArray[Any], rows: KeptRows) -> None:
        """Refuse positions that repeat within a curve."""
        name = self.options.distinct
        if self.options.cyclic:
            # The last row of each curve may repeat its first.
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
        # Equal rows are one point, unless a column of labels shows that they are different curves.
        distinct = np.flatnonzero(_without_copies([x, y, rows.group.codes]))
        conflict = first_repeat([key[distinct] for key in keys])
        remedy = self._remedy(keys, rows)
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
        raise ColumnError(
            f"{fault}; say --repeated mean for replicates, --repeated jump for a jump, "
            f"or --along path for a loop, or choose another -{name}"
        )

    def _remedy(self, keys: Keys, rows: KeptRows) -> str | None:
        choice = self.choice
        positions = keys[0]
        after_empty_lines = positions[np.flatnonzero(np.diff(rows.lines) > 1) + 1]
        starts_again = not self.options.blocks and (after_empty_lines == positions[0]).any()
        if starts_again and (tables := self.find_tables()):
            return tables
        # A year that never changes has been passed over, so by default any column may be the year.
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
        labels = {field: Labels.of(grid.column(field.columns[0])[rows.index]) for field in fields}
        y = labels.pop(choice.ys[0])
        advice = _advice_from_labels(keys, labels, grouped=self.options.is_grouped)

        # The defaults may have taken the number of each curve for x, and the true x for y.
        by_default = self.options.x is None and not self.options.y and choice.group is None
        has_more_numbers = any(field.form == NUMBER for field in others)
        if advice or not (choice.x and by_default and has_more_numbers):
            return advice
        numbered = choice.x.form == NUMBER and not are_years(positions)
        if numbered and np.unique(positions).size <= MOST_GROUPS and separates(keys, y.codes):
            return f"if that numbers the curves, say --group {shlex.quote(choice.x.option)}"
        return None


def _without_copies(keys: Keys) -> Bools:
    """Which rows to keep so that none repeats another in every key."""
    order = np.lexsort(keys[::-1])
    same = np.logical_and.reduce([key[order][1:] == key[order][:-1] for key in keys])
    kept = np.ones(order.size, dtype=bool)
    kept[order[1:][same]] = False
    return kept


def _advice_from_labels(keys: Keys, columns: dict[Field, Labels], grouped: bool) -> str | None:
    """The options that would tell the rows apart, by one or two columns of labels."""
    ranked = sorted(columns, key=lambda field: field.form != TEXT)
    for fields in (*itertools.combinations(ranked, 1), *itertools.combinations(ranked, 2)):
        if not separates(keys, *(columns[field].codes for field in fields)):
            continue
        conditions = [f"{field.option}={columns[field].names[0]}" for field in fields]
        only = [f"--only {shlex.quote(condition)}" for condition in conditions]
        names = " and ".join(map(str, fields))
        advice = f"the rows differ in {names}; keep some with {' '.join(only)}"
        if grouped or len(columns[fields[0]].names) > MOST_GROUPS:
            return f"{advice} (its values: {columns[fields[0]].listing()})"
        group = " ".join([f"--group {shlex.quote(fields[0].option)}", *only[1:]])
        advice += f", or draw a curve for each with {group}"
        if all(field.form != TEXT for field in fields):
            advice += ", or if they are replicates say --repeated mean"
        return advice
    return None
