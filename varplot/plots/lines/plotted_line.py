"""The line that `plot` draws: it keeps what it was given, and rebuilds its curve on changes."""

from typing import Any

from matplotlib.axes import Axes

from varplot.core.curve_data import fit_curve
from varplot.core.data.inputs import Column, check_lengths
from varplot.plots.arguments.request import Request
from varplot.plots.arguments.warnings import Caller, CurveChecks, about_order, have_room
from varplot.plots.axis.converters import AxesUnits
from varplot.plots.lines.build import (
    Columns,
    GraphPicture,
    SourcedPicture,
    picture_of_data,
    picture_of_ready,
)
from varplot.render.artists.line import CurveLine


class PlottedLine(CurveLine):
    """`series` counts the curves coloured by degree on its Axes, and is None for any other.

    Its `checks` warn if the defaults prove wrong for the scales of the axes.
    """

    picture: SourcedPicture
    request: Request
    series: int | None = None
    checks: CurveChecks | None = None
    editor: Any = None
    _ready = False
    _busy = False
    # Data of unequal lengths, from set_xdata or set_ydata, that wait for the other.
    _pending: Columns | None = None

    def start(self, picture: SourcedPicture, request: Request, ready: bool) -> None:
        self.request, self._ready, self._pending = request, ready, None
        self.show(picture)
        if self.checks is not None and isinstance(picture, GraphPicture):
            self.checks.request, self.checks.fits = request, [picture.fit]

    def advise(self, caller: Caller, ax: Axes | None) -> None:
        """Warn of the first thing that the defaults get wrong."""
        picture, request = self.picture, self.request
        if not isinstance(picture, GraphPicture):
            return
        if picture.columns and request.along is None and request.repeated == "error":
            caller.warn(about_order(*picture.columns, picture.fit))
        markers = self.made_markers.get("data")
        marked = markers is not None and markers.get_visible()
        if markers is not None and markers.auto:
            marked = marked and have_room(picture.fit.samples.x.size, ax)
        self.checks = CurveChecks(caller, request, [picture.fit])
        self.checks.check_at_call(self, ax, marked)

    def replace_data(self, x: Any, y: Any, knots: Any = None) -> None:
        """Build and show the curve of other data; if they are invalid, nothing changes."""
        self._columns("set_data")
        doors = AxesUnits(self._own_axes)
        request = self.request if knots is None else self.request.with_knots(knots, doors)
        columns = read_columns(x, y, request, doors)
        self._take(picture_of_data(columns, request, doors), request, doors)

    def replace_knots(self, knots: Any) -> None:
        columns, doors, picture = (
            self._columns("set_knots"),
            AxesUnits(self._own_axes),
            self.picture,
        )
        request = self.request.with_knots(knots, doors)
        if isinstance(picture, GraphPicture):
            fit = fit_curve(picture.fit.samples, request.recipe(), defer=True)
            self._take(
                GraphPicture(fit, picture.columns or columns, request, doors), request, doors
            )
        else:
            self._take(picture_of_data(columns, request, doors), request, doors)

    def set_data(self, *args: Any) -> None:
        if self._constructed:
            self.replace_data(*(args[0] if len(args) == 1 else args))
        else:
            super().set_data(*args)

    def set_xdata(self, x: Any) -> None:
        self._replace_one(x, self._columns("set_xdata")[1])

    def set_ydata(self, y: Any) -> None:
        self._replace_one(self._columns("set_ydata")[0], y)

    def get_xdata(self, orig: bool = True) -> Any:
        return self._data(0, orig)

    def get_ydata(self, orig: bool = True) -> Any:
        return self._data(1, orig)

    def recache_always(self) -> None:
        """Follow an Axis that has changed its units."""
        columns = self.picture.columns
        if self._busy or not any(column.unit.kind == "quantities" for column in columns or ()):
            return
        if self._ready:
            self.show(
                picture_of_ready(self.picture.source, self.request, AxesUnits(self._own_axes))
            )
        elif columns is not None:
            self.replace_data(*columns)

    def check_before_drawing(self) -> None:
        if self._pending is not None:
            check_lengths(*self._pending)
        if self.checks is not None:
            self.checks.check_at_draw(self, self.data_are_marked)

    def data_are_marked(self) -> bool:
        """Whether the present view shows a marker at each data point."""
        markers = self.made_markers.get("data")
        if markers is None or not markers.get_visible():
            return False
        return not markers.auto or markers.inside(unless_crowded=True) is not None

    def remove(self) -> None:
        if self.editor is not None:
            self.editor.disconnect()
        super().remove()

    def __getstate__(self) -> dict[str, Any]:
        # An editor belongs to a live canvas, and may hold a callback that cannot be pickled.
        return {**super().__getstate__(), "editor": None}

    @property
    def _own_axes(self) -> Axes | None:
        return self.axes if isinstance(self.axes, Axes) else None

    def _columns(self, method: str) -> Columns:
        if self.picture.columns is None:
            raise TypeError(f"{method} needs a varplot curve, but a spline is drawn")
        return self._pending or self.picture.columns

    def _data(self, at: int, orig: bool) -> Any:
        if self.picture.columns is None or not orig:
            return self.given()[at]
        column: Column = self._columns("")[at]
        if column.original is not None:
            return column.original
        return column.values if self._pending else self.given()[at]

    def _replace_one(self, x: Any, y: Any) -> None:
        doors = AxesUnits(self._own_axes)
        columns = read_columns(x, y, self.request, doors)
        if columns[0].values.size == columns[1].values.size:
            self._take(picture_of_data(columns, self.request, doors), self.request, doors)
        else:
            self._commit(doors)
            self._pending, self.stale = columns, True

    def _take(self, picture: SourcedPicture, request: Request, doors: AxesUnits) -> None:
        self.start(picture, request, ready=False)
        self._commit(doors)

    def _commit(self, doors: AxesUnits) -> None:
        self._busy = True  # An Axis that takes on units calls back.
        try:
            if self._own_axes is not None:
                doors.commit(self._own_axes)
        finally:
            self._busy = False


def read_columns(x: Any, y: Any, request: Request, doors: AxesUnits, y_name: str = "y") -> Columns:
    """Read the data. Where a derivative is drawn, the Axis learns nothing of the values."""
    own, other = doors.along(request.swapped)
    if request.nu:
        other = other.rehearsal()
    x_door, y_door = (other, own) if request.swapped else (own, other)
    return x_door.read("x", x), y_door.read(y_name, y)
