"""Choosing the x and y columns: those that the user named, or else the best of the rest."""

import itertools
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from varplot.reader.column_labels import separates
from varplot.reader.detect.date_columns import with_one_date
from varplot.reader.detect.header import Header, name_key
from varplot.reader.detect.sniff import (
    CONSTANT,
    COUNTER,
    NO_DATE,
    ROW_NAMES,
    ColumnError,
    ColumnSniffer,
    Field,
    as_floats,
)
from varplot.reader.detect.text_columns import as_values, with_text_read
from varplot.reader.options import ReadOptions
from varplot.reader.parse.cells import MISSING, NUMBER, TEXT, TIME
from varplot.reader.wording import first_few, shortened

_MOST_LISTED = 12


@dataclass(frozen=True)
class Choice:
    """The columns to read.

    `xs` holds the x column for each of `ys`, or None where x is the row number. `extra` holds the
    columns of ``--band`` or ``--error``. `passed_over` holds the columns that were skipped in
    choosing the defaults. `group` is the column whose labels split the rows into curves. `only`
    maps a column to the values that a row must have there to be kept.
    """

    xs: list[Field | None]
    ys: list[Field]
    extra: list[Field]
    passed_over: list[Field]
    group: Field | None
    only: dict[Field, list[str]]

    @property
    def x(self) -> Field | None:
        return self.xs[0]


def listing(fields: list[Field]) -> str:
    """Return the part of an error message that lists the usable columns and their first values."""
    entries = []
    for field in fields:
        if field.usable:
            name = f" {shortened(field.name)!r}" if field.name else ""
            entries.append(f"{field.columns[0] + 1}{name} ({field.example})")
    return f"usable columns: {first_few(entries, _MOST_LISTED) or 'none'}"


def choose(
    sniffer: ColumnSniffer, header: Header, options: ReadOptions, varies: Callable[[Field], bool]
) -> Choice:
    """Return the columns that the options name, with defaults for a missing x or y.

    `varies` tells whether a column that is constant in the sample changes later in the file.
    """
    fields = sniffer.fields

    def labels(option: str, wanted: str) -> Field:
        return fields[_find(header, len(fields), option, wanted)]

    def values(option: str, wanted: str) -> Field:
        field = as_values(labels(option, wanted), sniffer)
        # A column of text is accepted here, because reading it as numbers gives the clearest error.
        return field if field.usable else replace(field, form=NUMBER)

    # First, look up the columns that the user named.
    by_row_number = _is_row_number(options.x, header)
    x = None if options.x is None or by_row_number else values("-x", options.x)
    ys = list(dict.fromkeys(values("-y", name) for name in options.y))
    extra = [values(option, name) for option, name in options.extra]
    if options.group is None:
        group = None
    else:
        group = labels("--group", options.group)
    only: dict[Field, list[str]] = {}
    for name, value in options.only:
        only.setdefault(labels("--only", name), []).append(value)
    if options.date_format is not None and not by_row_number:
        x = _formatted_x(x, sniffer, options.date_format)
    elif x is not None:
        x = sniffer.with_its_time(x)

    # Then choose defaults for x and y, where the user named none.
    constant = [field for field, kept in only.items() if len(kept) == 1]
    named = [*filter(None, [x, group]), *ys, *extra, *constant]
    has_x = x is not None or by_row_number
    free = _free_fields(sniffer, named, has_x=has_x, has_y=bool(ys), grouped=options.is_grouped)
    best = _defaults(free, not has_x, ys, sniffer, options, varies)
    passed_over = _passed_over(free, best)
    if not has_x and best and (len(best) == 2 or ys) and best[0].flaw != CONSTANT:
        x = best.pop(0)
    if not ys and (not best or (x is None and not has_x and len(fields) - len(extra) > 1)):
        raise ColumnError(_too_few(x or next(reversed(best), None), free))
    ys = ys or best[:1]
    xs = [x if x is None or options.x else _x_beside(y, x, fields) for y in ys]
    return Choice(xs, ys, extra, passed_over, group, only)


def _is_row_number(wanted: str | None, header: Header) -> bool:
    """Whether ``-x`` means the row number: it is 0, and no column is named "0"."""
    rows = (header.names, header.above, *header.other_rows)
    return wanted is not None and wanted.strip() == "0" and not any("0" in row for row in rows)


def _formatted_x(named: Field | None, sniffer: ColumnSniffer, date_format: str) -> Field:
    """Return the column, or adjacent columns, that ``--date-format`` reads, or raise."""
    x = sniffer.formatted(None if named is None else named.columns[0])
    if x is not None:
        return x
    fault = f"--date-format {date_format!r} fits no column"
    if named is not None:
        raise ColumnError(f"{fault} that -x names")
    first = next((field for field in sniffer.fields if field.form != MISSING), sniffer.fields[0])
    raise ColumnError(f"{fault}, such as {first} with {first.example!r}")


def _free_fields(
    sniffer: ColumnSniffer, named: list[Field], has_x: bool, has_y: bool, grouped: bool
) -> list[Field]:
    """Return the columns that the user did not name, as candidates for the defaults.

    Columns that together make one date or timestamp are joined into one field.
    """
    taken = {column for field in named for column in field.columns}
    free = [sniffer.with_its_time(f) for f in sniffer.fields if f.columns[0] not in taken]
    if not has_x:
        free = with_one_date(free, sniffer)
    joined = {column for field in free if len(field.columns) > 1 for column in field.columns}
    free = [field for field in free if len(field.columns) > 1 or field.columns[0] not in joined]
    return with_text_read(free, sniffer, has_x, has_y, grouped)


def _defaults(
    free: list[Field],
    for_x: bool,
    ys: list[Field],
    sniffer: ColumnSniffer,
    options: ReadOptions,
    varies: Callable[[Field], bool],
) -> list[Field]:
    """Return the default x if `for_x`, followed by the default y if `ys` is empty.

    The list is shorter if too few of the `free` columns are usable.
    """
    usable = [field for field in free if field.usable]
    wanted = int(for_x) + int(not ys)
    best = _best(usable, wanted, for_x, varies)
    if not (for_x and best):
        return best
    if not options.x_may_repeat:
        best = _or_the_counter(best, ys, free, sniffer)
    called_x = next((field for field in usable if field.name.casefold() == "x"), None)
    if ys or called_x is None or best[0].name.casefold() != "y":
        return best
    # The default x is a column named "y", and another column is named "x". Use "x" as x and "y" as
    # y, unless x may not repeat and only the "y" column is free of repeats.
    only_y_serves = sniffer.repeats(called_x) and not sniffer.repeats(best[0])
    if only_y_serves and not options.x_may_repeat:
        return best
    return [called_x, best[0]]


def _passed_over(free: list[Field], picked: list[Field]) -> list[Field]:
    """Return the unpicked columns to the left of the last picked one.

    Columns that are empty and have no name are omitted.
    """
    reach = max((field.columns[0] for field in picked), default=0)
    before = [field for field in free if field.columns[0] < reach and field not in picked]
    return [field for field in before if field.name or field.form != MISSING]


def _x_beside(y: Field, first_x: Field, fields: list[Field]) -> Field:
    """Return the x to the left of `y` in a table of pairs, such as X,Y,X,Y or t1,a,t2,b.

    In any other table, return `first_x`.
    """

    def stem(name: str) -> str:
        is_x = re.search(r"(?<![a-z])x(?![a-z])", name, re.I)
        if is_x:
            return "x"
        return re.sub(r"[._ ]?\d+\b", "", name).casefold()

    wanted = stem(first_x.name)
    xs = [f for f in fields if wanted and f.form == first_x.form and stem(f.name) == wanted]
    are_pairs = all(b.columns[0] - a.columns[0] > 1 for a, b in itertools.pairwise(xs))
    before = [field for field in xs if field.columns < y.columns]
    if are_pairs and before[1:] and y not in xs:
        return before[-1]
    return first_x


def _best(
    usable: list[Field], wanted: int, for_x: bool, varies: Callable[[Field], bool]
) -> list[Field]:
    """Return the first `wanted` columns that make good defaults, with x first if `for_x`.

    A column with a `flaw`, such as a row counter, is taken only if there are too few others.
    """
    sound: list[Field] = []
    flawed: list[Field] = []
    for field in usable:
        if sum(not one.is_time for one in sound) >= 2:
            break
        if not field.flaw or (field.flaw == CONSTANT and varies(field)):
            sound.append(replace(field, flaw=""))
        else:
            flawed.append(field)
    ranked = sound + sorted(flawed, key=lambda field: field.flaw == CONSTANT)
    numbers = [field for field in ranked if not field.is_time]
    if not for_x:
        return (numbers or ranked)[:wanted]
    # A column of dates or times becomes x even if it ranks second, since it is no use as y. A time
    # without a date does so only if there are fewer than two columns of numbers.
    first_two = ranked[:1] + [f for f in ranked[1:2] if f.form != TIME or len(numbers) < 2]
    time = next((field for field in first_two if field.is_time and field.flaw != CONSTANT), None)
    if time is not None:
        others = numbers or [field for field in ranked if field is not time]
        return [time, *others][:wanted]
    return sorted(numbers[:wanted], key=lambda field: field.columns)


def _or_the_counter(
    best: list[Field], ys: list[Field], free: list[Field], sniffer: ColumnSniffer
) -> list[Field]:
    """Return the default columns, x first, with a row counter as x if that suits better.

    ``best[0]`` is the proposed x. It is kept if any of these holds:

    - It holds dates or times, or is strictly rising or falling.
    - It has no repeats, and sorting by it makes y much less jagged.
    - It has repeats, but none once the rows are grouped by a column of labels.

    Otherwise a row counter to its left, if any, becomes x, and ``best[0]`` the default y.
    """
    chosen = best[0]
    y = next(iter(ys or best[1:]), None)
    earlier = [f for f in free if f.flaw in (COUNTER, ROW_NAMES) and f.columns < chosen.columns]
    if y is None or not earlier or chosen.is_time:
        return best
    count, x, values = (as_floats(sniffer.head(f.columns[0])) for f in (earlier[0], chosen, y))
    present = ~np.isnan(x + values)
    x = x[present]
    values = values[present]
    if not (np.diff(count) > 0).all() or (np.diff(x) > 0).all() or (np.diff(x) < 0).all():
        return best
    if np.unique(x).size == x.size:
        variation_as_given = np.abs(np.diff(values)).sum()
        variation_by_x = np.abs(np.diff(values[np.argsort(x)])).sum()
        better = variation_by_x < 0.7 * variation_as_given
    else:
        labels = (np.array(sniffer.head(f.columns[0]))[present] for f in free if f.form == TEXT)
        better = any(separates([x], column) for column in labels)
    if better:
        return best
    return [earlier[0], chosen][: len(best)]


def _too_few(only: Field | None, free: list[Field]) -> str:
    """Return the error message for a table with no column for y.

    `only` is the table's one usable column, or None.
    """
    unread = next((f for f in free if f.form == TEXT and any(map(str.isdigit, f.example))), None)
    if only is not None and only.is_time and unread is None:
        return f"{only} holds dates or times, and no other column holds values that vary"
    advice = "plot it against the row number with -y alone"
    if unread is not None and NO_DATE.search(unread.example):
        return (
            f"{unread.example!r} in {unread} is not a number; cells with two numbers or mixed "
            "units are not read, so give each number a column of its own"
        )
    if unread is not None:
        advice = f"if {unread.example!r} in {unread} is a date, give --date-format; or {advice}"
    if only is None:
        return "no column is left for y; choose one with -y"
    return f"only {only} holds values that vary; {advice}"


def _find(header: Header, width: int, option: str, wanted: str) -> int:
    """Return the index of the column that `wanted` names, or raise ColumnError.

    The names are tried first, then the names with their units, the column numbers, and any other
    cell above a column.
    """
    labels = [header.label(column) for column in range(width)]
    numbers = [str(column + 1).zfill(len(wanted.strip())) for column in range(width)]
    key = name_key(wanted)
    for names in (header.names, labels, numbers, header.above, *header.other_rows):
        found = [column for column, name in enumerate(names[:width]) if name.casefold() == key]
        exact = [column for column in found if names[column] == wanted.strip()]
        if len(found) == 1 or len(exact) == 1:
            return (exact or found)[0]
        if found:
            listed = " and ".join(str(column + 1) for column in found)
            raise ColumnError(f"{option} {wanted!r} names columns {listed}; give a number instead")
    if header.names:
        where = f"not on line {header.line}"
    else:
        where = "in the file"
    raise ColumnError(
        f"{option} {wanted!r} is not a column; give a name, or a number up to {width}, "
        f"or --header LINE if the names are {where}"
    )
