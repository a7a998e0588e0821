"""Recognising columns of text that hold values: names of months, or numbers with one unit."""

from dataclasses import replace

from varplot.reader.detect.sniff import MONTH, ColumnSniffer, Field
from varplot.reader.parse.cells import NUMBER, TEXT
from varplot.reader.parse.months import month_number
from varplot.reader.parse.units import split_unit


def as_values(field: Field, sniffer: ColumnSniffer) -> Field:
    """Reinterpret a text column whose cells are all month names, or all numbers with one unit.

    Returns the field with its new form. Any other field is returned unchanged.
    """
    if field.form != TEXT:
        return field
    cells = sniffer.texts(field)
    if len(cells) > 2 and not (month_number(cells[-1]) or split_unit(cells[-1])):
        cells = cells[:-1]  # The last cell may label a row of totals.
    if not cells:
        return field
    if all(map(month_number, cells)):
        return replace(field, form=MONTH)
    units = {parts and parts[1] for parts in map(split_unit, cells)}
    if len(units) > 1 or not (unit := units.pop()):
        return field
    if field.label.endswith((f"({unit})", f"[{unit}]")):
        return replace(field, form=NUMBER, unit=unit)
    label = f"{field.label} ({unit})" if field.label else unit
    return replace(field, form=NUMBER, unit=unit, label=label)


def with_text_read(
    fields: list[Field], sniffer: ColumnSniffer, has_x: bool, has_y: bool, grouped: bool
) -> list[Field]:
    """Return the fields, with suitable text columns reinterpreted by `as_values`.

    A text column is suitable if it comes first and could be x, or if too few other columns hold
    values. In other cases, month names and numbers with units are more likely to label the rows.
    """
    sound = sum(field.usable and not field.flaw for field in fields)
    is_needed = not has_y and sound < (1 if has_x else 2)
    may_be_x = not has_x
    read = []
    for field in fields:
        values = as_values(field, sniffer)
        suits_x = may_be_x and (grouped or not sniffer.repeats(field))
        varies = len(set(sniffer.texts(field))) > 1
        read.append(values if varies and (suits_x or is_needed) else field)
        may_be_x &= not read[-1].usable or bool(field.flaw)
    return read
