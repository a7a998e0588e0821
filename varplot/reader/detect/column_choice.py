"""Which columns are x and y: those that the user named, or the best of the rest."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from varplot.reader.detect.header import Header
from varplot.reader.detect.sniff import CONSTANT, ColumnSniffer, Field
from varplot.reader.options import ReadOptions
from varplot.reader.parse.cells import MISSING, NUMBER, TEXT, TIME

_MOST_LISTED = 12


class ColumnError(ValueError):
    """A fault in the choice of columns. The usable ones are listed after it."""


@dataclass(frozen=True)
class Choice:
    """x, or None for the row numbers; the y and extra fields; and what a default passed over."""

    x: Field | None
    ys: list[Field]
    extra: list[Field]
    passed_over: list[Field]


def listing(fields: list[Field]) -> str:
    """The usable columns, each with its first value."""
    usable = [field for field in fields if field.usable]
    entries = [
        " ".join(filter(None, [str(f.columns[0] + 1), f.name and repr(f.name), f"({f.example})"]))
        for f in usable[:_MOST_LISTED]
    ]
    more = f" and {len(usable) - len(entries)} more" if len(usable) > len(entries) else ""
    return f"usable columns: {', '.join(entries) or 'none'}{more}"


def choose(
    sniffer: ColumnSniffer, header: Header, options: ReadOptions, varies: Callable[[Field], bool]
) -> Choice:
    """`varies` looks at the whole of a column that is constant in the sample."""
    fields = list(sniffer.fields)

    def find(option: str, wanted: str) -> Field:
        field = fields[_find(header, len(fields), option, wanted)]
        return field if field.usable else replace(field, form=NUMBER)  # Reading it names the fault.

    x = None if options.x is None else find("-x", options.x)
    ys = list(dict.fromkeys(find("-y", name) for name in options.y))
    extra = [find(*named) for named in options.extra]
    if options.date_format is not None:
        x = sniffer.formatted(None if x is None else x.columns[0])
        if x is None:
            first = next((field for field in fields if field.form != MISSING), fields[0])
            raise ColumnError(
                f"--date-format {options.date_format!r} fits no column"
                + (
                    f", such as {first} with {first.example!r}"
                    if options.x is None
                    else " that -x names"
                )
            )
    elif x is not None:
        x = sniffer.with_its_time(x)
    taken = {column for field in (*filter(None, [x]), *ys, *extra) for column in field.columns}
    free = [sniffer.with_its_time(field) for field in fields if field.columns[0] not in taken]
    joined = {column for field in free for column in field.columns[1:]}
    free = [field for field in free if field.columns[0] not in joined]

    wanted = [x is None, not ys].count(True)
    best = _best([field for field in free if field.usable], wanted, x is None, varies)
    picked = list(best)
    if x is None and best and (len(best) == 2 or ys) and best[0].flaw != CONSTANT:
        x = best.pop(0)
    if not ys and (not best or (x is None and len(fields) - len(extra) > 1)):
        raise ColumnError(_too_few(x or best[-1] if x or best else None, free))
    reach = max((field.columns[0] for field in picked), default=0)
    passed = [field for field in free if field.columns[0] < reach and field not in picked]
    return Choice(x, ys or best[:1], extra, [f for f in passed if f.name or f.form != MISSING])


def _best(
    usable: list[Field], wanted: int, for_x: bool, varies: Callable[[Field], bool]
) -> list[Field]:
    """Up to `wanted` fields, x first. A flawed one serves only where no sound one can."""
    sound: list[Field] = []
    flawed: list[Field] = []
    for field in usable:
        if sum(not one.is_time for one in sound) >= 2:
            break
        fine = not field.flaw or (field.flaw == CONSTANT and varies(field))
        (sound if fine else flawed).append(replace(field, flaw="") if fine else field)
    ranked = sound + sorted(flawed, key=lambda field: field.flaw == CONSTANT)
    numbers = [field for field in ranked if not field.is_time]
    if not for_x:
        return (numbers or ranked)[:wanted]
    # Times can only be x, so they are taken from second place too.
    first_two = ranked[:1] + [f for f in ranked[1:2] if f.form != TIME or len(numbers) < 2]
    time = next((field for field in first_two if field.is_time and field.flaw != CONSTANT), None)
    if time is not None:
        return [time, *(numbers or [field for field in ranked if field is not time])][:wanted]
    return sorted(numbers[:wanted], key=lambda field: field.columns)


def _too_few(only: Field | None, free: list[Field]) -> str:
    unread = next((f for f in free if f.form == TEXT and any(map(str.isdigit, f.example))), None)
    advice = "plot it against the row number with -y alone"
    if unread is not None:
        advice = f"if {unread.example!r} in {unread} is a date, give --date-format; or {advice}"
    if only is None:
        return "no column is left for y; choose one with -y"
    return f"only {only} holds values that vary; {advice}"


def _find(header: Header, width: int, option: str, wanted: str) -> int:
    key = " ".join(wanted.split()).casefold()
    labels = [header.label(column) for column in range(width)]
    for names in (header.names, labels, header.above):
        found = [column for column, name in enumerate(names[:width]) if name.casefold() == key]
        exact = [column for column in found if names[column] == wanted.strip()]
        if len(found) == 1 or len(exact) == 1:
            return (exact or found)[0]
        if found:
            numbers = " and ".join(str(column + 1) for column in found)
            raise ColumnError(f"{option} {wanted!r} names columns {numbers}; give a number instead")
    if key.isdecimal() and 1 <= int(key) <= width:
        return int(key) - 1
    raise ColumnError(
        f"{option} {wanted!r} is not a column; give a name, or a number up to {width}"
    )
