"""Selecting and grouping rows by columns of labels, for ``--only`` and ``--group``."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from varplot.core.arrays import Bools, Floats, Ints
from varplot.reader.detect.sniff import Field, as_floats
from varplot.reader.detect.table_end import totals
from varplot.reader.io.grid import Grid
from varplot.reader.parse.cells import tidy, where
from varplot.reader.wording import as_typed, first_few, shortened

Keys = Sequence[NDArray[Any]]
# More curves than this cannot be told apart.
MOST_GROUPS = 20
_MOST_LISTED = 8
# The command prints these control characters as "?", so that is what a user types after --only.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f]")


@dataclass(frozen=True, eq=False)
class Labels:
    """A column of labels, stored like a pandas Categorical.

    `names` holds the distinct labels in order of first appearance, and `codes` holds each row's
    index into `names`.
    """

    names: list[str]
    codes: Ints

    @classmethod
    def of(cls, cells: NDArray[Any]) -> "Labels":
        spellings, first, codes = np.unique(cells, return_index=True, return_inverse=True)
        words = [_label(cell.decode(errors="ignore")) for cell in spellings.tolist()]
        names = list(dict.fromkeys(words[at] for at in np.argsort(first)))
        index = {name: at for at, name in enumerate(names)}
        return cls(names, np.array([index[word] for word in words], dtype=int)[codes])

    @classmethod
    def numbered(cls, codes: Ints) -> "Labels":
        """Return labels named "1", "2" and so on, for codes that count from 0."""
        return cls([str(code + 1) for code in range(codes.max() + 1)], codes)

    def listing(self) -> str:
        return first_few([repr(shortened(name)) for name in self.names], _MOST_LISTED)

    def rows_with(self, field: Field, wanted: list[str]) -> Bools:
        """Return a mask of the rows whose label is one of `wanted`.

        A value that matches no label exactly is compared again ignoring case, and as a number.
        """
        printed = [_CONTROLS.sub("?", name).lower() for name in self.names]
        kept = np.zeros(len(self.names), dtype=bool)
        for value in wanted:
            name = _label(value)
            found = where(name.__eq__, self.names)
            if not found.any():
                found = where(name.lower().__eq__, printed)
                found |= as_floats(tidy(self.names)) == as_floats([name])
            if not found.any():
                raise ValueError(f"--only: {field} has no {value!r}; its values: {self.listing()}")
            kept |= found
        return kept[self.codes]


@dataclass(frozen=True, eq=False)
class KeptRows:
    """The rows that are drawn, with each one's index in the table, line number and group."""

    index: Ints
    lines: Ints
    group: Labels

    def of(self, column: NDArray[Any]) -> NDArray[Any]:
        if column.size == self.index.size:
            return column
        return column[self.index]

    def where(self, kept: Bools) -> "KeptRows":
        if kept.all():
            return self
        group = Labels(self.group.names, self.group.codes[kept])
        return KeptRows(self.index[kept], self.lines[kept], group)

    def numbers_in_groups(self) -> Floats:
        """Return each row's number within its group, counting from 1."""
        order = np.argsort(self.group.codes, kind="stable")
        codes = self.group.codes[order]
        numbers = np.empty(order.size)
        numbers[order] = np.arange(1, order.size + 1) - codes.searchsorted(codes)
        return numbers

    def by_label(self, prefix: str) -> dict[str | None, Ints | slice]:
        """Return a dict from `prefix` plus each group's name to the indices of its rows."""
        return {
            prefix + (name or "(empty)"): np.flatnonzero(self.group.codes == code)
            for code, name in enumerate(self.group.names)
        }


def select_rows(
    grid: Grid,
    stop: int,
    only: dict[Field, list[str]],
    group: Field | None,
    label: int | None,
    notes: list[str],
) -> KeptRows:
    """Return the rows before `stop` that match `only`, grouped by the column `group`.

    Rows whose cell in the column `label` is a word such as "Total" are left out. Remarks for the
    user are appended to `notes`.
    """
    wanted = np.ones(stop, dtype=bool)
    for field, values in only.items():
        wanted &= Labels.of(grid.whole(field.columns[0])[:stop]).rows_with(field, values)
    if not wanted.any():
        raise ValueError("no row has all the values that --only asks for")
    if label is not None and label not in (field.columns[0] for field in only):
        total = totals(grid.columns[label])[:stop] & wanted
        if total.any():
            notes.append(
                f"left out {total.sum()} row(s) of totals, from line {grid.lines[total.argmax()]}"
            )
        wanted &= ~total
    index = np.flatnonzero(wanted)
    if group is None:
        return KeptRows(index, grid.lines[index], Labels([""], np.zeros(index.size, np.int8)))
    groups = Labels.of(grid.whole(group.columns[0])[index])
    if len(groups.names) > MOST_GROUPS:
        example = as_typed("--only", f"{group.option}={groups.names[0]}")
        raise ValueError(
            f"{group} has {len(groups.names)} values, and --group draws {MOST_GROUPS} at most; "
            f"choose some by repeating {example} (its values: {groups.listing()})"
        )
    spellings: dict[str, str] = {}
    for name in groups.names:
        plain = unicodedata.normalize("NFKC", name).casefold().strip(".")
        first = spellings.setdefault(plain, name)
        if first != name:
            notes.append(f"{group} has both {first!r} and {name!r}, which are drawn as two groups")
    return KeptRows(index, grid.lines[index], groups)


def first_repeat(keys: Keys) -> tuple[int, int] | None:
    """Return the indices of two rows that are equal in all the arrays `keys`, or None.

    NaN equals nothing.
    """
    if keys[0].size < 2 or (keys[0][1:] > keys[0][:-1]).all():
        return None
    earlier, later = repeats(keys)
    return (int(earlier[0]), int(later[0])) if later.size else None


def repeats(keys: Keys, *tie_breakers: NDArray[Any]) -> tuple[Ints, Ints]:
    """Return the indices (earlier, later) of the pairs of rows that are equal in all `keys`.

    The rows are first sorted by `keys`, and then by `tie_breakers`. Only rows that are adjacent in
    that order are paired.
    """
    order = np.lexsort([*keys, *tie_breakers][::-1])
    same = np.logical_and.reduce([key[order][1:] == key[order][:-1] for key in keys])
    return order[:-1][same], order[1:][same]


def separates(keys: Keys, *labels: NDArray[Any]) -> bool:
    """Whether grouping the rows by `labels` removes all repeats of `keys` within a group.

    The answer is False if the groups have fewer than two rows on average, since such small groups
    would remove the repeats trivially.
    """
    if first_repeat([*keys, *labels]) is not None:
        return False
    return bool(2 * (combined(labels).max() + 1) <= keys[0].size)


def combined(columns: Keys) -> Ints:
    """Return a code for each row, from 0, that is shared by rows equal in all the columns."""
    codes = np.zeros(columns[0].size, dtype=int)
    for column in columns:
        values, own = np.unique(column, return_inverse=True)
        _, codes = np.unique(codes * values.size + own, return_inverse=True)
    return codes


def padding(x: NDArray[Any], valued: Bools, groups: NDArray[Any]) -> Bools:
    """Return a mask of the filler rows: those with no y whose x occurs again in their group.

    `valued` marks the rows that have a y. If all rows at one x lack a y, the first of them is not
    filler: it marks a gap in the curve.
    """
    if valued.all() or first_repeat([x, groups]) is None:
        return np.zeros(x.size, dtype=bool)
    # Within each x and group, sort the rows that have a y first. All rows after the first are
    # repeats.
    earlier, later = repeats([groups, x], ~valued)
    found = np.zeros(x.size, dtype=bool)
    found[later] = True

    # Outside the range of x that has a y, there is no curve and so no gap to mark. So at a repeated
    # x there, drop the first row too.
    present = x[valued & ~np.isnan(x)]
    if present.size:
        outside = (x < present.min()) | (x > present.max())
        found[earlier] |= outside[earlier]
    return found & ~valued


def _label(cell: str) -> str:
    """Return a cell as a label, in composed Unicode with single blanks."""
    # Quotes inside a quoted cell are doubled.
    words = cell.replace("\u200b", "").replace('""', '"').split()
    return unicodedata.normalize("NFC", " ".join(words))
