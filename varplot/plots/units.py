"""Dates, categories and units, converted as an Axis would convert them but without touching it."""

from copy import deepcopy
from typing import Any

import numpy as np
from matplotlib import units
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.category import StrCategoryFormatter, UnitData
from matplotlib.figure import Figure

from varplot.core.dates import as_datetime64, date_numbers
from varplot.core.inputs import with_dtype
from varplot.core.samples import Samples, prepare


class Converted:
    """x, y and knots as plain numbers or dates; `commit` then tells an Axes their units.

    Converting categories teaches them to the Axis, so that is rehearsed on a scratch one. Input
    that proves bad then leaves the user's Axes as it was.
    """

    def __init__(self, x: Any, y: Any, knots: Any, ax: Axes | None) -> None:
        x_axis, y_axis = (None, None) if ax is None else (ax.xaxis, ax.yaxis)
        x_converter, y_converter = _converter("x", x, x_axis), _converter("y", y, y_axis)
        self.has_units = (x_converter is not None, y_converter is not None)
        # Kept to convert again if an Axis changes its units.
        self.given = (deepcopy(x), deepcopy(y)) if any(self.has_units) else (None, None)
        self.samples: Samples = prepare(
            x if x_converter is None else _convert("x", x, x_converter),
            y if y_converter is None else _convert("y", y, y_converter),
        )
        self._x_converter = x_converter
        self.knots = self.convert_knots(knots)

    def convert_knots(self, knots: Any) -> Any:
        """Put positions in the units of x."""
        if self._x_converter is None or isinstance(knots, str | None):
            return knots
        return _convert("knots", knots, self._x_converter)

    def commit(self, ax: Axes, *, y: bool = True) -> None:
        """Give the Axes the ticks and units of x and, unless it shows something else, of y."""
        wanted = (self.has_units[0], self.has_units[1] and y)
        for axis, given, has_units in zip((ax.xaxis, ax.yaxis), self.given, wanted, strict=True):
            if has_units and not axis.have_units():
                axis.update_units(given)
            elif has_units:
                axis.convert_units(given)
        if self._x_converter is not None:
            self._x_converter = ax.xaxis
        announce_dates(ax, self.samples, y=y)


def announce_dates(ax: Axes, samples: Samples, *, y: bool = True) -> None:
    """Give date ticks, in the data's time zone, to each Axis that has no units yet."""
    examples = (samples.x_date_example, samples.y_date_example if y else None)
    for axis, example in zip((ax.xaxis, ax.yaxis), examples, strict=True):
        if example is not None and not axis.have_units():
            axis.update_units(np.array([example]))


def _converter(name: str, values: Any, axis: Axis | None) -> Axis | None:
    """An Axis that can convert `values` without side effects, or None if they need none."""
    plain = type(values) is np.ndarray and values.dtype.kind in "fiub"
    if plain:
        return None
    # An Axis of categories would learn from converting; any other with units can be asked.
    settled = axis is not None and axis.have_units() and not isinstance(axis.get_units(), UnitData)
    try:
        # Asking a quantity for its bare array would warn.
        dates = None if hasattr(values, "units") else as_datetime64(with_dtype(values))
        if dates is not None:
            # pandas can leave an Axis counting periods rather than days.
            one = dates[0].ravel()[:1]
            if axis is not None and settled:
                same = np.array_equal(axis.convert_units(one), date_numbers(one), equal_nan=True)
                return None if same else axis
            return None
        if units.registry.get_converter(values) is None:
            return None
    except (TypeError, ValueError, RuntimeError):
        return None  # The checks of the data will name the fault.
    if settled:
        return axis
    scratch = Figure().add_subplot().xaxis
    try:
        if axis is not None and isinstance(axis.get_major_formatter(), StrCategoryFormatter):
            known = axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))
            scratch.update_units(known)
        scratch.update_units(values)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} cannot be put on an axis: {error}") from None
    return scratch


def _convert(name: str, values: Any, axis: Axis) -> Any:
    try:
        return axis.convert_units(values)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} cannot be converted to the units of its axis: {error}") from None
