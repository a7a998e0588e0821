"""Unit conversion for an Axis, which leaves the Axis unchanged until all input has been checked.

- Dates and durations keep their own unit. An `AxisTransform` converts them when they are drawn.
- Categories are numbered by the Axis.
- Quantities are converted to the Axis' unit, so that knots and tolerances given as plain numbers
  are in that unit too.
"""

from copy import deepcopy
from dataclasses import replace
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any

import numpy as np
from matplotlib import units
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.category import StrCategoryConverter, UnitData
from matplotlib.figure import Figure
from matplotlib.projections.polar import PolarAxes

from varplot.core.arrays import Floats
from varplot.core.curve_data import CurveData
from varplot.core.data.dates import time_zone
from varplot.core.data.inputs import (
    Column,
    as_column,
    as_numbers,
    holds_text,
    with_dates_read,
    with_dtype,
)
from varplot.core.data.units import PLAIN, Unit, holds_times, quantity, split_quantity
from varplot.core.options import CurveOptions, Reader
from varplot.plots.axis.duration_ticks import duration_unit_of, show_durations
from varplot.plots.axis.pandas_periods import period_transform
from varplot.render.coordinates import UNCHANGED, AxisTransform, Coordinates


class AxisConverter:
    """Converts arguments for one Axis, which gets their units and categories only at `commit`.

    Until then they are set on a scratch Axis, so bad input leaves the user's Axis as it was.
    """

    def __init__(self, axis: Axis | None, wanted_units: object = None) -> None:
        self._axis = axis
        self._wanted_units = wanted_units
        self._scratch: Axis | None = None
        self._durations: Unit | None = None
        self._updates: list[Any] = []
        self._unit_of_data: Unit | None = None

    def read(self, name: str, values: Any) -> Column:
        """Convert data to a `Column`.

        A `Column` is returned as it is, unless its numbers depend on the Axis' unit, which may have
        changed. Then its original values are converted again.
        """
        column = self._read(name, values)
        self._unit_of_data = column.unit
        return column

    def read_positions(self, name: str, values: Any) -> Column:
        """Convert an option that holds positions, such as `corners`, like the data last read."""
        unit = self._unit_of_data
        if unit is not None:
            values = with_dates_read(name, values, unit)
            has_categories = isinstance(self._axis and self._axis.get_units(), UnitData)
            if holds_text(values) and unit.kind != "labels" and not has_categories:
                # as_column refuses text. The Axis would instead turn it into a category.
                return as_column(name, values)
        return self._read(name, values)

    def _read(self, name: str, values: Any) -> Column:
        if isinstance(values, Column):
            if not values.unit.follows_axis or values.original is None:
                return values
            values = values.original
        if type(values) is np.ndarray and values.dtype.kind in "fiub":
            return as_column(name, values)

        # Look up matplotlib's unit converter for the values. Plain numbers, dates and durations
        # need none, since varplot converts those itself.
        _, quantity_unit = split_quantity(values)
        try:
            own_type = quantity_unit is not None or _has_converter(values)
            array = values if own_type else with_dtype(values)
            by_axis = own_type or not (array.dtype.kind in "fiubc" or holds_times(array))
            # Pass on Polars and Arrow columns as arrays, since matplotlib does not know them.
            # Lists, tuples, strings and dates with a time zone are passed on unchanged.
            if not isinstance(values, list | tuple | str) and time_zone(values) is None:
                values = array
            converter = units.registry.get_converter(values) if by_axis else None
        except (TypeError, ValueError, RuntimeError):
            # Carry on without a converter. `as_column` will report what is wrong with the data.
            array = values
            converter = None
        if converter is None or isinstance(converter, units.DecimalConverter):
            column = as_column(name, array if time_zone(values) is None else values)
            if column.unit is PLAIN:
                return column
            return replace(column, original=deepcopy(values))
        return self._read_by_axis(name, values, is_quantity=quantity_unit is not None)

    def _read_by_axis(self, name: str, values: Any, is_quantity: bool) -> Column:
        """Convert categories, quantities or a registered type with matplotlib's own converter."""
        try:
            original = deepcopy(values)
        except TypeError:  # Not every type with units can be copied.
            original = values
        numbers, axis = self._convert(name, original)
        if isinstance(axis.get_units(), UnitData):
            known = None
        else:
            known = axis.get_units()
        unit = Unit("quantities" if is_quantity else "labels", known)
        return replace(as_column(name, numbers), unit=unit, original=original)

    def transform(self, name: str, unit: Unit, values: Floats, log: bool = False) -> AxisTransform:
        """Return the transform from `values` in `unit`, or from their logarithms, to the Axis."""
        if unit.kind == "dates":
            self._updates.append(unit)
            return period_transform(self._axis, values, unit.detail) or AxisTransform(log)
        if unit.kind == "durations":
            self._durations = self._durations or duration_unit_of(self._axis) or unit
            self._updates.append(self._durations)
            return AxisTransform(log, float(unit.seconds / self._durations.seconds))
        if unit.kind == "quantities" and units.registry.get_converter(quantity(1.0, unit.detail)):
            # Units differ by a factor and an offset, so two values tell the conversion.
            zero = self._number_of(name, quantity(0.0, unit.detail))
            one = self._number_of(name, quantity(1.0, unit.detail))
            return AxisTransform(log, scale=one - zero, offset=zero)
        return AxisTransform(log) if log else UNCHANGED

    def _number_of(self, name: str, value: Any) -> float:
        converted, _ = self._convert(name, value)
        return float(as_numbers(name, converted).values)

    def dry_run(self) -> "AxisConverter":
        """Return a separate converter for the same Axis, whose units will not be applied to it."""
        return AxisConverter(self._axis)

    def commit(self, axis: Axis) -> None:
        """Give the Axis the units and ticks that the values converted so far need."""
        for update in self._updates:
            if not isinstance(update, Unit):
                apply: Any = axis.convert_units if axis.have_units() else axis.update_units
                apply(update)
            elif axis.have_units():
                continue
            elif update.kind == "dates":
                axis.update_units(np.array([update.detail]))
            else:
                show_durations(axis, update)
        if self._wanted_units is not None:
            axis.set_units(self._wanted_units)

    def _convert(self, name: str, values: Any) -> tuple[Any, Axis]:
        axis = self._axis
        known = None if self._axis is None else self._axis.get_units()
        try:
            # Use a scratch Axis if converting would change the real one. That happens if it has no
            # units yet, holds categories, or is about to get other units.
            changes = isinstance(known, UnitData) or self._wanted_units is not None
            if axis is None or not axis.have_units() or changes:
                if self._scratch is None:
                    self._scratch = Figure().add_subplot().xaxis
                    self._scratch.update_units(_categories(axis, known) or values)
                    if self._wanted_units is not None:
                        self._scratch.set_units(self._wanted_units)
                axis = self._scratch
            numbers = axis.convert_units(values)
        except (TypeError, ValueError) as error:
            raise ValueError(
                f"{name} cannot be converted to the units of its axis: {error}"
            ) from None
        self._updates.append(values)
        return numbers, axis


class Converters:
    """An `AxisConverter` for x and one for y. `ax` is None if the Axes does not exist yet."""

    def __init__(self, ax: Axes | None, xunits: object = None, yunits: object = None) -> None:
        self.x = AxisConverter(getattr(ax, "xaxis", None), xunits)
        self.y = AxisConverter(getattr(ax, "yaxis", None), yunits)
        self.polar = isinstance(ax, PolarAxes)

    def along(self, swapped: bool) -> tuple[AxisConverter, AxisConverter]:
        """Return the converters of the independent and the dependent variable, in that order."""
        return (self.y, self.x) if swapped else (self.x, self.y)

    def reader(self, options: CurveOptions) -> Reader:
        """Return the function that converts positions along the curve, such as knots.

        The parameter of a path belongs to no Axis, so it is converted without one.
        """
        if options.along == "path":
            return AxisConverter(None).read_positions
        argument, _ = self.along(options.swapped)
        return argument.read_positions

    def read(
        self, x: object, y: object, options: CurveOptions, y_name: str = "y"
    ) -> tuple[Column, Column]:
        """Convert the horizontal and the vertical data.

        If a derivative is drawn, the Axis that shows it does not get the unit of the values.
        """
        if options.nu and options.swapped:
            horizontal = self.x.dry_run()
        else:
            horizontal = self.x
        if options.nu and not options.swapped:
            vertical = self.y.dry_run()
        else:
            vertical = self.y
        return horizontal.read("x", x), vertical.read(y_name, y)

    def coords(self, curve: CurveData, swapped: bool = False, nu: int = 0) -> Coordinates:
        """Return the transforms to the Axes from the coordinates that the curve is built in.

        The values of a derivative, with `nu` > 0, are left unconverted.
        """
        argument, values = self.along(swapped)
        names = "yx" if swapped else "xy"
        samples = curve.samples
        space = curve.space
        u = argument.transform(names[0], samples.x_unit, samples.x, space.log_x)
        if nu:
            return Coordinates(u, swapped=swapped)
        v = values.transform(names[1], samples.y_unit, samples.y, space.log_y)
        return Coordinates(u, v, swapped)

    def commit(self, ax: Axes | None) -> None:
        if ax is not None:
            self.x.commit(ax.xaxis)
            self.y.commit(ax.yaxis)


def _has_converter(values: object) -> bool:
    """Whether the values, or a list's items, are of a type that the user has registered."""
    if isinstance(values, list | tuple) and values:
        item = values[0]
    else:
        item = values
    if isinstance(item, str | bytes | Decimal | date | timedelta | time | np.generic):
        return False
    registered = any(base in units.registry for base in type(item).__mro__)
    return registered and not type(item).__module__.startswith("pandas")


def _categories(axis: Axis | None, known: object) -> list[str]:
    """All the categories of an Axis, in order, whatever ticks it now shows."""
    if axis is None or not isinstance(known, UnitData):
        return []
    fresh: Any = StrCategoryConverter.axisinfo(known, axis)
    return list(fresh.majfmt.format_ticks(fresh.majloc()))
