"""Converting the options of `smooth` to the plain numbers that an artist's path holds."""

import datetime

import numpy as np
from matplotlib.axis import Axis
from matplotlib.category import UnitData

from varplot.core.arrays import EPS, Bools, Floats
from varplot.core.data.corners import nearest_points
from varplot.core.data.inputs import Column, with_dates_read
from varplot.core.data.units import PLAIN, Unit
from varplot.core.options import as_corners
from varplot.plots.axis.converters import AxisConverter
from varplot.plots.axis.duration_ticks import duration_unit_of
from varplot.plots.axis.pandas_periods import seconds_per_count
from varplot.render.paths.window import unscaled


class UnitsError(ValueError):
    """An option has a unit that the artist's Axis does not."""


def in_axis_unit(length: Column, axis: Axis) -> Column:
    """Convert a distance along the Axis, such as a period, to the numbers of that Axis."""
    if length.unit.kind == "numbers":
        return length
    if length.unit.kind == "durations":
        seconds = seconds_per_count(axis)
    else:
        seconds = None
    if seconds is None:
        raise UnitsError(f"{length.name} holds {length.unit.kind}, but the axis does not")
    values = length.values * float(length.unit.seconds) / seconds
    return Column(length.name, values, values)


def corners_among(
    positions: Floats, corners: object, axis: Axis, scaled: bool
) -> tuple[Floats, Bools]:
    """Match the user's `corners` to the `positions` of a line on `axis`.

    Returns the positions that are corners, and a mask over `corners` of those that matched. If
    `scaled`, the positions have had the Axis' scale applied.
    """
    nothing_found = np.empty(0), np.zeros(np.asarray(corners, dtype=object).size, dtype=bool)
    converter = AxisConverter(axis)
    x = np.sort(positions[~np.isnan(positions)])
    try:
        column = as_corners(with_dates_read("corners", corners, _unit_of(axis)), converter.read)
        if column is None or not x.size:
            return nothing_found
        wanted = converter.transform("corners", column.unit, column.values)(column.values)
    except ValueError:  # The corners may be meant for an Axis with other units.
        return nothing_found
    in_data = unscaled(axis, x) if scaled else x
    order = np.argsort(in_data)
    # Match within the precision of `corners`, since the line's vertices no longer show the data's
    # dtype. Allow at least 64 * EPS for the rounding from applying and undoing the Axis' scale.
    nearest, found = nearest_points(in_data[order], wanted, max(column.eps, 64 * EPS))
    return x[order][nearest[found]], found


def _unit_of(axis: Axis) -> Unit:
    """Return the unit in which to parse corners: dates if the Axis shows dates, else numbers."""
    is_categorical = isinstance(axis.get_units(), UnitData)
    if is_categorical or duration_unit_of(axis) is not None or seconds_per_count(axis) is None:
        return PLAIN
    if isinstance(axis.get_units(), datetime.tzinfo):
        zone = axis.get_units()
    else:
        zone = None
    return Unit("dates", datetime.datetime(2000, 1, 1, tzinfo=zone))
